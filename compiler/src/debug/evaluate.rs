//! Evaluates an expression against a stopped program. Nothing is called, so nothing can change.

use super::SourceFrame;
use super::values::{Datum, Held, Probe};
use crate::diagnostics::Problems;
use crate::fold;
use crate::source::Source;
use crate::syntax::ast::{BinaryOp, Expr, ExprKind, UnaryOp};
use crate::syntax::{lex, parse_expression};
use crate::types::Type;
use brasa_vm::spelling::nearest;
use brasa_vm::{Constant, Opcode, Value};

/// Keeps the recursion shallow enough for any thread.
const MAX_TOKENS: usize = 200;
const NONE: Held = Held::Plain(Constant::Null);

type Outcome = Result<Datum, String>;

impl Probe<'_> {
    /// The value of `text`, in which the variables of a call are in scope if one is given.
    pub fn evaluate(
        &self,
        text: &str,
        call: Option<(&SourceFrame, &[Value])>,
    ) -> Result<Datum, String> {
        let (source, mut problems) = (Source::new("", text)?, Problems::default());
        let tokens = lex(&source.text, 0, &mut problems);
        if let Some(problem) = problems.first_error() {
            return Err(problem.message.clone());
        }
        if tokens.list.len() > MAX_TOKENS {
            return Err("this expression is too long".into());
        }
        let expr = parse_expression(&source, &tokens).map_err(|problem| problem.message)?;
        let locals = call.map(|(frame, slots)| {
            [self.locals(frame, slots), self.captures(frame, slots)].concat()
        });
        let module = call.map_or("", |(frame, _)| Source::stem(frame.location.file));
        Evaluator { probe: self, locals: locals.unwrap_or_default(), module }.value(&expr)
    }
}

struct Evaluator<'e> {
    probe: &'e Probe<'e>,
    locals: Vec<(String, Datum)>,
    /// The module whose globals need no prefix.
    module: &'e str,
}

impl Evaluator<'_> {
    fn value(&self, expr: &Expr) -> Outcome {
        let dotted = expr
            .as_path()
            .map(|path| path.iter().map(|name| name.text).collect::<Vec<_>>().join("."));
        if let Some(found) = dotted.and_then(|path| self.lookup(&path)) {
            return Ok(found);
        }
        match &expr.kind {
            ExprKind::Literal(constant) => Ok(Datum::plain(constant.clone())),
            ExprKind::Name(name) => Err(self.unknown(name.text)),
            ExprKind::Member { object, name, optional } => match self.value(object)? {
                absent if *optional && absent.held == NONE => Ok(absent),
                object => self.field(&object, name.text),
            },
            ExprKind::Index(object, index) => {
                self.element(&self.value(object)?, &self.value(index)?)
            }
            ExprKind::Unwrap(inner) => Some(self.value(inner)?)
                .filter(|value| value.held != NONE)
                .ok_or("it is `none`".into()),
            ExprKind::Tuple(parts) => {
                let parts =
                    parts.iter().map(|part| self.value(part)).collect::<Result<Vec<_>, _>>()?;
                let slots = |part: &Datum| {
                    if let Held::Slots(all) = &part.held {
                        all.clone()
                    } else {
                        vec![part.held.clone()]
                    }
                };
                let held = Held::Slots(parts.iter().flat_map(slots).collect());
                Ok(Datum { held, ty: Type::Tuple(parts.into_iter().map(|part| part.ty).collect()) })
            }
            ExprKind::Unary(op, operand) => self.unary(*op, &self.value(operand)?),
            ExprKind::Binary(op, left, right) => self.binary(*op, self.value(left)?, right),
            ExprKind::Call(callee, args) => match (&callee.kind, &args[..]) {
                (ExprKind::Member { object, name, .. }, []) if name.text == "len" => {
                    self.length(&self.value(object)?)
                }
                (ExprKind::Name(name), [only]) if name.text == "len" => {
                    self.length(&self.value(&only.value)?)
                }
                _ => {
                    Err("the debugger calls nothing but `len`, as a call could change the game"
                        .into())
                }
            },
            _ => Err("the debugger evaluates variables, fields, indexes and operators".into()),
        }
    }

    /// A variable or a variant.
    fn lookup(&self, path: &str) -> Option<Datum> {
        if let Some((_, local)) = self.locals.iter().find(|(name, _)| name == path) {
            return Some(local.clone());
        }
        let main = Source::stem(&self.probe.debug.sources[0].name);
        let in_main = path.strip_prefix(main).and_then(|rest| rest.strip_prefix('.'));
        [Some(&*format!("{}.{path}", self.module)), Some(path), in_main]
            .into_iter()
            .flatten()
            .find_map(|path| self.global(path))
    }

    fn global(&self, path: &str) -> Option<Datum> {
        let debug = self.probe.debug;
        if debug.is_assembly {
            return self
                .probe
                .globals()
                .into_iter()
                .find(|(name, _)| name == path)
                .map(|(_, value)| value);
        }
        if let Some(global) = debug.globals.iter().find(|global| global.name == path) {
            return self.probe.read(&global.place, &global.ty, &[]);
        }
        let (owner, name) = path.rsplit_once('.')?;
        let index =
            debug.types.enums.iter().rposition(|known| known.name == owner && known.is_plain)?;
        let position =
            debug.types.enums[index].variants.iter().position(|variant| variant.name == name)?;
        Some(Datum {
            held: Held::Plain(Constant::Int(position as i64)),
            ty: Type::Enum(index, Default::default()),
        })
    }

    fn unknown(&self, name: &str) -> String {
        let globals = self.probe.debug.globals.iter().map(|global| global.name.as_str());
        match nearest(name, self.locals.iter().map(|(name, _)| name.as_str()).chain(globals)) {
            Some(meant) => format!("unknown name `{name}`; did you mean `{meant}`?"),
            None => format!("unknown name `{name}`"),
        }
    }

    fn field(&self, object: &Datum, name: &str) -> Outcome {
        let found = (!object.is_collection())
            .then(|| self.probe.parts(object, 0).find(|(known, _)| known == name));
        let missing = || format!("`{}` has no field `{name}`", self.probe.text(object));
        found.flatten().map(|(_, value)| value).ok_or_else(missing)
    }

    fn element(&self, object: &Datum, key: &Datum) -> Outcome {
        let absent = Datum::plain(Constant::Null);
        match (&object.held, &key.held) {
            (Held::Object(map), _) if map.kind() == brasa_vm::Kind::Map => {
                let found = self
                    .probe
                    .entries(object, 0)
                    .find(|(known, _)| is_equal(&known.held, &key.held));
                Ok(found.map_or(absent, |(_, value)| value))
            }
            (_, Held::Plain(Constant::Int(index))) => {
                let position = usize::try_from(*index).unwrap_or(usize::MAX);
                let found = match &object.held {
                    Held::Plain(Constant::Str(text)) => {
                        text.chars().nth(position).map(|c| Datum::plain(Constant::Str(c.into())))
                    }
                    _ => self.probe.parts(object, position).next().map(|(_, value)| value),
                };
                found.ok_or_else(|| {
                    format!("index {index} is outside `{}`", self.probe.text(object))
                })
            }
            _ => Err(format!(
                "`{}` cannot be indexed by `{}`",
                self.probe.text(object),
                self.probe.text(key)
            )),
        }
    }

    fn length(&self, object: &Datum) -> Outcome {
        let length = match &object.held {
            Held::Plain(Constant::Str(text)) => text.chars().count(),
            _ if object.is_collection() => self.probe.part_count(object),
            _ => return Err(format!("`{}` has no length", self.probe.text(object))),
        };
        Ok(Datum::plain(Constant::Int(length as i64)))
    }

    fn unary(&self, op: UnaryOp, operand: &Datum) -> Outcome {
        let result = if let Held::Plain(constant) = &operand.held {
            fold::apply(op.opcode(), &[constant])
        } else {
            None
        };
        result
            .map(Datum::plain)
            .ok_or_else(|| format!("the operator does not apply to `{}`", self.probe.text(operand)))
    }

    fn binary(&self, op: BinaryOp, left: Datum, right: &Expr) -> Outcome {
        let (opcode, right) = match op {
            BinaryOp::Coalesce => {
                return if left.held == NONE { self.value(right) } else { Ok(left) };
            }
            BinaryOp::And | BinaryOp::Or => {
                let holds = left
                    .as_bool()
                    .ok_or_else(|| format!("`{}` is not a bool", self.probe.text(&left)))?;
                return if holds == (op == BinaryOp::Or) { Ok(left) } else { self.value(right) };
            }
            BinaryOp::Equality(opcode) => {
                return Ok(Datum::plain(Constant::Bool(
                    is_equal(&left.held, &self.value(right)?.held) == (opcode == Opcode::Eq),
                )));
            }
            BinaryOp::Order(opcode) | BinaryOp::Arithmetic(opcode) | BinaryOp::Bitwise(opcode) => {
                (opcode, self.value(right)?)
            }
        };
        let result = match (&left.held, &right.held) {
            (Held::Plain(Constant::Str(a)), Held::Plain(Constant::Str(b)))
                if opcode == Opcode::Add =>
            {
                Some(Constant::Str(format!("{a}{b}")))
            }
            (Held::Plain(a), Held::Plain(b)) => fold::apply(opcode, &[a, b]),
            _ => None,
        };
        let failure = || {
            format!(
                "the operator gives nothing for `{}` and `{}`",
                self.probe.text(&left),
                self.probe.text(&right)
            )
        };
        result.map(Datum::plain).ok_or_else(failure)
    }
}

/// Objects are equal only to themselves.
fn is_equal(a: &Held, b: &Held) -> bool {
    match (a, b) {
        (Held::Plain(a), Held::Plain(b)) => {
            fold::apply(Opcode::Eq, &[a, b]) == Some(Constant::Bool(true))
        }
        (Held::Slots(a), Held::Slots(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_equal(a, b))
        }
        (Held::Fields(a, _), Held::Fields(b, _)) => a == b,
        _ => a == b,
    }
}
