//! Runs each workload beside its peer, checks that their answers agree, and prints ratios.
//! `scripts/bench` installs the peers and calls this.

mod assets;
mod console;
mod drawing;
mod language;
mod measure;

fn main() {
    let filter = std::env::args().skip(1).find(|arg| !arg.starts_with('-')).unwrap_or_default();
    language::programs(&filter);
    let cases: [(&str, fn()); 8] = [
        ("coroutines", language::coroutines),
        ("collection", language::collection),
        ("scaling", language::scaling),
        ("sprites", console::sprites),
        ("drawing", drawing::table),
        ("game", console::game),
        ("music", assets::music),
        ("cells", assets::cells),
    ];
    cases.iter().filter(|(name, _)| name.contains(&filter)).for_each(|(_, case)| case());
}
