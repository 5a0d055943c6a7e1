//! A scratch folder to run the program in, and ways to look at what it did.

use std::io::{BufRead, BufReader, Cursor};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs, thread};

pub const BRASA: &str = env!("CARGO_BIN_EXE_brasa");
const PATIENCE: Duration = Duration::from_secs(120);

/// A box that the pad moves, which beeps and logs when A is pressed.
pub const GAME: &str = r#"
var x = 10
fn frame() {
    if input.down(Button.Right) { x += 1 }
    if input.pressed(Button.A) {
        audio.tone(440, seconds: 0.5)
        print("beep at {x}")
    }
    gfx.clear(0x000080)
    gfx.rect(x, 20, 8, 8, 0xffffff)
    // hook
}
"#;
pub const PLAY: &str = "brasa-replay 1\nseed 7\n0 p1 right\n30 p1 right a\n45 p1 -\n300 end\n";

/// [`GAME`] with `code` at the end of each frame.
pub fn game_with(code: &str) -> String {
    GAME.replace("// hook", code)
}

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The working folder and the home folder of the runs in one test.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with(files: &[(&str, &str)]) -> Self {
        let sandbox = Self::new();
        files.iter().for_each(|(name, text)| sandbox.write(name, text));
        sandbox
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    /// Makes a cartridge folder whose id is its name and which has every capability.
    pub fn write_game(&self, folder: &str, source: &str) {
        let capabilities = r#"["gfx", "audio", "input", "asset", "mem", "log"]"#;
        let manifest = format!("id = {folder:?}\ncapabilities = {capabilities}\n");
        self.write(format!("{folder}/cart.toml"), manifest);
        self.write(format!("{folder}/main.brasa"), source);
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_slice(&self.bytes(name)).unwrap()
    }

    pub fn png(&self, name: &str) -> Png {
        let mut reader = png::Decoder::new(Cursor::new(self.bytes(name))).read_info().unwrap();
        let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut rgb).unwrap();
        Png { size: (info.width, info.height), rgb }
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("HOME", self.path("home")).stdin(Stdio::null());
        command.env("XDG_DATA_HOME", self.path("home/data"));
        command.env("XDG_CONFIG_HOME", self.path("home/config"));
        command
    }

    /// Runs `brasa` with `arguments`, which are split at spaces.
    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(self.command(BRASA).args(arguments.split(' ')))
    }

    /// Runs a headless game that must exit with `status`, and gives its report.
    #[track_caller]
    pub fn report(&self, arguments: &str, status: i32) -> serde_json::Value {
        self.run(&format!("run --headless --report report.json {arguments}")).exits(status);
        self.json("report.json")
    }

    /// Starts `brasa` with its output going to the files `stdout` and `stderr`.
    pub fn start(&self, arguments: &str) -> Running {
        self.start_as(self.command(BRASA), arguments)
    }

    pub fn start_as(&self, mut command: Command, arguments: &str) -> Running {
        let file = |name| fs::File::create(self.path(name)).unwrap();
        command.args(arguments.split(' ')).stdout(file("stdout")).stderr(file("stderr"));
        Running(command.spawn().unwrap())
    }

    /// Starts `brasa`, reads one line of its output and closes the pipe.
    pub fn first_line(&self, arguments: &str) -> (String, Option<i32>) {
        let mut command = self.command(BRASA);
        let child = command.args(arguments.split(' ')).stdout(Stdio::piped()).spawn();
        let (mut running, mut line) = (Running(child.unwrap()), String::new());
        BufReader::new(running.0.stdout.take().unwrap()).read_line(&mut line).unwrap();
        (line, running.0.wait().unwrap().code())
    }
}

pub struct Png {
    pub size: (u32, u32),
    pub rgb: Vec<u8>,
}

impl Png {
    pub fn at(&self, x: usize, y: usize) -> &[u8] {
        &self.rgb[3 * (y * self.size.0 as usize + x)..][..3]
    }
}

/// A process that is killed when this is dropped.
pub struct Running(pub Child);

impl Running {
    /// Sends it Ctrl-C, and gives the signal that it dies of.
    #[cfg(unix)]
    pub fn interrupt(self) -> Option<i32> {
        self.stop_with("INT")
    }

    /// Sends it the signal of this name, and gives the one that it dies of.
    #[cfg(unix)]
    pub fn stop_with(mut self, signal: &str) -> Option<i32> {
        self.send(signal);
        std::os::unix::process::ExitStatusExt::signal(&self.0.wait().unwrap())
    }

    #[cfg(unix)]
    pub fn send(&self, signal: &str) {
        Ran::of(Command::new("sh").args(["-c", &format!("kill -{signal} {}", self.0.id())]))
            .exits(0);
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
        Self { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard error has `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in:\n{}", self.stderr);
        self
    }

    /// Asserts that standard output has `words`.
    #[track_caller]
    pub fn prints(self, words: &str) -> Self {
        assert!(self.stdout.contains(words), "no {words:?} in:\n{}", self.stdout);
        self
    }
}

#[track_caller]
pub fn wait_until(what: &str, mut happened: impl FnMut() -> bool) {
    let started = Instant::now();
    while !happened() {
        assert!(started.elapsed() < PATIENCE, "gave up waiting until {what}");
        thread::sleep(Duration::from_millis(2));
    }
}

/// `text` as Windows programs save it.
pub fn encodings(text: &str) -> [Vec<u8>; 4] {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |order: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(order).collect();
    let little: Vec<u8> = utf16(u16::to_le_bytes);
    [windows.clone().into_bytes(), utf16(u16::to_be_bytes), little[2..].to_vec(), little]
}

/// A PNG of one colour.
pub fn plain_png(width: u32, height: u32, color: [u8; 3]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(png::ColorType::Rgb);
    let pixels = color.repeat((width * height) as usize);
    encoder.write_header().unwrap().write_image_data(&pixels).unwrap();
    bytes
}
