//! `brasa new`, and the tutorial followed word for word.

use crate::support::{BRASA, Ran, Sandbox, in_repository};
use std::path::PathBuf;

#[test]
fn a_new_game_passes_its_test_and_that_test_can_fail() {
    let sandbox = Sandbox::new();
    Ran::of(sandbox.command(BRASA).args(["new", "My \"Jeu\" é"])).exits(0);
    std::fs::rename(sandbox.path("My \"Jeu\" é"), sandbox.path("game")).unwrap();
    sandbox.run("info game").exits(0).prints("My \"Jeu\" é").prints("org.example.my-jeu-é");
    sandbox.run("replay game game/tests/first-coin.replay").exits(0).prints("score 1");
    assert!(sandbox.text("game/.github/workflows/test.yml").contains("brasa test"));
    sandbox.write("game/main.brasa", sandbox.text("game/main.brasa").replace("880", "881"));
    sandbox.run("test game").exits(1).prints("differs: sound");
}

#[test]
fn each_template_makes_a_game_of_its_own_that_plays() {
    let sandbox = Sandbox::new();
    for name in ["adventure", "platformer", "coins", "blank", "embers"] {
        sandbox.run(&format!("new my-{name} --template {name}")).exits(0);
        sandbox.run(&format!("info my-{name}")).prints(&format!("org.example.my-{name}"));
        sandbox.run(&format!("check my-{name} --deny-warnings")).exits(0);
        sandbox.run(&format!("monkey my-{name} --ticks 2000")).exits(0);
    }
    sandbox.run("fmt --check .").exits(0);
    sandbox.run("test .").exits(0).prints("3 passed");
    sandbox.run("new other --template platfromer").exits(3).says("platformer");
    assert!(!sandbox.path("other").exists());
}

#[test]
fn new_never_replaces_a_file() {
    let sandbox = Sandbox::with(&[("game/main.brasa", "mine")]);
    sandbox.run("new game").exits(3).says("exists already");
    assert_eq!(sandbox.text("game/main.brasa"), "mine");
    assert!(!sandbox.path("game/cart.toml").exists());
}

struct Reader {
    sandbox: Sandbox,
    folder: PathBuf,
}

impl Reader {
    fn brasa(&self, command: &str) -> Ran {
        let arguments = command.strip_prefix("brasa ").unwrap().split_whitespace();
        let mut brasa = self.sandbox.command(BRASA);
        brasa.env("BRASA_PLAYERS", self.sandbox.path("players"));
        Ran::of(brasa.current_dir(self.sandbox.path(&self.folder)).args(arguments))
    }

    /// Runs each `$` line. The lines shown after it must be among those that it writes.
    fn console(&mut self, block: &str) {
        for step in block.split("$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap();
            if let Some(folder) = command.strip_prefix("cd ") {
                self.folder.push(folder);
            } else {
                let fails = shown.contains("FAILED") || shown.contains("reproduces");
                let ran = self.brasa(command).exits(fails.into());
                let written = ran.stdout + &ran.stderr;
                for line in shown.lines() {
                    assert!(
                        written.lines().any(|it| it == line),
                        "{command}: no {line} in\n{written}"
                    );
                }
            }
        }
    }

    fn text(&self, name: &str) -> String {
        self.sandbox.text(self.folder.join(name).to_str().unwrap())
    }

    /// Saves each picture that `prose` offers by a link such as `[fox.png](art/fox.png)`.
    fn save_pictures(&self, prose: &str) {
        for link in prose.split('[').filter_map(|rest| rest.split_once(')')) {
            if let Some((name, path)) = link.0.split_once("](")
                && name.ends_with(".png")
            {
                let picture = std::fs::read(in_repository("docs").join(path)).unwrap();
                self.sandbox.write(self.folder.join(name), picture);
            }
        }
    }

    /// Makes the changes of a diff, whose parts are separated by `@@` lines.
    fn diff(&self, block: &str) {
        let (name, parts) = block.strip_prefix("--- ").unwrap().split_once('\n').unwrap();
        for part in parts.split("@@\n") {
            let without = |mark| -> String {
                let kept = part.lines().filter(|line| !line.starts_with(mark));
                kept.flat_map(|line| [line.get(1..).unwrap_or(""), "\n"]).collect()
            };
            let text = self.text(name);
            assert_eq!(text.matches(&without('+')).count(), 1, "{part}");
            self.sandbox.write(self.folder.join(name), text.replace(&without('+'), &without('-')));
        }
        self.brasa("brasa check . --deny-warnings").exits(0);
    }

    /// The picture after `ticks` ticks of holding one button.
    fn picture(&self, button: &str, ticks: u32) -> Vec<u8> {
        self.sandbox.write("held.replay", format!("brasa-replay 1\n0 p1 {button}\n{ticks} end\n"));
        self.brasa("brasa run . --headless --input ../held.replay --screenshot ../seen.png")
            .exits(0);
        self.sandbox.png("seen.png").rgb
    }
}

#[test]
fn the_tutorial_does_what_it_says() {
    let tutorial = std::fs::read_to_string(in_repository("docs/tutorial.md")).unwrap();
    // A stand-in for the browser's player. tests/web runs the real one.
    let sandbox = Sandbox::with(&[("players/web.wasm", "\0asm")]);
    let mut reader = Reader { sandbox, folder: PathBuf::new() };
    let pieces: Vec<_> = tutorial.split("```").collect();
    for step in pieces.chunks_exact(2) {
        reader.save_pictures(step[0]);
        match step[1].split_once('\n').unwrap() {
            ("console", block) => reader.console(block),
            ("diff", block) => reader.diff(block),
            ("brasa", quoted) => assert!(reader.text("main.brasa").contains(quoted), "{quoted}"),
            // These open a window for the reader, and stay open.
            ("sh", command) => {
                let unattended = command.replace("--watch", "") + " --headless --ticks 90";
                reader.brasa(&unattended).exits(0);
            }
            (kind, _) => panic!("a `{kind}` block is not checked"),
        }
    }
    reader.brasa("brasa test").exits(0).prints("3 passed");
    assert!(reader.text("comet.html").contains("<title>Comet</title>"));

    // Against the bottom edge the fox stays in one place, so only its tile can change.
    let fox = |ticks| reader.picture("down", ticks)[3 * 320 * 160..].to_vec();
    assert!(fox(49) == fox(50), "the fox has not stopped");
    assert!(fox(49) != fox(55), "the fox is not animated");
}

#[cfg(unix)]
#[test]
fn a_new_games_workflow_is_pinned_and_stops_with_the_one_thing_to_do() {
    let sandbox = Sandbox::new();
    let told = sandbox.run("new game").exits(0).stderr;
    let workflow = sandbox.text("game/.github/workflows/test.yml");
    let revision = workflow.split("BRASA_REVISION: '").nth(1).and_then(|it| it.split('\'').next());
    assert!(revision.is_some_and(|it| it.len() == 40 || it.starts_with('v')), "{workflow}");
    assert_eq!(told.contains("BRASA_GIT_URL"), workflow.contains("BRASA_GIT_URL || ''"));

    let first_step = workflow.split("run: |\n").nth(1).and_then(|it| it.split("      - ").next());
    let run = |url: &str| {
        let mut shell = sandbox.command("sh");
        crate::support::Ran::of(shell.env("BRASA_GIT_URL", url).args(["-ec", first_step.unwrap()]))
    };
    run("").exits(1).prints("::error::Add the repository variable BRASA_GIT_URL");
    run("https://example.org/brasa").exits(0);
}
