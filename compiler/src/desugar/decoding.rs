//! Reads JSON as the program's own types: the opposite of [`super::plain`].
//!
//! Every decoder takes the JSON, its container's place and the step from there, as the library's
//! `json.brasa` explains. That has the decoders of the built-in types.

use super::*;
use crate::types::Param;
use brasa_vm::TrapCode;

const JSON: &str = "json";

/// Whether a value of this type is never written whole.
fn is_unreadable(ty: &Type) -> bool {
    matches!(ty, Type::Function(..) | Type::Task | Type::Outcome(_))
}

impl Desugarer<'_, '_> {
    pub(super) fn decode(&mut self, ty: &Type, mut args: Vec<Node>, at: At) -> Node {
        let name = match ty {
            Type::Int => "_int",
            Type::Float => "_float",
            Type::Bool => "_bool",
            Type::Str => "_str",
            Type::Optional(_) => "_optional",
            Type::Array(_) => "_array",
            Type::Map(..) => "_map",
            Type::Json => return self.host(JSON, "from", vec![args.remove(0)], at),
            _ if is_unreadable(ty) => {
                let problem = Problem::new(
                    at.0,
                    format!(
                        "{} cannot be saved, so it cannot be read back",
                        self.types.describe(ty)
                    ),
                );
                return self.refuse(
                    problem.help("give the field that holds it a default, which loading will use"),
                );
            }
            _ => return at.node(Kind::Call(self.helper(Helper::Decode, ty, at), args)),
        };
        self.library(JSON, name, &ty.parts().cloned().collect::<Vec<_>>(), args, at)
    }

    pub(super) fn decode_function(&mut self, ty: &Type) -> ir::Function {
        let (at, mut params) = (At(Span::NOWHERE), Vec::new());
        let args = [(); 3].map(|()| self.parameter(&Type::Json, &mut params, at)).to_vec();
        let body = match ty {
            Type::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| Param::new("", part.clone())).collect();
                self.decode_list(args, &parts, &[], |this, parts| this.new_struct(ty, parts, at))
            }
            Type::Enum(..) => self.decode_enum(ty, args),
            Type::Interface(..) => self.decode_interface(ty, args),
            _ => self.decode_struct(ty, args),
        };
        ir::Function { returns: self.width(ty), ..self.named_helper(ty, "from JSON", params, body) }
    }

    fn decode_struct(&mut self, ty: &Type, args: Vec<Node>) -> Node {
        let (at, mut steps) = (At(Span::NOWHERE), Vec::new());
        let (fields, type_args) =
            (self.types.declared_fields(ty), ty.parts().cloned().collect::<Vec<_>>());
        if let Some((id, _)) = self.types.protocol(ty, "_restore") {
            let defaults = fields.iter().map(|field| self.default(field, &type_args, at)).collect();
            let empty = self.new_struct(ty, defaults, at);
            let made = self.keep(empty, &mut steps);
            let saved = self.decode(
                &self.types.functions[id].params[1].ty.substitute(&type_args),
                args,
                at,
            );
            steps.push(self.call_function(id, &type_args, vec![made.clone(), saved], at));
            return at.after(steps, made);
        }
        if let Some(field) = self.unreadable_field(ty) {
            let problem =
                Problem::new(at.0, format!("`{field}` cannot be saved, so it cannot be read back"));
            return self.refuse(problem.help("give the field a default, which loading will use"));
        }
        let (object, here) = (args[0].clone(), self.library(JSON, "_object", &[], args, at));
        let here = self.keep(here, &mut steps);
        let values = fields
            .iter()
            .map(|field| self.decode_field(&object, &here, field, &type_args))
            .collect();
        let mut made = self.new_struct(ty, values, at);
        if let Some((id, _)) = self.types.protocol(ty, "_verify") {
            made = self.keep(made, &mut steps);
            steps.push(self.call_function(id, &type_args, vec![made.clone()], at));
        }
        at.after(steps, made)
    }

    /// A field of a struct that can be neither read back nor left to a default.
    fn unreadable_field(&self, ty: &Type) -> Option<String> {
        let mut fields = self.types.declared_fields(ty).iter().zip(self.types.fields(ty));
        let (field, _) = fields.find(|(field, ty)| {
            field.default.is_none()
                && !matches!(ty, Type::Optional(_))
                && ty.mentions(&mut is_unreadable)
        })?;
        Some(format!("{}.{}", self.types.name(ty), field.name))
    }

    fn decode_field(
        &mut self,
        object: &Node,
        here: &Node,
        field: &Param,
        type_args: &[Type],
    ) -> Node {
        let (at, ty) = (At(Span::NOWHERE), field.ty.substitute(type_args));
        let default = field.default.is_some().then(|| self.default(field, type_args, at));
        if ty.mentions(&mut is_unreadable)
            && let Some(fallback) =
                default.clone().or(matches!(ty, Type::Optional(_)).then(|| at.null()))
        {
            return fallback;
        }
        let member = || vec![object.clone(), at.str(&field.name)];
        let found = self.host(JSON, "get", member(), at);
        let value = self.decode(&ty, vec![found.clone(), here.clone(), at.str(&field.name)], at);
        // JSON has null for a float that is not finite.
        let is_given = if ty == Type::Float {
            at.is_present(found)
        } else {
            self.host(JSON, "has", member(), at)
        };
        default
            .into_iter()
            .fold(value, |value, default| at.choose(is_given.clone(), value, default))
    }

    /// Reads an array of values, of which the last may be left to their defaults.
    fn decode_list(
        &mut self,
        mut args: Vec<Node>,
        parts: &[Param],
        type_args: &[Type],
        make: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Node {
        let (at, list, mut steps) = (At(Span::NOWHERE), args[0].clone(), Vec::new());
        let needed =
            parts.iter().rposition(|part| part.default.is_none()).map_or(0, |last| last + 1);
        args.extend([needed, parts.len()].map(|count| at.int(count as i64)));
        let here = self.library(JSON, "_list", &[], args, at);
        let here = self.keep(here, &mut steps);
        let value = |(index, part): (usize, &Param)| {
            let position = at.int(index as i64);
            let item = self.host(JSON, "at", vec![list.clone(), position.clone()], at);
            let value = self.decode(
                &part.ty.substitute(type_args),
                vec![item, here.clone(), position.clone()],
                at,
            );
            if index < needed {
                return value;
            }
            let is_given =
                at.op(Opcode::Lt, [position, self.host(JSON, "len", vec![list.clone()], at)]);
            at.choose(is_given, value, self.default(part, type_args, at))
        };
        let values = parts.iter().enumerate().map(value).collect();
        at.after(steps, make(self, values))
    }

    /// One branch for each name that the JSON may be, or may have for its only key. Each is given
    /// a decoder's arguments for what is under that key.
    fn decode_cases(
        &mut self,
        ty: &Type,
        mut args: Vec<Node>,
        names: Vec<String>,
        mut branch: impl FnMut(&mut Self, usize, Vec<Node>) -> Node,
    ) -> Node {
        let (at, mut steps) = (At(Span::NOWHERE), Vec::new());
        let case = self.library(JSON, "_case", &[], vec![args[0].clone()], at);
        let case = self.keep(case, &mut steps);
        let inner = [
            self.host(JSON, "get", vec![args[0].clone(), case.clone()], at),
            at.record(args[1..].to_vec()),
            case.clone(),
        ];
        let cases = names.into_iter().enumerate().map(|(index, name)| {
            let mut steps = Vec::new();
            let inner =
                vec![self.keep(inner[0].clone(), &mut steps), inner[1].clone(), inner[2].clone()];
            let value = branch(self, index, inner);
            let is_bare =
                matches!(ty, Type::Enum(..)) && self.types.variants(ty)[index].params.is_empty();
            (
                at.op(Opcode::Eq, [case.clone(), at.str(name)]),
                if is_bare { value } else { at.after(steps, value) },
            )
        });
        let cases = cases.collect();
        args.push(at.str(format!("a case of `{}`", self.types.name(ty))));
        let mismatch = at.raise(
            at.trap_code(TrapCode::BadArgument),
            self.library(JSON, "_mismatch", &[], args, at),
        );
        at.after(steps, at.node(Kind::Cases(cases, mismatch.into())))
    }

    fn decode_enum(&mut self, ty: &Type, args: Vec<Node>) -> Node {
        let (at, variants) = (At(Span::NOWHERE), self.types.variants(ty));
        let (names, type_args) = (
            variants.iter().map(|it| it.name.clone()).collect(),
            ty.parts().cloned().collect::<Vec<_>>(),
        );
        self.decode_cases(ty, args, names, |this, position, inner| {
            match &variants[position].params[..] {
                [] => this.variant(ty, position, Vec::new(), at),
                parts => this.decode_list(inner, parts, &type_args, |this, values| {
                    this.variant(ty, position, values, at)
                }),
            }
        })
    }

    /// A save may hold a type that this build makes nowhere else, so all that could be there count.
    fn decode_interface(&mut self, ty: &Type, args: Vec<Node>) -> Node {
        let structs = self.types.structs.iter().filter(|it| !it.is_library).map(|it| &it.signature);
        let declared = structs.chain(self.types.enums.iter().filter_map(|it| it.variants.first()));
        let plain = declared.filter(|it| it.generics.is_empty()).map(|it| it.result.clone());
        let could_be_saved = |member: &Type| {
            self.types.belongs(member, ty) && self.unreadable_field(member).is_none()
        };
        let found: Vec<_> = plain.filter(could_be_saved).collect();
        self.tagged.extend(found);
        let members = self.members(ty);
        let names = members.iter().map(|(_, member)| self.types.name(member)).collect();
        self.decode_cases(ty, args, names, |this, index, inner| {
            let (at, member) = (At(Span::NOWHERE), &members[index].1);
            let value = this.decode(member, inner, at);
            this.tag(value, member, at)
        })
    }
}
