//! The console's font as a TrueType file, which is the only way that egui takes one.

use brasa_assets::font::{Glyph, LINE_HEIGHT, wide};

/// The units in a dot.
const DOT: i32 = 64;
/// The rows above the baseline.
const ASCENT: i32 = 9;
/// The font has nothing after the kana.
const LAST: char = '\u{30ff}';

fn words(values: impl IntoIterator<Item = i32>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u16).to_be_bytes()).collect()
}

fn longs(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_be_bytes()).collect()
}

/// A square for each dot.
fn outline(glyph: Glyph) -> Vec<u8> {
    let square = |(x, y): (u32, u32)| {
        [[0, 0], [1, 0], [1, 1], [0, 1]]
            .map(|it| [x as i32 + it[0], ASCENT - y as i32 - it[1]].map(|it| it * DOT))
    };
    let points = Vec::from_iter(glyph.pixels().flat_map(square));
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let bounds = [along(0).min(), along(1).min(), along(0).max(), along(1).max()];
    let steps =
        |axis| words(along(axis).scan(0, |last, it| Some(it - std::mem::replace(last, it))));
    let squares = points.len() as i32 / 4;
    if squares == 0 {
        return Vec::new();
    }
    let ends = (1..=squares).map(|square| 4 * square - 1);
    let header = [squares].into_iter().chain(bounds.into_iter().flatten()).chain(ends).chain([0]);
    let on_the_outline = vec![1; points.len()];
    [words(header), on_the_outline, steps(0), steps(1)].concat()
}

pub fn truetype() -> Vec<u8> {
    let glyph = |character: char| wide::glyphs(character.encode_utf8(&mut [0; 4])).next();
    let missing = glyph(char::REPLACEMENT_CHARACTER).expect("every character has a glyph");
    let known = (' '..=LAST).filter_map(|it| Some((it, glyph(it).filter(|&it| it != missing)?)));
    let (characters, glyphs): (Vec<_>, Vec<_>) = known.unzip();
    let glyphs = [vec![missing], glyphs].concat();
    let outlines = Vec::from_iter(glyphs.iter().map(|&glyph| outline(glyph)));
    let (count, em, top) = (glyphs.len() as i32, LINE_HEIGHT as i32 * DOT, ASCENT * DOT);

    let groups = characters.iter().zip(1..).flat_map(|(&it, id)| [it as usize, it as usize, id]);
    let cmap = [
        words([0, 1, 3, 10, 0, 12, 12, 0]),
        longs([16 + 12 * characters.len(), 0, characters.len()]),
        longs(groups),
    ];
    let head = [
        words([1, 0, 0, 0, 0, 0, 0x5f0f, 0x3cf5, 0, em]),
        vec![0; 16],
        words([0, top - em, 2 * em, top, 0, 8, 2, 1, 0]),
    ];
    let hhea = [words([1, 0, top, top - em]), vec![0; 26], words([count])];
    let ends = outlines.iter().scan(0, |end, outline| {
        *end += outline.len();
        Some(*end)
    });
    let tables = [
        (b"cmap", cmap.concat()),
        (b"glyf", outlines.concat()),
        (b"head", head.concat()),
        (b"hhea", hhea.concat()),
        (b"hmtx", words(glyphs.iter().flat_map(|glyph| [glyph.advance() as i32 * DOT, 0]))),
        (b"loca", longs([0].into_iter().chain(ends))),
        (b"maxp", words([0, 0x5000, count])),
    ];
    let mut file = words([1, 0, tables.len() as i32, 0, 0, 0]);
    let mut place = file.len() + 16 * tables.len();
    for (tag, table) in &tables {
        file.extend(tag.iter().copied().chain(longs([0, place, table.len()])));
        place += table.len();
    }
    file.extend(tables.into_iter().flat_map(|(_, table)| table));
    file
}
