//! The player in a browser. The scripts in `../page` are its other half.
//!
//! The module imports only the time. The page writes a request into [`request_buffer`], calls
//! [`send`], and takes the replies from [`receive`]. Each is some JSON and then some bytes.

// Only for naming the exported functions and the imported one.
#![allow(unsafe_code)]

mod check;
mod host;
mod player;
mod protocol;
mod storage;

use std::cell::RefCell;
use std::sync::Once;

use brasa_machine::Cartridge;
use brasa_player::Time;

use player::Player;
use protocol::{Reply, Request, reply};

#[derive(Default)]
struct Page {
    request: Vec<u8>,
    cartridge: Option<Cartridge>,
    storage: std::sync::Arc<storage::PageStorage>,
    player: Option<Player>,
}

thread_local! {
    static PAGE: RefCell<Page> = RefCell::default();
    /// The reply that the page is reading, and where its two parts are.
    static READING: RefCell<(String, Vec<u8>, [usize; 4])> = RefCell::default();
}

/// The page's clock, during a request.
#[cfg(target_arch = "wasm32")]
fn now() -> Time {
    #[link(wasm_import_module = "page")]
    unsafe extern "C" {
        safe fn milliseconds() -> f64;
    }
    Time::from_secs_f64(milliseconds() / 1000.0)
}

/// Other targets build this crate only to check it, and have no page.
#[cfg(not(target_arch = "wasm32"))]
fn now() -> Time {
    Time::ZERO
}

/// Where to write the next request, which has `length` bytes in all.
#[unsafe(no_mangle)]
pub extern "C" fn request_buffer(length: usize) -> *mut u8 {
    PAGE.with_borrow_mut(|page| {
        page.request = vec![0; length];
        page.request.as_mut_ptr()
    })
}

/// Obeys the request, whose JSON takes its first `json_length` bytes, at `now` milliseconds.
#[unsafe(no_mangle)]
pub extern "C" fn send(json_length: usize, now: f64) {
    // A panic ends the module here, and the page then finds this reply.
    static HOOK: Once = Once::new();
    let last_reply = |text| reply(Reply::Failed { text });
    HOOK.call_once(|| std::panic::set_hook(Box::new(move |info| last_reply(info.to_string()))));
    PAGE.with_borrow_mut(|page| {
        let bytes = page.request.split_off(json_length);
        let request = serde_json::from_slice(&page.request).expect("the page sends what it should");
        page.obey(request, bytes, Time::from_secs_f64(now / 1000.0));
    });
}

/// The address and length of the next reply's JSON, then of its bytes; or null if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn receive() -> *const usize {
    let Some((json, bytes)) = protocol::next_reply() else { return std::ptr::null() };
    READING.with_borrow_mut(|reading| {
        let parts = [json.as_ptr().addr(), json.len(), bytes.as_ptr().addr(), bytes.len()];
        *reading = (json, bytes, parts);
        reading.2.as_ptr()
    })
}

impl Page {
    fn obey(&mut self, request: Request, bytes: Vec<u8>, now: Time) {
        match (request, &mut self.player) {
            (Request::Open, _) => match Cartridge::from_bytes("the cartridge", bytes) {
                Ok(cartridge) => {
                    reply(Reply::Opened { game: cartridge.save_id().to_owned() });
                    self.cartridge = Some(cartridge);
                }
                Err(error) => reply(Reply::Failed { text: error.to_string() }),
            },
            (Request::Stored { key }, _) => self.storage.preload(key, bytes),
            (Request::Start { seed }, _) => {
                let start = |cartridge| Player::start(cartridge, self.storage.clone(), seed);
                self.player = self.cartridge.take().map(start);
            }
            (Request::Check { replay }, _) => reply(check::check(bytes, &replay)),
            (request, Some(player)) => player.obey(request, now),
            (_, None) => {}
        }
    }
}
