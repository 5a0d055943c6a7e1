//! Matches arguments to parameters: by position or name, with defaults and type parameters.

use super::*;
use crate::diagnostics::counted;
use crate::syntax::ast::{Argument, ExprKind, Name, TypeExpr};
use crate::types::Bindings;

pub(super) enum Arg<'a> {
    Written(&'a Argument<'a>),
    /// The right side of an operator.
    Operand(&'a ast::Expr<'a>),
    Checked(Expr),
}

impl<'a> Arg<'a> {
    pub fn all(written: &'a [Argument<'a>]) -> Vec<Self> {
        written.iter().map(Self::Written).collect()
    }

    pub fn written(&self) -> Option<&'a ast::Expr<'a>> {
        match self {
            Self::Written(Argument { value, .. }) => Some(value),
            Self::Operand(value) => Some(value),
            Self::Checked(_) => None,
        }
    }

    fn label(&self) -> Option<&'a Name<'a>> {
        if let Self::Written(argument) = self { argument.label.as_ref() } else { None }
    }

    fn span(&self) -> Span {
        match self {
            Self::Written(argument) => {
                argument.label.map_or(argument.value.span, |label| label.span)
            }
            Self::Operand(value) => value.span,
            Self::Checked(value) => value.span,
        }
    }
}

impl From<Expr> for Arg<'_> {
    fn from(value: Expr) -> Self {
        Self::Checked(value)
    }
}

/// One use of something that may be generic: its place, and what shows its type arguments.
pub(super) struct Site<'a, 'w> {
    pub span: Span,
    pub want: Want<'w>,
    /// The type before the dot or the `{`.
    pub owner: Option<Type>,
    pub type_args: &'a [TypeExpr<'a>],
}

impl Site<'_, '_> {
    pub fn at(span: Span) -> Self {
        Self { span, want: Want::Maybe, owner: None, type_args: &[] }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn check_arg(&mut self, arg: Arg<'a>, want: Want) -> Expr {
        match arg {
            Arg::Written(argument) => self.expr(&argument.value, want),
            Arg::Operand(value) => self.expr(value, want),
            Arg::Checked(value) => value,
        }
    }

    /// Looks for errors inside the arguments of a call that is itself faulty.
    pub(super) fn abandon(&mut self, args: Vec<Arg<'a>>, span: Span) -> Expr {
        let parts = args.into_iter().map(|arg| self.check_arg(arg, Want::Like(&Type::Error)));
        invalid(parts.collect::<Vec<_>>(), span)
    }

    /// The type arguments that are written at a site.
    pub(super) fn given_bindings(&mut self, signature: &Signature, site: &Site) -> Bindings {
        let mut bindings = Bindings::new(signature.generics.len());
        if let Some((owner, given)) = signature.owner.as_ref().zip(site.owner.as_ref()) {
            bindings.fix(self.types(), owner, given);
        }
        if site.type_args.is_empty() {
            return bindings;
        }
        let own = &signature.generics[signature.owner_generics()..];
        if own.len() != site.type_args.len() {
            let (wanted, found) = (counted(own.len(), "type argument"), site.type_args.len());
            self.error(
                site.type_args[0].span,
                format!("`{}` takes {wanted}, not {found}", signature.name),
            );
            bindings.types.fill(Type::Error);
        }
        for (parameter, written) in own.iter().zip(site.type_args) {
            let ty = self.written_type(written);
            bindings.fix(self.types(), &Type::Generic(*parameter), &ty);
        }
        bindings
    }

    /// Checks arguments against a signature, and makes the call.
    pub(super) fn apply(
        &mut self,
        signature: &Arc<Signature>,
        callee: Callee,
        args: Vec<Arg<'a>>,
        site: Site,
    ) -> Expr {
        let span = site.span;
        self.note_call(signature, &callee, &args, span);
        let positions = match self.positions(signature, &callee, &args, span) {
            Ok(positions) => positions,
            Err(problem) => {
                let faulty = self.abandon(args, span);
                self.problems.report(self.with_arguments_help(problem, signature, &faulty));
                return faulty;
            }
        };
        let mut bindings = self.given_bindings(signature, &site);
        let is_generic = !signature.generics.is_empty();
        let wanted = site.want.hint().filter(|_| is_generic);
        wanted.inspect(|wanted| bindings.expect(self.types(), &signature.result, wanted));
        let values = self.arguments(signature, args, &positions, &mut bindings);
        if is_generic && values.iter().any(|value| value.ty.is_moot()) {
            return moot(values, span);
        }
        if let Some(wanted) = wanted.filter(|_| bindings.types.contains(&Type::Open)) {
            bindings.complete(self.types(), &signature.result, wanted);
        }
        if !self.within_bounds(&signature.name, &signature.generics, &bindings.types, span) {
            return invalid(values, span);
        }
        let convert = |(position, value): (usize, Expr)| {
            (
                position,
                self.coerce(value, &signature.params[position].ty.substitute(&bindings.types)),
            )
        };
        let args = positions.into_iter().zip(values).map(convert).collect();
        let ty = signature.result.substitute(&bindings.types);
        Expr::new(
            Kind::Call(typed::Call { callee, type_args: bindings.types.into(), args }),
            ty,
            span,
        )
    }

    fn note_call(&mut self, signature: &Arc<Signature>, callee: &Callee, args: &[Arg], span: Span) {
        if self.in_library(span) || args.iter().any(|arg| matches!(arg, Arg::Operand(_))) {
            return;
        }
        for label in args.iter().filter_map(Arg::label) {
            let Some(position) = signature.params.iter().position(|it| it.name == label.text)
            else {
                continue;
            };
            match (callee, &signature.result) {
                (Callee::Struct(_), Type::Struct(index, _)) => {
                    self.note(label, Symbol::Field(*index, position))
                }
                (Callee::Function(id), _)
                    if let Some(param) =
                        self.names.functions[*id].syntax.tree.params.get(position) =>
                {
                    self.note(label, Symbol::Named(Target::Local(self.names.variable(&param.name))))
                }
                _ => {}
            }
        }
        let (is_literal, receivers) =
            (matches!(callee, Callee::Struct(_)), matches!(args, [Arg::Checked(_), ..]).into());
        let callee = match *callee {
            Callee::Function(id) => Some(Target::Function(id)),
            Callee::Host(index) => Some(Target::Host(index)),
            _ => None,
        };
        self.program.notes.calls.push(typed::CallNote {
            span,
            callee,
            signature: signature.clone(),
            receivers,
            is_literal,
        });
    }

    /// Checks each argument. The closures of a generic come last, to know their parameters' types.
    fn arguments(
        &mut self,
        signature: &Signature,
        args: Vec<Arg<'a>>,
        positions: &[usize],
        bindings: &mut Bindings,
    ) -> Vec<Expr> {
        let is_generic = !bindings.types.is_empty();
        let is_closure =
            |arg: &Arg| arg.written().is_some_and(|it| matches!(it.kind, ExprKind::Closure(_)));
        let start = is_generic.then(|| self.int_start(signature, &args, positions)).flatten();
        let mut order: Vec<_> = args.into_iter().enumerate().collect();
        order.sort_by_key(|(_, arg)| is_generic && is_closure(arg));
        let (mut values, mut is_faulty) = (Vec::with_capacity(order.len()), false);
        for (index, arg) in order {
            let param = &signature.params[positions[index]].ty;
            let value = match start.filter(|start| start.closure == index) {
                _ if is_faulty => self.check_arg(arg, Want::Like(&Type::Error)),
                Some(start) => self.accumulator(start, param, bindings),
                None => self.check_arg(arg, Want::like(&param.substitute(&bindings.types))),
            };
            is_faulty |= is_generic && value.ty.is_moot();
            if is_generic {
                bindings.learn(self.types(), param, &value.ty);
                bindings.learn_from_bounds(self.types(), &signature.generics);
            }
            values.push((index, value));
        }
        values.sort_by_key(|(index, _)| *index);
        values.into_iter().map(|(_, value)| value).collect()
    }

    /// The parameter that each argument is for.
    fn positions(
        &self,
        signature: &Signature,
        callee: &Callee,
        args: &[Arg],
        span: Span,
    ) -> Result<Vec<usize>, Problem> {
        let Signature { name, params, .. } = signature;
        let is_struct = matches!(callee, Callee::Struct(_));
        let word = if is_struct { "field" } else { "argument" };
        let fail = |span, message: String| {
            Problem::new(span, message).maybe_help((!is_struct).then(|| self.usage(signature)))
        };
        let (mut positions, mut given, mut named) = (Vec::new(), vec![false; params.len()], false);
        for (index, arg) in args.iter().enumerate() {
            named |= arg.label().is_some();
            let position = match arg.label() {
                Some(label) => {
                    let is_visible = !is_struct || !self.is_private(&signature.result, label);
                    params
                        .iter()
                        .position(|param| param.name == label.text && is_visible)
                        .ok_or_else(|| {
                            let problem = fail(
                                label.span,
                                format!("`{name}` has no {word} `{}`", label.text),
                            );
                            problem.suggest(
                                label.text,
                                params.iter().map(|it| &*it.name).filter(|it| !it.starts_with('_')),
                            )
                        })?
                }
                None if named => {
                    return Err(fail(
                        arg.span(),
                        "after a named argument, the others need names too".into(),
                    ));
                }
                None if index < params.len() => index,
                None => {
                    let receiver = usize::from(signature.takes_self());
                    let (most, found) =
                        (counted(params.len() - receiver, word), args.len() - receiver);
                    return Err(fail(arg.span(), format!("`{name}` takes {most}, not {found}")));
                }
            };
            if std::mem::replace(&mut given[position], true) {
                return Err(fail(
                    arg.span(),
                    format!("`{}` is given twice", params[position].name),
                ));
            }
            positions.push(position);
        }
        let problem = match &missing(params, &given)[..] {
            _ if matches!(callee, Callee::Struct(Some(_))) => return Ok(positions),
            [] => return Ok(positions),
            [only] => fail(span, format!("`{name}` is missing the {word} {only}")),
            all => fail(span, format!("`{name}` is missing the {word}s {}", all.join(", "))),
        };
        Err(if is_struct { self.with_fields_fix(problem, params, &given) } else { problem })
    }

    /// A signature as a line of help.
    pub(super) fn usage(&self, signature: &Signature) -> String {
        format!("it is declared as `{}`", self.types().heading(signature))
    }
}

/// The parameters that have neither an argument nor a default, by name or else by number.
fn missing(params: &[Param], given: &[bool]) -> Vec<String> {
    let lacking =
        (0..params.len()).filter(|&index| !given[index] && params[index].default.is_none());
    let label = |index: usize| match &*params[index].name {
        "" => format!("{}", index + 1),
        name => format!("`{name}`"),
    };
    lacking.map(label).collect()
}
