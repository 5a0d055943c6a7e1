//! The formatter.

use crate::generator::Generator;
use crate::programs::{all, main_file};
use crate::support::{MAIN, build, with_cases};
use proptest::prelude::Rng;
use proptest::test_runner::TestRunner;

fn format(text: &str) -> String {
    brasa_compiler::format(MAIN, text).unwrap_or_else(|errors| panic!("{errors}\nin:\n{text}"))
}

/// Formats a program, which must then build as it did and format to itself.
fn format_faithfully(text: &str) -> String {
    let formatted = format(text);
    assert_eq!(format(&formatted), formatted, "from:\n{text}");
    let [before, after] =
        [text, &formatted].map(|text| build(text).ok().map(|it| it.image.to_bytes()));
    assert!(before == after, "{text}\nbecame\n{formatted}");
    formatted
}

/// Each case is some text, a line `--->`, and what that becomes.
#[test]
fn the_style() {
    for case in include_str!("formatting.txt").split("\n===\n") {
        let (text, expected) = case.split_once("\n--->\n").unwrap();
        let formatted = format_faithfully(text);
        assert_eq!(formatted.trim_end(), expected.trim_end(), "it is:\n{formatted}");
    }
}

#[test]
fn a_file_that_does_not_parse_gives_its_error() {
    let errors = brasa_compiler::format(MAIN, "fn init() { print(1 + ) }").unwrap_err();
    assert!(errors.to_string().contains("expected a value"), "{errors}");
    assert_eq!([format(""), format("\u{feff}// a\r\n\r\n")], ["", "// a\n"]);
}

#[test]
fn the_small_programs_keep_their_meaning_and_their_comments() {
    let comments = |text: &str| text.matches("//").count();
    for text in all().iter().map(|(_, text)| main_file(text)).filter(|text| !text.contains("//!")) {
        assert_eq!(comments(&format_faithfully(&text)), comments(&text));
    }
}

/// They come on a few very long lines. Comments and breaks are strewn wherever they are allowed.
#[test]
fn generated_programs_keep_their_meaning() {
    let mut runner = TestRunner::new(with_cases(12));
    for _ in 0..runner.config().cases {
        let (text, mut rng) = (Generator::program(runner.new_rng()), runner.new_rng());
        let strew = |line: &str| {
            let is_plain = |upto: &str| !upto.contains('"');
            let words = line.split_inclusive(' ').scan(true, |is_safe, word| {
                *is_safe &= is_plain(word);
                let may_break = *is_safe && word.trim_end().ends_with(['{', ';', '+', '&']);
                let gap = match rng.next_u32() % 12 {
                    0 if may_break => "// note\n",
                    1 if may_break => "\n\n",
                    2 if *is_safe => "/* note */   ",
                    _ => "",
                };
                Some(format!("{word}{gap}"))
            });
            words.collect::<String>() + "\n"
        };
        for text in [text.lines().map(strew).collect(), text] {
            assert_eq!(
                format_faithfully(&text).matches("note").count(),
                text.matches("note").count()
            );
        }
    }
}
