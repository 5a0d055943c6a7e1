//! The tree of layers, flattened, with what each inherits from its groups.

use roxmltree::Node;

use super::{Importer, cells, xml};
use crate::error::{Result, ensure, error};
use crate::map::{Content, Layer, MAX_LAYERS, Mode};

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

impl Inherited {
    fn combined_with(self, node: Node) -> Result<Self> {
        let offset = xml::pair(node, ["offsetx", "offsety"], 0.0)?;
        let parallax = xml::pair(node, ["parallaxx", "parallaxy"], 1.0)?;
        let opacity = xml::optional(node, "opacity")?.unwrap_or(1.0);
        // Tiled ignores a tint that has no `#`.
        let marked = node.attribute("tintcolor").is_some_and(|text| text.starts_with('#'));
        let (tint, alpha) =
            xml::color(node, "tintcolor")?.filter(|_| marked).unwrap_or((0xff_ffff, 0xff));
        let channel =
            |shift: u32| ((self.tint >> shift & 0xff) * (tint >> shift & 0xff) / 0xff) << shift;
        let mode = match node.attribute("mode") {
            None | Some("normal") => self.mode,
            Some("add") => Mode::Add,
            Some("multiply") => Mode::Multiply,
            Some(other) => {
                return Err(error!("its blend mode is {other:?}; use normal, add or multiply"));
            }
        };
        Ok(Self {
            offset: [0, 1].map(|axis| self.offset[axis] + offset[axis]),
            parallax: [0, 1].map(|axis| self.parallax[axis] * parallax[axis]),
            opacity: self.opacity * opacity * f64::from(alpha) / 255.0,
            tint: channel(16) | channel(8) | channel(0),
            mode,
        })
    }
}

pub(super) fn opacity_byte(opacity: f64) -> u8 {
    libm::round(opacity * 255.0) as u8
}

impl Importer<'_> {
    pub(super) fn add_layers(&mut self, parent: Node, inherited: Inherited) -> Result<()> {
        for node in parent.children() {
            if !matches!(node.tag_name().name(), "layer" | "imagelayer" | "objectgroup" | "group") {
                continue;
            }
            let index = self.map.layers.len();
            ensure!(index < MAX_LAYERS, "its layers pass the limit of {MAX_LAYERS}");
            let name = node.attribute("name").unwrap_or_default();
            let own = self
                .add_layer(node, name, inherited)
                .map_err(|cause| cause.within(format_args!("layer {name:?}")))?;
            if node.has_tag_name("group") {
                self.add_layers(node, own)?;
                let members = self.map.layers.len() - index - 1;
                self.map.layers[index].content = Content::Group(members as u32);
            }
        }
        Ok(())
    }

    fn add_layer(&mut self, node: Node, name: &str, inherited: Inherited) -> Result<Inherited> {
        let own = inherited.combined_with(node)?;
        let content = self.content(node)?;
        self.map.layers.push(Layer {
            name: name.into(),
            visible: xml::flag(node, "visible").unwrap_or(true),
            offset: own.offset,
            parallax: own.parallax,
            opacity: opacity_byte(own.opacity),
            tint: own.tint,
            mode: own.mode,
            properties: xml::to_json(xml::properties(node)?),
            content,
            own_grid: None,
        });
        Ok(own)
    }

    fn content(&mut self, node: Node) -> Result<Content> {
        Ok(match node.tag_name().name() {
            "layer" => {
                self.spend(self.map.grid.count() * 4)?;
                Content::Tiles(cells::read(node, self.map.grid)?)
            }
            "objectgroup" => Content::Objects(self.objects(node)?),
            "imagelayer" if let Some(image) = self.image(node, self.path)? => {
                let repeat = ["repeatx", "repeaty"].map(|name| xml::flag(node, name) == Some(true));
                Content::Image { image, repeat }
            }
            _ => Content::Group(0),
        })
    }
}
