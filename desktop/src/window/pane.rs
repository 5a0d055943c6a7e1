//! A game's picture, sound and controls, inside someone else's window: the studio's.

use std::sync::Arc;
use std::time::Instant;

use brasa_player::{App, Canvas, Event, Purpose};
use crossbeam_channel::Receiver;
use winit::event::WindowEvent;

use super::gamepads::{self, Motors};
use super::speaker::{self, Speaker};
use super::translate::Translator;
use super::{Ends, Monitor, instant, now};
use crate::Disk;

/// Shows what a [`Monitor`] is given, and gives it input by the player's own bindings.
pub struct Pane {
    app: App,
    inbox: Receiver<Event>,
    translator: Translator,
    motors: Motors,
    _speaker: Speaker,
    /// In the window's pixels.
    corner: (i32, i32),
    size: (u32, u32),
    has_focus: bool,
}

impl Pane {
    /// A pane without the focus, and its monitor. `wake` asks for a call of [`Self::update`].
    pub fn new(disk: Arc<Disk>, wake: impl Fn() + Send + Sync + 'static) -> (Self, Monitor) {
        let (Ends { remote, mailbox, inbox, sound }, port) = Ends::new();
        mailbox.wake_with(wake);
        let mut app =
            App::new(Purpose::Debugger(String::new()), disk, None, remote, mailbox.clone());
        app.handle(Event::Focus(false), now());
        let pane = Self {
            app,
            inbox,
            translator: Translator::default(),
            motors: gamepads::start(mailbox.clone()),
            _speaker: speaker::start(sound, move |cause| {
                mailbox.log(format_args!("going on without sound: {cause}"));
            }),
            corner: (0, 0),
            size: (0, 0),
            has_focus: false,
        };
        (pane, Monitor::of(port))
    }

    /// Only a pane with the focus takes keys, clicks and gamepads.
    pub fn set_focus(&mut self, has_focus: bool) {
        if std::mem::replace(&mut self.has_focus, has_focus) != has_focus {
            self.app.handle(Event::Focus(has_focus), now());
        }
    }

    /// Takes one of the window's events.
    pub fn handle(&mut self, event: WindowEvent) {
        for event in self.translator.translate(event) {
            let event = match event {
                Event::PointerAt(x, y) => Event::PointerAt(x - self.corner.0, y - self.corner.1),
                Event::Modifiers(_) => event,
                // Those are the console's shortcuts, which have no meaning here.
                Event::KeyDown { key, .. } if key.is_function_key() => continue,
                Event::KeyDown { .. }
                | Event::KeyUp(_)
                | Event::Text(_)
                | Event::Click(..)
                | Event::Wheel(_)
                    if self.has_focus =>
                {
                    event
                }
                _ => continue,
            };
            self.app.handle(event, now());
        }
    }

    /// Puts the pane at a place in the window. Gives its pixels, if they have changed.
    pub fn update(&mut self, corner: (i32, i32), size: (u32, u32)) -> Option<&Canvas> {
        self.corner = corner;
        if std::mem::replace(&mut self.size, size) != size {
            self.app.handle(Event::Resized(size.0, size.1), now());
        }
        self.inbox.try_iter().for_each(|event| self.app.handle(event, now()));
        self.app.update(now());
        self.app.wants.rumbles.drain(..).for_each(|rumble| self.motors.shake(rumble));
        std::mem::take(&mut self.app.wants.redraw).then(|| self.app.draw())
    }

    /// When [`Self::update`] next has something to do, if nothing wakes it first.
    pub fn next_update(&self) -> Option<Instant> {
        self.app.next_update().map(instant)
    }
}
