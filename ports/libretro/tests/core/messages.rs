//! What the player is told, even by a front end that refuses every request.

use crate::frontend::{Front, Session, compile, front};
use brasa_libretro::exports::*;

const WHITE: u16 = 0xffff;
const WHITE_IN_15_BITS: u16 = 0x7fff;

fn unhelpful() -> Front {
    Front { refuses_everything: true, ..Front::default() }
}

fn ink(session: &Session, color: u16) -> usize {
    session.pixels().iter().filter(|&&pixel| pixel == color).count()
}

#[test]
fn a_front_end_that_refuses_everything_still_plays() {
    let session = Session::start_with(
        &compile("fn frame() { gfx.clear(0xff00ff)\ninput.rumble(1.0, 1.0) }"),
        unhelpful(),
    );
    session.run(2);
    assert_eq!(ink(&session, 0b11111_00000_11111), 320 * 180);
    assert!(session.restore(&session.save().unwrap()));
}

#[test]
fn a_refused_cartridge_is_a_message_on_the_screen() {
    let mut newer = compile("fn frame() { mem.save(0, 1) }");
    newer[4] = 99;
    for (file, reason) in
        [(&newer[..], "needs a newer Brasa"), (b"\x89PNG", "not a PBX"), (b"", "empty")]
    {
        let session = Session::start(file);
        let message = &session.take_messages()[0];
        assert!(message.contains("game.pbx") && message.contains(reason), "{message}");
        assert!(session.save().is_none() && session.save_ram().is_empty());
        drop(session);

        let session = Session::start_with(file, unhelpful());
        retro_reset();
        session.run(1);
        assert!(ink(&session, WHITE_IN_15_BITS) > 100);
        assert_eq!(front(|front| front.sound.len()), 1600);
    }
}

#[test]
fn a_trap_is_shown_until_the_player_goes_back() {
    let session = Session::start(&compile(
        "fn frame() { gfx.clear(0x0000ff)\nassert(sys.frame() < 2, \"100%s \\0 wrong \".repeat(500)) }",
    ));
    session.run(1);
    let state = session.save().unwrap();
    session.run(5);
    let [message] = &session.take_messages()[..] else { panic!("not one message") };
    assert!(message.starts_with("frame 2: trap EXPLICIT (16): 100%s"), "{message}");
    assert!(ink(&session, WHITE) > 1000);
    assert!(session.restore(&state));
    session.run(1);
    assert_eq!(ink(&session, 0x001f), 320 * 180);
}

#[test]
fn calls_out_of_order_and_null_pointers_do_no_harm() {
    let session = Session::start(&compile("fn frame() {}"));
    unsafe {
        assert!(!retro_serialize(std::ptr::null_mut(), 1 << 30));
        assert!(!retro_unserialize(std::ptr::null(), 1 << 30));
        assert!(!retro_load_game(std::ptr::null()));
    }
    retro_reset();
    session.run(1);
    assert!(session.save().is_none() && retro_get_memory_data(0).is_null());
}
