//! The system's gamepads, through gilrs.

use gilrs::{Button, EventType, Gilrs};

use crate::desktop::event::{Event, Mailbox};
use crate::desktop::input::{Axis, Control, PadEvent};

/// Reports every gamepad, present or plugged in later, from a thread that sleeps between events.
pub fn start(mailbox: Mailbox) {
    std::thread::spawn(move || {
        let mut gilrs = match Gilrs::new() {
            Ok(gilrs) => gilrs,
            Err(error) => return mailbox.warn(format!("Gamepads will not work: {error}")),
        };
        loop {
            let Some(event) = gilrs.next_event_blocking(None) else { continue };
            if let Some(translated) = translate(event.event) {
                mailbox.send(Event::Pad(event.id.into(), translated));
            }
        }
    });
}

fn translate(event: EventType) -> Option<PadEvent> {
    Some(match event {
        EventType::ButtonPressed(button, _) => PadEvent::Button(control(button)?, true),
        EventType::ButtonReleased(button, _) => PadEvent::Button(control(button)?, false),
        EventType::AxisChanged(gilrs::Axis::LeftStickX, x, _) => PadEvent::Stick(Axis::Right, x),
        EventType::AxisChanged(gilrs::Axis::LeftStickY, y, _) => PadEvent::Stick(Axis::Up, y),
        EventType::Disconnected => PadEvent::Unplugged,
        _ => return None,
    })
}

fn control(button: Button) -> Option<Control> {
    Control::named(match button {
        Button::DPadUp => "PadUp",
        Button::DPadDown => "PadDown",
        Button::DPadLeft => "PadLeft",
        Button::DPadRight => "PadRight",
        Button::South => "PadSouth",
        Button::East => "PadEast",
        Button::West => "PadWest",
        Button::North => "PadNorth",
        Button::LeftTrigger => "PadL1",
        Button::RightTrigger => "PadR1",
        Button::LeftTrigger2 => "PadL2",
        Button::RightTrigger2 => "PadR2",
        Button::LeftThumb => "PadL3",
        Button::RightThumb => "PadR3",
        Button::Start => "PadStart",
        Button::Select => "PadSelect",
        Button::Mode => "PadGuide",
        Button::C | Button::Z | Button::Unknown => return None,
    })
}
