//! Loop points, compressed sounds, the echo and the low-pass filter, judged by what comes out.

use crate::listen::{Signal, assert_near};
use crate::rig::{Rig, variant};
use brasa_assets::{Bank, Sound};
use brasa_hostcalls::{DevicesSnapshot, Input};
use serde_json::{Value as Json, json};
use std::f64::consts::TAU;

/// A tenth of a second of each pitch in turn, at 24 kHz.
fn pitches(hertz: &[f64]) -> Sound {
    let tone = |hertz: f64| (0..2400).map(move |at| (TAU * hertz * f64::from(at) / 24_000.0).sin());
    let samples = hertz.iter().flat_map(|&hertz| tone(hertz)).map(|it| (it * 20_000.0) as i16);
    Sound::new(24_000, 1, samples.collect()).unwrap()
}

fn playing(sound: Sound, args: Json) -> Rig {
    let mut rig = Rig::with_assets(vec![(Bank::Sound(sound.into()), true)]);
    rig.call("audio.play", args);
    rig
}

fn sine(rig: &mut Rig, hertz: f64, seconds: f64) -> Json {
    rig.call("audio.tone", json!([hertz, seconds, variant("Wave.Sine")]))
}

/// The pitch in each tenth of a second.
fn tenths(heard: &Signal) -> Vec<i32> {
    let starts = (0..heard.0.len() / 4800).map(|tenth| tenth as f64 / 10.0);
    starts.map(|start| heard.during(start + 0.01..start + 0.09).hertz().round() as i32).collect()
}

#[test]
fn only_the_part_between_the_loop_points_repeats() {
    let plain = pitches(&[880.0, 440.0, 660.0, 220.0]).with_loop(2400..7200).unwrap();
    for sound in [plain.compressed().unwrap(), plain] {
        let heard = playing(sound.clone(), json!({"sound": 0, "looped": true})).listen(0.7);
        assert_eq!(tenths(&heard), [880, 440, 660, 440, 660, 440, 660]);
        assert!(heard.steepest() < 2200, "the loop clicks: {}", heard.steepest());
        assert_eq!(tenths(&playing(sound, json!([0])).listen(0.4)), [880, 440, 660, 220]);
    }
}

#[test]
fn a_compressed_sound_plays_exactly_as_its_decoded_samples_do() {
    let left_and_right = pitches(&[880.0, 3000.0, 50.0]).samples().to_vec();
    let compressed = Sound::new(44_100, 2, left_and_right).unwrap().compressed().unwrap();
    let decoded = Sound::new(44_100, 2, compressed.samples().to_vec()).unwrap();
    for pitch in [0.3, 1.0, 9.0] {
        let [a, b] = [&compressed, &decoded].map(|sound| {
            let sound = sound.clone().with_loop(319..1001).unwrap();
            playing(sound, json!({"sound": 0, "looped": true, "pitch": pitch})).pass(12)
        });
        assert!(a == b && Signal::of(&a, 1).peak() > 10_000, "at pitch {pitch}");
    }
}

#[test]
fn the_echo_repeats_more_softly_each_time_and_ends_in_silence() {
    let mut rig = Rig::new();
    rig.call("audio.set_echo", json!([0.1, 0.5, 0.25]));
    sine(&mut rig, 1000.0, 0.05);
    let heard = rig.listen(1.2);
    let level = |start: f64| heard.during(start + 0.01..start + 0.04).strength(1000.0) / 6144.0;
    for (start, share) in [(0.0, 1.0), (0.1, 0.5), (0.2, 0.125), (0.3, 0.031)] {
        assert_near(level(start), share, 0.003);
    }
    assert_near(heard.stretches()[1].start, 0.1, 0.001);
    assert_eq!(heard.during(1.0..1.2).peak(), 0);
    assert_eq!(rig.state()["audio"]["mixer"]["echo"]["line"], json!([]));
    rig.call("audio.set_echo", json!([0]));
    rig.pass(4);
    assert_eq!(rig.state()["audio"]["mixer"]["echo"], Json::Null);
}

#[test]
fn the_echo_can_spare_the_music() {
    for (music, repeats) in [(true, 2), (false, 1)] {
        let mut rig = Rig::new();
        rig.call("audio.set_echo", json!([0.3, 0.5, 0, music]));
        rig.call("audio.music", json!(["@sine t240 a8", 1, false]));
        assert_eq!(rig.listen(0.8).notes(), vec![69; repeats]);
    }
}

#[test]
fn the_filter_has_two_poles_and_can_ring() {
    let gain = |cutoff: f64, resonance: f64, hertz: f64| {
        let mut rig = Rig::new();
        rig.call("audio.set_low_pass", json!([cutoff, resonance]));
        rig.call("audio.tone", json!([hertz, 1, variant("Wave.Sine"), 0.25]));
        rig.listen(0.7).during(0.2..0.7).strength(hertz) / 1536.0
    };
    for cutoff in [60.0, 1000.0] {
        assert_near(gain(cutoff, 0.0, cutoff / 4.0), 1.0, 0.01);
        assert_near(gain(cutoff, 0.0, cutoff), 0.707, 0.01);
        assert_near(gain(cutoff, 0.0, cutoff * 4.0), 1.0 / 16.0, 0.004);
    }
    assert_near(gain(12_000.0, 0.0, 12_000.0), 0.707, 0.01);
    assert_near(gain(1000.0, 1.0, 1000.0), 8.0, 0.1);
}

#[test]
fn a_filter_on_one_sound_leaves_the_others_and_goes_when_it_opens() {
    let mut rig = Rig::new();
    let muffled = sine(&mut rig, 4000.0, 2.0);
    sine(&mut rig, 3000.0, 2.0);
    rig.call("audio.set_low_pass", json!([400, 0, 0.2, muffled]));
    let heard = rig.listen(0.4);
    assert!(heard.during(0.0..0.02).strength(4000.0) > 6000.0, "it sweeps down from open");
    assert_near(heard.during(0.2..0.4).strength(4000.0), 59.0, 4.0);
    assert_near(heard.during(0.2..0.4).strength(3000.0), 6144.0, 20.0);
    rig.call("audio.set_low_pass", json!([20_000, 0, 0, muffled]));
    assert_near(rig.listen(0.2).strength(4000.0), 6144.0, 20.0);
    assert_eq!(rig.state()["audio"]["mixer"]["playbacks"][0]["filter"], Json::Null);
}

fn with_effects(on_the_mix: bool) -> Rig {
    let mut rig = Rig::new();
    let music = rig.call("audio.music", json!(["@saw l16 c e g"]));
    rig.call("audio.set_low_pass", json!([300, 0.8, 1, music]));
    if on_the_mix {
        rig.call("audio.set_echo", json!([0.07, 0.8, 0.7]));
        rig.call("audio.set_low_pass", json!([2000]));
    }
    rig
}

#[test]
fn effects_are_the_same_after_skipping_or_restoring() {
    for on_the_mix in [false, true] {
        let (mut heard, mut skipped) = (with_effects(on_the_mix), with_effects(on_the_mix));
        heard.pass(20);
        for _ in 0..20 {
            skipped.devices.end_frame();
            skipped.devices.skip_audio();
            skipped.devices.begin_frame(Input::default());
        }
        assert!(heard.bytes() == skipped.bytes());
        let mut restored = Rig::new();
        restored.devices.restore(&serde_json::from_value(heard.state()).unwrap()).unwrap();
        assert!(restored.pass(10) == heard.pass(10));
    }
}

#[test]
fn forged_effects_are_refused_or_only_sound_bad() {
    let mut rig = with_effects(true);
    rig.pass(2);
    let state = rig.state();
    let extreme = json!([[i64::MAX, i64::MIN], [i64::MIN, i64::MAX]]);
    for (field, value, is_accepted) in [
        ("echo/next", json!(400), false),
        ("echo/line", json!([[1, 1]]), false),
        ("echo/settings/blocks", json!(0), false),
        ("echo/settings/blocks", json!(1), true),
        ("echo/settings/feedback", json!(u16::MAX), true),
        ("echo/volume/level", json!(u32::MAX), true),
        ("filter/cutoff/level", json!(u32::MAX), true),
        ("filter/state", extreme.clone(), true),
        ("playbacks/0/filter/state", extreme, true),
    ] {
        let mut forged = state.clone();
        *forged.pointer_mut(&format!("/audio/mixer/{field}")).unwrap() = value;
        let snapshot: DevicesSnapshot = serde_json::from_value(forged).unwrap();
        assert_eq!(rig.devices.restore(&snapshot).is_ok(), is_accepted, "{field}");
        rig.pass(3);
    }
}

#[test]
fn mml_from_a_web_page_plays_as_it_looks() {
    let play = |text: &str| {
        let mut rig = Rig::new();
        rig.call("audio.play", json!([text]));
        rig.pass(40)
    };
    let pasted = "@sine\u{a0}t2\u{200d}40 k\u{2212}2 b\u{2013}8 \u{ff1e}f\u{266f}\u{ad}8 e\u{266d}";
    assert!(play(pasted) == play("@sine t240 k-2 b-8 >f#8 e-"));
}
