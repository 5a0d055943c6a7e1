//! The host's functions and structs, in the language's types.

use super::*;
use crate::types::Fallback;

impl Checker<'_, '_> {
    pub(super) fn host_signature(&mut self, index: usize) -> Arc<Signature> {
        if !self.program.hosts.contains_key(&index) {
            let host = &self.interface.functions[index];
            let results = host.returns.iter().map(|ty| self.host_type(ty, Type::Json));
            let result = Type::of_values(results.collect());
            let signature = Signature::new(&host.path(), self.host_params(&host.params), result);
            self.program.hosts.insert(index, signature.into());
        }
        self.program.hosts[&index].clone()
    }

    pub(super) fn host_params(&self, params: &[brasa_vm::Param]) -> Vec<Param> {
        let param = |host: &brasa_vm::Param| Param {
            default: host.default.clone().map(Fallback::Constant),
            ..Param::new(&host.name, self.host_type(&host.ty, Type::Any))
        };
        params.iter().map(param).collect()
    }

    /// The host's enums and structs come first in the program's tables.
    fn host_type(&self, ty: &brasa_vm::Type, any: Type) -> Type {
        use brasa_vm::Type as Host;
        match ty {
            Host::Int => Type::Int,
            Host::Float => Type::Float,
            Host::Bool => Type::Bool,
            Host::Str => Type::Str,
            Host::Json => Type::Json,
            Host::Array(item) => self.host_type(item, any).array(),
            Host::Optional(inner) => self.host_type(inner, any).optional(),
            Host::Enum(name) => {
                let index = self.interface.enums.iter().position(|known| known.name == *name);
                index.map_or(Type::Int, |index| Type::Enum(index, Arc::default()))
            }
            Host::Struct(name) => {
                let index = self.interface.structs.iter().position(|known| known.name == *name);
                index.map_or(any, |index| Type::Struct(index, Arc::default()))
            }
            _ => any,
        }
    }
}
