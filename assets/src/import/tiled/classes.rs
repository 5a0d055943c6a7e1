//! The classes of a Tiled project. A map holds only the members that differ from their defaults.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::Value;

use super::properties::MAX_NESTING;
use crate::error::{Result, ensure, error};
use crate::import::map_builder::{Properties, parse_color};
use crate::import::{Job, MAX_FILE, json};

#[derive(Default)]
pub(super) struct Classes {
    project: PathBuf,
    members: BTreeMap<String, Vec<Member>>,
    /// Roughly the bytes filled in. Classes inside classes let a small project ask for a great many.
    filled: Cell<usize>,
}

#[derive(Deserialize)]
struct Project {
    #[serde(default, rename = "propertyTypes")]
    types: Vec<Type>,
}

/// A class, or an enum, which has no members.
#[derive(Deserialize)]
struct Type {
    name: String,
    #[serde(default)]
    members: Vec<Member>,
}

#[derive(Deserialize)]
struct Member {
    name: String,
    #[serde(default, rename = "type")]
    kind: String,
    #[serde(default, rename = "propertyType", alias = "propertytype")]
    class: String,
    #[serde(default)]
    value: Value,
}

impl Classes {
    /// Reads the project in the map's folder, or in the nearest one above it.
    pub fn find(job: &Job) -> Self {
        let Some(project) = job.path.ancestors().skip(1).find_map(|it| project_in(job, it)) else {
            return Self::default();
        };
        match job.text(&project).and_then(|text| json::parse(&project, &text)) {
            Ok(Project { types }) => {
                let members = types.into_iter().map(|it| (it.name, it.members)).collect();
                Self { project, members, filled: Cell::new(0) }
            }
            Err(cause) => {
                job.warn(cause.within(format_args!("project {} is left out", project.display())));
                Self::default()
            }
        }
    }

    /// `own` over the defaults of `class`, if the job's rules allow.
    pub fn with_defaults(&self, job: &Job, class: &str, own: Properties) -> Result<Properties> {
        let Some(members) = self.members.get(class) else { return Ok(own) };
        if job.settings.rules.faithful_import {
            return self.fill(class, own, 0);
        }
        if members.iter().any(|member| !own.contains_key(&member.name)) {
            let project = self.project.display();
            job.warn_of_revision(error!(
                "the defaults of class {class:?} in {project} are ignored"
            ));
        }
        Ok(own)
    }

    fn fill(&self, class: &str, mut own: Properties, depth: usize) -> Result<Properties> {
        ensure!(depth < MAX_NESTING, "class {class:?} holds itself");
        let mut all = Properties::new();
        for member in self.members.get(class).into_iter().flatten() {
            let size = size_of::<Member>() + member.name.len() + member.value.to_string().len();
            self.filled.set(self.filled.get() + size);
            let most = MAX_FILE >> 20;
            ensure!(
                self.filled.get() <= MAX_FILE,
                "its classes' defaults pass the limit of {most} MiB"
            );
            let mut value = member.value.clone();
            if let Some(stated) = own.shift_remove(&member.name) {
                overlay(&mut value, stated);
            }
            // JSON does not say what type a class's member has.
            let value = match (member.kind.as_str(), value) {
                ("class", Value::Object(inner)) => {
                    self.fill(&member.class, inner, depth + 1)?.into()
                }
                ("class", Value::Null) => {
                    self.fill(&member.class, Properties::new(), depth + 1)?.into()
                }
                ("color", Value::String(text)) => parse_color(&text).map(|(rgb, _)| rgb).into(),
                ("float", Value::Number(number)) => number.as_f64().into(),
                (_, value) => value,
            };
            all.insert(member.name.clone(), value);
        }
        all.extend(own);
        Ok(all)
    }
}

fn project_in(job: &Job, folder: &Path) -> Option<PathBuf> {
    let mut names = job.folder.list(folder);
    names.retain(|name| name.ends_with(".tiled-project"));
    names.sort();
    if let [first, second, ..] = &names[..] {
        job.warn(error!("both {first} and {second} could be its project; the first is used"));
    }
    names.first().map(|name| folder.join(name))
}

/// Replaces a value, or only the stated members of a class.
fn overlay(value: &mut Value, stated: Value) {
    match (value, stated) {
        (Value::Object(members), Value::Object(stated)) => {
            for (name, inner) in stated {
                overlay(members.entry(name).or_insert(Value::Null), inner);
            }
        }
        (value, stated) => *value = stated,
    }
}
