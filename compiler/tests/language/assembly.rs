//! The assembler and the disassembler.

use crate::support::run;
use brasa_compiler::{assemble, disassemble};
use brasa_hostcalls::host;
use brasa_vm::{Constant, Event, Export, Function, Image, Import, Instruction, Opcode, Program};
use proptest::collection::vec;
use proptest::prelude::*;

fn image(text: &str) -> Image {
    assemble("a.pasm", text, host().interface()).unwrap_or_else(|errors| panic!("{errors}")).image
}

fn errors(text: &str) -> String {
    assemble("a.pasm", text, host().interface()).unwrap_err().to_string()
}

#[test]
fn names_can_be_used_before_they_are_declared() {
    let text = "\u{feff}.caps log\r\n.FUNC main\r\n  jmp over ; why\r\n  TRAP\r\nover: CALL twice\r\n\
        \tHOSTCALL log.write\r\n  RET\r\n.end\r\n.export twice\r\n.export other twice\r\n\
        .func twice returns=1\r\n PUSH_CONST \"a; \\\"b\\\"\"\r\n DUP\r\n ADD\r\n RET\r\n.end";
    let image = image(text);
    assert_eq!(run(&image, 1).log, ["a; \"b\"a; \"b\""]);
    assert_eq!(image.functions[1].max_stack, 2);
    let exports: Vec<_> =
        image.exports.iter().map(|export| (&*export.name, export.function)).collect();
    assert_eq!(exports, [("twice", 1), ("other", 1)]);
}

#[test]
fn constants_are_pooled_by_their_bits() {
    let literals = ["1", "1.0", "\"1\"", "1", "0.0", "-0.0", "null", "true", "0x10"];
    let code: String = literals.map(|literal| format!("PUSH_CONST {literal}\n")).concat();
    use Constant::*;
    let expected =
        [Int(1), Float(1.0), Str("1".into()), Float(0.0), Float(-0.0), Null, Bool(true), Int(16)];
    assert_eq!(image(&format!(".func main\n{code}.end")).constants, expected);
}

#[test]
fn faulty_programs_can_be_written() {
    let image = image(".func main max_stack=9\nJMP 3\nCALL 7\nPUSH_CONST #2\n.byte 0xff 1\n.end");
    assert_eq!(image.code, [2, 0, 3, 0, 0, 0, 0x50, 0, 7, 0, 0, 0, 0x10, 0, 2, 0, 0, 0, 0xff, 1]);
    assert_eq!(image.functions[0].max_stack, 9);
}

#[test]
fn an_import_that_the_host_lacks_is_refused_by_the_loader() {
    for (import, call) in [("net.send args=1", "net.send"), ("log.write version=2", "log.write")] {
        let text = format!(
            ".caps log\n.import {import}\n.func main\nPUSH_NULL\nHOSTCALL {call}\nRET\n.end"
        );
        let refusal = Program::load(&image(&text), host().interface(), &[]).err().unwrap();
        assert!(refusal.to_string().contains(call), "{refusal}");
    }
}

#[test]
fn errors_have_places_and_suggestions() {
    let text = ".func main\nstart:\n PUSH_I23 1\n JMP strat\n HOSTCALL log.wirte\n CALL mian\n \
        PUSH_I32 9999999999\n POP 1\nstart:\n PUSH_CONST \"open\n.end\nRET\n.func f parms=1\n.fnuc g";
    let printed = errors(text);
    let expected = [
        "a.pasm:3:2",
        "`PUSH_I32`",
        "a.pasm:4:6",
        "`start`?",
        "`log.write`",
        "`main`",
        "does not fit in i32",
        "POP takes 0 operands",
        "two labels",
        "not closed",
        "between `.func` and `.end`",
        "unknown setting",
        "no `.end`",
        "`.func`?",
        "12 errors",
    ];
    for part in expected {
        assert!(printed.contains(part), "{part} in\n{printed}");
    }
}

#[test]
fn each_instruction_knows_its_line() {
    let compiled =
        assemble("a.pasm", ".func go\n  NOP\n\n  TRAP\n.end", host().interface()).unwrap();
    let [frame] = compiled.debug.frames_at(run(&compiled.image, 1).trap.unwrap().pc)[..] else {
        panic!()
    };
    assert_eq!((frame.function, &*frame.location.to_string()), ("go", "a.pasm:4:3"));
}

fn any_name() -> impl Strategy<Value = String> {
    prop_oneof!["[ab]{1,2}", "[a1.#=:; \"\\\\\n\r]{0,3}", any::<String>()]
}

fn any_code() -> impl Strategy<Value = Vec<u8>> {
    let operand = prop_oneof![0..12_i64, any::<i64>()];
    let instruction =
        (prop::sample::select(Opcode::ALL), operand, any::<u16>()).prop_map(|(opcode, a, b)| {
            let mut bytes = Vec::new();
            Instruction { opcode, a, b }.encode(&mut bytes);
            bytes
        });
    vec(prop_oneof![9 => instruction, 1 => vec(any::<u8>(), 1..3)], 0..12)
        .prop_map(|parts| parts.concat())
}

fn any_constant() -> impl Strategy<Value = Constant> {
    prop_oneof![
        Just(Constant::Null),
        any::<bool>().prop_map(Constant::Bool),
        any::<i64>().prop_map(Constant::Int),
        prop_oneof![any::<u64>(), 0x7ff0_0000_0000_0000_u64..0x7ff0_0000_0000_0002]
            .prop_map(|bits| Constant::Float(f64::from_bits(bits))),
        any_name().prop_map(Constant::Str),
    ]
}

prop_compose! {
    fn any_image()(
        bodies in vec((any_code(), any::<[u16; 4]>(), prop::option::weighted(0.1, any::<(u32, u32)>())), 0..4),
        constants in vec(any_constant(), 0..6),
        imports in vec((any_name(), any_name(), any::<[u16; 3]>(), 0..3_u64), 0..4),
        events in vec((any_name(), 0..3_u16, any::<u32>(), vec(0..6_u32, 0..3)), 0..4),
        exports in vec((any_name(), 0..6_u32), 0..3),
        capabilities in vec(any_name(), 0..3),
        release: bool,
    ) -> Image {
        let mut image = Image { constants, release, ..Image::default() };
        for (code, [params, locals, returns, max_stack], bounds) in bodies {
            let (offset, length) = bounds.unwrap_or((image.code.len() as u32, code.len() as u32));
            image.functions.push(Function { offset, length, params, locals, returns, max_stack });
            image.code.extend(code);
        }
        for (module, name, [version, args, returns], hash) in imports {
            image.imports.push(Import { module, name, version, args, returns, hash });
        }
        for (name, params, hash, handlers) in events {
            image.events.push(Event { name, params, hash, handlers });
        }
        image.exports.extend(exports.into_iter().map(|(name, function)| Export { name, function }));
        image.manifest.capabilities = capabilities;
        image
    }
}

proptest! {
    #![proptest_config(crate::support::with_cases(300))]

    #[test]
    fn any_listing_assembles_back_to_its_image(original in any_image()) {
        let listing = disassemble(&original);
        prop_assert_eq!(image(&listing), original, "{}", listing);
    }
}

#[test]
fn a_listing_carries_the_machine_revision() {
    use brasa_vm::Revision;
    let read = |text: &str| assemble("a.pasm", text, &Default::default());
    let plain = read(".func main\nRET\n.end").unwrap();
    assert_eq!(plain.revision, None);
    for revision in [Revision::FIRST, Revision::NEWEST] {
        let again = read(&brasa_compiler::disassemble_for(&plain.image, revision)).unwrap();
        assert_eq!((again.revision, &again.image), (Some(revision), &plain.image));
    }
    assert!(read(".machine 99").unwrap_err().to_string().contains("no machine revision 99"));
    assert!(read(".machine 1\n.machine 2").unwrap_err().to_string().contains("given twice"));
}
