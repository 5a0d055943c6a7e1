//! The `gfx` syscalls.

mod canvases;
mod image_facts;
mod images;
mod map_cells;
mod map_facts;
mod settings;
mod shapes;
mod text;
mod textures;

use crate::table::Table;
use brasa_assets::color::to_565;
use brasa_vm::Call;

pub(crate) fn register(table: &mut Table) {
    shapes::register(table);
    images::register(table);
    image_facts::register(table);
    textures::register(table);
    canvases::register(table);
    text::register(table);
    settings::register(table);
    map_cells::register(table);
    map_facts::register(table);
}

#[inline]
fn color(call: &Call, index: usize) -> u16 {
    to_565(call.int(index) as u32)
}

/// Nothing is drawn at a position that is not a number.
#[inline(always)]
fn known<const N: usize>(values: [f64; N]) -> Option<[f64; N]> {
    values.iter().all(|value| !value.is_nan()).then_some(values)
}

fn push_pair(call: &mut Call, pair: [impl Into<i64>; 2]) {
    pair.into_iter().for_each(|number| call.push(number.into()));
}
