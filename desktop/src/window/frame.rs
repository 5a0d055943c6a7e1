//! The window itself, kept in step with what the app wants of it.

use std::sync::Arc;
use std::time::Duration;

use brasa_machine::Error;
use brasa_player::{App, Event, SCREEN, Time, emblem};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event_loop::ActiveEventLoop;
use winit::window::{Fullscreen, Icon, Window, WindowAttributes};

use super::present::Presenter;
use super::system::System;

/// The picture's enlargement in a new window, on a display of ordinary density.
const FIRST_SCALE: f64 = 3.0;
const ICON_SIDE: usize = 64;
/// X11 sends no event for minimising, so a window without focus is asked this often.
const CHECK_INTERVAL: Duration = Duration::from_millis(500);
/// The system may take this long over going fullscreen, and is not believed meanwhile.
const FULLSCREEN_TIME: Duration = Duration::from_millis(300);
const AWAKE_INTERVAL: Duration = Duration::from_secs(1);

pub fn no_window(cause: impl std::fmt::Display) -> Error {
    Error::invalid("cannot show a window", cause)
}

/// The window, and what it was last told.
pub struct Frame {
    presenter: Option<Presenter>,
    system: System,
    pub window: Arc<Window>,
    title: String,
    is_fullscreen: bool,
    /// What the system last said of that.
    was_seen_fullscreen: bool,
    fullscreen_settles: Time,
    has_cursor: bool,
    takes_text: bool,
    pub is_covered: bool,
    is_hidden: bool,
    /// When to ask the system whether the window is minimised or fullscreen.
    pub next_check: Option<Time>,
    last_kept_awake: Option<Time>,
}

impl Frame {
    pub fn open(event_loop: &ActiveEventLoop, app: &App) -> Result<Self, Error> {
        let window =
            Arc::new(event_loop.create_window(attributes(event_loop, app)).map_err(no_window)?);
        Ok(Self {
            presenter: Some(Presenter::new(&window).map_err(no_window)?),
            system: System::of(&window),
            window,
            title: app.title(),
            is_fullscreen: app.is_fullscreen(),
            was_seen_fullscreen: false,
            fullscreen_settles: Time::ZERO,
            has_cursor: true,
            takes_text: false,
            is_covered: false,
            is_hidden: false,
            next_check: None,
            last_kept_awake: None,
        })
    }

    pub fn draw(&mut self, app: &mut App, now: Time) -> Result<(), Error> {
        let size = self.window.inner_size();
        app.handle(Event::Resized(size.width, size.height), now);
        app.wants.redraw = false;
        if let Some(presenter) = self.presenter.take_if(|_| app.is_visible()) {
            self.presenter = Some(presenter.present(&self.window, size, app).map_err(no_window)?);
        }
        Ok(())
    }

    /// Tells the app what the system has done to the window, if it is time to look.
    pub fn check(&mut self, app: &mut App, now: Time) {
        if self.next_check.is_none_or(|due| due > now) {
            return;
        }
        let is_hidden = self.is_covered || self.window.is_minimized() == Some(true);
        if std::mem::replace(&mut self.is_hidden, is_hidden) != is_hidden {
            app.handle(Event::Hidden(is_hidden), now);
        }
        self.next_check = (is_hidden || !self.window.has_focus()).then_some(now + CHECK_INTERVAL);
        let is_fullscreen = self.system.is_fullscreen(&self.window);
        if now < self.fullscreen_settles && is_fullscreen != self.is_fullscreen {
            self.next_check = Some(self.fullscreen_settles);
            return;
        }
        if std::mem::replace(&mut self.was_seen_fullscreen, is_fullscreen) != is_fullscreen {
            app.handle(Event::Fullscreen(is_fullscreen), now);
        }
    }

    /// Does what the app wants.
    pub fn follow(&mut self, app: &App, now: Time) {
        if self.title != app.title() {
            self.title = app.title();
            self.window.set_title(&self.title);
        }
        if self.is_fullscreen != app.is_fullscreen() {
            self.is_fullscreen ^= true;
            self.window.set_fullscreen(fullscreen(app));
            self.fullscreen_settles = now + FULLSCREEN_TIME;
            self.next_check = Some(self.fullscreen_settles);
        }
        if self.has_cursor == app.wants.no_cursor {
            self.has_cursor ^= true;
            self.window.set_cursor_visible(self.has_cursor);
        }
        if self.takes_text != app.wants.text {
            self.takes_text ^= true;
            self.window.set_ime_allowed(self.takes_text);
        }
        let is_due = |last| !app.wants.awake || now >= last + AWAKE_INTERVAL;
        if self.last_kept_awake.map_or(app.wants.awake, is_due) {
            self.system.keep_awake(app.wants.awake);
            self.last_kept_awake = app.wants.awake.then_some(now);
        }
        if app.wants.redraw && app.is_visible() {
            self.window.request_redraw();
        }
    }
}

fn fullscreen(app: &App) -> Option<Fullscreen> {
    app.is_fullscreen().then_some(Fullscreen::Borderless(None))
}

/// A window with the program's icon and name.
pub fn branded() -> WindowAttributes {
    let side = ICON_SIDE as u32;
    let icon = Icon::from_rgba(emblem::icon(ICON_SIDE), side, side).ok();
    let attributes = Window::default_attributes().with_window_icon(icon);
    // This name ties the window to its desktop entry, under X11 too.
    #[cfg(all(unix, not(target_os = "macos")))]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
        attributes,
        super::APP_ID,
        super::APP_ID,
    );
    attributes
}

fn attributes(event_loop: &ActiveEventLoop, app: &App) -> WindowAttributes {
    let attributes = branded().with_title(app.title()).with_fullscreen(fullscreen(app));
    let (width, height) = (f64::from(SCREEN.w), f64::from(SCREEN.h));
    match event_loop.primary_monitor() {
        // A whole multiple in real pixels, so that a density of 125% leaves no border.
        Some(monitor) => {
            let scale = (FIRST_SCALE * monitor.scale_factor()).round();
            attributes.with_inner_size(PhysicalSize::new(width * scale, height * scale))
        }
        None => {
            attributes.with_inner_size(LogicalSize::new(width * FIRST_SCALE, height * FIRST_SCALE))
        }
    }
}
