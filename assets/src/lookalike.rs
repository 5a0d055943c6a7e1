//! Characters that text picks up from web pages and word processors, and that look like ASCII.

use std::fmt;

/// A character that is invisible, or easily taken for a plain one.
///
/// It is displayed as its name and the remedy: ``an en dash (U+2013); type `-` instead``.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lookalike {
    /// The character itself.
    pub character: char,
    /// What it is called, with its article.
    pub name: &'static str,
    /// The ASCII character that it looks like; `None` if it is invisible.
    pub plain: Option<char>,
}

impl Lookalike {
    /// Describes `character`, if it is one of these.
    pub fn of(character: char) -> Option<Self> {
        let (name, plain) = match character {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", Some(' ')),
            '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{205f}' => ("a typographic space", Some(' ')),
            '\u{3000}' => ("an ideographic space", Some(' ')),
            '\u{85}' | '\u{2028}' | '\u{2029}' => ("a line separator", Some('\n')),
            '\u{ad}' => ("a soft hyphen", None),
            '\u{feff}' => ("a byte-order mark", None),
            '\u{180e}' | '\u{200b}'..='\u{200d}' | '\u{2060}'..='\u{2064}' => {
                ("a zero-width character", None)
            }
            '\u{61c}' | '\u{200e}' | '\u{200f}' => ("a direction mark", None),
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => ("a direction mark", None),
            '\u{fe00}'..='\u{fe0f}' => ("a variation selector", None),
            '“' | '”' | '„' | '‟' | '″' => ("a curly quote", Some('"')),
            '«' | '»' => ("an angle quote", Some('"')),
            '‘' | '’' | '‚' | '‛' | '′' => ("a curly apostrophe", Some('\'')),
            '\u{2010}'..='\u{2012}' => ("a typographic hyphen", Some('-')),
            '–' => ("an en dash", Some('-')),
            '—' | '―' => ("an em dash", Some('-')),
            '−' => ("a minus sign", Some('-')),
            '！'..='～' => {
                ("a full-width character", char::from_u32(u32::from(character) - 0xfee0))
            }
            _ => return None,
        };
        Some(Self { character, name, plain })
    }

    /// The first one in `text`, and its offset in bytes.
    pub fn find(text: &str) -> Option<(usize, Self)> {
        text.char_indices().find_map(|(at, character)| Some((at, Self::of(character)?)))
    }

    /// `text` with each one replaced by its plain character, or left out if it is invisible.
    pub fn replace_all(text: &str) -> String {
        text.chars().filter_map(|it| Self::of(it).map_or(Some(it), |odd| odd.plain)).collect()
    }
}

impl fmt::Display for Lookalike {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} (U+{:04X}); ", self.name, u32::from(self.character))?;
        match self.plain {
            None => write!(formatter, "it is invisible, so delete it"),
            Some(' ') => write!(formatter, "type a plain space instead"),
            Some('\n') => write!(formatter, "start a new line instead"),
            Some(plain) => write!(formatter, "type `{plain}` instead"),
        }
    }
}
