//! Text to image. It checks names and ranges only, so that faulty programs can be written too.

use super::words::{Settings, Word, pasted_character, split};
use crate::Compiled;
use crate::builder::{Builder, Label};
use crate::debug::DebugInfo;
use crate::diagnostics::{Diagnostics, Problem, Problems, counted};
use crate::source::{Source, Span};
use brasa_vm::{
    Event, Export, Function, Import, Instruction, Interface, Opcode, Operand, Revision, Slot,
};
use indexmap::IndexMap;
use std::collections::HashMap;

const DIRECTIVES: [&str; 10] = [
    ".machine", ".func", ".end", ".byte", ".caps", ".const", ".import", ".event", ".export",
    ".release",
];

/// Assembles the text of the file called `name`. The image is not verified.
pub fn assemble(name: &str, text: &str, interface: &Interface) -> Result<Compiled, Diagnostics> {
    let source = Source::new(name, text).map_err(|e| Diagnostics::whole(format!("{name}: {e}")))?;
    let mut assembler = Assembler::new(interface, source.clone());
    let lines = assembler.read(&source.text);
    lines.iter().for_each(|line| assembler.declare(line));
    for line in &lines {
        if let Err(problem) = assembler.line(line) {
            assembler.problems.report_with(|| pasted_character(line).unwrap_or(problem));
        }
    }
    let Assembler { builder, mut debug, mut problems, open, revision, .. } = assembler;
    debug.is_assembly = true;
    if let Some(open) = open {
        problems.report(Problem::new(open.span, "this function has no `.end`"));
    }
    problems.check(&debug.sources)?;
    Ok(Compiled {
        image: builder.finish(),
        debug,
        revision,
        warnings: Diagnostics::default(),
        tests: Vec::new(),
    })
}

/// The function being written.
#[derive(Default)]
struct Open {
    shape: Function,
    max_stack: Option<u16>,
    offset: Option<u32>,
    length: Option<u32>,
    scope: u32,
    /// Each label, with its first mention.
    labels: IndexMap<String, (Label, Span)>,
    span: Span,
}

/// The positions of the things of one kind that have names.
#[derive(Default)]
struct Names {
    positions: HashMap<String, u32>,
    count: u32,
}

impl Names {
    /// Gives the next position to `name`, and says whether the name was free.
    fn add(&mut self, name: &str) -> bool {
        self.count += 1;
        *self.positions.entry(name.into()).or_insert(self.count - 1) == self.count - 1
    }

    fn find(&self, word: &Word, kind: &str) -> Result<u32, Problem> {
        if word.is_number() {
            return word.number();
        }
        self.positions.get(&*word.text).copied().ok_or_else(|| {
            let problem = word.problem(format!("no {kind} is called `{}`", word.text));
            problem.suggest(&word.text, self.positions.keys().map(String::as_str))
        })
    }
}

struct Assembler<'a> {
    interface: &'a Interface,
    builder: Builder,
    debug: DebugInfo,
    problems: Problems,
    functions: Names,
    events: Names,
    imports: HashMap<String, usize>,
    open: Option<Open>,
    revision: Option<Revision>,
}

impl<'a> Assembler<'a> {
    fn new(interface: &'a Interface, source: Source) -> Self {
        Self {
            interface,
            builder: Builder::default(),
            debug: DebugInfo::new(vec![source], Default::default(), &Default::default()),
            problems: Problems::default(),
            functions: Names::default(),
            events: Names::default(),
            imports: HashMap::new(),
            open: None,
            revision: None,
        }
    }

    fn read<'t>(&mut self, text: &'t str) -> Vec<Vec<Word<'t>>> {
        let (mut lines, mut offset) = (Vec::new(), 0);
        for line in text.split('\n') {
            match split(line, offset) {
                Ok(words) => lines.push(words),
                Err(problem) => self.problems.report(problem),
            }
            offset += line.len() + 1;
        }
        lines
    }

    /// The first pass: takes note of whatever can be used before it is declared.
    fn declare(&mut self, line: &[Word]) {
        let [directive, name, rest @ ..] = line else { return };
        let outcome = match &*directive.text.to_ascii_lowercase() {
            ".func" if !self.functions.add(&name.text) => {
                Err(name.problem(format!("two functions are called `{}`", name.text)))
            }
            ".event" => {
                self.events.add(&name.text);
                Ok(())
            }
            ".const" => name.literal().map(|constant| _ = self.builder.append_constant(constant)),
            ".import" => self.declare_import(name, rest),
            _ => Ok(()),
        };
        if let Err(problem) = outcome {
            self.problems.report(pasted_character(line).unwrap_or(problem));
        }
    }

    fn declare_import(&mut self, first: &Word, rest: &[Word]) -> Result<(), Problem> {
        let settings = Settings::new(rest, &["version", "args", "returns", "hash"])?.at_most(1)?;
        let (module, name) = match settings.others.first() {
            Some(name) => (&*first.text, &*name.text),
            None => first.text.split_once('.').ok_or(first.problem("expected `module.name`"))?,
        };
        let path = format!("{module}.{name}");
        let base = self.offered(&path).unwrap_or_else(|| {
            let (module, name) = (module.into(), name.into());
            // Any hash that no real function has will do, as long as two such imports differ.
            let hash = Event::new(&*path, &[], Vec::new()).hash.into();
            Import { module, name, version: 1, args: 0, returns: 0, hash }
        });
        let version = settings.get("version")?.unwrap_or(base.version);
        let versioned = base.hash ^ u64::from(version ^ base.version);
        let index = self.builder.append_import(Import {
            version,
            args: settings.get("args")?.unwrap_or(base.args),
            returns: settings.get("returns")?.unwrap_or(base.returns),
            hash: settings.get("hash")?.unwrap_or(versioned),
            ..base
        });
        self.imports.entry(path).or_insert(index);
        Ok(())
    }

    /// The newest version of a host function.
    fn offered(&self, path: &str) -> Option<Import> {
        let wanted = path.split_once('.')?;
        let matching = self.interface.functions.iter().filter(|f| (&*f.module, &*f.name) == wanted);
        Some(matching.max_by_key(|function| function.version)?.import())
    }

    fn line(&mut self, mut words: &[Word]) -> Result<(), Problem> {
        while let Some((first, rest)) = words.split_first() {
            match first.text.strip_suffix(':') {
                Some(label) => self.define_label(label, first)?,
                None if first.text.starts_with('.') => return self.directive(first, rest),
                None => return self.instruction(first, rest),
            }
            words = rest;
        }
        Ok(())
    }

    fn directive(&mut self, directive: &Word, rest: &[Word]) -> Result<(), Problem> {
        let image = &mut self.builder.image;
        match (&*directive.text.to_ascii_lowercase(), rest) {
            (".func", [name, settings @ ..]) => self.begin_function(name, settings)?,
            (".end", []) => self.end_function(directive)?,
            (".byte", bytes) => {
                bytes.iter().try_for_each(|byte| byte.number().map(|byte| image.code.push(byte)))?
            }
            (".caps", names) => {
                image.manifest.capabilities.extend(names.iter().map(|name| name.text.to_string()))
            }
            (".machine", [number]) => self.machine(number)?,
            (".release", []) => image.release = true,
            (".event", [name, rest @ ..]) => self.event(name, rest)?,
            (".export", [name] | [name, _]) => {
                let function = self.functions.find(rest.get(1).unwrap_or(name), "function")?;
                image.exports.push(Export { name: name.text.to_string(), function });
            }
            (".const", [_]) | (".import", [_, ..]) => {}
            (known, _) if DIRECTIVES.contains(&known) => {
                return Err(directive.problem(format!("wrong number of operands for `{known}`")));
            }
            (unknown, _) => {
                let problem = directive.problem(format!("unknown directive `{unknown}`"));
                return Err(problem.suggest(unknown, DIRECTIVES));
            }
        }
        Ok(())
    }

    fn machine(&mut self, number: &Word) -> Result<(), Problem> {
        let revision = Revision::new(number.number()?).ok_or_else(|| {
            let problem = number.problem(format!("there is no machine revision {}", number.text));
            problem.help(format!("this Brasa has {} to {}", Revision::FIRST, Revision::NEWEST))
        })?;
        match self.revision.replace(revision) {
            Some(_) => Err(number.problem("the machine revision is given twice")),
            None => Ok(()),
        }
    }

    fn event(&mut self, name: &Word, rest: &[Word]) -> Result<(), Problem> {
        let settings = Settings::new(rest, &["params", "hash"])?;
        let handlers = settings.others.iter().map(|word| self.functions.find(word, "function"));
        let params = vec![Slot::Any; settings.get::<u16>("params")?.unwrap_or(0).into()];
        let mut event = Event::new(&*name.text, &params, handlers.collect::<Result<_, _>>()?);
        event.hash = settings.get("hash")?.unwrap_or(event.hash);
        self.builder.image.events.push(event);
        Ok(())
    }

    fn begin_function(&mut self, name: &Word, rest: &[Word]) -> Result<(), Problem> {
        if let Some(open) = &self.open {
            self.problems.report(Problem::new(open.span, "this function has no `.end`"));
        }
        self.builder.begin_function();
        let scope = self.debug.begin_function(&name.text);
        let open = self.open.insert(Open { scope, span: name.span, ..Open::default() });
        let keys = ["params", "locals", "returns", "max_stack", "offset", "length"];
        let settings = Settings::new(rest, &keys)?.at_most(0)?;
        open.shape.params = settings.get("params")?.unwrap_or(0);
        open.shape.locals = settings.get("locals")?.unwrap_or(0);
        open.shape.returns = settings.get("returns")?.unwrap_or(0);
        open.max_stack = settings.get("max_stack")?;
        open.offset = settings.get("offset")?;
        open.length = settings.get("length")?;
        Ok(())
    }

    fn end_function(&mut self, end: &Word) -> Result<(), Problem> {
        let open = self.open.take().ok_or_else(|| end.problem("`.end` without a `.func`"))?;
        let is_bound = |label| self.builder.is_bound(label);
        for (name, &(_, span)) in open.labels.iter().filter(|(_, (label, _))| !is_bound(*label)) {
            let bound = open.labels.iter().filter(|(_, (label, _))| is_bound(*label));
            self.problems.report_with(|| {
                let problem = Problem::new(span, format!("this function has no label `{name}`"));
                problem.suggest(name, bound.map(|(name, _)| name.as_str()))
            });
        }
        let function = self.builder.end_function(open.shape, open.max_stack);
        function.offset = open.offset.unwrap_or(function.offset);
        function.length = open.length.unwrap_or(function.length);
        Ok(())
    }

    fn label(&mut self, name: &str, word: &Word) -> Result<Label, Problem> {
        let open = self.open.as_mut().ok_or_else(|| outside_function(word))?;
        Ok(open.labels.entry(name.into()).or_insert_with(|| (self.builder.label(), word.span)).0)
    }

    fn define_label(&mut self, name: &str, word: &Word) -> Result<(), Problem> {
        let label = self.label(name, word)?;
        if self.builder.is_bound(label) {
            return Err(word.problem(format!("this function has two labels called `{name}`")));
        }
        self.builder.bind(label);
        Ok(())
    }

    fn instruction(&mut self, mnemonic: &Word, words: &[Word]) -> Result<(), Problem> {
        let opcode = Opcode::from_name(&mnemonic.text.to_ascii_uppercase()).ok_or_else(|| {
            let problem = mnemonic.problem(format!("unknown instruction `{}`", mnemonic.text));
            problem.suggest(&mnemonic.text, Opcode::ALL.iter().map(|opcode| opcode.name()))
        })?;
        let scope = self.open.as_ref().ok_or_else(|| outside_function(mnemonic))?.scope;
        let span = mnemonic.span.to(words.last().unwrap_or(mnemonic).span);
        if words.len() != opcode.operands().len() {
            let wanted = counted(opcode.operands().len(), "operand");
            return Err(Problem::new(span, format!("{} takes {wanted}", opcode.name())));
        }
        self.debug.mark(self.builder.pc(), scope, span);
        self.debug.mark_statement(self.builder.pc(), scope, span);
        if let ([Operand::Jump], [target]) = (opcode.operands(), words)
            && !target.is_number()
        {
            let label = self.label(&target.text, target)?;
            self.builder.jump(opcode, label);
            return Ok(());
        }
        let mut values = [0; 2];
        for ((&operand, word), value) in opcode.operands().iter().zip(words).zip(&mut values) {
            *value = self.operand(operand, word)?;
        }
        self.builder.emit(Instruction { opcode, a: values[0], b: values[1] as u16 });
        Ok(())
    }

    fn operand(&mut self, operand: Operand, word: &Word) -> Result<i64, Problem> {
        Ok(match operand {
            Operand::Int32 => word.number::<i32>()?.into(),
            Operand::Int64 => word.number()?,
            Operand::Float => word.float()?.to_bits() as i64,
            Operand::Bool => match word.text.parse::<bool>() {
                Ok(value) => value.into(),
                Err(_) if word.is_number() => word.number::<u8>()?.into(),
                Err(_) => return Err(word.problem("expected `true` or `false`")),
            },
            Operand::Constant if word.text.starts_with('#') && !word.quoted => {
                word.after(1).number::<u32>()?.into()
            }
            Operand::Constant => self.builder.constant(&word.literal()?) as i64,
            Operand::Function => self.functions.find(word, "function")?.into(),
            Operand::Event => self.events.find(word, "event")?.into(),
            Operand::Import if !word.is_number() => self.import(word)? as i64,
            Operand::Count | Operand::Local | Operand::Global => word.number::<u16>()?.into(),
            _ => word.number::<u32>()?.into(),
        })
    }

    fn import(&mut self, word: &Word) -> Result<usize, Problem> {
        if let Some(&index) = self.imports.get(&*word.text) {
            return Ok(index);
        }
        let import = self.offered(&word.text).ok_or_else(|| {
            let paths: Vec<_> = self.interface.functions.iter().map(|f| f.path()).collect();
            word.problem(format!("the host has no function `{}`", word.text))
                .help("`.import` declares a function of some other host")
                .suggest(&word.text, paths.iter().map(String::as_str))
        })?;
        Ok(self.builder.import(import))
    }
}

fn outside_function(word: &Word) -> Problem {
    word.problem("code belongs between `.func` and `.end`")
}
