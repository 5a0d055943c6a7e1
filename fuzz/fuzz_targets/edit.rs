//! Any bytes are refused by the studio, or give a document that it writes faithfully.
#![no_main]

use brasa_hostcalls::sheet::sound_alike;
use brasa_studio::document::map::Map;
use brasa_studio::document::picture::Picture;
use brasa_studio::document::text::Text;
use brasa_studio::document::tune::Tune;
use brasa_studio::document::{effect, palettes};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(picture) = Picture::read(file) {
        assert!(Picture::read(&picture.to_bytes()).unwrap().pixels == picture.pixels);
    }
    if let Ok(map) = Map::read(file) {
        assert_eq!(map.to_bytes(), file);
    }
    let Ok(text) = Text::read(file) else { return };
    palettes::read(text.as_str());
    if let Some(effect) = effect::Effect::read(text.as_str()) {
        let _ = effect::Knob::ALL.map(|knob| effect.get(knob));
    }
    if let Ok(mut tune) = Tune::read(text.as_str())
        && let Some(part) = tune.parts.first().cloned()
        && tune.rewrite(0, &part).is_ok()
    {
        assert!(sound_alike(text.as_str(), tune.text()), "{}", tune.text());
    }
});
