//! Sound as a real server hears it.

use std::io::Read;
use std::process::Stdio;

use crate::desk::{Desk, Process, eventually};

/// A PulseAudio server whose one device has this rate, channel count and sample type.
pub fn plug_in(desk: &Desk, device: &str) -> Process {
    desk.write("alsa.conf", "pcm.!default { type pulse }");
    let socket = desk.path("pulse.sock");
    let mut command = desk.line(
        "pulseaudio -n --daemonize=no --exit-idle-time=-1 --use-pid-file=no --disable-shm=yes",
    );
    command
        .arg("-L")
        .arg(format!("module-native-protocol-unix socket={} auth-anonymous=1", socket.display()));
    command.arg("-L").arg(format!("module-null-sink sink_name=cap norewinds=1 {device}"));
    let server = Process::start(command.stderr(Stdio::null()));
    eventually("the sound server", || {
        desk.line("pactl info").output().unwrap().status.success().then_some(())
    });
    server
}

/// Listens until a tenth of a second holds the probe's 440 Hz, every wave of it the right length.
#[track_caller]
fn await_tone(desk: &Desk) {
    let line = "parec -d cap.monitor --format=s16le --rate=48000 --channels=1 --latency-msec=20";
    let mut recorder = Process::start(desk.line(line).stdout(Stdio::piped()));
    let mut bytes = [0; 2 * 4800];
    eventually("an unbroken tone", || {
        recorder.0.stdout.as_mut()?.read_exact(&mut bytes).unwrap();
        let samples: Vec<_> = bytes.chunks(2).map(|b| i16::from_le_bytes([b[0], b[1]])).collect();
        let rises: Vec<_> =
            (1..samples.len()).filter(|&n| samples[n - 1] < 0 && samples[n] >= 0).collect();
        let is_even = rises.windows(2).all(|pair| (108..=110).contains(&(pair[1] - pair[0])));
        (rises.len() >= 43 && is_even && samples.iter().any(|&sample| sample > 500)).then_some(())
    });
}

#[test]
fn sound_follows_devices_as_they_come_and_go() {
    let desk = Desk::new();
    let first = plug_in(&desk, "rate=48000 channels=2 format=float32le");
    let window = desk.play(&mut desk.line("brasa probe.brasa"));
    await_tone(&desk);
    assert!(!desk.read("err.txt").contains("without sound"));

    drop(first);
    desk.await_text("err.txt", "without sound");
    desk.keys("z");
    desk.await_text("out.txt", "p1 a down");

    for device in ["rate=44100 channels=1 format=s16le", "rate=96000 channels=6 format=s32le"] {
        let _server = plug_in(&desk, device);
        await_tone(&desk);
    }
    assert_eq!(window.quit(), Some(0));
}
