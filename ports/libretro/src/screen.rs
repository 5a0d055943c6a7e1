//! Messages that the core draws itself, since a front end may show none.

use brasa_assets::font::{self, LINE_HEIGHT};
use brasa_hostcalls::Picture;

const MARGIN: u32 = 8;
const HEADING: u16 = 0xfd08;
const BODY: u16 = 0xffff;
/// More than the screen can show. A trap's message may be far longer.
const MAX_CHARACTERS: usize = 1500;

/// `background`, darkened, with a heading and as much of `text` as fits.
pub fn message(background: &Picture, heading: &str, text: &str) -> Vec<u16> {
    // The mask drops the bits that shift from one channel into the next.
    let quarter = |color: &u16| color >> 2 & 0x39e7;
    let mut pixels: Vec<u16> = background.pixels().iter().map(quarter).collect();
    let text: String = text.chars().take(MAX_CHARACTERS).collect();
    let body = font::wrap(&text, Picture::WIDTH as u32 - 2 * MARGIN);
    let lines =
        [(heading, HEADING), ("", BODY)].into_iter().chain(body.lines().map(|line| (line, BODY)));
    let tops = (MARGIN..=Picture::HEIGHT as u32 - LINE_HEIGHT).step_by(LINE_HEIGHT as usize);
    for ((line, color), top) in lines.zip(tops) {
        let mut left = MARGIN;
        for glyph in line.chars().map(font::glyph) {
            let ink = glyph.pixels().map(|(x, y)| ((left + x) as usize, (top + y) as usize));
            for (x, y) in ink.filter(|&(x, _)| x < Picture::WIDTH) {
                pixels[y * Picture::WIDTH + x] = color;
            }
            left += glyph.advance();
        }
    }
    pixels
}

/// A pixel in the format that a front end has until it accepts another.
pub fn to_0rgb1555(color: u16) -> u16 {
    color >> 1 & 0x7fe0 | color & 0x1f
}
