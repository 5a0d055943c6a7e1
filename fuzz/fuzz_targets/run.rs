//! What verifies runs on the real devices without a panic, and alike in both tiers.
#![no_main]

use brasa_assets::AssetTable;
use brasa_hostcalls::{Devices, host};
use brasa_vm::{Guards, Image, Program, Stop, Vm};
use std::sync::Arc;

const SLICE: u64 = 3000;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(image) = Image::parse(file) else { return };
    let Ok(program) = Program::load(&image, host().interface(), &[]) else { return };
    let assets = Arc::new(AssetTable::parse(&image.assets).unwrap_or_default());
    let [fast, stepped] = [false, true].map(|observed| {
        let mut vm = Vm::new(host());
        vm.set_guards(Guards { ops: 5000, heap: 16 << 10, emits: 16 });
        vm.load(program.clone()).unwrap();
        let mut devices = Devices::new(assets.clone(), 0, Default::default());
        for _ in 0..6 {
            let stop = match observed {
                true => vm.run_observed(&mut devices, SLICE, &mut |_| false),
                false => vm.run(&mut devices, SLICE),
            };
            assert!(!matches!(stop, Stop::Panic(_)), "{stop:?}");
            if stop == Stop::FrameSync {
                devices.end_frame();
                devices.picture();
                devices.mix();
                devices.begin_frame(Default::default());
            }
        }
        let snapshot = vm.snapshot();
        vm.restore(&snapshot).expect("a true snapshot is accepted");
        snapshot
    });
    assert_eq!(fast, stepped);
});
