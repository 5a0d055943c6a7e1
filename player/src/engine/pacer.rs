//! Decides when ticks are due: sixty a second by the clock, whatever the monitor does.

use std::time::Duration;

use crate::Time;

use brasa_machine::TICKS_PER_SECOND;

/// The most ticks run in a burst after a stall. Time lost beyond that stays lost.
const MOST_CATCH_UP: u64 = 4;

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// A schedule of ticks. Each is timed from the origin, so rounding never adds up to drift.
pub struct Pacer {
    origin: Time,
    taken: u64,
}

impl Pacer {
    /// A schedule whose first tick is due at `now`.
    pub fn new(now: Time) -> Self {
        Self { origin: now, taken: 0 }
    }

    /// When the next tick is due.
    pub fn next(&self) -> Time {
        let nanos = (u128::from(self.taken) * NANOS_PER_SECOND).div_ceil(TICKS_PER_SECOND.into());
        self.origin + Duration::from_nanos(nanos as u64)
    }

    /// Takes one tick if it is due at `now`.
    pub fn take(&mut self, now: Time) -> bool {
        let elapsed = now.saturating_sub(self.origin).as_nanos();
        let due = (elapsed * u128::from(TICKS_PER_SECOND) / NANOS_PER_SECOND) as u64 + 1;
        if due <= self.taken {
            return false;
        }
        self.taken = self.taken.max(due.saturating_sub(MOST_CATCH_UP)) + 1;
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn take_all(pacer: &mut Pacer, now: Time) -> u64 {
        std::iter::from_fn(|| pacer.take(now).then_some(())).count() as u64
    }

    #[test]
    fn an_hour_has_the_same_ticks_however_often_the_pacer_is_asked() {
        for hertz in [20, 48, 60, 144, 240] {
            let start = Time::from_secs(5);
            let mut pacer = Pacer::new(start);
            let ticks: u64 = (0..=3600 * hertz)
                .map(|n| start + Duration::from_nanos(n * 1_000_000_000 / hertz))
                .map(|now| take_all(&mut pacer, now))
                .sum();
            assert_eq!(ticks, 3600 * 60 + 1, "at {hertz} Hz");
        }
    }

    #[test]
    fn waking_at_each_deadline_gives_one_tick_and_no_drift() {
        let start = Time::from_secs(5);
        let mut pacer = Pacer::new(start);
        for _ in 0..60 * 600 {
            let deadline = pacer.next();
            assert_eq!(take_all(&mut pacer, deadline), 1);
        }
        assert_eq!(pacer.next() - start, Duration::from_secs(600));
    }

    #[test]
    fn catching_up_after_a_stall_is_capped() {
        let start = Time::from_secs(5);
        let mut pacer = Pacer::new(start);
        let later = start + Duration::from_secs(10);
        assert_eq!(take_all(&mut pacer, later), 4);
        assert_eq!(take_all(&mut pacer, later + Duration::from_millis(17)), 1);
    }
}
