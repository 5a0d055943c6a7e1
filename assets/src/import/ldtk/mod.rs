//! One level of an LDtk project, as a map.
//!
//! The lowest tile numbers are the values of int grids and have no picture, so that a game reads
//! a value as it reads a tile. The tilesets' tiles follow.

mod entities;
mod file;
mod layers;
mod pictures;
mod tilesets;

use std::collections::BTreeMap;

use super::map_builder::{MapBuilder, parse_color, plain_layer, to_json, within_limit};
use super::{Job, beside, json};
use crate::error::{Result, ensure, error};
use crate::map::{Content, Grid};
use crate::{Image, Map};
use file::{Definitions, Level, Project};

struct Importer<'a> {
    job: &'a Job<'a>,
    out: MapBuilder<'a>,
    definitions: &'a Definitions,
    /// The tilesets that have an image, by their uids.
    sheets: BTreeMap<i64, tilesets::Sheet>,
    /// The tiles made beyond those of the tilesets.
    made: BTreeMap<pictures::Recipe, u32>,
    /// The number of each of the level's entities, by its iid.
    entity_ids: BTreeMap<&'a str, u32>,
    entities_added: u32,
}

pub(super) fn import(job: &Job) -> Result<Map> {
    let project: Project = json::parse(job.path, &job.text(job.path)?)?;
    let (mut level, external) = (choose_level(job, &project)?, &mut None);
    if let (Some(name), None) = (&level.external_rel_path, &level.layer_instances) {
        let path = beside(job.path, name);
        let read = job.text(&path).and_then(|text| json::parse(&path, &text));
        level = external.insert(read.map_err(|cause| job.in_file("level", &path, cause))?);
    }
    let layers = level.layer_instances.as_deref().unwrap_or_default();
    let entities = layers.iter().rev().flat_map(|layer| &layer.entity_instances);
    let mut importer = Importer {
        job,
        out: MapBuilder::new(job, header(level, project.grid_size)?),
        definitions: &project.defs,
        sheets: BTreeMap::new(),
        made: BTreeMap::new(),
        entity_ids: entities.map(|entity| entity.iid.as_str()).zip(1..).collect(),
        entities_added: 0,
    };
    importer.out.map.properties = importer.level_properties(level);
    importer.add_int_values(layers)?;
    importer.add_tilesets(layers)?;
    if let Some(image) = importer.background(level)? {
        importer
            .out
            .add_layer(plain_layer("background", Content::Image { image, repeat: [false; 2] }))?;
    }
    for layer in layers.iter().rev() {
        let added = importer.add_layer(layer);
        added.map_err(|cause| cause.within(format_args!("layer {:?}", layer.name)))?;
    }
    importer.out.finish()
}

fn choose_level<'a>(job: &Job, project: &'a Project) -> Result<&'a Level> {
    let mut levels: Vec<_> = project.levels.iter().map(|it| (it.identifier.clone(), it)).collect();
    for world in &project.worlds {
        levels.extend(
            world.levels.iter().map(|it| (format!("{}/{}", world.identifier, it.identifier), it)),
        );
    }
    let names =
        levels.iter().take(24).map(|(name, _)| name.as_str()).collect::<Vec<_>>().join(", ");
    let Some(wanted) = &job.settings.level else {
        if levels.len() > 1 {
            job.warn(error!("only its first level is imported; choose with `level` from {names}"));
        }
        return levels.first().map(|&(_, level)| level).ok_or_else(|| error!("it has no levels"));
    };
    let mut found =
        levels.iter().filter(|(name, it)| [name, &it.identifier, &it.iid].contains(&wanted));
    match (found.next(), found.next()) {
        (Some(&(_, level)), None) => Ok(level),
        (None, _) => Err(error!("it has no level {wanted:?}; its levels are {names}")),
        _ => Err(error!("several of its levels are {wanted:?}; choose from {names}")),
    }
}

/// The map takes the size of cell that most of its layers have, or the frontmost of those.
fn header(level: &Level, default_size: u16) -> Result<Map> {
    let mut counts = BTreeMap::new();
    let layers = level.layer_instances.iter().flatten().filter(|layer| layer.kind != "Entities");
    layers.clone().for_each(|layer| *counts.entry(layer.grid_size).or_insert(0) += 1);
    let size = layers.rev().map(|layer| layer.grid_size).max_by_key(|size| counts[size]);
    let size = checked_cell_size(size.unwrap_or(default_size))?;
    let [columns, rows] = [level.px_wid, level.px_hei].map(|side| side.div_ceil(size.into()));
    Ok(Map {
        grid: within_limit(Grid { left: 0, top: 0, columns, rows })?,
        cell_size: [size; 2],
        parallax_origin: [level.px_wid, level.px_hei].map(|side| f64::from(side) / 2.0),
        background: parse_color(&level.color).map(|(rgb, _)| rgb),
        ..Map::default()
    })
}

fn checked_cell_size(size: u16) -> Result<u16> {
    ensure!((1..=Image::MAX_SIDE).contains(&size.into()), "a grid's size cannot be {size}");
    Ok(size)
}

impl Importer<'_> {
    fn level_properties(&self, level: &Level) -> String {
        let mut properties = self.fields(&level.field_instances);
        properties.entry("level").or_insert(level.identifier.as_str().into());
        properties.entry("iid").or_insert(level.iid.as_str().into());
        properties.entry("world_x").or_insert(level.world_x.into());
        properties.entry("world_y").or_insert(level.world_y.into());
        to_json(properties)
    }
}
