//! `==` and `!=`. Arrays, maps and enums are equal by their contents, structs by identity.

use super::conversion::common;
use super::operators::logical;
use super::*;
use crate::library;
use brasa_vm::Opcode;

impl Checker<'_, '_> {
    pub(super) fn equality(&mut self, opcode: Opcode, left: Typed, right: Typed, at: At) -> Typed {
        let can_be_none = |ty: &Type| matches!(ty, Type::Optional(_) | Type::Json | Type::None);
        let with_none = left.ty == Type::None || right.ty == Type::None;
        if with_none && can_be_none(&left.ty) && can_be_none(&right.ty) {
            return Typed::new(at.op(opcode, [left.node, right.node]), Type::Bool);
        }
        let comparable = |ty: &Type| !with_none && !matches!(ty.present(), Type::Function(..));
        let Some(ty) = common(&left.ty, &right.ty).filter(comparable) else {
            return self.bad_operands(&left, &right, at);
        };
        let operands = [self.coerce(left, &ty), self.coerce(right, &ty)];
        let node = match opcode {
            _ if !self.compares_contents(&ty) => at.op(opcode, operands),
            Opcode::Eq => self.equals(operands, &ty, at),
            _ => at.not(self.equals(operands, &ty, at)),
        };
        Typed::new(node, Type::Bool)
    }

    pub(super) fn compares_contents(&self, ty: &Type) -> bool {
        let ty = ty.present();
        matches!(ty, Type::Array(_) | Type::Map(..) | Type::Enum(_))
            && !self.program.types.is_plain_enum(ty)
    }

    fn equals(&mut self, operands: [Node; 2], ty: &Type, at: At) -> Node {
        match self.compares_contents(ty) {
            true => at.node(Kind::Call(self.helper(Helper::Equals, ty), operands.into())),
            false => at.op(Opcode::Eq, operands),
        }
    }

    /// `==` for a type, as a closure.
    pub(super) fn comparer(&mut self, ty: &Type, at: At) -> Typed {
        self.lambda(&[ty.clone(), ty.clone()], Some(&Type::Bool), at, |this, args| {
            Typed::new(
                this.equals([args[0].node.clone(), args[1].node.clone()], ty, at),
                Type::Bool,
            )
        })
    }

    pub(super) fn equals_function(&mut self, ty: &Type) -> ir::Function {
        let at = At(Span::NOWHERE);
        let params = [self.temporary(), self.temporary()];
        let both = || params.map(|param| at.local(param));
        let mut by_library = |module, item: &Type| {
            let (module, same) =
                (self.library_function(module, "_equals"), self.comparer(item, at));
            at.node(Kind::Call(module, both().into_iter().chain([same.node]).collect()))
        };
        let body = match ty {
            Type::Array(item) => by_library(library::ARRAY, item),
            Type::Map(_, value) => by_library(library::MAP, value),
            Type::Enum(index) => self.equal_variants(*index, both(), at),
            _ => {
                let present =
                    at.node(Kind::And(both().map(|operand| at.is_present(operand)).into()));
                at.choose(present, self.equals(both(), ty.present(), at), at.op(Opcode::Eq, both()))
            }
        };
        ir::Function::new(format!("<{} ==>", self.program.types.name(ty)), params.into(), 1, body)
    }

    fn equal_variants(&mut self, index: usize, both: [Node; 2], at: At) -> Node {
        let fields = |position| both.clone().map(|record| at.field(record, position));
        let mut cases = vec![(at.op(Opcode::Neq, fields(0)), at.bool(false))];
        for (position, variant) in
            self.program.types.enums[index].variants.clone().iter().enumerate()
        {
            let mut all_equal = at.bool(true);
            for (offset, value) in variant.params.iter().enumerate() {
                all_equal =
                    logical(true, all_equal, self.equals(fields(offset + 1), &value.ty, at), at);
            }
            if !variant.params.is_empty() {
                cases.push((self.is_variant(both[0].clone(), index, position, at), all_equal));
            }
        }
        at.node(Kind::Cases(cases, at.bool(true).into()))
    }

    pub(super) fn is_variant(&self, value: Node, index: usize, position: usize, at: At) -> Node {
        let tag = if self.program.types.enums[index].is_plain { value } else { at.field(value, 0) };
        at.op(Opcode::Eq, [tag, at.int(position as i64)])
    }
}
