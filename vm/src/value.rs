//! Values: a kind and 64 bits, copied freely.

use crate::trap::{Fault, TrapCode};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::hint::cold_path;

/// What a [`Value`] is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
// Not a byte: the optimiser may load one as a word, which stalls just after it was stored.
#[repr(u32)]
#[non_exhaustive]
pub enum Kind {
    /// The absent value.
    #[default]
    Null,
    /// True or false.
    Bool,
    /// A 64-bit integer.
    Int,
    /// An IEEE double.
    Float,
    /// Immutable UTF-8.
    Str,
    /// A list that can grow.
    Array,
    /// A fixed number of fields.
    Record,
    /// Keys and values, in insertion order.
    Map,
    /// A function with its captures.
    Closure,
    /// A coroutine.
    Task,
}

impl Kind {
    pub(crate) const fn bit(self) -> u16 {
        1 << self as u8
    }

    #[inline(always)]
    pub(crate) const fn is_handle(self) -> bool {
        self as u32 >= Self::Str as u32
    }

    /// Whether its objects are rows of values.
    #[inline(always)]
    pub(crate) const fn is_list(self) -> bool {
        matches!(self, Self::Array | Self::Record | Self::Closure)
    }

    /// The kind with its article, for messages.
    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Bool => "a bool",
            Self::Int => "an int",
            Self::Float => "a float",
            Self::Str => "a string",
            Self::Array => "an array",
            Self::Record => "a record",
            Self::Map => "a map",
            Self::Closure => "a closure",
            Self::Task => "a task",
        }
    }
}

/// A value of the guest program. Strings and objects are handles into one VM's [`Heap`](crate::Heap).
///
/// `==` compares kind and bits, so two strings with the same text may differ.
// Two scalars rather than an enum: the optimiser then copies them one by one, whereas a 16-byte
// load of a value just stored in halves would stall the processor.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "(Kind, u64)", from = "(Kind, u64)")]
pub struct Value {
    pub(crate) bits: u64,
    pub(crate) kind: Kind,
}

const CANONICAL_NAN: u64 = 0x7ff8_0000_0000_0000;

impl Value {
    /// The absent value.
    pub const NULL: Self = Self { kind: Kind::Null, bits: 0 };

    /// What the value is.
    #[inline]
    pub const fn kind(self) -> Kind {
        self.kind
    }

    /// `kinds` is a set of [`Kind::bit`]s.
    #[inline(always)]
    pub(crate) const fn is_one_of(self, kinds: u16) -> bool {
        self.kind.bit() & kinds != 0
    }

    /// The int, if it is one.
    #[inline]
    pub fn as_int(self) -> Option<i64> {
        (self.kind == Kind::Int).then_some(self.bits as i64)
    }

    /// The float, or an int widened. Every NaN has the same bits.
    #[inline]
    pub fn as_float(self) -> Option<f64> {
        self.canonical().number()
    }

    /// The bool, if it is one.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self.kind == Kind::Bool).then_some(self.bits != 0)
    }

    /// As [`Self::as_float`], for where a NaN's bits cannot be seen.
    #[inline(always)]
    pub(crate) fn number(self) -> Option<f64> {
        match self.kind {
            Kind::Float => Some(f64::from_bits(self.bits)),
            Kind::Int => Some(self.bits as i64 as f64),
            _ => None,
        }
    }

    /// Processors differ in the NaNs that they produce.
    #[inline]
    pub(crate) fn canonical(self) -> Self {
        let nan = self.kind == Kind::Float && f64::from_bits(self.bits).is_nan();
        if nan {
            cold_path();
            return Self { bits: CANONICAL_NAN, ..self };
        }
        self
    }

    pub(crate) const fn handle(kind: Kind, index: usize, generation: u32) -> Self {
        Self { kind, bits: (generation as u64) << 32 | index as u64 }
    }

    /// A handle's position in its pool.
    #[inline(always)]
    pub(crate) const fn index(self) -> usize {
        self.bits as u32 as usize
    }

    pub(crate) const fn generation(self) -> u32 {
        (self.bits >> 32) as u32
    }

    /// The value itself if it is of this kind, else a `TYPE` fault.
    #[inline]
    pub(crate) fn require(self, kind: Kind) -> Result<Self, Fault> {
        if self.kind == kind { Ok(self) } else { Err(self.is_not(kind.name())) }
    }

    #[inline]
    pub(crate) fn int(self) -> Result<i64, Fault> {
        Ok(self.require(Kind::Int)?.bits as i64)
    }

    #[cold]
    pub(crate) fn is_not(self, wanted: &str) -> Fault {
        Fault::new(TrapCode::Type, format!("expected {wanted}, found {}", self.kind.name()))
    }
}

impl From<i64> for Value {
    #[inline(always)]
    fn from(value: i64) -> Self {
        Self { kind: Kind::Int, bits: value as u64 }
    }
}

impl From<f64> for Value {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self { kind: Kind::Float, bits: value.to_bits() }
    }
}

impl From<bool> for Value {
    #[inline(always)]
    fn from(value: bool) -> Self {
        Self { kind: Kind::Bool, bits: value.into() }
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::NULL, Into::into)
    }
}

#[doc(hidden)]
impl From<Value> for (Kind, u64) {
    fn from(value: Value) -> Self {
        (value.kind, value.canonical().bits)
    }
}

#[doc(hidden)]
impl From<(Kind, u64)> for Value {
    fn from((kind, bits): (Kind, u64)) -> Self {
        match kind {
            Kind::Null => Self::NULL,
            Kind::Bool => Self::from(bits != 0),
            _ => Self { kind, bits },
        }
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.kind {
            Kind::Null => f.write_str("null"),
            Kind::Bool => write!(f, "{}", self.bits != 0),
            Kind::Int => write!(f, "{}", self.bits as i64),
            Kind::Float => write!(f, "{:?}", f64::from_bits(self.bits)),
            kind => write!(f, "{kind:?}#{}.{}", self.index(), self.generation()),
        }
    }
}
