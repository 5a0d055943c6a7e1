//! What a host offers, as data: read by the loader, by compilers and by manuals.

use crate::image::{Constant, Import};
use crate::value::Kind;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The type of one stack slot in a contract. The codes never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Slot {
    /// An int.
    Int = 1,
    /// A float; an int is accepted as an argument, and widened.
    Float = 2,
    /// A bool.
    Bool = 3,
    /// A string.
    Str = 4,
    /// An array, record, map, closure or task.
    Handle = 5,
    /// Any value.
    Any = 6,
}

impl Slot {
    /// The byte that stands for this slot in a hash.
    pub const fn code(self) -> u8 {
        self as u8
    }

    pub(crate) const fn name(self) -> &'static str {
        match self {
            Self::Int => "an int",
            Self::Float => "a number",
            Self::Bool => "a bool",
            Self::Str => "a string",
            Self::Handle => "a handle",
            Self::Any => "any value",
        }
    }

    /// The kinds that fit as a result, as a set of [`Kind::bit`]s.
    pub(crate) const fn results(self) -> u16 {
        match self {
            Self::Int => Kind::Int.bit(),
            Self::Float => Kind::Float.bit(),
            Self::Bool => Kind::Bool.bit(),
            Self::Str => Kind::Str.bit(),
            Self::Handle => !(Kind::Array.bit() - 1),
            Self::Any => u16::MAX,
        }
    }

    /// The kinds that fit as an argument.
    pub(crate) const fn arguments(self) -> u16 {
        self.results() | if matches!(self, Self::Float) { Kind::Int.bit() } else { 0 }
    }
}

/// A parameter's or result's type as a compiler sees it. Only its [`Slot`] is in the contract.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Type {
    /// `int`
    Int,
    /// `float`
    Float,
    /// `bool`
    Bool,
    /// `str`
    Str,
    /// `json`: null, a bool, a number, a string, or an array or string-keyed map of those.
    Json,
    /// `any`
    Any,
    /// `[T]`
    Array(Box<Type>),
    /// `T?`: the value, or null.
    Optional(Box<Type>),
    /// One of the host's enums: a variant's position.
    Enum(String),
    /// One of the host's structs: a record of its fields.
    Struct(String),
}

impl Type {
    /// The slot that holds a value of this type.
    pub fn slot(&self) -> Slot {
        match self {
            Self::Int | Self::Enum(_) => Slot::Int,
            Self::Float => Slot::Float,
            Self::Bool => Slot::Bool,
            Self::Str => Slot::Str,
            Self::Array(_) | Self::Struct(_) => Slot::Handle,
            Self::Json | Self::Any | Self::Optional(_) => Slot::Any,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Int => f.write_str("int"),
            Self::Float => f.write_str("float"),
            Self::Bool => f.write_str("bool"),
            Self::Str => f.write_str("str"),
            Self::Json => f.write_str("json"),
            Self::Any => f.write_str("any"),
            Self::Array(item) => write!(f, "[{item}]"),
            Self::Optional(inner) => write!(f, "{inner}?"),
            Self::Enum(name) | Self::Struct(name) => f.write_str(name),
        }
    }
}

/// A parameter of a host function, or a field of a host struct.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Param {
    /// The name.
    pub name: String,
    /// The type.
    pub ty: Type,
    /// What a compiler passes when the caller leaves it out.
    pub default: Option<Constant>,
}

/// One host function. It prints as it was declared.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Signature {
    /// The module, such as `gfx`.
    pub module: String,
    /// The name within the module.
    pub name: String,
    /// The version of the contract.
    pub version: u16,
    /// The parameters.
    pub params: Vec<Param>,
    /// The results.
    pub returns: Vec<Type>,
    /// The capability that a program needs to call it.
    pub capability: Option<String>,
    /// What each call costs, beyond what the handler charges.
    pub cycles: u32,
    /// What it does.
    pub doc: String,
    pub(crate) declaration: String,
}

impl Signature {
    /// The 64-bit FNV-1a hash by which programs name this function.
    pub fn contract_hash(&self) -> u64 {
        let mut bytes = [self.module.as_bytes(), &[0], self.name.as_bytes(), &[0]].concat();
        bytes.push(self.params.len() as u8);
        bytes.extend(self.params.iter().map(|param| param.ty.slot().code()));
        bytes.extend(self.returns.iter().map(|ty| ty.slot().code()));
        if self.returns.is_empty() {
            let void = 0;
            bytes.push(void);
        }
        bytes.extend(self.version.to_le_bytes());
        bytes.into_iter().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
            (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
        })
    }

    /// The SYSC entry that declares this function.
    pub fn import(&self) -> Import {
        Import {
            module: self.module.clone(),
            name: self.name.clone(),
            version: self.version,
            args: self.params.len() as u16,
            returns: self.returns.len() as u16,
            hash: self.contract_hash(),
        }
    }

    /// `module.name`
    pub fn path(&self) -> String {
        format!("{}.{}", self.module, self.name)
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.declaration)
    }
}

/// An enum that host functions take or give.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct EnumType {
    /// The name.
    pub name: String,
    /// The variants; each one's value is its position.
    pub variants: Vec<String>,
    /// What it means.
    pub doc: String,
}

/// A struct that host functions take or give.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StructType {
    /// The name.
    pub name: String,
    /// The fields, in the record's order.
    pub fields: Vec<Param>,
    /// What it means.
    pub doc: String,
}

/// Everything that a host offers, without the code behind it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Interface {
    /// The functions. A function's syscall id is its position.
    pub functions: Vec<Signature>,
    /// The enums that they mention.
    pub enums: Vec<EnumType>,
    /// The structs that they mention.
    pub structs: Vec<StructType>,
}
