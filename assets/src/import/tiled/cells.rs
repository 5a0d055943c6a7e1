//! The cells of tile layers, in each of Tiled's encodings.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use flate2::read::{GzDecoder, ZlibDecoder};
use ruzstd::decoding::StreamingDecoder;

use crate::Lookalike;
use crate::error::{Result, ensure, error};
use crate::import::element::Element;
use crate::import::map_builder::within_limit;
use crate::map::{Cell, Grid, MAX_CELLS};
use crate::table::read_at_most;

/// The rectangle around all the chunks of an infinite map.
pub(super) fn grid_around_chunks(root: &Element) -> Result<Grid> {
    let (mut chunks, mut unvisited) = (Vec::new(), vec![root]);
    while let Some(node) = unvisited.pop() {
        unvisited.extend(&node.children);
        if node.is("chunk") {
            chunks.push(rectangle(node)?);
        }
    }
    let extent = |side: fn(&Grid) -> (i32, u32)| {
        let start = chunks.iter().map(|chunk| side(chunk).0).min().unwrap_or(0);
        let ends =
            chunks.iter().map(side).map(|(at, size)| at.abs_diff(start).saturating_add(size));
        (start, ends.max().unwrap_or(0))
    };
    let (left, columns) = extent(|chunk| (chunk.left, chunk.columns));
    let (top, rows) = extent(|chunk| (chunk.top, chunk.rows));
    within_limit(Grid { left, top, columns, rows })
}

pub(super) fn rectangle(node: &Element) -> Result<Grid> {
    let [left, top] = node.pair(["x", "y"], 0)?;
    let (columns, rows) = (node.required("width")?, node.required("height")?);
    within_limit(Grid { left, top, columns, rows })
}

/// A layer's cells, laid out on the map's grid.
pub(super) fn read(layer: &Element, grid: Grid, infinite: bool) -> Result<Vec<Cell>> {
    let mut cells = vec![Cell::default(); grid.count()];
    let Some(data) = layer.child("data") else { return Ok(cells) };
    let mut parts: Vec<_> = data.all("chunk").map(|chunk| (chunk, chunk)).collect();
    if parts.is_empty() && !infinite {
        parts.push((layer, data));
    }
    let mut unread = 2 * MAX_CELLS;
    for (frame, content) in parts {
        let part = rectangle(frame)?;
        unread = unread.checked_sub(part.count()).ok_or_else(|| error!("its chunks overlap"))?;
        let numbers = decode(data, content, part.count()).map_err(|it| content.fault(it))?;
        for (row, numbers) in
            (i64::from(part.top)..).zip(numbers.chunks(part.columns.max(1) as usize))
        {
            for (column, &number) in (i64::from(part.left)..).zip(numbers) {
                if let Some(index) = grid.index(column, row) {
                    cells[index] = Cell(number);
                }
            }
        }
    }
    Ok(cells)
}

fn decode<'a>(data: &Element, content: &'a Element, count: usize) -> Result<Cow<'a, [u32]>> {
    let numbers: Cow<[u32]> = match (&content.cells, data.attribute("encoding")) {
        (Some(cells), _) => cells.into(),
        (_, None) => content
            .all("tile")
            .map(|tile| Ok(tile.optional("gid")?.unwrap_or(0)))
            .collect::<Result<_>>()?,
        (_, Some(encoding)) => {
            let compression = data.attribute("compression").unwrap_or("");
            read_tiled_cells(&content.text, encoding, compression, count)?.into()
        }
    };
    ensure!(numbers.len() == count, "there are {} cells where {count} belong", numbers.len());
    Ok(numbers)
}

/// The numbers in the text of a `<data>`, where `count` are expected. It is for Brasa's studio.
pub fn read_tiled_cells(
    text: &str,
    encoding: &str,
    compression: &str,
    count: usize,
) -> Result<Vec<u32>> {
    match encoding {
        "csv" => text
            .split(|character: char| character == ',' || character.is_whitespace())
            .filter(|word| !word.is_empty())
            .map(|word| {
                word.parse().map_err(|_| match Lookalike::find(word) {
                    Some((_, odd)) => error!("its cells have {odd}"),
                    None => error!("{word:?} is not a tile number"),
                })
            })
            .collect(),
        "base64" => {
            let bytes = unpack(text, compression, count * 4)?;
            Ok(bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect())
        }
        other => Err(error!("the encoding {other:?} is unknown")),
    }
}

pub(super) fn from_base64(text: &str) -> Result<Vec<u8>> {
    let lenient =
        GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    GeneralPurpose::new(&base64::alphabet::STANDARD, lenient)
        .decode(text.split_whitespace().collect::<String>())
        .map_err(|cause| error!("its base64 is damaged ({cause})"))
}

fn unpack(text: &str, compression: &str, size: usize) -> Result<Vec<u8>> {
    let packed = from_base64(text)?;
    let bytes = match compression {
        "" => packed,
        "zlib" => read_at_most(ZlibDecoder::new(&packed[..]), size)?,
        "gzip" => read_at_most(GzDecoder::new(&packed[..]), size)?,
        "zstd" => {
            let stream = StreamingDecoder::new(&packed[..]);
            read_at_most(stream.map_err(|cause| error!("its zstd is damaged ({cause})"))?, size)?
        }
        other => return Err(error!("the compression {other:?} is unknown")),
    };
    ensure!(bytes.len() <= size, "there are more cells than the {} that belong", size / 4);
    Ok(bytes)
}
