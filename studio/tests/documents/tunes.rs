use brasa_hostcalls::sheet::sound_alike;
use brasa_studio::document::tune::{Chord, FIRST_TEXT, Tune, WHOLE};
use proptest::prelude::*;

const EIGHTH: u64 = WHOLE / 8;

fn note(start: u64, length: u64, key: i32) -> Chord {
    Chord { start, length, keys: vec![key], ..Chord::default() }
}

/// Tunes as people write them, with every part of the language.
fn written() -> impl Strategy<Value = String> {
    let word = prop_oneof![
        6 => "[a-gr][+-]?(|2|4|8|16|4\\.|8\\.\\.|12|6|2\\^8|\\.)".prop_map(|it| it.replace("r+", "r").replace("r-", "r")),
        1 => "\\(c e >?g\\)[248]?|c4_>?e|&|\\||> c <|< b >|o[3-5]|l(4|8|16|8\\.)",
        1 => "v[5-9]|q[4-8]|k-2|t1[0-9]0|@saw|@lead|@drums|@env 5,50|@riff|@high|\\[c8 > d8 <\\]3|\\[e : v3 f\\]",
        1 => "// [a-z;|]{1,5}\n|\n// [a-z]{3}\n",
    ];
    let part = (prop::collection::vec(word, 0..14), "|\\[c d8\\]\\*");
    prop::collection::vec(
        part.prop_map(|(words, last)| format!("c8 {} {last}", words.join(" "))),
        1..4,
    )
    .prop_map(|parts| {
        format!("// head\n@riff = (c8 e8) @high = (@bell o6 l8)\n{}", parts.join("; // end\n"))
    })
}

fn comments(text: &str) -> Vec<&str> {
    text.lines().filter_map(|line| Some(line[line.find("//")?..].trim_end())).collect()
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn writing_a_part_again_changes_no_sound_and_no_comment(text in written()) {
        let mut tune = Tune::read(&text).unwrap();
        for index in 0..tune.parts.len() {
            tune.rewrite(index, &tune.parts[index].clone()).unwrap();
            prop_assert!(sound_alike(&text, tune.text()), "{}", tune.text());
            prop_assert_eq!(comments(tune.text()), comments(&text));
        }
        let settled = tune.text().to_owned();
        tune.rewrite(0, &tune.parts[0].clone()).unwrap();
        prop_assert_eq!(tune.text(), settled);
    }

    #[test]
    fn a_note_is_put_in_or_refused_and_the_other_parts_keep_their_bytes(text in written(), start in 0..40_u64, length in 1..20_u64, key in 30..90) {
        let mut tune = Tune::read(&text).unwrap();
        match tune.edit(0, |part| part.add(note(start * EIGHTH, length * EIGHTH, key))) {
            Ok(()) => prop_assert!(tune.parts[0].chord_at(start * EIGHTH).unwrap().keys.contains(&key)),
            Err(_) => prop_assert_eq!(tune.text(), &text),
        }
        let others = text.find("; // end").unwrap_or(text.len());
        prop_assert!(tune.text().ends_with(&text[others..]) && tune.text().starts_with("// head\n@riff = (c8 e8) @high"));
        prop_assert_eq!(comments(tune.text()), comments(&text));
    }

    #[test]
    fn whatever_is_drawn_on_the_roll_can_be_written(edits in prop::collection::vec((0..4, prop::sample::select(vec![4, 8, 12, 16, 24, 32]), 0..60_u64, 1..30_u64, 12..109), 1..25)) {
        let mut tune = Tune::read(FIRST_TEXT).unwrap();
        for (kind, parts, start, length, key) in edits {
            let (start, length, mut model) = (start * WHOLE / parts, length * WHOLE / parts, tune.parts[0].clone());
            let change = |part: &mut brasa_studio::document::tune::Part| match kind {
                0 => { part.clear(&(start..start + length)); Ok(()) }
                _ => part.add(note(start, length, key)),
            };
            change(&mut model).unwrap();
            tune.edit(0, change).unwrap();
            prop_assert_eq!(&tune.parts[0].chords, &model.chords);
        }
    }

    #[test]
    fn any_text_is_read_or_refused(text in "[a-gr&|;$@\\[\\]()=<>lo48./ \n*:é]{0,24}") {
        if let Ok(mut tune) = Tune::read(&text) {
            for index in 0..tune.parts.len() {
                if tune.rewrite(index, &tune.parts[index].clone()).is_ok() {
                    prop_assert!(sound_alike(&text, tune.text()), "{}", tune.text());
                }
            }
        }
    }
}

#[test]
fn a_tune_is_written_as_a_person_would() {
    let mut tune = Tune::read(FIRST_TEXT).unwrap();
    for (start, length, key) in
        [(0, 1, 72), (1, 3, 76), (6, 4, 71), (16, 8, 60), (16, 8, 64), (33, 1, 61)]
    {
        tune.edit(0, |part| part.add(note(start * EIGHTH, length * EIGHTH, key))).unwrap();
    }
    tune.edit(2, |part| part.add(note(2 * EIGHTH, EIGHTH, 62))).unwrap();
    tune.set_tempo(90).unwrap();
    tune.set_instrument(0, "bell").unwrap();
    tune.set(1, "v", &[7]).unwrap();
    tune.set_loop(WHOLE).unwrap();
    let wanted = "t90\n\n@bell v10 l8\no5 c e4. r4 <b4& | $ b4 r2. | (c e)1 | r1 |\nr o4 c+ r2. | ;\n\n\
        @bass v7 l8\nr1 | r1 | r1 | r1 | ;\n\n@drums v10 l8\nr4 d r2^8 | r1 | r1 | r1 |\n";
    assert_eq!(tune.text(), wanted);
    assert_eq!(
        (tune.loop_start(), tune.seconds_at(3 * WHOLE), tune.time_after(8.0)),
        (WHOLE, 8.0, 3 * WHOLE)
    );
}

#[test]
fn parts_come_and_go_and_the_tempo_and_the_loop_stay() {
    let mut tune = Tune::read("// mine\n@lead t90 c1 $ d1 // last").unwrap();
    tune.add_part("drums").unwrap();
    tune.remove_part(0).unwrap();
    assert_eq!(
        (tune.parts.len(), tune.parts[0].is_drums, tune.tempo(), tune.loop_start()),
        (1, true, 90, WHOLE)
    );
    tune.set_length(3 * WHOLE).unwrap();
    assert_eq!((tune.length(), comments(tune.text())), (3 * WHOLE, vec!["// mine", "// last"]));
}

#[test]
fn a_repeat_is_kept_until_it_is_written_out() {
    let mut tune = Tune::read("l8 [c d]2 [e v3]2").unwrap();
    assert!(
        tune.edit(0, |part| part.add(note(EIGHTH, EIGHTH, 70))).unwrap_err().contains("repeat")
    );
    assert!(tune.write_out(0, 4 * EIGHTH).unwrap_err().contains("in the text"));
    tune.write_out(0, EIGHTH).unwrap();
    assert_eq!(tune.text(), "l8 o4 c d c d [e v3]2");
}

#[test]
fn every_part_of_the_bundled_tunes_can_be_written_again() {
    let mut folders = vec![std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../cartridges")];
    let mut parts = 0;
    while let Some(folder) = folders.pop() {
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == "mml") {
                let text = std::fs::read_to_string(&path).unwrap();
                let mut tune = Tune::read(&text).unwrap();
                (0..tune.parts.len())
                    .for_each(|it| tune.rewrite(it, &tune.parts[it].clone()).unwrap());
                assert!(
                    sound_alike(&text, tune.text()) && comments(&text) == comments(tune.text()),
                    "{path:?}"
                );
                parts += tune.parts.len();
            }
        }
    }
    assert!(parts > 20);
}

#[test]
fn a_waltz_keeps_its_bars() {
    let mut tune = Tune::read("l4 o5 g c e | g2 e | r2. |").unwrap();
    tune.edit(0, |part| part.add(note(14 * EIGHTH, 2 * EIGHTH, 72))).unwrap();
    assert_eq!((tune.bar(), tune.text()), (6 * EIGHTH, "l4 o5 g c e | g2 e | r c r |"));
    tune.set_bar(WHOLE / 2).unwrap();
    assert_eq!((tune.bar(), tune.text()), (WHOLE / 2, "l4 o5 g c | e g2 e | r c |\nr"));
}
