//! Text that a web page has changed is accepted, or the error names the character.

use crate::support::{build, output};
use brasa_compiler::assemble;

const SPACES: [char; 8] =
    ['\u{a0}', '\u{2003}', '\u{2009}', '\u{202f}', '\u{3000}', '\u{200b}', '\u{2060}', '\u{feff}'];

fn assembled(line: &str) -> Result<Vec<u8>, String> {
    let text = format!(".func main\n{line}\n.end");
    let compiled = assemble("a.pasm", &text, &Default::default()).map_err(|e| e.to_string())?;
    Ok(compiled.image.code)
}

#[test]
fn odd_spaces_are_spaces() {
    for c in SPACES {
        assert_eq!(output(&format!("{c}fn {c}init(){c}{{ print(1{c}+{c}2){c}}}{c}")), ["3"]);
        assert_eq!(assembled(&format!("{c}PUSH_I32{c} {c}7{c}")), assembled("PUSH_I32 7"));
    }
}

#[test]
fn look_alikes_are_named() {
    let changed = [("“a”", "U+201C"), ("−1", "U+2212"), ("–1", "U+2013"), ("1\u{200b}2", "U+200B")];
    for (text, code) in changed {
        let errors = [
            build(&format!("fn init() {{\nprint({text})\n}}")).unwrap_err(),
            assembled(&format!("PUSH_CONST {text}")).unwrap_err(),
        ];
        for error in errors {
            assert!(error.contains(code) && error.matches("error").count() == 1, "{error}");
        }
    }
    assert!(build("fn init() {\nprint(\"a”)\n}").unwrap_err().contains("curly quote"));
}

#[test]
fn strings_and_comments_keep_them() {
    assert_eq!(output("fn init() { print(\"“−\u{a0}”\") } // it’s"), ["“−\u{a0}”"]);
}
