//! Questions that must be answered before work goes on.

use std::path::{Path, PathBuf};
use std::time::Instant;

use brasa_desktop::window::FASTEST_CANCEL;
use crossbeam_channel::Receiver;
use egui::{Context, Key, Modal, RichText, Ui};

use super::files::Tab;
use super::theme::{CODE, FLAME};
use super::widgets::{caption, gap, heading, number, text_box, toggle};
use crate::document::effect::{Effect, PRESETS};
use crate::document::grid::{Grid, Point};
use crate::document::map::{self, Map};
use crate::document::picture::{self, CLEAR, Picture};
use crate::document::{Kind, Refusal, tune};
use crate::project::Project;
use crate::work::Wake;

/// One of the system's own. It is on a thread, so that the window goes on.
pub struct FileDialog(Receiver<Result<Vec<PathBuf>, Refusal>>);

impl FileDialog {
    pub fn open(
        wake: &Wake,
        folder: &Path,
        ask: fn(rfd::FileDialog) -> Option<Vec<PathBuf>>,
    ) -> Self {
        let (tell, answer) = crossbeam_channel::bounded(1);
        let (wake, dialog) = (wake.clone(), rfd::FileDialog::new().set_directory(folder));
        std::thread::spawn(move || {
            let asked = Instant::now();
            let chosen = ask(dialog).or_else(|| (asked.elapsed() > FASTEST_CANCEL).then(Vec::new));
            let _ = tell.send(chosen.ok_or("This system has no dialog for files".into()));
            wake();
        });
        Self(answer)
    }

    pub fn answer(&self) -> Option<Result<Vec<PathBuf>, Refusal>> {
        self.0.try_recv().ok()
    }
}

/// Gives the place of the button that is pressed. Enter is the first, and Escape any named Cancel.
pub fn ask(
    context: &Context,
    title: &str,
    buttons: &[&str],
    body: impl FnOnce(&mut Ui),
) -> Option<usize> {
    let frame = egui::Frame::window(&context.style());
    let shown = Modal::new(egui::Id::new(title)).frame(frame).show(context, |ui| {
        ui.set_width(480.0);
        heading(ui, title);
        gap(ui);
        body(ui);
        gap(ui);
        let pressed = |ui: &mut Ui| {
            let each = buttons
                .iter()
                .enumerate()
                .map(|(place, it)| toggle(ui, None, it, place == 0).clicked());
            Vec::from_iter(each).into_iter().position(|is_pressed| is_pressed)
        };
        ui.horizontal(pressed).inner
    });
    let has = |key| context.input(|input| input.key_pressed(key));
    let cancel = buttons.iter().position(|&it| it == "Cancel");
    // A question that comes unasked must not be answered by typing.
    let by_key = cancel
        .and_then(|cancel| has(Key::Escape).then_some(cancel).or(has(Key::Enter).then_some(0)));
    shown.inner.or(by_key)
}

pub fn words(ui: &mut Ui, text: impl Into<String>) {
    ui.label(RichText::new(text).font(CODE));
}

#[derive(Clone, PartialEq)]
pub enum Purpose {
    New(Tab),
    /// Of the asset with this name.
    Rename(String),
}

/// Asks for a name, and for whatever else a new file needs.
pub struct Naming {
    purpose: Purpose,
    name: String,
    tile: Point,
    /// In tiles.
    size: Point,
    error: Refusal,
    is_new: bool,
}

impl Naming {
    pub fn new(purpose: Purpose, project: &Project) -> Self {
        let tile =
            project.assets().iter().find_map(|asset| asset.tiling).map_or([16; 2], |it| it.tile);
        let (name, size) = match &purpose {
            Purpose::Rename(old) => (old.clone(), [0; 2]),
            Purpose::New(Tab::Maps) => {
                (project.free_name("level"), [320 / tile[0] + 1, 180 / tile[1] + 1])
            }
            Purpose::New(tab) => (project.free_name(tab.noun()), [4, 2]),
        };
        Self { purpose, name, tile, size, error: String::new(), is_new: true }
    }

    /// When it is over, gives the file that it made, if any.
    pub fn show(&mut self, context: &Context, project: &mut Project) -> Option<Option<String>> {
        let (title, verb) = match &self.purpose {
            Purpose::New(tab) => (format!("New {}", tab.noun()), "Make it"),
            Purpose::Rename(old) => (format!("Rename assets.{old}"), "Rename"),
        };
        if ask(context, &title, &[verb, "Cancel"], |ui| self.form(ui))? > 0 {
            return Some(None);
        }
        let outcome = match &self.purpose {
            Purpose::Rename(old) if *old == self.name => Ok(None),
            Purpose::Rename(old) => project.rename_asset(old, &self.name).map(|()| None),
            Purpose::New(tab) => self.make(*tab, project).map(Some),
        };
        outcome.map_err(|error| self.error = error).ok()
    }

    fn form(&mut self, ui: &mut Ui) {
        let mut name = text_box(&mut self.name, ui.available_width()).show(ui);
        if !ui.is_sizing_pass() && std::mem::take(&mut self.is_new) {
            name.response.request_focus();
            name.state
                .cursor
                .set_char_range(Some(egui::text::CCursorRange::select_all(&name.galley)));
            name.state.store(ui.ctx(), name.response.id);
        }
        caption(
            ui,
            match self.purpose {
                Purpose::New(Tab::Code) => {
                    format!(
                        "Other files will use it with: import {}",
                        self.name.trim_end_matches(".brasa").replace('/', ".")
                    )
                }
                Purpose::New(_) => format!("Code will call it assets.{}", self.name),
                Purpose::Rename(_) => {
                    "It is renamed in the code too. Its file keeps its name.".into()
                }
            },
        );
        if let Purpose::New(Tab::Sprites | Tab::Maps) = self.purpose {
            gap(ui);
            ui.horizontal(|ui| {
                number(ui, "Tiles of", &mut self.tile[0], 1..=512);
                number(ui, "by", &mut self.tile[1], 1..=512);
                number(ui, "pixels,", &mut self.size[0], 1..=map::LONGEST_SIDE);
                number(ui, "across and", &mut self.size[1], 1..=map::LONGEST_SIDE);
                caption(ui, "down");
            });
        }
        if !self.error.is_empty() {
            ui.label(RichText::new(&self.error).font(CODE).color(FLAME));
        }
    }

    fn make(&self, tab: Tab, project: &mut Project) -> Result<String, Refusal> {
        let name = &self.name;
        let (file, bytes) = match tab {
            Tab::Sprites => {
                let size =
                    [0, 1].map(|it| (self.tile[it] * self.size[it]).min(picture::LONGEST_SIDE));
                (project.file_for(name, "png"), Picture::of(Grid::filled(size, CLEAR)).to_bytes())
            }
            Tab::Maps => {
                let (file, mut map) =
                    (project.file_for(name, "tmx"), Map::new(self.size, self.tile));
                let fits = |it: &&_| {
                    matches!(it, crate::document::manifest::Asset { tiling: Some(tiling), file, .. }
                    if tiling.tile == self.tile && Kind::of(file) == Kind::Picture)
                };
                let sheets = project.assets().iter().filter(fits);
                if let Some(sheet) = sheets.min_by_key(|it| !it.name.contains("tile")).cloned() {
                    project.add_tileset(&mut map, &file, &sheet.file, 1)?;
                }
                (file, map.to_bytes())
            }
            Tab::Sounds => {
                let mut effect = Effect::plain();
                effect.randomise(PRESETS[0].1, &mut fastrand::Rng::new())?;
                (project.file_for(name, "mml"), format!("{}\n", effect.text().trim_end()).into())
            }
            Tab::Music => (project.file_for(name, "mml"), tune::FIRST_TEXT.into()),
            Tab::Code | Tab::Project => {
                let stem = name.strip_suffix(".brasa").unwrap_or(name);
                stem.split('/').try_for_each(|part| {
                    crate::document::manifest::Manifest::default().check_name(part)
                })?;
                let file = format!("{stem}.brasa");
                return project.create(&file, b"").map(|()| file);
            }
        };
        project
            .create_asset(name, &file, &bytes, (tab == Tab::Sprites).then_some(self.tile))
            .map(|()| file)
    }
}

/// Asks about a file that has changed both here and elsewhere, if there is one.
pub fn settle_conflict(context: &Context, project: &mut Project) {
    let Some((name, is_there)) = project.conflict().map(|(name, it)| (name.to_owned(), it)) else {
        return;
    };
    let (title, theirs, advice) = match is_there {
        true => ("Changed in two places", "Take the file's", "Either way, Undo shows the other."),
        false => ("Deleted elsewhere", "Let it go", "Letting it go cannot be undone."),
    };
    let what = if is_there { "changed" } else { "deleted" };
    let body = |ui: &mut Ui| {
        words(
            ui,
            format!(
                "{name} has unsaved edits here, and another program has {what} it.\n\n{advice}"
            ),
        )
    };
    if let Some(choice) = ask(context, title, &["Keep mine", theirs], body) {
        project.resolve(&name, choice == 0);
    }
}
