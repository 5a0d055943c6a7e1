//! The syscalls, called through a real VM.

mod assets;
mod audio;
mod audio_effects;
mod gfx;
mod hostile;
mod input;
mod json;
mod listen;
mod math;
mod mem;
mod mml;
mod reference;
mod rig;
mod shortcuts;
mod stored;
mod strings;
mod system;
