use brasa_compiler::editor::{Highlight, highlights};
use brasa_studio::document::palettes;
use brasa_studio::document::text::Text;
use brasa_studio::document::typing::{self, Typing};
use proptest::prelude::*;

fn encoded(text: &str, encoding: u8) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    match encoding {
        0 => text.into(),
        1 => marked.into(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        _ => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    }
}

/// `|` is the cursor, and two of them a selection.
fn typed(before: &str, key: impl Fn(&mut Typing)) -> String {
    let (start, end) = (before.find('|').unwrap(), before.rfind('|').unwrap());
    let mut typing =
        Typing { text: before.replace('|', ""), selection: start..end - usize::from(end > start) };
    key(&mut typing);
    let Typing { mut text, selection } = typing;
    text.insert(selection.end, '|');
    if !selection.is_empty() {
        text.insert(selection.start, '|');
    }
    text
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn text_keeps_its_encoding_and_the_end_of_every_line(
        lines in prop::collection::vec(("[a-cé😀 ]{0,3}", "\n|\r\n|\r"), 1..8), changed in 0..8_usize, encoding in 0..4_u8,
    ) {
        let raw = |lines: &[(String, String)]| String::from_iter(lines.iter().enumerate().map(|(n, it)| format!("line{n}{}{}", it.0, it.1)));
        let text = Text::read(&encoded(&raw(&lines), encoding)).unwrap();
        prop_assert_eq!(text.to_bytes(), encoded(&raw(&lines), encoding));

        let (mut lines, place) = (lines.clone(), changed % lines.len());
        let edited = text.with(&text.as_str().replace(&format!("line{place}"), &format!("line{place}!")));
        lines[place] = (format!("!{}", lines[place].0), lines[0].1.clone());
        prop_assert_eq!(edited.to_bytes(), encoded(&raw(&lines), encoding));
    }

    #[test]
    fn any_edit_of_any_text_reads_back(old in "[ab\r\n]{0,12}", new in "[ab\n]{0,12}") {
        let bytes = Text::read(old.as_bytes()).unwrap().with(&new).to_bytes();
        prop_assert_eq!(brasa_assets::decode_text(&bytes).unwrap(), new);
    }

    #[test]
    fn keys_work_anywhere_in_any_text(text in "([ é\u{3000}{}\n\"]|//|    ){0,12}", ends in any::<[usize; 2]>()) {
        let mut ends = ends.map(|it| text.floor_char_boundary(it % (text.len() + 1)));
        ends.sort();
        for key in [Typing::enter, Typing::indent, Typing::outdent, Typing::toggle_comment, |it: &mut Typing| _ = it.step_out()] {
            let mut typing = Typing { text: text.clone(), selection: ends[0]..ends[1] };
            key(&mut typing);
            prop_assert!(typing.text.get(typing.selection).is_some());
        }
        let words = highlights(&text);
        prop_assert!(words.windows(2).all(|it| it[0].0.end <= it[1].0.start));
        prop_assert!(words.into_iter().all(|(bytes, _)| text.get(bytes).is_some()));
    }

    #[test]
    fn a_palette_reads_the_same_in_each_form(colours in prop::collection::vec(any::<[u8; 3]>(), 0..20)) {
        let wanted = Vec::from_iter(colours.iter().map(|&[r, g, b]| u32::from_be_bytes([255, r, g, b])));
        let lines = |line: fn(&[u8; 3]) -> String| String::from_iter(colours.iter().map(line));
        let gimp = lines(|[r, g, b]| format!("{r:3} {g:3} {b:3}\tfacade\n"));
        prop_assert_eq!(&palettes::read(&format!("GIMP Palette\nName: decade\n#Colors: 4\n{gimp}")), &wanted);
        prop_assert_eq!(&palettes::read(&format!("JASC-PAL\n0100\n16\n{}", lines(|[r, g, b]| format!("{r} {g} {b}\r\n")))), &wanted);
        prop_assert_eq!(&palettes::read(&lines(|[r, g, b]| format!("{r:02X}{g:02x}{b:02x}\n"))), &wanted);
    }
}

#[test]
fn keys_keep_source_in_shape() {
    assert_eq!(typed("    if a {|}", Typing::enter), "    if a {\n        |\n    }");
    assert_eq!(typed("    a  |", Typing::enter), "    a\n    |");
    assert_eq!(typed("a\n        |", |it| _ = it.step_out()), "a\n    |");
    assert_eq!(typed("  a|", Typing::home), "  |a");
    assert_eq!(typed("  |a", Typing::home), "|  a");
    assert_eq!(typed("ab|", Typing::indent), "ab  |");
    assert_eq!(typed("a|\n\nb\n|c", Typing::indent), "|    a\n\n    b|\nc");
    assert_eq!(typed("      a|b", Typing::outdent), "  a|b");
    assert_eq!(typed("|  a\n    b|", Typing::toggle_comment), "|  // a\n  //   b|");
    assert_eq!(typed("|  // a\n  //   b|", Typing::toggle_comment), "|  a\n    b|");
}

#[test]
fn finding_minds_case_only_for_a_capital() {
    assert_eq!(typing::find_all("Éa ab Ab", "ab"), [4..6, 7..9]);
    assert_eq!(typing::replace_all("ab Ab", &typing::find_all("ab Ab", "Ab"), "x"), "ab x");
}

#[test]
fn renaming_an_asset_leaves_alone_whatever_only_looks_like_it() {
    let text = |name| {
        format!(
            "f(assets.{name}, assets.hero2, my.assets.hero, \"assets.hero {{assets.{name}}}\") // assets.hero"
        )
    };
    assert_eq!(typing::rename_asset(&text("hero"), "hero", "fox"), text("fox"));
}

#[test]
fn words_have_the_colours_of_their_roles() {
    use Highlight::*;
    let kinds = Vec::from_iter(
        highlights("on Hit(MAX: int) { let on = f(1) } // so").into_iter().map(|it| it.1),
    );
    let wanted = [
        Keyword, Type, Sign, Constant, Sign, Type, Sign, Sign, Keyword, Name, Sign, Function, Sign,
        Constant, Sign, Sign, Comment,
    ];
    assert_eq!(kinds, wanted);
}
