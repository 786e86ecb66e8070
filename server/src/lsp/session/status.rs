//! Tells the user that projects are loading, and what is wrong with their configuration.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::{MessageType, ShowMessageParams};
use serde::{Deserialize, Serialize};

use crate::lsp::features::Features;
use crate::lsp::outbox::{Outbox, Progress};

/// A configuration file that is saved at each key is broken again and again. Its diagnostic and the
/// status follow it, but it pops up only after it has been sound for this long.
const QUIET_TIME: Duration = Duration::from_secs(120);

#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum State {
    Loading,
    Ready,
    Error,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Status {
    state: State,
    files: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
}

impl Notification for Status {
    type Params = Status;
    const METHOD: &'static str = "express-lsp/status";
}

pub(super) struct Reporter {
    outbox: Outbox,
    features: Arc<Features>,
    last: Option<Status>,
    /// When a configuration file was last known to be at fault.
    file_was_broken: Option<Instant>,
    is_file_broken: bool,
    shown_settings_faults: Vec<String>,
    pub(super) progress: Option<Arc<Progress>>,
}

impl Reporter {
    pub(super) fn new(outbox: Outbox, features: Arc<Features>) -> Reporter {
        Reporter {
            outbox,
            features,
            last: None,
            file_was_broken: None,
            is_file_broken: false,
            shown_settings_faults: Vec::new(),
            progress: None,
        }
    }

    pub(super) fn loading(&mut self) {
        if self.features.progress && self.progress.is_none() {
            self.progress = Some(Arc::new(self.outbox.begin_progress("Loading EXPRESS schemas")));
        }
        let files = self.last.as_ref().map_or(0, |status| status.files);
        self.send(Status { state: State::Loading, files, message: None });
    }

    /// Every project has been checked.
    pub(super) fn settled(
        &mut self,
        files: usize,
        in_files: BTreeSet<&str>,
        in_settings: BTreeSet<&str>,
    ) {
        self.progress = None;
        let is_known = self.is_file_broken
            || self.file_was_broken.is_some_and(|time| time.elapsed() < QUIET_TIME);
        if std::mem::replace(&mut self.is_file_broken, !in_files.is_empty()) {
            self.file_was_broken = Some(Instant::now());
        }
        let is_shown = |fault: &str| self.shown_settings_faults.iter().any(|it| it == fault);
        let news = in_files.iter().filter(|_| !is_known);
        let news: Vec<&str> =
            news.chain(in_settings.iter().filter(|it| !is_shown(it))).copied().collect();
        if !news.is_empty() {
            self.show_error(news.join("\n"));
        }
        self.shown_settings_faults = in_settings.iter().map(|&it| it.to_owned()).collect();
        let faults: Vec<&str> = in_files.into_iter().chain(in_settings).collect();
        let message = (!faults.is_empty()).then(|| faults.join("\n"));
        let state = if faults.is_empty() { State::Ready } else { State::Error };
        self.send(Status { state, files, message });
    }

    pub(super) fn show_error(&self, message: String) {
        self.outbox.notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message });
    }

    fn send(&mut self, status: Status) {
        if self.features.status && self.last.as_ref() != Some(&status) {
            self.outbox.notify::<Status>(status.clone());
        }
        self.last = Some(status);
    }
}
