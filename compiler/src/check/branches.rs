//! `if` and `match`.

use super::coverage::{PRESENT, Shape, uncovered};
use super::operators::logical;
use super::*;
use crate::syntax::ast::{Arm, BinaryOp, Binding, ExprKind, Pattern, PatternKind};
use brasa_vm::Opcode;
use brasa_vm::spelling::nearest;
use std::collections::HashSet;

fn mentions_none(pattern: &Pattern) -> bool {
    match &pattern.kind {
        PatternKind::Either(choices) => choices.iter().any(mentions_none),
        kind => matches!(kind, PatternKind::Literal(Constant::Null)),
    }
}

/// What the arms without guards have taken so far.
#[derive(Default)]
struct Taken<'a> {
    everything: Option<&'a Pattern<'a>>,
    /// A name beside a `none` arm.
    every_value: Option<&'a Pattern<'a>>,
    spellings: HashSet<&'a str>,
}

impl<'a> Checker<'a, '_> {
    /// A condition, in which `let` may stand between `&&`s.
    pub(super) fn condition(&mut self, condition: &'a Expr<'a>) -> Node {
        let at = At(condition.span);
        match &condition.kind {
            ExprKind::Binary(BinaryOp::And, left, right) => {
                logical(true, self.condition(left), self.condition(right), at)
            }
            ExprKind::Test(pattern, value) => {
                let (value, mut steps) = (self.subject(value), Vec::new());
                let subject = self.keep(value.node, &mut steps);
                let (test, shape) = self.pattern(pattern, &subject, &value.ty, true);
                if matches!(shape, Shape::Anything) && !value.ty.is_moot() {
                    let message = format!(
                        "this is {}, so the pattern always matches",
                        self.describe(&value.ty)
                    );
                    self.refuse(Problem::new(value.span, message).help("use a plain `let`"));
                }
                steps.push(test);
                at.sequence(steps)
            }
            _ => self.expect(condition, &Type::Bool),
        }
    }

    fn subject(&mut self, subject: &'a Expr<'a>) -> Typed {
        let value = self.value(subject, Want::Value);
        if value.ty == Type::Never || !functions::is_known(&value.ty) {
            return self.error(value.span, "the type of this cannot be told");
        }
        value
    }

    pub(super) fn conditional(
        &mut self,
        condition: &'a Expr<'a>,
        then: &'a Expr<'a>,
        otherwise: Option<&'a Expr<'a>>,
        want: Want,
        at: At,
    ) -> Typed {
        let condition = self.condition(condition);
        let Some(otherwise) = otherwise else {
            return Typed::new(at.when(condition, self.lone_branch(then, want)), Type::Void);
        };
        let (first, mut second) = (self.expr(then, want), self.expr(otherwise, want));
        if let ExprKind::If { .. } = otherwise.kind {
            second.node = At(otherwise.span).statement(second.node);
        }
        let (nodes, ty) = self.join(vec![first, second], want);
        let Ok([first, second]) = <[Node; 2]>::try_from(nodes) else { return Typed::error(at.0) };
        match (condition.constant(), as_constant(&first), as_constant(&second)) {
            (Some(Constant::Bool(holds)), Some(a), Some(b)) => {
                Typed::new(at.constant(if *holds { a } else { b }.clone()), ty)
            }
            _ => Typed::new(at.choose(condition, first, second), ty),
        }
    }

    fn lone_branch(&mut self, then: &'a Expr<'a>, want: Want) -> Node {
        if matches!(want, Want::Nothing | Want::Maybe) {
            return self.expr(then, Want::Nothing).node;
        }
        // The missing value is the error; that this branch's value goes unused is not a second one.
        At(then.span).discard(self.expr(then, want).node)
    }

    /// If any branch gives nothing, so do all: what wanted a value will then say so.
    fn join(&mut self, branches: Vec<Typed>, want: Want) -> (Vec<Node>, Type) {
        let is_lacking = branches.iter().any(|branch| branch.ty == Type::Void);
        self.unify(branches, if is_lacking { Want::Maybe } else { want })
    }

    pub(super) fn matching(
        &mut self,
        subject: &'a Expr<'a>,
        arms: &'a [Arm<'a>],
        want: Want,
        at: At,
    ) -> Typed {
        let (value, mut steps) = (self.subject(subject), Vec::new());
        let kept = self.keep(value.node, &mut steps);
        let unwraps = arms.iter().any(|arm| mentions_none(&arm.pattern));
        let (mut tests, mut shapes, mut bodies) = (Vec::new(), Vec::new(), Vec::new());
        let mut patterns_are_sound = !value.ty.has_error();
        let mut taken = Taken::default();
        for arm in arms {
            let errors = self.problems.error_count();
            let (test, shape) = self.pattern(&arm.pattern, &kept, &value.ty, unwraps);
            if patterns_are_sound && errors == self.problems.error_count() {
                self.check_reachable(arm, &shape, &value.ty, &mut taken);
            }
            patterns_are_sound &= errors == self.problems.error_count();
            tests.push(match &arm.guard {
                Some(guard) => logical(true, test, self.condition(guard), at),
                None => test,
            });
            shapes.extend(arm.guard.is_none().then_some(shape));
            bodies.push(self.expr(&arm.body, want));
        }
        if let Some(missing) =
            patterns_are_sound.then(|| uncovered(&self.program.types, &shapes, &value.ty)).flatten()
        {
            let problem = Problem::new(
                at.0.to(subject.span),
                format!("this `match` does not cover `{missing}`"),
            );
            self.refuse(problem.help("add an arm for it, or end with `_ => …` for all the rest"));
        }
        let (bodies, ty) = self.join(bodies, want);
        let cases = Kind::Cases(
            tests.into_iter().zip(bodies).collect(),
            at.effect(Opcode::Trap, []).into(),
        );
        Typed::new(at.node(cases), ty).after(steps)
    }

    fn check_reachable(
        &mut self,
        arm: &'a Arm<'a>,
        shape: &Shape,
        ty: &Type,
        taken: &mut Taken<'a>,
    ) {
        let (pattern, text) = (&arm.pattern, self.source_text(arm.pattern.span));
        let value = match (shape, ty) {
            (Shape::Case(PRESENT, inner), Type::Optional(_)) => inner.first(),
            _ => None,
        };
        let problem = || Problem::new(pattern.span, "this arm is never reached");
        if let Some(earlier) = taken.everything.or(value.and(taken.every_value)) {
            self.refuse(problem().help(self.catch_all_help(earlier, ty)));
        } else if taken.spellings.contains(text) {
            self.refuse(problem().help("an earlier arm has the same pattern"));
        } else if arm.guard.is_none() {
            taken.spellings.insert(text);
            match (shape, value) {
                (Shape::Anything, _) => taken.everything = Some(pattern),
                (_, Some(Shape::Anything)) => taken.every_value = Some(pattern),
                _ => {}
            }
        }
    }

    fn catch_all_help(&self, pattern: &'a Pattern<'a>, ty: &Type) -> String {
        let Some(name) = self.pattern_variable(pattern, ty).map(|name| name.text) else {
            return "the `_` above matches everything, so it goes last".into();
        };
        let variants = match ty.present() {
            Type::Enum(index) => &self.program.types.enums[*index].variants[..],
            _ => &[],
        };
        let constants = self.names.globals.iter().filter(|g| g.syntax.binding == Binding::Const);
        let known =
            variants.iter().map(|v| v.name.as_str()).chain(constants.map(|g| g.name.as_str()));
        let advice = match nearest(name, known) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("to compare with a variable, write `x if x == {name}`"),
        };
        format!("`{name}` above is a new name that matches everything; {advice}")
    }
}

/// The value of a block that is nothing but a constant.
fn as_constant(node: &Node) -> Option<&Constant> {
    match &node.kind {
        Kind::Scope(inner) | Kind::Statement(inner) => as_constant(inner),
        _ => node.constant(),
    }
}
