//! One run of the fast tier: what it caches, and how it is given its fuel.

use super::dispatch::{self, FUEL_PORTION};
use super::{Callee, Cursor, Dispatch, Inst};
use crate::coroutine::Frame;
use crate::exec::{Core, SyscallStop};
use crate::lower::Entry;
use crate::program::{Program, Syscall};
use crate::value::Value;
use std::ptr;

pub(super) const CALL_SITES: usize = 32;

/// What does not fit in registers. The raw pointers cache parts of `core` and `program`.
pub(in crate::fast) struct Context<'a, 'host> {
    pub(super) statics: *mut Value,
    pub(super) lists: *mut Vec<Value>,
    pub(super) stack: *mut Value,
    pub(super) stack_end: *mut Value,
    /// Where the next call records its caller.
    pub(super) frame: *mut Frame,
    /// When `frame` is here, there is no room for another call.
    pub(super) frame_end: *mut Frame,
    /// When `frame` is here, a return ends an event's handler or the coroutine.
    pub(super) frame_of_handler: *mut Frame,
    pub(super) insts: *const Inst,
    pub(super) callees: *const Callee,
    pub(super) entries: *const Entry,
    pub(super) syscalls: &'a [Syscall],
    /// The function that each `CALL_CLOSURE` last called; sites share entries by their address.
    pub(super) last_called: [u32; CALL_SITES],
    /// `credit - fuel` is the program's cycles, less the instructions that are uncounted.
    pub(super) credit: i64,
    /// The cursor, as the last handler left it.
    pub(super) end: (*const Inst, *mut Value, i64),
    /// The outcome of a syscall that has failed or halted the program.
    pub(super) syscall: Option<Box<SyscallStop>>,
    pub(super) core: &'a mut Core,
    pub(super) program: &'a Program,
    pub(super) host: Dispatch<'host>,
}

impl Context<'_, '_> {
    #[inline(never)]
    pub(super) fn is_live(&self, handle: Value) -> bool {
        let heap = &self.core.heap;
        heap.check(handle).is_ok() && ptr::eq(self.lists, heap.lists.objects.as_ptr())
    }

    #[inline(never)]
    pub(super) fn is_op(&self, ip: *const Inst) -> bool {
        self.program.threaded.insts.as_ptr_range().contains(&ip)
    }

    /// The entry of the instruction at `position`.
    #[inline(always)]
    pub(super) unsafe fn entry(&self, position: usize) -> Entry {
        debug_assert!(position < self.program.threaded.entries.len());
        *self.entries.add(position)
    }

    /// The function that is `bytes` into the table.
    #[inline(always)]
    pub(super) unsafe fn callee(&self, bytes: usize) -> *const Callee {
        debug_assert!(bytes < size_of_val(&self.program.threaded.callees[..]));
        self.callees.byte_add(bytes)
    }

    /// Caches the running coroutine, and gives its frame.
    #[inline(always)]
    pub(super) unsafe fn load_coroutine(&mut self) -> *mut Value {
        let coroutine = &mut *self.core.scheduler.running;
        debug_assert!(coroutine.frames.capacity() >= coroutine.room.frames as usize);
        debug_assert!(coroutine.frames.len() <= coroutine.room.frames as usize);
        debug_assert!(self.core.emits.handler_depth() <= coroutine.frames.len());
        debug_assert!(coroutine.base <= coroutine.stack.len());
        let frames = coroutine.frames.as_mut_ptr();
        self.frame = frames.add(coroutine.frames.len());
        self.frame_end = frames.add(coroutine.room.frames as usize);
        self.frame_of_handler = frames.add(self.core.emits.handler_depth());
        self.stack = coroutine.stack.as_mut_ptr();
        self.stack_end = self.stack.add(coroutine.stack.len());
        self.stack.add(coroutine.base)
    }

    #[inline(always)]
    pub(super) unsafe fn store_coroutine(&mut self, fp: *mut Value) {
        let coroutine = &mut *self.core.scheduler.running;
        debug_assert!(self.frame <= self.frame_end && fp <= self.stack_end);
        coroutine.base = fp.offset_from_unsigned(self.stack);
        coroutine.frames.set_len(self.frame.offset_from_unsigned(coroutine.frames.as_ptr()));
    }
}

pub(in crate::fast) struct Stopped {
    /// The op that has not run.
    pub op: usize,
    /// The program's cycles, less the instructions that are uncounted before that op.
    pub cycles: i64,
    /// The outcome, if that op is a syscall that did run, and failed or halted the program.
    pub syscall: Option<Box<SyscallStop>>,
}

/// Runs from an entry of the running coroutine's next instruction.
#[inline]
pub(in crate::fast) fn run(
    core: &mut Core,
    program: &Program,
    host: &mut Dispatch,
    entry: Entry,
    mut reserve: i64,
) -> Stopped {
    let threaded = &*program.threaded;
    let mut cx = Context {
        statics: core.statics.as_mut_ptr(),
        lists: core.heap.lists.objects.as_mut_ptr(),
        stack: ptr::null_mut(),
        stack_end: ptr::null_mut(),
        frame: ptr::null_mut(),
        frame_end: ptr::null_mut(),
        frame_of_handler: ptr::null_mut(),
        insts: threaded.insts.as_ptr(),
        callees: threaded.callees.as_ptr(),
        entries: threaded.entries.as_ptr(),
        syscalls: &program.code.syscalls,
        last_called: [0; CALL_SITES],
        credit: core.cycles() as i64 - i64::from(entry.uncounted),
        end: (ptr::null(), ptr::null_mut(), 0),
        syscall: None,
        core,
        program,
        host: host.reborrow(),
    };
    // SAFETY: the entry is that of the running coroutine's next instruction, so the cursor starts
    // as the contract asks, and each handler leaves it so.
    unsafe {
        let (mut ip, mut fp, mut fuel) = (cx.insts.add(entry.op as usize), cx.load_coroutine(), 0);
        loop {
            let portion = reserve.min(FUEL_PORTION - fuel);
            reserve -= portion;
            fuel += portion;
            cx.credit += portion;
            if fuel < 0 {
                break;
            }
            dispatch::run_ops(Cursor::new(ip, fp, &mut cx, fuel));
            (ip, fp, fuel) = cx.end;
            if fuel >= 0 || cx.syscall.is_some() {
                break;
            }
        }
        cx.store_coroutine(fp);
        Stopped {
            op: ip.offset_from_unsigned(cx.insts),
            cycles: cx.credit - fuel,
            syscall: cx.syscall,
        }
    }
}
