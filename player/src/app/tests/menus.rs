//! Menus, dialogs and shortcuts.

use super::*;
use crate::ui::rect;

#[test]
fn two_players_share_the_keyboard_and_losing_focus_releases_it() {
    let mut rig = Rig::playing();
    ["Right", "Z", "J", "Tab"].into_iter().for_each(|key| rig.set(key, true));
    assert_eq!(rig.pads(), [vec![Button::Right, Button::A], vec![Button::Left], vec![], vec![]]);
    assert_eq!(rig.app.motion, Motion::Fast);
    rig.send(Event::Focus(false));
    assert_eq!((rig.app.input().pads, rig.app.motion), (Default::default(), Motion::Normal));
}

#[test]
fn an_unplugged_gamepad_lets_go() {
    let mut rig = Rig::playing();
    rig.set("PadRight", true);
    assert_eq!(rig.pads()[0], [Button::Right]);
    rig.send(Event::Pad(0, DeviceEvent::Unplugged));
    assert_eq!(rig.pads()[0], []);
}

#[test]
fn the_press_that_leaves_the_menu_does_not_reach_the_game() {
    let mut rig = Rig::playing();
    rig.tap("Escape");
    assert_eq!(rig.app.motion, Motion::Still);
    rig.set("Z", true);
    assert_eq!((rig.app.motion, &rig.pads()[0]), (Motion::Normal, &vec![]));
}

#[test]
fn a_gamepad_alone_browses_plays_saves_a_state_and_leaves() {
    let mut rig = Rig::library();
    rig.tap("PadRight PadSouth PadSouth");
    rig.until(|app| app.title() == "probe - Brasa");

    rig.set("PadSelect", true);
    rig.tap("PadStart PadDown PadDown PadSouth PadRight PadSouth");
    rig.until(|app| app.model.states.get(1).is_some_and(Option::is_some));
    rig.tap("PadEast PadUp PadUp PadUp PadUp PadSouth");
    assert_eq!(rig.app.title(), "Brasa");
    rig.tap("PadRight PadRight PadRight PadRight PadSouth");
    assert!(rig.app.wants.quit);
}

#[test]
fn a_key_remapped_in_the_menu_works_now_and_next_time() {
    let mut rig = Rig::playing();
    rig.tap("Escape Up Up Up Up Up Up Enter Down Down Down Down Enter Space Escape Escape");
    rig.set("Space", true);
    assert_eq!(rig.pads()[0], [Button::A]);

    let mut again = rig.again();
    ["Space", "Z"].into_iter().for_each(|key| again.set(key, true));
    again.set("Space", false);
    assert_eq!(again.pads()[0], []);
    again.set("Space", true);
    assert_eq!(again.pads()[0], [Button::A]);
}

#[test]
fn a_direction_held_in_a_menu_repeats() {
    let mut rig = Rig::playing();
    rig.tap("Escape Up Up Up Up Up");
    rig.set("PadLeft", true);
    for volume in [70, 60, 50] {
        assert_eq!(rig.app.model.settings.volume, volume);
        rig.bench.now = rig.app.next_update().unwrap();
        rig.app.update(rig.bench.now);
    }
}

#[test]
fn the_mouse_points_at_the_picture_and_works_the_menus() {
    let mut rig = Rig::playing();
    rig.send(Event::Resized(1000, 600));
    for (mouse, pointer) in [((20, 30), (0, 0)), ((25, 36), (1, 2)), ((999, 0), (319, 0))] {
        rig.send(Event::PointerAt(mouse.0, mouse.1));
        let Pointer { x, y, .. } = rig.app.input().pointer;
        assert_eq!((x, y), pointer);
    }
    rig.tap("Escape");
    rig.app.draw();
    rig.click(200, 490);
    assert!(rig.app.wants.quit);
}

#[test]
fn a_trap_ignores_mashed_buttons_and_can_be_rewound() {
    let mut rig = Rig::playing();
    rig.until(|app| app.model.frame > 10);
    rig.tap("Q");
    rig.until(|app| app.model.trap_replay.is_some());
    rig.tap("Z X");
    let trapped = rig.app.model.frame;
    assert!(rig.app.run == Run::Faulted && !rig.app.is_playing());
    rig.set("Backspace", true);
    rig.until(|app| app.model.frame < trapped - 4);
    rig.set("Backspace", false);
    rig.until(|app| app.is_playing() && app.model.frame > trapped + 4);
}

#[test]
fn a_frozen_game_moves_one_frame_for_each_step() {
    let mut rig = Rig::playing();
    rig.tap("F6 F2");
    rig.until(|app| app.hud.toasts.iter().any(|toast| toast.text == "Saved to slot 1"));
    let frozen = rig.app.model.frame;
    rig.tap("F7 Tab F7 F8");
    rig.pass(5);
    assert_eq!(rig.bench.engine.host.kept[0].0, "probe.png");
    assert_eq!(rig.app.model.frame, frozen + 3);
}

#[test]
fn a_dropped_file_plays_and_a_game_that_quits_returns_to_the_library() {
    let mut rig = Rig::library();
    rig.send(Event::Dropped("probe.brasa".into()));
    rig.until(App::is_playing);
    rig.tap("S");
    rig.until(|app| app.model.game.is_none());
    assert_eq!(rig.app.model.games[0].source, probe());
    assert!(!rig.app.wants.quit);
}

#[test]
fn time_stands_still_with_no_window_to_see() {
    let mut rig = Rig::playing();
    let changes = [
        (Event::Resized(0, 0), Motion::Still),
        (Event::Resized(1, 1), Motion::Normal),
        (Event::Hidden(true), Motion::Still),
        (Event::Hidden(false), Motion::Normal),
    ];
    for (event, motion) in changes {
        rig.send(event);
        assert_eq!(rig.app.motion, motion);
    }
}

#[test]
fn every_screen_draws_at_any_size() {
    let mut rig = Rig::playing();
    rig.send(Event::Warning("A notice ".repeat(40)));
    rig.app.hud.build_error = Some("error\n".repeat(90));
    let tour = ["F1", "Escape", "Down Down Enter", "Escape Down Down Down Down Down Down Enter"];
    for keys in tour.into_iter().chain(["Escape Down Down Down Down Enter", "Right Right Enter"]) {
        rig.tap(keys);
        for (w, h) in [(0, 0), (1, 1), (1, 900), (900, 1), (319, 179), (641, 361), (1367, 769)] {
            rig.send(Event::Resized(w as u32, h as u32));
            assert_eq!(rig.app.draw().bounds(), rect(0, 0, w, h));
        }
    }
}

#[test]
fn the_picture_is_enlarged_by_whole_numbers_unless_told_to_fit() {
    let mut model = Model::default();
    let mut area = |w, h, scaling, overlay| {
        model.settings.scaling = scaling;
        Composer::picture_area(rect(0, 0, w, h), &model, &Hud { overlay, ..Hud::default() })
    };
    assert_eq!(area(1200, 675, Scaling::Whole, false), rect(120, 67, 960, 540));
    assert_eq!(area(1200, 700, Scaling::Fit, false), rect(0, 12, 1200, 675));
    assert_eq!(area(160, 100, Scaling::Whole, false), rect(0, 5, 160, 90));
    assert_eq!(area(960, 540, Scaling::Whole, true), rect(0, 90, 640, 360));
}

fn chord(rig: &mut Rig, modifier: &str, key: &str) {
    rig.set(modifier, true);
    let (command, alt) = (modifier.starts_with("Control"), modifier.starts_with("Alt"));
    rig.send(Event::Modifiers(Modifiers { command, alt }));
    rig.set(key, true);
}

#[test]
fn the_windows_own_chords_press_no_button() {
    let mut rig = Rig::playing();
    chord(&mut rig, "AltLeft", "Enter");
    assert!(rig.app.is_fullscreen());
    chord(&mut rig, "ControlLeft", "Z");
    assert!(!rig.app.wants.quit);
    chord(&mut rig, "ControlLeft", "Q");
    assert!(rig.app.wants.quit && rig.pads()[0].is_empty());
}

#[test]
fn a_modifier_that_the_player_has_made_a_button_makes_no_chord() {
    let mut rig = Rig::playing();
    let a = Role::Keyboard { player: 0, button: Button::A };
    rig.app.model.settings.bindings.rebind(a, Control::named("ControlLeft").unwrap());
    chord(&mut rig, "ControlLeft", "Q");
    assert_eq!((rig.app.wants.quit, &rig.pads()[0]), (false, &vec![Button::A, Button::L]));
}

#[test]
fn the_fullscreen_key_follows_what_the_system_has_done() {
    let mut rig = Rig::playing();
    rig.send(Event::Fullscreen(true));
    rig.tap("F11");
    assert!(!rig.app.is_fullscreen());
}

#[test]
fn a_menu_opened_while_a_state_loads_or_the_game_restarts_keeps_its_keys() {
    for key in ["F3", "F5"] {
        let mut rig = Rig::playing();
        rig.tap("F2");
        rig.pass(1);
        rig.tap(&format!("{key} Escape"));
        rig.pass(2);
        rig.tap("Up Enter");
        assert!(rig.app.wants.quit, "after {key}");

        let mut rig = rig.again();
        rig.tap(&format!("Escape {key}"));
        rig.until(App::is_playing);
    }
}
