//! The `log` device: lines for the cartridge's author.

use crate::faults::limit;
use crate::library::price::{LOG_LINE, surcharge};
use crate::stored::{stored_as, v2};
use crate::table::{Table, define};

/// Each line counts one byte more, for its end.
const MAX_FRAME_BYTES: u64 = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(crate) struct Log {
    /// Written and not yet taken by the host.
    pub lines: Vec<String>,
    frame_bytes: u64,
}

impl Log {
    pub fn begin_frame(&mut self) {
        self.frame_bytes = 0;
    }
}

pub(crate) fn register(table: &mut Table) {
    define(table, "log.write(value: any)", 20)
        .doc("Writes a value's text as one line; `print` is short for it. A frame can log 1 MiB.")
        .handler(|devices, call| {
            let value = call.arg(0);
            let line = call.heap_mut().text(value)?;
            surcharge(call, devices.rules, LOG_LINE, 1);
            let total = devices.log.frame_bytes.saturating_add(line.len() as u64 + 1);
            if total > MAX_FRAME_BYTES {
                return Err(limit("more than 1 MiB was logged in one frame"));
            }
            devices.log.frame_bytes = total;
            devices.log.lines.push(line);
            Ok(())
        });
}

stored_as!(Log = v2::Log { lines, frame_bytes });
