//! The memory card as save RAM.

use crate::frontend::{Session, compile, front};
use brasa::MemoryCard;
use brasa_libretro::exports::retro_reset;
use brasa_libretro::ffi::*;
use brasa_machine::stored::{open_card, seal_card};

/// Counts its runs in slot 0, and saves slot 1 in frame 1 and slot 2 in frame 2.
const COUNTER: &str = "
fn init() { mem.save(0, mem.read_int(0) + 1) }
fn frame() { if sys.frame() == 1 || sys.frame() == 2 { mem.save(sys.frame(), random.int(0, 9)) } }";

#[test]
fn the_desktops_card_is_read_though_it_comes_after_loading() {
    let mut card = MemoryCard::default();
    card.set_slot(0, b"41").unwrap();
    card.set_slot(31, &[0, 0]).unwrap();
    let session = Session::start(&compile(COUNTER));
    // Netplay and run-ahead may ask for a state first.
    session.save().unwrap();
    session.fill_save_ram(&seal_card(&card));
    session.run(1);
    card.set_slot(0, b"42").unwrap();
    assert_eq!(open_card(&session.save_ram()), Ok(card));
    retro_reset();
    session.run(1);
    assert_eq!(session.slot(0), "43");
}

#[test]
fn a_full_card_fits() {
    let session = Session::start(&compile(
        "fn init() { for slot in 0..32 { mem.save(slot, \"x\".repeat(32768)) } }",
    ));
    session.fill_save_ram(&vec![0xff; session.save_ram().len()]);
    session.run(2);
    assert!((0..32).all(|slot| session.slot(slot).len() == 32768));
}

#[test]
fn loading_a_state_keeps_later_saves_and_a_rollback_undoes_them() {
    for (context, kept) in
        [(SAVESTATE_CONTEXT_NORMAL, true), (SAVESTATE_CONTEXT_ROLLBACK_NETPLAY, false)]
    {
        let session = Session::start(&compile(COUNTER));
        front(|front| front.state_context = context);
        session.run(1);
        let state = session.save().unwrap();
        session.run(2);
        assert!(session.restore(&state));
        session.run(1);
        assert_eq!([0, 1, 2].map(|slot| !session.slot(slot).is_empty()), [true, true, kept]);
    }
}

#[test]
fn save_ram_that_is_no_card_is_left_as_it_is() {
    let session = Session::start(&compile(COUNTER));
    session.fill_save_ram(b"\0another emulator's save");
    let before = session.save_ram();
    session.run(3);
    assert!(session.save_ram() == before);
    let [message] = &session.take_messages()[..] else { panic!("not one message") };
    assert!(message.contains("will not be saved"));
}
