//! A low-pass filter of two poles: a state-variable one, which stays stable while it is swept.

use super::note::{FRACTION_BITS, step_for, transpose};
use super::playback::Fader;
use super::voice::Bus;
use crate::stored::{stored_as, v2};

/// Cutoffs count cents above this.
pub(super) const LOWEST_HERTZ: f64 = 20.0;
/// The cutoff of 20 kHz, at which there is no filter.
pub(super) const OPEN: u16 = 11_959;

const ONE: i64 = 1 << FRACTION_BITS;
const PI: i64 = (std::f64::consts::PI * ONE as f64) as i64;
/// The damping with no resonance, which is flat up to the cutoff, and with the most.
const DAMPING: [i64; 2] = [(std::f64::consts::SQRT_2 * ONE as f64) as i64, ONE / 8];
const STATE_FRACTION_BITS: u32 = 10;
/// Above any sum of voices. With it, a forged state cannot overflow within a block.
const MAX_STATE: i64 = 1 << 33;

/// What a program asks of a filter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sweep {
    pub cutoff: u16,
    pub resonance: u8,
    pub blocks: u32,
}

#[derive(Clone, Debug)]
pub(super) struct LowPass {
    cutoff: Fader,
    resonance: u8,
    /// Each side's two integrators. They start from the first sample, so that nothing clicks.
    state: Option<[[i64; 2]; 2]>,
}

impl Sweep {
    pub fn apply(self, filter: &mut Option<LowPass>) {
        if filter.is_some() || self.cutoff < OPEN {
            let open = LowPass { cutoff: Fader::at(OPEN), resonance: 0, state: None };
            let filter = filter.get_or_insert(open);
            filter.cutoff.fade(self.cutoff, self.blocks);
            filter.resonance = self.resonance;
        }
    }
}

impl LowPass {
    /// Filters a block, and removes a filter that has opened fully.
    pub fn process(filter: &mut Option<Self>, bus: &mut Bus) {
        let Some(this) = filter else { return };
        let cutoff = this.cutoff.step().min(OPEN);
        let [a, b, c] = coefficients(cutoff, this.resonance);
        let scaled = |sample: i32| i64::from(sample) << STATE_FRACTION_BITS;
        let state = this.state.get_or_insert_with(|| bus.each_ref().map(|it| [0, scaled(it[0])]));
        for (state, side) in state.iter_mut().zip(bus) {
            let [mut band, mut low] = state.map(|it| it.clamp(-MAX_STATE, MAX_STATE));
            for sample in side {
                let input = scaled(*sample) - low;
                let out = low + rounded(b * band + c * input, FRACTION_BITS);
                band = 2 * rounded(a * band + b * input, FRACTION_BITS) - band;
                low = 2 * out - low;
                *sample = rounded(out, STATE_FRACTION_BITS).clamp(-1 << 22, 1 << 22) as i32;
            }
            *state = [band, low];
        }
        if cutoff == OPEN && this.cutoff.has_arrived() {
            *filter = None;
        }
    }
}

#[inline]
fn rounded(value: i64, bits: u32) -> i64 {
    (value + (1 << (bits - 1))) >> bits
}

fn coefficients(cutoff: u16, resonance: u8) -> [i64; 3] {
    let angle = i64::from(transpose(step_for(LOWEST_HERTZ), cutoff.into())) * PI / ONE;
    // A Padé approximant, within 2% of the tangent at 20 kHz and far closer below.
    let square = angle * angle / ONE;
    let tangent = angle * (15 * ONE - square) / (15 * ONE - 6 * square);
    let damping = DAMPING[0] + (DAMPING[1] - DAMPING[0]) * i64::from(resonance) / 255;
    let first = ONE * ONE / (ONE + tangent * (tangent + damping) / ONE);
    let second = tangent * first / ONE;
    [first, second, tangent * second / ONE]
}

stored_as!(Sweep = v2::audio::Sweep { cutoff, resonance, blocks });
stored_as!(LowPass = v2::audio::LowPass { cutoff, resonance, state });
