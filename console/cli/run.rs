//! `brasa run --headless`, once or after every save.

use crate::project::{self, BuildOptions, Watcher};
use brasa_desktop::headless::{self, Script};
use brasa_desktop::{RunOptions, terminal};
use brasa_machine::{Error, Outcome};
use std::path::Path;

pub(super) fn headless(path: &Path, options: &RunOptions) -> Result<Outcome, Error> {
    let script = Script::open(options.input.as_deref(), options.ticks)?;
    let build_options = BuildOptions::for_replay(script.revision());
    if !options.watch {
        return headless::run(&project::build(path, build_options)?.warn(), script, options);
    }
    let watcher = Watcher::start(path, build_options)?;
    let mut outcome = Outcome::Fine;
    for build in std::iter::from_fn(|| watcher.wait()) {
        outcome = terminal::settle(build.and_then(|it| headless::play(&it, &script, options)));
        terminal::say(format_args!("watching {} for changes", path.display()));
    }
    Ok(outcome)
}
