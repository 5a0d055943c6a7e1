//! The game's window, which must run on the main thread and which a build may lack.

use brasa_hostcalls::FrameInput;
use brasa_machine::Error;
use brasa_machine::Machine;

#[cfg(feature = "desktop")]
pub(super) use windowed::{Screen, Screens, beside_window};
#[cfg(not(feature = "desktop"))]
pub(super) use windowless::{Screen, Screens, beside_window};

#[cfg(feature = "desktop")]
mod windowed {
    use super::{Error, FrameInput, Machine};
    use brasa_desktop::window::{Monitor, MonitorWindow, monitor};
    use crossbeam_channel::{Receiver, Sender, bounded};

    /// Asks the main thread for a window.
    pub struct Screens {
        windows: Sender<MonitorWindow>,
        endings: Receiver<Result<(), Error>>,
    }

    pub struct Screen {
        monitor: Monitor,
        endings: Receiver<Result<(), Error>>,
    }

    /// Runs `work` on another thread, and on this one any window that it opens.
    pub fn beside_window<T: Send>(work: impl FnOnce(Screens) -> T + Send) -> T {
        let ((windows, opened), (ended, endings)) = (bounded(1), bounded(1));
        std::thread::scope(|scope| {
            let worker = scope.spawn(|| work(Screens { windows, endings }));
            if let Ok(window) = opened.recv() {
                _ = ended.send(MonitorWindow::run(window));
            }
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        })
    }

    impl Screens {
        pub fn open(&self, title: &str) -> Result<Screen, String> {
            let (monitor, window) = monitor(title);
            self.windows.try_send(window).map_err(|_| "a window is open already")?;
            Ok(Screen { monitor, endings: self.endings.clone() })
        }
    }

    impl Screen {
        pub fn input(&self) -> FrameInput {
            self.monitor.input()
        }

        /// Shows and plays the tick just made, and waits until the next is due.
        pub fn present(&mut self, machine: &mut Machine) {
            self.monitor.play(machine.sound());
            self.monitor.show(machine);
            self.monitor.wait_for_tick();
        }

        pub fn set_stopped(&mut self, stopped: bool, machine: &mut Machine) {
            self.monitor.show(machine);
            self.monitor.set_stopped(stopped);
        }

        /// Once the window has gone, whether it was closed or failed.
        pub fn ending(&self) -> Option<Result<(), Error>> {
            self.monitor.is_closed().then(|| self.endings.recv().unwrap_or(Ok(())))
        }
    }
}

#[cfg(not(feature = "desktop"))]
mod windowless {
    use super::{Error, FrameInput, Machine};

    pub struct Screens;

    pub enum Screen {}

    pub fn beside_window<T>(work: impl FnOnce(Screens) -> T) -> T {
        work(Screens)
    }

    impl Screens {
        pub fn open(&self, _: &str) -> Result<Screen, String> {
            Err("this build of Brasa has no window; launch with `\"headless\": true`".into())
        }
    }

    impl Screen {
        pub fn input(&self) -> FrameInput {
            match *self {}
        }

        pub fn present(&mut self, _: &mut Machine) {}

        pub fn set_stopped(&mut self, _: bool, _: &mut Machine) {}

        pub fn ending(&self) -> Option<Result<(), Error>> {
            None
        }
    }
}
