//! GIF images and animations, put together as browsers do.

use std::num::NonZeroU64;

use gif::{DecodeOptions, DecodingError, DisposalMethod, Frame, MemoryLimit};

use super::{Frames, Request, Rgba, keep_palette};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Image};

/// A frame is unpacked to a byte a pixel.
const MAX_FRAME_BYTES: u64 = (Image::MAX_SIDE as u64).pow(2);

/// What the frames so far have left: each pixel's colour and its index.
#[derive(Clone)]
struct Screen {
    width: usize,
    pixels: Vec<Rgba>,
    indices: Vec<u8>,
}

pub(super) fn decode(request: Request, bytes: &[u8]) -> Result<Frames> {
    let mut options = DecodeOptions::new();
    options.allow_unknown_blocks(true);
    let limit = NonZeroU64::new(MAX_FRAME_BYTES);
    options.set_memory_limit(limit.map_or(MemoryLimit::Unlimited, MemoryLimit::Bytes));
    let mut decoder = options.read_info(bytes).map_err(damaged)?;
    let mut size = [decoder.width(), decoder.height()].map(u32::from);
    let global = colors(decoder.global_palette().unwrap_or_default());
    let (mut frames, mut screen, mut unpacked) = (Frames::default(), None, 0);
    while !request.still || frames.count() == 0 {
        let frame = match decoder.read_next_frame() {
            Ok(Some(frame)) => frame,
            Ok(None) => break,
            Err(cause) if frames.count() == 0 => return Err(damaged(cause)),
            Err(cause) => {
                request.warn(error!("{}, after frame {}", damaged(cause), frames.count()));
                break;
            }
        };
        unpacked += frame.buffer.len() as u64;
        ensure!(unpacked <= 2 * MAX_FRAME_BYTES, "its frames are far larger than its picture");
        if screen.is_none() {
            // Browsers widen a screen that is too small for the first frame.
            size = [size[0].max(frame.width.into()), size[1].max(frame.height.into())];
            Frames::check_count(size, 1)?;
        }
        let screen = screen.get_or_insert_with(|| Screen::new(size));
        let local = frame.palette.as_deref().map(colors);
        let palette = local.as_ref().unwrap_or(&global);
        let before = (frame.dispose == DisposalMethod::Previous).then(|| screen.clone());
        screen.draw(frame, palette);
        let mut image = request.image(size, screen.pixels.iter().copied())?;
        keep_palette(&mut image, palette, &screen.indices);
        // Browsers show a frame with hardly any delay for a tenth of a second.
        frames.push(image, if frame.delay < 2 { 100 } else { u32::from(frame.delay) * 10 })?;
        match before {
            Some(before) => *screen = before,
            None if frame.dispose == DisposalMethod::Background => screen.clear(frame),
            None => {}
        }
    }
    ensure!(frames.count() > 0, "it has no frames");
    Ok(frames)
}

impl Screen {
    fn new(size: [u32; 2]) -> Self {
        let [width, height] = size.map(|side| side as usize);
        Self { width, pixels: vec![[0; 4]; width * height], indices: vec![0; width * height] }
    }

    /// Each of a frame's indices that is on the screen, after its place there.
    fn covered<'a>(&self, frame: &'a Frame) -> impl Iterator<Item = (usize, u8)> + use<'a> {
        let (width, height) = (self.width, self.pixels.len() / self.width);
        let rows = frame.buffer.chunks(usize::from(frame.width).max(1));
        (frame.top.into()..height).zip(rows).flat_map(move |(y, row)| {
            (frame.left.into()..width).zip(row).map(move |(x, &index)| (y * width + x, index))
        })
    }

    fn draw(&mut self, frame: &Frame, palette: &[Rgba]) {
        for (at, index) in self.covered(frame).filter(|it| Some(it.1) != frame.transparent) {
            self.pixels[at] = *palette.get(usize::from(index)).unwrap_or(&[0, 0, 0, 0xff]);
            self.indices[at] = index;
        }
    }

    fn clear(&mut self, frame: &Frame) {
        self.covered(frame).for_each(|(at, _)| self.pixels[at] = [0; 4]);
    }
}

fn colors(palette: &[u8]) -> Vec<Rgba> {
    palette.as_chunks().0.iter().map(|&[red, green, blue]| [red, green, blue, 0xff]).collect()
}

fn damaged(cause: DecodingError) -> AssetError {
    match cause {
        DecodingError::UnexpectedEof | DecodingError::Io(_) => error!("it is cut off"),
        _ => error!("it is damaged ({cause})"),
    }
}
