//! Plays one sound or tune on a console of its own, so that it is just what a game would play.

use brasa_assets::{AssetTable, Bank};
use brasa_compiler::Options;
use brasa_hostcalls::{FrameInput, TICKS_PER_SECOND};
use brasa_machine::{Cartridge, Config, Machine};
use brasa_vm::Revision;

/// A wave is drawn from no more of a sound than this.
const LONGEST_DRAWN_TICKS: u32 = 30 * TICKS_PER_SECOND;

#[derive(Clone)]
pub struct Sound {
    pub bank: Bank,
    pub is_looped: bool,
    /// In seconds.
    pub from: f64,
}

impl Sound {
    pub fn of_mml(text: &str) -> Self {
        Self::of(Bank::Data(text.into()))
    }

    pub fn of(bank: Bank) -> Self {
        Self { bank, is_looped: false, from: 0.0 }
    }

    /// Its samples, with left and right mixed.
    pub fn render(self) -> Vec<i16> {
        let (mut samples, mut listener) = (Vec::new(), Listener::new(self));
        for _ in 0..LONGEST_DRAWN_TICKS {
            let Some(tick) = listener.as_mut().and_then(Listener::tick) else { break };
            samples.extend(tick.as_chunks().0.iter().map(|&[left, right]| left / 2 + right / 2));
        }
        samples.truncate(samples.iter().rposition(|&it| it != 0).map_or(0, |last| last + 1));
        samples
    }
}

pub struct Listener(Machine);

impl Listener {
    /// None for what the console cannot play.
    pub fn new(sound: Sound) -> Option<Self> {
        let source = format!(
            "var handle = 0\n\
             fn init() {{ handle = audio.music(assets.sound, looped: {}) }}\n\
             fn frame() {{ if !audio.playing(handle) && audio.voices() == 0 {{ print(\"over\") }} }}",
            sound.is_looped
        );
        let host = brasa_hostcalls::host();
        let (mut options, mut assets) = (Options::new(host.interface()), AssetTable::default());
        options.assets.push(("sound".into(), assets.push("sound", sound.bank, true).ok()?));
        let mut image =
            brasa_compiler::compile("sound.brasa", &mut |_| Ok(source.clone()), &options)
                .ok()?
                .image;
        image.assets = assets.to_bytes();
        let cartridge =
            Cartridge::from_bytes("sound", image.to_bytes_for(Revision::NEWEST)).ok()?;
        let mut machine = Machine::new(&cartridge, Config::default()).ok()?;
        for _ in 0..(sound.from * f64::from(TICKS_PER_SECOND)) as u64 {
            machine.tick_silently(FrameInput::default());
        }
        Some(Self(machine))
    }

    /// The next tick's samples, until the sound is over.
    pub fn tick(&mut self) -> Option<&[i16]> {
        let tick = self.0.tick(FrameInput::default());
        (tick.log.is_empty() && tick.ending.is_none()).then(|| self.0.sound())
    }

    pub fn seconds(&self) -> f64 {
        self.0.ticks() as f64 / f64::from(TICKS_PER_SECOND)
    }
}
