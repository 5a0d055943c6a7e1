//! `loop`, `while` and `for`, and the ranges that count.

use super::arguments::{Arg, Site};
use super::*;
use crate::library;
use crate::syntax::ast::{Argument, ExprKind, Name};
use crate::typed::{Counting, LoopHead};

/// A range with any `.rev()` and `.step_by(n)`, as it is written.
#[derive(Clone, Copy)]
pub(super) struct Steps<'a> {
    range: &'a ast::Range<'a>,
    step: Option<&'a ast::Expr<'a>>,
    reversed: bool,
    steps_first: bool,
}

impl<'a> Steps<'a> {
    pub fn of(subject: &'a ast::Expr<'a>) -> Option<Self> {
        Self::within(subject, 2)
    }

    fn within(subject: &'a ast::Expr<'a>, calls: usize) -> Option<Self> {
        let (callee, args) = match &subject.kind {
            ExprKind::Range(range) => {
                return Some(Self { range, step: None, reversed: false, steps_first: false });
            }
            ExprKind::Call(callee, args) => (callee, args),
            _ => return None,
        };
        let ExprKind::Member { object, name, .. } = &callee.kind else { return None };
        match (name.text, &args[..], Self::within(object, calls.checked_sub(1)?)?) {
            ("rev" | "reversed", [], inner) if !inner.reversed => {
                Some(Self { reversed: true, steps_first: inner.step.is_some(), ..inner })
            }
            ("step_by", [Argument { value, .. }], inner) if inner.step.is_none() => {
                Some(Self { step: Some(value), ..inner })
            }
            _ => None,
        }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn looping(&mut self, looping: &'a ast::Loop<'a>, span: Span) -> Expr {
        let head = match &looping.head {
            ast::LoopHead::Forever => LoopHead::Forever,
            ast::LoopHead::While(condition) => {
                self.forget_assigned_in(span);
                match self.condition(condition) {
                    always if self.constant(&always) == Some(Constant::Bool(true)) => {
                        LoopHead::Forever
                    }
                    condition => LoopHead::While(condition),
                }
            }
            ast::LoopHead::For { first, last, subject } => {
                self.for_head(first.as_ref(), last, subject)
            }
        };
        let condition = if let LoopHead::While(condition) = &head { Some(condition) } else { None };
        self.forget_assigned_in(span);
        self.frame
            .loops
            .push(OpenLoop { label: looping.label.map(|label| label.text), has_break: false });
        let body = self.perhaps(span, |this| {
            condition.inspect(|condition| this.assume(condition, true));
            this.expr(&looping.body, Want::Nothing)
        });
        let has_break = self.frame.loops.pop().is_some_and(|open| open.has_break);
        condition.filter(|_| !has_break).inspect(|condition| self.assume(condition, false));
        let is_endless = matches!(head, LoopHead::Forever) && !has_break;
        let ty = if is_endless { Type::Never } else { Type::Void };
        Expr::new(Kind::Loop(typed::Loop { head, body }.into()), ty, span)
    }

    pub(super) fn leave_loop(&mut self, is_break: bool, label: Option<&Name>, span: Span) -> Expr {
        let loops = &mut self.frame.loops;
        let Some(index) =
            loops.iter().rposition(|open| label.is_none_or(|label| open.label == Some(label.text)))
        else {
            let problem = match label {
                Some(label) => Problem::new(
                    label.span,
                    format!("no loop around this is labelled `{}`", label.text),
                )
                .suggest(label.text, loops.iter().filter_map(|open| open.label)),
                None => {
                    Problem::new(span, format!("`{}` belongs in a loop", self.source_text(span)))
                }
            };
            return self.refuse(problem);
        };
        loops[index].has_break |= is_break;
        Expr::new(
            if is_break { Kind::Break(index) } else { Kind::Continue(index) },
            Type::Never,
            span,
        )
    }

    fn for_head(
        &mut self,
        first: Option<&'a ast::Pattern<'a>>,
        last: &'a ast::Pattern<'a>,
        subject: &'a ast::Expr<'a>,
    ) -> LoopHead {
        if let Some(steps) = Steps::of(subject) {
            let counting = self.counting(steps, subject.span);
            let pair =
                if let ast::PatternKind::Tuple(names) = &last.kind { names.first() } else { None };
            if let Some(extra) = first.or(pair) {
                self.error(extra.span, "a range gives one number at a time");
            }
            return LoopHead::Count(
                self.pattern(last, if pair.is_some() { &Type::Error } else { &Type::Int }, false),
                counting,
            );
        }
        let (subject, key, item) = self.collection(subject);
        // `for (a, b) in …` is `for a, b in …`, unless the items themselves are tuples.
        let is_keyed = matches!(subject.ty, Type::Map(..));
        let (first, last) = match (first, &last.kind) {
            (None, ast::PatternKind::Tuple(pair))
                if pair.len() == 2 && (is_keyed || !matches!(item, Type::Tuple(_))) =>
            {
                if self.types().protocol(&subject.ty, "_index").is_some() {
                    let problem =
                        Problem::new(last.span, "a grid gives its cells, not their places");
                    self.refuse(problem.help("write `for (x, y) in grid.places()`"));
                }
                (Some(&pair[0]), &pair[1])
            }
            _ => (first, last),
        };
        let last_type = if is_keyed && first.is_none() { key.clone() } else { item };
        let mut declare = |pattern: &'a ast::Pattern<'a>, ty: Type| {
            let ty = self.inferred(self.source_text(pattern.span), pattern.span, ty);
            let pattern = self.pattern(pattern, &ty, false);
            if !pattern.matches_all() && !ty.has_error() {
                self.unsuitable(
                    Expr::new(Kind::Implied, ty, pattern.span),
                    "cannot be taken apart like this",
                );
            }
            pattern
        };
        LoopHead::Each(first.map(|first| declare(first, key)), declare(last, last_type), subject)
    }

    /// What a `for` goes through, with the types of its indexes or keys and of its items.
    fn collection(&mut self, subject: &'a ast::Expr<'a>) -> (Expr, Type, Type) {
        let subject = self.value(subject, Want::Value);
        let (key, item) = match &subject.ty {
            Type::Array(item) => (Type::Int, (**item).clone()),
            Type::Map(key, value) => ((**key).clone(), (**value).clone()),
            Type::Str => (Type::Int, Type::Str),
            Type::Json => (Type::Str, Type::Json),
            ty if let Some((_, args)) = self.types().protocol(ty, "_items") => {
                (Type::Int, args[0].clone())
            }
            ty => {
                let faulty = match ty {
                    Type::Int => self.refuse(
                        Problem::new(subject.span, "`int` cannot be looped over")
                            .help("count with `0..n`"),
                    ),
                    Type::Never => self.error(subject.span, "this gives no value"),
                    _ => self.unsuitable(subject, "cannot be looped over"),
                };
                return (faulty, Type::Error, Type::Error);
            }
        };
        (subject, key, item)
    }

    fn counting(&mut self, steps: Steps<'a>, span: Span) -> Counting {
        let Steps { range, reversed, steps_first, .. } = steps;
        match [&range.start, &range.end].map(|bound| bound.as_ref().map(|bound| &bound.kind)) {
            [None, _] | [_, None] => {
                _ = self.error(span, "a loop's range needs a start and an end")
            }
            [
                Some(ExprKind::Literal(Constant::Int(a))),
                Some(ExprKind::Literal(Constant::Int(b))),
            ] if a > b => {
                self.refuse(
                    Problem::new(span, "this range is empty")
                        .help(format!("count down with `({b}..={a}).rev()`")),
                );
            }
            _ => {}
        }
        let [start, end] = [&range.start, &range.end].map(|bound| {
            bound.as_ref().map_or(Expr::invalid(span), |bound| self.expect(bound, &Type::Int))
        });
        let step = steps.step.map(|step| self.expect(step, &Type::Int));
        if let Some(step) =
            step.as_ref().filter(|step| matches!(self.constant(step), Some(Constant::Int(..=0))))
        {
            self.refuse(
                Problem::new(step.span, Counting::BAD_STEP).help("count down with `.rev()`"),
            );
        }
        Counting { start, end, inclusive: range.inclusive, step, reversed, steps_first, span }
    }

    pub(super) fn numbers(&mut self, steps: Steps<'a>, span: Span) -> Expr {
        Expr::new(Kind::Numbers(self.counting(steps, span).into()), Type::Int.array(), span)
    }

    /// A range has the methods of an array of its numbers. A few of them need no array.
    pub(super) fn range_method(
        &mut self,
        steps: Steps<'a>,
        span: Span,
        name: &Name,
        args: Vec<Arg<'a>>,
        site: Site<'a, '_>,
    ) -> Expr {
        let Some(id) =
            self.names.library_function(library::RANGE, name.text).filter(|_| steps.step.is_none())
        else {
            let numbers = self.numbers(steps, span);
            return self.call_method(numbers, name, args, site);
        };
        let Counting { start, end, inclusive, .. } = self.counting(steps, span);
        let range = Kind::Tuple(vec![start, end, Expr::constant(Constant::Bool(inclusive), span)]);
        let range = Expr::new(range, self.types().functions[id].params[0].ty.clone(), span);
        self.call_target(
            Target::Function(id),
            [range.into()].into_iter().chain(args).collect(),
            site,
        )
    }
}
