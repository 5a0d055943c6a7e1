//! The screens. They show documents and ask for edits, and keep no work of their own.

mod bench;
mod code;
mod desk;
mod dialogs;
mod files;
mod font;
mod game_pane;
mod icons;
mod maps;
mod music;
mod overview;
mod sounds;
mod sprites;
mod start;
mod status_line;
mod theme;
mod tools;
mod viewport;
mod widgets;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use brasa_desktop::window::Pane;
use brasa_machine::Error;
use brasa_machine::wording::printable;
use egui::{Context, Key, Modifiers};
pub use theme::context;

use self::bench::{Bench, Leave};
use self::start::Start;
use crate::Tools;
use crate::document::manifest;
use crate::work::Wake;
use crate::work::game::{Game, Order};

/// What outlasts any one game.
pub struct Shared {
    tools: Arc<dyn Tools>,
    /// The studio's own folder, for drafts and the list of recent games.
    home: PathBuf,
    pub pane: Pane,
    game: Game,
    wake: Wake,
}

enum Screen {
    Start(Box<Start>),
    Bench(Box<Bench>),
    Gone,
}

pub struct Studio {
    pub shared: Shared,
    screen: Screen,
}

impl Studio {
    /// `place` is a game's folder or a file in it, or else what to fill in on the first page.
    pub fn new(
        tools: Arc<dyn Tools>,
        home: PathBuf,
        pane: Pane,
        game: Game,
        wake: Wake,
        place: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let shared = Shared { tools, home, pane, game, wake };
        let screen = match place.as_deref().and_then(game_holding) {
            Some((folder, file)) => Screen::Bench(Bench::open(&folder, file, &shared)?.into()),
            None => Screen::Start(Start::new(place, &shared)?.into()),
        };
        Ok(Self { shared, screen })
    }

    pub fn title(&self) -> String {
        match &self.screen {
            Screen::Bench(bench) => format!("{} - Brasa studio", printable(&bench.title())),
            _ => "Brasa studio".into(),
        }
    }

    pub fn is_playing(&self) -> bool {
        matches!(&self.screen, Screen::Bench(bench) if bench.is_playing())
    }

    pub fn ask_to_quit(&mut self) {
        match &mut self.screen {
            Screen::Bench(bench) => bench.ask_to_leave(Leave::Quit),
            _ => self.screen = Screen::Gone,
        }
    }

    pub fn has_quit(&self) -> bool {
        matches!(self.screen, Screen::Gone)
    }

    /// Any unsaved work is left as drafts.
    pub fn close_game(&mut self) {
        self.screen = Screen::Gone;
        self.shared.game.order(Order::Close);
    }

    pub fn show(&mut self, context: &Context) {
        if context.input_mut(|input| input.consume_key(Modifiers::COMMAND, Key::Q)) {
            self.ask_to_quit();
        }
        match &mut self.screen {
            Screen::Start(start) => {
                let Some(bench) = start.show(context, &self.shared) else { return };
                self.screen = Screen::Bench(bench.into());
            }
            Screen::Bench(bench) => {
                let Some(leave) = bench.show(context, &mut self.shared) else { return };
                self.close_game();
                if let (Leave::Start, Ok(start)) = (leave, Start::new(None, &self.shared)) {
                    self.screen = Screen::Start(start.into());
                }
            }
            Screen::Gone => {}
        }
        context.request_repaint();
    }
}

/// The folder of the game that `place` is, or is a file of; and that file's name there.
fn game_holding(place: &Path) -> Option<(PathBuf, Option<String>)> {
    let place = place.canonicalize().ok()?;
    let reach = if place.is_dir() { 1 } else { usize::MAX };
    let folder = place.ancestors().take(reach).find(|it| it.join(manifest::FILE).is_file())?;
    let file = place.strip_prefix(folder).ok()?.to_str().filter(|it| !it.is_empty());
    Some((folder.into(), file.map(manifest::plain_name)))
}
