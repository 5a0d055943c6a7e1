//! A host's functions as JSON: written by `brasa caps`, read by `brasa check --host`.

use crate::error::Error;
use crate::machine::REVISION;
use crate::store;
use brasa_hostcalls::CAPABILITIES;
use brasa_vm::{Interface, Signature, Slot, Type};
use serde::{Deserialize, Serialize};
use std::path::Path;

#[derive(Serialize, Deserialize)]
struct Offer {
    #[serde(default)]
    host: String,
    #[serde(default)]
    machine: u32,
    capabilities: Vec<String>,
    functions: Vec<Function>,
}

#[derive(Serialize, Deserialize)]
struct Function {
    module: String,
    name: String,
    version: u16,
    hash: String,
    capability: Option<String>,
    params: Vec<SlotName>,
    returns: Vec<SlotName>,
    #[serde(default)]
    cycles: u32,
    #[serde(default)]
    signature: String,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SlotName {
    Int,
    Float,
    Bool,
    String,
    Handle,
    Any,
}

impl SlotName {
    fn of(ty: &Type) -> Self {
        match ty.slot() {
            Slot::Int => Self::Int,
            Slot::Float => Self::Float,
            Slot::Bool => Self::Bool,
            Slot::Str => Self::String,
            Slot::Handle => Self::Handle,
            Slot::Any => Self::Any,
        }
    }

    /// A source type that takes this slot.
    fn source_type(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Float => "float",
            Self::Bool => "bool",
            Self::String => "str",
            Self::Handle => "[any]",
            Self::Any => "any",
        }
    }
}

impl Function {
    fn of(signature: &Signature) -> Self {
        Self {
            module: signature.module.clone(),
            name: signature.name.clone(),
            version: signature.version,
            hash: format!("{:#018x}", signature.contract_hash()),
            capability: signature.capability.clone(),
            params: signature.params.iter().map(|param| SlotName::of(&param.ty)).collect(),
            returns: signature.returns.iter().map(SlotName::of).collect(),
            cycles: signature.cycles,
            signature: signature.to_string(),
        }
    }

    /// A signature with this contract. `None` if the hash is not that of the other fields, since
    /// no cartridge could then call the function.
    fn contract(&self) -> Result<Option<Signature>, String> {
        let param = |(index, slot): (usize, &SlotName)| format!("p{index}: {}", slot.source_type());
        let params: Vec<String> = self.params.iter().enumerate().map(param).collect();
        let returns: Vec<&str> = self.returns.iter().map(|slot| slot.source_type()).collect();
        let mut declaration = format!("{}.{}({})", self.module, self.name, params.join(", "));
        if !returns.is_empty() {
            declaration += &format!(" -> ({})", returns.join(", "));
        }
        let mut signature = Signature::parse(&declaration, &Interface::default())?;
        (signature.version, signature.capability) = (self.version, self.capability.clone());
        let hash = u64::from_str_radix(self.hash.trim_start_matches("0x"), 16)
            .map_err(|_| format!("`{}` is not a contract hash", self.hash))?;
        Ok((signature.contract_hash() == hash).then_some(signature))
    }
}

/// This console's offer.
pub(super) fn offered() -> String {
    let offer = Offer {
        host: concat!("brasa ", env!("CARGO_PKG_VERSION")).to_owned(),
        machine: REVISION,
        capabilities: CAPABILITIES.iter().map(|&name| name.to_owned()).collect(),
        functions: brasa_hostcalls::host().interface().functions.iter().map(Function::of).collect(),
    };
    format!("{:#}\n", serde_json::json!(offer))
}

/// Another host, as far as loading a cartridge goes.
pub(super) struct OtherHost {
    pub interface: Interface,
    /// Capabilities that its functions need and that it does not grant.
    pub withheld: Vec<String>,
}

pub(super) fn read(path: &Path) -> Result<OtherHost, Error> {
    let invalid = |reason: String| {
        Error::invalid(path.display(), format_args!("not the output of `brasa caps`: {reason}"))
    };
    let offer: Offer = serde_json::from_str(&store::read_text(path)?)
        .map_err(|error| invalid(error.to_string()))?;
    let mut interface = Interface::default();
    for function in &offer.functions {
        interface.functions.extend(function.contract().map_err(invalid)?);
    }
    let needed = offer.functions.into_iter().filter_map(|function| function.capability);
    let withheld = needed.filter(|name| !offer.capabilities.contains(name)).collect();
    Ok(OtherHost { interface, withheld })
}
