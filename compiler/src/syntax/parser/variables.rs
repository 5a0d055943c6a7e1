//! `let`, `var` and `const`.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::*;
use brasa_vm::Constant;

impl<'s> Parser<'s, '_> {
    pub(super) fn binding(&mut self) -> Option<Binding> {
        let keywords =
            [(Kind::Let, Binding::Let), (Kind::Var, Binding::Var), (Kind::Const, Binding::Const)];
        keywords.into_iter().find(|&(kind, _)| self.eat(kind)).map(|(_, binding)| binding)
    }

    pub(super) fn declaration(&mut self, binding: Binding) -> Parsed<ExprKind<'s>> {
        if self.pattern_follows() {
            let pattern = self.pattern()?;
            let ty = self.eat(Kind::Colon).then(|| self.type_expr()).transpose()?;
            self.expect(Kind::Assign)?;
            let value = self.values()?;
            return self.unpack(binding, pattern, ty, value);
        }
        let parenthesised = self.eat(Kind::OpenParen);
        let mut variables = vec![self.variable()?];
        while self.eat(Kind::Comma) {
            variables.push(self.variable()?);
        }
        if parenthesised {
            self.expect(Kind::CloseParen)?;
        }
        let value = self.initial_value(&variables)?;
        if !self.at_else() {
            return Ok(ExprKind::Let(binding, variables, value.into()));
        }
        let span = variables[0].name.span.to(variables[variables.len() - 1].name.span);
        let named = |variable: &Param<'s>| Pattern {
            kind: match variable.name.text {
                "_" => PatternKind::Anything,
                _ => PatternKind::Named(vec![variable.name], None),
            },
            span: variable.name.span,
        };
        if variables.len() == 1 {
            return self.unpack(binding, named(&variables[0]), variables.remove(0).ty, value);
        }
        if let Some(ty) = variables.iter().find_map(|variable| variable.ty.as_ref()) {
            return Err(Problem::new(ty.span, "the names in a pattern take no types"));
        }
        let kind = PatternKind::Tuple(variables.iter().map(named).collect());
        self.unpack(binding, Pattern { kind, span }, None, value)
    }

    /// Whether what follows `let` is more than a list of names with their types.
    fn pattern_follows(&self) -> bool {
        use Kind::*;
        if self.peek() != OpenParen {
            let is_literal = matches!(self.peek(), Int | Float | Minus | StringStart | Range);
            return is_literal || matches!(self.ahead(1).kind, Dot | OpenParen | Pipe);
        }
        let inside = (1..).map(|distance| (distance, self.ahead(distance).kind));
        match inside.into_iter().find(|(_, kind)| !matches!(kind, Name | Comma)) {
            Some((distance, CloseParen)) => self.ahead(distance + 1).kind == Colon,
            other => other.is_some_and(|(_, kind)| kind != Colon),
        }
    }

    pub(super) fn at_else(&self) -> bool {
        self.peek() == Kind::Else && self.ahead(1).kind != Kind::FatArrow
    }

    fn unpack(
        &mut self,
        binding: Binding,
        pattern: Pattern<'s>,
        ty: Option<TypeExpr<'s>>,
        value: Expr<'s>,
    ) -> Parsed<ExprKind<'s>> {
        let otherwise =
            (self.at_else() && self.eat(Kind::Else)).then(|| self.block()).transpose()?;
        Ok(ExprKind::Unpack(Unpack { binding, pattern, ty, value, otherwise }.into()))
    }

    /// `= value`, which a variable of an optional type may leave out.
    pub(super) fn initial_value(&mut self, variables: &[Param<'s>]) -> Parsed<Expr<'s>> {
        if self.eat(Kind::Assign) {
            return self.values();
        }
        if let [Param { name, ty: Some(TypeExpr { kind: TypeKind::Optional(_), .. }), .. }] =
            variables
        {
            return Ok(Expr { kind: ExprKind::Literal(Constant::Null), span: name.span });
        }
        if self.token().starts_line {
            let name = variables[0].name;
            return Err(Problem::new(name.span, format!("`{}` needs a first value", name.text)));
        }
        Err(self.expected("`=`"))
    }
}
