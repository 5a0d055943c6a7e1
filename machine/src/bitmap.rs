//! Pictures with eight bits a channel: screenshots, covers and comparisons.

use brasa_assets::Image;
use brasa_assets::color::{to_565, to_rgb};
use brasa_hostcalls::Picture;
use std::io::Cursor;

const WIDTH: usize = Picture::WIDTH;
const HEIGHT: usize = Picture::HEIGHT;

/// The red, green and blue of an RGB565 colour.
pub(crate) fn channels(color: u16) -> [u8; 3] {
    let [_, red, green, blue] = to_rgb(color).to_be_bytes();
    [red, green, blue]
}

/// Rows of red, green and blue bytes, from the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bitmap {
    pub width: u32,
    pub height: u32,
    pub rgb: Vec<u8>,
}

impl From<&Picture> for Bitmap {
    fn from(picture: &Picture) -> Self {
        Self::screen(picture.to_rgb())
    }
}

impl From<&Image> for Bitmap {
    /// Transparent pixels become black.
    fn from(image: &Image) -> Self {
        let (width, height) = (image.width(), image.height());
        let row = |y| (0..width).flat_map(move |x| channels(image.pixel(x, y).unwrap_or(0)));
        Self { width, height, rgb: (0..height).flat_map(row).collect() }
    }
}

impl Bitmap {
    fn screen(rgb: Vec<u8>) -> Self {
        Self { width: WIDTH as u32, height: HEIGHT as u32, rgb }
    }

    /// Decodes a PNG of the screen's size, with its colours as the screen would show them.
    pub fn from_screenshot(bytes: &[u8]) -> Result<Self, String> {
        let unreadable = |error| format!("not a readable PNG: {error}");
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(unreadable)?;
        let (width, height) = reader.info().size();
        if (width as usize, height as usize) != (WIDTH, HEIGHT) {
            return Err(format!("it is {width}x{height}, and the screen is {WIDTH}x{HEIGHT}"));
        }
        let depth = reader.output_color_type().0.samples();
        let mut samples = vec![0; WIDTH * HEIGHT * depth];
        reader.next_frame(&mut samples).map_err(unreadable)?;
        let colours = samples.chunks(depth).map(|pixel| match *pixel {
            [red, green, blue, ..] => [0, red, green, blue],
            _ => [pixel[0]; 4],
        });
        Ok(Self::screen(
            colours.flat_map(|colour| channels(to_565(u32::from_be_bytes(colour)))).collect(),
        ))
    }

    pub fn to_png(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, self.width, self.height);
        encoder.set_color(png::ColorType::Rgb);
        let written =
            encoder.write_header().and_then(|mut writer| writer.write_image_data(&self.rgb));
        written.expect("a bitmap has three bytes for each of its pixels");
        bytes
    }

    /// Two screens side by side, and then the second in grey with its differences in magenta.
    pub fn comparison(expected: &Self, actual: &Self) -> Self {
        const MAGENTA: [u8; 3] = [255, 0, 255];
        let dimmed = |pixel: &[u8]| [pixel.iter().map(|channel| channel / 6).sum(); 3];
        let row_bytes = 3 * actual.width as usize;
        let mut rgb = Vec::with_capacity(3 * actual.rgb.len());
        for (old, new) in expected.rgb.chunks(row_bytes).zip(actual.rgb.chunks(row_bytes)) {
            rgb.extend(old.iter().chain(new));
            let pairs = old.chunks(3).zip(new.chunks(3));
            rgb.extend(pairs.flat_map(|(old, new)| if old == new { dimmed(new) } else { MAGENTA }));
        }
        Self { width: 3 * actual.width, height: actual.height, rgb }
    }
}
