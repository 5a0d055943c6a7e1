//! `=`, `+=` and their kin.

use super::collections::Element;
use super::*;
use crate::typed::Kind as Written;

/// Some slots that can be read and written.
#[derive(Clone)]
enum Place {
    Locals(Range<VarId>),
    Globals(Range<usize>),
    Fields(Node, Range<usize>),
    Element(Element),
    /// A place of one slot that must not be `none` when it is read.
    Checked(Box<Place>),
    /// Some slots of the value, `whole` slots wide, whose box is in another place.
    InBox {
        outer: Box<Place>,
        slots: Range<usize>,
        whole: usize,
    },
}

impl Place {
    fn part(mut self, offset: usize, width: usize) -> Self {
        if let Self::Locals(slots)
        | Self::Globals(slots)
        | Self::Fields(_, slots)
        | Self::InBox { slots, .. } = &mut self
        {
            *slots = slots.start + offset..slots.start + offset + width;
        }
        self
    }

    /// Whether a store evaluates what leads to it once, and before the new value.
    fn is_direct(&self) -> bool {
        match self {
            Self::Locals(_) | Self::Globals(_) | Self::Element(_) => true,
            Self::Fields(_, slots) => slots.len() == 1,
            Self::Checked(inner) => inner.is_direct(),
            Self::InBox { outer, slots, whole } => slots.len() == *whole && outer.is_direct(),
        }
    }

    /// The nodes that lead to it, with their types.
    fn operands(&mut self) -> Vec<(&mut Node, &Type)> {
        match self {
            Self::Locals(_) | Self::Globals(_) => Vec::new(),
            Self::Fields(record, _) => vec![(record, &Type::Any)],
            Self::Element(it) => vec![(&mut it.object, &Type::Any), (&mut it.key, &it.key_type)],
            Self::Checked(outer) | Self::InBox { outer, .. } => outer.operands(),
        }
    }
}

impl Desugarer<'_, '_> {
    pub(super) fn assignment(&mut self, targets: &[Expr], value: &Expr, at: At) -> Node {
        let mut steps = Vec::new();
        if let [target] = targets {
            let place = self.writable(target, &mut steps);
            let value = self.expr(value);
            return at.after(steps, self.store(place, value, at));
        }
        let types: Vec<_> = targets.iter().map(|target| self.ty(&target.ty)).collect();
        let (values, width) = (self.expr(value), types.iter().map(|ty| self.width(ty)).sum());
        let reads = self.bind_all(values, width, &mut steps);
        for (target, (value, _)) in targets.iter().zip(self.split(reads, types, at)) {
            let place = self.writable(target, &mut steps);
            steps.push(self.store(place, value, at));
        }
        at.scope(at.sequence(steps))
    }

    pub(super) fn update(&mut self, target: &Expr, value: &Expr, at: At) -> Node {
        let mut steps = Vec::new();
        let mut place = self.writable(target, &mut steps);
        // Reading a variable or its field twice is cheaper than keeping it.
        let mut operands = place.operands();
        let all_plain = operands.iter().all(|(node, _)| node.is_plain_read());
        operands.retain(|(node, _)| !all_plain || !node.is_small(3, |_| true));
        self.keep_operands(operands, &mut steps);
        let old = self.load(place.clone(), At(target.span));
        let new = self.implying(old, value);
        at.after(steps, self.store(place, new, at))
    }

    pub(super) fn set_globals(&mut self, slots: Range<usize>, value: Node, at: At) -> Node {
        self.store(Place::Globals(slots), value, at)
    }

    fn keep_operands(&mut self, operands: Vec<(&mut Node, &Type)>, steps: &mut Vec<Node>) {
        for (node, ty) in operands {
            let (at, width) = (At(node.span), self.width(ty));
            *node = at.slots(self.keep_slots(std::mem::replace(node, at.null()), width, steps));
        }
    }

    fn writable(&mut self, target: &Expr, steps: &mut Vec<Node>) -> Place {
        let mut place = self.place(target, steps);
        if !place.is_direct() {
            self.keep_operands(place.operands(), steps);
        }
        place
    }

    fn place(&mut self, target: &Expr, steps: &mut Vec<Node>) -> Place {
        let ty = self.ty(&target.ty);
        let width = self.width(&ty);
        let outer = match &target.kind {
            Written::Local(variable) => return Place::Locals(self.variables[*variable].clone()),
            Written::Global(index) => return Place::Globals(self.global(*index)),
            Written::Field(object, position) => {
                let owner = self.ty(&object.ty);
                let offset = self.offset(&owner, *position);
                return match self.types.is_value(&owner) {
                    true => self.place(object, steps).part(offset, width),
                    false => Place::Fields(self.expr(object), offset..offset + width),
                };
            }
            Written::Narrowed(optional) => self.place(optional, steps),
            Written::Unwrap(optional) => Place::Checked(self.place(optional, steps).into()),
            Written::Index(object, key) => {
                let element = self.element(object, key, steps, At(target.at));
                let may_be_missing = matches!(element.object_type, Type::Map(..))
                    && !matches!(ty, Type::Optional(_));
                if may_be_missing {
                    Place::Checked(Place::Element(element).into())
                } else {
                    Place::Element(element)
                }
            }
            _ => unreachable!("the checker has refused to assign this"),
        };
        match self.types.is_value(&ty) {
            true => Place::InBox { outer: outer.into(), slots: 0..width, whole: width },
            false => outer,
        }
    }

    fn load(&mut self, place: Place, at: At) -> Node {
        match place {
            Place::Locals(slots) => at.locals(slots),
            Place::Globals(slots) => at.globals(slots),
            Place::Fields(record, slots) => self.read_fields(record, slots, at),
            Place::Element(element) => self.get_element(element, at),
            Place::Checked(inner) => at.op(Opcode::Unwrap, [self.load(*inner, at)]),
            Place::InBox { outer, slots, .. } => {
                let boxed = self.load(*outer, at);
                self.read_fields(boxed, slots, at)
            }
        }
    }

    /// Several slots are stored from the top of the stack down, each store leaving the rest there.
    fn store(&mut self, place: Place, value: Node, at: At) -> Node {
        match place {
            Place::Locals(slots) if slots.len() == 1 => at.set(slots.start, value),
            Place::Locals(slots) => at.node(Kind::SetLocals(slots.collect(), value.into())),
            Place::Globals(slots) => slots.enumerate().rev().fold(value, |rest, (below, slot)| {
                at.instruction(Opcode::SetGlobal, slot, [rest], below)
            }),
            Place::Fields(record, slots) if slots.len() == 1 => {
                at.instruction(Opcode::SetField, slots.start, [record, value], 0)
            }
            Place::Fields(record, slots) => {
                slots.enumerate().rev().fold(value, |rest, (below, slot)| {
                    let swapped =
                        at.instruction(Opcode::Swap, 0, [rest, record.clone()], below + 2);
                    at.instruction(Opcode::SetField, slot, [swapped], below)
                })
            }
            Place::Element(element) => self.set_element(element, value, at),
            Place::Checked(inner) => self.store(*inner, value, at),
            Place::InBox { outer, slots, whole } if slots.len() == whole => {
                self.store(*outer, at.instruction(Opcode::NewRecord, whole, [value], 1), at)
            }
            // A box may be shared, so a copy of it is changed.
            Place::InBox { outer, slots, .. } => {
                let mut steps = Vec::new();
                let value = at.slots(self.keep_slots(value, slots.len(), &mut steps));
                let copy = at.op(Opcode::Copy, [self.load((*outer).clone(), at)]);
                let copy = self.keep(copy, &mut steps);
                steps.push(self.store(Place::Fields(copy.clone(), slots), value, at));
                at.after(steps, self.store(*outer, copy, at))
            }
        }
    }
}
