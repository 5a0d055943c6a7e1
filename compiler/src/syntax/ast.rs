//! The syntax tree. Statements are expressions that give no value.

pub(crate) use super::operators::{BinaryOp, UnaryOp};
use crate::library::Intrinsic;
use crate::source::Span;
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
    Type(TypeItem<'s>),
    Event { name: Name<'s>, params: Vec<Param<'s>> },
    Handler { event: Path<'s>, function: Function<'s> },
    Test { title: String, function: Function<'s> },
}

/// A declaration that gives a type a name.
#[derive(Debug)]
pub(crate) struct TypeItem<'s> {
    pub name: Name<'s>,
    pub generics: Vec<Generic<'s>>,
    pub body: TypeBody<'s>,
}

#[derive(Debug)]
pub(crate) enum TypeBody<'s> {
    Struct { is_value: bool, fields: Vec<Param<'s>> },
    Enum(Vec<Variant<'s>>),
    Interface(Vec<Function<'s>>),
    Alias(TypeExpr<'s>),
}

/// A type parameter.
#[derive(Debug)]
pub(crate) struct Generic<'s> {
    pub name: Name<'s>,
    pub bounds: Vec<TypeExpr<'s>>,
}

#[derive(Debug)]
pub(crate) struct Import<'s> {
    pub path: Path<'s>,
    /// What the module is called here.
    pub alias: Name<'s>,
    /// The items that are to be usable without the module's name.
    pub items: Vec<Name<'s>>,
    pub span: Span,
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

/// A function, method, handler, test or closure.
#[derive(Debug)]
pub(crate) struct Function<'s> {
    pub name: Name<'s>,
    pub owner: Option<Owner<'s>>,
    pub exported: bool,
    pub generics: Vec<Generic<'s>>,
    pub params: Vec<Param<'s>>,
    pub result: Option<TypeExpr<'s>>,
    pub body: Body<'s>,
}

impl<'s> Function<'s> {
    pub fn new(
        name: Name<'s>,
        params: Vec<Param<'s>>,
        result: Option<TypeExpr<'s>>,
        body: Body<'s>,
    ) -> Self {
        Self { name, owner: None, exported: false, generics: Vec::new(), params, result, body }
    }
}

/// The type that a method belongs to.
#[derive(Debug)]
pub(crate) struct Owner<'s> {
    pub path: Path<'s>,
    /// Each is a new type parameter, or names a type that the method is confined to.
    pub args: Vec<Generic<'s>>,
}

#[derive(Debug)]
pub(crate) enum Body<'s> {
    Block(Expr<'s>),
    /// A function of the library that is one instruction.
    Instruction(Opcode),
    /// A function of the library that the compiler writes for each type.
    Intrinsic(Intrinsic),
    /// A method of an interface.
    Dispatched,
}

#[derive(Debug)]
pub(crate) struct TypeExpr<'s> {
    pub kind: TypeKind<'s>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum TypeKind<'s> {
    Named(Path<'s>, Vec<TypeExpr<'s>>),
    Array(Box<TypeExpr<'s>>),
    Map(Box<TypeExpr<'s>>, Box<TypeExpr<'s>>),
    Optional(Box<TypeExpr<'s>>),
    /// Two or more types, or none for no value.
    Tuple(Vec<TypeExpr<'s>>),
    Function(Vec<TypeExpr<'s>>, Option<Box<TypeExpr<'s>>>),
}

#[derive(Debug)]
pub(crate) struct Expr<'s> {
    pub kind: ExprKind<'s>,
    pub span: Span,
}

pub(crate) type Child<'s> = Box<Expr<'s>>;

#[derive(Debug)]
pub(crate) enum ExprKind<'s> {
    /// What could not be parsed. Its error has been reported.
    Invalid,
    Literal(Constant),
    Interpolation(Vec<(Expr<'s>, Option<Format>)>),
    Name(Name<'s>),
    /// `object.name`, or `object?.name` when `optional`.
    Member {
        object: Child<'s>,
        name: Name<'s>,
        optional: bool,
    },
    /// `first<int>`
    Instance(Child<'s>, Vec<TypeExpr<'s>>),
    /// `actor as Bat`
    As(Child<'s>, Box<TypeExpr<'s>>),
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
    /// `Pos { x: 1, ..base }`
    Struct {
        ty: Box<TypeExpr<'s>>,
        fields: Vec<Argument<'s>>,
        base: Option<Child<'s>>,
    },
    /// `(a, b)`, which needs no brackets after `=` or `return`.
    Tuple(Vec<Expr<'s>>),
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
    Unpack(Box<Unpack<'s>>),
    LocalFunction(Box<Function<'s>>),
    /// `targets = value`, or with an operator `target += value`.
    Assign {
        targets: Vec<Expr<'s>>,
        op: Option<BinaryOp>,
        value: Child<'s>,
    },
}

/// `let pattern = value`, perhaps with `else { … }`.
#[derive(Debug)]
pub(crate) struct Unpack<'s> {
    pub binding: Binding,
    pub pattern: Pattern<'s>,
    pub ty: Option<TypeExpr<'s>>,
    pub value: Expr<'s>,
    pub otherwise: Option<Expr<'s>>,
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

impl Format {
    pub fn is_for_numbers(&self) -> bool {
        self.plus || self.zeros || self.decimals.is_some()
    }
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
        first: Option<Pattern<'s>>,
        last: Pattern<'s>,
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
    /// A name that can only be a new variable, as after `for`.
    Variable(Name<'s>),
    Tuple(Vec<Pattern<'s>>),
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
