//! `loop`, `while` and `for`.

use super::collections::Element;
use super::*;
use crate::typed::{Counting, LoopHead, Pattern};
use brasa_vm::TrapCode;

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

    fn finish(mut self, label: usize, body: Node, at: At) -> Node {
        self.prologue.push(body);
        let Self { condition, advance, .. } = self;
        let looping =
            ir::Loop { label: Some(label), condition, body: at.sequence(self.prologue), advance };
        at.after(self.before, at.node(Kind::Loop(looping.into())))
    }
}

impl Desugarer<'_, '_> {
    pub(super) fn looping(&mut self, looping: &typed::Loop, at: At) -> Node {
        let mut plan = match &looping.head {
            LoopHead::Forever => Plan::new(at.bool(true)),
            LoopHead::While(condition) => Plan::new(self.expr(condition)),
            LoopHead::Count(counter, counting) => {
                let counter = self.pattern_slots(counter)[0];
                self.counted(counting, counter)
            }
            LoopHead::Each(first, last, subject) => {
                self.over_collection(first.as_ref(), last, subject)
            }
        };
        // A debugger comes back to the loop's first line before each turn.
        match looping.head {
            LoopHead::While(_) => plan.condition = at.statement(plan.condition),
            _ => plan.advance = at.statement(plan.advance),
        }
        self.frame.loops += 1;
        let body = self.expr(&looping.body);
        self.frame.loops -= 1;
        plan.finish(self.frame.loops, body, at)
    }

    /// The array of a range's numbers.
    pub(super) fn numbers(&mut self, counting: &Counting) -> Node {
        let (at, counter, mut steps) = (At(counting.span), self.temporary(), Vec::new());
        let array = self.keep(at.gather(Opcode::NewArray, []), &mut steps);
        let push = at.effect(Opcode::ArrayPush, [array.clone(), at.local(counter)]);
        steps.push(self.counted(counting, counter).finish(self.frame.loops, push, at));
        at.after(steps, array)
    }

    fn counted(&mut self, counting: &Counting, counter: VarId) -> Plan {
        let (at, mut before) = (At(counting.span), Vec::new());
        let [start, end] = [&counting.start, &counting.end].map(|bound| {
            let node = self.expr(bound);
            self.keep(node, &mut before)
        });
        let step =
            counting.step.as_ref().map_or(at.int(1), |step| self.step(step, &mut before, at));
        let highest = if counting.inclusive {
            end.clone()
        } else {
            at.op(Opcode::Sub, [end.clone(), at.int(1)])
        };
        let (first, test, limit) = match (counting.reversed, counting.steps_first) {
            (false, _) => (start, if counting.inclusive { Opcode::Lte } else { Opcode::Lt }, end),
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
        let advance = self.count_on(counter, step, &limit, counting.reversed, at);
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
        at.sequence([at.when(would_overflow, at.node(Kind::Break(self.frame.loops))), advance])
    }

    fn step(&mut self, step: &Expr, before: &mut Vec<Node>, at: At) -> Node {
        let step = self.expr(step);
        let step = self.keep(step, before);
        let refusal = at.raise(at.trap_code(TrapCode::BadArgument), at.str(Counting::BAD_STEP));
        before.push(at.when(at.op(Opcode::Lt, [step.clone(), at.int(1)]), refusal));
        step
    }

    fn over_collection(&mut self, first: Option<&Pattern>, last: &Pattern, subject: &Expr) -> Plan {
        let (at, (node, ty)) = (At(subject.span), self.typed(subject));
        let array = match (&ty, first) {
            (Type::Array(_), _) => node,
            (Type::Str, _) => self.host("str", "chars", vec![node], at),
            (Type::Json, None) => self.host("json", "values", vec![node], at),
            (Type::Map(..) | Type::Json, _) => {
                return self.over_entries(
                    (node, ty),
                    first.unwrap_or(last),
                    first.and(Some(last)),
                    at,
                );
            }
            _ => self.protocol(&ty, "_items", vec![node], at).expect("the checker has found it").0,
        };
        self.over_array(array, first, last, Vec::new(), at).0
    }

    /// The length is read before each turn, so the body may add and remove items. Also gives a
    /// node that reads the present item.
    fn over_array(
        &mut self,
        array: Node,
        index: Option<&Pattern>,
        item: &Pattern,
        mut before: Vec<Node>,
        at: At,
    ) -> (Plan, Node) {
        let index =
            index.map(|index| self.pattern_slots(index)[0]).unwrap_or_else(|| self.temporary());
        let (array, slots) = (self.keep(array, &mut before), self.pattern_slots(item));
        before.push(at.bind(index, at.int(0)));
        let next = self
            .unboxed(at.op(Opcode::GetIndex, [array.clone(), at.local(index)]), &self.ty(&item.ty));
        let plan = Plan {
            before,
            condition: at.op(Opcode::Lt, [at.local(index), at.op(Opcode::Len, [array])]),
            prologue: vec![at.node(Kind::Bind(slots.clone(), next.into()))],
            advance: at.set(index, at.op(Opcode::Add, [at.local(index), at.int(1)])),
        };
        (plan, at.locals(slots))
    }

    /// Goes through the keys that there were at the start, leaving out any that have gone since.
    fn over_entries(
        &mut self,
        (map, ty): slots::Typed,
        key: &Pattern,
        value: Option<&Pattern>,
        at: At,
    ) -> Plan {
        let (module, mut before) =
            (if ty == Type::Json { "json" } else { library::MAP }, Vec::new());
        let (map, type_args) =
            (self.keep(map, &mut before), ty.parts().cloned().collect::<Vec<_>>());
        let keys = self.library(module, "keys", &type_args, vec![map.clone()], at);
        let (mut plan, read_key) = self.over_array(keys, None, key, before, at);
        let mut present =
            self.library(module, "has", &type_args, vec![map.clone(), read_key.clone()], at);
        let mut unpack = None;
        if let Some(value) = value {
            let (value_type, slots) = (self.ty(&value.ty), self.pattern_slots(value));
            let is_boxed = self.types.is_value(&value_type);
            let found = if is_boxed { self.temporary() } else { slots[0] };
            let element =
                Element { object: map, key: read_key, object_type: ty, key_type: self.ty(&key.ty) };
            plan.prologue.push(at.bind(found, self.get_element(element, at)));
            if !matches!(value_type, Type::Optional(_) | Type::Json | Type::Generic(_)) {
                present = at.is_present(at.local(found));
            }
            unpack = is_boxed.then(|| {
                at.node(Kind::Bind(slots, self.unboxed(at.local(found), &value_type).into()))
            });
        }
        plan.prologue.push(at.when(at.not(present), at.node(Kind::Continue(self.frame.loops))));
        plan.prologue.extend(unpack);
        plan
    }
}
