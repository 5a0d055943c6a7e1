//! The system's gamepads, through gilrs.
//!
//! gilrs reads only part of a layout: it takes `dpup:-a1` for `dpup:a1`, and likewise for turned
//! axes and sticks made of buttons. So its core reports the bare buttons and axes, and the player
//! applies the layout.

mod database;
mod rumble;

use brasa_player::input::{DeviceEvent, DeviceInfo, Layout, Wire};
use brasa_player::{Event, Mailbox};
use gilrs_core::{EvCode, EventType, Gamepad, Gilrs, native_ev_codes as codes};
pub use rumble::Motors;

use self::database::Database;

/// What the system itself calls the parts of a gamepad that it knows.
const STANDARD: [(&str, EvCode); 23] = [
    ("a", codes::BTN_SOUTH),
    ("b", codes::BTN_EAST),
    ("x", codes::BTN_WEST),
    ("y", codes::BTN_NORTH),
    ("leftshoulder", codes::BTN_LT),
    ("rightshoulder", codes::BTN_RT),
    ("lefttrigger", codes::BTN_LT2),
    ("righttrigger", codes::BTN_RT2),
    ("lefttrigger", codes::AXIS_LT2),
    ("righttrigger", codes::AXIS_RT2),
    ("leftstick", codes::BTN_LTHUMB),
    ("rightstick", codes::BTN_RTHUMB),
    ("back", codes::BTN_SELECT),
    ("start", codes::BTN_START),
    ("guide", codes::BTN_MODE),
    ("dpup", codes::BTN_DPAD_UP),
    ("dpdown", codes::BTN_DPAD_DOWN),
    ("dpleft", codes::BTN_DPAD_LEFT),
    ("dpright", codes::BTN_DPAD_RIGHT),
    ("leftx", codes::AXIS_LSTICKX),
    ("lefty", codes::AXIS_LSTICKY),
    ("rightx", codes::AXIS_RSTICKX),
    ("righty", codes::AXIS_RSTICKY),
];

/// Reports every gamepad, present or plugged in later, from a thread that sleeps between events.
pub fn start(mailbox: Mailbox) -> Motors {
    let motors = Motors::start();
    let plugs = motors.clone();
    std::thread::spawn(move || {
        let mut gilrs = match Gilrs::new() {
            Ok(gilrs) => gilrs,
            Err(error) => return mailbox.warn(format!("Gamepads will not work: {error}")),
        };
        let database = Database::load();
        let report = |gilrs: &Gilrs, device, event| {
            let Some(pad) = gilrs.gamepad(device) else { return };
            if event == EventType::Connected {
                plugs.plug(device, pad.ff_device().filter(|_| pad.is_ff_supported()));
            }
            let event = translate(pad, event, &database);
            event.into_iter().for_each(|event| mailbox.send(Event::Pad(device, event)));
        };
        (0..gilrs.last_gamepad_hint()).for_each(|it| report(&gilrs, it, EventType::Connected));
        loop {
            if let Some(event) = gilrs.next_event_blocking(None) {
                report(&gilrs, event.id, event.event);
            }
        }
    });
    motors
}

fn translate(pad: &Gamepad, event: EventType, database: &Database) -> Option<DeviceEvent> {
    Some(match event {
        EventType::Connected => DeviceEvent::Plugged(describe(pad, database)),
        EventType::Disconnected => DeviceEvent::Unplugged,
        EventType::ButtonPressed(code) => DeviceEvent::Moved(button(pad, code)?, 1.0),
        EventType::ButtonReleased(code) => DeviceEvent::Moved(button(pad, code)?, 0.0),
        EventType::AxisValueChanged(value, code) => {
            let range = pad.axis_info(code)?;
            let (low, high) = (f64::from(range.min), f64::from(range.max));
            let position = 2.0 * (f64::from(value) - low) / (high - low) - 1.0;
            DeviceEvent::Moved(axis(pad, code)?, position as f32)
        }
        _ => return None,
    })
}

fn button(pad: &Gamepad, code: EvCode) -> Option<Wire> {
    Some(Wire::Button(pad.buttons().iter().position(|&known| known == code)? as u16))
}

/// Layouts do not count the hat among the axes.
fn axes(pad: &Gamepad) -> impl Iterator<Item = EvCode> {
    pad.axes().iter().copied().filter(|code| ![codes::AXIS_DPADX, codes::AXIS_DPADY].contains(code))
}

fn axis(pad: &Gamepad, code: EvCode) -> Option<Wire> {
    Some(match code {
        _ if code == codes::AXIS_DPADX => Wire::HatX,
        _ if code == codes::AXIS_DPADY => Wire::HatY,
        _ => Wire::Axis(axes(pad).position(|known| known == code)? as u16),
    })
}

fn describe(pad: &Gamepad, database: &Database) -> DeviceInfo {
    let id = format!("{:032x}", u128::from_be_bytes(pad.uuid()));
    let known = database.layout(&id).or_else(|| standard_layout(pad));
    let guess = || Layout::guess(pad.buttons().len(), axes(pad).count());
    let name = pad.name().to_owned();
    DeviceInfo { id, name, is_guessed: known.is_none(), layout: known.unwrap_or_else(guess) }
}

/// The layout of a gamepad whose driver names its parts.
fn standard_layout(pad: &Gamepad) -> Option<Layout> {
    button(pad, codes::BTN_SOUTH).and(button(pad, codes::BTN_START))?;
    let field = |&(name, code): &(&str, EvCode)| match button(pad, code).or(axis(pad, code))? {
        Wire::Button(number) => Some(format!(",{name}:b{number}")),
        Wire::Axis(number) => Some(format!(",{name}:a{number}")),
        Wire::HatX | Wire::HatY => None,
    };
    let fields: String = STANDARD.iter().filter_map(field).collect();
    Layout::parse(&format!("dpup:h0.1,dpright:h0.2,dpdown:h0.4,dpleft:h0.8{fields}"))
}
