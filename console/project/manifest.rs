//! `cart.toml`: a cartridge's identity, capabilities and assets.

use brasa_assets::ImportOptions;
use brasa_hostcalls::CAPABILITIES;
use brasa_machine::Error;
use brasa_machine::wording;
use brasa_vm::Revision;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

pub(crate) const FILE_NAME: &str = "cart.toml";
const KEYS: [&str; 6] = ["id", "title", "version", "machine", "capabilities", "assets"];
const ASSET_KEYS: [&str; 3] = ["file", "tile", "preload"];

#[derive(Debug, Default)]
pub(super) struct CartToml {
    pub manifest: brasa_vm::Manifest,
    pub revision: Option<Revision>,
    /// In the file's order, which gives their ids.
    pub assets: Vec<AssetSource>,
}

#[derive(Debug)]
pub(super) struct AssetSource {
    pub name: String,
    pub file: PathBuf,
    pub options: ImportOptions,
    pub preload: bool,
    /// The line that names it, as `file:line:column`.
    pub place: String,
}

type Value<'a> = Spanned<DeValue<'a>>;

/// Reads the manifest `text`, which messages call `path`.
pub(super) fn parse(path: &Path, text: &str) -> Result<CartToml, Error> {
    let reader = Reader { path, text };
    let table = DeTable::parse(text)
        .map_err(|error| reader.error(error.span().unwrap_or_default().start, error.message()))?;
    let mut cart = CartToml::default();
    for (at, key, value) in in_order(table.get_ref()) {
        match key {
            "id" => cart.manifest.id = reader.text("`id`", value)?,
            "title" => cart.manifest.title = reader.text("`title`", value)?,
            "version" => cart.manifest.version = reader.text("`version`", value)?,
            "machine" => cart.revision = Some(reader.revision(value)?),
            "capabilities" => cart.manifest.capabilities = reader.capabilities(value)?,
            "assets" => cart.assets = reader.assets(value)?,
            _ => return Err(reader.error(at, &wording::unknown("key", key, &KEYS))),
        }
    }
    let manifest = &cart.manifest;
    if manifest.id.trim().is_empty() && manifest.capabilities.iter().any(|name| name == "mem") {
        let reason = "a game that saves needs an id to name its memory card; \
            add a line such as id = \"org.example.comet\"";
        return Err(Error::invalid(path.display(), reason));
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
    fn place(&self, offset: usize) -> String {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        format!("{}:{line}:{column}", self.path.display())
    }

    fn error(&self, offset: usize, reason: &str) -> Error {
        let line = self.text[..self.text.floor_char_boundary(offset)].matches('\n').count();
        let line = self.text.lines().nth(line).unwrap_or_default();
        Error::invalid(self.place(offset), wording::with_lookalike(reason, line))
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

    fn assets(&self, value: &Value) -> Result<Vec<AssetSource>, Error> {
        let wrong = || self.wrong("`assets`", "a table, begun by the line [assets]", value);
        let entries = in_order(value.get_ref().as_table().ok_or_else(wrong)?);
        entries.into_iter().map(|(at, name, value)| self.asset(at, name, value)).collect()
    }

    fn asset(&self, at: usize, name: &str, value: &Value) -> Result<AssetSource, Error> {
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || name.chars().next().is_none_or(char::is_numeric) {
            let reason = format!("code cannot write `assets.{name}`: use letters, digits and `_`");
            return Err(self.error(at, &reason));
        }
        let (mut file, mut options, mut preload) = (None, ImportOptions::default(), true);
        match value.get_ref() {
            DeValue::String(text) => file = Some(text.to_string()),
            DeValue::Table(table) => {
                for (at, key, value) in in_order(table) {
                    match key {
                        "file" => file = Some(self.text("`file`", value)?),
                        "tile" => options = self.tile(options, value)?,
                        "preload" => preload = self.switch("`preload`", value)?,
                        _ => return Err(self.error(at, &wording::unknown("key", key, &ASSET_KEYS))),
                    }
                }
            }
            _ if KEYS.contains(&name) => {
                return Err(self.error(at, &format!("`{name}` must come before the line [assets]")));
            }
            _ => {}
        }
        let wanted = "a file's name in quotes, or a table with `file`";
        let file = file.ok_or_else(|| self.wrong(&format!("asset `{name}`"), wanted, value))?;
        // A manifest written on Windows builds everywhere.
        let file = PathBuf::from(file.replace('\\', "/"));
        Ok(AssetSource { name: name.to_owned(), file, options, preload, place: self.place(at) })
    }

    fn switch(&self, what: &str, value: &Value) -> Result<bool, Error> {
        value.get_ref().as_bool().ok_or_else(|| self.wrong(what, "true or false", value))
    }

    fn tile(&self, options: ImportOptions, value: &Value) -> Result<ImportOptions, Error> {
        let pixels = |value: &Value| {
            let number = value.get_ref().as_integer()?;
            u32::from_str_radix(number.as_str(), number.radix()).ok()
        };
        let size = match value.get_ref().as_array().map(|sides| &sides[..]) {
            Some([width, height]) => pixels(width).zip(pixels(height)),
            _ => pixels(value).map(|side| (side, side)),
        };
        let wrong = || self.wrong("`tile`", "a size in pixels, such as 16 or [16, 24]", value);
        size.map(|(width, height)| options.with_tile(width, height)).ok_or_else(wrong)
    }
}
