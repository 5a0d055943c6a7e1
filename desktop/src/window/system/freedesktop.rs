//! X11 and Wayland.

use brasa_player::Mailbox;
use wayland_client::backend::{Backend, ObjectId};
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibit_manager_v1::ZwpIdleInhibitManagerV1 as Manager;
use wayland_protocols::wp::idle_inhibit::zv1::client::zwp_idle_inhibitor_v1::ZwpIdleInhibitorV1 as Inhibitor;
use winit::raw_window_handle::{
    HasDisplayHandle, HasWindowHandle, RawDisplayHandle, RawWindowHandle,
};
use winit::window::Window;
use x11rb::protocol::xproto::{AtomEnum, ConnectionExt, ScreenSaver};
use x11rb::rust_connection::RustConnection;

/// It must be dropped before its window.
pub enum System {
    X11(Box<RustConnection>, u32),
    Wayland(Box<Wayland>),
    /// The display offers nothing more than winit does.
    Plain,
}

impl System {
    pub fn prepare(_: &Mailbox) {}

    pub fn of(window: &Window) -> Self {
        let x11 = |id| Some(Self::X11(Box::new(x11rb::connect(None).ok()?.0), id));
        let system = match window.window_handle().map(|handle| handle.as_raw()) {
            Ok(RawWindowHandle::Xlib(handle)) => x11(handle.window as u32),
            _ => Wayland::of(window).map(Box::new).map(Self::Wayland),
        };
        system.unwrap_or(Self::Plain)
    }

    pub fn is_fullscreen(&self, window: &Window) -> bool {
        // Under X11, winit only remembers what it was last asked for.
        let Self::X11(display, id) = self else { return window.fullscreen().is_some() };
        let atom =
            |name: &str| Some(display.intern_atom(false, name.as_bytes()).ok()?.reply().ok()?.atom);
        let is_listed = || {
            let (states, fullscreen) = (atom("_NET_WM_STATE")?, atom("_NET_WM_STATE_FULLSCREEN")?);
            let listed = display.get_property(false, *id, states, AtomEnum::ATOM, 0, 64).ok()?;
            Some(listed.reply().ok()?.value32()?.any(|state| state == fullscreen))
        };
        is_listed().unwrap_or(false)
    }

    pub fn keep_awake(&mut self, is_wanted: bool) {
        match self {
            Self::X11(display, _) if is_wanted => {
                // The worst that a failure does is let the screensaver come.
                let _ = display.force_screen_saver(ScreenSaver::RESET).map(|sent| sent.check());
            }
            Self::Wayland(wayland) => wayland.keep_awake(is_wanted),
            _ => {}
        }
    }
}

pub struct Wayland {
    inhibitor: Option<Inhibitor>,
    manager: Manager,
    surface: WlSurface,
    queue: EventQueue<Deaf>,
}

impl Wayland {
    #[allow(unsafe_code)]
    fn of(window: &Window) -> Option<Self> {
        let handles =
            (window.display_handle().ok()?.as_raw(), window.window_handle().ok()?.as_raw());
        let (RawDisplayHandle::Wayland(display), RawWindowHandle::Wayland(surface)) = handles
        else {
            return None;
        };
        // SAFETY: winit gave both pointers, and keeps them alive with the window, which outlives this.
        let (backend, surface) = unsafe {
            let backend = Backend::from_foreign_display(display.display.as_ptr().cast());
            (backend, ObjectId::from_ptr(WlSurface::interface(), surface.surface.as_ptr().cast()))
        };
        let connection = Connection::from_backend(backend);
        let (globals, queue) = registry_queue_init::<Deaf>(&connection).ok()?;
        let manager = globals.bind(&queue.handle(), 1..=1, ()).ok()?;
        let surface = WlSurface::from_id(&connection, surface.ok()?).ok()?;
        Some(Self { inhibitor: None, manager, surface, queue })
    }

    fn keep_awake(&mut self, is_wanted: bool) {
        if is_wanted && self.inhibitor.is_none() {
            self.inhibitor =
                Some(self.manager.create_inhibitor(&self.surface, &self.queue.handle(), ()));
        } else if let Some(inhibitor) = self.inhibitor.take_if(|_| !is_wanted) {
            inhibitor.destroy();
        }
        let _ = self.queue.flush();
    }
}

/// None of these objects has anything to say.
struct Deaf;

delegate_noop!(Deaf: Manager);
delegate_noop!(Deaf: Inhibitor);

impl Dispatch<WlRegistry, GlobalListContents> for Deaf {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}
