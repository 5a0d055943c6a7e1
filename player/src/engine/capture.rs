//! Screenshots, GIFs and replays of the play so far.
//!
//! GIFs and replays are made by playing again, which spares keeping the pictures. That can take a
//! while, so it is done in steps, which a front end without threads spreads between frames.

use std::ops::ControlFlow;

use brasa_machine::replay::Transcript;
use brasa_machine::wording::slug;
use brasa_machine::{Bitmap, Error, GifEncoder, History, Machine, TICKS_PER_SECOND};

use super::rewind::Rewinder;
use crate::messages::CaptureKind;

const GIF_TICKS: u64 = 10 * TICKS_PER_SECOND as u64;
const TICKS_PER_STEP: u64 = 4;

/// A file in the making.
pub struct Capture {
    pub kind: CaptureKind,
    /// A name for it, without the extension. It is safe on every system.
    pub name: String,
    machine: Machine,
    history: History,
    output: Output,
}

enum Output {
    Png(Bitmap),
    /// With the tick at which it ends.
    Gif(Box<GifEncoder<Vec<u8>>>, u64),
    Replay(Box<Transcript>),
}

fn unwritable(error: std::io::Error) -> Error {
    Error::invalid("the GIF was not made", error)
}

impl Capture {
    pub(super) fn of(kind: CaptureKind, play: &mut Rewinder) -> Result<Self, Error> {
        let now = &play.timeline.machine;
        let (mut machine, end) =
            (Machine::new(now.cartridge(), now.config().clone())?, now.ticks());
        let output = match kind {
            CaptureKind::Screenshot => Output::Png(play.on_show().1.into()),
            CaptureKind::Gif => {
                let start = end.saturating_sub(GIF_TICKS);
                play.timeline.keyframe_where(|it| it.ticks <= start).restore(&mut machine)?;
                Output::Gif(Box::new(GifEncoder::new(Vec::new()).map_err(unwritable)?), end)
            }
            _ => Output::Replay(Box::new(Transcript::new(&machine))),
        };
        let name = slug(machine.cartridge().title())
            + if kind == CaptureKind::Trap { "-trap" } else { "" };
        Ok(Self { kind, name, machine, history: play.timeline.history_so_far(), output })
    }

    /// Works for a moment, and says whether there is more to do before [`Self::finish`].
    pub fn step(&mut self) -> Result<bool, Error> {
        let Self { machine, history, output, .. } = self;
        let pause = machine.ticks() + TICKS_PER_STEP;
        let end = if matches!(output, Output::Replay(_)) { history.frames() } else { u64::MAX };
        let outcome = history.play(machine, end, |machine, input| {
            match output {
                _ if machine.ticks() >= pause => return ControlFlow::Break(Ok(true)),
                Output::Replay(transcript) => {
                    let tick = machine.tick(input);
                    transcript.record(machine, &tick);
                }
                Output::Gif(gif, end) if machine.ticks() < *end => {
                    machine.tick_silently(input);
                    let is_shown = *end - machine.ticks() < GIF_TICKS;
                    if is_shown && let Err(error) = gif.push(machine.picture()) {
                        return ControlFlow::Break(Err(unwritable(error)));
                    }
                }
                Output::Png(_) | Output::Gif(..) => return ControlFlow::Break(Ok(false)),
            }
            ControlFlow::Continue(())
        });
        outcome.unwrap_or(Ok(false))
    }

    /// Does whatever is left, and gives the file.
    pub fn finish(mut self) -> Result<Vec<u8>, Error> {
        while self.step()? {}
        match self.output {
            Output::Png(bitmap) => Ok(bitmap.to_png()),
            Output::Gif(gif, _) => gif.finish().map_err(unwritable),
            Output::Replay(mut transcript) => {
                transcript.end();
                Ok(transcript.text.into_bytes())
            }
        }
    }
}
