//! Finds what a name means where it stands, and says what was perhaps meant when it means nothing.

use super::declarations::ASSETS;
use super::*;
use crate::diagnostics::Problem;
use brasa_vm::spelling::nearest;

/// Words of other languages, and what this one has for them.
const FOREIGN: [(&[&str], &str); 14] = [
    (&["nil", "null", "None", "undefined"], "none"),
    (&["string", "String"], "str"),
    (&["i32", "i64", "u8", "u32", "usize", "integer"], "int"),
    (&["f32", "f64", "double", "number"], "float"),
    (&["boolean"], "bool"),
    (&["this"], "self"),
    (&["println", "printh", "puts"], "print"),
    (&["True"], "true"),
    (&["False"], "false"),
    (&["Vector2", "Vector", "Point"], "Vec2"),
    (&["HashSet"], "Set"),
    (&["Queue", "VecDeque"], "Deque"),
    (&["BinaryHeap", "Heap"], "PriorityQueue"),
    (&["Math"], "math"),
];

/// Words of other languages for which this one has a form of its own.
const FOREIGN_FORMS: [(&[&str], &str); 7] = [
    (&["Array", "Vec", "List", "list", "array"], "an array's type is written `[int]`"),
    (&["Map", "HashMap", "Dictionary", "dict"], "a map's type is written `[str: int]`"),
    (&["Option", "Optional", "Some"], "an `int?` is an int or `none`; neither is wrapped"),
    (&["Self"], "write the type's name"),
    (&["void"], "a function with no result has no `->`"),
    (&["range"], "count with `for i in 0..10`"),
    (&["pairs", "ipairs", "enumerate"], "write `for i, item in items`"),
];

impl<'a> Resolver<'a, '_> {
    pub(super) fn in_library(&self) -> bool {
        self.files.sources[self.file].is_library
    }

    pub(super) fn record(&mut self, name: &Name, target: Target) -> Target {
        self.names.targets[name.id as usize] = Some((name.span, target));
        target
    }

    /// The tables that a bare name is looked for in, nearest first.
    fn tables(&self) -> [&HashMap<&'a str, Target>; 4] {
        let module = &self.names.modules[self.file];
        [&self.scope, &module.items, &module.imported, &self.names.prelude]
    }

    /// Variables and functions never hide a type, so `let task: task` is fine.
    pub(super) fn find_type(&self, text: &str) -> Option<Target> {
        use Target::*;
        let mut found = self.tables().into_iter().filter_map(|table| table.get(text).copied());
        found.find(|t| {
            matches!(
                t,
                Struct(_)
                    | Enum(_)
                    | Interface(_)
                    | Alias(_)
                    | Primitive(_)
                    | Generic(_)
                    | Module(_)
                    | Unknown
            )
        })
    }

    pub(super) fn find(&self, text: &str) -> Option<Target> {
        self.tables().into_iter().find_map(|table| table.get(text).copied())
    }

    pub(super) fn value_name(&mut self, name: &Name<'a>) -> Target {
        let target = self.find(name.text).unwrap_or_else(|| self.unknown(name, "name"));
        self.record_use(name, target)
    }

    /// Records the first name of a path, which keeps a variable or an import from being unused.
    pub(super) fn record_use(&mut self, name: &Name<'a>, target: Target) -> Target {
        let module = &mut self.names.modules[self.file];
        match target {
            Target::Local(variable) => self.names.variables[variable].is_read = true,
            _ if module.imported.contains_key(name.text) => _ = module.used.insert(name.text),
            _ => {}
        }
        self.record(name, target)
    }

    /// The struct or the like that an alias is another name for; any other target is itself.
    pub(super) fn unaliased(&self, mut target: Target) -> Target {
        for _ in 0..=self.names.aliases.len() {
            match self.names.type_item(target).map(|item| &item.body) {
                Some(ast::TypeBody::Alias(ast::TypeExpr {
                    kind: ast::TypeKind::Named(path, _),
                    ..
                })) => target = self.names.path_target(path),
                _ => break,
            }
        }
        target
    }

    pub(super) fn value_path(&mut self, path: &[Name<'a>]) -> Target {
        self.value_name(&path[0]);
        self.rest_of_path(path)
    }

    pub(super) fn type_path(&mut self, path: &[Name<'a>]) -> Target {
        let first = self.find_type(path[0].text).unwrap_or_else(|| self.unknown(&path[0], "type"));
        self.record_use(&path[0], first);
        self.rest_of_path(path)
    }

    pub(super) fn event_path(&mut self, path: &[Name<'a>]) {
        // A handler's parameter or a local may well have its event's name.
        let scope = std::mem::take(&mut self.scope);
        let first = self.find(path[0].text).unwrap_or_else(|| self.unknown(&path[0], "event"));
        self.scope = scope;
        self.record_use(&path[0], first);
        if !matches!(self.rest_of_path(path), Target::Event(_) | Target::Unknown) {
            let last = path[path.len() - 1];
            self.problems
                .report(Problem::new(last.span, format!("`{}` is not an event", last.text)));
        }
    }

    fn rest_of_path(&mut self, path: &[Name]) -> Target {
        let mut target = self.names.path_target(&path[..1]);
        for pair in path.windows(2) {
            target = self.member(target, pair[0].text, &pair[1]).unwrap_or_else(|| {
                let message = format!("`{}` is not a module or a type", pair[0].text);
                self.problems.report(Problem::new(pair[0].span, message));
                Target::Unknown
            });
        }
        target
    }

    /// The module that a target stands for; `str` is both a type and a module.
    pub(super) fn module_of(&self, target: Target, text: &str) -> Option<usize> {
        match target {
            Target::Module(module) => Some(module),
            Target::Primitive(_) => self.names.builtin_modules.get(text).copied(),
            _ => None,
        }
    }

    /// Resolves `owner.name`, unless the owner is a value.
    pub(super) fn member(
        &mut self,
        owner: Target,
        owner_text: &str,
        name: &Name,
    ) -> Option<Target> {
        let owner = self.unaliased(owner);
        let module = self.module_of(owner, owner_text);
        if name.text == CURSOR {
            self.names.cursor.owner = Some(module.map_or(owner, Target::Module));
        }
        let table = match (module, owner) {
            (Some(module), _) => Some(&self.names.modules[module].items),
            (
                _,
                Target::Struct(_) | Target::Enum(_) | Target::Interface(_) | Target::Primitive(_),
            ) => self.names.members.get(&owner),
            (_, Target::Unknown) => return Some(self.record(name, Target::Unknown)),
            _ => return None,
        };
        let in_library = self.in_library();
        let is_builtin =
            module.is_some_and(|m| self.files.sources.get(m).is_some_and(|s| s.is_library));
        let visible = |name: &str| in_library || !is_builtin || !name.starts_with('_');
        let target = match (table.and_then(|table| table.get(name.text)), owner) {
            (Some(&found), _) if visible(name.text) => found,
            (_, Target::Enum(index)) if name.text == "all" => Target::AllVariants(index),
            // The library may use what this host lacks; the checker says so if it comes to matter.
            _ if in_library || self.names.unparsed.contains(name.text) => Target::Unknown,
            _ => {
                let known = table.into_iter().flat_map(|table| table.keys().copied());
                self.problems.report_with(|| {
                    missing_member(owner_text, name)
                        .suggest(name.text, known.filter(|n| visible(n)))
                });
                Target::Unknown
            }
        };
        Some(self.record(name, target))
    }

    pub(super) fn unknown(&mut self, name: &Name, kind: &str) -> Target {
        if name.text == CURSOR {
            (self.names.cursor.scope, self.names.cursor.is_type) =
                (Some(self.scope.clone()), kind == "type");
        } else if !self.in_library() && !self.names.unparsed.contains(name.text) {
            let mut problems = std::mem::take(self.problems);
            problems.report_with(|| self.unknown_problem(name, kind));
            *self.problems = problems;
        }
        Target::Unknown
    }

    fn unknown_problem(&self, name: &Name, kind: &str) -> Problem {
        let problem = Problem::new(name.span, format!("unknown {kind} `{}`", name.text));
        let own =
            self.tables()[..3].iter().flat_map(|table| table.keys().copied()).collect::<Vec<_>>();
        let is_slip = nearest(name.text, own).is_some();
        let known_as = |table: &[(&[&str], &'static str)]| {
            table
                .iter()
                .find(|(words, _)| words.contains(&name.text) && !is_slip)
                .map(|(_, ours)| *ours)
        };
        if let Some(meant) =
            known_as(&FOREIGN).map(Into::into).or_else(|| self.elsewhere(name.text, kind == "name"))
        {
            return problem.instead(&meant);
        }
        if let Some(help) = known_as(&FOREIGN_FORMS) {
            return problem.help(help);
        }
        let top = Span::new(name.span.file, 0, 0);
        if self.file != 0 && self.names.modules[0].items.contains_key(name.text) {
            let (main, text) = (Source::stem(&self.files.sources[0].name), name.text);
            let problem =
                problem.help(format!("did you mean `{main}.{text}`, after `import {main}`?"));
            return problem.fix(top, format!("import {main} {{ {text} }}\n"));
        }
        let problem = match self.names.modules.iter().any(|m| m.name == name.text)
            && !self.names.builtin_modules.contains_key(name.text)
        {
            true => {
                let import = format!("import {}", name.text);
                return problem
                    .help(format!("add `{import}` to this file"))
                    .fix(top, import + "\n");
            }
            false if name.text == "self" => {
                problem.help("a method takes it first: `fn Ball.step(self)`")
            }
            false => problem,
        };
        let in_sight = self.tables().into_iter().flat_map(|table| table.keys().copied());
        problem.suggest(name.text, in_sight.chain(["true", "false", "none"]))
    }

    /// A longer path that ends in this name: an item of some module, or a variant.
    fn elsewhere(&self, text: &str, may_be_variant: bool) -> Option<String> {
        let has = |owner: &str, target: Target| match self.module_of(target, owner) {
            Some(module) => self.names.modules[module].items.contains_key(text),
            None => {
                may_be_variant
                    && self
                        .names
                        .members
                        .get(&target)
                        .is_some_and(|members| members.contains_key(text))
            }
        };
        let first = |table: &HashMap<&'a str, Target>| {
            table
                .iter()
                .filter(|&(owner, &target)| has(owner, target))
                .map(|(&owner, _)| owner)
                .min()
        };
        self.tables().into_iter().find_map(first).map(|owner| format!("{owner}.{text}"))
    }
}

fn missing_member(owner: &str, name: &Name) -> Problem {
    let problem = Problem::new(name.span, format!("`{owner}` has no `{}`", name.text));
    if owner == ASSETS {
        return problem
            .help(format!("add `{} = \"FILE\"` under `[assets]` in cart.toml", name.text));
    }
    problem
}
