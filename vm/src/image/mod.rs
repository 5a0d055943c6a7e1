//! A PBX file as plain data. Nothing here is trusted until it has been loaded.

mod read;
mod write;

use crate::isa::Instruction;
use crate::revision::Revision;
use crate::signature::Slot;
use serde::{Deserialize, Serialize};

const MAGIC: &[u8; 4] = b"PBX\0";
const RELEASE_FLAG: u8 = 1;
const HEADER_SIZE: usize = 32;
const HEADER_PADDING: usize = 20;
const DIRECTORY_ENTRY_SIZE: usize = 12;

mod section {
    pub const CONSTANTS: u32 = 0;
    pub const FUNCTIONS: u32 = 1;
    pub const CODE: u32 = 2;
    pub const EXPORTS: u32 = 4;
    pub const IMPORTS: u32 = 5;
    pub const EVENTS: u32 = 6;
    pub const MANIFEST: u32 = 7;
    pub const ASSETS: u32 = 8;
    pub const SKIPPABLE: u32 = 1 << 31;
}

mod tag {
    pub const NULL: u8 = 0;
    pub const INT: u8 = 1;
    pub const FLOAT: u8 = 2;
    pub const BOOL: u8 = 3;
    pub const STR: u8 = 4;
}

/// The contents of a PBX file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Image {
    /// Marks a release build; changes nothing at run time.
    pub release: bool,
    /// The constant pool.
    pub constants: Vec<Constant>,
    /// The function table. Function 0 is the entry.
    pub functions: Vec<Function>,
    /// The instructions of all functions.
    pub code: Vec<u8>,
    /// Functions that a host may call by name.
    pub exports: Vec<Export>,
    /// The SYSC table: the host functions that the code calls.
    pub imports: Vec<Import>,
    /// The events; an event's id is its position.
    pub events: Vec<Event>,
    /// What the cartridge says of itself.
    pub manifest: Manifest,
    /// The asset table, which only the host reads.
    pub assets: Vec<u8>,
}

impl Image {
    /// The largest file that loads, in bytes.
    pub const MAX_FILE_SIZE: usize = 256 << 20;
}

/// A literal. Floats compare by their bits.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Constant {
    /// The absent value.
    Null,
    /// A truth value.
    Bool(bool),
    /// A 64-bit integer.
    Int(i64),
    /// An IEEE double.
    Float(f64),
    /// UTF-8 text.
    Str(String),
}

impl Constant {
    fn identity(&self) -> (u8, u64, &str) {
        match self {
            Self::Null => (tag::NULL, 0, ""),
            Self::Bool(value) => (tag::BOOL, u64::from(*value), ""),
            Self::Int(value) => (tag::INT, *value as u64, ""),
            Self::Float(value) => (tag::FLOAT, value.to_bits(), ""),
            Self::Str(text) => (tag::STR, 0, text),
        }
    }
}

impl PartialEq for Constant {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Constant {}

impl std::hash::Hash for Constant {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

/// A function's place in the code section, and its shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Function {
    /// Where its code starts, in bytes.
    pub offset: u32,
    /// The size of its code, in bytes.
    pub length: u32,
    /// Parameters, with a closure's hidden one.
    pub params: u16,
    /// Local slots beyond the parameters.
    pub locals: u16,
    /// Results.
    pub returns: u16,
    /// The most values that its operand stack ever holds.
    pub max_stack: u16,
}

impl Function {
    /// Parameters and locals, which lie beneath the operand stack.
    pub(crate) fn variables(&self) -> usize {
        usize::from(self.params) + usize::from(self.locals)
    }

    pub(crate) fn frame_size(&self) -> usize {
        self.variables() + usize::from(self.max_stack)
    }

    /// Whether a closure over this function has the shape that a `CALL_CLOSURE` states.
    pub(crate) fn fits_call(&self, call: &Instruction) -> bool {
        usize::from(self.params) == call.index() + 1 && self.returns == call.b
    }

    pub(crate) fn closure_mismatch(&self, call: &Instruction) -> Option<String> {
        (!self.fits_call(call)).then(|| {
            let (takes, returns) = (self.params - 1, self.returns);
            let (given, asked) = (call.a, call.b);
            format!("a closure of {takes} arguments and {returns} results is called with {given} for {asked}")
        })
    }
}

/// A function that a host may call by name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Export {
    /// The name.
    pub name: String,
    /// The function's index.
    pub function: u32,
}

/// A SYSC entry: one host function that the program needs.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Import {
    /// The module, such as `gfx`.
    pub module: String,
    /// The name within the module.
    pub name: String,
    /// The version of its contract.
    pub version: u16,
    /// Argument slots.
    pub args: u16,
    /// Result slots.
    pub returns: u16,
    /// The contract hash, by which the host finds it.
    pub hash: u64,
}

/// An event and the functions that handle it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Event {
    /// The name.
    pub name: String,
    /// How many values an `EMIT` passes.
    pub params: u16,
    /// 32-bit FNV-1a of the name, a zero byte and the parameter codes.
    pub hash: u32,
    /// The handlers, in the order that they run.
    pub handlers: Vec<u32>,
}

impl Event {
    /// An event with its hash worked out.
    pub fn new(name: impl Into<String>, params: &[Slot], handlers: Vec<u32>) -> Self {
        let name = name.into();
        let bytes = name.bytes().chain([0]).chain(params.iter().map(|slot| slot.code()));
        let hash = bytes
            .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        Self { name, params: params.len() as u16, hash, handlers }
    }
}

/// A cartridge's identity and the capabilities that it asks for.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Manifest {
    /// Names the memory card.
    pub id: String,
    /// Shown to the player.
    pub title: String,
    /// The author's own version text.
    pub version: String,
    /// The capabilities asked for.
    pub capabilities: Vec<String>,
}
