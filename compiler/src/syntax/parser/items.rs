//! Top-level declarations and functions.

use super::{Kind, Parsed, Parser};
use crate::diagnostics::Problem;
use crate::library::Intrinsic;
use crate::syntax::ast::*;
use brasa_vm::{Constant, Opcode};

impl<'s> Parser<'s, '_> {
    pub(super) fn item(&mut self) -> Parsed<Item<'s>> {
        if let Some(binding) = self.binding() {
            return self.global(binding).map(Item::Global);
        }
        if self.peek() == Kind::Import {
            return self.import().map(Item::Import);
        }
        let is_value = self.eat_word_before("value", Kind::Struct);
        if self.eat(Kind::Struct) {
            return self.type_item(|parser| {
                Ok(TypeBody::Struct { is_value, fields: parser.braced(Self::field)? })
            });
        }
        if self.eat(Kind::Enum) {
            return self.type_item(|parser| parser.braced(Self::variant).map(TypeBody::Enum));
        }
        if self.eat_word_before("interface", Kind::Name) {
            return self.type_item(|parser| parser.braced(Self::method).map(TypeBody::Interface));
        }
        if self.eat_word_before("type", Kind::Name) {
            return self.type_item(|parser| {
                parser.expect(Kind::Assign)?;
                parser.type_expr().map(TypeBody::Alias)
            });
        }
        if self.eat_word_before("event", Kind::Name) {
            let name = self.name()?;
            return Ok(Item::Event { name, params: self.optional_list(Self::param)? });
        }
        if self.eat_word_before("on", Kind::Name) {
            return self.handler();
        }
        if self.eat_word_before("test", Kind::StringStart) {
            return self.test_item();
        }
        let exported = self.eat_word_before("export", Kind::Fn);
        if self.eat(Kind::Fn) {
            return Ok(Item::Function(Function { exported, ..self.named_function()? }));
        }
        let problem = self.expected("a declaration such as `fn`, `var` or `struct`");
        Err(problem.help(self.habit_help().unwrap_or("statements go inside `fn init() { … }`")))
    }

    fn global(&mut self, binding: Binding) -> Parsed<Global<'s>> {
        let variable = (self.peek() != Kind::OpenParen).then(|| self.variable()).transpose()?;
        let Some(variable) = variable.filter(|_| self.peek() != Kind::Comma) else {
            return Err(Problem::new(self.token().span, "globals are declared one at a time")
                .help("give each its own `var`; `a, b = …` in `init` can then set them together"));
        };
        let value = self.initial_value(std::slice::from_ref(&variable))?;
        Ok(Global { binding, variable, value })
    }

    fn import(&mut self) -> Parsed<Import<'s>> {
        let (start, path) = (self.advance().span, self.path()?);
        let is_renamed = self.eat_word_before("as", Kind::Name);
        let alias = if is_renamed { self.name()? } else { path[path.len() - 1] };
        let has_items = self.peek() == Kind::OpenBrace;
        let items = if has_items { self.braced(Self::name)? } else { Vec::new() };
        Ok(Import { path, alias, items, span: self.since(start) })
    }

    fn type_item(
        &mut self,
        body: impl FnOnce(&mut Self) -> Parsed<TypeBody<'s>>,
    ) -> Parsed<Item<'s>> {
        let (name, generics) = (self.name()?, self.generics()?);
        Ok(Item::Type(TypeItem { name, generics, body: body(self)? }))
    }

    fn braced<T>(&mut self, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Kind::OpenBrace)?;
        self.list(Kind::CloseBrace, element)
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
            return Err(self.expected("a field").help(help));
        }
        let name = self.member_name()?;
        self.typed(name).and_then(|field| self.with_default(field))
    }

    fn variant(&mut self) -> Parsed<Variant<'s>> {
        let name = self.member_name()?;
        if self.peek() == Kind::OpenBrace {
            let help = "a variant's values go in round brackets: `Circle(radius: float)`";
            return Err(self.expected("`(`").help(help));
        }
        if self.peek() == Kind::Assign {
            let problem = Problem::new(self.token().span, "a variant cannot be given a number");
            return Err(problem.help("`int(variant)` is its position; for others, use `const`"));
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

    /// One line of an interface.
    fn method(&mut self) -> Parsed<Function<'s>> {
        if !self.eat(Kind::Fn) {
            let help = "an interface lists methods only, as in `fn name(self) -> str`";
            return Err(self.expected("`fn`").help(help));
        }
        let name = self.member_name()?;
        let (params, result) = self.heading()?;
        if self.peek() == Kind::OpenBrace {
            let help =
                "a method for all of an interface goes outside it: `fn Actor.hurt(self) { … }`";
            return Err(self.expected("the end of the line").help(help));
        }
        Ok(Function::new(name, params, result, Body::Dispatched))
    }

    fn handler(&mut self) -> Parsed<Item<'s>> {
        let event = self.path()?;
        let name = self.mention(event[event.len() - 1].text, event[event.len() - 1].span);
        let params = self.optional_list(Self::variable)?;
        let function = Function::new(name, params, None, Body::Block(self.block()?));
        Ok(Item::Handler { event, function })
    }

    fn test_item(&mut self) -> Parsed<Item<'s>> {
        let start = self.token().span;
        let ExprKind::Literal(Constant::Str(title)) = self.string()? else {
            return Err(Problem::new(self.since(start), "a test's name cannot interpolate"));
        };
        let name = self.mention("", self.since(start));
        let function = Function::new(name, Vec::new(), None, Body::Block(self.block()?));
        Ok(Item::Test { title, function })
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

    /// `name<T>(…)`, or `Owner<T>.name<U>(…)`.
    fn named_function(&mut self) -> Parsed<Function<'s>> {
        let (mut path, mut generics) = (self.path()?, self.generics()?);
        let mut args = Vec::new();
        if !generics.is_empty() && self.eat(Kind::Dot) {
            path.push(self.member_name()?);
            args = std::mem::replace(&mut generics, self.generics()?);
        }
        let name = path.remove(path.len() - 1);
        let owner = (!path.is_empty()).then_some(Owner { path, args });
        Ok(Function { owner, generics, ..self.function(name)? })
    }

    fn heading(&mut self) -> Parsed<(Vec<Param<'s>>, Option<TypeExpr<'s>>)> {
        if self.peek() == Kind::Less {
            let help = "only a function at the top of a file can have type parameters";
            return Err(self.expected("`(`").help(help));
        }
        self.expect(Kind::OpenParen)?;
        Ok((self.list(Kind::CloseParen, Self::param)?, self.result()?))
    }

    /// From the parameters to the end of the body.
    pub(super) fn function(&mut self, name: Name<'s>) -> Parsed<Function<'s>> {
        let (params, result) = self.heading()?;
        // The formatter cannot tell the library's files from others.
        let may_be_library = self.source.is_library || self.shared.roles.is_some();
        if !may_be_library || !self.eat(Kind::Assign) {
            return Ok(Function::new(name, params, result, Body::Block(self.block()?)));
        }
        let word = self.name()?;
        let instruction = Opcode::from_name(word.text).map(Body::Instruction);
        let body = instruction.or(Intrinsic::from_name(word.text).map(Body::Intrinsic));
        let body = body.ok_or_else(|| Problem::new(word.span, "unknown instruction"))?;
        Ok(Function::new(name, params, result, body))
    }
}
