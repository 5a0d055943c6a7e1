//! Programs that never stop still hand control back, in bounded memory; and the guards' arithmetic.

use crate::harness::{self, Drive, Log, compact, load, start, trap_name};
use brasa_vm::{Guards, Stop};
use std::thread;

const LIMITS: Guards = Guards { ops: 1_000_000, heap: 256 << 10, emits: 256 };
const SLICE: u64 = 50_000;

/// Does `body` for ever, catching whatever comes of it.
fn for_ever(body: &str) -> String {
    format!(
        ".caps log
         .func main params=0 locals=1 returns=0, NEW_ARRAY 0, SET_GLOBAL 0, PUSH_CONST \"ab\", SET_GLOBAL 1
         outer:, TRY_BEGIN caught, again:, {body}, JMP again, caught:, POP_N 2, JMP outer, .end
         .func deep params=0 locals=60 returns=0, CALL deep, RET, .end
         .func idle params=0 locals=0 returns=0, PUSH_I32 1000000, SLEEP, FRAME_SYNC, RET, .end
         .func wide params=0 locals=60000 returns=0, RET, .end"
    )
}

#[test]
fn every_runaway_hands_control_back_within_its_memory() {
    let bodies = [
        "NOP",
        "CALL deep",
        "CALL wide",
        "TRAP",
        "PUSH_I32 1, PUSH_NULL, ADD, POP",
        "NEW_MAP, POP",
        "GET_GLOBAL 0, PUSH_I32 1, ARRAY_PUSH",
        "GET_GLOBAL 1, DUP, ADD, SET_GLOBAL 1",
        "PUSH_NULL, PUSH_I64 9223372036854775807, ARRAY_FILL, POP",
        "GET_GLOBAL 0, DUP, NEW_ARRAY 2, DUP, SET_GLOBAL 0, CONCAT 1, POP",
        "SPAWN idle 0, POP",
        "SPAWN idle 0, TASK_CANCEL",
        "SPAWN idle 0, SET_LOCAL 0, YIELD, FRAME_SYNC, GET_LOCAL 0, TASK_CANCEL",
    ];
    for body in bodies {
        let mut vm = start(&load(&compact(&for_ever(body))).unwrap(), LIMITS);
        for _ in 0..40 {
            let before = vm.stats().cycles;
            let stop = vm.run(&mut Log::new(), SLICE);
            assert!(matches!(stop, Stop::BudgetExhausted | Stop::FrameSync), "{body}: {stop:?}");
            // The dearest single instruction here makes 4 MiB of text.
            assert!(vm.stats().cycles - before < SLICE + (5 << 20), "{body}");
            assert!(vm.stats().heap_bytes <= 4 * LIMITS.heap + (64 << 10), "{body}");
        }
    }
}

#[test]
fn each_request_is_held_to_its_limit() {
    // The limit, then each request in turn, and what is then in force.
    let table: [(u64, &[u64], u64); 9] = [
        (0, &[0], 0),
        (0, &[5000], 5000),
        (0, &[5000, 90_000], 90_000),
        (0, &[5000, 0], 5000),
        (9000, &[0], 9000),
        (9000, &[5000], 5000),
        (9000, &[9000], 9000),
        (9000, &[9001], 9000),
        (9000, &[5000, 90_000], 9000),
    ];
    let only = |guard: usize, limit: u64| {
        let [ops, heap, emits] = [0, 1, 2].map(|other| if other == guard { limit } else { 0 });
        Guards { ops, heap, emits }
    };
    for (guard, (limit, requests, expected)) in
        (0..3).flat_map(|guard| table.map(|row| (guard, row)))
    {
        let code = requests.iter().map(|&request| {
            let Guards { ops, heap, emits } = only(guard, request);
            format!("PUSH_I32 {ops}, PUSH_I32 {heap}, PUSH_I32 {emits}, SET_GUARD, ")
        });
        let text = format!(
            ".func main params=0 locals=0 returns=0, {}HALT, .end",
            code.collect::<String>()
        );
        let mut vm = start(&load(&compact(&text)).unwrap(), only(guard, limit));
        assert_eq!(vm.run(&mut Log::new(), SLICE), Stop::Halted);
        assert_eq!(vm.guards(), only(guard, expected), "{limit} {requests:?}");
    }
}

#[test]
fn with_no_guard_an_absurd_size_is_still_only_a_trap() {
    let text = ".func main params=0 locals=0 returns=0, PUSH_NULL, PUSH_I64 1099511627776, ARRAY_FILL, HALT, .end";
    let outcome = harness::run(&load(&compact(text)).unwrap(), Guards::default(), 1, Drive::PLAIN);
    assert_eq!(trap_name(&outcome.stop), "LIMIT");
}

#[test]
fn no_single_instruction_works_without_end() {
    let long = ["DUP, ADD, "; 20].concat();
    for last in ["GET_LOCAL 0, PUSH_CONST \"y\", ADD, ARRAY_FIND", "ARRAY_SORT"] {
        let text = format!(
            ".func main params=0 locals=1 returns=0, PUSH_CONST \"a\", {long}DUP, SET_LOCAL 0
             PUSH_CONST \"x\", ADD, PUSH_I32 1000000, ARRAY_FILL, {last}, HALT, .end"
        );
        let outcome =
            harness::run(&load(&compact(&text)).unwrap(), Guards::default(), 1, Drive::PLAIN);
        assert_eq!(trap_name(&outcome.stop), "LIMIT");
    }
}

#[test]
fn a_syscall_sees_the_same_cycles_in_both_tiers() {
    let text = ".caps log, .func main params=0 locals=0 returns=0, FRAME_SYNC, PUSH_NULL, PUSH_I32 100, ARRAY_FILL, POP
                HOSTCALL sys.cycles, HOSTCALL sys.cycles, NEW_ARRAY 2, HOSTCALL log.write, RET, .end";
    for observed in [false, true] {
        let outcome = harness::run(
            &load(&compact(text)).unwrap(),
            LIMITS,
            2,
            Drive { observed, ..Drive::PLAIN },
        );
        // Four instructions and 1,632 bytes; then the call's own cycle and its price of three.
        assert_eq!(outcome.log, [(1, "[106,110]".into())]);
    }
}

/// A whole slice of each kind of op, which would overflow if every op took a native frame.
#[test]
fn a_small_native_stack_is_enough() {
    let long = "GET_LOCAL 0, PUSH_F64 1.5, ADD, POP, ".repeat(300);
    let bodies = [
        "NOP",
        "CALL leaf",
        "MAKE_CLOSURE closed 0, CALL_CLOSURE 0 0",
        "HOSTCALL sys.cycles, POP",
        "GET_GLOBAL 0, PUSH_I32 1, PUSH_I32 2, MAP_SET",
        "PUSH_CONST \"a\", PUSH_CONST \"b\", LT, POP",
        "NEW_ARRAY 0, LEN, POP",
        &long,
    ];
    let programs = bodies.map(|body| {
        load(&compact(&format!(
            ".func main params=0 locals=1 returns=0, NEW_MAP, SET_GLOBAL 0, PUSH_I32 1, SET_LOCAL 0
             again:, {body}, JMP again, .end
             .func leaf params=0 locals=0 returns=0, RET, .end
             .func closed params=1 locals=0 returns=0, RET, .end"
        )))
        .unwrap()
    });
    let run_all = move || {
        for program in &programs {
            let stop = start(program, Guards::default()).run(&mut Log::new(), 200_000);
            assert_eq!(stop, Stop::BudgetExhausted);
        }
    };
    thread::Builder::new().stack_size(96 << 10).spawn(run_all).unwrap().join().unwrap();
}
