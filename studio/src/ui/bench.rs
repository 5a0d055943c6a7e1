//! An open game: the tabs along the top, an editor, and the game beside it.

use std::path::Path;

use brasa_machine::Error;
use brasa_player::emblem;
use egui::{
    Align, CentralPanel, Context, Event, Key, Layout, Modifiers, RichText, Sense, SidePanel,
    TopBottomPanel, Ui, Vec2,
};

use super::code::Code;
use super::desk::{Desk, Want, place_in};
use super::dialogs::{self, Naming, Purpose};
use super::files::{Files, Tab};
use super::game_pane::{CONTROLS_HEIGHT, GamePane, SCREEN};
use super::icons::{Icon, paint_emblem};
use super::maps::Maps;
use super::music::Music;
use super::overview::Overview;
use super::sounds::Sounds;
use super::sprites::Sprites;
use super::status_line::StatusLine;
use super::theme::{ASH, COAL, CODE, DOT, GOLD, HEARTH, NIGHT};
use super::widgets::{Tip, empty_state, gap, icon_button_if, panel, toggle};
use super::{Shared, start};
use crate::document::{Document, Kind};
use crate::project::Project;
use crate::work::game::{Channel, Order};
use crate::work::keeper::Keeper;

const DIGITS: [Key; 6] = [Key::Num1, Key::Num2, Key::Num3, Key::Num4, Key::Num5, Key::Num6];
/// In a window this wide, the game beside the editor is twice its size.
const WIDE: f32 = 1700.0;
/// It leaves room for the game at three times its size, in a window of 1280.
const LOG_WIDTH: f32 = 280.0;

#[derive(Clone, Copy)]
pub enum Leave {
    Quit,
    Start,
}

pub struct Bench {
    desk: Desk,
    keeper: Keeper,
    /// The project's count of changes when the threads were last told of them.
    told: u64,
    tab: Tab,
    files: Files,
    game: GamePane,
    editors: Editors,
    /// The file on show in the last frame.
    shown: Option<String>,
    /// The MML file that is shown as text.
    as_text: Option<String>,
    naming: Option<Naming>,
    leaving: Option<Leave>,
    status: StatusLine,
    /// Whether the last key typed a character.
    is_typing: bool,
}

struct Editors {
    code: Code,
    sprites: Sprites,
    maps: Maps,
    sounds: Sounds,
    music: Music,
    overview: Overview,
}

impl Bench {
    pub fn open(folder: &Path, file: Option<String>, shared: &Shared) -> Result<Self, Error> {
        let (project, drafts) = Project::open(folder, &shared.home)?;
        start::note_recent(&shared.home, project.folder());
        let (wake, game) = (shared.wake.clone(), shared.game.clone());
        let (sprites, maps, music, overview) = Default::default();
        Ok(Self {
            keeper: Keeper::start(drafts, project.sources(), wake.clone()),
            editors: Editors {
                code: Code::new(&wake),
                sounds: Sounds::new(&wake),
                sprites,
                maps,
                music,
                overview,
            },
            desk: Desk { project, game, wake, hint: String::new(), want: file.map(Want::Open) },
            told: 0,
            tab: Tab::Code,
            files: Files::default(),
            game: GamePane::new(shared),
            shown: None,
            as_text: None,
            naming: None,
            leaving: None,
            status: StatusLine::default(),
            is_typing: false,
        })
    }

    pub fn title(&self) -> String {
        let project = &self.desk.project;
        let mark = if project.unsaved().next().is_some() { "*" } else { "" };
        format!("{mark}{:.100}", project.manifest().text("title"))
    }

    pub fn is_playing(&self) -> bool {
        self.game.is_playing
    }

    pub fn ask_to_leave(&mut self, leave: Leave) {
        self.leaving = Some(leave);
    }

    /// Says when it is done with.
    pub fn show(&mut self, context: &Context, shared: &mut Shared) -> Option<Leave> {
        self.follow_input(context);
        self.follow_changes();
        self.game.update(context);
        if self.game.is_playing {
            context.memory_mut(egui::Memory::stop_text_input);
        }
        self.desk.hint.clear();
        TopBottomPanel::top("tabs")
            .frame(panel(COAL, 6))
            .show(context, |ui| ui.horizontal(|ui| self.tabs(ui)));
        let status = TopBottomPanel::bottom("status")
            .exact_height(24.0)
            .frame(panel(COAL, 4))
            .show(context, |ui| ui.max_rect());
        let scale =
            if context.content_rect().width() >= WIDE && !self.game.is_large { 2.0 } else { 1.0 };
        let width = if self.game.is_large { LOG_WIDTH } else { SCREEN.x * scale + 16.0 };
        let side = SidePanel::right("side").resizable(false).exact_width(width);
        side.frame(panel(COAL, 8)).show(context, |ui| self.side(ui, shared, scale));
        CentralPanel::default().frame(panel(NIGHT, 0)).show(context, |ui| {
            match self.game.is_large {
                true => self.large_game(ui, shared),
                // What is half typed in a box belongs to one file.
                false => {
                    ui.push_id(self.files.chosen(self.tab).map(String::from), |ui| self.editor(ui))
                        .inner
                }
            }
        });
        let usual = match self.game.is_playing {
            true => "The game has the keyboard. Esc pauses it.",
            false => self.files.chosen(self.tab).unwrap_or_default(),
        };
        self.status.show(context, status.inner, &mut self.desk, usual);
        let leave = self.ask_questions(context);
        if self.desk.want.is_some() || self.told != self.desk.project.changes() {
            self.follow_changes();
            context.request_repaint();
        }
        leave
    }

    fn follow_input(&mut self, context: &Context) {
        let (events, dropped) =
            context.input(|input| (input.events.clone(), input.raw.dropped_files.clone()));
        let has = |wanted: fn(&Event) -> bool| events.iter().any(wanted);
        let is_letter = has(|it| matches!(it, Event::Text(text) if text != " "))
            && context.wants_keyboard_input();
        let is_press = has(|it| match it {
            Event::Key { pressed, .. } | Event::PointerButton { pressed, .. } => *pressed,
            _ => matches!(it, Event::Text(_) | Event::Paste(_) | Event::Cut),
        });
        // A word is one step, and so is all from a press to the next.
        if is_press && !(std::mem::replace(&mut self.is_typing, is_letter) && is_letter) {
            self.desk.project.begin_step();
        }
        for path in dropped.into_iter().filter_map(|file| file.path) {
            self.desk.bring_in(&path);
        }
        if context.memory(|memory| memory.top_modal_layer().is_some()) {
            return;
        }
        let pressed = |modifiers, key| context.input_mut(|input| input.consume_key(modifiers, key));
        let command = |key| pressed(Modifiers::COMMAND, key);
        if command(Key::S) {
            self.save();
        }
        if command(Key::N) {
            self.desk.want = Some(Want::Name(Purpose::New(self.tab)));
        }
        if let Some(place) = DIGITS.into_iter().position(command) {
            self.turn_to(Tab::ALL[place].0);
        }
        if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || command(Key::Y) {
            self.retrace(context, Project::redo);
        } else if command(Key::Z) {
            self.retrace(context, Project::undo);
        }
    }

    fn retrace(&mut self, context: &Context, how: fn(&mut Project, &str)) {
        // A box with the focus would go on showing what was typed in it.
        if self.tab != Tab::Code && self.as_text != self.shown {
            context.memory_mut(egui::Memory::stop_text_input);
        }
        if let Some(name) = self.files.chosen(self.tab) {
            how(&mut self.desk.project, name);
            self.editors.code.show_next_change();
        }
    }

    fn save(&mut self) {
        let project = &mut self.desk.project;
        let names = project.unsaved().collect::<Vec<_>>().join(", ");
        if self.desk.save() && !names.is_empty() {
            self.desk.project.tell(format!("Saved {names}"));
        }
    }

    fn turn_to(&mut self, tab: Tab) {
        (self.tab, self.game.is_large) = (tab, false);
        self.game.set_playing(false);
    }

    /// Takes in what has happened on the disk and what the editors want, and tells the threads.
    fn follow_changes(&mut self) {
        for news in self.keeper.news.try_iter() {
            let listing = self
                .desk
                .project
                .check(news.map_err(|it| format!("Unsaved work would not outlive a crash: {it}")));
            listing.into_iter().for_each(|listing| self.desk.project.follow_listing(listing));
        }
        match self.desk.want.take() {
            Some(Want::Open(name)) => self.open_file(&name),
            Some(Want::GoTo(name, line, column)) => {
                self.open_file(&name);
                self.as_text = Some(name);
                self.editors.code.go_to(line, column);
            }
            Some(Want::Name(purpose)) => {
                self.naming = Some(Naming::new(purpose, &self.desk.project))
            }
            Some(Want::Text(shows_text)) => {
                self.as_text = self.shown.clone().filter(|_| shows_text)
            }
            None => {}
        }
        let project = &mut self.desk.project;
        if std::mem::replace(&mut self.told, project.changes()) != project.changes() {
            self.files.update(project);
            self.keeper.keep(project.sources());
            self.game.rebuild(project.sources());
        }
    }

    fn open_file(&mut self, name: &str) {
        if let Some(tab) = Tab::of(&mut self.desk.project, name) {
            self.files.choose(tab, name);
            self.turn_to(tab);
        }
    }

    fn tabs(&mut self, ui: &mut Ui) {
        let (flame, response) = ui.allocate_exact_size(Vec2::splat(16.0 * DOT), Sense::CLICK);
        paint_emblem(ui.painter(), emblem::FLAME, flame.min, DOT);
        if response.tip("Start or open another game").clicked() {
            self.ask_to_leave(Leave::Start);
        }
        gap(ui);
        for (number, (tab, name, icon, _)) in (1..).zip(Tab::ALL) {
            let is_on = tab == self.tab && !self.game.is_large;
            if toggle(ui, Some(icon), name, is_on).tip(&format!("Ctrl+{number}")).clicked() {
                self.turn_to(tab);
            }
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let is_unsaved = self.desk.project.unsaved().next().is_some();
            if toggle(ui, Some(Icon::SAVE), "Save", is_unsaved)
                .tip("Save every file (Ctrl+S)")
                .clicked()
            {
                self.save();
            }
            let document =
                self.files.chosen(self.tab).and_then(|it| self.desk.project.document(it).ok());
            let [can_redo, can_undo] =
                [Document::to_redo, Document::to_undo].map(|it| document.and_then(it).is_some());
            if icon_button_if(ui, can_redo, Icon::REDO, "Redo (Ctrl+Y)") {
                self.retrace(ui.ctx(), Project::redo);
            }
            if icon_button_if(ui, can_undo, Icon::UNDO, "Undo (Ctrl+Z)") {
                self.retrace(ui.ctx(), Project::undo);
            }
            gap(ui);
            ui.add(
                egui::Label::new(
                    RichText::new(self.desk.project.manifest().text("title")).color(ASH),
                )
                .truncate(),
            );
        });
    }

    fn side(&mut self, ui: &mut Ui, shared: &mut Shared, scale: f32) {
        if !self.game.is_large {
            self.game.show(ui, &mut shared.pane, scale);
        }
        let has_list = self.tab != Tab::Project && !self.game.is_large;
        if has_list {
            let height = (ui.available_height() * 0.6).round();
            ui.allocate_ui(egui::vec2(ui.available_width(), height), |ui| {
                self.files.show(ui, self.tab, &mut self.desk)
            });
        }
        let line = panel(NIGHT, 6).show(ui, |ui| self.game.log(ui)).inner;
        if let Some(want) = line.and_then(|line| place_in(&line, &self.desk.project)) {
            self.desk.want = Some(want);
        }
    }

    fn large_game(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let (room, density) = (ui.max_rect(), ui.pixels_per_point());
        let most = ((room.size() - egui::vec2(16.0, 16.0 + CONTROLS_HEIGHT)) / SCREEN).min_elem();
        let scale = (most * density).floor().max(1.0) / density;
        let size = SCREEN * scale + egui::vec2(0.0, CONTROLS_HEIGHT);
        let place = egui::Rect::from_min_size((room.center() - size / 2.0).round(), size);
        ui.scope_builder(egui::UiBuilder::new().max_rect(place), |ui| {
            self.game.show(ui, &mut shared.pane, scale)
        });
    }

    fn editor(&mut self, ui: &mut Ui) {
        let (desk, editors, chosen) =
            (&mut self.desk, &mut self.editors, self.files.chosen(self.tab));
        if self.shown.as_deref() != chosen {
            self.shown = chosen.map(String::from);
            desk.game.order(Order::Listen(Channel::Document, None));
        }
        let Some(name) = chosen else {
            let noun = self.tab.noun();
            empty_state(
                ui,
                &format!("This game has no file for a {noun} yet"),
                "Drop a file on this window, or",
            );
            gap(ui);
            if ui
                .vertical_centered(|ui| {
                    toggle(ui, Some(Icon::PLUS), &format!("Make a {noun}"), true)
                })
                .inner
                .clicked()
            {
                desk.want = Some(Want::Name(Purpose::New(self.tab)));
            }
            return;
        };
        let read_only = match desk.project.document(name) {
            Ok(document) => document.read_only().filter(|_| Kind::of(name) != Kind::Recording),
            Err(reason) => return empty_state(ui, "This cannot be opened", &reason),
        };
        if let Some(reason) = read_only {
            TopBottomPanel::top("read only").frame(panel(HEARTH, 8)).show_inside(ui, |ui| {
                ui.label(
                    RichText::new(format!("{name} is read-only: {reason}.")).font(CODE).color(GOLD),
                );
            });
        }
        match (self.tab, Kind::of(name)) {
            (Tab::Project, _) => editors.overview.show(ui, desk, &self.game),
            (_, Kind::Picture) => editors.sprites.show(ui, desk, name),
            (_, Kind::Map) => editors.maps.show(ui, desk, name),
            (_, Kind::Recording) => editors.sounds.show_recording(ui, desk, name),
            (_, Kind::Mml) if self.as_text != self.shown => {
                match Tab::of(&mut desk.project, name) {
                    Some(Tab::Sounds) => editors.sounds.show(ui, desk, name),
                    _ => editors.music.show(ui, desk, name),
                }
            }
            _ => editors.code.show(ui, desk, name, self.game.is_playing),
        }
    }

    fn ask_questions(&mut self, context: &Context) -> Option<Leave> {
        let project = &mut self.desk.project;
        if project.conflict().is_some() {
            dialogs::settle_conflict(context, project);
            return None;
        }
        let Some(leave) = self.leaving else {
            let made = self.naming.as_mut()?.show(context, project)?;
            (self.naming, self.desk.want) = (None, made.map(Want::Open));
            return None;
        };
        let names = project.unsaved().collect::<Vec<_>>().join("\n");
        if !names.is_empty() {
            let body = |ui: &mut Ui| {
                dialogs::words(ui, format!("These have changes that are not saved:\n\n{names}"))
            };
            let choice = dialogs::ask(
                context,
                "Save before closing?",
                &["Save", "Discard", "Cancel"],
                body,
            )?;
            if choice == 2 || (choice == 0 && !self.desk.save()) {
                self.leaving = None;
                return None;
            }
        }
        let mut nothing_unsaved = self.desk.project.sources();
        nothing_unsaved.drafts.clear();
        self.keeper.keep(nothing_unsaved);
        self.told = self.desk.project.changes();
        Some(leave)
    }
}
