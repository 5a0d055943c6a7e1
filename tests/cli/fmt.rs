//! `brasa fmt`.

use crate::support::{BRASA, Ran, Sandbox, in_repository};

const UNTIDY: &str = "fn init(){print(1+2)}";
const TIDY: &str = "fn init() { print(1 + 2) }\n";

#[test]
fn a_folder_is_checked_and_then_formatted() {
    let windows = "fn init(){\r\nprint(1)}\r\n";
    let sandbox =
        Sandbox::with(&[("a.brasa", UNTIDY), ("deep/b.brasa", windows), ("c.txt", UNTIDY)]);
    sandbox.run("fmt --check").exits(1).says("a.brasa: would be formatted");
    assert_eq!(sandbox.text("a.brasa"), UNTIDY);
    sandbox.run("fmt").exits(0);
    assert_eq!(
        ["a.brasa", "deep/b.brasa", "c.txt"].map(|it| sandbox.text(it)),
        [TIDY, "fn init() {\r\n    print(1)\r\n}\r\n", UNTIDY]
    );
    sandbox.run("fmt --check").exits(0);
    sandbox.run("fmt c.txt").exits(3).says("only .brasa files");
    sandbox.run("fmt missing.brasa").exits(3).says("missing.brasa");
}

#[test]
fn a_file_that_does_not_parse_is_left_alone_and_stops_no_other() {
    let sandbox = Sandbox::with(&[("a.brasa", "fn init( {"), ("b.brasa", UNTIDY)]);
    sandbox.run("fmt a.brasa b.brasa").exits(3).says("a.brasa:1:10");
    assert_eq!([sandbox.text("a.brasa"), sandbox.text("b.brasa")], ["fn init( {", TIDY]);
}

#[test]
fn standard_input_goes_to_standard_output() {
    let sandbox = Sandbox::with(&[("a", UNTIDY)]);
    let run = |args: &[&str]| {
        Ran::of(
            sandbox
                .command(BRASA)
                .args(args)
                .stdin(std::fs::File::open(sandbox.path("a")).unwrap()),
        )
    };
    assert_eq!(run(&["fmt", "-"]).exits(0).stdout, TIDY);
    assert_eq!(run(&["fmt", "--stdin", "--check"]).exits(1).stdout, "");
}

/// The fixtures stay as the release had them.
#[test]
fn the_repository_s_own_code_is_formatted() {
    let folders =
        ["cartridges", "compiler", "console", "docs", "tests/benchmarks"].map(in_repository);
    Ran::of(Sandbox::new().command(BRASA).args(["fmt", "--check"]).args(folders)).exits(0);
}
