//! Runs the game, takes it to any moment of its play on any build, and makes all the sound.

use std::collections::VecDeque;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use brasa_desktop::window::Monitor;
use brasa_hostcalls::{FrameInput, MemoryCard, SAMPLES_PER_TICK};
use brasa_machine::{Cartridge, Config, Error, History, SLICE_CYCLES, Timeline};
use crossbeam_channel::{Receiver, Sender, TryRecvError};

use super::Wake;
use super::listening::{Listener, Sound};

/// A game that has just been opened is shown after this many frames, as many fade in from black.
pub const FIRST_SHOWN: u64 = 30;
const MOST_LOG_LINES: usize = 200;
/// A journey longer than this shows its progress, this often.
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);
/// A journey stops this often to look for orders.
const TRAVEL_TIME: Duration = Duration::from_millis(4);

pub enum Order {
    /// Goes to the same moment on this build.
    Build(Cartridge),
    Close,
    /// Plays on from this moment, in place of whatever came after it.
    Play,
    Pause,
    /// Shows the game after so many frames of its play.
    Seek(u64),
    Restart {
        keeps_card: bool,
    },
    /// Plays a sound beside the game's, in place of the last one on that channel.
    Listen(Channel, Option<Sound>),
}

#[derive(Clone, Copy)]
pub enum Channel {
    Document,
    Note,
}

/// How things stand.
#[derive(Default)]
pub struct Status {
    /// The frames up to the moment on show, and in the whole play.
    pub moment: u64,
    pub frames: u64,
    /// How far a long journey to that moment has come, from 0 to 1.
    pub progress: Option<f32>,
    /// Why the game has stopped, if it has.
    pub ending: Option<String>,
    /// What the game has printed, each with its frame.
    pub log: VecDeque<(u64, String)>,
    /// The share of a tick's cycles that the last one used.
    pub load: f32,
    /// The seconds of the document's sound that have been played.
    pub heard: Option<f64>,
    /// The play up to the moment on show, while it stands still.
    pub play: Option<(Config, History)>,
}

#[derive(Clone)]
pub struct Game {
    orders: Sender<Order>,
    status: Arc<Mutex<Status>>,
}

impl Game {
    pub fn start(monitor: Monitor, wake: Wake) -> Self {
        let ((orders, given), status) =
            (crossbeam_channel::unbounded(), Arc::<Mutex<Status>>::default());
        let shared = status.clone();
        super::spawn(move || {
            let (timeline, listeners, told) = (None, [None, None], Instant::now());
            Runner {
                monitor,
                wake,
                status: shared,
                timeline,
                moment: 0,
                is_playing: false,
                listeners,
                told,
            }
            .run(&given);
        });
        Self { orders, status }
    }

    pub fn order(&self, order: Order) {
        let _ = self.orders.send(order);
    }

    pub fn status(&self) -> MutexGuard<'_, Status> {
        lock(&self.status)
    }
}

fn lock(status: &Mutex<Status>) -> MutexGuard<'_, Status> {
    status.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Runner {
    monitor: Monitor,
    wake: Wake,
    status: Arc<Mutex<Status>>,
    timeline: Option<Timeline>,
    /// It stays when a build traps before it, so that the next build gets there.
    moment: u64,
    is_playing: bool,
    listeners: [Option<Listener>; 2],
    /// When the window was last told anything.
    told: Instant,
}

impl Runner {
    fn run(mut self, orders: &Receiver<Order>) {
        loop {
            let is_travelling = self.timeline.as_ref().is_some_and(|it| it.goal().is_some());
            let is_ticking = self.can_tick() || self.listeners.iter().any(Option::is_some);
            let order = match is_travelling || is_ticking {
                true => orders.try_recv(),
                false => orders.recv().map_err(|_| TryRecvError::Disconnected),
            };
            match order {
                Ok(order) => {
                    if let Err(error) = self.obey(order) {
                        lock(&self.status).ending = Some(error.to_string());
                        (self.wake)();
                    }
                    if !is_ticking {
                        self.monitor.start_pacing();
                    }
                }
                Err(TryRecvError::Disconnected) => return,
                // A sound that is being listened to goes on during a journey.
                Err(_) if is_travelling && !(is_ticking && self.monitor.is_tick_due()) => {
                    self.travel()
                }
                Err(_) => self.tick(),
            }
        }
    }

    fn can_tick(&self) -> bool {
        let is_ready = |it: &Timeline| it.goal().is_none() && it.machine.ending().is_none();
        self.is_playing && self.timeline.as_ref().is_some_and(is_ready)
    }

    fn obey(&mut self, order: Order) -> Result<(), Error> {
        self.told = Instant::now();
        match (order, &mut self.timeline) {
            (Order::Listen(channel, sound), _) => {
                self.listeners[channel as usize] = sound.and_then(Listener::new);
                self.tell();
            }
            (Order::Close, _) => {
                (self.timeline, self.is_playing, self.listeners) = (None, false, [None, None]);
                *lock(&self.status) = Status::default();
            }
            (Order::Build(cartridge), None) => {
                self.begin(&cartridge, MemoryCard::default(), FIRST_SHOWN)?
            }
            (Order::Build(cartridge), Some(timeline)) => {
                *timeline = timeline.rebuilt(&cartridge)?;
                timeline.seek_to(self.moment)?;
            }
            (Order::Play, timeline) => {
                self.is_playing = true;
                if let Some(timeline) =
                    timeline.as_mut().filter(|it| self.moment < it.history.frames())
                {
                    timeline.go_back_to(self.moment)?;
                }
            }
            (Order::Pause, _) => {
                self.is_playing = false;
                self.tell();
            }
            (Order::Seek(frames), Some(timeline)) => {
                // Past the end, frames are played with no button down.
                if frames > timeline.history.frames() && timeline.machine.ending().is_none() {
                    timeline.history.hold(timeline.history.frames(), FrameInput::default());
                    timeline.history.truncate(frames);
                }
                self.moment = frames.min(timeline.history.frames()).max(1);
                timeline.seek_to(self.moment)?;
            }
            (Order::Restart { keeps_card }, Some(Timeline { machine, .. })) => {
                let card = if keeps_card { machine.card().clone() } else { MemoryCard::default() };
                let cartridge = machine.cartridge().clone();
                self.begin(&cartridge, card, 1)?;
            }
            (Order::Seek(_) | Order::Restart { .. }, None) => {}
        }
        Ok(())
    }

    /// Starts a new play, and goes so many frames into it.
    fn begin(&mut self, cartridge: &Cartridge, card: MemoryCard, frames: u64) -> Result<(), Error> {
        let mut config = Config::seeded(RandomState::new().hash_one(0) % 1_000_000_000);
        config.card = card;
        let timeline = self.timeline.insert(Timeline::new(cartridge, config)?);
        self.moment = frames;
        lock(&self.status).log.clear();
        timeline.history.truncate(self.moment);
        timeline.seek_to(self.moment)
    }

    fn travel(&mut self) {
        let Some(timeline) = &mut self.timeline else { return };
        let mut printed = Vec::new();
        let from = timeline.machine.frame() + u64::from(!timeline.machine.between_frames());
        let until = Instant::now() + TRAVEL_TIME;
        timeline.travel(|_, tick| {
            printed.extend(tick.log.iter().map(|line| (tick.frame, line.clone())));
            Instant::now() < until
        });
        let has_arrived = timeline.goal().is_none();
        if has_arrived {
            self.monitor.show(&mut timeline.machine);
        }
        self.log(from, printed);
        if has_arrived || self.told.elapsed() > PROGRESS_INTERVAL {
            self.tell();
        }
    }

    fn tick(&mut self) {
        self.monitor.wait_for_tick();
        let (mut sound, can_tick) = (vec![0_i16; 2 * SAMPLES_PER_TICK], self.can_tick());
        if let Some(timeline) = self.timeline.as_mut().filter(|_| can_tick) {
            // During lag the presses wait for the frame that will see them.
            let is_new_frame = timeline.machine.between_frames();
            let tick = timeline.tick(if is_new_frame {
                self.monitor.input()
            } else {
                FrameInput::default()
            });
            tick.rumbles.iter().for_each(|&rumble| self.monitor.rumble(rumble));
            self.monitor.show(&mut timeline.machine);
            sound.copy_from_slice(timeline.machine.sound());
            self.moment = timeline.history.frames();
            lock(&self.status).load = tick.cycles as f32 / SLICE_CYCLES as f32;
            let from = tick.frame + u64::from(!is_new_frame);
            self.log(from, tick.log.into_iter().map(|line| (tick.frame, line)).collect());
        }
        for listener in &mut self.listeners {
            match listener.as_mut().and_then(Listener::tick) {
                Some(more) => {
                    sound.iter_mut().zip(more).for_each(|(sum, &it)| *sum = sum.saturating_add(it))
                }
                None => *listener = None,
            }
        }
        self.monitor.play(&sound);
        self.tell();
    }

    /// Takes `lines` in place of what was printed from the frame `from` on.
    fn log(&self, from: u64, lines: Vec<(u64, String)>) {
        let log = &mut lock(&self.status).log;
        log.truncate(log.partition_point(|(frame, _)| *frame < from));
        log.extend(lines);
        log.drain(..log.len().saturating_sub(MOST_LOG_LINES));
    }

    fn tell(&mut self) {
        let mut status = lock(&self.status);
        status.heard = self.listeners[Channel::Document as usize].as_ref().map(Listener::seconds);
        if let Some(timeline @ Timeline { machine, history, .. }) = &self.timeline {
            (status.moment, status.frames) = (self.moment, history.frames());
            status.progress = timeline.goal().map(|goal| machine.frame() as f32 / goal as f32);
            status.ending = machine.ending().map(|ending| {
                machine
                    .cartridge()
                    .fault(ending, machine.frame())
                    .unwrap_or("The program has ended".into())
            });
            status.play = (!self.is_playing).then(|| {
                let mut history = history.clone();
                history.truncate(self.moment);
                (machine.config().clone(), history)
            });
        }
        self.told = Instant::now();
        (self.wake)();
    }
}
