//! The order of the globals, and the proof that none is used before it has its first value.

use super::*;
use crate::syntax::ast::Binding;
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
    /// The statement that gives each global its first value, until its turn comes.
    initialisers: Vec<Option<Node>>,
    ready: Ready,
    initialised: Vec<bool>,
    waiting: Vec<usize>,
    statements: Vec<Node>,
}

impl Desugarer<'_, '_> {
    pub(super) fn in_order(&mut self, initialisers: Vec<Option<Node>>) -> Vec<Node> {
        let initialised = initialisers.iter().map(Option::is_none).collect();
        let (ready, waiting, statements) = Default::default();
        let mut order = Order { initialisers, ready, initialised, waiting, statements };
        (0..self.globals.len()).for_each(|global| self.initialise(global, &mut order));
        order.statements
    }

    /// Variables of one file go in the order written. Constants, and the variables of files that
    /// import each other, go early when they are needed.
    fn initialise(&mut self, global: usize, order: &mut Order) {
        order.waiting.push(global);
        while !order.initialised[global] {
            let Err((needed, span)) = self.try_initialiser(global, order) else {
                order.statements.extend(order.initialisers[global].take());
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
        let Some(initialiser) = &order.initialisers[global] else { return Ok(()) };
        let (triggered, seen, unvisited) = Default::default();
        let mut search =
            Search { desugarer: self, ready: &mut order.ready, triggered, seen, unvisited };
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
    desugarer: &'a Desugarer<'c, 'p>,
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
                if self.desugarer.is_own(node.span)
                    && args.iter().any(|arg| matches!(arg.kind, Kind::InlineClosure(_))) => {}
            Kind::Call(id, _) | Kind::InlineClosure(id) => self.run(*id),
            Kind::Spawn(id, _) => self.make_ready(Trigger::Wait, *id),
            Kind::Closure(id) => {
                let closure = self.desugarer.program.function(*id);
                self.make_ready(Trigger::Call(closure.params.len(), closure.returns), *id);
            }
            Kind::CallClosure { args, results, .. } => {
                self.trigger(Trigger::Call(args.len(), *results))
            }
            Kind::Suspend(_) => self.trigger(Trigger::Wait),
            Kind::Op { instruction, .. } if instruction.opcode == Opcode::Emit => {
                self.desugarer.program.events[instruction.a as usize]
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
