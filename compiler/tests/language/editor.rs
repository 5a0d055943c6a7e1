//! What a language server is told. In each text, `‸` is the cursor.

use crate::support::MAIN;
use brasa_compiler::editor::{Cursor, Definition, Workspace};
use brasa_compiler::{Fix, Options};
use std::path::Path;

const BATS: &str = "// Things that fly.

interface Actor { fn update(self) }
// A small flier.
struct Bat {
    hp: int = 2, // Hits left.
    name: str,
}
enum Mood { Calm, Angry(int) }
fn Bat.update(self) { self.hp -= 1 }
fn Bat.hurt(self, damage: int, loud: bool = false) {}
fn Bat.named(name: str) -> Bat { Bat { name } }
";

/// The body of an `init` in a main file that imports [`BATS`].
fn program(body: &str) -> String {
    format!(
        "import bats {{ Actor, Bat, Mood }}\nfn init() {{\n    let bat = Bat.named(\"é😀\")\n    {body}\n}}\nfn later() {{}}\n"
    )
}

fn ask<T>(marked: &str, question: impl FnOnce(&Workspace, Cursor) -> T) -> T {
    let before = marked.split('‸').next().unwrap();
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count() as u32;
    let cursor = Cursor { file: MAIN, line: before.matches('\n').count() as u32, column };
    let host = brasa_hostcalls::host();
    let mut options = Options::new(host.interface());
    options.assets = vec![("hero".into(), 0)];
    let read = |name: &str| match name {
        MAIN => Ok(marked.replace('‸', "")),
        "bats.brasa" => Ok(BATS.into()),
        _ => Err("no such file".into()),
    };
    question(&Workspace { main: MAIN, read: &read, options: &options }, cursor)
}

fn completions(text: &str) -> Vec<String> {
    ask(text, |it, cursor| it.completions(cursor)).into_iter().map(|it| it.text).collect()
}

#[test]
fn completion_works_in_code_that_is_half_typed() {
    let bat = ["hp", "name", "hurt", "update"];
    let after_dot = [
        "bat.‸",
        "bat.‸\n    print(1)",
        "bat.h‸",
        "print(bat.‸",
        "print([bat][0].‸)",
        "if bat.‸",
        "print(\"😀 {bat.‸",
        "let x = 1 +\n    bat.‸",
        "[bat].each(fn(it) { it.‸ })",
        "[bat].first()?.‸",
        "for x in bat.‸",
        "nowhere(bat.‸)",
    ];
    for body in after_dot {
        assert_eq!(completions(&program(body)), bat, "{body}");
    }
    let starts = [
        ("assets.‸", &["hero"][..]),
        ("Mood.‸", &["Angry", "Calm"]),
        ("Bat.‸", &["named"]),
        ("(1, 2).‸", &["0", "1"]),
        ("bats.‸", &["Actor", "Bat", "Mood"]),
        ("bat.hurt(1, ‸", &["loud: ", "bat"]),
        ("let other = Bat { hp: 1, ‸ }", &["name: "]),
        ("input.down(‸)", &["Button.Up"]),
        ("match Mood.Calm {\n Calm => {}\n ‸\n }", &["Calm", "Angry"]),
        ("let first = 1\n    fi‸\n    let second = 2", &["bat", "first", "init", "later", "Actor"]),
    ];
    for (body, expected) in starts {
        let found = completions(&program(body));
        assert!(found.iter().take(expected.len()).eq(expected), "{body}: {found:?}");
    }
    let types = completions(&program("let x: ‸ = 1"));
    assert!(types.contains(&"Deque".into()) && !types.contains(&"bat".into()));
    let methods = completions(&program("[1].‸"));
    assert!(methods.contains(&"sort_by".into()) && !methods.iter().any(|it| it.starts_with('_')));
    for quiet in ["// bat.‸", "print(\"bat.‸\")"] {
        assert_eq!(completions(&program(quiet)), [""; 0]);
    }
    assert!(completions("st‸").contains(&"struct".into()));
}

#[test]
fn a_call_shows_its_parameters() {
    let active = |body: &str| {
        let help = ask(&program(body), |it, cursor| it.call_help(cursor))?;
        Some(format!("{} {}", help.name, help.params[help.active]))
    };
    assert_eq!(active("bat.hurt(‸").unwrap(), "Bat.hurt damage: int");
    assert_eq!(active("bat.hurt(math.max(1, 2), ‸)").unwrap(), "Bat.hurt loud: bool = …");
    assert_eq!(active("bat.hurt(loud: true, damage: 1‸)").unwrap(), "Bat.hurt damage: int");
    assert_eq!(active("gfx.rect(1, math.sin(‸").unwrap(), "math.sin angle: float");
    assert_eq!(active("bat.hurt(1)‸"), None);
}

#[test]
fn hover_has_the_type_the_comment_and_the_cost() {
    let hover = |body: &str| {
        let (_, it) = ask(&program(body), |it, cursor| it.hover(cursor)).unwrap();
        format!("{} | {}", it.declaration, it.comment)
    };
    assert_eq!(hover("print(\"😀\", b‸at)"), "let bat: bats.Bat | ");
    assert_eq!(hover("print(bat.h‸p)"), "hp: int | Hits left.");
    assert_eq!(
        hover("let b: B‸at = bat"),
        "struct Bat {\n    hp: int,\n    name: str,\n} | A small flier."
    );
    assert!(hover("math.s‸in(1)").starts_with("fn math.sin(angle: float) -> float | The sine."));
    assert!(hover("gfx.cl‸ear(0)").contains("cycles") && hover("gfx.cl‸ear(0)").contains("`gfx`"));
}

#[test]
fn definitions_and_references_cross_files() {
    let definition = |body: &str| match ask(&program(body), |it, cursor| it.definition(cursor)) {
        Some(Definition::Source(it)) => {
            format!("{}:{}:{}", it.file, it.range.start.line, it.range.start.column)
        }
        Some(Definition::Asset(name)) => name,
        None => String::new(),
    };
    assert_eq!(definition("bat.hu‸rt(1)"), "bats.brasa:11:8");
    assert_eq!(definition("bat.hurt(dam‸age: 1)"), "bats.brasa:11:19");
    assert_eq!(definition("if let An‸gry(n) = Mood.Calm {}"), "bats.brasa:9:19");
    assert_eq!([definition("print(assets.he‸ro)"), definition("[1].so‸rt()")], ["hero", ""]);
    let found = ask(&program("print(bat.h‸p)"), |it, cursor| it.references(cursor));
    let found: Vec<_> =
        found.iter().map(|(it, declares)| (&*it.file, it.range.start.line, *declares)).collect();
    assert_eq!(found, [(MAIN, 4, false), ("bats.brasa", 6, true), ("bats.brasa", 10, false)]);
}

fn edited(text: &str, file: &str, fixes: &[Fix]) -> String {
    let mut lines: Vec<Vec<char>> =
        text.replace('‸', "").lines().map(|line| line.chars().collect()).collect();
    for Fix { place, replacement, .. } in fixes.iter().filter(|it| it.place.file == file) {
        let (start, end) = (place.range.start, place.range.end);
        lines[start.line as usize - 1]
            .splice(start.column as usize - 1..end.column as usize - 1, replacement.chars());
    }
    lines.iter().map(|line| line.iter().collect::<String>() + "\n").collect()
}

#[test]
fn renaming_keeps_the_meaning_or_is_refused() {
    let rename = |body: &str, name: &str| {
        let text = program(body);
        let fixes = ask(&text, |it, cursor| it.rename(cursor, name))?;
        Ok::<_, String>(edited(&text, MAIN, &fixes) + &edited(BATS, "bats.brasa", &fixes))
    };
    let field = rename("print(bat.na‸me)", "title").unwrap();
    assert!(
        field.contains("bat.title")
            && field.contains("Bat { title: name }")
            && field.contains("    title: str")
    );
    assert!(
        rename("Bat.named(na‸me: \"a\")", "it")
            .unwrap()
            .contains("(it: str) -> Bat { Bat { name: it } }")
    );
    let method = rename("let actor: Actor = bat\n actor.up‸date()", "step").unwrap();
    assert_eq!((method.matches("step").count(), method.matches("update").count()), (3, 0));
    assert!(!rename("let b: B‸at = bat", "Moth").unwrap().contains("Bat"));
    let refused = [
        ("let o‸ne = 1\n print(one, bat)", "bat"),
        ("la‸ter()", "init"),
        ("la‸ter()", "match"),
        ("gfx.cl‸ear(0)", "wipe"),
        ("la‸ter()\n later(1 +)", "soon"),
    ];
    for (body, name) in refused {
        assert!(rename(body, name).is_err(), "{body}");
    }
}

#[test]
fn a_quick_fix_mends_its_error() {
    let faulty = [
        "print(bta)",
        "print(Bat { hp: 1 })",
        "match Mood.Calm { Calm => {} }",
        "print(1 − 2)",
        "print([1].length)",
    ];
    for text in faulty.map(program) {
        let errors = ask(&text, |it, _| it.diagnostics());
        let mended = edited(&text, MAIN, &[errors.iter().next().unwrap().fix.clone().unwrap()]);
        let left = ask(&mended, |it, _| it.diagnostics());
        assert!(
            left.iter().all(|it| it.severity == brasa_compiler::Severity::Warning),
            "{mended}{left}"
        );
    }
}

#[test]
fn a_file_has_an_outline_inferred_types_and_colours() {
    let text =
        program("let n = 1\n let all = [bat].map(fn(it) { it.hp })\n gfx.clear(0xff8000 + 0xff)");
    ask(&text, |it, _| {
        let outline: Vec<_> = it
            .outline(Some("bats.brasa"))
            .into_iter()
            .map(|it| (it.name, it.children.len()))
            .collect();
        assert_eq!(
            outline[..4],
            [("Actor", 1), ("Bat", 2), ("Mood", 2), ("Bat.update", 0)].map(|(a, b)| (a.into(), b))
        );
        let types: Vec<_> = it.inferred_types(MAIN).into_iter().map(|(_, ty)| ty).collect();
        assert_eq!(types, ["bats.Bat", "bats.Bat", "[int]"]);
        assert_eq!(it.colours(MAIN).iter().map(|it| it.rgb).collect::<Vec<_>>(), [0xff8000]);
    });
}

/// Types each of the bundled games' files, and asks questions at every `step`th character.
fn type_the_games(step: usize) {
    let (host, mut typed) = (brasa_hostcalls::host(), 0);
    let games = Path::new(env!("CARGO_MANIFEST_DIR")).join("../cartridges").read_dir().unwrap();
    for path in games
        .flat_map(|game| game.unwrap().path().read_dir())
        .flatten()
        .map(|it| it.unwrap().path())
    {
        let Some(file) = path.file_name().unwrap().to_str().filter(|name| name.ends_with(".brasa"))
        else {
            continue;
        };
        let (whole, mut options) =
            (std::fs::read_to_string(&path).unwrap(), Options::new(host.interface()));
        options.further_files.push(file.into());
        for (end, _) in whole.char_indices().skip(step / 2).step_by(step) {
            let text = &whole[..end];
            let from_disk = |name| {
                std::fs::read_to_string(path.with_file_name(name)).map_err(|e| e.to_string())
            };
            let read = |name: &str| {
                if name == file { Ok(text.into()) } else { from_disk(name.to_owned()) }
            };
            let it = Workspace { main: MAIN, read: &read, options: &options };
            let cursor = Cursor { file, line: text.matches('\n').count() as u32, column: u32::MAX };
            it.diagnostics();
            typed += it.completions(cursor).len().min(1);
            match end % 8 {
                0 => _ = it.call_help(cursor),
                1 => _ = it.hover(cursor),
                2 => _ = it.rename(cursor, "other"),
                3 => _ = (it.outline(None), it.inferred_types(file)),
                _ => _ = brasa_compiler::format(file, text),
            }
        }
    }
    assert!(typed > 10);
}

#[test]
fn some_prefixes_of_the_bundled_games_are_survived() {
    type_the_games(3001);
}

#[test]
#[ignore = "takes many minutes, even with --release"]
fn every_prefix_of_the_bundled_games_is_survived() {
    type_the_games(std::env::var("BRASA_STEP").map_or(1, |step| step.parse().unwrap()));
}
