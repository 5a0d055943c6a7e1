//! A whole player on one thread, with its storage in memory and a clock that the test moves.

use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use brasa_machine::{Cartridge, Error, History, Machine, Tick};
use crossbeam_channel::Receiver;

use crate::engine::{self, Capture, CaptureKind, Plan, Remote, Report, Source};
use crate::library::{Found, FoundKind, Library};
use crate::storage::{Item, Storage};
use crate::{Engine, Event, Host, Mailbox, Time};

/// The game that the tests of the real program play too.
pub const PROBE: &str = include_str!("../../tests/desktop/probe.brasa");
pub const TICK: Duration = Duration::from_nanos(16_666_667);

pub fn probe() -> Source {
    Source::Path("probe.brasa".into())
}

pub fn build(source: &str) -> Result<Cartridge, Error> {
    let host = brasa_hostcalls::host();
    let options = brasa_compiler::Options::new(host.interface());
    let compiled = brasa_compiler::compile("probe.brasa", &mut |_| Ok(source.to_owned()), &options);
    let mut image = compiled.map_err(|messages| Error::Compile(messages.to_string()))?.image;
    image.manifest.id = "probe".into();
    Cartridge::from_bytes("probe", image.to_bytes())
}

#[derive(Default)]
pub struct Memory {
    items: Mutex<BTreeMap<Item, Vec<u8>>>,
    pub aside: Mutex<Vec<Vec<u8>>>,
}

impl Memory {
    pub fn text(&self, item: &Item) -> String {
        String::from_utf8(self.read(item).unwrap().unwrap()).unwrap()
    }

    pub fn builds_kept(&self) -> usize {
        self.items
            .lock()
            .unwrap()
            .keys()
            .filter(|item| matches!(item, Item::Cartridge { .. }))
            .count()
    }
}

impl Storage for Memory {
    fn read(&self, item: &Item) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.items.lock().unwrap().get(item).cloned())
    }

    fn write(&self, item: &Item, bytes: &[u8]) -> Result<(), Error> {
        self.write_soon(item, bytes.to_vec());
        Ok(())
    }

    fn write_soon(&self, item: &Item, bytes: Vec<u8>) {
        self.items.lock().unwrap().insert(item.clone(), bytes);
    }

    fn take_failure(&self) -> Option<Error> {
        None
    }

    fn flush(&self) -> Result<(), Error> {
        Ok(())
    }

    fn remove(&self, item: &Item) {
        self.items.lock().unwrap().remove(item);
    }

    fn set_aside(&self, item: &Item) -> Result<String, Error> {
        self.aside.lock().unwrap().extend(self.items.lock().unwrap().remove(item));
        Ok("aside".into())
    }

    fn name(&self, _: &Item) -> String {
        String::new()
    }
}

pub struct TestHost {
    pub source: String,
    pub plan: Plan,
    pub builds: VecDeque<Result<Cartridge, Error>>,
    pub log: Vec<String>,
    pub kept: Vec<(String, Vec<u8>)>,
    pub has_jumped: bool,
    pub final_history: Option<History>,
    mailbox: Mailbox,
    draws: u64,
    /// It gains a millisecond each time that it is read.
    clock: Cell<Time>,
}

impl Host for TestHost {
    fn open(&mut self, _: &Source) -> Result<Cartridge, Error> {
        build(&self.source)
    }

    fn plan(&self) -> Plan {
        self.plan.clone()
    }

    fn clock(&self) -> Time {
        self.clock.update(|time| time + Duration::from_millis(1));
        self.clock.get()
    }

    fn random(&mut self) -> u64 {
        self.draws += 1;
        self.draws
    }

    fn keep(&mut self, capture: Capture) {
        let name = format!("{}.{}", capture.name, capture.kind.extension());
        if capture.kind == CaptureKind::Trap {
            self.mailbox.send(Event::Engine(Report::TrapSaved(name.clone())));
        }
        self.kept.push((name, capture.finish().unwrap()));
    }

    fn observe(&mut self, _: &mut Machine, tick: &Tick) -> Result<(), Error> {
        self.log.extend_from_slice(&tick.log);
        Ok(())
    }

    fn complain(&mut self, error: &Error) {
        self.log.push(error.to_string());
    }

    fn tell_fault(&mut self, fault: &str) {
        self.log.push(fault.to_owned());
    }

    fn next_build(&mut self) -> Option<Result<Cartridge, Error>> {
        self.builds.pop_front()
    }

    fn jumped(&mut self) {
        self.has_jumped = true;
    }

    fn end(&mut self, _: &mut Machine, history: &History) -> Result<(), Error> {
        self.final_history = Some(history.clone());
        Ok(())
    }
}

/// An engine, and all but the app's end of its link.
pub struct Bench {
    pub engine: Engine<TestHost>,
    pub mailbox: Mailbox,
    pub inbox: Receiver<Event>,
    pub storage: Arc<Memory>,
    /// The loudest sample that has been played.
    pub peak: Arc<Mutex<i16>>,
    pub now: Time,
}

impl Bench {
    pub fn new(source: &str, storage: Arc<Memory>) -> (Self, Remote) {
        let ((mailbox, inbox), peak) = (Mailbox::new(|_| {}), Arc::new(Mutex::new(0)));
        let heard = peak.clone();
        let speaker = move |samples: &[i16]| {
            let mut peak = heard.lock().unwrap();
            *peak = samples.iter().copied().fold(*peak, i16::max);
        };
        let (remote, port) = engine::link(mailbox.clone(), Box::new(speaker));
        let host = TestHost {
            source: source.to_owned(),
            plan: Plan::default(),
            builds: VecDeque::new(),
            log: Vec::new(),
            kept: Vec::new(),
            has_jumped: false,
            final_history: None,
            mailbox: mailbox.clone(),
            draws: 0,
            clock: Cell::default(),
        };
        let engine = Engine::new(host, port, storage.clone());
        (Self { engine, mailbox, inbox, storage, peak, now: Time::ZERO }, remote)
    }

    /// Obeys what has been asked, and works until nothing more is due.
    pub fn catch_up(&mut self) {
        while let Ok(command) = self.engine.commands().try_recv() {
            self.engine.obey(command);
        }
        self.engine.work(self.now);
        while self.engine.next_work(self.now) <= self.now {
            self.engine.work(self.now);
        }
    }
}

/// A library whose one folder holds the probe.
#[derive(Default)]
pub struct OneFolder(Mutex<Vec<PathBuf>>);

impl Library for OneFolder {
    fn games(&self) -> Vec<Source> {
        let played = self.0.lock().unwrap().clone().into_iter().map(Source::Path);
        played.chain([Source::Bundled("embers")]).collect()
    }

    fn note_played(&self, path: &Path) -> Result<(), Error> {
        *self.0.lock().unwrap() = vec![path.to_owned()];
        Ok(())
    }

    fn games_folder(&self) -> PathBuf {
        "games".into()
    }

    fn browse(&self, _: &Path) -> (Vec<Found>, Option<String>) {
        let name = "probe.brasa".to_owned();
        (vec![Found { kind: FoundKind::Cartridge, path: name.clone().into(), name }], None)
    }

    fn shown(&self, path: &Path) -> String {
        path.display().to_string()
    }
}
