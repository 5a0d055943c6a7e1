//! Chooses how the fast tier goes from one op to the next. `src/fast/mod.rs` compares the two ways.

use std::env;

fn main() {
    let variable = |name| env::var(name).unwrap_or_default();
    let level = variable("OPT_LEVEL");
    // Elsewhere, wasm32 included, the compiler seldom turns a call in tail position into a jump.
    let has_tail_jumps = matches!(&*variable("CARGO_CFG_TARGET_ARCH"), "x86_64" | "aarch64");
    // `BRASA_DISPATCH=loop` lets a desktop test what the browser runs.
    let chained = has_tail_jumps && level != "0" && variable("BRASA_DISPATCH") != "loop";

    println!("cargo::rerun-if-env-changed=BRASA_DISPATCH");
    for (name, is_set) in [
        ("chained_dispatch", chained),
        ("optimised", level != "0"),
        ("fully_optimised", level != "0" && level != "1"),
    ] {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if is_set {
            println!("cargo::rustc-cfg={name}");
        }
    }
}
