//! Tones, samples and the mixer, judged by what comes out.

use crate::listen::{Signal, assert_near};
use crate::rig::{Rig, sound, variant};
use brasa_assets::Bank;
use serde_json::{Value as Json, json};
use std::f64::consts::TAU;

/// A fade takes 100 samples.
const FADE: f64 = 0.0025;

fn sine(rig: &mut Rig, mut args: Json) -> Json {
    args["wave"] = variant("Wave.Sine");
    rig.call("audio.tone", args)
}

/// It starts and ends at its loudest, which would click if nothing were done.
fn cosine(rate: u32, hertz: f64, seconds: f64) -> Vec<i16> {
    let rate = f64::from(rate);
    let sample = |at| ((TAU * hertz * f64::from(at) / rate).cos() * 30_000.0) as i16;
    (0..(rate * seconds) as u32).map(sample).collect()
}

fn with_sample(bank: Bank) -> Rig {
    Rig::with_assets(vec![(bank, true)])
}

#[test]
fn tones_have_their_pitch_and_length() {
    for wave in ["Wave.Pulse", "Wave.Triangle", "Wave.Saw", "Wave.Sine"] {
        for hertz in [55.0, 440.0, 3520.0] {
            let mut rig = Rig::new();
            rig.call("audio.tone", json!([hertz, 0.5, variant(wave)]));
            let heard = rig.listen(0.6);
            assert_near(heard.during(0.01..0.49).hertz(), hertz, hertz / 2000.0);
            assert_near(heard.stretches()[0].end, 0.5, FADE);
            assert_eq!(rig.devices.voices(), 0);
        }
    }
}

#[test]
fn waves_have_their_harmonics_and_little_aliasing() {
    let spectrum = |wave, hertz: f64| {
        let mut rig = Rig::new();
        rig.call("audio.tone", json!([hertz, 1, variant(wave)]));
        let heard = rig.listen(0.5);
        move |other: f64| heard.strength(other) / heard.strength(hertz)
    };
    let shapes = [("Wave.Sine", 0.0, 0.0), ("Wave.Triangle", 0.0, 1.0 / 9.0)];
    for (wave, second, third) in
        shapes.into_iter().chain([("Wave.Pulse", 0.0, 1.0 / 3.0), ("Wave.Saw", 0.5, 1.0 / 3.0)])
    {
        let share = spectrum(wave, 200.0);
        assert_near(share(400.0), second, 0.002);
        assert_near(share(600.0), third, 0.002);
    }
    // The 13th harmonic folds down to here, where a plain saw would have 1/13.
    assert!(spectrum("Wave.Saw", 3500.0)(2500.0) < 0.002);
}

#[test]
fn a_narrow_pulse_and_noise_have_no_offset() {
    for args in
        [json!({"frequency": 100, "duty": 0.125}), json!([3000, 0.2, variant("Wave.Noise")])]
    {
        let mut rig = Rig::new();
        rig.call("audio.tone", args);
        let heard = rig.listen(0.2).during(0.05..0.15);
        assert!(heard.peak() > 5000);
        assert_near(heard.0.iter().map(|&it| f64::from(it)).sum::<f64>() / 4800.0, 0.0, 120.0);
    }
}

#[test]
fn an_envelope_rises_falls_holds_and_releases() {
    let mut rig = Rig::new();
    let shape = json!({"frequency": 2000, "seconds": 0.6, "attack": 0.2, "decay": 0.2, "sustain": 0.5, "release": 0.2});
    sine(&mut rig, shape);
    let heard = rig.listen(1.0);
    for (time, level) in
        [(0.1, 0.5), (0.2, 1.0), (0.3, 0.625), (0.5, 0.5), (0.7, 0.125), (0.8, 0.0)]
    {
        assert_near(f64::from(heard.during(time..time + 0.001).peak()) / 6144.0, level, 0.02);
    }
}

#[test]
fn slide_and_vibrato_move_the_pitch() {
    let mut rig = Rig::new();
    sine(&mut rig, json!({"frequency": 440, "seconds": 1, "slide": 24}));
    assert_near(rig.listen(1.1).during(0.48..0.52).hertz(), 880.0, 4.0);
    sine(&mut rig, json!({"frequency": 2000, "seconds": 1, "vibrato": 1}));
    let heard = rig.listen(0.2);
    assert_near(heard.during(0.037..0.047).hertz(), 2119.0, 6.0);
    assert_near(heard.during(0.12..0.13).hertz(), 1888.0, 6.0);
}

#[test]
fn samples_keep_their_pitch_and_length_at_any_rate() {
    for (rate, pitch) in [(8000, 1.0), (22_050, 2.0), (44_100, 1.0), (48_000, 0.5), (192_000, 1.0)]
    {
        let mut rig = with_sample(sound(rate, 1, cosine(rate, 500.0, 0.4)));
        rig.call("audio.play", json!({"sound": 0, "pitch": pitch}));
        let heard = rig.listen(1.0);
        assert_near(heard.during(0.01..0.19).hertz(), 500.0 * pitch, 0.1);
        assert_near(heard.stretches()[0].end, 0.4 / pitch, 2.0 * FADE);
    }
}

#[test]
fn stereo_stays_apart_and_pan_picks_a_side() {
    let pairs = cosine(48_000, 300.0, 0.2).into_iter().zip(cosine(48_000, 700.0, 0.2));
    let mut rig = with_sample(sound(48_000, 2, pairs.flat_map(|(a, b)| [a, b]).collect()));
    rig.call("audio.play", json!([0]));
    let heard = rig.pass(20);
    assert_near(Signal::of(&heard, 0).during(0.01..0.19).hertz(), 300.0, 0.1);
    assert_near(Signal::of(&heard, 1).during(0.01..0.19).hertz(), 700.0, 0.1);
    for (pan, left, right) in [(-1.0, 6144.0, 0.0), (0.0, 6144.0, 6144.0), (0.5, 3072.0, 6144.0)] {
        sine(&mut rig, json!({"frequency": 440, "pan": pan}));
        let heard = rig.pass(20);
        assert_near(Signal::of(&heard, 0).peak(), left, 3.0);
        assert_near(Signal::of(&heard, 1).peak(), right, 3.0);
    }
}

#[test]
fn a_looped_sample_has_no_seam() {
    let mut rig = with_sample(sound(44_100, 1, cosine(44_100, 100.0, 0.05)));
    let handle = rig.call("audio.play", json!({"sound": 0, "looped": true}));
    let heard = rig.listen(1.0).during(0.0025..1.0);
    assert_near(heard.hertz(), 100.0, 0.01);
    assert!(heard.steepest() < 310);
    assert_eq!(rig.call("audio.playing", json!([handle])), true);
}

#[test]
fn nothing_clicks() {
    let mut rig = with_sample(sound(48_000, 1, cosine(48_000, 30.0, 0.1)));
    let mut heard = Vec::new();
    for (name, args) in [
        ("audio.play", json!([0])),
        ("audio.play", json!({"sound": 0, "looped": true})),
        ("audio.set_volume", json!([2, 0.1])),
        ("audio.set_volume", json!([2, 1])),
        ("audio.pause", json!([2])),
        ("audio.resume", json!([2])),
        ("audio.set_pan", json!([2, 1])),
        ("audio.set_pan", json!([2, 0])),
        ("audio.set_mix", json!([0.5])),
        ("audio.stop", json!([2])),
        ("audio.music", json!([0])),
        ("audio.music", json!(["@sine v15 o1 l32 cdefg"])),
        ("audio.stop_all", json!([])),
    ] {
        rig.call(name, args);
        heard.extend(rig.pass(7));
    }
    let heard = Signal::of(&heard, 0);
    assert!(heard.peak() > 22_000);
    assert!(heard.steepest() < 350, "{}", heard.steepest());
    assert_eq!(rig.listen(0.1).peak(), 0);
}

#[test]
fn a_stolen_voice_fades_out() {
    let mut rig = with_sample(sound(48_000, 1, vec![30_000; 48_000]));
    rig.call("audio.play", json!([0]));
    let mut heard = rig.pass(2);
    for _ in 0..16 {
        sine(&mut rig, json!({"frequency": 440, "volume": 0}));
    }
    heard.extend(rig.pass(2));
    assert_eq!((heard[1599][0], heard[1700][0]), (22_500, 0));
    assert!(Signal::of(&heard, 0).steepest() < 250);
}

#[test]
fn sixteen_loud_voices_never_wrap_round() {
    for level in [i16::MAX, i16::MIN] {
        let mut rig = with_sample(sound(48_000, 1, vec![level; 48_000]));
        for _ in 0..16 {
            rig.call("audio.play", json!([0, 100]));
        }
        let heard = rig.listen(0.1).during(0.003..0.1);
        assert!(heard.0.iter().all(|&it| i32::from(it) * i32::from(level.signum()) > 32_000));
    }
}

#[test]
fn priority_decides_who_keeps_a_voice() {
    let mut rig = Rig::new();
    let mut start = |priority| {
        let handle =
            sine(&mut rig, json!({"frequency": 440, "looped": true, "priority": priority}));
        rig.pass(1);
        handle
    };
    let handles: Vec<Json> =
        [9, 5, 5].into_iter().chain([7; 13]).chain([4, 5]).map(&mut start).collect();
    let silent = |&at: &usize| rig.call("audio.playing", json!([handles[at]])) == false;
    assert_eq!((0..18).filter(silent).collect::<Vec<_>>(), [1, 16]);
    rig.expect("audio.voices [] -> 16");
}

#[test]
fn stopping_releases_or_fades() {
    for (release, fade) in [(0.3, 0.0), (0.0, 0.3)] {
        let mut rig = Rig::new();
        let handle = sine(&mut rig, json!({"frequency": 440, "looped": true, "release": release}));
        rig.pass(60);
        assert_eq!(rig.call("audio.position", json!([handle])), 1.0);
        rig.call("audio.stop", json!([handle, fade]));
        assert_eq!(rig.call("audio.playing", json!([handle])), false);
        assert_near(rig.listen(0.5).stretches()[0].end, 0.3, 0.01);
        assert_eq!(rig.devices.voices(), 0);
    }
}

#[test]
fn a_lagging_frame_is_neither_heard_nor_told_of_the_lag() {
    let mut rig = Rig::new();
    let short = sine(&mut rig, json!({"frequency": 440, "seconds": 0.02}));
    rig.pass(1);
    rig.devices.mix();
    sine(&mut rig, json!({"frequency": 440}));
    assert_eq!(Signal::of(rig.devices.mix(), 0).peak(), 0);
    assert_eq!(rig.call("audio.playing", json!([short])), true);
    assert!(rig.listen(0.1).peak() > 6000);
}

#[test]
fn skipping_and_restoring_leave_the_same_sound() {
    let rigs = [(); 3].map(|()| with_sample(sound(22_050, 1, cosine(22_050, 330.0, 0.3))));
    let [mut mixed, mut skipped, mut restored] = rigs;
    for frame in 0..200 {
        for rig in [&mut mixed, &mut skipped] {
            rig.call(
                "audio.music",
                json!(["@lead l16 ce_g>c; @strings (ceg)2; @drums l8 [cede]*"]),
            );
            rig.call("audio.play", json!({"sound": 0, "pitch": 1.1, "looped": frame % 50 == 0}));
        }
        restored.devices.restore(&serde_json::from_value(skipped.state()).unwrap()).unwrap();
        assert_eq!(mixed.pass(1), restored.pass(1), "frame {frame}");
        skipped.devices.end_frame();
        skipped.devices.skip_audio();
        skipped.devices.begin_frame(Default::default());
        assert_eq!(mixed.state(), skipped.state());
    }
    assert!(mixed.devices.voices() > 12);
}

#[test]
fn a_frame_has_a_limit_of_calls() {
    let mut rig = Rig::new();
    for _ in 0..4096 {
        rig.raw("audio.pause", &[1.into()]).unwrap();
    }
    rig.expect("audio.tone [440] -> LIMIT");
    rig.pass(1);
    rig.expect("audio.tone [440] -> 1");
}
