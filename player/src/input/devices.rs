//! The gamepads that are plugged in: turns their numbered buttons and axes into named ones.

use std::collections::BTreeMap;

use super::layout::{AXES, Layout, Wire, Wires};
use super::{Control, PadEvent};

/// A button on an axis goes down past this, and comes up below the other.
const PRESSED: f32 = 0.6;
const RELEASED: f32 = 0.4;

/// What the system says of a gamepad.
#[derive(Clone, Debug)]
pub struct DeviceInfo {
    /// The same for every gamepad of its kind.
    pub id: String,
    pub name: String,
    pub layout: Layout,
    /// Whether the layout is only a guess.
    pub is_guessed: bool,
}

/// What a gamepad reports.
#[derive(Clone, Debug)]
pub enum DeviceEvent {
    Plugged(DeviceInfo),
    Moved(Wire, f32),
    Unplugged,
}

pub(super) struct Device {
    pub info: DeviceInfo,
    pub wires: Wires,
    buttons: Vec<Control>,
    axes: [f32; 4],
}

/// Every gamepad, by the system's number for it.
#[derive(Default)]
pub struct Devices(pub(super) BTreeMap<usize, Device>);

impl Devices {
    pub fn info(&self, device: usize) -> Option<&DeviceInfo> {
        Some(&self.0.get(&device)?.info)
    }

    /// Follows one event. `own_layouts` are the player's, which come before the system's.
    pub fn apply(
        &mut self,
        device: usize,
        event: DeviceEvent,
        own_layouts: &BTreeMap<String, Layout>,
    ) -> Vec<PadEvent> {
        match event {
            DeviceEvent::Plugged(info) => {
                let fresh =
                    Device { info, wires: Wires::new(), buttons: Vec::new(), axes: [0.0; 4] };
                Vec::from_iter(self.0.insert(device, fresh).map(|_| PadEvent::Unplugged))
            }
            DeviceEvent::Moved(wire, value) if value.is_finite() => {
                let Some(device) = self.0.get_mut(&device) else { return Vec::new() };
                device.wires.insert(wire, value);
                device.changes(own_layouts)
            }
            DeviceEvent::Moved(..) => Vec::new(),
            DeviceEvent::Unplugged => {
                Vec::from_iter(self.0.remove(&device).map(|_| PadEvent::Unplugged))
            }
        }
    }
}

impl Device {
    fn changes(&mut self, own_layouts: &BTreeMap<String, Layout>) -> Vec<PadEvent> {
        let layout = own_layouts.get(&self.info.id).unwrap_or(&self.info.layout);
        let mut changes = Vec::new();
        for (control, travel) in layout.buttons(&self.wires) {
            let was_down = self.buttons.contains(&control);
            let is_down = travel > if was_down { RELEASED } else { PRESSED };
            if is_down != was_down {
                self.buttons.retain(|&other| other != control);
                self.buttons.extend(is_down.then_some(control));
                changes.push(PadEvent::Button(control, is_down));
            }
        }
        // A gamepad that has only now become a player's has not had its sticks counted.
        let (axes, resend) = (layout.axes(&self.wires), !changes.is_empty());
        let moved = (0..AXES.len()).filter(|&row| resend || axes[row] != self.axes[row]);
        changes.extend(moved.map(|row| PadEvent::Stick(AXES[row].1, axes[row])));
        self.axes = axes;
        changes
    }
}
