//! Which types fit where, and which belong to an interface.

use super::*;

/// How far one method's bounds are followed to another's.
const MAX_BOUND_DEPTH: usize = 8;

/// Whether a value of one type already is one of another, once its unknown parts are filled in.
/// No variable has a type with such parts, so nothing else can see that value as something else.
pub(crate) fn fills(from: &Type, to: &Type) -> bool {
    use Type::*;
    match (from, to) {
        (Error | Open, _) | (_, Error) | (None, Optional(_)) => true,
        (Array(_), Array(item)) if **item == Any => true,
        (Array(_) | Optional(_) | Map(..) | Tuple(_) | Struct(..) | Enum(..), _)
            if from.has_shape_of(to) =>
        {
            from.parts().zip(to.parts()).all(|(a, b)| fills(a, b))
        }
        _ => from == to || from.has_error() || to.has_error(),
    }
}

/// Why a type does not belong to an interface.
pub(crate) struct Lack {
    /// The interface's method.
    pub wanted: FnId,
    /// The type's method of that name, if it has one.
    pub found: Option<FnId>,
}

impl Types {
    /// The type that values of both types can be converted to.
    pub fn common(&self, a: &Type, b: &Type) -> Option<Type> {
        use Type::*;
        match (a, b) {
            (Error, _) | (_, Error) => Some(Error),
            (Never, other) | (other, Never) => Some(other.clone()),
            _ if fills(a, b) => Some(b.clone()),
            _ if fills(b, a) => Some(a.clone()),
            (Void, _) | (_, Void) => Option::None,
            (Tuple(a), Tuple(b)) if a.len() == b.len() => {
                let parts = a.iter().zip(b.iter()).map(|(a, b)| self.common(a, b));
                parts.collect::<Option<_>>().map(Tuple)
            }
            (Int, other) | (other, Int) if other.is_number() => Some(other.clone()),
            (Json, Int | Float | Bool | Str | None) | (Int | Float | Bool | Str | None, Json) => {
                Some(Json)
            }
            (None, other) | (other, None) => Some(other.clone().optional()),
            (Optional(_), _) | (_, Optional(_)) => {
                self.common(a.present(), b.present()).map(Type::optional)
            }
            (_, Interface(..)) if self.belongs(a, b) => Some(b.clone()),
            (Interface(..), _) if self.belongs(b, a) => Some(a.clone()),
            _ => Option::None,
        }
    }

    /// Whether a value of one type is converted to another without a word.
    pub fn fits(&self, from: &Type, to: &Type) -> bool {
        use Type::*;
        match (from, to) {
            (Never, _) => true,
            (Int, _) if to.is_number() => true,
            (Generic(_), Float) => from.is_number(),
            _ if fills(from, to) => true,
            (Tuple(from), Tuple(to)) => {
                from.len() == to.len() && from.iter().zip(to.iter()).all(|(a, b)| self.fits(a, b))
            }
            (Void, _) => false,
            (_, Any) => true,
            (_, Json) => {
                !from.mentions(&mut |part| matches!(part, Function(..) | Task | Outcome(_)))
            }
            (_, Optional(inner)) => self.fits(from.present(), inner),
            (_, Interface(..)) => self.belongs(from, to),
            (Function(given, gives), Function(wanted, wants)) => {
                given == wanted && (**wants == Void || self.fits(gives, wants))
            }
            _ => false,
        }
    }

    /// Whether `int(x)`, `float(x)` or `bool(x)` takes a value of some type.
    pub fn casts(&self, from: &Type, to: &Type) -> bool {
        use Type::*;
        match (from, to) {
            (Json, _) | (Int | Float | Str, Int | Float) | (Bool, Int | Bool) => true,
            _ => *to == Int && self.is_plain_enum(from),
        }
    }

    pub fn satisfies(&self, ty: &Type, bound: Bound) -> bool {
        match ty {
            Type::Generic(parameter) => parameter.bound >= bound,
            _ if bound == Bound::Anything || ty.is_number() || ty.is_moot() => true,
            _ => bound == Bound::Ordered && (*ty == Type::Str || self.is_plain_enum(ty)),
        }
    }

    /// The interfaces that a type parameter's argument must belong to, in one use of it.
    pub fn interfaces_of(&self, parameter: Parameter, bindings: &[Type]) -> Vec<Type> {
        let declared = &self.generics[parameter.id as usize].interfaces;
        declared.iter().map(|interface| interface.substitute(bindings)).collect()
    }

    /// A method of a type, with the type that declares it: for a type parameter, an interface.
    pub fn method(&self, ty: &Type, name: &str) -> Option<(FnId, Type)> {
        if let Type::Generic(parameter) = ty {
            let interfaces = &self.generics[parameter.id as usize].interfaces;
            return interfaces.iter().find_map(|interface| self.method(interface, name));
        }
        Some((*self.methods.get(&ty.declaration()?)?.get(name)?, ty.clone()))
    }

    /// A method that takes `self`, with its type arguments, if the type alone settles them.
    pub fn applied_method(&self, ty: &Type, name: &str) -> Option<(FnId, Vec<Type>)> {
        let (id, owner) = self.method(ty, name)?;
        let signature = &self.functions[id];
        let receiver = &signature.params.first().filter(|_| signature.takes_self())?.ty;
        let mut bindings = Bindings::new(signature.generics.len());
        bindings.fix(self, receiver, &owner);
        let is_settled = !bindings.types.contains(&Type::Open);
        (is_settled && fills(&owner, &receiver.substitute(&bindings.types)))
            .then_some((id, bindings.types))
    }

    /// As [`Self::applied_method`], for one that the library's structs have for the compiler's use.
    pub fn protocol(&self, ty: &Type, name: &str) -> Option<(FnId, Vec<Type>)> {
        matches!(ty, Type::Struct(index, _) if self.structs[*index].is_library)
            .then(|| self.applied_method(ty, name))?
    }

    /// Whether a type has all the methods of an interface.
    pub fn belongs(&self, ty: &Type, interface: &Type) -> bool {
        self.belongs_within(ty, interface, MAX_BOUND_DEPTH)
    }

    fn belongs_within(&self, ty: &Type, interface: &Type, depth: usize) -> bool {
        let may_have_methods = ty.declaration().is_some() || matches!(ty, Type::Generic(_));
        ty.is_moot() || may_have_methods && self.lack_within(ty, interface, depth).is_none()
    }

    /// The first method of an interface that a type has not, or has in another form.
    pub fn lack(&self, ty: &Type, interface: &Type) -> Option<Lack> {
        self.lack_within(ty, interface, MAX_BOUND_DEPTH)
    }

    fn lack_within(&self, ty: &Type, interface: &Type, depth: usize) -> Option<Lack> {
        let Type::Interface(index, args) = interface else { return None };
        let has = |name: &str, wanted: FnId| {
            let Some((found, bindings)) = self.applied_method(ty, name) else { return false };
            let [wanted, found] = [wanted, found].map(|id| &self.functions[id]);
            let same = |a: &Type, b: &Type| fills(&b.substitute(&bindings), &a.substitute(args));
            wanted.params.len() == found.params.len()
                && wanted.params.iter().zip(&found.params).skip(1).all(|(a, b)| same(&a.ty, &b.ty))
                && same(&wanted.result, &found.result)
                && self.within_bounds(&found.generics, &bindings, depth)
        };
        let (name, wanted) =
            self.interfaces[*index].methods.iter().find(|(name, id)| !has(name, *id))?;
        Some(Lack { wanted: *wanted, found: self.method(ty, name).map(|(id, _)| id) })
    }

    fn within_bounds(&self, generics: &[Parameter], bindings: &[Type], depth: usize) -> bool {
        generics.iter().zip(bindings).all(|(&parameter, ty)| {
            let belongs =
                |interface: &Type| depth > 0 && self.belongs_within(ty, interface, depth - 1);
            self.satisfies(ty, parameter.bound)
                && self.interfaces_of(parameter, bindings).iter().all(belongs)
        })
    }
}
