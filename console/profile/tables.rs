//! A profile as text.

use super::Profile;
use super::tree::{Name, ROOT, percent};
use brasa_machine::SLICE_CYCLES;
use brasa_machine::wording::{count, grouped};
use std::cmp::Reverse;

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
        let frames = self.worst.iter().map(|frame| {
            let heaviest = frame.heaviest.map(|(label, cycles)| {
                format!("{} {}", self.tree.names[label].text, percent(cycles, frame.cycles))
            });
            let (cycles, ticks) = (grouped(frame.cycles), frame.ticks.to_string());
            let share = percent(frame.cycles, SLICE_CYCLES);
            [frame.frame.to_string(), cycles, share, ticks, heaviest.unwrap_or_default()]
        });
        [
            self.summary(all),
            table(["function", "own cycles", "share", "with calls", "share"], functions),
            table(["syscall", "cycles", "share", "calls", "each"], syscalls),
            table(["worst frames", "cycles", "of a tick", "ticks", "most in"], frames),
        ]
        .join("\n")
    }

    pub(super) fn summary(&self, cycles: u64) -> String {
        let average = cycles / self.frames.max(1);
        format!(
            "{} in {}: {} a frame, which is {} of a tick; {}\n",
            count(cycles, "cycle"),
            count(self.frames, "frame"),
            grouped(average),
            percent(average, SLICE_CYCLES),
            count(self.lag_ticks, "lag tick"),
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
        accounts.sort_by_key(|account| Reverse(account.own));
        accounts
    }
}

/// The first column is set to the left and the others to the right.
fn table(heading: [&str; 5], rows: impl Iterator<Item = [String; 5]>) -> String {
    let rows: Vec<_> = std::iter::once(heading.map(str::to_owned)).chain(rows).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths = [0, 1, 2, 3, 4].map(|column| width(column).unwrap_or(0).min(60));
    let line = |row: &[String; 5]| {
        let figures =
            row.iter().zip(widths).skip(1).map(|(cell, width)| format!("  {cell:>width$}"));
        format!("{:<1$}{2}\n", row[0], widths[0].max(20), figures.collect::<String>())
    };
    rows.iter().map(line).collect()
}
