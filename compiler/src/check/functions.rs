//! The bodies of functions and closures, and functions as values.

use super::arguments::{Arg, Site};
use super::declarations::{MAX_LIST, needs_type};
use super::*;
use crate::diagnostics::counted;
use crate::resolve::Role;
use crate::syntax::ast::Body;
use crate::typed::Function;

/// The default of a parameter or a field, which becomes a function.
pub(super) struct DefaultValue<'a> {
    pub id: FnId,
    pub name: String,
    pub value: &'a ast::Expr<'a>,
    pub ty: Type,
}

impl<'a> Checker<'a, '_> {
    pub(super) fn all_functions(&mut self) {
        for (id, declared) in self.names.functions.iter().enumerate() {
            let tree = declared.syntax.tree;
            if let Body::Block(_) = tree.body {
                let is_library = self.in_library(tree.name.span);
                let function =
                    if is_library { self.library_function(id) } else { self.declared_function(id) };
                self.program.functions[id] = Some(function);
            }
        }
        for DefaultValue { id, name, value, ty } in std::mem::take(&mut self.defaults) {
            let body = self.declaration_body(|this| this.expect(value, &ty));
            self.program.functions[id] =
                Some(Function { name: Some(name), params: Vec::new(), result: ty, body });
        }
    }

    /// The library may use what this host lacks. That is an error only in a function that is used.
    fn library_function(&mut self, id: FnId) -> Function {
        let outer = std::mem::take(self.problems);
        let mut function = self.declared_function(id);
        if let Some(lack) = std::mem::replace(self.problems, outer).first_error() {
            function.body.kind = Kind::NotOffered(lack.message.clone());
        }
        function
    }

    fn declared_function(&mut self, id: FnId) -> Function {
        let (signature, declared) =
            (self.types().functions[id].clone(), &self.names.functions[id].syntax);
        let types: Vec<_> = signature.params.iter().map(|param| param.ty.clone()).collect();
        let function = self.declaration_body(|this| {
            let (result, is_handler) =
                (Some(signature.result.clone()), matches!(declared.role, Role::Handler(_)));
            this.function_body(
                declared.tree,
                &types,
                Frame { result, is_handler, ..Frame::default() },
            )
        });
        Function { name: Some(signature.name.clone()), ..function }
    }

    fn function_body(
        &mut self,
        tree: &'a ast::Function<'a>,
        types: &[Type],
        frame: Frame<'a>,
    ) -> Function {
        let Body::Block(block) = &tree.body else { unreachable!("it has been looked at") };
        let param = |(index, ty): (usize, &Type)| match tree.params.get(index) {
            Some(param) => self.define(&param.name, ty.clone()),
            None => self.temporary(ty.clone()),
        };
        let params = types.iter().enumerate().map(param).collect();
        let (start, narrowed) = (tree.name.span.start, self.lasting_narrowings());
        let outer = std::mem::replace(
            &mut self.frame,
            Frame { can_return: true, start, narrowed, ..frame },
        );
        let declared = self.frame.result.clone();
        let body = self.expr(block, declared.as_ref().map_or(Want::Maybe, Want::like));
        let body = self.last_value(body, tree);
        let result = std::mem::replace(&mut self.frame, outer).result.unwrap_or(Type::Void);
        Function { name: None, params, result, body }
    }

    /// What a function's block leaves is its result.
    fn last_value(&mut self, body: Expr, tree: &ast::Function) -> Expr {
        match (&self.frame.result, &body.ty) {
            (_, Type::Never) => body,
            (Some(Type::Void), _) => body.wrap(Kind::Discard, Type::Void),
            (Some(_), Type::Void) if self.frame.has_gap => body,
            (Some(result), Type::Void) if !result.is_moot() => {
                let message = format!(
                    "this function can reach its end without returning {}",
                    self.describe(result)
                );
                self.refuse_around(Problem::new(tree.name.span, message), [body])
            }
            _ => self.result(body),
        }
    }

    /// Converts a value to the function's result type, or settles that type.
    pub(super) fn result(&mut self, value: Expr) -> Expr {
        if let Some(result) = self.frame.result.clone() {
            return self.coerce(value, &result);
        }
        if !value.ty.is_known() {
            self.frame.result = Some(Type::Error);
            let problem =
                Problem::new(value.span, "the closure's result type cannot be told from this");
            return self.refuse_around(problem.help("write it after `->`"), [value]);
        }
        self.frame.result = Some(value.ty.clone()).filter(|ty| *ty != Type::Never);
        value
    }

    pub(super) fn closure(&mut self, tree: &'a ast::Function<'a>, want: Want, span: Span) -> Expr {
        let is_faulty = want.hint().is_some_and(Type::has_error);
        let (hints, hinted_result) = match want.hint().map(Type::present) {
            Some(Type::Function(params, result)) => (Some(&params[..]), Some(&**result)),
            _ => (None, None),
        };
        if let Some(hints) = hints.filter(|hints| hints.len() != tree.params.len()) {
            let (wanted, found) = (counted(hints.len(), "argument"), tree.params.len());
            let problem = Problem::new(
                tree.name.span,
                format!("this closure should take {wanted}, not {found}"),
            );
            let is_tuple = matches!(hints, [Type::Tuple(parts)] if parts.len() == found);
            let help =
                is_tuple.then_some("it is given one tuple: take that apart with `let a, b = pair`");
            return self.refuse(problem.maybe_help(help));
        }
        let params = self.closure_params(tree, |index| {
            hints.map(|hints| hints[index].clone()).or(is_faulty.then_some(Type::Error))
        });
        let written = tree.result.as_ref().map(|result| self.result_type(Some(result)));
        let result = written.or(hinted_result.filter(|result| result.is_known()).cloned());
        let function = self.function_body(tree, &params, Frame { result, ..Frame::default() });
        let ty = Type::function(params, function.result.clone());
        Expr::new(Kind::Closure(function.into()), ty, span)
    }

    fn closure_params(
        &mut self,
        tree: &ast::Function,
        hint: impl Fn(usize) -> Option<Type>,
    ) -> Vec<Type> {
        let param = |(index, param): (usize, &ast::Param)| {
            if let Some(default) = &param.default {
                self.error(default.span, "only a function at the top of a file can have defaults");
            }
            if index == MAX_LIST {
                self.error(param.name.span, format!("there can be at most {MAX_LIST} of these"));
            }
            let written = param.ty.as_ref().map(|ty| self.written_type(ty));
            written
                .or(hint(index).filter(Type::is_known))
                .unwrap_or_else(|| self.refuse(needs_type(&param.name)).ty)
        };
        tree.params.iter().enumerate().map(param).collect()
    }

    /// A named function inside another is a closure that can call itself.
    pub(super) fn local_function(&mut self, tree: &'a ast::Function<'a>, span: Span) -> Expr {
        let params = self.closure_params(tree, |_| None);
        let result = self.result_type(tree.result.as_ref());
        let variable = self.define(&tree.name, Type::function(params.clone(), result.clone()));
        let function =
            self.function_body(tree, &params, Frame { result: Some(result), ..Frame::default() });
        let function = Function { name: Some(tree.name.text.into()), ..function };
        Expr::new(Kind::LocalFunction(variable, function.into()), Type::Void, span)
    }

    /// A function as a value: a closure that calls it, with the parameters that are wanted.
    pub(super) fn function_value(&mut self, target: Target, site: Site<'a, '_>) -> Expr {
        let span = site.span;
        let signature = match target {
            Target::Function(id) => Some(self.types().functions[id].clone()),
            Target::Host(index) => Some(self.host_signature(index)),
            _ => None,
        };
        let own = signature.map(|signature| {
            let bindings = self.given_bindings(&signature, &site);
            signature
                .params
                .iter()
                .map(|param| param.ty.substitute(&bindings.types))
                .collect::<Arc<[_]>>()
        });
        let is_definite = |params: &Arc<[Type]>| {
            !params.iter().any(|ty| ty.mentions(&mut |part| matches!(part, Type::Open | Type::Any)))
        };
        let (types, result) = match (site.want.hint().map(Type::present), own.filter(is_definite)) {
            (Some(Type::Function(params, result)), _) if params.iter().all(Type::is_known) => {
                (params.clone(), Some(&**result).filter(|result| result.is_known()))
            }
            (_, Some(own)) => (own, None),
            _ => {
                let message = format!(
                    "`{}` takes several types, so it must be called",
                    self.source_text(span)
                );
                return self
                    .refuse(Problem::new(span, message).help("or wrap the call in a closure"));
            }
        };
        let params: Vec<_> = types.iter().map(|ty| self.temporary(ty.clone())).collect();
        let args = params.iter().map(|&param| Arg::from(self.local(param, span))).collect();
        let call = self.call_target(
            target,
            args,
            Site { want: result.map_or(Want::Maybe, Want::like), ..site },
        );
        let (result, body) = match result {
            Some(Type::Void) => (Type::Void, call.wrap(Kind::Discard, Type::Void)),
            Some(result) => (result.clone(), self.coerce(call, result)),
            None => (call.ty.clone(), call),
        };
        let ty = Type::function(types, result.clone());
        // With an empty name it is left out of backtraces.
        Expr::new(
            Kind::Closure(Function { name: Some(String::new()), params, result, body }.into()),
            ty,
            span,
        )
    }
}
