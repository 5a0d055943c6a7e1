//! Reads MML's characters, numbers and names, whatever their case and spacing.

use super::Problem;
use std::ops::RangeInclusive;

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub offset: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !wanted(character)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    /// The next character that means anything, in lower case.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            self.take_while(|it| it.is_whitespace() || matches!(it, '|' | '\u{feff}' | '\u{200b}'));
            if !self.rest().starts_with("//") {
                return self.rest().chars().next().map(|character| character.to_ascii_lowercase());
            }
            self.take_while(|character| !matches!(character, '\n' | '\r'));
        }
    }

    pub fn next(&mut self) -> Option<char> {
        let character = self.peek()?;
        self.offset += character.len_utf8();
        Some(character)
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.next().is_some()
    }

    /// The name that starts right here, in lower case.
    pub fn name(&mut self) -> String {
        self.take_while(|it| it.is_ascii_alphanumeric() || it == '_').to_ascii_lowercase()
    }

    pub fn at_digit(&mut self) -> bool {
        self.peek().is_some_and(|character| character.is_ascii_digit())
    }

    pub fn number(&mut self, what: &str, range: RangeInclusive<i32>) -> Result<i32, Problem> {
        self.peek();
        let start = self.offset;
        self.offset += usize::from(self.rest().starts_with(['-', '+']));
        self.take_while(|character| character.is_ascii_digit());
        let number = self.text[start..self.offset].parse().ok().filter(|it| range.contains(it));
        let (low, high) = range.into_inner();
        number.ok_or_else(|| (start, format!("{what} must be a number from {low} to {high}")))
    }

    /// A number after a comma, or `default` if no comma comes.
    pub fn next_number(
        &mut self,
        what: &str,
        range: RangeInclusive<i32>,
        default: i32,
    ) -> Result<i32, Problem> {
        if self.eat(',') { self.number(what, range) } else { Ok(default) }
    }
}
