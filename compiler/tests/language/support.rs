//! Compiles and runs programs.

use brasa_compiler::{Compiled, Options, compile};
use brasa_hostcalls::{Devices, Input, host};
use brasa_vm::{Guards, Image, Program, Stop, TrapInfo, Vm};
use proptest::test_runner::Config;

/// `PROPTEST_CASES` asks for more.
pub fn with_cases(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |count| count.parse().unwrap());
    Config::with_cases(cases)
}

pub const MAIN: &str = "main.brasa";

/// Compiles files given by name and text, or gives the errors as they are printed.
pub fn build_files(
    files: &[(&str, &str)],
    adjust: impl FnOnce(&mut Options),
) -> Result<Compiled, String> {
    let host = host();
    let mut options = Options::new(host.interface());
    adjust(&mut options);
    let mut read = |name: &str| {
        let found = files.iter().find(|(known, _)| *known == name);
        found.map(|(_, text)| text.to_string()).ok_or("no such file".into())
    };
    compile(files[0].0, &mut read, &options).map_err(|errors| errors.to_string())
}

pub fn build(text: &str) -> Result<Compiled, String> {
    build_files(&[(MAIN, text)], |_| {})
}

pub struct Run {
    pub log: Vec<String>,
    pub trap: Option<TrapInfo>,
}

/// Runs an image for at most some frames, collecting garbage after each. It must verify.
pub fn run(image: &Image, frames: usize) -> Run {
    let host = host();
    let program =
        Program::load(image, host.interface(), &[]).unwrap_or_else(|error| panic!("{error}"));
    let mut vm = Vm::new(host);
    vm.set_guards(Guards { ops: 20_000_000, heap: 32 << 20, emits: 256 });
    vm.set_collect_every_frame(true);
    vm.load(program).unwrap();
    let mut devices = Devices::new(Default::default(), 0, Default::default());
    let mut run = Run { log: Vec::new(), trap: None };
    for _ in 0..frames {
        devices.begin_frame(Input::default());
        let stop = vm.run(&mut devices, u64::MAX / 2);
        devices.end_frame();
        run.log.extend(devices.take_log());
        match stop {
            Stop::FrameSync => continue,
            Stop::Trap(trap) => run.trap = Some(*trap),
            Stop::Halted | Stop::EndOfRom => {}
            other => panic!("{other:?}"),
        }
        break;
    }
    run
}

/// The log of a program that must compile and end well.
pub fn output(text: &str) -> Vec<String> {
    let run = run(&build(text).unwrap_or_else(|errors| panic!("{errors}")).image, 100);
    assert_eq!(run.trap, None);
    run.log
}
