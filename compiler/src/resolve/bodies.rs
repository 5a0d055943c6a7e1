//! Walks types and expressions, keeping track of local variables and type parameters.

use super::*;
use crate::syntax::ast::{Body, LoopHead, Param, TypeBody, TypeExpr, TypeKind};

impl<'a> Resolver<'a, '_> {
    /// The last pass: everything inside an item.
    pub(super) fn item(&mut self, item: &'a Item<'a>) {
        match item {
            Item::Import(_) => {}
            Item::Global(global) => {
                self.signature(std::slice::from_ref(&global.variable));
                self.expr(&global.value);
            }
            Item::Function(function)
            | Item::Handler { function, .. }
            | Item::Test { function, .. } => self.function(function),
            Item::Event { params, .. } => self.signature(params),
            Item::Type(item) => self.scoped(|this| this.type_item(item)),
        }
    }

    fn type_item(&mut self, item: &'a TypeItem<'a>) {
        self.generics(item.generics.iter().map(|generic| (generic, None)).collect());
        match &item.body {
            TypeBody::Struct { fields, .. } => self.signature(fields),
            TypeBody::Enum(variants) => {
                self.distinct(variants.iter().map(|variant| &variant.name));
                variants.iter().for_each(|variant| self.signature(&variant.values));
            }
            TypeBody::Interface(methods) => methods.iter().for_each(|method| self.function(method)),
            TypeBody::Alias(ty) => self.type_expr(ty),
        }
    }

    /// Declares type parameters, each with the one that it inherits from.
    fn generics(&mut self, all: Vec<(&'a ast::Generic<'a>, Option<&'a ast::Generic<'a>>)>) {
        self.distinct(all.iter().map(|(generic, _)| &generic.name));
        for (position, &(syntax, inherits)) in all.iter().enumerate() {
            self.bring_into_scope(&syntax.name, Target::Generic(self.names.generics.len()));
            self.names.generics.push(Generic { syntax, position, inherits });
        }
        all.iter().flat_map(|(generic, _)| &generic.bounds).for_each(|bound| self.bound(bound));
    }

    fn bound(&mut self, bound: &'a TypeExpr<'a>) {
        let builtin = [("number", Bound::Number), ("ordered", Bound::Ordered)];
        if let TypeKind::Named(path, _) = &bound.kind
            && let [name] = &path[..]
            && let Some((_, meant)) = builtin.iter().find(|(word, _)| *word == name.text)
            && self.find_type(name.text).is_none()
        {
            self.record(name, Target::Bound(*meant));
        } else {
            self.type_expr(bound);
        }
    }

    /// The type parameters of a function. In `fn Stack<int>.sum`, `int` is none: it is a type.
    fn function_generics(&mut self, function: &'a ast::Function<'a>) {
        let mut all = Vec::new();
        if let Some(owner) = &function.owner {
            let item = self.names.type_item(self.names.path_target(&owner.path));
            for (index, arg) in owner.args.iter().enumerate() {
                let declared = item.and_then(|item| item.generics.get(index));
                let is_as_declared = declared.is_some_and(|it| it.name.text == arg.name.text);
                match self.find_type(arg.name.text) {
                    Some(ty) if !is_as_declared && arg.bounds.is_empty() => {
                        _ = self.record_use(&arg.name, ty)
                    }
                    _ => all.push((arg, declared)),
                }
            }
        }
        all.extend(function.generics.iter().map(|generic| (generic, None)));
        self.generics(all);
    }

    pub(super) fn distinct(&mut self, names: impl Iterator<Item = &'a Name<'a>>) {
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
            TypeKind::Named(path, args) => {
                self.type_path(path);
                args.iter().for_each(|ty| self.type_expr(ty));
            }
            TypeKind::Tuple(parts) => parts.iter().for_each(|ty| self.type_expr(ty)),
            TypeKind::Array(inner) | TypeKind::Optional(inner) => self.type_expr(inner),
            TypeKind::Map(key, value) => [key, value].into_iter().for_each(|ty| self.type_expr(ty)),
            TypeKind::Function(params, result) => {
                params.iter().chain(result.as_deref()).for_each(|ty| self.type_expr(ty))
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

    pub(super) fn declare_local(&mut self, name: &Name<'a>, origin: Origin) {
        self.bring_into_scope(name, Target::Local(self.names.variables.len()));
        let (is_read, reassigned, assignments, assigned_by_closure) = Default::default();
        let variable =
            Variable { name: *name, origin, is_read, reassigned, assignments, assigned_by_closure };
        self.names.variables.push(variable);
    }

    fn function(&mut self, function: &'a ast::Function<'a>) {
        let outer = std::mem::replace(&mut self.first_variable, self.names.variables.len());
        self.scoped(|this| {
            this.function_generics(function);
            this.signature(&function.params);
            function.result.iter().for_each(|ty| this.type_expr(ty));
            function
                .params
                .iter()
                .for_each(|param| this.declare_local(&param.name, Origin::Parameter));
            if let Body::Block(body) = &function.body {
                this.expr(body);
            }
        });
        self.first_variable = outer;
    }

    fn children(&mut self, expr: &'a Expr<'a>) {
        expr.each_child(&mut |child| self.expr(child));
    }

    fn expr(&mut self, expr: &'a Expr<'a>) {
        match &expr.kind {
            ExprKind::Name(name) => _ = self.value_name(name),
            ExprKind::Member { object, name, .. } => {
                self.expr(object);
                let object = if let ExprKind::Instance(ty, _) = &object.kind { ty } else { object };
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
            ExprKind::Assign { targets, op, value } => {
                targets.iter().for_each(|target| self.assigned(target, op.is_none()));
                self.expr(value);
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
            ExprKind::Struct { ty, .. } | ExprKind::As(_, ty) => self.type_expr(ty),
            ExprKind::Instance(_, args) => args.iter().for_each(|ty| self.type_expr(ty)),
            ExprKind::Emit(path, _) => self.event_path(path),
            ExprKind::Test(pattern, _) => self.let_pattern(pattern, Origin::Pattern),
            ExprKind::Unpack(unpack) => {
                unpack.ty.iter().for_each(|ty| self.type_expr(ty));
                self.let_pattern(&unpack.pattern, Origin::Declared(unpack.binding));
            }
            ExprKind::Let(binding, variables, _) => {
                self.signature(variables);
                variables
                    .iter()
                    .for_each(|v| self.declare_local(&v.name, Origin::Declared(*binding)));
            }
            _ => {}
        }
    }

    /// What stands before `=`, or else before `+=` or the like. Neither counts as a use.
    fn assigned(&mut self, target: &'a Expr<'a>, is_plain: bool) {
        let ExprKind::Name(name) = &target.kind else { return self.expr(target) };
        let Some(Target::Local(id)) = self.find(name.text) else { return self.expr(target) };
        self.record(name, Target::Local(id));
        let variable = &mut self.names.variables[id];
        variable.reassigned = true;
        variable.assignments.extend(is_plain.then_some(name.span.start));
        variable.assigned_by_closure |= is_plain && id < self.first_variable;
    }

    fn arm(&mut self, arm: &'a ast::Arm<'a>) {
        self.patterns([&arm.pattern], Origin::Pattern);
        arm.guard.iter().chain([&arm.body]).for_each(|part| self.expr(part));
    }

    fn looping(&mut self, looping: &'a ast::Loop<'a>) {
        match &looping.head {
            LoopHead::Forever => {}
            LoopHead::While(condition) => self.expr(condition),
            LoopHead::For { first, last, subject } => {
                self.expr(subject);
                self.patterns(first.iter().chain([last]), Origin::Loop);
            }
        }
        self.expr(&looping.body);
    }
}
