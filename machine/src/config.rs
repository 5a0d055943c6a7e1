//! Everything but the cartridge and the input that decides a run.

use brasa_hostcalls::MemoryCard;
use brasa_vm::Guards;
use serde::{Deserialize, Serialize};

/// What a machine starts with. The default has seed 0, an empty card, the
/// console's limits and nothing denied.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Config {
    /// Seeds the `random` module.
    pub seed: u64,
    /// The memory card that the first frame sees.
    pub card: MemoryCard,
    /// The limits of the guards. 0 lifts one, but ops and heap may not both be lifted.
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

impl Config {
    /// The default, with this seed.
    pub fn seeded(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }
}

/// What a player has asked for in place of a [`Config`]'s own values.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub seed: Option<u64>,
    pub denied: Vec<String>,
    pub max_ops: Option<u64>,
    pub max_heap: Option<u64>,
    pub max_emits: Option<u64>,
}

impl Overrides {
    pub fn apply(&self, mut config: Config) -> Config {
        config.seed = self.seed.unwrap_or(config.seed);
        let guards = &mut config.guards;
        guards.ops = self.max_ops.unwrap_or(guards.ops);
        guards.heap = self.max_heap.unwrap_or(guards.heap);
        guards.emits = self.max_emits.unwrap_or(guards.emits);
        config.denied.extend(self.denied.iter().cloned());
        config.denied.sort();
        config.denied.dedup();
        config
    }
}
