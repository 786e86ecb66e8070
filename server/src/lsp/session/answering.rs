//! Starts the work of a request on the projects as they now are.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use super::Session;
use super::hosted::Hosted;
use crate::lsp::snapshot::Snapshot;

/// The projects that a request needs. A path is a document's, as the client spells it.
#[derive(Clone)]
pub(in crate::lsp) enum Reach {
    Owner(PathBuf),
    OwnerAndOthers(PathBuf),
    /// An exchange file.
    Around(PathBuf),
    All,
}

/// Gets the projects, and the real path of the document. It must never wait for the session.
type Run = Box<dyn FnOnce(&[Snapshot], Option<&Path>) + Send>;

pub(in crate::lsp) struct Question {
    pub(in crate::lsp) reach: Reach,
    /// Later changes wait for the answer instead of cancelling it.
    pub(in crate::lsp) holds_edits: bool,
    pub(in crate::lsp) run: Run,
}

impl Session {
    pub(super) fn answer(&mut self, Question { reach, holds_edits, run }: Question) {
        let path = match &reach {
            Reach::Owner(path) | Reach::OwnerAndOthers(path) => self.real_path(path),
            Reach::Around(_) | Reach::All => None,
        };
        self.catch_up(true);
        let owner = path.as_ref().and_then(|path| self.projects.owner(path));
        let is_other = |it: &&Hosted| {
            !matches!(reach, Reach::Owner(_)) && owner.is_none_or(|owner| owner.anchor != it.anchor)
        };
        let projects: Vec<&Hosted> = match &reach {
            Reach::Around(sample) => self.projects.around(sample),
            _ => owner.into_iter().chain(self.projects.loaded.values().filter(is_other)).collect(),
        };
        let snapshots: Vec<Snapshot> = projects.into_iter().map(|it| self.snapshot(it)).collect();
        let (running, finished) = mpsc::channel();
        if holds_edits {
            self.holds.retain(|it| it.try_recv() == Err(mpsc::TryRecvError::Empty));
            self.holds.push(finished);
        }
        self.runtime.spawn_blocking(move || {
            run(&snapshots, path.as_deref());
            drop(running);
        });
    }

    /// To be called before a database is changed.
    pub(super) fn await_holds(&mut self) {
        for finished in self.holds.drain(..) {
            let _ = finished.recv();
        }
    }
}
