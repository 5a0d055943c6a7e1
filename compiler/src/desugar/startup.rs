//! What every program has: its own functions, its globals, its events and the entry function.

use super::*;
use crate::ir::{MAX_GLOBALS, Place};
use crate::resolve::{Role, Target};
use crate::syntax::ast::Body;
use brasa_vm::spelling::nearest;

impl Desugarer<'_, '_> {
    pub(super) fn whole_program(&mut self) {
        self.own_functions();
        let initialisers: Vec<_> =
            (0..self.globals.len()).map(|index| self.initialiser(index)).collect();
        if let Some(&extra) = self.global_slots.get(MAX_GLOBALS) {
            let span = self.names.globals[extra].syntax.variable.name.span;
            self.refuse(Problem::new(
                span,
                format!("a program can have at most {MAX_GLOBALS} globals"),
            ));
        }
        self.events();
        let start = self.start();
        self.write_instances();
        self.report_capabilities();
        if self.problems.error_count() > 0 {
            return;
        }
        if start.is_empty() {
            self.require_other_start(&initialisers);
        }
        let body = At(Span::NOWHERE).sequence([self.in_order(initialisers), start].concat());
        self.program.entry = self.program.add(ir::Function::new("<start>", Vec::new(), 0, body));
    }

    /// The copy of a function that has no type parameters.
    fn only_instance(&mut self, id: usize) -> FnId {
        self.instance(id, &[], At(self.names.functions[id].syntax.tree.name.span))
    }

    /// Asks for the functions that are kept even if nothing calls them.
    fn own_functions(&mut self) {
        for (id, declared) in self.names.functions.iter().enumerate() {
            let (tree, is_test) =
                (declared.syntax.tree, matches!(declared.syntax.role, Role::Test(_)));
            let is_plain =
                matches!(tree.body, Body::Block(_)) && self.types.functions[id].generics.is_empty();
            if is_plain && !is_test && self.is_own(tree.name.span) {
                let function = self.only_instance(id);
                self.program.own.push(function);
                self.program
                    .exports
                    .extend(tree.exported.then(|| (declared.name.clone(), function)));
            }
        }
    }

    /// The statement that gives a global its first value. A constant needs none.
    fn initialiser(&mut self, index: usize) -> Option<Node> {
        let (declared, global) = (&self.names.globals[index], &self.typed.globals[index]);
        let (at, name, ty) =
            (At(declared.syntax.variable.name.span), declared.name.clone(), global.ty.clone()?);
        self.is_own(at.0).then_some(())?;
        if let Some(constant) = global.constant.clone() {
            self.program.globals.push(ir::Global { name, ty, place: Place::Constant(constant) });
            return None;
        }
        self.frame = Frame { name: name.clone(), origin: Some(at.0), ..Frame::default() };
        let (value, slots) = (self.expr(global.value.as_ref()?), self.global(index));
        let place = match self.types.is_value(&ty) {
            true => Place::Parts(slots.clone().map(Place::Global).collect()),
            false => Place::Global(slots.start),
        };
        self.program.globals.push(ir::Global { name, ty, place });
        Some(at.statement(self.set_globals(slots, at.scope(value), at)))
    }

    fn events(&mut self) {
        for (declared, signature) in self.names.events.iter().zip(&self.typed.events) {
            let slots: Vec<_> =
                signature.params.iter().flat_map(|param| self.layout(&param.ty).to_vec()).collect();
            let params = slots.iter().map(|ty| self.types.slot(ty)).collect();
            let handlers =
                declared.syntax.handlers.iter().map(|&id| self.only_instance(id)).collect();
            self.program.events.push(ir::Event { name: declared.name.clone(), params, handlers });
        }
    }

    /// What runs once the globals have their values: `init` and `frame`, or one test.
    fn start(&mut self) -> Vec<Node> {
        let (at, names, options) = (At(Span::NOWHERE), self.names, self.options);
        let mut call = |id| at.node(Kind::Call(self.only_instance(id), Vec::new()));
        if let Some(test) = options.test {
            let test = names.tests().nth(test).map(|(id, _)| call(id));
            return test.into_iter().chain([at.effect(Opcode::Halt, [])]).collect();
        }
        let [init, frame] =
            ["init", "frame"].map(|name| match names.modules[0].items.get(name)? {
                &Target::Function(id) => Some(call(id)),
                _ => None,
            });
        let frames =
            frame.map(|frame| at.repeat(at.bool(true), frame, at.node(Kind::Suspend(None))));
        init.into_iter().chain(frames).collect()
    }

    /// Refuses a program that has functions and nothing to set any of them going.
    fn require_other_start(&mut self, initialisers: &[Option<Node>]) {
        let does_work = |code: &Node| code.any(&mut |node| self.does_work(node));
        if !self.program.exports.is_empty()
            || self.names.tests().next().is_some()
            || initialisers.iter().flatten().any(does_work)
        {
            return;
        }
        let trees = self.names.functions.iter().map(|function| function.syntax.tree);
        let own =
            trees.filter(|tree| self.is_own(tree.name.span) && matches!(tree.body, Body::Block(_)));
        let is_near = |name: &str| name == "main" || nearest(name, ["init", "frame"]).is_some();
        if let Some(name) =
            own.map(|tree| tree.name).min_by_key(|name| (name.span.file, !is_near(name.text)))
        {
            let message =
                format!("nothing runs `{}`: the program has no `init` or `frame`", name.text);
            let help = "the console calls the main file's `fn init()` once, and its `fn frame()` every frame";
            self.problems.report(Problem::new(name.span, message).help(help));
        }
    }

    /// Whether a part of an initialiser may run the program's own code, or is there for its effect.
    fn does_work(&self, node: &Node) -> bool {
        let is_function =
            |arg: &Node| matches!(arg.kind, Kind::Closure(_) | Kind::InlineClosure(_));
        match &node.kind {
            Kind::Call(id, args) => self.instances.own.contains(id) || args.iter().any(is_function),
            Kind::Host(index, _) => self.options.interface.functions[*index].returns.is_empty(),
            Kind::Op { instruction, .. } => instruction.opcode == Opcode::Emit,
            kind => matches!(kind, Kind::Spawn(..) | Kind::CallClosure { .. }),
        }
    }
}
