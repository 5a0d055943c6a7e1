//! Blocks and declarations of variables.

use super::functions::is_known;
use super::*;
use crate::diagnostics::counted;
use crate::syntax::ast::{self, BinaryOp, Binding, ExprKind, Name, UnaryOp};

/// Why a statement is surely a slip, if it can do nothing.
fn pointless(expr: &Expr) -> Option<&'static str> {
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
    pub(super) fn block(&mut self, statements: &'a [Expr<'a>], want: Want, at: At) -> Typed {
        let (mut nodes, mut ty) = (Vec::with_capacity(statements.len()), Type::Void);
        for (index, statement) in statements.iter().enumerate() {
            let want = if index + 1 == statements.len() { want } else { Want::Nothing };
            let errors = self.problems.error_count();
            let typed = self.expr(statement, want);
            if let Some(help) = pointless(statement)
                .filter(|_| want == Want::Nothing && errors == self.problems.error_count())
            {
                self.refuse(Problem::new(statement.span, "this value is never used").help(help));
            }
            if ty != Type::Never {
                ty = typed.ty;
                nodes.push(At(statement.span).statement(typed.node));
            }
        }
        Typed::new(at.scope(at.sequence(nodes)), ty)
    }

    pub(super) fn define(&mut self, name: &Name, ty: Type) -> VarId {
        let variable = self.names.variable(name);
        self.program.variables[variable].ty = ty;
        variable
    }

    /// The first value of a variable, whose type is either written or that of the value.
    pub(super) fn first_value(
        &mut self,
        name: &Name,
        written: Option<Type>,
        value: &'a Expr<'a>,
    ) -> Typed {
        if let Some(ty) = written {
            return Typed::new(self.expect(value, &ty), ty);
        }
        let value = self.value(value, Want::Value);
        Typed { ty: self.inferred(name, value.ty), ..value }
    }

    pub(super) fn inferred(&mut self, name: &Name, ty: Type) -> Type {
        let example = match &ty {
            Type::Never => {
                return self.error(name.span, format!("`{}` never gets a value", name.text)).ty;
            }
            _ if is_known(&ty) || ty.has_error() => return ty,
            Type::Map(..) => "[str: int]",
            Type::Array(item) if **item == Type::None => "[int?]",
            Type::Array(_) => "[int]",
            _ => "int?",
        };
        let problem = Problem::new(
            name.span,
            format!("the type of `{}` cannot be told from its value", name.text),
        );
        self.refuse(problem.help(format!("write it, as in `{}: {example}`", name.text))).ty
    }

    pub(super) fn declaration(
        &mut self,
        binding: Binding,
        variables: &'a [ast::Param<'a>],
        value: &'a Expr<'a>,
        at: At,
    ) -> Typed {
        let written: Vec<_> =
            variables.iter().map(|v| v.ty.as_ref().map(|ty| self.written_type(ty))).collect();
        if let ([only], [written]) = (variables, &written[..]) {
            let value = self.first_value(&only.name, written.clone(), value);
            let variable = self.define(&only.name, value.ty);
            if let (Binding::Const, Some(constant)) = (binding, value.node.constant()) {
                self.constants.insert(variable, constant.clone());
            }
            return Typed::new(at.bind(variable, value.node), Type::Void);
        }
        let hint =
            Type::of_values(written.iter().map(|ty| ty.clone().unwrap_or(Type::Open)).collect());
        let values = self.values(value, &hint);
        let mut types = Vec::new();
        for ((variable, written), found) in variables.iter().zip(written).zip(values.ty.values()) {
            types.push(written.unwrap_or_else(|| self.inferred(&variable.name, found.clone())));
        }
        let ids =
            variables.iter().zip(&types).map(|(v, ty)| self.define(&v.name, ty.clone())).collect();
        let node = self.coerce(values, &Type::of_values(types));
        Typed::new(at.node(Kind::Bind(ids, node.into())), Type::Void)
    }

    /// An expression that must give as many values as `hint` has.
    pub(super) fn values(&mut self, value: &'a Expr<'a>, hint: &Type) -> Typed {
        let (typed, wanted) = (self.expr(value, Want::Like(hint)), hint.values().len());
        if typed.ty.values().len() == wanted {
            return typed;
        }
        if typed.ty != Type::Error {
            let message =
                format!("expected {}, found {}", counted(wanted, "value"), typed.ty.values().len());
            self.error(value.span, message);
        }
        Typed { ty: Type::of_values(vec![Type::Error; wanted]), ..typed }
    }
}
