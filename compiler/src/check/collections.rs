//! Literals of arrays, maps and structs, and indexing.

use super::arguments::{Arg, Site};
use super::*;
use crate::syntax::ast::{Argument, ExprKind, TypeExpr, TypeKind};

/// What the items of a literal should be like. Where JSON is wanted they may differ in type.
fn item_want(want: Want<'_>) -> Want<'_> {
    match want.hint().map(Type::present) {
        Some(Type::Array(item) | Type::Map(_, item)) => Want::like(item),
        Some(json @ Type::Json) => Want::Like(json),
        _ => Want::Value,
    }
}

impl<'a> Checker<'a, '_> {
    /// Checks the items of a literal, and brings them to one type.
    fn items(
        &mut self,
        items: impl Iterator<Item = &'a ast::Expr<'a>>,
        want: Want,
    ) -> (Vec<Expr>, Type) {
        let mut values: Vec<_> = items.map(|item| self.value(item, want)).collect();
        if want.hint().is_none_or(Type::is_open) {
            self.widen_rows(&mut values);
        }
        match self.unify(values, want) {
            (values, Type::Never) => (values, want.hint().cloned().unwrap_or(Type::Open)),
            unified => unified,
        }
    }

    pub(super) fn array(&mut self, items: &'a [ast::Expr<'a>], want: Want, span: Span) -> Expr {
        let (items, ty) = self.items(items.iter(), item_want(want));
        Expr::new(Kind::Array(items), ty.array(), span)
    }

    pub(super) fn repeated(
        &mut self,
        item: &'a ast::Expr<'a>,
        count: &'a ast::Expr<'a>,
        want: Want,
        span: Span,
    ) -> Expr {
        self.forget_assigned_in(span);
        let (mut items, ty) =
            self.perhaps(span, |this| this.items(std::iter::once(item), item_want(want)));
        let count = self.expect(count, &Type::Int);
        Expr::new(Kind::Repeat(items.remove(0).into(), count.into()), ty.array(), span)
    }

    pub(super) fn map(
        &mut self,
        entries: &'a [(ast::Expr<'a>, ast::Expr<'a>)],
        want: Want,
        span: Span,
    ) -> Expr {
        let key_want = match want.hint().map(Type::present) {
            Some(Type::Map(key, _)) => Want::like(key),
            _ => Want::Value,
        };
        // The keys are checked before the values, which is not the order in which they run.
        self.forget_assigned_in(span);
        let (keys, key) =
            self.perhaps(span, |this| this.items(entries.iter().map(|(key, _)| key), key_want));
        let (values, value) = self.items(entries.iter().map(|(_, value)| value), item_want(want));
        let ty = Type::Map(key.into(), value.into());
        if let Some(first) = keys.first() {
            self.validate(&ty, first.span);
        }
        Expr::new(Kind::Map(keys.into_iter().zip(values).collect()), ty, span)
    }

    pub(super) fn struct_literal(
        &mut self,
        written: &TypeExpr,
        fields: &'a [Argument<'a>],
        base: Option<&'a ast::Expr<'a>>,
        want: Want,
        span: Span,
    ) -> Expr {
        let TypeKind::Named(path, type_args) = &written.kind else {
            unreachable!("the parser saw a name")
        };
        let (target, args) = (self.names.path_target(path), Arg::all(fields));
        let is_type = self.names.type_item(target).is_some()
            || matches!(target, Target::Struct(_) | Target::Unknown);
        let mut ty =
            if is_type { self.owner_type(target, type_args, written.span) } else { Type::Void };
        let Type::Struct(index, _) = ty else {
            if ty != Type::Error {
                self.error(
                    written.span,
                    format!("`{}` is not a struct", self.source_text(written.span)),
                );
            }
            return self.abandon(args, span);
        };
        // The base runs last, but its type says most.
        let base = base.map(|base| {
            self.forget_assigned_in(span);
            let base = self.perhaps(span, |this| this.value(base, Want::Like(&ty)));
            if ty.has_shape_of(&base.ty) && ty.is_open() {
                ty = base.ty.clone();
            }
            Box::new(self.coerce(base, &ty))
        });
        let signature = self.types().structs[index].signature.clone();
        let site = Site { want, owner: Some(ty), ..Site::at(written.span) };
        Expr { at: span, ..self.apply(&signature, Callee::Struct(base), args, site) }
    }

    pub(super) fn index(
        &mut self,
        object: &'a ast::Expr<'a>,
        index: &'a ast::Expr<'a>,
        span: Span,
    ) -> Expr {
        let object = self.value(object, Want::Value);
        if let ExprKind::Range(range) = &index.kind {
            return self.slice(object, range, span);
        }
        let (key, ty) = match &object.ty {
            Type::Array(item) => (self.position(index), (**item).clone()),
            Type::Str => (self.position(index), Type::Str),
            Type::Map(key, value) => (self.expect(index, key), (**value).clone().optional()),
            Type::Json => {
                let key = self.value(index, Want::Value);
                (if key.ty == Type::Int { key } else { self.coerce(key, &Type::Str) }, Type::Json)
            }
            Type::Struct(_, args) if self.types().protocol(&object.ty, "_index").is_some() => {
                (self.cell(index), args[0].clone())
            }
            _ => {
                let (object, key) =
                    (self.unsuitable(object, "cannot be indexed"), self.value(index, Want::Value));
                return if object.ty == Type::Never {
                    object
                } else {
                    invalid([object, key], span)
                };
            }
        };
        Expr::new(Kind::Index(object.into(), key.into()), ty, span)
    }

    fn position(&mut self, index: &'a ast::Expr<'a>) -> Expr {
        let help = matches!(index.kind, ExprKind::Tuple(_))
            .then_some("write `rows[y][x]`; only a `Grid` takes `[x, y]`");
        let index = self.expr(index, Want::Like(&Type::Int));
        self.coerce_or(index, &Type::Int, help)
    }

    /// A place in a grid: two ints, as a tuple or a value struct.
    fn cell(&mut self, index: &'a ast::Expr<'a>) -> Expr {
        let place = self.value(index, Want::Value);
        let starts_with_y =
            self.types().declared_fields(&place.ty).first().is_some_and(|it| it.name == "y");
        match self.types().slots(&place.ty).as_deref() {
            Some([Type::Int, Type::Int]) if starts_with_y => {
                let problem =
                    Problem::new(place.span, "a place's first field is its column, not `y`");
                self.refuse_around(
                    problem.help("declare `x` first, or write `grid[p.x, p.y]`"),
                    [place],
                )
            }
            Some([Type::Int, Type::Int]) => place,
            _ => self.coerce_or(
                place,
                &Type::Tuple([Type::Int, Type::Int].into()),
                Some("write `grid[x, y]`, with ints"),
            ),
        }
    }

    fn slice(&mut self, object: Expr, range: &'a ast::Range<'a>, span: Span) -> Expr {
        let [start, end] = [&range.start, &range.end]
            .map(|bound| Some(self.expect(bound.as_ref()?, &Type::Int).into()));
        let ty @ (Type::Array(_) | Type::Str) = object.ty.clone() else {
            return self.unsuitable(object, "cannot be sliced");
        };
        Expr::new(
            Kind::Slice(object.into(), typed::Range { start, end, inclusive: range.inclusive }),
            ty,
            span,
        )
    }
}
