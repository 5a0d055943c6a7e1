//! Blocks and declarations of variables.

use super::*;
use crate::diagnostics::counted;
use crate::syntax::ast::{BinaryOp, Binding, ExprKind, Name, UnaryOp};

/// Why a statement is surely a slip, if it can do nothing.
fn pointless(expr: &ast::Expr) -> Option<&'static str> {
    match &expr.kind {
        ExprKind::Binary(BinaryOp::Equality(_), ..) => Some("to assign, write one `=`"),
        ExprKind::Unary(UnaryOp::Negate, _) => {
            Some("to go on with a subtraction, put the `-` at the end of the line before")
        }
        ExprKind::Name(_) | ExprKind::Member { .. } => {
            Some("to call a function, add `()`; to give a result, declare it with `->`")
        }
        ExprKind::Literal(_)
        | ExprKind::Interpolation(_)
        | ExprKind::Closure(_)
        | ExprKind::Binary(BinaryOp::Order(_), ..) => {
            Some("a function that gives a result declares its type with `->`")
        }
        _ => None,
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn block(
        &mut self,
        statements: &'a [ast::Expr<'a>],
        want: Want,
        span: Span,
    ) -> Expr {
        let (mut checked, mut ty) = (Vec::with_capacity(statements.len()), Type::Void);
        for (index, statement) in statements.iter().enumerate() {
            let want = if index + 1 == statements.len() { want } else { Want::Nothing };
            let errors = self.problems.error_count();
            let expr = self.expr(statement, want);
            let is_sound = errors == self.problems.error_count() && expr.ty != Type::Error;
            if let Some(help) = pointless(statement).filter(|_| want == Want::Nothing && is_sound) {
                self.refuse(Problem::new(statement.span, "this value is never used").help(help));
            }
            if ty != Type::Never {
                ty = expr.ty.clone();
            }
            checked.push((expr, statement.span));
        }
        Expr::new(Kind::Block(checked), ty, span)
    }

    pub(super) fn define(&mut self, name: &Name, ty: Type) -> VarId {
        let variable = self.names.variable(name);
        self.program.variables[variable].ty = ty;
        variable
    }

    /// The first value of a variable, and its type, which is either written or that of the value.
    pub(super) fn first_value(
        &mut self,
        name: &Name,
        written: Option<Type>,
        value: &'a ast::Expr<'a>,
    ) -> (Expr, Type) {
        if let Some(ty) = written {
            return (self.expect(value, &ty), ty);
        }
        let value = self.value(value, Want::Value);
        let ty = self.inferred(name.text, name.span, value.ty.clone());
        (value, ty)
    }

    pub(super) fn inferred(&mut self, name: &str, span: Span, ty: Type) -> Type {
        let example = match &ty {
            Type::Never => return self.error(span, format!("`{name}` never gets a value")).ty,
            _ if ty.is_known() || ty.has_error() => return ty,
            Type::Map(..) => "[str: int]".into(),
            _ => self.types().name(&example_of(&ty)),
        };
        let problem =
            Problem::new(span, format!("the type of `{name}` cannot be told from its value"));
        self.refuse(problem.help(format!("write it, as in `{name}: {example}`"))).ty
    }

    pub(super) fn declaration(
        &mut self,
        binding: Binding,
        variables: &'a [ast::Param<'a>],
        value: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr {
        let mut written: Vec<_> =
            variables.iter().map(|v| v.ty.as_ref().map(|ty| self.written_type(ty))).collect();
        if let [only] = variables {
            let (value, ty) = self.first_value(&only.name, written.remove(0), value);
            let variable = self.define(&only.name, ty);
            if let Some(constant) =
                (binding == Binding::Const).then(|| self.constant(&value)).flatten()
            {
                self.constants.insert(variable, constant);
            }
            return Expr::new(Kind::Let(vec![variable], value.into()), Type::Void, span);
        }
        let hint =
            Type::of_values(written.iter().map(|ty| ty.clone().unwrap_or(Type::Open)).collect());
        let (values, mut types) = (self.values(value, &hint), Vec::new());
        for ((ast::Param { name, .. }, written), found) in
            variables.iter().zip(written).zip(values.ty.values())
        {
            types.push(
                written.unwrap_or_else(|| self.inferred(name.text, name.span, found.clone())),
            );
        }
        let ids =
            variables.iter().zip(&types).map(|(v, ty)| self.define(&v.name, ty.clone())).collect();
        let values = self.coerce(values, &Type::of_values(types));
        Expr::new(Kind::Let(ids, values.into()), Type::Void, span)
    }

    /// An expression that must give as many values as `hint` has.
    pub(super) fn values(&mut self, value: &'a ast::Expr<'a>, hint: &Type) -> Expr {
        let (found, wanted) = (self.expr(value, Want::Like(hint)), hint.values().len());
        if found.ty.values().len() == wanted {
            return found;
        }
        if found.ty != Type::Error {
            let message =
                format!("expected {}, found {}", counted(wanted, "value"), found.ty.values().len());
            let may_be_none =
                matches!(found.ty, Type::Optional(_)) && found.ty.present().values().len() > 1;
            let help =
                may_be_none.then_some("it may be `none`: add `else { … }`, or insist with `!`");
            self.refuse(Problem::new(value.span, message).maybe_help(help));
        }
        Expr { ty: Type::of_values(vec![Type::Error; wanted]), ..invalid([found], value.span) }
    }

    /// `let pattern = value else { … }`
    pub(super) fn unpack(&mut self, unpack: &'a ast::Unpack<'a>, span: Span) -> Expr {
        let written = unpack.ty.as_ref().map(|ty| self.written_type(ty));
        let value = match written {
            Some(ty) => {
                let ty = if unpack.otherwise.is_some() { ty.optional() } else { ty };
                Expr { ty: ty.clone(), ..self.expect(&unpack.value, &ty) }
            }
            None => self.subject(&unpack.value),
        };
        let value = if unpack.otherwise.is_some() { value.unnarrowed() } else { value };
        let otherwise = unpack.otherwise.as_ref().map(|block| {
            let otherwise = self.perhaps(Span::NOWHERE, |this| this.expr(block, Want::Nothing));
            if otherwise.ty == Type::Never || self.frame.has_gap {
                return otherwise;
            }
            let problem =
                Problem::new(block.span, "this `else` must leave, as nothing has been bound");
            self.refuse_around(
                problem.help("end it with `return`, `break`, `continue` or `raise`"),
                [otherwise],
            )
        });
        let errors = self.problems.error_count();
        let pattern = self.pattern(&unpack.pattern, &value.ty, otherwise.is_some());
        if errors == self.problems.error_count() && !value.ty.has_error() {
            match (coverage::uncovered(self.types(), [&pattern], &value.ty), &otherwise) {
                (Some(missing), None) => {
                    let problem = Problem::new(
                        pattern.span,
                        format!("this pattern does not cover `{missing}`"),
                    );
                    self.refuse(problem.help("say what happens then: `else { return }`"));
                }
                (None, Some(_)) => self.always_matches(&value, "leave out the `else`"),
                _ => {}
            }
        }
        if matches!(pattern.kind, typed::PatternKind::Present(_)) {
            self.assume_present(&value, value.span);
        }
        Expr::new(
            Kind::Unpack(pattern.into(), value.into(), otherwise.map(Box::new)),
            Type::Void,
            span,
        )
    }
}

/// A type with `int` wherever it is not known.
fn example_of(ty: &Type) -> Type {
    match ty {
        Type::Open => Type::Int,
        Type::None => Type::Int.optional(),
        _ => ty.map_parts(example_of),
    }
}
