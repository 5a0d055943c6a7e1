//! The tabs, and which of the game's files belong to each.

use egui::{Align, Layout, ScrollArea, Ui};

use super::desk::{Desk, Want};
use super::dialogs::Purpose;
use super::icons::Icon;
use super::widgets::{Tip, caption, heading, row, toggle};
use crate::document::effect::Effect;
use crate::document::{Kind, extension, manifest};
use crate::project::{Project, is_asset};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Code,
    Sprites,
    Maps,
    Sounds,
    Music,
    Project,
}

impl Tab {
    /// Each with its name, its icon, and what it calls one of its files.
    pub const ALL: [(Self, &str, Icon, &str); 6] = [
        (Self::Code, "Code", Icon::CODE, "file"),
        (Self::Sprites, "Sprites", Icon::SPRITES, "sheet"),
        (Self::Maps, "Maps", Icon::MAPS, "map"),
        (Self::Sounds, "Sounds", Icon::SOUNDS, "sound"),
        (Self::Music, "Music", Icon::MUSIC, "tune"),
        (Self::Project, "Project", Icon::PROJECT, "file"),
    ];

    pub fn noun(self) -> &'static str {
        Self::ALL[self as usize].3
    }

    pub fn of(project: &mut Project, name: &str) -> Option<Self> {
        Some(match Kind::of(name) {
            Kind::Text => Self::Code,
            Kind::Picture => Self::Sprites,
            Kind::Map => Self::Maps,
            Kind::Recording => Self::Sounds,
            Kind::Mml if project.text(name).is_ok_and(|it| Effect::read(it).is_some()) => {
                Self::Sounds
            }
            Kind::Mml => Self::Music,
            Kind::Font | Kind::Other => return None,
        })
    }
}

/// The files of each tab, and the one that it shows.
#[derive(Default)]
pub struct Files {
    lists: [Vec<String>; 6],
    chosen: [Option<String>; 6],
    /// The file that the list was last scrolled to.
    seen: String,
}

impl Files {
    pub fn chosen(&self, tab: Tab) -> Option<&str> {
        self.chosen[tab as usize].as_deref()
    }

    pub fn choose(&mut self, tab: Tab, name: &str) {
        self.chosen[tab as usize] = Some(name.into());
    }

    pub fn update(&mut self, project: &mut Project) {
        let mut names = Vec::from_iter(project.files().into_iter().map(String::from));
        let place = |name: &String| {
            project.assets().iter().position(|it| it.file == *name && it.name != "cover")
        };
        names.sort_by_key(|name| {
            (
                !name.starts_with("main."),
                extension(name) != "brasa",
                place(name).unwrap_or(usize::MAX),
            )
        });
        self.lists = Default::default();
        // What is under tests/ is the pictures of replays.
        for name in names.iter().filter(|it| !it.starts_with("tests/") || extension(it) == "brasa")
        {
            Tab::of(project, name)
                .into_iter()
                .for_each(|tab| self.lists[tab as usize].push(name.clone()));
        }
        for (chosen, list) in self.chosen.iter_mut().zip(&self.lists) {
            // One that has gone stays, so that typing cannot fall into another file.
            *chosen = chosen.take().or(list.first().cloned());
        }
        self.choose(Tab::Project, manifest::FILE);
    }

    pub fn show(&mut self, ui: &mut Ui, tab: Tab, desk: &mut Desk) {
        ui.horizontal(|ui| {
            heading(ui, Tab::ALL[tab as usize].1);
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                let tip =
                    format!("Make a new {} (Ctrl+N)\nOr drop a file on the window", tab.noun());
                if toggle(ui, Some(Icon::PLUS), "New", false).tip(&tip).clicked() {
                    desk.want = Some(Want::Name(Purpose::New(tab)));
                }
            });
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let mut clicked = None;
        ScrollArea::vertical().id_salt(("files", tab as usize)).auto_shrink(false).show(ui, |ui| {
            for name in &self.lists[tab as usize] {
                let asset = desk.project.asset_of(name).map(|it| it.name.clone());
                let is_unsaved = desk.project.unsaved().any(|it| it == name);
                let label = format!(
                    "{}{}",
                    asset.as_deref().unwrap_or(name),
                    if is_unsaved { " *" } else { "" }
                );
                let note = asset.as_ref().map_or("", |_| name.rsplit('/').next().unwrap_or(name));
                let response = row(ui, &label, note, self.chosen(tab) == Some(name));
                if self.chosen(tab) == Some(name) && self.seen != *name {
                    self.seen.clone_from(name);
                    response.scroll_to_me(None);
                }
                clicked = response.clicked().then(|| name.clone()).or(clicked.take());
                match asset {
                    Some(asset)
                        if response.clone().tip("Double-click to rename").double_clicked() =>
                    {
                        desk.want = Some(Want::Name(Purpose::Rename(asset)));
                    }
                    None if is_asset(name)
                        && response.tip("Double-click to make it an asset").double_clicked() =>
                    {
                        desk.bring_in(&desk.project.folder().join(name));
                    }
                    _ => {}
                }
            }
            if self.lists[tab as usize].is_empty() {
                caption(ui, "None yet.");
            }
        });
        clicked.into_iter().for_each(|name| self.choose(tab, &name));
    }
}
