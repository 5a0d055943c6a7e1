//! The enums and structs that `brasa caps` lists.

use crate::support::{GAME, Sandbox};
use serde_json::{Value, json};
use std::collections::BTreeSet;

fn caps(sandbox: &Sandbox) -> Value {
    serde_json::from_str(&sandbox.run("caps").exits(0).stdout).unwrap()
}

fn each<'a>(list: &'a Value, key: &'a str) -> impl Iterator<Item = &'a str> {
    list.as_array().unwrap().iter().map(move |item| item[key].as_str().unwrap())
}

#[test]
fn every_type_that_a_signature_names_is_listed() {
    let caps = caps(&Sandbox::new());
    let listed = each(&caps["enums"], "name").chain(each(&caps["structs"], "name"));
    // A type's name starts with a capital, and so does a variant's, which follows a dot.
    let named = each(&caps["functions"], "signature")
        .flat_map(|signature| signature.split(|c: char| !c.is_alphanumeric() && c != '.'))
        .filter(|word| word.starts_with(char::is_uppercase) && !word.contains('.'));
    assert_eq!(BTreeSet::from_iter(listed), BTreeSet::from_iter(named));
}

#[test]
fn variants_and_fields_come_in_the_order_that_gives_their_numbers() {
    let caps = caps(&Sandbox::new());
    let named = |list: &str, name: &str| {
        caps[list].as_array().unwrap().iter().find(|ty| ty["name"] == name).unwrap()
    };
    assert_eq!(named("enums", "Align")["variants"], json!(["Left", "Center", "Right"]));
    let fields = &named("structs", "MapObject")["fields"];
    assert_eq!(fields[1], json!({ "name": "name", "type": "str", "slot": "string" }));
    assert_eq!(fields[14], json!({ "name": "points", "type": "[float]", "slot": "handle" }));
    assert_eq!(fields[16], json!({ "name": "properties", "type": "json", "slot": "any" }));
}

#[test]
fn a_list_without_types_as_the_first_release_wrote_is_still_read() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME)]);
    let mut caps = caps(&sandbox);
    caps.as_object_mut().unwrap().retain(|key, _| key != "enums" && key != "structs");
    sandbox.write("host.json", caps.to_string());
    sandbox.run("check game.brasa --host host.json").exits(0);
}
