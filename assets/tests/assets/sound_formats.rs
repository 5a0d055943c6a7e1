//! MP3, FLAC and tracker import, irregular files, loop points and compression.

use crate::sounds::{TONES, assert_tones, wav};
use crate::{assert_fails, attempt, imported, longs, revision_1};
use brasa_assets::AssetTable;
use std::f64::consts::TAU;
use symphonia::core::{checksum::Crc32, io::Monitor};

/// The tones of [`TONES`], by `ffmpeg -b:a 48k`.
pub const MP3: &[u8] = include_bytes!("tones.mp3");
/// The same at 8 kHz, by `flac -b 512 -T LOOPSTART=500 -T LOOPLENGTH=1000`.
pub const FLAC: &[u8] = include_bytes!("tones.flac");

fn sine_wav(rate: u32, seconds: f64, hertz: [f64; 2]) -> Vec<u8> {
    let frames = (0..(f64::from(rate) * seconds) as u32).map(|at| f64::from(at) / f64::from(rate));
    let samples =
        frames.flat_map(|time| hertz.map(|it| ((TAU * it * time).sin() * 16_000.0) as i16));
    let mut file = wav(1, 2, 2, &samples.flat_map(i16::to_le_bytes).collect::<Vec<_>>());
    file[36..40].copy_from_slice(&rate.to_le_bytes());
    file
}

/// A second at 8 kHz whose `smpl` chunk loops frames 2,000 to 5,999.
pub fn looped_wav() -> Vec<u8> {
    let sampler = longs(&[60, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 0, 2000, 5999, 0, 0]);
    [&sine_wav(8000, 1.0, [440.0; 2]), &b"smpl"[..], &sampler].concat()
}

/// Two patterns of four rows. The first plays a square wave, and the second jumps to itself.
fn module() -> Vec<u8> {
    let mut file = vec![0; 1084 + 2 * 1024];
    file[42..50].copy_from_slice(&[0, 16, 0, 64, 0, 0, 0, 16]);
    file[950..954].copy_from_slice(&[2, 127, 0, 1]);
    file[1080..1088].copy_from_slice(b"M.K.\x01\xac\x10\0");
    file[1084 + 3 * 16 + 2] = 0x0d;
    file[1084 + 1024 + 3 * 16 + 2..][..2].copy_from_slice(&[0x0b, 1]);
    file.extend([[100; 16], [156; 16]].as_flattened());
    file
}

#[test]
fn mp3_and_flac_keep_their_length_with_any_tags_and_any_name() {
    for (file, rate) in [(MP3, 22_050), (FLAC, 8000), (TONES, 22_050)] {
        let tagged = [&b"ID3\x03\0\0\0\0\0\x02..TAG"[..12], file, b"TAG", &[0; 125]].concat();
        assert_tones(imported(&[("a.mp3", file)]).quietly().sound(), rate);
        assert_tones(imported(&[("a.wav", &tagged)]).quietly().sound(), rate);
    }
}

#[test]
fn what_is_there_of_a_cut_file_is_kept_with_a_warning() {
    for file in [MP3, FLAC, &sine_wav(8000, 0.25, [440.0; 2])] {
        let outcome = imported(&[("a.wav", &file[..file.len() * 3 / 4])]).warns("it is cut off");
        let seconds = outcome.sound().frames() as f64 / f64::from(outcome.sound().rate());
        assert!((0.1..0.2).contains(&seconds), "{seconds}");
    }
}

#[test]
fn joined_files_play_one_after_the_other() {
    assert_eq!(imported(&[("a.ogg", &TONES.repeat(2))]).quietly().sound().frames() / 10, 1102);
    assert!(imported(&[("a.mp3", &MP3.repeat(3))]).sound().frames() > 3 * 5512);
}

#[test]
fn cover_art_in_an_ogg_file_is_passed_over() {
    let mut art = [&b"OggS\0\x02"[..], &[0; 20], &[1, 7], b"\x80theora"].concat();
    let mut checksum = Crc32::new(0);
    checksum.process_buf_bytes(&art);
    art[22..26].copy_from_slice(&checksum.crc().to_le_bytes());
    assert_tones(imported(&[("a.ogg", &[&art, TONES].concat())]).quietly().sound(), 22_050);
}

#[test]
fn irregular_wav_files_give_their_samples() {
    let regular = wav(1, 1, 2, &[1, 2, 3, 4]);
    let unpadded = [&regular[..23], &regular[24..]].concat();
    let mut no_frame_size = regular.clone();
    no_frame_size[44] = 0;
    let big_endian =
        b"RIFX\0\0\0\x28WAVEfmt \0\0\0\x10\0\x01\0\x01\0\0\x2b\x11\0\0\0\0\0\x02\0\x10\
        data\0\0\0\x04\x02\x01\x04\x03";
    for file in [&unpadded[..], &no_frame_size, big_endian] {
        assert_eq!(imported(&[("a.wav", file)]).quietly().sound().samples(), [0x201, 0x403]);
    }
}

#[test]
fn loop_points_come_from_the_file_or_the_manifest() {
    let file = looped_wav();
    let with =
        |start, end| attempt(&[("a.wav", &file)], |it| (it.loop_start, it.loop_end) = (start, end));
    let points = |start, end| with(start, end).unwrap().quietly().sound().loop_points();
    assert_eq!(points(None, None), Some(2000..6000));
    assert_eq!(points(Some(0.5), Some(1.0)), Some(4000..8000));
    assert_eq!(points(Some(0.0), Some(1.0)), None);
    assert_eq!(imported(&[("a.flac", FLAC)]).sound().loop_points(), Some(500..1500));
    assert_eq!(
        with(Some(3000.0), None).unwrap().warns("0.375 s").sound().loop_points(),
        Some(3000..6000)
    );
    assert_fails(with(Some(1.5), None), "`loop_start` is 1.5 s, and the sound lasts 1.000 s");
    assert_fails(with(Some(0.9), None), "not before its end at 0.750 s");
    let old = attempt(&[("a.wav", &file)], revision_1).unwrap().warns("ignored; `machine = 2`");
    assert_eq!(old.sound().loop_points(), None);
}

#[test]
fn a_module_plays_once_and_loops_where_it_jumps_to() {
    let outcome = imported(&[("a.mod", &module())]).quietly();
    let (sound, pattern) = (outcome.sound(), 4 * 5760);
    let points = sound.loop_points().unwrap();
    assert!(
        points.start.abs_diff(pattern) <= 1 && points.end.abs_diff(2 * pattern) <= 1,
        "{points:?}"
    );
    // Period 428 plays 8,287 samples a second, and the wave has 32.
    let left: Vec<_> = sound.samples().iter().step_by(2).collect();
    let falls = left.windows(2).filter(|pair| *pair[0] >= 0 && *pair[1] < 0).count();
    assert!(falls.abs_diff(249) <= 3, "{falls} cycles");
    assert_fails(attempt(&[("a.mod", b"not music")], |_| {}), "not whole tracker music");
}

/// How far below a sine of this pitch the error in a channel is, in decibels.
fn fidelity(sound: &brasa_assets::Sound, channel: usize, hertz: f64) -> f64 {
    let (mut reader, inside) = (sound.channel(channel), 100..sound.frames() - 100);
    let true_sample =
        |at: usize| (TAU * hertz * at as f64 / f64::from(sound.rate())).sin() * 16_000.0;
    let error: f64 =
        inside.clone().map(|at| (f64::from(reader.sample(at)) - true_sample(at)).powi(2)).sum();
    10.0 * (16_000_f64.powi(2) / 2.0 / (error / inside.len() as f64)).log10()
}

#[test]
fn only_a_long_sound_is_compressed_and_revision_1_says_that_it_is_not() {
    assert!(!imported(&[("a.wav", &sine_wav(2000, 10.0, [50.0; 2]))]).sound().is_compressed());
    let file = sine_wav(2000, 10.1, [50.0, 70.0]);
    let long = imported(&[("a.wav", &file)]).quietly();
    assert_eq!((long.sound().is_compressed(), long.sound().frames()), (true, 20_200));
    assert!(fidelity(long.sound(), 0, 50.0) > 50.0 && fidelity(long.sound(), 1, 70.0) > 50.0);
    let old = attempt(&[("a.wav", &file)], revision_1).unwrap().warns("`machine = 2`");
    let kept = attempt(&[("a.wav", &file)], |it| it.compress = Some(false)).unwrap().quietly();
    assert!(old.bank == kept.bank && !kept.sound().is_compressed());
}

#[test]
fn a_compressed_minute_takes_under_3_mib_at_any_rate() {
    for (rate, stored) in [(56_000, 56_000), (96_000, 48_000), (176_400, 44_100)] {
        let file = sine_wav(rate, 0.5, [1000.0, 27_000.0]);
        let outcome = attempt(&[("a.wav", &file)], |it| {
            (it.compress, it.loop_start) = (Some(true), Some(0.25))
        });
        let outcome = outcome.unwrap();
        let sound = outcome.sound();
        assert_eq!((sound.rate(), sound.loop_points()), (stored, Some(stored / 4..stored / 2)));
        assert!(fidelity(sound, 0, 1000.0) > 50.0, "{}", fidelity(sound, 0, 1000.0));
        let aliased = sound.samples()[1001..9000].iter().step_by(2).map(|it| it.abs()).max();
        assert!(rate == stored || aliased < Some(30), "{aliased:?}");
        let mut table = AssetTable::default();
        table.push("a", outcome.bank, true).unwrap();
        assert!(table.to_bytes().len() * 120 <= 3 << 20);
    }
}
