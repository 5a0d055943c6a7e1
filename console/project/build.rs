//! From source files and assets to an image.

use super::files::Files;
use super::import::Importer;
use super::manifest::{self, AssetSource, CartToml};
use super::{AssetCache, BuildOptions, Testing, walk};
use brasa_compiler::{Compiled, DebugInfo, Options};
use brasa_machine::Error;
use brasa_vm::{Image, Revision};
use std::path::Path;

pub(super) struct Built {
    pub image: Image,
    pub revision: Revision,
    pub debug: DebugInfo,
    pub warnings: Vec<String>,
    pub tests: Vec<brasa_compiler::Test>,
}

#[derive(Clone, Copy)]
pub(super) enum Language {
    Brasa,
    Assembly,
}

impl Language {
    const ALL: [Self; 2] = [Self::Brasa, Self::Assembly];

    pub fn main_file(self) -> &'static str {
        match self {
            Self::Brasa => "main.brasa",
            Self::Assembly => "main.pasm",
        }
    }

    /// The language that a file's extension names.
    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_ascii_lowercase();
        let names =
            |language: &Self| Path::new(language.main_file()).extension() == Some(&extension);
        Self::ALL.into_iter().find(names)
    }
}

/// Builds a folder that has a manifest.
pub(super) fn folder(
    files: &Files,
    options: BuildOptions,
    cache: Option<&AssetCache>,
) -> Result<Built, Error> {
    let name = Path::new(manifest::FILE_NAME);
    let path = files.path(name);
    let refused =
        |reason: &str| Error::invalid(brasa_desktop::files::folder_of(&path).display(), reason);
    if !files.has(manifest::FILE_NAME) {
        return Err(refused("this folder has no cart.toml; `brasa new` makes a folder that has"));
    }
    let text = files.text(name)?;
    let CartToml { manifest, revision, assets } = manifest::parse(&path, &text)?;
    let language = match Language::ALL.map(|language| files.has(language.main_file())) {
        [true, false] => Language::Brasa,
        [false, true] => Language::Assembly,
        [true, true] => return Err(refused("it has both main.brasa and main.pasm; keep one")),
        [false, false] => return Err(refused("it has neither main.brasa nor main.pasm")),
    };
    let program =
        Unit { main: language.main_file().as_ref(), language, options, revision: Revision::FIRST };
    let mut built = program.compile(files, &assets, Some(&manifest.capabilities))?;
    built.revision = revision.unwrap_or(built.revision);
    let image = &mut built.image;
    // An assembly file may ask for more with `.caps`.
    let mut asked = std::mem::replace(&mut image.manifest, manifest).capabilities;
    asked.retain(|name| !image.manifest.capabilities.contains(name));
    image.manifest.capabilities.extend(asked);
    let importer = Importer { files, manifest: (&path, &text), revision: built.revision, cache };
    image.assets = importer.import_all(&assets, &mut built.warnings)?.to_bytes();
    Ok(built)
}

/// Builds a file that has no manifest. Its name stands in for the id and the title.
pub(super) fn lone(
    files: &Files,
    path: &Path,
    language: Language,
    options: BuildOptions,
) -> Result<Built, Error> {
    let revision = options.revision.unwrap_or(Revision::NEWEST);
    let main = Path::new(path.file_name().unwrap_or_default());
    let mut built = Unit { main, language, options, revision }.compile(files, &[], None)?;
    let stem = main.file_stem().unwrap_or_default().to_string_lossy();
    built.image.manifest.id = format!("local.{stem}");
    built.image.manifest.title = stem.into_owned();
    Ok(built)
}

/// A program's first file, and how to build it.
struct Unit<'a> {
    main: &'a Path,
    language: Language,
    options: BuildOptions,
    /// For a program that does not name its own.
    revision: Revision,
}

impl Unit<'_> {
    fn compile(
        &self,
        files: &Files,
        assets: &[AssetSource],
        capabilities: Option<&Vec<String>>,
    ) -> Result<Built, Error> {
        let host = brasa_hostcalls::host();
        // The file's name need not be UTF-8, so it is read here by its true one.
        let (name, text) = (self.main.to_string_lossy(), files.text(self.main)?);
        let compiled = match self.language {
            Language::Assembly => brasa_compiler::assemble(&name, &text, host.interface()),
            Language::Brasa => {
                let mut options = Options::new(host.interface());
                options.assets = assets.iter().map(|asset| asset.name.clone()).zip(0..).collect();
                options.capabilities = capabilities.cloned();
                options.revision = self.revision;
                options.release = self.options.release;
                if let Testing::Run(number) = self.options.testing {
                    options.test = Some(number);
                }
                // Only a folder has capabilities to list, and files that belong to it.
                if let (Files::Disk { folder, .. }, true) =
                    (files, self.options.testing != Testing::LeaveOut)
                    && options.capabilities.take().is_some()
                {
                    options.further_files = walk::sources_of(folder);
                    options.further_files.retain(|name| walk::has_tests(&folder.join(name)));
                }
                let mut read = |wanted: &str| match wanted == name {
                    true => Ok(text.clone()),
                    false => files.text(wanted.as_ref()).map_err(|error| error.to_string()),
                };
                brasa_compiler::compile(&name, &mut read, &options)
            }
        };
        let Compiled { mut image, debug, revision, warnings, tests, .. } =
            compiled.map_err(|messages| Error::Compile(messages.to_string()))?;
        image.release |= self.options.release;
        let warnings = Vec::from_iter((!warnings.is_empty()).then(|| warnings.to_string()));
        Ok(Built { image, revision: revision.unwrap_or(self.revision), debug, warnings, tests })
    }
}
