//! The console itself: a VM and its devices, advanced a tick at a time.
//!
//! Nothing here reads a clock, a file or the environment. The same cartridge, [`Config`] and
//! inputs give the same pictures, samples and log on any computer.

mod config;
mod snapshot;

pub use brasa_hostcalls::TICKS_PER_SECOND;
pub use config::Config;
pub use snapshot::Snapshot;

use crate::cartridge::Cartridge;
use crate::error::Error;
use brasa_hostcalls::{Devices, Input, MemoryCard, Picture};
use brasa_vm::{Inspector, Stop, TrapCode, TrapInfo, Vm};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The cycles that the VM is given in each tick.
pub const SLICE_CYCLES: u64 = 4_000_000;
/// Numbers the cycle costs, object sizes and arithmetic on which a game's output depends.
pub(crate) const REVISION: u32 = 1;
/// A frame that lasts this many ticks is stopped, unless the ops guard is off.
const LONGEST_FRAME_TICKS: u32 = 600;

/// How a program came to its end.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Ending {
    /// It ran `HALT` or called `sys.exit`.
    Halted,
    /// Its last coroutine returned.
    Ended,
    /// It trapped, and nothing caught the trap.
    Trap(Box<TrapInfo>),
    /// The console is at fault.
    Panic(String),
}

/// What happened in one tick.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tick {
    /// The frame that it worked on.
    pub frame: u64,
    /// The input that was latched when that frame began.
    pub input: Input,
    /// Whether the frame is complete. It is not after a lag tick or a trap.
    pub frame_ended: bool,
    /// The cycles that the program used.
    pub cycles: u64,
    /// The lines that it logged.
    pub log: Vec<String>,
    /// Whether [`Machine::card`] now holds something new to store.
    pub card_committed: bool,
    /// Set once the program is over.
    pub ending: Option<Ending>,
}

impl Tick {
    /// How many frames a replay must run to get this far.
    pub(crate) fn frames_played(&self) -> u64 {
        self.frame + u64::from(self.frame_ended || self.ending.is_some())
    }
}

/// Where a machine is in time.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Clock {
    ticks: u64,
    frames: u64,
    in_frame: bool,
    input: Input,
    /// The ticks that the present frame has already used up.
    lag: u32,
    /// The cycles used of a tick that an observer has paused.
    slice_used: u64,
    ending: Option<Ending>,
}

/// A console with a cartridge in it.
///
/// ```
/// use brasa::{Cartridge, Config, Input, Machine};
///
/// let cartridge = Cartridge::open("cartridges/embers".as_ref())?;
/// let mut machine = Machine::new(&cartridge, Config::default())?;
/// let tick = machine.tick(Input::default());
/// assert!(tick.frame_ended);
/// assert_eq!(machine.picture().pixels().len(), 320 * 180);
/// assert_eq!(machine.sound().len(), 2 * 800);
/// # Ok::<(), brasa::Error>(())
/// ```
pub struct Machine {
    cartridge: Cartridge,
    config: Config,
    vm: Vm<Devices>,
    devices: Devices,
    clock: Clock,
    sound: Vec<i16>,
}

impl Machine {
    /// Loads and verifies `cartridge`, ready for its first tick.
    pub fn new(cartridge: &Cartridge, config: Config) -> Result<Self, Error> {
        let mut vm = Vm::new(brasa_hostcalls::host());
        vm.set_guards(config.guards);
        vm.set_strict(true);
        vm.load(cartridge.load(&config.denied)?).map_err(|error| cartridge.refusal(&error))?;
        Ok(Self {
            cartridge: cartridge.clone(),
            devices: Self::fresh_devices(cartridge, &config),
            config,
            vm,
            clock: Clock::default(),
            sound: vec![0; 2 * brasa_hostcalls::SAMPLES_PER_TICK],
        })
    }

    fn fresh_devices(cartridge: &Cartridge, config: &Config) -> Devices {
        Devices::new(Arc::clone(cartridge.assets()), config.seed, config.card.clone())
    }

    /// Advances by 1/60 s. `input` is latched if a frame begins, and ignored in a frame that
    /// is lagging. Once the program is over, ticks only let its sound ring out.
    pub fn tick(&mut self, input: Input) -> Tick {
        let tick = self.advance(input);
        self.mix();
        tick
    }

    /// [`tick`](Self::tick) without making samples: quicker, and the same in all that follows.
    pub fn tick_silently(&mut self, input: Input) -> Tick {
        let tick = self.advance(input);
        self.devices.skip_audio();
        tick
    }

    /// [`tick`](Self::tick), asking `pause` before each instruction. If it says yes there is no
    /// `Tick` yet, and the next call of any kind goes on with the same one.
    pub(crate) fn tick_observed(
        &mut self,
        input: Input,
        pause: &mut dyn FnMut(&Inspector) -> bool,
    ) -> Option<Tick> {
        let stop = self.run(input, Some(pause));
        if stop == Some(Stop::Breakpoint) {
            return None;
        }
        let tick = self.close_tick(stop);
        self.mix();
        Some(tick)
    }

    /// Plays a whole frame, giving `hear` each tick's samples, and says how many ticks it lagged.
    ///
    /// With `heard_lag` the mixer runs as if the frame had lagged by that many ticks, however
    /// many it really does. A build that is only faster or slower then sounds just the same.
    pub(crate) fn play_frame(
        &mut self,
        input: Input,
        heard_lag: Option<u32>,
        mut hear: impl FnMut(&[i16]),
    ) -> (Tick, u32) {
        let (mut log, mut lag) = (Vec::new(), 0);
        loop {
            let stop = self.run(input, None);
            let lagging = stop == Some(Stop::BudgetExhausted);
            let lag_ticks_to_hear = match heard_lag {
                None => u32::from(lagging),
                Some(heard) if lagging => u32::from(lag < heard),
                Some(heard) => heard.saturating_sub(lag),
            };
            (0..lag_ticks_to_hear).for_each(|_| hear(self.mix()));
            let mut tick = self.close_tick(stop);
            log.append(&mut tick.log);
            if !lagging {
                hear(self.mix());
                return (Tick { log, ..tick }, lag);
            }
            lag += 1;
        }
    }

    fn advance(&mut self, input: Input) -> Tick {
        let stop = self.run(input, None);
        self.close_tick(stop)
    }

    /// Gives the VM what is left of this tick's slice, unless the program is over.
    fn run(
        &mut self,
        input: Input,
        pause: Option<&mut dyn FnMut(&Inspector) -> bool>,
    ) -> Option<Stop> {
        if self.clock.ending.is_some() {
            return None;
        }
        if !self.clock.in_frame {
            self.clock.in_frame = true;
            self.clock.input = input;
            self.devices.begin_frame(input);
        }
        let budget = SLICE_CYCLES.saturating_sub(self.clock.slice_used);
        let before = self.vm.stats().cycles;
        let stop = match pause {
            Some(pause) => self.vm.run_observed(&mut self.devices, budget, pause),
            None => self.vm.run(&mut self.devices, budget),
        };
        self.clock.slice_used += self.vm.stats().cycles - before;
        let overdue = self.clock.lag >= LONGEST_FRAME_TICKS - 1 && self.config.guards.ops != 0;
        if overdue && stop == Stop::BudgetExhausted {
            let message =
                format!("opcode budget exceeded: a frame lasted {LONGEST_FRAME_TICKS} ticks");
            return Some(Stop::Trap(Box::new(self.vm.abort(TrapCode::OpcodeBudget, &message))));
        }
        Some(stop)
    }

    fn close_tick(&mut self, stop: Option<Stop>) -> Tick {
        let clock = &mut self.clock;
        let frame_ended = matches!(stop, Some(Stop::FrameSync | Stop::Halted | Stop::EndOfRom));
        // After a clean end there is no further frame to work on.
        let frame = clock.frames - u64::from(!clock.in_frame);
        match stop {
            Some(Stop::BudgetExhausted) => clock.lag = clock.lag.saturating_add(1),
            Some(Stop::Halted) => clock.ending = Some(Ending::Halted),
            Some(Stop::EndOfRom) => clock.ending = Some(Ending::Ended),
            Some(Stop::Trap(trap)) => clock.ending = Some(Ending::Trap(trap)),
            Some(Stop::Panic(reason)) => clock.ending = Some(Ending::Panic(reason)),
            Some(Stop::FrameSync | Stop::Breakpoint) | None => {}
        }
        if frame_ended {
            self.devices.end_frame();
            (clock.frames, clock.in_frame, clock.lag) = (frame + 1, false, 0);
        }
        clock.ticks += 1;
        Tick {
            frame,
            input: clock.input,
            frame_ended,
            cycles: std::mem::take(&mut clock.slice_used),
            log: self.devices.take_log(),
            card_committed: self.devices.take_committed(),
            ending: clock.ending.clone(),
        }
    }

    fn mix(&mut self) -> &[i16] {
        self.sound.copy_from_slice(self.devices.mix().as_flattened());
        &self.sound
    }

    /// The 800 stereo samples of the last [`tick`](Self::tick), left and right by turns.
    pub fn sound(&self) -> &[i16] {
        &self.sound
    }

    /// The picture of the last complete frame. It is rasterised only when asked for.
    pub fn picture(&mut self) -> &Picture {
        self.devices.picture()
    }

    /// How many frames are complete, which is the number of the one under way.
    pub fn frame(&self) -> u64 {
        self.clock.frames
    }

    /// How many ticks have passed.
    pub fn ticks(&self) -> u64 {
        self.clock.ticks
    }

    /// Whether the next tick begins a frame, and so latches its input.
    pub fn between_frames(&self) -> bool {
        !self.clock.in_frame
    }

    /// How the program ended, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.clock.ending.as_ref()
    }

    /// The memory card as last committed.
    pub fn card(&self) -> &MemoryCard {
        self.devices.card()
    }

    /// What the machine was started with.
    pub fn config(&self) -> &Config {
        &self.config
    }

    /// The cartridge in it.
    pub fn cartridge(&self) -> &Cartridge {
        &self.cartridge
    }

    /// The lines logged so far in a tick that is paused.
    pub(crate) fn take_log(&mut self) -> Vec<String> {
        self.devices.take_log()
    }

    pub(crate) fn vm(&self) -> &Vm<Devices> {
        &self.vm
    }

    pub(crate) fn devices(&self) -> &Devices {
        &self.devices
    }
}
