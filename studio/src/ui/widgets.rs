//! The small widgets that every screen is made of.

use std::hash::Hash;
use std::ops::RangeInclusive;

use egui::scroll_area::ScrollSource;
use egui::{
    Align2, Color32, ColorImage, DragValue, Frame, Key, Label, Modifiers, Painter, Popup,
    PopupCloseBehavior, Pos2, Rect, Response, RichText, Sense, Stroke, StrokeKind, TextEdit,
    TextureOptions, Ui, Vec2, pos2, vec2,
};

use super::icons::Icon;
use super::theme::{
    ASH, BODY, CODE, DIM, DOT, EDGE, EMBER, GOLD, HEARTH, NIGHT, PAPER, ROW, SMALL, SOOT,
};

pub fn panel(fill: Color32, margin: i8) -> Frame {
    Frame::new().fill(fill).inner_margin(margin)
}

/// For a scrolling area in which a drag means something else.
pub const NO_DRAG: ScrollSource = ScrollSource { drag: false, ..ScrollSource::ALL };

pub trait Tip {
    /// With a tooltip.
    fn tip(self, text: &str) -> Self;
}

impl Tip for Response {
    fn tip(self, text: &str) -> Self {
        let text = RichText::new(text).font(CODE);
        self.on_hover_text(text.clone()).on_disabled_hover_text(text)
    }
}

/// A button with an icon, a label or both. One that is on is lit.
pub fn toggle(ui: &mut Ui, icon: Option<Icon>, label: &str, is_on: bool) -> Response {
    let text = ui.painter().layout_no_wrap(label.into(), BODY, Color32::PLACEHOLDER);
    let before = if icon.is_some() { ROW + DOT } else { 8.0 };
    let width = if label.is_empty() { ROW } else { before + text.size().x + 8.0 };
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW), Sense::CLICK);
    let (fill, ink) = match (is_on, response.hovered()) {
        (true, is_hovered) => (if is_hovered { GOLD } else { EMBER }, NIGHT),
        (false, true) => (EDGE, GOLD),
        (false, false) => (SOOT, PAPER),
    };
    ui.painter().rect_filled(rect, 0, fill);
    icon.inspect(|icon| icon.paint(ui.painter(), rect.min + Vec2::splat(ROW / 2.0), ink));
    ui.painter().galley(rect.min + vec2(before, 3.0), text, ink);
    response
}

pub fn button(ui: &mut Ui, label: &str, tip: &str) -> bool {
    toggle(ui, None, label, false).tip(tip).clicked()
}

pub fn icon_button(ui: &mut Ui, icon: Icon, tip: &str) -> bool {
    toggle(ui, Some(icon), "", false).tip(tip).clicked()
}

pub fn icon_button_if(ui: &mut Ui, is_enabled: bool, icon: Icon, tip: &str) -> bool {
    ui.add_enabled_ui(is_enabled, |ui| icon_button(ui, icon, tip)).inner
}

pub fn switch(ui: &mut Ui, icon: Icon, is_on: &mut bool, tip: &str) {
    *is_on ^= toggle(ui, Some(icon), "", *is_on).tip(tip).clicked();
}

/// A button that opens a box, which stays until a click outside it or `ui.close()`.
pub fn popup(ui: &mut Ui, label: &str, tip: &str, contents: impl FnOnce(&mut Ui)) -> Response {
    let response = ui.push_id(tip, |ui| toggle(ui, None, label, false)).inner.tip(tip);
    let popup = Popup::from_toggle_button_response(&response);
    popup.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show(contents);
    response
}

/// A button that offers some names. Gives the place of the one that is chosen.
pub fn choice(ui: &mut Ui, label: &str, tip: &str, names: &[impl AsRef<str>]) -> Option<usize> {
    let mut chosen = None;
    popup(ui, label, tip, |ui| {
        ui.set_width(200.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        egui::ScrollArea::vertical().max_height(420.0).show(ui, |ui| {
            for (place, name) in names.iter().map(AsRef::as_ref).enumerate() {
                if row(ui, name, "", name == label).clicked() {
                    chosen = Some(place);
                    ui.close();
                }
            }
        });
    });
    chosen
}

/// A line of a list, with a small note at its right if there is room.
pub fn row(ui: &mut Ui, label: &str, note: &str, is_chosen: bool) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW - 2.0), Sense::CLICK);
    let painter = ui.painter();
    if is_chosen || response.hovered() {
        painter.rect_filled(rect, 0, if is_chosen { HEARTH } else { SOOT });
    }
    if is_chosen {
        painter.rect_filled(rect.with_max_x(rect.left() + 2.0 * DOT), 0, EMBER);
    }
    let (painter, colour) = (painter.with_clip_rect(rect), if is_chosen { GOLD } else { PAPER });
    let label = painter.text(rect.min + vec2(10.0, 2.0), Align2::LEFT_TOP, label, BODY, colour);
    let note = painter.layout_no_wrap(note.into(), SMALL, ASH);
    let place = Align2::RIGHT_CENTER.anchor_size(rect.right_center() - vec2(6.0, 0.0), note.size());
    if place.left() > label.right() + 4.0 {
        painter.galley(place.min, note, ASH);
    }
    response
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).color(GOLD)).truncate());
}

pub fn caption(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.label(RichText::new(text).font(SMALL).color(ASH))
}

pub fn gap(ui: &mut Ui) {
    ui.add_space(10.0);
}

/// Says whether it changed the number.
pub fn number(ui: &mut Ui, label: &str, value: &mut i32, range: RangeInclusive<i32>) -> bool {
    if !label.is_empty() {
        caption(ui, label);
    }
    let widget = DragValue::new(value).range(range).clamp_existing_to_range(false);
    ui.add(widget.speed(0.15)).changed()
}

pub fn text_box(text: &mut String, width: f32) -> TextEdit<'_> {
    TextEdit::singleline(text).font(CODE).margin(vec2(6.0, 6.0)).desired_width(width - 12.0)
}

/// A box for text that is kept elsewhere. Gives each new text, and shows it for as long as it has
/// the focus, even if it is not taken.
pub fn field(ui: &mut Ui, key: impl Hash, value: &str, hint: &str, width: f32) -> Option<String> {
    let id = ui.make_persistent_id(key);
    let typed = ui.data(|data| data.get_temp(id)).filter(|_| ui.memory(|it| it.has_focus(id)));
    let mut text: String = typed.unwrap_or_else(|| value.into());
    let has_changed = ui.add(text_box(&mut text, width).id(id).hint_text(hint)).changed();
    ui.data_mut(|data| data.insert_temp(id, text.clone()));
    has_changed.then_some(text)
}

/// A bar that is filled from `zero` to `share`, both from 0 to 1. Gives where it is dragged to.
pub fn bar(
    ui: &mut Ui,
    width: f32,
    zero: f32,
    share: f32,
    colour: Color32,
) -> (Response, Option<f32>) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 20.0), Sense::CLICK | Sense::DRAG);
    let rail = rect.shrink2(vec2(4.0, 6.0));
    let x = |share: f32| egui::lerp(rail.x_range(), share.clamp(0.0, 1.0)).round();
    ui.painter().rect_filled(rail, 0, SOOT);
    ui.painter().rect_filled(
        Rect::from_two_pos(pos2(x(zero), rail.top()), pos2(x(share), rail.bottom())),
        0,
        colour,
    );
    let handle = Rect::from_center_size(pos2(x(share), rect.center().y), vec2(8.0, 16.0));
    ui.painter().rect_filled(
        handle,
        0,
        if response.hovered() || response.dragged() { GOLD } else { PAPER },
    );
    let dragged = response
        .interact_pointer_pos()
        .map(|it| egui::remap_clamp(it.x, rail.x_range(), 0.0..=1.0));
    (response, dragged)
}

/// Whether a key of the editor's was pressed, and not typed into a box or meant for a dialog.
pub fn pressed(ui: &Ui, modifiers: Modifiers, key: Key) -> bool {
    let is_exact = ui.input(|input| input.modifiers.matches_exact(modifiers));
    has_keyboard(ui) && is_exact && ui.input_mut(|input| input.consume_key(modifiers, key))
}

pub fn has_keyboard(ui: &Ui) -> bool {
    !ui.ctx().wants_keyboard_input() && !is_covered(ui)
}

/// Whether a dialog or a popup is open.
pub fn is_covered(ui: &Ui) -> bool {
    ui.memory(|memory| memory.top_modal_layer().is_some()) || Popup::is_any_open(ui.ctx())
}

/// Whether Ctrl+C or Ctrl+X was pressed, and if it was the second.
pub fn copy_or_cut(ui: &Ui) -> Option<bool> {
    let has = |wanted| ui.input(|input| input.events.contains(&wanted));
    let is_cut = has(egui::Event::Cut);
    (has_keyboard(ui) && (is_cut || has(egui::Event::Copy))).then_some(is_cut)
}

/// Stretches an image over `rect`, for this frame.
pub fn paint_image(painter: &Painter, rect: Rect, image: ColorImage) {
    if !image.pixels.is_empty() {
        let texture = painter.ctx().load_texture("", image, TextureOptions::NEAREST);
        painter.image(
            texture.id(),
            rect,
            Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)),
            Color32::WHITE,
        );
    }
}

pub fn outline(painter: &Painter, rect: Rect, width: f32, colour: Color32) {
    painter.rect_stroke(rect, 0, Stroke::new(width, colour), StrokeKind::Outside);
}

/// Fills what is left of `ui` with a few words.
pub fn empty_state(ui: &mut Ui, title: &str, advice: &str) {
    ui.vertical_centered(|ui| {
        ui.add_space(ui.available_height() / 3.0);
        ui.set_max_width(560.0);
        ui.label(RichText::new(title).color(ASH));
        ui.label(RichText::new(advice).font(CODE).color(DIM));
    });
}
