//! Tells whether an expression may do anything but give its value.

use crate::library;
use crate::resolve::{FnId, Names};
use crate::source::Source;
use crate::typed::{Callee, Expr, Kind, Program};
use crate::types::Type;
use brasa_vm::Interface;
use std::collections::HashMap;

/// The host's modules in which a function that has a result does nothing else.
const CALCULATING: [&str; 2] = ["math", "str"];
/// Calls are followed this deep.
const MAX_DEPTH: usize = 16;

pub(super) struct Effects<'a> {
    program: &'a Program,
    names: &'a Names<'a>,
    sources: &'a [Source],
    interface: &'a Interface,
    functions: HashMap<FnId, bool>,
    depth: usize,
}

impl<'a> Effects<'a> {
    pub fn new(
        program: &'a Program,
        names: &'a Names<'a>,
        sources: &'a [Source],
        interface: &'a Interface,
    ) -> Self {
        Self { program, names, sources, interface, functions: HashMap::new(), depth: 0 }
    }

    /// Whether an expression may change something that outlasts it, wait, or raise a fault.
    pub fn has(&mut self, expr: &'a Expr) -> bool {
        let mut found = match &expr.kind {
            Kind::Call(call) => match call.callee {
                Callee::Function(id) => {
                    let is_opaque = |arg: &Expr| {
                        matches!(arg.ty, Type::Function(..))
                            && !matches!(arg.kind, Kind::Closure(_))
                    };
                    self.function(id) || call.args.iter().any(|(_, arg)| is_opaque(arg))
                }
                Callee::Host(index) => {
                    !CALCULATING.contains(&&*self.interface.functions[index].module)
                }
                Callee::Struct(_) | Callee::Variant(_) => false,
                Callee::Closure(_) | Callee::Event(_) | Callee::Assert => true,
            },
            Kind::Assign(targets, _) => !targets.iter().all(|target| self.is_private(target)),
            Kind::Update(target, _) => !self.is_private(target),
            Kind::Print(_)
            | Kind::Raise(..)
            | Kind::Suspend(_)
            | Kind::Spawn(_)
            | Kind::OutcomeValue(_) => true,
            Kind::Return(_) | Kind::Break(_) | Kind::Continue(_) => self.depth == 0,
            _ => false,
        };
        expr.each_child(&mut |child| found = found || self.has(child));
        found
    }

    /// Whether something that is assigned belongs to a function that has been called.
    fn is_private(&self, target: &Expr) -> bool {
        match &target.unconverted().kind {
            Kind::Local(_) => self.depth > 0,
            Kind::Field(object, _) => {
                self.program.types.is_value(&object.ty) && self.is_private(object)
            }
            _ => false,
        }
    }

    fn function(&mut self, id: FnId) -> bool {
        let name = self.names.functions[id].syntax.tree.name;
        if self.sources[name.span.file as usize].is_library {
            return self.program.types.functions[id].result == Type::Void
                || library::CHANGING.contains(&name.text);
        }
        let Some(function) = self.program.functions[id].as_ref().filter(|_| self.depth < MAX_DEPTH)
        else {
            return true;
        };
        if let Some(&known) = self.functions.get(&id) {
            return known;
        }
        self.functions.insert(id, true);
        self.depth += 1;
        let found = self.has(&function.body);
        self.depth -= 1;
        self.functions.insert(id, found);
        found
    }
}
