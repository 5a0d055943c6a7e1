//! Errors about types that the checker finds in plain code, and that are found in generic code
//! once it is known what its type parameters stand for.

use super::*;
use crate::diagnostics::Problem;
use crate::source::Span;

pub(crate) const UNWRAP_HELP: &str =
    "it may be `none`: use `if let x = …`, give a fallback with `??`, or insist with `!`";

impl Types {
    pub fn unfit_key(&self, key: &Type, span: Span) -> Problem {
        let problem = Problem::new(span, format!("{} cannot be a map's key", self.describe(key)));
        match self.unfit_part_of_key(key).filter(|part| part != key) {
            Some(part) => problem.help(format!(
                "it is found by its contents, so it cannot hold {}, which is shared",
                self.describe(&part)
            )),
            None => problem
                .help("a key is a number, a bool, a string, a tuple, a struct, an enum or a task"),
        }
    }

    pub fn outside_bound(&self, name: &str, bound: Bound, ty: &Type, span: Span) -> Problem {
        let needed = match bound {
            _ if *ty == Type::Void => "one value",
            Bound::Number => "numbers",
            _ => "numbers, strings or enums without values",
        };
        Problem::new(span, format!("`{name}` needs {needed}, but here has {}", self.describe(ty)))
            .maybe_help(match ty {
                Type::Optional(_) => Some(UNWRAP_HELP),
                Type::Tuple(_) => {
                    Some("tuples have no order: use one part, or make one number of them")
                }
                _ => None,
            })
    }

    pub fn not_formatted(&self, ty: &Type, span: Span) -> Problem {
        Problem::new(span, format!("this format is for numbers, not {}", self.describe(ty)))
    }
}
