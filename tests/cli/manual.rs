//! The manual's links and pictures resolve, and its examples work.

use crate::support::{Sandbox, in_repository, plain_png};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Their examples are run by the compiler's tests, and by `tutorial.rs`.
const RUN_ELSEWHERE: [&str; 5] =
    ["language.md", "language-details.md", "standard-library.md", "from-lua.md", "tutorial.md"];

fn pages() -> Vec<PathBuf> {
    let docs = in_repository("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let others = ["README.md", "docs/cookbook/README.md"].map(in_repository);
    docs.filter(|path| is_page(path)).chain(others).collect()
}

fn is_page(path: &Path) -> bool {
    path.extension() == Some("md".as_ref())
}

/// A page without its blocks of code.
fn prose(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// Where a page's links and pictures point, but for those on the web.
fn targets(page: &Path) -> Vec<String> {
    let text: String = prose(page).split('`').step_by(2).collect();
    let between =
        |open, close| text.split(open).skip(1).filter_map(move |it| it.split(close).next());
    let all = between("](", ')').chain(between("src=\"", '"'));
    all.filter(|target| !target.starts_with("https://")).map(str::to_owned).collect()
}

/// The anchors that GitHub gives a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && c != '-' && c != '_', "")
    };
    prose(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn every_link_and_picture_resolves() {
    let mut broken = Vec::new();
    for page in pages() {
        for target in targets(&page) {
            let (file, anchor) = target.split_once('#').unwrap_or((&target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            if !file.exists() || !anchor.is_empty() && !anchors(&file).contains(&anchor.into()) {
                broken.push(format!("{}: {target}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}

#[test]
fn the_readme_lists_every_page() {
    let readme = in_repository("README.md");
    let listed: Vec<_> = targets(&readme).iter().map(|target| in_repository(target)).collect();
    let mut missing = pages();
    missing.retain(|page| *page != readme && !listed.contains(page));
    assert!(missing.is_empty(), "{missing:#?}");
}

/// A manifest with every capability, in which each asset that `source` names is the same sheet.
fn manifest_for(source: &str) -> String {
    let names = source.split("assets.").skip(1);
    let names = names.filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next());
    let line = |name| format!("{name} = {{ file = \"sheet.png\", tile = 16 }}\n");
    let assets: String = BTreeSet::from_iter(names).into_iter().map(line).collect();
    let capabilities = brasa_hostcalls::CAPABILITIES;
    format!("id = \"example\"\nmachine = 2\ncapabilities = {capabilities:?}\n[assets]\n{assets}")
}

#[test]
fn whole_examples_run_and_loose_statements_compile() {
    let sandbox = Sandbox::new();
    sandbox.write("game/sheet.png", plain_png(96, 16, [255, 138, 43]));
    let mut count = 0;
    for page in pages().iter().filter(|page| !RUN_ELSEWHERE.iter().any(|it| page.ends_with(it))) {
        for block in fs::read_to_string(page).unwrap().split("```").skip(1).step_by(2) {
            let (source, command) = match block.split_once('\n').unwrap() {
                ("brasa", text) => (text.to_owned(), "run game --headless --ticks 30"),
                ("brasa statements", text) => (format!("fn init() {{\n{text}}}"), "check game"),
                _ => continue,
            };
            sandbox.write("game/cart.toml", manifest_for(&source));
            sandbox.write("game/main.brasa", &source);
            let ran = sandbox.run(command);
            assert_eq!(ran.status, Some(0), "{}:\n{source}\n{}", page.display(), ran.stderr);
            count += 1;
        }
    }
    assert!(count > 10, "only {count} examples were found");
}
