//! Pictures and animations of every format, as images with their tiles.

mod aseprite;
mod bmp;
mod frames;
mod gif;
mod jpeg;
mod png;

use std::path::Path;

use super::Job;
use super::format::Format;
use crate::color::{to_565, to_rgb};
use crate::error::{Result, error};
use crate::{AssetError, Image, Region};
use frames::Frames;

/// Red, green, blue and alpha, not premultiplied.
pub(super) type Rgba = [u8; 4];

/// What a decoder is asked for.
#[derive(Clone, Copy)]
struct Request<'a> {
    job: &'a Job<'a>,
    path: &'a Path,
    /// Pixels of this colour become transparent.
    key: Option<u32>,
    /// Set for a picture that a map or a font names, which shows only its first frame.
    still: bool,
}

/// The job's own file, cut into tiles as its settings say.
pub(super) fn import(job: &Job) -> Result<Image> {
    let request = Request { job, path: job.path, key: None, still: false };
    let frames = request.decode(&job.bytes(job.path)?)?;
    let tile = job.settings.tile.unwrap_or(frames.size());
    let [spacing, margin] =
        [job.settings.spacing, job.settings.margin].map(Option::unwrap_or_default);
    if tile == frames.size() && [spacing, margin] == [[0; 2]; 2] {
        return frames.into_animation();
    }
    if frames.count() > 1 {
        job.warn(error!("`tile` cuts up its frames, so their tags and durations are left out"));
    }
    frames.into_column()?.with_spaced_tiles(tile, spacing, margin)
}

/// A picture that the job's file names. Pixels of the colour `key` become transparent.
pub(super) fn named(job: &Job, path: &Path, key: Option<u32>) -> Result<Image> {
    let image = job.bytes(path).and_then(|bytes| embedded(job, path, &bytes, key));
    image.map_err(|cause| job.in_file("image", path, cause))
}

/// A picture that the file at `path` holds.
pub(super) fn embedded(job: &Job, path: &Path, bytes: &[u8], key: Option<u32>) -> Result<Image> {
    Request { job, path, key, still: true }.decode(bytes)?.into_column()
}

/// Makes half-transparent pixels solid or clear, with a warning, if the job's rules say so.
pub(super) fn apply_alpha_rule(job: &Job, path: &Path, mut image: Image) -> Image {
    if image.is_soft() && !job.settings.rules.soft_alpha {
        let loss = error!("its half-transparent pixels become solid or vanish");
        job.warn_of_revision(job.in_file("image", path, loss));
        image.harden();
    }
    image
}

/// A pixel of an image; transparent outside it.
pub(super) fn rgba(image: &Image, x: u32, y: u32) -> Rgba {
    let Some(color) = image.pixel(x, y) else { return [0; 4] };
    let alpha = image.mask()[(y * image.width() + x) as usize];
    (to_rgb(color) << 8 | u32::from(alpha)).to_be_bytes()
}

/// The pixels of a region, row by row.
pub(super) fn pixels_of(image: &Image, region: Region) -> impl Iterator<Item = Rgba> {
    let Region { x, y, width, height } = region;
    let span = |start: u16, length: u16| u32::from(start)..u32::from(start) + u32::from(length);
    span(y, height).flat_map(move |y| span(x, width).map(move |x| rgba(image, x, y)))
}

/// The `0xRRGGBB` of a pixel.
fn rgb(pixel: Rgba) -> u32 {
    u32::from_be_bytes(pixel) >> 8
}

impl Request<'_> {
    fn decode(self, bytes: &[u8]) -> Result<Frames> {
        let format = Format::of(bytes);
        match format {
            Format::Png => format.decode(|| png::decode(self, bytes).map(Frames::from)),
            Format::Bmp => format.decode(|| bmp::decode(self, bytes).map(Frames::from)),
            Format::Jpeg => format.decode(|| jpeg::decode(self, bytes).map(Frames::from)),
            Format::Gif => format.decode(|| gif::decode(self, bytes)),
            Format::Aseprite => format.decode(|| aseprite::decode(self, bytes)),
            _ => Err(format.instead_of("a PNG, Aseprite, GIF, BMP or JPEG image")),
        }
    }

    fn warn(self, warning: AssetError) {
        self.job.warn(self.job.in_file("image", self.path, warning));
    }

    fn image(self, size: [u32; 2], pixels: impl IntoIterator<Item = Rgba>) -> Result<Image> {
        let keyed = |pixel| if Some(rgb(pixel)) == self.key { [0; 4] } else { pixel };
        Image::from_soft_rgba(size[0], size[1], pixels.into_iter().map(keyed))
    }

    /// An image of up to 256 colours. Viewers show an index beyond the palette as black.
    fn indexed(self, size: [u32; 2], palette: &[Rgba], indices: Vec<u8>) -> Result<Image> {
        let color = |&index: &u8| *palette.get(usize::from(index)).unwrap_or(&[0, 0, 0, 0xff]);
        let mut image = self.image(size, indices.iter().map(color))?;
        image.set_palette(palette.iter().copied().map(rgb).collect(), indices);
        Ok(image)
    }
}

/// Gives an image its palette, unless blending has made a colour that its index does not have.
fn keep_palette(image: &mut Image, palette: &[Rgba], indices: &[u8]) {
    let colors: Vec<u32> = palette.iter().take(256).copied().map(rgb).collect();
    let mut pixels = indices.iter().zip(image.colors()).zip(image.mask());
    let agrees = pixels.all(|((&index, &color), &alpha)| {
        alpha == 0 || colors.get(usize::from(index)).is_some_and(|&it| to_565(it) == color)
    });
    if agrees && !colors.is_empty() {
        image.set_palette(colors, indices.into());
    }
}

/// The first `width` values of a row that packs them in `depth` bits each, up to 8.
fn unpack_row(row: &[u8], depth: usize, width: usize) -> impl Iterator<Item = u8> {
    (0..width).map(move |x| row[x * depth / 8] << (x * depth % 8) >> (8 - depth))
}
