//! Profiles, against what an observer of every instruction sees.

use crate::harness::{self, HOST, Log, compact, load, start};
use crate::properties::{LIMITS, programs};
use brasa_vm::{Inspector, Vm};
use std::collections::BTreeMap;

/// The function and scope of each call in progress, and the syscall if one is.
type Key = (Vec<(u32, u32)>, Option<String>);

/// Cycles by key, and calls too for a syscall.
#[derive(Debug, Default, PartialEq)]
struct Totals(BTreeMap<Key, (u64, u64)>);

impl Totals {
    fn add(&mut self, key: Key, cycles: u64, count: u64) {
        let calls = if key.1.is_some() { count } else { 0 };
        if cycles > 0 {
            let total = self.0.entry(key).or_default();
            *total = (total.0 + cycles, total.1 + calls);
        }
    }
}

fn observed_key(view: &Inspector, scope_at: impl Fn(u32) -> u32) -> Key {
    let mut calls = Vec::new();
    for call in view.backtrace().into_iter().rev() {
        let outermost = calls.iter().position(|&(function, _)| function == call.function);
        calls.truncate(outermost.unwrap_or(calls.len()));
        calls.push((call.function, scope_at(call.pc)));
    }
    (calls, view.syscall().map(|syscall| syscall.path()))
}

fn profiled_key(vm: &Vm<Log>, number: u32) -> Key {
    let account = vm.account(number).unwrap();
    let mut calls = account.caller.map_or(Vec::new(), |caller| profiled_key(vm, caller).0);
    calls.push((account.function, account.scope));
    (calls, account.syscall.map(|id| HOST.interface().functions[id].path()))
}

/// Two coroutines in a function that calls only itself, sleeps now and then, and at last traps.
const RECURSIVE: &str = ".func main params=0 locals=0 returns=0, PUSH_I32 5, SPAWN twice 1, POP, \
    PUSH_I32 6, CALL twice, TRY_BEGIN caught, PUSH_I32 -1, CALL twice, TRY_END, RET, \
    caught:, POP_N 2, PUSH_I32 4, CALL twice, RET, .end, \
    .func twice params=1 locals=0 returns=0, GET_LOCAL 0, PUSH_I32 0, EQ, JMP_IF_TRUE done, \
    PUSH_I32 1, GET_LOCAL 0, PUSH_I32 4, ADD, DIV, POP, \
    GET_LOCAL 0, PUSH_I32 5, EQ, JMP_IF_FALSE on, YIELD, FRAME_SYNC, on:, \
    GET_LOCAL 0, PUSH_I32 1, SUB, CALL twice, GET_LOCAL 0, PUSH_I32 1, SUB, CALL twice, done:, RET, .end";

#[test]
fn a_profile_is_exact_and_changes_nothing() {
    let mut keys = 0;
    let recursive = (0..60).step_by(4).map(|seed| (seed, load(&compact(RECURSIVE)).unwrap()));
    for (seed, program) in programs().map(|it| (it.0, it.2)).chain(recursive) {
        // From one scope for a whole function to another for nearly every instruction.
        let scope_at = |pc: u32| pc / [u32::MAX, 61, 17, 3][seed as usize % 4] % 5;
        let [mut profiled, mut observed] = [(); 2].map(|()| start(&program, LIMITS));
        let slice = [700, 9000, 100_000][seed as usize % 3];
        for vm in [&mut profiled, &mut observed] {
            vm.set_prices(if seed / 4 % 2 == 0 { harness::prices() } else { Default::default() });
            (0..seed % 5 / 3).for_each(|_| _ = vm.run(&mut Log::new(), 600));
        }
        profiled.start_profile(&mut { scope_at }).unwrap();
        let before = observed.stats();
        let (mut last, mut since) =
            (None, if before.instructions == 0 { 0 } else { before.cycles });
        for _ in 0..12 {
            let mut expected = Totals::default();
            let mut charge = |key: Option<Key>, now: u64| {
                if let Some(last) = last.clone() {
                    expected.add(last, now - std::mem::replace(&mut since, now), 1);
                }
                last = key.or(last.take());
            };
            let stop = observed.run_observed(&mut Log::new(), slice, &mut |view| {
                charge(Some(observed_key(view, scope_at)), view.stats().cycles);
                false
            });
            charge(None, observed.stats().cycles);
            assert_eq!(profiled.run(&mut Log::new(), slice), stop, "seed {seed}");
            assert_eq!(profiled.snapshot(), observed.snapshot(), "seed {seed}");

            let mut found = Totals::default();
            for (number, charges) in profiled.take_charges().collect::<Vec<_>>() {
                found.add(profiled_key(&profiled, number), charges.cycles, charges.count);
            }
            assert_eq!(found, expected, "seed {seed}");
            keys += found.0.len();
        }
    }
    assert!(keys > 1000, "only {keys} accounts were compared");
}
