//! Shakes gamepads, from a thread that also stops them: not every system takes a duration.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use brasa_player::Rumble;
use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use gilrs_core::FfDevice;

enum Order {
    Plug(usize, Option<FfDevice>),
    Shake(Rumble),
}

/// The motors of every gamepad.
#[derive(Clone)]
pub struct Motors(Sender<Order>);

impl Motors {
    pub(super) fn start() -> Self {
        let (sender, orders) = crossbeam_channel::unbounded();
        std::thread::spawn(move || serve(&orders));
        Self(sender)
    }

    pub(super) fn plug(&self, device: usize, motor: Option<FfDevice>) {
        let _ = self.0.send(Order::Plug(device, motor));
    }

    pub fn shake(&self, rumble: Rumble) {
        let _ = self.0.send(Order::Shake(rumble));
    }
}

fn serve(orders: &Receiver<Order>) {
    let (mut motors, mut stops) = (BTreeMap::new(), BTreeMap::<usize, Instant>::new());
    loop {
        let order = match stops.values().min() {
            Some(&soonest) => orders.recv_deadline(soonest),
            None => orders.recv().map_err(Into::into),
        };
        match order {
            Ok(Order::Plug(device, motor)) => drop(motors.insert(device, motor)),
            Ok(Order::Shake(Rumble { device, strength, length })) => {
                if let Some(Some(motor)) = motors.get_mut(&device) {
                    let power = (strength * f32::from(u16::MAX)) as u16;
                    motor.set_ff_state(power, power, length);
                    stops.insert(device, Instant::now() + length);
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return,
        }
        for (device, _) in stops.extract_if(.., |_, stop| *stop <= Instant::now()) {
            if let Some(Some(motor)) = motors.get_mut(&device) {
                motor.set_ff_state(0, 0, Duration::from_millis(1));
            }
        }
    }
}
