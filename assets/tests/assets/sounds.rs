//! WAV and Ogg Vorbis import.

use crate::{assert_refused, import_files};
use brasa_assets::{Bank, Sound};
use proptest::prelude::*;

/// Made by `sox -n -r 22050 -c 2 tones.ogg synth 0.25 sine 440 sine 880 vol 0.5`.
pub const TONES: &[u8] = include_bytes!("tones.ogg");

pub fn wav(encoding: u16, channels: u16, size: u16, data: &[u8]) -> Vec<u8> {
    let words = |words: [u16; 2]| words.map(u16::to_le_bytes).concat();
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    [
        &b"RIFF"[..],
        &length(48 + data.len()),
        b"WAVEJUNK\x03\0\0\0abc\0fmt \x10\0\0\0",
        &words([encoding, channels]),
        &length(11_025),
        &length(11_025 * usize::from(channels * size)),
        &words([channels * size, size * 8]),
        b"data",
        &length(data.len()),
        data,
    ]
    .concat()
}

fn sound(name: &str, bytes: &[u8]) -> Sound {
    match import_files(&[(name, bytes)]) {
        Ok(Bank::Sound(sound)) => (*sound).clone(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_sample_format_gives_the_same_sound() {
    let expected = Sound::new(11_025, 2, vec![16_384, -32_768]).unwrap();
    for file in [
        wav(1, 2, 1, &[192, 0]),
        wav(1, 2, 2, &[0, 0x40, 0, 0x80]),
        wav(1, 2, 3, &[7, 0, 0x40, 0, 0, 0x80]),
        wav(1, 2, 4, &[7, 7, 0, 0x40, 0, 0, 0, 0x80]),
        wav(3, 2, 4, &[0.5_f32, -3.0].map(f32::to_le_bytes).concat()),
        wav(3, 2, 8, &[0.5_f64, -1.0].map(f64::to_le_bytes).concat()),
    ] {
        assert_eq!(sound("a.wav", &file), expected);
    }
}

#[test]
fn a_law_and_mu_law_are_expanded() {
    assert_eq!(sound("a.wav", &wav(6, 1, 1, &[0xd5, 0xaa, 0x2a])).samples(), [8, 32_256, -32_256]);
    assert_eq!(sound("a.wav", &wav(7, 1, 1, &[0xff, 0x80, 0])).samples(), [0, 32_124, -32_124]);
}

#[test]
fn surround_sound_folds_into_stereo() {
    let frame = [1000_i16, 0, 256, 9000, 0, 512].map(i16::to_le_bytes).concat();
    assert_eq!(sound("a.wav", &wav(1, 6, 2, &frame)).samples(), [1181, 543]);
}

#[test]
fn a_file_from_a_pipe_is_read_to_its_end() {
    let mut file = wav(1, 1, 2, &[1, 0, 2, 0]);
    file[52..56].fill(0xff);
    assert_eq!(sound("a.wav", &file).samples(), [1, 2]);
}

#[test]
fn vorbis_keeps_its_length_and_the_pitch_of_each_side() {
    assert_tones(&sound("a.ogg", TONES), 22_050);
}

/// A quarter of a second, of 440 Hz on the left and 880 Hz on the right.
#[track_caller]
pub fn assert_tones(sound: &Sound, rate: u32) {
    assert_eq!((sound.rate(), sound.channels()), (rate, 2));
    assert!(sound.frames().abs_diff(rate as usize / 4) <= 1, "{} frames", sound.frames());
    for (side, cycles) in [(0, 110), (1, 220)] {
        let samples: Vec<_> = sound.samples().iter().skip(side).step_by(2).collect();
        let falls = samples.windows(2).filter(|pair| *pair[0] >= 0 && *pair[1] < 0).count();
        assert!(falls.abs_diff(cycles) <= 1, "{falls} cycles");
    }
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    assert_refused(&[("a.ogg", &TONES[..TONES.len() - 100])], "cut off");
    let mut damaged = TONES.to_vec();
    damaged[TONES.len() - 100] ^= 1;
    assert_refused(&[("a.ogg", &damaged)], "damaged");
    assert_refused(&[("a.wav", b"ID3\x04 and so on")], "it is MP3 sound");
    assert_refused(&[("a.wav", &wav(1, 0, 2, &[]))], "no channels");
    assert_refused(&[("a.wav", &wav(0x55, 1, 1, &[0; 8]))], "not supported");
}

proptest! {
    #[test]
    fn a_damaged_header_gives_a_sound_or_names_the_file(at in 0..56_usize, byte: u8) {
        let mut file = wav(1, 2, 2, &[1; 16]);
        file[at] = byte;
        match import_files(&[("a.wav", &file)]) {
            Ok(bank) => prop_assert!(matches!(bank, Bank::Sound(it) if it.samples().len() <= 16)),
            Err(fault) => prop_assert!(fault.to_string().starts_with("a.wav: ")),
        }
    }
}
