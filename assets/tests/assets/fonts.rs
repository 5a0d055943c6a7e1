//! Font import.

use crate::{Outcome, assert_fails, attempt, imported, longs, sketch, sketched_png, words};

pub const BDF: &str = "STARTFONT 2.1\nFONTBOUNDINGBOX 3 4 0 -1\nFONT_ASCENT 3\nFONT_DESCENT 1\n\
    DEFAULT_CHAR 1046\nCHARS 2\n\
    STARTCHAR L\nENCODING 76\nDWIDTH 3 0\nBBX 2 2 0 0\nBITMAP\n80\nC0\nENDCHAR\n\
    STARTCHAR zhe\nENCODING 1046\nDWIDTH 7 0\nBBX 5 1 1 -1\nBITMAP\nA8\nENDCHAR\nENDFONT\n";

pub const BMFONT: &str = "info face=\"a = b\" size=3\ncommon lineHeight=4 base=3\n\
    page id=0 file=\"the page.png\"\n\
    char id=76 x=1 y=0 width=2 height=2 xoffset=0 yoffset=1 xadvance=3 page=0 chnl=15\n\
    kerning first=76 second=76 amount=-1\n";

pub fn binary_bmfont() -> Vec<u8> {
    let block = |kind: u8, body: &[u8]| [&[kind], &longs(&[body.len() as u32])[..], body].concat();
    let glyph = words(&[76, 0, 1, 0, 2, 2, 0, 1, 3, 15 << 8]);
    let blocks = [block(2, &words(&[4, 3])), block(3, b"the page.png\0"), block(4, &glyph)];
    [b"BMF\x03", &blocks.concat()[..], &block(5, &words(&[76, 0, 76, 0, 0xffff]))].concat()
}

/// A TrueType font of 1,000 units to the em, whose only character is an L with these corners.
pub fn truetype(corners: &[[i16; 2]]) -> Vec<u8> {
    let big = |words: &[i16]| words.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>();
    let steps = |axis: usize| {
        let before = [[0; 2]].iter().chain(corners);
        big(&corners.iter().zip(before).map(|(to, from)| to[axis] - from[axis]).collect::<Vec<_>>())
    };
    let start = big(&[1, 0, 0, 1000, 1000, corners.len() as i16 - 1, 0]);
    let glyph =
        [start, vec![1; corners.len()], steps(0), steps(1), vec![0; corners.len() % 2]].concat();
    let tables = [
        (b"cmap", big(&[0, 1, 3, 1, 0, 12, 6, 12, 0, 76, 1, 1])),
        (b"glyf", glyph.clone()),
        (b"head", [big(&[1, 0, 0, 0, 0, 0, 0, 0, 0, 1000]), vec![0; 34]].concat()),
        (b"hhea", [big(&[1, 0, 429, -143]), vec![0; 26], big(&[2])].concat()),
        (b"hmtx", big(&[0, 0, 429, 0])),
        (b"kern", big(&[0, 1, 0, 20, 1, 1, 0, 0, 0, 1, 1, -143])),
        (b"loca", big(&[0, 0, glyph.len() as i16 / 2])),
        (b"maxp", big(&[0, 0x5000, 2])),
    ];
    let (mut file, mut offset) = (big(&[1, 0, 8, 0, 0, 0]), 12 + 16 * 8);
    for (tag, table) in &tables {
        file.extend([&tag[..], &big(&[0, 0, 0, offset, 0, table.len() as i16])].concat());
        offset += table.len() as i16;
    }
    file.extend(tables.into_iter().flat_map(|(_, table)| table));
    file
}

/// Drawn on a grid of seven to the em, which its units cannot hit exactly.
pub fn pixel_font() -> Vec<u8> {
    truetype(&[[0, 0], [0, 286], [143, 286], [143, 143], [286, 143], [286, 0]])
}

/// A glyph's pixels, offset and advance.
fn shape(outcome: &Outcome, character: char) -> (String, [i16; 2], u16) {
    let glyph = outcome.font().glyph(character).unwrap();
    (sketch(outcome.font().image(), glyph.region), glyph.offset, glyph.advance)
}

#[test]
fn every_format_gives_the_same_letter() {
    let page = sketched_png(".r./.rr");
    let xml = "<font><common lineHeight='4'/><pages><page id='0' file='the page.png'/></pages>\
        <chars><char id='76' x='1' width='2' height='2' yoffset='1' xadvance='3'/></chars>\
        <kernings><kerning first='76' second='76' amount='-1'/></kernings></font>";
    for (name, file, kerning) in [
        ("a.bdf", BDF.as_bytes(), 0),
        ("a.fnt", BMFONT.as_bytes(), -1),
        ("a.fnt", xml.as_bytes(), -1),
        ("a.fnt", &binary_bmfont(), -1),
        ("a.ttf", &pixel_font(), -1),
    ] {
        let outcome = imported(&[(name, file), ("the page.png", &page)]).quietly();
        assert_eq!(shape(&outcome, 'L'), ("w./ww".into(), [0, 1], 3), "{name}");
        let font = outcome.font();
        assert_eq!((font.line_height(), font.kerning('L', 'L')), (4, kerning), "{name}");
        assert!(!font.image().is_soft() && font.glyph(' ').unwrap().advance > 0, "{name}");
    }
}

#[test]
fn a_pixel_font_is_crisp_at_multiples_of_its_size_and_warns_at_others() {
    let at = |size, smooth| {
        attempt(&[("a.ttf", &pixel_font())], |it| (it.size, it.smooth) = (Some(size), smooth))
    };
    assert_eq!(shape(&at(14, None).unwrap().quietly(), 'L').0, "ww../ww../wwww/wwww");
    assert!(at(10, None).unwrap().warns("use a multiple of 7").font().image().is_soft());
    assert!(!at(10, Some(false)).unwrap().quietly().font().image().is_soft());
    assert_fails(at(513, None), "`size` must be 1 to 512");
}

#[test]
fn an_outline_covers_its_pixels_in_part() {
    let file = truetype(&[[0, 0], [0, 500], [500, 0]]);
    let outcome = attempt(&[("a.otf", &file)], |it| it.size = Some(4)).unwrap().quietly();
    assert_eq!(outcome.font().image().mask(), [128, 0, 255, 128]);
}

#[test]
fn only_the_listed_characters_are_kept_and_lacking_ones_are_named() {
    let whole = imported(&[("a.bdf", BDF.as_bytes())]);
    assert_eq!(shape(&whole, 'Ж'), ("w.w.w".into(), [1, 3], 7));
    assert_eq!(shape(&whole, '\u{fffd}'), shape(&whole, 'Ж'));
    let own_mark =
        imported(&[("a.bdf", BDF.replace("R 1046", "R 76").replace("1046", "65533").as_bytes())]);
    assert_eq!(shape(&own_mark, '\u{fffd}').0, "w.w.w");
    let part = attempt(&[("a.bdf", BDF.as_bytes())], |it| it.characters = Some("Lé".into()));
    let part = part.unwrap().warns("lacks these of the `characters`: é");
    assert!(part.font().glyph('L').is_some() && part.font().glyph('Ж').is_none());
    let bad = BDF.replace("BBX 5 1", "BBX 5 x");
    assert_fails(attempt(&[("a.bdf", bad.as_bytes())], |_| {}), "line 18: a number belongs here");
}

#[test]
fn an_image_is_a_font_given_its_glyphs() {
    let font = |picture, glyphs: &str| {
        attempt(&[("a.png", &sketched_png(picture))], |it| {
            (it.tile, it.glyphs) = (Some([2, 1]), Some(glyphs.into()))
        })
    };
    let on_paper = font("kgkk/gkkk", "a\nb").unwrap();
    assert_eq!([shape(&on_paper, 'a').0, shape(&on_paper, 'b').0], [".w", "w."]);
    assert_eq!(shape(&font("r.gb", "ab").unwrap(), 'b'), ("gb".into(), [0; 2], 2));
    assert_fails(font("r.gb", "abc"), "goes past the image's 2 tiles at 'c'");
}
