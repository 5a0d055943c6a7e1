//! Checks on a run's output, small enough to keep for every frame.
//!
//! A line covers a span of frames on one channel. Each frame has a short code, which finds the
//! first difference; the span has a long digest, which makes sure that none goes unnoticed.

use crate::digest;
use std::fmt;

/// How many frames a recorder puts on a line.
pub(super) const SPAN_FRAMES: usize = 120;
const LONGEST_SPAN: usize = 3600;
const DIGEST_WIDTH: usize = 8;
const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

/// One kind of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Channel {
    Picture,
    Sound,
    Log,
}

impl Channel {
    pub const ALL: [Self; 3] = [Self::Picture, Self::Sound, Self::Log];

    pub fn name(self) -> &'static str {
        match self {
            Self::Picture => "picture",
            Self::Sound => "sound",
            Self::Log => "log",
        }
    }

    /// Digits in a frame's code. Sound seldom differs for one frame only, so it has fewer.
    fn width(self) -> usize {
        if self == Self::Sound { 2 } else { 3 }
    }
}

fn low_digits(hash: u64, width: usize) -> u64 {
    hash & ((1 << (6 * width)) - 1)
}

fn digits(value: u64, width: usize) -> String {
    let digit = |place: usize| char::from(DIGITS[(value >> (6 * place)) as usize % DIGITS.len()]);
    (0..width).rev().map(digit).collect()
}

fn parse_digits(text: &str, width: usize) -> Option<(u64, &str)> {
    let (digits, rest) = text.split_at_checked(width)?;
    let value = digits.bytes().try_fold(0, |value, byte| {
        Some(value << 6 | DIGITS.iter().position(|&digit| digit == byte)? as u64)
    })?;
    Some((value, rest))
}

/// The code of each frame in a line's text.
fn expand(mut text: &str, width: usize) -> Option<Vec<u64>> {
    let mut codes = Vec::new();
    while !text.is_empty() {
        let (code, rest) = parse_digits(text, width)?;
        let (count, rest) = match rest.strip_prefix('(') {
            Some(counted) => counted.split_once(')')?,
            None => ("1", rest),
        };
        let room = 1..=LONGEST_SPAN - codes.len();
        codes.extend(std::iter::repeat_n(code, count.parse().ok().filter(|n| room.contains(n))?));
        text = rest;
    }
    Some(codes)
}

/// The checks of one line.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Span {
    pub channel: Channel,
    pub first: u64,
    pub last: u64,
    digest: u64,
    /// As they are in the file, which is their smallest form.
    codes: Box<str>,
}

impl Span {
    /// The span of these frames' hashes, of which there is at least one.
    pub fn new(channel: Channel, last: u64, hashes: &[u64]) -> Self {
        let width = channel.width();
        let runs = hashes.chunk_by(|&a, &b| low_digits(a, width) == low_digits(b, width));
        let spell = |run: &[u64]| match run.len() {
            count @ ..3 => digits(run[0], width).repeat(count),
            count => format!("{}({count})", digits(run[0], width)),
        };
        Self {
            channel,
            first: last + 1 - hashes.len() as u64,
            last,
            digest: low_digits(hashes.iter().copied().fold(0, digest::chain), DIGEST_WIDTH),
            codes: runs.map(spell).collect(),
        }
    }

    /// Reads the two words that follow the channel's name.
    pub fn parse(channel: Channel, last: u64, digest: &str, codes: &str) -> Option<Self> {
        let (digest, "") = parse_digits(digest, DIGEST_WIDTH)? else { return None };
        let frames = expand(codes, channel.width())?.len() as u64;
        let first = last.checked_sub(frames.checked_sub(1)?)?;
        Some(Self { channel, first, last, digest, codes: codes.into() })
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let digest = digits(self.digest, DIGEST_WIDTH);
        write!(f, "{} {} {digest} {}", self.last, self.channel.name(), self.codes)
    }
}

/// Walks one channel's spans as the frames go by.
pub(super) struct Cursor<'a> {
    spans: &'a [Span],
    codes: Vec<u64>,
    digest: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(spans: &'a [Span]) -> Self {
        Self { spans, codes: Vec::new(), digest: 0 }
    }

    /// Checks the next frame, working out its hash only if it has a check. On a difference it
    /// gives the earliest frame that can be at fault: this one, unless a code matched by chance.
    pub fn check(&mut self, frame: u64, hash: impl FnOnce() -> u64) -> Option<u64> {
        let (span, later) = self.spans.split_first().filter(|(span, _)| span.first <= frame)?;
        if frame == span.first {
            self.codes = expand(&span.codes, span.channel.width()).expect("checked on parsing");
            self.digest = 0;
        }
        if frame == span.last {
            self.spans = later;
        }
        let hash = hash();
        self.digest = digest::chain(self.digest, hash);
        let code = self.codes[(frame - span.first) as usize];
        if low_digits(hash, span.channel.width()) != code {
            return Some(frame);
        }
        let slipped = frame == span.last && low_digits(self.digest, DIGEST_WIDTH) != span.digest;
        slipped.then_some(span.first)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn first_difference(span: &Span, hashes: &[u64]) -> Option<(u64, u64)> {
        let mut cursor = Cursor::new(std::slice::from_ref(span));
        let mut frames = (span.first..).zip(hashes);
        frames.find_map(|(frame, &hash)| Some((cursor.check(frame, || hash)?, frame)))
    }

    #[test]
    fn a_span_reads_back_from_its_text() {
        let span = Span::new(Channel::Sound, 16, &[1, 1, 1, 1, 64, 2, 2]);
        let text = span.to_string();
        let words: Vec<&str> = text.split(' ').collect();
        assert_eq!((words[0], words[1], words[3]), ("16", "sound", "AB(4)BAACAC"));
        let read = Span::parse(Channel::Sound, 16, words[2], words[3]).unwrap();
        assert_eq!((read.first, read.to_string()), (10, text));
    }

    #[test]
    fn a_code_names_the_frame_and_the_digest_catches_what_a_code_misses() {
        let span = Span::new(Channel::Picture, 12, &[5, 6, 7]);
        assert_eq!(first_difference(&span, &[5, 6, 7]), None);
        assert_eq!(first_difference(&span, &[5, 9, 7]), Some((11, 11)));
        assert_eq!(first_difference(&span, &[5, 6 | 1 << 40, 7]), Some((10, 12)));
    }

    #[test]
    fn nonsense_is_not_a_span() {
        for codes in ["", "AA", "AAA(0)", "AAA(", "AAA(12)", "A*A", "éé", "AAA(99999999)"] {
            assert_eq!(Span::parse(Channel::Log, 10, "AAAAAAAA", codes), None, "{codes}");
        }
    }
}
