//! One layer of a draw list. The commonest calls, plain sprites and pixels, are kept small.

use super::area::Area;
use super::list::{Command, Figure, Style};
use super::paint::Mix;
use super::placement::Placement;
use super::texture::SpareBoxes;
use crate::stored::Convert;
use brasa_assets::Region;
use std::borrow::Cow;
use std::iter;

#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub commands: Vec<Command>,
    pub sprites: Vec<Sprite>,
}

/// Part of a cut-out image, pixel for pixel and in its own colours. It has a third of a command's size.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sprite {
    /// How many of the layer's commands come before it.
    pub after: u32,
    pub asset: u32,
    pub area: Area,
    pub region: Region,
    pub corner: [i16; 2],
    pub flips: [bool; 2],
}

impl Sprite {
    fn command(&self) -> Command {
        let &Self { asset, area, region, corner, flips, .. } = self;
        let placement = Placement::Direct { corner: corner.map(i32::from), flips };
        Command {
            area,
            style: Style::default(),
            figure: Figure::Image { asset, region, placement },
        }
    }
}

impl Layer {
    /// Everything in it, in order.
    pub fn all(&self) -> impl Iterator<Item = Cow<'_, Command>> {
        let (mut sprites, mut drawn) = (self.sprites.iter().peekable(), 0);
        iter::from_fn(move || match sprites.next_if(|sprite| sprite.after as usize == drawn) {
            Some(sprite) => Some(Cow::Owned(sprite.command())),
            None => self.commands.get(drawn).inspect(|_| drawn += 1).map(Cow::Borrowed),
        })
    }

    pub fn clear(&mut self, boxes: &mut SpareBoxes) {
        for command in self.commands.drain(..) {
            if let Figure::Textured(spare) = command.figure {
                boxes.keep(spare);
            }
        }
        self.sprites.clear();
    }

    /// An empty layer, with room for a little more than this one has.
    pub fn empty_with_room(&self) -> Self {
        let [commands, sprites] = [self.commands.len(), self.sprites.len()].map(|it| it + it / 8);
        Self { commands: Vec::with_capacity(commands), sprites: Vec::with_capacity(sprites) }
    }

    /// The last command, unless a sprite follows it.
    #[inline(always)]
    fn last_command(&mut self) -> Option<&mut Command> {
        let is_last =
            self.sprites.last().is_none_or(|it| (it.after as usize) < self.commands.len());
        self.commands.last_mut().filter(|_| is_last)
    }

    /// Makes room first, so that the command can be made in its place.
    #[inline(always)]
    pub fn add(&mut self, command: impl FnOnce() -> Command) {
        self.commands.extend(iter::once_with(command));
    }

    /// Adds a pixel that covers the one at `x`, `y`. Says whether it joined a run of them.
    #[inline(always)]
    pub fn add_dot(&mut self, [x, y]: [u16; 2], color: u16) -> bool {
        match self.last_command() {
            Some(Command { figure: Figure::Dots(dots), .. }) => {
                dots.push((dot_place(x, y), color));
                true
            }
            _ => {
                self.add_first_dot([x, y], color);
                false
            }
        }
    }

    /// A pixel on its own stays a fill, which allocates nothing.
    #[inline(never)]
    fn add_first_dot(&mut self, [x, y]: [u16; 2], color: u16) {
        let style = Style::default();
        if let Some(last) = self.last_command()
            && let Figure::Fill(first) = last.figure
            && last.area.pixels() == 1
            && last.style.mix == Mix::COVER
        {
            let mut dots = Vec::with_capacity(32);
            dots.extend([
                (dot_place(last.area.left, last.area.top), first),
                (dot_place(x, y), color),
            ]);
            *last = Command { area: Area::SCREEN, style, figure: Figure::Dots(dots) };
        } else {
            self.commands.push(Command {
                area: Area::of_pixel([x, y]),
                style,
                figure: Figure::Fill(color),
            });
        }
    }
}

#[inline(always)]
fn dot_place(x: u16, y: u16) -> u16 {
    y * Area::SCREEN.right + x
}

/// Sprites are stored as commands.
impl<Stored> Convert<Vec<Stored>> for Layer
where
    Command: Convert<Stored>,
{
    fn convert(&self) -> Vec<Stored> {
        self.all().map(|command| (*command).convert()).collect()
    }
}

impl<Stored: Convert<Command>> Convert<Layer> for Vec<Stored> {
    fn convert(&self) -> Layer {
        Layer { commands: self.convert(), sprites: Vec::new() }
    }
}
