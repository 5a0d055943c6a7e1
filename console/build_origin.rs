//! Part of the build script: finds where this source came from, for the workflow of `brasa new`.

use std::env;
use std::path::Path;
use std::process::Command;

/// Sets `BRASA_GIT_URL` and `BRASA_COMMIT` for the program. Each is empty if it is not known.
pub fn record() {
    println!("cargo::rerun-if-env-changed=BRASA_GIT_URL");
    // Following every commit is not worth a rebuild while developing.
    if env::var("PROFILE").is_ok_and(|profile| profile == "release") {
        let log =
            git(&["rev-parse", "--git-path", "logs/HEAD"]).filter(|it| Path::new(it).exists());
        log.inspect(|log| println!("cargo::rerun-if-changed={log}"));
    }
    let url = env::var("BRASA_GIT_URL").ok().or_else(|| git(&["remote", "get-url", "origin"]));
    println!(
        "cargo::rustc-env=BRASA_GIT_URL={}",
        url.filter(|it| is_public(it)).unwrap_or_default()
    );
    println!("cargo::rustc-env=BRASA_COMMIT={}", git(&["rev-parse", "HEAD"]).unwrap_or_default());
}

/// A local path is no use to a workflow, and an address with a password must not get into one.
fn is_public(url: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "/.-_~".contains(c);
    url.strip_prefix("https://").is_some_and(|rest| rest.chars().all(is_plain))
}

fn git(arguments: &[&str]) -> Option<String> {
    // Without this, git would answer for whichever repository holds the folder.
    let output =
        Path::new(".git").exists().then(|| Command::new("git").args(arguments).output())?;
    let output = output.ok().filter(|output| output.status.success())?;
    Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
}
