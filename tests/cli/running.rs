//! `brasa run --headless`: when it stops, what it reports and how it exits.

use crate::support::{BRASA, GAME, PLAY, Ran, Sandbox};

#[test]
fn a_run_stops_at_its_ticks_else_at_the_end_of_its_input_else_with_the_program() {
    let sandbox = Sandbox::with(&[
        ("game.brasa", GAME),
        ("play.replay", PLAY),
        ("ends.brasa", "fn init() { sleep 4 }"),
        ("halts.brasa", "fn frame() { if sys.frame() == 2 { sys.exit() } }"),
    ]);
    for (arguments, ending, ticks) in [
        ("game.brasa --input play.replay", "ticks", 300),
        ("game.brasa --input play.replay --ticks 12", "ticks", 12),
        ("game.brasa --input play.replay --ticks 400", "ticks", 400),
        ("game.brasa --ticks 0", "ticks", 0),
        ("ends.brasa", "ended", 5),
        ("halts.brasa --ticks 100", "halted", 3),
    ] {
        let report = sandbox.report(arguments, 0);
        assert_eq!(report["ending"], ending, "{arguments}");
        assert_eq!((&report["ticks"], &report["frames"]), (&ticks.into(), &ticks.into()));
    }
}

#[test]
fn the_same_input_gives_the_same_digests_and_other_input_does_not() {
    let later = PLAY.replace("30 p1", "31 p1").replace("45 p1", "46 p1");
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("a.replay", PLAY), ("b.replay", &later)]);
    let first = sandbox.report("game.brasa --input a.replay", 0);
    assert_eq!(first, sandbox.report("game.brasa --input a.replay --gif g --wav w --record r", 0));
    let other = sandbox.report("game.brasa --input b.replay", 0);
    for digest in ["video", "audio", "log"] {
        assert_ne!(first[digest], other[digest], "{digest}");
    }
}

#[test]
fn the_log_alone_goes_to_standard_output() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("play.replay", PLAY)]);
    let ran = sandbox.run("run game.brasa --headless --input play.replay").exits(0);
    assert_eq!((&*ran.stdout, &*ran.stderr), ("beep at 41\n", ""));
}

#[test]
fn the_seed_is_the_flag_else_the_replay_else_zero() {
    let dice = "fn init() { print(random.int(0, 1000000000)) }";
    let sandbox = Sandbox::with(&[("dice.brasa", dice), ("play.replay", PLAY)]);
    let roll = |flags: &str| sandbox.run(&format!("run dice.brasa {flags}")).exits(0).stdout;
    assert_eq!(roll("--headless"), roll("--headless --seed 0"));
    assert_eq!(roll("--headless --input play.replay"), roll("--headless --seed 7"));
    assert_eq!(roll("--headless --input play.replay --seed 0"), roll("--headless"));
    assert_ne!(roll("--headless --seed 7"), roll("--headless"));
}

#[test]
fn a_lagging_frame_keeps_the_last_picture_and_its_own_input() {
    let slow = "fn frame() {\n gfx.clear(0xff0000)\n if sys.frame() == 1 { gfx.clear(0x00ff00)\n \
        while sys.cycles() < 9000000 { mem.commit() } }\n print(input.down(Button.A)) }";
    let input = "brasa-replay 1\n2 p1 a\n3 end\n";
    let sandbox = Sandbox::with(&[("slow.brasa", slow), ("a.replay", input)]);
    let report = sandbox.report("slow.brasa --input a.replay", 0);
    assert_eq!([&report["frames"], &report["ticks"], &report["lag_ticks"]], [3, 5, 2]);
    let ran = sandbox.run("run slow.brasa --headless --input a.replay");
    assert_eq!(ran.stdout, "false\nfalse\ntrue\n");
    for (ticks, color) in [(3, [255, 0, 0]), (4, [0, 255, 0])] {
        sandbox.report(&format!("slow.brasa --ticks {ticks} --screenshot s.png"), 0);
        assert_eq!(sandbox.png("s.png").at(0, 0), color);
    }
}

#[test]
fn a_trap_names_its_lines_from_source_and_its_pc_from_a_file() {
    let sandbox = Sandbox::new();
    sandbox.write_game(
        "game",
        "import maths\n\nfn frame() {\n    print(maths.ratio(3 - sys.frame()))\n}",
    );
    sandbox.write("game/maths.brasa", "fn ratio(n: int) -> int {\n    return 6 / n\n}");
    let ran = sandbox.run("run game --headless --report r.json").exits(1);
    let ran = ran.says("frame 3: trap DIV_ZERO (13)").says("ratio (maths.brasa:2:");
    assert_eq!(ran.says("at frame (main.brasa:4:").stdout, "2\n3\n6\n");
    let (report, division) = (sandbox.json("r.json"), brasa_vm::Opcode::Div.number());
    let trap = &report["trap"];
    assert_eq!((&report["ending"], &trap["name"]), (&"trap".into(), &"DIV_ZERO".into()));
    assert_eq!([&trap["code"], &trap["opcode"], &report["frames"]], [13, division, 3]);

    sandbox.run("build game -o game.pbx").exits(0);
    assert!(!String::from_utf8_lossy(&sandbox.bytes("game.pbx")).contains("ratio"));
    sandbox.run("run game.pbx --headless").exits(1).says(&format!("(pc {})", trap["pc"]));
}

#[test]
fn a_deep_backtrace_is_cut_short_and_a_message_cannot_drive_the_terminal() {
    let deep = "fn down(n: int) -> int { return 1 + down(n + 1) }\nfn init() { down(0) }";
    let hostile = ".func main\nPUSH_I32 16\nPUSH_CONST \"\u{1b}[2J\"\nRAISE\n.end";
    let sandbox = Sandbox::with(&[("deep.brasa", deep), ("hostile.pasm", hostile)]);
    let ran = sandbox.run("run deep.brasa --headless").exits(1).says("CALL_DEPTH");
    assert_eq!(ran.says("more calls").says("at init").stderr.lines().count(), 22);
    sandbox.run("run hostile.pasm --headless").exits(1).says(r"\u{1b}[2J");
}

#[test]
fn wrong_usage_exits_2() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    for (arguments, words) in [
        ("run", "<CART>"),
        ("run game.brasa --headless --ticks many", "--ticks"),
        ("run game.brasa --headless --deny gfz", "gfx"),
        ("run game.brasa --headless --max-heap 1.5M", "such as 65536"),
        ("replay game.brasa", "<REPLAY>"),
        ("test --shard 0/2", "from 1 to N"),
        ("tset", "did you mean `test`?"),
    ] {
        sandbox.run(arguments).exits(2).says(words);
    }
}

#[test]
fn a_file_that_cannot_be_written_exits_3_and_the_others_are_still_written() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("file", "")]);
    for flag in ["screenshot", "wav", "gif", "record", "report"] {
        let arguments = format!("run game.brasa --headless --ticks 2 --{flag} file/out");
        sandbox.run(&arguments).exits(3).says("cannot write file/out");
    }
    assert_eq!(sandbox.report("game.brasa --ticks 2 --screenshot file/out", 3)["ticks"], 2);
}

#[test]
fn an_endless_game_stops_when_its_reader_does() {
    let sandbox = Sandbox::with(&[("count.brasa", "fn frame() { print(sys.frame()) }")]);
    assert_eq!(sandbox.first_line("run count.brasa --headless"), ("0\n".to_owned(), Some(0)));
}

#[cfg(unix)]
#[test]
fn ctrl_c_completes_the_files() {
    let sandbox = Sandbox::with(&[("count.brasa", "fn frame() { print(sys.frame()) }")]);
    let running = sandbox.start("run count.brasa --headless --record r --report r.json");
    crate::support::wait_until("it is running", || !sandbox.text("stdout").is_empty());
    assert_eq!(running.interrupt(), Some(2));
    let frames = sandbox.text("stdout").lines().count();
    assert_eq!(sandbox.json("r.json")["frames"], frames);
    assert!(sandbox.text("r").ends_with(&format!("\n{frames} end\n")));
}

#[cfg(target_os = "linux")]
#[test]
fn paths_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;
    let odd = std::path::Path::new(std::ffi::OsStr::from_bytes(b"caf\xe9 100% \xe6\x97\xa5"));
    let (source, report) = (odd.join(odd.with_extension("brasa")), odd.join("report.json"));
    let sandbox = Sandbox::new();
    sandbox.write(&source, "fn init() { print(1 + 1) }");
    let mut command = sandbox.command(BRASA);
    command.args(["run", "--headless", "--report"]).arg(&report).arg(source);
    Ran::of(&mut command).exits(0).prints("2");
    assert!(sandbox.path(report).exists());
}

#[test]
fn completions_name_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Sandbox::new()
            .run(&format!("completions {shell}"))
            .exits(0)
            .prints("monkey")
            .prints("max-heap");
    }
}

#[test]
fn another_host_is_named_with_all_that_it_lacks() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    let mut offer: serde_json::Value = serde_json::from_str(&sandbox.run("caps").stdout).unwrap();
    offer["functions"].as_array_mut().unwrap().retain(|function| function["module"] != "audio");
    offer["capabilities"].as_array_mut().unwrap().retain(|name| name != "audio" && name != "input");
    offer["machine"] = 1.into();
    sandbox.write("host.json", offer.to_string());
    let ran = sandbox.run("check game.brasa --host host.json").exits(3).says("audio.tone");
    ran.says("lacks the capability audio").says("`input`").says("needs machine revision 2");
}
