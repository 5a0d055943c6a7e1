//! Keeps a sound device open: reopens one that goes or changes, and says once when there is none.

use super::Tap;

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
    is_loss_told: bool,
}

impl<B: Backend> Supervisor<B> {
    /// Opens nothing until the first check.
    pub fn new(backend: B, tap: Tap) -> Self {
        Self { backend, tap, stream: None, is_loss_told: false }
    }

    /// Call about once a second. Returns the cause when sound has just been lost.
    pub fn check(&mut self) -> Option<String> {
        if self.stream.as_mut().is_some_and(|stream| self.backend.is_sound(stream)) {
            return None;
        }
        // Closed first: many devices take only one stream.
        self.stream = None;
        let opened = self.backend.open(&self.tap);
        let was_told = std::mem::replace(&mut self.is_loss_told, opened.is_err());
        opened.map(|stream| self.stream = Some(stream)).err().filter(|_| !was_told)
    }
}
