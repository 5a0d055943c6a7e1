//! Numbers, strings and the formats inside them.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::{ExprKind, Format};
use brasa_vm::Constant;
use std::num::IntErrorKind;

impl<'s> Parser<'s, '_> {
    /// A number with any minus sign, `true`, `false` or `none`.
    pub(super) fn literal(&mut self, wanted: &str) -> Parsed<Constant> {
        let negative = self.eat(Kind::Minus);
        let span = self.token().span;
        let text = self.text(span);
        let constant = match self.peek() {
            Kind::Int => integer(text, negative).map(Constant::Int),
            Kind::Float => {
                float(text).map(|value| Constant::Float(if negative { -value } else { value }))
            }
            Kind::True | Kind::False if !negative => Ok(Constant::Bool(self.peek() == Kind::True)),
            Kind::None if !negative => Ok(Constant::Null),
            _ => return Err(self.expected(wanted)),
        };
        self.advance();
        constant.map_err(|message| Problem::new(span, message))
    }

    pub(super) fn string(&mut self) -> Parsed<ExprKind<'s>> {
        let quote = self.advance().span;
        let mut pieces = Vec::new();
        loop {
            let position = self.position;
            self.expect(Kind::Text)?;
            let text = ExprKind::Literal(Constant::Str(self.tokens.text(position).into()));
            let ends = self.eat(Kind::StringEnd);
            if ends && pieces.is_empty() {
                return Ok(text);
            }
            pieces.push((self.node(quote, text), None));
            if ends {
                return Ok(ExprKind::Interpolation(pieces));
            }
            self.expect(Kind::HoleStart)?;
            pieces.push((self.bracketed(Self::expression)?, self.format()?));
            self.expect(Kind::HoleEnd)?;
        }
    }

    fn format(&mut self) -> Parsed<Option<Format>> {
        let span = self.token().span;
        if !self.eat(Kind::Format) {
            return Ok(None);
        }
        let help =
            "formats look like `{n:5}`, `{n:05}`, `{x:.2}`, `{name:<8}`, `{n:+}` and `{n:x}`";
        let problem = || Problem::new(span, "this is no format").help(help);
        format(&self.text(span)[1..]).map(Some).ok_or_else(problem)
    }
}

fn integer(text: &str, negative: bool) -> Result<i64, &'static str> {
    const TOO_LARGE: &str = "this number does not fit in an int, which has 64 bits";
    let text = text.replace('_', "");
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (digits, 16),
        Some(("0o", digits)) => (digits, 8),
        Some(("0b", digits)) => (digits, 2),
        _ => (&*text, 10),
    };
    let magnitude = u64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
        IntErrorKind::PosOverflow => TOO_LARGE,
        _ => "this is not a number",
    })?;
    let value = if negative { -i128::from(magnitude) } else { magnitude.into() };
    // Other bases spell bit patterns, so they may use the sign bit.
    if radix == 10 { value.try_into().map_err(|_| TOO_LARGE) } else { Ok(value as i64) }
}

fn float(text: &str) -> Result<f64, &'static str> {
    let value: f64 = text.replace('_', "").parse().map_err(|_| "this is not a number")?;
    Some(value).filter(|value| value.is_finite()).ok_or("this number is too large for a float")
}

/// `[[fill]align][+][0][width][.decimals][base]`
fn format(mut text: &str) -> Option<Format> {
    const ALIGNMENTS: [char; 3] = ['<', '^', '>'];
    let mut take = |wanted: &dyn Fn(&str) -> bool| {
        let first = text.chars().next().filter(|_| wanted(text))?;
        text = &text[first.len_utf8()..];
        Some(first)
    };
    let fill = take(&|rest| rest.chars().nth(1).is_some_and(|c| ALIGNMENTS.contains(&c)));
    let align = take(&|rest| rest.starts_with(ALIGNMENTS));
    let plus = take(&|rest| rest.starts_with('+')).is_some();
    let zeros = take(&|rest| rest.starts_with('0')).is_some();
    let base = text.chars().last().filter(|last| "xXb".contains(*last));
    let numbers = &text[..text.len() - usize::from(base.is_some())];
    let (width, decimals) = numbers.split_once('.').map_or((numbers, None), |(w, d)| (w, Some(d)));
    let width = if width.is_empty() { 0 } else { width.parse().ok()? };
    let decimals = decimals.map(str::parse).transpose().ok()?;
    Some(Format { fill, align, plus, zeros, width, decimals, base })
}
