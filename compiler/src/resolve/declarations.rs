//! Collects what the host and each file declare, before any body is looked at.

use super::*;
use crate::diagnostics::Problem;
use crate::library;
use crate::syntax::ast::{TypeBody, TypeKind};

pub(super) const ASSETS: &str = "assets";

const PRELUDE: [(&str, Target); 10] = [
    ("int", Target::Primitive(Primitive::Int)),
    ("float", Target::Primitive(Primitive::Float)),
    ("bool", Target::Primitive(Primitive::Bool)),
    ("str", Target::Primitive(Primitive::Str)),
    ("json", Target::Primitive(Primitive::Json)),
    ("task", Target::Primitive(Primitive::Task)),
    ("Result", Target::Primitive(Primitive::Result)),
    ("print", Target::Builtin(Builtin::Print)),
    ("assert", Target::Builtin(Builtin::Assert)),
    ("len", Target::Builtin(Builtin::Len)),
];

/// Appends a declaration to its table and gives its position.
fn add<T>(table: &mut Vec<Declared<T>>, name: String, syntax: T) -> usize {
    table.push(Declared { name, syntax });
    table.len() - 1
}

impl<'a> Resolver<'a, '_> {
    /// Makes a module of each file, and declares what the host and the manifest offer.
    pub(super) fn declare_surroundings(&mut self, options: &'a Options) {
        let names = &mut self.names;
        names.prelude.extend(PRELUDE);
        for (file, source) in self.files.sources.iter().enumerate() {
            let stem = Source::stem(&source.name);
            let is_bare = file == 0 || source.is_library && stem == library::PRELUDE;
            names
                .modules
                .push(Module { name: if is_bare { "" } else { stem }, ..Module::default() });
            if source.is_library {
                names.builtin_modules.insert(stem, file);
                if !library::HIDDEN.contains(&stem) {
                    names.prelude.entry(stem).or_insert(Target::Module(file));
                }
            }
        }
        let assets = options.assets.iter().map(|(name, id)| (name.as_str(), Target::Asset(*id)));
        self.host_module(ASSETS).extend(assets);
        let mut functions: Vec<_> = options.interface.functions.iter().enumerate().collect();
        functions.sort_by_key(|(_, function)| function.version);
        for (index, function) in functions {
            self.host_module(&function.module).insert(&function.name, Target::Host(index));
        }
        for host in &options.interface.enums {
            let variants = host.variants.iter().map(String::as_str);
            let target = self.add_enum(host.name.clone(), Definition::Host(host), variants);
            self.names.prelude.insert(&host.name, target);
        }
        for host in &options.interface.structs {
            let index = add(&mut self.names.structs, host.name.clone(), Definition::Host(host));
            self.names.prelude.insert(&host.name, Target::Struct(index));
        }
    }

    fn host_module(&mut self, name: &'a str) -> &mut HashMap<&'a str, Target> {
        let Names { modules, builtin_modules, prelude, .. } = &mut self.names;
        let index = *builtin_modules.entry(name).or_insert_with(|| {
            modules.push(Module { name, ..Module::default() });
            modules.len() - 1
        });
        prelude.entry(name).or_insert(Target::Module(index));
        &mut modules[index].items
    }

    fn add_enum(
        &mut self,
        name: String,
        syntax: Definition<'a, EnumType>,
        variants: impl Iterator<Item = &'a str>,
    ) -> Target {
        let index = add(&mut self.names.enums, name, syntax);
        let members =
            variants.enumerate().map(|(position, name)| (name, Target::Variant(index, position)));
        self.names.members.insert(Target::Enum(index), members.collect());
        Target::Enum(index)
    }

    fn qualified(&self, name: &str) -> String {
        match self.names.modules[self.file].name {
            "" => name.into(),
            module => format!("{module}.{name}"),
        }
    }

    /// The first pass: the items that a file gives names to.
    pub(super) fn declare(&mut self, item: &'a Item<'a>) {
        let (name, target) = match item {
            Item::Global(global) => {
                let qualified = self.qualified(global.variable.name.text);
                (
                    &global.variable.name,
                    Target::Global(add(&mut self.names.globals, qualified, global)),
                )
            }
            Item::Function(tree) if tree.owner.is_none() => {
                (&tree.name, self.add_function(self.qualified(tree.name.text), tree, Role::Plain))
            }
            Item::Type(item) => (&item.name, self.add_type(item)),
            Item::Event { name, params } => {
                let (qualified, event) = (
                    self.qualified(name.text),
                    Event { name: *name, params, handlers: Vec::new() },
                );
                (name, Target::Event(add(&mut self.names.events, qualified, event)))
            }
            _ => return,
        };
        self.record(name, target);
        let source = &self.files.sources[self.file];
        if source.is_library && source.name == library::PRELUDE && !name.text.starts_with('_') {
            self.names.prelude.entry(name.text).or_insert(target);
        }
        match (*self.names.modules[self.file].items.entry(name.text).or_insert(target), target) {
            (first, _) if first == target => {}
            (Target::Function(first), Target::Function(further)) if source.is_library => {
                self.names.forms.entry(first).or_insert(vec![first]).push(further)
            }
            _ if source.is_library => {}
            _ => self.declared_twice(name),
        }
    }

    fn add_type(&mut self, item: &'a TypeItem<'a>) -> Target {
        let name = self.qualified(item.name.text);
        match &item.body {
            TypeBody::Struct { .. } => {
                Target::Struct(add(&mut self.names.structs, name, Definition::Own(item)))
            }
            TypeBody::Enum(variants) => {
                let names = variants.iter().map(|variant| variant.name.text);
                self.add_enum(name, Definition::Own(item), names)
            }
            TypeBody::Alias(_) => Target::Alias(add(&mut self.names.aliases, name, item)),
            TypeBody::Interface(methods) => {
                let index = add(&mut self.names.interfaces, name, item);
                for method in methods {
                    self.add_method(
                        Target::Interface(index),
                        &item.name,
                        method,
                        Role::Required(index),
                    );
                }
                Target::Interface(index)
            }
        }
    }

    fn add_function(
        &mut self,
        name: String,
        tree: &'a ast::Function<'a>,
        role: Role<'a>,
    ) -> Target {
        let id = add(&mut self.names.functions, name, Function { tree, role });
        self.record(&tree.name, Target::Function(id))
    }

    fn add_method(
        &mut self,
        owner: Target,
        type_name: &Name,
        tree: &'a ast::Function<'a>,
        role: Role<'a>,
    ) {
        let method =
            self.add_function(format!("{}.{}", type_name.text, tree.name.text), tree, role);
        let is_library = |id: FnId| {
            self.files.sources[self.names.functions[id].syntax.tree.name.span.file as usize]
                .is_library
        };
        match self.names.members.entry(owner).or_default().insert(tree.name.text, method) {
            Some(Target::Function(old)) if is_library(old) => {
                self.names.replaced.insert((owner, tree.name.text), old);
            }
            Some(_) if owner != Target::Unknown => self.declared_twice(&tree.name),
            _ => {}
        }
    }

    pub(super) fn declared_twice(&mut self, name: &Name) {
        self.problems.report(Problem::new(name.span, format!("`{}` is declared twice", name.text)));
    }

    /// The second pass: the names that a file takes from others.
    pub(super) fn import(&mut self, item: &'a Item<'a>) {
        let Item::Import(ast::Import { path, alias, items, .. }) = item else { return };
        let builtin = self
            .names
            .prelude
            .get(path[0].text)
            .filter(|&&t| path.len() == 1 && self.module_of(t, path[0].text).is_some());
        let module = match (self.files.imported(path[0].span), builtin) {
            (Ok(file), _) => Target::Module(*file),
            (Err(_), Some(&builtin)) => builtin,
            (Err(reason), None) => {
                self.problems
                    .report(Problem::new(path[0].span.to(path[path.len() - 1].span), reason));
                Target::Unknown
            }
        };
        self.add_imported(alias, module);
        for name in items {
            let target = self.member(module, path[0].text, name).unwrap_or(Target::Unknown);
            self.add_imported(name, target);
        }
    }

    fn add_imported(&mut self, name: &Name<'a>, target: Target) {
        self.record(name, target);
        let module = &mut self.names.modules[self.file];
        let replaced = module.imported.insert(name.text, target).is_some_and(|old| old != target);
        if replaced || module.items.contains_key(name.text) {
            let problem =
                Problem::new(name.span, format!("`{}` already means something here", name.text));
            self.problems
                .report(problem.help("`import module as other` gives a module another name"));
        }
    }

    /// The third pass: what each alias stands for, so that its variants and methods can be found.
    pub(super) fn alias(&mut self, item: &'a Item<'a>) {
        if let Item::Type(TypeItem { body: TypeBody::Alias(ty), generics, .. }) = item
            && let TypeKind::Named(path, _) = &ty.kind
            && !generics.iter().any(|generic| generic.name.text == path[0].text)
        {
            self.type_path(path);
        }
    }

    /// The fourth pass: the functions that have no name of their own in a module.
    pub(super) fn attach(&mut self, item: &'a Item<'a>) {
        use Target::{Enum, Interface, Struct, Unknown};
        match item {
            Item::Function(tree @ ast::Function { owner: Some(ast::Owner { path, .. }), .. }) => {
                let (owner, type_name) = (self.type_path(path), &path[path.len() - 1]);
                let mut owner = self.unaliased(owner);
                if !matches!(owner, Struct(_) | Enum(_) | Interface(_) | Unknown) {
                    let message = "only structs, enums and interfaces can have methods";
                    self.problems.report(Problem::new(type_name.span, message));
                    owner = self.record(type_name, Unknown);
                }
                self.add_method(owner, type_name, tree, Role::Plain);
            }
            Item::Handler { event, function } => {
                self.event_path(event);
                self.add_function(
                    format!("on {}", function.name.text),
                    function,
                    Role::Handler(event),
                );
            }
            Item::Test { title, function } => {
                self.add_function(format!("test {title:?}"), function, Role::Test(title));
            }
            _ => {}
        }
    }

    pub(super) fn attach_handlers(&mut self) {
        for id in 0..self.names.functions.len() {
            if let Role::Handler(path) = self.names.functions[id].syntax.role
                && let Target::Event(event) = self.names.path_target(path)
            {
                self.names.events[event].syntax.handlers.push(id);
            }
        }
    }
}
