use crate::support::{READER, build};
use brasa_hostcalls::{Drawing, FrameInput, Keys, Stick};
use brasa_machine::replay::{self, Comparison, Replay, Share, VerdictKind};
use brasa_machine::{Cartridge, Config, History, Machine};
use proptest::prelude::*;
use std::cell::{Cell, RefCell};
use std::path::Path;

fn parse(text: &str) -> Replay {
    Replay::parse(Path::new("r"), text).unwrap()
}

fn summary(cartridge: &Cartridge, text: &str) -> String {
    let comparison =
        Comparison { against: None, read_png: &|_| unreachable!(), show_log: &|_| {}, share: None };
    replay::verify(cartridge, &parse(text), &comparison).unwrap().summary(cartridge)
}

#[test]
fn sticks_and_keys_are_held_and_the_wheel_and_text_last_one_frame() {
    let replay = parse(
        "brasa-replay 1\n1 s2 0 0 127 -127\n1 pointer 3 4 right\n1 wheel 2\n1 wheel 1\n\
         1 keys a SPACE 7\n1 text \"Zo\\u{eb} # \\\"\" # a comment\n3 keys -\n4 end\n",
    );
    let mut machine = Machine::new(&build(READER), Config::default()).unwrap();
    let mut log = Vec::new();
    replay.history().play_all(&mut machine, 4, |machine, it| log.extend(machine.tick(it).log));
    let expected = [
        "0 0 false 0 false ",
        "1 -1 true 3 true Zoë # \"",
        "1 -1 true 0 true ",
        "1 -1 true 0 false ",
    ];
    assert_eq!(log, expected);
}

#[test]
fn a_verdict_claims_only_what_was_compared() {
    let cartridge = build("fn frame() { print(sys.frame()) }");
    let mut history = History::default();
    history.truncate(200);
    let whole = replay::recording(&cartridge, &Config::default(), &history).unwrap();
    assert_eq!(summary(&cartridge, &whole), "no difference in 200 frames");

    let is_kept = |line: &&str| !line.contains(" sound ") && !line.starts_with("199 picture");
    let part: String = whole.lines().filter(is_kept).flat_map(|line| [line, "\n"]).collect();
    let coverage = "the picture of only 120, no sound and every log";
    assert_eq!(
        summary(&cartridge, &part),
        format!("no trap in 200 frames, and its checks hold: {coverage}")
    );
    let (verdict, _) = replay::update(&cartridge, Path::new("r"), &part).unwrap();
    assert_eq!(verdict.summary(&cartridge), "accepted the picture and log of 200 frames");
}

fn recorded(source: &str, frames: u64) -> Replay {
    let mut history = History::default();
    history.truncate(frames);
    parse(&replay::recording(&build(source), &Config::default(), &history).unwrap())
}

fn game(extra: &str) -> String {
    format!("fn frame() {{ let n = sys.frame(); gfx.clear(n * 8); print(n)\n{extra} }}")
}

#[test]
fn playing_ahead_changes_neither_the_verdict_nor_the_log_whoever_rasterises() {
    let (replay, pixel) = (recorded(&game(""), 200), "if n == 100 { gfx.pixel(1, 1, 0xffffff) }");
    let lags = "if n == 101 { while sys.cycles() < 9_000_000 {} }";
    for (extra, summary, lines) in [
        (String::new(), "no difference in 200 frames", 200),
        (pixel.replace("100", "199"), "frame 199 differs: picture", 200),
        (format!("{pixel}\n{lags}\nassert(n < 102)"), "frame 100 differs: picture", 101),
        (format!("{pixel}\nif n == 99 {{ audio.tone(99) }}"), "frame 99 differs: sound", 100),
        (format!("{lags}\nassert(n < 150)"), "frame 150: trap", 151),
    ] {
        let cartridge = build(&game(&extra));
        let outcome = |share: Option<&Share>| {
            let log = RefCell::new(Vec::new());
            let show_log = &|lines: &[String]| log.borrow_mut().extend_from_slice(lines);
            let comparison =
                Comparison { against: None, read_png: &|_| unreachable!(), show_log, share };
            let verdict = replay::verify(&cartridge, &replay, &comparison).unwrap();
            let picture = match &verdict.kind {
                VerdictKind::Differs(it) => it.actual.as_ref().map(|picture| picture.to_png()),
                _ => None,
            };
            (
                verdict.summary(&cartridge),
                log.into_inner(),
                verdict.frames,
                verdict.notices,
                picture,
            )
        };
        let alone = outcome(None);
        assert!(alone.0.starts_with(summary) && alone.1.len() == lines, "{}", alone.0);
        assert!(outcome(Some(&drop)) == alone, "{summary}");
        let at_once = |batch: Vec<Drawing>| batch.iter().for_each(|drawing| _ = drawing.digest());
        assert!(outcome(Some(&at_once)) == alone, "{summary}");
    }
}

#[test]
fn the_machine_gets_less_far_ahead_when_its_frames_hold_more_memory() {
    let canvas = "var c = gfx.canvas(2048, 1024)\nfn frame() { gfx.image(c, 0, 0); print(1) }";
    for (source, expected) in [(game(""), 32..=64), (canvas.to_owned(), 2..=6)] {
        let (ahead, most) = (Cell::new(0), Cell::new(0));
        let share = |batch: Vec<Drawing>| {
            ahead.set(ahead.get() + batch.len() as i32);
            most.set(most.get().max(ahead.get()));
        };
        let (read_png, show_log) =
            (&|_: &Path| unreachable!(), &|_: &[String]| ahead.set(ahead.get() - 1));
        let comparison = Comparison { against: None, read_png, show_log, share: Some(&share) };
        replay::verify(&build(&source), &recorded(&source, 100), &comparison).unwrap();
        assert!(expected.contains(&most.get()), "{}", most.get());
    }
}

fn any_input() -> impl Strategy<Value = FrameInput> {
    let sticks = any::<[[(i8, i8); 2]; 4]>();
    (any::<([u16; 4], [bool; 3], i16, u128)>(), sticks, any::<String>(), 0..64u8).prop_map(
        |((pads, mouse, wheel, keys), sticks, text, used)| {
            let mut input = FrameInput::default();
            let uses = |device: u8| used & 1 << device != 0;
            input.pads = pads.map(|pad| (pad * u16::from(uses(0))).into());
            let stick = |(x, y): (i8, i8)| Stick { x: x.max(-127), y: y.max(-127) };
            input.sticks = if uses(1) { sticks.map(|pair| pair.map(stick)) } else { input.sticks };
            [input.pointer.down, input.right_button, input.middle_button] =
                mouse.map(|it| it && uses(2));
            input.wheel = wheel * i16::from(uses(3));
            input.keys = Keys::from_bits(keys * u128::from(uses(4)));
            input.text = if uses(5) { text + "\n\u{a0}\"\\#" } else { String::new() };
            input
        },
    )
}

proptest! {
    #[test]
    fn any_input_reads_back_from_its_replay(inputs in prop::collection::vec(any_input(), 0..6)) {
        let mut history = History::default();
        (0..).zip(inputs.iter().flat_map(|it| [it, it])).for_each(|(frame, it)| history.hold(frame, it.clone()));
        history.truncate(12);
        let text = replay::input_only(&Config::default(), &history);
        let replay = parse(&text);
        prop_assert_eq!(replay.history(), &history);
    }

    #[test]
    fn any_line_is_read_or_refused(
        line in r#"[0-9]{0,2} (s[0-5]|pointer|wheel|keys|text|lag) ("|\\u\{[0-9a-fé]{0,9}\}?|\\|-?[0-9]{1,6}| |right|A|\PC){0,8}"#,
    ) {
        if let Err(error) = Replay::parse(Path::new("r"), &format!("brasa-replay 1\n{line}\n")) {
            prop_assert!(error.to_string().starts_with("r, line 2: "));
        }
    }
}
