//! The app with a real engine, and no window.

mod devices;
mod menus;

use brasa_hostcalls::Button;

use super::*;
use crate::event::MouseButton;
use crate::input::{Control, DeviceEvent, DeviceInfo, Layout, Wire};
use crate::testing::{Bench, Memory, OneFolder, PROBE, TICK, probe};

/// The buttons of the tests' gamepad, in the order of their numbers.
const PAD: [(&str, &str); 10] = [
    ("PadUp", "dpup"),
    ("PadDown", "dpdown"),
    ("PadLeft", "dpleft"),
    ("PadRight", "dpright"),
    ("PadSouth", "a"),
    ("PadEast", "b"),
    ("PadWest", "x"),
    ("PadNorth", "y"),
    ("PadStart", "start"),
    ("PadSelect", "back"),
];

struct Rig {
    app: App,
    bench: Bench,
}

impl Rig {
    fn new(source: &str, purpose: Purpose, storage: Arc<Memory>) -> Self {
        let (bench, remote) = Bench::new(source, storage.clone());
        let library = Box::<OneFolder>::default();
        let app = App::new(purpose, storage, Some(library), remote, bench.mailbox.clone());
        let mut rig = Self { app, bench };
        rig.send(Event::Resized(960, 540));
        let buttons =
            PAD.iter().enumerate().map(|(number, (_, name))| format!(",{name}:b{number}"));
        let layout =
            "leftx:a0,lefty:a1,rightx:a2,righty:a3".to_owned() + &buttons.collect::<String>();
        rig.plug(0, Layout::parse(&layout).unwrap(), false);
        rig
    }

    fn library() -> Self {
        Self::new(PROBE, Purpose::Library, Arc::default())
    }

    fn playing() -> Self {
        Self::running(PROBE)
    }

    fn running(source: &str) -> Self {
        let mut rig = Self::new(source, Purpose::Play(probe()), Arc::default());
        rig.until(|app| app.is_playing() && app.model.frame > 0);
        rig
    }

    /// The same game, on the player's next visit.
    fn again(&self) -> Self {
        let source = &self.bench.engine.host.source;
        let mut rig = Self::new(source, Purpose::Play(probe()), self.bench.storage.clone());
        rig.until(App::is_playing);
        rig
    }

    fn send(&mut self, event: Event) {
        self.app.handle(event, self.bench.now);
    }

    fn plug(&mut self, device: usize, layout: Layout, is_guessed: bool) {
        let info =
            DeviceInfo { id: format!("id{device}"), name: "Test pad".into(), layout, is_guessed };
        self.send(Event::Pad(device, DeviceEvent::Plugged(info)));
    }

    fn move_wire(&mut self, device: usize, wire: Wire, value: f32) {
        self.send(Event::Pad(device, DeviceEvent::Moved(wire, value)));
    }

    /// Lets `ticks` pass, and gives what the game logged.
    fn pass(&mut self, ticks: u32) -> Vec<String> {
        for _ in 0..ticks {
            self.bench.now += TICK;
            self.bench.catch_up();
            self.bench.inbox.try_iter().for_each(|event| self.app.handle(event, self.bench.now));
            self.app.update(self.bench.now);
        }
        std::mem::take(&mut self.bench.engine.host.log)
    }

    #[track_caller]
    fn until(&mut self, done: impl Fn(&App) -> bool) {
        let has_happened = (0..30).any(|_| {
            self.pass(1);
            done(&self.app)
        });
        assert!(has_happened);
    }

    fn set(&mut self, name: &str, down: bool) {
        let key = Control::named(name).unwrap();
        match (PAD.iter().position(|button| button.0 == name), down) {
            (Some(number), _) => self.move_wire(0, Wire::Button(number as u16), f32::from(down)),
            (None, true) => self.send(Event::KeyDown { key, label: None }),
            (None, false) => self.send(Event::KeyUp(key)),
        }
    }

    fn tap(&mut self, names: &str) {
        for name in names.split(' ') {
            self.set(name, true);
            self.set(name, false);
        }
    }

    fn click(&mut self, x: i32, y: i32) {
        self.send(Event::PointerAt(x, y));
        [true, false].into_iter().for_each(|down| self.send(Event::Click(MouseButton::Left, down)));
    }

    fn pads(&self) -> [Vec<Button>; 4] {
        self.app.input().pads.map(|pad| pad.iter().collect())
    }

    fn has_toast(&self, words: &str) -> bool {
        self.app.hud.toasts.iter().any(|toast| toast.text.contains(words))
    }
}
