//! Any bytes in a memory card's slot can be read as text and as JSON, packed or not.
#![no_main]

use brasa_hostcalls::{Devices, MemoryCard, host};
use brasa_vm::{Program, Revision, Stop, Vm};
use std::sync::LazyLock;

const READER: &str = "
.caps mem
.func main
    PUSH_I32 0
    HOSTCALL mem.read_json
    PUSH_I32 1
    HOSTCALL mem.read
    HALT
.end";

static PROGRAM: LazyLock<Program> = LazyLock::new(|| {
    let image = brasa_compiler::assemble("main.pasm", READER, host().interface()).unwrap().image;
    Program::load(&image, host().interface(), &[]).unwrap()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut card = MemoryCard::default();
    _ = card.set_slot(0, bytes);
    _ = card.set_slot(1, &[b"\xffBRZ", bytes].concat());
    let mut devices = Devices::for_revision(Revision::NEWEST, Default::default(), 0, card);
    let mut vm = Vm::new(host());
    vm.load(PROGRAM.clone()).unwrap();
    assert_eq!(vm.run(&mut devices, u64::MAX), Stop::Halted);
});
