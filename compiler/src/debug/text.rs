//! A stopped program's values as text.

use super::values::{Datum, Held, Probe};
use crate::types::Type;
use brasa_vm::{Constant, Kind};

/// About how many characters of a container's contents its one-line text shows.
const SUMMARY_LENGTH: usize = 80;
const MAX_SHOWN_STRING: usize = 4096;

impl Probe<'_> {
    /// A value in one line, much as a program would write it.
    pub fn text(&self, datum: &Datum) -> String {
        let mut text = String::new();
        self.write(datum, &mut text);
        text
    }

    fn write(&self, datum: &Datum, out: &mut String) {
        use Type::*;
        let variant = self.variant(datum).map(|(name, _)| name);
        let (open, close) = match (&datum.held, datum.ty.present()) {
            _ if let Some(name) = &variant
                && self.part_count(datum) == 0 =>
            {
                return out.push_str(name);
            }
            _ if let Some(name) = variant => (name + "(", ")"),
            (Held::Plain(Constant::Int(0)), ty) if !matches!(ty, Int | Json | Any) => {
                return out.push_str("(not initialised)");
            }
            (Held::Plain(constant), _) => return out.push_str(&literal(constant)),
            (Held::Object(task), Task) => {
                let is_done = self.vm.heap().task_done(*task).unwrap_or(true);
                return out.push_str(if is_done { "task (done)" } else { "task (running)" });
            }
            (Held::Object(map), _) if map.kind() == Kind::Map && self.part_count(datum) == 0 => {
                return out.push_str("[:]");
            }
            (Held::Absent, _) => return out.push_str("(not kept)"),
            (_, Tuple(_)) => ("(".into(), ")"),
            (_, ty @ (Struct(..) | Outcome(_))) => (self.debug.types.name(ty) + " { ", " }"),
            (Held::Object(other), ty) if matches!(other.kind(), Kind::Closure | Kind::Task) => {
                return out.push_str(&format!("<{}>", self.debug.types.name(ty)));
            }
            _ => ("[".into(), "]"),
        };
        out.push_str(&open);
        for (index, (name, part)) in self.parts(datum, 0).enumerate() {
            out.push_str(if index == 0 { "" } else { ", " });
            if out.len() > SUMMARY_LENGTH {
                out.push('…');
                break;
            }
            match name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
                Some(_) if datum.kind() != Some(Kind::Map) => {}
                Option::None if matches!(datum.ty.present(), Tuple(_)) => {}
                key => out.push_str(&format!("{}: ", key.unwrap_or(&name))),
            }
            self.write(&part, out);
        }
        out.push_str(close);
    }
}

fn literal(constant: &Constant) -> String {
    match constant {
        Constant::Null => "none".into(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::Float(value) => value.to_string(),
        Constant::Str(text) if text.len() <= MAX_SHOWN_STRING => format!("{text:?}"),
        Constant::Str(text) => {
            format!("{:?}…", &text[..text.floor_char_boundary(MAX_SHOWN_STRING)])
        }
    }
}
