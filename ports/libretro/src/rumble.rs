//! A game asks for a shake of some length, and libretro only turns a motor on or off.

use brasa_hostcalls::{PADS, Rumble, TICKS_PER_SECOND};

#[derive(Default)]
pub struct Motors {
    /// Each pad's strength, and the ticks that it has left.
    shakes: [(u16, u32); PADS],
    told: [u16; PADS],
}

impl Motors {
    pub fn start(&mut self, rumble: Rumble) {
        let strength = (rumble.strength * f32::from(u16::MAX)) as u16;
        let ticks = (rumble.seconds * TICKS_PER_SECOND as f32).ceil() as u32;
        self.shakes[rumble.pad] = (strength, ticks);
    }

    pub fn stop(&mut self) {
        self.shakes = Default::default();
    }

    /// Passes a tick, and gives each pad whose strength changes.
    pub fn tick(&mut self) -> Vec<(usize, u16)> {
        let mut changes = Vec::new();
        for (pad, (strength, ticks)) in self.shakes.iter_mut().enumerate() {
            let now = if *ticks > 0 { *strength } else { 0 };
            *ticks = ticks.saturating_sub(1);
            if std::mem::replace(&mut self.told[pad], now) != now {
                changes.push((pad, now));
            }
        }
        changes
    }
}
