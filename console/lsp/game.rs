//! The game that a file belongs to: the nearest folder above it with a manifest, or the file alone.

use super::documents::Documents;
use crate::project::{FilesRead, MANIFEST, Survey, walk};
use brasa_compiler::Options;
use brasa_compiler::editor::Workspace;
use brasa_machine::Error;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

const MAIN: &str = "main.brasa";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Game {
    pub folder: PathBuf,
    main: String,
    pub has_manifest: bool,
}

/// Which files are taken in, beside those that the main one imports.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    Open,
    WholeFolder,
}

impl Game {
    pub fn of(path: &Path) -> Self {
        let mut folders = path.ancestors().skip(1).filter(|_| path.is_absolute());
        let holder = folders.find(|folder| folder.join(MANIFEST).is_file());
        match holder.filter(|folder| {
            folder.join(MAIN).is_file() || path.ends_with(MAIN) || path.ends_with(MANIFEST)
        }) {
            Some(folder) => Self { folder: folder.into(), main: MAIN.into(), has_manifest: true },
            None => Self {
                folder: path.parent().unwrap_or(path).into(),
                main: path.file_name().unwrap_or_default().to_string_lossy().into(),
                has_manifest: false,
            },
        }
    }

    /// What the compiler calls one of its files.
    pub fn name_of(&self, path: &Path) -> String {
        let relative = path.strip_prefix(&self.folder).unwrap_or(path);
        relative.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
    }

    pub fn manifest(&self) -> PathBuf {
        self.folder.join(MANIFEST)
    }
}

/// What was last made of a game's manifest.
#[derive(Default)]
pub(super) struct Manifest {
    text: Option<String>,
    /// From the last text that had no error, so that a half-typed line hides no asset.
    pub survey: Option<Survey>,
    pub errors: Vec<Error>,
    /// Whole messages, as a build prints them.
    pub warnings: Vec<String>,
    /// The assets' files, once they have been imported to look for errors.
    imported: Option<FilesRead>,
}

#[derive(Default)]
pub(super) struct Games {
    manifests: BTreeMap<Game, Manifest>,
    /// The files that the latest diagnostics depend on.
    pub watched: FilesRead,
}

impl Games {
    pub fn have_changed_on_disk(&mut self) -> bool {
        let mut has_changed = self.watched.refresh();
        for manifest in self
            .manifests
            .values_mut()
            .filter(|it| it.imported.as_ref().is_some_and(FilesRead::refresh))
        {
            (manifest.text, has_changed) = (None, true);
        }
        has_changed
    }

    pub fn manifest(&mut self, game: &Game, documents: &Documents) -> &mut Manifest {
        let manifest = self.manifests.entry(game.clone()).or_default();
        let text = game.has_manifest.then(|| documents.text(&game.manifest()).unwrap_or_default());
        if manifest.text != text {
            let mut errors = Vec::new();
            let read = text.as_ref().and_then(|text| {
                Survey::read(&game.manifest(), text).map_err(|error| errors.push(error)).ok()
            });
            *manifest = Manifest {
                text,
                survey: read.or(manifest.survey.take()),
                errors,
                ..Manifest::default()
            };
        }
        manifest
    }

    /// As [`Self::manifest`], with the errors and warnings of its assets.
    pub fn checked_manifest(&mut self, game: &Game, documents: &Documents) -> &Manifest {
        let manifest = self.manifest(game, documents);
        if let (Some(survey), true, None) =
            (&manifest.survey, manifest.errors.is_empty(), &manifest.imported)
        {
            (manifest.errors, manifest.warnings) =
                survey.check_assets(&game.folder, manifest.imported.insert(FilesRead::default()));
        }
        manifest
    }

    /// Asks the compiler about a game. With [`Reach::Open`], the files that it reads are watched.
    pub fn ask<T>(
        &mut self,
        game: &Game,
        documents: &Documents,
        reach: Reach,
        ask: impl FnOnce(&Workspace) -> T,
    ) -> T {
        let host = brasa_hostcalls::host();
        let mut options = Options::new(host.interface());
        if let Some(survey) = self.manifest(game, documents).survey.as_ref() {
            options.assets = survey.assets().map(|(name, _)| name.to_owned()).zip(0..).collect();
            options.capabilities = Some(survey.capabilities().to_vec());
        }
        let open = documents
            .paths()
            .filter(|path| walk::has_extension(path, walk::SOURCE) && Game::of(path) == *game);
        options.further_files = open.map(|path| game.name_of(path)).collect();
        if let (Reach::WholeFolder, true) = (reach, game.has_manifest) {
            let is_readable = |name: &String| documents.text(&game.folder.join(name)).is_ok();
            options
                .further_files
                .extend(walk::sources_of(&game.folder).into_iter().filter(is_readable));
        }
        let read = |name: &str| {
            let path = game.folder.join(name);
            if matches!(reach, Reach::Open) {
                self.watched.note(&path);
            }
            documents.text(&path)
        };
        ask(&Workspace { main: &game.main, read: &read, options: &options })
    }
}
