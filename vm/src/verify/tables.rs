//! The rules on the tables of functions, events and exports.

use super::entry;
use crate::error::{LoadError, Rule};
use crate::image::Image;
use crate::isa::DecodeError;
use std::collections::BTreeSet;

const MAX_CODE_BYTES: usize = 16 << 20;

/// Checks the tables, and says of each function whether it handles an event.
pub(crate) fn check_tables(image: &Image) -> Result<Vec<bool>, LoadError> {
    if image.code.len() > MAX_CODE_BYTES {
        return Err(LoadError::TooLarge { what: "code section", limit: MAX_CODE_BYTES });
    }
    if image.functions.first().is_none_or(|entry| entry.params != 0) {
        return Err(Rule::Entry.at(0, 0));
    }
    check_bounds(image)?;
    check_exports(image)?;
    check_events(image)
}

/// The functions must share out the code section exactly, so that no byte is verified twice or
/// never.
fn check_bounds(image: &Image) -> Result<(), LoadError> {
    let mut order: Vec<_> = image.functions.iter().enumerate().collect();
    order.sort_by_key(|(_, function)| function.offset);
    let mut end = 0;
    for &(index, function) in &order {
        let start = u64::from(function.offset);
        let next_end = start + u64::from(function.length);
        let problem = if next_end > image.code.len() as u64 {
            "it leaves the code section"
        } else if start < end {
            "it overlaps another function"
        } else if start > end {
            "the bytes before it belong to no function"
        } else {
            end = next_end;
            continue;
        };
        return Err(Rule::Bounds(problem).at(index, 0));
    }
    match order.last() {
        Some(&(index, last)) if end < image.code.len() as u64 => {
            Err(Rule::from(DecodeError::TrailingBytes).at(index, last.length))
        }
        _ => Ok(()),
    }
}

fn check_exports(image: &Image) -> Result<(), LoadError> {
    let mut names = BTreeSet::new();
    for export in &image.exports {
        let refuse = |problem| LoadError::Malformed {
            place: "exports section",
            problem: format!("{:?}: {problem}", export.name),
        };
        entry(&image.functions, export.function as usize, "function")
            .map_err(|rule| refuse(rule.to_string()))?;
        if !names.insert(&export.name) {
            return Err(refuse("exported twice".into()));
        }
    }
    Ok(())
}

fn check_events(image: &Image) -> Result<Vec<bool>, LoadError> {
    let mut is_handler = vec![false; image.functions.len()];
    for event in &image.events {
        for index in event.handlers.iter().map(|&handler| handler as usize) {
            let handler = entry(&image.functions, index, "function").map_err(|rule| {
                LoadError::Malformed {
                    place: "events section",
                    problem: format!("{:?}: {rule}", event.name),
                }
            })?;
            if handler.params != event.params || handler.returns != 0 {
                let shape = format!(
                    "a handler of {:?} must take {} and return nothing",
                    event.name, event.params
                );
                return Err(Rule::Shape(shape).at(index, 0));
            }
            is_handler[index] = true;
        }
    }
    Ok(is_handler)
}
