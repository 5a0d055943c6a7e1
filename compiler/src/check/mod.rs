//! The type checker. It turns syntax trees into those of [`crate::typed`], errors or not.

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
mod expressions;
mod functions;
mod generics;
mod globals;
mod hints;
mod host;
mod loops;
mod members;
mod missing;
mod narrowing;
mod operators;
mod patterns;
mod statements;
mod widening;
mod written;

use crate::diagnostics::{Problem, Problems};
use crate::resolve::{FnId, Names, Target, VarId};
use crate::source::{Source, Span};
use crate::syntax::ast;
use crate::typed::{self, Callee, Expr, Kind, Program, Symbol};
use crate::types::{Param, Signature, Type, Types};
use brasa_vm::{Constant, Interface};
use std::collections::HashMap;
use std::sync::Arc;

/// Checks a resolved program. Code can be made of the result only if no error has been reported.
pub(crate) fn check(
    names: &Names,
    sources: &[Source],
    interface: &Interface,
    problems: &mut Problems,
) -> Program {
    let mut checker = Checker {
        names,
        sources,
        interface,
        problems,
        program: Program::default(),
        aliases: HashMap::new(),
        unvalidated: Some(Vec::new()),
        defaults: Vec::new(),
        globals: Vec::new(),
        global_problems: Problems::default(),
        constants: HashMap::new(),
        frame: Frame::default(),
        narrowing: narrowing::Mode::Unused,
        depth: 0,
        widening: widening::Attempts::default(),
    };
    checker.declarations();
    checker.all_globals();
    checker.all_functions();
    checker.program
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
    /// Where it starts in its file.
    start: u32,
    /// Unknown in a closure that declares none, until it first returns.
    result: Option<Type>,
    loops: Vec<OpenLoop<'a>>,
    /// The optional variables that are known not to be `none` at this point.
    narrowed: Vec<VarId>,
    can_return: bool,
    is_handler: bool,
    /// Whether some of it could not be parsed, and so may return or leave a loop.
    has_gap: bool,
}

struct OpenLoop<'a> {
    label: Option<&'a str>,
    has_break: bool,
}

struct Checker<'a, 'p> {
    names: &'a Names<'a>,
    sources: &'a [Source],
    interface: &'a Interface,
    problems: &'p mut Problems,
    program: Program,
    /// What each alias stands for; nothing while that is being worked out.
    aliases: HashMap<usize, Option<Type>>,
    /// Until all is declared, the written types whose keys and bounds are still to be checked.
    unvalidated: Option<Vec<(Type, Span)>>,
    defaults: Vec<functions::DefaultValue<'a>>,
    globals: Vec<globals::State>,
    /// A global is checked once, so its errors are kept apart from those that may be withdrawn.
    global_problems: Problems,
    /// The values of local constants.
    constants: HashMap<VarId, Constant>,
    frame: Frame<'a>,
    narrowing: narrowing::Mode,
    /// How many expressions are being checked at once.
    depth: usize,
    widening: widening::Attempts,
}

impl<'a> Checker<'a, '_> {
    fn refuse(&mut self, problem: Problem) -> Expr {
        self.refuse_around(problem, [])
    }

    /// Reports an error, and keeps the parts that have been checked in the tree.
    fn refuse_around(&mut self, problem: Problem, parts: impl Into<Vec<Expr>>) -> Expr {
        let span = problem.span;
        self.problems.report(problem);
        invalid(parts, span)
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Expr {
        self.refuse(Problem::new(span, message))
    }

    fn types(&self) -> &Types {
        &self.program.types
    }

    fn describe(&self, ty: &Type) -> String {
        self.types().describe(ty)
    }

    fn in_library(&self, span: Span) -> bool {
        self.sources.get(span.file as usize).is_some_and(|source| source.is_library)
    }

    fn source_text(&self, span: Span) -> &'a str {
        &self.sources[span.file as usize].text[span.range()]
    }

    fn constant(&self, expr: &Expr) -> Option<Constant> {
        self.program.constant(self.names, expr)
    }

    /// Tells an editor what a name has turned out to mean.
    fn note(&mut self, name: &ast::Name, symbol: Symbol) {
        // The names that the checker makes up, such as `add` for `+`, are in no file.
        if self
            .sources
            .get(name.span.file as usize)
            .is_some_and(|it| !it.is_library && it.text[name.span.range()] == *name.text)
        {
            self.program.notes.mentions.push((name.span, symbol));
        }
    }

    /// A variable that has no name in the source.
    fn temporary(&mut self, ty: Type) -> VarId {
        self.program.variables.push(typed::Variable { name: String::new(), ty, reassigned: false });
        self.program.variables.len() - 1
    }
}

fn invalid(parts: impl Into<Vec<Expr>>, span: Span) -> Expr {
    Expr::new(Kind::Invalid(parts.into()), Type::Error, span)
}

/// An operation of which an operand is faulty or never finishes.
fn moot(operands: impl Into<Vec<Expr>>, span: Span) -> Expr {
    let mut operands = operands.into();
    let Some(last) = operands.iter().position(|operand| operand.ty == Type::Never) else {
        return invalid(operands, span);
    };
    operands.truncate(last + 1);
    // A closure that was checked after it knew nothing of its parameters.
    operands.retain(|operand| !operand.ty.has_error());
    Expr::new(Kind::Abandoned(operands), Type::Never, span)
}
