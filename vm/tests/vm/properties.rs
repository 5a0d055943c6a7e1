//! Seeded properties over generated programs. `BRASA_CASES` sets how many are tried.

use crate::harness::{self, Drive, HOST, Log, assemble, decode, encode, load, start};
use crate::reference::{self, Ending};
use crate::{conformance, generate};
use brasa_vm::{Guards, Image, Program, Stop, Vm};
use proptest::prelude::*;
use std::collections::BTreeSet;

const FRAMES: u64 = 6;
pub const LIMITS: Guards = Guards { ops: 20_000, heap: 1 << 20, emits: 8 };
/// Without the ops guard's trap being catchable, these would end; with it, some never do.
const MAX_INSTRUCTIONS: u64 = 300_000;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("BRASA_CASES").map_or(300, |cases| cases.parse().unwrap())
}

/// The generated programs that get through their frames in reasonable time.
pub fn programs() -> impl Iterator<Item = (u64, Image, Program)> {
    seeds().filter_map(|seed| {
        let image = assemble(&generate::program(seed));
        let program = load(&image).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let mut vm = start(&program, LIMITS);
        let lags =
            (0..FRAMES).any(|_| vm.run(&mut Log::new(), MAX_INSTRUCTIONS) == Stop::BudgetExhausted);
        (!lags).then_some((seed, image, program))
    })
}

/// Runs a few slices of something that may do anything but panic.
fn survive(vm: &mut Vm<Log>, seed: u64) {
    for _ in 0..FRAMES {
        let stop = vm.run(&mut Log::new(), 20_000);
        assert!(!matches!(stop, Stop::Panic(_)), "seed {seed}: {stop:?}");
    }
}

fn damage(bytes: &[u8], rng: &mut impl Rng) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for _ in 0..=rng.next_u32() % 3 {
        let (at, noise) = (rng.next_u32() as usize % bytes.len(), rng.next_u32() as u8);
        match rng.next_u32() % 16 {
            0 => bytes.truncate(at + 1),
            1..6 => bytes[at] = noise,
            6..10 => bytes[at] ^= 1 << (noise % 8),
            _ => bytes[at] = bytes[at].wrapping_add(noise % 3).wrapping_sub(1),
        }
    }
    bytes
}

#[test]
fn the_interpreter_agrees_with_the_reference() {
    let (mut compared, mut caught) = (0, BTreeSet::new());
    for (seed, image, program) in programs() {
        let Some(expected) = reference::run(&image, LIMITS, FRAMES) else { continue };
        let real = harness::run(&program, Guards { heap: 0, ..LIMITS }, FRAMES, Drive::PLAIN);
        let ending = match real.stop {
            Stop::FrameSync => Ending::StillRunning,
            Stop::EndOfRom => Ending::Ended,
            Stop::Halted => Ending::Halted,
            Stop::Trap(trap) => {
                assert_eq!(trap.pc, trap.backtrace[0].pc);
                caught.insert(trap.name());
                let pcs = trap.backtrace.iter().map(|location| location.pc).collect();
                Ending::Trap { code: trap.code, opcode: trap.opcode, pcs }
            }
            other => panic!("seed {seed}: {other:?}"),
        };
        let (instructions, frames) = (real.stats.instructions, real.stats.frames);
        assert_eq!(
            reference::Outcome { log: real.log, ending, instructions, frames },
            expected,
            "seed {seed}"
        );
        compared += 1;
    }
    assert!(compared > seeds().end / 2, "only {compared} programs could be compared");
    assert!(caught.len() >= 6, "the programs end in too few ways: {caught:?}");
}

#[test]
fn both_tiers_end_every_slice_in_the_same_state() {
    for (seed, _, program) in programs() {
        let limits = Guards { heap: [1 << 20, 3000][seed as usize % 2], ..LIMITS };
        let fast = Drive { slice: [520, 700, 1500, 9000][seed as usize / 2 % 4], ..Drive::PLAIN };
        let mut runs =
            [fast, Drive { observed: true, ..fast }].map(|drive| (start(&program, limits), drive));
        if seed / 8 % 2 == 0 {
            runs.iter_mut().for_each(|(vm, _)| vm.set_prices(harness::prices()));
        }
        for _ in 0..40 {
            let [a, b] = runs.each_mut().map(|(vm, drive)| {
                let mut log = Log::new();
                (harness::slice(vm, &mut log, *drive), log, vm.stats(), vm.snapshot())
            });
            assert!(!matches!(a.0, Stop::Panic(_)), "seed {seed}: {:?}", a.0);
            assert_eq!(a, b, "seed {seed}");
        }
    }
}

#[test]
fn slices_and_snapshots_change_nothing() {
    for (seed, _, program) in programs() {
        let unbroken = harness::run(&program, LIMITS, FRAMES, Drive::PLAIN);
        let slice = unbroken.stats.cycles / 25 + 1;
        let broken =
            harness::run(&program, LIMITS, FRAMES, Drive { slice, migrate: true, ..Drive::PLAIN });
        assert_eq!(broken, unbroken, "seed {seed}");
    }
}

#[test]
fn breakpoints_change_nothing() {
    for (seed, _, program) in programs().take(100) {
        let (mut plain, mut debugged) = (start(&program, LIMITS), start(&program, LIMITS));
        let mut asked = 0;
        for _ in 0..10 {
            let (expected, end) =
                (plain.run(&mut Log::new(), 1000), debugged.stats().cycles + 1000);
            let mut stop = Stop::Breakpoint;
            while stop == Stop::Breakpoint {
                let budget = end.saturating_sub(debugged.stats().cycles);
                stop = debugged.run_observed(&mut Log::new(), budget, &mut |_| {
                    asked += 1;
                    asked % 3 == 0
                });
            }
            assert_eq!((stop, debugged.snapshot()), (expected, plain.snapshot()), "seed {seed}");
        }
    }
}

#[test]
fn a_damaged_image_is_refused_or_runs() {
    let (mut refused, mut ran) = (0, 0);
    for (seed, image, _) in programs() {
        let (bytes, mut rng) = (image.to_bytes(), generate::rng(seed));
        for _ in 0..12 {
            let image = Image::parse(&damage(&bytes, &mut rng));
            match image.and_then(|image| Program::load(&image, HOST.interface(), &[])) {
                Ok(program) => {
                    survive(&mut start(&program, LIMITS), seed);
                    ran += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    assert!(refused > 100 && ran > 100, "{refused} refused, {ran} ran");
}

#[test]
fn a_damaged_snapshot_is_refused_or_runs() {
    let (mut refused, mut ran) = (0, 0);
    for (seed, _, program) in programs() {
        let mut vm = start(&program, LIMITS);
        (0..=seed % 3).for_each(|_| _ = vm.run(&mut Log::new(), 300));
        let (bytes, mut rng) = (encode(&vm.snapshot()), generate::rng(seed));
        vm.set_collect_every_frame(true);
        for snapshot in (0..40).filter_map(|_| decode(&damage(&bytes, &mut rng))) {
            let before = vm.snapshot();
            if vm.restore(&snapshot).is_ok() {
                survive(&mut vm, seed);
                ran += 1;
            } else {
                assert_eq!(vm.snapshot(), before, "seed {seed}");
                refused += 1;
            }
        }
    }
    assert!(refused > 100 && ran > 100, "{refused} refused, {ran} ran");
}

#[test]
fn disassembly_assembles_back_to_the_same_file() {
    let written = conformance::programs().into_iter().map(|(_, text)| text);
    for text in written.chain(seeds().take(50).map(generate::program)) {
        let image = assemble(&text);
        assert_eq!(
            assemble(&brasa_compiler::disassemble(&image)).to_bytes(),
            image.to_bytes(),
            "{text}"
        );
    }
}
