//! What the engine gets from a page: its one game, downloads and the browser's console.

use std::collections::VecDeque;

use brasa_machine::{Cartridge, Error, Machine, Tick, digest};
use brasa_player::engine::{Capture, CaptureKind, Report, Source};
use brasa_player::{Event, Host, Mailbox, Time};

use crate::protocol::{Reply, reply, reply_with};

const MOST_CAPTURES: usize = 8;

pub struct PageHost {
    cartridge: Cartridge,
    seed: u64,
    captures: VecDeque<Capture>,
    has_fault: bool,
    mailbox: Mailbox,
}

pub fn log(text: &str) {
    reply(Reply::Log { text: text.to_owned() });
}

impl PageHost {
    pub fn new(cartridge: Cartridge, seed: u64, mailbox: Mailbox) -> Self {
        Self { cartridge, seed, captures: VecDeque::new(), has_fault: false, mailbox }
    }

    pub fn is_capturing(&self) -> bool {
        !self.captures.is_empty()
    }

    /// Works for a moment on the oldest capture, and hands it to the page once it is whole.
    pub fn work_on_capture(&mut self) {
        let is_done = |capture: &mut Capture| !matches!(capture.step(), Ok(true));
        let Some(capture) = self.captures.pop_front_if(is_done) else { return };
        let (kind, name) = (capture.kind, format!("{}.{}", capture.name, capture.kind.extension()));
        match capture.finish() {
            Ok(bytes) if kind == CaptureKind::Trap => {
                let place = format!("{name}, from the link below");
                self.mailbox.send(Event::Engine(Report::TrapSaved(place)));
                reply_with(Reply::FaultReplay { name }, bytes);
            }
            Ok(bytes) => {
                self.mailbox.tell(format_args!("Downloading {name}"));
                reply_with(Reply::File { name }, bytes);
            }
            Err(error) => self.mailbox.warn(error),
        }
    }
}

impl Host for PageHost {
    fn open(&mut self, _: &Source) -> Result<Cartridge, Error> {
        Ok(self.cartridge.clone())
    }

    fn clock(&self) -> Time {
        crate::now()
    }

    fn random(&mut self) -> u64 {
        self.seed = digest::chain(self.seed, 0);
        self.seed
    }

    fn keep(&mut self, capture: Capture) {
        if self.captures.len() < MOST_CAPTURES || capture.kind == CaptureKind::Trap {
            self.captures.push_back(capture);
        } else {
            self.mailbox.warn("Not saved: earlier captures are still being made");
        }
    }

    fn observe(&mut self, _: &mut Machine, tick: &Tick) -> Result<(), Error> {
        tick.log.iter().for_each(|line| log(line));
        Ok(())
    }

    fn complain(&mut self, error: &Error) {
        log(&error.to_string());
    }

    fn tell_fault(&mut self, fault: &str) {
        self.has_fault = true;
        reply(Reply::Fault { text: Some(fault.to_owned()) });
    }

    fn jumped(&mut self) {
        if std::mem::take(&mut self.has_fault) {
            self.captures.retain(|capture| capture.kind != CaptureKind::Trap);
            reply(Reply::Fault { text: None });
        }
    }
}
