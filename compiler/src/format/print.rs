//! Writes the lines: their indentation, their spaces, and the separators that they need.

use super::pieces::{Document, Role, Shape};
use crate::syntax::TokenKind as Kind;
use std::ops::Range;

const INDENT: usize = 4;

pub(super) struct Line {
    pub pieces: Range<usize>,
    indent: usize,
    /// Without the indentation, or a comment after the code.
    code: String,
    /// The column at which each piece ends.
    pub ends: Vec<usize>,
    comment: Option<usize>,
}

pub(super) fn width(text: &str) -> usize {
    text.chars().count()
}

impl Document<'_> {
    pub fn print(&self) -> String {
        let (lines, mut text) = (self.lines(), String::new());
        // The comments of lines that follow each other line up.
        for run in lines.chunk_by(|a, b| {
            a.comment.is_some() && b.comment.is_some() && self.pieces[b.pieces.start].breaks == 1
        }) {
            let end = |line: &Line| {
                line.indent + width(line.code.rsplit('\n').next().unwrap_or_default())
            };
            let column = run.iter().map(end).max().unwrap_or_default();
            for line in run {
                text += if self.pieces[line.pieces.start].breaks > 1 { "\n" } else { "" };
                text += &(" ".repeat(line.indent) + &line.code);
                if let Some(comment) = line.comment {
                    text += &(" ".repeat(column - end(line) + 1) + self.pieces[comment].text);
                }
                text.push('\n');
            }
        }
        text
    }

    pub fn lines(&self) -> Vec<Line> {
        let starts: Vec<_> =
            (0..self.pieces.len()).filter(|&it| it == 0 || self.pieces[it].breaks > 0).collect();
        let (mut lines, padding) = (Vec::new(), self.table_padding());
        // The indentation of the line of each piece so far, and of each group's closer.
        let (mut indents, mut bases) = (Vec::new(), vec![0; self.groups.len()]);
        for (index, &start) in starts.iter().enumerate() {
            let pieces = start..starts.get(index + 1).copied().unwrap_or(self.pieces.len());
            let indent = self.indent(start, &bases);
            indents.resize(pieces.end, indent);
            for position in pieces.clone().filter(|&it| self.pieces[it].is_opener()) {
                bases[self.pieces[position].bracket_of.unwrap_or_default()] =
                    indents[self.heading_of(position)];
            }
            let line = self.line(pieces, indent, &padding);
            lines.extend((!line.code.is_empty() || line.comment.is_some()).then_some(line));
        }
        lines
    }

    fn indent(&self, position: usize, bases: &[usize]) -> usize {
        let piece = &self.pieces[position];
        if let Some(group) = piece.bracket_of.filter(|_| piece.is_closer()) {
            return bases[group];
        }
        let level = if piece.group == 0 { 0 } else { bases[piece.group] + INDENT };
        // A comment is indented as what it is about.
        let next = self.pieces[position..]
            .iter()
            .position(|it| !it.is_comment())
            .map(|offset| position + offset);
        let continues = next.is_some_and(|next| {
            let (piece, follows_opener) = (
                &self.pieces[next],
                self.token_before(next).is_some_and(|it| self.pieces[it].is_opener()),
            );
            !(piece.starts_element
                || follows_opener
                || piece.is_closer()
                || piece.is(Kind::Else)
                || piece.is(Kind::OpenBrace))
        });
        level + if continues && self.is_open(piece.group) { INDENT } else { 0 }
    }

    /// The word that a block belongs to, such as its `if`. Any other bracket stands for itself.
    fn heading_of(&self, opener: usize) -> usize {
        use Kind::*;
        let piece = &self.pieces[opener];
        if piece.starts_element
            || self.groups[piece.bracket_of.unwrap_or_default()].shape == Shape::List
        {
            return opener;
        }
        let members = &self.groups[piece.group].members;
        let earlier = members[..members.partition_point(|&member| member < opener)].iter().rev();
        let is_heading = |it: &&usize| {
            self.pieces[**it].starts_element
                || matches!(
                    self.pieces[**it].role,
                    Role::Token(If | Else | While | For | Loop | Match | Fn | Spawn | Try | Assign)
                )
        };
        earlier.into_iter().find(is_heading).copied().unwrap_or(opener)
    }

    fn line(&self, pieces: Range<usize>, indent: usize, padding: &[usize]) -> Line {
        let has_comment = pieces.len() > 1 && self.pieces[pieces.end - 1].role == Role::LineComment;
        let (mut code, mut ends, mut column, mut last) = (String::new(), Vec::new(), indent, None);
        let code_pieces = pieces.start..pieces.end - usize::from(has_comment);
        for (position, padding) in code_pieces.clone().zip(&padding[code_pieces]) {
            if !self.is_needless(position) {
                let spaces =
                    usize::from(last.is_some_and(|last| self.has_space(last, position))) + padding;
                let (text, separator) =
                    (self.pieces[position].text, self.separator_after(position));
                code += &(" ".repeat(spaces) + text + separator);
                column = match text.rsplit_once('\n') {
                    Some((_, tail)) => width(tail),
                    None => column + spaces + width(text),
                } + separator.len();
                last = Some(position);
            }
            ends.push(column);
        }
        let comment = has_comment.then_some(pieces.end - 1);
        match comment.filter(|_| code.is_empty()) {
            Some(alone) => {
                Line { pieces, indent, code: self.pieces[alone].text.into(), ends, comment: None }
            }
            None => Line { pieces, indent, code, ends, comment },
        }
    }

    fn token_after(&self, position: usize) -> Option<usize> {
        (position + 1..self.pieces.len()).find(|&it| !self.pieces[it].is_comment())
    }

    /// Whether a piece is a separator between elements. Those are all left out, and written anew.
    fn is_needless(&self, position: usize) -> bool {
        let ends_element = |next: usize| {
            let piece = &self.pieces[next];
            piece.starts_element || piece.is_closer() || piece.is_separator()
        };
        self.pieces[position].is_separator() && self.token_after(position).is_none_or(ends_element)
    }

    /// The comma or semicolon after a piece that ends an element.
    fn separator_after(&self, position: usize) -> &'static str {
        let piece = &self.pieces[position];
        if piece.is_comment() || piece.is_opener() {
            return "";
        }
        let is_kept = |&it: &usize| !self.pieces[it].is_comment() && !self.is_needless(it);
        let Some(next) = (position + 1..self.pieces.len()).find(is_kept).map(|it| &self.pieces[it])
        else {
            return "";
        };
        let (group, is_open) = (&self.groups[piece.group], self.is_open(piece.group));
        let lists_methods = || {
            group
                .members
                .iter()
                .any(|&it| self.pieces[it].starts_element && self.pieces[it].is(Kind::Fn))
        };
        match group.shape {
            Shape::List
                if self.pieces[group.open].is(Kind::OpenBrace)
                    && is_open
                    && lists_methods()
                    && next.breaks > 0 =>
            {
                ""
            }
            Shape::List if next.is_closer() && is_open && self.takes_last_comma(piece.group) => ",",
            _ if !next.starts_element => "",
            Shape::List => ",",
            _ if is_open => "",
            Shape::Arms => ",",
            Shape::Block => ";",
        }
    }

    /// Whether a group is a list that may end with a comma, and not one value in brackets.
    fn takes_last_comma(&self, group: usize) -> bool {
        let (open, members) = (self.groups[group].open, &self.groups[group].members);
        let elements = members.iter().filter(|&&it| self.pieces[it].starts_element).count();
        match self.pieces[open].role {
            Role::Token(Kind::OpenParen) if !self.follows_operand(open) => {
                elements > 1 || elements == 1 && self.follows(open, Kind::Fn)
            }
            Role::Token(Kind::OpenBracket) if self.follows_operand(open) => elements > 1,
            _ => elements > 0,
        }
    }

    fn follows(&self, position: usize, kind: Kind) -> bool {
        self.token_before(position).is_some_and(|before| self.pieces[before].is(kind))
    }

    fn has_space(&self, left: usize, right: usize) -> bool {
        use Kind::*;
        let (a, b) = (&self.pieces[left], &self.pieces[right]);
        match (a.role, b.role) {
            (Role::Token(OpenParen | OpenBracket), _)
            | (_, Role::Token(CloseParen | CloseBracket)) => false,
            (Role::Token(OpenBrace), Role::Token(CloseBrace)) => false,
            _ if a.is_comment() || b.is_comment() || b.starts_element => true,
            (
                _,
                Role::Angle | Role::Token(Comma | Semicolon | Colon | Question | Dot | QuestionDot),
            ) => false,
            (Role::Angle, _) if a.text == "<" => false,
            (Role::Token(Dot | QuestionDot | Tilde), _) => false,
            // Two minus signs together would look like another language's comment.
            (Role::Token(Minus), Role::Token(Minus)) => true,
            (Role::Token(Minus | Bang), _) if !self.follows_operand(left) => false,
            (Role::Token(Range | RangeInclusive), _) => {
                matches!(
                    b.role,
                    Role::Token(OpenBrace | CloseBrace | FatArrow | Pipe | Assign | Else)
                ) || b.is(If) && self.groups[b.group].shape == Shape::Arms
            }
            (_, Role::Token(Range | RangeInclusive | Bang | OpenBracket)) => {
                !self.follows_operand(right)
            }
            (_, Role::Token(OpenParen)) => !self.follows_operand(right) && !a.is(Fn),
            _ => true,
        }
    }

    /// The spaces before each piece that put a table's numbers in columns, if its author has done so.
    fn table_padding(&self) -> Vec<usize> {
        let mut padding = vec![0; self.pieces.len()];
        let is_outermost =
            |group: &usize| !self.groups[self.pieces[self.groups[*group].open].group].is_table;
        for group in
            (1..self.groups.len()).filter(|&it| self.groups[it].is_table).filter(is_outermost)
        {
            let is_number =
                |it: usize| self.pieces[it].is(Kind::Int) || self.pieces[it].is(Kind::Float);
            let (mut cells, mut widths, mut column) = (Vec::new(), Vec::new(), 0);
            for position in self.groups[group].open + 1..self.groups[group].close {
                column = if self.pieces[position].breaks > 0 { 0 } else { column };
                if is_number(position) {
                    let sign = usize::from(self.pieces[position - 1].is(Kind::Minus));
                    widths.resize(widths.len().max(column + 1), 0);
                    widths[column] = widths[column].max(self.pieces[position].text.len() + sign);
                    cells.push((position - sign, column, self.pieces[position].text.len() + sign));
                    column += 1;
                }
            }
            if cells.iter().any(|&(start, ..)| self.pieces[start].is_padded) {
                cells
                    .into_iter()
                    .for_each(|(start, column, width)| padding[start] = widths[column] - width);
            }
        }
        padding
    }
}
