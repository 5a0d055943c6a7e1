//! Which machine revision a game runs under.

use crate::support::Sandbox;

/// Revision 2 packs a save that is too large for its slot, and revision 1 traps.
const TELLING: &str = r#"fn init() { print((try mem.write(0, "x".repeat(40_000))).failed) }"#;

fn revision(sandbox: &Sandbox, arguments: &str) -> u64 {
    let revision =
        sandbox.report(&format!("{arguments} --ticks 1"), 0)["machine"].as_u64().unwrap();
    let failed = sandbox.run(&format!("run --headless {arguments} --ticks 1")).stdout;
    assert_eq!(failed, ["true\n", "false\n"][revision as usize - 1]);
    revision
}

#[test]
fn a_manifest_chooses_and_its_cartridge_remembers() {
    for (line, expected) in [("", 1), ("machine = 1", 1), ("machine = 2", 2)] {
        let manifest = format!("id = \"a\"\ncapabilities = [\"mem\", \"log\"]\n{line}");
        let sandbox = Sandbox::with(&[("game/cart.toml", &manifest), ("game/main.brasa", TELLING)]);
        sandbox.run("build game -o game.pbx").exits(0);
        sandbox.write("listed.pasm", sandbox.run("disasm game.pbx").stdout);
        let all = ["game", "game.pbx", "listed.pasm"].map(|game| revision(&sandbox, game));
        assert_eq!(all, [expected; 3]);
    }
}

#[test]
fn a_lone_file_gets_the_newest_unless_its_replay_names_another() {
    let old = "brasa-replay 1\nmachine 1\n1 end\n";
    let sandbox = Sandbox::with(&[("game.brasa", TELLING), ("old.replay", old)]);
    assert_eq!(revision(&sandbox, "game.brasa"), 2);
    assert_eq!(revision(&sandbox, "game.brasa --input old.replay"), 1);
    sandbox.run("replay game.brasa old.replay --update").exits(0);
    assert!(sandbox.text("old.replay").contains("machine 1\n"));
    assert_eq!(sandbox.run("replay game.brasa old.replay").exits(0).stdout, "true\n");
}

#[test]
fn a_new_game_gets_the_newest_and_a_later_one_needs_a_newer_brasa() {
    let sandbox = Sandbox::new();
    sandbox.run("new game").exits(0);
    sandbox.run("build game -o game.pbx").exits(0);
    sandbox.run("info game.pbx").prints("revision 2");

    let mut later = sandbox.bytes("game.pbx");
    later[4] = 3;
    sandbox.write("game.pbx", later);
    let manifest = sandbox.text("game/cart.toml");
    for (value, reason) in
        [("3", "needs a newer Brasa"), ("0", "from 1 to 2"), ("\"2\"", "from 1 to 2")]
    {
        sandbox.write(
            "game/cart.toml",
            manifest.replace("machine = 2", &format!("machine = {value}")),
        );
        sandbox.run("check game").exits(3).says(reason);
    }
    sandbox.run("run game.pbx --headless").exits(3).says("needs a newer Brasa");
}
