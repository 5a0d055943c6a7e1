use brasa_studio::document::manifest::{Manifest, plain_name, relative_name};

const TEXT: &str = r#"# About it.
title = 'Old'   # shown
capabilities = ["gfx", "audio"]

[assets]
# The first.
hero   = "art/hero.png" # with a hat
level = { file = "./maps/../a.tmx", preload = false }

[assets.tiles]
file = "t.png"
tile = [8, 4]
"#;

#[test]
fn each_edit_changes_only_its_own_words() {
    let after = |edit: fn(&mut Manifest)| {
        let mut manifest = Manifest::read(TEXT).unwrap();
        edit(&mut manifest);
        manifest.write()
    };
    assert_eq!(after(|_| {}), TEXT);
    assert_eq!(after(|it| it.set_text("title", "New")), TEXT.replace("'Old'", "\"New\""));
    assert_eq!(after(|it| it.set_capability("gfx", false)), TEXT.replace("\"gfx\", ", ""));
    assert_eq!(
        after(|it| it.set_capability("mem", true)),
        TEXT.replace("\"audio\"", "\"audio\", \"mem\"")
    );
    assert_eq!(
        after(|it| it.rename_asset("hero", "fox").unwrap()),
        TEXT.replace("hero   =", "fox   =")
    );
    assert_eq!(
        after(|it| it.rename_asset("tiles", "ground").unwrap()),
        TEXT.replace(".tiles", ".ground")
    );
    assert_eq!(after(|it| it.set_tile("tiles", [16, 16])), TEXT.replace("[8, 4]", "16"));
    assert_eq!(
        after(|it| it.set_tile("hero", [8, 8])),
        TEXT.replace("\"art/hero.png\"", "{ file = \"art/hero.png\", tile = 8 }")
    );
    assert_eq!(
        after(|it| it.add_asset("tune", "t.mml").unwrap()),
        TEXT.replace("false }\n", "false }\ntune = \"t.mml\"\n")
    );
    assert_eq!(
        after(|it| it.remove_asset("hero")),
        TEXT.replace("hero   = \"art/hero.png\" # with a hat\n", "")
    );
}

#[test]
fn a_name_that_code_could_not_use_is_refused() {
    let manifest = Manifest::read(TEXT).unwrap();
    assert_eq!(
        ["é_2", "", "2a", "a b", "../a", "hero"].map(|it| manifest.check_name(it).is_ok()),
        [true, false, false, false, false, false]
    );
}

#[test]
fn files_have_one_name_each() {
    assert_eq!(Manifest::read(TEXT).unwrap().assets()[1].file, "a.tmx");
    assert_eq!(plain_name("..\\a/./b/../c.png"), "../a/c.png");
    assert_eq!(relative_name("maps/deep/a.tmx", "maps/art/t.png"), "../art/t.png");
    assert_eq!(relative_name("a.tmx", "art/t.png"), "art/t.png");
}

#[test]
fn no_comment_is_lost_or_moves_to_another_line() {
    let text = "capabilities = [\n    \"gfx\", # a\n    \"audio\", # b\n    \"log\" # c\n]\n[assets]\n# d\nlast = 'x.png'\n";
    let after = |edit: &dyn Fn(&mut Manifest)| {
        let mut manifest = Manifest::read(text).unwrap();
        edit(&mut manifest);
        let written = manifest.write();
        assert_eq!(Manifest::read(&written).unwrap().capabilities(), manifest.capabilities());
        assert!(
            ["# a\n", "# b\n", "# c\n", "# d\n"].iter().all(|it| written.contains(it)),
            "{written}"
        );
        written
    };
    assert!(after(&|it| it.set_capability("mem", true)).contains("\"log\", # c\n    \"mem\"\n]"));
    assert!(after(&|it| it.set_capability("audio", false)).contains("\"gfx\", # a\n"));
    after(&|it| ["log", "gfx", "audio"].iter().for_each(|name| it.set_capability(name, false)));
    assert!(after(&|it| it.remove_asset("last")).ends_with("[assets]\n# d\n"));
}
