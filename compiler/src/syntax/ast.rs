//! The syntax tree. Statements are expressions that give no value.

use crate::source::Span;
use crate::types::Bound;
use brasa_vm::{Constant, Opcode};

/// One mention of a name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
    /// Numbers the mentions of a whole program, so that later stages can keep tables about them.
    pub id: u32,
}

/// Names joined by dots, such as `enemies.Kind.Bat`. Never empty.
pub(crate) type Path<'s> = Vec<Name<'s>>;

#[derive(Debug)]
pub(crate) enum Item<'s> {
    Import(Import<'s>),
    Global(Global<'s>),
    Function(Function<'s>),
    Struct { name: Name<'s>, fields: Vec<Param<'s>> },
    Enum { name: Name<'s>, variants: Vec<Variant<'s>> },
    Event { name: Name<'s>, params: Vec<Param<'s>> },
    Handler { event: Path<'s>, function: Function<'s> },
}

#[derive(Debug)]
pub(crate) struct Import<'s> {
    pub path: Path<'s>,
    /// What the module is called here.
    pub alias: Name<'s>,
    /// The items that are to be usable without the module's name.
    pub items: Vec<Name<'s>>,
}

#[derive(Debug)]
pub(crate) struct Global<'s> {
    pub binding: Binding,
    pub variable: Param<'s>,
    pub value: Expr<'s>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binding {
    Let,
    Var,
    Const,
}

#[derive(Debug)]
pub(crate) struct Variant<'s> {
    pub name: Name<'s>,
    /// A value that is declared by its type alone has an empty name.
    pub values: Vec<Param<'s>>,
}

/// A parameter, field or variable.
#[derive(Debug)]
pub(crate) struct Param<'s> {
    pub name: Name<'s>,
    pub ty: Option<TypeExpr<'s>>,
    pub default: Option<Expr<'s>>,
}

/// A function, method, handler or closure.
#[derive(Debug)]
pub(crate) struct Function<'s> {
    pub name: Name<'s>,
    /// The type that a method belongs to.
    pub owner: Option<Path<'s>>,
    pub exported: bool,
    /// Type parameters and their bounds, which only the library has.
    pub generics: Vec<(Name<'s>, Bound)>,
    pub params: Vec<Param<'s>>,
    pub returns: Option<Vec<TypeExpr<'s>>>,
    pub body: Body<'s>,
}

#[derive(Debug)]
pub(crate) enum Body<'s> {
    Block(Expr<'s>),
    /// A function of the library that is one instruction.
    Instruction(Opcode),
}

#[derive(Debug)]
pub(crate) struct TypeExpr<'s> {
    pub kind: TypeKind<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TypeKind<'s> {
    Named(Path<'s>),
    Array(Box<TypeExpr<'s>>),
    Map(Box<TypeExpr<'s>>, Box<TypeExpr<'s>>),
    Optional(Box<TypeExpr<'s>>),
    Function(Vec<TypeExpr<'s>>, Vec<TypeExpr<'s>>),
}

#[derive(Debug)]
pub(crate) struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

pub(crate) type Child<'s> = Box<Expr<'s>>;

#[derive(Debug)]
pub(crate) enum ExprKind<'s> {
    Literal(Constant),
    Interpolation(Vec<(Expr<'s>, Option<Format>)>),
    Name(Name<'s>),
    /// `object.name`, or `object?.name` when `optional`.
    Member {
        object: Child<'s>,
        name: Name<'s>,
        optional: bool,
    },
    Call(Child<'s>, Vec<Argument<'s>>),
    Index(Child<'s>, Child<'s>),
    Range(Range<'s>),
    Unary(UnaryOp, Child<'s>),
    Binary(BinaryOp, Child<'s>, Child<'s>),
    Unwrap(Child<'s>),
    Array(Vec<Expr<'s>>),
    /// `[item; count]`
    Repeat(Child<'s>, Child<'s>),
    Map(Vec<(Expr<'s>, Expr<'s>)>),
    Struct(Path<'s>, Vec<Argument<'s>>),
    /// `a, b` after `=` or `return`.
    Several(Vec<Expr<'s>>),
    Closure(Box<Function<'s>>),
    Block(Vec<Expr<'s>>),
    If {
        condition: Child<'s>,
        then: Child<'s>,
        otherwise: Option<Child<'s>>,
    },
    /// `let pattern = value` in a condition.
    Test(Box<Pattern<'s>>, Child<'s>),
    Match(Child<'s>, Vec<Arm<'s>>),
    Loop(Box<Loop<'s>>),
    Break(Option<Name<'s>>),
    Continue(Option<Name<'s>>),
    Return(Option<Child<'s>>),
    Raise {
        message: Child<'s>,
        code: Option<Child<'s>>,
    },
    Yield,
    Sleep(Child<'s>),
    Spawn(Child<'s>),
    Emit(Path<'s>, Vec<Argument<'s>>),
    Try(Child<'s>),
    Let(Binding, Vec<Param<'s>>, Child<'s>),
    LocalFunction(Box<Function<'s>>),
    /// `targets = value`, or with an operator `target += value`.
    Assign {
        targets: Vec<Expr<'s>>,
        op: Option<BinaryOp>,
        value: Child<'s>,
    },
}

/// An argument of a call, or a field of a struct literal.
#[derive(Debug)]
pub(crate) struct Argument<'s> {
    pub label: Option<Name<'s>>,
    pub value: Expr<'s>,
}

#[derive(Debug)]
pub(crate) struct Range<'s> {
    pub start: Option<Child<'s>>,
    pub end: Option<Child<'s>>,
    pub inclusive: bool,
}

/// What follows the `:` of an interpolation.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format {
    pub fill: Option<char>,
    /// `<`, `^` or `>`.
    pub align: Option<char>,
    pub plus: bool,
    pub zeros: bool,
    pub width: u16,
    pub decimals: Option<u8>,
    /// `x`, `X` or `b`.
    pub base: Option<char>,
}

#[derive(Debug)]
pub(crate) struct Loop<'s> {
    pub label: Option<Name<'s>>,
    pub head: LoopHead<'s>,
    pub body: Expr<'s>,
}

#[derive(Debug)]
pub(crate) enum LoopHead<'s> {
    Forever,
    While(Expr<'s>),
    /// `for first, last in subject`
    For {
        first: Option<Name<'s>>,
        last: Name<'s>,
        subject: Expr<'s>,
    },
}

#[derive(Debug)]
pub(crate) struct Arm<'s> {
    pub pattern: Pattern<'s>,
    pub guard: Option<Expr<'s>>,
    pub body: Expr<'s>,
}

#[derive(Debug)]
pub(crate) struct Pattern<'s> {
    pub kind: PatternKind<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum PatternKind<'s> {
    Anything,
    Literal(Constant),
    /// A variant with any values, a constant, or a new variable.
    Named(Path<'s>, Option<Vec<Pattern<'s>>>),
    /// The bounds are literals or constants.
    Range {
        start: Option<Box<Pattern<'s>>>,
        end: Option<Box<Pattern<'s>>>,
        inclusive: bool,
    },
    Either(Vec<Pattern<'s>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate,
    Not,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BinaryOp {
    And,
    Or,
    Coalesce,
    Equality(Opcode),
    Order(Opcode),
    Arithmetic(Opcode),
    Bitwise(Opcode),
}

impl<'s> Expr<'s> {
    /// The names of `a.b.c`, if the expression is nothing more.
    pub fn as_path(&self) -> Option<Path<'s>> {
        match &self.kind {
            ExprKind::Name(name) => Some(vec![*name]),
            ExprKind::Member { object, name, optional: false } => {
                let mut path = object.as_path()?;
                path.push(*name);
                Some(path)
            }
            _ => None,
        }
    }

    /// Calls `visit` on each expression directly inside this one, in the order written.
    /// Closures and the expressions of patterns and parameters are not included.
    pub fn each_child<'a>(&'a self, visit: &mut impl FnMut(&'a Expr<'s>)) {
        use ExprKind::*;
        match &self.kind {
            Literal(_) | Name(_) | Closure(_) | LocalFunction(_) | Break(_) | Continue(_)
            | Yield => {}
            Member { object: only, .. }
            | Unary(_, only)
            | Unwrap(only)
            | Test(_, only)
            | Sleep(only)
            | Spawn(only)
            | Try(only)
            | Let(_, _, only) => visit(only),
            Index(a, b) | Binary(_, a, b) | Repeat(a, b) => {
                [a, b].into_iter().for_each(|e| visit(e))
            }
            Array(all) | Several(all) | Block(all) => all.iter().for_each(visit),
            Interpolation(pieces) => pieces.iter().for_each(|(piece, _)| visit(piece)),
            Map(entries) => entries.iter().flat_map(|(k, v)| [k, v]).for_each(visit),
            Struct(_, args) | Emit(_, args) => args.iter().for_each(|arg| visit(&arg.value)),
            Call(callee, args) => {
                visit(callee);
                args.iter().for_each(|arg| visit(&arg.value));
            }
            Range(range) => range.start.iter().chain(&range.end).for_each(|e| visit(e)),
            Return(value) => value.iter().for_each(|e| visit(e)),
            Raise { message, code } => [message].into_iter().chain(code).for_each(|e| visit(e)),
            If { condition, then, otherwise } => {
                [condition, then].into_iter().chain(otherwise).for_each(|e| visit(e));
            }
            Match(subject, arms) => {
                visit(subject);
                arms.iter().flat_map(|arm| arm.guard.iter().chain([&arm.body])).for_each(visit);
            }
            Loop(looping) => {
                if let LoopHead::While(head) | LoopHead::For { subject: head, .. } = &looping.head {
                    visit(head);
                }
                visit(&looping.body);
            }
            Assign { targets, value, .. } => targets.iter().chain([&**value]).for_each(visit),
        }
    }
}
