//! Quick ways through text.

const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

/// As `str::find`. What is sought is often near, and a quick search is slow to set up, so the start
/// of the text is looked through plainly.
#[inline]
pub(super) fn find(text: &str, needle: &str) -> Option<usize> {
    const NEAR: usize = 64;
    const SHORT_NEEDLE: usize = 8;
    let (text, needle) = (text.as_bytes(), needle.as_bytes());
    let Some((&first, rest)) = needle.split_first() else { return Some(0) };
    let starts = (text.len() + 1).checked_sub(needle.len())?;
    // A long needle could nearly match at every place.
    let near = if needle.len() <= SHORT_NEEDLE { starts.min(NEAR) } else { 0 };
    let mut from = 0;
    while let Some(at) = find_byte(&text[from..near], first).map(|at| from + at) {
        if rest.iter().zip(&text[at + 1..]).all(|(a, b)| a == b) {
            return Some(at);
        }
        from = at + 1;
    }
    if near < starts { find_far(&text[near..], needle).map(|at| near + at) } else { None }
}

/// Looks at eight bytes at a time.
#[inline(always)]
fn find_byte(text: &[u8], byte: u8) -> Option<usize> {
    let (words, rest) = text.as_chunks();
    for (index, word) in words.iter().enumerate() {
        let difference = u64::from_le_bytes(*word) ^ (EACH_BYTE * u64::from(byte));
        // The lowest bit that is set is in the first byte that is 0.
        let zeros = difference.wrapping_sub(EACH_BYTE) & !difference & EACH_BYTE << 7;
        if zeros != 0 {
            return Some(8 * index + zeros.trailing_zeros() as usize / 8);
        }
    }
    Some(8 * words.len() + rest.iter().position(|&other| other == byte)?)
}

#[inline(never)]
fn find_far(text: &[u8], needle: &[u8]) -> Option<usize> {
    match *needle {
        [only] => memchr::memchr(only, text),
        _ => memchr::memmem::find(text, needle),
    }
}

/// The offset of the character at `position`, or the end if there are too few.
#[inline(never)]
pub(super) fn start_of_character(text: &str, position: usize) -> usize {
    // Eight bytes at a time, counting those that start a character.
    let (mut offset, mut left) = (0, position);
    for word in text.as_bytes().as_chunks().0 {
        let word = u64::from_le_bytes(*word);
        let flags = (!word >> 7 | word >> 6) & EACH_BYTE;
        let starts = (flags.wrapping_mul(EACH_BYTE) >> 56) as usize;
        let Some(rest) = left.checked_sub(starts) else { break };
        (offset, left) = (offset + 8, rest);
    }
    let mut starts = (offset..text.len()).filter(|&at| text.is_char_boundary(at));
    starts.nth(left).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn they_agree_with_the_standard_library(text in "[ab]{0,70}[a-c\\x01é€𝄞]{0,40}", from in 0..110_usize, length in 0..12_usize, other in "[a-cé]{1,3}") {
            let part: String = text.chars().skip(from).take(length).collect();
            for needle in [&part, &other] {
                prop_assert_eq!(find(&text, needle), text.find(needle));
            }
            let expected = text.char_indices().nth(from).map_or(text.len(), |(offset, _)| offset);
            prop_assert_eq!(start_of_character(&text, from), expected);
        }
    }
}
