//! The display. Calls add to a draw list, which becomes a picture only when someone looks.

mod area;
mod assets;
mod block;
mod calls;
mod canvas;
mod draw;
mod drawing;
mod edits;
mod layer;
mod list;
mod map_view;
mod paint;
mod pen;
mod picture;
mod placement;
mod plain;
mod polygon;
mod price;
mod raster;
mod shape;
mod state;
mod text;
mod texture;

pub(crate) use calls::register;
pub use drawing::Drawing;
pub use picture::Picture;
pub(crate) use state::GfxState;

use crate::Rules;
use assets::GfxAssets;
use brasa_assets::AssetTable;
use state::Scene;
use std::sync::{Arc, OnceLock};

pub(crate) struct Gfx {
    assets: GfxAssets,
    state: GfxState,
    /// `state.shown`, once it has been rasterised.
    picture: OnceLock<Picture>,
    /// `state.shown` for other threads, once it has been asked for.
    drawing: OnceLock<Drawing>,
    /// What `state.shown` took of a frame's limits. Snapshots do not keep it.
    shown_load: list::Load,
    /// For painting on canvases.
    scratch: raster::Scratch,
    boxes: texture::SpareBoxes,
}

impl Gfx {
    pub fn new(rules: Rules, table: Arc<AssetTable>) -> Self {
        let (state, picture, drawing, shown_load, scratch, boxes) = Default::default();
        Self {
            assets: GfxAssets::new(rules, table),
            state,
            picture,
            drawing,
            shown_load,
            scratch,
            boxes,
        }
    }

    pub fn end_frame(&mut self) {
        let GfxState { scene, shown, load, pen, .. } = &mut self.state;
        if load.calls > 0 {
            // The next frame uses the old list's memory, unless that is still shared.
            self.drawing.take();
            if Arc::get_mut(shown).is_none() {
                *shown = Arc::new(scene.empty_with_room());
            }
            let shown = Arc::make_mut(shown);
            std::mem::swap(&mut scene.list, &mut shown.list);
            (shown.edits, shown.fade, shown.unfaded) =
                (scene.edits.clone(), scene.fade, scene.unfaded);
            self.picture.take();
            self.shown_load = *load;
        }
        scene.list.clear(&mut self.boxes);
        (*load, *pen) = Default::default();
    }

    pub fn picture(&self) -> &Picture {
        self.picture.get_or_init(|| raster::rasterise(&self.state.shown, &self.assets))
    }

    pub fn drawing(&self) -> &Drawing {
        self.drawing.get_or_init(|| Drawing::new(&self.state.shown, &self.assets, self.shown_load))
    }

    pub fn calls_and_pixels(&self) -> [u64; 2] {
        [self.shown_load.calls, self.shown_load.pixels]
    }

    /// A map that is loaded again is as it was imported.
    pub fn asset_replaced(&mut self, asset: u32) {
        self.state.scene.edits.forget(asset);
    }

    pub fn snapshot(&self) -> GfxState {
        self.state.clone()
    }

    /// Takes the state that a snapshot describes, if that is a possible one.
    pub fn restore(&mut self, state: GfxState) -> Result<(), &'static str> {
        state.validate(&self.assets)?;
        (self.state, self.picture) = (state, OnceLock::new());
        (self.drawing, self.shown_load) = Default::default();
        Ok(())
    }
}
