//! A file as a list of pieces: tokens, whole strings and comments.

use crate::syntax::{Roles, TokenKind as Kind, Tokens};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Token(Kind),
    /// A `<` or a `>` around type arguments.
    Angle,
    /// Text that stays as it is: a string, or a condition that a failed `assert` would quote.
    Verbatim,
    LineComment,
    BlockComment,
}

pub(super) struct Piece<'s> {
    pub text: &'s str,
    pub role: Role,
    /// The line breaks before it: none, one, or two for an empty line.
    pub breaks: u8,
    /// Whether the source has several spaces before it, on its line.
    pub is_padded: bool,
    /// Whether it begins a declaration, a statement, an arm or an element of a list.
    pub starts_element: bool,
    /// The innermost group that it is inside of. A bracket is outside its own.
    pub group: usize,
    /// The group that it opens or closes.
    pub bracket_of: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    /// Statements or declarations, one to a line.
    Block,
    Arms,
    /// Elements with commas between them, in rows of any length.
    List,
}

/// What lies between two brackets. The first group is the file, which has none.
pub(super) struct Group {
    pub shape: Shape,
    pub open: usize,
    pub close: usize,
    /// The positions of the pieces that are directly inside.
    pub members: Vec<usize>,
    /// Whether it is numbers that the author has laid out in rows.
    pub is_table: bool,
}

pub(super) struct Document<'s> {
    pub pieces: Vec<Piece<'s>>,
    pub groups: Vec<Group>,
}

impl Piece<'_> {
    pub fn is(&self, kind: Kind) -> bool {
        self.role == Role::Token(kind)
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.role, Role::LineComment | Role::BlockComment)
    }

    pub fn is_opener(&self) -> bool {
        matches!(self.role, Role::Token(Kind::OpenParen | Kind::OpenBracket | Kind::OpenBrace))
    }

    pub fn is_closer(&self) -> bool {
        matches!(self.role, Role::Token(Kind::CloseParen | Kind::CloseBracket | Kind::CloseBrace))
    }

    pub fn is_separator(&self) -> bool {
        self.is(Kind::Comma) || self.is(Kind::Semicolon)
    }
}

/// The bytes and the role of each token, with strings and quoted conditions made one.
fn spans(text: &str, tokens: &Tokens, roles: &Roles) -> Vec<(usize, usize, Role)> {
    let (mut spans, mut strings) = (Vec::<(usize, usize, Role)>::new(), 0);
    for token in tokens.list.iter().filter(|token| token.kind != Kind::End) {
        let (mut start, end) = (token.span.range().start, token.span.range().end);
        match spans.last_mut() {
            Some(last) if strings > 0 || start < last.1 => last.1 = last.1.max(end),
            _ if let Some(&quoted) = roles.quoted.get(&token.span.start) => {
                spans.push((start, quoted as usize, Role::Verbatim))
            }
            _ if token.kind == Kind::StringStart => spans.push((start, end, Role::Verbatim)),
            _ => {
                // `>>=` may be two of those and an `=`.
                while start < end && roles.angles.contains(&(start as u32)) {
                    spans.push((start, start + 1, Role::Angle));
                    start += 1;
                }
                let kind = if &text[start..end] == "=" { Kind::Assign } else { token.kind };
                spans.extend((start < end).then_some((start, end, Role::Token(kind))));
            }
        }
        strings +=
            i32::from(token.kind == Kind::StringStart) - i32::from(token.kind == Kind::StringEnd);
    }
    spans
}

impl<'s> Document<'s> {
    pub fn new(text: &'s str, tokens: &Tokens, roles: &Roles) -> Self {
        let comments = tokens.comments.iter().map(|span| {
            let role = if text[span.range()].starts_with("//") {
                Role::LineComment
            } else {
                Role::BlockComment
            };
            (span.range().start, span.range().start + text[span.range()].trim_end().len(), role)
        });
        let mut all: Vec<_> = spans(text, tokens, roles).into_iter().chain(comments).collect();
        all.sort_by_key(|&(start, ..)| start);
        let file =
            Group { shape: Shape::Block, open: 0, close: 0, members: Vec::new(), is_table: false };
        let (mut document, mut open, mut reached) =
            (Self { pieces: Vec::new(), groups: vec![file] }, vec![0], 0);
        for (start, end, role) in all {
            // A comment inside verbatim text is part of that.
            let Some(gap) = text.get(reached..start) else { continue };
            let (breaks, at) = (gap.matches('\n').count().min(2) as u8, start as u32);
            let (is_padded, starts_element) =
                (breaks == 0 && gap.len() > 1, roles.starts.contains(&at));
            let piece = Piece {
                text: &text[start..end],
                role,
                breaks,
                is_padded,
                starts_element,
                group: 0,
                bracket_of: None,
            };
            let shape = [(&roles.blocks, Shape::Block), (&roles.arms, Shape::Arms)]
                .into_iter()
                .find(|(set, _)| set.contains(&at));
            document.add(piece, shape.map_or(Shape::List, |(_, shape)| shape), &mut open);
            reached = end;
        }
        (1..document.groups.len())
            .for_each(|group| document.groups[group].is_table = document.is_table(group));
        document
    }

    fn add(&mut self, mut piece: Piece<'s>, shape: Shape, open: &mut Vec<usize>) {
        let position = self.pieces.len();
        if piece.is_closer() {
            piece.bracket_of = open.pop();
            self.groups[piece.bracket_of.unwrap_or_default()].close = position;
        }
        piece.group = open.last().copied().unwrap_or_default();
        self.groups[piece.group].members.push(position);
        if piece.is_opener() {
            piece.bracket_of = Some(self.groups.len());
            open.push(self.groups.len());
            self.groups.push(Group {
                shape,
                open: position,
                close: position,
                members: Vec::new(),
                is_table: false,
            });
        }
        self.pieces.push(piece);
    }

    pub fn inside(&self, group: usize) -> &[Piece<'s>] {
        &self.pieces[self.groups[group].open + 1..self.groups[group].close]
    }

    /// Whether a group is an array of nothing but numbers, or of brackets of them.
    pub fn is_numbers(&self, group: usize) -> bool {
        use Kind::*;
        let belongs = |piece: &Piece| {
            piece.is_comment()
                || matches!(
                    piece.role,
                    Role::Token(
                        Int | Float
                            | Minus
                            | Comma
                            | OpenBracket
                            | CloseBracket
                            | OpenParen
                            | CloseParen
                    )
                )
        };
        self.pieces[self.groups[group].open].is(OpenBracket)
            && self.inside(group).iter().all(belongs)
    }

    fn is_table(&self, group: usize) -> bool {
        self.is_numbers(group)
            && self
                .inside(group)
                .iter()
                .skip(1)
                .any(|piece| piece.breaks > 0 && !piece.is_comment())
    }

    /// The nearest piece before a position that is no comment.
    pub fn token_before(&self, position: usize) -> Option<usize> {
        self.pieces[..position].iter().rposition(|piece| !piece.is_comment())
    }

    /// Whether the piece at a position is the last of a value, so that a `-` after it subtracts.
    pub fn ends_operand(&self, mut position: usize) -> bool {
        use Kind::*;
        // A `!` after a value is part of it.
        while self.pieces[position].is(Bang) && !self.pieces[position].starts_element {
            let Some(before) = self.token_before(position) else { return false };
            position = before;
        }
        let is_member = || {
            self.token_before(position)
                .is_some_and(|it| self.pieces[it].is(Dot) || self.pieces[it].is(QuestionDot))
        };
        match self.pieces[position].role {
            Role::Token(
                Name | Int | Float | True | False | None | CloseParen | CloseBracket | CloseBrace,
            ) => true,
            Role::Token(kind) => kind.is_word() && is_member(),
            Role::Angle => self.pieces[position].text == ">",
            _ => true,
        }
    }

    pub fn follows_operand(&self, position: usize) -> bool {
        !self.pieces[position].starts_element
            && self.token_before(position).is_some_and(|before| self.ends_operand(before))
    }
}
