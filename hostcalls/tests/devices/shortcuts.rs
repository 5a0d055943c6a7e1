//! The interpreter takes shortcuts through many syscalls. Under a debugger it takes none, and
//! nothing may differ.

use crate::hostile::{argument, banks, dice};
use crate::rig::{Rig, add_function};
use brasa_hostcalls::{CAPABILITIES, host};
use brasa_vm::{
    Constant, Heap, Image, Instruction, Kind, Opcode, Program, Signature, Slot, Stop, Value,
};
use proptest::prelude::*;
use proptest::sample::Index;

/// Every string is the program's first constant.
fn literal(value: Value) -> Instruction {
    match value.kind() {
        Kind::Int => Instruction::new(Opcode::PushI64, value.as_int().unwrap()),
        Kind::Float => {
            Instruction::new(Opcode::PushF64, value.as_float().unwrap().to_bits() as i64)
        }
        Kind::Bool => Instruction::new(Opcode::PushBool, value.as_bool().unwrap().into()),
        Kind::Str => Instruction::new(Opcode::PushConst, 0),
        _ => Instruction::new(Opcode::PushNull, 0),
    }
}

/// It makes the call, and ends its frame with the results on its stack.
fn calling(function: &Signature, args: &[Value], heap: &Heap) -> Program {
    let (mut image, import) = (Image::default(), function.import());
    let text = args.iter().find_map(|&arg| heap.str(arg).ok());
    image.constants.extend(text.map(|text| Constant::Str(text.into())));
    image.manifest.capabilities = CAPABILITIES.iter().map(|&name| name.into()).collect();
    let rest = [(Opcode::Hostcall, 0), (Opcode::FrameSync, 0)].into_iter();
    let rest = rest.chain((0..import.returns).map(|_| (Opcode::Pop, 0)));
    let rest = rest.map(|(opcode, operand)| Instruction::new(opcode, operand));
    add_function(&mut image, &Vec::from_iter(args.iter().copied().map(literal).chain(rest)), 0, 0);
    image.functions[0].max_stack = import.args.max(import.returns);
    image.imports.push(import);
    Program::load(&image, host().interface(), &[]).unwrap()
}

/// Mostly numbers that are on the screen; now and then, a value of another kind.
fn arguments(rig: &mut Rig, function: &Signature, dice: &[u32]) -> Vec<Value> {
    let odd = [Value::NULL, true.into(), 1.into(), 1.0.into()];
    let args = function.params.iter().zip(dice).map(|(param, &dice)| match dice % 40 {
        0 => odd[dice as usize / 40 % odd.len()],
        10.. if matches!(&*param.name, "x" | "y") => (f64::from(dice / 40 % 40) / 4.0 - 2.0).into(),
        10.. if param.name == "asset" => 0.into(),
        4.. if param.default.is_some() && function.params.len() > 8 => {
            argument(&mut rig.vm.heap_mut(), param, 1)
        }
        _ => argument(&mut rig.vm.heap_mut(), param, dice as usize / 40),
    });
    args.collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn a_syscall_is_the_same_under_a_debugger(
        calls in prop::collection::vec((any::<Index>(), dice()), 150),
        newest in any::<bool>(),
    ) {
        let host = host();
        let takes_no_objects =
            |it: &&Signature| it.params.iter().all(|it| it.ty.slot() != Slot::Handle);
        let all: Vec<_> = host.interface().functions.iter().filter(takes_no_objects).collect();
        let names = ["gfx.image", "gfx.tile", "gfx.region", "gfx.pixel", "gfx.rect", "gfx.reset", "str.at", "str.code"];
        let common: Vec<_> = all.iter().copied().filter(|it| names.contains(&&*it.path())).collect();
        let [mut fast, mut stepped] = [(); 2].map(|()| match newest {
            true => Rig::newest(banks().into_iter().map(|it| it.0)),
            false => Rig::with_assets(banks()),
        });
        for (index, dice) in calls {
            let function = *index.get(if dice[23] % 2 == 0 { &common } else { &all });
            let args = arguments(&mut fast, function, &dice);
            let program = calling(function, &args, fast.vm.inspect().heap());
            for rig in [&mut fast, &mut stepped] {
                rig.vm.load(program.clone()).unwrap();
                if dice[22] % 16 == 0 {
                    rig.vm.revoke(&function.module);
                }
            }
            let stop = fast.vm.run(&mut fast.devices, 10_000_000);
            prop_assert!(!matches!(stop, Stop::Panic(_)), "{function} {args:?}: {stop:?}");
            prop_assert_eq!(stop, stepped.vm.run_observed(&mut stepped.devices, 10_000_000, &mut |_| false));
            prop_assert!(fast.vm.snapshot() == stepped.vm.snapshot(), "{function} {args:?}");
            prop_assert!(fast.bytes() == stepped.bytes(), "{function} {args:?}");
        }
        // A restored list has only ordinary commands.
        stepped.devices.restore(&fast.devices.snapshot()).unwrap();
        let [fast, restored] = [fast, stepped].map(|mut rig| {
            rig.devices.end_frame();
            rig.devices.picture().clone()
        });
        prop_assert_eq!(fast, restored);
    }
}
