//! Walks types, patterns and expressions, keeping track of local variables.

use super::*;
use crate::diagnostics::Problem;
use crate::syntax::ast::{Body, LoopHead, Param, Pattern, PatternKind, TypeExpr, TypeKind};
use std::collections::HashSet;

fn is_small_name(path: &[Name]) -> bool {
    matches!(path, [name] if !name.text.starts_with(char::is_uppercase))
}

impl<'a> Resolver<'a, '_> {
    /// The last pass: everything inside an item.
    pub(super) fn item(&mut self, item: &'a Item<'a>) {
        match item {
            Item::Import(_) => {}
            Item::Global(global) => {
                self.signature(std::slice::from_ref(&global.variable));
                self.expr(&global.value);
            }
            Item::Function(function) | Item::Handler { function, .. } => self.function(function),
            Item::Struct { fields: params, .. } | Item::Event { params, .. } => {
                self.signature(params)
            }
            Item::Enum { variants, .. } => {
                self.distinct(variants.iter().map(|variant| &variant.name));
                variants.iter().for_each(|variant| self.signature(&variant.values));
            }
        }
    }

    fn distinct(&mut self, names: impl Iterator<Item = &'a Name<'a>>) {
        let mut seen = HashSet::new();
        for name in names.filter(|name| !["", "_"].contains(&name.text)) {
            if !seen.insert(name.text) {
                self.declared_twice(name);
            }
        }
    }

    /// The types and defaults of parameters, fields or variables.
    fn signature(&mut self, params: &'a [Param<'a>]) {
        if params.len() > 1 {
            self.distinct(params.iter().map(|param| &param.name));
        }
        for param in params {
            param.ty.iter().for_each(|ty| self.type_expr(ty));
            param.default.iter().for_each(|default| self.expr(default));
        }
    }

    fn type_expr(&mut self, ty: &'a TypeExpr<'a>) {
        match &ty.kind {
            TypeKind::Named(path) => _ = self.type_path(path),
            TypeKind::Array(inner) | TypeKind::Optional(inner) => self.type_expr(inner),
            TypeKind::Map(key, value) => [key, value].into_iter().for_each(|ty| self.type_expr(ty)),
            TypeKind::Function(params, results) => {
                params.iter().chain(results).for_each(|ty| self.type_expr(ty))
            }
        }
    }

    fn scoped(&mut self, inside: impl FnOnce(&mut Self)) {
        let outer = self.shadowed.len();
        inside(self);
        for (name, hidden) in self.shadowed.drain(outer..).rev() {
            match hidden {
                Some(target) => self.scope.insert(name, target),
                None => self.scope.remove(name),
            };
        }
    }

    fn bring_into_scope(&mut self, name: &Name<'a>, target: Target) {
        self.record(name, target);
        if name.text != "_" {
            self.shadowed.push((name.text, self.scope.insert(name.text, target)));
        }
    }

    fn declare_local(&mut self, name: &Name<'a>, origin: Origin) {
        self.bring_into_scope(name, Target::Local(self.names.variables.len()));
        self.names.variables.push(Variable { name: name.text, origin, reassigned: false });
    }

    fn function(&mut self, function: &'a ast::Function<'a>) {
        self.scoped(|this| {
            for (index, (name, bound)) in function.generics.iter().enumerate() {
                this.bring_into_scope(name, Target::Generic(index, *bound));
            }
            this.signature(&function.params);
            function.returns.iter().flatten().for_each(|ty| this.type_expr(ty));
            function
                .params
                .iter()
                .for_each(|param| this.declare_local(&param.name, Origin::Parameter));
            if let Body::Block(body) = &function.body {
                this.expr(body);
            }
        });
    }

    fn children(&mut self, expr: &'a Expr<'a>) {
        expr.each_child(&mut |child| self.expr(child));
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        match &expr.kind {
            ExprKind::Name(name) => _ = self.value_name(name),
            ExprKind::Member { object, name, .. } => {
                self.expr(object);
                if let ExprKind::Name(owner) | ExprKind::Member { name: owner, .. } = &object.kind
                    && let Some(target) = self.names.target(owner)
                {
                    self.member(target, owner.text, name);
                }
            }
            ExprKind::Closure(function) => self.function(function),
            ExprKind::LocalFunction(function) => {
                self.declare_local(&function.name, Origin::Declared(ast::Binding::Let));
                self.function(function);
            }
            ExprKind::Block(_) => self.scoped(|this| this.children(expr)),
            ExprKind::If { condition, then, otherwise } => {
                self.scoped(|this| [condition, then].into_iter().for_each(|part| this.expr(part)));
                otherwise.iter().for_each(|otherwise| self.expr(otherwise));
            }
            ExprKind::Match(subject, arms) => {
                self.expr(subject);
                arms.iter().for_each(|arm| self.scoped(|this| this.arm(arm)));
            }
            ExprKind::Loop(looping) => self.scoped(|this| this.looping(looping)),
            _ => {
                self.children(expr);
                self.after_children(expr);
            }
        }
    }

    fn after_children(&mut self, expr: &'a Expr<'a>) {
        match &expr.kind {
            ExprKind::Struct(path, _) => _ = self.type_path(path),
            ExprKind::Emit(path, _) => self.event_path(path),
            ExprKind::Test(pattern, _) => match &pattern.kind {
                // Nobody takes `if let name = …` for a comparison, so it may hide a constant.
                PatternKind::Named(path, None) if is_small_name(path) => {
                    self.declare_local(&path[0], Origin::Pattern)
                }
                _ => self.whole_pattern(pattern),
            },
            ExprKind::Let(binding, variables, _) => {
                self.signature(variables);
                variables
                    .iter()
                    .for_each(|v| self.declare_local(&v.name, Origin::Declared(*binding)));
            }
            ExprKind::Assign { targets, .. } => {
                for target in targets {
                    if let Some(Target::Local(variable)) = self.names.target_of(target) {
                        self.names.variables[variable].reassigned = true;
                    }
                }
            }
            _ => {}
        }
    }

    fn arm(&mut self, arm: &'a ast::Arm<'a>) {
        self.whole_pattern(&arm.pattern);
        arm.guard.iter().chain([&arm.body]).for_each(|part| self.expr(part));
    }

    fn looping(&mut self, looping: &'a ast::Loop<'a>) {
        match &looping.head {
            LoopHead::Forever => {}
            LoopHead::While(condition) => self.expr(condition),
            LoopHead::For { first, last, subject } => {
                self.expr(subject);
                self.distinct(first.iter().chain([last]));
                first.iter().chain([last]).for_each(|name| self.declare_local(name, Origin::Loop));
            }
        }
        self.expr(&looping.body);
    }

    fn whole_pattern(&mut self, pattern: &'a Pattern<'a>) {
        let mut bound = Vec::new();
        self.pattern(pattern, &mut bound);
        self.distinct(bound.iter().copied());
        bound.into_iter().for_each(|name| self.declare_local(name, Origin::Pattern));
    }

    /// A name that a pattern binds. A constant's name would look like a comparison and be none.
    fn pattern_name(&mut self, name: &'a Name<'a>, bound: &mut Vec<&'a Name<'a>>) {
        let origin = match self.find(name.text) {
            Some(Target::Global(index)) => {
                Origin::Declared(self.names.globals[index].syntax.binding)
            }
            Some(Target::Local(variable)) => self.names.variables[variable].origin,
            _ => Origin::Pattern,
        };
        if origin != Origin::Declared(ast::Binding::Const) {
            return bound.push(name);
        }
        let text = name.text;
        let message = format!("`{text}` is a constant, but in a pattern it would match anything");
        let help = format!("to compare, name the constant in capitals or write `x if x == {text}`");
        self.problems.report(Problem::new(name.span, message).help(help));
        self.record(name, Target::Unknown);
    }

    /// A bare name may be a variant of the subject's type, which only the checker can tell.
    fn pattern(&mut self, pattern: &'a Pattern<'a>, bound: &mut Vec<&'a Name<'a>>) {
        match &pattern.kind {
            PatternKind::Anything | PatternKind::Literal(_) => {}
            PatternKind::Named(path, values) => {
                match &path[..] {
                    [name] if values.is_none() && is_small_name(path) => {
                        self.pattern_name(name, bound)
                    }
                    [name] => _ = self.find(name.text).map(|target| self.record(name, target)),
                    _ => _ = self.value_path(path),
                }
                values.iter().flatten().for_each(|value| self.pattern(value, bound));
            }
            PatternKind::Range { start, end, .. } => {
                for limit in start.iter().chain(end) {
                    match &limit.kind {
                        PatternKind::Named(path, None) => _ = self.value_path(path),
                        PatternKind::Literal(_) => {}
                        _ => self.problems.report(Problem::new(limit.span, "expected a constant")),
                    }
                }
            }
            PatternKind::Either(choices) => {
                choices.iter().for_each(|choice| self.pattern(choice, bound))
            }
        }
    }
}
