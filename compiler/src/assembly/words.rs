//! Splits a line of assembly into words, and reads numbers and literals from them.

use crate::diagnostics::Problem;
use crate::escape::unescape;
use crate::pasted::{is_invisible, is_space, look_alike};
use crate::source::Span;
use brasa_vm::Constant;
use std::borrow::Cow;

/// A run of characters between spaces, or a string in quotes.
#[derive(Clone, Debug)]
pub(super) struct Word<'a> {
    pub text: Cow<'a, str>,
    pub quoted: bool,
    pub span: Span,
}

/// The words of the line that starts at byte `offset` of the file, up to any comment.
pub(super) fn split(line: &str, offset: usize) -> Result<Vec<Word<'_>>, Problem> {
    let is_separator = |c: char| is_space(c) || c == ',';
    let mut words = Vec::new();
    let mut rest = line.trim_start_matches(is_separator);
    while !rest.is_empty() && !rest.starts_with(';') {
        let start = offset + line.len() - rest.len();
        let quoted = rest.starts_with('"');
        let (text, length) = if quoted {
            let whole = Span::new(0, start, start + rest.len());
            string(rest).map_err(|message| Problem::new(whole, message))?
        } else {
            let ends = |c| is_separator(c) && !is_invisible(c) || c == ';';
            let word = rest[..rest.find(ends).unwrap_or(rest.len())].trim_end_matches(is_invisible);
            (word.into(), word.len())
        };
        words.push(Word { text, quoted, span: Span::new(0, start, start + length) });
        rest = rest[length..].trim_start_matches(is_separator);
    }
    Ok(words)
}

/// The first character outside quotes that was probably changed by pasting.
pub(super) fn pasted_character(words: &[Word]) -> Option<Problem> {
    words.iter().filter(|word| !word.quoted).find_map(|word| {
        word.text.char_indices().find_map(|(offset, c)| {
            let start = word.span.range().start + offset;
            look_alike(c, Span::new(0, start, start + c.len_utf8()))
        })
    })
}

fn string(text: &str) -> Result<(Cow<'_, str>, usize), &'static str> {
    let (mut value, mut at) = (String::new(), 1);
    loop {
        let next = text[at..].chars().next().ok_or("this string is not closed")?;
        at += next.len_utf8();
        match next {
            '"' => return Ok((value.into(), at)),
            '\\' => {
                let (meant, length) = unescape(&text[at..])?;
                value.push(meant);
                at += length;
            }
            other => value.push(other),
        }
    }
}

fn integer(text: &str) -> Option<i128> {
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    if !digits.starts_with(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let digits = digits.replace('_', "").to_lowercase();
    let (digits, radix) = digits.strip_prefix("0x").map_or((&*digits, 10), |hex| (hex, 16));
    Some(sign * i128::from(u64::from_str_radix(digits, radix).ok()?))
}

impl Word<'_> {
    pub fn problem(&self, message: impl Into<String>) -> Problem {
        Problem::new(self.span, message)
    }

    pub fn is_number(&self) -> bool {
        !self.quoted && integer(&self.text).is_some()
    }

    /// The word as an integer that fits `T`.
    pub fn number<T: TryFrom<i128>>(&self) -> Result<T, Problem> {
        let value = integer(&self.text).filter(|_| !self.quoted);
        let value = value.ok_or_else(|| self.problem("expected a whole number"))?;
        let kind = std::any::type_name::<T>();
        T::try_from(value).map_err(|_| self.problem(format!("{value} does not fit in {kind}")))
    }

    pub fn float(&self) -> Result<f64, Problem> {
        let value = match self.text.strip_prefix("nan:").and_then(integer) {
            Some(bits) => Some(f64::from_bits(bits as u64)),
            None => self.text.parse().ok(),
        };
        value.filter(|_| !self.quoted).ok_or_else(|| self.problem("expected a number"))
    }

    pub fn literal(&self) -> Result<Constant, Problem> {
        Ok(match &*self.text {
            text if self.quoted => Constant::Str(text.into()),
            "null" => Constant::Null,
            "true" => Constant::Bool(true),
            "false" => Constant::Bool(false),
            _ if self.is_number() => Constant::Int(self.number()?),
            _ => Constant::Float(self.float().map_err(|_| {
                self.problem("expected a number, a string in quotes, `true`, `false` or `null`")
            })?),
        })
    }

    /// The word without its first `length` bytes.
    pub fn after(&self, length: usize) -> Word<'_> {
        Word { text: self.text[length..].into(), ..*self }
    }
}

/// The rest of a directive: its `key=number` settings, and its other words.
pub(super) struct Settings<'a> {
    values: Vec<(&'static str, Word<'a>)>,
    pub others: Vec<&'a Word<'a>>,
}

impl<'a> Settings<'a> {
    pub fn new(words: &'a [Word<'a>], keys: &[&'static str]) -> Result<Self, Problem> {
        let mut settings = Self { values: Vec::new(), others: Vec::new() };
        for word in words {
            let Some((key, _)) = word.text.split_once('=').filter(|_| !word.quoted) else {
                settings.others.push(word);
                continue;
            };
            let Some(known) = keys.iter().find(|known| known.eq_ignore_ascii_case(key)) else {
                let problem = word.problem(format!("unknown setting `{key}`"));
                return Err(problem.help(format!("the settings are {}", keys.join(", "))));
            };
            settings.values.push((known, word.after(key.len() + 1)));
        }
        Ok(settings)
    }

    pub fn get<T: TryFrom<i128>>(&self, key: &str) -> Result<Option<T>, Problem> {
        let found = self.values.iter().rfind(|(known, _)| *known == key);
        found.map(|(_, word)| word.number()).transpose()
    }

    /// Refuses more than `count` words that are not settings.
    pub fn at_most(self, count: usize) -> Result<Self, Problem> {
        match self.others.get(count) {
            Some(extra) => Err(extra.problem("expected a setting such as `params=1`")),
            None => Ok(self),
        }
    }
}
