//! Reads settings from TOML text, naming each mistake and its line.

use toml_edit::{Document, Item, TableLike, Value};

use super::{LAYOUTS, Scaling, Settings};
use crate::input::{Control, Layout, Role};
use brasa_machine::wording;

const GENERAL: [&str; 4] = ["volume", "scaling", "fullscreen", "dead_zone"];

/// Changes `settings` by all that is right in `text`. Returns what is wrong, with line numbers.
pub fn apply(text: &str, settings: &mut Settings) -> Vec<(usize, String)> {
    let line = |span: Option<std::ops::Range<usize>>| {
        text.bytes().take(span.map_or(0, |span| span.start)).filter(|&b| b == b'\n').count() + 1
    };
    let located = |line: usize, problem: &str| {
        (line, wording::with_lookalike(problem, text.lines().nth(line - 1).unwrap_or_default()))
    };
    let document = match Document::parse(text) {
        Ok(document) => document,
        Err(error) => {
            return vec![located(
                line(error.span()),
                &format!("{}; using the defaults", error.message()),
            )];
        }
    };
    let mut problems = Vec::new();
    let mut note = |table: &dyn TableLike, key: &str, result: Result<(), String>| {
        let span = table.key(key).and_then(|key| key.span());
        problems.extend(result.err().map(|problem| located(line(span), &problem)));
    };
    for (name, item) in document.iter() {
        let roles: Vec<_> = Role::all().filter(|role| is_named(name, role.setting().0)).collect();
        match item.as_table_like() {
            Some(table) if is_named(name, LAYOUTS) => {
                table.iter().for_each(|(id, item)| note(table, id, layout(id, item, settings)));
            }
            _ if roles.is_empty() => note(document.as_table(), name, general(name, item, settings)),
            Some(table) => {
                table
                    .iter()
                    .for_each(|(key, item)| note(table, key, bind(&roles, key, item, settings)));
            }
            None => {
                note(document.as_table(), name, Err(format!("write this as a table: [{name}]")))
            }
        }
    }
    problems
}

/// Whether the player meant `name` by `typed`.
pub fn is_named(typed: &str, name: &str) -> bool {
    typed.trim().replace(['-', ' '], "_").eq_ignore_ascii_case(name)
}

fn general(key: &str, item: &Item, settings: &mut Settings) -> Result<(), String> {
    match GENERAL.into_iter().find(|name| is_named(key, name)) {
        Some("volume") => settings.volume = percentage(key, item, 0, 100)?,
        Some("dead_zone") => settings.dead_zone = percentage(key, item, 5, 95)?,
        Some("fullscreen") => {
            settings.fullscreen = item.as_bool().ok_or("`fullscreen` must be true or false")?;
        }
        Some("scaling") => {
            settings.scaling = [Scaling::Whole, Scaling::Fit]
                .into_iter()
                .find(|scaling| item.as_str().is_some_and(|typed| is_named(typed, scaling.name())))
                .ok_or("`scaling` must be \"whole\" or \"fit\"")?;
        }
        _ => {
            let tables = Role::all().map(|role| role.setting().0);
            return Err(unknown(
                "setting",
                key,
                GENERAL.into_iter().chain(tables).chain([LAYOUTS]),
            ));
        }
    }
    Ok(())
}

fn layout(id: &str, item: &Item, settings: &mut Settings) -> Result<(), String> {
    let layout = item.as_str().and_then(Layout::parse);
    let layout = layout.ok_or("give a gamepad's layout in quotes, like \"a:b0,b:b1,dpup:-a1\"")?;
    settings.layouts.insert(id.to_owned(), layout);
    Ok(())
}

fn percentage(key: &str, item: &Item, least: u8, most: u8) -> Result<u8, String> {
    item.as_integer()
        .and_then(|number| u8::try_from(number).ok())
        .filter(|number| (least..=most).contains(number))
        .ok_or_else(|| format!("`{key}` must be a whole number from {least} to {most}"))
}

fn bind(roles: &[Role], key: &str, item: &Item, settings: &mut Settings) -> Result<(), String> {
    let Some(&role) = roles.iter().find(|role| is_named(key, role.setting().1)) else {
        if GENERAL.iter().any(|name| is_named(key, name)) {
            return Err(format!("`{key}` belongs at the top of the file, above every [table]"));
        }
        return Err(unknown("action", key, roles.iter().map(|role| role.setting().1)));
    };
    let values: Vec<_> = match item.as_value() {
        Some(Value::Array(all)) => all.iter().map(Value::as_str).collect(),
        _ => vec![item.as_str()],
    };
    let controls = values.into_iter().map(|name| control(role, name));
    settings.bindings.set(role, controls.collect::<Result<_, _>>()?);
    Ok(())
}

fn control(role: Role, name: Option<&str>) -> Result<Control, String> {
    let name = name.ok_or("give a name in quotes, like \"Z\", or a list of them")?;
    match Control::named(name) {
        None => Err(unknown("key or button", name, Control::names())),
        Some(control) if control.name() == "Escape" => Err("Escape is kept for the menu".into()),
        Some(control) if role.accepts(control) => Ok(control),
        Some(control) if control.is_pad() => Err(format!("`{name}` belongs under [gamepad]")),
        Some(_) => Err(format!("`{name}` is a key; gamepad buttons are named like \"PadSouth\"")),
    }
}

fn unknown<'a>(kind: &str, typed: &str, known: impl Iterator<Item = &'a str>) -> String {
    let mut known: Vec<_> = known.collect();
    known.dedup();
    wording::unknown(kind, typed, &known)
}
