//! A forged snapshot is refused and changes nothing, or runs without a panic, alike in both tiers.
//!
//! Random bytes are almost never a snapshot, so the input is a list of edits to a true one.
#![no_main]

use brasa_hostcalls::{Devices, host};
use brasa_vm::{Guards, Program, Snapshot, Stop, Vm};
use std::sync::LazyLock;

/// Between them, their snapshots hold every stored type and every kind of call.
const SOURCES: [&str; 6] = [
    include_str!("../../vm/tests/vm/stored/everything.pasm"),
    include_str!("../../tests/conformance/events/spawn_from_a_handler.pasm"),
    include_str!("../../tests/conformance/instructions/closures.pasm"),
    include_str!("../../tests/conformance/instructions/maps.pasm"),
    include_str!("../../tests/conformance/scheduler/yield_in_a_call.pasm"),
    include_str!("../../tests/conformance/try/across_a_sleep.pasm"),
];

/// Each program, with its state after each of its smallest slices.
static GENUINE: LazyLock<Vec<(Program, Vec<u8>)>> = LazyLock::new(|| {
    let mut states = Vec::new();
    for source in SOURCES {
        let image =
            brasa_compiler::assemble("main.pasm", source, host().interface()).unwrap().image;
        let program = Program::load(&image, host().interface(), &[]).unwrap();
        let (mut vm, mut devices) = start(&program);
        while matches!(vm.run(&mut devices, 1), Stop::FrameSync | Stop::BudgetExhausted) {
            let bytes = bincode::serde::encode_to_vec(vm.snapshot(), bincode::config::standard());
            states.push((program.clone(), bytes.unwrap()));
        }
    }
    states
});

fn start(program: &Program) -> (Vm<Devices>, Devices) {
    let mut vm = Vm::new(host());
    vm.set_guards(Guards { ops: 50_000, heap: 64 << 10, emits: 16 });
    vm.load(program.clone()).unwrap();
    (vm, Devices::new(Default::default(), 0, Default::default()))
}

fn forge(genuine: &[u8], edits: &[u8]) -> Option<Snapshot> {
    let mut bytes = genuine.to_vec();
    for &[kind, low, high, byte] in edits.as_chunks().0 {
        let at = usize::from(u16::from_le_bytes([low, high])).checked_rem(bytes.len())?;
        match kind % 4 {
            0 => bytes[at] = byte,
            1 => bytes[at] = bytes[at].wrapping_add(byte % 5).wrapping_sub(2),
            2 => bytes.insert(at, byte),
            _ => _ = bytes.remove(at),
        }
    }
    let config = bincode::config::standard().with_limit::<{ 1 << 20 }>();
    bincode::serde::decode_from_slice(&bytes, config).ok().map(|(snapshot, _)| snapshot)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, edits)) = input.split_first() else { return };
    let (program, genuine) = &GENUINE[usize::from(choice) % GENUINE.len()];
    let Some(forged) = forge(genuine, edits) else { return };
    let [fast, stepped] = [false, true].map(|observed| {
        let (mut vm, mut devices) = start(program);
        let before = vm.snapshot();
        if vm.restore(&forged).is_err() {
            assert_eq!(vm.snapshot(), before);
            return before;
        }
        let restored = vm.snapshot();
        vm.set_collect_every_frame(true);
        for _ in 0..6 {
            let stop = match observed {
                true => vm.run_observed(&mut devices, 3000, &mut |_| false),
                false => vm.run(&mut devices, 3000),
            };
            // A forged snapshot may itself say that the program ended in a panic.
            let is_forged_ending = || vm.snapshot() == restored;
            assert!(!matches!(stop, Stop::Panic(_)) || is_forged_ending(), "{stop:?}");
        }
        vm.snapshot()
    });
    assert_eq!(fast, stepped);
});
