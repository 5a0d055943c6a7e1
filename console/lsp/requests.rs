//! Answers each of the editor's questions.

use super::Server;
use super::documents::path_of;
use super::game::{Game, Reach};
use super::protocol::{self, location, range};
use crate::cli::{formatted, with_line_ends_of};
use crate::project::walk;
use brasa_compiler::editor::{Cursor, Definition, Workspace};
use lsp_server::ErrorCode;
use serde_json::{Map, Value, json};
use std::collections::BTreeSet;
use std::path::Path;

pub(super) type Answer = Result<Value, (ErrorCode, String)>;

impl Server {
    pub(super) fn answer(&mut self, method: &str, params: &Value) -> Answer {
        if method == "workspace/symbol" {
            return Ok(self.workspace_symbols(params["query"].as_str().unwrap_or_default()));
        }
        let unknown = || (ErrorCode::MethodNotFound, format!("there is no method `{method}`"));
        let question = method.strip_prefix("textDocument/").ok_or_else(unknown)?;
        let uri = params["textDocument"]["uri"]
            .as_str()
            .ok_or((ErrorCode::InvalidParams, "no document is named".into()))?;
        let path = path_of(uri);
        if !walk::has_extension(&path, walk::SOURCE) {
            return Ok(Value::Null);
        }
        let game = Game::of(&path);
        let file = &game.name_of(&path);
        let [line, column] = ["line", "character"].map(|key| {
            params["position"][key].as_u64().unwrap_or_default().min(u32::MAX.into()) as u32
        });
        let cursor = Cursor { file, line, column };
        match question {
            "codeAction" => Ok(self.quick_fixes(&game, file, &params["range"])),
            "formatting" => Ok(self.formatting(&path, file)),
            "definition" => Ok(self.definition(&game, cursor)),
            "colorPresentation" => {
                Ok(json!([{ "label": protocol::colour_literal(&params["color"]) }]))
            }
            _ => {
                let documents = &self.documents;
                let answer = |it: &Workspace| {
                    about_source(it, question, params, cursor, &|place| {
                        location(&game, documents, place)
                    })
                };
                self.games.ask(&game, documents, Reach::WholeFolder, answer).ok_or_else(unknown)?
            }
        }
    }

    fn definition(&mut self, game: &Game, cursor: Cursor) -> Value {
        match self.games.ask(game, &self.documents, Reach::WholeFolder, |it| it.definition(cursor))
        {
            Some(Definition::Source(place)) => location(game, &self.documents, &place),
            Some(Definition::Asset(name)) => {
                let mut assets = self
                    .games
                    .manifest(game, &self.documents)
                    .survey
                    .iter()
                    .flat_map(|it| it.assets());
                let Some((_, file)) = assets.find(|(known, _)| *known == name) else {
                    return Value::Null;
                };
                let start = json!({ "line": 0, "character": 0 });
                json!({ "uri": self.documents.uri(&game.folder.join(file)), "range": { "start": start, "end": start } })
            }
            None => Value::Null,
        }
    }

    /// One edit for the whole file. One that does not parse has its errors shown already.
    fn formatting(&self, path: &Path, name: &str) -> Value {
        let Ok(text) = self.documents.text(path) else { return Value::Null };
        let Ok([_, formatted]) = formatted(name, text.as_bytes()) else { return Value::Null };
        let formatted = with_line_ends_of(text.as_bytes(), formatted);
        let (lines, last) = (
            text.replace("\r\n", "\n").matches(['\n', '\r']).count(),
            text.rsplit(['\n', '\r']).next(),
        );
        let end =
            json!({ "line": lines, "character": last.unwrap_or_default().encode_utf16().count() });
        let edit = json!({ "range": { "start": { "line": 0, "character": 0 }, "end": end }, "newText": formatted });
        Vec::from_iter((formatted != text).then_some(edit)).into()
    }

    fn workspace_symbols(&mut self, query: &str) -> Value {
        let sources = self.documents.paths().filter(|path| walk::has_extension(path, walk::SOURCE));
        let (games, query): (BTreeSet<_>, _) =
            (sources.map(Game::of).collect(), query.to_lowercase());
        let mut found = Vec::new();
        for game in games {
            let entries =
                self.games.ask(&game, &self.documents, Reach::WholeFolder, |it| it.outline(None));
            let wanted = entries.iter().filter(|entry| entry.name.to_lowercase().contains(&query));
            found.extend(
                wanted.map(|entry| protocol::workspace_symbol(&game, &self.documents, entry)),
            );
        }
        found.into()
    }
}

/// The questions that need only the compiler. Nothing for one that is not known.
fn about_source(
    workspace: &Workspace,
    question: &str,
    params: &Value,
    cursor: Cursor,
    locate: &dyn Fn(&brasa_compiler::Excerpt) -> Value,
) -> Option<Answer> {
    let file = cursor.file;
    Some(Ok(match question {
        "completion" => workspace
            .completions(cursor)
            .into_iter()
            .enumerate()
            .map(protocol::completion)
            .collect(),
        "signatureHelp" => workspace.call_help(cursor).map_or(Value::Null, protocol::signature),
        "hover" => {
            workspace.hover(cursor).map_or(Value::Null, |(place, it)| protocol::hover(&place, &it))
        }
        "references" => {
            let is_wanted = |is_declaration: bool| {
                !is_declaration || params["context"]["includeDeclaration"] != false
            };
            workspace
                .references(cursor)
                .iter()
                .filter(|(_, it)| is_wanted(*it))
                .map(|(place, _)| locate(place))
                .collect()
        }
        "documentHighlight" => {
            let here =
                workspace.references(cursor).into_iter().filter(|(place, _)| place.file == file);
            here.map(|(place, _)| json!({ "range": range(&place) })).collect()
        }
        "rename" => {
            match workspace.rename(cursor, params["newName"].as_str().unwrap_or_default()) {
                Err(reason) => return Some(Err((ErrorCode::RequestFailed, reason))),
                Ok(fixes) => {
                    let mut changes = Map::new();
                    for fix in fixes.iter().rev() {
                        let edits =
                            changes.entry(locate(&fix.place)["uri"].as_str()?).or_insert(json!([]));
                        edits.as_array_mut()?.push(protocol::edit(fix));
                    }
                    json!({ "changes": changes })
                }
            }
        }
        "documentSymbol" => {
            workspace.outline(Some(file)).iter().map(protocol::document_symbol).collect()
        }
        "inlayHint" => {
            let [first, last] = ["start", "end"]
                .map(|end| params["range"][end]["line"].as_u64().unwrap_or_default());
            let shown = workspace
                .inferred_types(file)
                .into_iter()
                .filter(|(it, _)| (first..=last).contains(&u64::from(it.range.end.line - 1)));
            shown.map(|(name, ty)| json!({ "position": protocol::position(name.range.end), "label": format!(": {ty}"), "kind": 1 })).collect()
        }
        "documentColor" => workspace
            .colours(file)
            .iter()
            .map(|it| json!({ "range": range(&it.place), "color": protocol::colour(it.rgb) }))
            .collect(),
        _ => return None,
    }))
}
