//! Puts an image together, for the assembler and the code generator alike.

use brasa_vm::{Constant, Function, Image, Import, Instruction, Opcode};

use std::collections::HashMap;

/// A place in the code that jumps can name before it is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label(usize);

/// An image under construction. Functions are written one after another.
#[derive(Default)]
pub(crate) struct Builder {
    pub image: Image,
    constants: HashMap<Constant, usize>,
    /// The first SYSC entry with each contract hash.
    imports: HashMap<u64, usize>,
    function_start: usize,
    labels: Vec<Option<u32>>,
    /// Where each jump's operand lies, and its target.
    jumps: Vec<(usize, Label)>,
    /// The functions whose `max_stack` is to be worked out.
    unmeasured: Vec<usize>,
}

impl Builder {
    pub fn pc(&self) -> u32 {
        self.image.code.len() as u32
    }

    pub fn emit(&mut self, instruction: Instruction) {
        instruction.encode(&mut self.image.code);
    }

    /// The position of a constant, which is added to the pool if need be.
    pub fn constant(&mut self, constant: &Constant) -> usize {
        let known = self.constants.get(constant).copied();
        known.unwrap_or_else(|| self.append_constant(constant.clone()))
    }

    /// Adds to the pool even what is there already.
    pub fn append_constant(&mut self, constant: Constant) -> usize {
        let index = self.image.constants.len();
        self.constants.entry(constant.clone()).or_insert(index);
        self.image.constants.push(constant);
        index
    }

    /// The position of a SYSC entry, which is added if need be.
    pub fn import(&mut self, import: Import) -> usize {
        self.imports.get(&import.hash).copied().unwrap_or_else(|| self.append_import(import))
    }

    /// Adds a SYSC entry even if it is there already.
    pub fn append_import(&mut self, import: Import) -> usize {
        let index = self.image.imports.len();
        self.imports.entry(import.hash).or_insert(index);
        self.image.imports.push(import);
        index
    }

    pub fn label(&mut self) -> Label {
        self.labels.push(None);
        Label(self.labels.len() - 1)
    }

    pub fn is_bound(&self, label: Label) -> bool {
        self.labels[label.0].is_some()
    }

    /// Makes a label name the next instruction.
    pub fn bind(&mut self, label: Label) {
        self.labels[label.0] = Some((self.image.code.len() - self.function_start) as u32);
    }

    pub fn jump(&mut self, opcode: Opcode, label: Label) {
        self.emit(Instruction::new(opcode, 0));
        self.jumps.push((self.image.code.len() - size_of::<u32>(), label));
    }

    pub fn begin_function(&mut self) {
        self.function_start = self.image.code.len();
    }

    /// Closes the open function. Without a `max_stack` it gets what it needs.
    pub fn end_function(&mut self, shape: Function, max_stack: Option<u16>) -> &mut Function {
        for (operand, label) in self.jumps.drain(..) {
            let target = self.labels[label.0].unwrap_or_default().to_le_bytes();
            self.image.code[operand..][..target.len()].copy_from_slice(&target);
        }
        self.labels.clear();
        if max_stack.is_none() {
            self.unmeasured.push(self.image.functions.len());
        }
        let offset = self.function_start as u32;
        let (length, max_stack) = (self.pc() - offset, max_stack.unwrap_or_default());
        self.image.functions.push_mut(Function { offset, length, max_stack, ..shape })
    }

    pub fn finish(mut self) -> Image {
        for &index in &self.unmeasured {
            self.image.functions[index].max_stack = self.image.needed_stack(index as _);
        }
        self.image
    }
}
