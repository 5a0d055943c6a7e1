//! Splits a line of a replay into words, phrases and quoted text.

use crate::wording;
use std::str::FromStr;

/// What is left of a line.
pub(super) struct Words<'a>(&'a str);

impl<'a> Words<'a> {
    pub fn of(line: &'a str) -> Self {
        Self(line)
    }

    pub fn word(&mut self, wanted: &str) -> Result<&'a str, String> {
        self.next().ok_or_else(|| format!("the line ends where {wanted} should be"))
    }

    pub fn number<T: FromStr>(&mut self, wanted: &str) -> Result<T, String> {
        number(self.word(wanted)?, wanted)
    }

    pub fn one_of(&mut self, what: &str, known: &[&'static str]) -> Result<&'static str, String> {
        let word = self.word(&format!("one of {}", known.join(", ")))?;
        let found = known.iter().find(|name| name.eq_ignore_ascii_case(word));
        found.copied().ok_or_else(|| wording::unknown(what, word, known))
    }

    /// Fails if anything but a comment is left.
    pub fn finish(mut self) -> Result<(), String> {
        self.next().map_or(Ok(()), |word| Err(format!("unexpected word `{word}`")))
    }

    pub fn rest(&self) -> &'a str {
        self.0
    }

    pub fn is_empty(&self) -> bool {
        Self(self.0).next().is_none()
    }

    /// Everything up to a comment, or between quotes.
    pub fn phrase(&mut self) -> &'a str {
        let rest = self.0.trim_start();
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (phrase, after) = quoted.unwrap_or(rest.split_at(rest.find('#').unwrap_or(rest.len())));
        self.0 = after;
        phrase.trim_end()
    }

    /// Text between quotes, as [`quoted`] writes it.
    pub fn text(&mut self) -> Result<String, String> {
        let rest = self.0.trim_start();
        let mut characters = rest.chars();
        if characters.next() != Some('"') {
            let found = self.next().map_or("nothing".to_owned(), |word| format!("`{word}`"));
            return Err(format!(
                "expected text in straight quotes, such as \"Zoë\", found {found}"
            ));
        }
        let mut text = String::new();
        loop {
            match characters.next().ok_or("the text has no closing quote")? {
                '"' => break,
                '\\' => text.push(unescape(&mut characters)?),
                character => text.push(character),
            }
        }
        self.0 = characters.as_str();
        Ok(text)
    }
}

impl<'a> Iterator for Words<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_start();
        let length = rest.find(|c: char| c.is_whitespace() || c == '#').unwrap_or(rest.len());
        let (word, after) = rest.split_at(length);
        self.0 = after;
        (!word.is_empty()).then_some(word)
    }
}

pub(super) fn number<T: FromStr>(word: &str, wanted: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("expected {wanted}, found `{word}`"))
}

/// `text` in quotes, with escapes for whatever would end them or could not be seen.
pub(super) fn quoted(text: &str) -> String {
    let spelt = |character: char| match character {
        '"' | '\\' => format!("\\{character}"),
        ' ' => character.to_string(),
        _ if character.is_control() || character.is_whitespace() || character == '\u{feff}' => {
            character.escape_unicode().to_string()
        }
        _ => character.to_string(),
    };
    format!("\"{}\"", text.chars().map(spelt).collect::<String>())
}

/// The character that follows a backslash.
fn unescape(characters: &mut std::str::Chars) -> Result<char, String> {
    let known = r#"a backslash in text begins \", \\, \n, \t or a code such as \u{e9}"#;
    match characters.next() {
        Some(character @ ('"' | '\\')) => Ok(character),
        Some('n') => Ok('\n'),
        Some('t') => Ok('\t'),
        Some('u') => {
            let braced = characters.as_str().strip_prefix('{').and_then(|it| it.split_once('}'));
            let (code, after) = braced.ok_or(known)?;
            *characters = after.chars();
            Ok(u32::from_str_radix(code, 16).ok().and_then(char::from_u32).ok_or(known)?)
        }
        _ => Err(known.to_owned()),
    }
}
