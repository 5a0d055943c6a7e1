//! A game's files as the editors see them, and every edit that can be made. Nothing here knows of
//! a window or a disk.

pub mod easel;
pub mod effect;
pub mod grid;
mod history;
pub mod manifest;
pub mod map;
pub mod palettes;
pub mod picture;
pub mod text;
pub mod tune;
pub mod typing;

use std::sync::{Arc, OnceLock};

pub use history::Step;
use history::{History, Weighed};
use map::Map;
use picture::Picture;
use text::Text;

/// Why an edit was not made, as a sentence for the author.
pub type Refusal = String;

/// What sort of file a name is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Source, a manifest or data.
    Text,
    Mml,
    Picture,
    Map,
    Recording,
    Font,
    Other,
}

impl Kind {
    pub fn of(name: &str) -> Self {
        match &*extension(name) {
            "brasa" | "pasm" | "toml" | "json" | "txt" | "csv" | "md" => Self::Text,
            "mml" => Self::Mml,
            "png" | "ase" | "aseprite" | "gif" | "bmp" | "jpg" | "jpeg" => Self::Picture,
            "tmx" | "tmj" | "ldtk" => Self::Map,
            "wav" | "wave" | "ogg" | "oga" | "mp3" | "flac" | "mod" | "xm" | "s3m" => {
                Self::Recording
            }
            "ttf" | "otf" | "ttc" | "bdf" | "fnt" => Self::Font,
            _ => Self::Other,
        }
    }
}

/// In lower case, without the dot.
pub fn extension(name: &str) -> String {
    std::path::Path::new(name).extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

#[derive(Clone, PartialEq)]
pub enum Content {
    Text(Text),
    Picture(Picture),
    Map(Map),
    /// What the studio cannot write faithfully. The hash tells one such file from another.
    Fixed {
        reason: Refusal,
        hash: u64,
    },
}

/// A document at one moment.
pub struct Version {
    pub content: Content,
    /// Made only when someone asks, and so rarely on the window's thread.
    bytes: OnceLock<Vec<u8>>,
}

impl Version {
    pub fn read(name: &str, bytes: Vec<u8>) -> Arc<Self> {
        let content = match (Kind::of(name), &*extension(name)) {
            (Kind::Text | Kind::Mml, _) => Text::read(&bytes).map(Content::Text),
            (_, "png") => Picture::read(&bytes).map(Content::Picture),
            (_, "tmx") => Map::read(&bytes).map(Content::Map),
            (Kind::Picture, _) => Err("the studio writes pictures only as PNG".into()),
            (Kind::Map, _) => Err("the studio writes maps only as TMX".into()),
            _ => Err("the studio does not write this kind of file".into()),
        };
        let fixed = |reason| Content::Fixed { reason, hash: xxhash_rust::xxh3::xxh3_64(&bytes) };
        Arc::new(Self { content: content.unwrap_or_else(fixed), bytes: bytes.into() })
    }

    pub fn of(content: Content) -> Arc<Self> {
        Arc::new(Self { content, bytes: OnceLock::new() })
    }

    pub fn bytes(&self) -> &[u8] {
        self.bytes.get_or_init(|| match &self.content {
            Content::Text(text) => text.to_bytes(),
            Content::Picture(picture) => picture.to_bytes(),
            Content::Map(map) => map.to_bytes(),
            Content::Fixed { .. } => unreachable!("such a version is only ever read"),
        })
    }
}

impl Weighed for Arc<Version> {
    fn bytes_beyond(&self, other: &Self) -> usize {
        let own = match (&self.content, &other.content) {
            (Content::Text(text), _) => text.as_str().len(),
            (Content::Picture(one), Content::Picture(other)) => {
                one.pixels.bytes_beyond(Some(&other.pixels))
            }
            (Content::Map(one), Content::Map(other)) => one
                .layers()
                .iter()
                .filter_map(|it| Some(one.cells(it)?.bytes_beyond(other.cells(it))))
                .sum(),
            _ => 0,
        };
        own + self.bytes.get().map_or(0, Vec::len)
    }
}

/// An open file.
pub struct Document {
    history: History<Arc<Version>>,
    /// What the file holds, unless it is gone.
    saved: Option<Arc<Version>>,
    /// Whether the file changed elsewhere while there were edits here, and the author has yet to choose.
    has_conflict: bool,
    /// Whether the file is marked as read-only.
    pub is_protected: bool,
}

impl Document {
    pub fn new(name: &str, bytes: Vec<u8>) -> Self {
        let version = Version::read(name, bytes);
        let history = History::new(version.clone());
        Self { history, saved: Some(version), has_conflict: false, is_protected: false }
    }

    /// The present version. If edits have led back to what is saved, it has that one's very bytes.
    pub fn version(&self) -> &Arc<Version> {
        let present = self.history.present();
        self.saved.as_ref().filter(|saved| saved.content == present.content).unwrap_or(present)
    }

    pub fn content(&self) -> &Content {
        &self.history.present().content
    }

    pub fn saved(&self) -> Option<&Arc<Version>> {
        self.saved.as_ref()
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved.as_ref().is_none_or(|saved| saved.content != *self.content())
    }

    pub fn has_conflict(&self) -> bool {
        self.has_conflict
    }

    /// Why it cannot be edited, if so.
    pub fn read_only(&self) -> Option<&str> {
        match self.content() {
            Content::Fixed { reason, .. } => Some(reason),
            _ => self.is_protected.then_some("its file is marked as read-only"),
        }
    }

    pub fn edit(&mut self, step: Step, content: Content) -> Result<(), Refusal> {
        if let Some(reason) = self.read_only() {
            return Err(format!("This cannot be changed: {reason}"));
        }
        if content != *self.content() {
            self.history.push(step, Version::of(content));
        }
        Ok(())
    }

    /// Makes it part of a step that does not change it, so that the step can be undone from here.
    pub fn join(&mut self, step: Step) {
        self.history.push(step, self.history.present().clone());
    }

    /// Takes up work that was never saved. It conflicts if the file has changed since.
    pub fn recover(&mut self, step: Step, draft: Arc<Version>, has_file_changed: bool) {
        self.history.push(step, draft);
        self.has_conflict = has_file_changed && self.is_unsaved();
    }

    /// Learns what the file now holds. With no edits to lose it is taken, as a step to undo.
    pub fn follow_file(&mut self, step: Step, file: Option<Arc<Version>>) {
        let had_edits = self.is_unsaved();
        self.saved = file;
        self.has_conflict = had_edits && self.is_unsaved();
        if !had_edits {
            self.take_file(step);
        }
    }

    /// Ends a conflict in favour of the file. Undoing brings the edits back.
    pub fn take_file(&mut self, step: Step) {
        if let Some(saved) = self.saved.clone().filter(|_| self.is_unsaved()) {
            self.history.push(step, saved);
        }
        self.has_conflict = false;
    }

    /// Ends a conflict in favour of the edits. Undoing shows what the file held.
    pub fn keep_edits(&mut self, steps: [Step; 2]) {
        let mine = self.history.present().clone();
        self.take_file(steps[0]);
        self.history.push(steps[1], mine);
    }

    pub fn mark_saved(&mut self) {
        self.saved = Some(self.version().clone());
    }

    pub fn to_undo(&self) -> Option<Step> {
        self.history.to_undo()
    }

    pub fn to_redo(&self) -> Option<Step> {
        self.history.to_redo()
    }

    pub fn has_made(&self, step: Step) -> bool {
        self.history.has_made(step)
    }

    pub fn undo(&mut self) {
        self.history.undo();
    }

    pub fn redo(&mut self) {
        self.history.redo();
    }
}
