//! Binds an image's host calls to a host: capabilities, contract hashes and patching.

use crate::error::{LoadError, MissingCapability, Rule};
use crate::image::{Image, Import};
use crate::isa::Opcode;
use crate::signature::{Interface, Signature};
use crate::verify::{Body, entry};
use std::collections::{BTreeMap, BTreeSet};

/// A stranger chose these names, and they are shown in terminals.
fn label(import: &Import) -> String {
    format!("{}.{}", import.module, import.name).escape_debug().to_string()
}

/// Refuses what a file may not hold, whatever the host.
pub(crate) fn check_host_calls(image: &Image, bodies: &[Body]) -> Result<(), LoadError> {
    let mut seen = BTreeSet::new();
    for import in &image.imports {
        if !seen.insert((&import.module, &import.name, import.version)) {
            let problem = format!("duplicate entry for {}", label(import));
            return Err(LoadError::Malformed { place: "SYSC section", problem });
        }
    }
    for (index, body) in bodies.iter().enumerate() {
        for (instruction, &offset) in body.instructions.iter().zip(&body.offsets) {
            match instruction.opcode {
                Opcode::Syscall => Err(Rule::RawSyscall),
                Opcode::Hostcall => {
                    entry(&image.imports, instruction.index(), "SYSC entry").map(drop)
                }
                _ => Ok(()),
            }
            .map_err(|rule| rule.at(index, offset))?;
        }
    }
    Ok(())
}

/// Whether the program may call each of the host's functions.
pub(crate) fn grant(image: &Image, host: &Interface, denied: &[String]) -> Vec<bool> {
    let asked: BTreeSet<_> = image.manifest.capabilities.iter().collect();
    let granted = |name: &String| asked.contains(name) && !denied.contains(name);
    host.functions.iter().map(|function| function.capability.as_ref().is_none_or(granted)).collect()
}

/// The syscall id of each SYSC entry, or everything that is missing.
pub(crate) fn resolve(
    image: &Image,
    host: &Interface,
    granted: &[bool],
    denied: &[String],
) -> Result<Vec<usize>, LoadError> {
    let by_hash: BTreeMap<_, _> =
        host.functions.iter().map(Signature::contract_hash).zip(0..).collect();
    let mut ids = Vec::new();
    let mut functions = Vec::new();
    let mut needs = BTreeMap::<&String, Vec<String>>::new();
    for import in &image.imports {
        let Some(&id) = by_hash.get(&import.hash) else {
            functions.push(describe_missing(import, host));
            continue;
        };
        let signature: &Signature = &host.functions[id];
        if signature.import() != *import {
            let problem = format!(
                "wrong shape: {} does not match its hash, which is that of {signature}",
                label(import)
            );
            return Err(LoadError::Malformed { place: "SYSC section", problem });
        }
        if let Some(capability) = signature.capability.as_ref().filter(|_| !granted[id]) {
            needs.entry(capability).or_default().push(signature.path());
        }
        ids.push(id);
    }
    if functions.is_empty() && needs.is_empty() {
        return Ok(ids);
    }
    let capabilities = needs.into_iter().map(|(name, needed_by)| MissingCapability {
        name: name.clone(),
        denied: denied.contains(name),
        needed_by,
    });
    Err(LoadError::Unresolved { functions, capabilities: capabilities.collect() })
}

fn describe_missing(import: &Import, host: &Interface) -> String {
    let wanted = format!("{} v{} ({:#018x})", label(import), import.version, import.hash);
    let same_name = |offer: &&Signature| offer.module == import.module && offer.name == import.name;
    match host.functions.iter().find(same_name) {
        Some(offer) => format!("{wanted}; the host has v{}: {offer}", offer.version),
        None => wanted,
    }
}

pub(crate) fn patch(body: &mut Body, ids: &[usize]) {
    for call in body.instructions.iter_mut().filter(|call| call.opcode == Opcode::Hostcall) {
        call.opcode = Opcode::Syscall;
        call.a = ids[call.index()] as i64;
    }
}
