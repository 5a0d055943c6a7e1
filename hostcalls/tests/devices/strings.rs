//! The `str` module.

use crate::rig::Rig;
use brasa_hostcalls::Devices;
use brasa_vm::Revision;
use proptest::prelude::*;
use serde_json::json;

#[test]
fn positions_count_characters() {
    Rig::new().expect(
        r#"str.at ["año", 1] -> "ñ"
        str.at ["año", 3] -> OOB
        str.at ["abc", -1] -> OOB
        str.code ["€"] -> 8364
        str.slice ["años", 1, 3] -> "ño"
        str.slice ["años", -2] -> "os"
        str.slice ["abc", -9, 9] -> "abc"
        str.slice ["abc", 2, 1] -> ""
        str.find ["ñañaña", "a", 2] -> 3
        str.find ["a very long needle", "very long needle"] -> 2
        str.find ["abc", "x"] -> null
        str.find_last ["ñañaña", "ñ"] -> 4
        str.contains ["abc", ""] -> true
        str.starts_with ["abc", "ab"] -> true
        str.ends_with ["abc", "ab"] -> false
        str.is_empty [""] -> true
        str.count ["a", ""] -> BAD_ARGUMENT"#,
    );
}

#[test]
fn text_is_cut_and_put_together() {
    Rig::new().expect(
        r#"str.split ["añ", ""] -> ["a", "ñ"]
        str.codes ["añ"] -> [97, 241]
        str.from_codes [[97, 241]] -> "añ"
        str.from_code [55296] -> BAD_ARGUMENT
        str.trim [" \t a b\r\n"] -> "a b"
        str.trim_start [" a "] -> "a "
        str.trim_end [" a "] -> " a"
        str.join [["a", "", "c"], ", "] -> "a, , c"
        str.join [["a", 1]] -> TYPE
        str.repeat ["añ", 3] -> "añañañ"
        str.repeat ["", 9223372036854775807] -> ""
        str.repeat ["ab", 0] -> ""
        str.repeat ["ab", 9223372036854775807] -> HEAP_LIMIT
        str.repeat ["ab", -1] -> BAD_ARGUMENT
        str.upper ["año ß яω"] -> "AÑO ß ЯΩ"
        str.lower ["ABC"] -> "abc"
        str.reverse ["año"] -> "oña"
        str.pad_start ["ñ", 3, "·"] -> "··ñ"
        str.pad_end ["ab", 3] -> "ab "
        str.pad_end ["ab", -3] -> "ab"
        str.pad_end ["ab", 3, ""] -> BAD_ARGUMENT"#,
    );
}

#[test]
fn numbers_are_read_and_written() {
    Rig::new().expect(
        r#"str.to_int [" -42\n"] -> -42
        str.to_int ["fF", 16] -> 255
        str.to_int ["4x"] -> null
        str.to_int ["9223372036854775808"] -> null
        str.to_int ["1", 37] -> BAD_ARGUMENT
        str.to_float ["2e3"] -> 2000.0
        str.to_float ["nan"] -> null
        str.from_int [-42, 5] -> "-00042"
        str.from_int [0, 0] -> "0"
        str.from_int [255, 4, 16] -> "00ff"
        str.from_int [-9223372036854775808] -> "-9223372036854775808"
        str.from_float [3.14159] -> "3.14"
        str.from_float [-0.001] -> "0.00"
        str.from_float [1, 21] -> BAD_ARGUMENT"#,
    );
}

proptest! {
    #[test]
    fn searching_agrees_with_rust_s_own(text in "[abñ \r\n]{0,24}", part in "[abñ]{1,3}") {
        let mut rig = Rig::new();
        let position = text.find(&part).map(|offset| text[..offset].chars().count());
        for (name, expected) in [
            ("str.find", json!(position)),
            ("str.count", json!(text.matches(&part).count())),
            ("str.replace", json!(text.replace(&part, "é!"))),
            ("str.split", text.split(&part).collect()),
            ("str.words", text.split_ascii_whitespace().collect()),
            ("str.lines", text.lines().collect()),
            ("str.chars", text.chars().map(String::from).collect()),
        ] {
            let third = if name == "str.find" { json!(0) } else { json!("é!") };
            prop_assert_eq!(rig.call(name, json!([text, part, third])), expected, "{}", name);
        }
    }
}

#[test]
fn a_hash_is_xxh3_without_its_lowest_bit() {
    // The published XXH3 of no bytes.
    assert_eq!(Rig::new().call("str.hash", json!([""])), 0x2d06_8005_38d3_94c2_u64 >> 1);
    let mut rig = Rig::new();
    assert_ne!(rig.call("str.hash", json!(["ab"])), rig.call("str.hash", json!(["ba"])));
}

#[test]
fn revision_2_adds_to_the_price_of_slow_work() {
    let cycles = |revision, name: &str, args: &serde_json::Value| {
        let mut rig =
            Rig::over(Devices::for_revision(revision, Default::default(), 0, Default::default()));
        rig.call(name, args.clone());
        rig.vm.stats().cycles
    };
    for (name, args, added) in [
        ("str.split", json!(["a,b,c", ","]), 3 * 10),
        ("str.count", json!(["a,b,c", ","]), 2 * 15),
        ("str.replace", json!(["a,b,c", ",", ""]), 10 + 2 * 15),
        ("str.find", json!(["abc", "c"]), 12),
        ("str.find_last", json!(["abc", "c"]), 24),
        ("str.find_last", json!(["sixteen bytes...", "c"]), 24 + 2),
        ("str.ends_with", json!(["abc", "c"]), 12),
        ("str.join", json!([["a", "b"]]), 10 + 2 * 10),
        ("str.upper", json!(["abc"]), 10),
        ("str.upper", json!(["é"]), 10 + 2 * 5),
        ("str.codes", json!(["abc"]), 3 * 2),
        ("str.from_int", json!([-255, 8, 16]), 10 + 2 * 5),
        ("str.from_float", json!([1e15]), 10),
        ("str.from_float", json!([2e15]), 10 + 50 * 16),
        ("str.at", json!(["abc", 1]), 0),
        ("math.pow", json!([2, 3]), 36),
        ("math.gcd", json!([12, 8]), 2 * 5),
        ("math.sin", json!([1.6e6]), 0),
        ("math.sin", json!([-2e6]), 112),
        ("math.rotate", json!([1, 0, 2e6]), 112),
        ("json.parse", json!(["[1,2]"]), 5 * 5),
        ("json.stringify", json!([[1, 2]]), 5 * 5),
        ("json.from", json!([{"a": [1, 2]}]), 5 * 14),
        ("json.keys", json!([{"a": 1}]), 64),
        ("json.len", json!([{"a": 1}]), 8),
        ("random.weighted", json!([[1, 2, 3]]), 3 * 3),
        ("log.write", json!(["a"]), 32),
        ("audio.tone", json!([440]), 2000),
    ] {
        let [first, newest] = [Revision::FIRST, Revision::NEWEST].map(|it| cycles(it, name, &args));
        assert_eq!(newest - first, added, "{name}");
    }
}
