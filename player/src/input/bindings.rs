//! Which keys and gamepad buttons do what.

use std::collections::BTreeMap;

use brasa_hostcalls::{Button, Buttons, PADS};

use super::{Control, Press};

/// Something that the player asks of the console rather than of the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shortcut {
    Menu,
    Rewind,
    FastForward,
    Freeze,
    Step,
    Restart,
    SaveState,
    LoadState,
    Screenshot,
    Gif,
    Replay,
    Overlay,
    Fullscreen,
}

impl Shortcut {
    /// Each shortcut, with its name in the settings file and its label on screen.
    pub const ALL: [(Self, &str, &str); 13] = [
        (Self::Menu, "menu", "Menu"),
        (Self::Rewind, "rewind", "Rewind"),
        (Self::FastForward, "fast_forward", "Fast-forward"),
        (Self::Freeze, "freeze", "Freeze"),
        (Self::Step, "step", "Step a frame"),
        (Self::Restart, "restart", "Restart"),
        (Self::SaveState, "save_state", "Save state"),
        (Self::LoadState, "load_state", "Load state"),
        (Self::Screenshot, "screenshot", "Screenshot"),
        (Self::Gif, "gif", "Save a GIF"),
        (Self::Replay, "replay", "Save a replay"),
        (Self::Overlay, "overlay", "Overlay"),
        (Self::Fullscreen, "fullscreen", "Fullscreen"),
    ];

    /// Its label on screen.
    pub fn label(self) -> &'static str {
        Self::ALL[self as usize].2
    }
}

/// What a control can be bound to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// One player's button, on the keyboard.
    Keyboard {
        player: usize,
        button: Button,
    },
    /// A button of whichever player holds the gamepad.
    Gamepad {
        button: Button,
    },
    Shortcut(Shortcut),
}

impl Role {
    /// Every role.
    pub fn all() -> impl Iterator<Item = Self> {
        let buttons = || Button::ALL.iter().copied();
        (0..PADS)
            .flat_map(move |player| buttons().map(move |button| Self::Keyboard { player, button }))
            .chain(buttons().map(|button| Self::Gamepad { button }))
            .chain(Shortcut::ALL.map(|(shortcut, ..)| Self::Shortcut(shortcut)))
    }

    /// Its table and key in the settings file.
    pub fn setting(self) -> (&'static str, &'static str) {
        match self {
            Self::Keyboard { player, button } => {
                (["player1", "player2", "player3", "player4"][player], button.name())
            }
            Self::Gamepad { button } => ("gamepad", button.name()),
            Self::Shortcut(shortcut) => ("shortcuts", Shortcut::ALL[shortcut as usize].1),
        }
    }

    /// Whether `control` is of a kind that can have this role.
    pub fn accepts(self, control: Control) -> bool {
        match self {
            Self::Keyboard { .. } => !control.is_pad(),
            Self::Gamepad { .. } => control.is_pad(),
            Self::Shortcut(_) => true,
        }
    }
}

/// The controls of each role.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bindings(BTreeMap<Role, Vec<Control>>);

impl Bindings {
    /// The controls that have `role`.
    pub fn controls(&self, role: Role) -> &[Control] {
        self.0.get(&role).map_or(&[], Vec::as_slice)
    }

    /// Gives `role` to exactly these controls.
    pub fn set(&mut self, role: Role, controls: Vec<Control>) {
        self.0.insert(role, controls);
    }

    /// The roles that `control` has.
    pub fn roles(&self, control: Control) -> impl Iterator<Item = Role> {
        self.0.iter().filter(move |(_, all)| all.contains(&control)).map(|(&role, _)| role)
    }

    /// Makes `control` the key, or the gamepad button, for `role`. A role that it is taken from
    /// gets the one that it replaces, so that nothing is left unreachable.
    pub fn rebind(&mut self, role: Role, control: Control) {
        let same_kind = |other: &Control| other.is_pad() == control.is_pad();
        let mut own = self.0.remove(&role).unwrap_or_default();
        let replaced = own.iter().copied().find(same_kind).filter(|&old| old != control);
        for controls in self.0.values_mut().filter(|controls| controls.contains(&control)) {
            controls.retain(|&other| other != control);
            controls.extend(replaced);
        }
        own.retain(|other| !same_kind(other));
        own.push(control);
        self.set(role, own);
    }

    /// Gives `role` to exactly these controls, and takes any other role from them.
    pub fn reset(&mut self, role: Role, controls: &[Control]) {
        self.0.values_mut().for_each(|others| others.retain(|other| !controls.contains(other)));
        self.set(role, controls.to_vec());
    }

    /// The machine's buttons that `presses` hold down.
    pub fn held(&self, presses: &[Press]) -> [Buttons; PADS] {
        let mut held = [Buttons::NONE; PADS];
        for press in presses {
            for role in self.roles(press.control) {
                match (role, press.pad) {
                    (Role::Keyboard { player, button }, None)
                    | (Role::Gamepad { button }, Some(player)) => held[player].set(button, true),
                    _ => {}
                }
            }
        }
        held
    }
}
