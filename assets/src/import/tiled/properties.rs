//! Custom properties, as JSON.

use serde_json::Value;

use super::{Importer, class, color};
use crate::error::Result;
use crate::import::element::Element;
use crate::import::map_builder::{Properties, to_json};

/// Deeper than this, the JSON reader would not take them back.
pub(super) const MAX_NESTING: usize = 64;

impl Importer<'_> {
    /// The properties that `owner` states itself.
    pub(super) fn properties(&self, owner: &Element) -> Result<Properties> {
        self.members(owner, 0)
    }

    /// The properties of a map or a layer, over the defaults of its class.
    pub(super) fn resolved_properties(&self, owner: &Element) -> Result<String> {
        let class = class(owner).unwrap_or_default();
        self.classes.with_defaults(self.job, class, self.properties(owner)?).map(to_json)
    }

    fn members(&self, owner: &Element, depth: usize) -> Result<Properties> {
        let list = owner.all("properties").flat_map(|list| list.all("property"));
        list.map(|it| Ok((it.attribute("name").unwrap_or_default().into(), self.value(it, depth)?)))
            .collect()
    }

    fn value(&self, node: &Element, depth: usize) -> Result<Value> {
        if depth >= MAX_NESTING {
            return Err(
                node.fault(format!("property nesting passes the limit of {MAX_NESTING} levels"))
            );
        }
        let is_empty = node.attribute("value").is_none_or(str::is_empty);
        Ok(match node.attribute("type") {
            Some("int" | "object") if is_empty => 0.into(),
            Some("int" | "object") => node.required::<i64>("value")?.into(),
            Some("float") if is_empty => 0.0.into(),
            Some("float") => node.required::<f64>("value")?.into(),
            Some("bool") => node.flag("value").unwrap_or(false).into(),
            Some("color") => color(node, "value")?.map(|(rgb, _)| rgb).into(),
            Some("class") => {
                let class = node.attribute("propertytype").unwrap_or_default();
                self.classes.with_defaults(self.job, class, self.members(node, depth + 1)?)?.into()
            }
            Some("list") => {
                node.all("item").map(|it| self.value(it, depth + 1)).collect::<Result<_>>()?
            }
            _ => node.attribute("value").unwrap_or(&node.text).into(),
        })
    }
}
