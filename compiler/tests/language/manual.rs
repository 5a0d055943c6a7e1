//! The manual's examples work, and it mentions the whole library.

use crate::programs::check;
use crate::support::run;
use brasa_compiler::assemble;

const LANGUAGE: &str = include_str!("../../../docs/language.md");
const LIBRARY: &str = include_str!("../../../docs/standard-library.md");
const DETAILS: &str = include_str!("../../../docs/language-details.md");
const FROM_LUA: &str = include_str!("../../../docs/from-lua.md");
const ASSEMBLY: &str = include_str!("../../../docs/assembly.md");

/// The words after each opening fence, and the text inside.
fn examples(page: &str) -> Vec<(&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap()).collect()
}

#[test]
fn every_example_of_the_language_compiles_and_prints_what_it_says() {
    let examples = [LANGUAGE, LIBRARY, DETAILS, FROM_LUA].map(examples).concat();
    let as_file = |(kind, text): &(&str, &str)| {
        let name = kind.strip_prefix("brasa ").filter(|name| name.ends_with(".brasa"))?;
        Some(format!("\n== {name}\n{text}"))
    };
    let modules: String = examples.iter().filter_map(as_file).collect();
    assert!(examples.len() > 10);
    for (kind, text) in examples {
        let opening = match kind {
            "brasa statements" => "---\n",
            module if module.ends_with(".brasa") => "fn init() {}\n",
            _ => "",
        };
        assert!(kind.starts_with("brasa"), "{kind}");
        assert_eq!(check(&format!("{opening}{text}{modules}")), Ok(()), "{text}");
    }
}

#[test]
fn the_example_of_assembly_runs() {
    let [("pasm", text)] = examples(ASSEMBLY)[..] else { panic!("there is one example") };
    let compiled = assemble("a.pasm", text, brasa_hostcalls::host().interface()).unwrap();
    assert_eq!(run(&compiled.image, 10).log, ["now 2", "now 4", "now 8"]);
}

#[test]
fn the_whole_library_is_in_the_manual() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/library");
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files = paths.filter(|path| path.extension() == Some("brasa".as_ref()));
    let library: String = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let declared =
        library.lines().filter_map(|line| line.strip_prefix("fn ").or(line.strip_prefix("const ")));
    let paths = declared.filter_map(|rest| rest.split(['(', ' ']).next());
    let names = paths
        .filter(|path| !path.starts_with('_'))
        .filter_map(|path| path.rsplit('.').next()?.split('<').next());
    let public: Vec<_> = names.filter(|name| !name.starts_with('_')).collect();
    assert!(public.contains(&"sort_by"));
    for name in public {
        let mentions =
            [format!("`{name}("), format!(".{name}("), format!(".{name}`"), format!(".{name}<")];
        assert!(mentions.iter().any(|it| LANGUAGE.contains(it) || LIBRARY.contains(it)), "{name}");
    }
}
