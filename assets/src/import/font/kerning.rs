//! An outline font's kerning, from its GPOS table or else from the older `kern`.

use std::collections::BTreeSet;

use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::{Face, GlyphId, Tag, kern};

/// Every pair is looked up in each, and a damaged font could list any number.
const MAX_TABLES: usize = 256;

pub(super) struct Kerning<'a> {
    /// Each lookup's tables, of which the first that has a pair counts.
    lookups: Vec<Vec<PairAdjustment<'a>>>,
    old: Vec<kern::Subtable<'a>>,
}

impl<'a> Kerning<'a> {
    pub fn of(face: &Face<'a>) -> Self {
        let (mut lookups, mut left) = (Vec::new(), MAX_TABLES);
        if let Some(gpos) = face.tables().gpos {
            let features =
                gpos.features.into_iter().filter(|it| it.tag == Tag::from_bytes(b"kern"));
            let indices: BTreeSet<u16> =
                features.take(MAX_TABLES).flat_map(|it| it.lookup_indices).collect();
            for lookup in indices.into_iter().filter_map(|index| gpos.lookups.get(index)) {
                let tables = lookup.subtables.into_iter().take(left).filter_map(|it| match it {
                    PositioningSubtable::Pair(pairs) => Some(pairs),
                    _ => None,
                });
                let tables: Vec<_> = tables.collect();
                left -= tables.len();
                lookups.extend((!tables.is_empty()).then_some(tables));
            }
        }
        let old = face.tables().kern.filter(|_| lookups.is_empty());
        let old = old.into_iter().flat_map(|table| table.subtables).take(MAX_TABLES);
        Self { old: old.filter(|it| it.horizontal && !it.has_cross_stream).collect(), lookups }
    }

    /// In the font's units.
    pub fn between(&self, left: GlyphId, right: GlyphId) -> i32 {
        let new =
            self.lookups.iter().map(|it| it.iter().find_map(|it| adjustment(it, left, right)));
        let old = self.old.iter().map(|table| table.glyphs_kerning(left, right));
        new.chain(old).flatten().map(i32::from).sum()
    }
}

fn adjustment(table: &PairAdjustment, left: GlyphId, right: GlyphId) -> Option<i16> {
    let index = table.coverage().get(left)?;
    let (first, _) = match table {
        PairAdjustment::Format1 { sets, .. } => sets.get(index)?.get(right)?,
        PairAdjustment::Format2 { classes, matrix, .. } => {
            matrix.get((classes.0.get(left), classes.1.get(right)))?
        }
    };
    Some(first.x_advance)
}
