//! The window and its event loop, through winit.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::Receiver;
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Fullscreen, Icon, Window, WindowAttributes, WindowId};

use super::present::Presenter;
use super::translate::translate;
use super::{dialog, gamepads, speaker};
use crate::desktop::app::App;
use crate::desktop::emblem;
use crate::desktop::event::{Event, Mailbox};
use crate::desktop::ui::SCREEN;
use crate::error::Error;

/// The picture's enlargement in a new window, on a display of ordinary density.
const FIRST_SCALE: f64 = 3.0;
const ICON_SIDE: usize = 64;
/// X11 sends no event for minimising, so a window without focus is asked this often.
const MINIMISED_CHECK: Duration = Duration::from_millis(500);

/// Shows `app` in a window, with sound and gamepads, until it quits or the window is closed.
pub fn run(app: App, inbox: Receiver<Event>) -> Result<(), Error> {
    let event_loop = EventLoop::new().map_err(|_| {
        no_window("there is no display to open it on; `brasa run --headless` needs none")
    })?;
    let (mailbox, tap) = app.connections();
    let proxy = event_loop.create_proxy();
    mailbox.wake_with(move || {
        // It fails only once the loop has ended.
        let _ = proxy.send_event(());
    });
    let listener = mailbox.clone();
    let _speaker = speaker::start(tap, move |cause| {
        crate::terminal::notice(format_args!("playing on without sound: {cause}"));
        listener.send(Event::Warning("No sound device: playing on in silence".to_owned()));
    });
    gamepads::start(mailbox.clone());
    let mut shell = Shell { app, inbox, mailbox, open: None, outcome: Ok(()) };
    event_loop.run_app(&mut shell).map_err(no_window)?;
    shell.outcome
}

fn no_window(cause: impl std::fmt::Display) -> Error {
    Error::invalid("cannot show a window", cause)
}

struct Shell {
    app: App,
    inbox: Receiver<Event>,
    mailbox: Mailbox,
    open: Option<Open>,
    outcome: Result<(), Error>,
}

/// The window, and what it was last told.
struct Open {
    presenter: Option<Presenter>,
    window: Arc<Window>,
    title: String,
    is_fullscreen: bool,
    has_cursor: bool,
    is_covered: bool,
    is_hidden: bool,
    next_check: Option<Instant>,
}

impl Open {
    fn new(event_loop: &ActiveEventLoop, app: &App) -> Result<Self, Error> {
        let window =
            Arc::new(event_loop.create_window(attributes(event_loop, app)).map_err(no_window)?);
        Ok(Self {
            presenter: Some(Presenter::new(&window).map_err(no_window)?),
            window,
            title: app.title(),
            is_fullscreen: app.is_fullscreen(),
            has_cursor: true,
            is_covered: false,
            is_hidden: false,
            next_check: None,
        })
    }

    fn draw(&mut self, app: &mut App) -> Result<(), Error> {
        let size = self.window.inner_size();
        app.handle(Event::Resized(size.width, size.height), Instant::now());
        app.wants.redraw = false;
        if let Some(presenter) = self.presenter.take_if(|_| app.is_visible()) {
            self.presenter = Some(presenter.present(&self.window, size, app).map_err(no_window)?);
        }
        Ok(())
    }

    fn check_hidden(&mut self, app: &mut App, now: Instant) {
        let is_hidden = self.is_covered || self.window.is_minimized() == Some(true);
        if std::mem::replace(&mut self.is_hidden, is_hidden) != is_hidden {
            app.handle(Event::Hidden(is_hidden), now);
        }
        self.next_check = (is_hidden || !self.window.has_focus()).then_some(now + MINIMISED_CHECK);
    }

    fn follow(&mut self, app: &mut App) {
        if self.title != app.title() {
            self.title = app.title();
            self.window.set_title(&self.title);
        }
        if self.is_fullscreen != app.is_fullscreen() {
            self.is_fullscreen ^= true;
            self.window.set_fullscreen(fullscreen(app));
        }
        if self.has_cursor == app.wants.no_cursor {
            self.has_cursor ^= true;
            self.window.set_cursor_visible(self.has_cursor);
        }
        if app.wants.redraw && app.is_visible() {
            self.window.request_redraw();
        }
    }
}

fn fullscreen(app: &App) -> Option<Fullscreen> {
    app.is_fullscreen().then_some(Fullscreen::Borderless(None))
}

fn attributes(event_loop: &ActiveEventLoop, app: &App) -> WindowAttributes {
    let side = ICON_SIDE as u32;
    let attributes = Window::default_attributes()
        .with_title(app.title())
        .with_fullscreen(fullscreen(app))
        .with_window_icon(Icon::from_rgba(emblem::icon(ICON_SIDE), side, side).ok());
    // This name ties the window to its desktop entry, under X11 too.
    #[cfg(all(unix, not(target_os = "macos")))]
    let attributes = winit::platform::wayland::WindowAttributesExtWayland::with_name(
        attributes,
        crate::desktop::APP_ID,
        crate::desktop::APP_ID,
    );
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

impl Shell {
    fn fail(&mut self, error: Error, event_loop: &ActiveEventLoop) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

impl ApplicationHandler for Shell {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.open.take().map_or_else(|| Open::new(event_loop, &self.app), Ok) {
            Ok(open) => {
                let size = self.open.insert(open).window.inner_size();
                self.app.handle(Event::Resized(size.width, size.height), Instant::now());
            }
            Err(error) => self.fail(error, event_loop),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(open) = &mut self.open else { return };
        let now = Instant::now();
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                if let Err(error) = open.draw(&mut self.app) {
                    self.fail(error, event_loop);
                }
            }
            WindowEvent::Occluded(is_covered) => {
                (open.is_covered, open.next_check) = (is_covered, Some(now))
            }
            event => {
                if matches!(event, WindowEvent::Focused(_)) {
                    open.next_check = Some(now);
                }
                translate(event).into_iter().for_each(|event| self.app.handle(event, now));
            }
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(open) = self.open.as_mut().filter(|_| !event_loop.exiting()) else { return };
        let (app, now) = (&mut self.app, Instant::now());
        self.inbox.try_iter().for_each(|event| app.handle(event, now));
        if open.next_check.is_some_and(|due| due <= now) {
            open.check_hidden(app, now);
        }
        app.update(now);
        open.follow(app);
        if let Some(folder) = app.wants.dialog.take() {
            dialog::choose(folder, self.mailbox.clone());
        }
        if app.wants.quit {
            event_loop.exit();
        }
        let wake = app.next_update().into_iter().chain(open.next_check).min();
        event_loop.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Surfaces must go while the connection to the display is still there.
        self.open = None;
    }
}
