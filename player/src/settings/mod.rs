//! The player's settings, and the TOML file that keeps them.

mod read;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use brasa_machine::Error;
use toml_edit::{Array, DocumentMut, Item, Value};

use crate::input::{Bindings, Layout, Role};
use crate::storage::{self, Storage};

/// The file as first written, and the one statement of each default.
const DEFAULTS: &str = include_str!("defaults.toml");
/// The table of the gamepads that the player has set up.
const LAYOUTS: &str = "gamepad_layouts";
const FILE: &storage::Item = &storage::Item::Settings;

/// How the picture is enlarged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scaling {
    /// By a whole number, with a border around it.
    Whole,
    /// As far as the window allows.
    Fit,
}

impl Scaling {
    fn name(self) -> &'static str {
        match self {
            Self::Whole => "whole",
            Self::Fit => "fit",
        }
    }
}

/// Everything that the player can set.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// A percentage.
    pub volume: u8,
    pub scaling: Scaling,
    pub fullscreen: bool,
    /// A percentage of a stick's reach.
    pub dead_zone: u8,
    pub bindings: Bindings,
    /// The gamepads that the player has set up, by their ids.
    pub layouts: BTreeMap<String, Layout>,
}

impl Default for Settings {
    fn default() -> Self {
        let mut settings = Self {
            volume: 0,
            scaling: Scaling::Whole,
            fullscreen: false,
            dead_zone: 0,
            bindings: Bindings::default(),
            layouts: BTreeMap::new(),
        };
        Role::all().for_each(|role| settings.bindings.set(role, Vec::new()));
        read::apply(DEFAULTS, &mut settings);
        settings
    }
}

impl Settings {
    /// Each setting with its table (none for the top level) and key.
    fn entries(&self) -> Vec<(Option<&'static str>, &str, Value)> {
        let general = [
            (None, "volume", i64::from(self.volume).into()),
            (None, "scaling", self.scaling.name().into()),
            (None, "fullscreen", self.fullscreen.into()),
            (None, "dead_zone", i64::from(self.dead_zone).into()),
        ];
        let bindings = Role::all().map(|role| {
            let (table, key) = role.setting();
            let value = match self.bindings.controls(role) {
                [only] => only.name().into(),
                all => Array::from_iter(all.iter().map(|control| control.name())).into(),
            };
            (Some(table), key, value)
        });
        let layouts = self.layouts.iter();
        let layouts = layouts.map(|(id, layout)| (Some(LAYOUTS), &**id, layout.to_string().into()));
        general.into_iter().chain(bindings).chain(layouts).collect()
    }
}

/// The settings file.
pub struct SettingsFile {
    storage: Arc<dyn Storage>,
    /// As last read or written.
    known: Settings,
}

impl SettingsFile {
    /// Reads the stored file. A mistake costs only its own setting, and is described in the
    /// list returned.
    pub fn open(storage: Arc<dyn Storage>) -> (Self, Vec<String>) {
        let mut file = Self { storage, known: Settings::default() };
        let problems = match file.text() {
            Ok(text) => read::apply(&text, &mut file.known)
                .into_iter()
                .map(|(line, problem)| format!("{}:{line}: {problem}", file.storage.name(FILE)))
                .collect(),
            Err(error) => vec![error.to_string()],
        };
        (file, problems)
    }

    /// The settings in the file.
    pub fn settings(&self) -> &Settings {
        &self.known
    }

    /// Writes what has changed and leaves the rest, comments and all, as it is on the disk now.
    /// A file that is not TOML is set aside first, and its new name returned.
    pub fn save(&mut self, settings: &Settings) -> Result<Option<String>, Error> {
        if *settings == self.known {
            return Ok(None);
        }
        let (mut document, set_aside) = match self.text().ok().and_then(|text| text.parse().ok()) {
            Some(document) => (document, None),
            None => (DEFAULTS.parse().unwrap_or_default(), Some(self.storage.set_aside(FILE)?)),
        };
        let known = self.known.entries();
        for (table, key, new) in settings.entries() {
            let old = known.iter().find(|old| (old.0, old.1) == (table, key));
            if old.is_none_or(|(.., old)| old.to_string() != new.to_string()) {
                write(&mut document, table, key, new);
            }
        }
        self.storage.write(FILE, document.to_string().as_bytes())?;
        self.known = settings.clone();
        Ok(set_aside)
    }

    fn text(&self) -> Result<String, Error> {
        let Some(bytes) = self.storage.read(FILE)? else { return Ok(DEFAULTS.to_owned()) };
        brasa_assets::decode_text(&bytes)
            .map_err(|why| Error::invalid(self.storage.name(FILE), why))
    }
}

fn write(document: &mut DocumentMut, table: Option<&str>, key: &str, mut value: Value) {
    let mut parent = document.as_item_mut();
    if let Some(table) = table {
        parent = entry(parent, table);
        if !parent.is_table_like() {
            *parent = toml_edit::table();
        }
    }
    let item = entry(parent, key);
    if let Some(old) = item.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(value);
}

/// The item called `name`, however the player spelt it; a new one if there is none.
fn entry<'a>(table: &'a mut Item, name: &str) -> &'a mut Item {
    let keys = table.as_table_like().into_iter().flat_map(|table| table.iter());
    let spelling = keys.map(|(key, _)| key).filter(|key| read::is_named(key, name)).last();
    let spelling = spelling.unwrap_or(name).to_owned();
    &mut table[&spelling]
}
