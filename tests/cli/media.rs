//! Screenshots, sound files and animations, read back as a viewer would.

use crate::support::{GAME, PLAY, Sandbox};

#[test]
fn a_screenshot_is_the_last_picture() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("play.replay", PLAY)]);
    sandbox.report("game.brasa --input play.replay --screenshot new/folder/s.png", 0);
    let picture = sandbox.png("new/folder/s.png");
    assert_eq!(picture.size, (320, 180));
    assert_eq!([54, 55].map(|x| picture.at(x, 20)), [[0, 0, 0x84], [255; 3]]);
}

#[test]
fn a_wav_has_800_samples_a_tick_with_the_note_at_its_time_and_pitch() {
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("play.replay", PLAY)]);
    sandbox.report("game.brasa --input play.replay --wav s.wav", 0);
    let reader = hound::WavReader::open(sandbox.path("s.wav")).unwrap();
    assert_eq!((reader.spec().channels, reader.spec().sample_rate), (2, 48_000));
    let left: Vec<i16> = reader.into_samples().step_by(2).map(Result::unwrap).collect();
    assert_eq!(left.len(), 300 * 800);
    assert_eq!(left.iter().position(|&sample| sample != 0).unwrap() / 800, 30);
    let periods = left.windows(2).filter(|pair| pair[0] < 0 && pair[1] >= 0).count();
    assert!((219..=224).contains(&periods), "{periods} periods in half a second");
}

/// Each frame's delay, and the screen once the last has been drawn.
fn play_gif(bytes: &[u8]) -> (Vec<u16>, Vec<u8>) {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut decoder = options.read_info(bytes).unwrap();
    let (mut delays, mut screen) = (Vec::new(), vec![0; 320 * 180 * 3]);
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        delays.push(frame.delay);
        let (left, top, width) = (frame.left as usize, frame.top as usize, frame.width as usize);
        for (index, pixel) in frame.buffer.chunks(4).enumerate() {
            let at = (top + index / width) * 320 + left + index % width;
            screen[3 * at..][..3].copy_from_slice(&pixel[..3]);
        }
    }
    (delays, screen)
}

#[test]
fn a_gif_lasts_as_long_as_the_run_and_ends_on_its_picture() {
    let moving = "brasa-replay 1\n0 p1 right\n241 end\n";
    let sandbox = Sandbox::with(&[("game.brasa", GAME), ("still", PLAY), ("moving", moving)]);
    for (input, centiseconds, pictures) in [("still", 500, 23), ("moving", 402, 121)] {
        sandbox.report(&format!("game.brasa --input {input} --gif a.gif --screenshot s.png"), 0);
        let (delays, screen) = play_gif(&sandbox.bytes("a.gif"));
        assert_eq!((delays.iter().sum::<u16>(), delays.len()), (centiseconds, pictures));
        assert!(delays.iter().all(|&delay| delay >= 2), "{delays:?}");
        assert!(screen == sandbox.png("s.png").rgb);
    }
}

#[test]
fn a_gif_of_more_than_256_colours_stays_close() {
    let source = "fn init() { for x in 0..32 { for y in 0..18 {\n\
        gfx.rect(x * 10, y * 10, 10, 10, gfx.rgb(x * 8, y * 14, 128)) } } }";
    let sandbox = Sandbox::with(&[("many.brasa", source)]);
    sandbox.report("many.brasa --gif a.gif --screenshot s.png", 0);
    let (shown, exact) = (play_gif(&sandbox.bytes("a.gif")).1, sandbox.png("s.png").rgb);
    let error: usize = shown.iter().zip(&exact).map(|(a, b)| usize::from(a.abs_diff(*b))).sum();
    assert!(error / exact.len() < 8, "a mean error of {}", error / exact.len());
}
