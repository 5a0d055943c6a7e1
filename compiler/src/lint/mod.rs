//! Warnings: code that builds, but probably does not do what its author meant.
//!
//! A warning that is often wrong teaches people to read none, so each keeps to the sure cases.

mod copies;
mod effects;
mod unused;

use crate::diagnostics::{Problem, Problems};
use crate::library::Intrinsic;
use crate::resolve::Names;
use crate::source::{Source, Span};
use crate::syntax::ast::{BinaryOp, Body, Item};
use crate::typed::{Call, Callee, Expr, Kind, Program};
use crate::types::Type;
use brasa_vm::{Constant, Interface, Opcode};
use effects::Effects;
use std::collections::{BTreeMap, HashSet};

/// Looks through a program that has no errors.
pub(crate) fn lint(
    program: &Program,
    names: &Names,
    items: &[Vec<Item>],
    sources: &[Source],
    interface: &Interface,
    problems: &mut Problems,
) {
    unused::variables(names, sources, problems);
    unused::imports(names, items, sources, problems);
    let effects = Effects::new(program, names, sources, interface);
    let (compared, changed, drawn) = Default::default();
    let mut linter =
        Linter { program, names, sources, interface, problems, effects, compared, changed, drawn };
    let functions = program.functions.iter().flatten().map(|function| &function.body);
    let values = program.globals.iter().filter_map(|global| global.value.as_ref());
    for body in functions.chain(values).filter(|body| !sources[body.at.file as usize].is_library) {
        body.walk(&mut |expr| linter.expr(expr));
        copies::lost_changes(program, names, body, linter.problems);
    }
    linter.identities();
    for function in program.functions.iter().flatten() {
        copies::lost_receiver(program, names, function, problems);
    }
}

struct Linter<'a, 'p> {
    program: &'a Program,
    names: &'a Names<'a>,
    sources: &'a [Source],
    interface: &'a Interface,
    problems: &'p mut Problems,
    effects: Effects<'a>,
    /// The first place where each struct is compared or is a key, and whether that is with a literal.
    compared: BTreeMap<usize, (Span, bool)>,
    /// The structs of which some field is assigned.
    changed: HashSet<usize>,
    /// The arguments of drawing calls, where a whole number of pixels is usually meant.
    drawn: HashSet<Span>,
}

impl<'a> Linter<'a, '_> {
    fn warn(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.problems.report(Problem::warning(span, message).help(help));
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            Kind::Block(statements) => self.unreachable(statements),
            Kind::Discard(value) => self.discarded(value),
            Kind::Convert(value) if *expr.ty.present() == Type::Float => self.quotient(value),
            Kind::Binary(BinaryOp::Equality(_), left, right)
                if left.ty != Type::None && right.ty != Type::None =>
            {
                self.note_comparison(&left.ty, expr.span, &[left, right])
            }
            Kind::Map(entries) => {
                entries.iter().for_each(|(key, _)| self.note_comparison(&key.ty, key.span, &[key]))
            }
            Kind::Index(object, key) => match object.ty {
                Type::Map(..) => self.note_comparison(&key.ty, key.span, &[key]),
                _ => self.negative_position(object, key),
            },
            Kind::Slice(object, range) => range
                .start
                .iter()
                .chain(&range.end)
                .for_each(|it| self.negative_position(object, it)),
            Kind::Call(Call { callee: Callee::Function(id), args, .. }) => {
                if let [(_, collection), (_, item)] = &args[..]
                    && self.searches(*id, &collection.ty)
                    && collection.ty.parts().next() == Some(&item.ty)
                {
                    self.note_comparison(&item.ty, item.span, &[item]);
                }
            }
            Kind::Call(Call { callee: Callee::Host(index), args, .. })
                if self.interface.functions[*index].module == "gfx" =>
            {
                self.drawn.extend(args.iter().map(|(_, arg)| arg.span))
            }
            Kind::Assign(targets, _) => targets.iter().for_each(|target| self.note_change(target)),
            Kind::Update(target, _) => self.note_change(target),
            _ => {}
        }
    }

    fn unreachable(&mut self, statements: &[(Expr, Span)]) {
        if let Some(pair) = statements.windows(2).find(|pair| pair[0].0.ty == Type::Never) {
            let warning = Problem::warning(pair[1].1, "this is never reached");
            self.problems.report(warning.related(pair[0].1, "nothing comes after this"));
        }
    }

    fn discarded(&mut self, value: &'a Expr) {
        let is_work =
            matches!(value.kind, Kind::Call(_) | Kind::Binary(BinaryOp::Arithmetic(_), ..));
        if is_work && !value.ty.values().is_empty() && !self.effects.has(value) {
            self.warn(
                value.span,
                "this result is never used",
                "it changes nothing by itself: assign what it gives",
            );
        }
    }

    fn quotient(&mut self, value: &Expr) {
        let Kind::Binary(BinaryOp::Arithmetic(Opcode::Div), left, right) = &value.kind else {
            return;
        };
        let [top, bottom] = [left, right].map(|side| self.program.constant(self.names, side));
        let is_exact = match (&top, &bottom) {
            (Some(Constant::Int(top)), Some(Constant::Int(bottom))) => {
                top.checked_rem(*bottom) == Some(0)
            }
            // Half of a width is a place on the screen, and is meant to be whole.
            (None, Some(Constant::Int(2))) => true,
            _ => false,
        };
        if value.ty == Type::Int && !is_exact && !self.drawn.contains(&value.span) {
            let text = &self.sources[left.span.file as usize].text[left.span.range()];
            let warning = Problem::warning(value.span, "this division of ints drops the fraction, and is then used as a float")
                .help("make one side a float, as in `float(a) / b`; if whole is meant, write `float(a / b)`");
            self.problems.report(warning.fix(left.span, format!("float({text})")));
        }
    }

    fn negative_position(&mut self, object: &Expr, position: &Expr) {
        if let (Type::Array(_), Kind::Constant(Constant::Int(back @ ..0))) =
            (&object.ty, &position.kind)
        {
            let help = format!(
                "only a string's slice counts from the end; write `items.len() - {}`",
                back.unsigned_abs()
            );
            self.warn(position.span, "an array has no negative positions, so this traps", help);
        }
    }

    /// Whether a method looks for its argument in an array, a map or a set.
    fn searches(&self, id: usize, collection: &Type) -> bool {
        let tree = self.names.functions[id].syntax.tree;
        let is_set = matches!(collection, Type::Struct(index, _) if self.program.types.structs[*index].is_library)
            && ["has", "contains", "insert", "remove"].contains(&tree.name.text);
        is_set
            || matches!(collection, Type::Map(..))
            || matches!(tree.body, Body::Intrinsic(Intrinsic::Search))
    }

    fn note_comparison(&mut self, ty: &Type, span: Span, operands: &[&Expr]) {
        let Type::Struct(index, _) = ty.present() else { return };
        let is_literal = |it: &&Expr| {
            matches!(it.unconverted().kind, Kind::Call(Call { callee: Callee::Struct(_), .. }))
        };
        let here = (span, operands.iter().any(is_literal));
        let first = self.compared.entry(*index).or_insert(here);
        if here.1 && !first.1 {
            *first = here;
        }
    }

    fn note_change(&mut self, target: &Expr) {
        if let Kind::Field(object, _) = &target.unconverted().kind {
            self.changed.extend(if let Type::Struct(index, _) = object.ty {
                Some(index)
            } else {
                None
            });
            self.note_change(object);
        }
    }

    /// A struct of plain fields has an identity worth comparing only if something changes it.
    fn identities(&mut self) {
        let types = &self.program.types;
        for (index, (span, has_literal)) in std::mem::take(&mut self.compared) {
            let signature = &types.structs[index].signature;
            let is_plain = |ty: &Type| {
                ty.is_number()
                    || matches!(ty, Type::Bool | Type::Str)
                    || types.is_plain_enum(ty)
                    || types.is_value(ty)
            };
            let is_data = !signature.params.is_empty()
                && signature.params.iter().all(|field| is_plain(&field.ty));
            if is_data
                && !types.structs[index].is_value
                && (has_literal || !self.changed.contains(&index))
            {
                let name = signature.name.rsplit('.').next().unwrap_or_default();
                let message =
                    format!("`{name}` is compared by identity, so two with the same fields differ");
                self.warn(
                    span,
                    message,
                    format!("declare it as `value struct {name}` to compare its contents"),
                );
            }
        }
    }
}
