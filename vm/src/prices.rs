//! What a host can add to the cycles that instructions cost.

/// Further cycles for work that takes a host longer than its plain cost says. By default all are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prices {
    /// Each syscall.
    pub syscall: u16,
    /// Each new string that is not free.
    pub string: u16,
    /// Each new array, record or closure.
    pub list: u16,
    /// Each one of more than 12 values, on top of that.
    pub long_list: u16,
    /// Each new map.
    pub map: u16,
    /// Each key that is added to a map.
    pub new_key: u16,
    /// Each look-up of a string of 16 bytes or more in a map.
    pub long_key: u16,
    /// Each item that `ARRAY_FIND` compares with a string.
    pub searched_item: u16,
    /// Each entry of a map that is copied, or whose key or value is listed.
    pub listed_entry: u16,
    /// Each value but a string that is turned into text.
    pub value_as_text: u16,
    /// Each float that is turned into text, on top of that.
    pub float_as_text: u16,
    /// Each step in sorting anything but ints.
    pub sorting_step: u16,
    /// A remainder of floats, and again for each 64 doublings from the divisor to the dividend.
    pub float_remainder: u16,
    /// Each call of a closure.
    pub closure_call: u16,
    /// Each `SPAWN`, and each call of an export.
    pub spawn: u16,
    /// Each `FRAME_SYNC`. Above 200, a debugger could see a slice end at another place.
    pub switch: u16,
    /// Each `EMIT`, event handler and `SET_GUARD`, and each call or return of 64 slots or more.
    pub rare_step: u16,
    /// Entering the handler of a `try`.
    pub catch: u16,
    /// Each KiB that survived the last collection, when the next is made. A slice that has too few
    /// cycles left for that ends, and the next one collects and ends the frame.
    pub collected_kib: u16,
}

impl Prices {
    /// What a syscall that is declared to cost these `cycles` is charged before it runs.
    #[inline(always)]
    pub(crate) fn of_syscall(&self, cycles: u32) -> u64 {
        u64::from(cycles) + u64::from(self.syscall)
    }
}
