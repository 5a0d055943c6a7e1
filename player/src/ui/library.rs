//! The library: a list of games, and the cover of the chosen one.

use brasa_hostcalls::Button;

use super::painter::{LINE, Painter, shortened, shortened_path, width};
use super::theme::{ASH, COAL, EDGE, EMBER, GOLD, NIGHT};
use super::widgets::{self, BODY, MARGIN};
use super::{Action, Menu, Model, Nav, STAGE, Screen};
use crate::canvas::{Rect, SCREEN, rect};
use crate::emblem;
use crate::engine::{Command, Source};
use crate::input::Role;
use crate::library::Entry;

const BUTTONS: [&str; 6] = ["New game", "Edit", "Open…", "Browse", "Settings", "Quit"];
/// The first button that is not the studio's. The selection enters the row there.
const OPEN: usize = 2;
const ROWS: usize = 6;
const ROW_HEIGHT: i32 = 33;
/// The cover is shown pixel for pixel.
const COVER: Rect = rect(STAGE.w - 9 - SCREEN.w, BODY.y + 2, SCREEN.w, SCREEN.h);
const LIST: Rect = rect(6, BODY.y, COVER.x - 14, BODY.h);

/// The library. Its items are the buttons, then the games.
#[derive(Default)]
pub struct LibraryScreen {
    game: usize,
    /// The button selected, unless the game is.
    button: Option<usize>,
}

impl LibraryScreen {
    fn button(&self, model: &Model) -> Option<usize> {
        self.button.or(model.games.is_empty().then_some(OPEN))
    }

    fn first_button(model: &Model) -> usize {
        if model.library.as_ref().is_some_and(|it| it.has_studio()) { 0 } else { OPEN }
    }

    fn draw_list(&self, painter: &mut Painter, model: &Model, selected: usize) {
        let shown = widgets::page(self.game, model.games.len(), ROWS);
        widgets::scroll_bar(
            painter,
            rect(LIST.right() + 2, LIST.y, 2, LIST.h),
            &shown,
            model.games.len(),
        );
        for (row, index) in (0..).zip(shown) {
            let (entry, item) = (&model.games[index], BUTTONS.len() + index);
            let area = Rect { y: LIST.y + row * ROW_HEIGHT, h: ROW_HEIGHT, ..LIST };
            let color = widgets::row(painter, area, item, selected);
            let thumbnail = rect(area.x + 5, area.y + 3, 48, 27);
            draw_cover(painter, entry, thumbnail, if index == self.game { EMBER } else { EDGE });
            let left = thumbnail.right() + 6;
            painter.text(
                &shortened(&entry.title, area.right() - left - 2),
                (left, area.y + 5),
                color,
            );
            let kind =
                if matches!(entry.source, Source::Bundled(_)) { "built in" } else { "recent" };
            painter.text(kind, (left, area.y + 5 + LINE), ASH);
        }
    }
}

fn draw_cover(painter: &mut Painter, entry: &Entry, area: Rect, border: u32) {
    match &entry.cover {
        Some(cover) => painter.framed(cover, area, border),
        None => draw_blank(painter, area),
    }
}

fn draw_blank(painter: &mut Painter, area: Rect) {
    painter.panel(area.inset(-1), COAL, EDGE);
    let zoom = (area.h / 45).max(1);
    let flame = area.centered(16 * zoom, 16 * zoom);
    painter.sprite(emblem::FLAME, (flame.x, flame.y), zoom);
}

impl Screen for LibraryScreen {
    fn draw(&self, painter: &mut Painter, model: &Model) {
        painter.sprite(emblem::FLAME, (LIST.x, 4), 2);
        painter.sprite(emblem::WORDMARK, (LIST.x + 36, 12), 2);
        let selected = self.button(model).unwrap_or(BUTTONS.len() + self.game);
        let first = Self::first_button(model);
        widgets::buttons(painter, &BUTTONS[first..], (COVER.right() + 1, 17), first, selected);
        self.draw_list(painter, model, selected);

        painter.plate(COVER.inset(-2), NIGHT);
        let caption = COVER.bottom() + 5;
        if let Some(entry) = model.games.get(self.game) {
            draw_cover(painter, entry, COVER, if self.button.is_none() { EMBER } else { EDGE });
            painter.item(COVER, BUTTONS.len() + self.game);
            let end = painter.text(&shortened(&entry.title, COVER.w / 2), (COVER.x, caption), GOLD);
            if let Source::Path(path) = &entry.source {
                let place = shortened_path(&model.shown(path), COVER.right() - end - MARGIN);
                painter.text_before(&place, (COVER.right(), caption), ASH);
            }
        } else {
            draw_blank(painter, COVER);
        }
        let accept = if self.button(model).is_some() { "Choose" } else { "Play" };
        widgets::hints(painter, model, &[(Nav::Accept, accept), (Nav::Down, "Games")]);
        draw_primer(painter, model);
    }

    fn select(&mut self, item: usize) {
        self.button = (item < BUTTONS.len()).then_some(item);
        self.game = item.checked_sub(BUTTONS.len()).unwrap_or(self.game);
    }

    fn steer(&mut self, nav: Nav, model: &Model) -> Option<Action> {
        match (nav, self.button(model)) {
            (Nav::Accept, None) => {
                return Some(Action::Engine(Command::Open(
                    model.games.get(self.game)?.source.clone(),
                )));
            }
            (Nav::Accept, Some(0)) => return Some(Action::Studio(None)),
            (Nav::Accept, Some(1)) => {
                return Some(Action::Studio(Some(model.games.get(self.game)?.source.clone())));
            }
            // A gamepad cannot work the system's dialog.
            (Nav::Accept, Some(OPEN)) if !model.by_pad => return Some(Action::Choose),
            (Nav::Accept, Some(OPEN | 3)) => return Some(Action::Browse),
            (Nav::Accept, Some(4)) => return Some(Action::Push(Box::new(Menu::settings()))),
            (Nav::Accept, Some(_)) => return Some(Action::Quit),
            (Nav::Up, None) if self.game == 0 => self.button = Some(OPEN),
            (Nav::Up | Nav::Down, None) => {
                self.game = widgets::turn(self.game, model.games.len(), nav == Nav::Down);
            }
            (Nav::Right, button) => {
                self.button = Some(button.map_or(OPEN, |n| (n + 1).min(BUTTONS.len() - 1)))
            }
            (Nav::Left, button) => {
                self.button = button.filter(|&n| n > Self::first_button(model)).map(|n| n - 1)
            }
            (Nav::Down | Nav::Back, _) => self.button = None,
            (Nav::Up, Some(_)) => {}
        }
        None
    }
}

/// All that a newcomer needs to know before the first game.
fn draw_primer(painter: &mut Painter, model: &Model) {
    let key = |button| model.label_for(Role::Keyboard { player: 0, button });
    let text = match (key(Button::A), key(Button::B)) {
        (Some(a), Some(b)) => format!("In a game: {a} and {b} are its buttons, Esc is the menu"),
        _ if model.by_pad => "In a game, Start and Select together open the menu".to_owned(),
        _ => "In a game, Esc opens the menu".to_owned(),
    };
    painter.text(&text, (COVER.right() - width(&text), BODY.bottom() + 7), ASH);
}
