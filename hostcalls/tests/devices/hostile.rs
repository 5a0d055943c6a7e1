//! Whatever a stranger passes to a syscall, or writes in a snapshot, nothing panics.

use crate::rig::{Rig, default_of, sound, to_value};
use brasa_assets::{Bank, Font, FontGlyph, Image, ImportOptions, import};
use brasa_hostcalls::{DevicesSnapshot, host};
use brasa_vm::{HeapMut, Param, Signature, Slot, Value};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::{Value as Json, json};
use std::path::Path;

/// The first canvas.
const CANVAS: i64 = 1_000_000;
const INTS: &[i64] = &[
    0,
    0,
    0,
    1,
    1,
    2,
    3,
    4,
    5,
    -1,
    7,
    16,
    255,
    320,
    65_536,
    -65_536,
    0x7fff_ffff,
    -0x8000_0000,
    1 << 32,
    1 << 53,
    CANVAS,
    CANVAS + 1,
    CANVAS + 2,
    i64::MAX - 1,
    i64::MAX,
    i64::MIN,
];
const FLOATS: &[f64] = &[
    0.0,
    -0.0,
    0.5,
    1.0,
    1.0,
    -1.0,
    8.0,
    100.0,
    440.0,
    1e-300,
    4e4,
    -4e4,
    3e9,
    -3e9,
    1e19,
    f64::MAX,
    f64::MIN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    f64::NAN,
];
const TEXTS: &[&str] = &[
    "",
    " ",
    "a",
    "é\u{0}😀\n",
    "-12",
    "{\"a\":[1]}",
    "[[[[",
    "l96 t480 (ceg);@drums [d]*",
    "floor",
    "\u{301}a-\u{ad}a\u{323}\u{31b}\u{302}が\t",
];

const MAP: &str = r#"<map orientation="orthogonal" width="2" height="1" tilewidth="1" tileheight="1">
<tileset firstgid="1" tilewidth="1" tileheight="1" tilecount="2" columns="2"><image source="a.png" width="2" height="1"/></tileset>
<layer name="floor" width="2" height="1"><data encoding="csv">1,2</data></layer></map>"#;

fn imported(name: &str) -> Bank {
    let read = |path: &Path| {
        if path.ends_with("a.tmx") {
            return Ok(MAP.into());
        }
        let mut file = Vec::new();
        png::Encoder::new(&mut file, 2, 1).write_header()?.write_image_data(&[80, 255])?;
        Ok(file)
    };
    import(Path::new(name), &ImportOptions::default(), &read).unwrap()
}

/// Its glyphs are as far from the pen as they can be.
fn font() -> Bank {
    let image = Image::from_soft_rgba(2, 1, [[255; 4], [9; 4]]).unwrap();
    let glyphs = [('a', [-1024, 1024], 0), ('?', [0, 0], 1024), ('1', [1024, -1024], 1)];
    let glyphs =
        glyphs.map(|(it, offset, advance)| FontGlyph::new(it, image.whole(), offset, advance));
    Bank::Font(Font::new(image, 1, glyphs.into(), vec![(['-', '1'], -1024)]).unwrap().into())
}

pub fn rig() -> Rig {
    Rig::with_assets(banks())
}

pub fn banks() -> Vec<(Bank, bool)> {
    vec![
        (imported("a.png"), true),
        (imported("a.tmx"), true),
        (sound(768_000, 2, vec![i16::MIN, i16::MAX, i16::MAX, i16::MIN]), true),
        (Bank::Data("cde".into()), true),
        (sound(1, 1, Vec::new()), true),
        (imported("a.tmx"), false),
        (font(), true),
    ]
}

fn pick<T: Copy>(options: &[T], dice: usize) -> T {
    options[dice % options.len()]
}

fn object(heap: &mut HeapMut, dice: usize) -> Value {
    let samples = [
        json!([]),
        json!([0, 255, 97, 1]),
        json!([i64::MIN, 1e308, 1e308, -1e308, 5, 0.5]),
        json!(["a", "é"]),
        json!({"a": [1]}),
    ];
    match dice % 8 {
        5 => heap.new_record(&[f64::NAN.into()]).unwrap(),
        6 => {
            let cycle = heap.new_array(&[]).unwrap();
            heap.array_push(cycle, cycle).map(|()| cycle).unwrap()
        }
        7 => to_value(heap, &json!(vec![0xff_ffff; 256])),
        sample => to_value(heap, &samples[sample]),
    }
}

fn value(heap: &mut HeapMut, slot: Slot, dice: usize) -> Value {
    match slot {
        Slot::Int => pick(INTS, dice).into(),
        Slot::Float => pick(FLOATS, dice).into(),
        Slot::Bool => pick(&[false, true], dice).into(),
        Slot::Str => heap.new_str(pick(TEXTS, dice)).unwrap(),
        Slot::Handle => object(heap, dice),
        Slot::Any => match pick(
            &[Slot::Int, Slot::Float, Slot::Bool, Slot::Str, Slot::Handle, Slot::Any],
            dice,
        ) {
            Slot::Any => Value::NULL,
            slot => value(heap, slot, dice / 6),
        },
    }
}

/// Many arguments are ordinary, or the first check would stop nearly every call.
pub fn argument(heap: &mut HeapMut, param: &Param, dice: usize) -> Value {
    match default_of(param) {
        Some(default) if !dice.is_multiple_of(3) => to_value(heap, &default),
        None if param.ty.slot() == Slot::Int && !dice.is_multiple_of(3) => {
            pick(&[0, 1, 0, 1, CANVAS, CANVAS + 1], dice / 3).into()
        }
        _ => value(heap, param.ty.slot(), dice / 3),
    }
}

/// Tells whether the call succeeded. If it did not, the devices must be as they were.
fn call(rig: &mut Rig, function: &Signature, dice: &[u32]) -> bool {
    let args = function.params.iter().zip(dice);
    let args: Vec<_> =
        args.map(|(param, &dice)| argument(&mut rig.vm.heap_mut(), param, dice as usize)).collect();
    let before = rig.bytes();
    let trapped = rig.raw(&function.path(), &args).is_err();
    assert!(!trapped || rig.bytes() == before, "{function} trapped on {args:?}, and had an effect");
    rig.vm.restart();
    !trapped
}

pub fn dice() -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec(any::<u32>(), 24)
}

/// Every number in a document.
fn numbers<'a>(json: &'a mut Json, found: &mut Vec<&'a mut Json>) {
    match json {
        Json::Number(_) => found.push(json),
        Json::Array(items) => items.iter_mut().for_each(|item| numbers(item, found)),
        Json::Object(members) => members.values_mut().for_each(|member| numbers(member, found)),
        _ => {}
    }
}

/// A frame in progress with something going on in each device.
fn busy() -> Rig {
    let mut rig = rig();
    for _ in 0..2 {
        rig.pass(1);
        rig.call("audio.play", json!(["@lead c_g; @drums d"]));
        rig.call("audio.play", json!({"sound": 2, "looped": true}));
        rig.call("audio.set_volume", json!([1, 2, 1]));
        rig.call("asset.load", json!([5, 1]));
        rig.call("log.write", json!([1]));
        rig.call("gfx.image", json!([0, 5, 5]));
        rig.call("gfx.map", json!([1, 0, 0]));
    }
    rig
}

fn carry_on(rig: &mut Rig) {
    for (name, args) in
        [("audio.play", json!(["c"])), ("log.write", json!([1])), ("asset.commit", json!([1]))]
    {
        _ = rig.attempt(name, args);
    }
    rig.pass(3);
    rig.devices.picture();
    assert!(rig.devices.voices() <= 16);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, max_shrink_iters: 0, ..ProptestConfig::default() })]

    #[test]
    fn no_syscall_panics_or_half_succeeds(rolls in prop::collection::vec(dice(), host().interface().functions.len())) {
        let mut rig = rig();
        let mut succeeded = 0;
        for (function, dice) in host().interface().functions.iter().zip(&rolls) {
            succeeded += usize::from(call(&mut rig, function, dice));
            if dice[23] % 32 == 0 {
                rig.pass(1);
                rig.devices.picture();
            }
        }
        rig.pass(1);
        rig.devices.picture();
        prop_assert!(succeeded > rolls.len() / 2);
        let state = rig.state();
        rig.devices.restore(&serde_json::from_value(state.clone()).unwrap()).unwrap();
        prop_assert_eq!(rig.state(), state);
    }

    #[test]
    fn drawing_calls_in_any_order_leave_a_state_that_restores(
        calls in prop::collection::vec((any::<Index>(), dice()), 60),
        (newest, on_canvas, in_font) in any::<(bool, bool, bool)>(),
    ) {
        let (host, banks) = (host(), banks().into_iter().map(|(bank, _)| bank));
        let mut rig = if newest { Rig::newest(banks) } else { rig() };
        let is_drawing = |it: &&Signature| it.module == "gfx" && !it.name.starts_with("map_");
        let drawing: Vec<_> = host.interface().functions.iter().filter(is_drawing).collect();
        rig.call("gfx.canvas", json!([37, 9]));
        rig.call("gfx.canvas", json!([1, 1]));
        for (index, dice) in calls {
            if dice[23] % 4 == 0 {
                _ = rig.attempt("gfx.target", json!([on_canvas.then_some(CANVAS)]));
                rig.call("gfx.font", json!([in_font.then_some(6)]));
            }
            call(&mut rig, drawing[index.index(drawing.len())], &dice);
        }
        let (bytes, snapshot) = (rig.bytes(), rig.devices.snapshot());
        rig.pass(1);
        let picture = rig.devices.picture().clone();
        rig.devices.restore(&snapshot).unwrap();
        prop_assert!(rig.bytes() == bytes);
        rig.pass(1);
        prop_assert_eq!(rig.devices.picture(), &picture);
    }

    #[test]
    fn audio_calls_in_any_order_stay_within_the_voices(calls in prop::collection::vec((any::<Index>(), dice()), 120)) {
        let (mut rig, host) = (rig(), host());
        let audio: Vec<_> = host.interface().functions.iter().filter(|it| it.module == "audio").collect();
        for (index, dice) in calls {
            call(&mut rig, audio[index.index(audio.len())], &dice);
            rig.pass(dice[23] as usize % 2);
            prop_assert!(rig.devices.voices() <= 16);
        }
    }
}

#[test]
fn a_snapshot_with_any_number_changed_is_refused_or_harmless() {
    let mut rig = busy();
    let (original, mut refused, mut accepted) = (rig.state(), 0, 0);
    let extremes = [0, 255, 65_535, -128, -32_768, u32::MAX.into(), i64::MAX, i64::MIN];
    for extreme in extremes.map(Json::from).into_iter().chain([json!(u64::MAX)]) {
        for index in 0.. {
            let (mut forged, mut found) = (original.clone(), Vec::new());
            numbers(&mut forged, &mut found);
            let Some(number) = found.into_iter().nth(index) else { break };
            *number = extreme.clone();
            let Ok(snapshot) = serde_json::from_value::<DevicesSnapshot>(forged) else { continue };
            let before = rig.state();
            if rig.devices.restore(&snapshot).is_ok() {
                accepted += 1;
                carry_on(&mut rig);
            } else {
                refused += 1;
                assert_eq!(rig.state(), before);
            }
        }
    }
    assert!(refused > 0 && accepted > 0);
}

#[test]
fn a_snapshot_cannot_add_voices_or_a_bad_tune() {
    let mut rig = busy();
    let original = rig.state();
    let voice = &original["audio"]["mixer"]["playbacks"][0]["voices"][0];
    for (place, forgery) in [("voices", json!(vec![voice; 17])), ("cursor/song/text", json!("[c"))]
    {
        let mut forged = original.clone();
        *forged.pointer_mut(&format!("/audio/mixer/playbacks/0/{place}")).unwrap() = forgery;
        assert!(rig.devices.restore(&serde_json::from_value(forged).unwrap()).is_err(), "{place}");
    }
}
