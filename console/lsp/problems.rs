//! Diagnostics, and the quick fixes that go with them.

use super::Server;
use super::game::{Game, Reach};
use super::protocol::{edit, location, range};
use crate::project::{FilesRead, MANIFEST, walk};
use brasa_compiler::{Diagnostic, Fix, Severity};
use brasa_machine::Error;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const ERROR: u8 = 1;
const WARNING: u8 = 2;

/// The diagnostics that the editor has, and the file's version then, by the file's URI.
pub(super) type Published = BTreeMap<String, (Vec<Value>, Value)>;

impl Server {
    /// Checks every game that has a file open, and gives a message for each file that has news.
    pub(super) fn diagnose(&mut self) -> Vec<Value> {
        let is_ours =
            |path: &&Path| walk::has_extension(path, walk::SOURCE) || path.ends_with(MANIFEST);
        let mut found: BTreeMap<PathBuf, Vec<Value>> =
            self.documents.paths().filter(is_ours).map(|path| (path.into(), Vec::new())).collect();
        let games: BTreeSet<_> = found.keys().map(|path| Game::of(path)).collect();
        self.games.watched = FilesRead::default();
        for game in games {
            self.games.watched.note(&game.manifest());
            for (path, diagnostic) in self.diagnose_game(&game) {
                let list = found.entry(path).or_default();
                list.extend((!list.contains(&diagnostic)).then_some(diagnostic));
            }
        }
        let version =
            |path: &Path| self.documents.get(path).map_or(Value::Null, |open| open.version.clone());
        let now: Published = found
            .into_iter()
            .map(|(path, list)| (self.documents.uri(&path), (list, version(&path))))
            .collect();
        let gone = self.published.keys().filter(|uri| !now.contains_key(*uri));
        let changed = now
            .iter()
            .filter(|(uri, state)| self.published.get(*uri) != Some(state))
            .map(|(uri, (list, version))| match version {
                Value::Null => json!({ "uri": uri, "diagnostics": list }),
                _ => json!({ "uri": uri, "diagnostics": list, "version": version }),
            });
        let messages =
            gone.map(|uri| json!({ "uri": uri, "diagnostics": [] })).chain(changed).collect();
        self.published = now;
        messages
    }

    fn diagnose_game(&mut self, game: &Game) -> Vec<(PathBuf, Value)> {
        let diagnostics = self.games.ask(game, &self.documents, Reach::Open, |it| it.diagnostics());
        // One with no place is about a main file that is not there, as in a game in assembly.
        let placed = diagnostics.iter().filter_map(|it| {
            Some((game.folder.join(&it.place.as_ref()?.file), self.diagnostic(game, it)))
        });
        let mut all: Vec<_> = placed.collect();
        let manifest = self.games.checked_manifest(game, &self.documents);
        all.extend(manifest.errors.iter().map(|error| match error {
            Error::Invalid { subject, reason } => asset_diagnostic(game, subject, reason, ERROR),
            other => asset_diagnostic(game, "", &other.to_string(), ERROR),
        }));
        all.extend(manifest.warnings.iter().map(|warning| {
            let (message, place) = warning.rsplit_once("\n --> ").unwrap_or((warning, ""));
            asset_diagnostic(game, place, message.trim_start_matches("warning: "), WARNING)
        }));
        all
    }

    fn diagnostic(&self, game: &Game, diagnostic: &Diagnostic) -> Value {
        let Diagnostic { severity, message, place, related, help, .. } = diagnostic;
        let related = related.iter().map(|(place, label)| json!({ "location": location(game, &self.documents, place), "message": label }));
        json!({
            "range": place.as_ref().map(range),
            "severity": if *severity == Severity::Error { ERROR } else { WARNING },
            "source": "brasa",
            "message": help.as_ref().map_or(message.clone(), |help| format!("{message}\n{help}")),
            "relatedInformation": related.collect::<Vec<_>>(),
        })
    }

    /// The fixes for the diagnostics on some lines of a file.
    pub(super) fn quick_fixes(&mut self, game: &Game, file: &str, lines: &Value) -> Value {
        let diagnostics =
            self.games.ask(game, &self.documents, Reach::WholeFolder, |it| it.diagnostics());
        let [first, last] =
            ["start", "end"].map(|end| lines[end]["line"].as_u64().unwrap_or_default() as u32 + 1);
        let is_there = |it: &&Diagnostic| {
            it.place.as_ref().is_some_and(|it| {
                it.file == file && it.range.start.line <= last && it.range.end.line >= first
            })
        };
        let action = |diagnostic: &Diagnostic| {
            let (title, path, edit) = match (&diagnostic.fix, &diagnostic.manifest_line) {
                (Some(fix), _) => (title(fix), game.folder.join(&fix.place.file), edit(fix)),
                (_, Some(line)) => {
                    let edit = self.capabilities_edit(game, line)?;
                    (format!("Write `{line}` in {MANIFEST}"), game.manifest(), edit)
                }
                _ => return None,
            };
            let changes = json!({ self.documents.uri(&path): [edit] });
            Some(
                json!({ "title": title, "kind": "quickfix", "diagnostics": [self.diagnostic(game, diagnostic)], "edit": { "changes": changes } }),
            )
        };
        diagnostics.iter().filter(is_there).filter_map(action).collect()
    }

    /// Replaces the manifest's list of capabilities, or puts one first, where it is in no table.
    fn capabilities_edit(&self, game: &Game, line: &str) -> Option<Value> {
        let text = self.documents.text(&game.manifest()).ok()?;
        let table = toml::de::DeTable::parse(&text).ok()?;
        let old = table.get_ref().iter().find(|(key, _)| key.get_ref() == "capabilities");
        let (span, new) = old.map_or((0..0, format!("{line}\n")), |(key, value)| {
            (key.span().start..value.span().end, line.into())
        });
        let position = |offset: usize| {
            let (line, last) = (
                text[..offset].matches('\n').count(),
                text[..offset].rsplit('\n').next().unwrap_or_default(),
            );
            json!({ "line": line, "character": last.encode_utf16().count() })
        };
        Some(
            json!({ "range": { "start": position(span.start), "end": position(span.end) }, "newText": new }),
        )
    }
}

fn title(fix: &Fix) -> String {
    match fix.replacement.trim().trim_matches(',').trim() {
        "" => "Remove it".into(),
        text if fix.place.range.start == fix.place.range.end => format!("Add `{text}`"),
        text => format!("Write `{text}`"),
    }
}

/// A diagnostic for the line that `file:line:column` names, or else for the manifest's first.
fn asset_diagnostic(game: &Game, place: &str, message: &str, severity: u8) -> (PathBuf, Value) {
    let found = place.rsplit_once(':').and_then(|(rest, _)| rest.rsplit_once(':'));
    let found = found
        .and_then(|(file, line)| Some((file.into(), line.parse::<u32>().ok()?.saturating_sub(1))));
    let (path, line) = found.unwrap_or((game.manifest(), 0));
    let range = json!({ "start": { "line": line, "character": 0 }, "end": { "line": line + 1, "character": 0 } });
    (path, json!({ "range": range, "severity": severity, "source": "brasa", "message": message }))
}
