//! The core's options, which are read when a game is loaded.

use std::ffi::CStr;
use std::hash::{BuildHasher, RandomState};

const SEED: &CStr = c"brasa_seed";
const STATE_SIZE: &CStr = c"brasa_state_size";

/// Each key, with its title and choices. The first choice is the default.
pub const DECLARED: [(&CStr, &CStr); 2] = [
    (SEED, c"Random seed (when a game is loaded); random|0|1|2|3|4|5|6|7|8|9"),
    (STATE_SIZE, c"State size in MiB (when a game is loaded); 2|4|8|16|32|64|128|256|1"),
];

#[derive(Clone, Copy)]
pub struct Options {
    pub seed: u64,
    /// Whether a reset takes a new seed.
    pub is_random: bool,
    pub state_bytes: usize,
}

impl Options {
    /// A front end that has no options gets seed 0, so that all its runs agree.
    pub fn read(value: impl Fn(&CStr) -> Option<String>) -> Self {
        let seed = value(SEED).unwrap_or_default();
        let is_random = seed == "random";
        let mebibytes = value(STATE_SIZE).and_then(|size| size.parse().ok());
        Self {
            seed: if is_random {
                RandomState::new().hash_one(())
            } else {
                seed.parse().unwrap_or(0)
            },
            is_random,
            state_bytes: mebibytes.filter(|size| (1..=256).contains(size)).unwrap_or(2) << 20,
        }
    }
}
