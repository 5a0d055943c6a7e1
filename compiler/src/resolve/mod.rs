//! Name resolution: what each mention of a name refers to.
//!
//! Fields and methods of values depend on types, so they are left to the checker.

mod bodies;
mod declarations;
mod lookup;

use crate::Options;
use crate::diagnostics::Problems;
use crate::files::Files;
use crate::source::Source;
use crate::syntax::ast::{self, Expr, ExprKind, Item, Name};
use crate::types::Bound;
use brasa_vm::{EnumType, StructType};
use std::collections::HashMap;

pub(crate) type VarId = usize;
pub(crate) type FnId = usize;

/// What a name refers to. Numbers are positions in the tables of [`Names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Local(VarId),
    Global(usize),
    Function(FnId),
    /// A position in the host's table.
    Host(usize),
    Struct(usize),
    Enum(usize),
    Variant(usize, usize),
    /// `Mode.all`
    AllVariants(usize),
    Event(usize),
    Module(usize),
    Asset(u32),
    Primitive(Primitive),
    Builtin(Builtin),
    /// A type parameter of a library function.
    Generic(usize, Bound),
    /// A name that has been reported as unknown.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive {
    Int,
    Float,
    Bool,
    Str,
    Json,
    Task,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    Print,
    Assert,
    Len,
}

/// Why a local variable exists, which decides whether it can be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Declared(ast::Binding),
    Parameter,
    Loop,
    Pattern,
}

pub(crate) struct Variable<'a> {
    pub name: &'a str,
    pub origin: Origin,
    pub reassigned: bool,
}

/// A file, or a module of the host and the library.
#[derive(Default)]
pub(crate) struct Module<'a> {
    /// Empty for the main file.
    pub name: &'a str,
    pub items: HashMap<&'a str, Target>,
    imported: HashMap<&'a str, Target>,
}

/// Something that a program's file declares, with the name that tools show for it.
pub(crate) struct Declared<T> {
    pub name: String,
    pub syntax: T,
}

pub(crate) enum StructSyntax<'a> {
    Own(&'a [ast::Param<'a>]),
    Host(&'a StructType),
}

pub(crate) enum EnumSyntax<'a> {
    Own(&'a [ast::Variant<'a>]),
    Host(&'a EnumType),
}

pub(crate) struct Event<'a> {
    pub params: &'a [ast::Param<'a>],
    pub handlers: Vec<FnId>,
}

pub(crate) struct Function<'a> {
    pub tree: &'a ast::Function<'a>,
    pub handles: Option<&'a ast::Path<'a>>,
}

/// Everything that a program declares, and what each of its names means.
#[derive(Default)]
pub(crate) struct Names<'a> {
    /// The files come first, in the order of [`Files::sources`].
    pub modules: Vec<Module<'a>>,
    /// In the order of initialisation.
    pub globals: Vec<Declared<&'a ast::Global<'a>>>,
    pub functions: Vec<Declared<Function<'a>>>,
    pub structs: Vec<Declared<StructSyntax<'a>>>,
    pub enums: Vec<Declared<EnumSyntax<'a>>>,
    pub events: Vec<Declared<Event<'a>>>,
    pub variables: Vec<Variable<'a>>,
    /// The variants and methods of each struct and enum.
    pub members: HashMap<Target, HashMap<&'a str, Target>>,
    /// The modules of the host and the library, by name.
    builtin_modules: HashMap<&'a str, usize>,
    /// The names that every file can use.
    prelude: HashMap<&'a str, Target>,
    targets: Vec<Option<Target>>,
}

impl<'a> Names<'a> {
    /// What a mention refers to; nothing for a field or a method of a value.
    pub fn target(&self, name: &Name) -> Option<Target> {
        self.targets[name.id as usize]
    }

    /// What a name or a dotted path of names refers to.
    pub fn target_of(&self, expr: &Expr) -> Option<Target> {
        match &expr.kind {
            ExprKind::Name(name) | ExprKind::Member { name, .. } => self.target(name),
            _ => None,
        }
    }

    pub fn path_target(&self, path: &[Name]) -> Target {
        path.last().and_then(|name| self.target(name)).unwrap_or(Target::Unknown)
    }

    /// The variable that a name declares.
    pub fn variable(&self, name: &Name) -> VarId {
        match self.target(name) {
            Some(Target::Local(variable)) => variable,
            _ => unreachable!("`{}` is declared by the resolver", name.text),
        }
    }

    /// The items of a module of the host and the library.
    pub fn builtin_module(&self, name: &str) -> Option<&HashMap<&'a str, Target>> {
        Some(&self.modules[*self.builtin_modules.get(name)?].items)
    }
}

/// Resolves a whole program, given the items of each file and how many names they mention.
pub(crate) fn resolve<'a>(
    files: &'a Files,
    items: &'a [Vec<Item<'a>>],
    mentions: usize,
    options: &'a Options,
    problems: &mut Problems,
) -> Names<'a> {
    let names = Names { targets: vec![None; mentions], ..Names::default() };
    let (file, scope, shadowed) = Default::default();
    let mut resolver = Resolver { names, files, problems, file, scope, shadowed };
    let library = (0..items.len()).filter(|&file| files.sources[file].is_library);
    let order: Vec<_> = library.chain(files.order.iter().copied()).collect();
    resolver.declare_surroundings(options);
    for pass in [Resolver::declare, Resolver::import, Resolver::attach, Resolver::item] {
        for &file in &order {
            resolver.file = file;
            items[file].iter().for_each(|item| pass(&mut resolver, item));
        }
    }
    resolver.attach_handlers();
    resolver.names
}

struct Resolver<'a, 'p> {
    names: Names<'a>,
    files: &'a Files,
    problems: &'p mut Problems,
    file: usize,
    /// The local variables and type parameters in sight.
    scope: HashMap<&'a str, Target>,
    /// What each of them hid when it was declared.
    shadowed: Vec<(&'a str, Option<Target>)>,
}
