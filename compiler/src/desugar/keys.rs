//! Encodes a key that is compared by its contents as one that the machine can compare.
//!
//! A few small ints are packed into one. Anything else is spelled out in a string, in which each
//! part shows where it ends. No int equals a string, so the two kinds can share a map.

use super::text::concat;
use super::*;
use crate::types::KeyKind;
use brasa_vm::TrapCode;

const MAX_PACKED: usize = 4;

impl Desugarer<'_, '_> {
    pub(super) fn is_encoded(&mut self, key: &Type, at: At) -> bool {
        let kind = self.types.key_kind(key);
        if kind == KeyKind::Unfit {
            self.refuse(self.types.unfit_key(key, at.0));
        }
        kind == KeyKind::Encoded
    }

    pub(super) fn encoded_key(&mut self, key: Node, ty: &Type, at: At) -> Node {
        let args = self.line_up([(key, ty.clone())]);
        at.node(Kind::Call(self.helper(Helper::Key, ty, at), args))
    }

    pub(super) fn key_function(&mut self, ty: &Type) -> ir::Function {
        let (at, mut params) = (At(Span::NOWHERE), Vec::new());
        let key = self.parameter(ty, &mut params, at);
        let body = match ty {
            Type::Enum(..) => self.by_variant(&key, ty, |this, name, values| {
                let values = values.into_iter().map(|(value, ty)| this.spelled(value, &ty));
                concat(
                    [at.str(format!("{name}("))]
                        .into_iter()
                        .chain(values)
                        .chain([at.str(")")])
                        .collect(),
                    at,
                )
            }),
            Type::Interface(..) => {
                self.by_member(&key, ty, |this, (value, member)| this.member_key(value, &member))
            }
            _ => {
                let (slots, spelled) = (self.layout(ty), self.spelled(key, ty));
                let is_int = |slot: &Type| *slot == Type::Int || self.types.is_plain_enum(slot);
                match params[..] {
                    [only] if is_int(&slots[0]) || slots[0] == Type::Str => at.local(only),
                    [_, ..] if slots.len() <= MAX_PACKED && slots.iter().all(is_int) => {
                        self.packed(&params, spelled)
                    }
                    _ => spelled,
                }
            }
        };
        self.named_helper(ty, "as a key", params, body)
    }

    fn member_key(&mut self, value: Node, member: &Type) -> Node {
        let (at, name) = (At(value.span), self.types.name(member));
        match (self.types.key_kind(member), member) {
            (KeyKind::Direct, Type::Struct(..)) => value,
            (KeyKind::Unfit, _) => at.raise(
                at.trap_code(TrapCode::BadArgument),
                at.str(format!("`{name}` cannot be a map's key")),
            ),
            _ => concat(vec![at.str(name + " "), self.spelled(value, member)], at),
        }
    }

    /// Some ints side by side in one, if each is small enough for its share of the bits.
    fn packed(&mut self, ints: &[VarId], otherwise: Node) -> Node {
        let (at, bits, mut steps) = (At(Span::NOWHERE), (63 / ints.len()) as i64, Vec::new());
        let unsigned = |&int: &VarId| {
            self.keep(at.op(Opcode::WrapAdd, [at.local(int), at.int(1 << (bits - 1))]), &mut steps)
        };
        let parts: Vec<_> = ints.iter().map(unsigned).collect();
        let or = |a, b| at.op(Opcode::BitOr, [a, b]);
        let all_bits = parts.iter().cloned().reduce(or).expect("there are some");
        let fits = at.op(Opcode::Eq, [at.op(Opcode::Shr, [all_bits, at.int(bits)]), at.int(0)]);
        let joined = parts.into_iter().reduce(|a, b| or(at.op(Opcode::Shl, [a, at.int(bits)]), b));
        at.after(steps, at.choose(fits, joined.expect("there are some"), otherwise))
    }

    /// A string for a value that can be read any number of times.
    fn spelled(&mut self, value: Node, ty: &Type) -> Node {
        let at = At(Span::NOWHERE);
        let pieces = match ty {
            _ if self.types.is_value(ty) => {
                let (width, mut steps) = (self.width(ty), Vec::new());
                let slots = self
                    .read_slots(value, width, &mut steps)
                    .into_iter()
                    .zip(self.layout(ty).to_vec());
                let pieces = slots.map(|(slot, ty)| self.spelled(slot, &ty)).collect();
                return at.after(steps, concat(pieces, at));
            }
            // Adding zero makes the two zeros one.
            Type::Float => vec![at.op(Opcode::Add, [value, at.constant(Constant::Float(0.0))])],
            Type::Str => vec![at.op(Opcode::Len, [value.clone()]), at.str(":"), value],
            Type::Optional(inner) => {
                vec![self.map_optional(value, inner, &Type::Str, |this, present| {
                    concat(vec![at.str("?"), this.encoded_part(present, inner)], at)
                })]
            }
            Type::Enum(..) if !self.types.is_plain_enum(ty) => {
                vec![self.encoded_key(value, ty, at)]
            }
            _ => vec![value],
        };
        concat(pieces.into_iter().chain([at.str(",")]).collect(), at)
    }

    /// A value struct may hold an optional of its own type, so it has a function of its own.
    fn encoded_part(&mut self, value: Node, ty: &Type) -> Node {
        let at = At(Span::NOWHERE);
        match self.types.is_value(ty) {
            true => {
                let (mut steps, key) = (Vec::new(), self.encoded_key(value, ty, at));
                let text = self.keep(at.gather(Opcode::Concat, [key]), &mut steps);
                at.after(steps, self.spelled(text, &Type::Str))
            }
            false => self.spelled(value, ty),
        }
    }
}
