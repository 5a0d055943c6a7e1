//! Values as text and as JSON. The machine knows no names of fields or variants, so the compiler
//! writes a function for each type that puts them in.

use super::*;
use crate::library;
use crate::syntax::ast::Format;
use crate::types::{OUTCOME_FIELDS, Param};
use brasa_vm::Opcode;

/// The most values that one instruction is given, which keeps the stack low.
pub(super) const MAX_GATHERED: usize = 200;

/// Joins the texts of some values.
pub(super) fn concat(pieces: Vec<Node>, at: At) -> Node {
    let mut flat: Vec<Node> = Vec::new();
    let mut add =
        |piece: Node| match (flat.last_mut().map(|last| &mut last.kind), constant_text(&piece)) {
            (_, Some(text)) if text.is_empty() => {}
            (Some(Kind::Constant(Constant::Str(before))), Some(text)) => before.push_str(&text),
            (_, Some(text)) => flat.push(at.str(text)),
            (_, None) => flat.push(piece),
        };
    for piece in pieces {
        match piece.kind {
            Kind::Op { instruction, args, .. }
                if instruction.opcode == Opcode::Concat
                    && (2..MAX_GATHERED).contains(&args.len()) =>
            {
                args.into_iter().for_each(&mut add);
            }
            _ => add(piece),
        }
    }
    while flat.len() > MAX_GATHERED {
        flat = flat.chunks(MAX_GATHERED).map(|chunk| at.gather(Opcode::Concat, chunk)).collect();
    }
    match &flat[..] {
        [] => at.str(""),
        [only] if constant_text(only).is_some() || only.opcode() == Some(Opcode::Concat) => {
            flat.remove(0)
        }
        _ => at.gather(Opcode::Concat, flat),
    }
}

/// Long strings are left to be joined at run time: constants could double them again and again.
fn constant_text(node: &Node) -> Option<String> {
    const MAX_JOINED: usize = 4096;
    match node.constant()? {
        Constant::Str(text) if text.len() <= MAX_JOINED => Some(text.clone()),
        Constant::Int(value) => Some(value.to_string()),
        _ => None,
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn interpolation(
        &mut self,
        pieces: &'a [(Expr<'a>, Option<Format>)],
        at: At,
    ) -> Typed {
        let piece = |(expr, format): &'a (Expr<'a>, Option<Format>)| {
            let value = self.value(expr, Want::Value);
            match format {
                Some(format) if !value.ty.is_moot() => self.formatted(value, format).node,
                _ => self.text(value),
            }
        };
        Typed::new(concat(pieces.iter().map(piece).collect(), at), Type::Str)
    }

    fn formatted(&mut self, value: Typed, format: &Format) -> Typed {
        let (at, is_number) = (At(value.span), value.ty.is_number());
        let int = |value: i64| Typed::constant(at, Constant::Int(value));
        if !is_number && (format.plus || format.zeros || format.decimals.is_some()) {
            return self.error(
                at.0,
                format!("this format is for numbers, not {}", self.describe(&value.ty)),
            );
        }
        let mut text = match (format.base, format.decimals) {
            (Some(base), _) => self.builtin_call(
                "str",
                "from_int",
                vec![value, int(1), int(if base == 'b' { 2 } else { 16 })],
                at.0,
            ),
            (_, Some(decimals)) => {
                self.builtin_call("str", "from_float", vec![value, int(decimals.into())], at.0)
            }
            _ => self.string(value),
        };
        for (_, step) in [(format.base == Some('X'), "upper"), (format.plus, "_signed")]
            .iter()
            .filter(|step| step.0)
        {
            text = self.builtin_call("str", step, vec![text], at.0);
        }
        let mut args = vec![text, int(format.width.into())];
        let padding = match format.align.unwrap_or(if is_number { '>' } else { '<' }) {
            _ if format.width == 0 => return args.remove(0),
            _ if format.zeros => return self.builtin_call("str", "_zeros", args, at.0),
            '>' => "pad_start",
            '<' => "pad_end",
            _ => "_centre",
        };
        args.push(Typed::constant(at, Constant::Str(format.fill.unwrap_or(' ').into())));
        self.builtin_call("str", padding, args, at.0)
    }

    /// `str(value)`
    pub(super) fn string(&mut self, value: Typed) -> Typed {
        let at = At(value.span);
        if value.ty == Type::Str {
            value
        } else {
            Typed::new(concat(vec![self.text(value)], at), Type::Str)
        }
    }

    /// A value whose text, as the machine writes it, is that of `value` at this moment.
    pub(super) fn text(&mut self, value: Typed) -> Node {
        use Type::*;
        let at = At(value.span);
        match value.ty.present() {
            Int | Float | Bool | Str | None | Never | Error => value.node,
            Enum(_) if matches!(value.ty, Optional(_)) => {
                self.map_optional(value, |this, present| Typed::new(this.text(present), Str)).node
            }
            Enum(_) => at.node(Kind::Call(self.helper(Helper::Text, &value.ty), vec![value.node])),
            _ => at
                .gather(Opcode::Concat, [self.plain_value(value, at.gather(Opcode::NewArray, []))]),
        }
    }

    pub(super) fn text_function(&mut self, ty: &Type) -> ir::Function {
        let (at, param) = (At(Span::NOWHERE), self.temporary());
        let body = self.by_variant(ty, at.local(param), |this, name, values| {
            let (mut pieces, count) = (vec![at.str(name)], values.len());
            for (offset, value) in values.into_iter().enumerate() {
                pieces.extend([at.str(if offset == 0 { "(" } else { ", " }), this.text(value)]);
            }
            pieces.extend((count > 0).then(|| at.str(")")));
            concat(pieces, at)
        });
        ir::Function::new(
            format!("<{} as text>", self.program.types.name(ty)),
            vec![param],
            1,
            body,
        )
    }

    /// One branch for each variant of an enum, made from its name and values.
    fn by_variant(
        &mut self,
        ty: &Type,
        subject: Node,
        mut branch: impl FnMut(&mut Self, &str, Vec<Typed>) -> Node,
    ) -> Node {
        let (at, &Type::Enum(index)) = (At(subject.span), ty) else { return subject };
        let mut cases = Vec::new();
        for (position, variant) in
            self.program.types.enums[index].variants.clone().iter().enumerate()
        {
            let value = |(offset, value): (usize, &Param)| {
                Typed::new(at.field(subject.clone(), offset + 1), value.ty.clone())
            };
            let body =
                branch(self, &variant.name, variant.params.iter().enumerate().map(value).collect());
            cases.push((self.is_variant(subject.clone(), index, position, at), body));
        }
        at.node(Kind::Cases(cases, subject.into()))
    }

    /// The value made of nothing but what JSON has. `path` is for [`library`]'s `_enter`.
    pub(super) fn plain_value(&mut self, value: Typed, path: Node) -> Node {
        use Type::*;
        let mut needs_names = |part: &Type| match part {
            Map(key, _) => !matches!(**key, Str | Open),
            _ => matches!(part, Struct(_) | Enum(_) | Outcome(_) | Function(..) | Task),
        };
        match value.ty.mentions(&mut needs_names) && !value.ty.has_error() {
            true => At(value.span)
                .node(Kind::Call(self.helper(Helper::Describe, &value.ty), vec![value.node, path])),
            false => value.node,
        }
    }

    pub(super) fn describe_function(&mut self, ty: &Type) -> ir::Function {
        let at = At(Span::NOWHERE);
        let params = [self.temporary(), self.temporary()];
        let [subject, path] = params.map(|param| at.local(param));
        let plain =
            |this: &mut Self, value| Typed::new(this.plain_value(value, path.clone()), Type::Json);
        let each = |this: &mut Self, item: &Type| {
            this.lambda(std::slice::from_ref(item), None, at, |this, mut args| {
                plain(this, args.remove(0))
            })
            .node
        };
        let body = match ty {
            Type::Optional(_) => self.map_optional(Typed::new(subject, ty.clone()), plain).node,
            Type::Array(item) => at.node(Kind::Call(
                self.library_function(library::ARRAY, "map"),
                vec![subject, each(self, item)],
            )),
            Type::Map(key, value) => {
                let name = self.lambda(std::slice::from_ref(key), None, at, |this, mut args| {
                    this.string(args.remove(0))
                });
                at.node(Kind::Call(
                    self.library_function(library::MAP, "_convert"),
                    vec![subject, name.node, each(self, value)],
                ))
            }
            Type::Enum(_) => self.by_variant(ty, subject, |this, name, values| {
                let values: Vec<_> =
                    values.into_iter().map(|value| plain(this, value).node).collect();
                match values.is_empty() {
                    true => at.str(name),
                    false => {
                        this.new_map(vec![(at.str(name), at.gather(Opcode::NewArray, values))], at)
                    }
                }
            }),
            Type::Struct(index) => self.describe_struct(*index, subject, path.clone()),
            Type::Outcome(_) => {
                let fields = OUTCOME_FIELDS.iter().enumerate();
                self.new_map(
                    fields
                        .map(|(i, (name, _))| (at.str(*name), at.field(subject.clone(), i)))
                        .collect(),
                    at,
                )
            }
            _ => at.str(format!("<{}>", self.program.types.name(ty))),
        };
        ir::Function::new(
            format!("<{} as JSON>", self.program.types.name(ty)),
            params.into(),
            1,
            body,
        )
    }

    fn describe_struct(&mut self, index: usize, subject: Node, path: Node) -> Node {
        let at = At(Span::NOWHERE);
        let mut entries = Vec::new();
        for (position, field) in self.program.types.structs[index].clone().params.iter().enumerate()
        {
            let value = Typed::new(at.field(subject.clone(), position), field.ty.clone());
            entries.push((at.str(&field.name), self.plain_value(value, path.clone())));
        }
        let [enter, leave] =
            ["_enter", "_leave"].map(|name| self.library_function(library::ARRAY, name));
        let object = at
            .sequence([self.new_map(entries, at), at.node(Kind::Call(leave, vec![path.clone()]))]);
        at.choose(at.node(Kind::Call(enter, vec![path, subject])), object, at.str("..."))
    }
}
