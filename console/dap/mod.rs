//! `brasa dap`: the Debug Adapter Protocol on standard input and output.

mod adapter;
mod breakpoints;
mod inspection;
mod launch;
mod run;
mod screen;
mod session;
mod stepping;
mod wire;

use brasa_machine::Error;
use crossbeam_channel::bounded;

/// Enough for any burst of requests; beyond it the client waits.
const QUEUED_MESSAGES: usize = 256;

/// What the adapter is told by the other threads.
enum Incoming {
    Request(wire::Request),
    /// The client has gone, or has sent something that is not the protocol.
    Closed(Result<(), Error>),
}

/// Serves one debugging session.
pub(crate) fn serve() -> Result<(), Error> {
    let (sender, requests) = bounded(QUEUED_MESSAGES);
    // This thread is never joined: it may be waiting for input when the session ends.
    std::thread::spawn(move || wire::listen(std::io::stdin().lock(), &sender));
    screen::beside_window(move |screens| adapter::run(&requests, screens))
}
