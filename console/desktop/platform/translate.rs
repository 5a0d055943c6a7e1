//! Turns winit's events into the app's.

use winit::event::{KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

use crate::desktop::event::Event;
use crate::desktop::input::Control;

/// A touchpad's travel that counts as one notch of a wheel.
const PIXELS_PER_NOTCH: f32 = 40.0;

/// The app's event for `event`, if it cares.
pub fn translate(event: WindowEvent) -> Option<Event> {
    Some(match event {
        WindowEvent::KeyboardInput { event, is_synthetic, .. } => return key(&event, is_synthetic),
        WindowEvent::CursorMoved { position, .. } => {
            Event::PointerAt(position.x as i32, position.y as i32)
        }
        WindowEvent::MouseInput { state, button: MouseButton::Left, .. } => {
            Event::Click(state.is_pressed())
        }
        WindowEvent::MouseWheel { delta, .. } => Event::Wheel(match delta {
            MouseScrollDelta::LineDelta(_, notches) => notches,
            MouseScrollDelta::PixelDelta(travel) => travel.y as f32 / PIXELS_PER_NOTCH,
        }),
        WindowEvent::Focused(has_focus) => Event::Focus(has_focus),
        WindowEvent::Resized(size) => Event::Resized(size.width, size.height),
        WindowEvent::HoveredFile(_) => Event::Dragging(true),
        WindowEvent::HoveredFileCancelled => Event::Dragging(false),
        WindowEvent::DroppedFile(path) => Event::Dropped(path),
        _ => return None,
    })
}

fn key(event: &KeyEvent, is_synthetic: bool) -> Option<Event> {
    let PhysicalKey::Code(code) = event.physical_key else { return None };
    let key = control(code)?;
    if !event.state.is_pressed() {
        return Some(Event::KeyUp(key));
    }
    // A synthetic press is a key that was down as the window got focus, like the Tab of Alt+Tab.
    if event.repeat || is_synthetic {
        return None;
    }
    let printed = event.key_without_modifiers().to_text().and_then(|text| text.chars().next());
    // The font has these. Keys of other scripts carry a Latin letter too.
    let label = printed.filter(|&c| c.is_alphabetic() && c <= 'ÿ' && c != 'ß');
    Some(Event::KeyDown { key, label })
}

/// winit names its codes as the W3C does, and the app's names are those without their prefixes.
fn control(code: KeyCode) -> Option<Control> {
    let name = format!("{code:?}");
    let short = ["Key", "Digit", "Arrow"].iter().find_map(|prefix| name.strip_prefix(prefix));
    Control::named(short.unwrap_or(&name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn key_codes_have_the_names_of_the_settings_file() {
        let codes =
            [KeyCode::KeyZ, KeyCode::Digit0, KeyCode::ArrowUp, KeyCode::ShiftRight, KeyCode::F10];
        assert_eq!(
            codes.map(|code| control(code).unwrap().name()),
            ["Z", "0", "Up", "ShiftRight", "F10"]
        );
    }
}
