//! The files that the editor has open, whose text counts in place of what is on the disk.

use crate::project;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde_json::Value;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub(super) struct Document {
    /// As the editor spells it.
    pub uri: String,
    pub version: Value,
    pub text: String,
}

#[derive(Default)]
pub(super) struct Documents(BTreeMap<PathBuf, Document>);

/// The file that a URI names. Anything else, such as a buffer that was never saved, is given a
/// name that no file has.
pub(super) fn path_of(uri: &str) -> PathBuf {
    let Some(rest) = uri.strip_prefix("file://") else {
        return format!("{}.brasa", utf8_percent_encode(uri, NON_ALPHANUMERIC)).into();
    };
    let path =
        percent_decode_str(rest.strip_prefix("localhost").unwrap_or(rest)).decode_utf8_lossy();
    match path.strip_prefix('/') {
        Some(on_drive) if cfg!(windows) => on_drive.into(),
        Some(_) => (*path).into(),
        None => format!("//{path}").into(),
    }
}

impl Documents {
    pub fn open(&mut self, document: &Value) {
        if let (Some(uri), Some(text)) = (document["uri"].as_str(), document["text"].as_str()) {
            self.0.insert(
                path_of(uri),
                Document {
                    uri: uri.into(),
                    version: document["version"].clone(),
                    text: text.into(),
                },
            );
        }
    }

    pub fn change(&mut self, document: &Value, changes: &Value) {
        let Some(open) = document["uri"].as_str().and_then(|uri| self.0.get_mut(&path_of(uri)))
        else {
            return;
        };
        open.version = document["version"].clone();
        for change in changes.as_array().into_iter().flatten() {
            let replaced = match change.get("range").filter(|range| !range.is_null()) {
                Some(range) => ["start", "end"].map(|end| offset(&open.text, &range[end])),
                None => [0, open.text.len()],
            };
            open.text.replace_range(
                replaced[0]..replaced[1].max(replaced[0]),
                change["text"].as_str().unwrap_or_default(),
            );
        }
    }

    pub fn close(&mut self, document: &Value) {
        self.0.remove(&path_of(document["uri"].as_str().unwrap_or_default()));
    }

    pub fn get(&self, path: &Path) -> Option<&Document> {
        self.0.get(path)
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.keys().map(PathBuf::as_path)
    }

    pub fn text(&self, path: &Path) -> Result<String, String> {
        match self.0.get(path) {
            Some(open) => Ok(open.text.clone()),
            None => project::read_source(path).map_err(|error| error.to_string()),
        }
    }

    pub fn uri(&self, path: &Path) -> String {
        if let Some(open) = self.0.get(path) {
            return open.uri.clone();
        }
        let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        let start = if path.starts_with("//") {
            "file:"
        } else if path.starts_with('/') {
            "file://"
        } else {
            "file:///"
        };
        format!("{start}{}", utf8_percent_encode(&path, ESCAPED))
    }
}

/// The byte that a position names. One past the end of its line is at that end.
fn offset(text: &str, position: &Value) -> usize {
    let [line, column] =
        ["line", "character"].map(|key| position[key].as_u64().unwrap_or_default());
    let mut start = 0;
    for _ in 0..line {
        let Some(end) = text[start..].find(['\n', '\r']) else { return text.len() };
        start += end + if text[start + end..].starts_with("\r\n") { 2 } else { 1 };
    }
    let mut units = 0;
    let is_there = |c: char| {
        units += c.len_utf16() as u64;
        units > column || c == '\n' || c == '\r'
    };
    text[start..].find(is_there).map_or(text.len(), |length| start + length)
}
