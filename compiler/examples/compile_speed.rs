//! Times the compiler on 10,000 and on 100,000 lines of game-like code.
//!
//! `cargo run --release -p brasa-compiler --example compile_speed`

use brasa_compiler::{Options, compile};
use std::time::{Duration, Instant};

const RUNS: usize = 7;

/// Repeated with each `@` replaced by a number.
const UNIT: &str = r#"enum State@ { Idle, Chasing(target: float), Dead }
struct Foe@ { x: float, y: float = 0, hp: int = 3, state: State@ = State@.Idle }
const SPEED@ = 1.5 * @
fn Foe@.is_near(self, x: float) -> bool { math.abs(self.x - x) < 40 }
fn update@(foes: [Foe@], hero: float) -> int {
    var score = 0
    for i, foe in foes {
        match foe.state {
            Idle if foe.is_near(hero) => foe.state = State@.Chasing(hero)
            Chasing(target) => foe.x += math.sign(target - foe.x) * SPEED@
            _ => {}
        }
        if foe.hp <= 0 && foe.state != State@.Dead {
            score += 10 * (i + 1)
            timer.after(30, fn() { foe.state = State@.Dead })
        }
        gfx.text("hp {foe.hp:02}", foe.x, foe.y - 8, color: 0xffffff)
    }
    foes.retain(fn(foe) { foe.y < 180 })
    return score }
"#;

fn best_time(lines: usize) -> Duration {
    let units = 0..lines / UNIT.lines().count();
    let mut text: String = units.map(|number| UNIT.replace('@', &number.to_string())).collect();
    text.push_str("fn frame() { update0([], 0) }\n");
    let host = brasa_hostcalls::host();
    let time = |_| {
        let start = Instant::now();
        let built =
            compile("main.brasa", &mut |_| Ok(text.clone()), &Options::new(host.interface()));
        built.unwrap_or_else(|errors| panic!("{errors}"));
        start.elapsed()
    };
    (0..RUNS).map(time).min().unwrap_or_default()
}

fn main() {
    let [small, large] = [10_000, 100_000].map(|lines| {
        let time = best_time(lines);
        println!("{lines:>7} lines: {:>6.1} ms", time.as_secs_f64() * 1000.0);
        time
    });
    println!("ten times the lines take {:.1} times as long", large.div_duration_f64(small));
}
