//! The client's breakpoints, and the statements that they are on.

use super::launch::Game;
use super::wire::Client;
use brasa_compiler::debugger::{Probe, Statement};
use brasa_vm::Inspector;
use serde::Deserialize;
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Deserialize)]
pub(super) struct Arguments {
    source: SourceArgument,
    breakpoints: Option<Vec<Wish>>,
    /// The older way to give them.
    #[serde(default)]
    lines: Vec<u32>,
}

#[derive(Deserialize)]
struct SourceArgument {
    #[serde(default)]
    path: PathBuf,
}

#[derive(Deserialize)]
struct Wish {
    line: u32,
    column: Option<u32>,
    condition: Option<String>,
}

struct Breakpoint {
    id: u64,
    path: PathBuf,
    wish: Wish,
    /// Each copy of its statement.
    statements: Vec<usize>,
}

impl Breakpoint {
    fn unverified(&self, reason: &str, message: &str) -> Value {
        json!({
            "id": self.id, "verified": false, "line": self.wish.line,
            "reason": reason, "message": message,
        })
    }
}

/// A breakpoint that has been reached.
pub(super) struct Hit {
    pub id: u64,
    /// Why its condition has no answer, which stops the game too.
    pub complaint: Option<String>,
}

#[derive(Default)]
pub(super) struct Breakpoints {
    all: Vec<Breakpoint>,
    /// Whether each statement has any.
    marked: Vec<bool>,
    last_id: u64,
}

impl Breakpoints {
    pub fn any_is_placed(&self) -> bool {
        self.all.iter().any(|breakpoint| !breakpoint.statements.is_empty())
    }

    /// Replaces those of one file, and gives how many there are now. They come last.
    pub fn set(&mut self, arguments: Arguments) -> usize {
        let path = arguments.source.path.canonicalize().unwrap_or(arguments.source.path);
        let by_line = || {
            arguments
                .lines
                .iter()
                .map(|&line| Wish { line, column: None, condition: None })
                .collect()
        };
        let wishes = arguments.breakpoints.unwrap_or_else(by_line);
        self.all.retain(|breakpoint| breakpoint.path != path);
        let count = wishes.len();
        for wish in wishes {
            self.last_id += 1;
            self.all.push(Breakpoint {
                id: self.last_id,
                path: path.clone(),
                wish,
                statements: Vec::new(),
            });
        }
        count
    }

    /// The reply to `setBreakpoints` before there is a program to put them in.
    pub fn pending(&self, count: usize) -> Vec<Value> {
        let describe = |new: &Breakpoint| new.unverified("pending", "the game is not launched yet");
        self.all[self.all.len() - count..].iter().map(describe).collect()
    }

    /// Puts the last `count` on their statements, and describes them.
    pub fn place(
        &mut self,
        count: usize,
        game: &Game,
        statements: &[Statement],
        client: &Client,
    ) -> Vec<Value> {
        let mut files: Vec<_> = statements.iter().map(Statement::file).collect();
        files.sort_unstable();
        files.dedup();
        let paths: Vec<_> =
            files.iter().map(|file| game.path_of(file).canonicalize().ok()).collect();
        let describe = |breakpoint: &mut Breakpoint| {
            let file = paths
                .iter()
                .position(|path| path.as_ref() == Some(&breakpoint.path))
                .map(|index| files[index]);
            breakpoint.statements = file
                .map(|file| nearest(&breakpoint.wish, file, statements, client))
                .unwrap_or_default();
            match breakpoint.statements.first().map(|&index| statements[index]) {
                Some(found) => {
                    let (line, column) = client.position(found.line(), found.utf16_column());
                    json!({
                        "id": breakpoint.id, "verified": true,
                        "source": game.source(found.file()), "line": line, "column": column,
                    })
                }
                None if file.is_some() => {
                    breakpoint.unverified("failed", "there is no code on or after this line")
                }
                None => breakpoint.unverified("failed", "the game runs no code of this file"),
            }
        };
        let older = self.all.len().saturating_sub(count);
        let described = self.all[older..].iter_mut().map(describe).collect();
        self.marked = vec![false; statements.len()];
        self.all
            .iter()
            .flat_map(|breakpoint| &breakpoint.statements)
            .for_each(|&index| self.marked[index] = true);
        described
    }

    /// The breakpoint that stops the game at the start of a statement.
    pub fn hit(
        &self,
        index: usize,
        statement: &Statement,
        game: &Game,
        view: &Inspector,
    ) -> Option<Hit> {
        if self.marked.get(index) != Some(&true) {
            return None;
        }
        let mut here = self.all.iter().filter(|breakpoint| breakpoint.statements.contains(&index));
        here.find_map(|Breakpoint { id, wish, .. }| {
            let condition = wish.condition.as_deref().filter(|text| !text.trim().is_empty());
            match condition.map_or(Ok(true), |text| holds(text, statement, game, view)) {
                Ok(false) => None,
                outcome => Some(Hit { id: *id, complaint: outcome.err() }),
            }
        })
    }
}

/// Each copy of the first statement at or after the place wished for.
fn nearest(wish: &Wish, file: &str, statements: &[Statement], client: &Client) -> Vec<usize> {
    let wished_line = wish.line.saturating_add(1 - client.first_line);
    let in_file = || (0..statements.len()).filter(|&index| statements[index].file() == file);
    let line =
        in_file().map(|index| statements[index].line()).filter(|&line| line >= wished_line).min();
    let on_line = || in_file().filter(|&index| Some(statements[index].line()) == line);
    let wished_column = wish
        .column
        .filter(|_| line == Some(wished_line))
        .unwrap_or(0)
        .saturating_add(1 - client.first_column);
    let column = on_line()
        .map(|index| statements[index].utf16_column())
        .min_by_key(|&column| (column < wished_column, column.abs_diff(wished_column)));
    on_line().filter(|&index| Some(statements[index].utf16_column()) == column).collect()
}

fn holds(
    condition: &str,
    statement: &Statement,
    game: &Game,
    view: &Inspector,
) -> Result<bool, String> {
    let (probe, frames) = (Probe::new(game.debug(), *view), statement.frames());
    let slots = view.coroutines().next().and_then(|running| Some(running.frames.first()?.slots));
    let value = probe.evaluate(condition, frames.first().zip(slots));
    let answer = value
        .and_then(|value| value.as_bool().ok_or(format!("`{}` is not a bool", probe.text(&value))));
    answer.map_err(|reason| format!("the breakpoint's condition `{condition}` failed: {reason}"))
}
