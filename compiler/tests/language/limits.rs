//! Programs far beyond any sensible size get a result or a clear refusal.

use crate::support::{build, output};

fn refusal(text: &str) -> String {
    let printed = build(text).map(drop).expect_err("it is refused");
    assert!(printed.len() < 100_000);
    printed
}

fn printing(expression: &str) -> String {
    format!("var one = 1\nfn id(n: int) -> int {{ n }}\nfn init() {{ print({expression}) }}")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

#[test]
fn nesting_works_up_to_its_limit_and_is_refused_beyond() {
    let forms = [
        ("(", ")", 250),
        ("id(", ")", 250),
        ("- ", "", 250),
        ("{ ", " }", 250),
        ("[", "][0]", 250),
        ("if one > 0 { ", " } else { 0 }", 250),
        ("match one { _ => ", " }", 250),
        ("int(\"{", "}\")", 124),
        ("fn() { ", " }()", 124),
        ("(try ", ").value", 124),
        ("[1].map(fn(n) { ", " })[0]", 82),
        ("[1].first() ?? ", "", 250),
    ];
    for (open, close, depth) in forms {
        let nested =
            |depth: usize| printing(&format!("{}one{}", open.repeat(depth), close.repeat(depth)));
        assert_eq!(output(&nested(depth)), ["1"], "{open}");
        assert!(refusal(&nested(20_000)).contains("nested more than 256 deep"), "{open}");
    }
}

#[test]
fn deep_types_and_patterns_are_refused() {
    let deep = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(9999), close.repeat(9999))
    };
    let texts = [
        format!("var a: {} = []", deep("[", "int", "]")),
        format!("fn f(a: {}) {{}}", deep("fn() -> ", "int", "")),
        printing(&format!("match 1 {{ {} => 1 }}", deep("A(", "_", ")"))),
        printing(&format!("if {} {{}}", deep("let a = ", "1", ""))),
        printing(&deep("spawn ", "f()", "")),
        printing(&deep("while ", "true", " {}")),
        printing(&deep("return ", "1", "")),
    ];
    for text in texts {
        assert!(refusal(&text).contains("nested more than 256 deep"));
    }
}

#[test]
fn chains_work_up_to_their_limit_and_are_refused_beyond() {
    let chains = [
        ("one", " + one", "", "4001"),
        ("one > 0", " && one > 0", "", "true"),
        ("(\"\"", " + str(one)", ").len()", "4000"),
        ("if one < 0 { 0 }", " else if one < 0 { 0 }", " else { 7 }", "7"),
        ("one", "!", "", "1"),
    ];
    for (first, link, last, expected) in chains {
        let chain = |links: usize| printing(&format!("{first}{}{last}", link.repeat(links)));
        assert_eq!(output(&chain(4000)), [expected]);
        assert!(refusal(&chain(5000)).contains("at most 4096 operations"), "{link}");
    }
    assert_eq!(output(&printing(&format!("[1]{}", ".reversed()".repeat(2000)))), ["[1]"]);
}

#[test]
fn chains_inside_chains_count_together() {
    let text = format!("{}one{}", "(".repeat(100), (" + one".repeat(100) + ")").repeat(100));
    assert!(refusal(&printing(&text)).contains("at most 4096 operations"));
}

#[test]
fn long_literals_need_no_tall_stack() {
    assert_eq!(output(&printing(&format!("[{}].sum()", "one + 1, ".repeat(70_000)))), ["140000"]);
    assert_eq!(output(&printing(&format!("\"{}\".len()", "{one}.".repeat(40_000)))), ["80000"]);
    assert_eq!(
        output(&printing(&format!("[{}].len()", lines(5000, |i| format!("{i}: one,"))))),
        ["5000"]
    );
    let arms = lines(5000, |i| format!("{i} => {},", i * 2));
    assert_eq!(output(&printing(&format!("match one * 4999 {{ {arms} _ => 0 }}"))), ["9998"]);
}

#[test]
fn globals_are_limited_but_constants_are_not() {
    let globals =
        |count| lines(count, |i| format!("var g{i} = {i}")) + "fn init() { print(g4095) }";
    assert_eq!(output(&globals(4096)), ["4095"]);
    assert!(refusal(&globals(4097)).contains("at most 4096 globals"));
    let constants = lines(9000, |i| format!("const C{} = C{i} + 1", i + 1));
    assert_eq!(output(&format!("const C0 = 0\n{constants}fn init() {{ print(C9000) }}")), ["9000"]);
}

#[test]
fn long_dependencies_between_declarations_do_not_overflow() {
    let backward = lines(9000, |i| format!("const C{i} = C{} + 1", i + 1)) + "const C9000 = 0";
    assert!(refusal(&backward).contains("too many globals depend on later ones"));
    let calls =
        lines(9000, |i| format!("fn f{i}() {{ f{}() }}", i + 1)) + "fn f9000() {}\nfn init() {}";
    assert!(build(&calls).is_ok());
    let structs = lines(3000, |i| format!("struct S{i} {{ next: S{}? = none }}", i + 1));
    assert_eq!(
        output(&format!("{structs}struct S3000 {{}}\nfn init() {{ print(S0 {{}}) }}")),
        [r#"{"next":null}"#]
    );
}

#[test]
fn what_doubles_with_each_line_is_stopped() {
    let types = lines(40, |i| format!("let f{} = fn() {{ return f{i}, f{i} }}", i + 1));
    assert!(refusal(&format!("fn init() {{ let f0 = 1\n{types} }}")).contains("too large"));
    let strings = lines(40, |i| format!("const S{} = S{i} + S{i}", i + 1));
    assert!(
        build(&format!("const S0 = \"ab\"\n{strings}")).unwrap().image.to_bytes().len() < 100_000
    );
    let calls = lines(40, |i| format!("fn f{}() {{ f{i}(); f{i}() }}", i + 1));
    assert!(
        build(&format!("fn init() {{}}\nfn f0() {{}}\n{calls}")).unwrap().image.code.len()
            < 100_000
    );
}

#[test]
fn lists_and_locals_have_limits() {
    let params = |count| format!("export fn f({}) {{}}", lines(count, |i| format!("p{i}: int,")));
    assert!(build(&params(1024)).is_ok());
    assert!(refusal(&params(1025)).contains("at most 1024"));
    let locals = |count| format!("fn init() {{ {} print(a) }}", "let a = 1\n".repeat(count));
    assert_eq!(output(&locals(65_535)), ["1"]);
    assert!(refusal(&locals(65_536)).contains("too many values at once"));
}

#[test]
fn a_file_is_limited_to_8_mib() {
    let comment = |bytes: usize| "/".repeat(bytes);
    assert!(build(&comment(8 << 20)).is_ok());
    assert!(refusal(&comment((8 << 20) + 1)).contains("at most 8 MiB"));
}

#[test]
fn generics_that_explode_are_stopped() {
    let forks = lines(40, |i| format!("fn f{i}<T>(a: T) {{ f{0}([a]); f{0}([0: a]) }}", i + 1));
    let text = format!("{forks}fn f40<T>(a: T) {{}}\nfn init() {{ f0(1) }}");
    assert!(refusal(&text).contains("needed for too many types"));
    let wider = lines(40, |i| format!("value struct V{} {{ a: V{i}, b: V{i} }}", i + 1));
    assert!(
        refusal(&format!("value struct V0 {{ n: int }}\n{wider}"))
            .contains("more than 1024 fields")
    );
    let pairs = "fn pair<T>(a: T) -> (T, T) { a, a }\nvalue struct W<T> { a: T, b: T, c: T, d: T }";
    let text =
        format!("{pairs}\nexport fn f(w: W<W<W<W<W<W<int>>>>>>) {{ print(pair(w.a.b), w) }}");
    assert!(refusal(&text).contains("more than 1024 fields"));
    let aliases = lines(40, |i| format!("type T{} = [(T{i}, T{i})]", i + 1));
    assert!(refusal(&format!("type T0 = int\n{aliases}")).contains("too large"));
}
