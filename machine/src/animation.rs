//! An animated GIF that plays at the console's speed.
//!
//! Viewers stretch delays under 2 cs, so it shows every second tick. Each delay is rounded from
//! the time since the start (3, 4, 3, ...), so that the errors do not add up.

use crate::TICKS_PER_SECOND;
use crate::bitmap::channels;
use brasa_hostcalls::Picture;
use std::io::{self, Write};
use std::ops::Range;

const WIDTH: usize = Picture::WIDTH;
const HEIGHT: usize = Picture::HEIGHT;

const TICKS_PER_PICTURE: u64 = 2;
const SHORTEST_DELAY: u64 = 2;
/// Keeps a still picture's delay within the format's 16 bits.
const LONGEST_HOLD_TICKS: u64 = 36_000;
const QUANTISER_SPEED: i32 = 10;

pub struct GifEncoder<W: Write> {
    encoder: gif::Encoder<W>,
    ticks: u64,
    /// What a viewer shows once `held` is drawn.
    shown: Vec<u16>,
    /// The latest change and its tick. It is written when its length is known.
    held: Option<(gif::Frame<'static>, u64)>,
}

impl<W: Write> GifEncoder<W> {
    pub fn new(output: W) -> io::Result<Self> {
        let encoder = gif::Encoder::new(output, WIDTH as u16, HEIGHT as u16, &[])
            .and_then(|mut encoder| encoder.set_repeat(gif::Repeat::Infinite).map(|()| encoder))
            .map_err(io::Error::other)?;
        Ok(Self { encoder, ticks: 0, shown: Vec::new(), held: None })
    }

    /// Adds one tick.
    pub fn push(&mut self, picture: &Picture) -> io::Result<()> {
        if self.ticks.is_multiple_of(TICKS_PER_PICTURE) {
            self.show(picture.pixels())?;
        }
        self.ticks += 1;
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<W> {
        if self.ticks == 0 {
            // A GIF with no picture does not open.
            self.show(&vec![0; WIDTH * HEIGHT])?;
        }
        self.write_held()?;
        let mut output = self.encoder.into_inner().map_err(io::Error::other)?;
        output.flush().map(|()| output)
    }

    fn show(&mut self, pixels: &[u16]) -> io::Result<()> {
        let area = match &self.held {
            Some((_, since)) if self.ticks - since < LONGEST_HOLD_TICKS => {
                let Some(area) = changed_area(&self.shown, pixels) else { return Ok(()) };
                area
            }
            _ => (0..WIDTH, 0..HEIGHT),
        };
        self.write_held()?;
        self.held = Some((encode(pixels, area), self.ticks));
        pixels.clone_into(&mut self.shown);
        Ok(())
    }

    fn write_held(&mut self) -> io::Result<()> {
        let Some((mut frame, since)) = self.held.take() else { return Ok(()) };
        let rate = u64::from(TICKS_PER_SECOND);
        let centiseconds = |ticks: u64| (ticks * 100 + rate / 2) / rate;
        frame.delay = (centiseconds(self.ticks) - centiseconds(since)).max(SHORTEST_DELAY) as u16;
        self.encoder.write_frame(&frame).map_err(io::Error::other)
    }
}

/// Columns and rows.
type Area = (Range<usize>, Range<usize>);

fn changed_area(before: &[u16], after: &[u16]) -> Option<Area> {
    let mut area: Option<Area> = None;
    for (y, (old, new)) in before.chunks(WIDTH).zip(after.chunks(WIDTH)).enumerate() {
        let differs = |&x: &usize| old[x] != new[x];
        let Some(left) = (0..WIDTH).find(differs) else { continue };
        let right = (left..WIDTH).rfind(differs).unwrap_or(left) + 1;
        let (columns, rows) = area.unwrap_or((left..right, y..y));
        area = Some((columns.start.min(left)..columns.end.max(right), rows.start..y + 1));
    }
    area
}

fn encode(pixels: &[u16], (columns, rows): Area) -> gif::Frame<'static> {
    let (width, height) = (columns.len() as u16, rows.len() as u16);
    let cropped: Vec<u16> =
        rows.clone().flat_map(|y| &pixels[y * WIDTH..][columns.clone()]).copied().collect();
    let mut frame = match exact_palette(&cropped) {
        Some((indices, palette)) => {
            gif::Frame::from_palette_pixels(width, height, indices, palette, None)
        }
        None => {
            let rgb: Vec<u8> = cropped.into_iter().flat_map(channels).collect();
            gif::Frame::from_rgb_speed(width, height, &rgb, QUANTISER_SPEED)
        }
    };
    (frame.left, frame.top) = (columns.start as u16, rows.start as u16);
    frame.dispose = gif::DisposalMethod::Keep;
    frame
}

/// Indices and their palette, unless there are more than 256 colours.
fn exact_palette(pixels: &[u16]) -> Option<(Vec<u8>, Vec<u8>)> {
    let mut index_of = vec![None; 1 << 16];
    let mut palette = Vec::new();
    let mut indices = Vec::with_capacity(pixels.len());
    for &pixel in pixels {
        let index = &mut index_of[usize::from(pixel)];
        if index.is_none() {
            *index = u8::try_from(palette.len() / 3).ok();
            palette.extend(channels(pixel));
        }
        indices.push((*index)?);
    }
    Some((indices, palette))
}
