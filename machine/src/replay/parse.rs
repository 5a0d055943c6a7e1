//! From a replay's text to a [`Replay`].

use super::Replay;
use super::checks::Span;
use super::header::{Header, MAGIC, VERSION};
use super::input::Change;
use super::line::Entry;
use super::words::{Words, number};
use crate::error::Error;
use crate::history::History;
use crate::machine::LONGEST_FRAME_TICKS;
use crate::wording::with_lookalike;
use brasa_hostcalls::TICKS_PER_SECOND;
use std::collections::BTreeMap;
use std::path::Path;

/// Keeps arithmetic on frame numbers far from overflow.
const LAST_FRAME: u64 = 1 << 48;
/// With `max-ops 0` nothing stops a frame, and a recording may say that it lasted this long.
const LONGEST_UNGUARDED_TICKS: u32 = 3600 * TICKS_PER_SECOND;

pub(super) fn parse(path: &Path, text: &str) -> Result<Replay, Error> {
    let at = |line: usize| {
        move |problem| Error::invalid(format_args!("{}, line {line}", path.display()), problem)
    };
    let mut lines = whole_lines(text).zip(1..).filter(|(line, _)| Words::of(line).next().is_some());
    let (first, first_number) = lines.next().unwrap_or(("", 1));
    check_first_line(first).map_err(|why| at(first_number)(with_lookalike(why, first)))?;
    let mut parser = Parser::new(path);
    for (line, number) in lines {
        parser.line = number;
        parser.take(line).map_err(|why| at(number)(with_lookalike(why, line)))?;
    }
    parser.check_lag().map_err(at(parser.longest_lag.1))?;
    Ok(parser.finish())
}

/// The lines of `text`, less a last one that a cut may have shortened.
pub(super) fn whole_lines(text: &str) -> impl Iterator<Item = &str> {
    let (whole, last) = text.split_at(text.rfind('\n').map_or(0, |newline| newline + 1));
    let is_end = |line: &str| Words::of(line).nth(1).is_some_and(|w| w.eq_ignore_ascii_case("end"));
    let is_first = whole.lines().all(|line| Words::of(line).next().is_none());
    let trusted = is_first || is_end(last) || whole.lines().rev().any(is_end);
    whole.lines().chain((trusted && !last.is_empty()).then_some(last))
}

fn check_first_line(line: &str) -> Result<(), String> {
    let mut words = Words::of(line);
    if !words.next().is_some_and(|word| word.eq_ignore_ascii_case(MAGIC)) {
        return Err(format!("not a replay, whose first line is `{MAGIC} {VERSION}`"));
    }
    match words.number("the format's version")? {
        VERSION => words.finish(),
        other => {
            Err(format!("this is replay format {other}, and this Brasa reads format {VERSION}"))
        }
    }
}

struct Parser {
    replay: Replay,
    line: usize,
    /// The most ticks that a `lag` line gives, and that line.
    longest_lag: (u32, usize),
    changes: Vec<(u64, Change)>,
    /// The latest frame of each device, and of `lag`. Each one's own lines must be in order.
    latest: BTreeMap<&'static str, u64>,
    settings: Vec<String>,
    last_input: u64,
    last_check: Option<u64>,
    last_line: Option<u64>,
    end: Option<u64>,
}

impl Parser {
    fn new(path: &Path) -> Self {
        let replay = Replay {
            path: path.to_owned(),
            header: Header::default(),
            history: History::default(),
            cut_off: true,
            spans: Default::default(),
            lag: Vec::new(),
            pngs: Vec::new(),
        };
        Self {
            replay,
            line: 0,
            longest_lag: (0, 0),
            changes: Vec::new(),
            latest: BTreeMap::new(),
            settings: Vec::new(),
            last_input: 0,
            last_check: None,
            last_line: None,
            end: None,
        }
    }

    fn take(&mut self, line: &str) -> Result<(), String> {
        let mut words = Words::of(line);
        let first = words.word("a word")?;
        if self.end.is_some() {
            return Err(format!("`{first}` comes after the `end` line"));
        }
        if first.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
            let frame = number(first, "a frame number")?;
            if frame > LAST_FRAME {
                return Err(format!("frame {frame} is too far away"));
            }
            self.entry(frame, Entry::parse(frame, &mut words)?)?;
        } else {
            self.setting(first.to_ascii_lowercase(), &mut words)?;
        }
        words.finish()
    }

    fn setting(&mut self, key: String, words: &mut Words) -> Result<(), String> {
        if Entry::is_named(&key) {
            return Err(format!("`{key}` needs a frame number before it"));
        }
        if self.settings.contains(&key) {
            return Err(format!("`{key}` is given twice"));
        }
        self.replay.header.set(&key, words)?;
        if !matches!(key.as_str(), "card" | "deny") {
            self.settings.push(key);
        }
        Ok(())
    }

    fn entry(&mut self, frame: u64, entry: Entry) -> Result<(), String> {
        self.last_line = self.last_line.max(Some(frame));
        match entry {
            Entry::Input(change) => {
                self.keep_order(change.device(), frame)?;
                self.last_input = self.last_input.max(frame);
                self.changes.push((frame, change));
            }
            Entry::Lag(ticks) => {
                self.keep_order("lag", frame)?;
                self.longest_lag = self.longest_lag.max((ticks, self.line));
                self.replay.lag.push((frame, ticks));
            }
            Entry::Png(name) => {
                self.last_check = self.last_check.max(Some(frame));
                self.replay.pngs.push((frame, name));
            }
            Entry::Check(span) => self.span(span)?,
            Entry::End => self.end(frame)?,
        }
        Ok(())
    }

    fn keep_order(&mut self, kind: &'static str, frame: u64) -> Result<(), String> {
        match self.latest.insert(kind, frame) {
            Some(latest) if latest > frame => {
                Err(format!("frame {frame} is out of order: {kind} is already at frame {latest}"))
            }
            _ => Ok(()),
        }
    }

    fn span(&mut self, span: Span) -> Result<(), String> {
        let spans = &mut self.replay.spans[span.channel as usize];
        if spans.last().is_some_and(|earlier| earlier.last >= span.first) {
            let (channel, first) = (span.channel.name(), span.first);
            return Err(format!(
                "an earlier line already checks the {channel} as far as frame {first}"
            ));
        }
        self.last_check = self.last_check.max(Some(span.last));
        spans.push(span);
        Ok(())
    }

    fn end(&mut self, frames: u64) -> Result<(), String> {
        if let Some(checked) = self.last_check.filter(|&checked| checked >= frames) {
            let needed = checked + 1;
            return Err(format!("frame {checked} is checked but not run; it takes `{needed} end`"));
        }
        if self.last_input > frames {
            return Err(format!("the end is before the input at frame {}", self.last_input));
        }
        self.end = Some(frames);
        Ok(())
    }

    /// Lag is played out by the mixer, so a made-up amount would take as long as it says.
    fn check_lag(&self) -> Result<(), String> {
        let is_guarded = self.replay.config().guards.ops != 0;
        let limit = if is_guarded { LONGEST_FRAME_TICKS } else { LONGEST_UNGUARDED_TICKS };
        match self.longest_lag.0 {
            lag if lag < limit => Ok(()),
            lag => Err(format!("a frame cannot lag by {lag} ticks: the most is {}", limit - 1)),
        }
    }

    fn finish(self) -> Replay {
        let Self { mut replay, mut changes, .. } = self;
        changes.sort_by_key(|(frame, _)| *frame);
        for (frame, change) in changes {
            let mut input = replay.history.input_at(frame);
            change.apply(&mut input);
            replay.history.hold(frame, input);
        }
        replay.history.truncate(self.end.or(self.last_line.map(|last| last + 1)).unwrap_or(0));
        replay.cut_off = self.end.is_none();
        replay.pngs.sort();
        replay
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use brasa_hostcalls::{Button, Buttons, Pointer};

    const TYPED: &str = "brasa-replay 1\nseed 7\n# note\n0 p1 right\n30 p1 right a\n\
        45 p1 -\n10 p2 start # later in the file, earlier in time\n50 pointer -3 20 down\n120 end\n";

    fn parsed(text: &str) -> Result<Replay, String> {
        parse(Path::new("r"), text).map_err(|error| error.to_string())
    }

    #[test]
    fn each_line_holds_until_the_next_of_its_device() {
        let replay = parsed(TYPED).unwrap();
        assert_eq!((replay.config().seed, replay.frames(), replay.cut_off), (7, 120, false));
        let pad = |frame, pad: usize| replay.history.input_at(frame).pads[pad];
        assert_eq!(pad(29, 0), Buttons::from_iter([Button::Right]));
        assert_eq!(pad(30, 0), Buttons::from_iter([Button::Right, Button::A]));
        assert_eq!(pad(45, 0), Buttons::NONE);
        assert_eq!((pad(9, 1), pad(99, 1)), (Buttons::NONE, Buttons::from_iter([Button::Start])));
        assert_eq!(replay.history.input_at(50).pointer, Pointer { x: -3, y: 20, down: true });
    }

    #[test]
    fn a_cut_anywhere_after_the_first_line_keeps_the_whole_lines() {
        let whole = TYPED.len() - 1;
        for cut in "brasa-replay 1".len()..whole {
            let replay = parsed(&TYPED[..cut]).unwrap();
            let kept = TYPED[..cut].rsplit_once('\n').map_or("", |(kept, _)| kept);
            let frames =
                kept.lines().filter_map(|line| line.split(' ').next()?.parse::<u64>().ok());
            assert_eq!(replay.frames(), frames.max().map_or(0, |last| last + 1), "cut at {cut}");
            assert!(replay.cut_off);
        }
        assert!(!parsed(&TYPED[..whole]).unwrap().cut_off);
    }

    #[test]
    fn each_mistake_is_named_with_its_line() {
        for (line, expected) in [
            ("5 p1 rihgt", "line 2: unknown button `rihgt`; did you mean `right`?"),
            ("5 p5 a", "line 2: unknown word `p5`"),
            ("5 p1", "line 2: the line ends where buttons"),
            ("5 p1 - a", "line 2: unexpected word `a`"),
            ("sede 4", "line 2: unknown word `sede`; did you mean `seed`?"),
            ("p1 a", "line 2: `p1` needs a frame number"),
            ("seed x", "line 2: expected the seed, found `x`"),
            ("seed 1\nseed 2", "line 3: `seed` is given twice"),
            ("-1 p1 a", "line 2: expected a frame number, found `-1`"),
            ("18446744073709551615 p1 a", "line 2: frame 18446744073709551615 is too far"),
            ("6 p1 a\n5 p1 b", "line 3: frame 5 is out of order"),
            ("5 pointer 1 99999", "line 2: expected the pointer's y"),
            ("5 png ../a.png", "line 2: expected a .png file in the replay's folder"),
            ("5 png /tmp/a.png", "line 2: expected a .png file in the replay's folder"),
            ("5 picture a.png", "line 2: to compare a frame with a file, write `5 png FILE`"),
            ("5 png main.brasa", "line 2: expected a .png file"),
            ("9 png a.png", "line 3: frame 9 is checked but not run; it takes `10 end`"),
            ("20 p1 a", "line 3: the end is before the input at frame 20"),
            ("3 end", "line 3: `9` comes after the `end` line"),
            ("1 log AAAAAAAA AAA(3)", "line 2: this log check is damaged"),
            ("1 log AAAAAAAA AAA\n2 log AAAAAAAA AAAAAA", "line 3: an earlier line already"),
            ("0 lag 4000000000", "line 2: a frame cannot lag by 4000000000 ticks: the most is 599"),
            ("0 lag 216000\nmax-ops 0", "line 2: a frame cannot lag by 216000 ticks"),
            ("5 s1 0 0 0", "line 2: the line ends where a stick's position"),
            ("5 s2 0 -128 0 0", "line 2: expected a stick's position from -127 to 127"),
            ("5 pointer 1 2 left", "line 2: unknown word `left`"),
            ("5 keys Spcae", "line 2: unknown key `Spcae`; did you mean `Space`?"),
            ("5 text Zoë", "line 2: expected text in straight quotes"),
            ("5 text \"Zoë", "line 2: the text has no closing quote"),
            ("5 text \"\\q\"", "line 2: a backslash in text begins"),
            ("wheel 1", "line 2: `wheel` needs a frame number"),
            ("5 p1 \u{2013}", "line 2: unknown button `\u{2013}`"),
            ("5 p1 \u{2013}", "an en dash (U+2013); type `-` instead"),
            ("5 text \u{201c}Zoë\u{201d}", "(U+201C); type `\"` instead"),
            ("5\u{200b} p1 a", "(U+200B)"),
            ("card 32 AA==", "line 2: "),
            ("deny gfz", "line 2: unknown capability `gfz`; did you mean `gfx`?"),
        ] {
            let message = parsed(&format!("brasa-replay 1\n{line}\n9 end\n")).unwrap_err();
            assert!(message.contains(expected), "{line}: {message}");
        }
        assert!(parsed("").unwrap_err().contains("not a replay"));
        assert!(parsed("brasa-replay 2\n").unwrap_err().contains("replay format 2"));
    }
}
