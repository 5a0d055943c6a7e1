//! Reading JSON, with errors that name the place and any character that only looks right.

use std::path::Path;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::MAX_NESTING;
use crate::error::{Result, ensure, error};
use crate::{AssetError, Lookalike, Place};

/// Checks the syntax of data at build time, so that a game does not meet the fault.
pub(super) fn check(path: &Path, text: &str) -> Result<()> {
    ensure!(nesting(text) <= MAX_NESTING, "its nesting passes the limit of {MAX_NESTING} levels");
    parse::<IgnoredAny>(path, text).map(drop)
}

pub(super) fn parse<'a, T: Deserialize<'a>>(path: &Path, text: &'a str) -> Result<T> {
    serde_json::from_str(text).map_err(|cause| fault(path, text, &cause))
}

fn fault(path: &Path, text: &str, cause: &serde_json::Error) -> AssetError {
    let lines_before = text.split_inclusive('\n').take(cause.line().saturating_sub(1));
    let end = lines_before.map(str::len).sum::<usize>() + cause.column();
    let offset = text.floor_char_boundary(end.saturating_sub(1));
    if !cause.is_data()
        && let Some((offset, odd)) = lookalike_to_blame(text, offset)
    {
        return error!("it is not valid JSON: it has {odd}").at(Place::of(path, text, offset));
    }
    let message = cause.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
    let what =
        if cause.is_data() { "it is not as its editor writes it" } else { "it is not valid JSON" };
    error!("{what}: {message}").at(Place::of(path, text, offset))
}

/// The one where the parser stopped, or else a curly quote that should have ended a string.
fn lookalike_to_blame(text: &str, offset: usize) -> Option<(usize, Lookalike)> {
    if let Some(odd) = text[offset..].chars().next().and_then(Lookalike::of) {
        return Some((offset, odd));
    }
    serde_json::from_str::<IgnoredAny>(&Lookalike::replace_all(text)).ok()?;
    let mut before = text[..offset].char_indices().rev();
    before.find_map(|(at, it)| Some((at, Lookalike::of(it).filter(|odd| odd.plain == Some('"'))?)))
}

fn nesting(text: &str) -> usize {
    let (mut depth, mut deepest, mut quoted) = (0_usize, 0, false);
    let mut bytes = text.bytes();
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => quoted = !quoted,
            b'[' | b'{' if !quoted => depth += 1,
            b']' | b'}' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
