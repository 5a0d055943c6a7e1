//! Literals of arrays and maps, and their elements.

use super::text::MAX_GATHERED;
use super::*;

/// An item of an array, a string or a grid, or a member of a map or of JSON.
#[derive(Clone)]
pub(super) struct Element {
    pub object: Node,
    pub key: Node,
    pub object_type: Type,
    pub key_type: Type,
}

impl Desugarer<'_, '_> {
    pub(super) fn new_array(&mut self, nodes: Vec<Node>, at: At) -> Node {
        if nodes.len() <= MAX_GATHERED {
            return at.gather(Opcode::NewArray, nodes);
        }
        let mut steps = Vec::new();
        let array = self.keep(at.gather(Opcode::NewArray, []), &mut steps);
        let extend = |chunk| {
            at.effect(Opcode::ArrayExtend, [array.clone(), at.gather(Opcode::NewArray, chunk)])
        };
        steps.extend(nodes.chunks(MAX_GATHERED).map(extend));
        at.after(steps, array)
    }

    /// `[item; count]` evaluates the item for each place, so that rows of a grid are not one row.
    pub(super) fn repeated(&mut self, item: &Expr, count: &Expr, at: At) -> Node {
        let (item, ty) = self.typed(item);
        let is_same = |node: &Node| matches!(node.kind, Kind::Constant(_) | Kind::Local(_));
        let is_always_same = if let Kind::Slots(all) = &item.kind {
            all.iter().all(is_same)
        } else {
            is_same(&item)
        };
        let (item, count) = (self.boxed(item, &ty), self.expr(count));
        if is_always_same {
            return at.op(Opcode::ArrayFill, [item, count]);
        }
        let (mut steps, index) = (Vec::new(), self.temporary());
        let count = self.keep(count, &mut steps);
        let array = self.keep(at.op(Opcode::ArrayFill, [at.null(), count.clone()]), &mut steps);
        let store = at.effect(Opcode::SetIndex, [array.clone(), at.local(index), item]);
        let advance = at.set(index, at.op(Opcode::Add, [at.local(index), at.int(1)]));
        steps.extend([
            at.bind(index, at.int(0)),
            at.repeat(at.op(Opcode::Lt, [at.local(index), count]), store, advance),
        ]);
        at.after(steps, array)
    }

    pub(super) fn map(&mut self, entries: &[(Expr, Expr)], ty: &Type, at: At) -> Node {
        let entries =
            entries.iter().map(|(key, value)| (self.expr(key), self.stored(value))).collect();
        self.new_map(entries, ty, at)
    }

    /// A JSON object.
    pub(super) fn new_object(&mut self, members: Vec<(Node, Node)>, at: At) -> Node {
        self.new_map(members, &Type::Map(Type::Str.into(), Type::Json.into()), at)
    }

    fn new_map(&mut self, entries: Vec<(Node, Node)>, ty: &Type, at: At) -> Node {
        let (mut steps, empty) = (Vec::new(), at.op(Opcode::NewMap, []));
        let Type::Map(key_type, _) = ty else { unreachable!("a map's literal is a map") };
        if entries.is_empty() {
            return empty;
        }
        let map = self.keep(empty, &mut steps);
        for (key, value) in entries {
            let element = Element {
                object: map.clone(),
                key,
                object_type: ty.clone(),
                key_type: (**key_type).clone(),
            };
            steps.push(self.set_element(element, value, at));
        }
        at.after(steps, map)
    }

    /// A grid's cell is found as an item of its array.
    pub(super) fn element(
        &mut self,
        object: &Expr,
        key: &Expr,
        steps: &mut Vec<Node>,
        at: At,
    ) -> Element {
        let [(object, object_type), (key, key_type)] = [self.typed(object), self.typed(key)];
        let Some((position, cells)) = self.types.field(&object_type, "cells") else {
            return Element { object, key, object_type, key_type };
        };
        let grid = self.keep(object, steps);
        let args = [grid.clone()].into_iter().chain(self.read_slots(key, 2, steps)).collect();
        let (key, key_type) =
            self.protocol(&object_type, "_index", args, at).expect("only a grid is indexed");
        Element { object: at.field(grid, position), key, object_type: cells, key_type }
    }

    pub(super) fn boxed_element(&mut self, object: &Expr, key: &Expr, at: At) -> Node {
        let mut steps = Vec::new();
        let element = self.element(object, key, &mut steps, at);
        at.after(steps, self.get_element(element, at))
    }

    /// Reads an element, in its one slot.
    pub(super) fn get_element(&mut self, element: Element, at: At) -> Node {
        let args = vec![element.object, element.key];
        match &element.object_type {
            Type::Array(_) => at.op(Opcode::GetIndex, args),
            Type::Map(key, value) if self.is_encoded(key, at) => self.library(
                library::KEYED,
                "_get",
                &[(**key).clone(), (**value).clone()],
                args,
                at,
            ),
            Type::Map(..) => at.op(Opcode::MapGet, args),
            Type::Str => self.host("str", "at", args, at),
            _ => self.host(
                "json",
                if element.key_type == Type::Int { "at" } else { "get" },
                args,
                at,
            ),
        }
    }

    pub(super) fn set_element(&mut self, element: Element, boxed: Node, at: At) -> Node {
        let args = vec![element.object, element.key, boxed];
        match &element.object_type {
            Type::Array(_) => at.effect(Opcode::SetIndex, args),
            Type::Map(key, value) if self.is_encoded(key, at) => self.library(
                library::KEYED,
                "_set",
                &[(**key).clone(), (**value).clone()],
                args,
                at,
            ),
            Type::Map(..) => at.effect(Opcode::MapSet, args),
            _ => self.host(
                "json",
                if element.key_type == Type::Int { "set_at" } else { "set" },
                args,
                at,
            ),
        }
    }

    pub(super) fn slice(&mut self, object: &Expr, range: &typed::Range, at: At) -> Node {
        let (object, ty) = self.typed(object);
        let start = range.start.as_ref().map_or(at.int(0), |start| self.expr(start));
        let end = range.end.as_ref().map(|end| self.expr(end));
        let steps_past = range.inclusive && ty != Type::Str;
        let end =
            end.map(|end| if steps_past { at.op(Opcode::Add, [end, at.int(1)]) } else { end });
        let (module, function) = match ty {
            Type::Str => ("str", if range.inclusive { "_slice_through" } else { "slice" }),
            _ => (library::ARRAY, if end.is_some() { "_slice" } else { "slice" }),
        };
        let item: Vec<_> = ty.parts().cloned().collect();
        self.library(module, function, &item, [object, start].into_iter().chain(end).collect(), at)
    }
}
