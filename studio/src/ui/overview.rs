//! The game as a whole: its name, capabilities and assets, its tests, and sending it out.

use std::ffi::OsStr;
use std::path::Path;
use std::time::Duration;

use brasa_desktop::files::write_atomically;
use brasa_hostcalls::CAPABILITIES;
use brasa_machine::wording::{count, slug};
use brasa_machine::{Error, replay};
use egui::{Align, CentralPanel, Label, Layout, RichText, ScrollArea, Sense, Ui};

use super::desk::{Desk, Want};
use super::dialogs::{FileDialog, Purpose};
use super::game_pane::GamePane;
use super::icons::Icon;
use super::start::shown;
use super::theme::{COAL, DIM, FLAME, GOLD, MOSS, NIGHT, PAPER, SKY, SMALL};
use super::widgets::{
    Tip, button, caption, field, heading, icon_button, panel, row, text_box, toggle,
};
use crate::document::manifest::{Manifest, plain_name};
use crate::work::Worker;
use crate::work::command::{self, Command};
use crate::work::game::FIRST_SHOWN;

const EXPORT_FOLDER: &str = "export";
const USES: [(&str, &str); 7] = [
    ("gfx", "Drawing"),
    ("audio", "Sound and music"),
    ("input", "Gamepads, the keys that stand for one, and the mouse"),
    ("keyboard", "Every key, and typed text"),
    ("asset", "Reading data, and loading assets while playing"),
    ("mem", "Saving on the memory card"),
    ("log", "Printing"),
];
/// Each button's label and tip, its target, and how its file ends.
const EXPORTS: [(&str, &str, Option<&str>, &str); 5] = [
    ("Web page", "One file that plays in any browser", Some("web"), ".html"),
    ("itch.io", "The page in a zip, as itch.io wants it", Some("web"), "-web.zip"),
    ("Program", "A program for this kind of computer", None, std::env::consts::EXE_SUFFIX),
    ("Windows", "A program for Windows", Some("windows"), ".exe"),
    (".pbx", "A cartridge, for anyone who has Brasa", None, ".pbx"),
];

#[derive(Default)]
pub struct Overview {
    test_name: String,
    /// It writes a test, and gives its name.
    recorder: Option<Worker<(), Result<String, Error>>>,
    command: Option<Command>,
    dialog: Option<FileDialog>,
}

fn change(desk: &mut Desk, change: impl FnOnce(&mut Manifest)) {
    let outcome = desk.project.edit_manifest(|manifest| {
        change(manifest);
        Ok(())
    });
    desk.project.check(outcome);
}

/// A name for a replay that is no file's yet.
fn free_test(game: &Path, stem: &str) -> String {
    let endings = [String::new()].into_iter().chain((2..).map(|number| format!("-{number}")));
    let mut names = endings.map(|ending| format!("tests/{stem}{ending}.replay"));
    names.find(|name| !game.join(name).exists()).unwrap_or_default()
}

fn card(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) {
    panel(COAL, 10).show(ui, |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        ui.set_width(ui.available_width());
        heading(ui, title);
        ui.vertical(contents);
    });
}

impl Overview {
    pub fn show(&mut self, ui: &mut Ui, desk: &mut Desk, game: &GamePane) {
        self.take_news(desk);
        CentralPanel::default().frame(panel(NIGHT, 12)).show_inside(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(12.0, 12.0);
            ui.columns_const(|[left, right]| {
                card(left, "Game", |ui| names(ui, desk));
                card(left, "Capabilities", |ui| capabilities(ui, desk));
                card(left, "Assets", |ui| self.assets(ui, desk));
                card(right, "Tests", |ui| self.tests(ui, desk, game));
                card(right, "Export", |ui| self.exports(ui, desk));
                card(right, "Results", |ui| self.results(ui, desk));
            });
        });
    }

    fn take_news(&mut self, desk: &mut Desk) {
        self.command.iter_mut().for_each(Command::update);
        if let Some(written) = self.recorder.as_ref().and_then(Worker::answer) {
            self.recorder = None;
            desk.project
                .check(written)
                .into_iter()
                .for_each(|name| desk.project.tell(format!("Recorded {name}")));
        }
        if let Some(chosen) = self.dialog.as_ref().and_then(FileDialog::answer) {
            self.dialog = None;
            let chosen = desk
                .project
                .check(chosen.map_err(|it| format!("{it}. Drop files on the window instead")));
            chosen.iter().flatten().for_each(|path| desk.bring_in(path));
        }
    }

    fn assets(&mut self, ui: &mut Ui, desk: &mut Desk) {
        ui.horizontal(|ui| {
            if toggle(ui, Some(Icon::PLUS), "Add files…", false)
                .tip("Copy pictures, maps, sounds, fonts or data into the game")
                .clicked()
            {
                self.dialog = Some(FileDialog::open(
                    &desk.wake,
                    desk.project.folder(),
                    rfd::FileDialog::pick_files,
                ));
            }
            caption(ui, " or drop them on the window");
        });
        ScrollArea::vertical().id_salt("assets").auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(2.0, 2.0);
            for asset in desk.project.assets().to_vec() {
                let size = egui::vec2(ui.available_width(), super::theme::ROW);
                ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
                    if icon_button(ui, Icon::CROSS, "Take it out of the game. Its file stays") {
                        change(desk, |manifest| manifest.remove_asset(&asset.name));
                    }
                    if icon_button(ui, Icon::PENCIL, "Rename it, in the code too") {
                        desk.want = Some(Want::Name(Purpose::Rename(asset.name.clone())));
                    }
                    if row(ui, &asset.name, &asset.file, false).clicked() {
                        desk.want = Some(Want::Open(asset.file));
                    }
                });
            }
        });
    }

    fn tests(&mut self, ui: &mut Ui, desk: &mut Desk, game: &GamePane) {
        let replays = desk.project.files().iter().filter(|it| it.ends_with(".replay")).count();
        caption(
            ui,
            format!(
                "A test plays the game again as you played it, and fails if any frame's picture, sound or log has changed. This game has {}.",
                count(replays as u64, "replay")
            ),
        );
        ui.horizontal(|ui| {
            ui.add(text_box(&mut self.test_name, 180.0).hint_text("A name for it"));
            let label = if self.recorder.is_some() { "Recording…" } else { "Record the play" };
            let tip = "Save every file, and keep the play up to the moment on show as a test";
            if toggle(ui, Some(Icon::RECORD), label, false).tip(tip).clicked()
                && self.recorder.is_none()
                && desk.save()
            {
                let outcome = self.record(desk, game);
                desk.project.check(outcome);
            }
        });
        ui.horizontal(|ui| {
            if toggle(ui, Some(Icon::PLAY), "Run tests", false)
                .tip("Save every file, and run `brasa test`")
                .clicked()
            {
                self.run(desk, &["test"]);
            }
            if toggle(ui, Some(Icon::TICK), "Accept changes", false)
                .tip("Make the tests expect what the game does now")
                .clicked()
            {
                self.run(desk, &["test", "--update"]);
            }
            if button(
                ui,
                "Monkey",
                "Play ten minutes at random, looking for a trap.\nOne that is found becomes a test",
            ) {
                let name = free_test(desk.project.folder(), "monkey");
                self.run(
                    desk,
                    &["monkey", ".", "--seed", &fastrand::u16(..).to_string(), "-o", &name],
                );
            }
        });
    }

    fn record(&mut self, desk: &Desk, game: &GamePane) -> Result<(), &'static str> {
        let cartridge = game
            .cartridge
            .clone()
            .filter(|_| game.build_error.is_none())
            .ok_or("The game must build first")?;
        let play =
            desk.game.status().play.clone().filter(|(_, history)| history.frames() > FIRST_SHOWN);
        let (config, history) = play.ok_or("Play the game first: that play becomes the test")?;
        let (folder, name) =
            (desk.project.folder().to_owned(), std::mem::take(&mut self.test_name));
        let stem = if name.trim().is_empty() { "play".into() } else { slug(&name) };
        let name = free_test(&folder, &stem);
        let write = move |()| {
            let text = replay::recording(&cartridge, &config, &history)?;
            write_atomically(&folder.join(&name), text.as_bytes()).map(|()| name.clone())
        };
        self.recorder.insert(Worker::new(&desk.wake, Duration::ZERO, write)).ask(());
        Ok(())
    }

    fn exports(&mut self, ui: &mut Ui, desk: &mut Desk) {
        caption(
            ui,
            format!(
                "Each saves every file, and writes one file in {}.",
                shown(&desk.project.folder().join(EXPORT_FOLDER))
            ),
        );
        ui.horizontal_wrapped(|ui| {
            for (label, tip, target, ending) in EXPORTS {
                if button(ui, label, tip) {
                    let file = format!(
                        "{EXPORT_FOLDER}/{}{ending}",
                        slug(desk.project.manifest().text("title"))
                    );
                    let command =
                        if ending == ".pbx" { &["build", "--release"][..] } else { &["export"] };
                    let target = Vec::from_iter(target.into_iter().flat_map(|it| ["--target", it]));
                    self.run(desk, &[command, &[".", "-o", &file], &target].concat());
                }
            }
            if button(ui, "Show the folder", "Open the game's folder in the file manager") {
                let shown = command::show_folder(desk.project.folder());
                desk.project.check(
                    shown.map_err(|error| format!("No file manager could be started: {error}")),
                );
            }
        });
    }

    fn run(&mut self, desk: &mut Desk, arguments: &[&str]) {
        if desk.save() {
            let words = Vec::from_iter(arguments.iter().map(OsStr::new));
            let started = Command::start(desk.project.folder(), &words, desk.wake.clone());
            self.command = desk.project.check(started);
            self.command
                .iter_mut()
                .for_each(|it| it.lines.push(format!("$ brasa {}", arguments.join(" "))));
        }
    }

    fn results(&mut self, ui: &mut Ui, desk: &mut Desk) {
        let area = ScrollArea::vertical().id_salt("results").auto_shrink(false);
        area.stick_to_bottom(true).show(ui, |ui| {
            let mut say = |text: &str, colour| {
                ui.add(
                    Label::new(RichText::new(text).font(SMALL).color(colour)).sense(Sense::CLICK),
                )
            };
            let Some(command) = &self.command else {
                return drop(say("What tests and exports say will be here.", DIM));
            };
            for line in &command.lines {
                let picture = line.rsplit(": ").next().filter(|it| it.ends_with(".png"));
                let response = say(
                    line,
                    match line.split([' ', ':']).next() {
                        _ if picture.is_some() => SKY,
                        Some("$") => DIM,
                        Some("ok") => MOSS,
                        Some("FAILED" | "error") => FLAME,
                        _ => PAPER,
                    },
                );
                if let Some(picture) = picture.filter(|_| response.tip("Click to see it").clicked())
                {
                    desk.want = Some(Want::Open(plain_name(picture)));
                }
            }
            match command.outcome {
                Some(true) => say("Done.", MOSS),
                Some(false) if command.lines.iter().any(|it| it.contains(" differs")) => {
                    say("If you meant that change, press Accept changes.", GOLD)
                }
                Some(false) if command.lines.iter().any(|it| it.contains("reproduces it")) => {
                    say("That is now a test, which fails until the trap is mended.", GOLD)
                }
                Some(false) => say("It did not succeed.", FLAME),
                None => say("Working…", DIM),
            };
        });
    }
}

fn names(ui: &mut Ui, desk: &mut Desk) {
    let keys = [
        ("title", "Shown to the player"),
        ("version", "Shown to the player"),
        ("id", "Names the memory card. Keep it, or players lose their saves"),
    ];
    for (key, tip) in keys {
        ui.horizontal(|ui| {
            ui.allocate_ui(egui::vec2(64.0, 20.0), |ui| {
                ui.set_width(64.0);
                caption(ui, key).tip(tip);
            });
            if let Some(text) =
                field(ui, key, desk.project.manifest().text(key), "", ui.available_width())
            {
                change(desk, |manifest| manifest.set_text(key, &text));
            }
        });
    }
}

fn capabilities(ui: &mut Ui, desk: &mut Desk) {
    let granted = desk.project.manifest().capabilities();
    ui.horizontal_wrapped(|ui| {
        for &name in CAPABILITIES {
            let is_on = granted.iter().any(|it| it == name);
            let tip = USES.iter().find(|it| it.0 == name).map_or(name, |it| it.1);
            if toggle(ui, None, name, is_on).tip(tip).clicked() {
                change(desk, |manifest| manifest.set_capability(name, !is_on));
            }
        }
    });
}
