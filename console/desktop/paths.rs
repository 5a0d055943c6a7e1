//! Names for the files that the app makes, and paths as the player is shown them.

use std::path::{Path, PathBuf};

use directories::UserDirs;

/// `title` as the start of a file's name, on any system.
pub fn slug(title: &str) -> String {
    let title: String = title.chars().take(40).flat_map(char::to_lowercase).collect();
    let words: Vec<_> =
        title.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    if words.is_empty() { "game".to_owned() } else { words.join("-") }
}

/// The first of `name-001.extension`, `name-002.extension` and so on that `folder` lacks.
pub fn unused(folder: &Path, name: &str, extension: &str) -> PathBuf {
    let mut paths = (1u64..).map(|number| folder.join(format!("{name}-{number:03}.{extension}")));
    paths.find(|path| !path.exists()).unwrap_or_default()
}

/// The player's home folder.
pub fn home() -> Option<PathBuf> {
    UserDirs::new().map(|folders| folders.home_dir().to_owned())
}

/// `path` for the screen, with `~` for the home folder where that is the custom.
pub fn shown(path: &Path) -> String {
    match home().filter(|_| cfg!(unix)).and_then(|home| path.strip_prefix(home).ok()) {
        Some(rest) => Path::new("~").join(rest).display().to_string(),
        None => path.display().to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::slug;

    #[test]
    fn a_title_cannot_leave_the_folder() {
        assert_eq!(slug("../../Émile's  100% 彗星\n"), "émile-s-100-彗星");
        assert_eq!(slug("/.."), "game");
    }
}
