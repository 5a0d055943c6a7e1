//! Writes random programs. Now and then it puts in an expression of the wrong type on purpose, so
//! that the checker decides what is sound, not this file.

use proptest::prelude::Rng;
use proptest::test_runner::TestRng;

const DECLARATIONS: &str = "
struct P { n: int = 1, x: float = 0.5, next: P? = none, items: [int] = [1, 2] }
enum E { A, B(int), C(float, str?) }
value struct V { n: int = 1, at: (float, int) = (0.5, 2), more: V? = none }
struct Box<T> { before: int = 0, item: T, spare: T? = none }
interface I { fn size(self, by: V) -> (int, float) }
fn V.add(self, o: V) -> V { V { n: self.n + o.n, at: (self.at.0 + o.at.0, o.at.1), more: self.more } }
fn V.mul(self, k: int) -> V { V { n: self.n * k, at: self.at, more: o(self.more) } }
fn V.size(self, by: V) -> (int, float) { by.n, self.at.0 }
fn P.size(self, by: V) -> (int, float) { self.n, by.n }
fn o<T>(item: T) -> T { item }
fn either<T>(first: T?, second: T) -> T { if first == none { return second }; first }
fn sized<T: I>(item: T) -> int { item.size(V {}).0 }
event ping(n: int)
fn P.grow(self, by: float = 1) -> float { self.x += by; self.x }
fn two(n: int) -> (int, float) { if n > 2 { return 0, n }; n, 1 }
fn rest(n: int) -> int { yield; n }
fn is_float(x: float) { if math.abs(x) < 1e9 && x != 0 { assert(x / x / (x / x + x / x) > 0, \"an int\") } }
";

/// Each type, with forms of expression that give it. `<T>` is an expression of type `T`, `@` some
/// statements, and `$T` a new variable that the rest of the form can use. The first needs nothing.
/// A type argument stands between a backtick and an apostrophe.
#[rustfmt::skip]
const FORMS: &[(&str, &[&str])] = &[
    ("int", &["2", "0", "-3", "(<int> + <int>)", "(<int> * <int>)", "(<int> & <int>)", "(~<int>)", "(<int> % 3)", "int(<float>)",
        "<str>.len()", "<[int]>.len()", "<[int]>[0]", "<P>.n", "(<int?> ?? <int>)", "<[int]>.sum()", "<fn(int) -> int>(<int>)",
        "rest(<int>)", "math.max(<int>, <int>)", "math.clamp(<int>, -1, <int>)", "(try <int>).code", "math.floor(<float>)",
        "<[int]>.fold(<int>, fn($int, $int) { <int> })", "<[int]>.count(fn($int) { <bool> })", "int(<bool>)",
        "<V>.at.1", "<(int, float)>.0", "sized(<P>)", "sized(<V>)", "sized(<I>)", "<[V: int]>.len()",
        "(match <E> { A => <int>, B($int) if <bool> => <int>, _ => 1 })"]),
    ("float", &["1.5", "<int>", "(<float> * <int>)", "(<float> - <float>)", "(-<float>)", "<P>.x", "<P>.grow()", "<P>.grow(by: <float>)",
        "math.min(<float>, <int>)", "math.sign(<float>)", "(<int?> ?? <float>)", "math.sin(<float>)", "<[float]>.sum()",
        "<V>.at.0", "<(int, float)>.1"]),
    ("bool", &["true", "false", "(<int> < <float>)", "(<str> == <str>)", "(<bool> && <bool>)", "(<bool> || <bool>)", "(!<bool>)",
        "(<int?> == none)", "(<E> == <E>)", "(<[int]> != <[int]>)", "<[int]>.any(fn($int) { <bool> })", "<[str: int]>.has(<str>)",
        "(try { @ }).failed", "<[E]>.contains(<E>)", "(<json> == <int>)",
        "(<V> == <V>)", "(<I> != <I>)", "<[V]>.contains(<V>)", "<[V: int]>.has(<V>)", "(spawn { # }).done()"]),
    ("str", &["\"a\"", "\"{<int>}:{<E>}\"", "(<str> + <str>)", "str(<P>)", "\"{<float>:.1}\"", "<[int]>.join(<str>)", "<str>[..1]",
        "json.stringify(<json>)", "\"{<[E]>}{<int?>:4}\""]),
    ("int?", &["[1].get(1)", "none", "<int>", "<[int]>.pop()", "<[str: int]>[<str>]", "<P>.next?.n", "<json>.as_int()",
        "<[int]>.find(fn($int) { <bool> })", "<[int]>.max_by(fn($int) { <float> })"]),
    ("[int]", &["[1, 2]", "[<int>, <int>]", "[<int>; 2]", "<P>.items", "<[int]>.map(fn($int) { <int> })", "(<[int]> + <[int]>)",
        "<[int]>.filter(fn($int) { <bool> })", "<[str: int]>.values()", "<[int]>.sorted()"]),
    ("[float]", &["[0.5]", "[<int>, <float>]", "<[int]>.map(fn($int) { <float> * 0.5 })"]),
    ("[E]", &["[E.A]", "[<E>, <E>]"]),
    ("[str: int]", &["[\"a\": 1]", "[<str>: <int>, <str>: <int>]", "<[str: int]>.copy()"]),
    ("P", &["(P {})", "(P { x: <float>, n: <int> })", "(P { next: <P>, items: <[int]> })", "(<P>.next ?? <P>)"]),
    ("E", &["E.A", "E.B(<int>)", "E.C(<float>, <str>)", "E.C(<int>, none)"]),
    ("json", &["json.object()", "json(<int>)", "json(<[int]>)", "json([\"a\": <P>, \"b\": <str>])", "<json>[<str>]"]),
    ("V", &["(V {})", "(<V> + <V>)", "(<V> * <int>)", "(V { at: (<float>, <int>), n: <int> })", "(V { more: <V>, ..<V> })", "<[V]>[0]",
        "(<V>.more ?? <V>)", "((<I> as V) ?? <V>)", "json.decode`V'(<V>)", "<[V]>.fold(<V>, fn($V, $V) { <V> })"]),
    ("(int, float)", &["(1, 0.5)", "(<int>, <float>)", "two(<int>)", "<I>.size(<V>)"]),
    ("[V]", &["[V {}]", "[<V>, <V>]", "[<V>; 2]", "<[V]>.map(fn($V) { <V> })", "<[V]>.filter(fn($V) { <bool> })", "<[V: int]>.keys()"]),
    ("[V: int]", &["[V {}: 1]", "[<V>: <int>, <V>: <int>]"]),
    ("I", &["o`I'(P {})", "o`I'(<P>)", "o`I'(<V>)"]),
    ("fn(int) -> int", &["rest", "(fn(@int) -> int { # <int> })"]),
];

/// Forms that give any type, `<>`.
#[rustfmt::skip]
const ANY_TYPE: &[&str] = &[
    "(if <bool> { <> } else { <> })", "({ @ <> })", "((try <>).value)", "[<>][0]", "(if <bool> { <> } else { ^ })",
    "o(<>)", "either(none, <>)", "either(<>, <>)", "(Box { item: <> }).item", "(<int>, <>).1",
    "(match <int> { 0 | 1 => <>, 2..5 => { @ <> }, _ => <> })", "(if let $int = [1].get(0) && <bool> { <> } else { <> })",
];

#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "print(<?>)", "is_float(<float>)", "yield", "sleep 1", "emit ping(<int>)", "if <bool> { @ } else { @ }", "if <bool> { ^ }",
    "<P>.x += <float>", "<P>.n = <int>", "<P>.next = <P>", "<[int]>[0] += <int>", "<[int]>.push(<int>)", "<[str: int]>[<str>] = <int>",
    "<json>[<str>] = <[int]>", "<[float]>.push(<int>)", "<[int]>.retain(fn($int) { <bool> })", "spawn { # }",
    "<[int]>.sort_by(fn($int, $int) { <bool> })", "<[float]>.sort_by(fn($float) { <float> })", "<[int]>.each(fn($int) { # })",
    "for $int in 0..2 { % }", "for $int in (0..=2).rev() { % }", "for $int, $E in [E.A, E.B(1)] { % }", "loop { % break }",
    "<[V]>[0].at.0 += <float>", "<[V]>[0] += <V>", "<[V]>.push(<V>)", "<[V]>.retain(fn($V) { <bool> })", "<[V: int]>[<V>] = <int>",
    "<[V]>.sort_by(fn($V) { <int> })", "{ var it = <V>; it.at.1 = <int>; it += <V>; [1].each(fn(n) { it.n += n; yield }); print(it) }",
    "{ let box = Box { item: <V> }; box.item.at = (<float>, <int>); box.spare = <V>; box.spare!.n += <int>; print(box) }",
    "{ var it: int? = <int?>; if it != none { @ it += <int>; print(it & 1) } }", "{ let $int = [1].get(0) else { ^ }; @ }",
    "for ($int, $float) in [two(1)] { % }", "for $V, $int in [V {}: 1] { % }",
    "for $str, $int in [\"a\": 1] { % }", "{ let $int, $float = two(1); @ }", "match <E> { C($float, none) => { @ }, _ => {} }",
];

#[derive(Clone)]
struct Variable {
    name: String,
    ty: &'static str,
    mutable: bool,
}

pub struct Generator {
    rng: TestRng,
    variables: Vec<Variable>,
    names: usize,
    depth: usize,
    in_loop: bool,
    /// What `return` gives here, if it can be used.
    result: Option<&'static str>,
}

impl Generator {
    pub fn program(rng: TestRng) -> String {
        let mut this =
            Self { rng, variables: Vec::new(), names: 0, depth: 0, in_loop: false, result: None };
        let globals: Vec<_> = (0..3).map(|_| this.declaration()).collect();
        let (ty, handler) = (this.any_type(), this.expand("on ping($int) { print(<int>) }", "int"));
        this.result = Some(ty);
        let function = this.expand("{ @ @ <> }", ty);
        this.result = None;
        let init = this.expand("{ @ @ print(try f()); @ @ }", ty);
        format!(
            "{DECLARATIONS}{}\n{handler}\nfn f() -> {ty} {function}\nfn init() {init}",
            globals.join("\n")
        )
        .replace('`', "<")
        .replace('\'', ">")
    }

    fn below(&mut self, count: usize) -> usize {
        self.rng.next_u32() as usize % count
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> Option<T> {
        (!choices.is_empty()).then(|| choices[self.below(choices.len())].clone())
    }

    fn any_type(&mut self) -> &'static str {
        FORMS[self.below(FORMS.len())].0
    }

    fn variable(&mut self, ty: &'static str, mutable: bool) -> String {
        self.names += 1;
        let name = format!("v{}", self.names);
        self.variables.push(Variable { name: name.clone(), ty, mutable });
        name
    }

    fn declaration(&mut self) -> String {
        let ty = self.any_type();
        let value = self.expression(ty);
        format!("var {}: {ty} = {value}", self.variable(ty, true))
    }

    fn expression(&mut self, ty: &'static str) -> String {
        let ty = if self.below(150) == 0 { self.any_type() } else { ty };
        let forms = FORMS.iter().find(|(known, _)| *known == ty).unwrap().1;
        let known: Vec<_> = self.variables.iter().filter(|v| v.ty == ty).cloned().collect();
        let form = match self.below(10) {
            _ if self.below(4) < self.depth => {
                return self.pick(&known).map_or(forms[0].into(), |v| v.name);
            }
            0..3 => ANY_TYPE[self.below(ANY_TYPE.len())],
            _ => forms[self.below(forms.len())],
        };
        self.expand(form, ty)
    }

    fn statement(&mut self) -> String {
        let mutable: Vec<_> = self.variables.iter().filter(|v| v.mutable).cloned().collect();
        let form = STATEMENTS[self.below(if self.depth > 3 { 4 } else { STATEMENTS.len() })];
        match (self.below(6), self.pick(&mutable)) {
            (0, _) => self.declaration(),
            (1, Some(target)) => format!("{} = {}", target.name, self.expression(target.ty)),
            (2, _) => self.expand(&format!("try {{ {form} }}"), "int"),
            _ => self.expand(form, "int"),
        }
    }

    /// A way to leave.
    fn exit(&mut self) -> String {
        match (self.below(4), self.result) {
            (0, _) if self.in_loop => "break".into(),
            (1, _) if self.in_loop && self.below(4) == 0 => "continue".into(),
            (_, Some(ty)) => format!("return {}", self.expression(ty)),
            _ => "raise \"left\"".into(),
        }
    }

    /// Also: `^` leaves, `%` is a loop's statements, and `#` those of a closure.
    fn expand(&mut self, form: &str, own: &'static str) -> String {
        let outer = (self.variables.len(), self.in_loop, self.result);
        let (mut text, mut rest) = (String::new(), form);
        self.depth += 1;
        while let Some(first) = rest.chars().next() {
            if rest.starts_with("fn(") || first == '#' {
                (self.in_loop, self.result) = (false, None);
            }
            rest = &rest[1..];
            let ty = FORMS
                .iter()
                .map(|(ty, _)| *ty)
                .filter(|ty| rest.starts_with(ty))
                .max_by_key(|ty| ty.len());
            match (first, ty) {
                ('<', Some(ty)) => text += &self.expression(ty),
                ('<', None) if rest.starts_with('>') => text += &self.expression(own),
                ('<', None) if rest.starts_with('?') => {
                    let ty = self.any_type();
                    text += &self.expression(ty);
                }
                ('$', Some(ty)) => text += &self.variable(ty, false),
                ('@', Some(ty)) => text += &format!("{}: {ty}", self.variable(ty, true)),
                ('^', _) => text += &self.exit(),
                ('@' | '#', _) => text += &format!("{}; {};", self.statement(), self.statement()),
                ('%', _) if text.ends_with("{ ") => {
                    self.in_loop = true;
                    text += &format!("{}; {};", self.statement(), self.statement());
                }
                _ => {
                    if first == '}' || rest.starts_with(" _ =>") {
                        self.variables.truncate(outer.0);
                    }
                    text.push(first);
                    continue;
                }
            }
            rest = &rest[ty.map_or(0, str::len)..];
            rest = if first == '<' { rest.split_once('>').unwrap().1 } else { rest };
        }
        self.depth -= 1;
        self.variables.truncate(outer.0);
        (self.in_loop, self.result) = (outer.1, outer.2);
        text
    }
}
