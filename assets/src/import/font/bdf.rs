//! BDF bitmap fonts.

use super::{Builder, MISSING, Metrics, ink};
use crate::error::{Result, ensure, error};
use crate::import::Job;
use crate::import::format::Format;
use crate::import::image::Rgba;
use crate::{AssetError, Font, Lookalike, Place};

/// Reads a file a line at a time.
struct Lines<'a> {
    job: &'a Job<'a>,
    text: &'a str,
    rest: &'a str,
    /// The line last read, without the spaces around it.
    line: &'a str,
}

/// What the part before the characters says.
#[derive(Default)]
struct Header {
    /// The width, height, left and bottom of the box around every glyph.
    bounds: [i32; 4],
    ascent: Option<i32>,
    descent: Option<i32>,
    advance: Option<i32>,
    default: Option<i32>,
    registry: String,
    encoding: String,
}

pub(in crate::import) fn import(job: &Job) -> Result<Font> {
    let bytes = job.bytes(job.path)?;
    // Only comments and names go beyond ASCII, and old fonts have those in Latin-1.
    let text = crate::decode_text(&bytes)
        .unwrap_or_else(|_| bytes.iter().map(|&byte| char::from(byte)).collect());
    if !text.contains("STARTFONT") {
        return Err(Format::of(&bytes).instead_of("a BDF font"));
    }
    let mut lines = Lines { job, text: &text, rest: &text, line: &text[..0] };
    let header = Header::read(&mut lines)?;
    let [width, height, _, bottom] = header.bounds;
    let ascent = header.ascent.unwrap_or(height + bottom);
    let highest = header.highest_code(job);
    let (mut font, mut default) = (Builder::new(job), None);
    let (mut code, mut advance, mut bounds) = (-1, header.advance, header.bounds);
    while let Some(keyword) = lines.next() {
        match keyword {
            "ENCODING" => [code] = lines.numbers()?,
            "DWIDTH" => advance = Some(lines.numbers::<1>()?[0]),
            "BBX" => bounds = lines.numbers()?,
            "BITMAP" => {
                let [width, height, left, bottom] = bounds;
                let (offset, advance) =
                    ([left, ascent - bottom - height], advance.unwrap_or(width));
                let metrics = Metrics { size: [width, height], offset, advance };
                let own =
                    u32::try_from(code).ok().filter(|&it| it <= highest).and_then(char::from_u32);
                if let Some(character) = own {
                    font.add(character, metrics, || Lines { ..lines }.bitmap(width, height))?;
                }
                if header.default == Some(code) {
                    default = Some((metrics, Lines { ..lines }));
                }
            }
            "ENDCHAR" => (code, advance, bounds) = (-1, header.advance, header.bounds),
            "ENDFONT" => break,
            _ => {}
        }
    }
    // This comes last, so that a glyph that the font has for U+FFFD wins.
    if let Some((metrics, mut rows)) = default {
        font.add(MISSING, metrics, || rows.bitmap(metrics.size[0], metrics.size[1]))?;
    }
    if lines.line != "ENDFONT" {
        job.warn(error!("it is cut off, so its last characters may be missing"));
    }
    font.finish(ascent + header.descent.unwrap_or(-bottom), width)
}

impl Header {
    fn read(lines: &mut Lines) -> Result<Self> {
        let mut header = Self::default();
        while let Some(keyword) = lines.next() {
            let number = || lines.numbers().map(|[number]| Some(number));
            let word = || lines.line[keyword.len()..].trim().trim_matches('"').to_uppercase();
            match keyword {
                "FONTBOUNDINGBOX" => header.bounds = lines.numbers()?,
                "FONT_ASCENT" => header.ascent = number()?,
                "FONT_DESCENT" => header.descent = number()?,
                "DWIDTH" => header.advance = number()?,
                "DEFAULT_CHAR" => header.default = number()?,
                "CHARSET_REGISTRY" => header.registry = word(),
                "CHARSET_ENCODING" => header.encoding = word(),
                "CHARS" | "STARTCHAR" => break,
                _ => {}
            }
        }
        Ok(header)
    }

    /// How far the font's codes are those of Unicode.
    fn highest_code(&self, job: &Job) -> u32 {
        match (&*self.registry, &*self.encoding) {
            ("" | "ISO10646" | "UNICODE", _) | ("ISO8859", "1") => u32::MAX,
            (registry, encoding) => {
                job.warn(error!("its codes are {registry}-{encoding}, so only ASCII is kept"));
                0x7f
            }
        }
    }
}

impl<'a> Lines<'a> {
    /// Moves to the next line that has anything, and gives its first word.
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_start();
        let (line, rest) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
        let word = line.split_whitespace().next()?;
        (self.line, self.rest) = (&line[..line.trim_end().len()], rest);
        Some(word)
    }

    fn fault(&self, wanted: &str) -> AssetError {
        let offset = self.line.as_ptr().addr() - self.text.as_ptr().addr();
        let cause = match Lookalike::find(self.line) {
            Some((_, odd)) => error!("it has {odd}"),
            None => error!("{wanted} belongs here"),
        };
        cause.at(Place::of(self.job.path, self.text, offset))
    }

    /// The numbers after the line's first word.
    fn numbers<const N: usize>(&self) -> Result<[i32; N]> {
        let words = self.line.split_whitespace().skip(1).take(N);
        let small = |number: &i32| number.unsigned_abs() < 1 << 24;
        let numbers: Vec<i32> = words.map_while(|word| word.parse().ok().filter(small)).collect();
        numbers.try_into().map_err(|_| self.fault("a number"))
    }

    fn bitmap(&mut self, width: i32, height: i32) -> Result<Vec<Rgba>> {
        let mut pixels = Vec::new();
        for _ in 0..height {
            let row = self.next().unwrap_or_default();
            ensure!(!row.is_empty(), "it is cut off");
            let digits: Option<Vec<u32>> = row.chars().map(|digit| digit.to_digit(16)).collect();
            let digits = digits.ok_or_else(|| self.fault("a row of hexadecimal digits"))?;
            let bit = |x: usize| digits.get(x / 4).is_some_and(|digit| digit << (x % 4) & 8 != 0);
            pixels.extend((0..width as usize).map(|x| ink(if bit(x) { 0xff } else { 0 })));
        }
        Ok(pixels)
    }
}
