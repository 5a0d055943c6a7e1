//! Plays parsed MML through once, unrolling its repeats into a score.

use super::sheet::Chord;
use super::syntax::{Command, Length, MAX_DEPTH, PhraseId, Pitch, Setting, Tune, WHOLE};
use super::tempo::TempoMap;
use super::{Problem, drums};
use crate::audio::note::{Envelope, FULL, Note, Source, milliseconds, step_for, transpose};
use crate::audio::song::{Score, Scored};
use crate::audio::wave::Wave;
use crate::audio::{BLOCK, SAMPLE_RATE};
use std::ops::Range;

const MAX_NOTES: usize = 20_000;
const MAX_COMMANDS: u64 = 200_000;
const MAX_SAMPLES: u64 = 3600 * SAMPLE_RATE as u64;
/// Placing and sorting a note is worth this many commands.
const NOTE_STEPS: u64 = 4;
/// MIDI's numbers for the lowest and highest notes, and for the A of 440 Hz.
const KEYS: Range<i32> = 0..128;
const CONCERT_A: i32 = 69;

pub(super) fn perform(tune: &Tune, steps: &mut u64) -> Result<Score, Problem> {
    let mut performance = Performance::new(tune);
    let length = performance.play_parts();
    *steps += performance.commands + NOTE_STEPS * performance.events.len() as u64;
    performance.into_score(length?)
}

/// A note in musical time. A drum has its own length.
struct Event {
    start: u64,
    release: Option<u64>,
    note: Note,
}

pub(super) struct Part {
    pub time: u64,
    pub octave: i32,
    pub length: u64,
    /// How many eighths of its length a note is held.
    gate: u64,
    key: i32,
    detune: i32,
    pub drums: bool,
    volume: u16,
    pan: i8,
    instrument: Note,
    /// The events of the last note or chord, and whether `&` has followed it.
    last: Range<usize>,
    pub tied: bool,
    /// The repeat that goes on to the end of the tune, and its place in the text.
    filler: Option<(usize, PhraseId)>,
    /// What it has played, if an editor wants that.
    pub chords: Option<Vec<Chord>>,
}

fn plain(wave: Wave) -> Note {
    let envelope = Envelope { release: milliseconds(10), ..Envelope::FLAT };
    Note { envelope, ..Note::new(Source::Wave(wave), 0) }
}

impl Part {
    pub fn new() -> Self {
        Self {
            time: 0,
            octave: 4,
            length: WHOLE / 4,
            gate: 7,
            key: 0,
            detune: 0,
            drums: false,
            volume: FULL * 10 / 15,
            pan: 0,
            instrument: plain(Wave::Pulse),
            last: 0..0,
            tied: false,
            filler: None,
            chords: None,
        }
    }

    fn set(&mut self, setting: Setting) {
        match setting {
            Setting::Octave(octave) => self.octave = octave,
            Setting::OctaveBy(octaves) => self.octave += octaves,
            Setting::Length(length) => self.length = length,
            Setting::Volume(volume) => self.volume = volume,
            Setting::Gate(gate) => self.gate = gate,
            Setting::Pan(pan) => self.pan = pan,
            Setting::Key(key) => self.key = key,
            Setting::Detune(cents) => self.detune = cents,
            Setting::Wave(wave) => (self.instrument, self.drums) = (plain(wave), false),
            Setting::Drums => self.drums = true,
            Setting::Duty(duty) => self.instrument.duty = duty,
            Setting::Envelope(envelope) => self.instrument.envelope = envelope,
            Setting::Vibrato(vibrato) => self.instrument.vibrato = vibrato,
            Setting::Slide(cents) => self.instrument.slide = cents,
            Setting::Arpeggio(intervals) => self.instrument.arpeggio = intervals,
        }
    }

    fn duration(&self, length: Length) -> u64 {
        length.time + self.length * length.default_eighths / 8
    }

    fn key_of(&self, pitch: Pitch) -> Result<i32, String> {
        let key = 12 * (self.octave + 1) + pitch.semitones + self.key;
        let side = if key < 0 { "low" } else { "high" };
        let problem = || format!("this note is too {side}: check the `<` and `>` before it");
        KEYS.contains(&key).then_some(key).ok_or_else(problem)
    }

    fn note(&self, pitch: Pitch, slide: Option<i16>) -> Result<Note, String> {
        let cents = 100 * (self.key_of(pitch)? - CONCERT_A) + self.detune;
        let step = transpose(step_for(440.0), cents);
        Ok(self.mixed(Note {
            step,
            slide: slide.unwrap_or(self.instrument.slide),
            ..self.instrument
        }))
    }

    fn mixed(&self, note: Note) -> Note {
        let volume = u32::from(note.volume) * u32::from(self.volume) / u32::from(FULL);
        Note { volume: volume as u16, pan: self.pan, ..note }
    }
}

pub(super) struct Performance<'a> {
    tune: &'a Tune,
    events: Vec<Event>,
    tempos: Vec<(u64, u32)>,
    /// The time of `$`, and its place in the text.
    loop_start: Option<(u64, usize)>,
    commands: u64,
}

impl<'a> Performance<'a> {
    pub fn new(tune: &'a Tune) -> Self {
        Self { tune, events: Vec::new(), tempos: Vec::new(), loop_start: None, commands: 0 }
    }

    /// Gives the length of the longest part.
    fn play_parts(&mut self) -> Result<u64, Problem> {
        let mut parts = Vec::new();
        for &phrase in &self.tune.parts {
            let mut part = Part::new();
            self.phrase(&mut part, (0, phrase), 0, false)?;
            parts.push(part);
        }
        let length = parts.iter().map(|part| part.time).max().unwrap_or(0);
        parts.iter_mut().try_for_each(|part| self.fill(part, length))?;
        Ok(length)
    }

    /// Plays a part's endless repeat, if it has one, up to `length`.
    pub fn fill(&mut self, part: &mut Part, length: u64) -> Result<(), Problem> {
        while let Some(filler) = part.filler.filter(|_| part.time < length) {
            self.phrase(part, filler, 1, false)?;
        }
        Ok(())
    }

    fn count_command(&mut self, at: usize) -> Result<(), Problem> {
        self.commands += 1;
        if self.commands > MAX_COMMANDS || self.events.len() > MAX_NOTES {
            let limits = format!("{MAX_NOTES} notes or {MAX_COMMANDS} commands");
            return Err((at, format!("with its repeats written out, the tune has over {limits}")));
        }
        Ok(())
    }

    fn phrase(
        &mut self,
        part: &mut Part,
        (called_at, phrase): (usize, PhraseId),
        depth: usize,
        last_pass: bool,
    ) -> Result<(), Problem> {
        if depth > MAX_DEPTH {
            return Err((called_at, format!("repeats and names are nested over {MAX_DEPTH} deep")));
        }
        self.count_command(called_at)?;
        for &(at, ref command) in &self.tune.phrases[phrase] {
            if last_pass && matches!(command, Command::LeaveOnLastPass) {
                break;
            }
            self.command(part, (at, command), depth)?;
            self.count_command(at)?;
        }
        Ok(())
    }

    pub fn command(
        &mut self,
        part: &mut Part,
        (at, command): (usize, &Command),
        depth: usize,
    ) -> Result<(), Problem> {
        match *command {
            Command::LeaveOnLastPass => {}
            Command::Play { ref pitches, length, glide_to } => {
                self.sound(part, pitches, length, glide_to).map_err(|problem| (at, problem))?;
            }
            Command::Tie => part.tied = true,
            Command::Set(setting) => part.set(setting),
            Command::Tempo(tempo) => self.tempos.push((part.time, tempo)),
            Command::Call(body) => self.phrase(part, (at, body), depth + 1, false)?,
            Command::Repeat(body, None) => {
                part.filler = Some((at, body));
                self.phrase(part, (at, body), depth + 1, false)?;
            }
            Command::Repeat(body, Some(count)) => (1..=count)
                .try_for_each(|pass| self.phrase(part, (at, body), depth + 1, pass == count))?,
            Command::LoopPoint => self.mark_loop(part.time, at)?,
        }
        Ok(())
    }

    fn mark_loop(&mut self, time: u64, at: usize) -> Result<(), Problem> {
        if self.loop_start.get_or_insert((time, at)).0 != time {
            return Err((at, "this `$` is not at the same moment as the first one".into()));
        }
        Ok(())
    }

    fn sound(
        &mut self,
        part: &mut Part,
        pitches: &[Pitch],
        length: Length,
        glide_to: Option<Pitch>,
    ) -> Result<(), String> {
        let (start, duration, first) = (part.time, part.duration(length), self.events.len());
        part.keep_chord(pitches, duration, glide_to);
        let slide = match glide_to {
            Some(to) => Some(100 * (part.key_of(to)? - part.key_of(pitches[0])?) as i16),
            None => None,
        };
        for &pitch in pitches {
            if part.drums {
                let hits = drums::KIT[pitch.letter].iter().map(|&note| part.mixed(note));
                self.events.extend(hits.map(|note| Event { start, release: None, note }));
            } else {
                let release = Some(start + duration * part.gate / 8);
                self.events.push(Event { start, release, note: part.note(pitch, slide)? });
            }
        }
        part.time += duration;
        if !(std::mem::take(&mut part.tied) && self.tie(part.last.clone(), first, start)) {
            part.last = first..self.events.len();
        }
        Ok(())
    }

    /// Holds the earlier notes until the later ones start and, if they are the same, joins them.
    fn tie(&mut self, earlier: Range<usize>, later: usize, start: u64) -> bool {
        let (before, later_events) = self.events.split_at_mut(later);
        let earlier = &mut before[earlier];
        let same = earlier.iter().map(|it| it.note).eq(later_events.iter().map(|it| it.note));
        let release = later_events.first().and_then(|event| event.release).filter(|_| same);
        for event in earlier {
            event.release = event.release.and(release.or(Some(start)));
        }
        if same {
            self.events.truncate(later);
        }
        same
    }

    fn into_score(mut self, end: u64) -> Result<Score, Problem> {
        let (loop_start, loop_at) = self.loop_start.unwrap_or_default();
        if self.loop_start.is_some() && loop_start == end {
            return Err((loop_at, "nothing comes after this `$`".into()));
        }
        let tempos = TempoMap::new(self.tempos);
        if tempos.samples_at(end) > MAX_SAMPLES {
            return Err((0, "the tune is over an hour long".into()));
        }
        let samples_at = |time: u64| tempos.samples_at(time.min(end)) as u32;
        self.events.retain(|event| event.start < end && event.note.volume > 0);
        self.events.sort_by_key(|event| event.start);
        let notes = self.events.iter().map(|&Event { start, release, note }| {
            let start = samples_at(start);
            let held =
                release.map_or_else(|| note.gate * BLOCK as u32, |at| samples_at(at) - start);
            Scored { start, held, note }
        });
        Ok(Score {
            steps: None,
            notes: notes.collect(),
            length: samples_at(end),
            loop_start: samples_at(loop_start),
        })
    }
}
