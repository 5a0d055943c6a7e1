//! A game's folder: its open documents, their saving, and what happens to its files elsewhere.

mod assets;
mod drafts;
mod sources;

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

pub use assets::is_asset;
use brasa_desktop::files::write_atomically;
use brasa_machine::Error;
pub use drafts::Drafts;
use sources::{Draft, read_file};
pub use sources::{Listing, Sources};

use crate::document::manifest::{self, Asset, Manifest};
use crate::document::{Content, Document, Refusal, Step, Version};

/// Something to tell the author.
#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    pub text: String,
    pub is_warning: bool,
}

pub struct Project {
    folder: PathBuf,
    documents: BTreeMap<String, Document>,
    /// Those whose files have gone. They keep their histories, in case the files come back.
    missing: BTreeMap<String, Document>,
    listing: Listing,
    /// From the last manifest that had no mistake.
    manifest: Manifest,
    assets: Vec<Asset>,
    step: Step,
    /// Counts every change, here or on the disk.
    changes: u64,
    /// The count at each file's last change.
    changed_at: BTreeMap<String, u64>,
    pub notices: Vec<Notice>,
}

impl Project {
    /// Opens a game's folder, with any work that was left unsaved in the studio's folder `home`.
    pub fn open(folder: &Path, home: &Path) -> Result<(Self, Drafts), Error> {
        let folder = folder.canonicalize().map_err(|error| Error::read(folder, error))?;
        if !folder.join(manifest::FILE).is_file() {
            return Err(Error::invalid(folder.display(), "this folder has no cart.toml"));
        }
        let (drafts, left) = Drafts::open(home, &folder)?;
        let (documents, missing, listing, manifest, assets, changed_at, notices) =
            Default::default();
        let (step, changes) = (Step(1), 1);
        let mut project = Self {
            folder,
            documents,
            missing,
            listing,
            manifest,
            assets,
            step,
            changes,
            changed_at,
            notices,
        };
        for draft in left {
            let (step, name) = (project.begin_step(), draft.name.clone());
            if let Ok(document) = project.document_mut(&name) {
                let is_same_file = document.saved().is_some_and(|it| draft.is_based_on(it.bytes()));
                document.recover(step, Version::read(&name, draft.bytes), !is_same_file);
            } else {
                let mut document = Document::new(&name, draft.bytes);
                document.follow_file(step, None);
                project.documents.insert(name, document);
            }
        }
        let recovered = project.unsaved().collect::<Vec<_>>().join(", ");
        if !recovered.is_empty() {
            project.tell(format!("Brought back unsaved work in {recovered}"));
        }
        project.note_change(manifest::FILE);
        project.listing = project.sources().listing();
        Ok((project, drafts))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    pub fn assets(&self) -> &[Asset] {
        &self.assets
    }

    /// The first asset that is made from a file.
    pub fn asset_of(&self, file: &str) -> Option<&Asset> {
        self.assets.iter().find(|asset| asset.file == file)
    }

    /// The names of its files, in order.
    pub fn files(&self) -> Vec<&str> {
        let mut names =
            Vec::from_iter(self.listing.keys().map(String::as_str).chain(self.unsaved()));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// It grows with each change to anything.
    pub fn changes(&self) -> u64 {
        self.changes
    }

    /// It grows with each change to any file but one.
    pub fn changes_beside(&self, name: &str) -> u64 {
        let others = self.changed_at.iter().filter(|(other, _)| *other != name);
        others.map(|(_, &count)| count).max().unwrap_or(0)
    }

    pub fn sources(&self) -> Sources {
        let unsaved = self.documents.iter().filter(|(_, document)| document.is_unsaved());
        let drafts = unsaved.map(|(name, document)| {
            let base = document.saved().filter(|_| !document.has_conflict()).cloned();
            (name.clone(), Draft { version: document.version().clone(), base })
        });
        let asset_files = self.assets.iter().map(|asset| asset.file.clone()).collect();
        Sources { folder: self.folder.clone(), drafts: drafts.collect(), asset_files }
    }

    pub fn tell(&mut self, text: impl ToString) {
        self.notices.push(Notice { text: text.to_string(), is_warning: false });
    }

    /// Tells of a failure, if that is the outcome.
    pub fn check<T>(&mut self, outcome: Result<T, impl ToString>) -> Option<T> {
        let warn = |error: String| self.notices.push(Notice { text: error, is_warning: true });
        outcome.map_err(|error| error.to_string()).map_err(warn).ok()
    }

    /// Opens it if need be.
    pub fn document(&mut self, name: &str) -> Result<&Document, Refusal> {
        self.document_mut(name).map(|document| &*document)
    }

    fn document_mut(&mut self, name: &str) -> Result<&mut Document, Refusal> {
        if !self.documents.contains_key(name) {
            let path = self.folder.join(name);
            let bytes = read_file(&path).map_err(|error| Error::read(&path, error).to_string())?;
            let known = self.missing.remove(name);
            let was_missing = known.is_some();
            let document = self
                .documents
                .entry(name.into())
                .or_insert(known.unwrap_or_else(|| Document::new(name, bytes)));
            document.is_protected = is_protected(&path);
            if was_missing {
                self.follow_file(name);
            }
        }
        self.documents.get_mut(name).ok_or_else(|| format!("{name} has gone"))
    }

    pub fn text(&mut self, name: &str) -> Result<&str, Refusal> {
        match self.document(name)?.content() {
            Content::Text(text) => Ok(text.as_str()),
            Content::Fixed { reason, .. } => Err(format!("{name}: {reason}")),
            _ => Err(format!("{name} is not text")),
        }
    }

    /// The edits from now on are undone apart from those so far.
    pub fn begin_step(&mut self) -> Step {
        self.step.0 += 1;
        self.step
    }

    pub fn edit(&mut self, name: &str, content: Content) -> Result<(), Refusal> {
        let step = self.step;
        let document = self.document_mut(name)?;
        if *document.content() != content {
            document.edit(step, content)?;
            self.note_change(name);
        }
        Ok(())
    }

    /// Lets the present step be undone from `name` too.
    pub fn join_step(&mut self, name: &str) {
        self.documents.get_mut(name).into_iter().for_each(|document| document.join(self.step));
    }

    pub fn edit_text(&mut self, name: &str, characters: &str) -> Result<(), Refusal> {
        self.text(name)?;
        let Content::Text(old) = self.document(name)?.content() else { return Ok(()) };
        let new = old.with(characters);
        self.edit(name, Content::Text(new))
    }

    pub fn edit_manifest(
        &mut self,
        change: impl FnOnce(&mut Manifest) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        let mut manifest = Manifest::read(self.text(manifest::FILE)?)?;
        change(&mut manifest)?;
        self.edit_text(manifest::FILE, &manifest.write())
    }

    fn note_change(&mut self, name: &str) {
        self.changes += 1;
        self.changed_at.insert(name.into(), self.changes);
        if name == manifest::FILE
            && let Ok(manifest) = self.text(name).and_then(Manifest::read)
        {
            (self.assets, self.manifest) = (manifest.assets(), manifest);
        }
    }

    /// Undoes a document's last step, also in any other that the step changed.
    pub fn undo(&mut self, name: &str) {
        let step = self.documents.get(name).and_then(Document::to_undo);
        let is_ahead =
            |it: &Document| it.to_undo() != step && step.is_some_and(|step| it.has_made(step));
        match self.documents.iter().find(|(_, document)| is_ahead(document)) {
            Some((other, _)) => {
                let refusal =
                    format!("That also changed {other}, so undo the later changes there first");
                self.check::<()>(Err(refusal));
            }
            None => self.retrace(name, Document::to_undo, Document::undo),
        }
    }

    pub fn redo(&mut self, name: &str) {
        self.retrace(name, Document::to_redo, Document::redo);
    }

    fn retrace(
        &mut self,
        name: &str,
        next: fn(&Document) -> Option<Step>,
        take: fn(&mut Document),
    ) {
        let Some(step) = self.documents.get(name).and_then(next) else { return };
        let sharing =
            self.documents.iter_mut().filter(|(_, document)| next(document) == Some(step));
        let changed = Vec::from_iter(sharing.map(|(name, document)| {
            take(document);
            name.clone()
        }));
        changed.iter().for_each(|name| self.note_change(name));
        self.begin_step();
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &str> {
        self.documents.iter().filter(|(_, it)| it.is_unsaved()).map(|(name, _)| name.as_str())
    }

    /// A file that was changed both here and elsewhere, and whether it is still there.
    pub fn conflict(&self) -> Option<(&str, bool)> {
        let (name, document) = self.documents.iter().find(|(_, it)| it.has_conflict())?;
        Some((name, document.saved().is_some()))
    }

    pub fn resolve(&mut self, name: &str, keeps_edits: bool) {
        let steps = [self.begin_step(), self.begin_step()];
        match self.documents.get_mut(name) {
            Some(document) if keeps_edits => document.keep_edits(steps),
            Some(document) if document.saved().is_some() => document.take_file(steps[0]),
            _ => drop(self.documents.remove(name)),
        }
        self.begin_step();
        self.note_change(name);
    }

    /// Saves all that it can, and gives the first reason that something was not saved.
    pub fn save_all(&mut self) -> Result<(), Refusal> {
        let names = Vec::from_iter(self.unsaved().map(String::from));
        let outcomes = Vec::from_iter(names.iter().map(|name| self.save(name)));
        self.begin_step();
        outcomes.into_iter().collect()
    }

    fn save(&mut self, name: &str) -> Result<(), Refusal> {
        self.follow_file(name);
        let path = self.folder.join(name);
        let document = self.document_mut(name)?;
        if document.has_conflict() {
            return Err(format!("{name} was not saved, as it has also changed elsewhere"));
        }
        if document.is_protected {
            return Err(format!("{name} was not saved, as it is marked as read-only"));
        }
        write_atomically(&path, document.version().bytes()).map_err(|error| error.to_string())?;
        document.mark_saved();
        self.listing.entry(name.into()).or_default();
        self.changes += 1;
        Ok(())
    }

    /// Takes in a new look at the folder.
    pub fn follow_listing(&mut self, listing: Listing) {
        let old = std::mem::replace(&mut self.listing, listing);
        let names =
            self.listing.keys().chain(old.keys().filter(|it| !self.listing.contains_key(*it)));
        let changed =
            Vec::from_iter(names.filter(|it| old.get(*it) != self.listing.get(*it)).cloned());
        for name in changed {
            self.follow_file(&name);
            self.note_change(&name);
        }
    }

    /// Reads an open document's file again.
    fn follow_file(&mut self, name: &str) {
        let (path, step) = (self.folder.join(name), Step(self.step.0 + 1));
        let Some(document) = self.documents.get_mut(name) else { return };
        document.is_protected = is_protected(&path);
        let file = match read_file(&path) {
            Err(error) if error.kind() != ErrorKind::NotFound => return,
            file => file.ok(),
        };
        if file.as_deref() == document.saved().map(|saved| saved.bytes()) {
            return;
        }
        if file.is_none() && !document.is_unsaved() {
            self.missing.extend(self.documents.remove_entry(name));
        } else {
            document.follow_file(step, file.map(|bytes| Version::read(name, bytes)));
            if !document.has_conflict() {
                self.tell(format!("{name} changed elsewhere, and was read again"));
            }
        }
        self.step = Step(step.0 + 1);
        self.note_change(name);
    }
}

fn is_protected(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.permissions().readonly())
}
