//! The ops that call and return. In each call, the callee's frame starts at slot `to`, and `b` and
//! `c` are the caller's [`Frame::next`] and [`Frame::resume`].

use super::context::CALL_SITES;
use super::{Callee, Cursor, Flow, Halt::Stuck, Inst, Source, Step, read, read_narrowly, write};
use crate::coroutine::Frame;
use crate::value::{Kind, Value};
use std::hint::cold_path;
use std::marker::PhantomData;

impl Cursor<'_, '_, '_> {
    /// The callee's frame. Stuck if the stack must grow first.
    #[inline(always)]
    unsafe fn callee_frame(&self, bytes: u32) -> Flow<*mut Value> {
        let base = self.slots(self.inst().to, 0);
        let room = self.cx.stack_end.byte_offset_from_unsigned(base);
        if self.cx.frame == self.cx.frame_end || room < bytes as usize {
            return Err(Stuck);
        }
        Ok(base)
    }

    /// Records the caller, and moves to the callee's frame.
    #[inline(always)]
    unsafe fn enter(&mut self, base: *mut Value) {
        let (frame, Inst { b: next, c: resume, .. }) = (self.cx.frame, self.inst());
        debug_assert!(frame < self.cx.frame_end);
        frame.write(Frame {
            base: self.fp.offset_from_unsigned(self.cx.stack) as u32,
            next,
            resume,
        });
        self.cx.frame = frame.add(1);
        self.fp = base;
    }

    #[inline(always)]
    unsafe fn clear_locals(&mut self, callee: *const Callee) {
        let [start, end] = (*callee).locals;
        let (mut local, end) = (self.fp.byte_add(start.into()), self.fp.byte_add(end.into()));
        debug_assert!(end <= self.cx.stack_end);
        while local < end {
            // Volatile keeps this a tight loop; the optimiser would unroll it for large frames.
            (&raw mut (*local).kind).write_volatile(Kind::Null);
            (*local).bits = 0;
            local = local.add(1);
        }
    }

    #[inline(always)]
    unsafe fn can_return(&self) -> Flow {
        if self.cx.frame == self.cx.frame_of_handler { Err(Stuck) } else { Ok(()) }
    }

    #[inline(always)]
    unsafe fn return_to_caller(&mut self) -> Flow {
        debug_assert!(self.cx.frame > self.cx.frame_of_handler);
        self.cx.frame = self.cx.frame.sub(1);
        let caller = *self.cx.frame;
        let mut ip = self.cx.insts.byte_add(caller.resume as usize);
        let entry = self.cx.entry(caller.next as usize);
        debug_assert!(entry.exists() && entry.uncounted == 0);
        if caller.resume == 0 {
            cold_path();
            ip = self.cx.insts.add(entry.op as usize);
        }
        debug_assert!(ip == self.cx.insts.add(entry.op as usize));
        debug_assert!(caller.base as usize <= self.fp.offset_from_unsigned(self.cx.stack));
        self.fp = self.cx.stack.add(caller.base as usize);
        self.transfer(ip)
    }
}

/// Calls the function whose first op is `a` bytes from this one. With `LOCALS`, its [`Callee`] is
/// `d` bytes into the table. Without, it has none, and `d` is the size of its frame in bytes.
pub(in crate::fast) struct Call<const LOCALS: bool>;

impl<const LOCALS: bool> Step for Call<LOCALS> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        if LOCALS {
            let callee = at.cx.callee(at.inst().d as usize);
            at.enter(at.callee_frame((*callee).frame_bytes)?);
            at.clear_locals(callee);
        } else {
            at.enter(at.callee_frame(at.inst().d)?);
        }
        at.transfer(at.ip.byte_offset(at.inst().a as i32 as isize))
    }
}

impl Cursor<'_, '_, '_> {
    /// The function of a closure, if it has this [`Callee::shape`].
    #[inline(always)]
    unsafe fn closure_function(&mut self, closure: Value, shape: u32) -> Flow<*const Callee> {
        let items = &*self.list(closure, Kind::Closure)?;
        debug_assert!(!items.is_empty());
        let function = items.get_unchecked(0).bits as u32;
        // The function is read back from a cache of what this site last called. The processor
        // predicts that the cache is right, and starts on the callee before the loads above have
        // ended. Volatile keeps the optimiser from using `function` instead.
        let last = &raw mut self.cx.last_called[self.ip.addr() / size_of::<Inst>() % CALL_SITES];
        if *last != function {
            cold_path();
            *last = function;
        }
        let callee = self.cx.callee(last.read_volatile() as usize * size_of::<Callee>());
        if (*callee).shape == shape { Ok(callee) } else { Err(Stuck) }
    }

    #[inline(always)]
    unsafe fn start_closure(&mut self, callee: *const Callee, base: *mut Value) -> Flow {
        self.enter(base);
        self.clear_locals(callee);
        self.fuel -= self.cx.core.heap.surcharge(|prices| prices.closure_call, 1) as i64;
        self.transfer(self.cx.insts.byte_add((*callee).start as usize))
    }
}

/// Calls the closure that follows its arguments. `a` is the shape that it must have.
pub(in crate::fast) struct CallClosure;

impl Step for CallClosure {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let shape = at.inst().a;
        let mut slot = at.slot(at.inst().to + u32::from(shape as u16) * super::SLOT_BYTES);
        let closure = read(slot);
        let callee = at.closure_function(closure, shape)?;
        let base = at.callee_frame((*callee).frame_bytes)?;
        while slot > base {
            write(slot, read_narrowly(slot.sub(1)));
            slot = slot.sub(1);
        }
        write(base, closure);
        at.start_closure(callee, base)
    }
}

/// Calls a closure with up to two arguments, all from any slots. The halves of `a` are the
/// closure's slot and the number of results, and those of `d` are the arguments' slots.
pub(in crate::fast) struct CallSmallClosure<const ARGS: u32>;

impl<const ARGS: u32> Step for CallSmallClosure<ARGS> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let closure = read(at.slot(at.inst().a & 0xffff));
        let callee = at.closure_function(closure, at.inst().a & !0xffff | ARGS)?;
        let base = at.callee_frame((*callee).frame_bytes)?;
        // The last goes first: each may be in the slot that the one before it is going to.
        if ARGS > 1 {
            write(base.add(2), read(at.slot(at.inst().d >> 16)));
        }
        if ARGS > 0 {
            write(base.add(1), read(at.slot(at.inst().d & 0xffff)));
        }
        write(base, closure);
        at.start_closure(callee, base)
    }
}

pub(in crate::fast) struct ReturnOne<A>(PhantomData<A>);

impl<A: Source> Step for ReturnOne<A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.can_return()?;
        write(at.slot(0), A::read(at, at.inst().a)?);
        at.return_to_caller()
    }
}

/// Returns the `b` slots from `a` up. Without `RESULTS`, `b` is 0.
pub(in crate::fast) struct Return<const RESULTS: bool>;

impl<const RESULTS: bool> Step for Return<RESULTS> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.can_return()?;
        let count = if RESULTS { at.inst().b } else { 0 };
        for index in 0..count as usize {
            write(at.fp.add(index), read(at.slots(at.inst().a, count).add(index)));
        }
        at.return_to_caller()
    }
}
