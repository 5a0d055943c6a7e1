//! Everything that could keep the window waiting is done on a thread.

pub mod command;
pub mod game;
pub mod keeper;
pub mod listening;
pub mod queries;

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use crossbeam_channel::{Receiver, Sender};

/// Makes the window look for news.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Starts a thread with stack enough to build a cartridge.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> JoinHandle<()> {
    let builder = std::thread::Builder::new().stack_size(brasa_desktop::BUILD_STACK_BYTES);
    builder.spawn(work).expect("the system can start a thread")
}

/// A thread that answers the newest question that it has been asked.
pub struct Worker<Question, Answer> {
    questions: Sender<Question>,
    answers: Receiver<Answer>,
}

impl<Question: Send + 'static, Answer: Send + 'static> Worker<Question, Answer> {
    /// It waits for `pause` before it starts on a question, in case a newer one comes.
    pub fn new(
        wake: &Wake,
        pause: Duration,
        mut work: impl FnMut(Question) -> Answer + Send + 'static,
    ) -> Self {
        let (questions, asked) = crossbeam_channel::unbounded();
        let ((tell, answers), wake) = (crossbeam_channel::unbounded(), wake.clone());
        spawn(move || {
            while let Ok(question) = asked.recv() {
                std::thread::sleep(pause);
                let _ = tell.send(work(asked.try_iter().last().unwrap_or(question)));
                wake();
            }
        });
        Self { questions, answers }
    }

    pub fn ask(&self, question: Question) {
        let _ = self.questions.send(question);
    }

    pub fn answer(&self) -> Option<Answer> {
        self.answers.try_iter().last()
    }
}
