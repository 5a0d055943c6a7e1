//! The layouts of known gamepads: SDL's database, and `SDL_GAMECONTROLLERCONFIG` before it.

use brasa_player::input::Layout;

/// Lines that begin with a gamepad's id, with anything between them.
pub struct Database(Vec<String>);

impl Database {
    pub fn load() -> Self {
        // gilrs carries the database, and shows its lines nowhere but in its debugging form.
        let builder = gilrs::GilrsBuilder::new().with_force_feedback(false);
        let carried = builder.add_env_mappings(false).build().map(|gilrs| format!("{gilrs:?}"));
        let own = std::env::var("SDL_GAMECONTROLLERCONFIG").unwrap_or_default();
        Self::of(&own, &carried.unwrap_or_default())
    }

    fn of(own: &str, carried: &str) -> Self {
        let platform = match std::env::consts::OS {
            "windows" => "platform:Windows",
            "macos" => "platform:Mac OS X",
            _ => "platform:Linux",
        };
        let is_ours = |line: &&str| line.contains(platform) || !line.contains("platform:");
        let lines = own.lines().rev().filter(is_ours).map(str::trim);
        Self(
            lines
                .chain(carried.split(": \"").filter_map(|it| Some(it.split_once(",\"")?.0)))
                .map(Into::into)
                .collect(),
        )
    }

    pub fn layout(&self, id: &str) -> Option<Layout> {
        let is_its =
            |line: &&String| line.split(',').next().is_some_and(|it| it.eq_ignore_ascii_case(id));
        self.0.iter().filter(is_its).find_map(|line| Layout::parse(line))
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    const IBUFFALO: &str = "03000000830500006020000010010000";

    #[test]
    fn the_lines_that_gilrs_carries_are_found_whole() {
        let database = Database::load();
        let layouts = database.0.iter().filter_map(|line| Layout::parse(line));
        assert!(layouts.count() > 600);
        let layout = database.layout(IBUFFALO).unwrap().to_string();
        assert!(
            layout.starts_with("a:b1,") && layout.contains("dpup:-a1") && layout.ends_with("y:b2")
        );
    }

    #[test]
    fn the_players_own_last_line_for_this_system_comes_first() {
        let own = format!(
            "{IBUFFALO},Old,a:b7\n {IBUFFALO},Mine,a:b8\n{IBUFFALO},Other,a:b9,platform:Windows,"
        );
        let database = Database::of(&own, &format!("x: \"{IBUFFALO},Carried,a:b1,\""));
        assert_eq!(database.layout(IBUFFALO), Layout::parse("a:b8"));
    }
}
