//! The settings file as players and the menus change it.

use brasa_hostcalls::Button;

use super::*;
use crate::input::{Control, Shortcut};
use crate::testing::Memory;

const A: Role = Role::Keyboard { player: 0, button: Button::A };
const B: Role = Role::Keyboard { player: 0, button: Button::B };

fn names(settings: &Settings, role: Role) -> Vec<&str> {
    settings.bindings.controls(role).iter().map(|control| control.name()).collect()
}

fn opened(bytes: impl AsRef<[u8]>) -> (Arc<Memory>, SettingsFile, Vec<String>) {
    let storage = Arc::<Memory>::default();
    storage.write(FILE, bytes.as_ref()).unwrap();
    let (file, problems) = SettingsFile::open(storage.clone());
    (storage, file, problems)
}

#[test]
fn the_defaults_have_no_mistake_and_give_no_control_two_roles() {
    let (_, file, problems) = opened(DEFAULTS);
    assert_eq!(problems, [""; 0]);
    assert_eq!(names(file.settings(), A), ["Z"]);
    for control in Control::names().filter_map(Control::named) {
        assert!(file.settings().bindings.roles(control).count() <= 1, "{control}");
    }
}

#[test]
fn a_remapped_key_swaps_with_its_old_owner_and_persists() {
    let storage = Arc::<Memory>::default();
    let (mut file, _) = SettingsFile::open(storage.clone());
    let mut settings = Settings::default();
    let rewind = Role::Shortcut(Shortcut::Rewind);
    for (role, name) in
        [(A, "X"), (rewind, "R"), (Role::Keyboard { player: 3, button: Button::Up }, "1")]
    {
        settings.bindings.rebind(role, Control::named(name).unwrap());
    }
    file.save(&settings).unwrap();
    let (again, problems) = SettingsFile::open(storage.clone());
    assert_eq!((again.settings(), problems), (&settings, vec![]));
    assert_eq!(names(&settings, B), ["Z"]);
    assert_eq!(names(&settings, rewind), ["PadL2", "R"]);
}

#[test]
fn saving_keeps_comments_mistakes_and_edits_made_meanwhile() {
    let (storage, mut file, _) = opened("Volume = 10\n");
    storage.write(FILE, b"# mine\nVolume = 10 # quiet\ndead_zone = 50\ntypo = 1\n").unwrap();
    file.save(&Settings { volume: 20, ..file.settings().clone() }).unwrap();
    let expected = "# mine\nVolume = 20 # quiet\ndead_zone = 50\ntypo = 1\n";
    assert_eq!(storage.text(FILE), expected);
}

#[test]
fn each_mistake_is_named_with_its_line_and_costs_only_itself() {
    let text = "volume = 300\nscalng = 'fit'\n[player1]\na = 'Spcae'\nb = ['c', 'V']\n\
        x = 'PadWest'\nfullscreen = true\n";
    let (_, file, problems) = opened(text);
    let expected = [
        ":1: `volume` must be a whole number from 0 to 100",
        ":2: unknown setting `scalng`; did you mean `scaling`?",
        ":4: unknown key or button `Spcae`; did you mean `Space`?",
        ":6: `PadWest` belongs under [gamepad]",
        ":7: `fullscreen` belongs at the top of the file, above every [table]",
    ];
    assert_eq!(problems, expected);
    assert_eq!((names(file.settings(), A), names(file.settings(), B)), (vec!["Z"], vec!["C", "V"]));
}

#[test]
fn utf16_with_crlf_reads_the_same() {
    let text = "\u{feff}volume = 30\r\n[player1]\r\na = \"Space\"\r\n";
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (_, file, problems) = opened(bytes);
    assert_eq!((file.settings().volume, names(file.settings(), A)), (30, vec!["Space"]));
    assert_eq!(problems, [""; 0]);
}

#[test]
fn a_file_that_is_not_toml_is_set_aside_rather_than_overwritten() {
    let (storage, mut file, problems) = opened("volume = 5\n[oops");
    assert!(problems[0].starts_with(":2: "), "{problems:?}");
    file.save(&Settings { volume: 20, ..Settings::default() }).unwrap().unwrap();
    assert_eq!(storage.aside.lock().unwrap()[0], b"volume = 5\n[oops");
    assert_eq!(SettingsFile::open(storage.clone()).0.settings().volume, 20);
}

#[test]
fn the_file_that_the_first_release_wrote_opens_whole() {
    let (_, file, problems) = opened(include_str!("../../../tests/fixtures/v1/settings.toml"));
    let settings = file.settings();
    assert_eq!(problems, [""; 0]);
    assert_eq!((settings.volume, settings.dead_zone), (30, 20));
    assert_eq!((settings.scaling, settings.fullscreen), (Scaling::Fit, true));
    let roles = [
        A,
        Role::Keyboard { player: 3, button: Button::Up },
        Role::Gamepad { button: Button::A },
        Role::Gamepad { button: Button::B },
        Role::Shortcut(Shortcut::Rewind),
    ];
    let expected = ["Space", "8", "PadEast", "PadSouth", "PadL2 R"];
    assert_eq!(roles.map(|role| names(settings, role).join(" ")), expected);
}

#[test]
fn characters_from_a_web_page_are_named() {
    let cases = [
        ("scaling = \u{201c}fit\u{201d}", "U+201C"),
        ("volume\u{a0}= 10", "U+00A0"),
        ("[player1]\na = \"Z\u{200b}\"", "U+200B"),
    ];
    for (text, code) in cases {
        let (.., problems) = opened(text);
        assert!(problems[0].contains(code), "{problems:?}");
    }
}
