//! The `audio` syscalls: from a program's seconds and ratios to the mixer's integers.
//!
//! A level or time that is out of range stops at the end of its range, since games compute these.

use super::echo::{self, EchoSettings};
use super::filter::{self, Sweep};
use super::note::{BLOCKS_PER_SECOND, Envelope, FOR_EVER, FULL, Note, Source, Vibrato, step_for};
use super::playback::{Change, Fader, Playback};
use super::song::Song;
use super::wave::Wave;
use super::{BLOCK, Command, MAX_FRAME_MML_STEPS, Music, SAMPLE_RATE};
use crate::Devices;
use crate::banks::Playable;
use crate::faults::{bad_argument, limit, variant};
use crate::library::price::{SOUND, surcharge};
use crate::table::{Table, define, define_enum};
use brasa_vm::{Call, Fault, Kind};
use xxhash_rust::xxh3::xxh3_64;

const MUSIC_PRIORITY: i64 = 100;
const MML_STEP_CYCLES: u64 = 8;
const VIBRATO_HERTZ: f64 = 6.0;

fn volume(level: f64) -> u16 {
    libm::round(level.clamp(0.0, 4.0) * f64::from(FULL)) as u16
}

fn pan(side: f64) -> i8 {
    libm::round(side.clamp(-1.0, 1.0) * 100.0) as i8
}

fn cents(ratio: f64) -> i16 {
    libm::round(1200.0 * libm::log2(ratio.clamp(1.0 / 64.0, 64.0))) as i16
}

fn blocks(seconds: f64) -> u32 {
    libm::round(seconds * f64::from(BLOCKS_PER_SECOND)) as u32
}

fn short_blocks(seconds: f64) -> u16 {
    blocks(seconds).try_into().unwrap_or(u16::MAX)
}

/// What the first argument of `play` or `music` names.
fn playable<'a>(devices: &'a Devices, call: &'a Call) -> Result<Playable<'a>, Fault> {
    match call.arg(0).kind() {
        Kind::Int => devices.banks.playable(call.int(0)),
        Kind::Str => Ok(Playable::Mml(call.str(0))),
        _ => Err(bad_argument("expected a sound or MML asset, or a string of MML")),
    }
}

/// Makes ready what the first argument names, and gives the MML steps that the frame then has used.
fn prepare(devices: &Devices, call: &mut Call, looped: bool) -> Result<(Playback, u64), Fault> {
    surcharge(call, devices.rules, SOUND, 1);
    let (before, mut steps) = (devices.audio.mml_steps, 0);
    let song = match playable(devices, call)? {
        Playable::Mml(text) => Song::compile(text, &mut steps),
        Playable::Sound(sound) => {
            let source = Source::Sample { asset: call.int(0) as u32, looped };
            return Ok((
                Playback::of_note(Note::new(source, step_for(sound.rate().into()))),
                before,
            ));
        }
    };
    call.charge(steps * MML_STEP_CYCLES);
    let song = song.map_err(|error| bad_argument(format!("bad MML at {error}")))?;
    match before.saturating_add(steps) {
        total @ ..=MAX_FRAME_MML_STEPS => Ok((Playback::of_song(song, looped), total)),
        _ => Err(limit("too much MML was started in one frame")),
    }
}

fn play(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let (mut playback, steps) = prepare(devices, call, call.bool(4))?;
    playback.volume = Fader::at(volume(call.float(1)));
    playback.pan = pan(call.float(2));
    playback.cents = cents(call.float(3));
    playback.priority = call.int(5);
    call.push(devices.audio.start(playback)?);
    devices.audio.mml_steps = steps;
    Ok(())
}

fn tone(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    surcharge(call, devices.rules, SOUND, 1);
    let source = Source::Wave(variant("Wave", call.int(2), Wave::ALL)?);
    let held = blocks(call.float(1)).max((call.float(1) > 0.0).into());
    let mut playback = Playback::of_note(Note {
        gate: if call.bool(12) { FOR_EVER } else { held },
        slide: (call.float(5) * 100.0) as i16,
        slide_time: short_blocks(call.float(1)),
        envelope: Envelope {
            attack: short_blocks(call.float(6)),
            decay: short_blocks(call.float(7)),
            sustain: volume(call.float(8)),
            release: short_blocks(call.float(9)),
        },
        duty: libm::round(call.float(10) * 256.0) as u8,
        vibrato: Vibrato {
            cents: (call.float(11) * 100.0) as u16,
            rate: Vibrato::rate_for(VIBRATO_HERTZ),
            delay: 0,
        },
        ..Note::new(source, step_for(call.float(0)))
    });
    playback.volume = Fader::at(volume(call.float(3)));
    playback.pan = pan(call.float(4));
    playback.priority = call.int(13);
    call.push(devices.audio.start(playback)?);
    Ok(())
}

fn music(devices: &mut Devices, call: &mut Call) -> Result<(), Fault> {
    let (identity, bytes) = match playable(devices, call)? {
        Playable::Mml(text) => (xxh3_64(text.as_bytes()), text.len()),
        Playable::Sound(_) => (call.int(0) as u64, 0),
    };
    call.charge(bytes as u64 / 16);
    let current = devices.audio.current_music();
    if let Some(same) = current.filter(|music| music.identity == identity) {
        call.push(same.handle);
        return Ok(());
    }
    let (mut playback, steps) = prepare(devices, call, call.bool(2))?;
    let fade = blocks(call.float(3));
    (playback.is_music, playback.priority) = (true, MUSIC_PRIORITY);
    playback.volume = Fader::at(0);
    playback.volume.fade(volume(call.float(1)), fade);
    let audio = &mut devices.audio;
    audio.admit(2)?;
    if let Some(old) = current {
        audio.stop(Some(old.handle), fade)?;
    }
    let handle = audio.start(playback)?;
    (audio.music, audio.mml_steps) = (Some(Music { handle, identity }), steps);
    call.push(handle);
    Ok(())
}

pub(crate) fn register(table: &mut Table) {
    define_enum(table, "Wave", Wave::ALL, "A waveform of the synthesiser.");
    register_starting(table);
    register_stopping(table);
    register_changing(table);
    register_effects(table);
    register_questions(table);
}

fn register_starting(table: &mut Table) {
    define(table, "audio.play(sound: any, volume: float = 1.0, pan: float = 0.0, pitch: float = 1.0, looped: bool = false, priority: int = 0) -> int", 100)
        .doc("Plays a sound asset, an MML asset or a string of MML, and gives a handle. `pan` goes from -1 (left) to 1 (right), and a `pitch` of 2 is an octave up. With no voice free it takes one from a sound of the same or a lower priority.")
        .handler(play);
    define(table, "audio.tone(frequency: float, seconds: float = 0.2, wave: Wave = Wave.Pulse, volume: float = 1.0, pan: float = 0.0, slide: float = 0.0, attack: float = 0.0, decay: float = 0.0, sustain: float = 1.0, release: float = 0.0, duty: float = 0.5, vibrato: float = 0.0, looped: bool = false, priority: int = 0) -> int", 100)
        .doc("Plays a note of the synthesiser, and gives a handle. It is held for `seconds`, or if `looped` until it is stopped, and then dies away over `release`. Its pitch moves by `slide` semitones over `seconds`. `vibrato` is in semitones too.")
        .handler(tone);
    define(table, "audio.music(tune: any, volume: float = 1.0, looped: bool = true, fade: float = 0.0) -> int", 100)
        .doc("Makes an MML asset, a string of MML or a sound asset the music, cross-fading over `fade` seconds, and gives a handle. Music has priority 100. Asking for the tune that is already playing changes nothing.")
        .handler(music);
    let doc = "The frequency of a MIDI note: 60 is middle C, and 69 is 440 Hz.";
    define(table, "audio.frequency(note: float) -> float", 12).doc(doc).handler(|_, call| {
        call.push(440.0 * libm::exp2((call.float(0) - 69.0) / 12.0));
        Ok(())
    });
}

fn register_stopping(table: &mut Table) {
    define(table, "audio.stop(handle: int, fade: float = 0.0)", 100)
        .doc("Fades a sound out over `fade` seconds or, with none, releases its notes. It does nothing if the sound has ended.")
        .handler(|devices, call| devices.audio.stop(Some(call.int(0)), blocks(call.float(1))));
    define(table, "audio.stop_music(fade: float = 0.0)", 100).doc("Stops the music.").handler(
        |devices, call| match devices.audio.current_music() {
            Some(music) => devices.audio.stop(Some(music.handle), blocks(call.float(0))),
            None => Ok(()),
        },
    );
    define(table, "audio.stop_all(fade: float = 0.0)", 100)
        .doc("Stops every sound and the music.")
        .handler(|devices, call| devices.audio.stop(None, blocks(call.float(0))));
}

fn register_changing(table: &mut Table) {
    let mut setter = |declaration: &str, doc, change: fn(&Call) -> Change| {
        define(table, declaration, 40).doc(doc).handler(move |devices, call| {
            devices.audio.send(Command::Change(Some(call.int(0)), change(call)))
        });
    };
    setter("audio.pause(handle: int)", "Pauses a sound.", |_| Change::Paused(true));
    setter("audio.resume(handle: int)", "Lets a paused sound go on.", |_| Change::Paused(false));
    setter(
        "audio.set_volume(handle: int, volume: float, fade: float = 0.0)",
        "Changes a sound's volume, from 0 to 4, over `fade` seconds.",
        |call| Change::Volume { volume: volume(call.float(1)), blocks: blocks(call.float(2)) },
    );
    setter("audio.set_pan(handle: int, pan: float)", "Moves a sound left or right.", |call| {
        Change::Pan(pan(call.float(1)))
    });
    setter(
        "audio.set_pitch(handle: int, pitch: float)",
        "Multiplies a sound's frequencies, by 1/64 to 64. A sample's speed changes with them; a tune's does not.",
        |call| Change::Cents(cents(call.float(1))),
    );
    setter(
        "audio.set_speed(handle: int, speed: float)",
        "Multiplies the tempo of MML, by 0.25 to 4.",
        |call| Change::Speed(libm::round(call.float(1) * BLOCK as f64) as u16),
    );
    define(table, "audio.set_mix(effects: float = 1.0, music: float = 1.0)", 40)
        .doc("Sets the overall volumes of the music and of everything else, as an options screen would.")
        .handler(|devices, call| {
            let [effects, music] = [0, 1].map(|index| volume(call.float(index)));
            devices.audio.send(Command::Mix { effects, music })
        });
}

fn register_effects(table: &mut Table) {
    define(table, "audio.set_echo(seconds: float, volume: float = 0.5, feedback: float = 0.3, music: bool = true)", 40)
        .doc("Repeats all sound after `seconds`, up to 1; 0 turns the echo off. The first repeat has `volume`, up to 1, and each later one `feedback` times the last, up to 0.95. With `music` false, the music has no echo.")
        .handler(|devices, call| {
            let settings = EchoSettings {
                blocks: short_blocks(call.float(0)).max((call.float(0) > 0.0).into()).min(echo::MAX_BLOCKS),
                volume: volume(call.float(1)).min(FULL),
                feedback: volume(call.float(2)).min(echo::MAX_FEEDBACK),
                of_music: call.bool(3),
            };
            devices.audio.send(Command::Echo(settings))
        });
    define(table, "audio.set_low_pass(frequency: float, resonance: float = 0.0, fade: float = 0.0, handle: int? = none)", 60)
        .doc("Muffles what is above `frequency`, in one sound or in all; 20,000 turns the filter off. It sweeps there over `fade` seconds. A `resonance` of up to 1 makes it ring.")
        .handler(|devices, call| {
            let octaves = libm::log2(call.float(0).max(filter::LOWEST_HERTZ) / filter::LOWEST_HERTZ);
            let sweep = Sweep {
                cutoff: (libm::round(octaves * 1200.0) as u16).min(filter::OPEN),
                resonance: libm::round(call.float(1) * 255.0) as u8,
                blocks: blocks(call.float(2)),
            };
            devices.audio.send(Command::LowPass(call.arg(3).as_int(), sweep))
        });
}

fn register_questions(table: &mut Table) {
    define(table, "audio.playing(handle: int) -> bool", 10)
        .doc("Whether a sound is still going. It is false once the sound has ended, been stopped or lost its voice.")
        .handler(|devices, call| {
            call.push(devices.audio.position(call.int(0)).is_some());
            Ok(())
        });
    define(table, "audio.position(handle: int) -> float", 10)
        .doc("How many seconds a sound has played for. For MML it is the place in the tune. It is 0 once the sound has ended.")
        .handler(|devices, call| {
            let samples = devices.audio.position(call.int(0)).unwrap_or(0);
            call.push(samples as f64 / f64::from(SAMPLE_RATE));
            Ok(())
        });
    define(table, "audio.voices() -> int", 2)
        .doc("How many of the 16 voices were busy when this frame began.")
        .handler(|devices, call| {
            call.push(i64::from(devices.audio.voices_at_start));
            Ok(())
        });
}
