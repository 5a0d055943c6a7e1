use brasa_machine::Cartridge;

pub fn build(source: &str) -> Cartridge {
    let host = brasa_hostcalls::host();
    let options = brasa_compiler::Options::new(host.interface());
    let compiled = brasa_compiler::compile("game.brasa", &mut |_| Ok(source.to_owned()), &options);
    let image = compiled.unwrap_or_else(|messages| panic!("{messages}")).image;
    Cartridge::from_bytes("game", image.to_bytes()).unwrap()
}

/// Logs all that it can see of the newer devices. A frame with the middle button down lags.
pub const READER: &str = r#"fn frame() {
    if input.mouse_down(Mouse.Middle) { for i in 0..1_000_000 {} }
    let x, y = input.stick(1, true)
    let mouse = "{input.mouse_down(Mouse.Right)} {input.wheel()}"
    print("{x} {y} {mouse} {keyboard.down(Key.Space)} {keyboard.text()}")
}"#;
