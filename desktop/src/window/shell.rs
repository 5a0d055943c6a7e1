//! The event loop, through winit.

use brasa_machine::Error;
use brasa_player::{App, Event};
use crossbeam_channel::Receiver;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

use super::frame::{Frame, no_window};
use super::gamepads::{self, Motors};
use super::sound::Tap;
use super::system::System;
use super::translate::Translator;
use super::{dialog, instant, now, speaker};

/// Shows `app` in a window, with sound and gamepads, until it quits or the window is closed.
/// If the process is then about to end, `wait_for_engine` is called once `app` has been dropped.
pub fn run(
    app: App,
    inbox: Receiver<Event>,
    sound: Tap,
    wait_for_engine: &mut dyn FnMut(),
) -> Result<(), Error> {
    let event_loop = EventLoop::new().map_err(|_| {
        no_window("there is no display to open it on; `brasa run --headless` needs none")
    })?;
    let (mailbox, proxy) = (app.mailbox().clone(), event_loop.create_proxy());
    mailbox.wake_with(move || {
        // It fails only once the loop has ended.
        let _ = proxy.send_event(());
    });
    System::prepare(&mailbox);
    let motors = gamepads::start(mailbox.clone());
    let _speaker = speaker::start(sound, move |cause| {
        mailbox.log(format_args!("playing on without sound: {cause}"));
        mailbox.send(Event::Warning("No sound device: playing on in silence".to_owned()));
    });
    let mut shell = Shell {
        app: Some(app),
        frame: None,
        inbox,
        translator: Translator::default(),
        motors,
        wait_for_engine,
        outcome: Ok(()),
    };
    event_loop.run_app(&mut shell).map_err(no_window)?;
    shell.outcome
}

struct Shell<'a> {
    /// None once the loop is ending.
    app: Option<App>,
    frame: Option<Frame>,
    inbox: Receiver<Event>,
    translator: Translator,
    motors: Motors,
    wait_for_engine: &'a mut dyn FnMut(),
    outcome: Result<(), Error>,
}

impl Shell<'_> {
    fn fail(&mut self, error: Error, event_loop: &ActiveEventLoop) {
        self.outcome = Err(error);
        event_loop.exit();
    }

    /// Takes in what other threads have sent, and does what the app then wants.
    fn catch_up(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(app), Some(frame), false) =
            (&mut self.app, &mut self.frame, event_loop.exiting())
        else {
            return;
        };
        let now = now();
        self.inbox.try_iter().for_each(|event| app.handle(event, now));
        frame.check(app, now);
        app.update(now);
        frame.follow(app, now);
        app.wants.rumbles.drain(..).for_each(|rumble| self.motors.shake(rumble));
        if let Some(folder) = app.wants.dialog.take() {
            dialog::choose(folder, &frame.window, app.mailbox().clone());
        }
        if app.wants.quit {
            event_loop.exit();
        }
        let wake = app.next_update().into_iter().chain(frame.next_check).min().map(instant);
        event_loop.set_control_flow(wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }
}

impl ApplicationHandler for Shell<'_> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some(app) = &mut self.app else { return };
        match self.frame.take().map_or_else(|| Frame::open(event_loop, app), Ok) {
            Ok(frame) => {
                let size = self.frame.insert(frame).window.inner_size();
                app.handle(Event::Resized(size.width, size.height), now());
            }
            Err(error) => self.fail(error, event_loop),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let (Some(app), Some(frame), now) = (&mut self.app, &mut self.frame, now()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                if let Err(error) = frame.draw(app, now) {
                    self.fail(error, event_loop);
                }
            }
            WindowEvent::Occluded(is_covered) => {
                (frame.is_covered, frame.next_check) = (is_covered, Some(now));
            }
            event => {
                if matches!(event, WindowEvent::Focused(_) | WindowEvent::Resized(_)) {
                    frame.next_check = Some(now);
                }
                self.translator.translate(event).into_iter().for_each(|it| app.handle(it, now));
            }
        }
    }

    /// While Windows drags or resizes the window, this is called and `about_to_wait` is not.
    fn user_event(&mut self, event_loop: &ActiveEventLoop, (): ()) {
        self.catch_up(event_loop);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.catch_up(event_loop);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The engine may be in a slow frame, and the window must not stay frozen until it is out.
        // X11 is told of hiding at once, and Wayland of the window's end when the loop is dropped.
        self.frame.iter().for_each(|frame| frame.window.set_visible(false));
        // Surfaces must go while the connection to the display is still there.
        (self.frame, self.app) = (None, None);
        // After Command-Q, macOS ends the process as soon as this returns.
        if cfg!(target_os = "macos") {
            (self.wait_for_engine)();
        }
    }
}
