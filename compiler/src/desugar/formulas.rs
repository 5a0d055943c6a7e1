//! Makes operators on values cost no more than the same sums written out on their fields.
//!
//! A *formula* is a function of values whose every result is plain arithmetic on its parameters,
//! as `Vec2.add` is. A call of one is replaced by that arithmetic, with the arguments put in where
//! the parameters were. So `p + v * 0.5` becomes `p.x + v.x * 0.5` and `p.y + v.y * 0.5`, and no
//! result is stored on the way. Nothing in it has an effect, so the order does not matter.

use crate::ir::{At, FnId, Inlined, Kind, Node, Program, VarId};
use crate::source::Span;
use brasa_vm::Opcode;
use std::collections::HashMap;
use std::rc::Rc;

/// The most nodes that a formula may have, and how many may wait for the next one's to be known.
const MAX_NODES: usize = 100;
const MAX_DEPTH: usize = 32;

struct Formula {
    params: Vec<VarId>,
    results: Vec<Node>,
    /// Where a debugger stops in it.
    statement: Option<Span>,
}

struct Substitution<'p> {
    program: &'p mut Program,
    /// Each function that has been gone through, or is being.
    formulas: HashMap<FnId, Option<Rc<Formula>>>,
    depth: usize,
}

pub(super) fn substitute(program: &mut Program) {
    if program.functions.iter().flatten().any(|function| function.has_values) {
        let (count, formulas) = (program.functions.len(), HashMap::new());
        let mut substitution = Substitution { program, formulas, depth: 0 };
        (0..count).for_each(|id| _ = substitution.function(id));
    }
}

/// Whether a node only reads and reckons. It may still trap.
fn is_pure(node: &Node) -> bool {
    use Opcode::*;
    !node.any(&mut |part| match &part.kind {
        Kind::Op { instruction, .. } => !matches!(
            instruction.opcode,
            Add | Sub
                | Mul
                | Div
                | Mod
                | Neg
                | Abs
                | Min
                | Max
                | Sqrt
                | Floor
                | ToInt
                | ToFloat
                | BitAnd
                | BitOr
                | BitXor
                | BitNot
                | Shl
                | Shr
                | Eq
                | Neq
                | Lt
                | Lte
                | Gt
                | Gte
                | GetGlobal
                | GetField
                | GetIndex
                | Unwrap
        ),
        kind => !matches!(
            kind,
            Kind::Constant(_)
                | Kind::Local(_)
                | Kind::Inlined(_)
                | Kind::Outside(_)
                | Kind::Statement(_)
                | Kind::Not(_)
        ),
    })
}

/// Takes a pure argument apart into the variables that it declares and a node for each slot.
fn flatten(node: &Node, steps: &mut Vec<Node>, slots: &mut Vec<Node>) -> Option<()> {
    match &node.kind {
        Kind::Spread(_, inner) | Kind::Scope(inner) => flatten(inner, steps, slots),
        Kind::Slots(all) => all.iter().try_for_each(|part| flatten(part, steps, slots)),
        Kind::Sequence(nodes) => {
            let (last, first) = nodes.split_last()?;
            let declares =
                |step: &Node| matches!(&step.kind, Kind::Bind(_, value) if is_pure(value));
            first.iter().all(declares).then(|| steps.extend_from_slice(first))?;
            flatten(last, steps, slots)
        }
        _ => is_pure(node).then(|| slots.push(node.clone())),
    }
}

impl Substitution<'_> {
    /// Replaces the calls in a function, and says whether it is then a formula itself.
    fn function(&mut self, id: FnId) -> Option<Rc<Formula>> {
        if let Some(known) = self.formulas.get(&id) {
            return known.clone();
        }
        self.formulas.insert(id, None);
        let mut body = std::mem::replace(
            &mut self.program.functions[id].as_mut()?.body,
            At(Span::NOWHERE).nothing(),
        );
        self.depth += 1;
        self.replace_calls(&mut body);
        self.depth -= 1;
        self.program.functions[id].as_mut()?.body = body;
        let formula = self.formula(id).map(Rc::new);
        self.formulas.insert(id, formula.clone());
        formula
    }

    fn formula(&self, id: FnId) -> Option<Formula> {
        let function = self.program.function(id);
        let (mut body, mut statement) = (&function.body, None);
        while let Kind::Scope(inner) | Kind::Statement(inner) = &body.kind {
            statement = statement.or(matches!(body.kind, Kind::Statement(_)).then_some(body.span));
            body = inner;
        }
        let (mut steps, mut results) = (Vec::new(), Vec::new());
        (function.has_values && body.is_small(MAX_NODES, |_| true)).then_some(())?;
        flatten(body, &mut steps, &mut results)?;
        let is_plain = steps.is_empty() && !results.is_empty() && results.len() == function.returns;
        is_plain.then(|| Formula { params: function.params.clone(), results, statement })
    }

    fn replace_calls(&mut self, node: &mut Node) {
        node.each_child_mut(&mut |child| self.replace_calls(child));
        if let Kind::Call(id, args) = &node.kind
            && self.program.function(*id).has_values
            && (self.depth < MAX_DEPTH || self.formulas.contains_key(id))
            && let Some(formula) = self.function(*id)
            && let Some(replacement) = self.apply(*id, &formula, args, At(node.span))
        {
            *node = replacement;
        }
    }

    fn apply(&mut self, id: FnId, formula: &Formula, args: &[Node], at: At) -> Option<Node> {
        let (mut steps, mut slots) = (Vec::new(), Vec::new());
        args.iter().all(|arg| arg.is_small(MAX_NODES * MAX_NODES, |_| true)).then_some(())?;
        args.iter().try_for_each(|arg| flatten(arg, &mut steps, &mut slots))?;
        let mut given = HashMap::new();
        for (&param, mut arg) in formula.params.iter().zip(slots) {
            let mut uses = 0;
            let mut count = |node: &Node| {
                uses += usize::from(matches!(node.kind, Kind::Local(it) if it == param))
            };
            formula.results.iter().for_each(|result| result.walk(&mut count));
            // Anything that takes work is done exactly once, so that it traps if it would have.
            if uses != 1 && !(arg.is_variable() || uses == 2 && arg.is_variable_or_its_field()) {
                let variable = self.program.temporary();
                steps.push(at.bind(variable, std::mem::replace(&mut arg, at.local(variable))));
            }
            given.insert(param, arg);
        }
        let result = |(index, result): (usize, &Node)| {
            let mut body = result.clone();
            put_in(&mut body, &given);
            let body = formula
                .statement
                .filter(|_| index == 0)
                .into_iter()
                .fold(body, |body, span| At(span).statement(body));
            let shown = formula
                .params
                .iter()
                .map(|param| (*param, Some(given[param].clone()).filter(Node::is_variable)));
            at.node(Kind::Inlined(Inlined { function: id, shown: shown.collect(), body }.into()))
        };
        Some(at.after(steps, at.slots(formula.results.iter().enumerate().map(result).collect())))
    }
}

/// Replaces parameters with their arguments.
fn put_in(node: &mut Node, given: &HashMap<VarId, Node>) {
    if let Kind::Local(variable) = node.kind {
        let arg = given[&variable].clone();
        node.kind = if arg.is_variable() { arg.kind } else { Kind::Outside(arg.into()) };
        return;
    }
    if let Kind::Inlined(inlined) = &mut node.kind {
        for (_, shown) in &mut inlined.shown {
            if let Some(Node { kind: Kind::Local(variable), .. }) = shown {
                *shown = Some(given[variable].clone()).filter(Node::is_variable);
            }
        }
    }
    node.each_child_mut(&mut |child| put_in(child, given));
}
