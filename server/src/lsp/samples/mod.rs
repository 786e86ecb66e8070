//! Exchange files. They stay out of the session and the databases, and their work runs on pools
//! of its own. A snapshot is held only to read or compile the schema, so however large a file is,
//! no edit of a schema waits for it.

mod answers;
mod checking;
mod findings;
mod mappings;
mod program;
mod results;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, Once, OnceLock, PoisonError};

use express_runtime::Exchange;
use express_runtime::exchange::{EXTENSIONS, is_exchange_text};
use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};
use rayon::ThreadPool;
use tokio::sync::watch;
use tower_lsp::jsonrpc::{Error, Result};

use self::checking::Checker;
pub(super) use self::results::RuleResults;
use super::documents::Document;
use super::features::Features;
use super::outbox::Outbox;
use super::session::{Event, Signals};
use super::uri;
use super::worker::{self, Interruption};
use crate::project::{CONFIG_FILE, FileKind};

/// A smaller file is read and validated in a moment.
const LARGE_FILE: usize = 1 << 20;

/// One version of an exchange file.
pub(super) struct Sample {
    document: Document,
    path: PathBuf,
    exchange: OnceLock<Option<Arc<Exchange>>>,
}

impl Sample {
    fn new(document: Document) -> Arc<Sample> {
        Arc::new(Sample { path: uri::to_path(&document.uri), document, exchange: OnceLock::new() })
    }
}

/// What the work on any exchange file needs.
pub(super) struct Samples {
    session: Sender<Event>,
    outbox: Outbox,
    features: Arc<Features>,
    /// For small files and for large ones, so that the one never waits for the other.
    pools: [ThreadPool; 2],
    open: Mutex<BTreeMap<Url, Checker>>,
    signals: Signals,
    rule_results: OnceLock<watch::Receiver<Arc<RuleResults>>>,
    refreshes_mappings: Once,
}

/// Whether a change on disk can change an exchange file, or which of them are samples.
pub(super) fn may_be_at(path: &Path) -> bool {
    let excludes = path.ends_with(CONFIG_FILE) || path.ends_with(".gitignore");
    let may_be_folder = || path.is_dir() || (path.extension().is_none() && !path.exists());
    !path.iter().any(|part| part == ".git")
        && (excludes || has_exchange_name(path) || may_be_folder())
}

fn has_exchange_name(path: &Path) -> bool {
    path.extension().is_some_and(|own| EXTENSIONS.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

impl Samples {
    pub(super) fn new(
        session: Sender<Event>,
        outbox: Outbox,
        features: Arc<Features>,
        signals: Signals,
    ) -> std::io::Result<Arc<Samples>> {
        let pools = [worker::background_pool()?, worker::background_pool()?];
        let (open, rule_results) = (Mutex::default(), OnceLock::new());
        Ok(Arc::new(Samples {
            session,
            outbox,
            features,
            pools,
            open,
            signals,
            rule_results,
            refreshes_mappings: Once::new(),
        }))
    }

    /// Whether the document is, or may become, an exchange file.
    pub(super) fn takes(item: &TextDocumentItem) -> bool {
        let path = uri::to_path(&item.uri);
        FileKind::of(&path).is_none()
            && (item.language_id == "step"
                || has_exchange_name(&path)
                || is_exchange_text(&item.text))
    }

    pub(super) fn open(self: &Arc<Self>, item: TextDocumentItem) {
        self.close(&item.uri);
        let sample = Sample::new(Document::new(
            item.uri.clone(),
            item.version,
            item.text,
            self.features.unit,
        ));
        let _ = self.session.send(Event::SampleOpened(sample.path.clone()));
        self.checkers().insert(item.uri, Checker::start(self.clone(), sample));
        self.signals.samples.send_replace(());
    }

    /// Gives the change back if its document is no exchange file.
    pub(super) fn edit(
        &self,
        params: DidChangeTextDocumentParams,
    ) -> Option<DidChangeTextDocumentParams> {
        let checkers = self.checkers();
        let Some(checker) = checkers.get(&params.text_document.uri) else { return Some(params) };
        let old = checker.sample();
        checker.replace(Sample::new(
            old.document.changed(params.content_changes, params.text_document.version),
        ));
        self.signals.samples.send_replace(());
        None
    }

    pub(super) fn close(&self, uri: &Url) {
        if self.checkers().remove(uri).is_some() {
            let _ = self.session.send(Event::SampleClosed(uri::to_path(uri)));
            self.signals.samples.send_replace(());
        }
    }

    pub(super) fn get(&self, uri: &Url) -> Option<Arc<Sample>> {
        self.checkers().get(uri).map(Checker::sample)
    }

    fn checkers(&self) -> MutexGuard<'_, BTreeMap<Url, Checker>> {
        self.open.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn pool(&self, size: usize) -> &ThreadPool {
        &self.pools[usize::from(size >= LARGE_FILE)]
    }

    /// Runs `work` on a thread that may wait.
    async fn off_thread<R: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Samples) -> R + Send + 'static,
    ) -> Result<R> {
        let this = self.clone();
        match tokio::task::spawn_blocking(move || worker::attempt(|| work(&this))).await {
            Ok(Ok(result)) => Ok(result),
            Ok(Err(Interruption::Panicked(error))) => Err(error),
            _ => Err(Error::internal_error()),
        }
    }

    async fn read(self: &Arc<Self>, sample: &Arc<Sample>) -> Result<Option<Arc<Exchange>>> {
        let sample = sample.clone();
        self.off_thread(move |samples| samples.exchange_of(&sample)).await
    }

    /// `None` for another kind of file: `.stp` is also SystemTap's.
    fn exchange_of(&self, sample: &Sample) -> Option<Arc<Exchange>> {
        let text = sample.document.text();
        let read = || {
            // Now, or a request would count the lines while it holds a snapshot.
            sample.document.lines();
            Arc::new(self.pool(text.len()).install(|| Exchange::read(text.to_owned())))
        };
        sample.exchange.get_or_init(|| is_exchange_text(text).then(read)).clone()
    }
}
