//! The `sys` module: where the program is in time, and the way out.

use crate::TICKS_PER_SECOND;
use crate::table::{Table, define};
use brasa_vm::QuickCall;

pub(super) fn register(table: &mut Table) {
    define(table, "sys.frame() -> int", 1)
        .doc("The number of this frame, counted from 0.")
        .shortcut(|_, call: &mut QuickCall<0>| Some([(call.frame() as i64).into()]))
        .handler(|_, call| {
            call.push(call.frame() as i64);
            Ok(())
        });
    define(table, "sys.time() -> float", 2)
        .doc("The frame's number divided by 60: seconds of game time, which no clock affects.")
        .handler(|_, call| {
            call.push(call.frame() as f64 / f64::from(TICKS_PER_SECOND));
            Ok(())
        });
    define(table, "sys.cycles() -> int", 1)
        .doc("The cycles used so far in this frame. Past 4,000,000 the frame lags.")
        .handler(|_, call| {
            call.push(call.cycles_this_frame() as i64);
            Ok(())
        });
    define(table, "sys.exit()", 1).doc("Ends the program.").handler(|_, call| {
        call.halt();
        Ok(())
    });
}
