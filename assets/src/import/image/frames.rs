//! The frames of an animation, and laying them out as the tiles of one image.

use crate::animation::MAX_FRAMES;
use crate::error::{Result, ensure};
use crate::{Animation, Image, Tag};

/// Pictures of one size. A decoder gives at least one.
#[derive(Default)]
pub(super) struct Frames {
    images: Vec<Image>,
    milliseconds: Vec<u32>,
    pub tags: Vec<Tag>,
}

impl From<Image> for Frames {
    fn from(image: Image) -> Self {
        Self { images: vec![image], milliseconds: vec![1], tags: Vec::new() }
    }
}

impl Frames {
    /// Refuses more frames than one image holds.
    pub fn check_count([width, height]: [u32; 2], count: usize) -> Result<()> {
        Image::checked_size(width, height)?;
        let side = Image::MAX_SIDE;
        let most = MAX_FRAMES.min((side / width * (side / height)) as usize);
        ensure!(count <= most, "its frames of {width}×{height} pass the limit of {most}");
        Ok(())
    }

    pub fn push(&mut self, image: Image, milliseconds: u32) -> Result<()> {
        Self::check_count([image.width(), image.height()], self.count() + 1)?;
        self.images.push(image);
        self.milliseconds.push(milliseconds);
        Ok(())
    }

    pub fn count(&self) -> usize {
        self.images.len()
    }

    pub fn size(&self) -> [u32; 2] {
        [self.images[0].width(), self.images[0].height()]
    }

    /// The frames from left to right, in as few rows as they fit in, with their timing.
    pub fn into_animation(self) -> Result<Image> {
        if self.count() == 1 && self.tags.is_empty() {
            return self.into_column();
        }
        let [width, height] = self.size();
        let columns = self.count().min((Image::MAX_SIDE / width) as usize);
        let animation = Animation::new(&self.milliseconds, self.tags)?;
        lay_out(self.images, columns)?.with_tile(width, height)?.with_animation(animation)
    }

    /// The frames one below another, so that tiles cut from them count frame by frame.
    pub fn into_column(self) -> Result<Image> {
        lay_out(self.images, 1)
    }
}

fn lay_out(mut frames: Vec<Image>, columns: usize) -> Result<Image> {
    if frames.len() == 1 {
        return Ok(frames.remove(0));
    }
    let rows = frames.len().div_ceil(columns);
    let (width, height) = (frames[0].width() * columns as u32, frames[0].height() * rows as u32);
    let size = Image::checked_size(width, height)?.into();
    let colors = plane(&frames, columns, Image::colors);
    let mut sheet = Image::from_planes(size, colors, plane(&frames, columns, Image::mask));
    let palette = frames[0].palette();
    if !palette.is_empty() && frames.iter().all(|frame| frame.palette() == palette) {
        sheet.set_palette(palette.into(), plane(&frames, columns, Image::indices));
    }
    Ok(sheet)
}

fn plane<T: Copy + Default>(frames: &[Image], columns: usize, of: fn(&Image) -> &[T]) -> Vec<T> {
    let [width, height] = frames[0].whole().size().map(usize::from);
    let mut plane = vec![T::default(); frames.len().next_multiple_of(columns) * width * height];
    for (index, frame) in frames.iter().enumerate() {
        for (y, row) in of(frame).chunks(width).enumerate() {
            let start = ((index / columns * height + y) * columns + index % columns) * width;
            plane[start..start + width].copy_from_slice(row);
        }
    }
    plane
}
