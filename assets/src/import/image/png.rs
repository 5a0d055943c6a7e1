//! PNG images of every colour type and depth, with their sample values as stored.

use std::io::Cursor;

use png::{ColorType, Decoder, DecodingError, Info, Limits, Transformations};

use super::{Request, unpack_row};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Image};

const END_CHUNK: &[u8] = b"\0\0\0\0IEND\xae\x42\x60\x82";

pub(super) fn decode(request: Request, bytes: &[u8]) -> Result<Image> {
    // Viewers do without the chunk that ends the file.
    decode_whole(request, bytes).or_else(|cause| match bytes.ends_with(END_CHUNK) {
        true => Err(cause),
        false => decode_whole(request, &[bytes, END_CHUNK].concat()).map_err(|_| cause),
    })
}

fn decode_whole(request: Request, bytes: &[u8]) -> Result<Image> {
    let mut decoder = Decoder::new_with_limits(Cursor::new(bytes), Limits::default());
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(damaged)?;
    let (width, height) = header.size();
    Image::checked_size(width, height)?;
    let indexed = header.color_type == ColorType::Indexed;
    if !indexed {
        decoder.set_transformations(Transformations::normalize_to_color8());
    }

    let mut reader = decoder.read_info().map_err(damaged)?;
    if !request.still && reader.info().animation_control.is_some_and(|it| it.num_frames > 1) {
        request.warn(error!("only the first frame of an animated PNG is kept; save it as a GIF"));
    }
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    ensure!(
        (frame.width, frame.height) == (width, height),
        "its first frame is not the whole image"
    );
    if indexed {
        return from_indices(request, reader.info(), &samples, frame.line_size);
    }
    let pixels = samples.chunks_exact(frame.color_type.samples()).map(|sample| match *sample {
        [grey] => [grey, grey, grey, 0xff],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, 0xff],
        _ => [sample[0], sample[1], sample[2], sample[3]],
    });
    request.image([width, height], pixels)
}

fn from_indices(request: Request, info: &Info, rows: &[u8], row_size: usize) -> Result<Image> {
    let (entries, _) = info.palette.as_deref().unwrap_or_default().as_chunks::<3>();
    ensure!((1..=256).contains(&entries.len()), "it is damaged: it has no palette");
    let alphas = info.trns.as_deref().unwrap_or_default().iter().chain(std::iter::repeat(&0xff));
    let palette: Vec<_> = entries.iter().zip(alphas).map(|(&[r, g, b], &a)| [r, g, b, a]).collect();
    let mut indices = Vec::with_capacity(info.width as usize * info.height as usize);
    for row in rows.chunks_exact(row_size) {
        indices.extend(unpack_row(row, info.bit_depth as usize, info.width as usize));
    }
    request.indexed([info.width, info.height], &palette, indices)
}

fn damaged(cause: DecodingError) -> AssetError {
    match cause {
        DecodingError::IoError(_) => error!("it is cut off"),
        _ => error!("it is damaged: {cause}"),
    }
}
