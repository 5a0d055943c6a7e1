//! MML, judged by what comes out.

use crate::listen::{Signal, assert_near};
use crate::rig::Rig;
use brasa_assets::Bank;
use brasa_hostcalls::check_mml;
use proptest::prelude::*;
use serde_json::json;

/// Notes with clear gaps between them.
const DRY: &str = "@sine @env 0,0,100,0 q6";

fn once(mml: &str, seconds: f64) -> Signal {
    let mut rig = Rig::new();
    rig.call("audio.play", json!([mml]));
    rig.listen(seconds)
}

fn notes(mml: &str) -> Vec<i32> {
    once(&format!("{DRY} l16 {mml}"), 2.0).notes()
}

#[track_caller]
fn assert_times(actual: impl IntoIterator<Item = f64>, expected: &[f64]) {
    let actual: Vec<f64> = actual.into_iter().collect();
    assert_eq!(actual.len(), expected.len(), "{actual:?}");
    actual
        .iter()
        .zip(expected)
        .for_each(|(&actual, &expected)| assert_near(actual, expected, 0.004));
}

fn starts(heard: &Signal) -> Vec<f64> {
    heard.stretches().iter().map(|time| time.start).collect()
}

#[test]
fn notes_have_their_pitches() {
    assert_eq!(notes("cdefgab>c"), [60, 62, 64, 65, 67, 69, 71, 72]);
    assert_eq!(notes("c+ c# d- c- f++ o6 c <c k-3 c"), [61, 61, 61, 59, 67, 84, 72, 69]);
    for (mml, hertz) in [("a", 440.0), ("o1 a", 55.0), ("o7 c", 2093.0), ("y50 a", 452.89)] {
        assert_near(
            once(&format!("l1 {mml}"), 1.0).during(0.1..0.9).hertz(),
            hertz,
            hertz / 5000.0,
        );
    }
}

#[test]
fn notes_have_their_lengths() {
    let heard = once(&format!("{DRY} c c8 c8. r16 c4^8 l12 ccc l8 c. c^ c&c c"), 4.5);
    assert_times(
        starts(&heard),
        &[0.0, 0.5, 0.75, 1.25, 2.0, 2.167, 2.333, 2.5, 2.875, 3.375, 3.875],
    );
    let heard = once(&format!("{DRY} q4 c q1 c q4 c&d"), 2.0);
    assert_times(heard.stretches().iter().map(|time| time.end), &[0.25, 0.5625, 1.75]);
}

#[test]
fn the_tempo_is_shared_and_does_not_drift() {
    assert_times(starts(&once(&format!("{DRY} cccc; t60 r t240 r"), 2.0)), &[0.0, 1.0, 1.25, 1.5]);
    let mut rig = Rig::new();
    rig.call("audio.music", json!([format!("{DRY} t137 l16 c")]));
    assert_near(starts(&rig.listen(22.0))[200], 200.0 * 15.0 / 137.0, 0.003);
}

#[test]
fn repeats_and_names_unroll() {
    assert_eq!(notes("[c [d]3 ] e"), [60, 62, 62, 62, 60, 62, 62, 62, 64]);
    assert_eq!(notes("[c : d]3 e"), [60, 62, 60, 62, 60, 64]);
    assert_eq!(notes("[c>]3"), [60, 72, 84]);
    assert_eq!(
        notes("@riff1 = (c e) @twice=(@riff1 @RIFF1) @twice k2 @riff1"),
        [60, 64, 60, 64, 62, 66]
    );
    assert_eq!(once(&format!("r2^8; {DRY} l8 [c d]*"), 2.0).notes(), [60, 62, 60, 62, 60]);
}

#[test]
fn music_loops_from_the_mark_or_ends() {
    let mut rig = Rig::with_assets(vec![(Bank::Data(format!("{DRY} l8 c $ d e").into()), true)]);
    rig.call("audio.music", json!([0]));
    assert_eq!(rig.listen(1.7).notes(), [60, 62, 64, 62, 64, 62, 64]);
    rig.expect("audio.music [0] -> 1\n audio.position [1] -> 0.7\n audio.stop_music [] -> []");
    rig.pass(1);
    rig.expect(r#"audio.music {"tune": 0, "looped": false} -> 2"#);
    assert_eq!(rig.listen(2.0).notes(), [60, 62, 64]);
    rig.expect("audio.playing [2] -> false");
}

#[test]
fn parts_and_chords_sound_together() {
    let heard = once("@sine o3 a1; @sine (e >c#)1", 1.0);
    for hertz in [220.0, 329.63, 554.37] {
        assert_near(heard.strength(hertz), 4096.0, 40.0);
    }
    assert!(heard.strength(440.0) < 10.0);
}

#[test]
fn pitch_effects_bend_notes() {
    assert_near(once("@sine q8 a2_>a", 1.0).during(0.48..0.52).hertz(), 622.0, 4.0);
    assert_near(once("@sine q8 @slide-24 a2", 1.0).during(0.48..0.52).hertz(), 220.0, 2.0);
    let heard = once("@sine @arp 12,7 a2", 0.2);
    for (start, hertz) in [(0.003, 440.0), (0.035, 880.0), (0.068, 659.3)] {
        assert_near(heard.during(start..start + 0.03).hertz(), hertz, 1.0);
    }
}

#[test]
fn speed_and_pitch_are_independent() {
    let mut rig = Rig::new();
    rig.call("audio.play", json!({"sound": format!("{DRY} cde"), "pitch": 2}));
    rig.call("audio.set_speed", json!([1, 2]));
    let heard = rig.listen(1.0);
    assert_eq!(heard.notes(), [72, 74, 76]);
    assert_times(starts(&heard), &[0.0, 0.25, 0.5]);
}

#[test]
fn new_music_cross_fades_and_outranks_effects() {
    let mut rig = Rig::new();
    rig.call("audio.music", json!(["@sine v15 a1"]));
    rig.pass(6);
    rig.call("audio.music", json!({"tune": "@sine v15 >a1", "fade": 1}));
    let halfway = rig.listen(1.1).during(0.45..0.55);
    assert_near(halfway.strength(440.0), 3072.0, 40.0);
    assert_near(halfway.strength(880.0), 3072.0, 40.0);
    for _ in 0..40 {
        rig.call("audio.tone", json!({"frequency": 100, "volume": 0}));
    }
    assert_near(rig.listen(0.1).strength(880.0), 6144.0, 40.0);
}

#[test]
fn every_instrument_and_drum_has_a_sound_of_its_own_that_ends() {
    let voices = "pulse triangle saw noise sine lead bass piano pluck bell flute brass strings";
    let tunes = voices.split(' ').map(|name| format!("@{name} c"));
    let tunes = tunes.chain("cdefgab".chars().map(|drum| format!("@drums {drum}")));
    let mut heard = Vec::new();
    for tune in tunes {
        let signal = once(&tune, 1.5);
        assert!(signal.peak() > 2000 && signal.during(1.4..1.5).peak() == 0, "{tune}");
        assert!(!heard.contains(&signal), "{tune}");
        heard.push(signal);
    }
}

#[test]
fn case_spacing_and_comments_change_nothing() {
    let plain = once("t150@lead l8[c+4.d:e]2@env5,80,50,20(ceg)4;@drums[ce]*", 3.0);
    let spaced = "\u{feff}T 150 // brisk; light\r\n@LEAD\tL8 | [ C♯ 4 . D : E ] 2\r\n\r\n\
        @Env 5 , 80, 50,20\u{a0}( C E G )4 ;\n@DRUMS [C E] * ; // the end";
    assert!(plain.peak() > 0 && plain == once(spaced, 3.0));
}

#[test]
fn errors_name_their_place_and_cause() {
    for (mml, expected) in [
        ("cde\n  fgh", "2:5: `h` is not an MML command"),
        ("c\u{1b}", "1:2: `\\u{1b}` is not an MML command"),
        ("o9", "1:2: the octave must be a number from 0 to 8"),
        ("c0", "1:2: a length must be a number from 1 to 96"),
        ("t", "1:2: the tempo must be a number from 20 to 480"),
        ("c [de; f", "1:3: this `[` has no `]`"),
        ("@pinao c", "1:1: `@pinao` is not defined: did you mean `@piano`?"),
        ("@saw = (c)", "1:1: `@saw` is built in: choose another name"),
        ("[c>]9", "1:2: this note is too high: check the `<` and `>` before it"),
        ("c $ d; c8 $ d", "1:11: this `$` is not at the same moment as the first one"),
        ("c $", "1:3: nothing comes after this `$`"),
        ("[c]* d", "1:6: nothing can follow `]*`: start another part with `;`"),
        ("(c4 e)", "1:1: a chord holds only notes and octave marks, as in `(c e g >c)2`"),
        ("t20 [r1]999", "1:1: the tune is over an hour long"),
    ] {
        assert_eq!(check_mml(mml).unwrap_err().to_string(), expected);
    }
    let trap = Rig::new().trap("audio.music", json!(["c ]"]));
    assert_eq!(trap, "BAD_ARGUMENT: bad MML at 1:3: this `]` has no `[`");
}

#[test]
fn endless_and_deep_tunes_are_refused() {
    let chain: String = (0..999).map(|at| format!("@p{} = (@p{at}) ", at + 1)).collect();
    for (mml, cause) in [
        ("[[[[]999]999]999]999".into(), "commands"),
        ("c; []*".into(), "commands"),
        ("[[c96]999]21".into(), "notes"),
        ("[".repeat(60_000), "nested"),
        (format!("@p0 = (c) {chain} @p999"), "nested"),
        ("c".repeat(70_000), "64 KiB"),
        ("c;".repeat(17), "16 parts"),
    ] {
        assert!(check_mml(&mml).unwrap_err().message.contains(cause), "{cause}");
    }
}

#[test]
fn the_manual_s_tunes_play() {
    let manual = include_str!("../../../docs/audio.md");
    let tunes: Vec<_> =
        manual.split("```mml").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!tunes.is_empty());
    tunes.iter().for_each(|tune| assert!(once(tune, 1.0).peak() > 1000, "{tune}"));
}

const WORDS: &str = "c d+ b- r c96 g1... a^ (ceg) c_>c & > < o0 o8 l96 t480 t20 v0 v15 q1 p-100 k48 y-100 \
    [c] [:c]9 [e]* [ ] ; $ @drums @noise @bell @duty1 @env0 @env60000,1,1,1 @vibrato2400,60 \
    @slide96 @arp-48,48 @x=(c) @x é";

proptest! {
    #[test]
    fn any_jumble_of_commands_plays_or_is_refused(
        words in prop::collection::vec(prop::sample::select(WORDS.split_whitespace().collect::<Vec<_>>()), 0..12),
        speed in 0.0..5.0,
    ) {
        let (mml, mut rig) = (words.join(" "), Rig::new());
        prop_assert_eq!(rig.attempt("audio.music", json!([mml])).is_ok(), check_mml(&mml).is_ok());
        rig.call("audio.set_speed", json!([1, speed]));
        for _ in 0..20 {
            rig.pass(1);
            prop_assert!(rig.devices.voices() <= 16);
        }
    }
}
