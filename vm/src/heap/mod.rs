//! The heap: strings and objects, and the account of their bytes and of the work done on them.

mod access;
mod collect;
mod list;
mod map;
mod permanent;
mod pool;
mod snapshot;
mod sort;
mod string;
mod table;
mod text;

use crate::prices::Prices;
use crate::trap::{Fault, TrapCode};
use crate::value::{Kind, Value};
pub use access::HeapMut;
pub(crate) use map::LOOKUP_CYCLES;
pub(crate) use permanent::{character, literal_string, plain_message};
use pool::{Object, Pool};
use string::Text;
use table::Table;

pub(crate) const HEADER_BYTES: u64 = 32;
pub(crate) const VALUE_BYTES: u64 = 16;
/// Making, copying or comparing this many bytes costs a cycle.
const BYTES_PER_CYCLE: u64 = 16;
/// Holds even with the guard off, so that no request reaches an allocator that would abort.
const MAX_OBJECT_BYTES: u64 = 1 << 30;
/// No instruction may work longer than this, since it cannot be interrupted.
const MAX_INSTRUCTION_CYCLES: u64 = 1 << 28;

/// What a `task` value names. It outlives its coroutine, to say that it is done.
#[derive(Default)]
pub(crate) struct Task {
    pub done: bool,
}

impl Object for Task {
    fn bytes(&self) -> u64 {
        HEADER_BYTES
    }
}

#[cold]
fn too_large(fits_the_guard: bool) -> Fault {
    if fits_the_guard {
        Fault::new(TrapCode::Limit, "one object cannot be larger than 1 GiB")
    } else {
        TrapCode::HeapLimit.into()
    }
}

/// A VM's strings and objects.
///
/// Every method checks the handles that it is given. A handle stays good while the program can
/// reach it or it is [pinned](HeapMut::pin); otherwise only until the frame or exported call ends.
#[derive(Default)]
pub struct Heap {
    /// Arrays, records and closures. A closure's first item is its function.
    pub(crate) lists: Pool<Vec<Value>>,
    pub(crate) strings: Pool<Text>,
    pub(crate) maps: Pool<Table>,
    pub(crate) tasks: Pool<Task>,
    pinned: Vec<Value>,
    /// Seeded afresh so that no program can aim for collisions. Maps keep insertion order, so no
    /// hash is ever seen.
    hasher: foldhash::fast::RandomState,
    /// The bytes in use, garbage and stacks included.
    pub(crate) bytes: u64,
    /// The bytes allocated since the running coroutine's turn began.
    pub(crate) turn_bytes: u64,
    /// No allocation may take `bytes` past this.
    pub(crate) ceiling: u64,
    /// All the cycles charged beyond one for each instruction.
    pub(crate) work: u64,
    pub(crate) prices: Prices,
    text_buffer: String,
}

impl Heap {
    /// Fails as an allocation of this size would. Ask before building anything large.
    #[inline]
    pub fn reserve(&self, bytes: usize) -> Result<(), Fault> {
        self.reserve_u64(bytes as u64)
    }

    /// As [`Self::reserve`], for a size that a program chose. Working that out in a `usize` would
    /// give other results on a 32-bit host. Once this succeeds, the size fits a `usize`.
    #[inline]
    pub fn reserve_u64(&self, bytes: u64) -> Result<(), Fault> {
        self.admit(bytes, bytes)
    }

    /// Fails with `INVALID_GATE` or `DEAD_GATE` if the value is a handle to no live object.
    #[inline(always)]
    pub fn check(&self, value: Value) -> Result<(), Fault> {
        if value.kind.is_handle() { self.check_handle(value) } else { Ok(()) }
    }

    #[inline(always)]
    fn check_handle(&self, value: Value) -> Result<(), Fault> {
        if value.kind == Kind::Str { self.strings.check(value) } else { self.check_object(value) }
    }

    // Tests and not a `match`, whose table of jumps is slower.
    fn check_object(&self, value: Value) -> Result<(), Fault> {
        if value.kind.is_list() {
            self.lists.check(value)
        } else if value.kind == Kind::Map {
            self.maps.check(value)
        } else {
            self.tasks.check(value)
        }
    }

    /// Whether a task has ended or been cancelled.
    pub fn task_done(&self, task: Value) -> Result<bool, Fault> {
        self.check(task.require(Kind::Task)?)?;
        Ok(self.tasks.objects[task.index()].done)
    }

    #[inline]
    pub(crate) fn check_all(&self, values: &[Value]) -> Result<(), Fault> {
        values.iter().try_for_each(|&value| self.check(value))
    }

    #[inline]
    pub(crate) fn charge(&mut self, cycles: u64) {
        // The cap is above any real charge, and keeps a host's mistake from overflowing the count.
        self.work += cycles.min(u32::MAX.into());
    }

    /// Charges one of the [`Prices`] for each of `count` things, and gives the sum.
    #[inline(always)]
    pub(crate) fn surcharge(&mut self, price: impl Fn(&Prices) -> u16, count: u64) -> u64 {
        let cycles = u64::from(price(&self.prices)) * count;
        self.work += cycles;
        cycles
    }

    #[inline]
    fn charge_bytes(&mut self, bytes: usize) {
        self.work += bytes as u64 / BYTES_PER_CYCLE;
    }

    /// Whether `more` bytes may be added to an object that then has `total`.
    #[inline]
    fn admit(&self, more: u64, total: u64) -> Result<(), Fault> {
        let fits = self.bytes.saturating_add(more) <= self.ceiling;
        if fits && total <= MAX_OBJECT_BYTES { Ok(()) } else { Err(too_large(fits)) }
    }

    /// Accounts for an object's growth by `more` bytes to `total`, before it happens.
    #[inline]
    pub(crate) fn grow(&mut self, more: u64, total: u64) -> Result<(), Fault> {
        self.admit(more, total)?;
        self.account(more);
        Ok(())
    }

    /// Counts `more` bytes that are known to fit, and gives their cost.
    #[inline(always)]
    fn account(&mut self, more: u64) -> u64 {
        self.bytes += more;
        self.turn_bytes += more;
        self.work += more / BYTES_PER_CYCLE;
        more / BYTES_PER_CYCLE
    }

    #[inline]
    pub(crate) fn allocate(&mut self, bytes: u64) -> Result<(), Fault> {
        self.grow(bytes, bytes)
    }

    /// The size of an array, map or string, as `LEN` gives it.
    #[inline]
    pub(crate) fn length(&self, value: Value) -> Option<usize> {
        match value.kind {
            Kind::Array => Some(self.lists.objects[value.index()].len()),
            Kind::Map => Some(self.maps.objects[value.index()].len()),
            Kind::Str => Some(self.strings.objects[value.index()].chars as usize),
            _ => None,
        }
    }

    pub(crate) fn copy(&mut self, original: Value) -> Result<Value, Fault> {
        match original.kind {
            Kind::Array | Kind::Record => {
                self.copy_items(original, 0..self.lists.objects[original.index()].len())
            }
            Kind::Map => self.copy_map(original),
            _ => Err(original.is_not("an array, record or map")),
        }
    }
}
