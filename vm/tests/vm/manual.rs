//! The manual's tables come from the VM's own. `BRASA_UPDATE_DOCS=1` writes them again.

use brasa_vm::{Opcode, TrapCode};
use std::{env, fs};

fn page(name: &str) -> String {
    format!("{}/../docs/{name}", env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn the_instruction_table_is_current() {
    let rows = Opcode::ALL.iter().map(|opcode| {
        let operands: Vec<_> =
            opcode.operands().iter().map(|operand| format!("{operand:?}").to_lowercase()).collect();
        format!(
            "| {:#04x} | `{}` | {} | {} |\n",
            opcode.number(),
            opcode.name(),
            operands.join(", "),
            opcode.summary()
        )
    });
    let path = page("instructions.md");
    let text = fs::read_to_string(&path).unwrap();
    let heading = "| number | name | operands | stack and effect |\n|---|---|---|---|\n";
    let current =
        format!("{}{heading}{}", text.split_once(heading).unwrap().0, rows.collect::<String>());
    if env::var_os("BRASA_UPDATE_DOCS").is_some() {
        fs::write(path, current).unwrap();
    } else {
        assert!(text == current, "{path} is stale");
    }
}

#[test]
fn every_trap_code_is_listed() {
    let text = fs::read_to_string(page("vm.md")).unwrap();
    for code in TrapCode::ALL {
        assert!(text.contains(&format!("| {} | `{}` |", code.number(), code.name())), "{code:?}");
    }
}

#[test]
fn the_hex_dump_in_the_format_page_runs() {
    let text = fs::read_to_string(page("pbx.md")).unwrap();
    let dump = text.split_once("```hex\n").unwrap().1.split_once("```").unwrap().0;
    let digits = dump.lines().flat_map(|line| line.split(';').next().unwrap().split_whitespace());
    let file: Vec<_> = digits.map(|byte| u8::from_str_radix(byte, 16).unwrap()).collect();
    let program = crate::harness::load(&brasa_vm::Image::parse(&file).unwrap()).unwrap();
    let outcome =
        crate::harness::run(&program, Default::default(), 1, crate::harness::Drive::PLAIN);
    assert_eq!(outcome.log, [(0, "42".into())]);
}
