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
        Ran::of(brasa.current_dir(self.sandbox.path(&self.folder)).args(arguments))
    }

    /// Runs each `$` line. The lines shown after it must be among those that it writes.
    fn console(&mut self, block: &str) {
        for step in block.split("$ ").skip(1) {
            let (command, shown) = step.split_once('\n').unwrap();
            if let Some(folder) = command.strip_prefix("cd ") {
                self.folder.push(folder);
            } else if cfg!(feature = "desktop") || !command.starts_with("brasa export") {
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

    fn diff(&self, block: &str) {
        let (name, lines) = block.strip_prefix("--- ").unwrap().split_once('\n').unwrap();
        let without = |mark| -> String {
            let kept = lines.split_inclusive('\n').filter(|line| !line.starts_with(mark));
            kept.map(|line| &line[1..]).collect()
        };
        let path = self.folder.join(name);
        let text = self.sandbox.text(path.to_str().unwrap());
        assert_eq!(text.matches(&without('+')).count(), 1, "{block}");
        self.sandbox.write(path, text.replace(&without('+'), &without('-')));
    }
}

#[test]
fn the_tutorial_does_what_it_says() {
    let tutorial = std::fs::read_to_string(in_repository("docs/tutorial.md")).unwrap();
    let mut reader = Reader { sandbox: Sandbox::new(), folder: PathBuf::new() };
    for block in tutorial.split("```").skip(1).step_by(2) {
        match block.split_once('\n').unwrap() {
            ("console", block) => reader.console(block),
            ("diff", block) => reader.diff(block),
            // These open a window for the reader, and stay open.
            ("sh", command) => {
                let unattended = command.replace("--watch", "") + " --headless --ticks 90";
                reader.brasa(&unattended).exits(0);
            }
            (kind, _) => panic!("a `{kind}` block is not checked"),
        }
    }
    reader.brasa("brasa test").exits(0).prints("3 passed");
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
