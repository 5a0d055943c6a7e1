//! What the checker gives: the program as it was written, with every name resolved, every
//! expression typed and every conversion spelled out.
//!
//! A generic function appears once, with its type parameters in its types. A program with errors
//! still has a tree, in which the faulty parts are [`Kind::Invalid`].

mod constants;
mod notes;
mod walk;

pub(crate) use notes::{CallNote, Notes, Symbol};

use crate::diagnostics::Problem;
use crate::library;
use crate::resolve::{FnId, Names, VarId};
use crate::source::Span;
use crate::syntax::ast::{BinaryOp, Format, UnaryOp};
use crate::types::{Signature, Type, TypeList, Types};
use brasa_vm::{Constant, Opcode};
use std::sync::Arc;

/// A checked program. Its tables begin as those of [`crate::resolve::Names`] do.
#[derive(Default)]
pub(crate) struct Program {
    pub types: Types,
    /// Absent for a function that has no block for a body.
    pub functions: Vec<Option<Function>>,
    pub variables: Vec<Variable>,
    pub globals: Vec<Global>,
    pub events: Vec<Arc<Signature>>,
    pub notes: Notes,
    pub hosts: std::collections::HashMap<usize, Arc<Signature>>,
}

pub(crate) struct Variable {
    /// Empty for one that the compiler made.
    pub name: String,
    pub ty: Type,
    /// Whether it is assigned, or holds a value of which a part is.
    pub reassigned: bool,
}

#[derive(Default)]
pub(crate) struct Global {
    /// This and the type are absent only while the global is being checked.
    pub value: Option<Expr>,
    pub ty: Option<Type>,
    /// Set for a `const` that needs no slot.
    pub constant: Option<Constant>,
}

pub(crate) struct Function {
    /// A closure has none, and is called after the function around it.
    pub name: Option<String>,
    pub params: Vec<VarId>,
    pub result: Type,
    pub body: Expr,
}

pub(crate) struct Expr {
    pub kind: Kind,
    pub ty: Type,
    /// The source that gives the value: for a block, its last statement.
    pub span: Span,
    /// Where a trap in it is reported: for a method's call, from the method's name on.
    pub at: Span,
}

pub(crate) type Child = Box<Expr>;

pub(crate) enum Kind {
    /// Something faulty, with whatever parts of it could be checked.
    Invalid(Vec<Expr>),
    /// The body of a library function that needs what this host lacks, with the error to give.
    NotOffered(String),
    /// The operands of something that never happens, as one of them never finishes.
    Abandoned(Vec<Expr>),
    Constant(Constant),
    Local(VarId),
    Global(usize),
    /// The object of a [`Kind::Chain`], or the old value in a [`Kind::Update`].
    Implied,
    /// An optional that is known not to be `none`.
    Narrowed(Child),
    Unwrap(Child),
    /// A conversion to this expression's type that needs no word.
    Convert(Child),
    /// `int(x)`, `float(x)` or `bool(x)`.
    Cast(Child),
    /// `actor as Bat`
    Downcast(Child),
    Discard(Child),
    /// A field, by position, of a struct, a tuple or an outcome.
    Field(Child, usize),
    /// An outcome's `value`, which raises the fault if there was one.
    OutcomeValue(Child),
    /// `object?.…`: the second part is evaluated unless the object is `none`.
    Chain(Child, Child),
    Index(Child, Child),
    Slice(Child, Range),
    Call(Call),
    Print(Vec<Expr>),
    /// An interpolation, or `str(x)`.
    Text(Vec<(Expr, Option<Format>)>),
    Unary(UnaryOp, Child),
    /// The operands have one type, unless one of them is `none`.
    Binary(BinaryOp, Child, Child),
    /// The value of an optional or an outcome if it has one, converted by the second part; or else
    /// the third.
    Coalesce(Child, Child, Child),
    Array(Vec<Expr>),
    Repeat(Child, Child),
    /// A range's numbers, as an array.
    Numbers(Box<Counting>),
    Map(Vec<(Expr, Expr)>),
    Tuple(Vec<Expr>),
    Closure(Box<Function>),
    LocalFunction(VarId, Box<Function>),
    /// Each statement, with its source.
    Block(Vec<(Expr, Span)>),
    If(Box<If>),
    /// `let pattern = value` in a condition.
    Test(Box<Pattern>, Child),
    Match(Child, Vec<Arm>),
    Loop(Box<Loop>),
    /// Leaves the loop that is inside this many others of its function.
    Break(usize),
    Continue(usize),
    /// A bare `return` gives an empty tuple.
    Return(Child),
    /// A message and perhaps a code.
    Raise(Child, Option<Child>),
    /// Sleeps some frames, or yields.
    Suspend(Option<Child>),
    Spawn(Child),
    Try(Child),
    /// Several variables take the parts of a tuple.
    Let(Vec<VarId>, Child),
    /// A pattern, its subject, and what happens if it does not match.
    Unpack(Box<Pattern>, Child, Option<Child>),
    /// Several targets take the parts of a tuple.
    Assign(Vec<Expr>, Child),
    /// `target += …`, with the new value made from [`Kind::Implied`].
    Update(Child, Child),
}

pub(crate) struct Call {
    pub callee: Callee,
    pub type_args: TypeList,
    /// In the order written, each with the position of its parameter.
    pub args: Vec<(usize, Expr)>,
}

pub(crate) enum Callee {
    Function(FnId),
    Host(usize),
    Closure(Child),
    /// A struct's literal, and the struct that gives the fields that are left out.
    Struct(Option<Child>),
    Variant(usize),
    Event(usize),
    Assert,
}

pub(crate) struct Range {
    pub start: Option<Child>,
    pub end: Option<Child>,
    pub inclusive: bool,
}

pub(crate) struct If {
    pub condition: Expr,
    pub then: Expr,
    pub otherwise: Option<Expr>,
    /// Where `otherwise` is, if it is a further `if`.
    pub else_if: Option<Span>,
}

pub(crate) struct Arm {
    pub pattern: Pattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

pub(crate) struct Loop {
    pub head: LoopHead,
    pub body: Expr,
}

pub(crate) enum LoopHead {
    Forever,
    While(Expr),
    Count(Pattern, Counting),
    /// Indexes and items, or keys and values; with one pattern, items or keys.
    Each(Option<Pattern>, Pattern, Expr),
}

/// A range with any `.rev()` and `.step_by(n)`.
pub(crate) struct Counting {
    pub start: Expr,
    pub end: Expr,
    pub inclusive: bool,
    pub step: Option<Expr>,
    pub reversed: bool,
    /// The steps are taken from the start, and only then turned round.
    pub steps_first: bool,
    pub span: Span,
}

pub(crate) struct Pattern {
    pub kind: PatternKind,
    /// That of the value that it is tried on.
    pub ty: Type,
    pub span: Span,
}

pub(crate) enum PatternKind {
    Anything,
    Variable(VarId),
    /// A variable that takes any `json` but null.
    JsonVariable(VarId),
    /// An optional that has a value, which matches.
    Present(Box<Pattern>),
    Equal(Constant),
    /// Each limit, with the comparison that the value must pass.
    Range(Vec<(Opcode, Constant)>),
    /// A variant's position, with patterns for its values or for none of them.
    Variant(usize, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    Either(Vec<Pattern>),
}

impl Counting {
    pub const BAD_STEP: &str = "a range's step must be 1 or more";
}

pub(crate) fn cannot_spawn(span: Span) -> Problem {
    Problem::new(span, "this call cannot be a coroutine of its own")
        .help("put it in a block: `spawn { … }`")
}

impl Program {
    /// What a call's arguments were matched with, given the call's type.
    pub fn signature(&self, callee: &Callee, ty: &Type) -> Option<&Arc<Signature>> {
        match (callee, ty) {
            (Callee::Function(id), _) => Some(&self.types.functions[*id]),
            (Callee::Host(index), _) => Some(&self.hosts[index]),
            (Callee::Event(index), _) => Some(&self.events[*index]),
            (Callee::Struct(_), Type::Struct(index, _)) => {
                Some(&self.types.structs[*index].signature)
            }
            (Callee::Variant(position), _) => self.types.variants(ty).get(*position),
            _ => None,
        }
    }

    /// The methods that a program can call on a value of some type.
    pub fn method_names<'a>(&'a self, names: &Names<'a>, ty: &Type) -> Vec<&'a str> {
        let declared = |ty: &Type| self.types.methods.get(&ty.declaration()?);
        let mut all: Vec<&str> = match (library::module_of(ty), ty) {
            (Some(module), _) => names
                .builtin_module(module)
                .into_iter()
                .flat_map(|items| items.keys().copied())
                .collect(),
            (_, Type::Generic(parameter)) => {
                let interfaces = self.types.generics[parameter.id as usize].interfaces.iter();
                interfaces
                    .filter_map(declared)
                    .flat_map(|methods| methods.keys())
                    .map(|it| &**it)
                    .collect()
            }
            _ => declared(ty)
                .into_iter()
                .flat_map(|methods| methods.keys())
                .map(|it| &**it)
                .collect(),
        };
        all.retain(|name| !name.starts_with('_'));
        all
    }
}

impl Expr {
    pub fn new(kind: Kind, ty: Type, span: Span) -> Self {
        Self { kind, ty, span, at: span }
    }

    pub fn invalid(span: Span) -> Self {
        Self::new(Kind::Invalid(Vec::new()), Type::Error, span)
    }

    pub fn constant(constant: Constant, span: Span) -> Self {
        Self::new(Kind::Constant(constant.clone()), Type::of_constant(&constant), span)
    }

    /// An expression around this one, in the same place.
    pub fn wrap(self, kind: impl FnOnce(Child) -> Kind, ty: Type) -> Self {
        let span = self.span;
        Self::new(kind(self.into()), ty, span)
    }

    /// The optional that this was narrowed from, or else itself.
    pub fn unnarrowed(self) -> Self {
        if let Kind::Narrowed(optional) = self.kind { *optional } else { self }
    }

    /// What is left without the conversions around it.
    pub fn unconverted(&self) -> &Self {
        match &self.kind {
            Kind::Convert(inner) | Kind::Narrowed(inner) => inner.unconverted(),
            _ => self,
        }
    }
}
