//! Brasa's virtual machine: the PBX format, the loader and verifier, and an interpreter with
//! coroutines, a collector and guards. A program may trap; the VM and its host go on.
//!
//! The way through is [`Image::parse`], [`Program::load`] against a [`Host`]'s [`Interface`],
//! [`Vm::load`], and then [`Vm::run`] for each slice or [`Vm::call`] for an export.

#![warn(missing_docs)]

mod arithmetic;
mod coroutine;
mod declaration;
mod error;
mod exec;
mod fast;
mod guards;
mod heap;
mod host;
mod image;
mod inspect;
mod isa;
mod link;
mod lower;
mod prices;
mod profile;
mod program;
mod revision;
mod scheduler;
mod signature;
mod snapshot;
#[doc(hidden)]
pub mod spelling;
mod trap;
mod value;
mod verify;
mod vm;

#[doc(hidden)]
pub use arithmetic::operate;
pub use error::{LoadError, MissingCapability, Rule};
pub use exec::CallError;
pub use guards::Guards;
pub use heap::{Heap, HeapMut};
#[doc(hidden)]
pub use host::QuickCall;
pub use host::{Call, Host, HostFunction};
pub use image::{Constant, Event, Export, Function, Image, Import, Manifest};
pub use inspect::{CoroutineView, FrameView, Inspector, Stats};
pub use isa::{DecodeError, Instruction, Opcode, Operand};
pub use prices::Prices;
pub use profile::{Account, Charges};
pub use program::Program;
pub use revision::Revision;
pub use signature::{EnumType, Interface, Param, Signature, Slot, StructType, Type};
pub use snapshot::{Snapshot, SnapshotError};
pub use trap::{Fault, Location, Stop, TrapCode, TrapInfo};
pub use value::{Kind, Value};
pub use vm::{DEFAULT_CALL_BUDGET, Vm};
