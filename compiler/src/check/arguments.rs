//! Matches arguments to parameters: by position or name, with defaults and type parameters.

use super::conversion::{common, fills};
use super::*;
use crate::diagnostics::counted;
use crate::syntax::ast::{Argument, Name};
use crate::types::{Bound, Fallback, Param};
use brasa_vm::Opcode;

pub(super) enum Arg<'a> {
    Written(&'a Argument<'a>),
    Checked(Typed),
}

impl<'a> Arg<'a> {
    pub fn all(written: &'a [Argument<'a>]) -> Vec<Self> {
        written.iter().map(Self::Written).collect()
    }

    fn label(&self) -> Option<&'a Name<'a>> {
        if let Self::Written(argument) = self { argument.label.as_ref() } else { None }
    }

    fn span(&self) -> Span {
        match self {
            Self::Written(argument) => {
                argument.label.map_or(argument.value.span, |label| label.span)
            }
            Self::Checked(value) => value.span,
        }
    }
}

impl From<Typed> for Arg<'_> {
    fn from(value: Typed) -> Self {
        Self::Checked(value)
    }
}

/// What error messages call the things in the list.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Noun {
    Argument,
    Field,
}

/// What the type parameters stand for in one call.
struct Bindings {
    types: Vec<Type>,
    /// Those that are part of an array's type or the like, and so cannot be widened.
    fixed: Vec<bool>,
}

impl Bindings {
    fn learn(&mut self, param: &Type, given: &Type, is_whole: bool) {
        match (param, given) {
            (Type::Generic(index, _), _) if *index < self.types.len() => {
                let known = &mut self.types[*index];
                if *known == Type::Open || fills(known, given) && *given != Type::Open {
                    *known = given.clone();
                } else if is_whole
                    && !self.fixed[*index]
                    && let Some(wider) = common(known, given)
                {
                    *known = wider;
                }
                self.fixed[*index] |= !is_whole;
            }
            (Type::Optional(inner), _) => self.learn(inner, given.present(), is_whole),
            _ if std::mem::discriminant(param) == std::mem::discriminant(given) => {
                param
                    .parts()
                    .zip(given.parts())
                    .for_each(|(param, given)| self.learn(param, given, false));
            }
            _ => {}
        }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn check_arg(&mut self, arg: Arg<'a>, want: Want) -> Typed {
        match arg {
            Arg::Written(argument) => self.expr(&argument.value, want),
            Arg::Checked(value) => value,
        }
    }

    /// Looks for errors inside the arguments of a call that is itself faulty.
    pub(super) fn abandon(&mut self, args: Vec<Arg<'a>>, span: Span) -> Typed {
        args.into_iter().for_each(|arg| _ = self.check_arg(arg, Want::Like(&Type::Error)));
        Typed::error(span)
    }

    /// Checks arguments against a signature, and has `build` use them in the parameters' order.
    pub(super) fn apply(
        &mut self,
        signature: &Signature,
        args: Vec<Arg<'a>>,
        noun: Noun,
        span: Span,
        build: impl FnOnce(&mut Self, Vec<Node>) -> Node,
    ) -> Typed {
        let positions = match self.positions(signature, &args, noun, span) {
            Ok(positions) => positions,
            Err(problem) => {
                self.refuse(problem);
                return self.abandon(args, span);
            }
        };
        let count = signature.generics.len();
        let mut bindings = Bindings { types: vec![Type::Open; count], fixed: vec![false; count] };
        let mut values = Vec::with_capacity(args.len());
        for (arg, &position) in args.into_iter().zip(&positions) {
            let param = &signature.params[position].ty;
            let value = self.check_arg(arg, Want::like(&param.substitute(&bindings.types)));
            if count > 0 && value.ty.is_moot() {
                let before = values.into_iter().map(|value: Typed| value.node);
                return Typed::new(
                    At(span).sequence(before.chain([value.node]).collect::<Vec<_>>()),
                    value.ty,
                );
            }
            bindings.learn(param, &value.ty, true);
            values.push(value);
        }
        if !self.within_bounds(signature, &bindings.types, span) {
            return Typed::error(span);
        }
        let (steps, nodes) = self.arrange(signature, values, &positions, &bindings.types, At(span));
        let (mut node, ty) = (build(self, nodes), signature.result.substitute(&bindings.types));
        // A function of any number may give an int, such as its `0`, where a float is promised.
        if matches!(
            (&signature.result, &ty, &node.kind),
            (Type::Generic(_, Bound::Number), Type::Float, Kind::Call(..))
        ) {
            node = At(span).op(Opcode::ToFloat, [node]);
        }
        Typed::new(node, ty).after(steps)
    }

    /// The parameter that each argument is for.
    fn positions(
        &self,
        signature: &Signature,
        args: &[Arg],
        noun: Noun,
        span: Span,
    ) -> Result<Vec<usize>, Problem> {
        let Signature { name, params, .. } = signature;
        let word = if noun == Noun::Field { "field" } else { "argument" };
        let fail = |span, message: String| {
            Problem::new(span, message)
                .maybe_help((noun == Noun::Argument).then(|| self.usage(signature)))
        };
        let (mut positions, mut given, mut named) = (Vec::new(), vec![false; params.len()], false);
        for (index, arg) in args.iter().enumerate() {
            named |= arg.label().is_some();
            let position = match arg.label() {
                Some(label) => {
                    params.iter().position(|param| param.name == label.text).ok_or_else(|| {
                        let problem =
                            fail(label.span, format!("`{name}` has no {word} `{}`", label.text));
                        problem.suggest(label.text, params.iter().map(|param| param.name.as_str()))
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
                    let receiver =
                        usize::from(params.first().is_some_and(|param| param.name == "self"));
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
        match &missing(params, &given)[..] {
            [] => Ok(positions),
            [only] => Err(fail(span, format!("`{name}` is missing the {word} {only}"))),
            all => Err(fail(span, format!("`{name}` is missing the {word}s {}", all.join(", ")))),
        }
    }

    /// A signature as a line of help.
    pub(super) fn usage(&self, signature: &Signature) -> String {
        let param = |param: &Param| {
            let (ty, default) = (
                self.program.types.name(&param.ty),
                if param.default.is_some() { " = …" } else { "" },
            );
            match &*param.name {
                "" => ty,
                "self" => "self".into(),
                name => format!("{name}: {ty}{default}"),
            }
        };
        let params: Vec<_> = signature.params.iter().map(param).collect();
        format!("it is declared as `{}({})`", signature.name, params.join(", "))
    }

    fn within_bounds(&mut self, signature: &Signature, types: &[Type], span: Span) -> bool {
        for (ty, &bound) in types.iter().zip(&signature.generics) {
            let needed = match bound {
                _ if matches!(ty, Type::Void | Type::Several(_)) => "one value",
                _ if *ty == Type::Open || self.program.types.satisfies(ty, bound) => continue,
                Bound::Number => "numbers",
                _ => "numbers, strings or enums without values",
            };
            let problem = Problem::new(
                span,
                format!("`{}` needs {needed}, but here has {}", signature.name, self.describe(ty)),
            );
            let help = matches!(ty, Type::Optional(_)).then_some(conversion::UNWRAP_HELP);
            self.refuse(problem.maybe_help(help));
            return false;
        }
        true
    }

    /// Converts the arguments and fills in defaults. They are evaluated in the order written.
    fn arrange(
        &mut self,
        signature: &Signature,
        values: Vec<Typed>,
        positions: &[usize],
        bindings: &[Type],
        at: At,
    ) -> (Vec<Node>, Vec<Node>) {
        let reordered =
            !positions.is_sorted() && !values.iter().all(|value| value.node.is_plain_read());
        let (mut steps, mut nodes) = (Vec::new(), vec![None; signature.params.len()]);
        for (value, &position) in values.into_iter().zip(positions) {
            let node = self.coerce(value, &signature.params[position].ty.substitute(bindings));
            nodes[position] = Some(if reordered { self.keep(node, &mut steps) } else { node });
        }
        let fill = |(node, param): (Option<Node>, &Param)| match (node, &param.default) {
            (None, Some(Fallback::Call(id))) => at.node(Kind::Call(*id, Vec::new())),
            (None, Some(Fallback::Constant(Constant::Int(value))))
                if *param.ty.present() == Type::Float =>
            {
                at.constant(Constant::Float(*value as f64))
            }
            (None, Some(Fallback::Constant(constant))) => at.constant(constant.clone()),
            (node, _) => node.expect("missing arguments have been refused"),
        };
        (steps, nodes.into_iter().zip(&signature.params).map(fill).collect())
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
