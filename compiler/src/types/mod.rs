//! The types of the language, and the shapes of a program's structs, enums and functions.

mod complaints;
mod inference;
mod layout;
mod relations;
mod table;

pub(crate) use complaints::UNWRAP_HELP;
pub(crate) use inference::Bindings;
pub(crate) use layout::{KeyKind, MAX_WIDTH};
pub(crate) use relations::fills;
pub(crate) use table::{Enum, Generic, Interface, OUTCOME_FIELDS, Struct, Types};

use crate::resolve::{FnId, Target};
use brasa_vm::Constant;
use std::sync::Arc;

/// What a type parameter may stand for, apart from any interfaces that it must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Bound {
    Anything,
    /// A number, a string or an enum without values.
    Ordered,
    Number,
}

/// A type parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameter {
    /// Its place in [`Types::generics`].
    pub id: u32,
    /// Its place among the parameters of its own declaration.
    pub position: u32,
    pub bound: Bound,
}

/// A list of types: type arguments, parameters or the parts of a tuple.
pub(crate) type TypeList = Arc<[Type]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int,
    Float,
    Bool,
    Str,
    Json,
    Task,
    Array(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    /// Never directly of another optional: both would be the same null.
    Optional(Arc<Type>),
    Struct(usize, TypeList),
    Enum(usize, TypeList),
    Interface(usize, TypeList),
    /// Parameters and result.
    Function(TypeList, Arc<Type>),
    /// `Result<T>`, which `try` gives.
    Outcome(Arc<Type>),
    /// No value.
    Void,
    /// Two or more values.
    Tuple(TypeList),
    /// The literal `none`, before it is known what it is the absence of.
    None,
    /// Of an expression that never finishes, such as `return`.
    Never,
    /// A parameter of the host that takes everything.
    Any,
    Generic(Parameter),
    /// A part that is not known yet, such as the items of `[]`.
    Open,
    /// Of an expression whose error has been reported. It fits everywhere.
    Error,
}

impl Type {
    pub fn array(self) -> Self {
        Self::Array(self.into())
    }

    pub fn optional(self) -> Self {
        match self {
            Self::Optional(_) | Self::None | Self::Error => self,
            Self::Never => Self::None,
            _ => Self::Optional(self.into()),
        }
    }

    pub fn function(params: impl Into<TypeList>, result: Self) -> Self {
        Self::Function(params.into(), result.into())
    }

    /// The type without its `?`.
    pub fn present(&self) -> &Self {
        if let Self::Optional(inner) = self { inner } else { self }
    }

    pub fn of_values(mut values: Vec<Self>) -> Self {
        match values.len() {
            0 => Self::Void,
            1 => values.remove(0),
            _ => Self::Tuple(values.into()),
        }
    }

    /// The parts of a tuple; otherwise the type itself, if it has a value.
    pub fn values(&self) -> &[Self] {
        match self {
            Self::Void | Self::Never => &[],
            Self::Tuple(values) => values,
            single => std::slice::from_ref(single),
        }
    }

    pub fn of_constant(constant: &Constant) -> Self {
        match constant {
            Constant::Null => Self::None,
            Constant::Bool(_) => Self::Bool,
            Constant::Int(_) => Self::Int,
            Constant::Float(_) => Self::Float,
            Constant::Str(_) => Self::Str,
        }
    }

    pub fn is_number(&self) -> bool {
        matches!(
            self,
            Self::Int | Self::Float | Self::Generic(Parameter { bound: Bound::Number, .. })
        )
    }

    /// Whether an expression of this type needs no further thought: it is faulty or never ends.
    pub fn is_moot(&self) -> bool {
        matches!(self, Self::Error | Self::Never)
    }

    /// The declaration of a struct, an enum or an interface.
    pub fn declaration(&self) -> Option<Target> {
        match *self {
            Self::Struct(index, _) => Some(Target::Struct(index)),
            Self::Enum(index, _) => Some(Target::Enum(index)),
            Self::Interface(index, _) => Some(Target::Interface(index)),
            _ => None,
        }
    }

    /// Whether two types differ at most in their parts.
    pub fn has_shape_of(&self, other: &Self) -> bool {
        std::mem::discriminant(self) == std::mem::discriminant(other)
            && self.declaration() == other.declaration()
            && self.parts().count() == other.parts().count()
    }

    /// The types directly inside this one, as it is written.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (many, last): (&[Self], _) = match self {
            Self::Array(inner) | Self::Optional(inner) | Self::Outcome(inner) => (&[], Some(inner)),
            Self::Map(key, value) => (std::slice::from_ref(key), Some(value)),
            Self::Function(params, result) => (params, Some(result)),
            Self::Tuple(all)
            | Self::Struct(_, all)
            | Self::Enum(_, all)
            | Self::Interface(_, all) => (all, None),
            _ => (&[], None),
        };
        many.iter().chain(last.map(|last| &**last))
    }

    /// Whether this type or any inside it passes a test.
    pub fn mentions(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.mentions(test))
    }

    /// Whether it is written with more than `limit` types in all.
    pub fn is_larger_than(&self, mut limit: usize) -> bool {
        self.mentions(&mut |_| limit.checked_sub(1).map(|less| limit = less).is_none())
    }

    pub fn is_open(&self) -> bool {
        self.mentions(&mut |part| matches!(part, Self::Open))
    }

    /// Whether a type is complete, unlike those of `[]` and `none`.
    pub fn is_known(&self) -> bool {
        !self.mentions(&mut |part| matches!(part, Self::Open | Self::None))
    }

    pub fn has_error(&self) -> bool {
        self.mentions(&mut |part| matches!(part, Self::Error))
    }

    pub fn is_generic(&self) -> bool {
        self.mentions(&mut |part| matches!(part, Self::Generic(_)))
    }

    /// The type with each type parameter replaced by its binding. With no bindings they stay.
    pub fn substitute(&self, bindings: &[Self]) -> Self {
        match self {
            _ if bindings.is_empty() => self.clone(),
            Self::Generic(parameter) => {
                bindings.get(parameter.position as usize).cloned().unwrap_or(Self::Error)
            }
            _ => self.map_parts(|part| part.substitute(bindings)),
        }
    }

    /// The same shape of type, with something else for each of its [`Self::parts`].
    pub fn map_parts(&self, mut one: impl FnMut(&Self) -> Self) -> Self {
        let mut each = |all: &TypeList| all.iter().map(&mut one).collect::<TypeList>();
        match self {
            Self::Struct(_, args) | Self::Enum(_, args) if args.is_empty() => self.clone(),
            Self::Array(item) => one(item).array(),
            Self::Optional(inner) => one(inner).optional(),
            Self::Outcome(inner) => Self::Outcome(one(inner).into()),
            Self::Map(key, value) => Self::Map(one(key).into(), one(value).into()),
            Self::Function(params, result) => Self::function(each(params), one(result)),
            Self::Tuple(parts) => Self::Tuple(each(parts)),
            Self::Struct(index, args) => Self::Struct(*index, each(args)),
            Self::Enum(index, args) => Self::Enum(*index, each(args)),
            Self::Interface(index, args) => Self::Interface(*index, each(args)),
            other => other.clone(),
        }
    }
}

/// What is passed for a parameter or a field that is left out.
#[derive(Clone, Debug)]
pub(crate) enum Fallback {
    Constant(Constant),
    /// Worked out anew each time, by a function with the same type parameters.
    Call(FnId),
}

#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub name: String,
    pub ty: Type,
    pub default: Option<Fallback>,
}

impl Param {
    pub fn new(name: &str, ty: Type) -> Self {
        Self { name: name.into(), ty, default: None }
    }
}

/// Anything that takes arguments: a function, an event, a struct literal or a variant.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub name: String,
    /// Those of its owner come first.
    pub generics: Vec<Parameter>,
    /// The type that it is a method, a literal or a variant of.
    pub owner: Option<Type>,
    pub params: Vec<Param>,
    pub result: Type,
}

impl Signature {
    pub fn new(name: &str, params: Vec<Param>, result: Type) -> Self {
        Self { name: name.into(), generics: Vec::new(), owner: None, params, result }
    }

    pub fn takes_self(&self) -> bool {
        self.params.first().is_some_and(|param| param.name == "self")
    }

    /// How many of the type parameters are its owner's.
    pub fn owner_generics(&self) -> usize {
        let is_owners = |parameter: &&Parameter| {
            let mut is_it = |part: &Type| *part == Type::Generic(**parameter);
            self.owner.as_ref().is_some_and(|owner| owner.mentions(&mut is_it))
        };
        self.generics.iter().take_while(is_owners).count()
    }
}
