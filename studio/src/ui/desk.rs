//! What the editors share, and what they ask of the bench.

use std::path::Path;

use super::dialogs::Purpose;
use crate::document::manifest::plain_name;
use crate::project::Project;
use crate::work::Wake;
use crate::work::game::Game;

/// What an editor asks of the bench.
pub enum Want {
    Open(String),
    /// A file, at a line and a column.
    GoTo(String, u32, u32),
    Name(Purpose),
    /// To see MML as text, or no longer.
    Text(bool),
}

/// What every editor works with.
pub struct Desk {
    pub project: Project,
    pub game: Game,
    pub wake: Wake,
    /// For the status line, about what is under the pointer.
    pub hint: String,
    pub want: Option<Want>,
}

impl Desk {
    /// Saves every file, and says whether it could.
    pub fn save(&mut self) -> bool {
        let saved = self.project.save_all();
        self.project.check(saved).is_some()
    }

    pub fn bring_in(&mut self, path: &Path) {
        self.project.begin_step();
        let brought = self.project.bring_in(path);
        self.want = self.project.check(brought).map(Want::Open);
    }

    /// Gives a text file new characters, or tells why there are none.
    pub fn write(&mut self, name: &str, text: Result<&str, &String>) {
        let outcome =
            text.map_err(String::clone).and_then(|text| self.project.edit_text(name, text));
        self.project.check(outcome);
    }
}

/// The first `file:line:column` in a message that is of one of the game's files.
pub fn place_in(message: &str, project: &Project) -> Option<Want> {
    let message = plain_name(message);
    project
        .files()
        .into_iter()
        .filter_map(|name| {
            let after = message.split_once(&format!("{name}:"))?.1;
            let mut numbers =
                after.split(|it: char| !it.is_ascii_digit()).map(|it| it.parse().ok());
            Some((name, numbers.next()??, numbers.next().flatten().unwrap_or(1)))
        })
        .max_by_key(|(name, ..)| name.len())
        .map(|(name, line, column)| Want::GoTo(name.into(), line, column))
}
