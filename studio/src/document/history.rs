//! Undo and redo, by keeping each state. States share whatever an edit left alone.

use std::collections::VecDeque;

const MOST_STEPS: usize = 1000;

/// One thing that the author did, such as a stroke or a typed word. Its edits are undone together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step(pub u64);

/// A state, with those before it and those that were undone.
pub struct History<T> {
    past: VecDeque<(Step, T)>,
    present: (Step, T),
    future: Vec<(Step, T)>,
}

impl<T> History<T> {
    pub fn new(first: T) -> Self {
        Self { past: VecDeque::new(), present: (Step::default(), first), future: Vec::new() }
    }

    pub fn present(&self) -> &T {
        &self.present.1
    }

    pub fn push(&mut self, step: Step, state: T) {
        let goes_on = self.to_undo() == Some(step) && self.future.is_empty();
        let before = std::mem::replace(&mut self.present, (step, state));
        if !goes_on {
            self.past.push_back(before);
        }
        if self.past.len() > MOST_STEPS {
            self.past.pop_front();
        }
        self.future.clear();
    }

    pub fn to_undo(&self) -> Option<Step> {
        (!self.past.is_empty()).then_some(self.present.0)
    }

    pub fn to_redo(&self) -> Option<Step> {
        self.future.last().map(|(step, _)| *step)
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.past.pop_back() {
            self.future.push(std::mem::replace(&mut self.present, earlier));
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.future.pop() {
            self.past.push_back(std::mem::replace(&mut self.present, later));
        }
    }
}
