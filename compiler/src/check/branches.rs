//! `if` and `match`.

use super::coverage::uncovered;
use super::narrowing::Meeting;
use super::*;
use crate::syntax::ast::{BinaryOp, Binding, ExprKind};
use crate::typed::{Arm, Pattern, PatternKind};
use brasa_vm::spelling::nearest;
use std::collections::HashSet;

fn mentions_none(pattern: &ast::Pattern) -> bool {
    match &pattern.kind {
        ast::PatternKind::Either(choices) => choices.iter().any(mentions_none),
        kind => matches!(kind, ast::PatternKind::Literal(Constant::Null)),
    }
}

/// What the arms without guards have taken so far.
#[derive(Default)]
struct Taken<'a> {
    /// The text of a pattern that matches everything.
    everything: Option<&'a str>,
    /// A name beside a `none` arm.
    every_value: Option<&'a str>,
    spellings: HashSet<&'a str>,
}

impl<'a> Checker<'a, '_> {
    /// A condition, in which `let` may stand between `&&`s.
    pub(super) fn condition(&mut self, condition: &'a ast::Expr<'a>) -> Expr {
        match &condition.kind {
            ExprKind::Binary(BinaryOp::And, left, right) => {
                self.logical(BinaryOp::And, left, right, condition.span, Self::condition)
            }
            ExprKind::Test(pattern, value) => {
                let value = self.subject(value).unnarrowed();
                let pattern = self.pattern(pattern, &value.ty, true);
                if pattern.matches_all() && !value.ty.is_moot() {
                    self.always_matches(&value, "use a plain `let`");
                }
                self.expect_narrowing();
                Expr::new(Kind::Test(pattern.into(), value.into()), Type::Bool, condition.span)
            }
            _ => self.expect(condition, &Type::Bool),
        }
    }

    pub(super) fn always_matches(&mut self, value: &Expr, help: &str) {
        let message =
            format!("this is {}, so the pattern always matches", self.describe(&value.ty));
        self.refuse(Problem::new(value.span, message).help(help));
    }

    /// What patterns are tried on.
    pub(super) fn subject(&mut self, subject: &'a ast::Expr<'a>) -> Expr {
        let value = self.value(subject, Want::Value);
        match value.ty {
            Type::Never => self.error(value.span, "the type of this cannot be told"),
            _ if !value.ty.is_known() => self.refuse(self.untold(&value)),
            _ => value,
        }
    }

    pub(super) fn conditional(
        &mut self,
        condition: &'a ast::Expr<'a>,
        then: &'a ast::Expr<'a>,
        otherwise: Option<&'a ast::Expr<'a>>,
        want: Want,
        span: Span,
    ) -> Expr {
        let condition = self.condition(condition);
        let (before, mut after) = (self.frame.narrowed.clone(), Meeting::default());
        self.assume(&condition, true);
        let first =
            if otherwise.is_some() { self.expr(then, want) } else { self.lone_branch(then, want) };
        after.add(std::mem::replace(&mut self.frame.narrowed, before), &first.ty);
        self.assume(&condition, false);
        let second = otherwise.map(|otherwise| self.expr(otherwise, want));
        after.add(
            std::mem::take(&mut self.frame.narrowed),
            second.as_ref().map_or(&Type::Void, |it| &it.ty),
        );
        self.frame.narrowed = after.narrowed();
        let (mut branches, ty) = match second {
            Some(second) => self.join(vec![first, second], want),
            None => (vec![first], Type::Void),
        };
        let else_if =
            otherwise.filter(|it| matches!(it.kind, ExprKind::If { .. })).map(|it| it.span);
        let (then, otherwise) = (branches.remove(0), branches.pop());
        Expr::new(Kind::If(typed::If { condition, then, otherwise, else_if }.into()), ty, span)
    }

    fn lone_branch(&mut self, then: &'a ast::Expr<'a>, want: Want) -> Expr {
        if matches!(want, Want::Nothing | Want::Maybe) {
            return self.expr(then, Want::Nothing);
        }
        // The missing value is the error; that this branch's value goes unused is not a second one.
        self.expr(then, want).wrap(Kind::Discard, Type::Void)
    }

    /// If any branch gives nothing, so do all: what wanted a value will then say so.
    fn join(&mut self, branches: Vec<Expr>, want: Want) -> (Vec<Expr>, Type) {
        let is_lacking = branches.iter().any(|branch| branch.ty == Type::Void);
        self.unify(branches, if is_lacking { Want::Maybe } else { want })
    }

    pub(super) fn matching(
        &mut self,
        subject: &'a ast::Expr<'a>,
        arms: &'a [ast::Arm<'a>],
        want: Want,
        span: Span,
    ) -> Expr {
        let unwraps = arms.iter().any(|arm| mentions_none(&arm.pattern));
        let value = self.subject(subject);
        let value = if unwraps { value.unnarrowed() } else { value };
        let (mut heads, mut bodies) = (Vec::new(), Vec::new());
        let (mut taken, mut after) = (Taken::default(), Meeting::default());
        let mut patterns_are_sound = !value.ty.has_error();
        for arm in arms {
            let errors = self.problems.error_count();
            let pattern = self.pattern(&arm.pattern, &value.ty, unwraps);
            if patterns_are_sound && errors == self.problems.error_count() {
                self.check_reachable(&pattern, arm.guard.is_some(), &mut taken);
            }
            patterns_are_sound &= errors == self.problems.error_count();
            let guarded =
                subject.span.to(arm.guard.as_ref().map_or(subject.span, |guard| guard.span));
            let guard =
                self.perhaps(arm.guard.as_ref().map_or(Span::NOWHERE, |it| it.span), |this| {
                    let is_none =
                        |it: &Pattern| matches!(it.kind, PatternKind::Equal(Constant::Null));
                    let follows_none = unwraps
                        && heads
                            .iter()
                            .any(|(it, guard): &(_, Option<_>)| is_none(it) && guard.is_none());
                    if follows_none || matches!(pattern.kind, PatternKind::Present(_)) {
                        this.assume_present(&value, guarded);
                    }
                    let guard = arm.guard.as_ref().map(|guard| this.condition(guard));
                    guard.iter().for_each(|guard| this.assume(guard, true));
                    let body = this.expr(&arm.body, want);
                    after.add(this.frame.narrowed.clone(), &body.ty);
                    bodies.push(body);
                    guard
                });
            heads.push((pattern, guard));
        }
        self.frame.narrowed = after.narrowed();
        let certain = heads.iter().filter(|(_, guard)| guard.is_none()).map(|(pattern, _)| pattern);
        if let Some(missing) =
            patterns_are_sound.then(|| uncovered(self.types(), certain, &value.ty)).flatten()
        {
            self.refuse(self.uncovered_problem(&missing, subject.span, arms, span));
        }
        let (bodies, ty) = self.join(bodies, want);
        let arms = heads.into_iter().zip(bodies).map(|((pattern, guard), body)| Arm {
            pattern,
            guard,
            body,
        });
        Expr::new(Kind::Match(value.into(), arms.collect()), ty, span)
    }

    fn uncovered_problem(
        &self,
        missing: &str,
        subject: Span,
        arms: &[ast::Arm],
        whole: Span,
    ) -> Problem {
        let problem =
            Problem::new(whole.to(subject), format!("this `match` does not cover `{missing}`"))
                .help("add an arm for it, or end with `_ => …` for all the rest");
        let Some(last) = arms.last() else { return problem };
        let source = &self.sources[whole.file as usize];
        let lead = &source.text
            [source.line_start(last.pattern.span.start)..last.pattern.span.range().start];
        let separator = if lead.trim().is_empty() { format!("\n{lead}") } else { ", ".into() };
        problem.fix(
            Span { start: last.body.span.end, ..last.body.span },
            format!("{separator}{missing} => {{}}"),
        )
    }

    fn check_reachable(&mut self, pattern: &Pattern, is_guarded: bool, taken: &mut Taken<'a>) {
        let text = self.source_text(pattern.span);
        let value =
            if let PatternKind::Present(inner) = &pattern.kind { Some(inner) } else { None };
        let problem = || Problem::new(pattern.span, "this arm is never reached");
        if let Some(earlier) = taken.everything.or(value.and(taken.every_value)) {
            self.refuse(problem().help(self.catch_all_help(earlier, &pattern.ty)));
        } else if taken.spellings.contains(text) {
            self.refuse(problem().help("an earlier arm has the same pattern"));
        } else if !is_guarded {
            taken.spellings.insert(text);
            if pattern.matches_all() {
                taken.everything = Some(text);
            } else if value.is_some_and(|inner| inner.matches_all()) {
                taken.every_value = Some(text);
            }
        }
    }

    fn catch_all_help(&self, name: &str, ty: &Type) -> String {
        if name == "_" || name.starts_with('(') {
            return format!("the `{name}` above matches everything, so it goes last");
        }
        let variants = self.types().variants(ty.present()).iter().map(|variant| &*variant.name);
        let constants = self.names.globals.iter().filter(|g| g.syntax.binding == Binding::Const);
        let advice = match nearest(name, variants.chain(constants.map(|g| g.name.as_str()))) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("to compare with a variable, write `x if x == {name}`"),
        };
        format!("`{name}` above is a new name that matches everything; {advice}")
    }
}
