use crate::support::build;
use brasa_hostcalls::Input;
use brasa_machine::{Config, KeyframeLimits, Timeline};

/// Both canvases change in every frame, and depend on all the frames before.
const TRAILS: &str = "
let trail = gfx.canvas(320, 180)
let last = gfx.canvas(320, 180)

fn frame() {
    if sys.frame() % 50 == 0 { gfx.capture(last) }
    gfx.target(last)
    gfx.pixel(random.int(0, 320), random.int(0, 180))
    gfx.target(trail)
    gfx.blend(opacity: 0.5)
    gfx.circle(random.int(0, 320), random.int(0, 180), 6, random.int(0, 0xffffff))
    gfx.reset()
    gfx.image(last, 1, 0)
    gfx.image(trail, 0, 0)
}";

#[test]
fn rewinding_two_full_screen_canvases_keeps_to_the_budget_and_gives_the_same_pictures() {
    const FRAMES: u64 = 7000;
    let budget = KeyframeLimits::FOR_PLAY.bytes;
    let mut timeline = Timeline::new(&build(TRAILS), Config::default()).unwrap();
    let (mut seen, mut most) = (Vec::new(), 0);
    while timeline.machine.frame() < FRAMES {
        timeline.tick(Input::default());
        most = most.max(timeline.keyframe_bytes());
        if timeline.machine.frame().is_multiple_of(997) {
            seen.push((timeline.machine.frame(), timeline.machine.picture().clone()));
        }
    }
    assert!((budget * 9 / 10..=budget).contains(&most), "the keyframes took {most} bytes");
    for (frame, picture) in seen.into_iter().rev() {
        timeline.go_back_to(frame).unwrap();
        timeline.arrive();
        assert_eq!(timeline.machine.picture(), &picture, "frame {frame}");
    }
}
