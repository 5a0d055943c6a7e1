//! The functions of libretro.h.
//!
//! The front end is never called while a lock is held, so it may call back in. No panic leaves.
//!
//! # Safety
//!
//! Each `unsafe fn` has the contract that libretro.h gives it: a pointer is null, or valid for its
//! type and size throughout the call.
#![allow(clippy::missing_safety_doc)]

use crate::core::{Core, Output};
use crate::ffi::*;
use crate::frontend::Frontend;
use crate::input::Reading;
use crate::options::Options;
use brasa_hostcalls::{FrameInput, Picture, SAMPLE_RATE, TICKS_PER_SECOND};
use std::ffi::{CStr, c_char, c_uint, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{mem, ptr, slice};

static FRONTEND: Mutex<Frontend> = Mutex::new(Frontend::NONE);
static CORE: Mutex<Option<Core>> = Mutex::new(None);
/// What has been typed since the last tick. Keys may come on another thread.
static TYPED: Mutex<String> = Mutex::new(String::new());

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Does some work for the front end, and then tells it what came of that. A panic stops the game,
/// and gives the default result.
fn serve<T: Default>(work: impl FnOnce(&Frontend, &mut Output) -> T) -> T {
    let (frontend, mut out) = (*lock(&FRONTEND), Output::default());
    let outcome = catch_unwind(AssertUnwindSafe(|| work(&frontend, &mut out)));
    _ = catch_unwind(AssertUnwindSafe(|| {
        if let Err(panic) = &outcome {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let reason = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
            match &mut *lock(&CORE) {
                Some(core) => core.stop_after_panic(reason, &mut out),
                None => out.tell(format!("Brasa has failed: {reason}")),
            }
        }
        frontend.report(&out);
    }));
    outcome.unwrap_or_default()
}

/// Gives the default if no game is loaded.
fn with_core<T: Default>(work: impl FnOnce(&mut Core) -> T) -> T {
    lock(&CORE).as_mut().map(work).unwrap_or_default()
}

extern "C" fn on_key(down: bool, _key: c_uint, character: u32, _modifiers: u16) {
    let mut typed = lock(&TYPED);
    if down && typed.len() < FrameInput::MAX_TEXT_BYTES {
        typed.extend(char::from_u32(character).filter(|character| !character.is_control()));
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_api_version() -> c_uint {
    API_VERSION
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_environment(callback: Option<Environment>) {
    lock(&FRONTEND).environment = callback;
    serve(|frontend, _| frontend.declare_options_and_pads());
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_video_refresh(callback: Option<VideoRefresh>) {
    lock(&FRONTEND).video = callback;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_audio_sample(callback: Option<AudioSample>) {
    lock(&FRONTEND).sample = callback;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_audio_sample_batch(callback: Option<AudioSampleBatch>) {
    lock(&FRONTEND).samples = callback;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_input_poll(callback: Option<InputPoll>) {
    lock(&FRONTEND).poll = callback;
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_set_input_state(callback: Option<InputState>) {
    lock(&FRONTEND).input = callback;
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_init() {}

#[unsafe(no_mangle)]
pub extern "C" fn retro_deinit() {
    retro_unload_game();
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_get_system_info(info: *mut SystemInfo) {
    let about = SystemInfo {
        library_name: c"Brasa".as_ptr(),
        library_version: concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast(),
        valid_extensions: c"pbx".as_ptr(),
        need_fullpath: false,
        block_extract: false,
    };
    if !info.is_null() {
        unsafe { info.write(about) };
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_get_system_av_info(info: *mut SystemAvInfo) {
    let (width, height) = (Picture::WIDTH as c_uint, Picture::HEIGHT as c_uint);
    let geometry = GameGeometry {
        base_width: width,
        base_height: height,
        max_width: width,
        max_height: height,
        aspect_ratio: width as f32 / height as f32,
    };
    let timing = SystemTiming { fps: TICKS_PER_SECOND.into(), sample_rate: SAMPLE_RATE.into() };
    if !info.is_null() {
        unsafe { info.write(SystemAvInfo { geometry, timing }) };
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_get_region() -> c_uint {
    REGION_NTSC
}

/// Every port is read as a pad with sticks, whatever is in it.
#[unsafe(no_mangle)]
pub extern "C" fn retro_set_controller_port_device(_port: c_uint, _device: c_uint) {}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_load_game(game: *const GameInfo) -> bool {
    retro_unload_game();
    let Some(game) = (unsafe { game.as_ref() }) else { return false };
    let path = (!game.path.is_null()).then(|| unsafe { CStr::from_ptr(game.path) });
    let file = unsafe { bytes(game.data, game.size) };
    serve(|frontend, _| {
        let granted = frontend.negotiate(on_key);
        lock(&FRONTEND).granted = granted;
    });
    serve(|frontend, out| {
        let path = path.unwrap_or(c"the cartridge").to_string_lossy();
        let name = path.rsplit(['/', '\\']).next().unwrap_or_default();
        let core = Core::load(name, file.to_vec(), Options::read(|key| frontend.option(key)), out);
        *lock(&CORE) = Some(core);
        true
    })
}

unsafe fn bytes<'a>(data: *const c_void, size: usize) -> &'a [u8] {
    if data.is_null() { &[] } else { unsafe { slice::from_raw_parts(data.cast(), size) } }
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_load_game_special(_: c_uint, _: *const GameInfo, _: usize) -> bool {
    false
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_unload_game() {
    serve(|_, out| lock(&CORE).take().map(|core| core.unload(out)));
    lock(&TYPED).clear();
    lock(&FRONTEND).granted = Frontend::NONE.granted;
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_reset() {
    serve(|_, _| with_core(Core::reset));
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_run() {
    serve(|frontend, out| {
        frontend.poll_input();
        let state = |port, device, index, id| frontend.input_state(port, device, index, id);
        let reading = Reading::take(with_core(|core| core.reads()), state);
        let (typed, wanted) = (mem::take(&mut *lock(&TYPED)), frontend.wanted());
        with_core(|core| core.tick(reading, &typed, wanted, out));
        frontend.show(&out.pixels);
        frontend.play(&out.sound);
    });
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_serialize_size() -> usize {
    with_core(|core| core.state_bytes)
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_serialize(data: *mut c_void, size: usize) -> bool {
    if data.is_null() {
        return false;
    }
    let buffer = unsafe { slice::from_raw_parts_mut(data.cast(), size) };
    serve(|frontend, out| {
        let is_in_netplay = frontend.is_in_netplay();
        with_core(|core| {
            core.is_in_netplay = is_in_netplay;
            core.save(buffer, out)
        })
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn retro_unserialize(data: *const c_void, size: usize) -> bool {
    let state = unsafe { bytes(data, size) };
    serve(|frontend, out| {
        let rollback = frontend.is_rolling_back();
        with_core(|core| core.restore(state, rollback, out))
    })
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_get_memory_size(id: c_uint) -> usize {
    if id == MEMORY_SAVE_RAM { with_core(|core| core.ram.len()) } else { 0 }
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_get_memory_data(id: c_uint) -> *mut c_void {
    if retro_get_memory_size(id) == 0 {
        return ptr::null_mut();
    }
    with_core(|core| core.ram.as_mut_ptr().cast())
}

#[unsafe(no_mangle)]
pub extern "C" fn retro_cheat_reset() {}

#[unsafe(no_mangle)]
pub extern "C" fn retro_cheat_set(_index: c_uint, _enabled: bool, _code: *const c_char) {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_stops_the_game_and_goes_no_further() {
        let options = Options::read(|_| None);
        *lock(&CORE) = Some(Core::load("empty.pbx", Vec::new(), options, &mut Output::default()));
        let picture = || {
            serve(|frontend, out| {
                let reading = Reading::take(Default::default(), |_, _, _, _| 0);
                with_core(|core| core.tick(reading, "", frontend.wanted(), out));
                out.pixels.clone()
            })
        };
        let before = picture();
        assert!(!serve(|_, _| with_core::<bool>(|_| panic!("a bug"))));
        let after = picture();
        assert!(after.len() == before.len() && after != before);
    }
}
