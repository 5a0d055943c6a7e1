//! Values made of nothing but what JSON has, for the host to print, copy or save.

use super::text::concat;
use super::*;
use crate::types::OUTCOME_FIELDS;
use brasa_vm::TrapCode;

/// The host takes no JSON that is nested more deeply.
const MAX_DEPTH: i64 = 256;

/// What a plain value is for. That decides what its helpers pass along as their second argument.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Purpose {
    /// They pass the structs that they are inside of, and one that contains itself shows as `...`.
    Text,
    /// They pass how many those are, and too many is a trap.
    Data,
    /// As `Data`, but functions and tasks are left as they are, for the card to refuse.
    Save,
}

impl Desugarer<'_, '_> {
    pub(super) fn plain_data(&mut self, value: Node, ty: &Type, purpose: Purpose) -> Node {
        let depth = At(value.span).int(0);
        self.plain(value, ty, purpose, depth)
    }

    pub(super) fn plain(&mut self, value: Node, ty: &Type, purpose: Purpose, path: Node) -> Node {
        use Type::*;
        let mut needs_change = |part: &Type| match part {
            Map(key, _) => !matches!(**key, Str | Open),
            _ => matches!(
                part,
                Struct(..) | Enum(..) | Interface(..) | Tuple(_) | Outcome(_) | Function(..) | Task
            ),
        };
        if !ty.mentions(&mut needs_change)
            || purpose == Purpose::Save && matches!(ty, Function(..) | Task)
        {
            return value;
        }
        let (at, args) = (At(value.span), self.line_up([(value, ty.clone()), (path, Any)]));
        at.node(Kind::Call(self.helper(Helper::Plain(purpose), ty, at), args))
    }

    pub(super) fn plain_function(&mut self, ty: &Type, purpose: Purpose) -> ir::Function {
        let (at, mut params) = (At(Span::NOWHERE), Vec::new());
        let [subject, path] = [ty, &Type::Any].map(|ty| self.parameter(ty, &mut params, at));
        let plain = |this: &mut Self, (value, ty): slots::Typed| {
            this.plain(value, &ty, purpose, path.clone())
        };
        let each = |this: &mut Self, item: &Type| {
            this.mapper(item, at, |this, it| plain(this, (it, item.clone())))
        };
        let list = |this: &mut Self, values: Vec<slots::Typed>| {
            at.gather(
                Opcode::NewArray,
                values.into_iter().map(|value| plain(this, value)).collect::<Vec<_>>(),
            )
        };
        let body = match ty {
            Type::Optional(inner) => self.map_optional(subject, inner, &Type::Json, |this, it| {
                plain(this, (it, (**inner).clone()))
            }),
            Type::Array(item) => {
                let args = vec![subject, each(self, item)];
                self.library(library::ARRAY, "map", &[(**item).clone(), Type::Json], args, at)
            }
            Type::Map(key, value) => {
                let args = vec![
                    subject,
                    self.mapper(key, at, |this, it| this.key_name(it, key)),
                    each(self, value),
                ];
                self.library(
                    library::MAP,
                    "_convert",
                    &[(**key).clone(), (**value).clone(), Type::Json],
                    args,
                    at,
                )
            }
            Type::Tuple(_) => {
                let parts = self.fields_of(subject, ty, &mut Vec::new());
                list(self, parts)
            }
            Type::Enum(..) => {
                self.by_variant(&subject, ty, |this, name, values| match values.is_empty() {
                    true => at.str(name),
                    false => {
                        let values = list(this, values);
                        this.new_object(vec![(at.str(name), values)], at)
                    }
                })
            }
            Type::Interface(..) => self.by_member(&subject, ty, |this, member| {
                let named = (at.str(this.types.name(&member.1)), plain(this, member));
                this.new_object(vec![named], at)
            }),
            Type::Struct(..) => self.plain_struct(subject, ty, purpose, path.clone()),
            Type::Outcome(_) => {
                let fields = OUTCOME_FIELDS.iter().enumerate();
                self.new_object(
                    fields
                        .map(|(i, (name, _))| (at.str(*name), at.field(subject.clone(), i)))
                        .collect(),
                    at,
                )
            }
            _ => at.str(format!("<{}>", self.types.name(ty))),
        };
        self.named_helper(ty, "as JSON", params, body)
    }

    /// What a map's key is called in an object. One with contents is their JSON, to be read back.
    fn key_name(&mut self, key: Node, ty: &Type) -> Node {
        match self.types.compares_contents(ty) {
            true => concat(vec![self.plain_data(key, ty, Purpose::Data)], At(Span::NOWHERE)),
            false => self.string(key, ty),
        }
    }

    fn plain_struct(&mut self, subject: Node, ty: &Type, purpose: Purpose, mut path: Node) -> Node {
        let (at, mut steps) = (At(Span::NOWHERE), Vec::new());
        let nests = |field: &Type| {
            field.mentions(&mut |part| {
                part.declaration().is_some() && !self.types.is_plain_enum(part)
            })
        };
        if purpose != Purpose::Text && self.types.fields(ty).iter().any(nests) {
            let message = format!(
                "a `{}` contains itself, or is over {MAX_DEPTH} deep, so it cannot be saved or made JSON",
                self.types.name(ty)
            );
            let refusal = at.raise(at.trap_code(TrapCode::Limit), at.str(message));
            steps.push(at.when(at.op(Opcode::Gt, [path.clone(), at.int(MAX_DEPTH)]), refusal));
            path = self.keep(at.op(Opcode::Add, [path, at.int(1)]), &mut steps);
        }
        let object = match self.protocol(ty, "_saved", vec![subject.clone()], at) {
            Some((saved, ty)) => self.plain(saved, &ty, purpose, path.clone()),
            None => {
                let fields = self
                    .fields_of(subject.clone(), ty, &mut steps)
                    .into_iter()
                    .zip(self.types.declared_fields(ty));
                let members = fields.map(|((value, ty), field)| {
                    (at.str(&field.name), self.plain(value, &ty, purpose, path.clone()))
                });
                let members = members.collect();
                self.new_object(members, at)
            }
        };
        if purpose != Purpose::Text || self.types.is_value(ty) {
            return at.after(steps, object);
        }
        let enter = self.library(
            library::ARRAY,
            "_enter",
            std::slice::from_ref(ty),
            vec![path.clone(), subject],
            at,
        );
        at.choose(
            enter,
            at.sequence([object, at.discard(at.op(Opcode::ArrayPop, [path]))]),
            at.str("..."),
        )
    }
}
