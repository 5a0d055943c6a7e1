//! Which variables each closure takes from around it, and which of those have to be shared.

use crate::ir::{FnId, Kind, Program, VarId};
use indexmap::IndexSet;
use std::collections::HashSet;

pub(super) struct Captures {
    /// For each closure, the outer variables that it or a closure inside it uses.
    pub of: Vec<Vec<VarId>>,
    /// Variables that are both captured and assigned. They live in a cell; others are copied.
    pub shared: HashSet<VarId>,
}

impl Captures {
    pub fn new(program: &Program) -> Self {
        let mut captures =
            Self { of: vec![Vec::new(); program.functions.len()], shared: HashSet::new() };
        // A closure is added to the table before the one around it.
        let functions =
            || program.functions.iter().enumerate().filter_map(|(id, f)| Some((id, f.as_ref()?)));
        for (id, _) in functions().filter(|(_, function)| function.is_closure) {
            captures.of[id] = captures.free_variables(program, id);
        }
        for (_, function) in functions() {
            function.body.walk(|node| {
                if let Kind::Closure(id) = node.kind {
                    captures.shared.extend(
                        captures.of[id].iter().filter(|&&v| program.variables[v].reassigned),
                    );
                }
            });
        }
        captures
    }

    fn free_variables(&self, program: &Program, id: FnId) -> Vec<VarId> {
        let function = program.function(id);
        let mut own: HashSet<_> = function.params.iter().chain(&function.itself).copied().collect();
        let mut used = IndexSet::new();
        function.body.walk(|node| match &node.kind {
            // A value is taken whole, so that a debugger can show it.
            Kind::Local(it) | Kind::SetLocal(it, _) => {
                used.extend(program.variables[*it].siblings.clone())
            }
            Kind::SetLocals(all, _) => {
                all.iter().for_each(|it| used.extend(program.variables[*it].siblings.clone()))
            }
            Kind::Closure(inner) | Kind::InlineClosure(inner) => used.extend(&self.of[*inner]),
            Kind::Bind(variables, _) => own.extend(variables),
            Kind::Try { fault, .. } => own.extend(fault),
            _ => {}
        });
        used.into_iter().filter(|variable| !own.contains(variable)).collect()
    }
}
