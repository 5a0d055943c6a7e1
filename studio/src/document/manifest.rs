//! Reading and changing `cart.toml`, with its comments and its order kept.

use toml_edit::{Array, DocumentMut, InlineTable, Item, Key, RawString, Value};

use super::Refusal;
use super::grid::Point;
use super::picture::{LONGEST_SIDE, Tiling};

pub const FILE: &str = "cart.toml";

#[derive(Clone, Debug, PartialEq)]
pub struct Asset {
    pub name: String,
    /// As the project names its files.
    pub file: String,
    pub tiling: Option<Tiling>,
    /// Of an LDtk project.
    pub level: Option<String>,
}

#[derive(Clone, Default)]
pub struct Manifest(DocumentMut);

impl Manifest {
    pub fn read(text: &str) -> Result<Self, Refusal> {
        let mistake =
            |error: toml_edit::TomlError| format!("{FILE} has a mistake: {}", error.message());
        text.parse().map(Self).map_err(mistake)
    }

    pub fn write(&self) -> String {
        self.0.to_string()
    }

    pub fn text(&self, key: &str) -> &str {
        self.0.get(key).and_then(Item::as_str).unwrap_or_default()
    }

    pub fn set_text(&mut self, key: &str, text: &str) {
        replace(&mut self.0[key], text.into());
    }

    pub fn capabilities(&self) -> Vec<String> {
        let list = self.0.get("capabilities").and_then(Item::as_array).into_iter().flatten();
        list.filter_map(Value::as_str).map(String::from).collect()
    }

    pub fn set_capability(&mut self, name: &str, is_on: bool) {
        let item = self.0["capabilities"].or_insert(Array::new().into());
        let Some(list) = item.as_array_mut() else { return };
        let found = list.iter().position(|it| it.as_str() == Some(name));
        match found {
            None if is_on => {
                // A line's comment is stored with whatever comes after it.
                let ending = take_ending(list);
                match ending.rsplit_once('\n') {
                    Some((comments, last_line)) => {
                        list.push_formatted(
                            Value::from(name).decorated(format!("{comments}\n    "), ""),
                        );
                        list.set_trailing(format!("\n{last_line}"));
                    }
                    None => {
                        list.push(name);
                        list.set_trailing(ending);
                    }
                }
            }
            Some(place) if !is_on => {
                let (ending, removed) = (take_ending(list), list.remove(place));
                let before = written(removed.decor().prefix()) + &written(removed.decor().suffix());
                let joined = |after: &str| match after.contains('#') || place == list.len() {
                    true if before.contains('#') => {
                        format!("{}\n{}", before.trim_end(), after.trim_start_matches([' ', '\n']))
                    }
                    true => after.to_owned(),
                    false => before.clone(),
                };
                let after = joined(
                    &list.get(place).map_or(ending.clone(), |next| written(next.decor().prefix())),
                );
                list.set_trailing(ending);
                match list.get_mut(place) {
                    Some(next) => next.decor_mut().set_prefix(after),
                    None => list.set_trailing(after),
                }
            }
            _ => {}
        }
    }

    /// In the order of their ids.
    pub fn assets(&self) -> Vec<Asset> {
        let table = self.0.get("assets").and_then(Item::as_table_like);
        let read = |(name, item): (&str, &Item)| {
            let file = item.as_str().or_else(|| item.get("file")?.as_str())?;
            let pair = |key: &str| pair(item.get(key)?);
            let tiling = pair("tile").filter(|tile| !tile.contains(&0)).map(|tile| Tiling {
                tile,
                spacing: pair("spacing").unwrap_or_default(),
                margin: pair("margin").unwrap_or_default(),
            });
            let level = item.get("level").and_then(Item::as_str).map(String::from);
            Some(Asset { name: name.into(), file: plain_name(file), tiling, level })
        };
        table.into_iter().flat_map(|it| it.iter()).filter_map(read).collect()
    }

    /// Whether an asset could be given this name.
    pub fn check_name(&self, name: &str) -> Result<(), Refusal> {
        let is_word = name.chars().all(|it| it.is_alphanumeric() || it == '_');
        if !is_word || name.chars().next().is_none_or(char::is_numeric) {
            return Err("A name is letters, digits and _, and does not begin with a digit".into());
        }
        match self.0.get("assets").and_then(|it| it.get(name)) {
            Some(_) => Err(format!("There is an asset named {name} already")),
            None => Ok(()),
        }
    }

    pub fn add_asset(&mut self, name: &str, file: &str) -> Result<(), Refusal> {
        self.check_name(name)?;
        let table = self.0["assets"].or_insert(toml_edit::table()).as_table_like_mut();
        table.ok_or("`assets` is not a table")?.insert(name, Item::Value(file.into()));
        Ok(())
    }

    /// The comments above it stay, as they may be about several.
    pub fn remove_asset(&mut self, name: &str) {
        let Some(table) = self.0.get_mut("assets").and_then(Item::as_table_like_mut) else {
            return;
        };
        let above = |key: &Key, item: &Item| {
            written(item.as_table().map_or(key.leaf_decor(), |it| it.decor()).prefix())
        };
        let Some(comments) = table.get_key_value(name).map(|(key, item)| above(key, item)) else {
            return;
        };
        let next = table
            .iter()
            .skip_while(|it| it.0 != name)
            .skip(1)
            .find(|it| it.1.is_value())
            .map(|it| it.0.to_owned());
        table.remove(name);
        match next.and_then(|next| table.key_mut(&next)) {
            Some(mut next) => {
                let own = written(next.leaf_decor().prefix());
                next.leaf_decor_mut().set_prefix(comments + &own);
            }
            None if comments.contains('#') => {
                self.0.set_trailing(comments + &written(Some(self.0.trailing())))
            }
            None => {}
        }
    }

    /// It keeps its place, and so its id.
    pub fn rename_asset(&mut self, old: &str, new: &str) -> Result<(), Refusal> {
        self.check_name(new)?;
        let table = self
            .0
            .get_mut("assets")
            .and_then(Item::as_table_like_mut)
            .ok_or("There are no assets")?;
        let keys = Vec::from_iter(table.iter().filter_map(|(name, _)| table.key(name).cloned()));
        for key in keys {
            let item = table.remove(key.get()).unwrap_or_default();
            let renamed = || Key::new(new).with_leaf_decor(key.leaf_decor().clone());
            let key = if key.get() == old { renamed() } else { key };
            table.entry_format(&key).or_insert(item);
        }
        Ok(())
    }

    pub fn set_tile(&mut self, asset: &str, [width, height]: Point) {
        let Some(item) = self.0.get_mut("assets").and_then(|it| it.get_mut(asset)) else { return };
        if let Some(file) = item.as_str() {
            let table = InlineTable::from_iter([("file", file)]);
            replace(item, table.into());
        }
        let [width, height] = [width, height].map(i64::from);
        let size =
            if width == height { width.into() } else { Array::from_iter([width, height]).into() };
        if item.is_table_like() {
            replace(&mut item["tile"], size);
            item.as_inline_table_mut().into_iter().for_each(InlineTable::fmt);
        }
    }
}

fn written(space: Option<&RawString>) -> String {
    space.and_then(RawString::as_str).unwrap_or_default().into()
}

/// Takes the spaces and comments between a list's last value and its `]`.
fn take_ending(list: &mut Array) -> String {
    let last = list.iter_mut().last().map(|last| {
        let after = written(last.decor().suffix());
        last.decor_mut().set_suffix("");
        after
    });
    last.unwrap_or_default() + &written(Some(list.trailing()))
}

/// Changes a value, and keeps any comment after it.
fn replace(item: &mut Item, mut value: Value) {
    if let Some(old) = item.as_value() {
        *value.decor_mut() = old.decor().clone();
    }
    *item = Item::Value(value);
}

fn pair(item: &Item) -> Option<Point> {
    let side = |value: &Value| Some(value.as_integer()?.clamp(0, LONGEST_SIDE.into()) as i32);
    match item.as_array() {
        Some(list) => Some([side(list.get(0)?)?, side(list.get(1)?)?]),
        None => side(item.as_value()?).map(|side| [side; 2]),
    }
}

/// A path from the game's folder, with `/` between its parts and no detours.
pub fn plain_name(path: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in path.split(['/', '\\']) {
        match part {
            "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => _ = parts.pop(),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// How the file `from` names the file `to`.
pub fn relative_name(from: &str, to: &str) -> String {
    let folders = Vec::from_iter(from.rsplit_once('/').into_iter().flat_map(|it| it.0.split('/')));
    let shared = folders.iter().zip(to.split('/')).take_while(|(one, other)| *one == other).count();
    let up = std::iter::repeat_n("..", folders.len() - shared);
    Vec::from_iter(up.chain(to.split('/').skip(shared))).join("/")
}
