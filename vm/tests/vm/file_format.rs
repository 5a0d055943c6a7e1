//! The PBX container, byte by byte.

use crate::harness::{HOST, compact, load};
use brasa_vm::{Constant, Function, Image, Instruction, LoadError, Opcode, Program};

const TABLE: usize = 32;

fn sample() -> Image {
    compact(
        ".caps log, .func main params=0 locals=0 returns=0, PUSH_CONST \"hi\", HOSTCALL log.write, RET, .end
         .func on params=1 locals=0 returns=0, RET, .end, .event hit params=1 on, .export main",
    )
}

fn word(bytes: &[u8], at: usize) -> usize {
    u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap()) as usize
}

/// Where a kind's entry is in the section table.
fn entry(bytes: &[u8], kind: usize) -> usize {
    (0..word(bytes, 8)).map(|index| TABLE + 12 * index).find(|&at| word(bytes, at) == kind).unwrap()
}

fn patched(at: usize, with: &[u8]) -> Result<Image, LoadError> {
    let mut bytes = sample().to_bytes();
    bytes[at..at + with.len()].copy_from_slice(with);
    Image::parse(&bytes)
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T, LoadError>, wanted: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(wanted), "{message}");
}

#[test]
fn a_file_reads_back_as_it_was_written() {
    let mut image = Image { release: true, assets: vec![1, 2, 3], ..sample() };
    image.constants.extend([
        Constant::Null,
        Constant::Bool(true),
        Constant::Int(-1),
        Constant::Float(f64::NAN),
    ]);
    let bytes = image.to_bytes();
    assert_eq!(bytes[..8], *b"PBX\0\x01\0\0\x01");
    assert_eq!(Image::parse(&bytes), Ok(image));
    assert_ne!(Constant::Float(0.0), Constant::Float(-0.0));
}

#[test]
fn a_file_cut_anywhere_is_refused_as_cut_off() {
    let bytes = sample().to_bytes();
    assert_refused(Image::parse(&[]), "empty");
    for length in 1..bytes.len() {
        assert_refused(Image::parse(&bytes[..length]), "cut off");
    }
}

#[test]
fn other_files_are_named() {
    assert_refused(patched(0, b"PBS\0"), "Prometeu");
    assert_refused(patched(0, b"STAR"), "StarLang");
    assert_refused(patched(0, b"\x89PNG"), "not a PBX cartridge");
    assert_refused(patched(4, &[3]), "needs a newer Brasa");
    assert_refused(patched(4, &[0]), "no machine revision 0");
}

#[test]
fn reserved_bits_must_be_zero() {
    assert_refused(patched(6, &[1]), "reserved");
    assert_refused(patched(31, &[1]), "reserved");
    assert_refused(patched(7, &[2]), "flags");
    let bytes = sample().to_bytes();
    let imports = entry(&bytes, 5);
    assert_refused(
        patched(word(&bytes, imports + 4) + word(&bytes, imports + 8) - 1, &[1]),
        "flags are not zero",
    );
}

#[test]
fn sections_must_be_known_distinct_and_inside_the_file() {
    let bytes = sample().to_bytes();
    let exports = entry(&bytes, 4);
    assert_refused(patched(exports, &[3]), "unknown section kind 3");
    assert_refused(patched(exports, &[2]), "repeated");
    assert_refused(patched(exports + 4, &[0, 0, 0, 0]), "overlaps");
    assert_refused(patched(exports + 8, &[bytes[exports + 8] + 1]), "overlaps");
    assert_refused(patched(exports + 4, &[255; 8]), "runs past the end");
    assert_eq!(patched(exports, &[9, 0, 0, 0x80]), Ok(Image { exports: vec![], ..sample() }));
}

#[test]
fn a_declared_count_is_never_trusted() {
    let bytes = sample().to_bytes();
    for count in [[255; 4], [0, 0, 15, 0]] {
        assert!(patched(8, &count).is_err());
        for kind in [0, 1, 4, 5, 6, 7] {
            assert!(patched(word(&bytes, entry(&bytes, kind) + 4), &count).is_err(), "kind {kind}");
        }
    }
}

#[test]
fn tables_must_agree_with_each_other() {
    let changed = |change: fn(&mut Image)| {
        let mut image = sample();
        change(&mut image);
        load(&image)
    };
    assert_refused(
        changed(|image| image.imports.push(image.imports[0].clone())),
        "duplicate entry for log.write",
    );
    assert_refused(changed(|image| image.imports[0].args = 2), "wrong shape");
    assert_refused(changed(|image| image.imports[0].hash ^= 1), "the host has v1: log.write");
    assert_refused(changed(|image| image.exports.push(image.exports[0].clone())), "exported twice");
    assert_refused(changed(|image| image.exports[0].function = 2), "function 2 does not exist");
    assert_refused(changed(|image| image.events[0].handlers.push(9)), "function 9 does not exist");
    assert_refused(changed(|image| image.functions.clear()), "entry function");
    assert_refused(
        changed(|image| image.functions[1].length = u32::MAX),
        "leaves the code section",
    );
    assert_refused(changed(|image| image.functions[1].offset -= 2), "overlaps another function");
    assert_refused(changed(|image| image.code.extend([0, 0])), "trailing bytes");
    assert_refused(changed(|image| image.code.resize(17 << 20, 0)), "over the limit of 16 MiB");
}

/// Quadratic work on any of these would not finish.
#[test]
fn hostile_shapes_of_code_load() {
    const REPEATS: usize = 60_000;
    let build = |parts: &dyn Fn(usize) -> Vec<Instruction>, locals| {
        let mut image = Image::default();
        for _ in 0..REPEATS {
            Instruction::new(Opcode::GetLocal, 0).encode(&mut image.code);
        }
        for _ in 0..REPEATS {
            parts(image.code.len()).iter().for_each(|part| part.encode(&mut image.code));
        }
        Instruction::new(Opcode::CallClosure, 0).encode(&mut image.code);
        Instruction::new(Opcode::Halt, 0).encode(&mut image.code);
        let length = image.code.len() as u32;
        image.functions.push(Function {
            length,
            locals,
            max_stack: u16::MAX,
            ..Function::default()
        });
        Program::load(&image, HOST.interface(), &[]).unwrap();
    };
    let get = Instruction::new(Opcode::GetLocal, 0);
    build(&|at| vec![get, Instruction::new(Opcode::JmpIfTrue, at as i64)], u16::MAX);
    build(&|at| vec![get, Instruction::new(Opcode::JmpIfTrue, at as i64 + 10)], u16::MAX);
    build(&|_| vec![Instruction::new(Opcode::GetField, 1)], 1);
}
