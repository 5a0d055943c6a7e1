//! The one place where the bytes of a text file become a string.

use std::path::Path;

use crate::Place;

/// Bytes that are not text in an encoding that can be recognised.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line} is not valid {encoding} text; save the file as UTF-8")]
pub struct TextError {
    line: usize,
    encoding: &'static str,
    valid: String,
    cut_off: bool,
}

impl TextError {
    /// The text so far, when the only fault is that the bytes end in the middle of a character.
    pub fn text_before_cut(&self) -> Option<&str> {
        self.cut_off.then_some(&self.valid)
    }

    /// Where the fault is, in the file at `path`.
    pub fn place(&self, path: &Path) -> Place {
        Place::of(path, &self.valid, self.valid.len())
    }

    fn after(valid: &str, encoding: &'static str, cut_off: bool) -> Self {
        let valid = unify_line_ends(valid);
        Self { line: valid.matches('\n').count() + 1, encoding, valid, cut_off }
    }
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line end becomes `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            Err(TextError::after("", "UTF-8 or UTF-16", false))
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => match unmarked_utf16(bytes) {
            Some(unit) => utf16(bytes, unit),
            None => utf8(bytes),
        },
    }
}

/// As [`decode_text`], but makes no copy of text that needs no change.
pub(crate) fn decode_owned_text(bytes: Vec<u8>) -> Result<String, TextError> {
    let unchanged = |text: &str| {
        !text.starts_with('\u{feff}')
            && !text.contains('\r')
            && unmarked_utf16(text.as_bytes()).is_none()
    };
    match String::from_utf8(bytes) {
        Ok(text) if unchanged(&text) => Ok(text),
        Ok(text) => decode_text(text.as_bytes()),
        Err(other) => decode_text(other.as_bytes()),
    }
}

/// ASCII in UTF-16 leaves a zero in every other byte, which UTF-8 text never has.
fn unmarked_utf16(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let (pairs, _) = bytes[..bytes.len().min(4096)].as_chunks::<2>();
    let zeros = |side: usize| pairs.iter().filter(|pair| pair[side] == 0).count();
    let mostly = |side: usize| zeros(side) * 4 > pairs.len() && zeros(side) > zeros(1 - side) * 4;
    if mostly(1) {
        Some(u16::from_le_bytes)
    } else if mostly(0) {
        Some(u16::from_be_bytes)
    } else {
        None
    }
}

fn utf8(bytes: &[u8]) -> Result<String, TextError> {
    std::str::from_utf8(bytes).map(unify_line_ends).map_err(|fault| {
        let valid = String::from_utf8_lossy(&bytes[..fault.valid_up_to()]);
        TextError::after(&valid, "UTF-8", fault.error_len().is_none())
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (pairs, odd_byte) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    let mut characters = char::decode_utf16(pairs.iter().map(|&pair| unit(pair)));
    while let Some(character) = characters.next() {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return Err(TextError::after(&text, "UTF-16", characters.next().is_none())),
        }
    }
    if !odd_byte.is_empty() {
        return Err(TextError::after(&text, "UTF-16", true));
    }
    Ok(unify_line_ends(&text))
}

fn unify_line_ends(text: &str) -> String {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into() }
}
