//! Snapshots as bytes, in the release's format and in the present one.

use crate::hostile::rig;
use crate::rig::Rig;
use brasa_hostcalls::{Button, DevicesSnapshot, DevicesSnapshotV1, Input, Pointer};
use serde::de::DeserializeOwned;

/// What the release stored of [`everything`]. It is never made again.
const FORMAT_1: &[u8] = include_bytes!("format-1.bin");

const CALLS: &str = r#"
    audio.play ["@lead c_g; @drums d f+ c"]
    audio.play {"sound": 2, "looped": true, "pan": -0.5}
    audio.tone {"frequency": 440, "wave": 2, "slide": 3, "attack": 0.1, "release": 0.2, "vibrato": 1}
    audio.music [3, 0.5, true, 1]
    audio.set_volume [1, 2, 1]
    audio.set_pan [1, 0.25]
    audio.set_pitch [2, 1.5]
    audio.set_speed [1, 2]
    audio.pause [3]
    audio.stop [2, 3]
    audio.set_mix [0.75, 0.5]
    mem.save [3, "kept"]
    mem.write [4, "draft"]
    log.write ["é"]
    random.seed [7]
    gfx.fade [0.25, 255, 5]
    gfx.map_set [1, 0, 0, 2]
    gfx.clear [1193046]
    gfx.layer [2]
    gfx.camera [-3, -4]
    gfx.clip [1, 2, 200, 100]
    gfx.blend [1, 0.75]
    gfx.tint [65280, 0.5]
    gfx.swap [16777215, 255]
    gfx.swap_index [1, 99]
    gfx.line [0, 0, 30, 20]
    gfx.triangle [5, 50, 40, 60, 20, 90]
    gfx.rect_outline [50, 5, 30, 20, 255, 4]
    gfx.ellipse [90, 5, 30, 12]
    gfx.circle [140, 20, 9]
    gfx.text ["Zoë", 60, 50, 255, 2, 1, 65280, 16711680]
    gfx.image [0, 5, 30, true]
    gfx.image [0, 100, 60, false, false, 9, 0.5]
    gfx.pixels [[1, -1, 999999, 255], 0, 40, 2]
    gfx.map [1, 9, 40, "floor"]"#;

/// A frame in progress that holds every type of format 1.
fn everything() -> Rig {
    let mut rig = rig();
    rig.expect("asset.load [5, 1] -> [0, 1] \n asset.load [5, 2] -> [0, 2]");
    rig.expect("asset.cancel [2] -> 0");
    for frame in 0..3 {
        let pointer = Pointer { x: -7, y: 300, down: frame < 2 };
        rig.next_frame(Input { pads: [Button::B.into(); 4], pointer });
        for (name, args) in CALLS.lines().filter_map(|line| line.trim().split_once(' ')) {
            rig.call(name, args.parse().unwrap());
        }
    }
    rig.expect("asset.commit [1] -> 0 \n asset.load [0, 0] -> [0, 3]");
    rig
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> T {
    let (value, used) =
        bincode::serde::decode_from_slice(bytes, bincode::config::standard()).unwrap();
    assert_eq!(used, bytes.len());
    value
}

fn rest_of_the_play(rig: &mut Rig) -> impl PartialEq + use<> {
    (rig.devices.picture().clone(), rig.pass(20), rig.devices.picture().clone(), rig.bytes())
}

#[test]
fn a_snapshot_of_format_1_opens_whole() {
    let (mut original, mut restored) = (everything(), rig());
    restored.devices.restore(&decode::<DevicesSnapshotV1>(FORMAT_1).into()).unwrap();
    assert_eq!(restored.state(), original.state());
    assert!(rest_of_the_play(&mut restored) == rest_of_the_play(&mut original));
}

#[test]
fn the_present_format_gives_the_same_bytes_for_the_same_state() {
    let (mut original, mut restored) = (everything(), rig());
    let bytes = original.bytes();
    restored.devices.restore(&decode::<DevicesSnapshot>(&bytes)).unwrap();
    assert_eq!(restored.bytes(), bytes);
    assert!(rest_of_the_play(&mut restored) == rest_of_the_play(&mut original));
}
