//! `cart.toml`: a cartridge's identity, capabilities and assets.

mod assets;

pub(super) use assets::AssetSource;

use brasa_assets::Place;
use brasa_hostcalls::CAPABILITIES;
use brasa_machine::Error;
use brasa_machine::wording;
use brasa_vm::Revision;
use std::path::Path;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(crate) const FILE_NAME: &str = "cart.toml";
const KEYS: [&str; 6] = ["id", "title", "version", "machine", "capabilities", "assets"];

#[derive(Debug, Default)]
pub(super) struct CartToml {
    pub manifest: brasa_vm::Manifest,
    pub revision: Option<Revision>,
    /// In the file's order, which gives their ids.
    pub assets: Vec<AssetSource>,
}

type Value<'a> = Spanned<DeValue<'a>>;

/// Reads the manifest `text`, which messages call `path`.
pub(super) fn parse(path: &Path, text: &str) -> Result<CartToml, Error> {
    let reader = Reader { path, text };
    let table = DeTable::parse(text)
        .map_err(|error| reader.error(error.span().unwrap_or_default().start, error.message()))?;
    let (mut cart, mut capabilities_at) = (CartToml::default(), 0);
    for (at, key, value) in in_order(table.get_ref()) {
        match key {
            "id" => cart.manifest.id = reader.text("`id`", value)?,
            "title" => cart.manifest.title = reader.text("`title`", value)?,
            "version" => cart.manifest.version = reader.text("`version`", value)?,
            "machine" => cart.revision = Some(reader.revision(value)?),
            "capabilities" => {
                (cart.manifest.capabilities, capabilities_at) = (reader.capabilities(value)?, at)
            }
            "assets" => cart.assets = reader.assets(value)?,
            _ => return Err(reader.error(at, &wording::unknown("key", key, &KEYS))),
        }
    }
    let manifest = &cart.manifest;
    if manifest.id.trim().is_empty() && manifest.capabilities.iter().any(|name| name == "mem") {
        let reason = "a game that saves needs an id to name its memory card; \
            add a line such as id = \"org.example.comet\"";
        return Err(Error::invalid(Place::of(path, text, capabilities_at), reason));
    }
    Ok(cart)
}

/// Each key's offset, the key and its value, as the file has them.
fn in_order<'a>(table: &'a DeTable<'a>) -> Vec<(usize, &'a str, &'a Value<'a>)> {
    let entries = table.iter().map(|(key, value)| (key.span().start, &**key.get_ref(), value));
    let mut entries: Vec<_> = entries.collect();
    entries.sort_by_key(|(at, ..)| *at);
    entries
}

struct Reader<'a> {
    path: &'a Path,
    text: &'a str,
}

impl Reader<'_> {
    fn error(&self, offset: usize, reason: &str) -> Error {
        let line = self.text[..self.text.floor_char_boundary(offset)].matches('\n').count();
        let line = self.text.lines().nth(line).unwrap_or_default();
        Error::invalid(
            Place::of(self.path, self.text, offset),
            wording::with_lookalike(reason, line),
        )
    }

    fn wrong(&self, what: &str, wanted: &str, value: &Value) -> Error {
        self.error(value.span().start, &format!("{what} must be {wanted}"))
    }

    fn text(&self, what: &str, value: &Value) -> Result<String, Error> {
        let text = value.get_ref().as_str().map(str::to_owned);
        text.ok_or_else(|| self.wrong(what, "text in quotes", value))
    }

    fn revision(&self, value: &Value) -> Result<Revision, Error> {
        let newest = Revision::NEWEST;
        let number = value.get_ref().as_integer();
        let number = number.and_then(|it| u64::from_str_radix(it.as_str(), it.radix()).ok());
        let wrong = || self.wrong("`machine`", &format!("a revision from 1 to {newest}"), value);
        let number = number.filter(|&number| number > 0).ok_or_else(wrong)?;
        Revision::new(number).ok_or_else(|| {
            let reason = format!(
                "machine revision {number} needs a newer Brasa; this one goes up to {newest}"
            );
            self.error(value.span().start, &reason)
        })
    }

    fn capabilities(&self, value: &Value) -> Result<Vec<String>, Error> {
        let wrong = || self.wrong("`capabilities`", "a list such as [\"gfx\", \"input\"]", value);
        let mut names = Vec::new();
        for item in value.get_ref().as_array().ok_or_else(wrong)?.iter() {
            let name = self.text("a capability", item)?;
            if !CAPABILITIES.contains(&name.as_str()) {
                let reason = wording::unknown("capability", &name, CAPABILITIES);
                return Err(self.error(item.span().start, &reason));
            }
            if !names.contains(&name) {
                names.push(name);
            }
        }
        Ok(names)
    }
}
