//! The display. Calls add to a draw list, which becomes a picture only when someone looks.

mod area;
mod assets;
mod calls;
mod edits;
mod list;
mod map_view;
mod paint;
mod picture;
mod placement;
mod raster;
mod shape;
mod text;

pub(crate) use calls::register;
pub use picture::Picture;

use crate::faults::limit;
use crate::stored::{stored_as, v2};
use area::Area;
use assets::GfxAssets;
use brasa_assets::AssetTable;
use brasa_vm::{Call, Fault};
use edits::Edits;
use list::{Command, Figure, LAYERS, List, Load, Style};
use paint::{FULL, Mix, Swaps, Tint};
use std::sync::{Arc, OnceLock};

const PIXELS_PER_CYCLE: u64 = 8;

#[derive(Clone, Debug)]
pub(crate) struct Gfx {
    assets: GfxAssets,
    state: GfxState,
    /// `state.shown`, once it has been rasterised.
    picture: OnceLock<Picture>,
}

/// All that a snapshot holds of the display.
#[derive(Clone, Debug, Default)]
pub(crate) struct GfxState {
    cameras: [[f64; 2]; LAYERS],
    pen: Pen,
    load: Load,
    /// The frame in progress.
    scene: Scene,
    /// The last frame that drew anything.
    shown: Scene,
}

/// With the banks, everything that a picture depends on.
#[derive(Clone, Debug, Default)]
struct Scene {
    list: List,
    edits: Edits,
    fade: Tint,
    /// The fade leaves the layers from this one up alone.
    unfaded: u8,
}

/// The settings that last until the next safepoint.
#[derive(Clone, Debug)]
struct Pen {
    turn: u64,
    layer: u8,
    clip: Area,
    /// Its `swaps` is `None` until a call uses those below.
    style: Style,
    swaps: Swaps,
}

impl Default for Pen {
    fn default() -> Self {
        let (style, swaps) = Default::default();
        Self { turn: 0, layer: 0, clip: Area::SCREEN, style, swaps }
    }
}

impl Gfx {
    pub fn new(table: Arc<AssetTable>) -> Self {
        Self { assets: GfxAssets::new(table), state: GfxState::default(), picture: OnceLock::new() }
    }

    pub fn end_frame(&mut self) {
        let GfxState { scene, shown, load, pen, .. } = &mut self.state;
        if load.calls > 0 {
            std::mem::swap(&mut scene.list, &mut shown.list);
            (shown.edits, shown.fade, shown.unfaded) =
                (scene.edits.clone(), scene.fade, scene.unfaded);
            self.picture.take();
        }
        scene.list.clear();
        (*load, *pen) = Default::default();
    }

    pub fn picture(&self) -> &Picture {
        self.picture.get_or_init(|| raster::rasterise(&self.state.shown, &self.assets))
    }

    /// A map that is loaded again is as it was imported.
    pub fn asset_replaced(&mut self, asset: u32) {
        self.state.scene.edits.forget(asset);
    }

    pub fn snapshot(&self) -> GfxState {
        self.state.clone()
    }

    /// This display in the state that a snapshot describes, if that is a possible one.
    pub fn restored(&self, state: GfxState) -> Result<Self, &'static str> {
        for scene in [&state.scene, &state.shown] {
            scene.list.validate(&self.assets)?;
            if !scene.edits.is_valid(&self.assets) {
                return Err("a change to a map does not fit that map");
            }
        }
        let Pen { layer, clip, style, swaps, .. } = &state.pen;
        let valid = usize::from(*layer) < LAYERS
            && clip.is_on_screen()
            && style.is_valid(&state.scene.list)
            && swaps.is_valid()
            && state.scene.fade.weight.max(state.shown.fade.weight) <= FULL
            && state.cameras.as_flattened().iter().all(|value| value.is_finite());
        if !valid {
            return Err("a setting of the display is out of range");
        }
        Ok(Self { assets: self.assets.clone(), state, picture: OnceLock::new() })
    }

    /// The settings of the turn that `call` belongs to.
    #[inline]
    fn pen(&mut self, call: &Call) -> &mut Pen {
        let pen = &mut self.state.pen;
        if pen.turn != call.turn() {
            *pen = Pen { turn: call.turn(), ..Pen::default() };
        }
        pen
    }

    /// The screen position of the point that is arguments `first` and `first + 1`.
    #[inline]
    fn point(&mut self, call: &Call, first: usize) -> [f64; 2] {
        let layer = usize::from(self.pen(call).layer);
        let camera = self.state.cameras[layer];
        [0, 1].map(|axis| libm::floor(call.float(first + axis)) - camera[axis])
    }

    /// Counts a drawing call, and lists its figure if any of that is on the screen.
    #[inline(always)]
    fn draw(&mut self, call: &mut Call, drawn: Option<(Area, Figure)>) -> Result<(), Fault> {
        let mix = self.pen(call).style.mix;
        self.draw_mixed(call, drawn, mix)
    }

    #[inline(always)]
    fn draw_mixed(
        &mut self,
        call: &mut Call,
        drawn: Option<(Area, Figure)>,
        mix: Mix,
    ) -> Result<(), Fault> {
        let GfxState { scene, load, pen, .. } = &mut self.state;
        let Some((area, figure)) = drawn.filter(|(area, _)| area.pixels() > 0) else {
            *load = load.plus(Load { calls: 1, ..Load::default() }).map_err(limit)?;
            return Ok(());
        };
        let mut own = figure.load(area, &self.assets);
        let lists_swaps = pen.style.swaps.is_none() && !pen.swaps.is_empty() && figure.is_picture();
        if lists_swaps {
            own.bytes += pen.swaps.bytes();
        }
        *load = load.plus(own).map_err(limit)?;
        call.charge(own.pixels / PIXELS_PER_CYCLE);
        if lists_swaps {
            pen.style.swaps = Some(scene.list.swaps.len() as u32);
            scene.list.swaps.push(pen.swaps.clone());
        }
        let style = Style { mix, ..pen.style };
        scene.list.layers[usize::from(pen.layer)].push(Command { area, style, figure });
        Ok(())
    }
}

stored_as!(Scene = v2::gfx::Scene { list, edits, fade, unfaded });
stored_as!(Pen = v2::gfx::Pen { turn, layer, clip, style, swaps });
stored_as!(GfxState = v2::gfx::Gfx { cameras, pen, load, scene, shown });
