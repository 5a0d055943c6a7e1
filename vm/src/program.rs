//! The load path, and the verified program at the end of it.

use crate::error::LoadError;
use crate::fast::Threaded;
use crate::heap::{Heap, literal_string};
use crate::image::{Constant, Export, Function, Image};
use crate::isa::{Instruction, Opcode, Operand};
use crate::link;
use crate::lower::{lower, lower_with};
use crate::profile::Probes;
use crate::signature::{Interface, Signature};
use crate::trap::Location;
use crate::value::Value;
use crate::verify::{self, Body, Site};
use std::fmt;
use std::sync::Arc;

/// An image that has been linked to a host and verified: the only thing that a VM runs.
/// Clones share one copy.
#[derive(Clone, Default)]
pub struct Program {
    pub(crate) code: Arc<Code>,
    pub(crate) threaded: Arc<Threaded>,
}

impl fmt::Debug for Program {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "Program({} instructions)", self.code.instructions.len())
    }
}

impl Program {
    /// Grants the manifest's capabilities less those `denied`, resolves and patches the host
    /// calls, and verifies the result.
    pub fn load(image: &Image, host: &Interface, denied: &[String]) -> Result<Self, LoadError> {
        let is_handler = verify::check_tables(image)?;
        let bodies = (0..image.functions.len()).map(|index| Body::decode(image, index));
        let bodies = bodies.collect::<Result<Vec<_>, _>>()?;
        link::check_host_calls(image, &bodies)?;
        let granted = link::grant(image, host, denied);
        let ids = link::resolve(image, host, &granted, denied)?;

        let mut code = Code::with_tables(image, host, granted);
        for (index, mut body) in bodies.into_iter().enumerate() {
            link::patch(&mut body, &ids);
            let sites =
                verify::verify(image, &host.functions, index, &mut body, is_handler[index])?;
            code.append(&image.functions[index], body, sites);
        }
        let threaded = Threaded::new(&code, lower(&code)?);
        Ok(Self { threaded: Arc::new(threaded), code: Arc::new(code) })
    }

    /// The same program, lowered for profiling.
    pub(crate) fn with_probes(&self, probes: &Probes) -> Result<Self, LoadError> {
        let threaded = Threaded::new(&self.code, lower_with(&self.code, probes)?);
        Ok(Self { threaded: Arc::new(threaded), code: self.code.clone() })
    }
}

/// A host function, as the interpreter needs it.
pub(crate) struct Syscall {
    pub id: usize,
    pub signature: Signature,
    /// The kinds that each argument and result may have, as sets of [`Kind::bit`]s.
    pub arguments: Box<[u16]>,
    pub results: Box<[u16]>,
}

pub(crate) struct Handlers {
    pub params: usize,
    pub functions: Vec<u32>,
    /// The largest frame among them.
    pub frame_size: usize,
}

/// Verified code. Within the VM an instruction is named by its position here, and jumps hold
/// positions too; only what leaves the VM is in bytes.
#[derive(Default)]
pub(crate) struct Code {
    pub instructions: Vec<Instruction>,
    pub pcs: Vec<u32>,
    /// `None` for an instruction that cannot be reached.
    pub sites: Vec<Option<Site>>,
    pub functions: Vec<Function>,
    /// The position of each function's first instruction.
    pub starts: Vec<u32>,
    pub constants: Vec<Value>,
    /// The constant pool's strings.
    literals: Vec<String>,
    /// One more than the highest global that the code mentions.
    pub globals: usize,
    pub events: Vec<Handlers>,
    pub exports: Vec<Export>,
    /// By syscall id.
    pub syscalls: Vec<Syscall>,
    pub granted: Vec<bool>,
}

impl Code {
    fn with_tables(image: &Image, host: &Interface, granted: Vec<bool>) -> Self {
        let handlers = image.events.iter().map(|event| {
            let frames = event.handlers.iter().map(|&at| image.functions[at as usize].frame_size());
            Handlers {
                params: event.params.into(),
                functions: event.handlers.clone(),
                frame_size: frames.max().unwrap_or(0),
            }
        });
        let syscalls = host.functions.iter().enumerate().map(|(id, signature)| Syscall {
            id,
            arguments: signature.params.iter().map(|param| param.ty.slot().arguments()).collect(),
            results: signature.returns.iter().map(|ty| ty.slot().results()).collect(),
            signature: signature.clone(),
        });
        let mut code = Self {
            functions: image.functions.clone(),
            events: handlers.collect(),
            exports: image.exports.clone(),
            syscalls: syscalls.collect(),
            granted,
            ..Self::default()
        };
        code.constants = image.constants.iter().map(|constant| code.intern(constant)).collect();
        code
    }

    fn intern(&mut self, constant: &Constant) -> Value {
        match constant {
            Constant::Null => Value::NULL,
            Constant::Bool(value) => (*value).into(),
            Constant::Int(value) => (*value).into(),
            Constant::Float(value) => (*value).into(),
            Constant::Str(text) => {
                self.literals.push(text.clone());
                literal_string(self.literals.len() - 1)
            }
        }
    }

    fn append(&mut self, function: &Function, body: Body, sites: Vec<Option<Site>>) {
        let start = self.instructions.len();
        self.starts.push(start as u32);
        for mut instruction in body.instructions {
            match instruction.opcode.operands() {
                [Operand::Jump] => instruction.a += start as i64,
                [Operand::Global] => self.globals = self.globals.max(instruction.index() + 1),
                _ => {}
            }
            self.instructions.push(instruction);
        }
        self.pcs.extend(body.offsets.iter().map(|offset| function.offset + offset));
        self.sites.extend(sites);
    }

    /// A heap that holds the program's literals and nothing else.
    pub fn new_heap(&self) -> Heap {
        Heap::with_literals(self.literals.iter().map(String::as_str))
    }

    /// The value that an instruction pushes, if that is all it does and the value is fixed.
    #[inline]
    pub fn literal(&self, instruction: &Instruction) -> Option<Value> {
        Some(match instruction.opcode {
            Opcode::PushConst => self.constants[instruction.index()],
            Opcode::PushI32 | Opcode::PushI64 => instruction.a.into(),
            Opcode::PushF64 => f64::from_bits(instruction.a as u64).into(),
            Opcode::PushBool => (instruction.a != 0).into(),
            Opcode::PushNull => Value::NULL,
            _ => return None,
        })
    }

    pub fn function_index(&self, position: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= position) - 1
    }

    pub fn function_at(&self, position: usize) -> &Function {
        &self.functions[self.function_index(position)]
    }

    pub fn span(&self, function: usize) -> std::ops::Range<usize> {
        let end =
            self.starts.get(function + 1).map_or(self.instructions.len(), |&end| end as usize);
        self.starts[function] as usize..end
    }

    pub fn location(&self, position: usize) -> Location {
        Location { function: self.function_index(position) as u32, pc: self.pcs[position] }
    }

    /// The position and site of the instruction at a location, if it can be reached.
    pub fn find(&self, location: Location) -> Option<(usize, Site)> {
        let function = location.function as usize;
        let span = (function < self.starts.len()).then(|| self.span(function))?;
        let position = span.start + self.pcs[span].binary_search(&location.pc).ok()?;
        Some((position, self.sites[position]?))
    }

    pub fn follows_safepoint(&self, position: usize) -> bool {
        position.checked_sub(1).is_some_and(|before| {
            self.instructions[before].opcode == Opcode::FrameSync && self.sites[before].is_some()
        })
    }

    /// The slots that a frame has in use before a reachable instruction.
    pub fn depth_at(&self, position: usize) -> usize {
        let height = self.sites[position].map_or(0, |site| site.height);
        self.function_at(position).variables() + usize::from(height)
    }
}
