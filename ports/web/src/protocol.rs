//! What the page and the module say to each other.

use std::collections::VecDeque;
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};

/// A stored item's game, which is empty for the settings, and its name.
pub type Key = (String, String);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Request {
    /// With the cartridge.
    Open,
    /// With an item's bytes, before the start.
    Stored {
        key: Key,
    },
    Start {
        seed: u32,
    },
    /// With any cartridge: checks a replay on it, apart from the game being played.
    Check {
        replay: String,
    },
    /// Does one short piece of whatever is due.
    Work,
    Draw,
    /// `key` is what the player's layout makes of `code`.
    Key {
        code: String,
        key: String,
        down: bool,
        command: bool,
        alt: bool,
    },
    Text(String),
    Pointer(i32, i32),
    /// The button's number, as browsers count them, and whether it is down.
    Click(u8, bool),
    Touched,
    Wheel(f32),
    ScreenButton(String, bool),
    PadPlugged {
        device: usize,
        name: String,
        standard: bool,
        buttons: usize,
        axes: usize,
    },
    /// The device, the number of one of its buttons or axes, and the value.
    PadButton(usize, u16, f32),
    PadAxis(usize, u16, f32),
    PadUnplugged(usize),
    Focus(bool),
    Hidden(bool),
    Fullscreen(bool),
    Resized(u32, u32),
    Warning(String),
}

#[derive(Serialize)]
#[serde(tag = "type", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Reply {
    Opened {
        game: String,
    },
    /// The player cannot go on.
    Failed {
        text: String,
    },
    /// What the player wants of the page. `next_work` is in milliseconds.
    Wants {
        next_work: f64,
        redraw: bool,
        playing: bool,
        fullscreen: bool,
        cursor: bool,
        text: bool,
        awake: bool,
    },
    /// With RGBA rows of this size, to show in `place`: x, y, width and height.
    Picture {
        width: i32,
        height: i32,
        place: [i32; 4],
    },
    /// With a tick of 16-bit stereo.
    Sound,
    Rumble {
        device: usize,
        strength: f32,
        milliseconds: f64,
    },
    Log {
        text: String,
    },
    /// With the item's bytes.
    Store {
        key: Key,
    },
    Remove {
        key: Key,
    },
    /// With the file, for the player to download.
    File {
        name: String,
    },
    /// A trap's message, or none once the game has left it behind.
    Fault {
        text: Option<String>,
    },
    /// With the replay that leads to that trap.
    FaultReplay {
        name: String,
    },
    Checked {
        summary: String,
        cycles: String,
    },
}

static REPLIES: Mutex<VecDeque<(String, Vec<u8>)>> = Mutex::new(VecDeque::new());

pub fn reply(reply: Reply) {
    reply_with(reply, Vec::new());
}

pub fn reply_with(reply: Reply, bytes: Vec<u8>) {
    let json = serde_json::to_string(&reply).unwrap_or_default();
    REPLIES.lock().unwrap_or_else(PoisonError::into_inner).push_back((json, bytes));
}

pub fn next_reply() -> Option<(String, Vec<u8>)> {
    REPLIES.lock().unwrap_or_else(PoisonError::into_inner).pop_front()
}
