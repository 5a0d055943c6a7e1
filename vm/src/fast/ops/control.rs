//! The ops that jump, call, return and switch. In each, `c` is what it adds to the count.

use super::context::CALL_SITES;
use super::{Callee, Context, Cursor, Flow, Halt, Inst, Operator, Source, Step, read, write};
use super::{Halt::Stuck, OnPlain, OnRest, Or};
use crate::coroutine::{Frame, Request};
use crate::value::{Kind, Value};
use std::hint::cold_path;
use std::marker::PhantomData;
use std::ptr::{self, NonNull};
use std::slice;

impl Cursor<'_, '_, '_> {
    /// Goes to `ip`, counting what the op under the cursor says.
    #[inline(always)]
    unsafe fn transfer(&mut self, ip: *const Inst) -> Flow {
        let count = self.inst().c as i32;
        debug_assert!(self.cx.is_op(ip));
        self.ip = ip;
        self.burn(count.into())
    }

    /// `to` is the distance in bytes.
    #[inline(always)]
    unsafe fn jump_if(&mut self, taken: bool) -> Flow {
        if taken {
            self.transfer(self.ip.byte_offset(self.inst().to as i32 as isize))
        } else {
            self.advance()
        }
    }

    /// The callee's frame, which starts at slot `to`. Stuck if the stack must grow first.
    #[inline(always)]
    unsafe fn callee_frame(&self, callee: &Callee) -> Flow<*mut Value> {
        let base = self.slots(self.inst().to, 0);
        let room = self.cx.stack_end.byte_offset_from_unsigned(base);
        if self.cx.frame == self.cx.frame_end || room < callee.frame_bytes as usize {
            Err(Stuck)
        } else {
            Ok(base)
        }
    }

    /// Starts a call. `b` is the position at which the caller goes on.
    #[inline(always)]
    unsafe fn enter(&mut self, callee: &Callee, base: *mut Value) -> Flow {
        let caller =
            Frame { base: self.fp.offset_from_unsigned(self.cx.stack) as u32, next: self.inst().b };
        debug_assert!(self.cx.frame < self.cx.frame_end);
        self.cx.frame.write(caller);
        self.cx.frame = self.cx.frame.add(1);
        self.fp = base;
        let (mut local, end) =
            (base.byte_add(callee.param_bytes.into()), base.byte_add(callee.variable_bytes.into()));
        debug_assert!(end <= self.cx.stack_end);
        while local < end {
            // Volatile keeps this a tight loop; the optimiser would unroll it for large frames.
            ptr::write_volatile(&raw mut (*local).kind, Kind::Null);
            (*local).bits = 0;
            local = local.add(1);
        }
        self.transfer(self.cx.insts.byte_add(callee.start as usize))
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
        let entry = self.cx.entry(caller.next as usize);
        debug_assert!(entry.exists() && entry.uncounted == 0);
        debug_assert!(caller.base as usize <= self.fp.offset_from_unsigned(self.cx.stack));
        self.fp = self.cx.stack.add(caller.base as usize);
        self.transfer(self.cx.insts.add(entry.op as usize))
    }
}

pub(in crate::fast) struct Jump;

impl Step for Jump {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if(true)
    }
}

pub(in crate::fast) struct Test<const WHEN: bool, A>(PhantomData<A>);

impl<const WHEN: bool, A: Source> Step for Test<WHEN, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if(A::read(at, at.inst().a)?.as_bool().ok_or(Stuck)? == WHEN)
    }
}

pub(in crate::fast) struct TestNull<const WHEN: bool, A>(PhantomData<A>);

impl<const WHEN: bool, A: Source> Step for TestNull<WHEN, A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.jump_if((A::read(at, at.inst().a)?.kind == Kind::Null) == WHEN)
    }
}

/// A comparison and the jump that depends on it.
pub(in crate::fast) type Compare<Op, const WHEN: bool, A, B> =
    Or<Branch<OnPlain<Op>, WHEN, A, B>, Branch<OnRest<Op, true>, WHEN, A, B>>;

pub(in crate::fast) struct Branch<Op, const WHEN: bool, A, B>(PhantomData<(Op, A, B)>);

impl<Op: Operator, const WHEN: bool, A: Source, B: Source> Step for Branch<Op, WHEN, A, B> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (a, b) = (A::read(at, at.inst().a)?, B::read(at, at.inst().b)?);
        Op::apply(
            at,
            a,
            b,
            #[inline(always)]
            |at, result| at.jump_if((result.bits != 0) == WHEN),
        )
    }
}

/// Calls the function whose [`Callee`] is `a` bytes into the table.
pub(in crate::fast) struct Call;

impl Step for Call {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let callee = &*at.cx.callee(at.inst().a as usize);
        at.enter(callee, at.callee_frame(callee)?)
    }
}

/// `a` is the shape that the closure must have.
pub(in crate::fast) struct CallClosure;

impl Step for CallClosure {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let shape = at.inst().a;
        let mut slot = at.slot(at.inst().to + u32::from(shape as u16) * super::SLOT_BYTES);
        let closure = read(slot);
        let function = (*at.item(closure, Kind::Closure, 0)?).bits as u32;
        // The function is read back from a cache of what this site last called. The processor
        // predicts that the cache is right, and starts on the callee before the loads above have
        // ended. Volatile keeps the optimiser from using `function` instead.
        let last = &raw mut at.cx.last_called[at.ip.addr() / 8 % CALL_SITES];
        if *last != function {
            cold_path();
            *last = function;
        }
        let callee = &*at.cx.callee(last.read_volatile() as usize * size_of::<Callee>());
        if callee.shape != shape {
            return Err(Stuck);
        }
        let base = at.callee_frame(callee)?;
        while slot > base {
            write(
                slot,
                Value {
                    kind: ptr::read_volatile(&raw const (*slot.sub(1)).kind),
                    ..read(slot.sub(1))
                },
            );
            slot = slot.sub(1);
        }
        write(base, closure);
        at.enter(callee, base)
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

/// Syscall `a` on the `b` slots from `to` up, with `c` instructions uncounted before it.
pub(in crate::fast) struct Syscall;

impl Step for Syscall {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let inst = at.inst();
        let slots = slice::from_raw_parts_mut(at.slots(inst.to, inst.b), inst.b as usize);
        let Context { core, host, syscalls, credit, .. } = at.cx;
        let counted = *credit - at.fuel + i64::from(inst.c);
        core.syscall_instructions = core.counters.instructions.wrapping_add_signed(counted);
        let before = core.heap.work;
        debug_assert!((inst.a as usize) < syscalls.len());
        if let Err(stop) = host(core, syscalls.get_unchecked(inst.a as usize), slots) {
            // The old value is `None`. Dropping it would put a call in this handler.
            ptr::write(&raw mut at.cx.syscall, Some(stop));
            return Err(Halt::Stop);
        }
        at.advance_after_work(at.cx.core.heap.work - before)
    }
}

pub(in crate::fast) struct Yield;

impl Step for Yield {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.cx.core.scheduler.running.request = Request::Yield;
        at.advance()
    }
}

pub(in crate::fast) struct Sleep<A>(PhantomData<A>);

impl<A: Source> Step for Sleep<A> {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let frames = A::read(at, at.inst().a)?.as_int().ok_or(Stuck)?;
        at.cx.core.scheduler.running.request = Request::sleep(frames);
        at.advance()
    }
}

/// A safepoint that only switches to the next coroutine. `a` slots are in use, and `b` is the
/// position at which this one goes on.
pub(in crate::fast) struct Switch;

impl Context<'_, '_> {
    /// Gives the next coroutine's op and frame. `NonNull` lets the result travel in registers.
    #[inline(never)]
    unsafe fn switch(
        &mut self,
        fp: *mut Value,
        top: u32,
        next: u32,
    ) -> Option<(NonNull<Inst>, *mut Value)> {
        let core = &mut *self.core;
        let successor = core.scheduler.successor(&core.heap).filter(|_| core.may_suspend())?;
        let position = successor.next;
        let entry = self.entry(position);
        if !entry.exists() || entry.uncounted != 0 {
            return None;
        }
        self.store_coroutine(fp);
        let core = &mut *self.core;
        let coroutine = &mut *core.scheduler.running;
        (coroutine.top, coroutine.next) = (coroutine.base + top as usize, next as usize);
        core.end_turn(next as usize - 1);
        core.scheduler.rotate(core.counters.frames);
        // A pointer and not a reference, which would allow reading this op but not its neighbours.
        let ip = NonNull::new_unchecked(self.insts.add(entry.op as usize).cast_mut());
        Some((ip, self.load_coroutine()))
    }
}

impl Step for Switch {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        let (ip, fp) = at.cx.switch(at.fp, at.inst().a, at.inst().b).ok_or(Stuck)?;
        at.fp = fp;
        at.transfer(ip.as_ptr())
    }
}

pub(in crate::fast) struct Count;

impl Step for Count {
    #[inline(always)]
    unsafe fn run(at: &mut Cursor) -> Flow {
        at.transfer(at.ip.add(1))
    }
}
