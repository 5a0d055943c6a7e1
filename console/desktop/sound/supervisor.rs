//! Keeps a sound device open: reopens one that goes or changes, and says once when there is none.

use super::Tap;

/// Checks to sit out between attempts, at most. Each failed one can make the system's library
/// print complaints, so they grow rarer.
const LONGEST_WAIT: u32 = 32;

/// The system's sound devices.
pub trait Backend {
    /// An open device, which plays until dropped.
    type Stream;

    /// Opens the default device and attaches it to `tap`.
    fn open(&mut self, tap: &Tap) -> Result<Self::Stream, String>;

    /// Whether `stream` has played since the last check, on what is still the default device.
    fn is_sound(&mut self, stream: &mut Self::Stream) -> bool;
}

/// Owns the open device, if any.
pub struct Supervisor<B: Backend> {
    backend: B,
    tap: Tap,
    stream: Option<B::Stream>,
    failures: u32,
    wait: u32,
}

impl<B: Backend> Supervisor<B> {
    /// Opens nothing until the first check.
    pub fn new(backend: B, tap: Tap) -> Self {
        Self { backend, tap, stream: None, failures: 0, wait: 0 }
    }

    /// Call about once a second. Returns the cause when sound has just been lost.
    pub fn check(&mut self) -> Option<String> {
        if self.stream.as_mut().is_some_and(|stream| self.backend.is_sound(stream)) {
            return None;
        }
        // Closed first: many devices take only one stream.
        self.stream = None;
        if self.wait > 0 {
            self.wait -= 1;
            return None;
        }
        match self.backend.open(&self.tap) {
            Ok(stream) => {
                self.stream = Some(stream);
                self.failures = 0;
                None
            }
            Err(cause) => {
                self.failures += 1;
                self.wait = 2u32.saturating_pow(self.failures).min(LONGEST_WAIT);
                (self.failures == 1).then_some(cause)
            }
        }
    }
}
