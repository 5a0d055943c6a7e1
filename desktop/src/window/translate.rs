//! Turns winit's events into the app's.

use brasa_player::input::Control;
use brasa_player::{Event, Modifiers, MouseButton};
use winit::event::{self, Ime, KeyEvent, MouseScrollDelta, WindowEvent};
use winit::keyboard::PhysicalKey;
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;

/// A touchpad's travel that counts as one notch of a wheel.
const PIXELS_PER_NOTCH: f32 = 40.0;

/// Follows the window's events, as some mean more than one of the app's.
#[derive(Default)]
pub struct Translator {
    modifiers: Modifiers,
}

impl Translator {
    /// The app's events for `event`.
    pub fn translate(&mut self, event: WindowEvent) -> Vec<Event> {
        vec![match event {
            WindowEvent::KeyboardInput { event, is_synthetic, .. } => {
                let text = self.text(&event).filter(|_| !is_synthetic);
                return key(&event, is_synthetic).into_iter().chain(text).collect();
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                let (state, is_mac) = (modifiers.state(), cfg!(target_os = "macos"));
                let command = if is_mac { state.super_key() } else { state.control_key() };
                self.modifiers = Modifiers { command, alt: state.alt_key() };
                Event::Modifiers(self.modifiers)
            }
            WindowEvent::Ime(Ime::Commit(text)) => Event::Text(text),
            WindowEvent::CursorMoved { position, .. } => {
                Event::PointerAt(position.x as i32, position.y as i32)
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = match button {
                    event::MouseButton::Left => MouseButton::Left,
                    event::MouseButton::Right => MouseButton::Right,
                    event::MouseButton::Middle => MouseButton::Middle,
                    _ => return Vec::new(),
                };
                Event::Click(button, state.is_pressed())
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
            _ => return Vec::new(),
        }]
    }

    /// What a key types. Ctrl with Alt is AltGr on Windows, and Option types on a Mac.
    fn text(&self, event: &KeyEvent) -> Option<Event> {
        let Modifiers { command, alt } = self.modifiers;
        let is_command = if cfg!(target_os = "macos") { command } else { command != alt };
        let text = event.text.as_ref().filter(|_| event.state.is_pressed() && !is_command)?;
        Some(Event::Text(text.to_string()))
    }
}

fn key(event: &KeyEvent, is_synthetic: bool) -> Option<Event> {
    let PhysicalKey::Code(code) = event.physical_key else { return None };
    let key = Control::from_code(&format!("{code:?}"))?;
    if !event.state.is_pressed() {
        return Some(Event::KeyUp(key));
    }
    // A synthetic press is a key that was down as the window got focus, like the Tab of Alt+Tab.
    if event.repeat || is_synthetic {
        return None;
    }
    let label = event.key_without_modifiers().to_text().and_then(|text| text.chars().next());
    Some(Event::KeyDown { key, label })
}
