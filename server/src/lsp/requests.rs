//! Answers a request on a worker thread, from a snapshot taken after all the edits before it.
//!
//! An edit waits until every snapshot is dropped, so no snapshot may wait for anything. The work
//! therefore goes to the session, which starts it at once; only its result comes back to a future.

use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use express_analysis::{CancellationToken, Db, File};
use lsp_types::Url;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::session::{Event, Question, Reach};
use super::snapshot::Snapshot;
use super::uri;
use super::worker::{self, Interruption};

/// What becomes of a request whose document is edited before it is answered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnEdit {
    /// Its positions have lost their meaning.
    Fail,
    Retry,
    /// The edit waits. For what is asked between two keys, and is not asked again.
    Finish,
}

/// The snapshots that a request is working on.
type Tokens = Arc<Mutex<Vec<CancellationToken>>>;

fn lock(tokens: &Tokens) -> MutexGuard<'_, Vec<CancellationToken>> {
    tokens.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stops the work when the client cancels, which drops the request's future.
#[derive(Default)]
struct StopOnDrop(Tokens);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        lock(&self.0).iter().for_each(CancellationToken::cancel);
    }
}

/// A document that is in no project gets `None`.
pub(super) async fn on_document<R: Send + 'static>(
    session: &Sender<Event>,
    uri: &Url,
    on_edit: OnEdit,
    work: impl Fn(&Snapshot, File) -> Result<R> + Send + Sync + 'static,
) -> Result<Option<R>> {
    let work = move |snapshots: &[Snapshot], path: Option<&Path>| {
        let Some((snapshot, path)) = snapshots.first().zip(path) else { return Ok(None) };
        snapshot.file(path).map(|file| work(snapshot, file)).transpose()
    };
    answer(session, Reach::Owner(uri::to_path(uri)), on_edit, work).await
}

/// The work gets every project, the document's own first, and the real path of the document.
pub(super) async fn across_projects<R: Send + 'static>(
    session: &Sender<Event>,
    uri: &Url,
    on_edit: OnEdit,
    work: impl Fn(&[Snapshot], &Path) -> Result<R> + Send + Sync + 'static,
) -> Result<Option<R>> {
    let work =
        move |all: &[Snapshot], path: Option<&Path>| path.map(|it| work(all, it)).transpose();
    answer(session, Reach::OwnerAndOthers(uri::to_path(uri)), on_edit, work).await
}

/// The work gets the projects in which to look for the schema of an exchange file, in order.
pub(super) async fn around<R: Send + 'static>(
    session: &Sender<Event>,
    sample: PathBuf,
    work: impl Fn(&[Snapshot]) -> Result<R> + Send + Sync + 'static,
) -> Result<R> {
    answer(session, Reach::Around(sample), OnEdit::Retry, move |all, _| work(all)).await
}

pub(super) async fn on_workspace<R: Send + 'static>(
    session: &Sender<Event>,
    work: impl Fn(&[Snapshot]) -> Result<R> + Send + Sync + 'static,
) -> Result<R> {
    answer(session, Reach::All, OnEdit::Retry, move |all, _| work(all)).await
}

async fn answer<R: Send + 'static>(
    session: &Sender<Event>,
    reach: Reach,
    on_edit: OnEdit,
    work: impl Fn(&[Snapshot], Option<&Path>) -> Result<R> + Send + Sync + 'static,
) -> Result<R> {
    let work = Arc::new(work);
    let mut asked_of = None;
    loop {
        // Dropped after `outcome`, so the work sees one or the other.
        let stop = StopOnDrop::default();
        let (reply, outcome) = oneshot::channel();
        let (work, tokens) = (work.clone(), stop.0.clone());
        let run = move |snapshots: &[Snapshot], path: Option<&Path>| {
            *lock(&tokens) = snapshots.iter().map(|it| it.db.cancellation_token()).collect();
            if reply.is_closed() {
                return;
            }
            let version = snapshots.first().zip(path).and_then(|(it, path)| it.version(path));
            let is_overtaken = on_edit != OnEdit::Retry && asked_of.is_some_and(|it| it != version);
            let attempt = worker::attempt(|| match is_overtaken {
                true => Err(Error::content_modified()),
                false => work(snapshots, path),
            });
            let _ = reply.send((version, attempt));
        };
        let (reach, holds_edits) = (reach.clone(), on_edit == OnEdit::Finish);
        let _ = session.send(Event::Asked(Question { reach, holds_edits, run: Box::new(run) }));
        match outcome.await.map_err(|_| Error::internal_error())? {
            (_, Ok(result)) => return result,
            (_, Err(Interruption::Panicked(error))) => return Err(error),
            (version, Err(Interruption::Cancelled)) => asked_of = Some(version),
        }
    }
}
