//! Placing and moving a map's objects.

use brasa_assets::Map as Imported;
use brasa_assets::map::{Content as Holds, Layer, Object};
use egui::emath::Rot2;
use egui::{Align2, Color32, Key, Modifiers, Pos2, Rect, Shape, Ui, Vec2, pos2, vec2};

use super::scene::{is_shown, vector};
use crate::document::map::Map;
use crate::ui::icons::Icon;
use crate::ui::theme::{GOLD, MINT, NIGHT, PAPER, ROSE, SKY, SMALL};
use crate::ui::tools::{Gesture, arrow, gestures, is_delete};
use crate::ui::viewport::View;
use crate::ui::widgets::{self, Tip, pressed, toggle};

/// How near the pointer must be to a point or a handle.
const REACH: f32 = 7.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Tool {
    #[default]
    Choose,
    Point,
    Rectangle,
}

#[derive(Clone, Copy)]
enum Drag {
    /// With where on the object it is held.
    Move(Vec2),
    Resize,
    /// A new rectangle, from this corner.
    Draw(Vec2),
}

#[derive(Default)]
pub struct Objects {
    tool: Tool,
    is_free: bool,
    /// By its id.
    pub chosen: Option<u32>,
    drag: Option<Drag>,
    /// Where in the window a new rectangle is being dragged out.
    drawn: Option<Rect>,
    /// That of the last object chosen, which a new one gets.
    pub class: String,
}

fn objects(layer: &Layer) -> &[Object] {
    if let Holds::Objects(objects) = &layer.content { objects } else { &[] }
}

/// The corners of an object's outline, in the window.
fn outline(view: &View, origin: Vec2, object: &Object) -> Vec<Pos2> {
    let (size, pivot) = (vector(object.size), vector(object.pivot));
    let corners = match &*object.shape {
        "polygon" | "polyline" => object.points.iter().copied().map(vector).collect(),
        "ellipse" => Vec::from_iter((0..32).map(|it| {
            (Vec2::angled(it as f32 * std::f32::consts::TAU / 32.0) + vec2(1.0, 1.0)) * size / 2.0
        })),
        _ => vec![Vec2::ZERO, vec2(size.x, 0.0), size, vec2(0.0, size.y)],
    };
    let turn = Rot2::from_angle((object.rotation as f32).to_radians());
    corners
        .into_iter()
        .map(|it| view.to_window(origin + vector(object.position) + pivot + turn * (it - pivot)))
        .collect()
}

/// Where an object can be pressed.
fn bounds(view: &View, origin: Vec2, object: &Object) -> Rect {
    let rect = Rect::from_points(&outline(view, origin, object));
    let head = if object.shape == "point" { 2.0 * REACH } else { 0.0 };
    rect.union(Rect::from_center_size(rect.center(), vec2(2.0 * REACH, 2.0 * REACH + head)))
}

fn is_resizable(object: &Object) -> bool {
    matches!(&*object.shape, "rectangle" | "ellipse" | "capsule" | "text") && object.rotation == 0.0
}

fn pair(vector: Vec2) -> [f64; 2] {
    [vector.x, vector.y].map(f64::from)
}

impl Objects {
    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn toolbar(&mut self, ui: &mut Ui) {
        let tools = [
            (Tool::Choose, Icon::ARROW, "Choose", Key::V, "Choose, move and resize objects (V)"),
            (Tool::Point, Icon::POINT, "Point", Key::P, "Click to add a point (P)"),
            (Tool::Rectangle, Icon::RECTANGLE, "Box", Key::U, "Drag to add a rectangle (U)"),
        ];
        for (tool, icon, label, key, tip) in tools {
            if toggle(ui, Some(icon), label, self.tool == tool).tip(tip).clicked()
                || pressed(ui, Modifiers::NONE, key)
            {
                self.tool = tool;
            }
        }
        widgets::gap(ui);
        self.is_free ^=
            toggle(ui, None, "Snap", !self.is_free).tip("Keep to halves of a cell").clicked();
    }

    /// Follows the pointer and the keys on the layer at `index`, which is kept in step with `map`.
    pub fn edit(
        &mut self,
        ui: &Ui,
        view: &View,
        map: &mut Map,
        scene: &mut Imported,
        index: usize,
    ) {
        let (Some(path), Some(layer)) =
            (map.layers().get(index).cloned(), scene.layers.get_mut(index))
        else {
            return;
        };
        let origin = vector(layer.offset);
        let unit = if self.is_free {
            Vec2::splat(1.0)
        } else {
            crate::ui::viewport::vector(map.cell_size()) / 2.0
        };
        let snapped = |place: Vec2| (place / unit).round() * unit;
        let Holds::Objects(objects) = &mut layer.content else { return };
        for gesture in gestures(ui, &view.response) {
            let pointer = ui.input(|input| input.pointer.latest_pos()).unwrap_or_default();
            let at = view.to_subject(pointer) - origin;
            let chosen = objects.iter().position(|it| Some(it.id) == self.chosen);
            match (gesture, self.drag) {
                (Gesture::Press(..), _) if view.is_panning => {}
                (Gesture::Press(..), _) => match self.tool {
                    Tool::Point => {
                        self.chosen =
                            map.add_object(&path, &self.class, pair(snapped(at)), [0.0; 2])
                    }
                    Tool::Rectangle => self.drag = Some(Drag::Draw(snapped(at))),
                    Tool::Choose => {
                        let is_on_handle = |it: &&Object| {
                            is_resizable(it)
                                && bounds(view, origin, it).max.distance(pointer) <= REACH
                        };
                        let resized = chosen.map(|it| &objects[it]).filter(is_on_handle);
                        let held = resized.or(objects
                            .iter()
                            .rfind(|it| bounds(view, origin, it).contains(pointer)));
                        self.chosen = held.map(|it| it.id);
                        self.drag = held.map(|it| {
                            if resized.is_some() {
                                Drag::Resize
                            } else {
                                Drag::Move(at - vector(it.position))
                            }
                        });
                    }
                },
                (Gesture::Move(_), Some(drag))
                    if ui.input(|it| it.pointer.is_decidedly_dragging()) =>
                {
                    let Some((object, path)) = chosen
                        .map(|it| &mut objects[it])
                        .zip(self.chosen.and_then(|it| map.object(it)))
                    else {
                        continue;
                    };
                    if let Drag::Move(grip) = drag {
                        let place = pair(snapped(at - grip));
                        map.move_object(&path, [0, 1].map(|it| place[it] - object.position[it]));
                        object.position = place;
                    } else if let (Drag::Resize, Some(element)) = (drag, map.element_mut(&path)) {
                        object.size = pair(snapped(at - vector(object.position)).max(unit));
                        element.set("width", object.size[0]);
                        element.set("height", object.size[1]);
                    }
                }
                (Gesture::Release, Some(Drag::Draw(from))) => {
                    let size = (snapped(at) - from).abs().max(unit);
                    self.chosen =
                        map.add_object(&path, &self.class, pair(from.min(snapped(at))), pair(size));
                    self.drag = None;
                }
                (Gesture::Release, _) => self.drag = None,
                _ => {}
            }
        }
        if let (Some(Drag::Draw(from)), Some(pointer)) =
            (self.drag, ui.input(|input| input.pointer.latest_pos()))
        {
            let to = snapped(view.to_subject(pointer) - origin);
            self.drawn = Some(Rect::from_two_pos(
                view.to_window(origin + from),
                view.to_window(origin + to),
            ));
        }
        if let Some(path) = self.chosen.and_then(|id| map.object(id)) {
            arrow(ui).into_iter().for_each(|step| {
                map.move_object(&path, pair(crate::ui::viewport::vector(step) * unit))
            });
            if is_delete(ui) {
                map.remove(&path);
            }
        }
    }

    /// Outlines every object that is shown. Those of the layer at `active` have their names.
    pub fn paint(&mut self, view: &View, scene: &Imported, shift: Vec2, active: usize) {
        for (index, layer) in scene.layers.iter().enumerate().filter(|it| is_shown(scene, it.0)) {
            let origin = vector(layer.offset) - shift;
            for object in objects(layer)
                .iter()
                .filter(|it| view.response.rect.intersects(bounds(view, origin, it)))
            {
                let is_chosen = index == active && Some(object.id) == self.chosen;
                let own = [SKY, PAPER, ROSE, MINT]
                    [object.class.bytes().map(usize::from).sum::<usize>() % 4];
                let colour = if is_chosen { GOLD } else { own };
                let (corners, rect) = (outline(view, origin, object), bounds(view, origin, object));
                if object.shape == "point" {
                    for side in
                        [vec2(-2.0, -8.0), vec2(2.0, -8.0), vec2(0.0, -10.0), vec2(0.0, -6.0)]
                    {
                        Icon::POINT.paint(&view.painter, rect.center() + side, NIGHT);
                    }
                    Icon::POINT.paint(&view.painter, rect.center() - vec2(0.0, 8.0), colour);
                } else if object.shape == "polyline" {
                    view.painter.add(Shape::line(corners, (2.0, colour)));
                } else if object.shape != "tile" || index == active {
                    view.painter.add(Shape::closed_line(corners, (2.0, colour)));
                }
                if is_chosen && is_resizable(object) {
                    view.painter.rect_filled(
                        Rect::from_center_size(rect.max, Vec2::splat(8.0)),
                        0,
                        GOLD,
                    );
                }
                let name = if object.name.is_empty() { &object.class } else { &object.name };
                if index == active && !name.is_empty() {
                    let text = view.painter.layout_no_wrap(name.clone(), SMALL, colour);
                    let foot =
                        if object.shape == "point" { rect.center().y } else { rect.bottom() };
                    let label = Align2::CENTER_TOP
                        .anchor_size(pos2(rect.center().x, foot + 2.0), text.size());
                    view.painter.rect_filled(
                        label.expand2(vec2(2.0, 0.0)),
                        0,
                        Color32::from_black_alpha(190),
                    );
                    view.painter.galley(label.min, text, colour);
                }
            }
        }
        self.drawn.take().into_iter().for_each(|rect| view.mark(rect, GOLD));
    }
}
