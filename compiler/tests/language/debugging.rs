//! What a debugger is shown of a stopped program.

use crate::support::build;
use brasa_compiler::debugger::Probe;
use brasa_compiler::disassemble;
use brasa_hostcalls::{Devices, host};
use brasa_vm::{Program, Vm};

/// Runs a program up to its first `yield`, and evaluates expressions where it waits.
fn evaluate(text: &str, expressions: &[&str]) -> Vec<String> {
    let compiled = build(text).unwrap_or_else(|errors| panic!("{errors}"));
    let mut vm = Vm::new(host());
    vm.load(Program::load(&compiled.image, host().interface(), &[]).unwrap()).unwrap();
    vm.run(&mut Devices::new(Default::default(), 0, Default::default()), 1 << 20);
    let coroutine = vm.inspect().coroutines().next().unwrap();
    let call = &coroutine.frames[0];
    let (probe, frames) =
        (Probe::new(&compiled.debug, vm.inspect()), compiled.debug.frames_at(call.location.pc));
    let shown = |text: &&str| {
        let datum = probe.evaluate(text, Some((&frames[0], call.slots))).unwrap();
        format!("{}: {}", probe.text(&datum), probe.type_name(&datum))
    };
    [frames[0].function.to_owned()].into_iter().chain(expressions.iter().map(shown)).collect()
}

#[test]
fn generics_values_and_interfaces_have_their_source_names() {
    let text = "
        interface Actor { fn hp(self) -> int }
        struct Bat { at: Vec2, life: int }
        fn Bat.hp(self) -> int { self.life }
        enum Order<T> { Go(T, int) }
        var home = vec2(5, 6)
        fn hold<T>(item: T, after: int) {
            let actor: Actor = Bat { at: home, life: 3 }
            let order, seen, path = Order.Go(item, 9), [(1, 2): home], [home]
            let maybe: T? = item
            yield
            print(after)
        }
        fn init() { hold((1, \"a\"), 7) }";
    let asked = [
        "item",
        "after",
        "home",
        "actor",
        "actor.at.y",
        "order",
        "seen",
        "seen[(1, 2)].x",
        "path",
        "maybe.1",
    ];
    let expected = [
        "hold<(int, str)>",
        "(1, \"a\"): (int, str)",
        "7: int",
        "Vec2 { x: 5, y: 6 }: Vec2",
        "Bat { at: Vec2 { x: 5, y: 6 }, life: 3 }: Bat",
        "6: float",
        "Order.Go((1, \"a\"), 9): Order<(int, str)>",
        "[(1, 2): Vec2 { x: 5, y: 6 }]: [(int, int): Vec2]",
        "5: float",
        "[Vec2 { x: 5, y: 6 }]: [Vec2]",
        "\"a\": str",
    ];
    assert_eq!(evaluate(text, &asked), expected);
}

#[test]
fn a_struct_that_was_never_made_is_shown_as_any_other() {
    let text = "
        struct Hit { hp: int, fatal: bool }
        fn hit(hp: int) -> Hit { Hit { hp: hp, fatal: false } }
        fn init() {
            let one = hit(3)
            let other = hit(3)
            yield
            print(one.hp + other.hp)
        }";
    assert!(!disassemble(&build(text).unwrap().image).contains("GET_FIELD"));
    let expected = [
        "init",
        "Hit { hp: 3, fatal: false }: Hit",
        "3: int",
        "true: bool",
        "false: bool",
        "4: int",
    ];
    let asked = ["one", "other.hp", "one == one", "one == other", "(one, 4).1"];
    assert_eq!(evaluate(text, &asked), expected);
}
