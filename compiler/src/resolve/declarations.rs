//! Collects what the host and each file declare, before any body is looked at.

use super::*;
use crate::diagnostics::Problem;
use crate::library;

pub(super) const ASSETS: &str = "assets";

const PRELUDE: [(&str, Target); 9] = [
    ("int", Target::Primitive(Primitive::Int)),
    ("float", Target::Primitive(Primitive::Float)),
    ("bool", Target::Primitive(Primitive::Bool)),
    ("str", Target::Primitive(Primitive::Str)),
    ("json", Target::Primitive(Primitive::Json)),
    ("task", Target::Primitive(Primitive::Task)),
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
            names
                .modules
                .push(Module { name: if file == 0 { "" } else { stem }, ..Module::default() });
            if source.is_library {
                names.builtin_modules.insert(stem, file);
                if ![library::ARRAY, library::MAP].contains(&stem) {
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
            let target = self.add_enum(host.name.clone(), EnumSyntax::Host(host), variants);
            self.names.prelude.insert(&host.name, target);
        }
        for host in &options.interface.structs {
            let index = add(&mut self.names.structs, host.name.clone(), StructSyntax::Host(host));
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
        syntax: EnumSyntax<'a>,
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
                (&tree.name, self.add_function(self.qualified(tree.name.text), tree, None))
            }
            Item::Struct { name, fields } => {
                let qualified = self.qualified(name.text);
                (
                    name,
                    Target::Struct(add(
                        &mut self.names.structs,
                        qualified,
                        StructSyntax::Own(fields),
                    )),
                )
            }
            Item::Enum { name, variants } => {
                let names = variants.iter().map(|variant| variant.name.text);
                (name, self.add_enum(self.qualified(name.text), EnumSyntax::Own(variants), names))
            }
            Item::Event { name, params } => {
                let (qualified, event) =
                    (self.qualified(name.text), Event { params, handlers: Vec::new() });
                (name, Target::Event(add(&mut self.names.events, qualified, event)))
            }
            _ => return,
        };
        self.record(name, target);
        if self.names.modules[self.file].items.insert(name.text, target).is_some()
            && !self.in_library()
        {
            self.declared_twice(name);
        }
    }

    fn add_function(
        &mut self,
        name: String,
        tree: &'a ast::Function<'a>,
        handles: Option<&'a ast::Path<'a>>,
    ) -> Target {
        Target::Function(add(&mut self.names.functions, name, Function { tree, handles }))
    }

    pub(super) fn declared_twice(&mut self, name: &Name) {
        self.problems.report(Problem::new(name.span, format!("`{}` is declared twice", name.text)));
    }

    /// The second pass: the names that a file takes from others.
    pub(super) fn import(&mut self, item: &'a Item<'a>) {
        let Item::Import(ast::Import { path, alias, items }) = item else { return };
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
        let module = &mut self.names.modules[self.file];
        let replaced = module.imported.insert(name.text, target).is_some_and(|old| old != target);
        if replaced || module.items.contains_key(name.text) {
            let problem =
                Problem::new(name.span, format!("`{}` already means something here", name.text));
            self.problems
                .report(problem.help("`import module as other` gives a module another name"));
        }
    }

    /// The third pass: the functions that belong to a type or an event.
    pub(super) fn attach(&mut self, item: &'a Item<'a>) {
        match item {
            Item::Function(tree @ ast::Function { owner: Some(path), .. }) => {
                let (owner, type_name) = (self.type_path(path), path[path.len() - 1]);
                let method =
                    self.add_function(format!("{}.{}", type_name.text, tree.name.text), tree, None);
                if !matches!(owner, Target::Struct(_) | Target::Enum(_) | Target::Unknown) {
                    self.problems.report(Problem::new(
                        type_name.span,
                        "only structs and enums can have methods",
                    ));
                }
                let members = self.names.members.entry(owner).or_default();
                if members.insert(tree.name.text, method).is_some() && owner != Target::Unknown {
                    self.declared_twice(&tree.name);
                }
            }
            Item::Handler { event, function } => {
                self.event_path(event);
                self.add_function(format!("on {}", function.name.text), function, Some(event));
            }
            _ => {}
        }
    }

    pub(super) fn attach_handlers(&mut self) {
        for id in 0..self.names.functions.len() {
            let event =
                self.names.functions[id].syntax.handles.map(|path| self.names.path_target(path));
            if let Some(Target::Event(event)) = event {
                self.names.events[event].syntax.handlers.push(id);
            }
        }
    }
}
