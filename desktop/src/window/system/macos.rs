//! macOS.

use std::process::{Child, Command};
use std::sync::OnceLock;

use brasa_player::{Event, Mailbox};
use objc2::runtime::{AnyClass, AnyObject, Sel};
use objc2::{class, ffi, msg_send, sel};
use objc2_foundation::{NSArray, NSURL};
use winit::window::Window;

static MAILBOX: OnceLock<Mailbox> = OnceLock::new();

type OpenUrls = extern "C" fn(&AnyObject, Sel, &AnyObject, &NSArray<NSURL>);

/// Finder passes a double-clicked file to this method of the application's delegate.
#[allow(unsafe_code)]
extern "C" fn open_urls(_: &AnyObject, _: Sel, _: &AnyObject, urls: &NSArray<NSURL>) {
    // SAFETY: it only reads a URL that AppKit has handed over.
    let path = urls.first().and_then(|url| unsafe { url.path() });
    if let Some((mailbox, path)) = MAILBOX.get().zip(path) {
        mailbox.send(Event::Dropped(path.to_string().into()));
    }
}

/// The `caffeinate` that keeps the display on.
pub struct System(Option<Child>);

impl System {
    /// winit has its own delegate and cannot do without it, so that one is given the method.
    #[allow(unsafe_code)]
    pub fn prepare(mailbox: &Mailbox) {
        MAILBOX.get_or_init(|| mailbox.clone());
        // SAFETY: this is the main thread, winit has made the application and its delegate, and the
        // encoding describes `OpenUrls`.
        unsafe {
            let application: &AnyObject = msg_send![class!(NSApplication), sharedApplication];
            let delegate: Option<&AnyObject> = msg_send![application, delegate];
            let Some(delegate) = delegate else { return };
            let class = std::ptr::from_ref::<AnyClass>(delegate.class()).cast_mut().cast();
            let method = std::mem::transmute::<OpenUrls, unsafe extern "C" fn()>(open_urls);
            let name = sel!(application:openURLs:).as_ptr();
            ffi::class_addMethod(class, name, Some(method), c"v@:@@".as_ptr());
            // AppKit notes what a delegate answers to when it is set.
            let () = msg_send![application, setDelegate: None::<&AnyObject>];
            let () = msg_send![application, setDelegate: delegate];
        }
    }

    pub fn of(_: &Window) -> Self {
        Self(None)
    }

    pub fn is_fullscreen(&self, window: &Window) -> bool {
        window.fullscreen().is_some()
    }

    pub fn keep_awake(&mut self, is_wanted: bool) {
        if is_wanted && self.0.is_none() {
            let until_we_end = ["-d", "-w", &std::process::id().to_string()];
            self.0 = Command::new("/usr/bin/caffeinate").args(until_we_end).spawn().ok();
        } else if let Some(mut caffeinate) = self.0.take_if(|_| !is_wanted) {
            let _ = caffeinate.kill().and_then(|()| caffeinate.wait());
        }
    }
}
