//! Graphs of the machine's load, beside the picture.

use super::Model;
use super::painter::{LINE, Painter};
use super::theme::{ASH, COAL, EDGE, EMBER, FLAME, GOLD, NIGHT, PAPER};
use crate::canvas::{Color, Rect, mix, rect};
use crate::engine::{Meters, Reading};
use brasa_machine::wording::grouped;
use brasa_machine::{SLICE_CYCLES, TICKS_PER_SECOND};

/// The width of the panel.
pub const WIDTH: i32 = Meters::LENGTH as i32 + 2 * PADDING;
const PADDING: i32 = 10;
const TALLEST_GRAPH: i32 = 80;
const TICK_MICROS: u64 = 1_000_000 / TICKS_PER_SECOND as u64;

struct Graph {
    name: &'static str,
    read: fn(&Reading) -> u64,
    /// 0 if there is none.
    limit: u64,
    spell: fn(u64) -> String,
    color: Color,
}

/// Draws the panel, `height` tall.
pub fn draw(painter: &mut Painter, height: i32, model: &Model) {
    painter.fill(rect(0, 0, WIDTH, height + 1), COAL);
    painter.fill(rect(0, 0, 1, height + 1), EDGE);
    painter.text(&format!("Frame {}", grouped(model.frame)), (PADDING, 6), PAPER);
    let count = |is: fn(&Reading) -> bool| model.meters.readings.iter().filter(|r| is(r)).count();
    let (verdict, color) = match (count(|reading| reading.lagged), count(is_slow)) {
        (0, 0) => ("no lag".into(), ASH),
        (0, slow) => (format!("{slow} slow"), FLAME),
        (lagged, _) => (format!("{lagged} lag"), FLAME),
    };
    painter.text_before(&verdict, (WIDTH - PADDING, 6), color);

    let (heap_limit, voices) = (model.meters.heap_limit, brasa_hostcalls::VOICES as u64);
    let graphs = [
        Graph {
            name: "Cycles",
            read: |r| r.cycles,
            limit: SLICE_CYCLES,
            spell: short,
            color: EMBER,
        },
        Graph { name: "Time", read: micros, limit: TICK_MICROS, spell: millis, color: 0x8ec5ff },
        Graph { name: "Heap", read: |r| r.heap, limit: heap_limit, spell: bytes, color: GOLD },
        Graph {
            name: "Coroutines",
            read: |r| r.coroutines,
            limit: 0,
            spell: short,
            color: 0x7fd1b9,
        },
        Graph { name: "Voices", read: |r| r.voices, limit: voices, spell: short, color: 0xb89cff },
    ];
    let pitch = ((height - 24) / graphs.len() as i32).min(TALLEST_GRAPH);
    for (row, graph) in (0..).zip(graphs) {
        graph.draw(
            painter,
            rect(PADDING, 23 + row * pitch, WIDTH - 2 * PADDING, pitch - 6),
            &model.meters,
        );
    }
}

impl Graph {
    /// The bar shows the latest value against the limit. The plot under it is scaled to its own
    /// peak, since most games use too little of the limit to see otherwise.
    fn draw(&self, painter: &mut Painter, area: Rect, meters: &Meters) {
        let latest = meters.readings.back().map_or(0, self.read);
        let peak = meters.readings.iter().map(self.read).max().unwrap_or(0);
        let mut figure = (self.spell)(latest);
        if self.limit > 0 {
            figure = format!("{figure} / {}", (self.spell)(self.limit));
            let used = (latest.min(self.limit) * area.w as u64).div_ceil(self.limit) as i32;
            painter.fill(rect(area.x, area.y + LINE + 1, area.w, 2), EDGE);
            painter.fill(rect(area.x, area.y + LINE + 1, used, 2), self.color);
        }
        painter.text(self.name, (area.x, area.y), self.color);
        painter.text_before(&figure, (area.right(), area.y), PAPER);

        let plot = Rect { y: area.y + LINE + 4, h: area.h - LINE - 4, ..area };
        painter.fill(plot, NIGHT);
        let room = (plot.h - LINE - 2).max(0) as u64;
        for (x, reading) in (plot.x..plot.right()).rev().zip(meters.readings.iter().rev()) {
            let height = ((self.read)(reading) * room).div_ceil(peak.max(1)) as i32;
            let color = if reading.lagged || is_slow(reading) { FLAME } else { self.color };
            painter.fill(rect(x, plot.bottom() - height, 1, height), mix(NIGHT, color, 80));
            painter.fill(rect(x, plot.bottom() - height, 1, height.min(1)), color);
        }
        painter.text(&format!("peak {}", (self.spell)(peak)), (plot.x + 3, plot.y + 1), ASH);
    }
}

fn micros(reading: &Reading) -> u64 {
    reading.time.as_micros() as u64
}

/// Whether this computer took longer over a tick than a tick lasts, whatever its cycles.
fn is_slow(reading: &Reading) -> bool {
    micros(reading) > TICK_MICROS
}

fn millis(micros: u64) -> String {
    let decimals = match micros {
        0..1000 => 2,
        1000..100_000 => 1,
        _ => 0,
    };
    format!("{:.decimals$} ms", micros as f64 / 1000.0)
}

fn short(number: u64) -> String {
    match number {
        0..10_000 => grouped(number),
        10_000..1_000_000 => format!("{}k", number / 1000),
        _ => format!("{:.1}M", number as f64 / 1e6),
    }
}

fn bytes(number: u64) -> String {
    match number.div_ceil(1024) {
        kib @ 0..10_240 => format!("{} KiB", grouped(kib)),
        kib => format!("{} MiB", grouped(kib / 1024)),
    }
}
