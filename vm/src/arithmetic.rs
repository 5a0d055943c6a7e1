//! What the operators mean on values that need no heap. Both tiers of the interpreter use these.
//!
//! An operator gives `None` when it has no plain answer: a fault, or strings.

use crate::heap::Heap;
use crate::isa::Opcode;
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};

pub(crate) trait Binary: 'static {
    const OPCODE: Opcode;

    fn ints(a: i64, b: i64) -> Option<Value>;

    #[inline(always)]
    fn floats(_: f64, _: f64) -> Option<Value> {
        None
    }

    #[inline(always)]
    fn others(_: Value, _: Value) -> Option<Value> {
        None
    }

    #[inline(always)]
    fn apply(a: Value, b: Value) -> Option<Value> {
        if a.kind == Kind::Int && b.kind == Kind::Int {
            return Self::ints(a.bits as i64, b.bits as i64);
        }
        match (a.number(), b.number()) {
            (Some(a), Some(b)) => Self::floats(a, b),
            _ => Self::others(a, b),
        }
    }
}

macro_rules! binary {
    ($($name:ident |$a:ident, $b:ident| $ints:expr $(, floats $floats:expr)? $(, others $others:expr)?;)*) => {$(
        pub(crate) struct $name;

        impl Binary for $name {
            const OPCODE: Opcode = Opcode::$name;

            #[inline(always)]
            fn ints($a: i64, $b: i64) -> Option<Value> {
                $ints.map(Value::from)
            }
            $(#[inline(always)]
            fn floats($a: f64, $b: f64) -> Option<Value> {
                $floats.map(Value::from)
            })?
            $(#[inline(always)]
            fn others($a: Value, $b: Value) -> Option<Value> {
                $others.map(Value::from)
            })?
        }
    )*};
}

binary! {
    Add |a, b| a.checked_add(b), floats Some(a + b);
    Sub |a, b| a.checked_sub(b), floats Some(a - b);
    Mul |a, b| multiply(a, b), floats Some(a * b);
    Div |a, b| a.checked_div(b), floats (b != 0.0).then(|| a / b);
    Mod |a, b| a.checked_rem(b), floats (b != 0.0).then(|| libm::fmod(a, b));
    WrapAdd |a, b| Some(a.wrapping_add(b));
    WrapSub |a, b| Some(a.wrapping_sub(b));
    WrapMul |a, b| Some(a.wrapping_mul(b));
    Min |a, b| Some(a.min(b)), floats Some(if b < a { b } else { a });
    Max |a, b| Some(a.max(b)), floats Some(if b > a { b } else { a });
    BitAnd |a, b| Some(a & b);
    BitOr |a, b| Some(a | b);
    BitXor |a, b| Some(a ^ b);
    Shl |a, b| (0..64).contains(&b).then(|| a << b);
    Shr |a, b| (0..64).contains(&b).then(|| a >> b);
    Eq |a, b| Some(a == b), floats Some(a == b), others identical(a, b);
    Neq |a, b| Some(a != b), floats Some(a != b), others identical(a, b).map(|same| !same);
    Lt |a, b| Some(a < b), floats Some(a < b);
    Lte |a, b| Some(a <= b), floats Some(a <= b);
    Gt |a, b| Some(a > b), floats Some(a > b);
    Gte |a, b| Some(a >= b), floats Some(a >= b);
}

#[inline(always)]
fn multiply(a: i64, b: i64) -> Option<i64> {
    // Wasm has no overflow flag, so there the checked product is a call of a 128-bit routine.
    let is_small = |factor: i64| i32::try_from(factor).is_ok();
    if cfg!(target_family = "wasm") && is_small(a) && is_small(b) {
        return Some(a * b);
    }
    a.checked_mul(b)
}

#[inline(always)]
fn identical(a: Value, b: Value) -> Option<bool> {
    (a.kind != Kind::Str || b.kind != Kind::Str).then(|| a == b)
}

pub(crate) trait Unary: 'static {
    const OPCODE: Opcode;

    fn apply(a: Value) -> Option<Value>;
}

macro_rules! unary {
    ($($name:ident |$a:ident| $result:expr;)*) => {$(
        pub(crate) struct $name;

        impl Unary for $name {
            const OPCODE: Opcode = Opcode::$name;

            #[inline(always)]
            fn apply($a: Value) -> Option<Value> {
                $result
            }
        }
    )*};
}

unary! {
    Neg |a| by_kind(a, i64::checked_neg, |a| Some(-a));
    Abs |a| by_kind(a, i64::checked_abs, |a| Some(a.abs()));
    Sqrt |a| a.number().map(|a| a.sqrt().into());
    Floor |a| by_kind(a, Some, |a| truncate(a).map(|whole| whole - i64::from(whole as f64 > a)));
    ToInt |a| by_kind(a, Some, truncate);
    ToFloat |a| a.number().map(Value::from);
    Not |a| a.as_bool().map(|a| (!a).into());
    BitNot |a| a.as_int().map(|a| (!a).into());
    Unwrap |a| (a.kind != Kind::Null).then_some(a);
}

#[inline(always)]
fn by_kind<T: Into<Value>>(
    a: Value,
    int: impl Fn(i64) -> Option<i64>,
    float: impl Fn(f64) -> Option<T>,
) -> Option<Value> {
    match a.kind {
        Kind::Int => int(a.bits as i64).map(Value::from),
        Kind::Float => float(f64::from_bits(a.bits)).map(T::into),
        _ => None,
    }
}

#[inline(always)]
fn truncate(a: f64) -> Option<i64> {
    const LOWEST: f64 = i64::MIN as f64;
    (LOWEST..-LOWEST).contains(&a).then_some(a as i64)
}

/// Evaluates `$found` with `$op` naming the operator's type, or `$other` if the opcode is none of
/// the family: `binary`, `comparison` or `unary`.
macro_rules! with_operator {
    (binary $($rest:tt)*) => {
        with_operator!([Add Sub Mul Div Mod WrapAdd WrapSub WrapMul Min Max BitAnd BitOr BitXor
            Shl Shr Eq Neq Lt Lte Gt Gte] $($rest)*)
    };
    (comparison $($rest:tt)*) => { with_operator!([Eq Neq Lt Lte Gt Gte] $($rest)*) };
    (unary $($rest:tt)*) => {
        with_operator!([Neg Abs Sqrt Floor ToInt ToFloat Not BitNot Unwrap] $($rest)*)
    };
    ([$($name:ident)*] $opcode:expr, $op:ident => $found:expr, _ => $other:expr) => {
        match $opcode {
            $($crate::isa::Opcode::$name => {
                type $op = $crate::arithmetic::$name;
                $found
            })*
            _ => $other,
        }
    };
}
pub(crate) use with_operator;

/// Internal, for the compiler's constant folding: what a unary or binary operator gives. `None`
/// for a fault, for strings, and for any other opcode or number of operands.
pub fn operate(opcode: Opcode, operands: &[Value]) -> Option<Value> {
    match *operands {
        [a] => with_operator!(unary opcode, Op => Op::apply(a), _ => None),
        [a, b] => with_operator!(binary opcode, Op => Op::apply(a, b), _ => None),
        _ => None,
    }
}

/// All that a binary operator does, with what it costs and its faults.
#[inline]
pub(crate) fn binary<Op: Binary>(heap: &mut Heap, a: Value, b: Value) -> Result<Value, Fault> {
    let Some(result) = Op::apply(a, b) else { return binary_fallback(heap, Op::OPCODE, a, b) };
    if Op::OPCODE == Opcode::Mod && result.kind == Kind::Float {
        let exponent = |value: Value| value.number().unwrap_or(0.0).abs().to_bits() >> 52;
        let doublings = exponent(a).saturating_sub(exponent(b));
        heap.surcharge(|prices| prices.float_remainder, 1 + doublings / 64);
    }
    Ok(result)
}

/// Finishes a binary operator that had no plain answer.
fn binary_fallback(heap: &mut Heap, opcode: Opcode, a: Value, b: Value) -> Result<Value, Fault> {
    if a.kind == Kind::Str && b.kind == Kind::Str {
        if opcode == Opcode::Add {
            return heap.join(a, b);
        }
        let compared = with_operator!(comparison opcode,
            Op => Op::ints(heap.order_strings(a, b) as i64, 0), _ => None);
        if let Some(answer) = compared {
            heap.charge(heap.comparison_cost(a, b));
            return Ok(answer);
        }
    }
    let ints = a.kind == Kind::Int && b.kind == Kind::Int;
    Err(match opcode {
        Opcode::Div | Opcode::Mod if a.number().is_some() && b.number() == Some(0.0) => {
            TrapCode::DivZero.into()
        }
        Opcode::Shl | Opcode::Shr if ints => {
            Fault::new(TrapCode::Overflow, format!("a shift by {b:?} is outside 0 to 63"))
        }
        _ if ints => Fault::new(
            TrapCode::Overflow,
            format!("integer overflow in {} of {a:?} and {b:?}", opcode.name()),
        ),
        _ => Fault::new(
            TrapCode::Type,
            format!("{} cannot take {} and {}", opcode.name(), a.kind.name(), b.kind.name()),
        ),
    })
}

/// Why a unary operator had no answer.
pub(crate) fn unary_fault(opcode: Opcode, a: Value) -> Fault {
    match (opcode, a.kind) {
        (Opcode::Unwrap, _) => Fault::new(TrapCode::BadArgument, "unwrapped a value that is none"),
        (Opcode::Neg | Opcode::Abs, Kind::Int) => Fault::new(
            TrapCode::Overflow,
            format!("integer overflow in {} of {a:?}", opcode.name()),
        ),
        (Opcode::Floor | Opcode::ToInt, Kind::Float) => {
            Fault::new(TrapCode::Overflow, format!("{a:?} does not fit an int"))
        }
        _ => Fault::new(TrapCode::Type, format!("{} cannot take {}", opcode.name(), a.kind.name())),
    }
}
