//! `==` and `!=`. Arrays, maps, enums and values are equal by their contents, other structs by
//! identity, and an interface as what it holds is.

use super::slots::Typed;
use super::*;

impl Desugarer<'_, '_> {
    pub(super) fn equality(
        &mut self,
        opcode: Opcode,
        operands: [Node; 2],
        ty: &Type,
        at: At,
    ) -> Node {
        match (opcode, ty.present()) {
            (_, Type::Function(..)) => {
                let problem = Problem::new(
                    at.0,
                    format!("`==` does not apply to {}", self.types.describe(ty)),
                );
                self.refuse(problem.help("functions cannot be compared; keep an enum beside them"))
            }
            _ if !self.types.compares_contents(ty) => at.op(opcode, operands),
            (Opcode::Eq, _) => self.equals(operands, ty, at),
            _ => at.not(self.equals(operands, ty, at)),
        }
    }

    fn equals(&mut self, operands: [Node; 2], ty: &Type, at: At) -> Node {
        if !self.types.compares_contents(ty) {
            return at.op(Opcode::Eq, operands);
        }
        let args = self.line_up(operands.map(|operand| (operand, ty.clone())));
        at.node(Kind::Call(self.helper(Helper::Equals, ty, at), args))
    }

    fn all_equal(&mut self, left: Vec<Typed>, right: Vec<Typed>, at: At) -> Node {
        let pairs = left.into_iter().zip(right);
        pairs.fold(at.bool(true), |so_far, ((a, ty), (b, _))| {
            at.logical(true, so_far, self.equals([a, b], &ty, at))
        })
    }

    /// The machine's own `EQ`, on each slot of two values.
    pub(super) fn identical(&mut self, mut operands: Vec<Node>, ty: &Type, at: At) -> Node {
        if !self.types.is_value(ty) {
            return at.op(Opcode::Eq, operands);
        }
        let (width, mut steps) = (self.width(ty), Vec::new());
        let [left, right] =
            [(); 2].map(|()| self.keep_slots(operands.remove(0), width, &mut steps));
        let tests = left.into_iter().zip(right).map(|(a, b)| at.op(Opcode::Eq, [a, b]));
        at.after(steps, tests.fold(at.bool(true), |so_far, test| at.logical(true, so_far, test)))
    }

    /// `==` for a type, as a closure.
    pub(super) fn comparer(&mut self, ty: &Type, at: At) -> Node {
        self.lambda(&[ty.clone(), ty.clone()], &Type::Bool, at, |this, args| {
            this.equals([args[0].0.clone(), args[1].0.clone()], ty, at)
        })
    }

    pub(super) fn equals_function(&mut self, ty: &Type) -> ir::Function {
        let (at, mut params) = (At(Span::NOWHERE), Vec::new());
        let both = [(); 2].map(|()| self.parameter(ty, &mut params, at));
        let tags_differ = || at.op(Opcode::Neq, both.clone().map(|record| at.field(record, 0)));
        let equal_in = |this: &mut Self, types: Vec<Type>| {
            let [left, right] =
                both.each_ref().map(|record| this.values_in(record, 1, types.clone()));
            this.all_equal(left, right, at)
        };
        let body = match ty {
            Type::Array(item) | Type::Map(_, item) => {
                let args = both.iter().cloned().chain([self.comparer(item, at)]).collect();
                let (module, type_args) =
                    (library::module_of(ty).unwrap_or_default(), ty.parts().cloned());
                self.library(module, "_equals", &type_args.collect::<Vec<_>>(), args, at)
            }
            Type::Enum(..) => {
                let mut cases = vec![(tags_differ(), at.bool(false))];
                for position in 0..self.types.variants(ty).len() {
                    let values = self.types.variant_values(ty, position);
                    if !values.is_empty() {
                        cases.push((
                            self.is_variant(both[0].clone(), ty, position, at),
                            equal_in(self, values),
                        ));
                    }
                }
                at.node(Kind::Cases(cases, at.bool(true).into()))
            }
            Type::Interface(..) => {
                let same =
                    self.by_member(&both[0], ty, |this, (_, member)| equal_in(this, vec![member]));
                at.choose(tags_differ(), at.bool(false), same)
            }
            Type::Optional(inner) => {
                let present =
                    at.node(Kind::And(both.clone().map(|operand| at.is_present(operand)).into()));
                let values = both.clone().map(|operand| self.unboxed(operand, inner));
                at.choose(present, self.equals(values, inner, at), at.op(Opcode::Eq, both))
            }
            _ => {
                let [left, right] = both.map(|value| self.fields_of(value, ty, &mut Vec::new()));
                self.all_equal(left, right, at)
            }
        };
        ir::Function {
            has_values: self.types.is_value(ty),
            ..self.named_helper(ty, "==", params, body)
        }
    }
}
