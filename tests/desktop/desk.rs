//! A private X display and home folder, and programs running on them.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

pub const BRASA: &str = env!("CARGO_BIN_EXE_brasa");
pub const PROBE: &str = include_str!("probe.brasa");

/// Polls until `check` gives something. The limit is far beyond what a loaded machine needs.
#[track_caller]
pub fn eventually<T>(what: &str, mut check: impl FnMut() -> Option<T>) -> T {
    let limit = Instant::now() + Duration::from_secs(90);
    loop {
        if let Some(found) = check() {
            return found;
        }
        assert!(Instant::now() < limit, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// A process that ends with the test.
pub struct Process(pub Child);

impl Process {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap_or_else(|error| panic!("cannot start {command:?}: {error}")))
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Runs `command`, which must succeed, and gives its output.
#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8_lossy(&output.stdout).trim().to_owned()
}

/// A desktop with no window manager, no sound card, no GPU and no message bus.
pub struct Desk {
    display: String,
    _server: Process,
    home: TempDir,
}

impl Desk {
    pub fn new() -> Self {
        let mut command = Command::new("Xvfb");
        command.args("-displayfd 1 -noreset -nolisten tcp -screen 0 1920x1080x24".split(' '));
        let mut server = Process::start(command.stdout(Stdio::piped()).stderr(Stdio::null()));
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        let desk = Self {
            display: format!(":{}", number.trim()),
            _server: server,
            home: TempDir::new().unwrap(),
        };
        desk.write("alsa.conf", "");
        desk.write("probe.brasa", PROBE);
        desk
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.home.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap_or_default()).into_owned()
    }

    /// `program`, in the home folder, seeing nothing of the real desktop.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.home.path()).env_clear().stdin(Stdio::null());
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command.env("HOME", self.home.path()).env("XDG_RUNTIME_DIR", self.home.path());
        command.env("DISPLAY", &self.display).env("LANG", "C.UTF-8");
        command.env("DBUS_SESSION_BUS_ADDRESS", "disabled:").env("NO_AT_BRIDGE", "1");
        command.env("BRASA_PLAYERS", self.path("players"));
        command.env("ALSA_CONFIG_PATH", self.path("alsa.conf"));
        command.env("PULSE_SERVER", format!("unix:{}", self.path("pulse.sock").display()));
        command.env("VK_ICD_FILENAMES", "/nonexistent").env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }

    /// A program and its arguments, split at spaces. `brasa` is the one under test.
    pub fn line(&self, line: &str) -> Command {
        let mut words = line.split(' ');
        let mut command =
            self.command(words.next().filter(|&name| name != "brasa").unwrap_or(BRASA));
        command.args(words);
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> String {
        succeed(&mut self.line(line))
    }

    /// Starts `command` with its output in `out.txt` and `err.txt`.
    pub fn start(&self, command: &mut Command) -> Process {
        let file = |name| File::create(self.path(name)).unwrap();
        Process::start(command.stdout(file("out.txt")).stderr(file("err.txt")))
    }

    /// Starts `command`, and gives its window the focus.
    pub fn open(&self, command: &mut Command) -> Window<'_> {
        self.adopt(self.start(command))
    }

    /// Waits for the window of `process`, and gives it the focus.
    pub fn adopt(&self, process: Process) -> Window<'_> {
        Window { id: self.focus("brasa"), desk: self, process }
    }

    /// Starts the probe, and waits until it runs.
    pub fn play(&self, command: &mut Command) -> Window<'_> {
        let window = self.open(command);
        self.await_text("out.txt", "ready");
        window
    }

    /// Waits for a window of `class` and gives it the focus, since keys sent sooner are lost.
    pub fn focus(&self, class: &str) -> String {
        eventually(&format!("a window of {class}"), || {
            let found = self
                .line(&format!("xdotool search --onlyvisible --class {class}"))
                .output()
                .ok()?;
            let id = String::from_utf8(found.stdout).ok()?.lines().last()?.to_owned();
            let focused = self.line(&format!("xdotool windowfocus --sync {id}")).output().ok()?;
            focused.status.success().then_some(id)
        })
    }

    /// Compiles the C `source` of a mock into a shared library called `name`.
    pub fn library(&self, name: &str, source: &str) -> PathBuf {
        let (source, library) = (self.write("mock.c", source), self.write(name, ""));
        succeed(self.line("cc -shared -fPIC -o").arg(&library).arg(source).arg("-ldl"));
        library
    }

    /// Waits until the whole display satisfies `wanted`.
    #[track_caller]
    pub fn await_screen(&self, what: &str, wanted: impl Fn(&Shot) -> bool) -> Shot {
        self.await_shot("root", what, wanted)
    }

    #[track_caller]
    fn await_shot(&self, window: &str, what: &str, wanted: impl Fn(&Shot) -> bool) -> Shot {
        let line = format!("import -silent -depth 8 -window {window} PNG24:-");
        eventually(what, || Shot::decode(&self.line(&line).output().ok()?.stdout).filter(&wanted))
    }

    /// Takes the focus from every window.
    pub fn blur(&self) {
        let root = self.run("xdotool search --maxdepth 0 .*");
        self.run(&format!("xdotool windowfocus {root}"));
    }

    #[track_caller]
    pub fn await_text(&self, file: &str, text: &str) {
        eventually(&format!("`{text}` in {file}"), || self.read(file).contains(text).then_some(()));
    }

    pub fn keys(&self, keys: &str) {
        self.run(&format!("xdotool key {keys}"));
    }
}

/// The program and its window.
pub struct Window<'a> {
    pub id: String,
    pub process: Process,
    desk: &'a Desk,
}

impl Window<'_> {
    #[track_caller]
    pub fn await_title(&self, title: &str) {
        let line = format!("xdotool getwindowname {}", self.id);
        eventually(&format!("the title `{title}`"), || {
            (self.desk.run(&line) == title).then_some(())
        });
    }

    pub fn resize(&self, width: usize, height: usize) {
        self.desk.run(&format!("xdotool windowsize {} {width} {height}", self.id));
    }

    /// Waits until the window's pixels satisfy `wanted`.
    #[track_caller]
    pub fn await_shot(&self, what: &str, wanted: impl Fn(&Shot) -> bool) -> Shot {
        self.desk.await_shot(&self.id, what, wanted)
    }

    /// Waits for the program to end, and gives its exit status.
    #[track_caller]
    pub fn status(mut self) -> Option<i32> {
        eventually("the program to end", || self.process.0.try_wait().unwrap()).code()
    }

    /// Quits from the pause menu.
    #[track_caller]
    pub fn quit(self) -> Option<i32> {
        self.desk.keys("Escape Up Return");
        self.status()
    }
}

/// A picture, as `0xRRGGBB`.
#[derive(PartialEq)]
pub struct Shot {
    pub width: usize,
    pub pixels: Vec<u32>,
}

impl Shot {
    pub fn decode(file: &[u8]) -> Option<Self> {
        let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().ok()?;
        let mut bytes = vec![0; reader.output_buffer_size()?];
        let info = reader.next_frame(&mut bytes).ok()?;
        let pixels = bytes.chunks(info.color_type.samples());
        let pixels = pixels.map(|rgb| u32::from_be_bytes([0, rgb[0], rgb[1], rgb[2]])).collect();
        Some(Self { width: info.width as usize, pixels })
    }

    /// The first column that has `color`.
    pub fn find(&self, color: u32) -> Option<usize> {
        self.pixels.iter().position(|&pixel| pixel == color).map(|index| index % self.width)
    }

    /// Whether something is selected, which means that a menu or a dialog is on show.
    pub fn has_menu(&self) -> bool {
        self.find(0xff8a2b).is_some()
    }
}
