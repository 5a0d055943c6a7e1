//! The words that follow `@`: waveforms, their settings, and the ready-made instruments.

use super::Problem;
use super::scanner::Scanner;
use super::syntax::Setting;
use crate::audio::note::{Envelope, FULL, Vibrato, milliseconds};
use crate::audio::wave::Wave;

const LONGEST_MILLISECONDS: i32 = 60_000;

/// Instruments that every tune starts with, as a tune would define them.
const PRESETS: [(&str, &str); 8] = [
    ("lead", "@pulse @duty 25 @env 4,200,65,80 @vibrato 20,6,180"),
    ("bass", "@triangle @env 2,250,75,30"),
    ("piano", "@pulse @duty 35 @env 2,1200,0,120"),
    ("pluck", "@pulse @duty 15 @env 0,260,0,60"),
    ("bell", "@sine @env 0,1400,0,700"),
    ("flute", "@triangle @env 45,150,80,110 @vibrato 16,5,220"),
    ("brass", "@saw @env 25,220,70,70 @vibrato 12,6,260"),
    ("strings", "@saw @env 220,0,100,380 @vibrato 9,5"),
];

const VOICES: [(&str, Setting); 6] = [
    ("pulse", Setting::Wave(Wave::Pulse)),
    ("triangle", Setting::Wave(Wave::Triangle)),
    ("saw", Setting::Wave(Wave::Saw)),
    ("noise", Setting::Wave(Wave::Noise)),
    ("sine", Setting::Wave(Wave::Sine)),
    ("drums", Setting::Drums),
];

type Reader = fn(&mut Scanner) -> Result<Setting, Problem>;

const SETTINGS: [(&str, Reader); 5] =
    [("duty", duty), ("env", envelope), ("vibrato", vibrato), ("slide", slide), ("arp", arpeggio)];

fn lookup<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == name).map(|&(_, found)| found)
}

pub(super) fn preset(name: &str) -> Option<&'static str> {
    lookup(&PRESETS, name)
}

pub(super) fn names() -> impl Iterator<Item = &'static str> {
    VOICES.map(|it| it.0).into_iter().chain(SETTINGS.map(|it| it.0)).chain(PRESETS.map(|it| it.0))
}

/// The setting that a name just read begins, if it is one. Its first number may touch the name.
pub(super) fn setting(name: &str, scanner: &mut Scanner) -> Option<Result<Setting, Problem>> {
    if let Some(voice) = lookup(&VOICES, name) {
        return Some(Ok(voice));
    }
    let word = name.trim_end_matches(|character: char| character.is_ascii_digit());
    let read = lookup(&SETTINGS, word)?;
    scanner.offset -= name.len() - word.len();
    Some(read(scanner))
}

fn duty(scanner: &mut Scanner) -> Result<Setting, Problem> {
    Ok(Setting::Duty((scanner.number("the duty", 1..=99)? * 256 / 100) as u8))
}

fn next_time(scanner: &mut Scanner, what: &str) -> Result<u16, Problem> {
    Ok(milliseconds(scanner.next_number(what, 0..=LONGEST_MILLISECONDS, 0)? as u32))
}

fn envelope(scanner: &mut Scanner) -> Result<Setting, Problem> {
    Ok(Setting::Envelope(Envelope {
        attack: milliseconds(scanner.number("the attack", 0..=LONGEST_MILLISECONDS)? as u32),
        decay: next_time(scanner, "the decay")?,
        sustain: (scanner.next_number("the sustain", 0..=100, 0)? * i32::from(FULL) / 100) as u16,
        release: next_time(scanner, "the release")?,
    }))
}

fn vibrato(scanner: &mut Scanner) -> Result<Setting, Problem> {
    Ok(Setting::Vibrato(Vibrato {
        cents: scanner.number("the depth", 0..=2400)? as u16,
        rate: Vibrato::rate_for(scanner.next_number("the rate", 1..=60, 6)?.into()),
        delay: next_time(scanner, "the delay")?,
    }))
}

fn slide(scanner: &mut Scanner) -> Result<Setting, Problem> {
    Ok(Setting::Slide(scanner.number("the slide", -96..=96)? as i16 * 100))
}

fn arpeggio(scanner: &mut Scanner) -> Result<Setting, Problem> {
    let second = scanner.number("an interval", -48..=48)?;
    Ok(Setting::Arpeggio(
        [second, scanner.next_number("an interval", -48..=48, 0)?].map(|it| it as i8),
    ))
}
