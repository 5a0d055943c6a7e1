//! The collector frees exactly what cannot be reached.

use crate::generate;
use crate::harness::{Log, compact, load, start};
use brasa_vm::{Guards, Kind, Stop, TrapCode, Value, Vm};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// Idles for ever; `keep` puts its argument in a global, and `hold` on a sleeping stack.
fn idle_vm() -> Vm<Log> {
    let image = compact(
        ".func main params=0 locals=0 returns=0, again:, YIELD, FRAME_SYNC, JMP again, .end
         .func keep params=1 locals=0 returns=0, GET_LOCAL 0, SET_GLOBAL 7, RET, .end
         .func hold params=1 locals=0 returns=0, GET_LOCAL 0, SPAWN sleeper 1, POP, RET, .end
         .func sleeper params=1 locals=0 returns=0, PUSH_I32 3, SLEEP, FRAME_SYNC, RET, .end
         .func wrap params=1 locals=0 returns=1, GET_LOCAL 0, MAKE_CLOSURE keep 1, RET, .end
         .export keep, .export hold, .export wrap",
    );
    start(&load(&image).unwrap(), Guards::default())
}

fn collect(vm: &mut Vm<Log>) {
    vm.set_collect_every_frame(true);
    assert_eq!(vm.run(&mut Log::new(), 1000), Stop::FrameSync);
    vm.set_collect_every_frame(false);
}

#[test]
fn random_graphs_keep_exactly_what_is_reachable() {
    for seed in 0..200 {
        let (mut vm, mut rng) = (idle_vm(), generate::rng(seed));
        let mut below = |bound: usize| rng.next_u32() as usize % bound;
        let mut edges = Vec::new();
        let mut nodes: Vec<Value> = vec![vm.heap_mut().new_str("first").unwrap()];
        for index in 1..40 {
            let inner = below(index);
            let node = match below(5) {
                0 => vm.heap_mut().new_str("leaf").unwrap(),
                1 => vm.heap_mut().new_map().unwrap(),
                2 => vm.heap_mut().new_array(&[]).unwrap(),
                3 => vm.heap_mut().new_record(&[nodes[inner]]).unwrap(),
                _ => vm.call(&mut Log::new(), "wrap", &[nodes[inner]]).unwrap()[0],
            };
            if matches!(node.kind(), Kind::Record | Kind::Closure) {
                edges.push((index, inner));
            }
            nodes.push(node);
        }
        for key in 0..50 {
            let (from, to) = (below(nodes.len()), below(nodes.len()));
            match nodes[from].kind() {
                Kind::Array => vm.heap_mut().array_push(nodes[from], nodes[to]).unwrap(),
                Kind::Map if nodes[to].kind() == Kind::Array => {
                    vm.heap_mut().map_set(nodes[from], nodes[to], Value::NULL).unwrap()
                }
                Kind::Map => vm.heap_mut().map_set(nodes[from], key.into(), nodes[to]).unwrap(),
                _ => continue,
            }
            edges.push((from, to));
        }
        let roots = [(); 3].map(|()| below(nodes.len()));
        vm.heap_mut().pin(nodes[roots[0]]).unwrap();
        vm.call(&mut Log::new(), "keep", &[nodes[roots[1]]]).unwrap();
        vm.call(&mut Log::new(), "hold", &[nodes[roots[2]]]).unwrap();
        collect(&mut vm);

        let mut reachable = BTreeSet::from(roots);
        for _ in &nodes {
            let step: Vec<_> = edges.iter().filter(|edge| reachable.contains(&edge.0)).collect();
            reachable.extend(step.into_iter().map(|edge| edge.1));
        }
        for (index, &node) in nodes.iter().enumerate() {
            let expected =
                if reachable.contains(&index) { Ok(()) } else { Err(TrapCode::DeadGate) };
            assert_eq!(
                vm.heap().check(node).map_err(|fault| fault.code()),
                expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_account_returns_to_where_it_was() {
    let mut vm = idle_vm();
    collect(&mut vm);
    let before = vm.stats().heap_bytes;
    let cycle = vm.heap_mut().new_array(&[1.into(), 2.into()]).unwrap();
    vm.heap_mut().array_push(cycle, cycle).unwrap();
    vm.heap_mut().new_str("héllo").unwrap();
    let map = vm.heap_mut().new_map().unwrap();
    vm.heap_mut().map_set(map, 1.into(), cycle).unwrap();
    assert_eq!(vm.stats().heap_bytes - before, (32 + 3 * 16) + (32 + 6) + (64 + 48));
    vm.heap_mut().pin(map).unwrap();
    vm.heap_mut().unpin(map);
    collect(&mut vm);
    assert_eq!(vm.stats().heap_bytes, before);
}

#[test]
fn a_very_long_chain_is_marked_without_recursion() {
    let mut vm = idle_vm();
    let tail = vm.heap_mut().new_array(&[]).unwrap();
    let head = (0..500_000).fold(tail, |next, _| vm.heap_mut().new_record(&[next]).unwrap());
    vm.heap_mut().pin(head).unwrap();
    collect(&mut vm);
    assert_eq!(vm.heap().check(tail), Ok(()));
}

#[test]
fn a_burst_of_objects_leaves_no_trace_in_snapshots() {
    let mut vm = idle_vm();
    let burst: Vec<_> = (0..10_000).map(|_| vm.heap_mut().new_array(&[]).unwrap()).collect();
    (0..2).for_each(|_| collect(&mut vm));
    assert!(crate::harness::encode(&vm.snapshot()).len() < 200);
    let new = vm.heap_mut().new_array(&[]).unwrap();
    assert!(!burst.contains(&new));
    assert_eq!(vm.heap().check(burst[9000]).unwrap_err().code(), TrapCode::DeadGate);
}

#[test]
fn a_reused_slot_does_not_revive_an_old_handle() {
    let mut vm = idle_vm();
    let old = vm.heap_mut().new_array(&[]).unwrap();
    collect(&mut vm);
    let new = vm.heap_mut().new_array(&[]).unwrap();
    assert_ne!(old, new);
    assert_eq!(vm.heap().items(old).unwrap_err().code(), TrapCode::DeadGate);
    assert_eq!(idle_vm().heap().items(new).unwrap_err().code(), TrapCode::InvalidGate);
}
