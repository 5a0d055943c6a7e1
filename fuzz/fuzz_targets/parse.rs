//! Any source is refused or compiles, and what compiles passes the verifier.
#![no_main]

use brasa_compiler::{Options, compile};
use brasa_vm::Program;

libfuzzer_sys::fuzz_target!(|source: &str| {
    let host = brasa_hostcalls::host();
    let mut read = |name: &str| match name {
        "main.brasa" => Ok(source.to_string()),
        _ => Err("no such file".to_string()),
    };
    match compile("main.brasa", &mut read, &Options::new(host.interface())) {
        Ok(compiled) => _ = Program::load(&compiled.image, host.interface(), &[]).unwrap(),
        Err(diagnostics) => _ = diagnostics.to_string(),
    }
});
