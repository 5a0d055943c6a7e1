//! The host's side of safety: limits, denied capabilities and other hosts.

use crate::support::{GAME, Sandbox};
use serde_json::Value;

const SPINS: &str = ".func main\nagain:\n    JMP again\n.end\n";
/// Uses up slices with few instructions, and catches every trap.
const STUBBORN: &str = "fn spin() { loop { mem.commit() } }\n\
    fn init() { loop { try spin() } }";

#[test]
fn an_endless_frame_traps_at_the_ops_limit() {
    let sandbox = Sandbox::with(&[("spins.pasm", SPINS)]);
    let report = sandbox.report("spins.pasm --max-ops 1000", 1);
    assert_eq!(report["trap"]["name"], "OPCODE_BUDGET");
    assert!((1000..1003).contains(&report["instructions"].as_u64().unwrap()), "{report}");
}

#[test]
fn a_frame_is_stopped_after_600_ticks_whatever_it_catches_unless_ops_are_unlimited() {
    let sandbox = Sandbox::with(&[("stubborn.brasa", STUBBORN)]);
    let report = sandbox.report("stubborn.brasa --max-ops 5000", 1);
    assert_eq!([&report["trap"]["code"], &report["ticks"], &report["frames"]], [10, 600, 0]);
    assert_eq!(sandbox.report("stubborn.brasa --max-ops 0 --ticks 605", 0)["ticks"], 605);
}

#[test]
fn the_heap_and_emit_floors_follow_their_flags() {
    let hoard = "var kept: [[int]] = []\nfn frame() { kept.push([0; 1000]) }";
    let storm = "event ping(n: int)\non ping(n) { if n > 0 { emit ping(n - 1) } }\n\
        fn init() { emit ping(20) }";
    let sandbox = Sandbox::with(&[("hoard.brasa", hoard), ("storm.brasa", storm)]);
    sandbox.report("hoard.brasa --ticks 100", 0);
    assert_eq!(sandbox.report("hoard.brasa --ticks 100 --max-heap 256K", 1)["trap"]["code"], 11);
    assert_eq!(sandbox.report("hoard.brasa", 1)["trap"]["code"], 11);
    sandbox.report("storm.brasa", 0);
    assert_eq!(sandbox.report("storm.brasa --max-emits 5", 1)["trap"]["code"], 12);
}

#[test]
fn the_console_is_a_strict_host() {
    let unguarded = "brasa-replay 1\nmax-ops 0\nmax-heap 0\n5 end\n";
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("r.replay", unguarded)]);
    sandbox.run("run game.brasa --headless --max-ops 0 --max-heap 0").exits(2).says("strict host");
    sandbox.run("replay game.brasa r.replay").exits(3).says("strict host");
}

#[test]
fn one_message_names_every_denied_capability() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    let ran = sandbox.run("run game.brasa --headless --deny audio --deny gfx,mem").exits(3);
    assert!(!ran.says("`audio` (denied").says("`gfx` (denied").stderr.contains("mem"));
    sandbox.report("game.brasa --ticks 1 --deny mem", 0);
}

fn function<'a>(caps: &'a mut Value, module: &str, name: &str) -> &'a mut Value {
    let mut functions = caps["functions"].as_array_mut().unwrap().iter_mut();
    functions.find(|function| function["module"] == module && function["name"] == name).unwrap()
}

#[test]
fn a_cartridge_can_be_checked_against_another_hosts_caps() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("junk.json", "[1]")]);
    sandbox.write("host.json", sandbox.run("caps").exits(0).stdout);
    let mut caps = sandbox.json("host.json");
    assert_eq!(function(&mut caps, "asset", "load")["hash"], "0x3f9a8731cd00fa62");
    assert_eq!(function(&mut caps, "log", "write")["hash"], "0xa5af875f2c2ff286");
    caps["functions"].as_array_mut().unwrap().reverse();
    sandbox.write("host.json", caps.to_string());
    sandbox.run("check game.brasa --host host.json").exits(0);

    caps["functions"].as_array_mut().unwrap().retain(|function| function["name"] != "rect");
    caps["capabilities"].as_array_mut().unwrap().retain(|name| name != "audio");
    function(&mut caps, "log", "write")["hash"] = "0x1".into();
    sandbox.write("host.json", caps.to_string());
    let ran = sandbox.run("check game.brasa --host host.json").exits(3);
    assert!(!ran.says("gfx.rect").says("log.write").says("`audio`").stderr.contains("gfx.clear"));
    sandbox
        .run("check game.brasa --host junk.json")
        .exits(3)
        .says("not the output of `brasa caps`");
}

#[test]
fn a_heap_full_of_garbage_is_explained() {
    let source = "fn init() {\nvar s = \"\"\nfor i in 0..24_000 { s += \"x\" }\n}";
    let sandbox = Sandbox::with(&[("game.brasa", source)]);
    sandbox.run("run game.brasa --headless").exits(1).says("between frames").says("`yield`");
}
