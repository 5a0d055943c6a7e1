//! Every public item of `brasa`. Written by scripts/list-api, and never again.

const _: fn(brasa::Button) -> brasa_hostcalls::Button = |it| it;

const _: fn(brasa::Buttons) -> brasa_hostcalls::Buttons = |it| it;

const _: () = {
    fn shape(it: brasa::Cartridge) {
        match it {
            brasa::Cartridge { .. } => {}
        }
    }
    fn explain<'s>(it: &'s brasa::Cartridge, trap: &brasa_vm::TrapInfo) -> String {
        brasa::Cartridge::explain(it, trap)
    }
    fn open(path: &std::path::Path) -> Result<brasa::Cartridge, brasa::Error> {
        brasa::Cartridge::open(path)
    }
    fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<brasa::Cartridge, brasa::Error> {
        brasa::Cartridge::from_bytes(name, bytes)
    }
    fn bytes<'s>(it: &'s brasa::Cartridge) -> &'s [u8] {
        brasa::Cartridge::bytes(it)
    }
    fn hash<'s>(it: &'s brasa::Cartridge) -> u64 {
        brasa::Cartridge::hash(it)
    }
    fn title<'s>(it: &'s brasa::Cartridge) -> &'s str {
        brasa::Cartridge::title(it)
    }
    fn traits()
    where
        brasa::Cartridge: Clone,
        brasa::Cartridge: Send,
        brasa::Cartridge: Sync,
        brasa::Cartridge: Unpin,
        brasa::Cartridge: std::panic::RefUnwindSafe,
        brasa::Cartridge: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa::Config) {
        match it {
            brasa::Config { seed, card, guards, denied, .. } => {
                let _: u64 = seed;
                let _: brasa_hostcalls::MemoryCard = card;
                let _: brasa_vm::Guards = guards;
                let _: Vec<String> = denied;
            }
        }
    }
    fn traits()
    where
        brasa::Config: Clone,
        brasa::Config: Default,
        brasa::Config: PartialEq,
        brasa::Config: Send,
        brasa::Config: Sync,
        brasa::Config: Unpin,
        brasa::Config: serde::Serialize,
        brasa::Config: serde::de::DeserializeOwned,
        brasa::Config: std::fmt::Debug,
        brasa::Config: std::panic::RefUnwindSafe,
        brasa::Config: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa::Ending) {
        match it {
            brasa::Ending::Halted {} => {}
            brasa::Ending::Ended {} => {}
            brasa::Ending::Trap { 0: _0 } => {
                let _: Box<brasa_vm::TrapInfo> = _0;
            }
            brasa::Ending::Panic { 0: _0 } => {
                let _: String = _0;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa::Ending: Clone,
        brasa::Ending: Eq,
        brasa::Ending: PartialEq,
        brasa::Ending: Send,
        brasa::Ending: Sync,
        brasa::Ending: Unpin,
        brasa::Ending: serde::Serialize,
        brasa::Ending: serde::de::DeserializeOwned,
        brasa::Ending: std::fmt::Debug,
        brasa::Ending: std::panic::RefUnwindSafe,
        brasa::Ending: std::panic::UnwindSafe,
    {
    }
};

const _: () = {
    fn shape(it: brasa::Error) {
        match it {
            brasa::Error::Read { path, source } => {
                let _: std::path::PathBuf = path;
                let _: std::io::Error = source;
            }
            brasa::Error::Write { path, source } => {
                let _: std::path::PathBuf = path;
                let _: std::io::Error = source;
            }
            brasa::Error::Compile { 0: _0 } => {
                let _: String = _0;
            }
            brasa::Error::Invalid { subject, reason } => {
                let _: String = subject;
                let _: String = reason;
            }
            _ => {}
        }
    }
    fn traits()
    where
        brasa::Error: Send,
        brasa::Error: Sync,
        brasa::Error: Unpin,
        brasa::Error: std::error::Error,
        brasa::Error: std::fmt::Debug,
        brasa::Error: std::fmt::Display,
    {
    }
};

const _: fn(brasa::Guards) -> brasa_vm::Guards = |it| it;

const _: fn(brasa::Input) -> brasa_hostcalls::Input = |it| it;

const _: () = {
    fn shape(it: brasa::Machine) {
        match it {
            brasa::Machine { .. } => {}
        }
    }
    fn snapshot<'s>(it: &'s brasa::Machine) -> brasa::Snapshot {
        brasa::Machine::snapshot(it)
    }
    fn restore<'s>(
        it: &'s mut brasa::Machine,
        snapshot: &brasa::Snapshot,
    ) -> Result<(), brasa::Error> {
        brasa::Machine::restore(it, snapshot)
    }
    fn new(
        cartridge: &brasa::Cartridge,
        config: brasa::Config,
    ) -> Result<brasa::Machine, brasa::Error> {
        brasa::Machine::new(cartridge, config)
    }
    fn tick<'s>(it: &'s mut brasa::Machine, input: brasa_hostcalls::Input) -> brasa::Tick {
        brasa::Machine::tick(it, input)
    }
    fn tick_silently<'s>(it: &'s mut brasa::Machine, input: brasa_hostcalls::Input) -> brasa::Tick {
        brasa::Machine::tick_silently(it, input)
    }
    fn sound<'s>(it: &'s brasa::Machine) -> &'s [i16] {
        brasa::Machine::sound(it)
    }
    fn picture<'s>(it: &'s mut brasa::Machine) -> &'s brasa_hostcalls::Picture {
        brasa::Machine::picture(it)
    }
    fn frame<'s>(it: &'s brasa::Machine) -> u64 {
        brasa::Machine::frame(it)
    }
    fn ticks<'s>(it: &'s brasa::Machine) -> u64 {
        brasa::Machine::ticks(it)
    }
    fn between_frames<'s>(it: &'s brasa::Machine) -> bool {
        brasa::Machine::between_frames(it)
    }
    fn ending<'s>(it: &'s brasa::Machine) -> Option<&'s brasa::Ending> {
        brasa::Machine::ending(it)
    }
    fn card<'s>(it: &'s brasa::Machine) -> &'s brasa_hostcalls::MemoryCard {
        brasa::Machine::card(it)
    }
    fn config<'s>(it: &'s brasa::Machine) -> &'s brasa::Config {
        brasa::Machine::config(it)
    }
    fn cartridge<'s>(it: &'s brasa::Machine) -> &'s brasa::Cartridge {
        brasa::Machine::cartridge(it)
    }
    fn traits()
    where
        brasa::Machine: Send,
        brasa::Machine: Sync,
        brasa::Machine: Unpin,
    {
    }
};

const _: fn(brasa::MemoryCard) -> brasa_hostcalls::MemoryCard = |it| it;

const _: fn(brasa::Picture) -> brasa_hostcalls::Picture = |it| it;

const _: fn(brasa::Pointer) -> brasa_hostcalls::Pointer = |it| it;

const _: u64 = brasa::SLICE_CYCLES;

const _: () = {
    fn shape(it: brasa::Snapshot) {
        match it {
            brasa::Snapshot { .. } => {}
        }
    }
    fn frame<'s>(it: &'s brasa::Snapshot) -> u64 {
        brasa::Snapshot::frame(it)
    }
    fn to_bytes<'s>(it: &'s brasa::Snapshot) -> Vec<u8> {
        brasa::Snapshot::to_bytes(it)
    }
    fn from_bytes(bytes: &[u8]) -> Result<brasa::Snapshot, brasa::Error> {
        brasa::Snapshot::from_bytes(bytes)
    }
    fn traits()
    where
        brasa::Snapshot: Clone,
        brasa::Snapshot: Send,
        brasa::Snapshot: Sync,
        brasa::Snapshot: Unpin,
        brasa::Snapshot: serde::Serialize,
        brasa::Snapshot: serde::de::DeserializeOwned,
        brasa::Snapshot: std::panic::RefUnwindSafe,
        brasa::Snapshot: std::panic::UnwindSafe,
    {
    }
};

const _: () = assert!(brasa::TICKS_PER_SECOND == brasa_hostcalls::TICKS_PER_SECOND);

const _: () = {
    fn shape(it: brasa::Tick) {
        match it {
            brasa::Tick {
                frame, input, frame_ended, cycles, log, card_committed, ending, ..
            } => {
                let _: u64 = frame;
                let _: brasa_hostcalls::Input = input;
                let _: bool = frame_ended;
                let _: u64 = cycles;
                let _: Vec<String> = log;
                let _: bool = card_committed;
                let _: Option<brasa::Ending> = ending;
            }
        }
    }
    fn traits()
    where
        brasa::Tick: Clone,
        brasa::Tick: PartialEq,
        brasa::Tick: Send,
        brasa::Tick: Sync,
        brasa::Tick: Unpin,
        brasa::Tick: std::fmt::Debug,
        brasa::Tick: std::panic::RefUnwindSafe,
        brasa::Tick: std::panic::UnwindSafe,
    {
    }
};

const _: fn(brasa::TrapInfo) -> brasa_vm::TrapInfo = |it| it;

const _: () = {
    fn main() -> std::process::ExitCode {
        brasa::main()
    }
};
