//! Breaks the lines that are too long.

use super::pieces::{Document, Role, Shape};
use super::print::Line;
use crate::syntax::TokenKind as Kind;

const MAX_WIDTH: usize = 100;

impl Document<'_> {
    /// Adds a break to each line that is too long and has a place for one. Says whether any did.
    pub fn wrap(&mut self) -> bool {
        let mut has_changed = false;
        for line in self.lines() {
            let first = &self.pieces[line.pieces.start];
            let is_row = first.starts_element && self.groups[first.group].is_table;
            if line.ends.iter().any(|&end| end > MAX_WIDTH) && !is_row {
                has_changed |= self.shorten(&line);
            }
        }
        has_changed
    }

    /// Tries the places for a break, from the one that keeps most of the line's sense together.
    fn shorten(&mut self, line: &Line) -> bool {
        use Kind::{
            Ampersand, And, CloseParen, Coalesce, Dot, Or, Pipe, Plus, QuestionDot, Slash, Star,
        };
        let outermost =
            line.pieces.clone().map(|it| self.pieces[it].group).min().unwrap_or_default();
        let level: Vec<_> = line
            .pieces
            .clone()
            .take(line.ends.len())
            .filter(|&it| self.pieces[it].group == outermost)
            .collect();
        let those = |test: &dyn Fn(usize) -> bool| {
            level
                .iter()
                .copied()
                .filter(|&it| it > line.pieces.start && test(it))
                .collect::<Vec<_>>()
        };
        let operators = |kinds: &[Kind]| {
            those(&|it| {
                kinds.iter().any(|&kind| self.pieces[it].is(kind)) && self.follows_operand(it)
            })
        };
        let elements = those(&|it| self.pieces[it].starts_element);
        let is_link = |it: usize| {
            (self.pieces[it].is(Dot) || self.pieces[it].is(QuestionDot))
                && self.pieces[it - 1].is(CloseParen)
        };
        let links = those(&is_link);
        let loose = [operators(&[Or]), operators(&[And]), operators(&[Coalesce])];
        let tight = [operators(&[Plus, Pipe]), operators(&[Star, Slash, Ampersand])];
        let closed = level
            .iter()
            .filter(|&&it| self.pieces[it].is_opener())
            .filter_map(|&it| self.pieces[it].bracket_of);
        let closed: Vec<_> = closed
            .filter(|&group| !self.is_open(group) && !self.inside(group).is_empty())
            .collect();
        let block = closed.iter().copied().rfind(|&group| self.groups[group].shape != Shape::List);
        self.fill(line, &elements)
            || block.is_some_and(|block| self.open(block))
            || loose.iter().any(|places| self.fill(line, places))
            || links.len() > 1
                && links.iter().fold(false, |is_new, &link| self.break_before(link) | is_new)
            || closed.len() > 1 && self.fill(line, &tight[0])
            || self.list_to_open(line, &closed).is_some_and(|list| self.open(list))
            || tight.iter().any(|places| self.fill(line, places))
    }

    /// Breaks a line at as few of some places as make its parts fit.
    fn fill(&mut self, line: &Line, places: &[usize]) -> bool {
        let start_of = |place: usize| line.ends[place - line.pieces.start - 1];
        let indent =
            line.ends[0].saturating_sub(super::print::width(self.pieces[line.pieces.start].text));
        let (mut removed, mut has_changed) = (0, false);
        for (index, &place) in places.iter().enumerate() {
            let end = places
                .get(index + 1)
                .map_or(line.ends[line.ends.len() - 1], |&next| start_of(next));
            if end.saturating_sub(removed) > MAX_WIDTH {
                // What goes on after an operator is indented once more.
                let deeper = if self.pieces[place].starts_element { 0 } else { 4 };
                removed = (start_of(place) + 1).saturating_sub(indent + deeper);
                has_changed |= self.break_before(place);
            }
        }
        has_changed
    }

    /// The longest list on a line; or the closure or the literal that it ends with, if that can
    /// open where it stands.
    fn list_to_open(&self, line: &Line, closed: &[usize]) -> Option<usize> {
        let end = |position: usize| {
            line.ends.get(position - line.pieces.start).copied().unwrap_or(usize::MAX)
        };
        let fits = |group: &usize| end(self.groups[*group].open) <= MAX_WIDTH;
        let length = |group: &usize| {
            end(self.groups[*group].close).saturating_sub(end(self.groups[*group].open))
        };
        let list = closed.iter().copied().filter(fits).max_by_key(length)?;
        let last = self.groups[list]
            .members
            .iter()
            .rev()
            .map(|&it| &self.pieces[it])
            .find(|it| !it.is(Kind::Comma))?;
        let elements =
            self.groups[list].members.iter().filter(|&&it| self.pieces[it].starts_element).count();
        let hugs = |&inner: &usize| {
            let is_literal = last.is(Kind::CloseBrace)
                || last.is(Kind::CloseBracket) && !self.follows_operand(self.groups[inner].open);
            let is_only_block = self.groups[list]
                .members
                .iter()
                .filter(|&&it| self.pieces[it].is(Kind::Fn))
                .count()
                < 2;
            let is_apt = self.groups[inner].shape != Shape::List && is_only_block
                || is_literal && elements == 1;
            is_apt && fits(&inner) && !self.is_open(inner) && !self.inside(inner).is_empty()
        };
        // A string that is too long is no shorter on a line of its own.
        let is_hopeless = matches!(self.inside(list), [only] if only.role == Role::Verbatim && length(&list) + 8 > MAX_WIDTH);
        last.bracket_of.filter(hugs).or(Some(list).filter(|_| !is_hopeless))
    }
}
