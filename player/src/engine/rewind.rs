//! Rewinding as the player sees it. A machine only runs forward, so the pictures of a stretch of
//! the past are made first and then shown in reverse. The machine follows when rewinding stops.

use brasa_hostcalls::Picture;
use brasa_machine::{Error, Timeline};

/// Frames gone back in each tick of rewinding.
const SPEED: u64 = 2;
/// Pictures made ahead, at most.
const MOST_AHEAD: u64 = 60;

/// A timeline, and the moment of it that is on show.
pub struct Rewinder {
    pub timeline: Timeline,
    rewind: Option<Rewind>,
}

struct Rewind {
    frame: u64,
    picture: Picture,
    /// Those to show next, from the last.
    earlier: Vec<(u64, Picture)>,
}

impl Rewinder {
    pub fn new(timeline: Timeline) -> Self {
        Self { timeline, rewind: None }
    }

    /// Whether the machine is at the moment on show, neither rewinding nor travelling.
    pub fn is_settled(&self) -> bool {
        !self.is_travelling() && self.rewind.is_none()
    }

    /// Whether [`Self::travel`] has work to do.
    pub fn is_travelling(&self) -> bool {
        self.timeline.goal().is_some()
    }

    /// Whether the machine is on its way to the moment that should be on show.
    pub fn is_catching_up(&self) -> bool {
        self.is_travelling() && self.rewind.is_none()
    }

    /// The frame and picture to show.
    pub fn on_show(&mut self) -> (u64, &Picture) {
        let machine = &mut self.timeline.machine;
        match &self.rewind {
            Some(rewind) => (rewind.frame, &rewind.picture),
            None => (machine.frame(), machine.picture()),
        }
    }

    /// Goes back by one tick's worth, or starts on the pictures of the next stretch.
    pub fn rewind(&mut self) -> Result<(), Error> {
        let machine = &mut self.timeline.machine;
        let rewind = self.rewind.get_or_insert_with(|| Rewind {
            frame: machine.frame(),
            picture: machine.picture().clone(),
            earlier: Vec::new(),
        });
        if let Some(earlier) = rewind.earlier.pop() {
            (rewind.frame, rewind.picture) = earlier;
        }
        if rewind.earlier.is_empty() && rewind.frame > 1 {
            self.timeline.seek_to(rewind.frame.saturating_sub(SPEED).max(1))?;
        }
        Ok(())
    }

    /// Stops rewinding, and sends the machine to the frame on show.
    pub fn stop_rewinding(&mut self) -> Result<(), Error> {
        self.rewind.take().map_or(Ok(()), |rewind| self.timeline.go_back_to(rewind.frame))
    }

    /// Travels while `go_on` allows, keeping the pictures that rewinding will show.
    pub fn travel(&mut self, go_on: impl Fn() -> bool) {
        let goal = self.timeline.goal().unwrap_or(0);
        self.timeline.travel(|machine, tick| {
            let ahead = goal - machine.frame();
            if let Some(rewind) = &mut self.rewind
                && tick.frame_ended
                && ahead / SPEED < MOST_AHEAD
                && ahead.is_multiple_of(SPEED)
            {
                rewind.earlier.push((machine.frame(), machine.picture().clone()));
            }
            go_on()
        });
    }
}
