//! JPEG images, turned the way that their camera says.

use jpeg_decoder::{Decoder, Error, PixelFormat};

use super::Request;
use crate::error::{Result, ensure, error};
use crate::{AssetError, Image};

const ORIENTATION_TAG: u32 = 0x112;

pub(super) fn decode(request: Request, bytes: &[u8]) -> Result<Image> {
    // Viewers do without the mark that ends the file.
    let mut decoder = Decoder::new(std::io::Read::chain(bytes, &[0xff, 0xd9][..]));
    decoder.read_info().map_err(damaged)?;
    let info = decoder.info().ok_or_else(|| error!("it is cut off"))?;
    let (width, height) = (u32::from(info.width), u32::from(info.height));
    Image::checked_size(width, height)?;
    ensure!(info.pixel_format != PixelFormat::L16, "it has more than 8 bits in a sample");
    let samples = decoder.decode().map_err(damaged)?;
    if !bytes.windows(2).rev().take_while(|it| *it != [0xff, 0xda]).any(|it| it == [0xff, 0xd9]) {
        request.warn(error!("it is cut off, so its lower part may be missing"));
    }

    // Map editors ignore the orientation.
    let exif = decoder.exif_data().filter(|_| !request.still);
    let orientation = exif.and_then(orientation).unwrap_or(1);
    let turned = matches!(orientation, 5..=8);
    let size = if turned { [height, width] } else { [width, height] };
    let step = info.pixel_format.pixel_bytes();
    let pixels = (0..width * height).map(|at| {
        let (x, y) = (at % size[0], at / size[0]);
        let (x, y) = if turned { (y, x) } else { (x, y) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        match samples[(y * width + x) as usize * step..][..step] {
            [red, green, blue] => [red, green, blue, 0xff],
            [cyan, magenta, yellow, black] => {
                let light = |ink: u8| (u32::from(!ink) * u32::from(!black) / 255) as u8;
                [light(cyan), light(magenta), light(yellow), 0xff]
            }
            ref grey => [grey[0], grey[0], grey[0], 0xff],
        }
    });
    request.image(size, pixels)
}

/// Exif's number from 1 to 8, out of its first directory.
fn orientation(exif: &[u8]) -> Option<u32> {
    let number = |at: usize, size: usize| {
        let bytes = exif.get(at..)?.get(..size)?.iter();
        let add = |number: u32, &byte: &u8| number << 8 | u32::from(byte);
        Some(if exif.starts_with(b"MM") { bytes.fold(0, add) } else { bytes.rfold(0, add) })
    };
    let directory = number(4, 4)? as usize;
    let mut entries = (0..number(directory, 2)? as usize).map(|index| directory + 2 + index * 12);
    number(entries.find(|&entry| number(entry, 2) == Some(ORIENTATION_TAG))? + 8, 2)
}

fn damaged(cause: Error) -> AssetError {
    match cause {
        Error::Io(_) => error!("it is cut off"),
        Error::Unsupported(what) => error!("its encoding is not supported ({what:?})"),
        _ => error!("it is damaged ({cause})"),
    }
}
