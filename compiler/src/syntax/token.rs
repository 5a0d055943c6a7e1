//! The words and signs of the language.

use crate::source::Span;

macro_rules! tokens {
    (
        keywords { $($keyword:ident $word:literal)* }
        signs { $($sign:ident $spelling:literal)* }
        others { $($(#[$doc:meta])* $other:ident $description:literal)* }
    ) => {
        /// What a token is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Kind { $($keyword,)* $($sign,)* $($(#[$doc])* $other,)* }

        impl Kind {
            pub(super) fn keyword(word: &str) -> Option<Self> {
                match word { $($word => Some(Self::$keyword),)* _ => None }
            }

            pub(super) fn sign(text: &str) -> Option<Self> {
                match text { $($spelling => Some(Self::$sign),)* _ => None }
            }

            pub(super) fn is_keyword(self) -> bool {
                matches!(self, $(Self::$keyword)|*)
            }

            pub(crate) fn is_word(self) -> bool {
                self == Self::Name || self.is_keyword()
            }

            /// How an error message calls it.
            pub(super) fn description(self) -> &'static str {
                match self {
                    $(Self::$keyword => concat!("`", $word, "`"),)*
                    $(Self::$sign => concat!("`", $spelling, "`"),)*
                    $(Self::$other => $description,)*
                }
            }
        }
    };
}

tokens! {
    keywords {
        Break "break" Const "const" Continue "continue" Else "else" Emit "emit" Enum "enum"
        False "false" Fn "fn" For "for" If "if" Import "import" In "in" Let "let" Loop "loop"
        Match "match" None "none" Raise "raise" Return "return" Sleep "sleep" Spawn "spawn"
        Struct "struct" True "true" Try "try" Var "var" While "while" Yield "yield"
    }
    signs {
        OpenParen "(" CloseParen ")" OpenBracket "[" CloseBracket "]" OpenBrace "{" CloseBrace "}"
        Comma "," Colon ":" Semicolon ";" Dot "." Range ".." RangeInclusive "..=" Arrow "->"
        FatArrow "=>" Question "?" QuestionDot "?." Coalesce "??" Bang "!" Tilde "~"
        Plus "+" Minus "-" Star "*" Slash "/" Percent "%" Ampersand "&" Pipe "|" Caret "^"
        ShiftLeft "<<" ShiftRight ">>" And "&&" Or "||"
        Equal "==" NotEqual "!=" Less "<" LessEqual "<=" Greater ">" GreaterEqual ">="
        Assign "=" PlusAssign "+=" MinusAssign "-=" StarAssign "*=" SlashAssign "/="
        PercentAssign "%=" AmpersandAssign "&=" PipeAssign "|=" CaretAssign "^="
        ShiftLeftAssign "<<=" ShiftRightAssign ">>="
    }
    others {
        Name "a name"
        Int "a number"
        Float "a number"
        /// The opening quote. Text and interpolations follow, up to a `StringEnd`.
        StringStart "a string"
        StringEnd "the end of the string"
        /// Characters of a string; `Tokens::text` has them with their escapes read.
        Text "text"
        /// The `{` of an interpolation.
        HoleStart "`{`"
        HoleEnd "the `}` of the interpolation"
        /// From the `:` in an interpolation up to its `}`.
        Format "a format"
        /// Text that is no token. Its error has been reported.
        Invalid "something else"
        End "the end of the file"
    }
}

/// One word or sign.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Span,
    pub starts_line: bool,
}
