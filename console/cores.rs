//! Spreads work over the computer's cores.

use std::num::NonZero;
use std::thread;

/// Runs `own` on this thread, and meanwhile `helper` on each other core, up to `most_helpers`.
/// The system may have no thread to spare, so `own` must be able to do everything.
pub(crate) fn with_helpers<T>(
    most_helpers: usize,
    helper: impl Fn() + Sync,
    own: impl FnOnce() -> T,
) -> T {
    let others = thread::available_parallelism().map_or(1, NonZero::get) - 1;
    thread::scope(|scope| {
        for _ in 0..others.min(most_helpers) {
            let builder = thread::Builder::new().stack_size(brasa_desktop::BUILD_STACK_BYTES);
            let _ = builder.spawn_scoped(scope, &helper);
        }
        own()
    })
}
