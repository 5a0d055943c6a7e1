//! `loop`, `while` and `for`.

use super::builtins::trap_code;
use super::*;
use crate::syntax::ast::{self, Argument, ExprKind, LoopHead, Name};
use brasa_vm::{Opcode, TrapCode};

/// The parts of a loop around its body.
struct Plan {
    before: Vec<Node>,
    condition: Node,
    /// At the start of each turn.
    prologue: Vec<Node>,
    advance: Node,
}

impl Plan {
    fn new(condition: Node) -> Self {
        Self {
            before: Vec::new(),
            advance: At(condition.span).nothing(),
            condition,
            prologue: Vec::new(),
        }
    }
}

/// A range with any `.rev()` and `.step_by(n)`.
#[derive(Clone, Copy)]
struct Counting<'a> {
    range: &'a ast::Range<'a>,
    step: Option<&'a Expr<'a>>,
    reversed: bool,
    /// The steps are taken from the start, and only then turned round.
    steps_first: bool,
}

impl<'a> Counting<'a> {
    fn of(subject: &'a Expr<'a>) -> Option<Self> {
        let (callee, args) = match &subject.kind {
            ExprKind::Range(range) => {
                return Some(Self { range, step: None, reversed: false, steps_first: false });
            }
            ExprKind::Call(callee, args) => (callee, args),
            _ => return None,
        };
        let ExprKind::Member { object, name, .. } = &callee.kind else { return None };
        match (name.text, &args[..], Self::of(object)?) {
            ("rev" | "reversed", [], inner) if !inner.reversed => {
                Some(Self { reversed: true, steps_first: inner.step.is_some(), ..inner })
            }
            ("step_by", [Argument { value, .. }], inner) if inner.step.is_none() => {
                Some(Self { step: Some(value), ..inner })
            }
            _ => None,
        }
    }
}

impl<'a> Checker<'a, '_> {
    pub(super) fn looping(&mut self, looping: &'a ast::Loop<'a>, at: At) -> Typed {
        let mut plan = match &looping.head {
            LoopHead::Forever => Plan::new(at.bool(true)),
            LoopHead::While(condition) => Plan::new(self.condition(condition)),
            LoopHead::For { first, last, subject } => match (Counting::of(subject), first) {
                (Some(counting), None) => self.counted(counting, last, At(subject.span)),
                (Some(_), Some(first)) => {
                    Plan::new(self.error(first.span, "a range gives one number at a time").node)
                }
                (None, _) => self.over_collection(first.as_ref(), last, subject),
            },
        };
        let is_endless = plan.condition.constant() == Some(&Constant::Bool(true));
        let label = Some(self.frame.loops.len());
        self.frame
            .loops
            .push(OpenLoop { label: looping.label.map(|label| label.text), has_break: false });
        plan.prologue.push(self.expr(&looping.body, Want::Nothing).node);
        let has_break = self.frame.loops.pop().is_some_and(|open| open.has_break);
        // A debugger comes back to the loop's first line before each turn.
        let (condition, advance) = match looping.head {
            LoopHead::While(_) if !is_endless => (at.statement(plan.condition), plan.advance),
            _ => (plan.condition, at.statement(plan.advance)),
        };
        let node = at.node(Kind::Loop(
            ir::Loop { label, condition, body: at.sequence(plan.prologue), advance }.into(),
        ));
        Typed::new(
            at.after(plan.before, node),
            if is_endless && !has_break { Type::Never } else { Type::Void },
        )
    }

    pub(super) fn leave_loop(&mut self, is_break: bool, label: Option<&Name>, at: At) -> Typed {
        let loops = &mut self.frame.loops;
        let Some(index) =
            loops.iter().rposition(|open| label.is_none_or(|label| open.label == Some(label.text)))
        else {
            let problem = match label {
                Some(label) => Problem::new(
                    label.span,
                    format!("no loop around this is labelled `{}`", label.text),
                )
                .suggest(label.text, loops.iter().filter_map(|open| open.label)),
                None => {
                    Problem::new(at.0, format!("`{}` belongs in a loop", self.source_text(at.0)))
                }
            };
            return self.refuse(problem);
        };
        loops[index].has_break |= is_break;
        Typed::new(
            at.node(if is_break { Kind::Break(index) } else { Kind::Continue(index) }),
            Type::Never,
        )
    }

    fn counted(&mut self, counting: Counting<'a>, name: &Name, at: At) -> Plan {
        let Counting { range, reversed, .. } = counting;
        let (counter, mut before) = (self.define(name, Type::Int), Vec::new());
        let (Some(start), Some(end)) = (&range.start, &range.end) else {
            return Plan::new(self.error(at.0, "a loop's range needs a start and an end").node);
        };
        if let (ExprKind::Literal(Constant::Int(a)), ExprKind::Literal(Constant::Int(b))) =
            (&start.kind, &end.kind)
            && a > b
        {
            self.refuse(
                Problem::new(at.0, "this range is empty")
                    .help(format!("count down with `({b}..={a}).rev()`")),
            );
        }
        let [start, end] = [start, end].map(|bound| {
            let node = self.expect(bound, &Type::Int);
            self.keep(node, &mut before)
        });
        let step = self.step(counting.step, &mut before, at);
        let highest = if range.inclusive {
            end.clone()
        } else {
            at.op(Opcode::Sub, [end.clone(), at.int(1)])
        };
        let (first, test, limit) = match (reversed, counting.steps_first) {
            (false, _) => (start, if range.inclusive { Opcode::Lte } else { Opcode::Lt }, end),
            (true, false) => (highest, Opcode::Gte, start),
            (true, true) => {
                let surplus = at.op(
                    Opcode::Mod,
                    [at.op(Opcode::Sub, [highest.clone(), start.clone()]), step.clone()],
                );
                (
                    at.op(Opcode::Sub, [highest, at.op(Opcode::Max, [surplus, at.int(0)])]),
                    Opcode::Gte,
                    start,
                )
            }
        };
        before.push(at.bind(counter, first));
        let advance = self.count_on(counter, step, &limit, reversed, at);
        Plan { before, advance, ..Plan::new(at.op(test, [at.local(counter), limit])) }
    }

    /// Moves a counter one step, unless that is known to risk going off the end of the ints.
    fn count_on(&self, counter: VarId, step: Node, limit: &Node, reversed: bool, at: At) -> Node {
        let (forward, back, beyond) = match reversed {
            false => (Opcode::Add, Opcode::Sub, Opcode::Gt),
            true => (Opcode::Sub, Opcode::Add, Opcode::Lt),
        };
        let advance = at.set(counter, at.op(forward, [at.local(counter), step.clone()]));
        if limit.constant() != Some(&Constant::Int(if reversed { i64::MIN } else { i64::MAX })) {
            return advance;
        }
        let would_overflow = at.op(beyond, [at.local(counter), at.op(back, [limit.clone(), step])]);
        at.sequence([
            at.when(would_overflow, at.node(Kind::Break(self.frame.loops.len()))),
            advance,
        ])
    }

    fn step(&mut self, step: Option<&'a Expr<'a>>, before: &mut Vec<Node>, at: At) -> Node {
        const MESSAGE: &str = "a range's step must be 1 or more";
        let Some(written) = step else { return at.int(1) };
        let step = self.expect(written, &Type::Int);
        let step = self.keep(step, before);
        let too_small = at.op(Opcode::Lt, [step.clone(), at.int(1)]);
        if too_small.constant() == Some(&Constant::Bool(true)) {
            self.refuse(Problem::new(written.span, MESSAGE).help("count down with `.rev()`"));
        }
        before.push(
            at.when(too_small, at.raise(trap_code(TrapCode::BadArgument, at), at.str(MESSAGE))),
        );
        step
    }

    fn over_collection(
        &mut self,
        first: Option<&Name>,
        last: &Name,
        subject: &'a Expr<'a>,
    ) -> Plan {
        let (at, mut before) = (At(subject.span), Vec::new());
        let subject = self.value(subject, Want::Value);
        let array = match (&subject.ty, first) {
            (Type::Array(_), _) => subject,
            (Type::Str, _) => self.builtin_call("str", "chars", vec![subject], at.0),
            (Type::Json, None) => self.builtin_call("json", "values", vec![subject], at.0),
            (Type::Map(..) | Type::Json, _) => {
                let map = Typed { node: self.keep(subject.node, &mut before), ..subject };
                return self.over_entries(
                    map,
                    first.unwrap_or(last),
                    first.and(Some(last)),
                    before,
                );
            }
            (Type::Int, _) => self.refuse(
                Problem::new(at.0, "`int` cannot be looped over").help("count with `0..n`"),
            ),
            (Type::Never, _) => self.error(at.0, "this gives no value"),
            _ => self.unsuitable(subject, "cannot be looped over"),
        };
        self.over_array(array, first, last, before)
    }

    /// The length is read before each turn, so the body may add and remove items.
    fn over_array(
        &mut self,
        array: Typed,
        index: Option<&Name>,
        item: &Name,
        mut before: Vec<Node>,
    ) -> Plan {
        let at = At(array.span);
        let item_type =
            self.inferred(item, array.ty.parts().next().cloned().unwrap_or(Type::Error));
        let index =
            index.map(|name| self.define(name, Type::Int)).unwrap_or_else(|| self.temporary());
        let array = self.keep(array.node, &mut before);
        before.push(at.bind(index, at.int(0)));
        Plan {
            before,
            condition: at.op(Opcode::Lt, [at.local(index), at.op(Opcode::Len, [array.clone()])]),
            prologue: vec![at.bind(
                self.define(item, item_type),
                at.op(Opcode::GetIndex, [array, at.local(index)]),
            )],
            advance: at.set(index, at.op(Opcode::Add, [at.local(index), at.int(1)])),
        }
    }

    /// Goes through the keys that there were at the start, leaving out any that have gone since.
    fn over_entries(
        &mut self,
        map: Typed,
        key: &Name,
        value: Option<&Name>,
        before: Vec<Node>,
    ) -> Plan {
        let at = At(map.span);
        let again = || Typed::new(map.node.clone(), map.ty.clone());
        let method = |text| Name { text, ..*key };
        let keys = self.call_method(again(), &method("keys"), Vec::new(), at.0);
        let mut plan = self.over_array(keys, None, key, before);
        let variable = self.names.variable(key);
        let key_type = self.program.variables[variable].ty.clone();
        let key = || Typed::new(at.local(variable), key_type.clone());
        let value_type = map.ty.parts().last().cloned().unwrap_or(Type::Json);
        let mut present = self.call_method(again(), &method("has"), vec![key().into()], at.0).node;
        if let Some(name) = value {
            let value_type = self.inferred(name, value_type);
            let never_null =
                !matches!(value_type, Type::Optional(_) | Type::Json | Type::Generic(..));
            let value = self.define(name, value_type);
            plan.prologue.push(at.bind(value, self.element(again(), key(), at).node));
            if never_null {
                present = at.is_present(at.local(value));
            }
        }
        plan.prologue
            .push(at.when(at.not(present), at.node(Kind::Continue(self.frame.loops.len()))));
        plan
    }
}
