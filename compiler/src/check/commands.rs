//! `return`, `raise`, `try`, `emit`, and the words of coroutines.

use super::arguments::{Arg, Site};
use super::*;
use crate::syntax::ast::{Argument, Body, ExprKind, Name};

impl<'a> Checker<'a, '_> {
    pub(super) fn returning(&mut self, value: Option<&'a ast::Expr<'a>>, span: Span) -> Expr {
        if !self.frame.can_return {
            return self.error(span, "`return` belongs in a function");
        }
        let result = self.frame.result.clone();
        let want = result.as_ref().filter(|ty| **ty != Type::Void).map_or(Want::Maybe, Want::like);
        let nothing = || Expr::new(Kind::Tuple(Vec::new()), Type::Void, span);
        let value = value.map_or_else(nothing, |value| self.expr(value, want));
        let value =
            if result == Some(Type::Void) && !value.ty.values().is_empty() && !value.ty.is_moot() {
                let help = format!("declare it with `-> {}`", self.types().name(&value.ty));
                self.refuse_around(
                    Problem::new(value.span, "this function gives no result").help(help),
                    [value],
                )
            } else {
                self.result(value)
            };
        Expr::new(Kind::Return(value.into()), Type::Never, span)
    }

    pub(super) fn raise(
        &mut self,
        message: &'a ast::Expr<'a>,
        code: Option<&'a ast::Expr<'a>>,
        span: Span,
    ) -> Expr {
        let message = self.expect(message, &Type::Str).into();
        let code = code.map(|code| self.expect(code, &Type::Int).into());
        Expr::new(Kind::Raise(message, code), Type::Never, span)
    }

    pub(super) fn attempt(&mut self, body: &'a ast::Expr<'a>, want: Want, span: Span) -> Expr {
        let wanted = match want.hint().map(Type::present) {
            Some(Type::Outcome(value)) if value.is_known() => Some(&**value),
            _ => None,
        };
        let mut body = self.perhaps(span, |this| {
            this.expr(body, wanted.filter(|ty| **ty != Type::Void).map_or(Want::Maybe, Want::like))
        });
        let ty = match wanted.filter(|wanted| self.types().fits(&body.ty, wanted)) {
            Some(wanted) => {
                body = self.coerce(body, wanted);
                wanted.clone()
            }
            None if body.ty.is_open() => {
                return self.error(body.span, "the type of this cannot be told");
            }
            None => Type::of_values(body.ty.values().to_vec()),
        };
        Expr::new(Kind::Try(body.into()), Type::Outcome(ty.into()), span)
    }

    pub(super) fn emit(&mut self, path: &[Name], args: &'a [Argument<'a>], span: Span) -> Expr {
        let Target::Event(event) = self.names.path_target(path) else {
            return self.abandon(Arg::all(args), span);
        };
        let signature = self.program.events[event].clone();
        self.apply(&signature, Callee::Event(event), Arg::all(args), Site::at(span))
    }

    pub(super) fn suspend(&mut self, frames: Option<&'a ast::Expr<'a>>, span: Span) -> Expr {
        if self.frame.is_handler {
            let problem = Problem::new(span, "an event's handler cannot wait for another frame");
            self.refuse(problem.help("`spawn` a function that does"));
        }
        let frames = frames.map(|frames| self.expect(frames, &Type::Int).into());
        Expr::new(Kind::Suspend(frames), Type::Void, span)
    }

    pub(super) fn spawn(&mut self, operand: &'a ast::Expr<'a>) -> Expr {
        let (mut call, span) = (self.expr(operand, Want::Maybe), operand.span);
        if !matches!(operand.kind, ExprKind::Call(..)) && matches!(call.ty, Type::Function(..)) {
            call = self.call_value(call, Vec::new(), span);
        } else if !matches!(operand.kind, ExprKind::Call(..)) && call.ty != Type::Error {
            return self.refuse_around(
                Problem::new(span, "`spawn` takes a call, a closure or a block"),
                [call],
            );
        }
        let has_code =
            |id: FnId| !matches!(self.names.functions[id].syntax.tree.body, Body::Instruction(_));
        match &call.kind {
            _ if call.ty.is_moot() => call,
            Kind::Call(typed::Call { callee: Callee::Closure(_), .. }) => {
                call.wrap(Kind::Spawn, Type::Task)
            }
            Kind::Call(typed::Call { callee: Callee::Function(id), .. }) if has_code(*id) => {
                call.wrap(Kind::Spawn, Type::Task)
            }
            _ => self.refuse_around(typed::cannot_spawn(span), [call]),
        }
    }
}
