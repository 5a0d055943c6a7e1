use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use brasa_assets::Folder;
use brasa_studio::document::Content;
use brasa_studio::document::easel::Easel;
use brasa_studio::project::{Drafts, Project};
use proptest::prelude::*;

const FILES: [&str; 4] = ["main.brasa", "a.png", "m.tmx", "cart.toml"];

/// A game whose files are not as the studio would write them.
struct Game(tempfile::TempDir);

impl Game {
    fn new() -> Self {
        let game = Self(tempfile::tempdir().unwrap());
        game.write("cart.toml", "\u{feff}title='x'\r\n[assets]\r\nhero='a.png'\r\n");
        game.write("main.brasa", "fn frame() { gfx.image(assets.hero, 0, 0) }\r\n// end\n");
        game.write(
            "a.png",
            crate::pictures::file(
                png::ColorType::Grayscale,
                png::BitDepth::Two,
                &[7, 1, 99],
                false,
            ),
        );
        game.write("m.tmx", "<map width='2' height='1' tilewidth='8' tileheight='8'><layer width='2' height='1'><data encoding='csv'>0, 1</data></layer></map>");
        game
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join("game").join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn bytes(&self) -> BTreeMap<&str, Vec<u8>> {
        FILES.map(|name| (name, fs::read(self.path(name)).unwrap())).into()
    }

    fn open(&self) -> (Project, Drafts) {
        Project::open(&self.path(""), &self.0.path().join("home")).unwrap()
    }
}

fn edited_bytes(project: &Project) -> BTreeMap<&'static str, Vec<u8>> {
    FILES.map(|name| (name, project.sources().read(name.as_ref()).unwrap())).into()
}

fn look(project: &mut Project) {
    project.follow_listing(project.sources().listing());
}

fn type_in(project: &mut Project, text: &str) {
    project.begin_step();
    project.edit_text("main.brasa", text).unwrap();
}

fn edit(project: &mut Project, name: &str, stroke: &crate::Stroke, value: u32) {
    let content = match project.document(name).unwrap().content().clone() {
        Content::Text(text) => {
            Content::Text(text.with(&format!("{}key{value} = 1\n", text.as_str())))
        }
        Content::Picture(mut picture) => {
            stroke.apply(&mut Easel::default(), &mut picture.pixels, value, &crate::PLAIN);
            Content::Picture(picture)
        }
        Content::Map(mut map) => {
            stroke.apply(&mut Easel::default(), map.cells_mut(&[0]).unwrap(), value, &crate::PLAIN);
            Content::Map(map)
        }
        Content::Fixed { reason, .. } => panic!("{reason}"),
    };
    project.edit(name, content).unwrap();
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, ..crate::config() })]

    #[test]
    fn undo_redo_saving_and_a_kill_agree_with_a_plain_list_of_states(
        name in prop::sample::select(FILES.to_vec()),
        actions in prop::collection::vec((0..8, crate::stroke(), 1..99_u32), 0..25),
    ) {
        let game = Game::new();
        let (mut project, mut drafts) = game.open();
        let content = |project: &mut Project| project.document(name).unwrap().content().clone();
        let (mut states, mut place, first) = (vec![content(&mut project)], 0_usize, game.bytes());
        for (action, stroke, value) in actions {
            match action {
                0 | 1 => (project.undo(name), place = place.saturating_sub(1)).0,
                2 => (project.redo(name), place = (place + 1).min(states.len() - 1)).0,
                3 => {
                    let wanted = edited_bytes(&project);
                    project.save_all().unwrap();
                    look(&mut project);
                    prop_assert_eq!((game.bytes(), project.unsaved().count()), (wanted, 0));
                }
                _ => {
                    project.begin_step();
                    edit(&mut project, name, &stroke, value);
                    if content(&mut project) != states[place] {
                        states.truncate(place + 1);
                        edit(&mut project, name, &crate::Stroke::of(Default::default(), &[[0, 0]]), 100 + value);
                        states.push(content(&mut project));
                        place += 1;
                    }
                }
            }
            prop_assert!(content(&mut project) == states[place]);
            drafts.keep(&project.sources()).unwrap();
        }
        let at_the_kill = edited_bytes(&project);
        drop(drafts);
        let (recovered, _) = game.open();
        prop_assert_eq!((edited_bytes(&recovered), recovered.conflict()), (at_the_kill, None));

        (0..place).for_each(|_| project.undo(name));
        project.save_all().unwrap();
        prop_assert_eq!(game.bytes(), first);
    }
}

#[test]
fn opening_and_saving_with_no_edit_writes_nothing() {
    let game = Game::new();
    let (mut project, _drafts) = game.open();
    let (before, source) =
        (project.sources().listing(), project.text("main.brasa").unwrap().to_owned());
    FILES.iter().for_each(|name| assert_eq!(project.document(name).unwrap().read_only(), None));
    type_in(&mut project, "other");
    type_in(&mut project, &source);
    project.save_all().unwrap();
    assert_eq!(project.sources().listing(), before);
}

#[test]
fn a_file_changed_elsewhere_is_read_again_and_that_can_be_undone() {
    let game = Game::new();
    let (mut project, _drafts) = game.open();
    let old = project.text("main.brasa").unwrap().to_owned();
    game.write("main.brasa", "theirs");
    look(&mut project);
    assert_eq!(project.text("main.brasa"), Ok("theirs"));
    assert_eq!((project.conflict(), project.unsaved().count()), (None, 0));
    project.undo("main.brasa");
    assert_eq!(project.text("main.brasa"), Ok(&*old));
}

#[test]
fn a_file_that_is_gone_for_a_moment_keeps_its_history() {
    let game = Game::new();
    let (mut project, _drafts) = game.open();
    let old = project.text("main.brasa").unwrap().to_owned();
    type_in(&mut project, "mine");
    project.save_all().unwrap();
    fs::remove_file(game.path("main.brasa")).unwrap();
    look(&mut project);
    assert!(project.text("main.brasa").is_err() && project.unsaved().count() == 0);
    game.write("main.brasa", "mine");
    look(&mut project);
    assert_eq!(project.text("main.brasa"), Ok("mine"));
    project.undo("main.brasa");
    assert_eq!(project.text("main.brasa"), Ok(&*old));
}

#[test]
fn a_conflict_is_the_authors_to_settle_even_if_it_is_found_only_on_saving() {
    for (keeps_edits, chosen, other) in [(true, "mine", "theirs"), (false, "theirs", "mine")] {
        let game = Game::new();
        let (mut project, _drafts) = game.open();
        type_in(&mut project, "mine");
        game.write("main.brasa", "theirs");
        assert!(project.save_all().unwrap_err().contains("changed elsewhere"));
        assert_eq!(
            (project.conflict(), &*game.text("main.brasa")),
            (Some(("main.brasa", true)), "theirs")
        );
        project.resolve("main.brasa", keeps_edits);
        project.save_all().unwrap();
        assert_eq!(game.text("main.brasa"), chosen);
        project.undo("main.brasa");
        assert_eq!(project.text("main.brasa"), Ok(other));
    }
}

#[test]
fn unsaved_work_outlives_whatever_happens_to_its_file_after_a_kill() {
    for is_deleted in [false, true] {
        let game = Game::new();
        let (mut project, mut drafts) = game.open();
        type_in(&mut project, "mine");
        drafts.keep(&project.sources()).unwrap();
        drop((project, drafts));
        if is_deleted {
            fs::remove_file(game.path("main.brasa")).unwrap()
        } else {
            game.write("main.brasa", "theirs")
        }
        // A second kill, before the author has chosen, changes nothing.
        for _ in 0..2 {
            let (mut project, mut drafts) = game.open();
            assert_eq!(project.text("main.brasa"), Ok("mine"));
            assert_eq!((project.unsaved().count(), project.conflict().is_some()), (1, !is_deleted));
            drafts.keep(&project.sources()).unwrap();
        }
    }
}

#[test]
fn a_game_is_open_in_one_studio_at_a_time() {
    let game = Game::new();
    let _first = game.open();
    let second = Project::open(&game.path("."), &game.0.path().join("home"));
    assert!(second.err().unwrap().to_string().contains("another studio"));
}

#[test]
fn a_file_that_cannot_be_written_faithfully_or_may_not_be_takes_no_edit() {
    let game = Game::new();
    game.write("old.txt", b"caf\xe9");
    let mut permissions = game.path("main.brasa").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(game.path("main.brasa"), permissions).unwrap();
    let (mut project, _drafts) = game.open();
    assert!(project.edit_text("old.txt", "x").unwrap_err().contains("UTF-8"));
    assert!(project.edit_text("main.brasa", "x").unwrap_err().contains("read-only"));
    assert!(project.rename_asset("hero", "fox").unwrap_err().contains("read-only"));
    assert_eq!(project.unsaved().count(), 0);
}

#[test]
fn renaming_an_asset_is_one_step_in_every_file() {
    let game = Game::new();
    let (mut project, _drafts) = game.open();
    project.begin_step();
    project.rename_asset("hero", "fox").unwrap();
    assert!(
        project.text("main.brasa").unwrap().contains("assets.fox")
            && project.assets()[0].name == "fox"
    );
    type_in(&mut project, "later");
    project.undo("cart.toml");
    assert!(
        project.notices.pop().unwrap().text.contains("main.brasa")
            && project.assets()[0].name == "fox"
    );
    project.undo("main.brasa");
    project.undo("cart.toml");
    assert_eq!((project.unsaved().count(), &*project.assets()[0].name), (0, "hero"));
}

#[test]
fn a_dropped_map_brings_its_tiles_and_replaces_no_file() {
    let game = Game::new();
    let map = "<map width='1' height='1' tilewidth='8' tileheight='8'><tileset firstgid='1' tilewidth='8' tileheight='8'><image source='t/a.png'/></tileset></map>";
    game.write("../away/2 go.tmx", map);
    game.write("../away/t/a.png", &game.bytes()["a.png"]);
    game.write("../away/up.tmx", map.replace("t/a.png", "../game/a.png"));
    game.write("../away/bad.png", "no picture");
    game.write("maps/t/a.png", "another");
    let (mut project, _drafts) = game.open();
    assert_eq!(project.bring_in(&game.path("../away/2 go.tmx")).unwrap(), "maps/2 go-2/2 go.tmx");
    assert!(project.sources().import("maps/2 go-2/2 go.tmx", None).is_ok());
    assert_eq!((&*project.assets()[1].name, &*game.text("maps/t/a.png")), ("_2_go", "another"));
    assert!(project.bring_in(&game.path("../away/up.tmx")).unwrap_err().contains("together"));
    assert!(project.bring_in(&game.path("../away/bad.png")).unwrap_err().contains("bad.png"));
    assert_eq!(project.assets().len(), 2);
}
