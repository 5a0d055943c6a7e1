//! Why a program is refused before it runs. None of these is a trap.

use crate::isa::{DecodeError, Opcode};
use std::fmt;

/// Why a file or image does not load.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LoadError {
    /// The file is something else altogether.
    #[error("not a PBX cartridge")]
    NotPbx,
    /// The file was built for the named machine.
    #[error("this file was built by {0}, whose instruction set is not Brasa's")]
    Foreign(&'static str),
    /// The file is for a later machine revision.
    #[error(
        "the cartridge needs a newer Brasa: it is for machine revision {found}, and this one goes \
         up to {supported}"
    )]
    Version {
        /// The file's version.
        found: u16,
        /// The newest version that this crate reads.
        supported: u16,
    },
    /// The file, or a part of it, is over a limit.
    #[error("the {what} is over the limit of {} MiB", limit >> 20)]
    TooLarge {
        /// The part.
        what: &'static str,
        /// The limit in bytes.
        limit: usize,
    },
    /// The header or a table breaks the format.
    #[error("damaged cartridge: {place}: {problem}")]
    Malformed {
        /// The header or section.
        place: &'static str,
        /// What is wrong with it.
        problem: String,
    },
    /// The program needs what the host lacks or has not granted.
    #[error("{}", Unmet { functions, capabilities })]
    Unresolved {
        /// Every host function that is missing.
        functions: Vec<String>,
        /// Every capability that is missing.
        capabilities: Vec<MissingCapability>,
    },
    /// The code breaks a rule.
    #[error("verification failed in function {function} at offset {offset}: {rule}")]
    Verify {
        /// The function's index.
        function: u32,
        /// Bytes from the start of the function.
        offset: u32,
        /// The rule.
        rule: Rule,
    },
    /// A strict host has left both guards off.
    #[error("a strict host needs a limit on ops or on the heap, and both are unlimited")]
    Unguarded,
    /// The program was loaded against another host's interface.
    #[error("the program was loaded for another host")]
    OtherHost,
    /// The VM failed its own check of the code that it was about to run.
    #[error("this cartridge shows a bug in Brasa, so it cannot be run safely: {0}")]
    Internal(String),
}

/// A capability that the program uses and was not granted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MissingCapability {
    /// The capability.
    pub name: String,
    /// Whether the host denies it, rather than the manifest leaving it out.
    pub denied: bool,
    /// The host functions that need it.
    pub needed_by: Vec<String>,
}

struct Unmet<'a> {
    functions: &'a [String],
    capabilities: &'a [MissingCapability],
}

impl fmt::Display for Unmet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "the cartridge needs what it does not have here:")?;
        for function in self.functions {
            write!(f, "\n  missing host function {function}")?;
        }
        for MissingCapability { name, denied, needed_by } in self.capabilities {
            let why = if *denied { "denied by the host" } else { "not in its manifest" };
            write!(f, "\n  missing capability `{name}` ({why}), for {}", needed_by.join(", "))?;
        }
        Ok(())
    }
}

/// A rule that the loader or verifier found broken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message is the documentation")]
pub enum Rule {
    #[error(transparent)]
    Decode(#[from] DecodeError),
    #[error("bad function bounds: {0}")]
    Bounds(&'static str),
    #[error("the entry function is missing or takes parameters")]
    Entry,
    #[error("raw SYSCALL: a cartridge must call the host through HOSTCALL")]
    RawSyscall,
    #[error("HOSTCALL was left unpatched")]
    Unpatched,
    #[error("jump to offset {0}, outside the function")]
    JumpOutside(u32),
    #[error("jump to offset {0}, into the middle of an instruction")]
    JumpIntoInstruction(u32),
    #[error("a path runs off the end of the function")]
    RunsOffEnd,
    #[error("stack underflow: {} takes {needs} and the stack holds {holds}", opcode.name())]
    Underflow { opcode: Opcode, needs: usize, holds: usize },
    #[error("the stack reaches {height}, above the declared maximum of {maximum}")]
    Overflow { height: usize, maximum: usize },
    #[error("unequal stack heights at a join: {0} and {1}")]
    JoinHeight(usize, usize),
    #[error("unequal try depths at a join: {0} and {1}")]
    JoinTryDepth(usize, usize),
    #[error("RET at stack height {height} in a function that returns {returns}")]
    ReturnHeight { height: usize, returns: usize },
    #[error("RET inside an open try")]
    ReturnInTry,
    #[error("TRY_END with no open try")]
    NoOpenTry,
    #[error("{what} {index} does not exist")]
    Missing { what: &'static str, index: usize },
    #[error("wrong shape: {0}")]
    Shape(String),
    #[error("CALL_CLOSURE on a value that is no closure")]
    NotAClosure,
    #[error("{} leaves the operand stack non-empty", .0.name())]
    SuspendWithOperands(Opcode),
    #[error("{} in an event handler", .0.name())]
    SuspendInHandler(Opcode),
}

impl Rule {
    pub(crate) fn at(self, function: usize, offset: u32) -> LoadError {
        LoadError::Verify { function: function as u32, offset, rule: self }
    }
}
