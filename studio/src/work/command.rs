//! Runs one of the `brasa` program's own commands, and gathers what it prints.

use std::ffi::OsStr;
use std::io::{self, BufRead, BufReader};
use std::path::Path;
use std::process::{self, Child, Stdio};

use crossbeam_channel::{Receiver, TryRecvError};

use super::Wake;

/// Dropping it ends the command.
pub struct Command {
    child: Child,
    printed: Receiver<String>,
    pub lines: Vec<String>,
    /// Whether it succeeded, once it has ended.
    pub outcome: Option<bool>,
}

impl Command {
    pub fn start(folder: &Path, arguments: &[&OsStr], wake: Wake) -> io::Result<Self> {
        let (output, writer) = io::pipe()?;
        let mut command = process::Command::new(std::env::current_exe()?);
        command.args(arguments).current_dir(folder).stdin(Stdio::null());
        let child = command.stdout(writer.try_clone()?).stderr(writer).spawn()?;
        let (tell, printed) = crossbeam_channel::unbounded();
        super::spawn(move || {
            for line in BufReader::new(output).split(b'\n').map_while(Result::ok) {
                let _ = tell.send(String::from_utf8_lossy(&line).trim_end().to_owned());
                wake();
            }
            drop(tell);
            wake();
        });
        Ok(Self { child, printed, lines: Vec::new(), outcome: None })
    }

    /// Takes in what it has printed since the last call.
    pub fn update(&mut self) {
        while self.outcome.is_none() {
            match self.printed.try_recv() {
                Ok(line) => self.lines.push(line),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) => {
                    self.outcome = Some(self.child.wait().is_ok_and(|status| status.success()));
                }
            }
        }
    }
}

impl Drop for Command {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

/// Opens a folder in the system's file manager.
pub fn show_folder(folder: &Path) -> io::Result<()> {
    let program = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    let mut child = process::Command::new(program).arg(".").current_dir(folder).spawn()?;
    std::thread::spawn(move || child.wait());
    Ok(())
}
