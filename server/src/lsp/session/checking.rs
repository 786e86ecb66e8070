//! Rechecking a project after a change: at once its open documents, the last edited first; then,
//! when typing pauses, its other files. After an edit that no other file is likely to notice, only
//! that document is checked, and everything else after a much longer pause.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use lsp_types::Diagnostic;
use rayon::prelude::*;

use super::Event;
use super::hosted::Anchor;
use crate::lsp::handlers::diagnostics;
use crate::lsp::outbox::Progress;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::worker::{self, Interruption};

/// Shorter than anyone notices, and long enough that a burst of edits is checked once.
const TYPING_PAUSE: Duration = Duration::from_millis(30);

/// Longer than the time between two keys.
const PRIVATE_PAUSE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Stage {
    #[default]
    OpenDue,
    OpenRunning,
    /// Only the edited document has been checked.
    Resting(Instant),
    RestDue(Instant),
    RestRunning,
    Done,
}

/// What has changed since all of a project was last checked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) enum Cause {
    #[default]
    Loading,
    Nothing,
    Typing(PathBuf),
    Several,
}

/// Stands for one state of a project. Results that carry an expired ticket are dropped.
#[derive(Clone, Default)]
pub(in crate::lsp) struct Ticket(Arc<AtomicBool>);

impl Ticket {
    pub(super) fn is_expired(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// An edit of an open document.
#[derive(Clone, Copy)]
pub(super) struct Typed<'a> {
    pub(super) path: &'a Path,
    pub(super) is_private: bool,
}

#[derive(Default)]
pub(super) struct Schedule {
    pub(super) stage: Stage,
    pub(super) cause: Cause,
    /// The cause is nothing but private edits of one document.
    pub(super) is_private: bool,
    /// Something has changed of which the exchange files have yet to be told.
    pub(super) has_news: bool,
    pub(super) last_edited: Option<PathBuf>,
    pub(super) ticket: Ticket,
}

impl Schedule {
    pub(super) fn expire(&mut self) {
        std::mem::take(&mut self.ticket).0.store(true, Ordering::Relaxed);
        self.stage = Stage::OpenDue;
    }

    pub(super) fn invalidate(&mut self, typed: Option<Typed<'_>>) {
        self.expire();
        self.has_news |= typed.is_none();
        let edited = typed.map(|typed| typed.path);
        let was_private = self.is_private || self.cause == Cause::Nothing;
        self.cause = match (&self.cause, edited) {
            (Cause::Loading, _) => Cause::Loading,
            (Cause::Nothing, Some(path)) => Cause::Typing(path.to_owned()),
            (Cause::Typing(same), Some(path)) if same == path => Cause::Typing(path.to_owned()),
            _ => Cause::Several,
        };
        self.is_private = was_private
            && typed.is_some_and(|typed| typed.is_private)
            && matches!(self.cause, Cause::Typing(_));
        if let Some(path) = edited {
            self.last_edited = Some(path.to_owned());
        }
    }

    pub(super) fn open_documents_are_done(&mut self) {
        let pause = if self.cause == Cause::Loading { Duration::ZERO } else { TYPING_PAUSE };
        self.stage = match self.is_private {
            true => Stage::Resting(Instant::now() + PRIVATE_PAUSE),
            false => Stage::RestDue(Instant::now() + pause),
        };
    }
}

impl Drop for Schedule {
    fn drop(&mut self) {
        self.ticket.0.store(true, Ordering::Relaxed);
    }
}

pub(in crate::lsp) enum Outcome {
    Document(PathBuf, Vec<Diagnostic>),
    OpenDone,
    /// The files that have diagnostics.
    Rest(Vec<(PathBuf, Vec<Diagnostic>)>),
    Cancelled,
}

pub(super) struct Job {
    pub(super) anchor: Anchor,
    pub(super) ticket: Ticket,
    pub(super) paths: Vec<PathBuf>,
    pub(super) events: Sender<Event>,
}

impl Job {
    pub(super) fn check_open(self, snapshot: Snapshot, is_cold: bool) {
        self.finish(|| {
            if is_cold && !self.paths.is_empty() {
                prime(&snapshot);
            }
            for path in self.paths.iter().take_while(|_| !self.ticket.is_expired()) {
                self.send(Outcome::Document(path.clone(), diagnostics::of(&snapshot, path)));
            }
            Outcome::OpenDone
        });
    }

    pub(super) fn check_rest(
        self,
        snapshot: Snapshot,
        is_cold: bool,
        progress: Option<Arc<Progress>>,
    ) {
        let (done, total) = (AtomicUsize::new(0), self.paths.len());
        let check = |snapshot: &mut Snapshot, path: &PathBuf| {
            let found = (!self.ticket.is_expired()).then(|| diagnostics::of(snapshot, path))?;
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            if let Some(progress) = progress.as_ref().filter(|_| done % total.div_ceil(20) == 0) {
                progress.report(format!("{done}/{total} files"), (done * 100 / total) as u32);
            }
            (!found.is_empty()).then(|| (path.clone(), found))
        };
        self.finish(|| {
            if is_cold && total > 0 {
                prime(&snapshot);
            }
            Outcome::Rest(self.paths.par_iter().map_with(snapshot, check).flatten_iter().collect())
        });
    }

    fn finish(&self, work: impl FnOnce() -> Outcome) {
        self.send(match worker::attempt(work) {
            Ok(outcome) => outcome,
            Err(Interruption::Cancelled) => Outcome::Cancelled,
            // Each file's own faults are caught below; trying again would not end.
            Err(Interruption::Panicked(_)) => Outcome::Rest(Vec::new()),
        });
    }

    fn send(&self, outcome: Outcome) {
        let _ = self.events.send(Event::Checked(self.anchor.clone(), self.ticket.clone(), outcome));
    }
}

/// If this fails, so does the check of the file at fault, which then says why.
fn prime(snapshot: &Snapshot) {
    let _ = worker::attempt(|| snapshot.db.prime());
}
