//! PNG images of every colour type and depth, with their sample values as stored.

use std::io::Cursor;

use png::{ColorType, Decoder, DecodingError, Info, Limits, Transformations};

use super::{Job, wrong_format};
use crate::error::{Result, ensure, error};
use crate::{AssetError, Image};

/// Decodes an image. Pixels of the colour `key` become transparent.
pub(super) fn decode(job: &Job, path: &std::path::Path, key: Option<u32>) -> Result<Image> {
    let mut image = decode_soft(&job.bytes(path)?, key)?;
    if image.is_soft() && !job.settings.rules.soft_alpha {
        let loss = error!("its half-transparent pixels become solid or vanish");
        job.warn_of_revision(job.in_file("image", path, loss));
        image.harden();
    }
    Ok(image)
}

fn decode_soft(bytes: &[u8], key: Option<u32>) -> Result<Image> {
    if !bytes.starts_with(b"\x89PNG") {
        return Err(wrong_format(bytes, "a PNG image"));
    }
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
    let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut samples).map_err(damaged)?;
    ensure!(
        (frame.width, frame.height) == (width, height),
        "its first frame is not the whole image"
    );
    if indexed {
        return from_indices(reader.info(), &samples, frame.line_size, key);
    }
    let pixels = samples.chunks_exact(frame.color_type.samples()).map(|sample| match *sample {
        [grey] => [grey, grey, grey, 0xff],
        [grey, alpha] => [grey, grey, grey, alpha],
        [red, green, blue] => [red, green, blue, 0xff],
        _ => [sample[0], sample[1], sample[2], sample[3]],
    });
    Image::from_soft_rgba(width, height, pixels.map(|pixel| keyed(pixel, key)))
}

fn from_indices(info: &Info, rows: &[u8], row_size: usize, key: Option<u32>) -> Result<Image> {
    let (entries, _) = info.palette.as_deref().unwrap_or_default().as_chunks::<3>();
    ensure!((1..=256).contains(&entries.len()), "the PNG image is damaged: it has no palette");
    let alphas = info.trns.as_deref().unwrap_or_default();
    // Viewers show an index beyond the palette as black.
    let mut colors = [[0, 0, 0, 0xff]; 256];
    for (index, &[red, green, blue]) in entries.iter().enumerate() {
        colors[index] = keyed([red, green, blue, *alphas.get(index).unwrap_or(&0xff)], key);
    }

    let depth = info.bit_depth as usize;
    let mut indices = Vec::with_capacity(info.width as usize * info.height as usize);
    for row in rows.chunks_exact(row_size) {
        let bits = (0..info.width as usize).map(|x| x * depth);
        indices.extend(bits.map(|bit| row[bit / 8] << (bit % 8) >> (8 - depth)));
    }
    let pixels = indices.iter().map(|&index| colors[usize::from(index)]);
    let mut image = Image::from_soft_rgba(info.width, info.height, pixels)?;
    let palette = colors[..entries.len()].iter().map(|&it| u32::from_be_bytes(it) >> 8).collect();
    (image.palette, image.indices) = (palette, indices);
    Ok(image)
}

fn keyed(mut pixel: [u8; 4], key: Option<u32>) -> [u8; 4] {
    if Some(u32::from_be_bytes(pixel) >> 8) == key {
        pixel[3] = 0;
    }
    pixel
}

fn damaged(cause: DecodingError) -> AssetError {
    match cause {
        DecodingError::IoError(_) => error!("the PNG image is cut off"),
        _ => error!("the PNG image is damaged: {cause}"),
    }
}
