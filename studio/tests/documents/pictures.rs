use brasa_studio::document::easel::{Easel, Medium};
use brasa_studio::document::picture::{Picture, is_clear};
use png::{BitDepth, ColorType};
use proptest::prelude::*;

const PALETTE: [u8; 12] = [9, 9, 9, 1, 2, 3, 9, 9, 9, 250, 0, 0];

/// A file of 8 by 8 with a note before its pixels and a private chunk after them.
pub fn file(colours: ColorType, depth: BitDepth, noise: &[u8], has_key: bool) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 8, 8);
    encoder.set_color(colours);
    encoder.set_depth(depth);
    encoder.set_source_gamma(png::ScaledFloat::new(0.5));
    encoder.add_text_chunk("Author".into(), "a note".into()).unwrap();
    match colours {
        ColorType::Indexed => encoder.set_palette(&PALETTE[..]),
        ColorType::Rgb if has_key => encoder.set_trns(vec![0, noise[0], 0, noise[1], 0, noise[2]]),
        _ => {}
    }
    if colours == ColorType::Indexed && has_key {
        encoder.set_trns(&[255, 0][..]);
    }
    let mask = if (colours, depth) == (ColorType::Indexed, BitDepth::Eight) { 3 } else { 255 };
    let samples = Vec::from_iter(
        noise.iter().cycle().take(8 * colours.samples() * depth as usize).map(|it| it & mask),
    );
    let mut writer = encoder.write_header().unwrap();
    writer.write_image_data(&samples).unwrap();
    writer.write_chunk(png::chunk::ChunkType(*b"prVt"), b"someone's own").unwrap();
    drop(writer);
    file
}

/// By a decoder that the studio has no part in.
fn colours(file: &[u8]) -> Vec<u32> {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    let channels = reader.next_frame(&mut samples).unwrap().color_type.samples();
    let order = if channels == 4 { [3, 0, 1, 2] } else { [1, 0, 0, 0] };
    samples.chunks(channels).map(|pixel| u32::from_be_bytes(order.map(|it| pixel[it]))).collect()
}

fn shown(picture: &Picture) -> Vec<u32> {
    picture.pixels.values().map(|value| picture.colour_of(value)).collect()
}

fn holds(file: &[u8], part: &[u8]) -> bool {
    file.windows(part.len()).any(|it| it == part)
}

proptest! {
    #![proptest_config(crate::config())]

    #[test]
    fn a_saved_picture_is_what_was_drawn_and_keeps_its_chunks_and_palette(
        form in prop::sample::select(vec![
            (ColorType::Rgba, BitDepth::Eight), (ColorType::Rgb, BitDepth::Eight), (ColorType::GrayscaleAlpha, BitDepth::Eight),
            (ColorType::Grayscale, BitDepth::One), (ColorType::Grayscale, BitDepth::Four),
            (ColorType::Indexed, BitDepth::Two), (ColorType::Indexed, BitDepth::Eight),
        ]),
        noise in prop::collection::vec(any::<u8>(), 3..40), has_key: bool,
        strokes in prop::collection::vec((crate::stroke(), any::<u32>()), 0..5),
    ) {
        let old = file(form.0, form.1, &noise, has_key);
        let (first, mut easel) = (Picture::read(&old).unwrap(), Easel::default());
        prop_assert_eq!(shown(&first), colours(&old));
        let mut picture = first.clone();
        for (stroke, colour) in strokes {
            let (mut work, mut grid) = (picture.clone(), picture.pixels.clone());
            let (value, blank) = (work.value_for(colour).unwrap(), work.blank());
            stroke.apply(&mut easel, &mut grid, value, &Medium { blank, is_clear: &|it| is_clear(work.colour_of(it)), turn: |it, _| it });
            picture.take_pixels(grid, &work);
        }
        let new = picture.to_bytes();
        prop_assert_eq!(colours(&new), shown(&picture));
        prop_assert!(holds(&new, b"tEXtAuthor\0a note") && holds(&new, b"prVtsomeone's own") && holds(&new, b"gAMA"));
        let again = Picture::read(&new).unwrap();
        prop_assert_eq!(&again.pixels, &picture.pixels);
        prop_assert_eq!(again.palette().map(|it| &it[..4]), first.palette());
    }

    #[test]
    fn a_damaged_picture_is_refused_or_can_be_written(place: prop::sample::Index, byte: u8, is_cut: bool) {
        let mut bytes = file(ColorType::Indexed, BitDepth::Two, &[1, 2, 3], true);
        let place = place.index(bytes.len());
        if is_cut { bytes.truncate(place) } else { bytes[place] = byte }
        if let Ok(picture) = Picture::read(&bytes) {
            prop_assert_eq!(Picture::read(&picture.to_bytes()).unwrap().pixels, picture.pixels);
        }
    }
}

#[test]
fn what_could_not_be_written_faithfully_is_refused_with_the_reason() {
    let reason = |file: &[u8]| Picture::read(file).err().unwrap();
    assert!(
        reason(&file(ColorType::Rgb, BitDepth::Sixteen, &[1, 2, 3], false)).contains("16 bits")
    );
    let plain = file(ColorType::Rgb, BitDepth::Eight, &[1, 2, 3], false);
    assert!(reason(&[&plain[..], b"a zip"].concat()).contains("after its end"));
    let mut animated = Vec::new();
    let mut encoder = png::Encoder::new(&mut animated, 1, 1);
    encoder.set_animated(1, 0).unwrap();
    encoder.write_header().unwrap().write_image_data(&[0]).unwrap();
    assert!(reason(&animated).contains("animated"));
}

#[test]
fn a_full_palette_takes_no_new_colour() {
    let mut picture = Picture::read(&file(ColorType::Indexed, BitDepth::Two, &[1], false)).unwrap();
    (4..256).for_each(|place| assert_eq!(picture.value_for(0xff11_0000 + place), Ok(place)));
    assert!(picture.value_for(0xff22_0000).unwrap_err().contains("full"));
    assert_eq!((picture.value_for(0xff01_0203), picture.blank()), (Ok(1), 0));
}
