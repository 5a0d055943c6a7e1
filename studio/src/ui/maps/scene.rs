//! A map's tiles, layers and objects as the importer reads them, which is what the game gets.
//! Only the cells come straight from the document, so that painting needs no import.

use brasa_assets::{Bank, Map as Imported};
use egui::{Vec2, vec2};

use crate::document::{Content, Refusal};
use crate::project::Project;

/// An import, and what it was made from.
#[derive(Default)]
pub struct Scenery {
    latest: Option<((Content, u64), Result<Imported, Refusal>)>,
    imports: u64,
}

impl Scenery {
    /// Imports again if anything but the cells has changed, unless a drag is under way. Gives the
    /// import and its number.
    pub fn update(
        &mut self,
        project: &mut Project,
        name: &str,
        is_dragging: bool,
    ) -> Result<(&mut Imported, u64), Refusal> {
        let content = match project.document(name)?.content() {
            Content::Map(map) => Content::Map(map.outline()),
            other => other.clone(),
        };
        let key = (content, project.changes_beside(name));
        self.latest.take_if(|(old, _)| *old != key && !is_dragging);
        let (_, imported) = self.latest.get_or_insert_with(|| {
            self.imports += 1;
            let level = project.asset_of(name).and_then(|asset| asset.level.clone());
            let imported = project.sources().with(name, &key.0).import(name, level).and_then(
                |bank| match bank {
                    Bank::Map(map) => Ok(std::sync::Arc::unwrap_or_clone(map)),
                    _ => Err("It is not a map".into()),
                },
            );
            (key, imported)
        });
        Ok((imported.as_mut().map_err(|reason| reason.clone())?, self.imports))
    }
}

/// Whether a layer is seen, which its groups decide too.
pub fn is_shown(scene: &Imported, index: usize) -> bool {
    (0..=index)
        .all(|other| scene.layers[other].visible || !scene.with_members(other).contains(&index))
}

pub fn vector(pair: [f64; 2]) -> Vec2 {
    vec2(pair[0] as f32, pair[1] as f32)
}
