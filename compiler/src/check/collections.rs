//! Literals of arrays, maps and structs, and indexing.

use super::arguments::{Arg, Noun};
use super::conversion::UNWRAP_HELP;
use super::text::MAX_GATHERED;
use super::*;
use crate::library;
use crate::resolve::Target;
use crate::syntax::ast::{Argument, ExprKind, Name, Range};
use brasa_vm::Opcode;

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
        items: impl Iterator<Item = &'a Expr<'a>>,
        want: Want,
    ) -> (Vec<Node>, Type) {
        let mut values: Vec<_> = items.map(|item| self.value(item, want)).collect();
        if want.hint().is_none_or(Type::is_open) {
            self.widen_rows(&mut values);
        }
        match self.unify(values, want) {
            (nodes, Type::Never) => (nodes, want.hint().cloned().unwrap_or(Type::Open)),
            unified => unified,
        }
    }

    pub(super) fn array(&mut self, items: &'a [Expr<'a>], want: Want, at: At) -> Typed {
        let (nodes, item) = self.items(items.iter(), item_want(want));
        Typed::new(self.new_array(nodes, at), item.array())
    }

    pub(super) fn new_array(&mut self, nodes: Vec<Node>, at: At) -> Node {
        if nodes.len() <= MAX_GATHERED {
            return at.gather(Opcode::NewArray, nodes);
        }
        let mut steps = Vec::new();
        let array = self.keep(at.gather(Opcode::NewArray, []), &mut steps);
        let extend = |chunk| {
            at.effect(Opcode::ArrayExtend, [array.clone(), at.gather(Opcode::NewArray, chunk)])
        };
        steps.extend(nodes.chunks(MAX_GATHERED).map(extend));
        at.after(steps, array)
    }

    /// `[item; count]` evaluates the item for each place, so that rows of a grid are not one row.
    pub(super) fn repeated(
        &mut self,
        item: &'a Expr<'a>,
        count: &'a Expr<'a>,
        want: Want,
        at: At,
    ) -> Typed {
        let (nodes, ty) = self.items(std::iter::once(item), item_want(want));
        let (item, count) = (at.sequence(nodes), self.expect(count, &Type::Int));
        if matches!(item.kind, Kind::Constant(_) | Kind::Local(_)) {
            return Typed::new(at.op(Opcode::ArrayFill, [item, count]), ty.array());
        }
        let (mut steps, index) = (Vec::new(), self.temporary());
        let count = self.keep(count, &mut steps);
        let array = self.keep(at.op(Opcode::ArrayFill, [at.null(), count.clone()]), &mut steps);
        let store = at.effect(Opcode::SetIndex, [array.clone(), at.local(index), item]);
        let advance = at.set(index, at.op(Opcode::Add, [at.local(index), at.int(1)]));
        steps.extend([
            at.bind(index, at.int(0)),
            at.repeat(at.op(Opcode::Lt, [at.local(index), count]), store, advance),
        ]);
        Typed::new(at.after(steps, array), ty.array())
    }

    pub(super) fn map(&mut self, entries: &'a [(Expr<'a>, Expr<'a>)], want: Want, at: At) -> Typed {
        let key_want = match want.hint().map(Type::present) {
            Some(Type::Map(key, _)) => Want::like(key),
            _ => Want::Value,
        };
        let (keys, key) = self.items(entries.iter().map(|(key, _)| key), key_want);
        let (values, value) = self.items(entries.iter().map(|(_, value)| value), item_want(want));
        let key = self.key_type(key, entries.first().map_or(at.0, |(key, _)| key.span));
        Typed::new(
            self.new_map(keys.into_iter().zip(values).collect(), at),
            Type::Map(key.into(), value.into()),
        )
    }

    pub(super) fn new_map(&mut self, entries: Vec<(Node, Node)>, at: At) -> Node {
        let (mut steps, empty) = (Vec::new(), at.op(Opcode::NewMap, []));
        if entries.is_empty() {
            return empty;
        }
        let map = self.keep(empty, &mut steps);
        steps.extend(
            entries
                .into_iter()
                .map(|(key, value)| at.effect(Opcode::MapSet, [map.clone(), key, value])),
        );
        at.after(steps, map)
    }

    pub(super) fn struct_literal(
        &mut self,
        path: &[Name],
        fields: &'a [Argument<'a>],
        span: Span,
    ) -> Typed {
        let args = Arg::all(fields);
        let name_span = path[0].span.to(path[path.len() - 1].span);
        let Target::Struct(index) = self.names.path_target(path) else {
            if self.names.path_target(path) != Target::Unknown {
                self.error(name_span, format!("`{}` is not a struct", self.source_text(name_span)));
            }
            return self.abandon(args, span);
        };
        let signature = self.program.types.structs[index].clone();
        self.apply(&signature, args, Noun::Field, name_span, |_, fields| {
            At(span).gather(Opcode::NewRecord, fields)
        })
    }

    pub(super) fn variant(
        &mut self,
        index: usize,
        position: usize,
        args: Vec<Arg<'a>>,
        span: Span,
    ) -> Typed {
        let (at, definition) = (At(span), &self.program.types.enums[index]);
        let (signature, is_plain) = (definition.variants[position].clone(), definition.is_plain);
        self.apply(&signature, args, Noun::Argument, span, |_, mut values| {
            values.insert(0, at.int(position as i64));
            if is_plain { at.sequence(values) } else { at.gather(Opcode::NewRecord, values) }
        })
    }

    pub(super) fn index(&mut self, object: &'a Expr<'a>, index: &'a Expr<'a>, at: At) -> Typed {
        let object = self.value(object, Want::Value);
        if let ExprKind::Range(range) = &index.kind {
            return self.slice(object, range, at);
        }
        let key = self.key(&object, index);
        self.element(object, key, at)
    }

    /// Checks what stands between the brackets after `object`.
    pub(super) fn key(&mut self, object: &Typed, index: &'a Expr<'a>) -> Typed {
        let wanted = match &object.ty {
            Type::Array(_) | Type::Str => &Type::Int,
            Type::Map(key, _) => key,
            _ => return self.value(index, Want::Value),
        };
        Typed { node: self.expect(index, wanted), ty: wanted.clone(), span: index.span }
    }

    pub(super) fn element(&mut self, object: Typed, key: Typed, at: At) -> Typed {
        match &object.ty {
            Type::Array(item) => {
                Typed::new(at.op(Opcode::GetIndex, [object.node, key.node]), (**item).clone())
            }
            Type::Map(_, value) => Typed::new(
                at.op(Opcode::MapGet, [object.node, key.node]),
                (**value).clone().optional(),
            ),
            Type::Str => self.builtin_call("str", "at", vec![object, key], at.0),
            Type::Json => self.builtin_call(
                "json",
                if key.ty == Type::Int { "at" } else { "get" },
                vec![object, key],
                at.0,
            ),
            _ => self.unsuitable(object, "cannot be indexed"),
        }
    }

    /// Reports a value whose type does not allow something.
    pub(super) fn unsuitable(&mut self, value: Typed, complaint: &str) -> Typed {
        if value.ty.is_moot() {
            return value;
        }
        let problem = Problem::new(value.span, format!("{} {complaint}", self.describe(&value.ty)));
        let help = matches!(value.ty, Type::Optional(_)).then_some(UNWRAP_HELP);
        self.refuse(problem.maybe_help(help))
    }

    fn slice(&mut self, object: Typed, range: &'a Range<'a>, at: At) -> Typed {
        let start = range.start.as_ref().map_or(at.int(0), |start| self.expect(start, &Type::Int));
        let end = range.end.as_ref().map(|end| self.expect(end, &Type::Int));
        let steps_past = range.inclusive && object.ty != Type::Str;
        let end =
            end.map(|end| if steps_past { at.op(Opcode::Add, [end, at.int(1)]) } else { end });
        let (module, function) = match object.ty {
            Type::Array(_) => (library::ARRAY, if end.is_some() { "_slice" } else { "slice" }),
            Type::Str => ("str", if range.inclusive { "_slice_through" } else { "slice" }),
            _ => return self.unsuitable(object, "cannot be sliced"),
        };
        let bounds = [start].into_iter().chain(end).map(|bound| Typed::new(bound, Type::Int));
        self.builtin_call(module, function, [object].into_iter().chain(bounds).collect(), at.0)
    }
}
