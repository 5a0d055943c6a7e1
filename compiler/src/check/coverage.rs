//! Finds a value that no arm of a `match` covers.

use crate::typed::{Pattern, PatternKind};
use crate::types::{Type, Types};
use brasa_vm::Constant;

/// The two cases of an optional.
const ABSENT: usize = 0;
const PRESENT: usize = 1;

/// The search can take exponential time. When it has looked at this many rows, it asks for `_`.
const MAX_WORK: usize = 50_000_000;
const MAX_COLUMNS: usize = 4096;

/// What a pattern covers.
enum Shape {
    Anything,
    /// Some values of a type that has too many to list.
    Some,
    /// A variant with shapes for its values, a bool, a tuple, or a case of an optional.
    Case(usize, Vec<Shape>),
    Either(Vec<Shape>),
}

impl Shape {
    fn of(pattern: &Pattern) -> Self {
        let all = |patterns: &[Pattern]| patterns.iter().map(Self::of).collect();
        match (&pattern.kind, &pattern.ty) {
            (PatternKind::Anything | PatternKind::Variable(_), _) => Self::Anything,
            (PatternKind::Present(inner), _) => Self::Case(PRESENT, vec![Self::of(inner)]),
            (PatternKind::Variant(position, values), _) => Self::Case(*position, all(values)),
            (PatternKind::Tuple(parts), _) => Self::Case(0, all(parts)),
            (PatternKind::Either(choices), _) => Self::Either(all(choices)),
            (PatternKind::Equal(Constant::Null), Type::Optional(_)) => {
                Self::Case(ABSENT, Vec::new())
            }
            (PatternKind::Equal(Constant::Bool(value)), Type::Bool) => {
                Self::Case((*value).into(), Vec::new())
            }
            (PatternKind::Equal(Constant::Int(position)), Type::Enum(..)) => {
                Self::Case(*position as usize, Vec::new())
            }
            _ => Self::Some,
        }
    }
}

/// The shapes that some values must have, the next to look at last.
type Row<'s> = Vec<&'s Shape>;

/// An example of what some patterns leave out, as a pattern.
pub(super) fn uncovered<'p>(
    types: &Types,
    patterns: impl IntoIterator<Item = &'p Pattern>,
    ty: &Type,
) -> Option<String> {
    let shapes: Vec<_> = patterns.into_iter().map(Shape::of).collect();
    if shapes.iter().any(|shape| matches!(shape, Shape::Anything)) {
        return None;
    }
    let mut search = Search { types, work: 0 };
    search.missing(shapes.iter().map(|shape| vec![shape]).collect(), vec![ty.clone()], 0)?.pop()
}

struct Search<'t> {
    types: &'t Types,
    work: usize,
}

impl Search<'_> {
    /// The name and the values' types of each case, for a type that has few.
    fn cases(&self, ty: &Type) -> Option<Vec<(String, Vec<Type>)>> {
        Some(match ty {
            Type::Bool => vec![("false".into(), Vec::new()), ("true".into(), Vec::new())],
            Type::Optional(inner) => {
                vec![("none".into(), Vec::new()), (String::new(), vec![(**inner).clone()])]
            }
            Type::Tuple(parts) => vec![(String::new(), parts.to_vec())],
            Type::Enum(index, _) => {
                let definition = &self.types.enums[*index];
                let case = |position: usize| {
                    let name =
                        format!("{}.{}", definition.name, definition.variants[position].name);
                    (name, self.types.variant_values(ty, position))
                };
                (0..definition.variants.len()).map(case).collect()
            }
            _ => return None,
        })
    }

    /// Values for the columns, the next last, that match none of the rows.
    fn missing(
        &mut self,
        rows: Vec<Row>,
        mut columns: Vec<Type>,
        depth: usize,
    ) -> Option<Vec<String>> {
        if rows.is_empty() || self.work > MAX_WORK || depth > MAX_COLUMNS {
            return Some(vec!["_".into(); columns.len()]);
        }
        let ty = columns.pop()?;
        let mut heads = Vec::new();
        for mut row in rows {
            let head = row.pop()?;
            self.split(head, row, &mut heads);
        }
        let has_cases = heads.iter().any(|(head, _)| matches!(head, Shape::Case(..)));
        let Some(cases) = self.cases(&ty).filter(|_| has_cases) else {
            let rest = heads
                .into_iter()
                .filter(|(head, _)| matches!(head, Shape::Anything))
                .map(|(_, row)| row);
            let mut example = self.missing(rest.collect(), columns, depth + 1)?;
            example.push("_".into());
            return Some(example);
        };
        cases.into_iter().enumerate().find_map(|(case, (name, values))| {
            self.work += heads.len() * (1 + columns.len() + values.len());
            let rows = heads
                .iter()
                .filter_map(|(head, row)| specialise(head, row, case, values.len()))
                .collect();
            let columns = columns.iter().chain(values.iter().rev()).cloned().collect();
            let mut example = self.missing(rows, columns, depth + 1)?;
            let inner: Vec<_> = example.drain(example.len() - values.len()..).rev().collect();
            let needs_brackets = inner.len() > usize::from(name.is_empty());
            example.push(if needs_brackets {
                format!("{name}({})", inner.join(", "))
            } else {
                name + &inner.concat()
            });
            Some(example)
        })
    }

    /// Makes a row of each alternative.
    fn split<'s>(&mut self, head: &'s Shape, row: Row<'s>, heads: &mut Vec<(&'s Shape, Row<'s>)>) {
        self.work += 1 + row.len();
        match head {
            _ if self.work > MAX_WORK => {}
            Shape::Either(choices) => {
                choices.iter().for_each(|choice| self.split(choice, row.clone(), heads))
            }
            _ => heads.push((head, row)),
        }
    }
}

/// What is left of a row for a value that is known to be of one case.
fn specialise<'s>(head: &'s Shape, row: &Row<'s>, case: usize, values: usize) -> Option<Row<'s>> {
    match head {
        Shape::Case(own, _) if *own != case => None,
        Shape::Case(_, inner) if !inner.is_empty() => {
            Some(row.iter().copied().chain(inner.iter().rev()).collect())
        }
        Shape::Anything | Shape::Case(..) => {
            Some(row.iter().copied().chain(std::iter::repeat_n(&Shape::Anything, values)).collect())
        }
        _ => None,
    }
}
