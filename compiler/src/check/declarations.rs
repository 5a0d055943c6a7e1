//! The signatures of everything that is declared.

use super::functions::DefaultValue;
use super::*;
use crate::resolve::{Definition, Role};
use crate::syntax::ast::{ExprKind, TypeBody, TypeItem};
use crate::types::{self, Fallback, MAX_WIDTH};

/// The most parameters, results, fields or values in one list.
pub(super) const MAX_LIST: usize = 1024;

impl<'a> Checker<'a, '_> {
    pub(super) fn declarations(&mut self) {
        let names = self.names;
        self.program.functions.resize_with(names.functions.len(), || None);
        let variable = |v: &crate::resolve::Variable| typed::Variable {
            name: v.name.text.into(),
            ty: Type::Error,
            reassigned: v.reassigned,
        };
        self.program.variables = names.variables.iter().map(variable).collect();
        self.outline_types();
        self.declare_generics();
        (0..names.aliases.len()).for_each(|index| _ = self.alias(index));
        (0..names.enums.len()).for_each(|index| self.declare_variants(index));
        (0..names.structs.len()).for_each(|index| self.declare_fields(index));
        (0..names.structs.len()).for_each(|index| self.limit_width(index));
        for event in &names.events {
            let params = self.params(&event.name, event.syntax.params, None);
            self.program.events.push(Signature::new(&event.name, params, Type::Void).into());
        }
        self.program.types.functions =
            (0..names.functions.len()).map(|id| self.signature(id).into()).collect();
        for (ty, span) in self.unvalidated.take().unwrap_or_default() {
            self.validate(&ty, span);
        }
        ["init", "frame"].into_iter().for_each(|name| self.check_hook(name));
    }

    /// What can be known of each type before any other is looked at.
    fn outline_types(&mut self) {
        let names = self.names;
        for (index, declared) in names.structs.iter().enumerate() {
            let item = names.type_item(Target::Struct(index));
            let definition = types::Struct {
                signature: Signature::new(&declared.name, Vec::new(), Type::Error).into(),
                is_value: item
                    .is_some_and(|it| matches!(it.body, TypeBody::Struct { is_value: true, .. })),
                is_library: item.is_some_and(|item| self.in_library(item.name.span)),
            };
            self.program.types.structs.push(definition);
        }
        let types = &mut self.program.types;
        for declared in &names.enums {
            let is_plain = !matches!(declared.syntax, Definition::Own(TypeItem { body: TypeBody::Enum(all), .. })
                if all.iter().any(|variant| !variant.values.is_empty()));
            types.enums.push(types::Enum {
                name: declared.name.clone(),
                variants: Vec::new(),
                is_plain,
            });
        }
        let interface =
            |name: &String| types::Interface { name: name.clone(), methods: Vec::new() };
        types.interfaces =
            names.interfaces.iter().map(|declared| interface(&declared.name)).collect();
        for (id, function) in names.functions.iter().enumerate() {
            if let Role::Required(index) = function.syntax.role {
                types.interfaces[index].methods.push((function.syntax.tree.name.text.into(), id));
            }
        }
        for (owner, members) in &names.members {
            let methods = members.iter().filter_map(|(name, member)| match member {
                Target::Function(id) => Some((name.to_string(), *id)),
                _ => None,
            });
            types.methods.insert(*owner, methods.collect());
        }
    }

    /// The signature of a literal or a variant of a type, which has its own parameters for arguments.
    fn constructor(&mut self, target: Target, name: &str, params: Vec<Param>) -> Arc<Signature> {
        let item = self.names.type_item(target);
        let generics = item.map(|item| self.parameters(&item.generics)).unwrap_or_default();
        let args = generics.iter().copied().map(Type::Generic).collect();
        let ty = match target {
            Target::Struct(index) => Type::Struct(index, args),
            Target::Enum(index) => Type::Enum(index, args),
            _ => unreachable!("only these can be made"),
        };
        Signature { generics, owner: Some(ty.clone()), ..Signature::new(name, params, ty) }.into()
    }

    fn declare_variants(&mut self, index: usize) {
        let declared = &self.names.enums[index];
        let mut variant = |name: &str, values| {
            let params = self.params(name, values, None);
            self.constructor(Target::Enum(index), name, params)
        };
        let variants = match &declared.syntax {
            Definition::Host(host) => host.variants.iter().map(|name| variant(name, &[])).collect(),
            Definition::Own(TypeItem { body: TypeBody::Enum(all), .. }) => {
                all.iter().map(|it| variant(it.name.text, &it.values)).collect()
            }
            Definition::Own(_) => unreachable!("it was listed as an enum"),
        };
        self.program.types.enums[index].variants = variants;
    }

    fn declare_fields(&mut self, index: usize) {
        let declared = &self.names.structs[index];
        let fields = match declared.syntax {
            Definition::Host(host) => self.host_params(&host.fields),
            Definition::Own(TypeItem { body: TypeBody::Struct { fields, .. }, .. }) => {
                self.params(&declared.name, fields, None)
            }
            Definition::Own(_) => unreachable!("it was listed as a struct"),
        };
        self.program.types.structs[index].signature =
            self.constructor(Target::Struct(index), &declared.name, fields);
    }

    fn limit_width(&mut self, index: usize) {
        let ty = &self.types().structs[index].signature.result;
        let Some(item) = self.names.type_item(Target::Struct(index)) else { return };
        if self.types().slots(ty).is_none() {
            let name = item.name.text;
            let message =
                format!("`{name}` contains itself, or more than {MAX_WIDTH} fields in all");
            let help =
                format!("a value holds its fields in place; `{name}?` and `[{name}]` do not");
            self.refuse(Problem::new(item.name.span, message).help(help));
            self.program.types.structs[index].is_value = false;
        }
    }

    fn signature(&mut self, id: FnId) -> Signature {
        let declared = &self.names.functions[id];
        let tree = declared.syntax.tree;
        let (owner, generics) = self.function_generics(&declared.syntax);
        let params = match declared.syntax.role {
            Role::Handler(event) => self.handler_params(tree, event),
            _ => self.params(&declared.name, &tree.params, owner.as_ref()),
        };
        let result = self.result_type(tree.result.as_ref());
        let signature = Signature { name: declared.name.clone(), generics, owner, params, result };
        if matches!(declared.syntax.role, Role::Required(_)) && !signature.takes_self() {
            let problem =
                Problem::new(tree.name.span, "a method of an interface takes `self` first");
            self.refuse(problem.help(format!("write `fn {}(self)`", tree.name.text)));
        }
        if tree.exported && !signature.generics.is_empty() {
            self.error(tree.name.span, "a function with type parameters cannot be exported");
        }
        signature
    }

    fn handler_params(&mut self, tree: &'a ast::Function<'a>, path: &[ast::Name]) -> Vec<Param> {
        let Target::Event(event) = self.names.path_target(path) else { return Vec::new() };
        let event = self.program.events[event].clone();
        if !tree.params.is_empty() && tree.params.len() != event.params.len() {
            let problem =
                Problem::new(tree.name.span, "a handler takes all of its event's values, or none");
            self.refuse(problem.help(self.usage(&event)));
        }
        for (written, param) in tree.params.iter().zip(&event.params) {
            let Some(ty) = &written.ty else { continue };
            let found = self.written_type(ty);
            if found != param.ty && !found.has_error() {
                self.error(ty.span, format!("the event gives {}", self.describe(&param.ty)));
            }
        }
        event.params.clone()
    }

    fn params(
        &mut self,
        owner: &str,
        params: &'a [ast::Param<'a>],
        receiver: Option<&Type>,
    ) -> Vec<Param> {
        if let Some(extra) = params.get(MAX_LIST) {
            self.error(extra.name.span, format!("there can be at most {MAX_LIST} of these"));
        }
        let param = |(index, param): (usize, &'a ast::Param<'a>)| {
            let ty = match (&param.ty, param.default.as_ref().map(|value| &value.kind), receiver) {
                (Some(ty), ..) => self.written_type(ty),
                (_, _, Some(ty)) if index == 0 && param.name.text == "self" => ty.clone(),
                (_, Some(ExprKind::Literal(value)), _) if *value != Constant::Null => {
                    Type::of_constant(value)
                }
                _ => self.refuse(needs_type(&param.name)).ty,
            };
            let default = param.default.as_ref().map(|value| {
                let (id, name) =
                    (self.program.functions.len(), format!("{owner}.{}", param.name.text));
                self.program.functions.push(None);
                self.defaults.push(DefaultValue { id, name, value, ty: ty.clone() });
                Fallback::Call(id)
            });
            Param { name: param.name.text.into(), ty, default }
        };
        params.iter().enumerate().map(param).collect()
    }

    fn check_hook(&mut self, name: &str) {
        let Some(&Target::Function(id)) = self.names.modules[0].items.get(name) else { return };
        let Signature { generics, params, result, .. } = &*self.types().functions[id];
        if !generics.is_empty() || !params.is_empty() || *result != Type::Void {
            let message =
                format!("`{name}` is called by the console: it takes nothing and gives nothing");
            self.error(self.names.functions[id].syntax.tree.name.span, message);
        }
    }
}

pub(super) fn needs_type(name: &ast::Name) -> Problem {
    let problem = Problem::new(name.span, format!("`{}` needs a type", name.text));
    problem.help(format!("write it after a colon, as in `{}: int`", name.text))
}
