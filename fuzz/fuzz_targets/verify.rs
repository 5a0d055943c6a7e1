//! Any image can be listed, and is refused or verified and lowered.
#![no_main]

use brasa_vm::{Image, Program};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(image) = Image::parse(file) {
        brasa_compiler::disassemble(&image);
        _ = Program::load(&image, brasa_hostcalls::host().interface(), &[]);
    }
});
