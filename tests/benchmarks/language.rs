//! The language and the VM, beside Lua.

use crate::measure::{
    self, brasa, build, command, output, peak_memory, quickest, race, scratch, source,
};
use brasa::Cartridge;
use brasa_hostcalls::{Devices, host};
use brasa_vm::{Image, Program, Stop, Vm};
use std::fs;
use std::path::Path;
use std::process::Command;

fn headless(program: &Path) -> Command {
    brasa(&[&"run", &"--headless", &build(program)])
}

/// The seconds of Brasa, Lua 5.4, LuaJIT's interpreter and LuaJIT.
fn against_lua(program: &Path) -> [f64; 4] {
    let lua = program.with_extension("lua");
    // LuaJIT has no floor division.
    let old_lua = scratch("luajit.lua");
    fs::write(&old_lua, fs::read_to_string(&lua).unwrap().replace("i // 2", "bit.rshift(i, 1)"))
        .unwrap();
    race([
        headless(program),
        command("lua5.4", &[&lua]),
        command("luajit", &[&"-joff", &old_lua]),
        command("luajit", &[&old_lua]),
    ])
}

fn print_row(name: &str, [ours, lua, interpreted, compiled]: [f64; 4]) {
    let [lua, interpreted, compiled] = [lua, interpreted, compiled].map(|peer| peer / ours);
    println!("| {name} | {:.0} | {lua:.2} | {interpreted:.2} | {compiled:.2} |", ours * 1000.0);
}

pub fn programs(filter: &str) {
    let mut programs = measure::programs();
    programs.retain(|path| {
        format!("programs/{}", path.file_stem().unwrap().display()).contains(filter)
    });
    if programs.is_empty() {
        return;
    }
    println!(
        "| program | Brasa, ms | × Lua 5.4 | × LuaJIT -joff | × LuaJIT |\n|---|--:|--:|--:|--:|"
    );
    let mut logarithms = [0.0; 4];
    for program in &programs {
        let times = against_lua(program);
        print_row(&program.file_stem().unwrap().to_string_lossy(), times);
        logarithms.iter_mut().zip(times).for_each(|(sum, time)| *sum += time.ln());
    }
    print_row("geometric mean", logarithms.map(|sum| (sum / programs.len() as f64).exp()));
}

pub fn coroutines() {
    print_row("10,000 coroutines", against_lua(&source("cases/coroutines.brasa")));
}

pub fn collection() {
    let cartridge = Cartridge::open(&source("cases/objects.brasa")).unwrap();
    let image = Image::parse(cartridge.bytes()).unwrap();
    let mut vm = Vm::new(host());
    vm.load(Program::load(&image, host().interface(), &[]).unwrap()).unwrap();
    vm.set_collect_every_frame(true);
    let mut devices = Devices::new(Default::default(), 0, Default::default());
    let ours = quickest(50, || assert_eq!(vm.run(&mut devices, u64::MAX), Stop::FrameSync));
    assert!(vm.stats().collections == 50 && vm.stats().heap_bytes > 100_000 * 80);
    let lua: f64 = output(&mut command("lua5.4", &[&source("cases/objects.lua")])).parse().unwrap();
    println!(
        "a full collection of 100,000 objects: {:.2} ms, {:.1}× Lua 5.4",
        ours * 1000.0,
        lua / ours
    );
}

/// Time and memory at two sizes, each less that of an empty run.
pub fn scaling() {
    for (case, declared, smaller) in [("objects", "100000", 40_000), ("coroutines", "10000", 5000)]
    {
        let text = fs::read_to_string(source(&format!("cases/{case}.brasa"))).unwrap();
        let [empty, small, large] = [0, smaller, 10 * smaller].map(|count| {
            let sized = scratch("sized.brasa");
            fs::write(
                &sized,
                text.replace(&format!("COUNT = {declared}"), &format!("COUNT = {count}")),
            )
            .unwrap();
            let mut run = headless(&sized);
            run.args(["--ticks", "300"]);
            (peak_memory(&run), race([run])[0])
        });
        let (memory, time) =
            ((large.0 - empty.0) / (small.0 - empty.0), (large.1 - empty.1) / (small.1 - empty.1));
        println!("ten times {smaller} {case}: {time:.1}× the time, {memory:.1}× the memory");
    }
}
