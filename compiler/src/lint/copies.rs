//! Changes to a copy of a value, made as if it were the original.

use crate::diagnostics::{Problem, Problems};
use crate::resolve::{Names, VarId};
use crate::source::Span;
use crate::typed::{Expr, Function, Kind, Program};
use crate::types::Type;
use std::collections::{BTreeMap, HashMap};

/// Finds the parts of values that are assigned, when nothing can read their variable afterwards.
pub(super) fn lost_changes(program: &Program, names: &Names, body: &Expr, problems: &mut Problems) {
    let (around, last_reads, last_changes) = Default::default();
    let mut uses = Uses { program, names, around, last_reads, last_changes };
    uses.expr(body);
    for (variable, (span, seen_from)) in uses.last_changes {
        let name = &program.variables[variable].name;
        if name != "self" && uses.last_reads.get(&variable).is_none_or(|&read| read < seen_from) {
            let message = format!("this changes only `{name}`, a copy that is not read again");
            let help = "a value is copied: assign to where it is kept, or give the new one back";
            problems.report(Problem::warning(span, message).help(help));
        }
    }
}

/// A method of a value that assigns `self` and gives none of its type cannot pass the change on.
pub(super) fn lost_receiver(
    program: &Program,
    names: &Names,
    function: &Function,
    problems: &mut Problems,
) {
    let Some(&receiver) = function.params.first() else { return };
    let variable = &program.variables[receiver];
    if variable.name == "self"
        && variable.reassigned
        && program.types.is_value(&variable.ty)
        && !function.result.mentions(&mut |part: &Type| part.has_shape_of(&variable.ty))
    {
        let span = names.variables[receiver].name.span;
        let help = "a value is copied into a method: give the new one back, and assign that";
        problems.report(
            Problem::warning(span, "this method changes only its own copy of `self`").help(help),
        );
    }
}

/// Code that may run again, after what follows it in the source.
enum Repeated {
    Loop,
    Closure,
}

struct Uses<'a> {
    program: &'a Program,
    names: &'a Names<'a>,
    /// Outermost first, each with where it starts.
    around: Vec<(Repeated, u32)>,
    last_reads: HashMap<VarId, u32>,
    /// Each with the place in the source from which a read may see it.
    last_changes: BTreeMap<VarId, (Span, u32)>,
}

impl Uses<'_> {
    fn expr(&mut self, expr: &Expr) {
        let repeated = match &expr.kind {
            Kind::Local(variable) => return self.read(*variable, expr.span),
            Kind::Assign(targets, value) => return self.assignment(targets, value),
            Kind::Update(target, value) => {
                return self.assignment(std::slice::from_ref(target), value);
            }
            Kind::Loop(_) => Some(Repeated::Loop),
            Kind::Closure(_) | Kind::LocalFunction(..) | Kind::Spawn(_) => Some(Repeated::Closure),
            _ => None,
        };
        let depth = self.around.len();
        self.around.extend(repeated.map(|it| (it, expr.span.start)));
        expr.each_child(&mut |child| self.expr(child));
        self.around.truncate(depth);
    }

    /// What is around this place, but not around a variable's declaration.
    fn since(&self, variable: VarId) -> impl Iterator<Item = &(Repeated, u32)> {
        let declared = self.names.variables.get(variable).map_or(0, |it| it.name.span.start);
        self.around.iter().filter(move |(_, start)| *start > declared)
    }

    fn is_captured(&self, variable: VarId) -> bool {
        self.since(variable).any(|(it, _)| matches!(it, Repeated::Closure))
    }

    fn read(&mut self, variable: VarId, span: Span) {
        let place = if self.is_captured(variable) { u32::MAX } else { span.start };
        let last = self.last_reads.entry(variable).or_default();
        *last = place.max(*last);
    }

    fn assignment(&mut self, targets: &[Expr], value: &Expr) {
        self.expr(value);
        for target in targets {
            let Some(variable) = self.holder(target) else {
                self.expr(target);
                continue;
            };
            let seen_from = match self.since(variable).next() {
                _ if self.is_captured(variable) => 0,
                Some((_, start)) => *start,
                None => value.span.end,
            };
            self.last_changes.insert(variable, (target.span, seen_from));
        }
    }

    /// The local variable that holds the value of which this is a part.
    fn holder(&self, part: &Expr) -> Option<VarId> {
        let Kind::Field(object, _) = &part.unconverted().kind else { return None };
        match object.unconverted().kind {
            _ if !self.program.types.is_value(&object.ty) => None,
            Kind::Local(variable) => Some(variable),
            _ => self.holder(object),
        }
    }
}
