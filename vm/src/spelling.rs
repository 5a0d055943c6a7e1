//! Guessing which name was meant, for "did you mean" in any of Brasa's messages.

/// Longer words are not compared, since comparing takes the square of the length.
const LONGEST_WORD: usize = 64;

/// The known name that is the fewest slips from `word`, allowing one slip for every three letters.
pub fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let allowed = word.len().max(3) / 3;
    closest(word, known, |name, slips| {
        name.len().abs_diff(word.len()) <= allowed && slips <= allowed && slips < word.len()
    })
}

/// As [`nearest`], for a short list of names: one that only begins like `word` will also do.
pub fn nearest_or_alike<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let lower = word.to_lowercase();
    closest(word, known, |name, slips| {
        slips <= name.len() / 3 || strsim::jaro_winkler(&lower, &name.to_lowercase()) > 0.85
    })
}

fn closest<'a>(
    word: &str,
    known: impl IntoIterator<Item = &'a str>,
    is_near: impl Fn(&str, usize) -> bool,
) -> Option<&'a str> {
    let lower = (word.len() <= LONGEST_WORD).then(|| word.to_lowercase())?;
    let others = known.into_iter().filter(|name| *name != word && name.len() <= 2 * LONGEST_WORD);
    let ranked = others.map(|name| (strsim::osa_distance(&lower, &name.to_lowercase()), name));
    ranked.filter(|&(slips, name)| is_near(name, slips)).min().map(|(_, name)| name)
}
