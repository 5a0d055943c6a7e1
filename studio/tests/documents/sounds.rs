use brasa_studio::document::effect::{Effect, Knob, PRESETS};
use proptest::prelude::*;

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_slider_sets_its_own_number_and_no_other(seed: u64, preset in 0..PRESETS.len(), knob in prop::sample::select(Knob::ALL.to_vec())) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut effect = Effect::read("// mine\n@saw p-30 @env 5 // soft\no3 c8 // low").unwrap();
        effect.randomise(PRESETS[preset].1, &mut random).unwrap();
        effect.mutate(&mut random).unwrap();
        let (before, value) = (effect.clone(), random.i32(knob.range()));
        effect.set(knob, value).unwrap();
        let read = Effect::read(effect.text()).unwrap();
        // With one note, the time of the jump means nothing.
        for other in Knob::ALL.into_iter().filter(|&it| it != Knob::JumpAfter || read.get(Knob::Jump) != 0) {
            prop_assert_eq!(read.get(other), if other == knob { value } else { before.get(other) });
        }
        prop_assert!(["// mine\n", " p-30 ", "// soft\n", "// low"].iter().all(|it| read.text().contains(it)));
    }
}

#[test]
fn an_effect_is_one_or_two_plain_notes() {
    let effect = Effect::read("@duty 10 @pulse @env 5 t125 o5 b24 >e4").unwrap();
    let knobs = [
        Knob::Pitch,
        Knob::Jump,
        Knob::JumpAfter,
        Knob::Length,
        Knob::Duty,
        Knob::Attack,
        Knob::Sustain,
    ];
    assert_eq!(
        (knobs.map(|it| effect.get(it)), effect.seconds(24)),
        ([83, 5, 4, 24, 50, 5, 0], 0.48)
    );
    assert!(
        ["c d e", "c r", "c; d", "(c e)", "@lead c", "[c]2", "", "x"]
            .iter()
            .all(|it| Effect::read(it).is_none())
    );
}
