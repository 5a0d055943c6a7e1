//! Choosing a colour: from a palette, by eye or by its number.

use egui::{Color32, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

use crate::document::extension;
use crate::document::palettes::{self, BUILT_IN};
use crate::document::picture::{Colour, Picture, is_clear};
use crate::project::Project;
use crate::ui::theme::{DIM, DOT, EDGE, NIGHT, PAPER, ROW, argb};
use crate::ui::widgets::{Tip, caption, choice, field, outline};

pub const WIDTH: f32 = 176.0;
const SWATCH: f32 = 22.0;
const STEP: f32 = 8.0;

pub struct Palette {
    pub colour: Colour,
    /// The entry of an indexed picture that the colour came from, as several may be alike.
    pub entry: Option<u32>,
    /// Kept beside the colour, as grey has no hue.
    shade: Shade,
    name: String,
    colours: Vec<Colour>,
}

impl Default for Palette {
    fn default() -> Self {
        let (name, colours) = (BUILT_IN[0].0.into(), palettes::read(BUILT_IN[0].1));
        let mut palette = Self { colour: 0, entry: None, shade: Shade::default(), name, colours };
        palette.take(palette.colours[8], None);
        palette
    }
}

/// Hue, saturation, value and alpha, each from 0 to 1.
#[derive(Clone, Copy, Default)]
struct Shade {
    h: f32,
    s: f32,
    v: f32,
    a: f32,
}

fn to_colour(Shade { h, s, v, a }: Shade) -> Colour {
    let [red, green, blue] = egui::ecolor::rgb_from_hsv((h, s, v));
    u32::from_be_bytes([a, red, green, blue].map(|it| (it * 255.0).round() as u8))
}

impl Palette {
    pub fn take(&mut self, colour: Colour, entry: Option<u32>) {
        let [a, red, green, blue] = colour.to_be_bytes().map(|it| f32::from(it) / 255.0);
        let (h, s, v) = egui::ecolor::hsv_from_rgb([red, green, blue]);
        self.shade = Shade { h: if s > 0.0 { h } else { self.shade.h }, s, v, a };
        (self.colour, self.entry) = (colour, entry);
    }

    /// `own` are the picture's values. Gives one that should be given the present colour.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        project: &mut Project,
        picture: &Picture,
        own: &[u32],
    ) -> Option<u32> {
        self.mixer(ui);
        let files = project
            .files()
            .into_iter()
            .filter(|it| palettes::EXTENSIONS.contains(&&*extension(it)));
        let names = Vec::from_iter(BUILT_IN.map(|it| it.0).into_iter().chain(files));
        let tip = "Choose a palette\nDrop a .gpl, .hex or .pal file on the window to add one";
        if let Some(place) = choice(ui, &format!("{:.16}", self.name), tip, &names) {
            let name = names[place].to_owned();
            let text = BUILT_IN
                .get(place)
                .map_or_else(|| project.sources().text(&name), |it| Ok(it.1.into()));
            let colours = text.map(|text| palettes::read(&text));
            let colours = colours.and_then(|it| {
                if it.is_empty() { Err("it has no colours".into()) } else { Ok(it) }
            });
            if let Some(colours) =
                project.check(colours.map_err(|reason| format!("{name}: {reason}")))
            {
                (self.colours, self.name) =
                    (colours, name.rsplit('/').next().unwrap_or_default().into());
            }
        }
        let mut recoloured = None;
        ScrollArea::vertical()
            .auto_shrink(false)
            .scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden)
            .show(ui, |ui| {
                let is_lit = |place: usize| self.colours[place] == self.colour;
                if let Some((place, _)) = swatches(ui, &self.colours, is_lit, "") {
                    self.take(self.colours[place], None);
                }
                caption(
                    ui,
                    if picture.palette().is_some() {
                        "This picture's palette"
                    } else {
                        "In this picture"
                    },
                );
                let colours = Vec::from_iter(own.iter().map(|&value| picture.colour_of(value)));
                let is_lit = |place: usize| {
                    colours[place] == self.colour && self.entry.is_none_or(|it| it == own[place])
                };
                match swatches(
                    ui,
                    &colours,
                    is_lit,
                    "\nRight-click to change it everywhere to the present colour",
                ) {
                    Some((place, false)) => self.take(colours[place], Some(own[place])),
                    Some((place, true)) => recoloured = Some(own[place]),
                    None => {}
                }
            });
        recoloured
    }

    fn mixer(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let (rect, _) = ui.allocate_exact_size(vec2(WIDTH - 96.0, ROW), Sense::hover());
            swatch(ui, rect, self.colour);
            let typed = field(ui, "hex", &format!("0x{:06x}", self.colour & 0xff_ffff), "", 92.0);
            typed
                .as_deref()
                .and_then(palettes::from_hex)
                .into_iter()
                .for_each(|it| self.take(it, None));
        });
        let (old, solid) = (self.shade, Shade { a: 1.0, ..self.shade });
        let shades = gradient(ui, 11, vec2(old.s, 1.0 - old.v), |it| Shade {
            s: it.x,
            v: 1.0 - it.y,
            ..solid
        });
        let hue = gradient(ui, 2, vec2(old.h, 0.5), |it| Shade { h: it.x, s: 1.0, v: 1.0, a: 1.0 });
        let alpha = gradient(ui, 1, vec2(old.a, 0.5), |it| Shade { a: it.x, ..old });
        let shade = shades.map(|it| Shade {
            s: it.x,
            v: 1.0 - it.y,
            a: if old.a > 0.0 { old.a } else { 1.0 },
            ..old
        });
        let shade = shade
            .or(hue.map(|it| Shade { h: it.x, ..old }))
            .or(alpha.map(|it| Shade { a: it.x, ..old }));
        if let Some(shade) = shade {
            (self.shade, self.colour, self.entry) = (shade, to_colour(shade), None);
        }
    }
}

/// Colours that change across and down, with a mark among them. Gives where it is dragged to.
fn gradient(ui: &mut Ui, rows: usize, mark: Vec2, shade: impl Fn(Vec2) -> Shade) -> Option<Vec2> {
    let (rect, response) =
        ui.allocate_exact_size(vec2(WIDTH, rows as f32 * STEP), Sense::CLICK | Sense::DRAG);
    let last = (rect.size() / STEP - Vec2::splat(1.0)).max(Vec2::splat(1.0));
    for cell in (0..rows).flat_map(|y| (0..=last.x as usize).map(move |x| vec2(x as f32, y as f32)))
    {
        swatch(
            ui,
            Rect::from_min_size(rect.min + cell * STEP, Vec2::splat(STEP)),
            to_colour(shade(cell / last)),
        );
    }
    let place = Rect::from_center_size((rect.min + mark * rect.size()).round(), Vec2::splat(4.0));
    outline(ui.painter(), place, DOT, NIGHT);
    outline(ui.painter(), place, 1.0, PAPER);
    let dragged = response.interact_pointer_pos()?;
    Some(((dragged - rect.min) / rect.size()).clamp(Vec2::ZERO, Vec2::splat(1.0)))
}

fn swatch(ui: &Ui, rect: Rect, colour: Colour) {
    if colour >> 24 < 0xff {
        ui.painter().rect_filled(rect, 0, EDGE);
        for half in [
            Rect::from_two_pos(rect.min, rect.center()),
            Rect::from_two_pos(rect.center(), rect.max),
        ] {
            ui.painter().rect_filled(half, 0, DIM);
        }
    }
    ui.painter().rect_filled(rect, 0, argb(colour));
}

/// Gives the place of one that is clicked, and whether that was with the right button.
fn swatches(
    ui: &mut Ui,
    colours: &[Colour],
    is_lit: impl Fn(usize) -> bool,
    advice: &str,
) -> Option<(usize, bool)> {
    let side = if colours.len() > 64 { SWATCH / 2.0 } else { SWATCH };
    let columns = (WIDTH / side) as usize;
    let (rect, response) = ui.allocate_exact_size(
        vec2(WIDTH, colours.len().div_ceil(columns) as f32 * side),
        Sense::CLICK,
    );
    let cell = |place: usize| {
        let corner = rect.min + vec2((place % columns) as f32, (place / columns) as f32) * side;
        Rect::from_min_size(corner, Vec2::splat(side))
    };
    for (place, &colour) in colours.iter().enumerate() {
        swatch(ui, cell(place).shrink(1.0), colour);
        if is_lit(place) {
            outline(ui.painter(), cell(place).shrink(3.0), 1.0, NIGHT);
            outline(ui.painter(), cell(place).shrink(2.0), DOT, Color32::WHITE);
        }
    }
    let pointer = response.hover_pos()?;
    let place = (0..colours.len()).find(|&place| cell(place).contains(pointer))?;
    let name = if is_clear(colours[place]) {
        "clear".into()
    } else {
        format!("0x{:06x}", colours[place] & 0xff_ffff)
    };
    let response = response.tip(&format!("{place}: {name}{advice}"));
    (response.clicked() || response.secondary_clicked())
        .then_some((place, response.secondary_clicked()))
}
