//! Checks any expression, and itself deals with names and the simplest forms.

use super::arguments::Site;
use super::declarations::MAX_LIST;
use super::*;
use crate::syntax::ast::{ExprKind, TypeExpr};

/// Inferred types can double in size with each expression; this keeps them printable.
pub(super) const MAX_TYPE_SIZE: usize = 8192;

/// Where to point when an expression's type is wrong.
fn value_span(expr: &ast::Expr) -> Span {
    match &expr.kind {
        ExprKind::Block(statements) => statements.last().map_or(expr.span, value_span),
        _ => expr.span,
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn expr(&mut self, written: &'a ast::Expr<'a>, want: Want) -> Expr {
        self.depth += 1;
        let expr = Expr { span: value_span(written), ..self.dispatch(written, want) };
        self.depth -= 1;
        match expr.ty {
            Type::Open => self.refuse(self.untold(&expr)),
            _ if expr.ty.is_larger_than(MAX_TYPE_SIZE) => {
                self.error(written.span, "the type of this is too large")
            }
            Type::Void | Type::Never | Type::Error => expr,
            _ if want == Want::Nothing => {
                Expr::new(Kind::Discard(expr.into()), Type::Void, written.span)
            }
            _ => expr,
        }
    }

    /// An expression that must give a value.
    pub(super) fn value(&mut self, expr: &'a ast::Expr<'a>, want: Want) -> Expr {
        let expr = self.expr(expr, want);
        self.require_value(expr)
    }

    pub(super) fn require_value(&mut self, expr: Expr) -> Expr {
        if expr.ty != Type::Void {
            return expr;
        }
        let problem =
            Problem::new(expr.span, "this gives no value").maybe_help(self.no_value_help(&expr));
        self.refuse_around(problem, [expr])
    }

    /// An expression that must be of a type, or convertible to it.
    pub(super) fn expect(&mut self, expr: &'a ast::Expr<'a>, ty: &Type) -> Expr {
        let expr = self.expr(expr, Want::like(ty));
        self.coerce(expr, ty)
    }

    fn dispatch(&mut self, expr: &'a ast::Expr<'a>, want: Want) -> Expr {
        let span = expr.span;
        let (named, site) = self.site(expr, want, span);
        if let Some(target) = self.names.target_of(named) {
            return self.named(target, site);
        }
        match &expr.kind {
            ExprKind::Invalid => {
                self.frame.has_gap = true;
                Expr::invalid(span)
            }
            ExprKind::Literal(constant) => Expr::constant(constant.clone(), span),
            ExprKind::Interpolation(pieces) => self.interpolation(pieces, span),
            ExprKind::Name(_) => unreachable!("every name has a target"),
            ExprKind::Member { object, name, optional } => {
                self.with_object(object, *optional, span, |this, object| this.field(object, name))
            }
            ExprKind::Instance(..) => {
                self.error(span, "a method with type arguments must be called")
            }
            ExprKind::As(value, ty) => self.downcast(value, ty, span),
            ExprKind::Call(callee, args) => self.call(expr, callee, args, want),
            ExprKind::Index(object, index) => self.index(object, index, span),
            ExprKind::Range(range) => self.misplaced_range(range, span),
            ExprKind::Unary(op, operand) => self.unary(*op, operand, span),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right, want, span),
            ExprKind::Unwrap(operand) => self.unwrap(operand, want, span),
            ExprKind::Array(items) => self.array(items, want, span),
            ExprKind::Repeat(item, count) => self.repeated(item, count, want, span),
            ExprKind::Map(entries) => self.map(entries, want, span),
            ExprKind::Struct { ty, fields, base } => {
                self.struct_literal(ty, fields, base.as_deref(), want, span)
            }
            ExprKind::Tuple(values) => self.tuple(values, want, span),
            ExprKind::Closure(function) => self.closure(function, want, span),
            ExprKind::Block(statements) => self.block(statements, want, span),
            ExprKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref(), want, span)
            }
            ExprKind::Test(..) => {
                self.error(span, "`let` in a condition can only be joined with `&&`")
            }
            ExprKind::Match(subject, arms) => self.matching(subject, arms, want, span),
            ExprKind::Loop(looping) => self.looping(looping, span),
            ExprKind::Break(label) => self.leave_loop(true, label.as_ref(), span),
            ExprKind::Continue(label) => self.leave_loop(false, label.as_ref(), span),
            ExprKind::Return(value) => self.returning(value.as_deref(), span),
            ExprKind::Raise { message, code } => self.raise(message, code.as_deref(), span),
            ExprKind::Yield => self.suspend(None, span),
            ExprKind::Sleep(frames) => self.suspend(Some(frames), span),
            ExprKind::Spawn(call) => self.spawn(call),
            ExprKind::Emit(event, args) => self.emit(event, args, span),
            ExprKind::Try(body) => self.attempt(body, want, span),
            ExprKind::Let(binding, variables, value) => {
                self.declaration(*binding, variables, value, span)
            }
            ExprKind::Unpack(unpack) => self.unpack(unpack, span),
            ExprKind::LocalFunction(function) => self.local_function(function, span),
            ExprKind::Assign { targets, op, value } => self.assignment(targets, *op, value, span),
        }
    }

    /// The value that a name stands for.
    pub(super) fn named(&mut self, target: Target, site: Site<'a, '_>) -> Expr {
        use Target::*;
        let (span, text) = (site.span, self.source_text(site.span));
        let (what, help) = match target {
            Local(_) | Global(_) | Asset(_) if !site.type_args.is_empty() => {
                return self.error(span, "a variable takes no type arguments");
            }
            Local(variable) => return self.local(variable, span),
            Global(index) => return self.global(index, span),
            Asset(id) => return Expr::constant(Constant::Int(id.into()), span),
            Variant(..) => return self.call_target(target, Vec::new(), site),
            Function(_) | Host(_) | Builtin(_) => return self.function_value(target, site),
            Unknown if self.in_library(span) => return self.host_lacks(text, span),
            Unknown => return Expr::invalid(span),
            AllVariants(_) => ("a function", format!("call it: `{text}()`")),
            Event(_) => ("an event", format!("send it with `emit {text}(…)`")),
            Struct(_) if !self.types().interfaces.is_empty() => (
                "a struct",
                format!(
                    "make one with `{text} {{ field: value }}`, or test for one with `if let it = … as {text}`"
                ),
            ),
            Struct(_) => ("a struct", format!("make one with `{text} {{ field: value }}`")),
            Enum(_) => ("an enum", format!("choose a variant with `{text}.Name`")),
            Interface(_) => ("an interface", "make a struct that has its methods".into()),
            Module(_) => ("a module", format!("use what is in it with `{text}.name`")),
            Primitive(_) | Generic(_) | Alias(_) | Bound(_) => {
                return self.error(span, format!("`{text}` is a type, not a value"));
            }
        };
        self.refuse(Problem::new(span, format!("`{text}` is {what}, not a value")).help(help))
    }

    pub(super) fn host_lacks(&mut self, path: &str, span: Span) -> Expr {
        self.refuse(crate::library::not_offered(path, span))
    }

    fn tuple(&mut self, values: &'a [ast::Expr<'a>], want: Want, span: Span) -> Expr {
        if values.len() > MAX_LIST {
            return self.error(span, format!("there can be at most {MAX_LIST} values"));
        }
        let hints = want
            .hint()
            .map(|hint| hint.present().values())
            .filter(|hints| hints.len() == values.len());
        let part = |(index, value)| {
            self.value(value, hints.map_or(Want::Value, |hints| Want::like(&hints[index])))
        };
        let parts: Vec<_> = values.iter().enumerate().map(part).collect();
        if parts.iter().any(|part| part.ty == Type::Never) {
            return moot(parts, span);
        }
        let ty = Type::Tuple(parts.iter().map(|part| part.ty.clone()).collect());
        Expr::new(Kind::Tuple(parts), ty, span)
    }

    fn unwrap(&mut self, operand: &'a ast::Expr<'a>, want: Want, span: Span) -> Expr {
        let is_call = matches!(operand.kind, ExprKind::Call(..));
        let value =
            self.value(operand, if is_call && want.hint().is_some() { want } else { Want::Value });
        let value = value.unnarrowed();
        match value.ty.present().clone() {
            Type::None => self.error(span, "this is always `none`"),
            ty if ty != value.ty || ty == Type::Json => {
                Expr::new(Kind::Unwrap(value.into()), ty, span)
            }
            _ => value,
        }
    }

    /// `actor as Bat`
    fn downcast(&mut self, value: &'a ast::Expr<'a>, written: &TypeExpr, span: Span) -> Expr {
        let (value, to) = (self.value(value, Want::Value), self.written_type(written));
        let (from, wanted) = (value.ty.present(), self.describe(&to));
        let problem = match from {
            _ if from.is_moot() || to.has_error() => return invalid([value], span),
            Type::Interface(..)
                if matches!(to, Type::Struct(..) | Type::Enum(..))
                    && !self.types().belongs(&to, from) =>
            {
                Problem::new(written.span, format!("{} is never {wanted}", self.describe(from)))
                    .maybe_help(self.interface_help(&to, from))
            }
            Type::Interface(..)
                if to.declaration().is_none() && !matches!(to, Type::Generic(_)) =>
            {
                Problem::new(written.span, format!("{} is never {wanted}", self.describe(from)))
            }
            Type::Interface(..) | Type::Generic(_) => {
                return Expr::new(Kind::Downcast(value.into()), to.optional(), span);
            }
            _ => Problem::new(
                span,
                format!("`as` looks inside an interface, and this is {}", self.describe(from)),
            )
            .help(match (from, &to) {
                (Type::Json, Type::Struct(..)) => "read it with `json.decode<Type>(…)`",
                (_, Type::Interface(..)) => {
                    "a struct becomes an interface wherever one is expected"
                }
                _ => "convert with `int(x)`, `float(x)` or `str(x)`",
            }),
        };
        self.refuse_around(problem, [value])
    }
}
