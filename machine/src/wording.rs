//! Small pieces that messages share.

use brasa_assets::Lookalike;
use std::fmt::Display;

const MOST_LISTED: usize = 60;

/// "unknown `what` `word`", with the nearest of `known`, or else all of them if they are few.
pub fn unknown(what: &str, word: &str, known: &[&str]) -> String {
    let word: String = word.chars().take(60).collect();
    match brasa_vm::spelling::nearest_or_alike(&word, known.iter().copied()) {
        Some(guess) => format!("unknown {what} `{word}`; did you mean `{guess}`?"),
        None if known.len() > MOST_LISTED => format!("unknown {what} `{word}`"),
        None => format!("unknown {what} `{word}`; expected one of: {}", known.join(", ")),
    }
}

/// `problem`, and the name of any character in `line` that only looks like one that was meant.
/// Text pasted from a web page has those. A comment may hold anything.
pub fn with_lookalike(problem: impl Display, line: &str) -> String {
    match Lookalike::find(line.split('#').next().unwrap_or(line)) {
        Some((_, found)) => format!("{problem}. The line has {found}"),
        None => problem.to_string(),
    }
}

/// "1 frame", "2 frames".
pub fn count(number: u64, noun: &str) -> String {
    let ending = match (number, noun.ends_with('s')) {
        (1, _) => "",
        (_, true) => "es",
        (_, false) => "s",
    };
    format!("{} {noun}{ending}", grouped(number))
}

/// "4,000,000".
pub fn grouped(number: u64) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// "a", "a and b", "a, b and c".
pub fn listed(items: &[&str]) -> String {
    match items {
        [] => String::new(),
        [only] => (*only).to_owned(),
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// `text` as XML character data or an attribute's value.
pub fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in printable(text).chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// `text` with control characters spelt out, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control() && !matches!(character, '\n' | '\t') {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

/// `title` as the start of a file's name, on any system.
pub fn slug(title: &str) -> String {
    let title: String = title.chars().take(40).flat_map(char::to_lowercase).collect();
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    if words.is_empty() { "game".to_owned() } else { words.join("-") }
}

#[cfg(test)]
mod tests {
    use super::slug;

    #[test]
    fn a_title_cannot_leave_the_folder() {
        assert_eq!(slug("../../Émile's  100% 彗星\n"), "émile-s-100-彗星");
        assert_eq!(slug("/.."), "game");
    }
}
