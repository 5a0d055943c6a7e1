//! The type checker. It turns syntax trees into the trees of [`crate::ir`].

mod arguments;
mod assignment;
mod branches;
mod builtins;
mod calls;
mod collections;
mod commands;
mod conversion;
mod coverage;
mod declarations;
mod equality;
mod expressions;
mod functions;
mod globals;
mod loops;
mod operators;
mod patterns;
mod startup;
mod statements;
mod text;
mod widening;

use crate::Options;
use crate::diagnostics::{Problem, Problems};
use crate::ir::{self, At, Kind, Node, Program};
use crate::resolve::{FnId, Names, VarId};
use crate::source::{Source, Span};
use crate::syntax::ast::Expr;
use crate::types::{Signature, Type};
use brasa_vm::Constant;
use indexmap::IndexMap;
use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

/// Checks a resolved program. The result is only fit for use if no problem has been reported.
pub(crate) fn check(
    names: &Names,
    sources: &[Source],
    options: &Options,
    problems: &mut Problems,
) -> Program {
    let mut checker = Checker {
        names,
        sources,
        options,
        problems,
        program: Program::default(),
        signatures: HashMap::new(),
        host_signatures: HashMap::new(),
        events: Vec::new(),
        globals: Vec::new(),
        global_slots: Vec::new(),
        constants: HashMap::new(),
        helpers: HashMap::new(),
        jobs: VecDeque::new(),
        missing_capabilities: IndexMap::new(),
        frame: Frame::default(),
        depth: 0,
        retries: 0,
        floats_for_ints: 0,
    };
    checker.declarations();
    checker.all_globals();
    checker.run_jobs();
    checker.entry();
    checker.report_capabilities();
    checker.program
}

/// A checked expression.
struct Typed {
    node: Node,
    ty: Type,
    span: Span,
}

impl Typed {
    fn new(node: Node, ty: Type) -> Self {
        Self { span: node.span, node, ty }
    }

    fn error(span: Span) -> Self {
        Self::new(At(span).null(), Type::Error)
    }

    fn constant(at: At, constant: Constant) -> Self {
        let ty = Type::of_constant(&constant);
        Self::new(at.constant(constant), ty)
    }

    /// The same value, after some steps.
    fn after(self, steps: Vec<Node>) -> Self {
        Self { node: At(self.span).after(steps, self.node), ..self }
    }
}

/// What the surroundings do with an expression's value.
#[derive(Clone, Copy, PartialEq)]
enum Want<'t> {
    Nothing,
    /// They take a value if there is one.
    Maybe,
    Value,
    /// They would like this type. It guides literals and closures, but is not enforced.
    Like(&'t Type),
}

impl<'t> Want<'t> {
    fn like(ty: &'t Type) -> Self {
        match ty {
            Type::Void => Self::Nothing,
            Type::Open | Type::Any | Type::None | Type::Never => Self::Value,
            _ => Self::Like(ty),
        }
    }

    fn hint(self) -> Option<&'t Type> {
        if let Self::Like(ty) = self { Some(ty) } else { None }
    }
}

/// The function whose body is being checked.
#[derive(Default)]
struct Frame<'a> {
    name: String,
    /// Unknown in a closure that declares none, until it first returns.
    result: Option<Type>,
    loops: Vec<OpenLoop<'a>>,
    can_return: bool,
    is_handler: bool,
}

struct OpenLoop<'a> {
    label: Option<&'a str>,
    has_break: bool,
}

/// A function that the compiler writes for a type.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Helper {
    Equals,
    Describe,
    Text,
}

/// A function whose body is still to be made. Queuing them keeps the checker's recursion shallow.
enum Job<'a> {
    Declared(FnId),
    Default { id: FnId, name: String, value: &'a Expr<'a>, ty: Type },
    Helper(FnId, Helper, Type),
}

struct Checker<'a, 'p> {
    names: &'a Names<'a>,
    sources: &'a [Source],
    options: &'a Options<'a>,
    problems: &'p mut Problems,
    program: Program,
    signatures: HashMap<FnId, Arc<Signature>>,
    host_signatures: HashMap<usize, Arc<Signature>>,
    events: Vec<Arc<Signature>>,
    globals: Vec<globals::State>,
    /// Which global each slot holds.
    global_slots: Vec<usize>,
    /// The values of local constants.
    constants: HashMap<VarId, Constant>,
    helpers: HashMap<(Helper, Type), FnId>,
    jobs: VecDeque<Job<'a>>,
    /// Each capability that the manifest lacks, with the first call that needs it.
    missing_capabilities: IndexMap<&'a str, (Span, String)>,
    frame: Frame<'a>,
    /// How many expressions are being checked at once.
    depth: usize,
    /// How many of them are being checked for the second time.
    retries: usize,
    /// How many of the errors are about a float where an int belongs.
    floats_for_ints: usize,
}

impl<'a> Checker<'a, '_> {
    fn refuse(&mut self, problem: Problem) -> Typed {
        let span = problem.span;
        self.problems.report_with(|| problem);
        Typed::error(span)
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Typed {
        self.refuse(Problem::new(span, message))
    }

    fn describe(&self, ty: &Type) -> String {
        self.program.types.describe(ty)
    }

    fn in_library(&self, span: Span) -> bool {
        self.sources.get(span.file as usize).is_some_and(|source| source.is_library)
    }

    fn source_text(&self, span: Span) -> &'a str {
        &self.sources[span.file as usize].text[span.range()]
    }

    fn temporary(&mut self) -> VarId {
        self.program.variables.push(ir::Variable {
            name: String::new(),
            ty: Type::Any,
            reassigned: false,
        });
        self.program.variables.len() - 1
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

    /// As [`Self::keep`], for each of several values.
    fn keep_all(&mut self, values: Typed, steps: &mut Vec<Node>) -> Vec<Typed> {
        let at = At(values.span);
        let variables: Vec<_> = values.ty.values().iter().map(|_| self.temporary()).collect();
        let reads = variables.iter().zip(values.ty.values());
        let reads =
            reads.map(|(&variable, ty)| Typed::new(at.local(variable), ty.clone())).collect();
        steps.push(at.node(Kind::Bind(variables, values.node.into())));
        reads
    }

    fn reserve_function(&mut self) -> FnId {
        self.program.functions.push(None);
        self.program.functions.len() - 1
    }

    fn add_function(&mut self, function: ir::Function) -> FnId {
        self.program.functions.push(Some(function));
        self.program.functions.len() - 1
    }

    fn helper(&mut self, helper: Helper, ty: &Type) -> FnId {
        if let Some(&id) = self.helpers.get(&(helper, ty.clone())) {
            return id;
        }
        let id = self.reserve_function();
        self.helpers.insert((helper, ty.clone()), id);
        self.jobs.push_back(Job::Helper(id, helper, ty.clone()));
        id
    }

    fn run_jobs(&mut self) {
        while let Some(job) = self.jobs.pop_front() {
            let (id, function) = match job {
                Job::Declared(id) => (id, self.declared_function(id)),
                Job::Default { id, name, value, ty } => {
                    self.frame = Frame { name: name.clone(), ..Frame::default() };
                    (id, ir::Function::new(name, Vec::new(), 1, self.expect(value, &ty)))
                }
                Job::Helper(id, Helper::Equals, ty) => (id, self.equals_function(&ty)),
                Job::Helper(id, Helper::Describe, ty) => (id, self.describe_function(&ty)),
                Job::Helper(id, Helper::Text, ty) => (id, self.text_function(&ty)),
            };
            self.program.functions[id] = Some(function);
        }
    }
}
