//! The display in format 2. A type that is defined here takes the place of format 1's.

pub(crate) use crate::stored::v1::gfx::*;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Gfx {
    pub cameras: [[f64; 2]; 8],
    pub pen: Pen,
    pub load: Load,
    pub scene: Scene,
    pub shown: Scene,
    pub canvases: Vec<Canvas>,
    pub canvases_made: u64,
    /// The canvases that the lists of `scene` and `shown` hold, as places in `pixels`.
    pub listed: [Vec<u32>; 2],
    pub pixels: Vec<Pixels>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Canvas {
    pub id: i64,
    /// A place in [`Gfx::pixels`].
    pub pixels: u32,
    pub camera: [f64; 2],
    pub shown: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pixels {
    pub size: [u16; 2],
    /// Little-endian, so that a canvas takes as much stored as it does in memory.
    pub colors: Vec<[u8; 2]>,
    pub alpha: Vec<u8>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pen {
    pub turn: u64,
    pub layer: u8,
    pub clip: Area,
    pub style: Style,
    pub swaps: Swaps,
    pub target: Option<Target>,
    pub erases: bool,
    pub font: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Target {
    pub canvas: u16,
    pub screen_clip: Area,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Load {
    pub calls: u64,
    pub bytes: u64,
    pub pixels: u64,
    pub held: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scene {
    pub list: List,
    pub edits: Edits,
    pub fade: Tint,
    pub unfaded: u8,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct List {
    pub layers: [Vec<Command>; 8],
    pub swaps: Vec<Swaps>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Command {
    pub area: Area,
    pub style: Style,
    pub figure: Figure,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Style {
    pub mix: Mix,
    pub tint: Tint,
    pub swaps: Option<u32>,
    pub pattern: u16,
    pub line_width: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Figure {
    Fill(u16),
    Shape { shape: Shape, filled: bool, color: u16 },
    Text(Box<Text>),
    Image { asset: u32, region: Region, placement: Placement },
    Block(Box<Block>, Placement),
    Map(MapView),
    Canvas { canvas: u32, region: Region, placement: Placement },
    Polygon(Box<Polygon>),
    Textured(Box<Textured>),
    Dots(Vec<(u16, u16)>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Shape {
    Line([[i64; 2]; 2]),
    Triangle([[i64; 2]; 3]),
    Rectangle { edges: [i64; 4], radius: i64 },
    Ellipse { edges: [i64; 4] },
    Circle { center: [i64; 2], radius: i64 },
    FullEllipse { edges: [i64; 4] },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Text {
    pub words: String,
    pub position: [i64; 2],
    pub scale: u8,
    pub align: Align,
    pub color: u16,
    pub outline: Option<u16>,
    pub shadow: Option<u16>,
    pub typeface: Typeface,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Typeface {
    Basic,
    Wide,
    Asset(u32),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Polygon {
    pub corners: Vec<[f64; 2]>,
    pub filled: bool,
    pub color: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Textured {
    pub texture: Texture,
    pub geometry: Geometry,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Texture {
    Image(u32),
    Canvas(u32),
    Map(MapView),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Geometry {
    Triangle([Corner; 3]),
    Line { ends: [[i64; 2]; 2], coordinates: [[f64; 2]; 2] },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Corner {
    pub place: [f64; 2],
    pub coordinates: [f64; 2],
    pub depth: f64,
}
