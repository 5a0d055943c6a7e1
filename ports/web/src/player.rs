//! The app and its engine, on the page's one thread.

use std::sync::Arc;

use brasa_machine::Cartridge;
use brasa_player::engine::{self, Source};
use brasa_player::input::{Control, DeviceEvent, DeviceInfo, Layout, Wire};
use brasa_player::{App, Engine, Event, Mailbox, Modifiers, MouseButton, Purpose, Rect, Time};
use crossbeam_channel::Receiver;

use crate::host::{PageHost, log};
use crate::protocol::{Reply, Request, reply, reply_with};
use crate::storage::PageStorage;

/// The Gamepad API's "standard" mapping.
const STANDARD_LAYOUT: &str = "a:b0,b:b1,x:b2,y:b3,leftshoulder:b4,rightshoulder:b5,\
    lefttrigger:b6,righttrigger:b7,back:b8,start:b9,leftstick:b10,rightstick:b11,dpup:b12,\
    dpdown:b13,dpleft:b14,dpright:b15,guide:b16,leftx:a0,lefty:a1,rightx:a2,righty:a3";

pub struct Player {
    app: App,
    engine: Engine<PageHost>,
    inbox: Receiver<Event>,
}

impl Player {
    pub fn start(cartridge: Cartridge, storage: Arc<PageStorage>, seed: u32) -> Self {
        let (mailbox, inbox) = Mailbox::new(log);
        let speaker = |samples: &[i16]| {
            reply_with(Reply::Sound, samples.iter().flat_map(|it| it.to_le_bytes()).collect());
        };
        let (remote, port) = engine::link(mailbox.clone(), Box::new(speaker));
        let host = PageHost::new(cartridge, seed.into(), mailbox.clone());
        let purpose = Purpose::Page(Source::Bundled("the game"));
        let app = App::new(purpose, storage.clone(), None, remote, mailbox);
        Self { app, engine: Engine::new(host, port, storage), inbox }
    }

    pub fn obey(&mut self, request: Request, now: Time) {
        match request {
            Request::Work => self.work(now),
            Request::Draw => self.draw(),
            other => translate(other).into_iter().for_each(|event| self.app.handle(event, now)),
        }
        self.inbox.try_iter().for_each(|event| self.app.handle(event, now));
        self.app.update(now);
        self.tell_wants(now);
    }

    /// A tick that is due comes before any capture.
    fn work(&mut self, now: Time) {
        while let Ok(command) = self.engine.commands().try_recv() {
            self.engine.obey(command);
        }
        if self.engine.next_work(now) > now {
            self.engine.host.work_on_capture();
        }
        self.engine.work(now);
    }

    /// The browser enlarges a bare picture, which is far quicker than doing so here.
    fn draw(&mut self) {
        self.app.wants.redraw = false;
        let (canvas, Rect { x, y, w, h }) = match self.app.bare_picture() {
            Some(bare) => bare,
            None => {
                let window = self.app.draw();
                (window, window.bounds())
            }
        };
        let rgba = canvas.pixels().iter().map(|color| (color << 8 | 0xff).to_be_bytes());
        let Rect { w: width, h: height, .. } = canvas.bounds();
        let picture = Reply::Picture { width, height, place: [x, y, w, h] };
        reply_with(picture, rgba.collect::<Vec<_>>().into_flattened());
    }

    fn tell_wants(&mut self, now: Time) {
        for rumble in self.app.wants.rumbles.drain(..) {
            let milliseconds = rumble.length.as_secs_f64() * 1000.0;
            reply(Reply::Rumble { device: rumble.device, strength: rumble.strength, milliseconds });
        }
        let is_busy = self.engine.host.is_capturing() || !self.engine.commands().is_empty();
        let engine = if is_busy { now } else { self.engine.next_work(now) };
        let next_work = self.app.next_update().map_or(engine, |app| app.min(engine));
        let wants = &self.app.wants;
        reply(Reply::Wants {
            next_work: next_work.as_secs_f64() * 1000.0,
            redraw: wants.redraw && self.app.is_visible(),
            playing: self.app.is_playing(),
            fullscreen: self.app.is_fullscreen(),
            cursor: !wants.no_cursor,
            text: wants.text,
            awake: wants.awake,
        });
    }
}

fn translate(request: Request) -> Vec<Event> {
    let moved = |device, wire, value| Event::Pad(device, DeviceEvent::Moved(wire, value));
    let event = match request {
        Request::Key { code, key, down, command, alt } => {
            let label = key.to_lowercase().parse().ok();
            let press = |key| if down { Event::KeyDown { key, label } } else { Event::KeyUp(key) };
            let modifiers = Event::Modifiers(Modifiers { command, alt });
            return [modifiers].into_iter().chain(Control::from_code(&code).map(press)).collect();
        }
        Request::Text(text) => Some(Event::Text(text)),
        Request::Pointer(x, y) => Some(Event::PointerAt(x, y)),
        Request::Click(number, down) => {
            let buttons = [MouseButton::Left, MouseButton::Middle, MouseButton::Right];
            buttons.get(usize::from(number)).map(|&button| Event::Click(button, down))
        }
        Request::Touched => Some(Event::Touched),
        Request::Wheel(notches) => Some(Event::Wheel(notches)),
        Request::ScreenButton(name, down) => {
            Control::named(&name).map(|control| Event::ScreenButton(control, down))
        }
        Request::PadPlugged { device, name, standard, buttons, axes } => {
            let known = Layout::parse(STANDARD_LAYOUT).filter(|_| standard);
            let layout = known.unwrap_or_else(|| Layout::guess(buttons, axes));
            let info = DeviceInfo { id: name.clone(), name, layout, is_guessed: !standard };
            Some(Event::Pad(device, DeviceEvent::Plugged(info)))
        }
        Request::PadButton(device, number, value) => {
            Some(moved(device, Wire::Button(number), value))
        }
        Request::PadAxis(device, number, value) => Some(moved(device, Wire::Axis(number), value)),
        Request::PadUnplugged(device) => Some(Event::Pad(device, DeviceEvent::Unplugged)),
        Request::Focus(has_focus) => Some(Event::Focus(has_focus)),
        Request::Hidden(is_hidden) => Some(Event::Hidden(is_hidden)),
        Request::Fullscreen(is_fullscreen) => Some(Event::Fullscreen(is_fullscreen)),
        Request::Resized(width, height) => Some(Event::Resized(width, height)),
        Request::Warning(text) => Some(Event::Warning(text)),
        _ => None,
    };
    Vec::from_iter(event)
}
