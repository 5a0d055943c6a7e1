//! What recent ticks cost, for the overlay.

use std::collections::VecDeque;
use std::time::Duration;

use brasa_machine::{Machine, Tick};

/// The machine's load in one tick.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reading {
    pub cycles: u64,
    /// What this computer took to run the tick, mix its sound and rasterise its picture.
    pub time: Duration,
    pub heap: u64,
    pub coroutines: u64,
    pub voices: u64,
    pub lagged: bool,
}

/// The latest readings, oldest first.
#[derive(Clone, Debug, Default)]
pub struct Meters {
    pub readings: VecDeque<Reading>,
    /// 0 if there is none.
    pub heap_limit: u64,
}

impl Meters {
    /// How many readings are kept.
    pub const LENGTH: usize = 140;

    /// Notes the tick that `machine` has just run.
    pub fn read(&mut self, machine: &Machine, tick: &Tick) {
        if self.readings.len() == Self::LENGTH {
            self.readings.pop_front();
        }
        let stats = machine.vm().stats();
        self.heap_limit = machine.vm().guards().heap;
        self.readings.push_back(Reading {
            cycles: tick.cycles,
            time: Duration::ZERO,
            heap: stats.heap_bytes,
            coroutines: stats.coroutines as u64,
            voices: machine.devices().voices() as u64,
            lagged: !tick.frame_ended && tick.ending.is_none(),
        });
    }

    /// Adds to the real time of the latest tick.
    pub fn add_time(&mut self, time: Duration) {
        self.readings.back_mut().into_iter().for_each(|reading| reading.time += time);
    }
}
