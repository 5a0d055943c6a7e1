//! Turns typed trees into the small trees of [`crate::ir`].
//!
//! A generic function is written out here once for each list of type arguments that it is used
//! with, so no later stage knows of type parameters. What only some types allow, such as `<` on a
//! `T`, is checked on the way.

mod calls;
mod collections;
mod control;
mod conversions;
mod decoding;
mod equality;
mod expressions;
mod formulas;
mod functions;
mod host;
mod initialisation;
mod instances;
mod interfaces;
mod keys;
mod loops;
mod patterns;
mod places;
mod plain;
mod slots;
mod startup;
mod text;

use crate::Options;
use crate::diagnostics::{Problem, Problems};
use crate::ir::{self, At, FnId, Kind, Node, VarId};
use crate::library;
use crate::resolve::Names;
use crate::source::{Source, Span};
use crate::typed::{self, Expr};
use crate::types::{Type, TypeList, Types};
use brasa_vm::{Constant, Opcode};
use indexmap::{IndexMap, IndexSet};
use instances::{Helper, Instances};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Desugars a program in which the checker has found no error. It may find some itself.
pub(crate) fn desugar(
    typed: &typed::Program,
    names: &Names,
    sources: &[Source],
    options: &Options,
    problems: &mut Problems,
) -> ir::Program {
    let mut desugarer = Desugarer {
        typed,
        types: &typed.types,
        names,
        sources,
        options,
        problems,
        program: ir::Program::default(),
        instances: Instances::default(),
        frame: Frame::default(),
        variables: vec![0..0; typed.variables.len()],
        globals: vec![None; typed.globals.len()],
        global_slots: Vec::new(),
        layouts: HashMap::new(),
        tagged: IndexSet::new(),
        missing_capabilities: IndexMap::new(),
    };
    desugarer.whole_program();
    let mut program = desugarer.program;
    program.tagged = desugarer.tagged.into_iter().collect();
    if problems.error_count() == 0 {
        formulas::substitute(&mut program);
    }
    program
}

/// The function being written.
#[derive(Default)]
struct Frame {
    /// What its closures are called after.
    name: String,
    /// What its type parameters stand for. Empty in a [shared](library::SHARED) copy too.
    bindings: TypeList,
    /// The place in the program's own source that first needed it.
    origin: Option<Span>,
    /// How many loops are open.
    loops: usize,
    /// What [`typed::Kind::Implied`] means, innermost last.
    implied: Vec<Node>,
}

struct Desugarer<'a, 'p> {
    typed: &'a typed::Program,
    types: &'a Types,
    names: &'a Names<'a>,
    sources: &'a [Source],
    options: &'a Options<'a>,
    problems: &'p mut Problems,
    program: ir::Program,
    instances: Instances,
    frame: Frame,
    /// The slots that each of the source's variables has in the function being written.
    variables: Vec<Range<VarId>>,
    /// The slots of each global, once it has been used.
    globals: Vec<Option<Range<usize>>>,
    /// Which global each slot belongs to.
    global_slots: Vec<usize>,
    /// The type of each slot of a value.
    layouts: HashMap<Type, TypeList>,
    /// The types that are used as interfaces. A type's position is its tag.
    tagged: IndexSet<Type>,
    /// Each capability that the manifest lacks, with the first call that needs it.
    missing_capabilities: IndexMap<&'a str, (Span, String)>,
}

impl Desugarer<'_, '_> {
    /// A type of the source as it is in the function being written.
    fn ty(&self, ty: &Type) -> Type {
        ty.substitute(&self.frame.bindings)
    }

    fn is_own(&self, span: Span) -> bool {
        self.sources.get(span.file as usize).is_some_and(|source| !source.is_library)
    }

    /// The place itself, or for one in the library the place that has led there.
    fn blamed(&self, span: Span) -> Span {
        if self.is_own(span) { span } else { self.frame.origin.unwrap_or(span) }
    }

    /// Reports an error, and gives a node to stand in for the faulty one.
    fn refuse(&mut self, mut problem: Problem) -> Node {
        if let Some(origin) = self
            .frame
            .origin
            .filter(|_| self.is_own(problem.span) && !self.frame.bindings.is_empty())
        {
            problem = problem.related(origin, format!("this needs `{}`", self.frame.name));
        }
        problem.span = self.blamed(problem.span);
        let node = At(problem.span).null();
        self.problems.report(problem);
        node
    }

    fn temporary(&mut self) -> VarId {
        self.program.temporary()
    }

    /// Evaluates a node once, in `steps`, and gives one that reads the result any number of times.
    fn keep(&mut self, node: Node, steps: &mut Vec<Node>) -> Node {
        match node.kind {
            Kind::Constant(_) => node,
            Kind::Local(variable) if !self.program.variables[variable].reassigned => node,
            _ => {
                let (at, variable) = (At(node.span), self.temporary());
                steps.push(at.bind(variable, node));
                at.local(variable)
            }
        }
    }
}
