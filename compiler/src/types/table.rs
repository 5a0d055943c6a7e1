//! What a program has declared, as types, and how types are written.

use super::*;
use brasa_vm::Slot;
use std::collections::HashMap;

/// The fields of an outcome's record. Its value follows, unless it failed.
pub(crate) const OUTCOME_FIELDS: [(&str, Type); 3] =
    [("failed", Type::Bool), ("code", Type::Int), ("error", Type::Str)];

#[derive(Clone, Debug)]
pub(crate) struct Struct {
    /// That of its literal, whose parameters are the fields.
    pub signature: Arc<Signature>,
    pub is_value: bool,
    pub is_library: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Enum {
    pub name: String,
    pub variants: Vec<Arc<Signature>>,
    /// With no values in any variant, it is the variant's position.
    /// Otherwise it is a record of the position and the values.
    pub is_plain: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Interface {
    pub name: String,
    /// What a type must have to belong to it.
    pub methods: Vec<(String, FnId)>,
}

/// What is known of a type parameter beyond its [`Parameter`].
#[derive(Clone, Debug)]
pub(crate) struct Generic {
    pub name: String,
    pub interfaces: Vec<Type>,
}

/// A program's declarations. Each list is in the order of the resolver's.
#[derive(Clone, Debug, Default)]
pub(crate) struct Types {
    pub structs: Vec<Struct>,
    pub enums: Vec<Enum>,
    pub interfaces: Vec<Interface>,
    pub generics: Vec<Generic>,
    pub functions: Vec<Arc<Signature>>,
    /// The methods of each struct, enum and interface.
    pub methods: HashMap<Target, HashMap<String, FnId>>,
}

impl Types {
    pub fn is_plain_enum(&self, ty: &Type) -> bool {
        matches!(ty, Type::Enum(index, _) if self.enums[*index].is_plain)
    }

    /// A struct's fields as they are declared, with its type parameters in their types.
    pub fn declared_fields(&self, ty: &Type) -> &[Param] {
        if let Type::Struct(index, _) = ty { &self.structs[*index].signature.params } else { &[] }
    }

    /// The types of the fields of a struct, a tuple or an outcome.
    pub fn fields(&self, ty: &Type) -> Vec<Type> {
        match ty {
            Type::Struct(_, args) => instantiate(self.declared_fields(ty), args),
            Type::Tuple(parts) => parts.to_vec(),
            Type::Outcome(value) => {
                OUTCOME_FIELDS.into_iter().map(|(_, ty)| ty).chain([(**value).clone()]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The position and type of a field of a struct, or of a tuple, whose fields are numbers.
    pub fn field(&self, ty: &Type, name: &str) -> Option<(usize, Type)> {
        match ty {
            Type::Struct(_, args) => {
                let fields = self.declared_fields(ty);
                let position = fields.iter().position(|field| field.name == name)?;
                Some((position, fields[position].ty.substitute(args)))
            }
            Type::Tuple(parts) => {
                let position = name.parse().ok()?;
                Some((position, Type::clone(parts.get(position)?)))
            }
            _ => None,
        }
    }

    pub fn variants(&self, ty: &Type) -> &[Arc<Signature>] {
        if let Type::Enum(index, _) = ty { &self.enums[*index].variants } else { &[] }
    }

    /// The types of the values that a variant carries.
    pub fn variant_values(&self, ty: &Type, position: usize) -> Vec<Type> {
        let Type::Enum(index, args) = ty else { return Vec::new() };
        instantiate(&self.enums[*index].variants[position].params, args)
    }

    /// What the machine is told that one slot holds.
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

    pub fn list(&self, types: &[Type]) -> String {
        types.iter().map(|ty| self.name(ty)).collect::<Vec<_>>().join(", ")
    }

    /// `name<int, str>`, or only the name if there are no arguments.
    pub fn applied(&self, name: &str, args: &[Type]) -> String {
        if args.is_empty() { name.into() } else { format!("{name}<{}>", self.list(args)) }
    }

    /// A type as a program writes it.
    pub fn name(&self, ty: &Type) -> String {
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
            Type::Struct(index, args) => self.applied(&self.structs[*index].signature.name, args),
            Type::Enum(index, args) => self.applied(&self.enums[*index].name, args),
            Type::Interface(index, args) => self.applied(&self.interfaces[*index].name, args),
            Type::Function(params, result) if **result == Type::Void => {
                format!("fn({})", self.list(params))
            }
            Type::Function(params, result) => {
                format!("fn({}) -> {}", self.list(params), self.name(result))
            }
            Type::Outcome(value) => format!("Result<{}>", self.name(value)),
            Type::Void | Type::Never | Type::Tuple(_) => format!("({})", self.list(ty.values())),
            Type::None => "none".into(),
            Type::Any => "any".into(),
            Type::Generic(parameter) => self.generics[parameter.id as usize].name.clone(),
            Type::Open | Type::Error => "_".into(),
        }
    }

    /// A type as an error message calls it.
    pub fn describe(&self, ty: &Type) -> String {
        match ty {
            Type::Void => "no value".into(),
            _ => format!("`{}`", self.name(ty)),
        }
    }

    /// `b: str = …`
    pub fn parameter(&self, param: &Param) -> String {
        let default = if param.default.is_some() { " = …" } else { "" };
        match &*param.name {
            "" => self.name(&param.ty),
            "self" => "self".into(),
            name => format!("{name}: {}{default}", self.name(&param.ty)),
        }
    }

    /// `name(a: int, b: str = …)`
    pub fn heading(&self, signature: &Signature) -> String {
        let params: Vec<_> = signature.params.iter().map(|param| self.parameter(param)).collect();
        format!("{}({})", signature.name, params.join(", "))
    }

    /// `Stack<int>.map<str>`: a generic function, with its type arguments.
    pub fn instance_name(&self, signature: &Signature, args: &[Type]) -> String {
        let (inherited, own) = args.split_at(signature.owner_generics());
        match (&signature.owner, signature.name.rsplit_once('.')) {
            (Some(owner), Some((ty, name))) if !inherited.is_empty() => {
                let owner_args: Vec<_> = owner.substitute(args).parts().cloned().collect();
                format!("{}.{}", self.applied(ty, &owner_args), self.applied(name, own))
            }
            _ => self.applied(&signature.name, own),
        }
    }

    /// `fn name(a: int) -> str`
    pub fn declaration(&self, signature: &Signature) -> String {
        match &signature.result {
            Type::Void => format!("fn {}", self.heading(signature)),
            result => format!("fn {} -> {}", self.heading(signature), self.name(result)),
        }
    }
}

fn instantiate(params: &[Param], args: &[Type]) -> Vec<Type> {
    params.iter().map(|param| param.ty.substitute(args)).collect()
}
