//! Tells the user that projects are loading, and what is wrong with their configuration.

use std::sync::Arc;

use lsp_types::notification::{Notification, ShowMessage};
use lsp_types::{MessageType, ShowMessageParams};
use serde::{Deserialize, Serialize};

use crate::lsp::features::Features;
use crate::lsp::outbox::{Outbox, Progress};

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
    pub(super) progress: Option<Arc<Progress>>,
}

impl Reporter {
    pub(super) fn new(outbox: Outbox, features: Arc<Features>) -> Reporter {
        Reporter { outbox, features, last: None, progress: None }
    }

    pub(super) fn loading(&mut self) {
        if self.features.progress && self.progress.is_none() {
            self.progress = Some(Arc::new(self.outbox.begin_progress("Loading EXPRESS schemas")));
        }
        let files = self.last.as_ref().map_or(0, |status| status.files);
        self.send(Status { state: State::Loading, files, message: None });
    }

    /// Every project has been checked.
    pub(super) fn settled(&mut self, files: usize, faults: &[&str]) {
        self.progress = None;
        let message = (!faults.is_empty()).then(|| faults.join("\n"));
        let shown = self.last.as_ref().and_then(|status| status.message.as_ref());
        if let Some(message) = message.as_ref().filter(|&message| Some(message) != shown) {
            self.show_error(message.clone());
        }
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
