//! Works out operations on constants. Whatever would trap is left for run time, to trap there.

use crate::ir::Node;
use brasa_vm::Constant::{self, Bool, Float, Int, Null, Str};
use brasa_vm::Opcode;
use std::cmp::Ordering;

pub(crate) fn fold(opcode: Opcode, args: &[Node]) -> Option<Constant> {
    match args {
        [only] => unary(opcode, only.constant()?),
        [left, right] => binary(opcode, left.constant()?, right.constant()?),
        _ => None,
    }
}

pub(crate) fn unary(opcode: Opcode, operand: &Constant) -> Option<Constant> {
    let whole = |value: f64| (value.abs() < i64::MAX as f64).then_some(Int(value as i64));
    match (opcode, operand) {
        (Opcode::Neg, Int(value)) => value.checked_neg().map(Int),
        (Opcode::Neg, Float(value)) => Some(Float(-value)),
        (Opcode::Not, Bool(value)) => Some(Bool(!value)),
        (Opcode::BitNot, Int(value)) => Some(Int(!value)),
        (Opcode::ToFloat, Int(value)) => Some(Float(*value as f64)),
        (Opcode::ToInt, Float(value)) => whole(*value),
        (Opcode::Floor, Float(value)) => whole(value.floor()),
        // A square root is rounded alike everywhere.
        (Opcode::Sqrt, Float(value)) if *value >= 0.0 => Some(Float(value.sqrt())),
        _ => None,
    }
}

pub(crate) fn binary(opcode: Opcode, left: &Constant, right: &Constant) -> Option<Constant> {
    match (left, right) {
        (Int(a), Int(b)) => integers(opcode, *a, *b).map(Int).or_else(|| compare(opcode, a.cmp(b))),
        (Int(a), Float(_)) => binary(opcode, &Float(*a as f64), right),
        (Float(_), Int(b)) => binary(opcode, left, &Float(*b as f64)),
        (Float(a), Float(b)) => {
            floats(opcode, *a, *b).map(Float).or_else(|| compare(opcode, a.partial_cmp(b)?))
        }
        (Str(a), Str(b)) => compare(opcode, a.cmp(b)),
        (Bool(_), Bool(_)) | (Null, _) | (_, Null)
            if matches!(opcode, Opcode::Eq | Opcode::Neq) =>
        {
            Some(Bool((left == right) == (opcode == Opcode::Eq)))
        }
        _ => None,
    }
}

fn integers(opcode: Opcode, a: i64, b: i64) -> Option<i64> {
    let shift = u32::try_from(b).ok();
    match opcode {
        Opcode::Add => a.checked_add(b),
        Opcode::Sub => a.checked_sub(b),
        Opcode::Mul => a.checked_mul(b),
        Opcode::Div => a.checked_div(b),
        Opcode::Mod => a.checked_rem(b),
        Opcode::Min => Some(a.min(b)),
        Opcode::Max => Some(a.max(b)),
        Opcode::BitAnd => Some(a & b),
        Opcode::BitOr => Some(a | b),
        Opcode::BitXor => Some(a ^ b),
        Opcode::Shl => a.checked_shl(shift?),
        Opcode::Shr => a.checked_shr(shift?),
        _ => None,
    }
}

fn floats(opcode: Opcode, a: f64, b: f64) -> Option<f64> {
    let result = match opcode {
        Opcode::Add => a + b,
        Opcode::Sub => a - b,
        Opcode::Mul => a * b,
        Opcode::Div if b != 0.0 => a / b,
        Opcode::Mod if b != 0.0 => a % b,
        _ => return None,
    };
    // The bits of a NaN differ between processors, and they would end up in the image.
    Some(result).filter(|result| !result.is_nan())
}

fn compare(opcode: Opcode, order: Ordering) -> Option<Constant> {
    Some(Bool(match opcode {
        Opcode::Eq => order.is_eq(),
        Opcode::Neq => order.is_ne(),
        Opcode::Lt => order.is_lt(),
        Opcode::Lte => order.is_le(),
        Opcode::Gt => order.is_gt(),
        Opcode::Gte => order.is_ge(),
        _ => return None,
    }))
}
