//! Whatever the checker accepts passes the verifier and never meets a value of the wrong type.

use crate::generator::Generator;
use crate::programs::{all, main_file};
use crate::support::{build, run, with_cases};
use brasa_vm::{Image, Instruction, Opcode};
use proptest::prelude::Rng;
use proptest::test_runner::TestRunner;

/// Replaces each `TRY_BEGIN` and `TRY_END` with `NOP`s, so that no trap can hide.
fn without_try(image: &Image) -> Image {
    let (mut image, mut pc) = (image.clone(), 0);
    while let Ok(instruction) = Instruction::decode(&image.code[pc..]) {
        if matches!(instruction.opcode, Opcode::TryBegin | Opcode::TryEnd) {
            image.code[pc..][..instruction.size()].fill(0);
        }
        pc += instruction.size();
    }
    image
}

/// Says whether the program was accepted.
fn is_sound_if_accepted(text: &str) -> bool {
    let outcome = std::panic::catch_unwind(|| {
        let Ok(compiled) = build(text) else { return false };
        for image in [&compiled.image, &without_try(&compiled.image)] {
            let Some(trap) = run(image, 40).trap else { continue };
            let ill_typed =
                ["TYPE", "INVALID_GATE", "DEAD_GATE", "STACK_UNDERFLOW", "INVALID_LOCAL"];
            let is_missing_field = trap.name() == "OOB" && trap.opcode == Opcode::GetField.number();
            let is_unmatched = trap.opcode == Opcode::Trap.number();
            let is_unsound = ill_typed.contains(&trap.name()) || is_missing_field || is_unmatched;
            assert!(
                !is_unsound && trap.message != "an int",
                "{trap} at {:?}",
                compiled.debug.frames_at(trap.pc)
            );
        }
        true
    });
    outcome.unwrap_or_else(|_| panic!("in this program:\n{text}"))
}

#[test]
fn generated_programs_are_sound() {
    let mut runner = TestRunner::new(with_cases(300));
    let cases = runner.config().cases as usize;
    let accepted =
        (0..cases).filter(|_| is_sound_if_accepted(&Generator::program(runner.new_rng()))).count();
    assert!(accepted > cases / 3 && accepted < cases, "{accepted} of {cases} were accepted");
}

/// Words, and every other character by itself.
fn pieces(text: &str) -> Vec<&str> {
    let chunks = text
        .as_bytes()
        .chunk_by(|a, b| [a, b].iter().all(|c| c.is_ascii_alphanumeric() || !c.is_ascii()));
    chunks.map(|chunk| std::str::from_utf8(chunk).unwrap()).collect()
}

#[test]
fn damaged_programs_are_refused_or_sound() {
    let uncommented = |text: String| {
        text.lines().map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join("\n")
    };
    let programs: Vec<_> = all().iter().map(|(_, text)| uncommented(main_file(text))).collect();
    let mut runner = TestRunner::new(with_cases(1500));
    let (cases, mut rng) = (runner.config().cases as usize, runner.new_rng());
    let mut below = |count: usize| rng.next_u32() as usize % count;
    let mut damaged = || {
        let mut parts = pieces(&programs[below(programs.len())]);
        let is_word = |part: &str| part.starts_with(char::is_alphanumeric);
        let place = below(parts.len());
        let donor =
            if below(3) == 0 { pieces(&programs[below(programs.len())]) } else { parts.clone() };
        let alike: Vec<_> =
            donor.into_iter().filter(|part| is_word(part) == is_word(parts[place])).collect();
        parts[place] = if below(8) == 0 { "" } else { alike[below(alike.len())] };
        parts.concat()
    };
    let accepted = (0..cases).filter(|_| is_sound_if_accepted(&damaged())).count();
    assert!(accepted > cases / 20 && accepted < cases, "{accepted} of {cases} were accepted");
}

/// A type, a value of it, and a use of `v` that traps unless `v` is what the type says.
const TYPES: [(&str, &str, &str); 17] = [
    ("int", "1", "v & 1"),
    ("float", "1.0", "assert(v / (v + v) > 0, \"an int\")"),
    ("bool", "true", "!v"),
    ("str", "\"a\"", "v.upper()"),
    ("int?", "none", "(v ?? 0) & 1"),
    ("str?", "\"a\"", "v?.upper()"),
    ("json", "[\"a\": 1]", "json.stringify(v)"),
    ("[int]", "[1]", "v[0] & 1"),
    ("[int?]", "[none]", "(v[0] ?? 0) & 1"),
    ("[float]", "[0.5]", "assert(v[0] / (v[0] + v[0]) > 0, \"an int\")"),
    ("[int: int]", "[0: 1]", "v.keys()"),
    ("Wide", "Wide {}", "v.b & 1"),
    ("Narrow", "Narrow {}", "v.a.upper()"),
    ("Button", "Button.A", "input.down(v)"),
    ("fn() -> int", "fn() { 1 }", "v() & 1"),
    ("fn() -> int?", "fn() { none }", "(v() ?? 0) & 1"),
    ("fn(int)", "fn(n) {}", "v(1)"),
];

#[test]
fn every_conversion_that_is_allowed_is_sound() {
    let structs = "struct Wide { a = 1, b = 2 }\nstruct Narrow { a = \"a\" }";
    let mut allowed = Vec::new();
    for ((from, value, _), (to, _, usage)) in
        TYPES.iter().flat_map(|a| TYPES.iter().map(move |b| (a, b)))
    {
        let text = format!(
            "{structs}\nvar given: {from} = {value}\nfn init() {{ let v: {to} = given; {usage} }}"
        );
        let is_accepted = is_sound_if_accepted(&text);
        assert!(is_accepted || from != to, "{text}");
        if is_accepted && from != to && *to != "json" {
            allowed.push(format!("{from} to {to}"));
        }
    }
    assert_eq!(
        allowed,
        ["int to float", "int to int?", "str to str?", "fn() -> int to fn() -> int?"]
    );
}
