//! Help for what other languages write differently.

use super::{Kind, Parser};

const CLOSURE: &str = "a closure looks like `fn(x) { x * 2 }`";
const COUNT: &str = "count with `for i in 0..10 { … }`";

impl Parser<'_, '_> {
    /// Help for the next token, which does not belong where it is.
    pub(super) fn habit_help(&self) -> Option<&'static str> {
        let spans = [self.previous(), self.token().span, self.ahead(1).span];
        let [before, here, after] = spans.map(|span| self.text(span));
        let before = if self.position == 0 { "" } else { before };
        Some(match [before, here, after] {
            [_, ":", ":"] | [":", ":", _] => "names are joined by a dot: `Mode.Title`",
            [_, ":", "="] | [":", "=", _] => "declare a variable with `let x = …` or `var x = …`",
            [_, ".", next] if next.starts_with(char::is_uppercase) => {
                "write the enum's name too: `Mode.Title`"
            }
            [_, ".", _] if self.ahead(1).kind == Kind::Int => {
                "write a digit before the point: `0.5`"
            }
            ["..", "<", _] => "`0..3` already leaves out its end",
            ["..", ".", _] => "`0..3` leaves out its end, and `0..=3` takes it in",
            ["*", "*", _] => "a power is `math.pow(x, y)`",
            ["+", "+", _] => "count up with `+= 1`",
            ["==", "=", _] => "`==` never converts, so there is no `===`",
            ["!=", "=", _] => "`!=` never converts, so there is no `!==`",
            [_, "~", "="] | ["<", ">", _] => "\"not equal\" is `!=`",
            [_, "..", "\""] | ["\"", "..", _] => "to join strings, write `+`",
            ["f" | "$", "\"", _] => "every string can hold values, with no prefix: \"hp {hp}\"",
            [_, "and", _] => "write `&&`",
            [_, "or", _] => "write `||`",
            ["not", ..] => "write `!`",
            [_, "is" | "instanceof", _] => "test for none with `== none`, and for a type with `as`",
            [_, "?", "["] | ["?.", "[", _] => "unwrap it first, or write `items?.get(i)`",
            ["guard", "let", _] => "write `let x = … else { return }`",
            ["(", "(", _] if self.follows_word("fn") => {
                "take a tuple apart in the body: `let a, b = pair`"
            }
            [_, ":", _] if self.follows_word("interface") && !self.follows_word("{") => {
                "an interface lists all its methods itself"
            }
            [name, "{", _]
                if name.starts_with(char::is_uppercase)
                    && self.follows_word("let")
                    && !self.follows_word("=") =>
            {
                "a struct is not taken apart: write `let x, y = p.x, p.y`"
            }
            [_, "?", ":"] => "give an optional a fallback with `??`",
            [_, "?", _] if self.line_has(Kind::Colon) || self.line_has(Kind::Format) => {
                "choose a value with `if condition { a } else { b }`"
            }
            [_, "?", _] => "to leave when this is `none`, write `?? return`",
            [_, "if", _] if !self.token().starts_line && !self.line_has(Kind::OpenBrace) => {
                "the condition comes first: `if condition { a } else { b }`"
            }
            [_, "for", _] if self.context.bracketed => "write `items.map(fn(x) { … })`",
            [_, "in", _] => "to look for an item, write `items.contains(x)` or `map.has(key)`",
            [_, "|" | "||", _] | ["lambda", ..] => CLOSURE,
            [_, "=>" | "->", _] if !self.context.in_arm && self.context.bracketed => CLOSURE,
            [_, "=>", _] if !self.context.in_arm && !self.follows_word("switch") => CLOSURE,
            [_, "&", _] => "there is no `&x`: arrays, maps and structs are shared as they are",
            [")", ":", _] if self.follows_word("fn") => "a result's type follows `->`",
            ["new", ..] => "make a struct with `Ball { x: 1 }`",
            [_, "impl", _] => "each method is declared by itself: `fn P.f(self) { … }`",
            [_, "class", _] => "write `struct Ball { … }`, and then `fn Ball.step(self) { … }`",
            [_, "trait" | "protocol", _] => "write `interface Actor { fn update(self) }`",
            [_, "extends" | "implements", _] => {
                "a struct belongs to an interface as soon as it has the methods"
            }
            [_, "pub" | "public" | "private" | "static", _] if self.token().starts_line => {
                "leave it out: all that a file declares can be used from others"
            }
            [_, "use" | "require" | "include" | "from", _] if self.token().starts_line => {
                "write `import enemies`, or `import enemies { Bat }`"
            }
            ["local" | "mut", ..] | [_, "local", _] => {
                "a variable that changes is declared with `var`"
            }
            ["int" | "float" | "bool" | "string" | "auto", ..] if self.peek() == Kind::Name => {
                "a type follows its name: `var lives: int = 3`"
            }
            [_, "function" | "func" | "def" | "void", _] | ["function" | "func" | "def", ..] => {
                "functions are declared with `fn`"
            }
            ["elif" | "elseif" | "elsif", ..] => "write `else if`",
            [_, "then" | "do", _] => "a body goes between `{` and `}`",
            ["throw", ..] => "write `raise \"message\"`",
            ["foreach", ..] | [_, "of", _] => "write `for item in items { … }`",
            _ if self.follows_word("switch") => "write `match x { 1 => …, _ => … }`",
            _ if self.follows_word("for") && (here == "=" || self.line_has(Kind::Semicolon)) => {
                COUNT
            }
            _ => return None,
        })
    }

    /// Whether a word comes shortly before the next token, on its line.
    pub(super) fn follows_word(&self, word: &str) -> bool {
        const REACH: usize = 32;
        let mut before = self.tokens.list[..=self.position].windows(2).rev().take(REACH);
        let found = before.find(|pair| pair[1].starts_line || self.text(pair[0].span) == word);
        found.is_some_and(|pair| !pair[1].starts_line)
    }

    /// Whether a token of this kind comes later on the next token's line.
    fn line_has(&self, kind: Kind) -> bool {
        const REACH: usize = 64;
        let later = self.tokens.list[self.position + 1..].iter().take(REACH);
        later.take_while(|token| !token.starts_line).any(|token| token.kind == kind)
    }
}
