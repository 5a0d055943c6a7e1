//! A bar for a profile that takes a while. It draws itself only on a terminal.

use brasa_machine::wording::grouped;
use indicatif::{ProgressBar, ProgressStyle};
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(150);

/// One stage of the run. Dropping it clears the bar.
pub(crate) struct Progress {
    bar: ProgressBar,
    start: u64,
    due: Instant,
}

impl Progress {
    /// For a stage that takes a count of frames or ticks from `start` to `end`.
    pub fn new(doing: &'static str, start: u64, end: u64) -> Self {
        let style = ProgressStyle::with_template("{prefix} {bar:30} {percent}% {wide_msg}");
        let bar = ProgressBar::new(end.saturating_sub(start))
            .with_style(style.expect("the template is valid"))
            .with_prefix(doing);
        Self { bar, start, due: Instant::now() + INTERVAL }
    }

    pub fn reach(&mut self, count: u64, frame: u64) {
        if Instant::now() >= self.due {
            self.due = Instant::now() + INTERVAL;
            self.bar.set_position(count - self.start);
            self.bar.set_message(format!("frame {}; Ctrl-C stops here", grouped(frame)));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
