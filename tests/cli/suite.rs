//! `brasa test`.

use crate::support::{BRASA, GAME, PLAY, Ran, Sandbox, game_with};

const REPLAYS: [&str; 3] = ["one/a.replay", "one/tests/deep/b.replay", "two/<&\"c.replay"];

fn suite() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write_game("one", GAME);
    sandbox.write_game("two", &game_with("print(x)"));
    REPLAYS.iter().for_each(|name| sandbox.write(name, PLAY));
    sandbox.write("target/stale.replay", "not one");
    sandbox.write(".git/stale.replay", "not one");
    sandbox.run("test --update").exits(0).prints("3 passed, 0 failed");
    sandbox
}

#[test]
fn each_replay_is_checked_against_the_folder_that_holds_it() {
    let sandbox = suite();
    assert_eq!(sandbox.run("test").exits(0).stdout.lines().count(), 4);
    sandbox.run("test one/a.replay").exits(0).prints("1 passed");
    let mut from_inside = sandbox.command(BRASA);
    Ran::of(from_inside.current_dir(sandbox.path("one/tests")).arg("test"))
        .exits(0)
        .prints("1 passed");

    sandbox.write_game("two", GAME);
    let ran = sandbox.run("test").exits(1).prints("2 passed, 1 failed");
    ran.prints("FAILED two/<&\"c.replay: frame 0 differs: log");
    sandbox.run("test --update").exits(0);
    sandbox.run("test").exits(0);
}

#[test]
fn junit_tells_failures_from_errors_and_escapes_names() {
    let sandbox = suite();
    sandbox.write_game("two", GAME);
    sandbox.write("one/bad.replay", "brasa-replay 1\n0 p1 <\u{1}>\n1 end\n");
    sandbox.run("test --junit out/junit.xml").exits(3).prints("2 passed, 2 failed");
    let text = sandbox.text("out/junit.xml");
    let document = roxmltree::Document::parse(&text).unwrap();
    let named = |tag| document.descendants().filter(move |node| node.has_tag_name(tag));
    let totals = named("testsuite").next().unwrap();
    assert_eq!(
        ["tests", "failures", "errors"].map(|key| totals.attribute(key).unwrap()),
        ["4", "1", "1"]
    );
    let case_with = |tag| named(tag).next().unwrap().parent().unwrap().attribute("name").unwrap();
    assert_eq!([case_with("failure"), case_with("error")], [REPLAYS[2], "one/bad.replay"]);
    assert_eq!(named("testcase").count(), 4);
}

#[test]
fn shards_run_every_replay_once() {
    let sandbox = suite();
    for shards in [2, 4] {
        let run = |shard| sandbox.run(&format!("test --shard {shard}/{shards}")).exits(0).stdout;
        let output: String = (1..=shards).map(run).collect();
        assert_eq!(REPLAYS.map(|name| output.matches(name).count()), [1; 3]);
    }
}

#[test]
fn nothing_passes_by_not_being_run() {
    let sandbox = Sandbox::new();
    sandbox.run("test").exits(3).says("found no .replay");
    sandbox.run("test nowhere").exits(3).says("cannot read nowhere");
    sandbox.write("game/r.replay", PLAY);
    sandbox.run("test").exits(3).prints("has a cart.toml");
    sandbox.write_game("game", "fn frame() { nonsense }");
    sandbox.run("test").exits(3).prints("main.brasa:1:14");
    sandbox.write_game("game", "fn frame() { raise \"oops\" }");
    sandbox.run("test").exits(1).prints("oops");
    sandbox.write_game("game", GAME);
    sandbox.write("game/r.replay", PLAY.replace("300 end\n", ""));
    sandbox.run("test").exits(1).prints("cut off");
}
