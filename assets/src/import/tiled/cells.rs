//! The cells of tile layers, in each of Tiled's encodings.

use base64::Engine;
use flate2::read::{GzDecoder, ZlibDecoder};
use roxmltree::Node;
use ruzstd::decoding::StreamingDecoder;

use super::xml;
use crate::error::{Result, ensure, error};
use crate::map::{Cell, Grid, MAX_CELLS};
use crate::table::read_at_most;

/// A finite map's own size, or the rectangle around all the chunks of an infinite one.
pub(super) fn grid(root: Node) -> Result<Grid> {
    if xml::flag(root, "infinite") != Some(true) {
        return rectangle(root);
    }
    let chunks = root.descendants().filter(|node| node.has_tag_name("chunk"));
    let chunks = chunks.map(rectangle).collect::<Result<Vec<_>>>()?;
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

fn rectangle(node: Node) -> Result<Grid> {
    let [left, top] = xml::pair(node, ["x", "y"], 0)?;
    let (columns, rows) = (xml::required(node, "width")?, xml::required(node, "height")?);
    within_limit(Grid { left, top, columns, rows })
}

fn within_limit(grid: Grid) -> Result<Grid> {
    let Grid { columns, rows, .. } = grid;
    ensure!(grid.count() <= MAX_CELLS, "{columns}×{rows} cells pass the limit of {MAX_CELLS}");
    Ok(grid)
}

/// A layer's cells, laid out on the map's grid.
pub(super) fn read(layer: Node, grid: Grid) -> Result<Vec<Cell>> {
    let mut cells = vec![Cell::default(); grid.count()];
    let Some(data) = xml::child(layer, "data") else { return Ok(cells) };
    let mut parts: Vec<_> = xml::children(data, "chunk").map(|chunk| (chunk, chunk)).collect();
    if parts.is_empty() && xml::flag(layer.document().root_element(), "infinite") != Some(true) {
        parts.push((layer, data));
    }
    let mut unread = 2 * MAX_CELLS;
    for (frame, content) in parts {
        let part = rectangle(frame)?;
        unread = unread.checked_sub(part.count()).ok_or_else(|| error!("its chunks overlap"))?;
        let numbers = decode(data, content, part.count()).map_err(|it| xml::fault(content, it))?;
        for (at, number) in (0..).zip(numbers) {
            let column = i64::from(part.left) + at % i64::from(part.columns);
            let row = i64::from(part.top) + at / i64::from(part.columns);
            if let Some(index) = grid.index(column, row) {
                cells[index] = Cell(number);
            }
        }
    }
    Ok(cells)
}

fn decode(data: Node, content: Node, count: usize) -> Result<Vec<u32>> {
    let text: String =
        content.children().filter(Node::is_text).filter_map(|it| it.text()).collect();
    let numbers: Vec<u32> = match data.attribute("encoding") {
        None => xml::children(content, "tile")
            .map(|tile| Ok(xml::optional(tile, "gid")?.unwrap_or(0)))
            .collect::<Result<_>>()?,
        Some("csv") => text
            .split(|character: char| character == ',' || character.is_whitespace())
            .filter(|word| !word.is_empty())
            .map(|word| word.parse().map_err(|_| error!("{word:?} is not a tile number")))
            .collect::<Result<_>>()?,
        Some("base64") => {
            let bytes = unpack(&text, data.attribute("compression").unwrap_or(""), count * 4)?;
            bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect()
        }
        Some(other) => return Err(error!("the encoding {other:?} is unknown")),
    };
    ensure!(numbers.len() == count, "there are {} cells where {count} belong", numbers.len());
    Ok(numbers)
}

fn unpack(text: &str, compression: &str, size: usize) -> Result<Vec<u8>> {
    let packed = base64::engine::general_purpose::STANDARD
        .decode(text.split_whitespace().collect::<String>())
        .map_err(|cause| error!("its base64 is damaged ({cause})"))?;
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
