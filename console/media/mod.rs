//! Pictures and sound as files: PNG, GIF and WAV.

mod animation;
mod bitmap;
mod wav;

pub(crate) use animation::GifWriter;
pub(crate) use bitmap::Bitmap;
pub(crate) use wav::WavWriter;

use brasa_hostcalls::Picture;

const WIDTH: usize = Picture::WIDTH;
const HEIGHT: usize = Picture::HEIGHT;

/// The red, green and blue of an RGB565 colour.
fn channels(color: u16) -> [u8; 3] {
    let [_, red, green, blue] = brasa_assets::color::to_rgb(color).to_be_bytes();
    [red, green, blue]
}
