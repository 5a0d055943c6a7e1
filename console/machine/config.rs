//! Everything but the cartridge and the input that decides a run.

use brasa_hostcalls::MemoryCard;
use brasa_vm::Guards;
use serde::{Deserialize, Serialize};

/// What a [`Machine`](super::Machine) starts with. The default has seed 0, an empty card, the
/// console's guard floors and nothing denied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Config {
    /// Seeds the `random` module.
    pub seed: u64,
    /// The memory card that the first frame sees.
    pub card: MemoryCard,
    /// The guard floors. 0 lifts one, but ops and heap may not both be lifted.
    pub guards: Guards,
    /// Capabilities withheld, whatever the manifest asks for.
    pub denied: Vec<String>,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            seed: 0,
            card: MemoryCard::default(),
            guards: Guards { ops: 240_000_000, heap: 64 << 20, emits: 256 },
            denied: Vec::new(),
        }
    }
}
