//! Validating an open exchange file again whenever it or a schema changes.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::request::{InlayHintRefreshRequest, WorkspaceDiagnosticRefresh};
use lsp_types::{Diagnostic, PublishDiagnosticsParams, Url};
use tokio::sync::watch;
use tokio::task::JoinHandle;

use super::{LARGE_FILE, Sample, Samples, findings};

/// Longer than the time between two keys, so that typing does not start one run after another.
const TYPING_PAUSE: Duration = Duration::from_millis(250);
/// For a large file after an edit to a schema, so that it stays out of the way of that typing.
const LONG_PAUSE: Duration = Duration::from_secs(2);

/// The task of one open file. It ends, and its diagnostics go, when this is dropped.
pub(super) struct Checker {
    versions: watch::Sender<Arc<Sample>>,
    delivery: Arc<Delivery>,
    task: JoinHandle<()>,
}

struct Delivery {
    samples: Arc<Samples>,
    uri: Url,
    latest: watch::Sender<Option<Checked>>,
    /// The client asks for the diagnostics. Pushing too would show them twice.
    is_pulled: AtomicBool,
}

#[derive(PartialEq)]
struct Checked {
    version: i32,
    diagnostics: Vec<Diagnostic>,
}

impl Checker {
    pub(super) fn start(samples: Arc<Samples>, sample: Arc<Sample>) -> Checker {
        let (uri, latest) = (sample.document.uri.clone(), watch::Sender::new(None));
        let delivery =
            Arc::new(Delivery { samples, uri, latest, is_pulled: AtomicBool::new(false) });
        let versions = watch::Sender::new(sample);
        Checker {
            task: tokio::spawn(follow(delivery.clone(), versions.subscribe())),
            versions,
            delivery,
        }
    }

    pub(super) fn sample(&self) -> Arc<Sample> {
        self.versions.borrow().clone()
    }

    pub(super) fn replace(&self, sample: Arc<Sample>) {
        self.versions.send_replace(sample);
    }
}

impl Drop for Checker {
    fn drop(&mut self) {
        self.task.abort();
        self.delivery.withdraw();
    }
}

async fn follow(delivery: Arc<Delivery>, mut versions: watch::Receiver<Arc<Sample>>) {
    let samples = &delivery.samples;
    let (mut schemas, mut pause) = (samples.signals.schemas.subscribe(), Duration::ZERO);
    let mut has_new_schemas = false;
    loop {
        let sample = versions.borrow_and_update().clone();
        schemas.mark_unchanged();
        let check = async {
            tokio::time::sleep(pause).await;
            let diagnostics = match samples.run(&sample).await {
                Ok(run) => run.map(|run| findings::diagnostics(&run, &sample, &samples.features)),
                Err(error) => findings::failure(&error.message).map(|it| vec![it]),
            };
            let (version, diagnostics) = (sample.document.version, diagnostics.unwrap_or_default());
            delivery.deliver(Checked { version, diagnostics });
            if std::mem::take(&mut has_new_schemas) && samples.features.refreshes_hints {
                samples.outbox.request::<InlayHintRefreshRequest>((), drop);
            }
            std::future::pending().await
        };
        // Dropping `check` stops its work.
        let is_schema = tokio::select! {
            biased;
            Ok(()) = versions.changed() => false,
            Ok(()) = schemas.changed() => true,
            () = check => return,
        };
        has_new_schemas |= is_schema;
        let is_large = sample.document.text().len() >= LARGE_FILE;
        pause = if is_schema && is_large { LONG_PAUSE } else { TYPING_PAUSE };
    }
}

impl Delivery {
    fn deliver(&self, checked: Checked) {
        if self.latest.borrow().as_ref() == Some(&checked) {
            return;
        }
        let Samples { outbox, features, .. } = &*self.samples;
        let is_same_version =
            self.latest.borrow().as_ref().is_some_and(|it| it.version == checked.version);
        if !self.is_pulled.load(Ordering::Relaxed) {
            self.publish(checked.diagnostics.clone(), Some(checked.version));
        } else if is_same_version && features.refreshes_diagnostics {
            outbox.request::<WorkspaceDiagnosticRefresh>((), drop);
        }
        self.latest.send_replace(Some(checked));
    }

    /// Takes back what was pushed, and pushes no more.
    fn withdraw(&self) {
        let has_shown = self.latest.borrow().as_ref().is_some_and(|it| !it.diagnostics.is_empty());
        if !self.is_pulled.swap(true, Ordering::Relaxed) && has_shown {
            self.publish(Vec::new(), None);
        }
    }

    fn publish(&self, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams::new(self.uri.clone(), diagnostics, version);
        self.samples.outbox.notify::<PublishDiagnostics>(params);
    }
}

impl Samples {
    /// `None` if no such exchange file is open.
    pub(in crate::lsp) fn pull(
        &self,
        uri: &Url,
    ) -> Option<impl Future<Output = Vec<Diagnostic>> + use<>> {
        let checkers = self.checkers();
        let checker = checkers.get(uri)?;
        if self.features.pulls_diagnostics {
            checker.delivery.withdraw();
        }
        let (mut latest, versions) =
            (checker.delivery.latest.subscribe(), checker.versions.subscribe());
        Some(async move {
            let is_current = |it: &Option<Checked>| {
                it.as_ref().is_some_and(|it| it.version == versions.borrow().document.version)
            };
            // It fails if the file is closed meanwhile.
            let checked = latest.wait_for(is_current).await.ok();
            checked.and_then(|it| Some(it.as_ref()?.diagnostics.clone())).unwrap_or_default()
        })
    }
}
