//! Sets of colours to draw with: a few built in, and any in the game's folder.

use super::picture::{Colour, MOST_COLOURS};

/// Each has its name, and its colours as a `.hex` file would.
pub const BUILT_IN: [(&str, &str); 4] = [
    (
        "Hearth 32",
        "110b13 3a1c24 6e4a52 a58c92 f4e4d4 ffffff 8f1d2c e8432a ff8a2b ffc857 fff3a6 \
         4a2a1c 82502e c08448 f0c090 143428 246840 48a848 a0dc68 123c50 1c8088 58d0b8 \
         182038 284890 4088e0 90d0ff 40205c 8040a0 d060b0 ffa0b8 485068 8894b0",
    ),
    (
        "Toy 16",
        "000000 283058 505868 b0b8c0 ffffff a02040 f85038 f8a030 f8e858 \
         805030 187848 68d040 2060d8 50c8f8 9048c8 f898b8",
    ),
    ("Moss 4", "102818 386030 88b048 e0f0b8"),
    ("Ash 8", "000000 242424 484848 6c6c6c 909090 b4b4b4 d8d8d8 ffffff"),
];

/// The endings of palette files.
pub const EXTENSIONS: [&str; 3] = ["gpl", "hex", "pal"];

/// The colours of a GIMP, JASC or hex palette. Lines that hold no colour are passed over.
pub fn read(text: &str) -> Vec<Colour> {
    let in_line = |line: &str| {
        let words: Vec<_> = line.split_whitespace().collect();
        let channel = |at: usize| words.get(at)?.parse().ok();
        if let [Some(red), Some(green), Some(blue)] = [0, 1, 2].map(channel)
            && words[..3].iter().all(|word| word.len() <= 3)
        {
            return vec![u32::from_be_bytes([0xff, red, green, blue])];
        }
        words.into_iter().map(from_hex).collect::<Option<_>>().unwrap_or_default()
    };
    text.lines().flat_map(in_line).take(MOST_COLOURS).collect()
}

/// Six hexadecimal digits, perhaps after `#` or `0x`.
pub fn from_hex(word: &str) -> Option<Colour> {
    let digits = word.trim().trim_start_matches('#').trim_start_matches("0x");
    let is_colour = digits.len() == 6 && digits.bytes().all(|it| it.is_ascii_hexdigit());
    u32::from_str_radix(digits, 16).ok().filter(|_| is_colour).map(|rgb| 0xff00_0000 | rgb)
}
