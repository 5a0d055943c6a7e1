//! The entry function, and the proof that no global is used before it has its first value.

use super::*;
use crate::resolve::Target;
use crate::syntax::ast::Binding;
use brasa_vm::Opcode;
use brasa_vm::spelling::nearest;
use indexmap::IndexSet;
use std::collections::HashSet;

/// How many globals may wait for others to be initialised out of turn.
const MAX_WAITING: usize = 256;

/// What sets code going that has been made ready.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trigger {
    /// A call of some closure with this many arguments and results.
    Call(usize, usize),
    /// A wait, during which spawned coroutines run.
    Wait,
}

/// The closures that initialisers may have made, and the coroutines that they may have spawned.
type Ready = HashMap<Trigger, IndexSet<FnId>>;

struct Order {
    ready: Ready,
    initialised: Vec<bool>,
    waiting: Vec<usize>,
    statements: Vec<Node>,
}

impl Checker<'_, '_> {
    pub(super) fn entry(&mut self) {
        let at = At(Span::NOWHERE);
        let (init, frame) = (self.hook("init"), self.hook("frame"));
        if self.problems.error_count() > 0 {
            return;
        }
        if init.is_none() && frame.is_none() {
            self.require_other_start();
        }
        let initialised = self.globals.iter().map(|global| global.initialiser.is_none()).collect();
        let mut order =
            Order { ready: Ready::new(), initialised, waiting: Vec::new(), statements: Vec::new() };
        (0..self.globals.len()).for_each(|global| self.initialise(global, &mut order));
        let mut body = order.statements;
        body.extend(init);
        body.extend(
            frame.map(|frame| at.repeat(at.bool(true), frame, at.node(Kind::Suspend(None)))),
        );
        self.program.entry =
            self.add_function(ir::Function::new("<start>", Vec::new(), 0, at.sequence(body)));
    }

    /// Refuses a program that has functions and nothing to set any of them going.
    fn require_other_start(&mut self) {
        let mut initialisers = self.globals.iter().filter_map(|global| global.initialiser.as_ref());
        if !self.program.exports.is_empty()
            || initialisers.any(|code| code.any(&mut |node| self.does_work(node)))
        {
            return;
        }
        let names = self.program.own.iter().map(|&id| self.names.functions[id].syntax.tree.name);
        let is_near = |name: &str| name == "main" || nearest(name, ["init", "frame"]).is_some();
        if let Some(name) = names.min_by_key(|name| (name.span.file, !is_near(name.text))) {
            let message =
                format!("nothing runs `{}`: the program has no `init` or `frame`", name.text);
            let help = "the console calls the main file's `fn init()` once, and its `fn frame()` every frame";
            self.refuse(Problem::new(name.span, message).help(help));
        }
    }

    /// Whether a part of an initialiser may run the program's own code, or is there for its effect.
    fn does_work(&self, node: &Node) -> bool {
        let is_function =
            |arg: &Node| matches!(arg.kind, Kind::Closure(_) | Kind::InlineClosure(_));
        match &node.kind {
            Kind::Call(id, args) => {
                self.program.own.binary_search(id).is_ok() || args.iter().any(is_function)
            }
            Kind::Host(index, _) => self.options.interface.functions[*index].returns.is_empty(),
            Kind::Op { instruction, .. } => instruction.opcode == Opcode::Emit,
            kind => matches!(kind, Kind::Spawn(..) | Kind::CallClosure { .. }),
        }
    }

    /// A call of `init` or `frame`, if the main file has it.
    fn hook(&mut self, name: &str) -> Option<Node> {
        let &Target::Function(id) = self.names.modules[0].items.get(name)? else { return None };
        let signature = self.signature(id);
        if !signature.params.is_empty() || signature.result != Type::Void {
            let span = self.names.functions[id].syntax.tree.name.span;
            self.error(
                span,
                format!("`{name}` is called by the console: it takes nothing and gives nothing"),
            );
        }
        Some(At(Span::NOWHERE).node(Kind::Call(id, Vec::new())))
    }

    /// Variables of one file go in the order written. Constants, and the variables of files that
    /// import each other, go early when they are needed.
    fn initialise(&mut self, global: usize, order: &mut Order) {
        order.waiting.push(global);
        while !order.initialised[global] {
            let Err((needed, span)) = self.try_initialiser(global, order) else {
                order.statements.extend(self.globals[global].initialiser.take());
                order.initialised[global] = true;
                break;
            };
            let [user, used] = [global, needed].map(|index| self.names.globals[index].syntax);
            let same_file = user.variable.name.span.file == used.variable.name.span.file;
            let in_turn = used.binding == Binding::Const || !same_file || needed < global;
            if in_turn && !order.waiting.contains(&needed) && order.waiting.len() < MAX_WAITING {
                self.initialise(needed, order);
                continue;
            }
            let (user, used) = (user.variable.name.text, used.variable.name.text);
            let message = format!("`{used}` has no value yet while `{user}` is being initialised");
            let help = format!(
                "globals are initialised in order: move `{used}` up, or set `{user}` in `init`"
            );
            self.refuse(Problem::new(span, message).help(help));
            order.initialised[global] = true;
        }
        order.waiting.pop();
    }

    /// Follows everything that an initialiser may run, and fails at a global that has no value yet.
    fn try_initialiser(&self, global: usize, order: &mut Order) -> Result<(), (usize, Span)> {
        let Some(initialiser) = &self.globals[global].initialiser else { return Ok(()) };
        let (triggered, seen, unvisited) = Default::default();
        let mut search =
            Search { checker: self, ready: &mut order.ready, triggered, seen, unvisited };
        let (mut node, mut missing) = (Some(initialiser), None);
        while let (Some(code), None) = (node, missing) {
            code.walk(|node| {
                search.note(node);
                let is_own_store = node.span == initialiser.span;
                if let Kind::Op { instruction, .. } = node.kind
                    && matches!(instruction.opcode, Opcode::GetGlobal | Opcode::SetGlobal)
                    && let used = self.global_slots[instruction.a as usize]
                    && !(order.initialised[used] || is_own_store)
                {
                    missing.get_or_insert((used, node.span));
                }
            });
            node = search.unvisited.pop().map(|id| &self.program.function(id).body);
        }
        missing.map_or(Ok(()), Err)
    }
}

/// A search for all the code that one initialiser may run.
struct Search<'a, 'c, 'p> {
    checker: &'a Checker<'c, 'p>,
    ready: &'a mut Ready,
    triggered: HashSet<Trigger>,
    seen: HashSet<FnId>,
    unvisited: Vec<FnId>,
}

impl Search<'_, '_, '_> {
    fn note(&mut self, node: &Node) {
        match &node.kind {
            // A method that a program gives a closure calls that one only.
            Kind::Call(_, args)
                if !self.checker.in_library(node.span)
                    && args.iter().any(|arg| matches!(arg.kind, Kind::InlineClosure(_))) => {}
            Kind::Call(id, _) | Kind::InlineClosure(id) => self.run(*id),
            Kind::Spawn(id, _) => self.make_ready(Trigger::Wait, *id),
            Kind::Closure(id) => {
                let closure = self.checker.program.function(*id);
                self.make_ready(Trigger::Call(closure.params.len(), closure.returns), *id);
            }
            Kind::CallClosure { args, results, .. } => {
                self.trigger(Trigger::Call(args.len(), *results))
            }
            Kind::Suspend(_) => self.trigger(Trigger::Wait),
            Kind::Op { instruction, .. } if instruction.opcode == Opcode::Emit => {
                self.checker.program.events[instruction.a as usize]
                    .handlers
                    .iter()
                    .for_each(|&id| self.run(id));
            }
            _ => {}
        }
    }

    fn run(&mut self, id: FnId) {
        if self.seen.insert(id) {
            self.unvisited.push(id);
        }
    }

    fn make_ready(&mut self, trigger: Trigger, id: FnId) {
        self.ready.entry(trigger).or_default().insert(id);
        if self.triggered.contains(&trigger) {
            self.run(id);
        }
    }

    fn trigger(&mut self, trigger: Trigger) {
        if self.triggered.insert(trigger) {
            let ready = self.ready.get(&trigger).cloned().unwrap_or_default();
            ready.into_iter().for_each(|id| self.run(id));
        }
    }
}
