//! `brasa profile`.

use crate::support::Sandbox;

const SOURCE: &str = r#"
var sum = 0
fn heavy(turns: int) { for i in 0..turns { sum += i } }
fn fib(n: int) -> int {
    if n < 2 { return n }
    return fib(n - 1) + fib(n - 2)
}
fn painter() { loop { gfx.pixel(1, 1); yield } }
fn init() { spawn painter() }
fn frame() {
    if input.pressed(Button.A) { heavy(5000) }
    sum += fib(5)
}
"#;

/// The numbers in the row of `name`, less the percentages.
fn row(tables: &str, name: &str) -> Vec<u64> {
    let line = tables.lines().find(|line| line.starts_with(&format!("{name} ")));
    let words = line.unwrap_or_else(|| panic!("no {name} in\n{tables}")).split_whitespace();
    words.filter_map(|word| word.replace(',', "").parse().ok()).collect()
}

#[test]
fn every_cycle_is_charged_to_a_function_or_a_syscall_and_the_worst_frame_is_found() {
    let input = "brasa-replay 1\n17 p1 a\n40 end\n";
    let sandbox = Sandbox::with(&[("game.brasa", SOURCE), ("r", input)]);
    let tables = sandbox.run("profile game.brasa --input r").exits(0).stdout;
    let [_, functions, syscalls, frames] = tables.split("\n\n").collect::<Vec<_>>()[..] else {
        panic!("{tables}");
    };
    let rows = functions.lines().skip(1).chain(syscalls.lines().skip(1));
    let own: u64 = rows.map(|line| row(&tables, line.split(' ').next().unwrap())[0]).sum();
    assert_eq!(sandbox.report("game.brasa --input r", 0)["cycles"], own);

    assert!(functions.lines().nth(1).unwrap().starts_with("heavy "), "{tables}");
    let [heavy, fib, frame, painter, pixel, pressed] =
        ["heavy", "fib", "frame", "painter", "gfx.pixel", "input.pressed"]
            .map(|name| row(&tables, name));
    assert_eq!(fib[0], fib[1], "recursion counts once");
    assert_eq!(frame[1], frame[0] + heavy[1] + fib[1] + pressed[0]);
    assert_eq!((painter[1], pixel[1]), (painter[0] + pixel[0], 40));
    let worst = frames.lines().nth(1).unwrap();
    assert!(worst.starts_with("17 ") && worst.contains("heavy"), "{tables}");
}

#[test]
fn the_flame_graph_stacks_callees_on_their_callers() {
    let sandbox = Sandbox::new();
    sandbox.write_game("game", SOURCE);
    sandbox.write("game/cart.toml", "title = \"<Q&A>\"\ncapabilities = [\"gfx\", \"input\"]");
    sandbox.run("profile game --ticks 30 --svg flame.svg").exits(0).prints("in 30 frames");
    let text = sandbox.text("flame.svg");
    let document = roxmltree::Document::parse(&text).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some("<Q&A>")));
    let place = |name: &str| {
        let titled =
            |node: &roxmltree::Node| node.text().is_some_and(|text| text.starts_with(name));
        let rect = document.descendants().find(titled).unwrap().next_sibling_element().unwrap();
        ["x", "y", "width"].map(|key| rect.attribute(key).unwrap().parse::<f64>().unwrap())
    };
    for (caller, callee) in [("frame:", "fib:"), ("painter:", "gfx.pixel:")] {
        let ([left, below, wide], [x, y, width]) = (place(caller), place(callee));
        assert!(y < below && x >= left && x + width <= left + wide + 0.2, "{text}");
    }
}

#[test]
fn a_run_that_traps_is_profiled_up_to_the_trap() {
    let sandbox = Sandbox::with(&[("game.brasa", "fn frame() { assert(sys.frame() < 4) }")]);
    sandbox.run("profile game.brasa").exits(1).prints("in 5 frames").says("frame 4: trap");
}

#[test]
fn a_profile_from_a_frame_has_just_the_cycles_from_there_on() {
    let input = "brasa-replay 1\n17 p1 a\n40 end\n";
    let sandbox = Sandbox::with(&[("game.brasa", SOURCE), ("r", input)]);
    let cycles = |ticks| {
        sandbox.report(&format!("game.brasa --input r --ticks {ticks}"), 0)["cycles"]
            .as_u64()
            .unwrap()
    };
    for (flags, from, end) in [("17 --ticks 1", 17, 18), ("18", 18, 40), ("50 --ticks 9", 50, 59)] {
        let tables =
            sandbox.run(&format!("profile game.brasa --input r --from {flags}")).exits(0).stdout;
        let total: u64 = tables.split(' ').next().unwrap().replace(',', "").parse().unwrap();
        assert_eq!(total, cycles(end) - cycles(from), "{tables}");
        assert!(tables.contains(&format!(" from frame {from}:")), "{tables}");
        assert_eq!(
            (tables.contains("heavy"), row(&tables, "gfx.pixel")[1]),
            (from == 17, end - from)
        );
    }
    sandbox
        .run("profile game.brasa --input r --from 40")
        .exits(2)
        .says("past the replay's 40 frames");
    sandbox.write("game.brasa", "fn frame() { assert(sys.frame() < 4) }");
    sandbox
        .run("profile game.brasa --from 9")
        .exits(1)
        .says("frame 4: trap")
        .says("nothing to profile");
}

#[test]
fn real_time_stands_beside_the_cycles() {
    let source = "fn frame() {
        gfx.blend(Blend.Multiply, 0.5)
        for i in 0..if sys.frame() == 30 { 400 } else { 1 } { gfx.rect(0, 0, 320, 180, i) }
    }";
    let sandbox = Sandbox::with(&[
        ("game/cart.toml", "capabilities = [\"gfx\"]"),
        ("game/main.brasa", source),
    ]);
    // Only that it is timed: under load, any frame can be the slowest.
    for (flags, is_sampled) in [("", true), (" --time-all", false)] {
        let tables =
            sandbox.run(&format!("profile game --from 30 --ticks 5{flags}")).exits(0).stdout;
        let summary = tables.lines().nth(1).unwrap();
        assert!(
            summary.starts_with("on this computer: ") && summary.contains("sample") == is_sampled
        );
        let row: Vec<_> =
            tables.lines().find(|it| it.starts_with("30 ")).unwrap().split(" ms").collect();
        let rasterising: f64 = row[1].trim().parse().unwrap();
        assert!(rasterising > 0.0, "{tables}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn an_interrupted_profile_gives_what_it_has() {
    let sandbox = Sandbox::with(&[("game.brasa", SOURCE)]);
    let running = sandbox.start("profile game.brasa --ticks 9999999999 --svg flame.svg");
    crate::support::wait_until("it has played for a while", || {
        let stat = std::fs::read_to_string(format!("/proc/{}/stat", running.0.id())).unwrap();
        let user_centiseconds = stat.rsplit(") ").next().unwrap().split(' ').nth(11);
        user_centiseconds.unwrap().parse::<u32>().unwrap() > 100
    });
    assert_eq!(running.stop_with("INT"), Some(2));
    assert!(sandbox.text("stderr").contains("interrupted in frame"));
    assert!(row(&sandbox.text("stdout"), "fib")[0] > 0);
    assert!(sandbox.text("flame.svg").contains("fib:"));
}
