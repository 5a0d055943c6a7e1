//! Top-level declarations, functions and types.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::syntax::ast::*;
use crate::types::Bound;
use brasa_vm::Opcode;

impl<'s> Parser<'s, '_> {
    pub(super) fn item(&mut self) -> Parsed<Item<'s>> {
        if let Some(binding) = self.binding() {
            if self.peek() == Kind::OpenParen {
                return Err(self.several_globals().into());
            }
            let variable = self.variable()?;
            if self.peek() == Kind::Comma {
                return Err(self.several_globals().into());
            }
            let value = self.initial_value(std::slice::from_ref(&variable))?;
            return Ok(Item::Global(Global { binding, variable, value }));
        }
        if self.eat(Kind::Import) {
            return self.import().map(Item::Import);
        }
        if self.eat(Kind::Struct) {
            let name = self.name()?;
            self.expect(Kind::OpenBrace)?;
            return Ok(Item::Struct { name, fields: self.list(Kind::CloseBrace, Self::field)? });
        }
        if self.eat(Kind::Enum) {
            let name = self.name()?;
            self.expect(Kind::OpenBrace)?;
            return Ok(Item::Enum { name, variants: self.list(Kind::CloseBrace, Self::variant)? });
        }
        if self.eat_word("event") {
            return Ok(Item::Event {
                name: self.name()?,
                params: self.optional_list(Self::param)?,
            });
        }
        if self.eat_word("on") {
            return self.handler();
        }
        let exported = self.eat_word("export");
        if self.eat(Kind::Fn) {
            return Ok(Item::Function(Function { exported, ..self.named_function()? }));
        }
        let problem = self.expected("a declaration such as `fn`, `var` or `struct`");
        Err(self.with_habit_help(problem.help("statements go inside `fn init() { … }`")).into())
    }

    fn several_globals(&self) -> Problem {
        Problem::new(self.token().span, "globals are declared one at a time")
            .help("give each its own `var`; `a, b = …` in `init` can then set them together")
    }

    fn import(&mut self) -> Parsed<Import<'s>> {
        let path = self.path()?;
        let alias = if self.eat_word("as") { self.name()? } else { path[path.len() - 1] };
        let items = if self.eat(Kind::OpenBrace) {
            self.list(Kind::CloseBrace, Self::name)?
        } else {
            Vec::new()
        };
        Ok(Import { path, alias, items })
    }

    fn optional_list(
        &mut self,
        element: fn(&mut Self) -> Parsed<Param<'s>>,
    ) -> Parsed<Vec<Param<'s>>> {
        if self.eat(Kind::OpenParen) {
            self.list(Kind::CloseParen, element)
        } else {
            Ok(Vec::new())
        }
    }

    fn field(&mut self) -> Parsed<Param<'s>> {
        if self.peek() == Kind::Fn {
            let help = "methods are declared outside the struct: `fn Ball.step(self) { … }`";
            return Err(self.expected("a field").help(help).into());
        }
        let name = self.member_name()?;
        self.typed(name).and_then(|field| self.with_default(field))
    }

    fn variant(&mut self) -> Parsed<Variant<'s>> {
        let name = self.member_name()?;
        if self.peek() == Kind::OpenBrace {
            let help = "a variant's values go in round brackets: `Circle(radius: float)`";
            return Err(self.expected("`(`").help(help).into());
        }
        if self.peek() == Kind::Assign {
            let problem = Problem::new(self.token().span, "a variant cannot be given a number");
            return Err(problem
                .help("`int(variant)` is its position; for others, use `const`")
                .into());
        }
        let values = self.optional_list(|parser| {
            if parser.ahead(1).kind == Kind::Colon {
                return parser.param();
            }
            let ty = parser.type_expr()?;
            Ok(Param { name: parser.mention("", ty.span), ty: Some(ty), default: None })
        })?;
        Ok(Variant { name, values })
    }

    fn handler(&mut self) -> Parsed<Item<'s>> {
        let event = self.path()?;
        let name = event[event.len() - 1];
        let params = self.optional_list(Self::variable)?;
        Ok(Item::Handler { event, function: self.function_body(name, params, None)? })
    }

    /// A name and perhaps a type.
    pub(super) fn variable(&mut self) -> Parsed<Param<'s>> {
        let name = self.name()?;
        self.typed(name)
    }

    fn typed(&mut self, name: Name<'s>) -> Parsed<Param<'s>> {
        let ty = self.eat(Kind::Colon).then(|| self.type_expr()).transpose()?;
        Ok(Param { name, ty, default: None })
    }

    fn with_default(&mut self, param: Param<'s>) -> Parsed<Param<'s>> {
        let default = self.eat(Kind::Assign).then(|| self.expression()).transpose()?;
        Ok(Param { default, ..param })
    }

    fn param(&mut self) -> Parsed<Param<'s>> {
        self.variable().and_then(|param| self.with_default(param))
    }

    fn named_function(&mut self) -> Parsed<Function<'s>> {
        let mut owner = self.path()?;
        let name = owner.remove(owner.len() - 1);
        let generics = self.generics()?;
        let function = self.function(name)?;
        Ok(Function { owner: Some(owner).filter(|path| !path.is_empty()), generics, ..function })
    }

    fn generics(&mut self) -> Parsed<Vec<(Name<'s>, Bound)>> {
        if !self.source.is_library || !self.eat(Kind::Less) {
            return Ok(Vec::new());
        }
        self.list(Kind::Greater, |parser| {
            let name = parser.name()?;
            let bound = match parser.eat(Kind::Colon).then(|| parser.name()).transpose()? {
                Some(Name { text: "number", .. }) => Bound::Number,
                Some(_) => Bound::Ordered,
                None => Bound::Anything,
            };
            Ok((name, bound))
        })
    }

    /// From the parameters to the end of the body.
    pub(super) fn function(&mut self, name: Name<'s>) -> Parsed<Function<'s>> {
        self.expect(Kind::OpenParen)?;
        let params = self.list(Kind::CloseParen, Self::param)?;
        let returns = self.eat(Kind::Arrow).then(|| self.results()).transpose()?;
        self.function_body(name, params, returns)
    }

    fn function_body(
        &mut self,
        name: Name<'s>,
        params: Vec<Param<'s>>,
        returns: Option<Vec<TypeExpr<'s>>>,
    ) -> Parsed<Function<'s>> {
        let body = if self.source.is_library && self.eat(Kind::Assign) {
            let name = self.name()?;
            let opcode = Opcode::from_name(name.text);
            Body::Instruction(opcode.ok_or(Problem::new(name.span, "unknown instruction"))?)
        } else {
            Body::Block(self.block()?)
        };
        Ok(Function {
            name,
            owner: None,
            exported: false,
            generics: Vec::new(),
            params,
            returns,
            body,
        })
    }

    /// What follows `->`.
    fn results(&mut self) -> Parsed<Vec<TypeExpr<'s>>> {
        if !self.eat(Kind::OpenParen) {
            return Ok(vec![self.type_expr()?]);
        }
        let mut types = self.list(Kind::CloseParen, Self::type_expr)?;
        if types.len() == 1 {
            let only = types.remove(0);
            types.push(self.maybe_optional(only));
        }
        Ok(types)
    }

    fn maybe_optional(&mut self, ty: TypeExpr<'s>) -> TypeExpr<'s> {
        if !self.eat(Kind::Question) {
            return ty;
        }
        TypeExpr { span: self.since(ty.span), kind: TypeKind::Optional(ty.into()) }
    }

    fn type_expr(&mut self) -> Parsed<TypeExpr<'s>> {
        let start = self.token().span;
        let kind = self.nested(Self::type_kind)?;
        Ok(self.maybe_optional(TypeExpr { kind, span: self.since(start) }))
    }

    fn type_kind(&mut self) -> Parsed<TypeKind<'s>> {
        if self.eat(Kind::OpenBracket) {
            let first = self.type_expr()?.into();
            let kind = match self.eat(Kind::Colon) {
                true => TypeKind::Map(first, self.type_expr()?.into()),
                false => TypeKind::Array(first),
            };
            return self.expect(Kind::CloseBracket).map(|()| kind);
        }
        if self.eat(Kind::OpenParen) {
            let inner = self.type_expr()?;
            if self.peek() == Kind::Comma {
                let help = "only results come in brackets; to keep values together, use a struct";
                return Err(self.expected("`)`").help(help).into());
            }
            return self.expect(Kind::CloseParen).map(|()| inner.kind);
        }
        if self.eat(Kind::Fn) {
            self.expect(Kind::OpenParen)?;
            let params = self.list(Kind::CloseParen, Self::type_expr)?;
            let returns = self.eat(Kind::Arrow).then(|| self.results()).transpose()?;
            return Ok(TypeKind::Function(params, returns.unwrap_or_default()));
        }
        match self.peek() {
            Kind::Name => self.path().map(TypeKind::Named),
            _ => Err(self.expected("a type").into()),
        }
    }
}
