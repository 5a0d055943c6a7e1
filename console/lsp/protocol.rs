//! The compiler's answers in the protocol's forms.

use super::documents::Documents;
use super::game::Game;
use brasa_compiler::editor::{CallHelp, Completion, Description, OutlineEntry, SymbolKind};
use brasa_compiler::{Excerpt, Fix, Position};
use serde_json::{Value, json};

pub(super) fn position(position: Position) -> Value {
    json!({ "line": position.line - 1, "character": position.utf16_column - 1 })
}

pub(super) fn range(place: &Excerpt) -> Value {
    json!({ "start": position(place.range.start), "end": position(place.range.end) })
}

pub(super) fn location(game: &Game, documents: &Documents, place: &Excerpt) -> Value {
    json!({ "uri": documents.uri(&game.folder.join(&place.file)), "range": range(place) })
}

pub(super) fn edit(fix: &Fix) -> Value {
    json!({ "range": range(&fix.place), "newText": fix.replacement })
}

fn markdown(text: &str) -> Value {
    json!({ "kind": "markdown", "value": text })
}

pub(super) fn hover(
    place: &Excerpt,
    Description { declaration, comment, .. }: &Description,
) -> Value {
    json!({ "range": range(place), "contents": markdown(format!("```brasa\n{declaration}\n```\n{comment}").trim_end()) })
}

/// The protocol's numbers for a kind: as a completion, and as a symbol.
fn numbers(kind: SymbolKind) -> (u8, u8) {
    match kind {
        SymbolKind::Variable => (6, 13),
        SymbolKind::Constant => (21, 14),
        SymbolKind::Function => (3, 12),
        SymbolKind::Method => (2, 6),
        SymbolKind::Field => (5, 8),
        SymbolKind::Struct => (22, 23),
        SymbolKind::Enum => (13, 10),
        SymbolKind::Variant => (20, 22),
        SymbolKind::Interface => (8, 11),
        SymbolKind::Type => (25, 26),
        SymbolKind::Event => (23, 24),
        SymbolKind::Module => (9, 2),
        SymbolKind::Asset => (17, 1),
        SymbolKind::Keyword => (14, 20),
        SymbolKind::Label => (10, 7),
    }
}

pub(super) fn completion((rank, Completion { text, description }): (usize, Completion)) -> Value {
    json!({
        "label": text.trim_end_matches([':', ' ']),
        "insertText": text,
        "kind": numbers(description.kind).0,
        "detail": description.declaration.lines().next().map(|first| first.trim_end_matches(" {")),
        "documentation": markdown(&description.comment),
        "sortText": format!("{rank:05}"),
    })
}

pub(super) fn signature(CallHelp { name, params, result, active, comment }: CallHelp) -> Value {
    let label = format!("{name}({}){result}", params.join(", "));
    let mut start = name.encode_utf16().count() + 1;
    let mut parameter = |text: &String| {
        let end = start + text.encode_utf16().count();
        json!({ "label": [std::mem::replace(&mut start, end + ", ".len()), end] })
    };
    let parameters: Vec<_> = params.iter().map(&mut parameter).collect();
    let signature =
        json!({ "label": label, "parameters": parameters, "documentation": markdown(&comment) });
    json!({ "signatures": [signature], "activeSignature": 0, "activeParameter": active })
}

pub(super) fn document_symbol(entry: &OutlineEntry) -> Value {
    json!({
        "name": entry.name,
        "kind": numbers(entry.kind).1,
        "range": range(&entry.place),
        "selectionRange": range(&entry.name_place),
        "children": entry.children.iter().map(document_symbol).collect::<Vec<_>>(),
    })
}

pub(super) fn workspace_symbol(game: &Game, documents: &Documents, entry: &OutlineEntry) -> Value {
    json!({ "name": entry.name, "kind": numbers(entry.kind).1, "location": location(game, documents, &entry.name_place) })
}

pub(super) fn colour(rgb: u32) -> Value {
    let [red, green, blue] = [16, 8, 0].map(|shift| f64::from(rgb >> shift & 0xff) / 255.0);
    json!({ "red": red, "green": green, "blue": blue, "alpha": 1 })
}

/// A colour as the literal that has it.
pub(super) fn colour_literal(colour: &Value) -> String {
    let [red, green, blue] = ["red", "green", "blue"]
        .map(|key| (colour[key].as_f64().unwrap_or_default() * 255.0).round() as u8);
    format!("0x{red:02x}{green:02x}{blue:02x}")
}
