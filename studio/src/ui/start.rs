//! The first page: start a game from a template, or go back to one.

use std::path::{Path, PathBuf};
use std::time::Duration;

use brasa_desktop::files::{read_text, write_atomically};
use brasa_machine::Error;
use brasa_machine::wording::slug;
use brasa_player::emblem;
use brasa_player::engine::Source;
use brasa_player::library::Entry;
use egui::{CentralPanel, ColorImage, Context, Key, Rect, RichText, Sense, Ui, UiBuilder, vec2};

use super::bench::Bench;
use super::dialogs::FileDialog;
use super::game_pane::{SCREEN, image_of};
use super::icons::{Icon, paint_emblem};
use super::theme::{ASH, COAL, CODE, DOT, EDGE, FLAME, NIGHT};
use super::widgets::{self, Tip, button, caption, gap, heading, panel, row, text_box, toggle};
use super::{Shared, game_holding};
use crate::work::Worker;

const RECENT_FILE: &str = "recent.txt";
const MOST_RECENT: usize = 5;
const PAGE: egui::Vec2 = vec2(1000.0, 600.0);
const LIST_WIDTH: f32 = 330.0;

pub struct Start {
    templates: Vec<(&'static str, &'static str)>,
    template: usize,
    covers: Worker<&'static str, Option<ColorImage>>,
    cover: Option<ColorImage>,
    name: String,
    parent: PathBuf,
    /// The folder that was asked for, which stands until the name is changed.
    asked: Option<PathBuf>,
    recent: Vec<PathBuf>,
    /// With whether it is choosing a game to open.
    dialog: Option<(FileDialog, bool)>,
    error: String,
    /// Whether the name is to be selected, ready to type over.
    selects_name: bool,
}

fn recent(home: &Path) -> Vec<PathBuf> {
    let list = read_text(&home.join(RECENT_FILE)).unwrap_or_default();
    list.lines()
        .map(PathBuf::from)
        .filter(|it| game_holding(it).is_some())
        .take(MOST_RECENT)
        .collect()
}

/// Puts a game first among the recent ones. If that fails, only a convenience is lost.
pub fn note_recent(home: &Path, game: &Path) {
    let others = recent(home).into_iter().filter(|it| it != game);
    let lines = [game.into()].into_iter().chain(others).map(|it| format!("{}\n", it.display()));
    let _ = write_atomically(&home.join(RECENT_FILE), String::from_iter(lines).as_bytes());
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// A path as its owner would write it.
pub fn shown(path: &Path) -> String {
    let home = directories::UserDirs::new().filter(|_| cfg!(unix));
    let inside =
        home.and_then(|it| Some(Path::new("~").join(path.strip_prefix(it.home_dir()).ok()?)));
    inside.as_deref().unwrap_or(path).display().to_string()
}

impl Start {
    /// `wanted` is a template's name, or a folder to make a game in.
    pub fn new(wanted: Option<PathBuf>, shared: &Shared) -> Result<Self, Error> {
        let (templates, tools) = (shared.tools.templates(), shared.tools.clone());
        let named = templates.iter().position(|(name, _)| wanted.as_deref() == Some(name.as_ref()));
        let asked = wanted.filter(|_| named.is_none()).and_then(|it| std::path::absolute(it).ok());
        if let Some(file) = asked.as_ref().filter(|it| it.is_file()) {
            return Err(Error::invalid(
                file.display(),
                "the studio opens a folder with a cart.toml, and this is in none",
            ));
        }
        let covers = Worker::new(&shared.wake, Duration::ZERO, move |name| {
            let cartridge = tools.build_template(name).ok()?;
            Entry::of(Source::Bundled(name), &cartridge).cover.as_ref().map(image_of)
        });
        let template = named.unwrap_or(0);
        covers.ask(templates[template].0);
        let folders = directories::UserDirs::new();
        let usual =
            folders.as_ref().map(|it| it.document_dir().unwrap_or(it.home_dir()).join("Brasa"));
        let parent = asked
            .as_deref()
            .and_then(Path::parent)
            .map(PathBuf::from)
            .or(usual)
            .unwrap_or_default();
        let name = asked.as_deref().map_or("My game".into(), name_of);
        let (recent, cover, dialog, error) = (recent(&shared.home), None, None, String::new());
        Ok(Self {
            templates,
            template,
            covers,
            cover,
            name,
            parent,
            asked,
            recent,
            dialog,
            error,
            selects_name: true,
        })
    }

    fn folder(&self) -> PathBuf {
        self.asked.clone().unwrap_or_else(|| self.parent.join(slug(&self.name)))
    }

    /// Gives the game that has been opened.
    pub fn show(&mut self, context: &Context, shared: &Shared) -> Option<Bench> {
        self.cover = self.covers.answer().unwrap_or(self.cover.take());
        let mut wanted = context.input(|input| input.raw.dropped_files.first()?.path.clone());
        if let Some((dialog, is_opening)) = &self.dialog
            && let Some(chosen) = dialog.answer()
        {
            match chosen.map(|mut paths| paths.pop()) {
                Ok(Some(folder)) if !is_opening => (self.parent, self.asked) = (folder, None),
                Ok(folder) => wanted = folder,
                Err(reason) => {
                    self.error =
                        format!("{reason}. Run `brasa studio FOLDER`, or drop a folder here")
                }
            }
            self.dialog = None;
        }
        CentralPanel::default().frame(panel(NIGHT, 0)).show(context, |ui| {
            let page = Rect::from_center_size(ui.max_rect().center().round(), PAGE);
            paint_emblem(ui.painter(), emblem::FLAME, page.min, 2.0 * DOT);
            paint_emblem(ui.painter(), emblem::WORDMARK, page.min + vec2(72.0, 20.0), 2.0 * DOT);
            let title = egui::FontId::proportional(2.0 * super::theme::BODY.size);
            ui.painter().text(
                page.min + vec2(262.0, 28.0),
                egui::Align2::LEFT_TOP,
                "studio",
                title,
                ASH,
            );
            let (left, right) =
                page.with_min_y(page.top() + 84.0).split_left_right_at_x(page.left() + LIST_WIDTH);
            ui.painter().rect_filled(left, 0, COAL);
            ui.scope_builder(UiBuilder::new().max_rect(left.shrink(10.0)), |ui| {
                wanted = self.lists(ui, shared).or(wanted.take())
            });
            let right = right.with_min_x(right.right() - 2.0 * SCREEN.x);
            ui.scope_builder(UiBuilder::new().max_rect(right), |ui| {
                wanted = self.form(ui, shared).or(wanted.take())
            });
        });
        let folder = wanted?;
        let (folder, file) = game_holding(&folder).unwrap_or((folder, None));
        Bench::open(&folder, file, shared).map_err(|error| self.error = error.to_string()).ok()
    }

    fn lists(&mut self, ui: &mut Ui, shared: &Shared) -> Option<PathBuf> {
        let mut wanted = None;
        ui.spacing_mut().item_spacing.y = 0.0;
        heading(ui, "New game");
        ui.add_space(4.0);
        for (place, &(name, _)) in self.templates.iter().enumerate() {
            let label = name[..1].to_uppercase() + &name[1..].replace('-', " ");
            let note = if shared.tools.is_whole_game(name) { "a whole game" } else { "" };
            if row(ui, &label, note, place == self.template).clicked() {
                self.template = place;
                self.covers.ask(name);
                self.selects_name = true;
            }
        }
        gap(ui);
        ui.horizontal(|ui| {
            heading(ui, "Your games");
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                if button(ui, "Open…", "Choose a game's folder") {
                    self.dialog = Some((
                        FileDialog::open(&shared.wake, &self.parent, |it| {
                            it.pick_folder().map(|it| vec![it])
                        }),
                        true,
                    ));
                }
            });
        });
        ui.add_space(4.0);
        for game in &self.recent {
            if row(ui, &name_of(game), "", false).tip(&shown(game)).clicked() {
                wanted = Some(game.clone());
            }
        }
        if self.recent.is_empty() {
            caption(ui, "Those that you open will be here.");
        }
        wanted
    }

    fn form(&mut self, ui: &mut Ui, shared: &Shared) -> Option<PathBuf> {
        let (rect, _) = ui.allocate_exact_size(2.0 * SCREEN, Sense::hover());
        ui.painter().rect_filled(rect, 0, COAL);
        self.cover
            .clone()
            .into_iter()
            .for_each(|cover| widgets::paint_image(ui.painter(), rect, cover));
        widgets::outline(ui.painter(), rect.shrink(DOT), DOT, EDGE);
        ui.add_space(4.0);
        ui.label(self.templates[self.template].1);
        gap(ui);
        let mut is_wanted = false;
        ui.horizontal(|ui| {
            let mut name = text_box(&mut self.name, 320.0).hint_text("Its name").show(ui);
            if std::mem::take(&mut self.selects_name) {
                name.response.request_focus();
                name.state
                    .cursor
                    .set_char_range(Some(egui::text::CCursorRange::select_all(&name.galley)));
                name.state.store(ui.ctx(), name.response.id);
            }
            self.asked.take_if(|_| name.response.changed());
            is_wanted = toggle(ui, Some(Icon::PLUS), "Make it", true)
                .tip("Make the game, and open it (Enter)")
                .clicked();
            is_wanted |= ui.input(|input| input.key_pressed(Key::Enter));
            if button(ui, "Somewhere else…", "Choose the folder to put it in") {
                self.dialog = Some((
                    FileDialog::open(&shared.wake, &self.parent, |it| {
                        it.pick_folder().map(|it| vec![it])
                    }),
                    false,
                ));
            }
        });
        caption(ui, format!("Its files will be in {}", shown(&self.folder())));
        ui.label(RichText::new(&self.error).font(CODE).color(FLAME));
        let made = is_wanted.then(|| {
            shared.tools.create(&self.folder(), self.name.trim(), self.templates[self.template].0)
        })?;
        made.map_err(|error| self.error = error.to_string()).ok().map(|()| self.folder())
    }
}
