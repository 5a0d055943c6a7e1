//! PNG files. Only the chunks that hold the pixels are written anew.

use std::io::Cursor;

use png::{BitDepth, ColorType, Transformations};

use super::{Colour, LONGEST_SIDE, Picture};
use crate::document::Refusal;
use crate::document::grid::Grid;

const SIGNATURE_BYTES: usize = 8;
/// A chunk's length, kind and checksum.
const CHUNK_FRAME_BYTES: usize = 12;

/// What a file has beside its pixels.
#[derive(Default, PartialEq, Eq)]
pub struct Form {
    /// Whether it stores alpha even when every pixel is solid.
    has_alpha: bool,
    /// Whole chunks: those before the palette, those before the pixels, and those after them.
    kept: [Vec<u8>; 3],
}

/// The kind and the bytes of each chunk.
fn chunks(file: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = file.get(SIGNATURE_BYTES..).unwrap_or_default();
    std::iter::from_fn(move || {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let chunk = rest.split_off(..length.checked_add(CHUNK_FRAME_BYTES)?)?;
        Some((&chunk[4..8], chunk))
    })
}

impl Form {
    fn of(file: &[u8], colours: ColorType) -> Result<Self, Refusal> {
        let (mut kept, mut stage) = (<[Vec<u8>; 3]>::default(), 0);
        let mut length = SIGNATURE_BYTES;
        for (kind, chunk) in chunks(file) {
            length += chunk.len();
            // These describe the colours in a way that new ones could make untrue.
            let is_fragile = match (kind, colours) {
                (b"hIST", _) => true,
                (b"sBIT", _) => !matches!(colours, ColorType::Rgba | ColorType::Indexed),
                (b"bKGD" | b"iCCP", _) => {
                    matches!(colours, ColorType::Grayscale | ColorType::GrayscaleAlpha)
                }
                _ => false,
            };
            match kind {
                _ if is_fragile => {
                    let kind = String::from_utf8_lossy(kind);
                    return Err(format!("new colours would not agree with its {kind} chunk"));
                }
                b"acTL" => return Err("it is an animated PNG, and would lose its frames".into()),
                b"PLTE" if colours == ColorType::Indexed => stage = 1,
                b"IDAT" => stage = 2,
                b"IHDR" | b"tRNS" => {}
                b"IEND" => break,
                _ => kept[stage].extend(chunk),
            }
        }
        if length < file.len() {
            return Err("it has other data after its end".into());
        }
        Ok(Self { has_alpha: matches!(colours, ColorType::Rgba | ColorType::GrayscaleAlpha), kept })
    }
}

impl Picture {
    pub fn read(file: &[u8]) -> Result<Self, Refusal> {
        let damaged = |error| format!("it is no PNG that can be read ({error})");
        let mut decoder = png::Decoder::new(Cursor::new(file));
        let header = decoder.read_header_info().map_err(damaged)?;
        let (colours, size) = (header.color_type, [header.width, header.height]);
        if header.bit_depth == BitDepth::Sixteen {
            return Err("it has 16 bits a channel, and the studio would keep only 8".into());
        }
        if size.iter().any(|&side| side > LONGEST_SIDE as u32) {
            return Err(format!("its side is over {LONGEST_SIDE} pixels"));
        }
        if colours != ColorType::Indexed {
            decoder.set_transformations(Transformations::ALPHA);
        }
        let mut reader = decoder.read_info().map_err(damaged)?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or(0)];
        let frame = reader.next_frame(&mut samples).map_err(damaged)?;
        let form = Form::of(file, colours)?;
        let pixels = Grid::from_fn(size.map(|side| side as i32), |[x, y]| {
            let (row, x) = (&samples[y as usize * frame.line_size..], x as usize);
            let bits = frame.bit_depth as usize;
            match frame.color_type {
                ColorType::Indexed => {
                    u32::from(row[x * bits / 8]) >> (8 - bits - x * bits % 8) & ((1 << bits) - 1)
                }
                ColorType::Rgba => u32::from_be_bytes([3, 0, 1, 2].map(|it| row[4 * x + it])),
                _ => u32::from_be_bytes([1, 0, 0, 0].map(|it| row[2 * x + it])),
            }
        });
        let palette = (colours == ColorType::Indexed).then(|| palette(reader.info()));
        if palette.as_ref().is_some_and(|it| pixels.values().any(|at| at as usize >= it.len())) {
            return Err("it has pixels that are not in its palette".into());
        }
        Ok(Self { pixels, palette: palette.map(Into::into), file: form.into() })
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let fresh = self.encode().expect("a picture of its stated size encodes into memory");
        let (mut file, mut kept) = (fresh[..SIGNATURE_BYTES].to_vec(), self.file.kept.iter());
        for (kind, chunk) in chunks(&fresh) {
            let stages_left = match kind {
                b"PLTE" => 2,
                b"IDAT" => 1,
                b"IEND" => 0,
                _ => usize::MAX,
            };
            while kept.len() > stages_left {
                file.extend(kept.next().into_iter().flatten());
            }
            file.extend(chunk);
        }
        file
    }

    fn encode(&self) -> Result<Vec<u8>, png::EncodingError> {
        let ([width, height], mut file) = (self.pixels.size(), Vec::new());
        let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
        let values = || self.pixels.values().map(u32::to_be_bytes);
        let samples: Vec<u8> = if let Some(palette) = self.palette() {
            let entries = || palette.iter().map(|colour| colour.to_be_bytes());
            encoder.set_color(ColorType::Indexed);
            encoder.set_palette(Vec::from_iter(entries().flat_map(|[_, r, g, b]| [r, g, b])));
            if let Some(last) = entries().rposition(|[alpha, ..]| alpha < 0xff) {
                encoder.set_trns(Vec::from_iter(entries().take(last + 1).map(|it| it[0])));
            }
            values().map(|[.., index]| index).collect()
        } else if self.file.has_alpha || values().any(|[alpha, ..]| alpha < 0xff) {
            encoder.set_color(ColorType::Rgba);
            values().flat_map(|[a, r, g, b]| [r, g, b, a]).collect()
        } else {
            encoder.set_color(ColorType::Rgb);
            values().flat_map(|[_, r, g, b]| [r, g, b]).collect()
        };
        encoder.write_header()?.write_image_data(&samples)?;
        Ok(file)
    }
}

fn palette(info: &png::Info) -> Vec<Colour> {
    let alphas = info.trns.as_deref().unwrap_or_default().iter().copied();
    let colours = info.palette.as_deref().unwrap_or_default().as_chunks().0.iter();
    let entries = colours.zip(alphas.chain(std::iter::repeat(0xff)));
    entries.map(|(&[r, g, b], a)| u32::from_be_bytes([a, r, g, b])).collect()
}
