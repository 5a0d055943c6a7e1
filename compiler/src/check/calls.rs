//! Calls of functions, closures and the host.

use super::arguments::{Arg, Site};
use super::loops::Steps;
use super::*;
use crate::syntax::ast::{Argument, ExprKind};

impl<'a> Checker<'a, '_> {
    /// Splits `Owner<A>.name<B>` into the name and what the type arguments say about its use.
    pub(super) fn site<'w>(
        &mut self,
        expr: &'a ast::Expr<'a>,
        want: Want<'w>,
        span: Span,
    ) -> (&'a ast::Expr<'a>, Site<'a, 'w>) {
        let split = |expr: &'a ast::Expr<'a>| match &expr.kind {
            ExprKind::Instance(named, args) => (&**named, &args[..]),
            _ => (expr, &[][..]),
        };
        let ((named, type_args), mut owner) = (split(expr), None);
        if let ExprKind::Member { object, name, .. } = &named.kind
            && self.names.target(name).is_some()
            && let (ty, args) = split(object)
            && let Some(target) = self.names.target_of(ty)
            && (!args.is_empty() || matches!(target, Target::Alias(_)))
        {
            owner = Some(self.owner_type(target, args, object.span));
        }
        (named, Site { span, want, owner, type_args })
    }

    pub(super) fn call(
        &mut self,
        whole: &'a ast::Expr<'a>,
        callee: &'a ast::Expr<'a>,
        args: &'a [Argument<'a>],
        want: Want,
    ) -> Expr {
        use Target::*;
        if let Some(steps) = Steps::of(whole) {
            return self.numbers(steps, whole.span);
        }
        let (named, site) = self.site(callee, want, whole.span);
        match (self.names.target_of(named), &named.kind) {
            (
                Some(
                    target @ (Function(_) | Host(_) | Variant(..) | AllVariants(_) | Builtin(_)
                    | Primitive(_)),
                ),
                _,
            ) => self.call_target(target, Arg::all(args), site),
            (None, ExprKind::Member { object, name, optional }) => {
                let site = Site { span: name.span.to(whole.span), ..site };
                match Steps::of(object) {
                    Some(steps) => {
                        self.range_method(steps, object.span, name, Arg::all(args), site)
                    }
                    None => self.with_object(object, *optional, whole.span, |this, object| {
                        this.call_method(object, name, Arg::all(args), site)
                    }),
                }
            }
            _ => {
                let callee = self.value(callee, Want::Value);
                self.call_value(callee, Arg::all(args), whole.span)
            }
        }
    }

    pub(super) fn call_target(
        &mut self,
        target: Target,
        args: Vec<Arg<'a>>,
        site: Site<'a, '_>,
    ) -> Expr {
        let (signature, callee) = match target {
            Target::Function(id) => (self.types().functions[id].clone(), Callee::Function(id)),
            Target::Host(index) => (self.host_signature(index), Callee::Host(index)),
            Target::Variant(index, position) => {
                (self.types().enums[index].variants[position].clone(), Callee::Variant(position))
            }
            _ if !site.type_args.is_empty() => {
                self.error(site.span, "this takes no type arguments");
                return self.abandon(args, site.span);
            }
            Target::AllVariants(index) => return self.all_variants(index, args, site),
            Target::Builtin(builtin) => return self.call_builtin(builtin, args, site.span),
            Target::Primitive(primitive) => return self.cast(primitive, args, site.span),
            _ => return self.abandon(args, site.span),
        };
        self.apply(&signature, callee, args, site)
    }

    pub(super) fn call_value(&mut self, callee: Expr, args: Vec<Arg<'a>>, span: Span) -> Expr {
        let Type::Function(params, result) = &callee.ty else {
            let callee = self.unsuitable(callee, "cannot be called");
            let args = self.abandon(args, span);
            return if callee.ty == Type::Never { callee } else { invalid([callee, args], span) };
        };
        let params = params.iter().map(|ty| Param::new("", ty.clone())).collect();
        let signature = Signature::new(&self.types().name(&callee.ty), params, (**result).clone());
        self.apply(&signature.into(), Callee::Closure(callee.into()), args, Site::at(span))
    }
}
