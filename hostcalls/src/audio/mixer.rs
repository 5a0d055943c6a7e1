//! Shares out the voices, and sums them.

use super::echo::Echo;
use super::filter::{LowPass, Sweep};
use super::note::{FULL, Note};
use super::playback::{Change, Playback};
use super::voice::{Bus, SILENCE, Voice, add};
use super::{BLOCK, SAMPLES_PER_TICK, Samples, VOICES};
use crate::stored::{migrate, stored_as, v1, v2};
use brasa_assets::AssetTable;
use multiversion::multiversion;
use std::cmp::Reverse;

/// More than the voices, since a tune holds none during a rest.
pub(super) const MAX_PLAYBACKS: usize = 32;
/// Above this the sum is bent, so that it nears full scale and never reaches it.
const KNEE: i32 = 24_576;

#[derive(Clone, Debug)]
pub(super) struct Mixer {
    /// Oldest first.
    pub playbacks: Vec<Playback>,
    /// Voices that were taken away, and fade out in the next block.
    pub stolen: Vec<Voice>,
    pub effects_volume: u16,
    pub music_volume: u16,
    pub echo: Option<Echo>,
    filter: Option<LowPass>,
}

impl Default for Mixer {
    fn default() -> Self {
        let (playbacks, stolen, echo, filter) = Default::default();
        Self { playbacks, stolen, effects_volume: FULL, music_volume: FULL, echo, filter }
    }
}

impl Mixer {
    pub fn voices(&self) -> usize {
        self.playbacks.iter().map(|playback| playback.voices.len()).sum()
    }

    /// Adds a sound, unless all the room is held by more important ones.
    pub fn start(&mut self, playback: Playback) {
        let has_voice = playback.voices.is_empty() || self.free_a_voice(playback.priority);
        self.playbacks.retain(|playback| !playback.is_over());
        if has_voice && self.free_a_playback(playback.priority) {
            self.playbacks.push(playback);
        }
    }

    /// Changes one sound, or with no handle all of them.
    pub fn change(&mut self, handle: Option<i64>, change: Change) {
        let chosen =
            |playback: &&mut Playback| handle.is_none_or(|handle| playback.handle == handle);
        self.playbacks.iter_mut().filter(chosen).for_each(|playback| playback.change(change));
    }

    /// Changes the filter of one sound, or with no handle that of the whole mix.
    pub fn sweep(&mut self, handle: Option<i64>, sweep: Sweep) {
        let Some(handle) = handle else { return sweep.apply(&mut self.filter) };
        let chosen = self.playbacks.iter_mut().filter(|playback| playback.handle == handle);
        chosen.for_each(|playback| sweep.apply(&mut playback.filter));
    }

    fn free_a_playback(&mut self, priority: i64) -> bool {
        if self.playbacks.len() < MAX_PLAYBACKS {
            return true;
        }
        let claims = self.playbacks.iter().map(|it| (!it.is_stopped(), it.priority));
        let weakest = claims.zip(0..).min().filter(|&(claim, _)| claim <= (true, priority));
        let Some((_, index)) = weakest else { return false };
        self.stolen
            .extend(self.playbacks.remove(index).voices.into_iter().filter(Voice::is_audible));
        true
    }

    /// Takes first a note that is dying away, then the oldest of the lowest priority.
    fn free_a_voice(&mut self, priority: i64) -> bool {
        if self.voices() < VOICES {
            return true;
        }
        let claims = self.playbacks.iter().enumerate().flat_map(|(owner, playback)| {
            playback.voices.iter().enumerate().map(move |(index, voice)| {
                let wanted = !voice.is_released() && !playback.is_stopped();
                ((wanted, playback.priority), Reverse(voice.age), owner, index)
            })
        });
        let weakest = claims.min().filter(|&(claim, ..)| claim <= (true, priority));
        let Some((.., owner, index)) = weakest else { return false };
        self.stolen
            .extend(Some(self.playbacks[owner].voices.remove(index)).filter(Voice::is_audible));
        true
    }

    /// Plays a tick. Without `out` the state ends up just the same, and the only sound that is
    /// computed is what an echo or a filter will remember.
    pub fn tick(&mut self, assets: &AssetTable, mut out: Option<&mut Samples>) {
        let mut due = Vec::new();
        for start in (0..SAMPLES_PER_TICK).step_by(BLOCK) {
            self.sequence(&mut due);
            if out.is_none() && self.echo.is_none() && self.filter.is_none() {
                self.play(assets, None, None);
                continue;
            }
            let bus = self.mix(assets);
            out.iter_mut().for_each(|out| write_limited(&mut out[start..start + BLOCK], &bus));
        }
    }

    fn mix(&mut self, assets: &AssetTable) -> Bus {
        let mut bus = SILENCE;
        let spares_music = self.echo.as_ref().is_some_and(|echo| !echo.settings.of_music);
        let mut music = spares_music.then_some(SILENCE);
        self.play(assets, Some(&mut bus), music.as_mut());
        Echo::process(&mut self.echo, &mut bus);
        music.iter().for_each(|music| add(&mut bus, music));
        LowPass::process(&mut self.filter, &mut bus);
        bus
    }

    fn sequence(&mut self, due: &mut Vec<Note>) {
        for owner in 0..self.playbacks.len() {
            self.playbacks[owner].sequence(|note| due.push(note));
            for note in due.drain(..).take(VOICES) {
                if self.free_a_voice(self.playbacks[owner].priority) {
                    self.playbacks[owner].voices.push(Voice::new(note));
                }
            }
        }
    }

    /// Plays a block. The music goes into `music`, if that is given.
    fn play(
        &mut self,
        assets: &AssetTable,
        mut bus: Option<&mut Bus>,
        mut music: Option<&mut Bus>,
    ) {
        for mut voice in self.stolen.drain(..) {
            voice.fade_out(assets, bus.as_deref_mut());
        }
        self.playbacks.retain_mut(|playback| {
            let share = if playback.is_music { self.music_volume } else { self.effects_volume };
            let apart = music.as_deref_mut().filter(|_| playback.is_music);
            playback.play(share, assets, apart.or(bus.as_deref_mut()));
            !playback.is_over()
        });
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn write_limited(frames: &mut [[i16; 2]], bus: &Bus) {
    let is_loud =
        bus.as_flattened().iter().fold(false, |is_loud, sum| is_loud | (sum.abs() > KNEE));
    let sums = frames.iter_mut().zip(bus[0].iter().zip(&bus[1]));
    if is_loud {
        sums.for_each(|(frame, (&left, &right))| *frame = [limit(left), limit(right)]);
    } else {
        sums.for_each(|(frame, (&left, &right))| *frame = [left as i16, right as i16]);
    }
}

#[inline]
pub(super) fn limit(sum: i32) -> i16 {
    const HEADROOM: i32 = i16::MAX as i32 - KNEE;
    let excess = sum.abs() - KNEE;
    if excess <= 0 {
        return sum as i16;
    }
    ((KNEE + HEADROOM - HEADROOM * HEADROOM / (HEADROOM + excess)) * sum.signum()) as i16
}

stored_as!(
    Mixer = v2::audio::Mixer { playbacks, stolen, effects_volume, music_volume, echo, filter }
);
migrate!(v1::audio::Mixer => Mixer { playbacks, stolen, effects_volume, music_volume } + {
    echo: None, filter: None
});
