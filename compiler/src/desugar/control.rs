//! Blocks, `if`, `raise`, `try` and `spawn`.

use super::*;
use crate::types::OUTCOME_FIELDS;
use brasa_vm::TrapCode;

impl Desugarer<'_, '_> {
    pub(super) fn block(&mut self, statements: &[(Expr, Span)], at: At) -> Node {
        let reached = statements
            .iter()
            .position(|(it, _)| it.ty == Type::Never)
            .map_or(statements.len(), |last| last + 1);
        let nodes =
            statements[..reached].iter().map(|(it, span)| At(*span).statement(self.expr(it)));
        at.scope(at.sequence(nodes.collect::<Vec<_>>()))
    }

    pub(super) fn conditional(&mut self, conditional: &typed::If, at: At) -> Node {
        let (condition, then) = (self.expr(&conditional.condition), self.expr(&conditional.then));
        let Some(otherwise) = &conditional.otherwise else { return at.when(condition, then) };
        let otherwise = conditional
            .else_if
            .into_iter()
            .fold(self.expr(otherwise), |node, span| At(span).statement(node));
        match (condition.constant(), as_constant(&then), as_constant(&otherwise)) {
            (Some(Constant::Bool(holds)), Some(a), Some(b)) => {
                at.constant(if *holds { a } else { b }.clone())
            }
            _ => at.choose(condition, then, otherwise),
        }
    }

    pub(super) fn raise(&mut self, message: &Expr, code: Option<&Expr>, at: At) -> Node {
        let (mut message, mut steps) = (self.expr(message), Vec::new());
        let code = code.map_or(at.trap_code(TrapCode::Explicit), |code| self.expr(code));
        if code.constant().is_none() {
            message = self.keep(message, &mut steps);
        }
        at.after(steps, at.raise(code, message))
    }

    pub(super) fn attempt(&mut self, body: &Expr, outcome: &Type, at: At) -> Node {
        let fields = self.types.fields(outcome).iter().map(|field| self.width(field)).sum();
        let succeeded = [at.bool(false), at.int(0), at.str(""), self.expr(body)];
        let body = at.instruction(Opcode::NewRecord, fields, succeeded, 1).into();
        let fault = [self.temporary(), self.temporary()];
        let handler = at.record(vec![at.bool(true), at.local(fault[0]), at.local(fault[1])]).into();
        at.node(Kind::Try { body, fault, handler })
    }

    /// Reading the value of what failed raises its fault again.
    pub(super) fn outcome_value(&mut self, outcome: &Expr, ty: &Type, at: At) -> Node {
        let (record, mut steps) = (self.expr(outcome), Vec::new());
        let record = self.keep(record, &mut steps);
        let field = |position| at.field(record.clone(), position);
        steps.push(at.when(field(0), at.raise(field(1), field(2))));
        let slots =
            (0..self.width(&self.ty(ty))).map(|offset| field(OUTCOME_FIELDS.len() + offset));
        at.after(steps, at.slots(slots.collect()))
    }

    pub(super) fn spawn(&mut self, call: &Expr) -> Node {
        let mut node = self.expr(call);
        if self.detach(&mut node) { node } else { self.refuse(typed::cannot_spawn(call.span)) }
    }

    /// Turns the call that a node ends with into the start of a coroutine.
    fn detach(&mut self, node: &mut Node) -> bool {
        let (id, args) = match &mut node.kind {
            Kind::Scope(inner) => return self.detach(inner),
            Kind::Sequence(nodes) => return nodes.last_mut().is_some_and(|last| self.detach(last)),
            Kind::Call(id, args) => (*id, std::mem::take(args)),
            Kind::CallClosure { closure, args, results } => {
                let starter = self.closure_starter(ir::slot_count(args), *results);
                (starter, [(**closure).clone()].into_iter().chain(args.drain(..)).collect())
            }
            _ => return false,
        };
        let as_value = |arg: Node| match arg.kind {
            Kind::InlineClosure(id) => At(arg.span).node(Kind::Closure(id)),
            _ => arg,
        };
        node.kind = Kind::Spawn(id, args.into_iter().map(as_value).collect());
        true
    }

    /// The machine spawns only functions, so this one calls a closure with its other arguments.
    fn closure_starter(&mut self, arg_count: usize, results: usize) -> FnId {
        let at = At(Span::NOWHERE);
        let params: Vec<_> = (0..=arg_count).map(|_| self.temporary()).collect();
        let args = params[1..].iter().map(|&param| at.local(param)).collect();
        let body =
            at.node(Kind::CallClosure { closure: at.local(params[0]).into(), args, results });
        self.program.add(ir::Function::new("<spawn>", params, results, body))
    }
}

/// The value of a block that is nothing but a constant.
fn as_constant(node: &Node) -> Option<&Constant> {
    match &node.kind {
        Kind::Scope(inner) | Kind::Statement(inner) => as_constant(inner),
        _ => node.constant(),
    }
}
