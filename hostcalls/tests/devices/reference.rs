//! Writes the manual's page of host functions from the table, and notices when it is stale.

use brasa_hostcalls::host;
use brasa_vm::Interface;
use std::fmt::Write;

const PAGE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/host-functions.md");
const REWRITE: &str = "BRASA_UPDATE_DOCS=1 cargo test -p brasa-hostcalls --test devices reference";

const INTRODUCTION: &str = "\
Everything that a cartridge can ask of the console. Arguments with a default can be left out or given
by name, as in `audio.play(assets.jump, pitch: 1.5)`, and a `str` or `json` function can be called as
a method of its first argument. The [language](language.md) itself adds arrays, maps, timers,
`math.abs`, `min`, `max`, `clamp`, `sign`, `sqrt`, `floor` and the constants, and `random.choice` and
`shuffle`.

A call costs the cycles shown, and more for any text, array or pixels that it handles. Revision 2
[adds to that](costs.md#what-revision-2-adds). A call that traps
has no effect. `brasa caps` gives this table as JSON, with the contract hashes.";

/// Each module in the page's order, with what its functions do not say.
const MODULES: &[(&str, &str)] = &[
    ("gfx", "See [Graphics](graphics.md)."),
    ("audio", "See [Sound and music](audio.md). Times are in seconds."),
    ("input", "See [Input](input.md). What is held is read once, when the frame begins."),
    (
        "keyboard",
        "See [Input](input.md#keyboard). A game without it is sent no keys, and its recordings hold none.",
    ),
    ("asset", "Drawing and playing a preloaded asset needs none of these."),
    (
        "mem",
        "Each cartridge id has a [memory card](saved-data.md) of 32 slots, numbered from 0. A slot holds 32 KiB, and writing more traps with `LIMIT`.",
    ),
    ("log", "A release build drops these calls."),
    ("sys", "No function tells the time of day."),
    ("random", "The seed is part of a replay, so the same play draws the same numbers."),
    ("math", "Results are the same, to the bit, on every platform."),
    ("str", "Strings never change. Positions count Unicode characters from 0."),
    ("json", "Values nest up to 256 deep. Objects keep their keys in order."),
];

fn write_module(page: &mut String, interface: &Interface, module: &str, about: &str) {
    let functions: Vec<_> = interface.functions.iter().filter(|it| it.module == module).collect();
    let gated = functions.iter().any(|function| function.capability.is_some());
    let needs = if gated { format!("Needs the `{module}` capability. ") } else { String::new() };
    _ = writeln!(page, "\n## {module}\n\n{needs}{about}\n\n| function | cycles | |\n|---|--:|---|");
    for function in functions {
        _ = writeln!(
            page,
            "| `{function}` | {} | {} |",
            function.cycles,
            function.doc.replace('|', "\\|")
        );
    }
}

fn write_types(page: &mut String, interface: &Interface) {
    page.push_str(
        "\n## Types\n\nIn assembly, a variant is its position from 0 and a struct is a record.\n\n",
    );
    page.push_str("| type | variants or fields | |\n|---|---|---|\n");
    for ty in &interface.enums {
        _ = writeln!(page, "| `enum {}` | `{}` | {} |", ty.name, ty.variants.join("`, `"), ty.doc);
    }
    for ty in &interface.structs {
        let fields: Vec<_> =
            ty.fields.iter().map(|it| format!("`{}: {}`", it.name, it.ty)).collect();
        _ = writeln!(page, "| `struct {}` | {} | {} |", ty.name, fields.join(", "), ty.doc);
    }
}

fn page(interface: &Interface) -> String {
    let mut page = format!("<!-- Generated from the syscall table by: {REWRITE} -->\n");
    let links: Vec<_> = MODULES.iter().map(|(name, _)| format!("[{name}](#{name})")).collect();
    _ = writeln!(
        page,
        "# Host functions\n\n{INTRODUCTION}\n\n{} · [Types](#types)",
        links.join(" · ")
    );
    MODULES.iter().for_each(|(module, about)| write_module(&mut page, interface, module, about));
    write_types(&mut page, interface);
    page
}

#[test]
fn the_page_is_up_to_date() {
    let (host, expected) = (host(), page(host().interface()));
    for function in &host.interface().functions {
        assert!(expected.contains(&function.to_string()), "add `{}` to MODULES", function.module);
    }
    if std::env::var_os("BRASA_UPDATE_DOCS").is_some() {
        std::fs::write(PAGE, &expected).unwrap();
    }
    let actual = std::fs::read_to_string(PAGE).unwrap_or_default();
    assert!(actual.lines().eq(expected.lines()), "docs/host-functions.md is stale. Run: {REWRITE}");
}
