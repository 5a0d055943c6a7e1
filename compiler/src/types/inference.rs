//! Works out type arguments from the types of ordinary ones.

use super::*;

/// What the type parameters stand for in one use of a generic.
#[derive(Clone)]
pub(crate) struct Bindings {
    pub types: Vec<Type>,
    /// Those that are part of an array's type or the like, and so cannot be widened.
    fixed: Vec<bool>,
}

impl Bindings {
    pub fn new(count: usize) -> Self {
        Self { types: vec![Type::Open; count], fixed: vec![false; count] }
    }

    /// Learns from an argument, which may yet be converted to fit its parameter.
    pub fn learn(&mut self, types: &Types, param: &Type, given: &Type) {
        self.unify(types, param, given, true);
    }

    /// Learns that `param` is exactly `given`.
    pub fn fix(&mut self, types: &Types, param: &Type, given: &Type) {
        self.unify(types, param, given, false);
    }

    /// Learns from the type that a call's result should have, where no conversion could get there.
    pub fn expect(&mut self, types: &Types, result: &Type, wanted: &Type) {
        let (result, wanted) = (result.present(), wanted.present());
        let is_rigid =
            matches!(result, Type::Array(_) | Type::Map(..)) || result.declaration().is_some();
        let is_vague = |part: &Type| matches!(part, Type::Any | Type::None);
        if is_rigid && result.has_shape_of(wanted) && !wanted.mentions(&mut { is_vague }) {
            self.fix(types, result, wanted);
        }
    }

    /// With `S: Source<T>`, what `S` stands for shows what `T` does.
    pub fn learn_from_bounds(&mut self, types: &Types, generics: &[Parameter]) {
        for parameter in generics {
            for interface in
                types.interfaces_of(*parameter, &[]).iter().filter(|it| it.is_generic())
            {
                self.learn(types, interface, &self.types[parameter.position as usize].clone());
            }
        }
    }

    /// Fills in what is still unknown, and changes nothing else.
    pub fn complete(&mut self, types: &Types, result: &Type, wanted: &Type) {
        self.fixed.fill(true);
        self.fix(types, result, wanted);
    }

    fn unify(&mut self, types: &Types, param: &Type, given: &Type, can_widen: bool) {
        match (param, given) {
            (_, Type::Open | Type::Any) => {}
            (Type::Generic(parameter), _) => {
                let index = parameter.position as usize;
                let Some(known) = self.types.get_mut(index) else { return };
                if fills(known, given) {
                    *known = given.clone();
                } else if can_widen
                    && !self.fixed[index]
                    && let Some(wider) = types.common(known, given)
                {
                    *known = wider;
                }
                self.fixed[index] |= !can_widen;
            }
            (Type::Optional(_), Type::None) => {}
            (Type::Optional(inner), _) => self.unify(types, inner, given.present(), can_widen),
            _ if param.has_shape_of(given) => {
                let can_widen = can_widen && matches!(param, Type::Tuple(_));
                for (param, given) in param.parts().zip(given.parts()) {
                    self.unify(types, param, given, can_widen);
                }
            }
            (Type::Interface(index, args), _) if can_widen && !args.is_empty() => {
                self.learn_from_methods(types, *index, args, given)
            }
            _ => {}
        }
    }

    /// A type that is given for `Source<T>` shows what `T` is by its methods.
    fn learn_from_methods(&mut self, types: &Types, interface: usize, args: &[Type], given: &Type) {
        for (name, wanted) in &types.interfaces[interface].methods {
            let Some((found, bindings)) = types.applied_method(given, name) else { continue };
            let [wanted, found] = [*wanted, found].map(|id| &types.functions[id]);
            let params =
                wanted.params.iter().zip(&found.params).skip(1).map(|(a, b)| (&a.ty, &b.ty));
            for (wanted, found) in params.chain([(&wanted.result, &found.result)]) {
                self.fix(types, &wanted.substitute(args), &found.substitute(&bindings));
            }
        }
    }
}
