//! The engine while it plays a long past again, and its measure of real time.

use super::*;

const PLAYED: u64 = 1000;

/// A game that has been played for a while, and is some slices into catching up on a new build.
fn catching_up() -> (Rig, (u64, u64)) {
    let mut rig = Rig::new(WANDERER);
    rig.hold(Button::Right, PLAYED as u32 - 1);
    let before = rig.shown();
    rig.remote.view();
    rig.bench.engine.host.builds.push_back(build(&recompiled()));
    (0..40).for_each(|_| rig.bench.engine.work(rig.bench.now));
    assert!((1..PLAYED / 2).contains(&rig.timeline().machine.frame()));
    (rig, before)
}

impl Rig {
    fn progress(&self) -> Vec<Option<Progress>> {
        let progress = |event| match event {
            Event::Engine(Report::CatchingUp(progress)) => Some(progress),
            _ => None,
        };
        self.bench.inbox.try_iter().filter_map(progress).collect()
    }

    fn has_state(&self) -> bool {
        self.bench.storage.read(&state(1)).unwrap().is_some()
    }
}

#[test]
fn a_long_wait_reports_its_progress_and_shows_only_the_picture_at_its_end() {
    let (mut rig, before) = catching_up();
    assert!(rig.remote.view().is_none());
    rig.bench.catch_up();
    let mut reports = rig.progress();
    assert_eq!(reports.pop(), Some(None));
    let reports: Vec<Progress> = reports.into_iter().map(Option::unwrap).collect();
    assert!(reports.len() > 10 && reports.is_sorted_by(|a, b| a.done < b.done), "{reports:?}");
    assert!(reports.iter().all(|report| report.total == PLAYED), "{reports:?}");
    let view = rig.remote.view().unwrap();
    assert_eq!((view.frame, view.picture.digest()), before);
}

#[test]
fn a_short_wait_reports_nothing() {
    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Normal, 50);
    rig.bench.engine.host.builds.push_back(build(&recompiled()));
    rig.pass(Motion::Backward, 10);
    assert_eq!(rig.progress(), []);
}

#[test]
fn no_command_makes_the_engine_catch_up_all_at_once_and_none_is_lost() {
    let (mut rig, before) = catching_up();
    let frame = rig.timeline().machine.frame();
    let screenshot = Command::Capture(CaptureKind::Screenshot);
    for command in [Command::SaveState(0), Command::ListStates, screenshot, Command::Step] {
        rig.bench.engine.obey(command);
    }
    assert_eq!((rig.timeline().machine.frame(), rig.has_state()), (frame, false));
    rig.expect_report(|report| matches!(report, Report::States(states) if states[0].is_some()));
    assert_eq!((rig.shown().0, rig.bench.engine.host.kept.len()), (PLAYED + 1, 1));
    rig.obey(Command::LoadState(0));
    assert_eq!(rig.shown(), before);
}

#[test]
fn restarting_ends_the_wait_on_the_new_build_and_tells_of_a_state_that_was_not_saved() {
    let (mut rig, _) = catching_up();
    rig.bench.engine.obey(Command::Restart);
    assert_eq!((rig.shown().0, rig.progress().pop()), (0, Some(None)));
    rig.pass(Motion::Normal, 1);
    assert_eq!(rig.bench.engine.host.log, ["1"]);

    let (mut rig, _) = catching_up();
    rig.bench.engine.obey(Command::SaveState(0));
    assert!(rig.obey(Command::Restart).starts_with("Not saved") && !rig.has_state());
}

#[test]
fn closing_keeps_all_the_input_and_a_state_that_was_nearly_reached() {
    let (mut rig, _) = catching_up();
    rig.bench.engine.obey(Command::Close);
    assert_eq!(rig.bench.engine.host.final_history.as_ref().unwrap().frames(), PLAYED);
    assert_eq!(rig.progress().pop(), Some(None));

    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Normal, 100);
    for command in [Command::StepBack, Command::SaveState(0), Command::Close] {
        rig.bench.engine.obey(command);
    }
    assert!(rig.has_state());
}

#[test]
fn a_host_can_have_each_build_start_over() {
    let mut rig =
        Rig::with(WANDERER, Arc::default(), Plan { starts_over: true, ..Plan::default() });
    rig.pass(Motion::Normal, 100);
    rig.bench.engine.host.builds.push_back(build(&recompiled()));
    rig.pass(Motion::Normal, 1);
    assert_eq!((rig.shown().0, &rig.bench.engine.host.log[..]), (1, &["1".to_owned()][..]));
}

#[test]
fn a_ticks_real_time_is_that_of_running_it_and_of_rasterising_it() {
    let mut rig = Rig::new(WANDERER);
    rig.pass(Motion::Fast, 1);
    let readings = rig.remote.view().unwrap().meters.readings;
    let times: Vec<_> = readings.iter().map(|reading| reading.time.as_millis()).collect();
    assert_eq!(times, [1, 1, 1, 2], "only the last is shown");
}
