//! The types of the language, and the shapes of a program's structs, enums and functions.

use crate::resolve::FnId;
use brasa_vm::{Constant, Slot};
use std::sync::Arc;

/// What a type parameter of the library may stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Bound {
    Anything,
    /// A number, a string or an enum without values.
    Ordered,
    Number,
}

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
    Struct(usize),
    Enum(usize),
    /// Parameters and result.
    Function(Arc<[Type]>, Arc<Type>),
    /// What `try` gives.
    Outcome(Arc<Type>),
    /// No value.
    Void,
    /// Two or more values.
    Several(Arc<[Type]>),
    /// The literal `none`, before it is known what it is the absence of.
    None,
    /// Of an expression that never finishes, such as `return`.
    Never,
    /// A parameter of the host that takes everything.
    Any,
    Generic(usize, Bound),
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

    /// The type without its `?`.
    pub fn present(&self) -> &Self {
        if let Self::Optional(inner) = self { inner } else { self }
    }

    pub fn of_values(mut values: Vec<Self>) -> Self {
        match values.len() {
            0 => Self::Void,
            1 => values.remove(0),
            _ => Self::Several(values.into()),
        }
    }

    /// The types of the values that an expression of this type leaves.
    pub fn values(&self) -> &[Self] {
        match self {
            Self::Void | Self::Never => &[],
            Self::Several(values) => values,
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
        matches!(self, Self::Int | Self::Float | Self::Generic(_, Bound::Number))
    }

    /// Whether an expression of this type needs no further thought: it is faulty or never ends.
    pub fn is_moot(&self) -> bool {
        matches!(self, Self::Error | Self::Never)
    }

    /// The types directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let (many, last): (&[Self], _) = match self {
            Self::Array(inner) | Self::Optional(inner) | Self::Outcome(inner) => (&[], Some(inner)),
            Self::Map(key, value) => (std::slice::from_ref(key), Some(value)),
            Self::Function(params, result) => (params, Some(result)),
            Self::Several(values) => (values, None),
            _ => (&[], None),
        };
        many.iter().chain(last.map(|last| &**last))
    }

    /// Whether this type or any inside it passes a test.
    pub fn mentions(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.mentions(test))
    }

    pub fn is_open(&self) -> bool {
        self.mentions(&mut |part| *part == Self::Open)
    }

    pub fn has_error(&self) -> bool {
        self.mentions(&mut |part| *part == Self::Error)
    }

    /// The type with each type parameter replaced by its binding.
    pub fn substitute(&self, bindings: &[Self]) -> Self {
        let one = |ty: &Self| ty.substitute(bindings);
        match self {
            _ if bindings.is_empty() => self.clone(),
            Self::Generic(index, _) => bindings[*index].clone(),
            Self::Array(item) => one(item).array(),
            Self::Optional(inner) => one(inner).optional(),
            Self::Map(key, value) => Self::Map(one(key).into(), one(value).into()),
            Self::Function(params, result) => {
                Self::Function(params.iter().map(one).collect(), one(result).into())
            }
            other => other.clone(),
        }
    }
}

/// What is passed for a parameter or a field that is left out.
#[derive(Clone, Debug)]
pub(crate) enum Fallback {
    Constant(Constant),
    /// Worked out anew each time.
    Call(FnId),
}

#[derive(Clone, Debug)]
pub(crate) struct Param {
    pub name: String,
    pub ty: Type,
    pub default: Option<Fallback>,
}

/// Anything that takes arguments: a function, an event, a struct literal or a variant.
#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub name: String,
    pub generics: Vec<Bound>,
    pub params: Vec<Param>,
    pub result: Type,
}

#[derive(Clone, Debug)]
pub(crate) struct Enum {
    pub name: String,
    pub variants: Vec<Arc<Signature>>,
    /// With no values in any variant, it is the variant's position.
    /// Otherwise it is a record of the position and the values.
    pub is_plain: bool,
}

/// The fields of an outcome's record. Its values follow, unless it failed.
pub(crate) const OUTCOME_FIELDS: [(&str, Type); 3] =
    [("failed", Type::Bool), ("code", Type::Int), ("error", Type::Str)];

/// A program's structs and enums.
#[derive(Clone, Debug, Default)]
pub(crate) struct Types {
    pub structs: Vec<Arc<Signature>>,
    pub enums: Vec<Enum>,
}

impl Types {
    pub fn is_plain_enum(&self, ty: &Type) -> bool {
        matches!(ty, Type::Enum(index) if self.enums[*index].is_plain)
    }

    pub fn satisfies(&self, ty: &Type, bound: Bound) -> bool {
        let ordered =
            || matches!(ty, Type::Str | Type::Generic(_, Bound::Ordered)) || self.is_plain_enum(ty);
        bound == Bound::Anything
            || ty.is_number()
            || ty.is_moot()
            || bound == Bound::Ordered && ordered()
    }

    pub fn slot(&self, ty: &Type) -> Slot {
        match ty {
            _ if self.is_plain_enum(ty) => Slot::Int,
            Type::Int => Slot::Int,
            Type::Float => Slot::Float,
            Type::Bool => Slot::Bool,
            Type::Str => Slot::Str,
            Type::Json | Type::Optional(_) => Slot::Any,
            _ => Slot::Handle,
        }
    }

    /// A type as a program writes it.
    pub fn name(&self, ty: &Type) -> String {
        let list =
            |types: &[Type]| types.iter().map(|ty| self.name(ty)).collect::<Vec<_>>().join(", ");
        match ty {
            Type::Int => "int".into(),
            Type::Float => "float".into(),
            Type::Bool => "bool".into(),
            Type::Str => "str".into(),
            Type::Json => "json".into(),
            Type::Task => "task".into(),
            Type::Array(item) => format!("[{}]", self.name(item)),
            Type::Map(key, value) => format!("[{}: {}]", self.name(key), self.name(value)),
            Type::Optional(inner) if matches!(**inner, Type::Function(..)) => {
                format!("({})?", self.name(inner))
            }
            Type::Optional(inner) => format!("{}?", self.name(inner)),
            Type::Struct(index) => self.structs[*index].name.clone(),
            Type::Enum(index) => self.enums[*index].name.clone(),
            Type::Function(params, result) if **result == Type::Void => {
                format!("fn({})", list(params))
            }
            Type::Function(params, result) => {
                format!("fn({}) -> {}", list(params), self.name(result))
            }
            Type::Outcome(value) => format!("try {}", self.name(value)),
            Type::Void | Type::Never | Type::Several(_) => format!("({})", list(ty.values())),
            Type::None => "none".into(),
            Type::Any => "any".into(),
            Type::Generic(..) | Type::Open | Type::Error => "_".into(),
        }
    }

    /// A type as an error message calls it.
    pub fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Void => "no value".into(),
            _ => format!("`{}`", self.name(ty)),
        }
    }
}
