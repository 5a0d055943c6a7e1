//! Values as text. The machine knows no names of fields or variants, so the compiler writes a
//! function for each type that puts them in.

use super::plain::Purpose;
use super::*;
use crate::syntax::ast::Format;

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

fn constant_text(node: &Node) -> Option<String> {
    crate::fold::text(node.constant()?)
}

impl Desugarer<'_, '_> {
    pub(super) fn interpolation(&mut self, pieces: &[(Expr, Option<Format>)], at: At) -> Node {
        let piece = |(expr, format): &(Expr, Option<Format>)| {
            let (node, ty) = self.typed(expr);
            match format {
                Some(format) if ty != Type::Never => {
                    self.formatted(node, &ty, format, At(expr.span))
                }
                // It is `str(x)`: an interpolation has text around its values, even if empty.
                None if pieces.len() == 1 => self.string(node, &ty),
                _ => self.text(node, &ty),
            }
        };
        let mut nodes: Vec<_> = pieces.iter().map(piece).collect();
        if nodes.len() == 1 { nodes.remove(0) } else { concat(nodes, at) }
    }

    fn formatted(&mut self, value: Node, ty: &Type, format: &Format, at: At) -> Node {
        if format.is_for_numbers() && !ty.is_number() {
            return self.refuse(self.types.not_formatted(ty, at.0));
        }
        let mut text = match (format.base, format.decimals) {
            (Some(base), _) => self.host(
                "str",
                "from_int",
                vec![value, at.int(1), at.int(if base == 'b' { 2 } else { 16 })],
                at,
            ),
            (_, Some(decimals)) => {
                let float = self.convert(value, ty, &Type::Float, at);
                self.host("str", "from_float", vec![float, at.int(decimals.into())], at)
            }
            _ => self.string(value, ty),
        };
        for (_, step) in [(format.base == Some('X'), "upper"), (format.plus, "_signed")]
            .iter()
            .filter(|step| step.0)
        {
            text = self.library("str", step, &[], vec![text], at);
        }
        let mut args = vec![text, at.int(format.width.into())];
        let padding = match format.align.unwrap_or(if ty.is_number() { '>' } else { '<' }) {
            _ if format.width == 0 => return args.remove(0),
            _ if format.zeros => return self.library("str", "_zeros", &[], args, at),
            '>' => "pad_start",
            '<' => "pad_end",
            _ => "_centre",
        };
        args.push(at.str(format.fill.unwrap_or(' ')));
        self.library("str", padding, &[], args, at)
    }

    /// `str(value)`
    pub(super) fn string(&mut self, value: Node, ty: &Type) -> Node {
        let at = At(value.span);
        if *ty == Type::Str { value } else { concat(vec![self.text(value, ty)], at) }
    }

    /// A value whose text, as the machine writes it, is that of `value` at this moment.
    pub(super) fn text(&mut self, value: Node, ty: &Type) -> Node {
        use Type::*;
        let at = At(value.span);
        match (ty, ty.present()) {
            (_, Int | Float | Bool | Str | None | Never) => value,
            (Optional(inner), Enum(..) | Interface(..)) => {
                self.map_optional(value, inner, &Str, |this, present| this.text(present, inner))
            }
            (Enum(..) | Interface(..), _) => {
                at.node(Kind::Call(self.helper(Helper::Text, ty, at), vec![value]))
            }
            _ => at.gather(
                Opcode::Concat,
                [self.plain(value, ty, Purpose::Text, at.gather(Opcode::NewArray, []))],
            ),
        }
    }

    pub(super) fn text_function(&mut self, ty: &Type) -> ir::Function {
        let (at, param) = (At(Span::NOWHERE), self.temporary());
        let body = match ty {
            Type::Interface(..) => self.by_member(&at.local(param), ty, |this, (value, member)| {
                this.string(value, &member)
            }),
            _ => self.by_variant(&at.local(param), ty, |this, name, values| {
                let (mut pieces, count) = (vec![at.str(name)], values.len());
                for (offset, (value, ty)) in values.into_iter().enumerate() {
                    pieces.extend([
                        at.str(if offset == 0 { "(" } else { ", " }),
                        this.text(value, &ty),
                    ]);
                }
                pieces.extend((count > 0).then(|| at.str(")")));
                concat(pieces, at)
            }),
        };
        self.named_helper(ty, "as text", vec![param], body)
    }
}
