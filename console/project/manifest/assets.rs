//! The `[assets]` table of `cart.toml`.

use super::{KEYS, Reader, Value, in_order};
use brasa_assets::{AssetTable, ImportSettings};
use brasa_machine::{Error, wording};
use std::path::PathBuf;
use toml::de::DeValue;

#[rustfmt::skip]
const ASSET_KEYS: [&str; 13] = [
    "file", "preload", "tile", "spacing", "margin", "glyphs", "size", "characters", "smooth",
    "level", "loop_start", "loop_end", "compress",
];

#[derive(Debug)]
pub(in crate::project) struct AssetSource {
    pub name: String,
    pub file: PathBuf,
    pub settings: ImportSettings,
    pub preload: bool,
    /// Where the manifest names it.
    pub offset: usize,
}

impl Reader<'_> {
    pub(super) fn assets(&self, value: &Value) -> Result<Vec<AssetSource>, Error> {
        let wrong = || self.wrong("`assets`", "a table, begun by the line [assets]", value);
        let entries = in_order(value.get_ref().as_table().ok_or_else(wrong)?);
        let most = AssetTable::MAX_ASSETS;
        if let Some(&(at, ..)) = entries.get(most) {
            return Err(self.error(at, &format!("there are more assets than the limit of {most}")));
        }
        entries.into_iter().map(|(at, name, value)| self.asset(at, name, value)).collect()
    }

    fn asset(&self, at: usize, name: &str, value: &Value) -> Result<AssetSource, Error> {
        let is_word = name.chars().all(|c| c.is_alphanumeric() || c == '_');
        if !is_word || name.chars().next().is_none_or(char::is_numeric) {
            let reason = format!("code cannot write `assets.{name}`: use letters, digits and `_`");
            return Err(self.error(at, &reason));
        }
        let (mut file, mut settings, mut preload) = (None, ImportSettings::default(), true);
        match value.get_ref() {
            DeValue::String(text) => file = Some(text.to_string()),
            DeValue::Table(table) => {
                for (at, key, value) in in_order(table) {
                    match key {
                        "file" => file = Some(self.text("`file`", value)?),
                        "preload" => preload = self.switch("`preload`", value)?,
                        _ => self.setting(at, key, value, &mut settings)?,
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
        Ok(AssetSource { name: name.to_owned(), file, settings, preload, offset: at })
    }

    fn switch(&self, what: &str, value: &Value) -> Result<bool, Error> {
        value.get_ref().as_bool().ok_or_else(|| self.wrong(what, "true or false", value))
    }

    fn setting(
        &self,
        at: usize,
        key: &str,
        value: &Value,
        settings: &mut ImportSettings,
    ) -> Result<(), Error> {
        let what = &format!("`{key}`");
        let pair = |example| pair(value).ok_or_else(|| self.wrong(what, example, value));
        let seconds =
            || seconds(value).ok_or_else(|| self.wrong(what, "seconds, such as 2.5", value));
        match key {
            "tile" => settings.tile = Some(pair("a size in pixels, such as 16 or [16, 24]")?),
            "spacing" => settings.spacing = Some(pair("pixels, such as 1 or [2, 0]")?),
            "margin" => settings.margin = Some(pair("pixels, such as 1 or [2, 0]")?),
            "glyphs" => settings.glyphs = Some(self.text(what, value)?),
            "size" => {
                let wrong = || self.wrong(what, "a whole number of pixels, such as 16", value);
                settings.size = Some(pixels(value).ok_or_else(wrong)?);
            }
            "characters" => settings.characters = Some(self.characters(value)?),
            "smooth" => settings.smooth = Some(self.switch(what, value)?),
            "level" => settings.level = Some(self.text(what, value)?),
            "loop_start" => settings.loop_start = Some(seconds()?),
            "loop_end" => settings.loop_end = Some(seconds()?),
            "compress" => settings.compress = Some(self.switch(what, value)?),
            _ => return Err(self.error(at, &wording::unknown("key", key, &ASSET_KEYS))),
        }
        Ok(())
    }

    /// Text, or a list of texts in which one such as `"a-z"` is a range.
    fn characters(&self, value: &Value) -> Result<String, Error> {
        let Some(items) = value.get_ref().as_array() else {
            return self.text("`characters`", value);
        };
        let (mut characters, mut count) = (String::new(), 0);
        for item in items.iter() {
            let text = self.text("each of `characters`", item)?;
            match text.chars().collect::<Vec<_>>()[..] {
                [first, '-', last] if first <= last => {
                    count += (first..=last).count();
                    characters.extend(first..=last);
                }
                _ => characters.push_str(&text),
            }
            if count > char::MAX as usize {
                return Err(self.wrong(
                    "the ranges of `characters`",
                    "apart from each other",
                    item,
                ));
            }
        }
        Ok(characters)
    }
}

fn pixels(value: &Value) -> Option<u32> {
    let number = value.get_ref().as_integer()?;
    u32::from_str_radix(number.as_str(), number.radix()).ok()
}

/// One number for both across and down, or a list of the two.
fn pair(value: &Value) -> Option<[u32; 2]> {
    match value.get_ref().as_array().map(|sides| &sides[..]) {
        Some([across, down]) => Some([pixels(across)?, pixels(down)?]),
        _ => pixels(value).map(|both| [both; 2]),
    }
}

fn seconds(value: &Value) -> Option<f64> {
    let fraction = || value.get_ref().as_float()?.as_str().parse().ok();
    pixels(value).map(f64::from).or_else(fraction).filter(|&seconds| seconds >= 0.0)
}
