//! `return`, `raise`, `try`, `emit`, and the words of coroutines.

use super::arguments::{Arg, Noun};
use super::builtins::trap_code;
use super::*;
use crate::resolve::Target;
use crate::syntax::ast::{Argument, ExprKind, Name};
use crate::types::OUTCOME_FIELDS;
use brasa_vm::{Opcode, TrapCode};

impl<'a> Checker<'a, '_> {
    pub(super) fn returning(&mut self, value: Option<&'a Expr<'a>>, at: At) -> Typed {
        if !self.frame.can_return {
            return self.error(at.0, "`return` belongs in a function");
        }
        let result = self.frame.result.clone();
        let want = result.as_ref().filter(|ty| **ty != Type::Void).map_or(Want::Maybe, Want::like);
        let value =
            value.map_or(Typed::new(at.nothing(), Type::Void), |value| self.expr(value, want));
        let node =
            if result == Some(Type::Void) && !value.ty.values().is_empty() && !value.ty.is_moot() {
                let help = format!("declare it with `-> {}`", self.program.types.name(&value.ty));
                self.refuse(Problem::new(value.span, "this function gives no result").help(help))
                    .node
            } else {
                self.result(value)
            };
        Typed::new(at.node(Kind::Return(node.into())), Type::Never)
    }

    pub(super) fn raise(
        &mut self,
        message: &'a Expr<'a>,
        code: Option<&'a Expr<'a>>,
        at: At,
    ) -> Typed {
        let (mut message, mut steps) = (self.expect(message, &Type::Str), Vec::new());
        let code =
            code.map_or(trap_code(TrapCode::Explicit, at), |code| self.expect(code, &Type::Int));
        if code.constant().is_none() {
            message = self.keep(message, &mut steps);
        }
        Typed::new(at.after(steps, at.raise(code, message)), Type::Never)
    }

    pub(super) fn attempt(&mut self, body: &'a Expr<'a>, at: At) -> Typed {
        let body = self.expr(body, Want::Maybe);
        let ty = Type::of_values(body.ty.values().to_vec());
        if ty.is_open() {
            return self.error(body.span, "the type of this cannot be told");
        }
        let fields = OUTCOME_FIELDS.len() + ty.values().len();
        let body = at.instruction(
            Opcode::NewRecord,
            fields,
            [at.bool(false), at.int(0), at.str(""), body.node],
            1,
        );
        let fault = [self.temporary(), self.temporary()];
        let handler =
            at.gather(Opcode::NewRecord, [at.bool(true), at.local(fault[0]), at.local(fault[1])]);
        Typed::new(
            at.node(Kind::Try { body: body.into(), fault, handler: handler.into() }),
            Type::Outcome(ty.into()),
        )
    }

    /// Reading the value of what failed raises its fault again.
    pub(super) fn outcome_value(&mut self, outcome: Typed, at: At) -> Typed {
        let (ty, mut steps) =
            (outcome.ty.parts().next().cloned().unwrap_or(Type::Error), Vec::new());
        let record = self.keep(outcome.node, &mut steps);
        let field = |position| at.field(record.clone(), position);
        steps.push(at.when(field(0), at.raise(field(1), field(2))));
        let values: Vec<_> =
            (0..ty.values().len()).map(|offset| field(OUTCOME_FIELDS.len() + offset)).collect();
        Typed::new(at.after(steps, at.sequence(values)), ty)
    }

    pub(super) fn emit(&mut self, path: &[Name], args: &'a [Argument<'a>], at: At) -> Typed {
        let Target::Event(event) = self.names.path_target(path) else {
            return self.abandon(Arg::all(args), at.0);
        };
        let signature = self.events[event].clone();
        self.apply(&signature, Arg::all(args), Noun::Argument, at.0, |_, args| {
            at.instruction(Opcode::Emit, event, args, 0)
        })
    }

    pub(super) fn suspend(&mut self, frames: Option<&'a Expr<'a>>, at: At) -> Typed {
        if self.frame.is_handler {
            let problem = Problem::new(at.0, "an event's handler cannot wait for another frame");
            self.refuse(problem.help("`spawn` a function that does"));
        }
        let frames = frames.map(|frames| self.expect(frames, &Type::Int).into());
        Typed::new(at.node(Kind::Suspend(frames)), Type::Void)
    }

    pub(super) fn spawn(&mut self, operand: &'a Expr<'a>) -> Typed {
        let mut call = self.expr(operand, Want::Maybe);
        if !matches!(operand.kind, ExprKind::Call(..)) && matches!(call.ty, Type::Function(..)) {
            call = self.call_value(call, Vec::new(), operand.span);
        } else if !matches!(operand.kind, ExprKind::Call(..)) && call.ty != Type::Error {
            return self.error(operand.span, "`spawn` takes a call, a closure or a block");
        }
        if !call.ty.is_moot() && !self.detach(&mut call.node) {
            let problem = Problem::new(operand.span, "this call cannot be a coroutine of its own");
            return self.refuse(problem.help("put it in a block: `spawn { … }`"));
        }
        Typed::new(call.node, if call.ty.is_moot() { call.ty } else { Type::Task })
    }

    /// Turns the call that a node ends with into the start of a coroutine.
    fn detach(&mut self, node: &mut Node) -> bool {
        let (id, args) = match &mut node.kind {
            Kind::Scope(inner) => return self.detach(inner),
            Kind::Sequence(nodes) => return nodes.last_mut().is_some_and(|last| self.detach(last)),
            Kind::Call(id, _) if *id >= self.names.functions.len() => return false,
            Kind::Call(id, args) => (*id, std::mem::take(args)),
            Kind::CallClosure { closure, args, results } => {
                let starter = self.closure_starter(args.len(), *results);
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
        self.add_function(ir::Function::new("<spawn>", params, results, body))
    }
}
