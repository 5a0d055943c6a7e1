//! The `json` module.

use crate::rig::{Rig, to_json, to_value};
use serde_json::json;

#[test]
fn text_round_trips_in_order() {
    let mut rig = Rig::new();
    let text = r#"{"z":[1,-2.5,true,null],"a":{"é":"q\"\n"}}"#;
    let value = rig.call("json.parse", json!([text]));
    assert_eq!(rig.call("json.stringify", json!([value])), text);
    let trap = rig.trap("json.parse", json!(["[1,\n 2,]"]));
    assert_eq!(trap, "BAD_ARGUMENT: invalid JSON: trailing comma at line 2 column 4");
    rig.expect(r#"json.parse ["1 2"] -> BAD_ARGUMENT"#);
}

#[test]
fn nesting_stops_at_256() {
    let mut rig = Rig::new();
    let nested = |depth| json!(["[".repeat(depth) + &"]".repeat(depth)]);
    assert!(rig.attempt("json.parse", nested(256)).is_ok());
    assert!(rig.trap("json.parse", nested(257)).contains("nested over 256 deep"));
}

#[test]
fn reading_the_wrong_thing_gives_null() {
    Rig::new().expect(
        r#"json.get [{"a": 1}, "a"] -> 1
        json.get [7, "a"] -> null
        json.at [[5, 6], 1] -> 6
        json.at [[5, 6], -1] -> null
        json.has [{"a": null}, "a"] -> true
        json.len [{"a": 1}] -> 1
        json.len ["abc"] -> 0
        json.keys [{"b": 1, "a": 2}] -> ["b", "a"]
        json.values [{"b": 1, "a": 2}] -> [1, 2]
        json.values [[3]] -> [3]
        json.kind [1.5] -> JsonKind.Number
        json.is_null [null] -> true
        json.as_int [2.0] -> 2
        json.as_int [2.5] -> null
        json.as_float [2] -> 2.0
        json.as_bool [0] -> null
        json.as_str ["x"] -> "x"
        json.remove [{"a": 1}, "a"] -> 1
        json.set [[], "a", 1] -> BAD_ARGUMENT
        json.set_at [[], 0, 1] -> OOB"#,
    );
}

#[test]
fn stored_values_are_copies() {
    let mut rig = Rig::new();
    let [object, key, array] =
        [json!({}), json!("k"), json!([1])].map(|it| to_value(&mut rig.vm.heap_mut(), &it));
    rig.raw("json.set", &[object, key, array]).unwrap();
    rig.raw("json.push", &[array, array]).unwrap();
    rig.raw("json.set_at", &[array, 0.into(), object]).unwrap();
    assert_eq!(to_json(rig.vm.heap(), array), json!([{"k": [1]}, [1]]));
}

#[test]
fn copying_makes_keys_text_and_refuses_a_cycle() {
    let mut rig = Rig::new();
    let map = rig.vm.heap_mut().new_map().unwrap();
    rig.vm.heap_mut().map_set(map, 7.into(), true.into()).unwrap();
    let copy = rig.raw("json.from", &[map]).unwrap()[0];
    assert_eq!(to_json(rig.vm.heap(), copy), json!({"7": true}));
    rig.vm.heap_mut().map_set(map, 8.into(), map).unwrap();
    assert_eq!(rig.raw("json.from", &[map]).unwrap_err().name(), "LIMIT");
}

#[test]
fn the_text_of_keys_counts_against_a_copy() {
    let mut rig = Rig::new();
    let mut heap = rig.vm.heap_mut();
    let (key, map) =
        (heap.new_array(&vec![i64::MAX.into(); 10_000]).unwrap(), heap.new_map().unwrap());
    heap.map_set(map, key, true.into()).unwrap();
    let maps = heap.new_array(&[map; 20]).unwrap();
    assert_eq!(rig.raw("json.from", &[maps]).unwrap_err().name(), "LIMIT");
}
