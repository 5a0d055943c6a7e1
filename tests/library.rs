//! Assembly on the console's own syscalls: tests/conformance/library, and what saving refuses.

#[path = "../vm/tests/vm/expected.rs"]
mod expected;

use brasa_hostcalls::{Devices, Rules, advice, host};
use brasa_vm::{Guards, Program, Revision, Stop, TrapInfo, Vm};
use std::fs;

fn start(text: &str, limits: Guards) -> Vm<Devices> {
    let image = brasa_compiler::assemble("test.pasm", text, host().interface()).unwrap().image;
    let mut vm = Vm::new(host());
    vm.set_guards(limits);
    vm.load(Program::load(&image, host().interface(), &[]).unwrap()).unwrap();
    vm
}

#[test]
fn each_program_gives_what_it_expects() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/conformance/library");
    let paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let mut vm = start(&text, expected::limits(&text));
        let mut devices = Devices::new(Default::default(), 0, Default::default());
        let stop = vm.run(&mut devices, u64::MAX);
        let log: Vec<_> = devices.take_log().into_iter().map(|line| (0, line)).collect();
        assert_eq!(expected::compare(&text, &log, &stop), Ok(()), "{}", path.display());
    }
}

fn trap_of(revision: Revision, body: &str) -> Option<Box<TrapInfo>> {
    let text = format!(".caps mem, .func main, {body}, RET, .end, .func spell params=1, RET, .end");
    let mut devices = Devices::for_revision(revision, Default::default(), 0, Default::default());
    let mut vm = start(&text.replace(", ", "\n"), Guards { heap: 10_000, ..Guards::default() });
    (0..3).find_map(|_| match vm.run(&mut devices, u64::MAX) {
        Stop::Trap(trap) => Some(trap),
        _ => None,
    })
}

#[test]
fn a_function_or_task_is_not_saved_as_text_from_revision_2() {
    for (body, message) in [
        ("PUSH_I32 0, MAKE_CLOSURE spell 0, HOSTCALL mem.save", "a function cannot be saved"),
        ("PUSH_I32 0, TASK_SELF, NEW_ARRAY 1, HOSTCALL mem.write", "a task cannot be saved"),
        ("MAKE_CLOSURE spell 0, HOSTCALL json.stringify, POP", "JSON cannot hold a function"),
    ] {
        assert_eq!(trap_of(Revision::NEWEST, body).unwrap().message, message);
        assert_eq!(trap_of(Revision::FIRST, body), None);
    }
}

#[test]
fn advice_on_the_heap_tells_garbage_from_what_is_kept() {
    for (body, wanted) in [
        ("again:, NEW_MAP, POP, JMP again", "`yield`"),
        ("PUSH_NULL, PUSH_I32 1000, ARRAY_FILL, SET_GLOBAL 0, YIELD, FRAME_SYNC", "still in use"),
        ("PUSH_NULL, PUSH_I32 1000, ARRAY_FILL, SET_GLOBAL 0", "still in use"),
    ] {
        let trap = trap_of(Revision::FIRST, body).unwrap();
        assert_eq!(trap.message, "heap limit exceeded");
        assert!(advice(&trap, Rules::default()).unwrap().contains(wanted), "{body}");
    }
}
