//! The console's colours and font, as egui's style.

use brasa_player::theme as console;
use egui::style::{HandleShape, ScrollStyle, WidgetVisuals};
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow,
    Stroke, Style, TextStyle, Theme, vec2,
};

use crate::document::picture::Colour;

pub const NIGHT: Color32 = rgb(console::NIGHT);
pub const COAL: Color32 = rgb(console::COAL);
pub const HEARTH: Color32 = rgb(console::HEARTH);
pub const EDGE: Color32 = rgb(console::EDGE);
pub const ASH: Color32 = rgb(console::ASH);
pub const PAPER: Color32 = rgb(console::PAPER);
pub const GOLD: Color32 = rgb(console::GOLD);
pub const EMBER: Color32 = rgb(console::EMBER);
/// The console's red is too dark for small letters.
pub const FLAME: Color32 = rgb(0xff7060);
/// A button at rest.
pub const SOOT: Color32 = rgb(0x2c1a24);
pub const DIM: Color32 = rgb(0x77606a);
pub const MOSS: Color32 = rgb(0xa0dc68);
pub const SKY: Color32 = rgb(0x90d0ff);
pub const MINT: Color32 = rgb(0x58d0b8);
pub const ROSE: Color32 = rgb(0xffa0b8);

/// The points in a dot of the font and the icons.
pub const DOT: f32 = 2.0;
/// The height of a button or a row.
pub const ROW: f32 = 28.0;
pub const BODY: FontId = FontId::proportional(DOT * brasa_assets::font::LINE_HEIGHT as f32);
/// Source needs a hundred even columns, which the console's font cannot give.
pub const CODE: FontId = FontId::monospace(14.0);
pub const SMALL: FontId = FontId::monospace(12.0);

pub const fn rgb(colour: u32) -> Color32 {
    let [_, red, green, blue] = colour.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

pub fn argb(colour: Colour) -> Color32 {
    let [alpha, red, green, blue] = colour.to_be_bytes();
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn context() -> Context {
    let (context, mut fonts) = (Context::default(), FontDefinitions::empty());
    let [dots, even] = ["console", "code"].map(String::from);
    fonts.font_data.insert(dots.clone(), FontData::from_owned(super::font::truetype()).into());
    fonts
        .font_data
        .insert(even.clone(), FontData::from_static(epaint_default_fonts::HACK_REGULAR).into());
    fonts.families.insert(FontFamily::Proportional, vec![dots.clone(), even.clone()]);
    fonts.families.insert(FontFamily::Monospace, vec![even, dots]);
    context.set_fonts(fonts);
    context.set_theme(Theme::Dark);
    context.style_mut(dress);
    context.options_mut(|options| {
        options.zoom_with_keyboard = false;
        options.tessellation_options.feathering = false;
    });
    context
}

fn dress(style: &mut Style) {
    use TextStyle::{Body, Button, Heading, Monospace, Small};
    style.text_styles =
        [(Body, BODY), (Button, BODY), (Heading, BODY), (Monospace, CODE), (Small, SMALL)].into();
    style.drag_value_text_style = Monospace;
    // What does not move costs nothing.
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.4;

    let spacing = &mut style.spacing;
    (spacing.item_spacing, spacing.button_padding) = (vec2(4.0, 4.0), vec2(8.0, 3.0));
    (spacing.interact_size, spacing.slider_rail_height) = (vec2(44.0, ROW), 6.0);
    (spacing.menu_margin, spacing.window_margin) = (Margin::same(6), Margin::same(16));
    spacing.scroll =
        ScrollStyle { bar_width: 8.0, foreground_color: false, ..ScrollStyle::solid() };
    spacing.combo_height = 420.0;

    let visuals = &mut style.visuals;
    let look = |fill, edge: Color32, ink| WidgetVisuals {
        bg_fill: fill,
        weak_bg_fill: fill,
        bg_stroke: Stroke::new(if edge == fill { 0.0 } else { 1.0 }, edge),
        corner_radius: CornerRadius::ZERO,
        fg_stroke: Stroke::new(DOT, ink),
        expansion: 0.0,
    };
    visuals.widgets.noninteractive = look(COAL, HEARTH, PAPER);
    visuals.widgets.inactive = WidgetVisuals { bg_fill: EDGE, ..look(SOOT, EDGE, PAPER) };
    visuals.widgets.hovered = WidgetVisuals { bg_fill: DIM, ..look(EDGE, EDGE, GOLD) };
    visuals.widgets.active = WidgetVisuals { bg_fill: EMBER, ..look(EDGE, EDGE, GOLD) };
    visuals.widgets.open = look(EDGE, EDGE, GOLD);
    (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) = (COAL, COAL, NIGHT);
    (visuals.window_shadow, visuals.popup_shadow) = (Shadow::NONE, Shadow::NONE);
    (visuals.window_corner_radius, visuals.menu_corner_radius) = Default::default();
    visuals.window_stroke = Stroke::new(DOT, EDGE);
    visuals.selection =
        egui::style::Selection { bg_fill: rgb(0x6a3428), stroke: Stroke::new(1.0, GOLD) };
    (visuals.text_cursor.blink, visuals.text_cursor.stroke) = (false, Stroke::new(DOT, GOLD));
    visuals.handle_shape = HandleShape::Rect { aspect_ratio: 0.5 };
    visuals.weak_text_color = Some(DIM);
    visuals.clip_rect_margin = 0.0;
}
