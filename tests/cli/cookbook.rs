//! The recipes in docs/cookbook.

use crate::support::{BRASA, Ran, Sandbox, in_repository};

#[test]
fn each_recipe_is_listed_builds_cleanly_passes_its_replay_and_survives_the_monkey() {
    let sandbox = Sandbox::new();
    let cookbook = in_repository("docs/cookbook");
    let index = std::fs::read_to_string(cookbook.join("README.md")).unwrap();
    let paths = cookbook.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let recipes: Vec<_> = paths.filter(|path| path.is_dir()).collect();
    assert_eq!(recipes.len(), index.matches("/main.brasa)").count());
    for recipe in recipes {
        let run = |words: &[&str]| Ran::of(sandbox.command(BRASA).args(words).arg(&recipe));
        run(&["check", "--deny-warnings"]).exits(0);
        run(&["test"]).exits(0).prints("no difference");
        run(&["monkey", "--ticks", "600"]).exits(0);
    }
}
