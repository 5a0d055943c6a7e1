//! The `mem` device: the cartridge's view of its memory card.

mod packing;

use crate::Rules;
use crate::card::MemoryCard;
use crate::faults::{items_as, limit, numbered};
use crate::library::surcharge_json;
use crate::library::{NOT_FINITE, json_parse, json_parse_save, parse_float, parse_int};
use crate::stored::{stored_as, v2};
use crate::table::{Table, define};
use brasa_vm::{Call, Fault, Value};
use std::borrow::Cow;

/// Copying or comparing this many bytes of a card costs a cycle.
const BYTES_PER_CYCLE: u64 = 16;

#[derive(Clone, Debug, Default)]
pub(crate) struct Memory {
    saved: MemoryCard,
    /// What the program has written since its last commit, if anything.
    draft: Option<MemoryCard>,
    /// Not part of a snapshot, so that restoring one never asks for a write to disk.
    committed: bool,
}

impl Memory {
    pub fn new(saved: MemoryCard) -> Self {
        Self { saved, ..Self::default() }
    }

    pub fn saved(&self) -> &MemoryCard {
        &self.saved
    }

    pub fn take_committed(&mut self) -> bool {
        std::mem::take(&mut self.committed)
    }

    /// The slot that a call's first argument names, as the program last wrote it.
    fn read(&self, call: &mut Call) -> Result<&[u8], Fault> {
        let bytes = self.draft.as_ref().unwrap_or(&self.saved).slot(slot(call)?);
        call.charge(bytes.len() as u64 / BYTES_PER_CYCLE);
        Ok(bytes)
    }

    fn read_text(&self, call: &mut Call, rules: Rules) -> Result<Cow<'_, str>, Fault> {
        let bytes = self.read(call)?;
        call.charge(bytes.len() as u64);
        Ok(match rules.exact_saves.then(|| packing::unpack(call, bytes)).flatten() {
            Some(text) => String::from_utf8_lossy(&text).into_owned().into(),
            None => String::from_utf8_lossy(bytes),
        })
    }

    fn write(&mut self, call: &Call, bytes: &[u8]) -> Result<(), Fault> {
        let slot = slot(call)?;
        let draft = self.draft.get_or_insert_with(|| self.saved.clone());
        draft.set_slot(slot, bytes).map_err(|error| limit(error.to_string()))
    }

    fn write_text(&mut self, call: &mut Call, rules: Rules) -> Result<(), Fault> {
        let value = call.arg(1);
        if !rules.exact_saves {
            let text = call.heap_mut().text(value)?;
            return self.write(call, text.as_bytes());
        }
        let text = call.heap_mut().exact_text(value)?;
        let bytes = packing::pack(call, &text)?;
        self.write(call, &bytes)
    }

    fn commit(&mut self, call: &mut Call) {
        let Some(draft) = self.draft.take() else { return };
        call.charge(draft.slots().map(|(_, bytes)| bytes.len() as u64 / BYTES_PER_CYCLE).sum());
        self.committed |= draft != self.saved;
        self.saved = draft;
    }
}

fn slot(call: &Call) -> Result<usize, Fault> {
    numbered("memory card slot", call.int(0), MemoryCard::SLOTS)
}

pub(crate) fn register(table: &mut Table) {
    register_writing(table);
    register_reading(table);
}

fn register_writing(table: &mut Table) {
    define(table, "mem.save(slot: int, value: any)", 400)
        .doc("Saves a value in a slot. It is `mem.write` followed by `mem.commit`.")
        .handler(|devices, call| {
            devices.memory.write_text(call, devices.rules)?;
            devices.memory.commit(call);
            Ok(())
        });
    define(table, "mem.write(slot: int, value: any)", 200)
        .doc("Replaces a slot with a value's text: a string as it is, a number in decimal, anything larger as JSON. From machine revision 2, up to 1 MiB of text is packed to fit. Reads see it at once, but it is kept only after a commit.")
        .handler(|devices, call| devices.memory.write_text(call, devices.rules));
    define(table, "mem.write_bytes(slot: int, bytes: [int])", 200)
        .doc("As `mem.write`, with numbers from 0 to 255.")
        .handler(|devices, call| {
            let byte = |item: Value| u8::try_from(item.as_int()?).ok();
            let bytes = items_as(call, 1, "an int from 0 to 255", byte)?;
            devices.memory.write(call, &bytes)
        });
    define(table, "mem.clear(slot: int)", 200)
        .doc("Empties a slot. Like a write, this is kept only after a commit.")
        .handler(|devices, call| devices.memory.write(call, &[]));
    define(table, "mem.commit()", 200)
        .doc("Saves every write since the last commit. Even if the power fails, the card gets all of them or none.")
        .handler(|devices, call| {
            devices.memory.commit(call);
            Ok(())
        });
    define(table, "mem.stat(slot: int) -> (int, bool)", 10)
        .doc("How many bytes a slot holds, and whether they are committed.")
        .handler(|devices, call| {
            let bytes = devices.memory.read(call)?;
            call.push(bytes.len() as i64);
            call.push(bytes == devices.memory.saved.slot(slot(call)?));
            Ok(())
        });
}

fn register_reading(table: &mut Table) {
    define(table, "mem.read(slot: int) -> str", 20)
        .doc("A slot as text, which is empty if the slot is.")
        .handler(|devices, call| {
            let text = devices.memory.read_text(call, devices.rules)?;
            let text = call.heap_mut().new_str(&text)?;
            call.push(text);
            Ok(())
        });
    define(table, "mem.read_int(slot: int, fallback: int = 0) -> int", 20)
        .doc("The int in a slot, or `fallback` if it holds none.")
        .handler(|devices, call| {
            let saved = parse_int(&devices.memory.read_text(call, devices.rules)?, 10);
            call.push(saved.unwrap_or(call.int(1)));
            Ok(())
        });
    define(table, "mem.read_float(slot: int, fallback: float = 0.0) -> float", 30)
        .doc("The number in a slot, which may be infinite or NaN, or `fallback` if it holds none.")
        .handler(|devices, call| {
            let text = devices.memory.read_text(call, devices.rules)?;
            let not_finite = NOT_FINITE.iter().find(|(word, _)| text == *word);
            let saved = not_finite.map(|&(_, number)| number).or_else(|| parse_float(&text));
            call.push(saved.unwrap_or(call.float(1)));
            Ok(())
        });
    define(table, "mem.read_json(slot: int) -> json", 40)
        .doc("The JSON in a slot, or JSON's null if it holds none.")
        .handler(|devices, call| {
            let text = devices.memory.read_text(call, devices.rules)?;
            let parse = if devices.rules.exact_saves { json_parse_save } else { json_parse };
            surcharge_json(call, devices.rules, &text);
            let value = parse(call, &text)?.unwrap_or(Value::NULL);
            call.push(value);
            Ok(())
        });
    define(table, "mem.read_bytes(slot: int) -> [int]", 20)
        .doc("A slot's stored bytes, as numbers from 0 to 255.")
        .handler(|devices, call| {
            let bytes = devices.memory.read(call)?;
            call.charge(bytes.len() as u64);
            let items: Vec<Value> = bytes.iter().map(|&byte| i64::from(byte).into()).collect();
            let array = call.heap_mut().new_array(&items)?;
            call.push(array);
            Ok(())
        });
}

stored_as!(Memory = v2::Memory { saved, draft } + { committed: false });
