//! The compression of long sounds: QOA's integer codec, in short blocks.
//!
//! A sample is predicted from the four before it, by weights that adapt as they go. What the
//! prediction misses is stored in 3 bits, on a scale that each slice of 20 samples chooses.
//! Every block starts with the predictor's state, so that the mixer can start anywhere and
//! snapshots need hold no decoder.

const SLICE_FRAMES: usize = 20;
const SLICES: usize = 16;
const STATE_BYTES: usize = 16;
/// The samples of one channel that a block holds.
pub(crate) const BLOCK_FRAMES: usize = SLICES * SLICE_FRAMES;
pub(crate) const BLOCK_BYTES: usize = STATE_BYTES + SLICES * 8;

pub(crate) type Block = [i16; BLOCK_FRAMES];

/// What each code adds to the prediction, on each scale.
static STEPS: [[i32; 8]; 16] = {
    let scales = [1, 7, 21, 45, 84, 138, 211, 304, 421, 562, 731, 928, 1157, 1419, 1715, 2048];
    let quarters = [3, 10, 18, 28];
    let (mut steps, mut index) = ([[0; 8]; 16], 0);
    while index < 16 * 8 {
        let (scale, code) = (index / 8, index % 8);
        let size = (scales[scale] * quarters[code / 2] + 2) / 4;
        steps[scale][code] = if code % 2 == 0 { size } else { -size };
        index += 1;
    }
    steps
};

/// Its arithmetic wraps, so that a forged block can only sound bad.
#[derive(Clone, Copy)]
struct Predictor {
    history: [i32; 4],
    weights: [i32; 4],
}

impl Predictor {
    #[inline(always)]
    fn predict(&self) -> i32 {
        let (h, w) = (self.history, self.weights);
        let older = w[0].wrapping_mul(h[0]).wrapping_add(w[1].wrapping_mul(h[1]));
        older.wrapping_add(w[2].wrapping_mul(h[2])).wrapping_add(w[3].wrapping_mul(h[3])) >> 13
    }

    /// Gives the sample that is `step` from the prediction, and learns from it.
    #[inline(always)]
    fn advance(&mut self, prediction: i32, step: i32) -> i32 {
        let sample = (prediction + step).clamp(i16::MIN.into(), i16::MAX.into());
        let (h, w, change) = (self.history, self.weights, step >> 4);
        let moved = |i: usize| w[i].wrapping_add(if h[i] < 0 { -change } else { change });
        self.weights = [moved(0), moved(1), moved(2), moved(3)];
        self.history = [h[1], h[2], h[3], sample];
        sample
    }
}

pub(crate) fn decode(bytes: &[u8; BLOCK_BYTES], out: &mut Block) {
    let word = |index: usize| i16::from_le_bytes([bytes[index * 2], bytes[index * 2 + 1]]).into();
    let mut predictor =
        Predictor { history: [0, 1, 2, 3].map(word), weights: [4, 5, 6, 7].map(word) };
    let slices = bytes[STATE_BYTES..].as_chunks().0.iter().map(|&slice| u64::from_le_bytes(slice));
    for (mut slice, out) in slices.zip(out.as_chunks_mut::<SLICE_FRAMES>().0) {
        let steps = &STEPS[(slice >> 60) as usize];
        for sample in out {
            *sample =
                predictor.advance(predictor.predict(), steps[(slice >> 57 & 7) as usize]) as i16;
            slice <<= 3;
        }
    }
}

/// Compresses one channel, block after block.
pub(crate) struct Encoder {
    predictor: Predictor,
    scale: usize,
}

impl Encoder {
    pub fn new() -> Self {
        Self {
            predictor: Predictor { history: [0; 4], weights: [0, 0, -1 << 13, 1 << 14] },
            scale: 0,
        }
    }

    pub fn encode(&mut self, samples: &Block, out: &mut Vec<u8>) {
        let Predictor { history, weights } = &mut self.predictor;
        for value in history.iter_mut().chain(weights) {
            *value = (*value).clamp(i16::MIN.into(), i16::MAX.into());
            out.extend((*value as i16).to_le_bytes());
        }
        for slice in samples.as_chunks().0 {
            out.extend(self.encode_slice(slice).to_le_bytes());
        }
    }

    /// Tries every scale. The last slice's comes first, since it rules most others out early.
    fn encode_slice(&mut self, samples: &[i16; SLICE_FRAMES]) -> u64 {
        let (start, first, mut least_error, mut best) = (self.predictor, self.scale, i64::MAX, 0);
        'scales: for scale in (first..16).chain(0..first) {
            let (steps, mut predictor) = (&STEPS[scale], start);
            let (mut bits, mut error) = (scale as u64, 0);
            for &sample in samples {
                let prediction = predictor.predict();
                let miss = i32::from(sample) - prediction;
                let beyond =
                    |code: usize| usize::from(2 * miss.abs() > steps[code] + steps[code + 2]);
                let code = 2 * (beyond(0) + beyond(2) + beyond(4)) + usize::from(miss < 0);
                let wrong = i32::from(sample) - predictor.advance(prediction, steps[code]);
                error += i64::from(wrong).pow(2);
                if error >= least_error {
                    continue 'scales;
                }
                bits = bits << 3 | code as u64;
            }
            // Weights that grow too large overflow the prediction, which is heard as a click.
            let size: i64 = predictor.weights.iter().map(|&weight| i64::from(weight).pow(2)).sum();
            error += ((size >> 18) - 0x8ff).max(0).pow(2) * SLICE_FRAMES as i64;
            if error < least_error {
                (self.predictor, self.scale, least_error, best) = (predictor, scale, error, bits);
            }
        }
        best
    }
}
