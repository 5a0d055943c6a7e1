//! The draw list: what a frame's calls asked for, in screen coordinates.

use super::area::Area;
use super::assets::GfxAssets;
use super::block::{self, Block};
use super::canvas::{self, MAX_CANVAS_PIXELS};
use super::layer::Layer;
use super::map_view::MapView;
use super::paint::{FULL, Mix, Swaps, Tint};
use super::placement::Placement;
use super::polygon::Polygon;
use super::shape::Shape;
use super::text::Text;
use super::texture::{SpareBoxes, Texture, Textured};
use crate::stored::{migrate, stored_as, v1, v2};
use brasa_assets::Region;
use std::sync::Arc;

pub(super) const LAYERS: usize = 8;
const MAX_CALLS: u64 = 1 << 18;
const MAX_BYTES: u64 = 4 << 20;
/// 512 screens.
pub(super) const MAX_PIXELS: u64 = 512 * 320 * 180;
const MAX_HELD: u64 = 2 * MAX_CANVAS_PIXELS;
pub(super) const MAX_LINE_WIDTH: u16 = 1024;

#[derive(Clone, Debug, Default)]
pub(super) struct List {
    pub layers: [Layer; LAYERS],
    /// Every set of swaps that a command refers to.
    pub swaps: Vec<Swaps>,
    /// Every canvas that a command shows, as it was at that call.
    pub canvases: Vec<Arc<Block>>,
}

#[derive(Clone, Debug)]
pub(super) struct Command {
    /// Nothing is drawn outside it.
    pub area: Area,
    pub style: Style,
    pub figure: Figure,
}

/// The tint and the swaps apply only to pictures, and the last two only to shapes and polygons.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    pub mix: Mix,
    pub tint: Tint,
    pub swaps: Option<u32>,
    /// Holes in each 4×4 pixels, from the top left in bit 15.
    pub pattern: u16,
    pub line_width: u16,
}

#[derive(Clone, Debug)]
pub(super) enum Figure {
    Fill(u16),
    Shape {
        shape: Shape,
        filled: bool,
        color: u16,
    },
    Text(Box<Text>),
    Image {
        asset: u32,
        region: Region,
        placement: Placement,
    },
    Block(Box<Block>, Placement),
    Map(MapView),
    /// `canvas` is a place in [`List::canvases`]. A call gives its place among the live ones, and
    /// drawing changes that.
    Canvas {
        canvas: u32,
        region: Region,
        placement: Placement,
    },
    Polygon(Box<Polygon>),
    Textured(Box<Textured>),
    /// Plain pixels that were drawn one after another, each as its place on the screen and its
    /// colour. Some games draw every pixel, and a command for each would not fit any cache.
    Dots(Vec<(u16, u16)>),
}

/// How much of a frame's limits some calls take.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Load {
    pub calls: u64,
    pub bytes: u64,
    pub pixels: u64,
    /// The pixels of the canvases that the list holds.
    pub held: u64,
}

impl Load {
    /// What holding a canvas counts as. The least bounds how many a list can hold.
    pub fn holding(canvas: &Block) -> u64 {
        canvas.pixels().max(1024)
    }

    /// Adds a call that draws so many pixels, unless that would pass a limit.
    #[inline(always)]
    pub fn add_call(&mut self, pixels: u64) -> Option<()> {
        (self.calls < MAX_CALLS && self.pixels <= MAX_PIXELS.checked_sub(pixels)?).then(|| {
            self.calls += 1;
            self.pixels += pixels;
        })
    }

    /// The sum, or which limit it passes.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Result<Self, &'static str> {
        let calls = self.calls.saturating_add(other.calls);
        let bytes = self.bytes.saturating_add(other.bytes);
        let pixels = self.pixels.saturating_add(other.pixels);
        let held = self.held.saturating_add(other.held);
        if calls > MAX_CALLS {
            Err("more than 262,144 drawing calls were made in one frame")
        } else if bytes > MAX_BYTES {
            Err("more than 4 MiB of text, pixels and swaps were drawn in one frame")
        } else if pixels > MAX_PIXELS {
            Err("more than 512 screens of pixels were drawn in one frame")
        } else if held > MAX_HELD {
            Err(
                "canvases of more than 8,388,608 pixels were shown in one frame, counting each again after it was changed",
            )
        } else {
            Ok(Self { calls, bytes, pixels, held })
        }
    }
}

impl Figure {
    #[inline(always)]
    pub fn is_picture(&self) -> bool {
        !matches!(
            self,
            Self::Fill(_) | Self::Shape { .. } | Self::Polygon(_) | Self::Text(_) | Self::Dots(_)
        )
    }

    /// The canvas that it shows, if any.
    #[inline(always)]
    pub fn canvas_mut(&mut self) -> Option<&mut u32> {
        match self {
            Self::Canvas { canvas, .. } => Some(canvas),
            Self::Textured(textured) => match &mut textured.texture {
                Texture::Canvas(canvas) => Some(canvas),
                _ => None,
            },
            _ => None,
        }
    }

    fn is_valid(&self, area: Area, list: &List, assets: &GfxAssets) -> bool {
        let image = |asset: &u32| Some(assets.image(*asset)?.whole().size());
        let canvas = |index: &u32| Some(list.canvases.get(*index as usize)?.size);
        let shows = |size: Option<[u16; 2]>, region: &Region, placement: &Placement| {
            size.is_some_and(|size| block::contains(size, *region))
                && placement.fits(region.size(), area)
        };
        match self {
            Self::Fill(_) => true,
            Self::Dots(dots) => {
                !dots.is_empty() && dots.iter().all(|dot| u64::from(dot.0) < Area::SCREEN.pixels())
            }
            Self::Shape { shape, .. } => shape.is_valid(),
            Self::Polygon(polygon) => polygon.is_valid(),
            Self::Text(text) => text.is_valid(area, assets),
            Self::Image { asset, region, placement } => shows(image(asset), region, placement),
            Self::Canvas { canvas: index, region, placement } => {
                shows(canvas(index), region, placement)
            }
            Self::Block(block, placement) => block.is_whole(0) && placement.fits(block.size, area),
            Self::Map(view) => view.is_valid(assets),
            Self::Textured(textured) => {
                let has_texture = match &textured.texture {
                    Texture::Image(asset) => image(asset).is_some(),
                    Texture::Canvas(index) => canvas(index).is_some(),
                    Texture::Map(view) => view.is_valid(assets),
                };
                has_texture && textured.geometry.is_valid()
            }
        }
    }
}

impl Command {
    pub fn load(&self, assets: &GfxAssets) -> Load {
        let (area, width) = (self.area, self.style.line_width);
        let (bytes, pixels) = match &self.figure {
            Figure::Fill(_) | Figure::Image { .. } | Figure::Canvas { .. } => (0, area.pixels()),
            Figure::Shape { shape, filled, .. } => (0, shape.covered(area, *filled, width)),
            Figure::Polygon(it) => {
                (16 * it.corners.len(), it.covered(area, width) + it.crossings(area, width))
            }
            Figure::Text(text) => (text.words.len(), text.covered(area, assets)),
            Figure::Block(block, _) => (block.colors.len() * 2, area.pixels()),
            Figure::Map(view) => (0, view.covered(area, assets)),
            Figure::Textured(it) => (0, it.covered(area, assets)),
            Figure::Dots(dots) => {
                return Load {
                    calls: dots.len() as u64,
                    pixels: dots.len() as u64,
                    ..Load::default()
                };
            }
        };
        Load { calls: 1, bytes: bytes as u64, pixels, held: 0 }
    }
}

impl Default for Style {
    fn default() -> Self {
        Self { mix: Mix::COVER, tint: Tint::default(), swaps: None, pattern: 0, line_width: 1 }
    }
}

impl Style {
    pub fn is_valid(&self, list: &List) -> bool {
        self.mix.opacity.max(self.tint.weight) <= FULL
            && (1..=MAX_LINE_WIDTH).contains(&self.line_width)
            && self.swaps.is_none_or(|index| (index as usize) < list.swaps.len())
    }
}

impl List {
    /// Empties the list and keeps its memory.
    pub fn clear(&mut self, boxes: &mut SpareBoxes) {
        self.layers.iter_mut().for_each(|layer| layer.clear(boxes));
        self.swaps.clear();
        self.canvases.clear();
    }

    /// Checks that a list from a snapshot can be rasterised, and within a frame's limits.
    pub fn validate(&self, assets: &GfxAssets) -> Result<(), &'static str> {
        if !self.swaps.iter().all(Swaps::is_valid) {
            return Err("too many colours are swapped");
        }
        if !self.canvases.iter().all(|pixels| canvas::is_valid(pixels)) {
            return Err("it shows a canvas that no program can make");
        }
        let held = self.canvases.iter().map(|pixels| Load::holding(pixels)).sum();
        let mut load = Load::default().plus(Load { held, ..Load::default() })?;
        for command in self.layers.iter().flat_map(Layer::all) {
            let Command { area, style, figure } = &*command;
            let seen = area.is_within(Area::SCREEN) && area.pixels() > 0;
            if !(seen && style.is_valid(self) && figure.is_valid(*area, self, assets)) {
                return Err("the draw list holds a call that no program can make");
            }
            load = load.plus(command.load(assets))?;
        }
        Ok(())
    }
}

// The display as a whole stores the canvases, since its lists share them.
stored_as!(List = v2::gfx::List { layers, swaps } + { canvases: Vec::new() });
stored_as!(Command = v2::gfx::Command { area, style, figure });
stored_as!(Style = v2::gfx::Style { mix, tint, swaps, pattern, line_width });
stored_as!(Load = v2::gfx::Load { calls, bytes, pixels, held });
stored_as!(enum Figure = v2::gfx::Figure {
    Fill(color), Shape { shape, filled, color }, Text(text), Image { asset, region, placement },
    Block(block, placement), Map(view), Canvas { canvas, region, placement }, Polygon(polygon),
    Textured(textured), Dots(dots)
});
migrate!(v1::gfx::List => List { layers, swaps } + { canvases: Vec::new() });
migrate!(v1::gfx::Command => Command { area, style, figure });
migrate!(v1::gfx::Style => Style { mix, tint, swaps } + { pattern: 0, line_width: 1 });
migrate!(v1::gfx::Load => Load { calls, bytes, pixels } + { held: 0 });
migrate!(enum v1::gfx::Figure => Figure {
    Fill(color), Shape { shape, filled, color }, Text(text), Image { asset, region, placement },
    Block(block, placement), Map(view)
});
