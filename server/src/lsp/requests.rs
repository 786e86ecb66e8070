//! Answers a request on a worker thread, from a snapshot taken after all the edits before it.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;

use express_analysis::{CancellationToken, Db, File};
use lsp_types::Url;
use tokio::sync::oneshot;
use tower_lsp::jsonrpc::{Error, Result};

use super::session::Event;
use super::snapshot::Snapshot;
use super::uri;
use super::worker::{self, Interruption};

/// What becomes of a request whose document is edited before it is answered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum OnEdit {
    /// Its positions have lost their meaning.
    Fail,
    Retry,
}

/// Stops the work when the client cancels, which drops the request's future.
struct StopOnDrop(Vec<CancellationToken>);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.iter().for_each(CancellationToken::cancel);
    }
}

/// A document that is in no project gets `None`.
pub(super) async fn on_document<R: Send + 'static>(
    session: &Sender<Event>,
    uri: &Url,
    on_edit: OnEdit,
    work: impl Fn(&Snapshot, File) -> Result<R> + Send + Sync + 'static,
) -> Result<Option<R>> {
    let path = uri::to_path(uri);
    answer(session, Some(path.clone()), on_edit, move |snapshots| {
        let Some(snapshot) = snapshots.first() else { return Ok(None) };
        snapshot.db.file(&path).map(|file| work(snapshot, file)).transpose()
    })
    .await
}

pub(super) async fn on_workspace<R: Send + 'static>(
    session: &Sender<Event>,
    work: impl Fn(&[Snapshot]) -> Result<R> + Send + Sync + 'static,
) -> Result<R> {
    answer(session, None, OnEdit::Retry, work).await
}

async fn answer<R: Send + 'static>(
    session: &Sender<Event>,
    path: Option<PathBuf>,
    on_edit: OnEdit,
    work: impl Fn(&[Snapshot]) -> Result<R> + Send + Sync + 'static,
) -> Result<R> {
    let work = Arc::new(work);
    let mut first_version = None;
    loop {
        let (reply, snapshots) = oneshot::channel();
        let _ = session.send(Event::Snapshots(path.clone(), reply));
        let snapshots = snapshots.await.map_err(|_| Error::internal_error())?;
        let version = snapshots.first().zip(path.as_ref()).and_then(|(it, path)| it.version(path));
        if *first_version.get_or_insert(version) != version && on_edit == OnEdit::Fail {
            return Err(Error::content_modified());
        }
        let _stop = StopOnDrop(snapshots.iter().map(|it| it.db.cancellation_token()).collect());
        let work = work.clone();
        let outcome = tokio::task::spawn_blocking(move || worker::attempt(|| work(&snapshots)));
        match outcome.await.map_err(|_| Error::internal_error())? {
            Ok(result) => return result,
            Err(Interruption::Panicked(error)) => return Err(error),
            Err(Interruption::Cancelled) => {}
        }
    }
}
