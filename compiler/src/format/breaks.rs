//! Makes line breaks regular: a group is on one line, or has one after its opener and before its closer.

use super::pieces::{Document, Piece, Role, Shape};
use crate::syntax::TokenKind as Kind;

impl Document<'_> {
    pub fn regularise(&mut self) {
        (0..self.pieces.len()).for_each(|position| self.join(position));
        // A group comes before those inside it, and opening one may open its `if`'s other blocks.
        loop {
            let mut has_changed = false;
            for group in (1..self.groups.len()).rev() {
                has_changed |= self.must_open(group) && self.open(group);
            }
            if !has_changed {
                break;
            }
        }
        self.separate(0);
        self.pieces.first_mut().into_iter().for_each(|first| first.breaks = 0);
    }

    /// Takes away a break that the style never has.
    fn join(&mut self, position: usize) {
        let (Some(before), piece) =
            (position.checked_sub(1).map(|it| &self.pieces[it]), &self.pieces[position])
        else {
            return;
        };
        let is_body = piece.is(Kind::OpenBrace) && !piece.starts_element;
        let is_empty = piece.is_closer() && before.is_opener();
        let joins = is_body || is_empty || piece.is(Kind::Else) || piece.is_separator();
        let continues = !piece.starts_element && !piece.is_comment() && !before.is_comment();
        if joins && before.role != Role::LineComment {
            self.pieces[position].breaks = 0;
        } else if continues || piece.is_closer() || before.is_opener() {
            self.pieces[position].breaks = piece.breaks.min(1);
        }
    }

    pub fn is_open(&self, group: usize) -> bool {
        group == 0 || self.pieces[self.groups[group].close].breaks > 0
    }

    fn must_open(&self, group: usize) -> bool {
        let (it, has_break) = (&self.groups[group], |piece: &Piece| piece.breaks > 0);
        if self.is_open(group) || self.inside(group).first().is_some_and(has_break) {
            return true;
        }
        match it.shape {
            Shape::List => {
                let mut members = it.members.iter().map(|&member| &self.pieces[member]);
                members.any(|piece| {
                    piece.role == Role::LineComment || piece.starts_element && has_break(piece)
                })
            }
            _ => {
                self.inside(group).iter().any(|piece| has_break(piece) || piece.text.contains('\n'))
            }
        }
    }

    /// Puts a break before a piece, or before the comments that lead up to it. Says if it is new.
    pub fn break_before(&mut self, mut position: usize) -> bool {
        while self.pieces[position].breaks == 0
            && position > 0
            && !self.pieces[position].is_closer()
            && self.pieces[position - 1].role == Role::BlockComment
        {
            position -= 1;
        }
        let is_new = self.pieces[position].breaks == 0 && position > 0;
        self.pieces[position].breaks = self.pieces[position].breaks.max(1);
        is_new
    }

    /// Breaks a group over lines, and says whether that changed anything.
    pub fn open(&mut self, group: usize) -> bool {
        let (open, close) = (self.groups[group].open, self.groups[group].close);
        if open + 1 == close {
            return false;
        }
        // A comment may stay beside the opener.
        let first = open + 1 + usize::from(self.pieces[open + 1].role == Role::LineComment);
        let mut has_changed = self.break_before(first) | self.break_before(close);
        if self.groups[group].shape != Shape::List {
            has_changed |= self.separate(group);
        }
        for other in self.other_branches(group) {
            if self.groups[other].open + 1 < self.groups[other].close {
                has_changed |= self.break_before(self.groups[other].close);
            }
        }
        has_changed
    }

    /// Gives each statement or arm a line of its own.
    fn separate(&mut self, group: usize) -> bool {
        let starts: Vec<_> = self.groups[group]
            .members
            .iter()
            .copied()
            .filter(|&it| self.pieces[it].starts_element)
            .collect();
        starts.into_iter().fold(false, |has_changed, start| self.break_before(start) | has_changed)
    }

    /// The blocks before and after a block in its chain of `if` and `else`.
    fn other_branches(&self, group: usize) -> Vec<usize> {
        let it = &self.groups[group];
        if it.shape != Shape::Block {
            return Vec::new();
        }
        let members = &self.groups[self.pieces[it.open].group].members;
        let here = members.partition_point(|&member| member < it.open);
        let pieces = |range: std::ops::Range<usize>| {
            members[range].iter().map(|&member| &self.pieces[member]).filter(|it| !it.is_comment())
        };
        let block = |piece: &Piece| {
            piece.bracket_of.filter(|&group| self.groups[group].shape == Shape::Block)
        };
        let mut later = pieces(here + 2..members.len());
        let next =
            later.next().filter(|piece| piece.is(Kind::Else)).and_then(|_| later.find_map(block));
        let mut earlier = pieces(0..here).rev().take_while(|piece| !piece.starts_element);
        let leads = earlier
            .find(|piece| piece.is(Kind::Else) || block(piece).is_some())
            .filter(|piece| piece.is(Kind::Else));
        next.into_iter().chain(leads.and_then(|_| block(earlier.next()?))).collect()
    }
}
