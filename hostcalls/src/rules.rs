//! Everything that differs between machine revisions. Code asks for a rule, never for a number.

use brasa_assets::ImportRules;
use brasa_vm::{Prices, Revision};

/// What a revision does where revisions differ. The first has every rule off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// Half-transparent pixels blend. Otherwise importing makes them solid or clear.
    pub soft_alpha: bool,
    /// Importing keeps a sound's own loop points.
    pub loop_points: bool,
    /// A `.json` file that is a Tiled map is imported as a map, and not as data.
    pub json_maps: bool,
    /// Importing compresses long WAV and Ogg sounds.
    pub compressed_sounds: bool,
    /// Importing reads what revision 1 passes over, such as a Tiled project's class defaults.
    pub faithful_import: bool,

    /// Things that abut at a fractional place or scale leave no seam.
    pub seamless: bool,
    /// An ellipse touches all four sides of its box.
    pub full_ellipses: bool,
    /// Text may wrap after a hyphen.
    pub wrap_at_hyphens: bool,
    /// The built-in font has Latin Extended-A, Greek, Cyrillic and kana, and composes accents.
    pub wide_font: bool,
    /// Drawing and laying out text cost by the time that they take, and not by area and bytes alone.
    pub drawing_prices: bool,

    /// A save keeps floats that are not finite, refuses functions and tasks, and is packed if it is
    /// too large for its slot.
    pub exact_saves: bool,
    /// The slower syscalls, but for drawing, cost by the time that they take.
    pub library_prices: bool,
    /// So do the slower instructions, and collecting.
    pub instruction_prices: bool,
}

impl Rules {
    /// The rules of `revision`.
    pub fn of(revision: Revision) -> Self {
        let since = |number| revision.number() >= number;
        Self {
            soft_alpha: since(2),
            loop_points: since(2),
            json_maps: since(2),
            compressed_sounds: since(2),
            faithful_import: since(2),

            seamless: since(2),
            full_ellipses: since(2),
            wrap_at_hyphens: since(2),
            wide_font: since(2),
            drawing_prices: since(2),

            exact_saves: since(2),
            library_prices: since(2),
            instruction_prices: since(2),
        }
    }

    /// What the VM is to add to the costs of instructions.
    pub fn for_vm(self) -> Prices {
        let mut prices = Prices::default();
        if self.instruction_prices {
            prices.syscall = 4;
            prices.string = 30;
            prices.list = 6;
            prices.long_list = 96;
            prices.map = 32;
            prices.new_key = 16;
            prices.long_key = 4;
            prices.searched_item = 1;
            prices.listed_entry = 3;
            prices.value_as_text = 10;
            prices.float_as_text = 24;
            prices.sorting_step = 4;
            prices.float_remainder = 7;
            prices.closure_call = 6;
            prices.spawn = 80;
            prices.switch = 20;
            prices.rare_step = 42;
            prices.catch = 120;
            prices.collected_kib = 160;
        }
        prices
    }

    /// Those that the importers follow.
    pub fn for_import(self) -> ImportRules {
        let mut rules = ImportRules::default();
        rules.soft_alpha = self.soft_alpha;
        rules.loop_points = self.loop_points;
        rules.json_maps = self.json_maps;
        rules.compressed_sounds = self.compressed_sounds;
        rules.faithful_import = self.faithful_import;
        rules
    }
}
