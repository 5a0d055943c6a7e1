//! The draw list: what a frame's calls asked for, in screen coordinates.

use super::area::{Area, is_within_reach};
use super::assets::GfxAssets;
use super::map_view::MapView;
use super::paint::{FULL, Mix, Swaps, Tint};
use super::placement::Placement;
use super::shape::Shape;
use super::text::Text;
use crate::stored::{stored_as, v2};
use brasa_assets::Region;

pub(super) const LAYERS: usize = 8;
const MAX_CALLS: u64 = 1 << 18;
const MAX_BYTES: u64 = 4 << 20;
/// 512 screens.
pub(super) const MAX_PIXELS: u64 = 512 * 320 * 180;

#[derive(Clone, Debug, Default)]
pub(super) struct List {
    pub layers: [Vec<Command>; LAYERS],
    /// Every set of swaps that a command refers to.
    pub swaps: Vec<Swaps>,
}

#[derive(Clone, Debug)]
pub(super) struct Command {
    /// Nothing is drawn outside it.
    pub area: Area,
    pub style: Style,
    pub figure: Figure,
}

/// The tint and the swaps apply only to figures that are pictures.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub mix: Mix,
    pub tint: Tint,
    pub swaps: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    Fill(u16),
    Shape { shape: Shape, filled: bool, color: u16 },
    Text(Box<Text>),
    Image { asset: u32, region: Region, placement: Placement },
    Block(Box<Block>, Placement),
    Map(MapView),
}

/// A small picture that belongs to no asset.
#[derive(Clone, Debug, Default)]
pub(super) struct Block {
    pub size: [u16; 2],
    pub colors: Vec<u16>,
    pub mask: Vec<u8>,
}

/// How much of a frame's limits some calls take.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub calls: u64,
    pub bytes: u64,
    pub pixels: u64,
}

impl Load {
    /// The sum, or which limit it passes.
    #[inline]
    pub fn plus(self, other: Self) -> Result<Self, &'static str> {
        let calls = self.calls.saturating_add(other.calls);
        let bytes = self.bytes.saturating_add(other.bytes);
        let pixels = self.pixels.saturating_add(other.pixels);
        if calls > MAX_CALLS {
            Err("more than 262,144 drawing calls were made in one frame")
        } else if bytes > MAX_BYTES {
            Err("more than 4 MiB of text, pixels and swaps were drawn in one frame")
        } else if pixels > MAX_PIXELS {
            Err("more than 512 screens of pixels were drawn in one frame")
        } else {
            Ok(Self { calls, bytes, pixels })
        }
    }
}

impl Figure {
    #[inline]
    pub fn is_picture(&self) -> bool {
        matches!(self, Self::Image { .. } | Self::Block(..) | Self::Map(_))
    }

    #[inline(always)]
    pub fn load(&self, area: Area, assets: &GfxAssets) -> Load {
        let (bytes, pixels) = match self {
            Self::Fill(_) | Self::Image { .. } => (0, area.pixels()),
            Self::Shape { shape, filled, .. } => (0, shape.covered(area, *filled)),
            Self::Text(text) => (text.words.len(), area.pixels()),
            Self::Block(block, _) => (block.colors.len() * 2, area.pixels()),
            Self::Map(view) => (0, view.covered(area, assets)),
        };
        Load { calls: 1, bytes: bytes as u64, pixels }
    }

    fn is_valid(&self, area: Area, assets: &GfxAssets) -> bool {
        match self {
            Self::Fill(_) => true,
            Self::Shape { shape, .. } => shape.is_valid(),
            Self::Text(text) => text.scale > 0 && is_within_reach(&text.position),
            Self::Image { asset, region, placement } => {
                assets.image(*asset).is_some_and(|image| image.contains(*region))
                    && placement.fits(region.size(), area)
            }
            Self::Block(block, placement) => {
                let count = usize::from(block.size[0]) * usize::from(block.size[1]);
                [block.colors.len(), block.mask.len()] == [count; 2]
                    && placement.fits(block.size, area)
            }
            Self::Map(view) => view.is_valid(assets),
        }
    }
}

impl Style {
    pub fn is_valid(&self, list: &List) -> bool {
        self.mix.opacity.max(self.tint.weight) <= FULL
            && self.swaps.is_none_or(|index| (index as usize) < list.swaps.len())
    }
}

impl List {
    /// Empties the list and keeps its memory.
    pub fn clear(&mut self) {
        self.layers.iter_mut().for_each(Vec::clear);
        self.swaps.clear();
    }

    /// Checks that a list from a snapshot can be rasterised, and within a frame's limits.
    pub fn validate(&self, assets: &GfxAssets) -> Result<(), &'static str> {
        if !self.swaps.iter().all(Swaps::is_valid) {
            return Err("too many colours are swapped");
        }
        let mut load = Load::default();
        for Command { area, style, figure } in self.layers.iter().flatten() {
            let seen = area.is_on_screen() && area.pixels() > 0;
            if !(seen && style.is_valid(self) && figure.is_valid(*area, assets)) {
                return Err("the draw list holds a call that no program can make");
            }
            load = load.plus(figure.load(*area, assets))?;
        }
        Ok(())
    }
}

stored_as!(List = v2::gfx::List { layers, swaps });
stored_as!(Command = v2::gfx::Command { area, style, figure });
stored_as!(Style = v2::gfx::Style { mix, tint, swaps });
stored_as!(enum Figure = v2::gfx::Figure {
    Fill(it), Shape { shape, filled, color }, Text(it), Image { asset, region, placement }, Block(a,
    b), Map(it)
});
stored_as!(Region = v2::gfx::Region { x, y, width, height });
stored_as!(Block = v2::gfx::Block { size, colors, mask });
stored_as!(Load = v2::gfx::Load { calls, bytes, pixels });
