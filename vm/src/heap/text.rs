//! A value's text: a string is itself, and an object is compact JSON.

use super::Heap;
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
use std::fmt::Write;

const MAX_DEPTH: usize = 256;
const MAX_JSON_BYTES: usize = 4 << 20;
/// Finding a float's shortest digits is far slower than copying them.
const FLOAT_CYCLES: u64 = 32;
const KEPT_BUFFER_BYTES: usize = 4096;

/// What becomes of the values that JSON cannot hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    /// A closure or task is named, and inside an object a float that is not finite is `null`.
    Display,
    /// A closure or task is refused.
    StrictJson,
    /// A closure or task is refused, and every float is written as it is.
    Exact,
}

impl Heap {
    pub(super) fn text(&mut self, value: Value, style: Style) -> Result<String, Fault> {
        let mut out = String::new();
        self.write_text(&mut out, value, &mut { MAX_JSON_BYTES }, style)?;
        self.charge_bytes(out.len());
        Ok(out)
    }

    pub(super) fn json(&mut self, value: Value, style: Style) -> Result<String, Fault> {
        let mut out = String::new();
        self.write_with(&mut out, &mut { MAX_JSON_BYTES }, style, |writer| writer.json(value, 0))?;
        Ok(out)
    }

    /// A value's text, free of charge: for looking at a program from outside.
    pub fn describe(&self, value: Value) -> Result<String, Fault> {
        self.check(value)?;
        if value.kind == Kind::Str {
            return Ok(self.string(value).into());
        }
        let mut out = String::new();
        Writer {
            heap: self,
            out: &mut out,
            limit: MAX_JSON_BYTES,
            cycles: 0,
            style: Style::Display,
        }
        .plain(value)?;
        Ok(out)
    }

    pub(crate) fn concat(&mut self, values: &[Value]) -> Result<Value, Fault> {
        let mut out = std::mem::take(&mut self.text_buffer);
        let mut room = MAX_JSON_BYTES;
        let written = values
            .iter()
            .try_for_each(|&value| self.write_text(&mut out, value, &mut room, Style::Display));
        let string = written.and_then(|()| self.new_str(&out));
        if string.is_err() {
            self.charge_bytes(out.len());
        }
        if out.capacity() <= KEPT_BUFFER_BYTES {
            out.clear();
            self.text_buffer = out;
        }
        string
    }

    #[inline]
    fn write_text(
        &mut self,
        out: &mut String,
        value: Value,
        room: &mut usize,
        style: Style,
    ) -> Result<(), Fault> {
        if value.kind == Kind::Str {
            self.reserve(out.len() + self.string(value).len())?;
            out.push_str(self.string(value));
            return Ok(());
        }
        self.write_with(out, room, style, |writer| writer.plain(value))
    }

    /// Formats into the `room` that is left, and charges a cycle a byte even if it does not fit.
    #[inline]
    fn write_with(
        &mut self,
        out: &mut String,
        room: &mut usize,
        style: Style,
        write: impl FnOnce(&mut Writer) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let start = out.len();
        let mut writer = Writer { heap: self, out, limit: start + *room, cycles: 0, style };
        let written = write(&mut writer);
        let cycles = writer.cycles;
        let length = out.len() - start;
        *room = room.saturating_sub(length);
        self.charge(length as u64 + cycles);
        written
    }
}

#[cold]
fn cannot_be_stored(kind: Kind, style: Style) -> Fault {
    let what = if kind == Kind::Task { "a task" } else { "a function" };
    let problem = match style {
        Style::Exact => format!("{what} cannot be saved"),
        _ => format!("JSON cannot hold {what}"),
    };
    Fault::new(TrapCode::BadArgument, problem)
}

struct Writer<'a> {
    heap: &'a Heap,
    out: &'a mut String,
    limit: usize,
    /// Work that does not show in the length of `out`.
    cycles: u64,
    style: Style,
}

impl Writer<'_> {
    /// Any value but a string.
    #[inline]
    fn plain(&mut self, value: Value) -> Result<(), Fault> {
        match value.kind {
            Kind::Null => self.out.push_str("null"),
            Kind::Bool => self.out.push_str(if value.bits == 0 { "false" } else { "true" }),
            Kind::Int => self.out.push_str(itoa::Buffer::new().format(value.bits as i64)),
            Kind::Float => {
                self.cycles += FLOAT_CYCLES + u64::from(self.heap.prices.float_as_text);
                _ = write!(self.out, "{}", f64::from_bits(value.bits));
            }
            Kind::Closure | Kind::Task if self.style != Style::Display => {
                return Err(cannot_be_stored(value.kind, self.style));
            }
            Kind::Closure => self.out.push_str("<function>"),
            Kind::Task => self.out.push_str("<task>"),
            Kind::Str | Kind::Array | Kind::Record | Kind::Map => return self.json(value, 0),
        }
        self.cycles += u64::from(self.heap.prices.value_as_text);
        Ok(())
    }

    fn json(&mut self, value: Value, depth: usize) -> Result<(), Fault> {
        let heap = self.heap;
        match value.kind {
            Kind::Array | Kind::Record | Kind::Map if depth == MAX_DEPTH => {
                let problem = "the value is nested over 256 deep, or contains itself";
                return Err(Fault::new(TrapCode::Limit, problem));
            }
            Kind::Array | Kind::Record => {
                self.sequence('[', heap.list(value).iter(), ']', |writer, &item| {
                    writer.json(item, depth + 1)
                })?;
            }
            Kind::Map => self.sequence('{', heap.map(value).entries(), '}', |writer, entry| {
                writer.key(entry.0, depth + 1)?;
                writer.out.push(':');
                writer.json(entry.1, depth + 1)
            })?,
            Kind::Str => self.quote(heap.string(value))?,
            Kind::Closure | Kind::Task => self.key(value, depth)?,
            Kind::Float
                if !f64::from_bits(value.bits).is_finite() && self.style != Style::Exact =>
            {
                self.out.push_str("null")
            }
            _ => self.plain(value)?,
        }
        self.check_length()
    }

    fn sequence<T>(
        &mut self,
        open: char,
        items: impl Iterator<Item = T>,
        close: char,
        mut write: impl FnMut(&mut Self, T) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        self.cycles += u64::from(self.heap.prices.value_as_text);
        self.out.push(open);
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.out.push(',');
            }
            write(self, item)?;
        }
        self.out.push(close);
        Ok(())
    }

    /// Any value as a JSON string.
    fn key(&mut self, key: Value, depth: usize) -> Result<(), Fault> {
        let start = self.out.len();
        match key.kind {
            Kind::Str => return self.json(key, depth),
            Kind::Array | Kind::Record | Kind::Map => self.json(key, depth)?,
            _ => self.plain(key)?,
        }
        let text = self.out.split_off(start);
        // Written twice, and again for each key that this one is inside.
        self.limit = self.limit.saturating_sub(text.len());
        self.cycles += text.len() as u64;
        self.quote(&text)
    }

    fn quote(&mut self, text: &str) -> Result<(), Fault> {
        self.out.push('"');
        for character in text.chars() {
            match character {
                '"' => self.out.push_str("\\\""),
                '\\' => self.out.push_str("\\\\"),
                '\n' => self.out.push_str("\\n"),
                '\r' => self.out.push_str("\\r"),
                '\t' => self.out.push_str("\\t"),
                '\0'..' ' => _ = write!(self.out, "\\u{:04x}", u32::from(character)),
                _ => self.out.push(character),
            }
            self.check_length()?;
        }
        self.out.push('"');
        Ok(())
    }

    fn check_length(&self) -> Result<(), Fault> {
        if self.out.len() > self.limit {
            return Err(Fault::new(TrapCode::Limit, "the value's text is over 4 MiB"));
        }
        Ok(())
    }
}
