use crate::support::{READER, build};
use brasa_hostcalls::{FrameInput, Input, Key, Stick};
use brasa_machine::{Config, KeyframeLimits, Machine, SaveState, Timeline};

#[test]
fn keyframes_keep_to_their_budget_and_stay_close_behind_the_present() {
    // It makes no garbage, so every snapshot has about the size of the first.
    let cartridge = build("var n = 0; fn frame() { n += 1 }");
    let mut machine = Machine::new(&cartridge, Config::default()).unwrap();
    machine.tick(Input::default());
    let bytes = 40 * machine.snapshot().to_bytes().len();
    let limits = KeyframeLimits { bytes, ..KeyframeLimits::FOR_PLAY };
    let mut timeline = Timeline::with_limits(&cartridge, Config::default(), limits).unwrap();
    for _ in 0..18_000 {
        timeline.tick(Input::default());
        assert!(timeline.keyframe_bytes() <= bytes);
    }
    for back in [60, 600, 6000, 18_000] {
        let gap = 18_000 - back - timeline.keyframe_where(|it| it.frame <= 18_000 - back).frame;
        assert!(gap <= 30 + back / 2, "{gap} frames to play again, {back} back");
    }
}

#[test]
fn a_state_from_the_middle_of_a_lagging_frame_keeps_all_of_its_input() {
    let cartridge = build(READER);
    let mut timeline = Timeline::new(&cartridge, Config::default()).unwrap();
    let mut input = FrameInput::default();
    (input.right_button, input.middle_button, input.wheel) = (true, true, -2);
    (input.keys, input.text) = ([Key::Space].into_iter().collect(), "é".into());
    input.sticks[1][1] = Stick { x: 127, y: -127 };
    assert!(!timeline.tick(input.clone()).frame_ended);

    let state = SaveState::from_bytes(&SaveState::capture(&mut timeline).into_bytes()).unwrap();
    let mut resumed = state.resume(&cartridge).unwrap();
    let log = std::iter::repeat_with(|| resumed.tick(Input::default())).find(|it| it.frame_ended);
    assert_eq!(log.unwrap().log, ["1 -1 true -2 true é"]);
    assert_eq!(resumed.history.input_at(0), input);
}

#[test]
fn going_back_into_lagging_frames_forgets_their_input() {
    let mut timeline = Timeline::new(&build(READER), Config::default()).unwrap();
    let mut lagging = FrameInput::default();
    lagging.middle_button = true;
    while timeline.machine.frame() < 20 {
        timeline.tick(lagging.clone());
    }
    for frame in (10..20).rev() {
        timeline.go_back_to(frame).unwrap();
        timeline.arrive();
        let tick = timeline.tick(Input::default());
        assert_eq!((tick.frame, tick.frame_ended), (frame, true));
    }
}
