//! A small libretro front end.

use brasa_libretro::exports::*;
use brasa_libretro::ffi::*;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::{CStr, CString, c_int, c_uint, c_void};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{ptr, slice};

/// The front end's settings, and all that the core has given it.
#[derive(Default)]
pub struct Front {
    pub refuses_everything: bool,
    pub options: Vec<(&'static CStr, CString)>,
    pub state_context: c_int,
    /// Nothing of a tick is wanted.
    pub hidden: bool,
    /// By port, device, index and id.
    pub input: BTreeMap<[c_uint; 4], i16>,

    pub pixels: Vec<u16>,
    pub sound: Vec<i16>,
    pub messages: Vec<String>,
    pub rumbles: Vec<(c_uint, c_int, u16)>,
    /// The port, device, index and id of each name.
    pub names: Vec<([c_uint; 4], String)>,
    pub on_key: Option<KeyboardEvent>,
}

thread_local!(static FRONT: RefCell<Front> = RefCell::default());

pub fn front<T>(work: impl FnOnce(&mut Front) -> T) -> T {
    FRONT.with_borrow_mut(work)
}

unsafe fn text(pointer: *const std::ffi::c_char) -> String {
    unsafe { CStr::from_ptr(pointer) }.to_str().unwrap().into()
}

unsafe extern "C" fn environment(command: c_uint, data: *mut c_void) -> bool {
    front(|front| unsafe {
        match command {
            _ if front.refuses_everything => return false,
            ENVIRONMENT_SET_PIXEL_FORMAT => return *data.cast::<c_int>() == PIXEL_FORMAT_RGB565,
            ENVIRONMENT_SET_MESSAGE => front.messages.push(text((*data.cast::<Message>()).msg)),
            ENVIRONMENT_SET_KEYBOARD_CALLBACK => front.on_key = Some(*data.cast()),
            ENVIRONMENT_GET_RUMBLE_INTERFACE => *data.cast::<SetRumbleState>() = rumble,
            ENVIRONMENT_GET_SAVESTATE_CONTEXT => *data.cast() = front.state_context,
            ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE => {
                *data.cast::<c_int>() = if front.hidden { 0 } else { 3 }
            }
            ENVIRONMENT_GET_VARIABLE => {
                let variable = &mut *data.cast::<Variable>();
                let found =
                    front.options.iter().find(|(key, _)| *key == CStr::from_ptr(variable.key));
                variable.value = found.map_or(ptr::null(), |(_, value)| value.as_ptr());
            }
            ENVIRONMENT_SET_INPUT_DESCRIPTORS => {
                let all = (0..).map(|index| &*data.cast::<InputDescriptor>().add(index));
                let named = |it: &InputDescriptor| {
                    ([it.port, it.device, it.index, it.id], text(it.description))
                };
                front.names = all.take_while(|it| !it.description.is_null()).map(named).collect();
            }
            _ => return false,
        }
        true
    })
}

unsafe extern "C" fn video(pixels: *const c_void, width: c_uint, height: c_uint, pitch: usize) {
    assert_eq!((width, height, pitch), (320, 180, 640));
    front(|front| {
        front.pixels = unsafe { slice::from_raw_parts(pixels.cast(), 320 * 180) }.to_vec()
    });
}

/// Takes less than a tick's sound at once, as a front end may.
unsafe extern "C" fn samples(samples: *const i16, frames: usize) -> usize {
    let taken = frames.min(512);
    front(|front| front.sound.extend(unsafe { slice::from_raw_parts(samples, 2 * taken) }));
    taken
}

/// Calls back into the core, as a front end may.
extern "C" fn poll() {
    retro_get_memory_size(MEMORY_SAVE_RAM);
}

extern "C" fn input_state(port: c_uint, device: c_uint, index: c_uint, id: c_uint) -> i16 {
    front(|front| front.input.get(&[port, device, index, id]).copied().unwrap_or(0))
}

extern "C" fn rumble(port: c_uint, motor: c_int, strength: u16) -> bool {
    front(|front| front.rumbles.push((port, motor, strength)));
    true
}

pub fn bundled(game: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../cartridges").join(game)
}

pub fn build(path: &Path) -> Vec<u8> {
    brasa::Cartridge::open(path).unwrap_or_else(|error| panic!("{error}")).bytes().to_vec()
}

pub fn compile(source: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("game.brasa"), source).unwrap();
    build(&folder.path().join("game.brasa"))
}

/// A loaded game. A process has one core, so tests take turns.
pub struct Session {
    _turn: MutexGuard<'static, ()>,
}

impl Session {
    pub fn start(cartridge: &[u8]) -> Self {
        Self::start_with(cartridge, Front::default())
    }

    pub fn start_with(cartridge: &[u8], settings: Front) -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let session = Self { _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) };
        FRONT.set(settings);
        let (data, size) = (cartridge.as_ptr().cast(), cartridge.len());
        unsafe {
            retro_set_environment(Some(environment));
            retro_init();
            retro_set_video_refresh(Some(video));
            retro_set_audio_sample_batch(Some(samples));
            retro_set_input_poll(Some(poll));
            retro_set_input_state(Some(input_state));
            let path = c"/games/game.pbx".as_ptr();
            assert!(retro_load_game(&GameInfo { path, data, size, meta: ptr::null() }));
        }
        session
    }

    pub fn run(&self, ticks: usize) {
        front(|front| front.sound.clear());
        (0..ticks).for_each(|_| retro_run());
    }

    /// Holds exactly these inputs, each `[port, device, index, id]` with its value, for a tick.
    pub fn run_holding(&self, inputs: &[([c_uint; 4], i16)]) {
        front(|front| front.input = inputs.iter().copied().collect());
        self.run(1);
    }

    pub fn save_into(&self, state: &mut [u8]) -> bool {
        unsafe { retro_serialize(state.as_mut_ptr().cast(), state.len()) }
    }

    pub fn save(&self) -> Option<Vec<u8>> {
        let mut state = vec![0xaa; retro_serialize_size()];
        self.save_into(&mut state).then_some(state)
    }

    pub fn restore(&self, state: &[u8]) -> bool {
        unsafe { retro_unserialize(state.as_ptr().cast(), state.len()) }
    }

    /// The save RAM, as a front end writes it to its file.
    pub fn save_ram(&self) -> Vec<u8> {
        let (data, size) =
            (retro_get_memory_data(MEMORY_SAVE_RAM), retro_get_memory_size(MEMORY_SAVE_RAM));
        if size == 0 {
            Vec::new()
        } else {
            unsafe { slice::from_raw_parts(data.cast(), size) }.to_vec()
        }
    }

    pub fn fill_save_ram(&self, file: &[u8]) {
        assert!(file.len() <= retro_get_memory_size(MEMORY_SAVE_RAM));
        unsafe {
            ptr::copy(file.as_ptr(), retro_get_memory_data(MEMORY_SAVE_RAM).cast(), file.len())
        };
    }

    /// The text that the game has saved in a slot.
    pub fn slot(&self, slot: usize) -> String {
        let card = brasa_machine::stored::open_card(&self.save_ram()).unwrap();
        String::from_utf8(card.slot(slot).to_vec()).unwrap()
    }

    pub fn take_messages(&self) -> Vec<String> {
        front(|front| std::mem::take(&mut front.messages))
    }

    pub fn pixels(&self) -> Vec<u16> {
        front(|front| front.pixels.clone())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        retro_unload_game();
        retro_deinit();
    }
}
