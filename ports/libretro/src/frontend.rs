//! Calls into the front end. It may refuse any request, and may have set no callback.
//!
//! Each `unsafe` block here relies on the same thing: a callback has the type that libretro.h
//! gives it, and reads or writes `data` as that header says for the command.

use crate::core::{Output, Wanted};
use crate::ffi::*;
use crate::input::{AXES, BUTTONS};
use crate::{options, screen};
use brasa_hostcalls::{PADS, Picture, TICKS_PER_SECOND};
use brasa_machine::wording::printable;
use std::ffi::{CStr, CString, c_int, c_uint};
use std::io::{self, Write};
use std::ptr;
use std::sync::{Mutex, PoisonError};

const PIXELS: usize = Picture::WIDTH * Picture::HEIGHT;
const MESSAGE_FRAMES: c_uint = 6 * TICKS_PER_SECOND;
/// A front end shows a message on a line or two. The log has the rest.
const MESSAGE_CHARACTERS: usize = 240;

// The bits of `GET_AUDIO_VIDEO_ENABLE`.
const VIDEO: c_int = 1;
const AUDIO: c_int = 2;
const FAST_STATES: c_int = 4;

#[derive(Clone, Copy)]
pub struct Frontend {
    pub environment: Option<Environment>,
    pub video: Option<VideoRefresh>,
    pub sample: Option<AudioSample>,
    pub samples: Option<AudioSampleBatch>,
    pub poll: Option<InputPoll>,
    pub input: Option<InputState>,
    pub granted: Granted,
}

/// What the front end agreed to when the game was loaded.
#[derive(Clone, Copy)]
pub struct Granted {
    rgb565: bool,
    rumble: Option<SetRumbleState>,
    log: Option<LogPrintf>,
}

fn c_string(text: &str) -> CString {
    CString::new(printable(text)).expect("`printable` spells out a NUL")
}

impl Frontend {
    pub const NONE: Self = Self {
        environment: None,
        video: None,
        sample: None,
        samples: None,
        poll: None,
        input: None,
        granted: Granted { rgb565: false, rumble: None, log: None },
    };

    /// Makes a request. Gives `data` as the front end left it, unless it refused.
    fn ask<T>(&self, command: c_uint, mut data: T) -> Option<T> {
        unsafe { self.environment?(command, (&raw mut data).cast()) }.then_some(data)
    }

    /// Gives the front end a list that ends with a zeroed item. The list is never freed, as some
    /// front ends keep the pointer.
    fn declare<T>(&self, command: c_uint, items: impl Iterator<Item = T>, end: T) {
        let list = items.chain([end]).collect::<Vec<T>>().leak();
        self.environment
            .map(|environment| unsafe { environment(command, list.as_mut_ptr().cast()) });
    }

    pub fn declare_options_and_pads(&self) {
        let variables = options::DECLARED
            .iter()
            .map(|(key, value)| Variable { key: key.as_ptr(), value: value.as_ptr() });
        let end = Variable { key: ptr::null(), value: ptr::null() };
        self.declare(ENVIRONMENT_SET_VARIABLES, variables, end);

        // Netplay sends the sticks only of a port that has the second of these.
        const TYPES: &[ControllerDescription] = &[
            ControllerDescription { desc: c"Pad".as_ptr(), id: DEVICE_JOYPAD },
            ControllerDescription {
                desc: c"Pad, with sticks in netplay".as_ptr(),
                id: DEVICE_ANALOG,
            },
        ];
        let ports = (0..PADS)
            .map(|_| ControllerInfo { types: TYPES.as_ptr(), num_types: TYPES.len() as c_uint });
        self.declare(
            ENVIRONMENT_SET_CONTROLLER_INFO,
            ports,
            ControllerInfo { types: ptr::null(), num_types: 0 },
        );
    }

    /// Names the buttons, and asks for what a game needs.
    pub fn negotiate(&self, on_key: KeyboardEvent) -> Granted {
        let buttons = BUTTONS.map(|(_, id, name)| (DEVICE_JOYPAD, 0, id, name));
        let axes = AXES.map(|(index, id, name)| (DEVICE_ANALOG, index, id, name));
        let descriptors = (0..PADS as c_uint).flat_map(|port| {
            buttons.iter().chain(&axes).map(move |&(device, index, id, name)| InputDescriptor {
                port,
                device,
                index,
                id,
                description: name.as_ptr(),
            })
        });
        let end = InputDescriptor {
            port: 0,
            device: DEVICE_NONE,
            index: 0,
            id: 0,
            description: ptr::null(),
        };
        self.declare(ENVIRONMENT_SET_INPUT_DESCRIPTORS, descriptors, end);
        self.ask(ENVIRONMENT_SET_KEYBOARD_CALLBACK, on_key);
        Granted {
            rgb565: self.ask(ENVIRONMENT_SET_PIXEL_FORMAT, PIXEL_FORMAT_RGB565).is_some(),
            rumble: self.ask(ENVIRONMENT_GET_RUMBLE_INTERFACE, None).flatten(),
            log: self.ask(ENVIRONMENT_GET_LOG_INTERFACE, None).flatten(),
        }
    }

    pub fn option(&self, key: &CStr) -> Option<String> {
        let request = Variable { key: key.as_ptr(), value: ptr::null() };
        let value = self.ask(ENVIRONMENT_GET_VARIABLE, request)?.value;
        (!value.is_null()).then(|| unsafe { CStr::from_ptr(value) }.to_string_lossy().into_owned())
    }

    fn enabled(&self) -> c_int {
        self.ask(ENVIRONMENT_GET_AUDIO_VIDEO_ENABLE, VIDEO | AUDIO).unwrap_or(VIDEO | AUDIO)
    }

    pub fn wanted(&self) -> Wanted {
        let enabled = self.enabled();
        Wanted { picture: enabled & VIDEO != 0, sound: enabled & AUDIO != 0 }
    }

    fn state_context(&self) -> Option<c_int> {
        self.ask(ENVIRONMENT_GET_SAVESTATE_CONTEXT, SAVESTATE_CONTEXT_NORMAL)
    }

    /// Whether the state being saved is for netplay.
    pub fn is_in_netplay(&self) -> bool {
        self.state_context() == Some(SAVESTATE_CONTEXT_ROLLBACK_NETPLAY)
    }

    /// Whether the state being restored is run-ahead's or netplay's, and not the player's choice.
    pub fn is_rolling_back(&self) -> bool {
        match self.state_context() {
            Some(context) => context != SAVESTATE_CONTEXT_NORMAL,
            None => self.enabled() & FAST_STATES != 0,
        }
    }

    pub fn poll_input(&self) {
        self.poll.inspect(|poll| unsafe { poll() });
    }

    pub fn input_state(&self, port: c_uint, device: c_uint, index: c_uint, id: c_uint) -> i16 {
        self.input.map_or(0, |state| unsafe { state(port, device, index, id) })
    }

    fn log(&self, level: c_int, text: &str) {
        match self.granted.log {
            // The text may be the cartridge's, so it is never the format.
            Some(log) => unsafe { log(level, c"%s\n".as_ptr(), c_string(text).as_ptr()) },
            None if level == LOG_DEBUG => {}
            None => _ = writeln!(io::stderr(), "brasa: {}", printable(text)),
        }
    }

    /// Passes on all but a tick's picture and sound.
    pub fn report(&self, out: &Output) {
        out.game_log.iter().for_each(|line| self.log(LOG_INFO, line));
        if let Some((tick, hash)) = out.saved {
            self.log(LOG_DEBUG, &format!("state at tick {tick}: {hash:016x}"));
        }
        for message in &out.messages {
            let short: String = message.chars().take(MESSAGE_CHARACTERS).collect();
            let text = c_string(&short);
            let request = Message { msg: text.as_ptr(), frames: MESSAGE_FRAMES };
            if self.ask(ENVIRONMENT_SET_MESSAGE, request).is_none() || self.granted.log.is_some() {
                self.log(LOG_WARN, message);
            }
        }
        let Some(rumble) = self.granted.rumble else { return };
        for &(pad, strength) in &out.rumbles {
            for motor in [RUMBLE_STRONG, RUMBLE_WEAK] {
                unsafe { rumble(pad as c_uint, motor, strength) };
            }
        }
    }

    /// Shows a picture or, if there is none, the last one again.
    pub fn show(&self, pixels: &[u16]) {
        // A front end keeps the pointer, to draw its menu or a paused game, so this never moves.
        static SCREEN: Mutex<[u16; PIXELS]> = Mutex::new([0; PIXELS]);
        let mut screen = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
        if self.granted.rgb565 {
            screen[..pixels.len()].copy_from_slice(pixels);
        } else {
            screen.iter_mut().zip(pixels).for_each(|(to, &from)| *to = screen::to_0rgb1555(from));
        }
        let (width, height) = (Picture::WIDTH as c_uint, Picture::HEIGHT as c_uint);
        if let Some(video) = self.video {
            unsafe { video(screen.as_ptr().cast(), width, height, 2 * Picture::WIDTH) };
        }
    }

    pub fn play(&self, mut sound: &[i16]) {
        let Some(samples) = self.samples else {
            let Some(sample) = self.sample else { return };
            return sound.chunks(2).for_each(|frame| unsafe { sample(frame[0], frame[1]) });
        };
        while !sound.is_empty() {
            let frames = sound.len() / 2;
            match unsafe { samples(sound.as_ptr(), frames) } {
                0 => return,
                taken => sound = &sound[2 * taken.min(frames)..],
            }
        }
    }
}
