//! What a snapshot stores of the devices, as plain types apart from the live ones.
//!
//! Each format is a module. A released one is frozen: its types never change, not even in the
//! order of their fields or variants, because bincode stores neither names nor types. A later
//! format takes over the types that it leaves alone, and defines the others again.
//!
//! The conversions stand beside the live types. They name every field, so adding one to a live
//! type does not compile until it is either stored or given a value to start from:
//!
//! ```text
//! stored_as!(Voice = v2::Voice { note, age, filter } + { buffer: Vec::new() });
//! migrate!(v1::Voice => Voice { note, age } + { filter: 0, buffer: Vec::new() });
//! ```
//!
//! A conversion checks nothing. `Devices::restore` does, whatever the format was.

pub(crate) mod v1;
pub(crate) mod v2;

use crate::MemoryCard;
use std::sync::Arc;

/// Copies a live value as a stored one, or the reverse.
pub(crate) trait Convert<T> {
    fn convert(&self) -> T;
}

/// Converts a struct or an enum one way. Fields after `+` are those that the source lacks.
macro_rules! migrate {
    (enum $from:ty => $to:ty {
        $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* $(,)?
    }) => {
        impl $crate::stored::Convert<$to> for $from {
            fn convert(&self) -> $to {
                type To = $to;
                match self {
                    $(Self::$variant $(($($item),*))? $({ $($field),* })? => To::$variant
                        $(($($crate::stored::Convert::convert($item)),*))?
                        $({ $($field: $crate::stored::Convert::convert($field)),* })?,)*
                }
            }
        }
    };
    ($from:ty => $to:ty { $($field:ident),* $(,)? } $(+ { $($new:ident: $start:expr),* $(,)? })?) => {
        impl $crate::stored::Convert<$to> for $from {
            fn convert(&self) -> $to {
                type To = $to;
                To {
                    $($field: $crate::stored::Convert::convert(&self.$field),)*
                    $($($new: $start,)*)?
                }
            }
        }
    };
}

/// Converts a live struct or enum both ways. Fields after `+` are not stored.
macro_rules! stored_as {
    (enum $live:ty = $stored:ty { $($variants:tt)* }) => {
        $crate::stored::migrate!(enum $live => $stored { $($variants)* });
        $crate::stored::migrate!(enum $stored => $live { $($variants)* });
    };
    ($live:ty = $stored:ty { $($fields:tt)* } $(+ { $($unstored:tt)* })?) => {
        $crate::stored::migrate!($live => $stored { $($fields)* });
        $crate::stored::migrate!($stored => $live { $($fields)* } $(+ { $($unstored)* })?);
    };
}

pub(crate) use {migrate, stored_as};

macro_rules! stored_as_themselves {
    ($($ty:ty),*) => {$(
        impl Convert<Self> for $ty {
            #[inline]
            fn convert(&self) -> Self {
                self.clone()
            }
        }
    )*};
}

// A card is a file format of its own, and checks its limits as it is read.
stored_as_themselves!(
    bool,
    u8,
    u16,
    u32,
    u64,
    i8,
    i16,
    i32,
    i64,
    f64,
    String,
    Arc<str>,
    MemoryCard
);

impl<A: Convert<B>, B> Convert<Vec<B>> for Vec<A> {
    fn convert(&self) -> Vec<B> {
        self.iter().map(A::convert).collect()
    }
}

impl<A: Convert<B>, B, const N: usize> Convert<[B; N]> for [A; N] {
    fn convert(&self) -> [B; N] {
        self.each_ref().map(A::convert)
    }
}

impl<A: Convert<B>, B> Convert<Option<B>> for Option<A> {
    fn convert(&self) -> Option<B> {
        self.as_ref().map(A::convert)
    }
}

impl<A: Convert<B>, B> Convert<Box<B>> for Box<A> {
    fn convert(&self) -> Box<B> {
        Box::new(A::convert(self))
    }
}

impl<A: Convert<C>, B: Convert<D>, C, D> Convert<(C, D)> for (A, B) {
    fn convert(&self) -> (C, D) {
        (self.0.convert(), self.1.convert())
    }
}
