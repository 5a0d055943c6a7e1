//! Checks any expression, and itself deals with names and fields.

use super::conversion::UNWRAP_HELP;
use super::declarations::MAX_LIST;
use super::*;
use crate::library;
use crate::resolve::Target;
use crate::syntax::ast::{ExprKind, Name};
use crate::types::OUTCOME_FIELDS;
use brasa_vm::Opcode;

/// Inferred types can double in size with each expression; this keeps them printable.
const MAX_TYPE_SIZE: usize = 8192;

/// Where to point when an expression's type is wrong.
fn value_span(expr: &Expr) -> Span {
    match &expr.kind {
        ExprKind::Block(statements) => statements.last().map_or(expr.span, value_span),
        _ => expr.span,
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn expr(&mut self, expr: &'a Expr<'a>, want: Want) -> Typed {
        self.depth += 1;
        let typed = Typed { span: value_span(expr), ..self.dispatch(expr, want) };
        self.depth -= 1;
        let mut size = 0;
        let mut too_large = |_: &Type| {
            size += 1;
            size > MAX_TYPE_SIZE
        };
        match typed.ty {
            Type::Open => {
                self.error(expr.span, "the type of this cannot be told from an empty array or map")
            }
            _ if typed.ty.mentions(&mut too_large) => {
                self.error(expr.span, "the type of this is too large")
            }
            Type::Void | Type::Never => typed,
            _ if want == Want::Nothing => Typed::new(At(expr.span).discard(typed.node), Type::Void),
            _ => typed,
        }
    }

    /// An expression that must give exactly one value.
    pub(super) fn value(&mut self, expr: &'a Expr<'a>, want: Want) -> Typed {
        let typed = self.expr(expr, want);
        self.single(typed)
    }

    pub(super) fn single(&mut self, typed: Typed) -> Typed {
        match &typed.ty {
            Type::Void => self.error(typed.span, "this gives no value"),
            Type::Several(values) => {
                let problem = Problem::new(
                    typed.span,
                    format!("this gives {} values, not one", values.len()),
                );
                self.refuse(problem.help("take them apart first: `let a, b = …`"))
            }
            _ => typed,
        }
    }

    /// An expression that must be of a type, or convertible to it.
    pub(super) fn expect(&mut self, expr: &'a Expr<'a>, ty: &Type) -> Node {
        let typed = self.expr(expr, Want::like(ty));
        self.coerce(typed, ty)
    }

    fn dispatch(&mut self, expr: &'a Expr<'a>, want: Want) -> Typed {
        let at = At(expr.span);
        if let Some(target) = self.names.target_of(expr) {
            return self.named(target, expr.span, want);
        }
        match &expr.kind {
            ExprKind::Literal(constant) => Typed::constant(at, constant.clone()),
            ExprKind::Interpolation(pieces) => self.interpolation(pieces, at),
            ExprKind::Name(_) => unreachable!("every name has a target"),
            ExprKind::Member { object, name, optional } => {
                self.with_object(object, *optional, |this, object| this.field(object, name))
            }
            ExprKind::Call(callee, args) => self.call(callee, args, want, expr.span),
            ExprKind::Index(object, index) => self.index(object, index, at),
            ExprKind::Range(_) => self.refuse(
                Problem::new(at.0, "a range belongs after `for … in`, in an index or in a pattern")
                    .help("to join strings, write `+`"),
            ),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, at),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, want, at),
            ExprKind::Unwrap(operand) => self.unwrap(operand, at),
            ExprKind::Array(items) => self.array(items, want, at),
            ExprKind::Repeat(item, count) => self.repeated(item, count, want, at),
            ExprKind::Map(entries) => self.map(entries, want, at),
            ExprKind::Struct(path, fields) => self.struct_literal(path, fields, expr.span),
            ExprKind::Several(values) => self.several(values, want, at),
            ExprKind::Closure(function) => self.closure(function, want, at),
            ExprKind::Block(statements) => self.block(statements, want, at),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref(), want, at)
            }
            ExprKind::Test(..) => {
                self.error(at.0, "`let` in a condition can only be joined with `&&`")
            }
            ExprKind::Match(subject, arms) => self.matching(subject, arms, want, at),
            ExprKind::Loop(looping) => self.looping(looping, at),
            ExprKind::Break(label) => self.leave_loop(true, label.as_ref(), at),
            ExprKind::Continue(label) => self.leave_loop(false, label.as_ref(), at),
            ExprKind::Return(value) => self.returning(value.as_deref(), at),
            ExprKind::Raise { message, code } => self.raise(message, code.as_deref(), at),
            ExprKind::Yield => self.suspend(None, at),
            ExprKind::Sleep(frames) => self.suspend(Some(frames), at),
            ExprKind::Spawn(call) => self.spawn(call),
            ExprKind::Emit(event, args) => self.emit(event, args, at),
            ExprKind::Try(body) => self.attempt(body, at),
            ExprKind::Let(binding, variables, value) => {
                self.declaration(*binding, variables, value, at)
            }
            ExprKind::LocalFunction(function) => self.local_function(function, at),
            ExprKind::Assign { targets, op, value } => self.assignment(targets, *op, value, at),
        }
    }

    /// The value that a name stands for.
    pub(super) fn named(&mut self, target: Target, span: Span, want: Want) -> Typed {
        let (at, text) = (At(span), self.source_text(span));
        let (what, help) = match target {
            Target::Local(variable) => {
                let constant =
                    self.constants.get(&variable).map(|value| at.constant(value.clone()));
                return Typed::new(
                    constant.unwrap_or(at.local(variable)),
                    self.program.variables[variable].ty.clone(),
                );
            }
            Target::Global(index) => return self.global(index, span),
            Target::Asset(id) => return Typed::new(at.int(id.into()), Type::Int),
            Target::Variant(index, position) => {
                return self.variant(index, position, Vec::new(), span);
            }
            Target::Function(_) | Target::Host(_) | Target::Builtin(_) => {
                return self.function_value(target, want, at);
            }
            Target::Unknown if self.in_library(span) => return self.host_lacks(text, span),
            Target::Unknown => return Typed::error(span),
            Target::AllVariants(_) => ("a function", format!("call it: `{text}()`")),
            Target::Event(_) => ("an event", format!("send it with `emit {text}(…)`")),
            Target::Struct(_) => ("a struct", format!("make one with `{text} {{ field: value }}`")),
            Target::Enum(_) => ("an enum", format!("choose a variant with `{text}.Name`")),
            Target::Module(_) => ("a module", format!("use what is in it with `{text}.name`")),
            Target::Primitive(_) | Target::Generic(..) => {
                return self.error(span, format!("`{text}` is a type, not a value"));
            }
        };
        self.refuse(Problem::new(span, format!("`{text}` is {what}, not a value")).help(help))
    }

    /// Checks what stands before `.` or `?.`, and hands it on.
    pub(super) fn with_object(
        &mut self,
        object: &'a Expr<'a>,
        optional: bool,
        then: impl FnOnce(&mut Self, Typed) -> Typed,
    ) -> Typed {
        let object = self.value(object, Want::Value);
        if optional && matches!(object.ty, Type::Optional(_)) {
            self.map_optional(object, then)
        } else {
            then(self, object)
        }
    }

    pub(super) fn field_of(&self, ty: &Type, name: &str) -> Option<(usize, Type)> {
        let Type::Struct(index) = ty else { return None };
        let mut fields = self.program.types.structs[*index].params.iter().enumerate();
        fields
            .find(|(_, field)| field.name == name)
            .map(|(position, field)| (position, field.ty.clone()))
    }

    pub(super) fn field(&mut self, object: Typed, name: &Name) -> Typed {
        let at = At(name.span);
        let outcome_field = OUTCOME_FIELDS.iter().position(|(field, _)| *field == name.text);
        match (self.field_of(&object.ty, name.text), &object.ty, outcome_field) {
            (Some((position, ty)), ..) => Typed::new(at.field(object.node, position), ty),
            (_, Type::Outcome(_), Some(position)) => {
                Typed::new(at.field(object.node, position), OUTCOME_FIELDS[position].1.clone())
            }
            (_, Type::Outcome(_), _) if name.text == "value" => self.outcome_value(object, at),
            (_, ty, _) if ty.is_moot() => object,
            _ => self.missing_member(&object, name, "field"),
        }
    }

    pub(super) fn missing_member(&mut self, object: &Typed, name: &Name, kind: &str) -> Typed {
        let (ty, owner, text) = (&object.ty, self.source_text(object.span), name.text);
        let problem =
            Problem::new(name.span, format!("{} has no {kind} `{text}`", self.describe(ty)));
        let is_in = |module| {
            self.names.builtin_module(module).is_some_and(|items| items.contains_key(text))
        };
        let methods = self.methods_of(ty).into_iter().flat_map(|table| table.keys().copied());
        let methods: Vec<_> = methods.filter(|method| !method.starts_with('_')).collect();
        let problem = match ty {
            _ if is_in(owner) && ![library::ARRAY, library::MAP].contains(&owner) => {
                problem.help(format!("the variable `{owner}` hides the module: rename it"))
            }
            Type::Optional(_) => {
                problem.help(format!("{UNWRAP_HELP}; `?.` gives `none` for `none`"))
            }
            _ if ty.is_number() && is_in("math") => problem.help(format!("write `math.{text}(…)`")),
            _ if ["length", "size", "count"].contains(&text) && methods.contains(&"len") => {
                problem.help("did you mean `len()`?")
            }
            _ if kind == "field" && methods.contains(&text) => {
                problem.help(format!("it is a method: write `{text}()`"))
            }
            Type::Json if kind == "field" => problem.help(format!("write `[\"{text}\"]`")),
            Type::Outcome(_) => problem.help("it has `failed`, `code`, `error` and `value`"),
            Type::Struct(index) => {
                let fields = self.program.types.structs[*index]
                    .params
                    .iter()
                    .map(|field| field.name.as_str());
                problem.suggest(text, fields.chain(methods))
            }
            _ => problem.suggest(text, methods),
        };
        self.refuse(problem)
    }

    fn several(&mut self, values: &'a [Expr<'a>], want: Want, at: At) -> Typed {
        if values.len() > MAX_LIST {
            return self.error(at.0, format!("there can be at most {MAX_LIST} values"));
        }
        let hints = want.hint().map(Type::values).filter(|hints| hints.len() == values.len());
        let (mut nodes, mut types) = (Vec::new(), Vec::new());
        for (index, value) in values.iter().enumerate() {
            let value =
                self.value(value, hints.map_or(Want::Value, |hints| Want::like(&hints[index])));
            nodes.push(value.node);
            types.push(value.ty);
        }
        let ty = if types.contains(&Type::Never) { Type::Never } else { Type::of_values(types) };
        Typed::new(at.sequence(nodes), ty)
    }

    fn unwrap(&mut self, operand: &'a Expr<'a>, at: At) -> Typed {
        let value = self.value(operand, Want::Value);
        match value.ty {
            Type::None => self.error(at.0, "this is always `none`"),
            Type::Optional(_) | Type::Json => {
                Typed::new(at.op(Opcode::Unwrap, [value.node]), value.ty.present().clone())
            }
            _ => value,
        }
    }
}
