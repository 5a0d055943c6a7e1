//! The console itself: a VM and its devices, advanced a tick at a time.
//!
//! Nothing here reads a clock, a file or the environment. The same cartridge, [`Config`] and
//! inputs give the same pictures, samples and log on any computer.

use crate::cartridge::Cartridge;
use crate::config::Config;
use crate::ending::Ending;
use crate::error::Error;
use brasa_hostcalls::{Devices, FrameInput, Input, MemoryCard, Picture, Rumble};
use brasa_vm::{Charges, Inspector, Stop, TrapCode, Vm};
use std::sync::Arc;

/// The cycles that the VM is given in each tick.
pub const SLICE_CYCLES: u64 = 4_000_000;
/// A frame that lasts this many ticks is stopped, unless the ops guard is off.
pub(crate) const LONGEST_FRAME_TICKS: u32 = 600;

type Listener<'a> = dyn FnMut(&[i16]) + 'a;

/// What happened in one tick.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tick {
    /// The frame that it worked on.
    pub frame: u64,
    /// The pads and the pointer, as they were latched when that frame began.
    pub input: Input,
    /// All that was latched then, less the devices that the program has no syscall to read.
    pub frame_input: FrameInput,
    /// Whether the frame is complete. It is not after a lag tick or a trap.
    pub frame_ended: bool,
    /// The cycles that the program used.
    pub cycles: u64,
    /// The lines that it logged.
    pub log: Vec<String>,
    /// Whether the machine's card now holds something new to store.
    pub card_committed: bool,
    /// The shakes that it asked of the pads.
    pub rumbles: Vec<Rumble>,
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
#[derive(Clone, Debug, Default)]
pub(crate) struct Clock {
    pub ticks: u64,
    pub frames: u64,
    pub in_frame: bool,
    pub input: FrameInput,
    /// The ticks that the present frame has already used up.
    pub lag: u32,
    /// The cycles used of a tick that an observer has paused.
    pub slice_used: u64,
    pub ending: Option<Ending>,
}

/// A console with a cartridge in it.
pub struct Machine {
    cartridge: Cartridge,
    config: Config,
    pub(crate) vm: Vm<Devices>,
    pub(crate) devices: Devices,
    pub(crate) clock: Clock,
    pub(crate) sound: Vec<i16>,
}

impl Machine {
    /// Loads and verifies `cartridge`, ready for its first tick.
    pub fn new(cartridge: &Cartridge, config: Config) -> Result<Self, Error> {
        let mut vm = Vm::new(brasa_hostcalls::host());
        vm.set_guards(config.guards);
        vm.set_strict(true);
        vm.set_prices(brasa_hostcalls::Rules::of(cartridge.revision()).for_vm());
        vm.load(cartridge.load(&config.denied)?).map_err(|error| cartridge.refusal(&error))?;
        let (assets, card) = (Arc::clone(cartridge.assets()), config.card.clone());
        Ok(Self {
            cartridge: cartridge.clone(),
            devices: Devices::for_revision(cartridge.revision(), assets, config.seed, card),
            config,
            vm,
            clock: Clock::default(),
            sound: vec![0; 2 * brasa_hostcalls::SAMPLES_PER_TICK],
        })
    }

    /// Advances by 1/60 s. `input` is latched if a frame begins, and ignored in a frame that
    /// is lagging. Once the program is over, ticks only let its sound ring out.
    pub fn tick(&mut self, input: impl Into<FrameInput>) -> Tick {
        let tick = self.advance(input.into());
        self.mix();
        tick
    }

    /// [`tick`](Self::tick) without making samples: quicker, and the same in all that follows.
    pub fn tick_silently(&mut self, input: impl Into<FrameInput>) -> Tick {
        let tick = self.advance(input.into());
        self.devices.skip_audio();
        tick
    }

    /// [`tick`](Self::tick), asking `pause` before each instruction. If it says yes there is no
    /// `Tick` yet, and the next call of any kind goes on with the same one.
    pub fn tick_observed(
        &mut self,
        input: FrameInput,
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

    /// Plays a whole frame, and says how many ticks it lagged. Samples are made only if there is
    /// a `hear` to give each tick's to.
    ///
    /// With `heard_lag` the mixer runs as if the frame had lagged by that many ticks, however
    /// many it really does. A build that is only faster or slower then sounds just the same.
    pub(crate) fn play_frame(
        &mut self,
        input: FrameInput,
        heard_lag: Option<u32>,
        mut hear: Option<&mut Listener>,
    ) -> (Tick, u32) {
        let (mut log, mut lag) = (Vec::new(), 0);
        let mut sound_tick = |machine: &mut Self| match &mut hear {
            Some(hear) => hear(machine.mix()),
            None => machine.devices.skip_audio(),
        };
        loop {
            let stop = self.run(input.clone(), None);
            let lagging = stop == Some(Stop::BudgetExhausted);
            let lag_ticks_to_hear = match heard_lag {
                None => u32::from(lagging),
                Some(heard) if lagging => u32::from(lag < heard),
                Some(heard) => heard.saturating_sub(lag),
            };
            (0..lag_ticks_to_hear).for_each(|_| sound_tick(self));
            let mut tick = self.close_tick(stop);
            log.append(&mut tick.log);
            if !lagging {
                sound_tick(self);
                return (Tick { log, ..tick }, lag);
            }
            lag += 1;
        }
    }

    fn advance(&mut self, input: FrameInput) -> Tick {
        let stop = self.run(input, None);
        self.close_tick(stop)
    }

    /// Gives the VM what is left of this tick's slice, unless the program is over.
    fn run(
        &mut self,
        input: FrameInput,
        pause: Option<&mut dyn FnMut(&Inspector) -> bool>,
    ) -> Option<Stop> {
        if self.clock.ending.is_some() {
            return None;
        }
        if !self.clock.in_frame {
            self.clock.in_frame = true;
            self.clock.input = self.cartridge.reads().only(input);
            self.devices.begin_frame_with(&self.clock.input);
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
            input: clock.input.basic(),
            frame_input: clock.input.clone(),
            frame_ended,
            cycles: std::mem::take(&mut clock.slice_used),
            log: self.devices.take_log(),
            card_committed: self.devices.take_committed(),
            rumbles: self.devices.take_rumbles(),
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
    pub fn take_log(&mut self) -> Vec<String> {
        self.devices.take_log()
    }

    /// As [`Vm::start_profile`]. It changes nothing that the program can see.
    pub fn start_profile(&mut self, scope_at: &mut dyn FnMut(u32) -> u32) -> Result<(), Error> {
        self.vm.start_profile(scope_at).map_err(|error| self.cartridge.refusal(&error))
    }

    /// As [`Vm::take_charges`].
    pub fn take_charges(&mut self) -> impl Iterator<Item = (u32, Charges)> {
        self.vm.take_charges()
    }

    pub fn vm(&self) -> &Vm<Devices> {
        &self.vm
    }

    pub fn devices(&self) -> &Devices {
        &self.devices
    }
}
