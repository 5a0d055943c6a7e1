//! A profile as text.

use super::Profile;
use super::tree::{Name, ROOT, percent};
use brasa_machine::wording::{count, grouped};
use brasa_machine::{SLICE_CYCLES, TICKS_PER_SECOND};
use std::cmp::Reverse;
use std::time::Duration;

/// A function or syscall, wherever it was called from.
struct Account<'a> {
    name: &'a Name,
    own: u64,
    total: u64,
}

impl Profile {
    /// A summary, then cycles by function and by syscall, then the worst frames.
    pub fn tables(&self) -> String {
        let totals = self.tree.totals();
        let all = totals[ROOT];
        let (syscalls, functions): (Vec<_>, Vec<_>) =
            self.accounts(&totals).into_iter().partition(|account| account.name.is_syscall);
        let functions = functions.iter().map(|Account { name, own, total }| {
            let (own, total) = (*own, *total);
            [
                name.text.clone(),
                grouped(own),
                percent(own, all),
                grouped(total),
                percent(total, all),
            ]
        });
        let syscalls = syscalls.iter().map(|Account { name, own, .. }| {
            let each = grouped(own / name.calls.max(1));
            [name.text.clone(), grouped(*own), percent(*own, all), grouped(name.calls), each]
        });
        let frames = self.frames.worst().into_iter().map(|frame| {
            let heaviest = frame.heaviest.map(|(label, cycles)| {
                format!("{} {}", self.tree.names[label].text, percent(cycles, frame.cycles))
            });
            let (cycles, ticks) = (grouped(frame.cycles), frame.ticks.to_string());
            let share = percent(frame.cycles, SLICE_CYCLES);
            let (number, running) = (frame.number.to_string(), millis(frame.running));
            let rasterising = frame.rasterising.map_or("-".to_owned(), millis);
            [number, cycles, share, ticks, running, rasterising, heaviest.unwrap_or_default()]
        });
        [
            self.summary(all) + &self.real_time(),
            table(["function", "own cycles", "share", "with calls", "share"], functions),
            table(["syscall", "cycles", "share", "calls", "each"], syscalls),
            table(
                [
                    "worst frames",
                    "cycles",
                    "of a tick",
                    "ticks",
                    "running",
                    "rasterising",
                    "most in",
                ],
                frames,
            ),
        ]
        .join("\n")
    }

    pub(super) fn summary(&self, cycles: u64) -> String {
        let average = cycles / self.frames.count.max(1);
        let from = self.frames.first.filter(|&first| first > 0);
        format!(
            "{} in {}{}: {} a frame, which is {} of a tick; {}\n",
            count(cycles, "cycle"),
            count(self.frames.count, "frame"),
            from.map(|first| format!(" from frame {first}")).unwrap_or_default(),
            grouped(average),
            percent(average, SLICE_CYCLES),
            count(self.frames.lag_ticks, "lag tick"),
        )
    }

    fn real_time(&self) -> String {
        let frames = &self.frames;
        let (running, rasterising) = (frames.mean_running(), frames.mean_rasterising());
        let tick = Duration::from_secs(1) / TICKS_PER_SECOND;
        let sample = match frames.times_all {
            true => String::new(),
            false => format!(", by a sample of {}", count(frames.sampled, "picture")),
        };
        format!(
            "on this computer: {} a frame, which is {} of a tick; {} running and {} rasterising{sample}\n",
            millis(running + rasterising),
            percent((running + rasterising).as_nanos() as u64, tick.as_nanos() as u64),
            millis(running),
            millis(rasterising),
        )
    }

    /// The dearest first.
    fn accounts(&self, totals: &[u64]) -> Vec<Account<'_>> {
        let names = self.tree.names.iter();
        let mut accounts: Vec<_> = names.map(|name| Account { name, own: 0, total: 0 }).collect();
        for (node, total) in self.tree.nodes.iter().zip(totals) {
            accounts[node.label].own += node.own;
            accounts[node.label].total += total;
        }
        accounts.retain(|account| account.own > 0);
        accounts.sort_by_key(|account| (Reverse(account.own), &account.name.text));
        accounts
    }
}

fn millis(time: Duration) -> String {
    format!("{:.3} ms", time.as_secs_f64() * 1000.0)
}

/// The first column is set to the left and the others to the right.
fn table<const N: usize>(heading: [&str; N], rows: impl Iterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = std::iter::once(heading.map(str::to_owned)).chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: [usize; N] = std::array::from_fn(|column| width(column).unwrap_or(0).min(60));
    let line = |row: &[String; N]| {
        let figures =
            row.iter().zip(widths).skip(1).map(|(cell, width)| format!("  {cell:>width$}"));
        format!("{:<1$}{2}\n", row[0], widths[0].max(20), figures.collect::<String>())
    };
    rows.iter().map(line).collect()
}
