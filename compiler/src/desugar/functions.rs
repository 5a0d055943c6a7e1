//! The bodies of functions and closures.

use super::slots::Typed;
use super::*;
use crate::resolve;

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

impl Desugarer<'_, '_> {
    pub(super) fn declared_function(
        &mut self,
        id: resolve::FnId,
        bindings: TypeList,
    ) -> ir::Function {
        let function =
            self.typed.functions[id].as_ref().expect("only a function with a body is called");
        self.frame.name = match self.types.functions.get(id).filter(|_| !bindings.is_empty()) {
            Some(signature) => self.types.instance_name(signature, &bindings),
            None => function.name.clone().unwrap_or_default(),
        };
        self.frame.bindings = bindings;
        self.function(function, self.frame.name.clone())
    }

    fn function(&mut self, function: &typed::Function, name: String) -> ir::Function {
        let params = function.params.iter().flat_map(|&param| self.declare(param)).collect();
        let outer = std::mem::take(&mut self.frame.loops);
        let mut body = self.expr(&function.body);
        self.frame.loops = outer;
        drop_last_return(&mut body);
        let result = self.ty(&function.result);
        let takes_value =
            |param: &VarId| self.types.is_value(&self.ty(&self.typed.variables[*param].ty));
        let has_values = function.params.iter().any(takes_value)
            || matches!(result, Type::Struct(..)) && self.types.is_value(&result);
        ir::Function { has_values, ..ir::Function::new(name, params, self.width(&result), body) }
    }

    /// A closure, with the variable by which it calls itself.
    pub(super) fn closure(
        &mut self,
        function: &typed::Function,
        itself: Option<VarId>,
        at: At,
    ) -> Node {
        let name =
            function.name.clone().unwrap_or_else(|| format!("closure in {}", self.frame.name));
        let outer = itself.map(|_| std::mem::replace(&mut self.frame.name, name.clone()));
        let function = ir::Function { is_closure: true, itself, ..self.function(function, name) };
        outer.into_iter().for_each(|name| self.frame.name = name);
        at.node(Kind::Closure(self.program.add(function)))
    }

    /// A closure that the compiler writes itself. Having no name, it is left out of backtraces.
    pub(super) fn lambda(
        &mut self,
        types: &[Type],
        result: &Type,
        at: At,
        body: impl FnOnce(&mut Self, Vec<Typed>) -> Node,
    ) -> Node {
        let mut params = Vec::new();
        let args =
            types.iter().map(|ty| (self.parameter(ty, &mut params, at), ty.clone())).collect();
        let function = ir::Function::new("", params, self.width(result), body(self, args));
        at.node(Kind::Closure(self.program.add(ir::Function { is_closure: true, ..function })))
    }

    /// As [`Self::lambda`], with one parameter and a result of one slot.
    pub(super) fn mapper(
        &mut self,
        ty: &Type,
        at: At,
        body: impl FnOnce(&mut Self, Node) -> Node,
    ) -> Node {
        self.lambda(std::slice::from_ref(ty), &Type::Json, at, |this, mut args| {
            body(this, args.remove(0).0)
        })
    }
}
