//! Runs each workload beside its peer, checks that their answers agree, and prints ratios.
//! `scripts/bench` installs the peers and calls this.

mod assets;
mod console;
mod drawing;
mod drawing_assets;
mod full_tick;
mod heavy;
mod language;
mod measure;
mod sprites;
mod tools;

fn main() {
    let filter = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    language::programs(&filter);
    full_tick::table(&filter);
    drawing::table(&filter);
    let cases: &[(&str, fn())] = &[
        ("coroutines", language::coroutines),
        ("collection", language::collection),
        ("scaling", language::scaling),
        ("sprites", sprites::race),
        ("game", console::game),
        ("heavy", heavy::games),
        ("music", assets::music),
        ("cells", assets::cells),
        ("replays", tools::replays),
        ("profile", tools::profile),
    ];
    cases.iter().filter(|(name, _)| name.contains(&filter)).for_each(|(_, case)| case());
}
