//! A layer's cells, which are written in the encoding that they were read in.

use std::io::Write;
use std::sync::Arc;

use base64::Engine;
use brasa_assets::map::Cell;
use flate2::write::{GzEncoder, ZlibEncoder};

use super::xml::Element;
use crate::document::Refusal;
use crate::document::grid::{Grid, Point, Turn};

#[derive(Clone, PartialEq, Eq)]
pub struct Cells {
    pub grid: Grid,
    read: Arc<AsRead>,
}

#[derive(Default, PartialEq, Eq)]
struct AsRead {
    /// Empty for a list of elements.
    encoding: String,
    compression: String,
    grid: Option<Grid>,
    text: String,
}

impl Cells {
    /// Empty ones, as CSV.
    pub fn new(size: Point) -> Self {
        let read = AsRead { encoding: "csv".into(), ..AsRead::default() };
        Self { grid: Grid::filled(size, 0), read: read.into() }
    }

    pub fn read(data: &Element, size: Point) -> Result<Self, Refusal> {
        let [encoding, compression] =
            ["encoding", "compression"].map(|it| data.get(it).unwrap_or(""));
        let (count, mut text) = (size[0] as usize * size[1] as usize, String::new());
        data.write_children(&mut text);
        if text.contains("<!--") {
            return Err("it has a comment among a layer's cells, which painting would lose".into());
        }
        let numbers = match encoding {
            "" => data.all("tile").map(|(_, tile)| tile.number("gid").unwrap_or(0)).collect(),
            _ => brasa_assets::read_tiled_cells(&data.text, encoding, compression, count)
                .map_err(|error| error.to_string())?,
        };
        if numbers.len() != count {
            return Err(format!("a layer has {} cells where {count} belong", numbers.len()));
        }
        let grid = Grid::from_fn(size, |[x, y]| numbers[(y * size[0] + x) as usize]);
        let (encoding, compression) = (encoding.into(), compression.into());
        Ok(Self {
            read: AsRead { encoding, compression, grid: Some(grid.clone()), text }.into(),
            grid,
        })
    }

    pub fn write(&self, out: &mut String) {
        let AsRead { encoding, compression, grid, text } = &*self.read;
        let before = &text[..text.len() - text.trim_start().len()];
        let after = &text[text.trim_end().len()..];
        match &**encoding {
            _ if grid.as_ref() == Some(&self.grid) => out.push_str(text),
            "csv" => {
                let line = |row: &[u32]| Vec::from_iter(row.iter().map(u32::to_string)).join(",");
                out.extend(["\n", &Vec::from_iter(self.grid.rows().map(line)).join(",\n"), "\n"]);
            }
            "base64" => {
                let bytes = Vec::from_iter(self.grid.values().flat_map(u32::to_le_bytes));
                let packed = pack(bytes, compression).expect("packing into memory does not fail");
                out.extend([
                    before,
                    &base64::engine::general_purpose::STANDARD.encode(packed),
                    after,
                ]);
            }
            _ => {
                out.extend(self.grid.values().map(|number| match number {
                    0 => format!("{before}<tile/>"),
                    _ => format!("{before}<tile gid=\"{number}\"/>"),
                }));
                out.push_str(after);
            }
        }
    }
}

fn pack(bytes: Vec<u8>, compression: &str) -> std::io::Result<Vec<u8>> {
    let level = flate2::Compression::default();
    match compression {
        "zlib" => {
            let mut encoder = ZlibEncoder::new(Vec::new(), level);
            encoder.write_all(&bytes).and_then(|()| encoder.finish())
        }
        "gzip" => {
            let mut encoder = GzEncoder::new(Vec::new(), level);
            encoder.write_all(&bytes).and_then(|()| encoder.finish())
        }
        "zstd" => {
            use ruzstd::encoding::{CompressionLevel, compress_to_vec};
            Ok(compress_to_vec(&bytes[..], CompressionLevel::Fastest))
        }
        _ => Ok(bytes),
    }
}

/// A cell that shows its tile flipped or turned once more.
pub fn turn_cell(value: u32, turn: Turn) -> u32 {
    let (tile, [across, down, diagonal]) = (Cell(value).tile(), Cell(value).flips());
    let flips = match turn {
        _ if tile == 0 => return value,
        Turn::Across => [!across, down, diagonal],
        Turn::Down => [across, !down, diagonal],
        Turn::Clockwise => [!down, across, !diagonal],
    };
    Cell::new(tile, flips).0
}
