//! The studio's window, through winit and softbuffer. It is drawn only when something has changed.

mod raster;

use std::num::NonZeroU32;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use brasa_desktop::Disk;
use brasa_desktop::window::{Pane, branded, no_window};
use brasa_machine::Error;
use egui::epaint::ClippedShape;
use egui::{Key, ViewportId};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::keyboard::{KeyCode, PhysicalKey};
use winit::raw_window_handle::{HasWindowHandle, RawWindowHandle};
use winit::window::{Window, WindowId};

use self::raster::{Target, Textures};
use crate::Tools;
use crate::ui::Studio;
use crate::work::Wake;
use crate::work::game::Game;

const FIRST_SIZE: LogicalSize<u32> = LogicalSize::new(1280, 720);
/// The system asks for no drawing while events are waiting, and on a slow computer some always are.
const LONGEST_UNDRAWN: Duration = Duration::from_millis(100);
const MOST_UPDATES: usize = 4;
const SMALLEST_SIZE: LogicalSize<u32> = LogicalSize::new(1100, 620);

/// Opens the studio on the game in `folder`, or else on the page that starts one.
pub fn run(tools: Arc<dyn Tools>, folder: Option<PathBuf>) -> Result<(), Error> {
    let event_loop =
        EventLoop::new().map_err(|_| no_window("there is no display to open it on"))?;
    let proxy = event_loop.create_proxy();
    // It fails only once the loop has ended.
    let wake: Wake = Arc::new(move || _ = proxy.send_event(()));
    let (disk, waker) = (Disk::open(None)?, wake.clone());
    let home = disk.data_dir().join("studio");
    let (pane, monitor) = Pane::new(disk, move || waker());
    let studio = Studio::new(tools, home, pane, Game::start(monitor, wake.clone()), wake, folder)?;
    let mut shell = Shell { studio, frame: None, outcome: Ok(()) };
    event_loop.run_app(&mut shell).map_err(no_window)?;
    shell.outcome
}

struct Shell {
    studio: Studio,
    frame: Option<Frame>,
    outcome: Result<(), Error>,
}

struct Frame {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    input: egui_winit::State,
    /// None under Wayland, where `input` has the clipboard.
    clipboard: Option<arboard::Clipboard>,
    window: Arc<Window>,
    textures: Textures,
    /// Textures that only the last shapes still need.
    unused: Vec<egui::TextureId>,
    title: String,
    next_redraw: Option<Instant>,
    drawn: Instant,
}

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

impl Frame {
    fn open(event_loop: &ActiveEventLoop) -> Outcome<Self> {
        let attributes = branded().with_inner_size(FIRST_SIZE).with_min_inner_size(SMALLEST_SIZE);
        let window = Arc::new(event_loop.create_window(attributes)?);
        let context = crate::ui::context();
        let is_wayland = matches!(window.window_handle()?.as_raw(), RawWindowHandle::Wayland(_));
        Ok(Self {
            surface: softbuffer::Surface::new(
                &softbuffer::Context::new(window.clone())?,
                window.clone(),
            )?,
            input: egui_winit::State::new(
                context,
                ViewportId::ROOT,
                &window,
                None,
                None,
                Some(8192),
            ),
            clipboard: (!is_wayland).then(arboard::Clipboard::new).and_then(Result::ok),
            window,
            textures: Textures::default(),
            unused: Vec::new(),
            title: String::new(),
            next_redraw: None,
            drawn: Instant::now(),
        })
    }

    /// Gives egui an event, and says whether that may change what is shown.
    fn take(&mut self, event: &WindowEvent, studio: &Studio) -> bool {
        let is_command = self.input.egui_input().modifiers.command;
        if let WindowEvent::KeyboardInput { event: key, .. } = event {
            let own = [KeyCode::Escape, KeyCode::F5, KeyCode::F6].map(PhysicalKey::Code);
            let is_press = key.state.is_pressed();
            if studio.is_playing() && is_press && !is_command && !own.contains(&key.physical_key) {
                return false;
            }
            // It would give the focus to a box, which would then swallow the editor's keys.
            if key.physical_key == KeyCode::Tab && !self.input.egui_ctx().wants_keyboard_input() {
                return false;
            }
            let is_v = key.logical_key.to_text().is_some_and(|it| it.eq_ignore_ascii_case("v"))
                || key.physical_key == KeyCode::KeyV
                    && key.logical_key.to_text().is_some_and(|it| !it.is_ascii());
            if is_press && is_command && is_v {
                if let Some(text) = self.clipboard.as_mut().and_then(|it| it.get_text().ok()) {
                    self.input.set_clipboard_text(text);
                }
                // egui keeps this key to itself, and pixels, tiles and notes are pasted too.
                let input = self.input.egui_input_mut();
                input.events.extend([true, false].map(|pressed| egui::Event::Key {
                    key: Key::V,
                    physical_key: None,
                    pressed,
                    repeat: false,
                    modifiers: input.modifiers,
                }));
            }
        }
        self.input.on_window_event(&self.window, event).repaint
    }

    /// Runs the widgets on the input so far.
    fn update(&mut self, studio: &mut Studio) -> Vec<ClippedShape> {
        let context = self.input.egui_ctx().clone();
        // The font's dots are two points wide, and must be whole pixels.
        let density = self.window.scale_factor() as f32;
        context.set_zoom_factor((2.0 * density).floor().max(2.0) / 2.0 / density);
        let output =
            context.run(self.input.take_egui_input(&self.window), |context| studio.show(context));
        for command in &output.platform_output.commands {
            if let (egui::OutputCommand::CopyText(text), Some(clipboard)) =
                (command, &mut self.clipboard)
            {
                let _ = clipboard.set_text(text);
            }
        }
        self.input.handle_platform_output(&self.window, output.platform_output);
        output.textures_delta.set.into_iter().for_each(|(id, delta)| self.textures.set(id, delta));
        let unused = std::mem::replace(&mut self.unused, output.textures_delta.free);
        unused.into_iter().for_each(|id| self.textures.free(id));
        let delay = output.viewport_output.get(&ViewportId::ROOT).map(|it| it.repaint_delay);
        self.next_redraw = delay.and_then(|delay| Instant::now().checked_add(delay));
        if self.title != studio.title() {
            self.title = studio.title();
            self.window.set_title(&self.title);
        }
        output.shapes
    }

    /// Updates until a dialog that has just opened, say, is ready for the next press.
    fn settle(&mut self, studio: &mut Studio) {
        for _ in 0..MOST_UPDATES {
            self.update(studio);
            if self.next_redraw.is_none_or(|due| due > Instant::now()) {
                break;
            }
        }
    }

    fn draw(&mut self, studio: &mut Studio) -> Outcome<()> {
        let (shapes, size) = (self.update(studio), self.window.inner_size());
        let (Some(width), Some(height)) =
            (NonZeroU32::new(size.width), NonZeroU32::new(size.height))
        else {
            return Ok(());
        };
        let pixels_per_point = self.input.egui_ctx().pixels_per_point();
        let primitives = self.input.egui_ctx().tessellate(shapes, pixels_per_point);
        self.surface.resize(width, height)?;
        let mut buffer = self.surface.buffer_mut()?;
        Target { pixels: &mut buffer, width: size.width as usize, pixels_per_point }
            .draw(&primitives, &self.textures);
        self.drawn = Instant::now();
        self.window.pre_present_notify();
        Ok(buffer.present()?)
    }
}

impl Shell {
    fn fail(&mut self, cause: impl std::fmt::Display, event_loop: &ActiveEventLoop) {
        self.outcome = Err(no_window(cause));
        event_loop.exit();
    }
}

impl ApplicationHandler for Shell {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.frame.take().map_or_else(|| Frame::open(event_loop), Ok) {
            Ok(frame) => self.frame = Some(frame),
            Err(cause) => self.fail(cause, event_loop),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(frame) = &mut self.frame else { return };
        match event {
            WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => {
                if let Err(cause) = frame.draw(&mut self.studio) {
                    self.fail(cause, event_loop);
                }
            }
            WindowEvent::CloseRequested => {
                self.studio.ask_to_quit();
                frame.window.request_redraw();
            }
            event => {
                let (was_playing, mut is_overdue) = (self.studio.is_playing(), false);
                if frame.take(&event, &self.studio) {
                    // Each press is answered before the next comes, however slow the drawing is.
                    if matches!(
                        event,
                        WindowEvent::KeyboardInput { .. } | WindowEvent::MouseInput { .. }
                    ) {
                        frame.settle(&mut self.studio);
                        is_overdue = frame.drawn.elapsed() > LONGEST_UNDRAWN;
                    }
                    frame.window.request_redraw();
                }
                // The press that starts the game is not also the game's.
                if was_playing || !self.studio.is_playing() {
                    self.studio.shared.pane.handle(event);
                }
                if is_overdue && let Err(cause) = frame.draw(&mut self.studio) {
                    self.fail(cause, event_loop);
                }
            }
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.frame.iter().for_each(|frame| frame.window.request_redraw());
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(frame) = &mut self.frame else { return };
        if self.studio.has_quit() {
            return event_loop.exit();
        }
        if frame.next_redraw.take_if(|due| *due <= Instant::now()).is_some() {
            frame.window.request_redraw();
        }
        event_loop
            .set_control_flow(frame.next_redraw.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Surfaces must go while the connection to the display is still there.
        self.frame = None;
        // After Command-Q, macOS ends the process as soon as this returns.
        self.studio.close_game();
    }
}
