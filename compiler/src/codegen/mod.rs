//! The code generator: checked trees to PBX instructions.

mod calls;
mod captures;
mod control;
mod emit;
mod records;
mod variables;

use crate::builder::Builder;
use crate::debug::DebugInfo;
use crate::diagnostics::{Problem, Problems};
use crate::ir::{FnId, Kind, Node, Place, Program, VarId, are_single, slot_count};
use crate::source::Span;
use crate::{Compiled, Options};
use brasa_vm::{Constant, Event, Export, Function, Instruction, Opcode};
use captures::Captures;
use emit::Label;
use indexmap::IndexSet;
use std::collections::BTreeSet;

pub(crate) fn generate(
    program: &Program,
    debug: DebugInfo,
    options: &Options,
    problems: &mut Problems,
) -> Compiled {
    let captures = Captures::new(program);
    let mut generator = Generator {
        program,
        options,
        only_read: records::only_read(program, &debug.types, &captures),
        captures,
        builder: Builder::default(),
        debug,
        functions: [program.entry].into_iter().chain(program.own.iter().copied()).collect(),
        capabilities: BTreeSet::new(),
        places: vec![Place::Absent; program.variables.len()],
        frame: Frame::default(),
    };
    for index in 0.. {
        let Some(&id) = generator.functions.get_index(index) else { break };
        generator.function(id).unwrap_or_else(|problem| problems.report(problem));
    }
    generator.finish()
}

/// Where the value of an expression goes. Each branch takes it there by itself, saving a move.
#[derive(Clone, Copy)]
enum Use {
    Stack,
    /// It is a bool. Jump if it is this one, and otherwise go on.
    Jump(bool, Label),
    /// A `SET_LOCAL` or a `RET`, which belongs to this scope and place whoever writes it.
    Consume(Instruction, u32, Span),
    /// It is a new record, which is not made. Its fields go to the slots from this one up.
    Fields(usize),
}

/// A place that `break`, `continue` or `return` can jump to.
#[derive(Clone, Copy)]
struct Exit {
    label: Label,
    height: usize,
    tries: usize,
}

struct OpenLoop {
    label: Option<usize>,
    next: Exit,
    end: Exit,
}

/// The state of the function being written.
#[derive(Default)]
struct Frame {
    /// The height of the operand stack; none where no path leads, and nothing is written.
    height: Option<usize>,
    tallest: usize,
    labels: Vec<emit::Target>,
    /// The slots in use, and the most that have been at once.
    slots: usize,
    most_slots: usize,
    bindings: Vec<variables::Binding>,
    loops: Vec<OpenLoop>,
    tries: usize,
    /// Where `return` goes in a call that is being written out in place.
    inline_return: Option<(Exit, Use)>,
    /// The scope, in the debug information, that instructions belong to.
    scope: u32,
}

struct Generator<'a> {
    program: &'a Program,
    options: &'a Options<'a>,
    captures: Captures,
    only_read: Vec<bool>,
    builder: Builder,
    debug: DebugInfo,
    /// The image's functions, growing as calls are met.
    functions: IndexSet<FnId>,
    capabilities: BTreeSet<&'a str>,
    /// Where each variable that is in scope lives.
    places: Vec<Place>,
    frame: Frame,
}

impl<'a> Generator<'a> {
    fn index_of(&mut self, id: FnId) -> usize {
        self.functions.insert_full(id).0
    }

    fn function(&mut self, id: FnId) -> Result<(), Problem> {
        let function = self.program.function(id);
        let span = function.body.span;
        let scope = self.debug.begin_function(&function.name);
        let hidden = usize::from(function.is_closure);
        let params = hidden + function.params.len();
        self.frame =
            Frame { height: Some(0), slots: params, most_slots: params, scope, ..Frame::default() };
        self.builder.begin_function();
        self.scoped(|this| {
            this.bind_captures(id);
            for (index, &param) in function.params.iter().enumerate() {
                this.bind_slot(param, hidden + index, span);
            }
            let closing_brace = Span { start: span.end.saturating_sub(1), ..span };
            this.node(&function.body, this.consumer(Opcode::Ret, 0, closing_brace));
        });
        let sizes = [params, self.frame.most_slots - params, function.returns, self.frame.tallest];
        let [Ok(params), Ok(locals), Ok(returns), Ok(_)] = sizes.map(u16::try_from) else {
            self.builder.end_function(Function::default(), Some(0));
            return Err(Problem::new(span, "this function holds too many values at once")
                .help("split it up"));
        };
        self.builder
            .end_function(Function { params, locals, returns, ..Function::default() }, None);
        Ok(())
    }

    fn finish(mut self) -> Compiled {
        let index =
            |id: &FnId| self.functions.get_index_of(id).expect("own functions are kept") as u32;
        let image = &mut self.builder.image;
        for event in &self.program.events {
            image.events.push(Event::new(
                &event.name,
                &event.params,
                event.handlers.iter().map(index).collect(),
            ));
        }
        image.exports.extend(
            self.program
                .exports
                .iter()
                .map(|(name, id)| Export { name: name.clone(), function: index(id) }),
        );
        image.release = self.options.release;
        let used = || self.capabilities.iter().map(|name| name.to_string()).collect();
        image.manifest.capabilities = self.options.capabilities.clone().unwrap_or_else(used);
        let (revision, warnings, tests) = Default::default();
        Compiled { image: self.builder.finish(), debug: self.debug, revision, warnings, tests }
    }

    fn value(&mut self, node: &'a Node) {
        self.node(node, Use::Stack);
    }

    fn values(&mut self, nodes: &'a [Node]) {
        nodes.iter().for_each(|node| self.value(node));
    }

    fn node(&mut self, node: &'a Node, usage: Use) {
        let (Some(_), span) = (self.frame.height, node.span) else { return };
        match (&node.kind, usage) {
            (Kind::Spread(_, inner), _) => self.node(inner, usage),
            (Kind::Inlined(inlined), _) => self.formula(inlined, usage, span),
            (Kind::Sequence(nodes) | Kind::Slots(nodes), _) => {
                let Some((last, others)) = nodes.split_last() else {
                    return self.deliver(usage, span);
                };
                self.values(others);
                self.node(last, usage);
            }
            (Kind::Scope(inner), _) => self.scoped(|this| this.node(inner, usage)),
            (Kind::Statement(inner), _) => self.statement(inner, usage, span),
            (Kind::Call(id, args), _) => self.call(*id, args, usage, span),
            (Kind::CallClosure { closure, args, results }, _) => {
                self.call_closure(closure, args, *results, usage, span)
            }
            (Kind::Op { args, .. }, Use::Fields(first)) => {
                self.evaluate_each_into(first, args, span)
            }
            (Kind::Cases(cases, otherwise), _) => self.cases(cases, otherwise, usage),
            (Kind::And(_) | Kind::Or(_), Use::Stack | Use::Consume(..)) => self.truth(node, usage),
            (Kind::Not(inner), Use::Jump(when, label)) => self.node(inner, Use::Jump(!when, label)),
            (Kind::And(all), Use::Jump(when, label)) => self.logical(all, false, when, label),
            (Kind::Or(all), Use::Jump(when, label)) => self.logical(all, true, when, label),
            (Kind::Constant(Constant::Bool(value)), Use::Jump(when, label)) => {
                if *value == when {
                    self.jump(Opcode::Jmp, label, span);
                }
            }
            _ => {
                self.push(node);
                self.deliver(usage, span);
            }
        }
    }

    fn statement(&mut self, inner: &'a Node, usage: Use, span: Span) {
        let start = self.builder.pc();
        self.debug.mark_statement(start, self.frame.scope, span);
        self.node(inner, usage);
        if self.builder.pc() == start {
            self.debug.unmark_statement(start, span);
        }
    }

    /// Writes a node that can only leave its values on the stack.
    fn push(&mut self, node: &'a Node) {
        let (span, height) = (node.span, self.height());
        match &node.kind {
            Kind::Constant(constant) => self.constant(constant, span),
            Kind::Local(variable) => self.read(&self.places[*variable].clone(), span),
            Kind::Bind(variables, value) => self.bind(variables, value, span),
            Kind::SetLocal(variable, value) => self.assign(*variable, value, span),
            Kind::SetLocals(variables, value) => self.assign_all(variables, value, span),
            Kind::Outside(inner) => self.outside(inner),
            Kind::Guard(condition, otherwise) => self.guard(condition, otherwise),
            Kind::Op { .. } if let Some(field) = self.unmade_field(node) => self.read(&field, span),
            Kind::Op { instruction, args, results } => {
                self.values(args);
                self.emit(*instruction, height + results, span);
            }
            Kind::Spawn(id, args) => {
                self.values(args);
                let (a, b) = (self.index_of(*id) as i64, slot_count(args) as u16);
                self.emit(Instruction { opcode: Opcode::Spawn, a, b }, height + 1, span);
            }
            Kind::Host(index, args) => self.call_host(*index, args, span),
            Kind::Closure(id) => self.closure(*id, span),
            Kind::Discard(inner) => {
                self.value(inner);
                self.pop_to(height, span);
            }
            Kind::Not(inner) => {
                self.value(inner);
                self.plain(Opcode::Not, 1, 1, span);
            }
            Kind::Loop(looping) => self.on_empty_stack(span, |this| this.looping(looping, span)),
            Kind::Break(label) => self.leave(self.open_loop(*label).end, span),
            Kind::Continue(label) => self.leave(self.open_loop(*label).next, span),
            Kind::Return(value) => self.returning(value, span),
            Kind::Suspend(frames) => {
                self.on_empty_stack(span, |this| this.suspend(frames.as_deref(), span))
            }
            Kind::Try { body, fault, handler } => {
                self.on_empty_stack(span, |this| this.attempt(body, fault, handler, span))
            }
            _ => unreachable!("`node` or `call` deals with the other kinds"),
        }
    }
}
