//! Dispatch from one loop, which takes no more native stack however long it runs.
//!
//! An indirect call is slow in wasm, and the cursor would have to cross it in memory. So the common
//! forms of op are cases of the loop itself, and only the others call their handler.

use super::*;
use crate::arithmetic::{Abs, Add, BitAnd, BitOr, BitXor, Div, Eq, Floor, Gt, Gte, Lt, Lte};
use crate::arithmetic::{
    Max, Min, Mul, Neg, Neq, Not, Shl, Shr, Sqrt, Sub, ToFloat, ToInt, Unwrap,
};
use crate::host::QuickCall;
use std::any::TypeId;

/// A browser moves a function to optimised code only between calls of it, so the loop returns now
/// and then.
pub(super) const FUEL_PORTION: i64 = 1 << 14;

/// Runs one op, leaves the cursor in `Context::end`, and says whether the run goes on.
pub(in crate::fast) type Code = unsafe fn(*const Inst, *mut Value, &mut Context, i64) -> bool;

#[derive(Clone, Copy)]
pub(in crate::fast) struct Handler {
    /// The op's case in the loop, counted from 1, or 0 if it has none.
    case: u32,
    /// For an op that has no case, or whose case is stuck.
    code: Code,
}

/// Expands `$then!(step)` for each step that has a case. Each adds to what a browser must compile
/// before a game is at full speed, so only forms that ordinary code uses belong.
macro_rules! each_case {
    ($then:ident) => {
        product!($then: To in [Slot Static Field], A in [Slot Static Field], => Move<To, A>);
        product!($then: Op in [Add Sub Mul], A in [Slot Static Field], B in [Slot Static Field Int],
            => Arithmetic<Op, Slot, A, B>);
        product!($then: Op in [Add Sub], To in [Static Field], B in [Slot Field Int],
            => Arithmetic<Op, To, To, B>);
        product!($then: Op in [Div Min Max], B in [Slot Static Int], => Arithmetic<Op, Slot, Slot, B>);
        product!($then: B in [Slot Int], => Remainder<Slot, B>);
        product!($then: Op in [BitAnd BitOr BitXor Shl Shr], B in [Slot Int],
            => Calculate<OnInts<Op>, Slot, Slot, B>);
        product!($then: Op in [Neg Abs Sqrt Floor ToInt ToFloat Not Unwrap], => Convert<Op, Slot, Slot>);
        product!($then: Op in [Eq Neq Lt Lte Gt Gte], B in [Slot Static Int],
            => Compare<Op, true, Slot, B>, Compare<Op, false, Slot, B>);
        product!($then: Op in [Eq Lt Gt], B in [Static Int],
            => Compare<Op, true, Field, B>, Compare<Op, false, Field, B>);
        product!($then: A in [Slot Static Field], B in [Slot Int], => GetIndex<Slot, A, B>);
        product!($then: A in [Slot Static Field], C in [Slot Static], => SetIndex<A, Slot, C>);
        product!($then: A in [Slot Static Field], => Length<A>, ReturnOne<A>);
        product!($then: A in [Slot Field],
            => Test<true, A>, Test<false, A>, TestNull<true, A>, TestNull<false, A>);
        product!($then: => Jump, Call<true>, Call<false>, Return<false>, Capture<Slot>, Literals<0>, Syscall);
        product!($then: => CallSmallClosure<0>, CallSmallClosure<1>, CallSmallClosure<2>);
        product!($then: Op in [Lt Lte], B in [Slot Int], => Repeat<Op, B>);
    };
}

/// Expands `$then!(step)` for each step, with each `$name` as each of its types in turn.
macro_rules! product {
    ($then:ident: => $($step:ty),*) => { $($then!($step);)* };
    ($then:ident: $name:ident in [], $($rest:tt)*) => {};
    ($then:ident: $name:ident in [$first:ident $($others:ident)*], $($rest:tt)*) => {
        {
            type $name = $first;
            product!($then: $($rest)*);
        }
        product!($then: $name in [$($others)*], $($rest)*);
    };
}

pub(in crate::fast) type Syscall = syscalls::OrdinarySyscall;

/// A host's shortcuts are dropped, since the loop would have to call them as it does a handler.
pub(crate) struct Shortcut<S>(PhantomData<fn(&mut S)>);

impl<S> Shortcut<S> {
    pub fn none() -> Self {
        Self(PhantomData)
    }

    pub fn new<const N: usize, const R: usize>(
        _: impl Fn(&mut S, &mut QuickCall<N>) -> Option<[Value; R]>,
    ) -> Self {
        Self::none()
    }

    pub(super) fn untyped(self) -> Shortcut<()> {
        Shortcut::none()
    }
}

pub(in crate::fast) fn handler<S: Step>() -> Handler {
    Handler { case: case_of(TypeId::of::<S>()), code: run_one::<S> }
}

#[inline(never)]
fn case_of(step: TypeId) -> u32 {
    let mut case = 0;
    macro_rules! compare {
        ($step:ty) => {
            case += 1;
            if step == TypeId::of::<$step>() {
                return case;
            }
        };
    }
    each_case!(compare);
    0
}

/// The optimiser turns this row of comparisons into one jump table.
#[cfg_attr(optimised, inline(always))]
unsafe fn run_case(at: &mut Cursor) -> Flow {
    let (wanted, mut case) = (at.inst().handler.case, 0);
    macro_rules! compare {
        ($step:ty) => {
            case += 1;
            if wanted == case {
                return <$step>::run(at);
            }
        };
    }
    each_case!(compare);
    Err(Stuck)
}

/// Runs ops until one halts, and leaves the cursor in `Context::end`.
#[inline(never)]
pub(super) unsafe fn run_ops(cursor: Cursor) {
    // A copy, so that the cursor is kept in registers and not in the caller's memory.
    let mut at = Cursor { ..cursor };
    loop {
        // Unoptimised, the comparisons would be made one by one, in an enormous frame.
        match if cfg!(optimised) { run_case(&mut at) } else { Err(Stuck) } {
            Ok(()) => {}
            Err(Stuck) => {
                if !(at.inst().handler.code)(at.ip, at.fp, at.cx, at.fuel) {
                    return;
                }
                (at.ip, at.fp, at.fuel) = at.cx.end;
            }
            Err(Halt::Stop) => return at.cx.end = (at.ip, at.fp, at.fuel),
        }
    }
}

#[inline(never)]
pub(super) unsafe fn run_one<S: Step>(
    ip: *const Inst,
    fp: *mut Value,
    cx: &mut Context,
    fuel: i64,
) -> bool {
    let mut at = Cursor::new(ip, fp, cx, fuel);
    match (S::run(&mut at), S::FALLBACK) {
        (Err(Stuck), Some(fallback)) => fallback(ip, fp, at.cx, fuel),
        (flow, _) => {
            at.cx.end = (at.ip, at.fp, at.fuel);
            flow.is_ok()
        }
    }
}

pub(super) use self::run_one as fallback;
