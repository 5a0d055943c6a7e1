//! The display in format 1. It is frozen.

use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Gfx {
    pub cameras: [[f64; 2]; 8],
    pub pen: Pen,
    pub load: Load,
    pub scene: Scene,
    pub shown: Scene,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Pen {
    pub turn: u64,
    pub layer: u8,
    pub clip: Area,
    pub style: Style,
    pub swaps: Swaps,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Load {
    pub calls: u64,
    pub bytes: u64,
    pub pixels: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Scene {
    pub list: List,
    pub edits: Edits,
    pub fade: Tint,
    pub unfaded: u8,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Edits(pub BTreeMap<u64, [u32; 32]>);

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
pub(crate) struct Area {
    pub left: u16,
    pub top: u16,
    pub right: u16,
    pub bottom: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Style {
    pub mix: Mix,
    pub tint: Tint,
    pub swaps: Option<u32>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Mix {
    pub blend: Blend,
    pub opacity: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Blend {
    Normal,
    Add,
    Subtract,
    Half,
    Multiply,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Tint {
    pub color: u16,
    pub weight: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Swaps {
    pub colors: Vec<(u16, u16)>,
    pub indices: Vec<(u16, u16)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Figure {
    Fill(u16),
    Shape { shape: Shape, filled: bool, color: u16 },
    Text(Box<Text>),
    Image { asset: u32, region: Region, placement: Placement },
    Block(Box<Block>, Placement),
    Map(MapView),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Shape {
    Line([[i64; 2]; 2]),
    Triangle([[i64; 2]; 3]),
    Rectangle { edges: [i64; 4], radius: i64 },
    Ellipse { edges: [i64; 4] },
    Circle { center: [i64; 2], radius: i64 },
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
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Region {
    pub x: u16,
    pub y: u16,
    pub width: u16,
    pub height: u16,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Placement {
    Direct { corner: [i32; 2], flips: [bool; 2] },
    Sampled(Sampling),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Sampling {
    pub start: [i64; 2],
    pub right: [i64; 2],
    pub down: [i64; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Block {
    pub size: [u16; 2],
    pub colors: Vec<u16>,
    pub mask: Vec<u8>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct MapView {
    pub asset: u32,
    pub origin: [i64; 2],
    pub only: Option<u32>,
    pub objects: bool,
    pub parallax: bool,
    pub frame: u64,
}
