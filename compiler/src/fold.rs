//! Works out operations on constants, with the machine's own arithmetic. Whatever would trap is
//! left for run time, to trap there.

use brasa_vm::{Constant, Kind, Opcode, Value, operate};

/// Longer strings are left to be joined at run time: constants could double them again and again.
const MAX_JOINED: usize = 4096;

/// What an instruction makes of one or two constants.
pub(crate) fn apply(opcode: Opcode, operands: &[&Constant]) -> Option<Constant> {
    use Opcode::{Eq, Gt, Gte, Lt, Lte, Neq};
    let answer = match operands {
        // The machine too compares strings by the sign of their order.
        [Constant::Str(a), Constant::Str(b)]
            if matches!(opcode, Eq | Neq | Lt | Lte | Gt | Gte) =>
        {
            operate(opcode, &[(a.cmp(b) as i64).into(), 0.into()])
        }
        [Constant::Str(_), Constant::Null] | [Constant::Null, Constant::Str(_)] => {
            operate(opcode, &[true.into(), Value::NULL])
        }
        [only] => operate(opcode, &[value(only)?]),
        [left, right] => operate(opcode, &[value(left)?, value(right)?]),
        _ => None,
    }?;
    match answer.kind() {
        Kind::Int => answer.as_int().map(Constant::Int),
        Kind::Bool => answer.as_bool().map(Constant::Bool),
        // A NaN is no constant: it would not even equal itself in the image's pool.
        _ => answer.as_float().filter(|float| !float.is_nan()).map(Constant::Float),
    }
}

fn value(constant: &Constant) -> Option<Value> {
    match *constant {
        Constant::Null => Some(Value::NULL),
        Constant::Bool(value) => Some(value.into()),
        Constant::Int(value) => Some(value.into()),
        Constant::Float(value) => Some(value.into()),
        Constant::Str(_) => None,
    }
}

/// The text of a constant that can be joined to others now.
pub(crate) fn text(constant: &Constant) -> Option<String> {
    match constant {
        Constant::Str(text) if text.len() <= MAX_JOINED => Some(text.clone()),
        Constant::Int(value) => Some(value.to_string()),
        _ => None,
    }
}
