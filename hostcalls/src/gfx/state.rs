//! All that a snapshot holds of the display, how that is checked, and how it is stored.

use super::area::Area;
use super::assets::GfxAssets;
use super::block::{Block, PADDING};
use super::canvas::{Canvas, Canvases};
use super::edits::Edits;
use super::layer::Layer;
use super::list::{LAYERS, List, Load};
use super::paint::{FULL, Tint};
use super::pen::Pen;
use crate::stored::{Convert, migrate, stored_as, v1, v2};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct GfxState {
    pub(super) cameras: [[f64; 2]; LAYERS],
    pub(super) pen: Pen,
    pub(super) load: Load,
    /// The frame in progress.
    pub(super) scene: Scene,
    /// The last frame that drew anything on the screen. Snapshots and drawings share it.
    pub(super) shown: Arc<Scene>,
    pub(super) canvases: Canvases,
}

/// With the banks, everything that a picture depends on.
#[derive(Clone, Debug, Default)]
pub(super) struct Scene {
    pub list: List,
    pub edits: Edits,
    pub fade: Tint,
    /// The fade leaves the layers from this one up alone.
    pub unfaded: u8,
}

impl Scene {
    /// An empty scene, with room for a frame that draws a little more than this one.
    pub fn empty_with_room(&self) -> Self {
        let mut empty = Self::default();
        empty.list.layers = self.list.layers.each_ref().map(Layer::empty_with_room);
        empty
    }
}

impl GfxState {
    /// Checks that a program could have brought the display here.
    pub(super) fn validate(&self, assets: &GfxAssets) -> Result<(), &'static str> {
        for scene in [&self.scene, &self.shown] {
            scene.list.validate(assets)?;
            if !scene.edits.is_valid(assets) {
                return Err("a change to a map does not fit that map");
            }
        }
        if !self.canvases.is_valid() {
            return Err("it holds a canvas that no program can make");
        }
        let Pen { layer, clip, style, swaps, target, font, .. } = &self.pen;
        let fits_target = target.map_or(clip.is_within(Area::SCREEN), |target| {
            let canvas = self.canvases.all.get(usize::from(target.canvas));
            canvas.is_some_and(|canvas| clip.is_within(Area::of_size(canvas.pixels.size)))
                && target.screen_clip.is_within(Area::SCREEN)
        });
        let valid = usize::from(*layer) < LAYERS
            && fits_target
            && style.is_valid(&self.scene.list)
            && swaps.is_valid()
            && font.is_none_or(|asset| assets.font(asset).is_some())
            && self.scene.fade.weight.max(self.shown.fade.weight) <= FULL
            && self.cameras.as_flattened().iter().all(|value| value.is_finite());
        if valid { Ok(()) } else { Err("a setting of the display is out of range") }
    }
}

/// Pixels that canvases and draw lists share are stored once. Which of them share is decided by the
/// program's calls alone, so equal states give equal bytes.
impl Convert<v2::gfx::Gfx> for GfxState {
    fn convert(&self) -> v2::gfx::Gfx {
        let (mut pixels, mut places) = (Vec::new(), BTreeMap::new());
        let mut store = |block: &Arc<Block>| {
            *places.entry(Arc::as_ptr(block)).or_insert_with(|| {
                pixels.push(Convert::<v2::gfx::Pixels>::convert(&**block));
                pixels.len() as u32 - 1
            })
        };
        let canvases = self.canvases.all.iter().map(|it| v2::gfx::Canvas {
            id: it.id,
            pixels: store(&it.pixels),
            camera: it.camera,
            shown: it.shown,
        });
        v2::gfx::Gfx {
            cameras: self.cameras,
            pen: self.pen.convert(),
            load: self.load.convert(),
            scene: self.scene.convert(),
            shown: self.shown.convert(),
            canvases: canvases.collect(),
            canvases_made: self.canvases.made,
            listed: [&self.scene, &self.shown]
                .map(|it| it.list.canvases.iter().map(&mut store).collect()),
            pixels,
        }
    }
}

impl Convert<GfxState> for v2::gfx::Gfx {
    fn convert(&self) -> GfxState {
        let blocks: Vec<Arc<Block>> = self.pixels.iter().map(|it| Arc::new(it.convert())).collect();
        // A forged place gives a canvas of no size, which restoring refuses.
        let none = Arc::<Block>::default();
        let block = |place: &u32| blocks.get(*place as usize).unwrap_or(&none).clone();
        let listed_at: BTreeMap<_, _> = self.listed[0].iter().zip(0..).collect();
        let canvases = self.canvases.iter().map(|it| Canvas {
            id: it.id,
            pixels: block(&it.pixels),
            camera: it.camera,
            shown: it.shown,
            listed_at: listed_at.get(&it.pixels).copied().unwrap_or(0),
        });
        let [mut scene, mut shown]: [Scene; 2] = [self.scene.convert(), self.shown.convert()];
        [scene.list.canvases, shown.list.canvases] =
            self.listed.each_ref().map(|places| places.iter().map(block).collect());
        GfxState {
            cameras: self.cameras,
            pen: self.pen.convert(),
            load: self.load.convert(),
            scene,
            shown: Arc::new(shown),
            canvases: Canvases { all: canvases.collect(), made: self.canvases_made },
        }
    }
}

impl Convert<v2::gfx::Pixels> for Block {
    fn convert(&self) -> v2::gfx::Pixels {
        // One that was read from a forged file, and not yet refused, may have fewer.
        let count = self.colors.len().min(self.mask.len()).saturating_sub(PADDING);
        let colors = self.colors[..count].iter().map(|color| color.to_le_bytes()).collect();
        v2::gfx::Pixels { size: self.size, colors, alpha: self.mask[..count].into() }
    }
}

impl Convert<Block> for v2::gfx::Pixels {
    fn convert(&self) -> Block {
        let colors = self.colors.iter().copied().map(u16::from_le_bytes).chain([0; PADDING]);
        Block {
            size: self.size,
            colors: colors.collect(),
            mask: [&self.alpha[..], &[0; PADDING]].concat(),
        }
    }
}

impl Convert<Arc<Scene>> for v1::gfx::Scene {
    fn convert(&self) -> Arc<Scene> {
        Arc::new(self.convert())
    }
}

stored_as!(Scene = v2::gfx::Scene { list, edits, fade, unfaded });
migrate!(v1::gfx::Scene => Scene { list, edits, fade, unfaded });
migrate!(v1::gfx::Gfx => GfxState { cameras, pen, load, scene, shown } + {
    canvases: Canvases::default()
});
