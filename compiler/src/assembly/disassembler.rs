//! Image to text that assembles back to the same tables and code, however faulty they are.

use brasa_vm::{Constant, Function, Image, Instruction, Operand, Revision};
use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

/// Lists an image as assembly. Its assets and its manifest's texts appear only as comments.
pub fn disassemble(image: &Image) -> String {
    let paths: Vec<_> = image.imports.iter().map(|i| format!("{}.{}", i.module, i.name)).collect();
    let mut listing = Listing {
        image,
        lines: Vec::new(),
        constants: spellings(&image.constants, |constant| Some(literal(constant))),
        imports: spellings(&paths, |path| is_plain(path).then(|| path.clone())),
        events: spellings(image.events.iter().map(|event| &event.name), |name| Some(word(name))),
    };
    listing.manifest();
    listing.tables();
    listing.code();
    listing.lines.join("\n") + "\n"
}

/// As [`disassemble`], with the `.machine` line that brings the image's revision back.
pub fn disassemble_for(image: &Image, revision: Revision) -> String {
    format!(".machine {revision}\n{}", disassemble(image))
}

/// How each entry of a table is named. Only the first of several equal ones can be.
fn spellings<T: Copy + Eq + Hash>(
    entries: impl IntoIterator<Item = T>,
    spell: impl Fn(T) -> Option<String>,
) -> Vec<Option<String>> {
    let mut first = HashMap::new();
    let name =
        |(index, entry)| spell(entry).filter(|_| *first.entry(entry).or_insert(index) == index);
    entries.into_iter().enumerate().map(name).collect()
}

fn is_plain(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
}

fn word(name: &str) -> String {
    if is_plain(name) { name.into() } else { format!("{name:?}") }
}

fn float(value: f64) -> String {
    if value.is_nan() { format!("nan:{:#x}", value.to_bits()) } else { format!("{value:?}") }
}

fn literal(constant: &Constant) -> String {
    match constant {
        Constant::Null => "null".into(),
        Constant::Bool(value) => value.to_string(),
        Constant::Int(value) => value.to_string(),
        Constant::Float(value) => float(*value),
        Constant::Str(text) => format!("{text:?}"),
    }
}

/// Each instruction with its offset, and each byte that begins none.
fn decode(code: &[u8]) -> Vec<(usize, Option<Instruction>)> {
    let (mut decoded, mut offset) = (Vec::new(), 0);
    while offset < code.len() {
        let instruction = Instruction::decode(&code[offset..]).ok();
        decoded.push((offset, instruction));
        offset += instruction.map_or(1, |instruction| instruction.size());
    }
    decoded
}

struct Listing<'a> {
    image: &'a Image,
    lines: Vec<String>,
    constants: Vec<Option<String>>,
    imports: Vec<Option<String>>,
    events: Vec<Option<String>>,
}

impl Listing<'_> {
    fn manifest(&mut self) {
        let Image { manifest, assets, release, .. } = self.image;
        let texts =
            [("id", &manifest.id), ("title", &manifest.title), ("version", &manifest.version)];
        let given = texts.into_iter().filter(|(_, text)| !text.is_empty());
        self.lines.extend(given.map(|(key, text)| format!("; {key} {text:?}")));
        if !assets.is_empty() {
            self.lines.push(format!("; assets, {} bytes", assets.len()));
        }
        if *release {
            self.lines.push(".release".into());
        }
        if !manifest.capabilities.is_empty() {
            let names: Vec<_> = manifest.capabilities.iter().map(|name| word(name)).collect();
            self.lines.push(format!(".caps {}", names.join(" ")));
        }
    }

    fn tables(&mut self) {
        for import in &self.image.imports {
            let (module, name) = (word(&import.module), word(&import.name));
            let joined = [&module, &name].iter().all(|part| !part.contains(['"', '.']));
            let separator = if joined { '.' } else { ' ' };
            self.lines.push(format!(
                ".import {module}{separator}{name} version={} args={} returns={} hash={:#018x}",
                import.version, import.args, import.returns, import.hash
            ));
        }
        self.lines.extend(self.image.constants.iter().map(|c| format!(".const {}", literal(c))));
        for event in &self.image.events {
            let name = word(&event.name);
            let head = format!(".event {name} params={} hash={:#010x}", event.params, event.hash);
            let handlers = event.handlers.iter().map(|&handler| self.function_name(handler.into()));
            self.lines.push(handlers.fold(head, |line, handler| line + " " + &handler));
        }
        for export in &self.image.exports {
            let function = self.function_name(export.function.into());
            self.lines.push(format!(".export {} {function}", word(&export.name)));
        }
    }

    fn function_name(&self, index: i64) -> String {
        match index {
            _ if index as usize >= self.image.functions.len() => index.to_string(),
            0 => "main".into(),
            _ => format!("f{index}"),
        }
    }

    /// Whether the functions lie end to end, in order, and cover all the code.
    fn is_regular(&self) -> bool {
        let follow =
            |end, f: &Function| (end == u64::from(f.offset)).then(|| end + u64::from(f.length));
        self.image.functions.iter().try_fold(0, follow) == Some(self.image.code.len() as u64)
    }

    fn code(&mut self) {
        let regular = self.is_regular();
        for (index, function) in self.image.functions.iter().enumerate() {
            let &Function { offset, length, params, locals, returns, max_stack } = function;
            let name = self.function_name(index as i64);
            let place =
                if regular { String::new() } else { format!(" offset={offset} length={length}") };
            self.lines.push(format!(
                "\n.func {name} params={params} locals={locals} returns={returns} max_stack={max_stack}{place}"
            ));
            if regular {
                self.body(offset as usize, length as usize);
            }
            self.lines.push(".end".into());
        }
        if !regular {
            self.loose_code();
        }
    }

    fn body(&mut self, start: usize, length: usize) {
        let code = &self.image.code[start..][..length];
        let decoded = decode(code);
        let jumps = decoded.iter().filter_map(|(_, instruction)| *instruction);
        let labels: BTreeSet<_> = jumps
            .filter(|instruction| instruction.opcode.operands() == [Operand::Jump])
            .map(|jump| jump.a as usize)
            .filter(|target| decoded.binary_search_by_key(target, |&(offset, _)| offset).is_ok())
            .collect();
        for (offset, instruction) in decoded {
            if labels.contains(&offset) {
                self.lines.push(format!("at{offset}:"));
            }
            let text = match instruction {
                Some(instruction) => self.instruction(instruction, &labels),
                None => format!(".byte {:#04x}", code[offset]),
            };
            self.lines.push(format!("    {text:<32} ; pc {}", start + offset));
        }
    }

    fn loose_code(&mut self) {
        for (pc, instruction) in decode(&self.image.code) {
            let bytes = &self.image.code[pc..][..instruction.map_or(1, |i| i.size())];
            let bytes: Vec<_> = bytes.iter().map(|byte| format!("{byte:#04x}")).collect();
            let text =
                instruction.map(|i| self.instruction(i, &BTreeSet::new())).unwrap_or_default();
            self.lines.push(format!(".byte {:<30} ; pc {pc} {text}", bytes.join(" ")));
        }
    }

    fn instruction(&self, instruction: Instruction, labels: &BTreeSet<usize>) -> String {
        let Instruction { opcode, a, b } = instruction;
        let named = |names: &[Option<String>]| names.get(a as usize).cloned().flatten();
        let operand = |(kind, value): (&Operand, i64)| match kind {
            Operand::Float => float(f64::from_bits(value as u64)),
            Operand::Bool => (value != 0).to_string(),
            Operand::Constant => named(&self.constants).unwrap_or(format!("#{value}")),
            Operand::Import => named(&self.imports).unwrap_or(value.to_string()),
            Operand::Event => named(&self.events).unwrap_or(value.to_string()),
            Operand::Function => self.function_name(value),
            Operand::Jump if labels.contains(&(value as usize)) => format!("at{value}"),
            _ => value.to_string(),
        };
        let operands = opcode.operands().iter().zip([a, b.into()]).map(operand);
        operands.fold(opcode.name().into(), |text, operand| text + " " + &operand)
    }
}
