//! A host's functions and types as JSON: written by `brasa caps`, read by `brasa check --host`.

use brasa_desktop::files;
use brasa_hostcalls::CAPABILITIES;
use brasa_machine::{Cartridge, Error, wording};
use brasa_vm::{EnumType, Interface, Param, Program, Revision, Signature, Slot, StructType, Type};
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
    // The types are for compilers. A cartridge does not name them, so `check` has no use for them.
    #[serde(skip_deserializing)]
    enums: Vec<Enum>,
    #[serde(skip_deserializing)]
    structs: Vec<Struct>,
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

#[derive(Serialize)]
struct Enum {
    name: String,
    /// Each one's value is its position.
    variants: Vec<String>,
}

#[derive(Serialize)]
struct Struct {
    name: String,
    /// In the record's order.
    fields: Vec<Field>,
}

#[derive(Serialize)]
struct Field {
    name: String,
    #[serde(rename = "type")]
    source_type: String,
    slot: SlotName,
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

impl Enum {
    fn of(ty: &EnumType) -> Self {
        Self { name: ty.name.clone(), variants: ty.variants.clone() }
    }
}

impl Struct {
    fn of(ty: &StructType) -> Self {
        let field = |field: &Param| Field {
            name: field.name.clone(),
            source_type: field.ty.to_string(),
            slot: SlotName::of(&field.ty),
        };
        Self { name: ty.name.clone(), fields: ty.fields.iter().map(field).collect() }
    }
}

/// This console's offer.
pub(super) fn offered() -> String {
    let host = brasa_hostcalls::host();
    let interface = host.interface();
    let offer = Offer {
        host: concat!("brasa ", env!("CARGO_PKG_VERSION")).to_owned(),
        machine: Revision::NEWEST.number().into(),
        capabilities: CAPABILITIES.iter().map(|&name| name.to_owned()).collect(),
        functions: interface.functions.iter().map(Function::of).collect(),
        enums: interface.enums.iter().map(Enum::of).collect(),
        structs: interface.structs.iter().map(Struct::of).collect(),
    };
    format!("{:#}\n", serde_json::json!(offer))
}

/// Fails with all that `cartridge` would miss on the host that the file at `path` describes.
pub(super) fn check_against(cartridge: &Cartridge, path: &Path) -> Result<(), Error> {
    let invalid = |reason: String| {
        Error::invalid(path.display(), format_args!("not the output of `brasa caps`: {reason}"))
    };
    let offer: Offer = serde_json::from_str(&files::read_text(path)?)
        .map_err(|error| invalid(error.to_string()))?;
    let mut interface = Interface::default();
    for function in &offer.functions {
        interface.functions.extend(function.contract().map_err(invalid)?);
    }
    let is_withheld = |name: &String| !offer.capabilities.contains(name);
    let theirs = offer.functions.iter().filter_map(|function| function.capability.clone());
    let withheld: Vec<String> = theirs.filter(is_withheld).collect();
    let refusal = Program::load(cartridge.image(), &interface, &withheld).err();

    let mut reasons = Vec::from_iter(refusal.as_ref().map(ToString::to_string));
    // The loader cannot tell which capability a function needs when the host has no such function.
    let host = brasa_hostcalls::host();
    let is_used = |ours: &&Signature| {
        cartridge.image().imports.iter().any(|import| import.hash == ours.contract_hash())
    };
    let used = host.interface().functions.iter().filter(is_used);
    let mut unknown: Vec<&str> = used.filter_map(|ours| ours.capability.as_deref()).collect();
    unknown.retain(|name| is_withheld(&(*name).into()) && !withheld.iter().any(|it| it == name));
    unknown.sort_unstable();
    unknown.dedup();
    if !unknown.is_empty() {
        let noun = if unknown.len() == 1 { "capability" } else { "capabilities" };
        reasons.push(format!("the host lacks the {noun} {}", wording::listed(&unknown)));
    }
    let (needed, newest) = (cartridge.revision(), offer.machine);
    if (1..needed.number().into()).contains(&newest) {
        reasons
            .push(format!("it needs machine revision {needed}, and the host goes up to {newest}"));
    }
    match (refusal, reasons.len()) {
        (_, 0) => Ok(()),
        (Some(refusal), 1) => Err(cartridge.refusal(&refusal)),
        _ => Err(Error::invalid(cartridge.name(), reasons.join("; "))),
    }
}
