//! What a build gives, beside a program that works.

use crate::support::{MAIN, build, build_files, output};
use brasa_compiler::{Options, compile, disassemble};
use brasa_hostcalls::{Devices, host};
use brasa_vm::{Interface, Program, Vm};

#[test]
fn an_error_shows_its_line_underlined() {
    let printed =
        build("fn init() {\n    let naïve = 1\n    print(\"é\", naive)\n}\n").unwrap_err();
    let expected = "\
error: unknown name `naive`
 --> main.brasa:3:16
  |
3 |     print(\"é\", naive)
  |                ^^^^^
  |
  = help: did you mean `naïve`?";
    assert_eq!(printed, expected);
}

#[test]
fn errors_never_pass_control_characters_on() {
    let printed = build("fn init() { assets.a /* \x1b[2J */ }\nvar a = 1 \x07").unwrap_err()
        + &build("fn init() { assets.a /* \x1b[2J */ }").unwrap_err()
        + &build("fn init() { 1 /*\x1b[2J*/ + true }").unwrap_err();
    assert!(!printed.contains(['\x1b', '\x07']), "{printed:?}");
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let printed = build(&format!("fn init() {{\n{}}}", "print(nope)\n".repeat(5000))).unwrap_err();
    assert!(printed.ends_with("stopped after 50 errors"), "{printed}");
}

#[test]
fn the_image_depends_on_nothing_but_the_program() {
    let text = "enum E { A(int) }\nvar m = [\"k\": E.A(1)]\nfn init() {\n print(m, \"\"\"\n a\n b\n \"\"\") // c\n}\n";
    let bytes = |name, text: &str| build_files(&[(name, text)], |_| {}).unwrap().image.to_bytes();
    let plain = bytes(MAIN, text);
    assert_eq!(plain, bytes(MAIN, text));
    assert_eq!(
        plain,
        bytes("a folder/été.brasa", &format!("\u{feff}{}", text.replace('\n', "\r\n")))
    );
    assert_eq!(plain, bytes(MAIN, &text.replace('\n', "\r")));
}

#[test]
fn a_lone_file_gets_the_capabilities_that_it_uses() {
    let text = "fn frame() { print(math.sin(1)); gfx.clear(0) }";
    let image =
        |release| build_files(&[(MAIN, text)], |options| options.release = release).unwrap().image;
    assert_eq!(image(false).manifest.capabilities, ["gfx", "log"]);
    assert_eq!(image(true).manifest.capabilities, ["gfx"]);
    assert!(image(true).release && image(true).imports.iter().all(|import| import.module != "log"));
}

#[test]
fn an_export_can_be_called() {
    let image = build("export fn area(w: int, h: int) -> int { w * h }").unwrap().image;
    let mut vm = Vm::new(host());
    vm.load(Program::load(&image, host().interface(), &[]).unwrap()).unwrap();
    let mut devices = Devices::new(Default::default(), 0, Default::default());
    let results = vm.call(&mut devices, "area", &[6.into(), 7.into()]).unwrap();
    assert_eq!(results[0].as_int(), Some(42));
}

#[test]
fn a_host_with_nothing_is_enough_until_something_is_needed() {
    let interface = Interface::default();
    let build = |text: &str| compile(MAIN, &mut |_| Ok(text.into()), &Options::new(&interface));
    assert!(build("fn init() { [2, 1].sort_by(fn(a, b) { math.abs(a) < b }) }").is_ok());
    for (text, needed) in [("print(1)", "`log.write`"), ("random.shuffle([1])", "`random.int`")] {
        let printed = build(&format!("fn init() {{ {text} }}")).unwrap_err().to_string();
        assert!(printed.contains(needed) && printed.contains("does not offer"), "{printed}");
    }
}

#[test]
fn small_functions_and_the_library_s_closures_cost_no_call() {
    let text = "fn far(a: int, b: int) -> bool { math.abs(a - b) > 3 }
        fn init() { var limit = 2; limit += 1; print([1, 9].count(fn(n) { far(n, limit) })) }";
    let listing = disassemble(&build(text).unwrap().image);
    assert_eq!(listing.matches(" CALL").count(), 1, "only `init` is called:\n{listing}");
    assert!(!listing.contains("MAKE_CLOSURE") && !listing.contains("NEW_RECORD"), "{listing}");
    assert_eq!(output(text), ["1"]);
}

#[test]
fn every_instruction_has_a_place_even_after_a_wide_character() {
    let compiled = build("fn é() {}\nfn init() { let f = é\n f() }").unwrap();
    let lines = (0..compiled.image.code.len() as u32).flat_map(|pc| compiled.debug.frames_at(pc));
    assert_eq!(lines.map(|frame| frame.location.line).max(), Some(3));
}
