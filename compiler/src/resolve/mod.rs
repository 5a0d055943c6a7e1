//! Name resolution: what each mention of a name refers to.
//!
//! Fields and methods of values depend on types, so they are left to the checker.

mod bodies;
mod declarations;
mod lookup;
mod patterns;

use crate::Options;
use crate::diagnostics::Problems;
use crate::files::Files;
use crate::source::{Source, Span};
use crate::syntax::Shared;
use crate::syntax::ast::{self, Expr, ExprKind, Item, Name, TypeItem};
use crate::types::Bound;
use brasa_vm::{EnumType, StructType};
use std::collections::{HashMap, HashSet};

/// The name that an editor's question puts where the cursor is.
pub(crate) const CURSOR: &str = "at_the_editor_s_cursor";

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
    Interface(usize),
    /// A name that `type` declares.
    Alias(usize),
    Variant(usize, usize),
    /// `Mode.all`
    AllVariants(usize),
    Event(usize),
    Module(usize),
    Asset(u32),
    Primitive(Primitive),
    Builtin(Builtin),
    /// A type parameter.
    Generic(usize),
    /// `number` or `ordered`, after a type parameter.
    Bound(Bound),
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
    Result,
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
    pub name: Name<'a>,
    pub origin: Origin,
    pub is_read: bool,
    /// Whether it stands before `=`, `+=` or the like anywhere.
    pub reassigned: bool,
    /// Where it stands before a plain `=`, which may make it `none`.
    pub assignments: Vec<u32>,
    /// Whether one of those is in a closure, and so may happen during any call.
    pub assigned_by_closure: bool,
}

pub(crate) struct Generic<'a> {
    pub syntax: &'a ast::Generic<'a>,
    /// Among the type parameters of its declaration.
    pub position: usize,
    /// In a method, the type's own parameter that it stands for, whose bounds it has too.
    pub inherits: Option<&'a ast::Generic<'a>>,
}

/// A file, or a module of the host and the library.
#[derive(Default)]
pub(crate) struct Module<'a> {
    /// Empty for the main file.
    pub name: &'a str,
    pub items: HashMap<&'a str, Target>,
    pub imported: HashMap<&'a str, Target>,
    /// Which of the imported names the file uses.
    pub used: HashSet<&'a str>,
}

/// Something that a program's file declares, with the name that tools show for it.
pub(crate) struct Declared<T> {
    pub name: String,
    pub syntax: T,
}

/// Where a struct or an enum is declared.
pub(crate) enum Definition<'a, Host> {
    Own(&'a TypeItem<'a>),
    Host(&'a Host),
}

pub(crate) struct Event<'a> {
    pub name: Name<'a>,
    pub params: &'a [ast::Param<'a>],
    pub handlers: Vec<FnId>,
}

pub(crate) struct Function<'a> {
    pub tree: &'a ast::Function<'a>,
    pub role: Role<'a>,
}

/// What, beside a call by its name, a function is there for.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    Plain,
    Handler(&'a ast::Path<'a>),
    Test(&'a str),
    /// A line of this interface.
    Required(usize),
}

/// What could have been meant in the place of [`CURSOR`].
#[derive(Default)]
pub(crate) struct Surroundings<'a> {
    /// The module or the type before the dot.
    pub owner: Option<Target>,
    /// The variables and type parameters in sight, if it stands alone.
    pub scope: Option<HashMap<&'a str, Target>>,
    pub is_type: bool,
}

/// Everything that a program declares, and what each of its names means.
#[derive(Default)]
pub(crate) struct Names<'a> {
    /// The files come first, in the order of [`Files::sources`].
    pub modules: Vec<Module<'a>>,
    /// In the order of initialisation.
    pub globals: Vec<Declared<&'a ast::Global<'a>>>,
    pub functions: Vec<Declared<Function<'a>>>,
    pub structs: Vec<Declared<Definition<'a, StructType>>>,
    pub enums: Vec<Declared<Definition<'a, EnumType>>>,
    pub interfaces: Vec<Declared<&'a TypeItem<'a>>>,
    pub aliases: Vec<Declared<&'a TypeItem<'a>>>,
    pub generics: Vec<Generic<'a>>,
    pub events: Vec<Declared<Event<'a>>>,
    pub variables: Vec<Variable<'a>>,
    /// The variants and methods of each struct, enum and interface.
    pub members: HashMap<Target, HashMap<&'a str, Target>>,
    /// The library's methods that the program has replaced for itself.
    pub replaced: HashMap<(Target, &'a str), FnId>,
    /// All the forms of a library function that has several, by the first.
    pub forms: HashMap<FnId, Vec<FnId>>,
    /// The names in code that could not be parsed. Nothing is said about them being unknown.
    pub unparsed: HashSet<&'a str>,
    /// The modules of the host and the library, by name.
    builtin_modules: HashMap<&'a str, usize>,
    /// The names that every file can use.
    pub prelude: HashMap<&'a str, Target>,
    /// What each mention means, by its number.
    targets: Vec<Option<(Span, Target)>>,
    pub cursor: Surroundings<'a>,
}

impl<'a> Names<'a> {
    /// What a mention refers to; nothing for a field or a method of a value.
    pub fn target(&self, name: &Name) -> Option<Target> {
        self.targets[name.id as usize].map(|(_, target)| target)
    }

    pub fn mentions(&self) -> impl Iterator<Item = (Span, Target)> {
        self.targets.iter().flatten().copied()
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

    /// The program's or the library's declaration of a type.
    pub fn type_item(&self, target: Target) -> Option<&'a TypeItem<'a>> {
        match target {
            Target::Struct(index) if let Definition::Own(item) = self.structs[index].syntax => {
                Some(item)
            }
            Target::Enum(index) if let Definition::Own(item) = self.enums[index].syntax => {
                Some(item)
            }
            Target::Interface(index) => Some(self.interfaces[index].syntax),
            Target::Alias(index) => Some(self.aliases[index].syntax),
            _ => None,
        }
    }

    /// Each test, with its title.
    pub fn tests(&self) -> impl Iterator<Item = (FnId, &'a str)> {
        let title = |function: &Declared<Function<'a>>| {
            if let Role::Test(title) = function.syntax.role { Some(title) } else { None }
        };
        self.functions
            .iter()
            .enumerate()
            .filter_map(move |(id, function)| Some((id, title(function)?)))
    }

    /// The function that a library module has by this name.
    pub fn library_function(&self, module: &str, name: &str) -> Option<FnId> {
        if let Target::Function(id) = *self.builtin_module(module)?.get(name)? {
            Some(id)
        } else {
            None
        }
    }

    /// The items of a module of the host and the library.
    pub fn builtin_module(&self, name: &str) -> Option<&HashMap<&'a str, Target>> {
        Some(&self.modules[*self.builtin_modules.get(name)?].items)
    }
}

/// Resolves a whole program, given the items of each file and what the parser has noted.
pub(crate) fn resolve<'a>(
    files: &'a Files,
    items: &'a [Vec<Item<'a>>],
    parsed: Shared<'a>,
    options: &'a Options,
    problems: &mut Problems,
) -> Names<'a> {
    let targets = vec![None; parsed.mentions as usize];
    let names = Names { targets, unparsed: parsed.unparsed, ..Names::default() };
    let (file, scope, shadowed, first_variable) = Default::default();
    let mut resolver = Resolver { names, files, problems, file, scope, shadowed, first_variable };
    let library = (0..items.len()).filter(|&file| files.sources[file].is_library);
    let order: Vec<_> = library.chain(files.order.iter().copied()).collect();
    resolver.declare_surroundings(options);
    let passes =
        [Resolver::declare, Resolver::import, Resolver::alias, Resolver::attach, Resolver::item];
    for pass in passes {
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
    /// Variables before this one belong to a function around the present one.
    first_variable: VarId,
}
