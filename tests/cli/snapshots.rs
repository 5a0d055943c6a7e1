//! Snapshots, through the library: they change nothing, lose nothing and trust nothing.

use crate::support::{GAME, Sandbox, plain_png};
use brasa::{Button, Cartridge, Config, Ending, Input, Machine, Snapshot, Tick};
use proptest::prelude::*;
use std::sync::LazyLock;
use xxhash_rust::xxh3::xxh3_64;

const TICKS: usize = 36;
const HEADER: usize = 20;

static BUSY: LazyLock<Cartridge> = LazyLock::new(|| {
    let sandbox = Sandbox::new();
    sandbox.write_game("busy", include_str!("programs/busy.brasa"));
    let assets = "[assets]\nlate = { file = \"late.png\", preload = false }";
    sandbox.write("busy/cart.toml", sandbox.text("busy/cart.toml") + assets);
    sandbox.write("busy/late.png", plain_png(500, 500, [90, 0, 0]));
    Cartridge::open(&sandbox.path("busy")).unwrap_or_else(|error| panic!("{error}"))
});

fn machine(seed: u64) -> Machine {
    let mut config = Config::default();
    config.seed = seed;
    Machine::new(&BUSY, config).unwrap()
}

fn input(a_is_down: bool) -> Input {
    let mut input = Input::default();
    input.pads[0].set(Button::A, a_is_down);
    input
}

/// Everything that can be seen of one tick.
type Seen = (Tick, u64, Vec<i16>, brasa::MemoryCard);

fn play(machine: &mut Machine, presses: &[bool]) -> Vec<Seen> {
    let mut see = |&pressed: &bool| {
        let tick = machine.tick(input(pressed));
        (tick, machine.picture().digest(), machine.sound().to_vec(), machine.card().clone())
    };
    presses.iter().map(&mut see).collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(3))]

    #[test]
    fn restoring_at_any_tick_in_a_new_machine_equals_an_unbroken_run(
        seed: u64,
        presses in prop::collection::vec(any::<bool>(), TICKS),
    ) {
        let unbroken = play(&mut machine(seed), &presses);
        prop_assert!(unbroken.iter().any(|(tick, ..)| !tick.frame_ended));
        prop_assert_eq!(&unbroken[TICKS - 1].0.ending, &None);
        // This one is never heard or seen, which must make no difference either.
        let mut source = machine(seed);
        for at in 0..TICKS {
            let bytes = source.snapshot().to_bytes();
            let mut copy = machine(!seed);
            copy.restore(&Snapshot::from_bytes(&bytes).unwrap()).unwrap();
            prop_assert!(at == 0 || copy.picture().digest() == unbroken[at - 1].1, "tick {}", at);
            prop_assert!(play(&mut copy, &presses[at..]) == unbroken[at..], "tick {}", at);
            prop_assert_eq!(&source.tick_silently(input(presses[at])), &unbroken[at].0);
        }
    }
}

static IN_A_LAG_TICK: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut machine = machine(1);
    while machine.tick(input(true)).frame_ended {}
    machine.snapshot().to_bytes()
});

/// `bytes` with the checksum that their contents call for.
fn resealed(mut bytes: Vec<u8>) -> Vec<u8> {
    let checksum = xxh3_64(&bytes[HEADER..]) ^ u64::from(bytes[8]);
    bytes[HEADER - 8..HEADER].copy_from_slice(&checksum.to_le_bytes());
    bytes
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn a_forged_snapshot_is_refused_or_runs_without_a_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..3),
    ) {
        let mut bytes = IN_A_LAG_TICK.clone();
        prop_assert!(resealed(bytes.clone()) == bytes, "forgeries must get past the checksum");
        for (at, byte) in edits {
            *at.get_mut(&mut bytes[HEADER..]) = if byte % 2 == 0 { byte / 32 } else { byte };
        }
        let bytes = resealed(bytes);
        let mut machine = machine(1);
        if Snapshot::from_bytes(&bytes).is_ok_and(|forged| machine.restore(&forged).is_ok()) {
            for (tick, ..) in play(&mut machine, &[true, false, true]) {
                prop_assert!(!matches!(tick.ending, Some(Ending::Panic(_))), "{:?}", tick);
            }
        }
    }
}

#[test]
fn a_foreign_or_damaged_snapshot_is_refused_and_changes_nothing() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    let other = Cartridge::open(&sandbox.path("game.brasa")).unwrap();
    let mut tighter = Config::default();
    tighter.guards.emits = 1;
    let mut target = machine(1);
    for (cartridge, config, reason) in
        [(&other, Config::default(), "another cartridge"), (&*BUSY, tighter, "other limits")]
    {
        let foreign = Machine::new(cartridge, config).unwrap().snapshot();
        assert!(target.restore(&foreign).unwrap_err().to_string().contains(reason));
    }
    assert!(play(&mut target, &[true; 3]) == play(&mut machine(1), &[true; 3]));
    let cut = Snapshot::from_bytes(&IN_A_LAG_TICK[..200]).err().unwrap();
    assert!(cut.to_string().contains("damaged"));
}

#[test]
fn a_machine_that_has_ended_stays_ended_and_can_go_back() {
    for ending in ["sys.exit()", "raise \"over\""] {
        let source = format!("fn frame() {{ if sys.frame() == 1 {{ {ending} }} }}");
        let sandbox = Sandbox::with(&[("game.brasa", &source)]);
        let cartridge = Cartridge::open(&sandbox.path("game.brasa")).unwrap();
        let mut machine = Machine::new(&cartridge, Config::default()).unwrap();
        let start = machine.snapshot();
        let first = play(&mut machine, &[false; 3]);
        assert!(first[1].0.ending.is_some() && first[2].0.ending == first[1].0.ending);
        assert_eq!((first[2].0.frame, first[2].0.cycles), (1, 0));
        let end = machine.snapshot();
        machine.restore(&start).unwrap();
        assert!(play(&mut machine, &[false; 3]) == first);
        machine.restore(&start).and_then(|()| machine.restore(&end)).unwrap();
        assert_eq!(machine.ending(), first[1].0.ending.as_ref());
    }
}
