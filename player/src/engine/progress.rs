//! Decides when to say how far a long wait has come.

use std::time::Duration;

use crate::Time;
use crate::messages::{Progress, Report};

/// A shorter wait is over before a bar could be read.
const FIRST_REPORT: Duration = Duration::from_millis(200);
const NEXT_REPORT: Duration = Duration::from_millis(50);

/// Follows the machine's travels, one at a time.
#[derive(Default)]
pub struct ProgressReporter {
    /// The frame at which the present one began, and when its next report is due.
    travel: Option<(u64, Time)>,
    is_on_show: bool,
}

impl ProgressReporter {
    /// What to report, if anything, of a machine that is at a frame on its way to a goal.
    pub fn follow(&mut self, frame_and_goal: Option<(u64, u64)>, now: Time) -> Option<Report> {
        let Some((frame, goal)) = frame_and_goal else {
            self.travel = None;
            return std::mem::take(&mut self.is_on_show).then_some(Report::CatchingUp(None));
        };
        let (start, due) = self.travel.get_or_insert((frame, now + FIRST_REPORT));
        // Another build or another rewind sends the machine back.
        *start = frame.min(*start);
        if now < *due {
            return None;
        }
        (*due, self.is_on_show) = (now + NEXT_REPORT, true);
        Some(Report::CatchingUp(Some(Progress { done: frame - *start, total: goal - *start })))
    }
}
