//! Lets a run complete its files when it is asked to stop, as by Ctrl-C or a closed terminal.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The signal that has come, or 0. The default one never sees any.
#[derive(Default)]
pub struct Interrupt(Arc<AtomicUsize>);

impl Interrupt {
    /// Holds back the first signal. A second ends the process at once.
    pub fn catch() -> Self {
        let (interrupt, caught) = (Self::default(), Arc::default());
        for signal in [SIGINT, SIGTERM] {
            // If this fails the signal ends the process, as it would have anyway.
            let _ = flag::register_conditional_default(signal, Arc::clone(&caught))
                .and_then(|_| flag::register(signal, Arc::clone(&caught)))
                .and_then(|_| {
                    flag::register_usize(signal, Arc::clone(&interrupt.0), signal as usize)
                });
        }
        // A closing terminal sends this twice, so a second is no sign of impatience. Under `nohup`
        // it is ignored, and must stay so.
        #[cfg(unix)]
        if !is_ignored(libc::SIGHUP) {
            let _ = flag::register_usize(libc::SIGHUP, interrupt.0.clone(), libc::SIGHUP as usize);
        }
        interrupt
    }

    pub fn has_come(&self) -> bool {
        self.0.load(Ordering::Relaxed) != 0
    }

    /// Dies of the signal, if one came, so that a script does not take the run for complete.
    pub fn deliver(&self) {
        if self.has_come() {
            let _ = low_level::emulate_default_handler(self.0.load(Ordering::Relaxed) as i32);
        }
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
