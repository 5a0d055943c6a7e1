//! Replays and states.

use crate::frontend::{Front, Session, build, bundled, compile, front};
use brasa::{Buttons, Cartridge, Machine};
use brasa_libretro::exports::{retro_reset, retro_serialize_size};
use brasa_libretro::ffi::*;
use brasa_machine::replay::Replay;
use std::ffi::{CString, c_uint};

/// The input for some pads, found by the names that the core gave its buttons.
fn pressing(pads: [Buttons; 4]) -> Vec<([c_uint; 4], i16)> {
    let is_down = |port: c_uint, name: &str| {
        pads[port as usize].iter().any(|it| it.name() == name.to_lowercase())
    };
    let names = front(|front| front.names.clone()).into_iter();
    names.filter(|(key, name)| is_down(key[0], name)).map(|(key, _)| (key, 1)).collect()
}

fn with_option(key: &'static std::ffi::CStr, value: impl ToString) -> Front {
    Front { options: vec![(key, CString::new(value.to_string()).unwrap())], ..Front::default() }
}

/// Plays a bundled replay in the core and on a plain machine. At every frame the core saves, runs
/// a wrong frame, and goes back.
fn check_replay(game: &str, name: &str) {
    let path = bundled(game).join("tests").join(name);
    let replay = Replay::parse(&path, &std::fs::read_to_string(&path).unwrap()).unwrap();
    let cartridge = Cartridge::open(&bundled(game)).unwrap();
    let mut machine = Machine::new(&cartridge, replay.config().clone()).unwrap();
    let session =
        Session::start_with(cartridge.bytes(), with_option(c"brasa_seed", replay.config().seed));
    session.fill_save_ram(&brasa_machine::stored::seal_card(&replay.config().card));
    front(|front| front.state_context = SAVESTATE_CONTEXT_ROLLBACK_NETPLAY);

    let mut state = vec![0; retro_serialize_size()];
    for frame in 0..replay.frames() {
        let input = replay.history().input_at(frame);
        assert!(session.save_into(&mut state));
        front(|front| front.hidden = true);
        session.run_holding(&pressing(input.pads.map(|pad| Buttons::from_bits(!pad.bits()))));
        assert!(session.restore(&state));
        front(|front| front.hidden = false);
        session.run_holding(&pressing(input.pads));

        assert!(machine.tick(input.basic()).frame_ended);
        assert!(session.pixels() == machine.picture().pixels(), "picture of frame {frame}");
        assert!(front(|front| front.sound == machine.sound()), "sound of frame {frame}");
    }
    assert_eq!(brasa_machine::stored::open_card(&session.save_ram()).as_ref(), Ok(machine.card()));
    assert_eq!((session.take_messages(), retro_serialize_size()), (vec![], state.len()));
}

#[test]
fn a_party_of_floe_plays_as_its_replay() {
    check_replay("floe", "party.replay");
}

#[test]
fn wick_plays_as_its_replay_with_a_card() {
    check_replay("wick", "saved-best.replay");
}

#[test]
fn peers_in_the_same_state_give_the_same_bytes() {
    let floe = build(&bundled("floe"));
    let host = Session::start_with(&floe, with_option(c"brasa_seed", "random"));
    host.run(40);
    let joined = host.save().unwrap();
    let play_on = |peer: &Session| {
        peer.run_holding(&pressing([brasa::Button::A.into(); 4]));
        peer.run(60);
        let played = peer.save().unwrap();
        retro_reset();
        peer.run(5);
        [played, peer.save().unwrap()]
    };
    let hosts = play_on(&host);
    drop(host);

    let guest = Session::start_with(&floe, with_option(c"brasa_seed", "random"));
    guest.run(40);
    assert!(guest.save().unwrap() != joined, "each takes a seed of its own");
    assert!(guest.restore(&joined));
    assert!(guest.save().unwrap() == joined && play_on(&guest) == hosts);
}

#[test]
fn a_bad_state_is_refused_and_changes_nothing() {
    let other = Session::start(&compile("fn frame() {}")).save().unwrap();
    let session = Session::start(&compile("var n = 0\nfn frame() { n += 1 }"));
    session.run(3);
    let good = session.save().unwrap();
    let used = good.iter().rposition(|&byte| byte != 0).unwrap();
    let flipped = |at: usize| [&good[..at], &[good[at] ^ 0x80], &good[at + 1..used + 64]].concat();
    let damaged = (0..16).chain(32..used).map(flipped);
    for bad in damaged.chain((0..used).map(|length| good[..length].to_vec())).chain([other]) {
        assert!(!session.restore(&bad));
        assert!(session.take_messages()[0].starts_with("The state cannot be loaded"));
    }
    assert!(session.save().unwrap() == good);
    assert!(!session.save_into(&mut vec![0; good.len() - 1]));
}

#[test]
fn a_game_that_outgrows_its_states_is_told_once_and_goes_on() {
    let hoarder = compile(
        "var hoard = \"\"
         fn frame() {
             if sys.frame() == 1 { hoard = \"x\".repeat(3_000_000) }
             mem.save(0, sys.frame())
         }",
    );
    let session = Session::start(&hoarder);
    session.run(1);
    let size = session.save().unwrap().len();
    session.run(2);
    assert!(session.save().is_none() && session.save().is_none());
    let [message] = &session.take_messages()[..] else { panic!("not one message") };
    assert!(message.contains("outgrown 2 MiB") && message.contains("to 4 or more"), "{message}");
    session.run(1);
    assert_eq!((session.slot(0), retro_serialize_size()), ("3".into(), size));
    drop(session);

    let session = Session::start_with(&hoarder, with_option(c"brasa_state_size", 4));
    session.run(3);
    assert!(session.save().is_some());
}
