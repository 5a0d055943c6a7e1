//! Text encodings and data files.

use crate::{assert_refused, import_files};
use brasa_assets::{Bank, decode_text};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_end_reads_the_same() {
    let plain = "first café\nsecond 🔥\n";
    for end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", plain.replace('\n', end));
            for bytes in
                [utf16(&text, u16::to_le_bytes), utf16(&text, u16::to_be_bytes), text.into()]
            {
                assert_eq!(decode_text(&bytes).as_deref(), Ok(plain));
            }
        }
    }
}

#[test]
fn a_code_page_is_refused_with_its_line() {
    let fault = decode_text(b"one\r\ncaf\xe9 noir\r\n").unwrap_err();
    assert_eq!(fault.to_string(), "line 2 is not valid UTF-8 text; save the file as UTF-8");
    assert_eq!(fault.text_before_cut(), None);
}

#[test]
fn text_cut_in_a_character_is_still_offered() {
    for whole in ["ab\n🔥".into(), utf16("\u{feff}ab\n🔥", u16::to_le_bytes)] {
        for lost in 1..4 {
            let fault = decode_text(&whole[..whole.len() - lost]).unwrap_err();
            assert_eq!(fault.text_before_cut(), Some("ab\n"));
        }
    }
}

#[test]
fn data_is_decoded_and_json_is_checked() {
    let bank = import_files(&[("LEVEL.JSON", &utf16("\u{feff}[1,\r\n2]", u16::to_be_bytes))]);
    assert_eq!(bank, Ok(Bank::Data("[1,\n2]".into())));
    assert_refused(&[("a.json", b"{\n\"a\": ,}")], "line 2");
    assert_refused(&[("a.psd", b"8BPS")], "use .png");
}

#[test]
fn json_nests_256_deep() {
    let nested = |depth| format!("{}\"[\\\"[\"{}", "[".repeat(depth), "]".repeat(depth));
    assert!(import_files(&[("a.json", nested(256).as_bytes())]).is_ok());
    assert_refused(&[("a.json", nested(257).as_bytes())], "limit of 256");
}

#[test]
fn a_pasted_character_in_json_is_named_with_its_place() {
    for (text, name, column) in [
        ("{\n “a”: 1}", "a curly quote (U+201C); type `\"` instead", 2),
        ("{\n \"é\": \"b”}", "a curly quote (U+201D)", 9),
        ("{\n \"é\":\u{a0}1}", "a no-break space (U+00A0)", 6),
        ("[\n –1]", "an en dash (U+2013); type `-` instead", 2),
        ("[\n 1\u{200b}]", "a zero-width character (U+200B); it is invisible", 3),
    ] {
        let error = import_files(&[("a.json", text.as_bytes())]).unwrap_err();
        assert!(error.to_string().contains(name), "{error}");
        assert_eq!(error.cause.place().unwrap().to_string(), format!("a.json:2:{column}"));
    }
    assert!(import_files(&[("a.json", "[\"“it’s” – fine\"]".as_bytes())]).is_ok());
}
