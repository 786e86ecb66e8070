//! The thread that owns the documents and the projects, and is the only one to change them.

mod checking;
mod hosted;
mod projects;
mod publishing;
mod scheduling;
mod status;
mod watcher;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, WorkspaceFoldersChangeEvent};
use tokio::runtime::Handle;
use tokio::sync::oneshot;

use self::checking::{Outcome, Ticket};
use self::hosted::{Anchor, Hosted};
use self::projects::Projects;
use self::publishing::Publisher;
use self::status::Reporter;
use self::watcher::Watcher;
use super::documents::{Document, Documents};
use super::features::Features;
use super::outbox::Outbox;
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::uri;
use super::worker::{self, Interruption};
use crate::project::FileKind;

/// Saving a file or switching branches is a burst of events.
const DISK_PAUSE: Duration = Duration::from_millis(40);

pub(super) enum Event {
    Initialized,
    Opened(TextDocumentItem),
    Edited(DidChangeTextDocumentParams),
    Closed(PathBuf),
    /// The client asks for this document's diagnostics itself.
    Pulled(PathBuf),
    Folders(WorkspaceFoldersChangeEvent),
    Settings(Settings),
    /// Something happened on disk to these paths, or to any.
    Watched(Option<Vec<PathBuf>>),
    /// Asks for the project of a file, or for all projects.
    Snapshots(Option<PathBuf>, oneshot::Sender<Vec<Snapshot>>),
    Checked(Anchor, Ticket, Outcome),
}

/// Changes that the databases have yet to see.
#[derive(Default)]
struct Pending {
    reload: bool,
    documents: BTreeSet<PathBuf>,
    on_disk: BTreeSet<PathBuf>,
    disk_due: Option<Instant>,
}

struct Session {
    features: Arc<Features>,
    documents: Arc<Documents>,
    projects: Projects,
    pending: Pending,
    publisher: Publisher,
    reporter: Reporter,
    watcher: Watcher,
    outbox: Outbox,
    events: Sender<Event>,
    runtime: Handle,
    /// For closed files. It leaves a core, and the global pool, to what the user is waiting for.
    background: Arc<rayon::ThreadPool>,
}

/// Must be called on the runtime. Loading begins with the first event.
pub(super) fn start(
    features: Arc<Features>,
    folders: Vec<PathBuf>,
    settings: Settings,
    outbox: Outbox,
) -> io::Result<Sender<Event>> {
    let (events, queue) = mpsc::channel();
    let background = rayon::ThreadPoolBuilder::new()
        .num_threads((rayon::current_num_threads() - 1).max(1))
        .stack_size(crate::STACK_SIZE)
        .build();
    let session = Session {
        documents: Arc::default(),
        projects: Projects { folders, settings, ..Projects::default() },
        pending: Pending { reload: true, ..Pending::default() },
        publisher: Publisher::new(outbox.clone()),
        reporter: Reporter::new(outbox.clone(), features.clone()),
        watcher: Watcher::new(events.clone()),
        features,
        outbox,
        events: events.clone(),
        runtime: Handle::current(),
        background: Arc::new(background.map_err(io::Error::other)?),
    };
    thread::Builder::new().stack_size(crate::STACK_SIZE).spawn(move || session.run(&queue))?;
    Ok(events)
}

impl Session {
    fn run(mut self, queue: &Receiver<Event>) {
        let mut first = queue.recv().ok();
        self.reporter.loading();
        loop {
            // Edits that have piled up are analysed once.
            for event in first.into_iter().chain(queue.try_iter()) {
                self.guarded(|session| session.handle(event));
            }
            self.guarded(|session| {
                session.catch_up(session.pending.disk_due.is_some_and(|due| due <= Instant::now()));
                session.start_checks();
            });
            first = match self.next_check().into_iter().chain(self.pending.disk_due).min() {
                Some(due) => queue.recv_timeout(due.saturating_duration_since(Instant::now())).ok(),
                None => queue.recv().ok(),
            };
        }
    }

    fn guarded(&mut self, step: impl FnOnce(&mut Session)) {
        if let Err(Interruption::Panicked(error)) = worker::attempt(|| step(self)) {
            self.reporter.show_error(error.message.into_owned());
        }
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Initialized if self.features.watches_files => watcher::register(&self.outbox),
            Event::Initialized => {}
            Event::Opened(item) => self.open(item),
            Event::Edited(params) => self.edit(params),
            Event::Closed(path) => self.close(path),
            Event::Pulled(path) if self.documents.contains_key(&path) => self.publisher.pull(path),
            Event::Pulled(_) => {}
            Event::Folders(WorkspaceFoldersChangeEvent { added, removed }) => {
                let removed = uri::to_folders(&removed);
                self.projects.folders.retain(|folder| !removed.contains(folder));
                self.projects.folders.extend(uri::to_folders(&added));
                self.load();
            }
            Event::Settings(settings) if settings == self.projects.settings => {}
            Event::Settings(settings) => {
                self.projects.settings = settings;
                self.load();
            }
            Event::Watched(None) => self.pending.reload = true,
            Event::Watched(Some(paths)) => {
                self.pending.on_disk.extend(paths);
                self.pending.disk_due.get_or_insert_with(|| Instant::now() + DISK_PAUSE);
            }
            Event::Snapshots(path, reply) => {
                self.catch_up(true);
                let projects: Vec<&Hosted> = match path {
                    Some(path) => self.projects.owner(&path).into_iter().collect(),
                    None => self.projects.loaded.values().collect(),
                };
                let _ = reply.send(projects.into_iter().map(|it| self.snapshot(it)).collect());
            }
            Event::Checked(_, ticket, _) if ticket.is_expired() => {}
            Event::Checked(anchor, _, outcome) => self.checked(&anchor, outcome),
        }
    }

    fn load(&mut self) {
        self.reporter.loading();
        self.pending.reload = true;
    }

    fn open(&mut self, item: TextDocumentItem) {
        let path = uri::to_path(&item.uri);
        let has_room = self.projects.has_room_for(&path);
        let is_source = matches!(FileKind::of(&path), Some(FileKind::Express | FileKind::Mapping));
        if !(has_room || is_source || item.language_id.eq_ignore_ascii_case("express")) {
            return;
        }
        if !has_room {
            self.load();
        }
        self.publisher.restart(&path);
        self.store(path, Document::new(item.uri, item.version, item.text, self.features.unit));
    }

    fn edit(&mut self, params: DidChangeTextDocumentParams) {
        let (path, version) =
            (uri::to_path(&params.text_document.uri), params.text_document.version);
        let Some(document) = self.documents.get(&path) else { return };
        self.store(path, document.changed(params.content_changes, version));
    }

    fn store(&mut self, path: PathBuf, document: Document) {
        self.pending.documents.insert(path.clone());
        Arc::make_mut(&mut self.documents).insert(path, Arc::new(document));
    }

    fn close(&mut self, path: PathBuf) {
        if Arc::make_mut(&mut self.documents).remove(&path).is_some() {
            self.publisher.restart(&path);
            self.projects.drop_unused(&self.documents);
            self.pending.reload |= !path.is_file();
            self.pending.documents.insert(path);
            self.after_rearranging();
        }
    }

    fn catch_up(&mut self, with_disk: bool) {
        let mut changed = mem::take(&mut self.pending.documents);
        if with_disk && self.pending.disk_due.take().is_some() {
            for path in mem::take(&mut self.pending.on_disk) {
                self.pending.reload = self.pending.reload || self.projects.is_rearranged_by(&path);
                changed.extend((!self.documents.contains_key(&path)).then_some(path));
            }
        }
        for path in changed {
            self.projects.reread(&path, &self.documents);
        }
        if mem::take(&mut self.pending.reload) {
            self.projects.reload(&self.documents);
            self.after_rearranging();
            self.report_status();
        }
    }

    fn after_rearranging(&mut self) {
        let Projects { loaded, folders, .. } = &self.projects;
        self.publisher.withdraw_closed(&self.documents, |_, project| !loaded.contains_key(project));
        let is_watched_by_client = |root: &Path| {
            self.features.watches_files && folders.iter().any(|folder| root.starts_with(folder))
        };
        let roots = self.projects.roots().filter(|root| !is_watched_by_client(root));
        self.watcher.watch(roots.cloned().collect());
    }

    fn snapshot(&self, project: &Hosted) -> Snapshot {
        let (documents, features) = (self.documents.clone(), self.features.clone());
        Snapshot::new(project.db.clone(), project.config.clone(), documents, features)
    }
}
