//! BMP images of every depth, plain or in runs. An indexed one keeps its palette.

use super::{Request, Rgba, unpack_row};
use crate::Image;
use crate::error::{Result, ensure, error};
use crate::import::bytes::{Bytes, little_endian};

const FILE_HEADER: usize = 14;
/// The size of the oldest header, whose fields and palette entries are narrower.
const CORE_HEADER: usize = 12;

const PLAIN: u32 = 0;
const RUNS_OF_8: u32 = 1;
const RUNS_OF_4: u32 = 2;
const BIT_FIELDS: u32 = 3;
const ALPHA_BIT_FIELDS: u32 = 6;

pub(super) fn decode(request: Request, bytes: &[u8]) -> Result<Image> {
    let field = |at: usize, size: usize| Bytes(bytes).skip(at)?.take(size).map(little_endian);
    let header = field(FILE_HEADER, 4)? as usize;
    let (width, height, depth) = match header {
        CORE_HEADER => (field(18, 2)?, field(20, 2)? as i32, field(24, 2)? as usize),
        _ => (field(18, 4)?, field(22, 4)? as i32, field(28, 2)? as usize),
    };
    let size = [width, height.unsigned_abs()];
    Image::checked_size(size[0], size[1])?;
    let (encoding, used) = if header < 40 { (PLAIN, 0) } else { (field(30, 4)?, field(46, 4)?) };
    let start = field(10, 4)? as usize;
    let data = Bytes(bytes).skip(start)?.0;
    let (columns, bottom_up) = (width as usize, height > 0);

    if depth <= 8 {
        let entries = bytes[..start].get(FILE_HEADER.saturating_add(header)..).unwrap_or_default();
        let entries = entries.chunks_exact(if header == CORE_HEADER { 3 } else { 4 });
        let count = if used == 0 { 1 << depth } else { used.min(256) as usize };
        let palette: Vec<Rgba> =
            entries.take(count).map(|it| [it[2], it[1], it[0], 0xff]).collect();
        ensure!(!palette.is_empty(), "it is damaged: it has no palette");
        let indices = match (encoding, depth) {
            (PLAIN, 1 | 2 | 4 | 8) => {
                let rows = rows(data, size, depth, bottom_up)?;
                rows.flat_map(|row| unpack_row(row, depth, columns)).collect()
            }
            (RUNS_OF_8, 8) | (RUNS_OF_4, 4) => runs(Bytes(data), size, depth, bottom_up)?,
            _ => return Err(unsupported(encoding, depth)),
        };
        return request.indexed(size, &palette, indices);
    }

    let masks = match (encoding, depth) {
        (PLAIN, 16) => [0x7c00, 0x3e0, 0x1f, 0],
        (PLAIN, 24) => [0xff_0000, 0xff00, 0xff, 0],
        // Only the later headers can say that the fourth byte is alpha.
        (PLAIN, 32) => [0xff_0000, 0xff00, 0xff, if header >= 56 { field(66, 4)? } else { 0 }],
        (BIT_FIELDS | ALPHA_BIT_FIELDS, 16 | 24 | 32) => {
            let has_alpha = header >= 56 || encoding == ALPHA_BIT_FIELDS;
            [field(54, 4)?, field(58, 4)?, field(62, 4)?, if has_alpha { field(66, 4)? } else { 0 }]
        }
        _ => return Err(unsupported(encoding, depth)),
    };
    let rows = rows(data, size, depth, bottom_up)?;
    let values = rows.flat_map(|row| row.chunks(depth / 8).take(columns).map(little_endian));
    // Some writers declare alpha and leave it all 0.
    let opaque = values.clone().all(|value| value & masks[3] == 0);
    let pixels = values.map(|value| {
        let [red, green, blue, alpha] = masks.map(|mask| channel(value, mask));
        [red, green, blue, if opaque { 0xff } else { alpha }]
    });
    request.image(size, pixels)
}

fn unsupported(encoding: u32, depth: usize) -> crate::AssetError {
    error!("its encoding ({encoding}, with {depth} bits) is not supported; save it as a PNG image")
}

/// The bits under `mask`, scaled to 8.
fn channel(value: u32, mask: u32) -> u8 {
    (u64::from(value & mask) * 255 + u64::from(mask / 2)).checked_div(mask.into()).unwrap_or(0)
        as u8
}

/// The rows from the top. Each but the file's last is padded to four bytes.
fn rows(
    data: &[u8],
    size: [u32; 2],
    depth: usize,
    bottom_up: bool,
) -> Result<impl Iterator<Item = &[u8]> + Clone> {
    let (length, height) = ((size[0] as usize * depth).div_ceil(8), size[1] as usize);
    let stride = length.next_multiple_of(4);
    ensure!(data.len() >= stride * (height - 1) + length, "it is cut off");
    let stored = move |y| if bottom_up { height - 1 - y } else { y };
    Ok((0..height).map(move |y| &data[stored(y) * stride..][..length]))
}

/// Unpacks run-length rows. Pixels that they skip have index 0.
fn runs(mut data: Bytes, size: [u32; 2], depth: usize, bottom_up: bool) -> Result<Vec<u8>> {
    let [width, height] = size.map(|side| side as usize);
    let mut indices = vec![0; width * height];
    let (mut x, mut y) = (0_usize, 0);
    while y < height && !data.0.is_empty() {
        let mut repeated = [0; 255];
        let (packed, count) = match data.array()? {
            [0, 0] => {
                (x, y) = (0, y + 1);
                continue;
            }
            [0, 1] => break,
            [0, 2] => {
                let [right, up] = data.array()?.map(usize::from);
                (x, y) = (width.min(x + right), y + up);
                continue;
            }
            [0, count] => (data.take((usize::from(count) * depth).div_ceil(16) * 2)?, count),
            [count, value] => {
                repeated.fill(value);
                (&repeated[..], count)
            }
        };
        let row = if bottom_up { height - 1 - y } else { y };
        let rest = &mut indices[row * width..][x..width];
        rest.iter_mut().zip(unpack_row(packed, depth, count.into())).for_each(|(to, it)| *to = it);
        x = width.min(x + usize::from(count));
    }
    Ok(indices)
}
