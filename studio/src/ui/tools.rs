//! The buttons, keys and pointer that work an easel, for sprites and maps alike.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, Ui};

use super::icons::Icon;
use super::viewport::View;
use super::widgets::{self, Tip, copy_or_cut, icon_button, pressed, toggle};
use crate::document::easel::{Easel, Ink, Medium, Selection, Tool};
use crate::document::grid::{Area, Grid, Point, Turn};

const TOOLS: [(Tool, Icon, Key, &str); 9] = [
    (Tool::Pencil, Icon::PENCIL, Key::B, "Pencil (B)"),
    (Tool::Eraser, Icon::ERASER, Key::E, "Eraser (E)"),
    (Tool::Fill, Icon::FILL, Key::G, "Fill (G)"),
    (Tool::Line, Icon::LINE, Key::L, "Line (L)"),
    (Tool::Rectangle, Icon::RECTANGLE, Key::U, "Rectangle (U)"),
    (Tool::Ellipse, Icon::ELLIPSE, Key::O, "Ellipse (O)"),
    (Tool::Picker, Icon::PICKER, Key::I, "Picker (I, or the right button)"),
    (
        Tool::Select,
        Icon::SELECT,
        Key::M,
        "Select (M)\nThen drag it, or use the arrows, Delete, Ctrl+C, X and V",
    ),
    (Tool::Move, Icon::MOVE, Key::V, "Move (V)"),
];
const TURNS: [(Turn, Icon, Key, &str); 3] = [
    (Turn::Across, Icon::FLIP_ACROSS, Key::X, "Flip across (X)"),
    (Turn::Down, Icon::FLIP_DOWN, Key::Y, "Flip down (Y)"),
    (Turn::Clockwise, Icon::TURN, Key::R, "Turn clockwise (R)"),
];
const ARROWS: [(Key, Point); 4] = [
    (Key::ArrowLeft, [-1, 0]),
    (Key::ArrowRight, [1, 0]),
    (Key::ArrowUp, [0, -1]),
    (Key::ArrowDown, [0, 1]),
];

pub fn tool_buttons(ui: &mut Ui, chosen: &mut Tool) {
    for (tool, icon, key, tip) in TOOLS {
        if toggle(ui, Some(icon), "", tool == *chosen).tip(tip).clicked()
            || pressed(ui, Modifiers::NONE, key)
        {
            *chosen = tool;
        }
    }
}

pub fn turn_buttons(ui: &mut Ui) -> Option<Turn> {
    let mut chosen = None;
    for (turn, icon, key, tip) in TURNS {
        if icon_button(ui, icon, tip) || pressed(ui, Modifiers::NONE, key) {
            chosen = Some(turn);
        }
    }
    chosen
}

pub fn arrow(ui: &Ui) -> Option<Point> {
    ARROWS.into_iter().find(|(key, _)| pressed(ui, Modifiers::NONE, *key)).map(|(_, step)| step)
}

pub fn is_delete(ui: &Ui) -> bool {
    [Key::Delete, Key::Backspace].into_iter().any(|key| pressed(ui, Modifiers::NONE, key))
}

/// What the pointer did over a view.
#[derive(Clone, Copy)]
pub enum Gesture {
    Press(Pos2, PointerButton),
    Move(Pos2),
    Release,
}

/// Every one since the last frame, so that a quick stroke loses no corner.
pub fn gestures(ui: &Ui, response: &egui::Response) -> Vec<Gesture> {
    let is_ours = response.is_pointer_button_down_on() && !widgets::is_covered(ui);
    let gesture = |event: &Event| match *event {
        Event::PointerButton { button: PointerButton::Middle, .. } => None,
        Event::PointerButton { pos, button, pressed: true, .. } => {
            is_ours.then_some(Gesture::Press(pos, button))
        }
        Event::PointerButton { .. } => Some(Gesture::Release),
        Event::PointerMoved(place) => Some(Gesture::Move(place)),
        _ => None,
    };
    ui.input(|input| {
        // The button may have been let go while another screen was on show.
        let is_idle = !input.pointer.any_down() && !input.pointer.any_released();
        let missed = is_idle.then_some(Gesture::Release);
        missed.into_iter().chain(input.events.iter().filter_map(gesture)).collect()
    })
}

/// An easel, with all that it needs for one frame.
pub struct Hand<'a> {
    pub easel: &'a mut Easel,
    pub grid: &'a mut Grid,
    pub medium: &'a Medium<'a>,
}

impl Hand<'_> {
    /// Follows the pointer. Gives what the picker took.
    pub fn draw(
        &mut self,
        ui: &Ui,
        view: &View,
        tool: Tool,
        ink: &dyn Fn(Point) -> Ink,
        point_at: &dyn Fn(Pos2) -> Point,
    ) -> Option<Grid> {
        let mut picked = None;
        for gesture in gestures(ui, &view.response) {
            match gesture {
                Gesture::Press(..) if view.is_panning => {}
                Gesture::Press(place, button) => {
                    let is_picking =
                        button == PointerButton::Secondary || ui.input(|it| it.modifiers.alt);
                    let (tool, point) =
                        (if is_picking { Tool::Picker } else { tool }, point_at(place));
                    self.easel.press(self.grid, tool, ink(point), point, self.medium);
                }
                Gesture::Move(place) => self.easel.drag(self.grid, point_at(place), self.medium),
                Gesture::Release => picked = self.easel.release(self.grid, self.medium).or(picked),
            }
        }
        picked
    }

    /// Follows the keys of a selection. With none, copying takes `otherwise`. Gives what it took.
    pub fn edit_selection(&mut self, ui: &Ui, otherwise: Area) -> Option<Grid> {
        let Self { easel, grid, medium } = self;
        if pressed(ui, Modifiers::COMMAND, Key::A) {
            easel.selection = Some(Selection::new(grid.area()));
        }
        if pressed(ui, Modifiers::NONE, Key::Escape) || pressed(ui, Modifiers::COMMAND, Key::D) {
            easel.selection = None;
        }
        if let Some(selection) = &mut easel.selection
            && let Some(step) = arrow(ui)
        {
            selection.move_by(grid, step, medium);
        }
        let (is_cut, whole) = (copy_or_cut(ui), Selection::new(otherwise));
        let copied = is_cut.map(|_| easel.selection.as_ref().unwrap_or(&whole).copy(grid, medium));
        if let Some(selection) = easel.selection.take_if(|_| is_cut == Some(true) || is_delete(ui))
        {
            selection.delete(grid, medium);
        }
        copied
    }

    pub fn paste(&mut self, piece: Grid, corner: Point) {
        self.easel.selection = Some(Selection::paste(self.grid, piece, corner, self.medium));
    }
}
