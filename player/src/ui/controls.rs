//! The screen where keys and gamepad buttons are chosen.

use brasa_hostcalls::Button;

use super::painter::{LINE, Painter, wrapped};
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, HEARTH, NIGHT, PAPER};
use super::widgets::{self, BODY};
use super::{Action, Model, Nav, Screen};
use crate::canvas::{Rect, rect};
use crate::input::Role;
use crate::settings::Settings;

const KEYBOARD_NOTE: &str = "Keys go by their place on the keyboard, whatever its layout.";
/// Each page's table in the settings, its heading, and a note.
const PAGES: [(&str, &str, &str); 6] = [
    ("player1", "Player 1's keys", KEYBOARD_NOTE),
    ("player2", "Player 2's keys", KEYBOARD_NOTE),
    ("player3", "Player 3's keys", KEYBOARD_NOTE),
    ("player4", "Player 4's keys", KEYBOARD_NOTE),
    (
        "gamepad",
        "Gamepads",
        "A gamepad becomes the next player's when one of its buttons is pressed.",
    ),
    ("shortcuts", "Shortcuts", "Esc always opens the menu. So do Start and Select together."),
];
const LIST: Rect = Rect { w: 232, ..BODY };
const SIDE: Rect = rect(LIST.right() + 16, BODY.y, BODY.w - LIST.w - 16, BODY.h);
const ROW_HEIGHT: i32 = 12;

/// A page of roles, with a last row that resets them.
#[derive(Default)]
pub struct ControlsScreen {
    page: usize,
    selected: usize,
}

impl ControlsScreen {
    fn roles(&self) -> Vec<Role> {
        Role::all().filter(|role| role.setting().0 == PAGES[self.page].0).collect()
    }

    fn has_setup(&self) -> bool {
        PAGES[self.page].0 == "gamepad"
    }

    fn rows(&self) -> usize {
        self.roles().len() + usize::from(self.has_setup()) + 1
    }

    fn draw_pages(&self, painter: &mut Painter) {
        let bar = Rect { h: 19, ..LIST };
        painter.label(PAGES[self.page].1, bar, EMBER);
        for (arrow, x, nav) in [("◀", bar.x, Nav::Left), ("▶", bar.right() - 24, Nav::Right)] {
            let button = Rect { x, w: 24, ..bar };
            painter.label(arrow, button, PAPER);
            painter.control(button, nav);
        }
        painter.fill(rect(bar.x, bar.bottom(), bar.w, 1), EDGE);
    }

    fn draw_roles(&self, painter: &mut Painter, model: &Model, roles: &[Role]) {
        let area = |index: usize| {
            rect(LIST.x + 3, LIST.y + 23 + index as i32 * ROW_HEIGHT, LIST.w - 6, ROW_HEIGHT)
        };
        for (index, &role) in roles.iter().enumerate() {
            let area = area(index);
            let color = widgets::row(painter, area, index, self.selected);
            painter.text(&name(role), (area.x + 7, area.y), color);
            let controls = model.settings.bindings.controls(role).iter();
            let labels: Vec<_> = controls.take(3).map(|&control| model.label(control)).collect();
            let (value, color) = match labels.is_empty() {
                _ if model.listening == Some(role) => ("press one…".to_owned(), GOLD),
                true => ("none".to_owned(), ASH),
                false => (labels.join(", "), EMBER),
            };
            painter.text_before(&value, (area.right() - 6, area.y), color);
        }
        if self.has_setup() {
            let area = area(roles.len());
            let color = widgets::row(painter, area, roles.len(), self.selected);
            painter.text("Set up a gamepad…", (area.x + 7, area.y), color);
        }
        let last = Rect { y: LIST.bottom() - ROW_HEIGHT - 3, ..area(0) };
        let color = widgets::row(painter, last, self.rows() - 1, self.selected);
        painter.text(
            "Reset this page",
            (last.x + 7, last.y),
            if color == PAPER { ASH } else { color },
        );
    }

    fn reset(&self, model: &Model) -> Settings {
        let (mut settings, defaults) = (model.settings.clone(), Settings::default());
        for role in self.roles() {
            settings.bindings.reset(role, defaults.bindings.controls(role));
        }
        settings
    }
}

fn button_of(role: Role) -> Option<Button> {
    match role {
        Role::Keyboard { button, .. } | Role::Gamepad { button } => Some(button),
        Role::Shortcut(_) => None,
    }
}

fn name(role: Role) -> String {
    match role {
        Role::Keyboard { button, .. } | Role::Gamepad { button } => format!("{button:?}"),
        Role::Shortcut(shortcut) => shortcut.label().to_owned(),
    }
}

/// The console's pad, with one button lit.
pub(super) fn draw_pad(painter: &mut Painter, body: Rect, lit: Option<Button>) {
    painter.plate(Rect { y: body.y + 3, ..body }, NIGHT);
    painter.panel(body, HEARTH, EDGE);
    painter.fill(rect(body.x + 28, body.y + 30, 12, 12), NIGHT);
    let buttons = [
        (Button::L, rect(10, -12, 40, 12), "L"),
        (Button::R, rect(130, -12, 40, 12), "R"),
        (Button::Up, rect(28, 17, 12, 14), "▲"),
        (Button::Down, rect(28, 41, 12, 14), "▼"),
        (Button::Left, rect(15, 30, 14, 12), "◀"),
        (Button::Right, rect(39, 30, 14, 12), "▶"),
        (Button::Select, rect(66, 44, 20, 7), ""),
        (Button::Start, rect(92, 44, 20, 7), ""),
        (Button::Y, rect(138, 12, 15, 15), "Y"),
        (Button::X, rect(122, 28, 15, 15), "X"),
        (Button::B, rect(154, 28, 15, 15), "B"),
        (Button::A, rect(138, 44, 15, 15), "A"),
    ];
    for (button, place, label) in buttons {
        let area = Rect { x: body.x + place.x, y: body.y + place.y, ..place };
        let unlit = if place.y < 0 { EDGE } else { NIGHT };
        let (face, ink) = if lit == Some(button) { (EMBER, NIGHT) } else { (unlit, ASH) };
        painter.plate(area, face);
        painter.label(label, area, ink);
    }
    painter.sprite(crate::emblem::FLAME, (body.x + 81, body.y + 18), 1);
}

impl Screen for ControlsScreen {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        widgets::title(painter, "Controls");
        painter.panel(LIST, COAL, EDGE);
        self.draw_pages(painter);
        let roles = self.roles();
        self.draw_roles(painter, model, &roles);
        let pad = Rect { y: SIDE.y + 40, ..SIDE.centered(180, 72) };
        draw_pad(painter, pad, roles.get(self.selected).copied().and_then(button_of));
        let note = match model.listening {
            Some(_) => "Press the one that you want. To keep the old one, press Esc or wait.",
            None if self.has_setup() && self.selected == roles.len() => {
                "For a gamepad whose buttons are mixed up: press each one as it is asked for."
            }
            None => PAGES[self.page].2,
        };
        for (row, line) in (0..).zip(wrapped(note, pad.w)) {
            painter.text(&line, (pad.x, pad.bottom() + 20 + row * LINE), PAPER);
        }
        let hints = [(Nav::Accept, "Change"), (Nav::Right, "Page"), (Nav::Back, "Back")];
        widgets::hints(painter, model, &hints);
    }

    fn select(&mut self, item: usize) {
        self.selected = item;
    }

    fn steer(&mut self, nav: Nav, model: &Model) -> Option<Action> {
        let roles = self.roles();
        match nav {
            Nav::Up | Nav::Down => {
                self.selected = widgets::turn(self.selected, self.rows(), nav == Nav::Down);
            }
            Nav::Left | Nav::Right => {
                *self = Self {
                    page: widgets::turn(self.page, PAGES.len(), nav == Nav::Right),
                    selected: 0,
                };
            }
            Nav::Accept if self.has_setup() && self.selected == roles.len() => {
                return Some(Action::SetUpPad);
            }
            Nav::Accept => {
                let role = roles.get(self.selected).copied();
                return Some(role.map_or_else(|| Action::Apply(self.reset(model)), Action::Listen));
            }
            Nav::Back => return Some(Action::Pop),
        }
        None
    }
}
