//! Conversion between the `0xRRGGBB` of programs and the RGB565 of the screen.

/// Drops the low bits of each channel. Bits above the 24th are ignored.
#[inline]
pub const fn to_565(rgb: u32) -> u16 {
    ((rgb >> 8 & 0xf800) | (rgb >> 5 & 0x07e0) | (rgb >> 3 & 0x001f)) as u16
}

/// Widens to `0xRRGGBB` by repeating the high bits of each channel.
#[inline]
pub const fn to_rgb(color: u16) -> u32 {
    let color = color as u32;
    let (red, green, blue) = (color >> 11, color >> 5 & 63, color & 31);
    (red << 3 | red >> 2) << 16 | (green << 2 | green >> 4) << 8 | (blue << 3 | blue >> 2)
}
