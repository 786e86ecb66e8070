//! Sends diagnostics, and remembers them so as to send only what has changed.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};

use super::hosted::Anchor;
use crate::lsp::documents::Documents;
use crate::lsp::outbox::Outbox;

struct Sent {
    project: Anchor,
    uri: Url,
    version: Option<i32>,
    diagnostics: Vec<Diagnostic>,
}

pub(super) struct Publisher {
    outbox: Outbox,
    sent: BTreeMap<PathBuf, Sent>,
    /// Open documents whose diagnostics the client asks for. Pushing too would show them twice.
    pulled: BTreeSet<PathBuf>,
}

impl Publisher {
    pub(super) fn new(outbox: Outbox) -> Publisher {
        Publisher { outbox, sent: BTreeMap::new(), pulled: BTreeSet::new() }
    }

    /// Each version of an open document is answered, even if nothing has changed.
    pub(super) fn publish(
        &mut self,
        project: &Anchor,
        path: PathBuf,
        uri: Url,
        version: Option<i32>,
        diagnostics: Vec<Diagnostic>,
    ) {
        if self.is_pulled(&path) {
            return;
        }
        if self.sent.get(&path).is_some_and(|old| old.uri != uri) {
            self.withdraw(&path);
        }
        let is_news = |old: &Sent| (old.version, &old.diagnostics) != (version, &diagnostics);
        let is_news = self.sent.get(&path).is_none_or(is_news);
        let params = PublishDiagnosticsParams::new(uri, diagnostics, version);
        if is_news {
            self.outbox.notify_at_length::<PublishDiagnostics>(&params);
        }
        let PublishDiagnosticsParams { uri, diagnostics, .. } = params;
        self.sent.insert(path, Sent { project: project.clone(), uri, version, diagnostics });
    }

    /// Replaces all that a project has said about files that are not open.
    pub(super) fn publish_closed(
        &mut self,
        project: &Anchor,
        found: BTreeMap<PathBuf, Vec<Diagnostic>>,
        documents: &Documents,
        uri: impl Fn(&Path) -> Option<Url>,
    ) {
        self.withdraw_closed(documents, |path, by| by == project && !found.contains_key(path));
        for (path, diagnostics) in found {
            if let Some(uri) = uri(&path) {
                self.publish(project, path, uri, None, diagnostics);
            }
        }
    }

    pub(super) fn withdraw_closed(
        &mut self,
        documents: &Documents,
        is_void: impl Fn(&Path, &Anchor) -> bool,
    ) {
        let closed = self.sent.iter().filter(|(path, _)| !documents.contains_key(*path));
        let void = closed.filter(|(path, sent)| is_void(path, &sent.project));
        for path in void.map(|(path, _)| path.clone()).collect::<Vec<PathBuf>>() {
            self.withdraw(&path);
        }
    }

    fn withdraw(&mut self, path: &Path) {
        if let Some(sent) = self.sent.remove(path).filter(|sent| !sent.diagnostics.is_empty()) {
            let params = PublishDiagnosticsParams::new(sent.uri, Vec::new(), None);
            self.outbox.notify_at_length::<PublishDiagnostics>(&params);
        }
    }

    pub(super) fn is_pulled(&self, path: &Path) -> bool {
        self.pulled.contains(path)
    }

    pub(super) fn pull(&mut self, path: PathBuf) {
        self.withdraw(&path);
        self.pulled.insert(path);
    }

    /// A document was opened or closed: its versions start afresh.
    pub(super) fn restart(&mut self, path: &Path) {
        self.pulled.remove(path);
        if let Some(sent) = self.sent.get_mut(path) {
            // No version is negative, so whatever comes next is news.
            sent.version = Some(-1);
        }
    }
}
