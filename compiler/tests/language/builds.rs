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

#[test]
fn arithmetic_on_values_is_the_same_code_as_on_their_fields() {
    let code = |body: &str| build(&format!("export fn f{body}")).unwrap().image;
    let floats = code(
        "(px: float, py: float, vx: float, vy: float) { px = px + vx * 0.5; py = py + vy * 0.5 }",
    );
    for sum in ["p = p + v * 0.5", "p += v * 0.5"] {
        let values = code(&format!("(p: Vec2, v: Vec2) {{ {sum} }}"));
        assert_eq!(values.code.len(), floats.code.len(), "{}", disassemble(&values));
    }
    let text = "struct Spark { pos: Vec2, vel: Vec2 }
        export fn f(s: Spark, k: float) { s.pos += (s.vel - s.pos.normalized()) * (k * k) }";
    assert!(!disassemble(&build(text).unwrap().image).contains("NEW_RECORD"));
}

#[test]
fn a_struct_is_made_only_if_more_is_done_with_it_than_to_read_its_fields() {
    let made = |body: &str| {
        let text = format!(
            "struct V {{ x: float, y: float }}
            struct Wide {{ a: int, b: int = 0, c: int = 0, d: int = 0 }}
            struct Holder {{ id: int, held: V }}
            fn V.plus(self, o: V) -> V {{ V {{ x: self.x + o.x, y: self.y + o.y }} }}
            fn V.sum(self) -> float {{ self.x + self.y }}
            fn V.twice(self) -> float {{ self.plus(self).sum() }}
            fn V.same(self) -> V {{ self }}
            fn V.through(self) -> V {{ self.same() }}
            fn V.slowly(self) -> float {{ for _ in 0..2 {{ yield }}; self.x }}
            export fn f(a: V) {{ {body} }}"
        );
        disassemble(&build(&text).unwrap().image).matches("NEW_RECORD").count()
    };
    let cases = [
        ("let b = a.plus(a); print(b.x)", 0),
        ("print(a.plus(V { x: 1, y: 2 }).plus(a).twice())", 0),
        ("let b = a.plus(a).plus(a); print(b)", 1),
        ("let b = Wide { a: 1 }; print(b.a)", 1),
        ("let b = Holder { id: 1, held: a }; print(b.id)", 1),
        ("let b = a.plus(a); b.x = 1; print(b.x)", 1),
        ("var b = a.plus(a); b = a; print(b.x)", 1),
        ("let b = a.plus(a); print(b == a)", 1),
        ("let b = a.plus(a); print(b.through().x)", 1),
        ("let b = a.plus(a); spawn b.slowly()", 1),
        ("let b = a.plus(a); let x = fn() -> float { b.x }; print(x())", 1),
    ];
    for (body, records) in cases {
        assert_eq!(made(body) - made(""), records, "{body}");
    }
}

#[test]
fn a_diagnostic_is_data_with_a_fix() {
    let text = "fn init() {\n    let count = 1\n    print(\"😀\", cuont)\n}";
    let errors = compile(MAIN, &mut |_| Ok(text.into()), &Options::new(host().interface()));
    let error = errors.unwrap_err().iter().next().unwrap().clone();
    let (place, fix) = (error.place.unwrap(), error.fix.unwrap());
    let (start, end) = (place.range.start, place.range.end);
    assert_eq!(error.severity, brasa_compiler::Severity::Error);
    assert_eq!((start.line, start.column, start.utf16_column, end.column), (3, 16, 17, 21));
    assert_eq!((fix.place, &*fix.replacement), (place, "count"));
}
