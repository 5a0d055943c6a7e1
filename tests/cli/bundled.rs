//! The games in cartridges/, as source and as built into the program.

use crate::support::{BRASA, Ran, Sandbox, in_repository};

#[test]
fn their_replays_pass() {
    let sandbox = Sandbox::new();
    let ran = Ran::of(sandbox.command(BRASA).arg("test").arg(in_repository("cartridges"))).exits(0);
    assert!(!ran.stdout.contains("no checks"), "{}", ran.stdout);
}

#[test]
fn each_is_built_in_under_its_folders_name_with_a_cover_and_a_test() {
    let sandbox = Sandbox::new();
    let folders =
        std::fs::read_dir(in_repository("cartridges")).unwrap().map(|it| it.unwrap().path());
    let games: Vec<_> = folders.filter(|folder| folder.join("cart.toml").exists()).collect();
    assert!(!games.is_empty());
    for folder in games {
        let name = folder.file_name().unwrap().to_str().unwrap();
        let built_in = sandbox.run(&format!("info {name}")).exits(0).prints(" cover: image");
        let from_source = Ran::of(sandbox.command(BRASA).arg("info").arg(&folder)).exits(0);
        assert_eq!(built_in.stdout, from_source.stdout);
        assert!(folder.join("tests").read_dir().unwrap().next().is_some(), "{name}");
        sandbox.run(&format!("monkey {name} --ticks 600")).exits(0);
    }
}

#[test]
fn a_game_of_the_players_own_wins_over_a_bundled_name() {
    let sandbox = Sandbox::new();
    sandbox.write_game("embers", "fn init() { print(\"mine\") }");
    sandbox.run("run embers --headless --ticks 1").exits(0).prints("mine");
}

#[test]
fn every_bundled_game_rewinds_five_minutes() {
    use brasa::{Button, Config, Input};
    for game in std::fs::read_dir(in_repository("cartridges")).unwrap() {
        let game = game.unwrap().file_name().into_string().unwrap();
        let bytes = brasa::Cartridge::open(game.as_ref()).unwrap().bytes().to_vec();
        let cartridge = brasa_machine::Cartridge::from_bytes(&game, bytes).unwrap();
        let mut timeline = brasa_machine::Timeline::new(&cartridge, Config::default()).unwrap();
        let mut early = 0;
        for tick in 0..18_100_u64 {
            let mut input = Input::default();
            input.pads[0] =
                [Button::A, Button::Right, Button::Left][(tick / 20 % 3) as usize].into();
            timeline.tick(input);
            if timeline.machine.frame() == 100 {
                early = timeline.machine.picture().digest();
            }
        }
        assert!(timeline.machine.frame() >= 18_000, "{game} stopped early");
        timeline.go_back_to(100).unwrap();
        timeline.arrive();
        assert_eq!(timeline.machine.picture().digest(), early, "{game}");
    }
}
