//! Undo and redo, by keeping each state. States share whatever an edit left alone.

use std::collections::VecDeque;

const MOST_STEPS: usize = 1000;
const MOST_BYTES: usize = 256 << 20;

/// One thing that the author did, such as a stroke or a typed word. Its edits are undone together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step(pub u64);

/// A state that knows the memory that it does not share with another.
pub trait Weighed {
    fn bytes_beyond(&self, other: &Self) -> usize;
}

/// A state, with those before it and those that were undone.
pub struct History<T> {
    past: VecDeque<(Step, T)>,
    /// The memory of each of those, beyond that of the one before.
    weights: VecDeque<usize>,
    present: (Step, T),
    future: Vec<(Step, T)>,
}

impl<T: Weighed> History<T> {
    pub fn new(first: T) -> Self {
        let (past, weights, future) = Default::default();
        Self { past, weights, present: (Step::default(), first), future }
    }

    pub fn present(&self) -> &T {
        &self.present.1
    }

    pub fn push(&mut self, step: Step, state: T) {
        let goes_on = self.to_undo() == Some(step) && self.future.is_empty();
        let before = std::mem::replace(&mut self.present, (step, state));
        if !goes_on {
            self.remember(before);
        }
        self.future.clear();
    }

    fn remember(&mut self, state: (Step, T)) {
        self.weights.push_back(self.past.back().map_or(0, |(_, last)| state.1.bytes_beyond(last)));
        self.past.push_back(state);
        while self.past.len() > MOST_STEPS
            || self.weights.iter().skip(1).sum::<usize>() > MOST_BYTES
        {
            self.past.pop_front();
            self.weights.pop_front();
        }
    }

    pub fn to_undo(&self) -> Option<Step> {
        (!self.past.is_empty()).then_some(self.present.0)
    }

    pub fn to_redo(&self) -> Option<Step> {
        self.future.last().map(|(step, _)| *step)
    }

    /// Whether a step has been made and not undone.
    pub fn has_made(&self, step: Step) -> bool {
        self.past.iter().any(|(made, _)| *made == step) || self.present.0 == step
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_back() {
            self.weights.pop_back();
            self.future.push(std::mem::replace(&mut self.present, earlier));
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            let before = std::mem::replace(&mut self.present, later);
            self.remember(before);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Weighed for usize {
        fn bytes_beyond(&self, _: &Self) -> usize {
            *self
        }
    }

    #[test]
    fn the_oldest_steps_go_when_there_are_too_many_or_they_are_too_large() {
        for (bytes, kept) in [(1, MOST_STEPS), (MOST_BYTES / 10, 11)] {
            let mut history = History::new(bytes);
            (1..2000).for_each(|step| history.push(Step(step), bytes));
            let steps = std::iter::from_fn(|| history.to_undo().inspect(|_| history.undo()));
            assert_eq!(steps.count(), kept);
        }
    }
}
