//! A progress bar on standard error, for a terminal and a check that runs long.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const QUIET_START: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

pub(super) struct Progress(ProgressBar);

impl Progress {
    /// Runs `work`, and leaves the terminal as it found it.
    pub(super) fn during<T>(work: impl FnOnce(&Progress) -> T) -> T {
        let progress = Progress(ProgressBar::hidden());
        if !io::stderr().is_terminal() {
            return work(&progress);
        }
        let bar = &progress.0;
        thread::scope(|scope| {
            let (_running, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                let still_runs =
                    |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
                if still_runs(QUIET_START) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.tick();
                    while still_runs(TICK) {
                        bar.tick();
                    }
                    bar.finish_and_clear();
                }
            });
            work(&progress)
        })
    }

    /// Begins a stage whose end cannot be foreseen.
    pub(super) fn stage(&self, name: &'static str) {
        self.show(name, "{spinner} {msg} ({elapsed})");
    }

    /// Begins a stage that calls [`Progress::advance`] once for each of its files.
    pub(super) fn counted_stage(&self, name: &'static str, files: usize) {
        self.0.set_position(0);
        self.0.set_length(files as u64);
        self.show(name, "{spinner} {msg} [{bar:30}] {pos}/{len} files ({elapsed})");
    }

    /// Begins a stage that calls [`Progress::reach`].
    pub(super) fn measured_stage(&self, name: &'static str) {
        self.0.set_position(0);
        self.show(name, "{spinner} {msg} [{bar:30}] {percent}% ({elapsed})");
    }

    pub(super) fn reach(&self, done: usize, all: usize) {
        self.0.set_length(all as u64);
        self.0.set_position(done as u64);
    }

    pub(super) fn advance(&self) {
        self.0.inc(1);
    }

    fn show(&self, name: &'static str, template: &str) {
        if let Ok(style) = ProgressStyle::with_template(template) {
            self.0.set_style(style.progress_chars("=> "));
        }
        self.0.set_message(name);
    }
}
