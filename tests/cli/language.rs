//! Test blocks and warnings.

use crate::support::Sandbox;

const BATS: &str = r#"
struct Bat { hp: int = 2 }
var hits = 0
fn Bat.hit(self) { self.hp -= 1; hits += 1 }
fn frame() { Bat {}.hit() }
"#;

const TESTS: &str = r#"
test "a bat dies in two hits" { let bat = Bat {}; bat.hit(); sleep 3; bat.hit(); assert(bat.hp == 0) }
test "each has a fresh machine" { timer.every(1, fn() {}); assert(hits == 0) }
"#;

#[test]
fn test_blocks_run_each_on_a_fresh_machine() {
    let sandbox = Sandbox::new();
    sandbox.write("game/cart.toml", "");
    sandbox.write("game/main.brasa", format!("{BATS}{TESTS}"));
    let ran = sandbox.run("test game").exits(0).prints("2 passed, 0 failed");
    ran.prints("main.brasa \"a bat dies in two hits\": passed in 4 frames");

    let failing =
        "import main\ntest \"<tough>\" {\nprint(\"hello\")\nassert(main.Bat {}.hp == 3)\n}";
    sandbox.write("game/tests/more.brasa", failing);
    let ran = sandbox.run("test game --junit junit.xml").exits(1).prints("2 passed, 1 failed");
    ran.prints("main.Bat {}.hp == 3").prints("tests/more.brasa:4").prints("log: hello");
    assert!(sandbox.text("junit.xml").contains("&lt;tough&gt;"));
    sandbox.run("test game/main.brasa").exits(0).prints("2 passed");
}

#[test]
fn a_lone_file_has_tests_too_and_they_can_fail_to_build_or_to_end() {
    let sandbox = Sandbox::with(&[("a.brasa", "test \"waits\" { sleep 99_999 }")]);
    sandbox.run("test a.brasa").exits(1).prints("has not ended");
    sandbox.write("a.brasa", "test \"typo\" { asert(true) }");
    sandbox.run("test").exits(3).prints("did you mean `assert`");
}

#[test]
fn tests_are_left_out_of_a_build() {
    let sandbox = Sandbox::with(&[("a/g.brasa", BATS), ("b/g.brasa", &format!("{BATS}{TESTS}"))]);
    sandbox.run("build a/g.brasa -o a.pbx").exits(0);
    sandbox.run("build b/g.brasa -o b.pbx").exits(0);
    assert_eq!(sandbox.bytes("a.pbx"), sandbox.bytes("b.pbx"));
}

#[test]
fn warnings_fail_only_a_check_that_denies_them() {
    let sandbox = Sandbox::with(&[("a.brasa", "fn init() { let idle = 1 }"), ("b.brasa", BATS)]);
    sandbox.run("check a.brasa").exits(0).says("warning: `idle` is never used");
    sandbox.run("check a.brasa --deny-warnings").exits(3).says("warning: `idle`");
    sandbox.run("check b.brasa --deny-warnings").exits(0);
}

#[test]
fn the_bundled_games_have_no_warnings() {
    for game in ["cinderwing", "floe", "foxfire", "wick"] {
        Sandbox::new().run(&format!("check {game} --deny-warnings")).exits(0);
    }
}
