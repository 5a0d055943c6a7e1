//! The tree of layers, flattened, with what each inherits from its groups.

use super::{Importer, cells, color};
use crate::error::Result;
use crate::import::element::Element;
use crate::import::map_builder::{opacity_byte, plain_layer};
use crate::map::{Cell, Content, Layer, Mode};

/// What a group passes on to its members.
#[derive(Clone, Copy)]
pub(super) struct Inherited {
    offset: [f64; 2],
    parallax: [f64; 2],
    opacity: f64,
    tint: u32,
    mode: Mode,
}

impl Default for Inherited {
    fn default() -> Self {
        let (offset, parallax) = ([0.0; 2], [1.0; 2]);
        Self { offset, parallax, opacity: 1.0, tint: 0xff_ffff, mode: Mode::Normal }
    }
}

impl Importer<'_> {
    pub(super) fn add_layers(&mut self, parent: &Element, inherited: Inherited) -> Result<()> {
        for node in &parent.children {
            if !matches!(&*node.name, "layer" | "imagelayer" | "objectgroup" | "group") {
                continue;
            }
            let name = node.attribute("name").unwrap_or_default();
            let (layer, own) = self
                .layer(node, name, inherited)
                .map_err(|cause| cause.within(format_args!("layer {name:?}")))?;
            let index = self.out.add_layer(layer)?;
            if node.is("group") {
                self.add_layers(node, own)?;
                self.out.close_group(index);
            }
        }
        Ok(())
    }

    fn layer(
        &mut self,
        node: &Element,
        name: &str,
        inherited: Inherited,
    ) -> Result<(Layer, Inherited)> {
        let own = self.combine(inherited, node)?;
        let layer = Layer {
            visible: node.flag("visible").unwrap_or(true),
            offset: own.offset,
            parallax: own.parallax,
            opacity: opacity_byte(own.opacity),
            tint: own.tint,
            mode: own.mode,
            properties: self.resolved_properties(node)?,
            ..plain_layer(name, self.content(node, name)?)
        };
        self.out.spend(layer.properties.len())?;
        Ok((layer, own))
    }

    fn combine(&self, group: Inherited, node: &Element) -> Result<Inherited> {
        let mut offset = node.pair(["offsetx", "offsety"], 0.0)?;
        // Old versions of Tiled placed an image layer by `x` and `y`.
        if node.is("imagelayer")
            && node.attribute("offsetx").is_none()
            && let Ok(place) = node.pair(["x", "y"], 0.0)
            && place != [0.0; 2]
            && self.is_faithful(node, "the image layer's `x` and `y` are ignored")
        {
            offset = place;
        }
        let parallax = node.pair(["parallaxx", "parallaxy"], 1.0)?;
        let opacity = node.optional("opacity")?.unwrap_or(1.0);
        // Tiled ignores a tint that has no `#`.
        let marked = node.attribute("tintcolor").is_some_and(|text| text.starts_with('#'));
        let (tint, alpha) =
            color(node, "tintcolor")?.filter(|_| marked).unwrap_or((0xff_ffff, 0xff));
        let channel =
            |shift: u32| ((group.tint >> shift & 0xff) * (tint >> shift & 0xff) / 0xff) << shift;
        Ok(Inherited {
            offset: [0, 1].map(|axis| group.offset[axis] + offset[axis]),
            parallax: [0, 1].map(|axis| group.parallax[axis] * parallax[axis]),
            opacity: group.opacity * opacity * f64::from(alpha) / 255.0,
            tint: channel(16) | channel(8) | channel(0),
            mode: self.mode(group.mode, node),
        })
    }

    fn mode(&self, of_group: Mode, node: &Element) -> Mode {
        let loss = "the layer takes the blend mode of its group, which it does not in Tiled";
        match node.attribute("mode").unwrap_or("normal") {
            "add" => Mode::Add,
            "multiply" => Mode::Multiply,
            "normal" if of_group == Mode::Normal || self.is_faithful(node, loss) => Mode::Normal,
            "normal" => of_group,
            other => {
                self.warn(
                    node,
                    format_args!("blend mode {other:?} is drawn as normal; add and multiply work"),
                );
                Mode::Normal
            }
        }
    }

    fn content(&mut self, node: &Element, name: &str) -> Result<Content> {
        Ok(match &*node.name {
            "layer" => {
                self.out.spend(self.out.map.grid.count() * 4)?;
                let mut cells = cells::read(node, self.out.map.grid, self.infinite)?;
                self.check_cells(node, name, &mut cells)?;
                Content::Tiles(cells)
            }
            "objectgroup" => Content::Objects(self.objects(node)?),
            "imagelayer" if let Some(image) = self.image(node)? => {
                let repeat = ["repeatx", "repeaty"].map(|name| node.flag(name) == Some(true));
                Content::Image { image, repeat }
            }
            _ => Content::Group(0),
        })
    }

    /// Warns of cells whose tiles have left their tileset, and empties those past the last tile.
    fn check_cells(&self, node: &Element, name: &str, cells: &mut [Cell]) -> Result<()> {
        let (map, mut first, mut count, mut known_good) = (&self.out.map, None, 0, 0);
        for (index, cell) in cells.iter_mut().enumerate().filter(|(_, cell)| cell.tile() != 0) {
            if cell.tile() == known_good || self.has_picture(cell.tile())? {
                known_good = cell.tile();
                continue;
            }
            first.get_or_insert((index as i64, cell.tile()));
            count += 1;
            if map.tile(cell.tile()).is_none() {
                *cell = Cell::default();
            }
        }
        if let Some((index, number)) = first {
            let columns = i64::from(map.grid.columns);
            let column = i64::from(map.grid.left) + index % columns;
            let row = i64::from(map.grid.top) + index / columns;
            let others =
                if count > 1 { format!(", like {} more", count - 1) } else { String::new() };
            let cell = format!("the cell at column {column}, row {row} shows nothing{others}");
            self.warn(
                node,
                format_args!("layer {name:?}: tile {number} is in no tileset, so {cell}"),
            );
        }
        Ok(())
    }
}
