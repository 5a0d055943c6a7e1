//! Times the compiler on 10,000 and on 100,000 lines of game-like code, and the formatter and the
//! language server's questions on the first.
//!
//! `cargo run --release -p brasa-compiler --example compile_speed`

use brasa_compiler::editor::{Cursor, Workspace};
use brasa_compiler::{Options, compile, format};
use std::time::{Duration, Instant};

const RUNS: usize = 7;
const MAIN: &str = "main.brasa";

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

/// The same, with values, an interface and copies of generics for every unit.
const GENERIC_UNIT: &str = r#"struct Foe@ { at: Vec2, speed: Vec2 = vec2(1, @), path: Deque<(int, int)> = Deque {} }
fn Foe@.update(self, dt: float) { self.at += self.speed * dt }
fn Foe@.is_near(self, to: Vec2) -> bool { (self.at - to).length() < 40 }
fn update@(foes: Pool<Foe@>, hero: Vec2?) -> int {
    if hero == none { return 0 }
    var score = 0
    for i, foe in foes.items {
        tick(foe)
        let (x, y) = foe.path.pop_front() else { continue }
        if foe.is_near(hero + vec2(x, y)) {
            score += 10 * (i + 1)
            everyone.push(foe)
        }
        gfx.text("at {foe.at.x:.1}", foe.at.x, foe.at.y - 8, color: 0xffffff)
    }
    foes.add(Foe@ { at: hero })
    foes.items.retain(fn(foe) { foe.at.y < 180 })
    return score }
"#;

const SHARED: &str = "interface Actor { fn update(self, dt: float) }
struct Pool<T> { items: [T] = [] }
fn Pool<T>.add(self, item: T) { if self.items.len() < 99 { self.items.push(item) } }
fn tick<T: Actor>(actor: T) { actor.update(0.5) }
var everyone: [Actor] = []
fn frame() { for actor in everyone { actor.update(1) } }
";

fn program(unit: &str, lines: usize) -> String {
    let units = (0..lines / unit.lines().count()).map(|it| unit.replace('@', &it.to_string()));
    units.chain([SHARED.into()]).collect()
}

fn best_time<T>(what: &str, work: impl Fn() -> T) -> Duration {
    let time = |_| {
        let start = Instant::now();
        std::hint::black_box(work());
        start.elapsed()
    };
    let best = (0..RUNS).map(time).min().unwrap_or_default();
    println!("{what:<28}{:>7.1} ms", best.as_secs_f64() * 1000.0);
    best
}

fn main() {
    let host = brasa_hostcalls::host();
    let options = &Options::new(host.interface());
    let build = |what, text: String| {
        best_time(what, || {
            compile(MAIN, &mut |_| Ok(text.clone()), options)
                .unwrap_or_else(|errors| panic!("{errors}"))
        })
    };
    build("an empty program", String::new());
    let small = build("10,000 lines", program(UNIT, 10_000));
    build("10,000 lines of generics", program(GENERIC_UNIT, 10_000));

    let whole = program(UNIT, 10_000);
    let typing = format!("{whole}fn new(foe: Foe7) {{\nprint(foe.\n}}");
    let cursor = Cursor { file: MAIN, line: whole.lines().count() as u32 + 1, column: u32::MAX };
    let sound = Workspace { main: MAIN, read: &|_| Ok(whole.clone()), options };
    let broken = Workspace { read: &|_| Ok(typing.clone()), ..sound };
    best_time("diagnostics", || assert!(sound.diagnostics().is_empty()));
    best_time("diagnostics, while typing", || assert!(!broken.diagnostics().is_empty()));
    best_time("completion", || assert!(!broken.completions(cursor).is_empty()));
    best_time("formatting", || assert!(format(MAIN, &whole).is_ok()));

    let large = build("100,000 lines", program(UNIT, 100_000));
    println!("ten times the lines take {:.1} times as long", large.div_duration_f64(small));
}
