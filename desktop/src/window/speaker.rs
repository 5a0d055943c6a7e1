//! The system's sound device, through cpal.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};
use cpal::{BufferSize, ErrorKind, FromSample, SampleFormat, SizedSample, StreamConfig};
use crossbeam_channel::{RecvTimeoutError, Sender};

use super::sound::{Backend, Playback, Supervisor, Tap};

const CHECK_INTERVAL: Duration = Duration::from_secs(1);
/// Callbacks a second to ask for. The device holds two, which adds 20 ms of delay.
const CALLBACK_RATE: u32 = 100;
/// Checks without a callback after which a stream counts as dead. A sleeping device can take
/// a couple of seconds to start.
const PATIENCE: u32 = 3;

/// Sound plays until this is dropped.
pub struct Speaker {
    _stop: Sender<()>,
}

/// Plays `tap` on the default device. Devices are opened on a thread, since that can take
/// seconds. `lost` is given the cause whenever sound is lost.
pub fn start(tap: Tap, lost: impl Fn(String) + Send + 'static) -> Speaker {
    let (stop, stopped) = crossbeam_channel::bounded(0);
    std::thread::spawn(move || {
        let mut supervisor = Supervisor::new(Devices(cpal::default_host()), tap);
        loop {
            // ALSA would print a screenful at each attempt. This collects it, and drops the last lot.
            #[cfg(target_os = "linux")]
            let _ = alsa::Output::local_error_handler();
            supervisor.check().map(&lost);
            if stopped.recv_timeout(CHECK_INTERVAL) != Err(RecvTimeoutError::Timeout) {
                break;
            }
        }
    });
    Speaker { _stop: stop }
}

struct Devices(cpal::Host);

struct Output {
    _stream: cpal::Stream,
    device: Option<cpal::DeviceId>,
    health: Arc<Health>,
    silent_checks: u32,
}

#[derive(Default)]
struct Health {
    called: AtomicBool,
    broken: AtomicBool,
}

impl Backend for Devices {
    type Stream = Output;

    fn open(&mut self, tap: &Tap) -> Result<Output, String> {
        let device = self.0.default_output_device().ok_or("there is no sound device")?;
        open(&device, tap).map_err(|error| error.to_string())
    }

    fn is_sound(&mut self, output: &mut Output) -> bool {
        let called = output.health.called.swap(false, Relaxed);
        output.silent_checks = if called { 0 } else { output.silent_checks + 1 };
        let default = self.0.default_output_device().and_then(|device| device.id().ok());
        output.silent_checks < PATIENCE
            && !output.health.broken.load(Relaxed)
            && default == output.device
    }
}

fn open(device: &cpal::Device, tap: &Tap) -> Result<Output, cpal::Error> {
    let preferred = device.default_output_config()?;
    let build = |buffer_size| {
        let config = StreamConfig { buffer_size, ..preferred.config() };
        let mut playback = tap.attach(config.sample_rate, config.channels);
        let health = Arc::new(Health::default());
        let (on_data, on_error) = (health.clone(), health.clone());
        let stream = device.build_output_stream_raw(
            config,
            preferred.sample_format(),
            move |data, _| {
                on_data.called.store(true, Relaxed);
                fill(&mut playback, data);
            },
            move |error| {
                // Other kinds are also reported on streams that play on.
                if matches!(
                    error.kind(),
                    ErrorKind::DeviceNotAvailable | ErrorKind::StreamInvalidated
                ) {
                    on_error.broken.store(true, Relaxed);
                }
            },
            None,
        )?;
        stream.play()?;
        Ok(Output { _stream: stream, device: device.id().ok(), health, silent_checks: 0 })
    };
    build(BufferSize::Fixed(preferred.sample_rate() / CALLBACK_RATE))
        .or_else(|_: cpal::Error| build(BufferSize::Default))
}

fn fill(playback: &mut Playback, data: &mut cpal::Data) {
    let fill = match data.sample_format() {
        SampleFormat::I8 => fill_as::<i8>,
        SampleFormat::I16 => fill_as::<i16>,
        SampleFormat::I24 => fill_as::<cpal::I24>,
        SampleFormat::I32 => fill_as::<i32>,
        SampleFormat::I64 => fill_as::<i64>,
        SampleFormat::U8 => fill_as::<u8>,
        SampleFormat::U16 => fill_as::<u16>,
        SampleFormat::U24 => fill_as::<cpal::U24>,
        SampleFormat::U32 => fill_as::<u32>,
        SampleFormat::U64 => fill_as::<u64>,
        SampleFormat::F32 => fill_as::<f32>,
        SampleFormat::F64 => fill_as::<f64>,
        // Only bit streams are left, and cpal hands those over silent.
        _ => return,
    };
    fill(playback, data);
}

fn fill_as<T: SizedSample + FromSample<f32>>(playback: &mut Playback, data: &mut cpal::Data) {
    if let Some(buffer) = data.as_slice_mut::<T>() {
        playback.fill(buffer, T::from_sample);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::window::sound::Feed;

    /// What the device gets for the highest sample on the left and the lowest on the right.
    fn extremes<T: SizedSample + FromSample<f32>>() -> [T; 2] {
        let mut feed = Feed::default();
        let mut playback = feed.tap().attach(48_000, 2);
        let mut buffer = vec![T::EQUILIBRIUM; 1600];
        for _ in 0..8 {
            feed.play(&[i16::MAX, i16::MIN].repeat(800));
            playback.fill(&mut buffer, T::from_sample);
        }
        [buffer[0], buffer[1]]
    }

    #[test]
    fn full_scale_fits_every_kind_of_sample() {
        assert_eq!(extremes::<u8>(), [255, 0]);
        assert_eq!(extremes::<i16>(), [32_767, -32_768]);
        assert_eq!(extremes::<u16>(), [65_535, 0]);
        assert_eq!(extremes::<cpal::I24>().map(|sample| sample.inner()), [0x7fff00, -0x800000]);
        assert_eq!(extremes::<i32>(), [0x7fff_0000, i32::MIN]);
        assert_eq!(extremes::<f64>(), [32_767.0 / 32_768.0, -1.0]);
    }
}
