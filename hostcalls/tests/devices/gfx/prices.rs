//! What a tick affords under revision 2, and that revision 1 keeps its prices.

use super::{maps, soft_image};
use crate::rig::{Rig, signature};
use brasa_assets::Bank;

const TICK: u64 = 4_000_000;
/// What a program spends on its loop and on working out the arguments.
const AROUND_A_CALL: u64 = 12;

fn banks() -> [Bank; 2] {
    [Bank::Image(soft_image(16, &[[255; 4]; 256]).into()), maps::map("", &maps::layer("", [1; 4]))]
}

fn cost(rig: &mut Rig, calls: &str) -> u64 {
    let before = rig.vm.stats().cycles;
    rig.draw(calls).vm.stats().cycles - before
}

/// What a call costs in a program's loop, under revision 2 and after some settings.
///
/// The rig also pays for a new stack at each call. That is taken off by making the same call where
/// only its base is charged: out of sight, under revision 1.
fn cost_in_a_loop(calls: &str) -> u64 {
    let (settings, call) = calls.split_once("; ").unwrap_or(("reset", calls));
    let mut first = Rig::with_assets(banks().map(|bank| (bank, true)).into());
    let above_base = cost(Rig::newest(banks()).draw(settings), call)
        - cost(first.draw("clip [0, 0, 0, 0]"), call);
    let syscall = signature(&format!("gfx.{}", call.split_once(' ').unwrap().0));
    let instructions = syscall.params.len() as u64 + 1;
    above_base + u64::from(syscall.cycles) + instructions + AROUND_A_CALL
}

#[test]
fn a_tick_affords_what_the_manual_promises() {
    for (count, share, call) in [
        (20_000, 1, "image [0, 50, 50]"),
        // The dearest angle, at which its box is the largest.
        (8000, 1, "image [0, 50, 50, false, false, 1, 0.785]"),
        (5000, 1, "textured_triangle [0, 0, 0, 0, 0, 16, 0, 16, 0, 0, 16, 0, 16, 2, 3, 4]"),
        (12 * 180, 1, "textured_line [1, 0, 50, 319, 50, 0, 0, 99, 99]"),
        (10_000, 1, "line [0, 0, 319, 179]"),
        (180, 10, "textured_line [0, 0, 50, 319, 50, 0, 0, 99, 99]"),
        (180, 10, "textured_line [1, 0, 50, 319, 50, 0, 0, 99, 99]"),
        (320, 10, "tint [0, 0.5]; textured_line [0, 50, -9, 50, 200, 0, 0, 0, 16]"),
        (1000, 10, "textured_triangle [0, 0, 0, 0, 0, 16, 0, 16, 0, 0, 16, 0, 16]"),
    ] {
        let each = cost_in_a_loop(call);
        assert!(count * each <= TICK / share, "{call} takes {each} cycles");
    }
    assert_eq!(cost_in_a_loop("image [0, 50, 50]"), 120 + 11 + AROUND_A_CALL, "as in the manual");
}

#[test]
fn only_revision_2_charges_for_rows_and_for_mixing() {
    let first = Rig::with_assets(banks().map(|bank| (bank, true)).into());
    let costs = [first, Rig::newest(banks())].map(|mut rig| {
        let unseen = cost(&mut rig, "rect [-9, 0, 1, 1]");
        let [wide, tall] = ["160, 1", "1, 160"].map(|size| format!("rect [0, 0, {size}]"));
        let plain = [cost(&mut rig, &wide), cost(&mut rig, &tall)];
        [plain[0], plain[1], cost(rig.draw("blend [1]"), &tall)].map(|it| it - unseen)
    });
    assert_eq!(
        costs,
        [[20, 20, 20], [24 + 2 + 20, 24 + 320 + 20, (24 + 320 + 20) + (60 + 1120 + 40)]]
    );
}
