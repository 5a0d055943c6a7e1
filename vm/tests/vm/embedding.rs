//! The VM as a library: hosts, exports, and hosts that break their word.

use crate::harness::{HOST, Log, compact, load, start, trap_name};
use brasa_vm::{Call, CallError, Fault, Guards, Host, LoadError, Program, Stop, Value, Vm};
use std::sync::Arc;

const HELLO: &str =
    ".caps log, .func main params=0 locals=0 returns=0, PUSH_I32 1, HOSTCALL log.write, RET, .end";

/// A VM whose program calls `test.get` in its second frame.
fn vm_calling(
    declaration: &str,
    handler: fn(&mut Value, &mut Call) -> Result<(), Fault>,
) -> Vm<Value> {
    let mut host = Host::new();
    host.function(declaration).handler(handler);
    let text =
        ".func main params=0 locals=0 returns=0\nFRAME_SYNC\nHOSTCALL test.get\nPOP\nRET\n.end";
    let image = brasa_compiler::assemble("test.pasm", text, host.interface()).unwrap().image;
    let program = Program::load(&image, host.interface(), &[]).unwrap();
    let mut vm = Vm::new(Arc::new(host));
    vm.load(program).unwrap();
    vm.set_collect_every_frame(true);
    vm
}

fn give(call: &mut Call, results: &[Value]) -> Result<(), Fault> {
    results.iter().for_each(|&result| call.push(result));
    Ok(())
}

fn second_frame(vm: &mut Vm<Value>, mut state: Value) -> Stop {
    assert_eq!(vm.run(&mut state, 10_000), Stop::FrameSync);
    vm.run(&mut state, 10_000)
}

#[test]
fn contract_hashes_are_the_published_ones() {
    let mut host = Host::<()>::new();
    host.declare_enum("Status", &["Ok"], "");
    host.function("asset.load(asset_id: int, slot: int = 3) -> (Status, int)")
        .handler(|_, _| Ok(()));
    host.function("log.write(value: any)").handler(|_, _| Ok(()));
    let hashes: Vec<_> =
        host.interface().functions.iter().map(|function| function.contract_hash()).collect();
    assert_eq!(hashes, [0x3f9a_8731_cd00_fa62, 0xa5af_875f_2c2f_f286]);
}

#[test]
fn a_host_that_breaks_its_contract_is_a_panic_and_the_vm_goes_on() {
    type Handler = fn(&mut Value, &mut Call) -> Result<(), Fault>;
    let handlers: [Handler; 4] = [
        |_, _| Ok(()),
        |_, call| give(call, &[1.into(), 2.into()]),
        |_, call| give(call, &[true.into()]),
        |_, _| panic!("a bug in the host"),
    ];
    for handler in handlers {
        let mut vm = vm_calling("test.get() -> int", handler);
        for _ in 0..2 {
            assert!(matches!(second_frame(&mut vm, Value::NULL), Stop::Panic(_)));
            vm.restart();
        }
    }
}

#[test]
fn a_host_that_returns_a_stale_handle_gets_a_trap() {
    let mut vm = vm_calling("test.get() -> any", |kept, call| give(call, &[*kept]));
    let unpinned = vm.heap_mut().new_array(&[]).unwrap();
    assert_eq!(trap_name(&second_frame(&mut vm, unpinned)), "DEAD_GATE");
    vm.restart();
    assert_eq!(trap_name(&second_frame(&mut vm, unpinned)), "INVALID_GATE");
    vm.restart();
    let pinned = vm.heap_mut().new_array(&[]).unwrap();
    vm.heap_mut().pin(pinned).unwrap();
    assert_eq!(second_frame(&mut vm, pinned), Stop::EndOfRom);
}

#[test]
fn a_subset_host_in_another_order_runs_the_same_file() {
    let mut host = Host::<Vec<i64>>::new();
    host.function("extra.first()").handler(|_, _| Ok(()));
    host.function("extra.dropped()").handler(|_, _| Ok(()));
    host.function("log.write(line: any)").capability("log").handler(|seen, call| {
        seen.push(call.int(0));
        Ok(())
    });
    host.retain(|function| function.name != "dropped");
    let program = Program::load(&compact(HELLO), host.interface(), &[]).unwrap();
    assert_eq!(Vm::new(HOST.clone()).load(program.clone()), Err(LoadError::OtherHost));
    let (mut vm, mut seen) = (Vm::new(Arc::new(host)), Vec::new());
    vm.load(program).unwrap();
    assert_eq!((vm.run(&mut seen, 1000), seen), (Stop::EndOfRom, vec![1]));
}

#[test]
fn one_error_lists_everything_that_is_missing() {
    let image = compact(
        ".caps log, .import net.get args=0 returns=0 hash=1, .import net.put args=0 returns=0 hash=2
         .func main params=0 locals=0 returns=0, PUSH_I32 0, DUP, HOSTCALL log.write, HOSTCALL gfx.clear, RET, .end",
    );
    let error = Program::load(&image, HOST.interface(), &["log".into()]).unwrap_err().to_string();
    for part in [
        "net.get",
        "net.put",
        "`gfx` (not in its manifest), for gfx.clear",
        "`log` (denied by the host)",
    ] {
        assert!(error.contains(part), "{error}");
    }
}

#[test]
fn a_syscall_checks_its_capability_again() {
    let mut vm = start(&load(&compact(HELLO)).unwrap(), Guards::default());
    vm.revoke("log");
    let mut log = Log::new();
    assert_eq!(trap_name(&vm.run(&mut log, 10_000)), "CAPABILITY");
    assert_eq!(log, []);
}

#[test]
fn a_strict_host_needs_one_of_two_guards() {
    let program = load(&compact(HELLO)).unwrap();
    for (ops, heap, expected) in [(0, 0, Err(LoadError::Unguarded)), (1, 0, Ok(())), (0, 1, Ok(()))]
    {
        let mut vm = Vm::new(HOST.clone());
        vm.set_strict(true);
        vm.set_guards(Guards { ops, heap, emits: 256 });
        assert_eq!(vm.load(program.clone()), expected);
    }
}

#[test]
fn after_any_trap_the_same_vm_runs_another_program() {
    let hello = load(&compact(HELLO)).unwrap();
    let mut vm = start(&hello, Guards { ops: 100_000, heap: 100_000, emits: 256 });
    let mut traps = std::collections::BTreeSet::new();
    for (_, text) in
        crate::conformance::programs().iter().filter(|(_, text)| text.contains("; trap: "))
    {
        vm.load(load(&crate::harness::assemble(text)).unwrap()).unwrap();
        for _ in 0..10 {
            if let Stop::Trap(trap) = vm.run(&mut Log::new(), 200_000) {
                traps.insert(trap.code);
            }
        }
        vm.load(hello.clone()).unwrap();
        let mut log = Log::new();
        assert_eq!((vm.run(&mut log, 1000), log), (Stop::EndOfRom, vec![(0, "1".into())]));
    }
    assert_eq!(Vec::from_iter(traps), [3, 4, 10, 11, 12, 13, 14, 15, 16, 18, 19, 20]);
}

fn library(limits: Guards) -> Vm<Log> {
    let image = compact(
        ".caps log
         .func main params=0 locals=0 returns=0, PUSH_I32 5, SET_GLOBAL 0, again:, GET_GLOBAL 0, HOSTCALL log.write, YIELD, FRAME_SYNC, JMP again, .end
         .func split params=2 locals=0 returns=2, GET_LOCAL 0, GET_LOCAL 1, DIV, GET_LOCAL 0, GET_GLOBAL 0, CONCAT 2, RET, .end
         .func spin params=1 locals=0 returns=0, TRY_BEGIN caught, again:, GET_LOCAL 0, PUSH_I32 1, SUB, DUP, SET_LOCAL 0, PUSH_I32 0, GT, JMP_IF_TRUE again, TRY_END, RET, caught:, POP_N 2, RET, .end
         .func wait params=0 locals=0 returns=0, YIELD, FRAME_SYNC, RET, .end
         .export split, .export spin, .export wait",
    );
    start(&load(&image).unwrap(), limits)
}

fn call_trap(result: Result<Vec<Value>, CallError>) -> &'static str {
    match result {
        Err(CallError::Trap(trap)) => trap.name(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn exports_take_arguments_and_leave_the_program_running() {
    let (mut vm, mut log) = (library(Guards::default()), Log::new());
    assert_eq!(vm.run(&mut log, 1000), Stop::FrameSync);
    let results = vm.call(&mut log, "split", &[7.into(), 2.into()]).unwrap();
    assert_eq!((results[0].as_int(), vm.heap().str(results[1])), (Some(3), Ok("75")));
    assert_eq!(call_trap(vm.call(&mut log, "split", &[7.into(), 0.into()])), "DIV_ZERO");
    assert_eq!(call_trap(vm.call(&mut log, "wait", &[])), "BAD_SUSPEND");
    assert_eq!(
        vm.call(&mut log, "split", &[]),
        Err(CallError::Arguments { expected: 2, given: 0 })
    );
    assert_eq!(vm.call(&mut log, "nope", &[]), Err(CallError::NoSuchExport("nope".into())));
    assert_eq!(vm.run(&mut log, 1), Stop::BudgetExhausted);
    vm.call(&mut log, "spin", &[3.into()]).unwrap();
    assert_eq!(vm.run(&mut log, 1000), Stop::FrameSync);
    assert_eq!(log, [(0, "5".into()), (1, "5".into())]);
}

#[test]
fn an_export_has_a_million_instructions_and_cannot_catch_their_end() {
    let (mut vm, mut log) = (library(Guards::default()), Log::new());
    // Eight instructions a turn, after one to open the try.
    assert_eq!(vm.call(&mut log, "spin", &[124_999.into()]), Ok(vec![]));
    assert_eq!(call_trap(vm.call(&mut log, "spin", &[125_000.into()])), "OPCODE_BUDGET");
    assert_eq!(vm.call_with_budget(&mut log, "spin", &[125_000.into()], 2_000_000), Ok(vec![]));
}

#[test]
fn a_host_that_only_calls_exports_is_still_collected() {
    let mut vm = library(Guards { heap: 2000, ..Guards::default() });
    for number in 0..5000 {
        let results = vm.call(&mut Log::new(), "split", &[number.into(), 1.into()]).unwrap();
        assert_eq!(vm.heap().str(results[1]).unwrap(), format!("{number}0"));
    }
}
