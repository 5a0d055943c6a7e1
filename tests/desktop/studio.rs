//! The studio, by the mouse and the keys alone. Places are those of a window of 1280 by 720.

use std::io::Read;
use std::process::Stdio;

use crate::desk::{Desk, Process, Shot, Window, eventually};

const TEMPLATE_BLANK: [usize; 2] = [200, 271];
const GAME: [usize; 2] = [952, 52];
const TIME_BAR: [usize; 2] = [956, 246];
/// A green of the first palette, where it is, and what the console's colours make of it.
const GREEN: (u32, [usize; 2], u32) = (0x48a848, [39, 333], 0x4aaa4a);
/// Buttons of dialogs.
const KEEP_MINE: [usize; 2] = [440, 418];
const TAKE_THE_FILES: [usize; 2] = [580, 418];
const DISCARD: [usize; 2] = [500, 410];

/// A square that goes right while that is held.
const WALKER: &str = "var x = 0
fn frame() {
    if input.down(Button.Right) && x < 100 { x += 2 }
    gfx.clear(0x0000ff)
    gfx.rect(x, 0, 10, 10, 0xff0000)
}
";

impl Desk {
    fn click(&self, [x, y]: [usize; 2]) {
        self.run(&format!("xdotool mousemove {x} {y} click 1"));
    }

    fn drag(&self, [x, y]: [usize; 2], [to_x, to_y]: [usize; 2]) {
        self.run(&format!(
            "xdotool mousemove {x} {y} mousedown 1 mousemove {to_x} {to_y} mouseup 1"
        ));
    }

    fn type_in(&self, text: &str) {
        crate::desk::succeed(self.command("xdotool").args(["type", &text.replace('\n', "\r")]));
    }

    /// Makes a file for the numbered tab.
    fn make(&self, tab: u8, name: &str) {
        self.keys(&format!("ctrl+{tab} ctrl+n"));
        self.type_in(name);
        self.keys("Return");
    }

    fn studio(&self, arguments: &str) -> Window<'_> {
        let window = self.open(&mut self.line(&format!("brasa studio{arguments}")));
        window.await_shot("the studio", Shot::has_menu);
        window
    }

    fn walker(&self) -> Window<'_> {
        if !self.path("game").exists() {
            self.write(
                "game/cart.toml",
                "title = 'Walker'\ncapabilities = ['gfx', 'input', 'audio']\n",
            );
            self.write("game/main.brasa", WALKER);
        }
        self.studio(" game")
    }

    #[track_caller]
    fn await_sound(&self, cause: impl Fn()) {
        let line =
            "parec -d cap.monitor --format=s16le --rate=48000 --channels=1 --latency-msec=20";
        let mut recorder = Process::start(self.line(line).stdout(Stdio::piped()));
        let mut is_loud = || {
            let mut bytes = [0; 2 * 24_000];
            recorder.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
            bytes.chunks(2).any(|it| i16::from_le_bytes([it[0], it[1]]) > 500)
        };
        eventually("silence", || (!is_loud()).then_some(()));
        eventually("a sound", || {
            cause();
            is_loud().then_some(())
        });
    }
}

impl Window<'_> {
    #[track_caller]
    fn await_game(&self, [x, y]: [usize; 2], colour: u32) {
        let what = format!("{colour:06x} at {x}, {y} of the game");
        self.await_shot(&what, |shot| {
            shot.pixels[(GAME[1] + y) * shot.width + GAME[0] + x] == colour
        });
    }

    /// A dialog darkens the flame in the corner.
    #[track_caller]
    fn await_dialog(&self) {
        self.await_shot("a dialog", |shot| shot.pixels[30 * shot.width + 22] != 0xfff3d6);
    }
}

#[test]
fn a_whole_game_is_made_and_played_and_tiled_opens_its_map() {
    let desk = Desk::new();
    let _server = crate::sound::plug_in(&desk, "rate=48000 channels=2 format=s16le");
    let window = desk.studio("");
    desk.click(TEMPLATE_BLANK);
    desk.type_in("First try");
    desk.keys("Return");
    window.await_title("First try - Brasa studio");

    // The left half of the first tile.
    desk.make(2, "grass");
    desk.click(GREEN.1);
    desk.keys("u");
    desk.drag([250, 188], [320, 340]);
    desk.keys("g");
    desk.click([280, 260]);
    window.await_shot("a sprite", |shot| shot.pixels[260 * shot.width + 280] == GREEN.0);

    // Three cells of the second row.
    desk.make(3, "field");
    desk.drag([305, 245], [370, 245]);

    desk.make(4, "zap");
    desk.await_sound(|| desk.click([250, 64]));

    desk.keys("ctrl+1 ctrl+a");
    desk.type_in(
        "var y = 0\nfn frame() {\nif input.pressed(Button.A) { audio.play(assets.zap); y = 64 }\n",
    );
    desk.type_in("gfx.clear(0)\ngfx.map(assets.field, 0, y)\n}\n");
    for (place, colour) in [([18, 20], GREEN.2), ([50, 30], GREEN.2), ([28, 20], 0), ([66, 20], 0)]
    {
        window.await_game(place, colour);
    }
    desk.keys("F5");
    desk.await_sound(|| desk.keys("z"));
    window.await_game([18, 84], GREEN.2);

    desk.keys("Escape ctrl+s");
    window.await_title("First try - Brasa studio");
    desk.keys("ctrl+q");
    assert_eq!(window.status(), Some(0));
    assert!(
        desk.read("Brasa/first-try/main.brasa")
            .ends_with("\n    gfx.clear(0)\n    gfx.map(assets.field, 0, y)\n}\n")
    );
    assert!(desk.read("Brasa/first-try/sounds/zap.mml").contains("@slide -"));
    desk.run("brasa check Brasa/first-try --deny-warnings");

    desk.run("tmxrasterizer Brasa/first-try/maps/field.tmx tiled.png");
    let tiled = Shot::decode(&std::fs::read(desk.path("tiled.png")).unwrap()).unwrap();
    assert_eq!(
        (tiled.find(GREEN.0), tiled.pixels.iter().filter(|&&it| it == GREEN.0).count()),
        (Some(16), 3 * 8 * 16)
    );
}

#[test]
fn a_change_shows_at_the_same_moment_and_the_bar_goes_back_through_the_play() {
    let desk = Desk::new();
    let window = desk.walker();
    window.await_game([5, 5], 0xff0000);
    desk.click([GAME[0] + 100, GAME[1] + 50]);
    desk.run("xdotool keydown Right");
    window.await_game([109, 5], 0xff0000);
    desk.run("xdotool keyup Right");

    desk.keys("Escape ctrl+f");
    desk.type_in("0xff0000");
    desk.keys("Escape");
    desk.type_in("0x00ff00");
    window.await_game([109, 5], 0x00ff00);
    desk.click(TIME_BAR);
    window.await_game([5, 5], 0x00ff00);
    desk.keys("ctrl+z");
    window.await_game([5, 5], 0xff0000);
    desk.click([TIME_BAR[0] + 314, TIME_BAR[1]]);
    window.await_game([109, 5], 0xff0000);

    // That play becomes a test, and the game a cartridge.
    desk.keys("ctrl+6");
    desk.click([760, 152]);
    desk.await_text("game/tests/play.replay", "p1 right");
    desk.click([882, 303]);
    eventually("the cartridge", || desk.path("game/export/walker.pbx").exists().then_some(()));
    desk.run("brasa test game");
    desk.run("brasa replay game/export/walker.pbx game/tests/play.replay");
}

#[test]
fn unsaved_work_outlives_a_kill_and_closing_asks() {
    let desk = Desk::new();
    let window = desk.walker();
    desk.type_in("// mine\n");
    let drafts = desk.path(".local/share/brasa/studio");
    let has_draft = || {
        let folders = drafts.read_dir().unwrap().flat_map(|it| it.unwrap().path().read_dir());
        let paths = folders.flatten().map(|it| it.unwrap().path());
        let whole = paths.filter(|it| it.extension().is_some_and(|it| it == "draft"));
        let mut files = whole.flat_map(std::fs::read_to_string);
        files.any(|it| it.ends_with(&format!("// mine\n{WALKER}")))
    };
    eventually("a draft", || has_draft().then_some(()));
    drop(window);

    let window = desk.walker();
    window.await_title("*Walker - Brasa studio");
    assert_eq!(desk.read("game/main.brasa"), WALKER);
    desk.keys("ctrl+q");
    window.await_dialog();
    desk.keys("Return");
    assert_eq!(
        (window.status(), desk.read("game/main.brasa")),
        (Some(0), format!("// mine\n{WALKER}"))
    );

    let window = desk.walker();
    desk.type_in("// unwanted\n");
    desk.keys("ctrl+q Escape ctrl+q");
    window.await_dialog();
    desk.click(DISCARD);
    assert_eq!(window.status(), Some(0));
    desk.walker().await_title("Walker - Brasa studio");
    assert_eq!((has_draft(), desk.read("game/main.brasa")), (false, format!("// mine\n{WALKER}")));
}

#[test]
fn a_file_changed_elsewhere_is_played_and_a_conflict_is_asked_about() {
    let desk = Desk::new();
    let window = desk.walker();
    desk.write("game/main.brasa", WALKER.replace("0x0000ff", "0xffffff"));
    window.await_game([50, 50], 0xffffff);
    for (button, colour) in [(TAKE_THE_FILES, 0xffff00), (KEEP_MINE, 0x00ffff)] {
        desk.keys("ctrl+a");
        desk.type_in("fn frame() { gfx.clear(0x00ffff) }");
        window.await_game([50, 50], 0x00ffff);
        desk.write("game/main.brasa", format!("// {colour}\nfn frame() {{ gfx.clear(0xffff00) }}"));
        window.await_dialog();
        desk.click(button);
        window.await_game([50, 50], colour);
    }
}

#[test]
fn a_tune_is_drawn_and_typed_and_heard() {
    let desk = Desk::new();
    let _server = crate::sound::plug_in(&desk, "rate=48000 channels=2 format=s16le");
    let _window = desk.walker();
    desk.make(5, "song");
    desk.drag([290, 410], [385, 410]);
    desk.click([98, 64]);
    desk.keys("z c b ctrl+s");
    desk.await_text("game/sounds/song.mml", "@lead v10 l8\no4 c2 e2 | (g a+)2 r2 | r1 | r1 | ;\n");
    desk.await_sound(|| desk.keys("Home space"));
}

#[test]
fn the_library_opens_the_studio() {
    let desk = Desk::new();
    let library = desk.open(&mut desk.line("brasa"));
    library.await_shot("the library", Shot::has_menu);
    desk.keys("Up Left Return");
    let find = || {
        desk.command("xdotool").args(["search", "--onlyvisible", "--name", "Brasa studio"]).output()
    };
    let studio = eventually("the studio", || {
        String::from_utf8(find().ok()?.stdout).ok().filter(|it| !it.is_empty())
    });
    desk.run(&format!("xdotool windowfocus --sync {}", studio.trim()));
    desk.keys("Return");
    // Edit makes a copy of a bundled game, and the first of those was chosen.
    desk.await_text("Brasa/my-game/cart.toml", "title = \"My game\"");
    let first = concat!(env!("CARGO_MANIFEST_DIR"), "/cartridges/cinderwing/main.brasa");
    desk.await_text("Brasa/my-game/main.brasa", &std::fs::read_to_string(first).unwrap());
    desk.keys("ctrl+q");
    eventually("the studio to close", || find().ok()?.stdout.is_empty().then_some(()));
}
