//! A small host, and the different ways to drive a program on it.

use brasa_vm::{Guards, Host, Image, LoadError, Prices, Program, Stats, Stop, Vm};
use std::sync::{Arc, LazyLock};

/// Each logged line, with its frame.
pub type Log = Vec<(u64, String)>;

pub static HOST: LazyLock<Arc<Host<Log>>> = LazyLock::new(|| {
    let mut host = Host::<Log>::new();
    host.function("log.write(value: any)").capability("log").handler(|log, call| {
        let value = call.arg(0);
        log.push((call.frame(), call.heap_mut().text(value)?));
        Ok(())
    });
    host.function("gfx.clear(color: int)").capability("gfx").handler(|_, _| Ok(()));
    host.function("sys.cycles() -> int").cycles(3).handler(|_, call| {
        call.push(call.cycles_this_frame() as i64);
        Ok(())
    });
    host.function("sys.exit()").handler(|_, call| {
        call.halt();
        Ok(())
    });
    host.function("test.both(a: int, b: float) -> (float, int)").handler(|_, call| {
        call.push(call.float(1));
        call.push(call.int(0));
        Ok(())
    });
    Arc::new(host)
});

pub fn assemble(text: &str) -> Image {
    match brasa_compiler::assemble("test.pasm", text, HOST.interface()) {
        Ok(compiled) => compiled.image,
        Err(diagnostics) => panic!("{diagnostics}"),
    }
}

pub fn load(image: &Image) -> Result<Program, LoadError> {
    Program::load(&Image::parse(&image.to_bytes())?, HOST.interface(), &[])
}

pub fn start(program: &Program, limits: Guards) -> Vm<Log> {
    let mut vm = Vm::new(HOST.clone());
    vm.set_guards(limits);
    vm.load(program.clone()).unwrap();
    vm
}

/// Prices that all differ, so that charging the wrong one shows.
pub fn prices() -> Prices {
    let mut it = Prices::default();
    (it.long_key, it.searched_item) = (5, 3);
    (it.string, it.long_list, it.new_key, it.value_as_text, it.float_as_text) = (2, 3, 5, 7, 11);
    (it.sorting_step, it.float_remainder, it.closure_call, it.spawn) = (13, 17, 19, 23);
    (it.switch, it.rare_step, it.catch, it.collected_kib) = (29, 31, 37, 41);
    (it.list, it.map, it.listed_entry, it.syscall) = (43, 47, 53, 59);
    it
}

/// How a program is driven. None of it may change what the program does.
#[derive(Clone, Copy, Debug)]
pub struct Drive {
    pub slice: u64,
    /// Observing keeps the VM in its stepper.
    pub observed: bool,
    pub collect_every_frame: bool,
    /// Moves to a new VM, through a serialised snapshot, after every slice.
    pub migrate: bool,
}

impl Drive {
    pub const PLAIN: Self =
        Self { slice: 4_000_000, observed: false, collect_every_frame: false, migrate: false };
}

#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub log: Log,
    /// `FrameSync` if it was still running after the last frame.
    pub stop: Stop,
    pub stats: Stats,
}

pub fn run(program: &Program, limits: Guards, frames: u64, drive: Drive) -> Outcome {
    let mut vm = start(program, limits);
    let mut log = Log::new();
    loop {
        vm.set_collect_every_frame(drive.collect_every_frame);
        let stop = slice(&mut vm, &mut log, drive);
        let goes_on = stop == Stop::BudgetExhausted
            || (stop == Stop::FrameSync && vm.stats().frames < frames);
        if !goes_on {
            return Outcome { log, stop, stats: vm.stats() };
        }
        if drive.migrate {
            let bytes = encode(&vm.snapshot());
            vm = start(program, limits);
            vm.restore(&decode(&bytes).unwrap()).unwrap();
        }
    }
}

pub fn slice(vm: &mut Vm<Log>, log: &mut Log, drive: Drive) -> Stop {
    if drive.observed {
        vm.run_observed(log, drive.slice, &mut |_| false)
    } else {
        vm.run(log, drive.slice)
    }
}

pub fn encode(snapshot: &brasa_vm::Snapshot) -> Vec<u8> {
    bincode::serde::encode_to_vec(snapshot, bincode::config::standard()).unwrap()
}

pub fn decode(bytes: &[u8]) -> Option<brasa_vm::Snapshot> {
    let config = bincode::config::standard().with_limit::<{ 1 << 28 }>();
    bincode::serde::decode_from_slice(bytes, config).ok().map(|(snapshot, _)| snapshot)
}

/// Assembly with several instructions to a line, separated by commas.
pub fn compact(text: &str) -> Image {
    assemble(&text.replace(", ", "\n"))
}

pub fn trap_name(stop: &Stop) -> &'static str {
    match stop {
        Stop::Trap(trap) => trap.name(),
        other => panic!("expected a trap, found {other:?}"),
    }
}
