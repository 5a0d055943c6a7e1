//! Values that take several slots, as [`crate::types`] lays them out: their parts and their boxes.

use super::*;
use crate::types::MAX_WIDTH;

/// A node with the type of what it leaves.
pub(super) type Typed = (Node, Type);

impl Desugarer<'_, '_> {
    /// The type of each slot.
    pub(super) fn layout(&mut self, ty: &Type) -> TypeList {
        if let Some(known) = self.layouts.get(ty) {
            return known.clone();
        }
        let slots = TypeList::from(self.types.slots(ty).unwrap_or_else(|| {
            let message = format!("a value here has more than {MAX_WIDTH} fields in all");
            self.refuse(Problem::new(self.frame.origin.unwrap_or(Span::NOWHERE), message));
            Vec::new()
        }));
        self.layouts.insert(ty.clone(), slots.clone());
        slots
    }

    /// How many slots a value of a type takes.
    pub(super) fn width(&mut self, ty: &Type) -> usize {
        match ty {
            Type::Void | Type::Never => 0,
            _ if self.types.is_value(ty) => self.layout(ty).len(),
            _ => 1,
        }
    }

    /// The first slot of a field.
    pub(super) fn offset(&mut self, owner: &Type, position: usize) -> usize {
        let may_be_wide = |field: &crate::types::Param| {
            self.types.is_value(&field.ty) || matches!(field.ty, Type::Generic(_))
        };
        if matches!(owner, Type::Struct(..))
            && !self.types.declared_fields(owner)[..position].iter().any(may_be_wide)
        {
            return position;
        }
        self.types.fields(owner)[..position].iter().map(|field| self.width(field)).sum()
    }

    /// Gives one of the source's variables its slots.
    pub(super) fn declare(&mut self, variable: VarId) -> Range<VarId> {
        let typed::Variable { name, ty, reassigned } = &self.typed.variables[variable];
        let ty = self.ty(ty);
        let (first, width) = (self.program.variables.len(), self.width(&ty));
        let slot = || ir::Variable {
            name: String::new(),
            ty: Type::Any,
            reassigned: *reassigned,
            siblings: first..first + width,
        };
        self.program.variables.resize_with(first + width, slot);
        if let Some(head) = self.program.variables.get_mut(first) {
            (head.name, head.ty) = (name.clone(), ty);
        }
        self.variables[variable] = first..first + width;
        first..first + width
    }

    /// Adds parameters for a value to those of a function that the compiler writes, and reads them.
    pub(super) fn parameter(&mut self, ty: &Type, params: &mut Vec<VarId>, at: At) -> Node {
        let slots: Vec<_> = (0..self.width(ty)).map(|_| self.temporary()).collect();
        params.extend(&slots);
        at.locals(slots)
    }

    /// Lines values up as the arguments of a call or the fields of a record.
    pub(super) fn line_up(&mut self, values: impl IntoIterator<Item = Typed>) -> Vec<Node> {
        let mut list = Vec::new();
        for (node, ty) in values {
            node.add_to(&mut list, self.width(&ty));
        }
        list
    }

    /// Puts what a node leaves in new variables, and reads each.
    pub(super) fn bind_all(
        &mut self,
        node: Node,
        width: usize,
        steps: &mut Vec<Node>,
    ) -> Vec<Node> {
        let (at, variables) =
            (At(node.span), (0..width).map(|_| self.temporary()).collect::<Vec<_>>());
        let reads = variables.iter().map(|&variable| at.local(variable)).collect();
        steps.push(at.node(Kind::Bind(variables, node.into())));
        reads
    }

    /// As [`Self::keep`], for each slot.
    pub(super) fn keep_slots(
        &mut self,
        node: Node,
        width: usize,
        steps: &mut Vec<Node>,
    ) -> Vec<Node> {
        let (mut list, mut reads) = (Vec::new(), Vec::new());
        node.add_to(&mut list, width);
        for part in list {
            match part.kind {
                Kind::Spread(width, inner) => reads.extend(self.bind_all(*inner, width, steps)),
                _ => reads.push(self.keep(part, steps)),
            }
        }
        reads
    }

    /// As [`Self::keep_slots`], for reads that are used before anything can change.
    pub(super) fn read_slots(
        &mut self,
        node: Node,
        width: usize,
        steps: &mut Vec<Node>,
    ) -> Vec<Node> {
        match node.kind {
            Kind::Slots(reads) if reads.iter().all(Node::is_variable_or_its_field) => reads,
            _ if node.is_variable_or_its_field() => vec![node],
            _ => self.keep_slots(node, width, steps),
        }
    }

    /// Splits the reads of some slots among values of several types.
    pub(super) fn split(&mut self, reads: Vec<Node>, types: Vec<Type>, at: At) -> Vec<Typed> {
        let mut reads = reads.into_iter();
        types
            .into_iter()
            .map(|ty| (at.slots(reads.by_ref().take(self.width(&ty)).collect()), ty))
            .collect()
    }

    /// Values that lie one after another in a record that can be read any number of times.
    pub(super) fn values_in(
        &mut self,
        record: &Node,
        first: usize,
        types: Vec<Type>,
    ) -> Vec<Typed> {
        let (at, width) = (At(record.span), types.iter().map(|ty| self.width(ty)).sum::<usize>());
        self.split(
            (first..first + width).map(|slot| at.field(record.clone(), slot)).collect(),
            types,
            at,
        )
    }

    /// Some slots of a record.
    pub(super) fn read_fields(&mut self, record: Node, slots: Range<usize>, at: At) -> Node {
        if slots.len() == 1 {
            return at.field(record, slots.start);
        }
        let mut steps = Vec::new();
        let record = if record.is_variable() { record } else { self.keep(record, &mut steps) };
        at.after(steps, at.slots(slots.map(|slot| at.field(record.clone(), slot)).collect()))
    }

    /// A value in the form that it has where there is only one slot.
    pub(super) fn boxed(&mut self, node: Node, ty: &Type) -> Node {
        match self.types.is_value(ty) {
            true => At(node.span).record(self.line_up([(node, ty.clone())])),
            false => node,
        }
    }

    /// The opposite of [`Self::boxed`].
    pub(super) fn unboxed(&mut self, node: Node, ty: &Type) -> Node {
        let (at, width) = (At(node.span), self.width(ty));
        if self.types.is_value(ty) { self.read_fields(node, 0..width, at) } else { node }
    }

    /// Reads a field.
    pub(super) fn field(
        &mut self,
        object: &Expr,
        position: usize,
        slots: Range<usize>,
        at: At,
    ) -> Node {
        let owner = self.ty(&object.ty);
        let offset = self.offset(&owner, position);
        let slots = slots.start + offset..slots.end + offset;
        if self.types.is_value(&owner) {
            return self.part(object, slots, at);
        }
        let record = self.expr(object);
        self.read_fields(record, slots, at)
    }

    /// Some slots of a value, without reading the others where that can be helped.
    fn part(&mut self, value: &Expr, slots: Range<usize>, at: At) -> Node {
        let boxed = match &value.kind {
            typed::Kind::Field(object, position) => {
                return self.field(object, *position, slots, at);
            }
            typed::Kind::Narrowed(optional) => self.expr(optional),
            typed::Kind::Unwrap(optional) => At(value.at).op(Opcode::Unwrap, [self.expr(optional)]),
            typed::Kind::Index(object, key) => self.boxed_element(object, key, At(value.at)),
            _ => {
                let (node, width, mut steps) =
                    (self.expr(value), self.width(&self.ty(&value.ty)), Vec::new());
                let reads = self.read_slots(node, width, &mut steps).into_iter();
                return at
                    .after(steps, at.slots(reads.skip(slots.start).take(slots.len()).collect()));
            }
        };
        self.read_fields(boxed, slots, at)
    }
}
