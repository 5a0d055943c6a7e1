//! Aseprite's nineteen blend modes. The rounding is Aseprite's, so that exports agree exactly.

use crate::import::image::Rgba;

type Channels = [i32; 4];

/// `a × b / 255`, rounded.
pub(super) fn product(a: i32, b: i32) -> i32 {
    let scaled = a * b + 128;
    (scaled + (scaled >> 8)) >> 8
}

/// Puts `front` on `back` in the mode that the file gives that number.
pub(super) fn blend(back: Rgba, front: Rgba, mode: u16, opacity: u8) -> Rgba {
    let (back, mut front) = (back.map(i32::from), front.map(i32::from));
    front[3] = product(front[3], opacity.into());
    let mut result = over(back, front);
    if mode != 0 && back[3] != 0 {
        let [red, green, blue] = match mode {
            12..=15 => whole_color(mode, back, front),
            _ => [0, 1, 2].map(|index| channel(mode, back[index], front[index])),
        };
        // The mode applies as far as there is something behind to blend with.
        let blended = over(back, [red, green, blue, front[3]]);
        for share in [back[3], product(back[3], front[3])] {
            result = [0, 1, 2, 3].map(|i| result[i] + product(blended[i] - result[i], share));
        }
    }
    result.map(|value| value as u8)
}

fn over(back: Channels, front: Channels) -> Channels {
    if back[3] == 0 {
        return front;
    }
    let alpha = front[3] + back[3] - product(back[3], front[3]);
    let mixed = |index: usize| back[index] + (front[index] - back[index]) * front[3] / alpha;
    [mixed(0), mixed(1), mixed(2), alpha]
}

fn channel(mode: u16, back: i32, front: i32) -> i32 {
    let screen = |a: i32, b: i32| a + b - product(a, b);
    let hard_light = |a, b| if b < 128 { product(a, 2 * b) } else { screen(a, 2 * b - 255) };
    let quotient = |a: i32, b: i32| match a {
        0 => 0,
        _ if a >= b => 255,
        _ => (a * 255 + b / 2) / b,
    };
    match mode {
        1 => product(back, front),
        2 => screen(back, front),
        3 => hard_light(front, back),
        4 => back.min(front),
        5 => back.max(front),
        6 => quotient(back, 255 - front),
        7 => 255 - quotient(255 - back, front),
        8 => hard_light(back, front),
        9 => soft_light(f64::from(back) / 255.0, f64::from(front) / 255.0),
        10 => (back - front).abs(),
        11 => back + front - 2 * product(back, front),
        16 => (back + front).min(255),
        17 => (back - front).max(0),
        18 => quotient(back, front),
        _ => front,
    }
}

fn soft_light(back: f64, front: f64) -> i32 {
    let lightest = match back <= 0.25 {
        true => ((16.0 * back - 12.0) * back + 4.0) * back,
        false => libm::sqrt(back),
    };
    let reach = if front <= 0.5 { back * (1.0 - back) } else { lightest - back };
    libm::round((back + (2.0 * front - 1.0) * reach) * 255.0) as i32
}

/// The hue, saturation, colour and luminosity modes, which each take that from the front.
fn whole_color(mode: u16, back: Channels, front: Channels) -> [i32; 3] {
    let [back, front] = [back, front].map(|it| [0, 1, 2].map(|index| f64::from(it[index]) / 255.0));
    let (color, light) = match mode {
        12 => (with_saturation_of(front, back), back),
        13 => (with_saturation_of(back, front), back),
        14 => (front, back),
        _ => (back, front),
    };
    with_luminosity(color, luminosity(light)).map(|value| (value * 255.0) as i32)
}

fn luminosity([red, green, blue]: [f64; 3]) -> f64 {
    0.3 * red + 0.59 * green + 0.11 * blue
}

fn extremes([red, green, blue]: [f64; 3]) -> (f64, f64) {
    (red.min(green).min(blue), red.max(green).max(blue))
}

fn with_saturation_of(color: [f64; 3], other: [f64; 3]) -> [f64; 3] {
    let ((low, high), (other_low, other_high)) = (extremes(color), extremes(other));
    let scale = if high > low { (other_high - other_low) / (high - low) } else { 0.0 };
    color.map(|value| (value - low) * scale)
}

fn with_luminosity(color: [f64; 3], wanted: f64) -> [f64; 3] {
    let moved = color.map(|value| value + (wanted - luminosity(color)));
    let (low, high) = extremes(moved);
    // Channels that have left their range are pulled in towards grey.
    let scale = match (low < 0.0, high > 1.0) {
        (true, _) => wanted / (wanted - low),
        (_, true) => (1.0 - wanted) / (high - wanted),
        _ => return moved,
    };
    moved.map(|value| (wanted + (value - wanted) * scale).clamp(0.0, 1.0))
}
