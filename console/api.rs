//! The cartridge and the machine as Rust programs see them.
//!
//! Those of `brasa-machine` know no files and no compiler, and show more than is promised to stay.

use crate::{Config, Ending, Error, FrameInput, Input, MemoryCard, Picture, Snapshot, Tick};
use brasa_vm::{Revision, TrapInfo};
use std::path::Path;

/// A parsed PBX file with its assets. It is verified when a [`Machine`] loads it. Clones share one
/// copy.
#[derive(Clone)]
pub struct Cartridge(brasa_machine::Cartridge);

impl Cartridge {
    /// Opens a `.pbx` file, or builds a source folder or a lone `.brasa` or `.pasm` file. If
    /// nothing is at `path` and it is a bundled game's name, gives that game.
    pub fn open(path: &Path) -> Result<Self, Error> {
        crate::project::open(path).map(Self)
    }

    /// Reads the bytes of a `.pbx` file. Messages call it `name`.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, Error> {
        brasa_machine::Cartridge::from_bytes(name, bytes).map(Self)
    }

    /// The `.pbx` file.
    pub fn bytes(&self) -> &[u8] {
        self.0.bytes()
    }

    /// The XXH3 hash of those bytes, which tells one build from another.
    pub fn hash(&self) -> u64 {
        self.0.hash()
    }

    /// The manifest's title, or else the file's name.
    pub fn title(&self) -> &str {
        self.0.title()
    }

    /// The machine revision that it runs under.
    pub fn revision(&self) -> Revision {
        self.0.revision()
    }

    /// A trap in words, with the calls that led to it.
    pub fn explain(&self, trap: &TrapInfo) -> String {
        self.0.explain(trap)
    }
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
    machine: brasa_machine::Machine,
    cartridge: Cartridge,
}

impl Machine {
    /// Loads and verifies `cartridge`, ready for its first tick.
    pub fn new(cartridge: &Cartridge, config: Config) -> Result<Self, Error> {
        let machine = brasa_machine::Machine::new(&cartridge.0, config)?;
        Ok(Self { machine, cartridge: cartridge.clone() })
    }

    /// Advances by 1/60 s. `input` is latched if a frame begins, and ignored in a frame that
    /// is lagging. Once the program is over, ticks only let its sound ring out.
    pub fn tick(&mut self, input: Input) -> Tick {
        self.machine.tick(input)
    }

    /// [`tick`](Self::tick) without making samples: quicker, and the same in all that follows.
    pub fn tick_silently(&mut self, input: Input) -> Tick {
        self.machine.tick_silently(input)
    }

    /// [`tick`](Self::tick), with sticks, the whole mouse and the keyboard.
    pub fn tick_with(&mut self, input: FrameInput) -> Tick {
        self.machine.tick(input)
    }

    /// [`tick_silently`](Self::tick_silently), with sticks, the whole mouse and the keyboard.
    pub fn tick_silently_with(&mut self, input: FrameInput) -> Tick {
        self.machine.tick_silently(input)
    }

    /// The 800 stereo samples of the last [`tick`](Self::tick), left and right by turns.
    pub fn sound(&self) -> &[i16] {
        self.machine.sound()
    }

    /// The picture of the last complete frame. It is rasterised only when asked for.
    pub fn picture(&mut self) -> &Picture {
        self.machine.picture()
    }

    /// How many frames are complete, which is the number of the one under way.
    pub fn frame(&self) -> u64 {
        self.machine.frame()
    }

    /// How many ticks have passed.
    pub fn ticks(&self) -> u64 {
        self.machine.ticks()
    }

    /// Whether the next tick begins a frame, and so latches its input.
    pub fn between_frames(&self) -> bool {
        self.machine.between_frames()
    }

    /// How the program ended, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.machine.ending()
    }

    /// The memory card as last committed.
    pub fn card(&self) -> &MemoryCard {
        self.machine.card()
    }

    /// What the machine was started with.
    pub fn config(&self) -> &Config {
        self.machine.config()
    }

    /// The cartridge in it.
    pub fn cartridge(&self) -> &Cartridge {
        &self.cartridge
    }

    /// Copies the machine's state, at any tick. The machine is not affected.
    pub fn snapshot(&self) -> Snapshot {
        self.machine.snapshot()
    }

    /// Goes back, or forward, to `snapshot`. One that is damaged, or of another cartridge or other
    /// limits, is refused and changes nothing.
    pub fn restore(&mut self, snapshot: &Snapshot) -> Result<(), Error> {
        self.machine.restore(snapshot)
    }
}
