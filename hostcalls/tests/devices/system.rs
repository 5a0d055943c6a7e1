//! The log, random numbers and the table's own promises.

use crate::listen::assert_near;
use crate::rig::{Rig, signature, table};
use brasa_hostcalls::{CAPABILITIES, Devices, MemoryCard, host};
use serde_json::{Value as Json, json};

#[test]
fn the_published_contracts_hold() {
    assert_eq!(signature("asset.load").contract_hash(), 0x3f9a_8731_cd00_fa62);
    assert_eq!(signature("log.write").contract_hash(), 0xa5af_875f_2c2f_f286);
}

#[test]
fn every_function_is_gated_by_its_module_documented_and_charged_for() {
    for function in &host().interface().functions {
        let module = function.module.as_str();
        let gate = Some(module).filter(|module| CAPABILITIES.contains(module));
        assert_eq!(function.capability.as_deref(), gate, "{function}");
        assert!(gate.is_some() || ["math", "str", "json", "random", "sys"].contains(&module));
        assert!(function.cycles > 0 && function.doc.ends_with('.'), "{function}");
    }
}

#[test]
fn the_log_takes_any_value_up_to_a_limit_for_each_frame() {
    let mut rig = Rig::new();
    for value in [json!("hi"), json!(1.5), json!([1, null])] {
        rig.call("log.write", json!([value]));
    }
    assert_eq!(rig.devices.take_log(), ["hi", "1.5", "[1,null]"]);
    rig.pass(1);
    rig.call("log.write", json!(["x".repeat((1 << 20) - 1)]));
    rig.expect(r#"log.write [""] -> LIMIT"#);
    rig.pass(1);
    rig.expect(r#"log.write [""] -> []"#);
    assert_eq!(rig.devices.take_log().len(), 2);
}

fn draws(seed: u64, name: &str, args: Json) -> Vec<f64> {
    let mut rig = Rig::over(Devices::new(table(Vec::new()), seed, MemoryCard::default()));
    let number = |drawn: Json| drawn.as_f64().or(drawn.as_bool().map(f64::from)).unwrap();
    (0..4000).map(|_| number(rig.call(name, args.clone()))).collect()
}

#[test]
fn the_sequence_is_splitmix64_from_the_seed() {
    let first = (0xe220_a839_7b1d_cdaf_u64 >> 11) as f64 / (1u64 << 53) as f64;
    assert_eq!(draws(0, "random.float", json!([]))[0], first);
    let mut rig = Rig::new();
    rig.call("random.seed", json!([9]));
    assert_eq!(rig.call("random.float", json!([])), draws(9, "random.float", json!([]))[0]);
    assert_ne!(draws(9, "random.float", json!([]))[0], first);
}

#[test]
fn draws_have_their_distributions() {
    for (name, args, range, mean, deviation) in [
        ("random.float", json!([2, 4]), 2.0..=4.0, 3.0, 0.577),
        ("random.int", json!([-1, 2]), -1.0..=1.0, 0.0, 0.816),
        ("random.sign", json!([]), -1.0..=1.0, 0.0, 1.0),
        ("random.chance", json!([0.1]), 0.0..=1.0, 0.1, 0.3),
        ("random.normal", json!([5, 0.5]), 2.0..=8.0, 5.0, 0.5),
        ("random.weighted", json!([[0, 3, 1, 0]]), 1.0..=2.0, 1.25, 0.433),
    ] {
        let drawn = draws(1, name, args);
        assert!(drawn.iter().all(|draw| range.contains(draw)), "{name}");
        assert_near(drawn.iter().sum::<f64>() / 4000.0, mean, 0.04);
        let variance = drawn.iter().map(|draw| (draw - mean).powi(2)).sum::<f64>() / 4000.0;
        assert_near(variance.sqrt(), deviation, 0.02);
    }
    Rig::new().expect("random.int [3, 3] -> BAD_ARGUMENT\n random.weighted [[0]] -> BAD_ARGUMENT");
}

#[test]
fn each_syscall_has_a_row_in_the_benchmarks() {
    let work = include_str!("../../../tests/benchmarks/cases/work.txt");
    let drawing = include_str!("../../../tests/benchmarks/cases/drawing.txt");
    let rows = |table: &'static str| table.lines().filter(|row| !row.starts_with('#'));
    let work = rows(work).filter_map(|row| row.split('|').next());
    let rows: Vec<_> = work.chain(rows(drawing).filter_map(|row| row.split('|').nth(3))).collect();
    let host = brasa_hostcalls::host();
    let paths = host.interface().functions.iter().map(|it| it.path());
    let has_row = |path: &String| rows.iter().any(|row| row.contains(&format!("{path}(")));
    // It cannot be called twice.
    assert_eq!(Vec::from_iter(paths.filter(|path| !has_row(path))), ["sys.exit"]);
}
