//! JSON data, checked at build time so that a game does not meet the fault.

use super::MAX_NESTING;
use crate::error::{Result, ensure, error};

pub(super) fn checked_json(text: String) -> Result<String> {
    ensure!(nesting(&text) <= MAX_NESTING, "its nesting passes the limit of {MAX_NESTING} levels");
    serde_json::from_str::<serde::de::IgnoredAny>(&text)
        .map_err(|cause| error!("it is not valid JSON: {cause}"))?;
    Ok(text)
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
