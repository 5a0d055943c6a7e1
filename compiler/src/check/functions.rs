//! The bodies of functions and closures, and functions as values.

use super::arguments::Arg;
use super::declarations::{MAX_LIST, needs_type};
use super::*;
use crate::diagnostics::counted;
use crate::resolve::Target;
use crate::syntax::ast::{self, Body};

/// Turns a `return` at the very end of a function into a plain value, which inlines better.
fn drop_last_return(node: &mut Node) {
    match &mut node.kind {
        Kind::Return(value) => {
            node.kind = Kind::Scope(std::mem::replace(value, At(node.span).nothing().into()))
        }
        Kind::Scope(inner) | Kind::Statement(inner) => drop_last_return(inner),
        Kind::Sequence(nodes)
            if nodes.iter().rev().skip(1).all(|n| matches!(n.kind, Kind::Statement(_))) =>
        {
            nodes.last_mut().into_iter().for_each(drop_last_return);
        }
        _ => {}
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn declared_function(&mut self, id: FnId) -> ir::Function {
        let (signature, declared) = (self.signature(id), &self.names.functions[id]);
        let types: Vec<_> = signature.params.iter().map(|param| param.ty.clone()).collect();
        let (name, result) = (signature.name.clone(), Some(signature.result.clone()));
        let frame = Frame {
            name,
            result,
            is_handler: declared.syntax.handles.is_some(),
            ..Frame::default()
        };
        self.function_body(declared.syntax.tree, &types, frame).0
    }

    fn function_body(
        &mut self,
        tree: &'a ast::Function<'a>,
        types: &[Type],
        frame: Frame<'a>,
    ) -> (ir::Function, Type) {
        let Body::Block(block) = &tree.body else { unreachable!("instructions have no body") };
        let mut params = Vec::new();
        for (index, ty) in types.iter().enumerate() {
            params.push(match tree.params.get(index) {
                Some(param) => self.define(&param.name, ty.clone()),
                None => self.temporary(),
            });
        }
        let outer = std::mem::replace(&mut self.frame, Frame { can_return: true, ..frame });
        let declared = self.frame.result.clone();
        let body = self.expr(block, declared.as_ref().map_or(Want::Maybe, Want::like));
        let mut body = self.last_value(body, tree);
        drop_last_return(&mut body);
        let frame = std::mem::replace(&mut self.frame, outer);
        let result = frame.result.unwrap_or(Type::Void);
        (ir::Function::new(frame.name, params, result.values().len(), body), result)
    }

    /// What a function's block leaves is its result.
    fn last_value(&mut self, body: Typed, tree: &ast::Function) -> Node {
        match (&self.frame.result, &body.ty) {
            (_, Type::Never) => body.node,
            (Some(Type::Void), _) => At(body.span).discard(body.node),
            (Some(result), Type::Void) if !result.is_moot() => {
                let message = format!(
                    "this function can reach its end without returning {}",
                    self.describe(result)
                );
                self.error(tree.name.span, message).node
            }
            _ => self.result(body),
        }
    }

    /// Converts a value to the function's result type, or settles that type.
    pub(super) fn result(&mut self, value: Typed) -> Node {
        if let Some(result) = self.frame.result.clone() {
            return self.coerce(value, &result);
        }
        if !is_known(&value.ty) {
            self.frame.result = Some(Type::Error);
            let problem =
                Problem::new(value.span, "the closure's result type cannot be told from this");
            return self.refuse(problem.help("write it after `->`")).node;
        }
        self.frame.result = Some(value.ty).filter(|ty| *ty != Type::Never);
        value.node
    }

    pub(super) fn closure(&mut self, tree: &'a ast::Function<'a>, want: Want, at: At) -> Typed {
        let is_faulty = want.hint().is_some_and(Type::has_error);
        let (hints, hinted_result) = match want.hint().map(Type::present) {
            Some(Type::Function(params, result)) => (Some(&params[..]), Some(&**result)),
            _ => (None, None),
        };
        if let Some(hints) = hints.filter(|hints| hints.len() != tree.params.len()) {
            let message = format!(
                "this closure should take {}, not {}",
                counted(hints.len(), "argument"),
                tree.params.len()
            );
            return self.error(tree.name.span, message);
        }
        let params = self.closure_params(tree, |index| {
            hints.map(|hints| hints[index].clone()).or(is_faulty.then_some(Type::Error))
        });
        let written = tree.returns.as_deref().map(|results| self.results(results));
        let result = written.or(hinted_result.filter(|result| is_known(result)).cloned());
        let owner = self.frame.name.trim_start_matches("closure in ");
        let frame = Frame { name: format!("closure in {owner}"), result, ..Frame::default() };
        let (function, result) = self.function_body(tree, &params, frame);
        let id = self.add_function(ir::Function { is_closure: true, ..function });
        Typed::new(at.node(Kind::Closure(id)), Type::Function(params.into(), result.into()))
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
                .or(hint(index).filter(is_known))
                .unwrap_or_else(|| self.refuse(needs_type(&param.name)).ty)
        };
        tree.params.iter().enumerate().map(param).collect()
    }

    /// A named function inside another is a closure that can call itself.
    pub(super) fn local_function(&mut self, tree: &'a ast::Function<'a>, at: At) -> Typed {
        let params = self.closure_params(tree, |_| None);
        let result = self.results(tree.returns.as_deref().unwrap_or_default());
        let variable =
            self.define(&tree.name, Type::Function(params.clone().into(), result.clone().into()));
        let frame = Frame { name: tree.name.text.into(), result: Some(result), ..Frame::default() };
        let (function, _) = self.function_body(tree, &params, frame);
        let id = self.add_function(ir::Function {
            is_closure: true,
            itself: Some(variable),
            ..function
        });
        Typed::new(at.bind(variable, at.node(Kind::Closure(id))), Type::Void)
    }

    /// A closure that the compiler writes itself.
    pub(super) fn lambda(
        &mut self,
        types: &[Type],
        result: Option<&Type>,
        at: At,
        body: impl FnOnce(&mut Self, Vec<Typed>) -> Typed,
    ) -> Typed {
        let params: Vec<_> = types.iter().map(|_| self.temporary()).collect();
        let args =
            params.iter().zip(types).map(|(&param, ty)| Typed::new(at.local(param), ty.clone()));
        let body = body(self, args.collect());
        let (body, result) = match result {
            Some(Type::Void) => (at.discard(body.node), Type::Void),
            Some(result) => (self.coerce(body, result), result.clone()),
            None => (body.node, body.ty),
        };
        // Without a name it is left out of backtraces.
        let function = ir::Function::new("", params, result.values().len(), body);
        let id = self.add_function(ir::Function { is_closure: true, ..function });
        Typed::new(at.node(Kind::Closure(id)), Type::Function(types.into(), result.into()))
    }

    /// A function as a value: a closure that calls it, with the parameters that are wanted.
    pub(super) fn function_value(&mut self, target: Target, want: Want, at: At) -> Typed {
        let signature = match target {
            Target::Function(id) => Some(self.signature(id)),
            Target::Host(index) => Some(self.host_signature(index)),
            _ => None,
        };
        let own = signature.map(|signature| {
            signature.params.iter().map(|param| param.ty.clone()).collect::<Arc<[_]>>()
        });
        let is_definite = |params: &Arc<[Type]>| {
            !params
                .iter()
                .any(|ty| ty.mentions(&mut |part| matches!(part, Type::Generic(..) | Type::Any)))
        };
        let (params, result) = match (want.hint().map(Type::present), own.filter(is_definite)) {
            (Some(Type::Function(params, result)), _) if params.iter().all(is_known) => {
                (params.clone(), Some(&**result).filter(|result| is_known(result)))
            }
            (_, Some(own)) => (own, None),
            _ => {
                let problem = Problem::new(
                    at.0,
                    format!(
                        "`{}` takes several types, so it must be called",
                        self.source_text(at.0)
                    ),
                );
                return self.refuse(problem.help("or wrap the call in a closure"));
            }
        };
        self.lambda(&params, result, at, |this, args| {
            this.call_target(target, args.into_iter().map(Arg::from).collect(), at.0)
        })
    }
}

/// Whether a type is complete, unlike those of `[]` and `none`.
pub(super) fn is_known(ty: &Type) -> bool {
    !ty.mentions(&mut |part| matches!(part, Type::Open | Type::None))
}
