//! The association on Linux and the BSDs: a MIME type, a desktop entry and icons.

use std::fs;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::SystemTime;

use super::{remove_if_there, user_folders};
use brasa_desktop::files::{read_text, write_atomically};
use brasa_desktop::terminal::notice;
use brasa_desktop::window::APP_ID;
use brasa_machine::Error;
use brasa_player::emblem;

const MIME_TYPE: &str = "application/x-brasa-cartridge";
const DEFAULTS_HEADING: &str = "[Default Applications]";
const ICON_SIDES: [usize; 6] = [16, 32, 48, 64, 128, 256];

pub fn install(program: &Path) -> Result<(), Error> {
    let folders = user_folders()?;
    for (path, content) in files(program) {
        write_atomically(&folders.data_dir().join(path), &content)?;
    }
    set_default(folders.config_dir(), true)?;
    refresh_caches(folders.data_dir());
    Ok(())
}

pub fn uninstall() -> Result<(), Error> {
    let folders = user_folders()?;
    for (path, _) in files(Path::new("")) {
        remove_if_there(&folders.data_dir().join(path))?;
    }
    set_default(folders.config_dir(), false)?;
    refresh_caches(folders.data_dir());
    Ok(())
}

/// Each installed file, by its place in the user's data folder.
fn files(program: &Path) -> Vec<(String, Vec<u8>)> {
    let command = exec_command(program);
    let entry = format!(
        "[Desktop Entry]\nType=Application\nName=Brasa\nGenericName=Fantasy console\n\
         Comment=Play Brasa cartridges\nExec={command} %f\nIcon={APP_ID}\nTerminal=false\n\
         Categories=Game;Emulator;\nMimeType={MIME_TYPE};\nStartupWMClass={APP_ID}\n"
    );
    let mime = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="{MIME_TYPE}">
    <comment>Brasa cartridge</comment>
    <icon name="{APP_ID}"/>
    <glob pattern="*.pbx"/>
    <magic><match type="string" offset="0" value="PBX\000"/></magic>
  </mime-type>
</mime-info>
"#
    );
    let icons = ICON_SIDES.map(|side| {
        (format!("icons/hicolor/{side}x{side}/apps/{APP_ID}.png"), emblem::icon_png(side))
    });
    let texts = [
        (format!("applications/{APP_ID}.desktop"), entry.into_bytes()),
        (format!("mime/packages/{APP_ID}.xml"), mime.into_bytes()),
    ];
    texts.into_iter().chain(icons).collect()
}

/// The start of an `Exec` line that runs `program`, in the simplest form that can: launchers
/// differ in how much quoting they understand.
fn exec_command(program: &Path) -> String {
    let is_bare = |c: char| c.is_alphanumeric() || "/._-+".contains(c);
    let is_quotable = |c: char| !c.is_control() && !"%=".contains(c);
    match program.to_str() {
        Some(path) if path.chars().all(is_bare) => path.to_owned(),
        Some(path) if path.chars().all(is_quotable) => quoted(path),
        // An entry must be UTF-8, and launchers look for the program before they undo `%%`.
        _ => {
            let bytes = program.as_os_str().as_bytes().iter();
            let octal: String = bytes.map(|byte| format!("\\{byte:03o}")).collect();
            format!("sh -c {} {APP_ID}", quoted(&format!("exec \"$(printf '{octal}')\" \"$@\"")))
        }
    }
}

/// One argument of an `Exec` line. Backslashes are doubled again because the line is itself an
/// escaped string.
fn quoted(argument: &str) -> String {
    let escaped = ["\\", "\"", "`", "$"]
        .iter()
        .fold(argument.to_owned(), |text, special| text.replace(special, &format!("\\{special}")));
    format!("\"{}\"", escaped.replace('\\', "\\\\"))
}

fn set_default(config: &Path, wanted: bool) -> Result<(), Error> {
    let listed = config.join("mimeapps.list");
    // People link this file into a repository of their own; replacing the link would cut it off.
    let path: PathBuf = fs::canonicalize(&listed).unwrap_or(listed);
    let old = if path.exists() { read_text(&path)? } else { String::new() };
    let new = with_default(&old, wanted);
    if new == old { Ok(()) } else { write_atomically(&path, new.as_bytes()) }
}

/// `list` with Brasa first among the cartridge's applications, or not among them. Others stay
/// behind it, so that taking it out brings the earlier choice back.
fn with_default(list: &str, wanted: bool) -> String {
    let ours = format!("{APP_ID}.desktop");
    let mut lines: Vec<String> = list.lines().map(str::to_owned).collect();
    let heading = match lines.iter().position(|line| line.trim() == DEFAULTS_HEADING) {
        Some(heading) => heading,
        None if wanted => {
            lines.push(DEFAULTS_HEADING.to_owned());
            lines.len() - 1
        }
        None => return list.to_owned(),
    };
    let found = (heading + 1..lines.len())
        .take_while(|&n| !lines[n].starts_with('['))
        .find(|&n| lines[n].split('=').next().is_some_and(|key| key.trim() == MIME_TYPE));
    let old = found.map(|n| lines.remove(n)).unwrap_or_default();
    let others = old.split_once('=').map_or("", |(_, value)| value).split(';').map(str::trim);
    let others = others.filter(|name| !name.is_empty() && *name != ours);
    let names: String =
        wanted.then_some(&*ours).into_iter().chain(others).flat_map(|name| [name, ";"]).collect();
    if !names.is_empty() {
        lines.insert(found.unwrap_or(heading + 1), format!("{MIME_TYPE}={names}"));
    }
    lines.iter().flat_map(|line| [line, "\n"]).collect()
}

fn refresh_caches(data: &Path) {
    let refresh = |tool: &str, folder: &str| {
        let folder = data.join(folder);
        !folder.exists()
            || Command::new(tool).arg(folder).output().is_ok_and(|run| run.status.success())
    };
    if !refresh("update-mime-database", "mime") {
        notice(
            "file managers learn of this once `update-mime-database` (shared-mime-info) has run",
        );
    }
    // Only "Open with" menus need this one: the default is in mimeapps.list.
    refresh("update-desktop-database", "applications");
    refresh_icons(&data.join("icons/hicolor"));
}

/// Desktops look for new icons when the theme's folder is newer than their cache of it.
fn refresh_icons(theme: &Path) {
    let _ = fs::File::open(theme).and_then(|folder| folder.set_modified(SystemTime::now()));
    // A cache that is merely out of date is passed over, so it does not matter if this fails. None
    // is made where there was none, since the next program to add an icon might not refresh it.
    if theme.join("icon-theme.cache").exists() {
        let arguments = ["--force", "--ignore-theme-index", "--quiet"];
        let _ = Command::new("gtk-update-icon-cache").args(arguments).arg(theme).output();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn uninstalling_brings_back_the_earlier_default_and_touches_nothing_else() {
        let before = format!(
            "[Added Associations]\n{MIME_TYPE}=hex.desktop;\n\n[Default Applications]\n\
             text/plain=ed.desktop\n{MIME_TYPE}=other.desktop;\n"
        );
        let installed = with_default(&before, true);
        assert_eq!(installed, before.replace("=other", "=brasa.desktop;other"));
        assert_eq!(with_default(&installed, true), installed);
        assert_eq!(with_default(&installed, false), before);
    }
}
