//! The thread that owns the documents and the projects, and is the only one to change them.

mod answering;
mod checking;
mod hosted;
mod impact;
mod opening;
mod projects;
mod publishing;
mod scheduling;
mod status;
mod watcher;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{io, mem, thread};

use lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, WorkspaceFoldersChangeEvent};
use tokio::runtime::Handle;
use tokio::sync::watch;

pub(super) use self::answering::{Question, Reach};
use self::checking::{Outcome, Ticket};
use self::hosted::{Anchor, Hosted};
use self::opening::Opened;
use self::projects::Projects;
use self::publishing::Publisher;
use self::status::Reporter;
use self::watcher::{Interest, Watcher};
use super::documents::Documents;
use super::features::Features;
use super::outbox::Outbox;
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::worker::{self, Interruption};
use super::{links, samples, uri};

/// Saving a file or switching branches is a burst of events.
const DISK_PAUSE: Duration = Duration::from_millis(40);

/// Nothing can be watched for a file or a library that was never there, so while one is missing
/// the projects are listed again: this often, or less if that would keep the server busy.
const RETRY_PAUSE: Duration = Duration::from_secs(2);
const RETRY_SHARE: u32 = 50;

/// A path in an event is spelled as the client or the system spells it. Elsewhere in the session it
/// is real, unless it is called listed.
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
    WatchingRefused,
    SampleOpened(PathBuf),
    SampleClosed(PathBuf),
    Asked(Question),
    Checked(Anchor, Ticket, Outcome),
}

/// Changes that the databases have yet to see.
#[derive(Default)]
struct Pending {
    reload: bool,
    documents: BTreeSet<PathBuf>,
    on_disk: BTreeSet<PathBuf>,
    disk_due: Option<Instant>,
    retry_due: Option<Instant>,
}

struct Session {
    features: Arc<Features>,
    documents: Arc<Documents>,
    /// By the path that the client spells.
    opened: BTreeMap<PathBuf, Opened>,
    /// Each ends when a request that holds edits back is answered.
    holds: Vec<Receiver<()>>,
    is_client_watching: bool,
    projects: Projects,
    pending: Pending,
    publisher: Publisher,
    reporter: Reporter,
    watcher: Watcher,
    outbox: Outbox,
    events: Sender<Event>,
    runtime: Handle,
    signals: Signals,
    /// For closed files.
    background: Arc<rayon::ThreadPool>,
}

/// What the work on exchange files has to know of.
#[derive(Clone, Default)]
pub(super) struct Signals {
    /// A schema or a configuration has changed.
    pub(super) schemas: watch::Sender<()>,
    /// An exchange file may have changed, come or gone.
    pub(super) samples: watch::Sender<()>,
}

/// Must be called on the runtime. Loading begins with the first event.
pub(super) fn start(
    features: Arc<Features>,
    folders: Vec<PathBuf>,
    settings: Settings,
    outbox: Outbox,
    signals: Signals,
) -> io::Result<Sender<Event>> {
    let (events, queue) = mpsc::channel();
    let session = Session {
        documents: Arc::default(),
        opened: BTreeMap::new(),
        holds: Vec::new(),
        is_client_watching: features.watches_files,
        projects: Projects { folders, settings, ..Projects::default() },
        pending: Pending { reload: true, ..Pending::default() },
        publisher: Publisher::new(outbox.clone()),
        reporter: Reporter::new(outbox.clone(), features.clone()),
        watcher: Watcher::new(events.clone()),
        features,
        outbox,
        events: events.clone(),
        runtime: Handle::current(),
        signals,
        background: Arc::new(worker::background_pool()?),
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
                let is_due = |due: Option<Instant>| due.is_some_and(|due| due <= Instant::now());
                session.pending.reload |= is_due(session.pending.retry_due);
                session.catch_up(is_due(session.pending.disk_due));
                session.start_checks();
            });
            let times = [self.next_check(), self.pending.disk_due, self.pending.retry_due];
            first = match times.into_iter().flatten().min() {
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
            Event::Initialized if self.features.watches_files => {
                watcher::register(&self.outbox, self.events.clone());
            }
            Event::Initialized => {}
            Event::Opened(item) => self.open(item),
            Event::Edited(params) => self.edit(params),
            Event::Closed(path) => self.close(&path),
            Event::Pulled(path) if self.opened.contains_key(&path) => {
                self.real_path(&path).into_iter().for_each(|real| self.publisher.pull(real));
            }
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
            Event::WatchingRefused => {
                self.is_client_watching = false;
                self.pending.reload = true;
            }
            Event::SampleOpened(path) => {
                self.pending.reload |= self.projects.home_of(&path).is_none();
                self.projects.samples.insert(path);
            }
            Event::SampleClosed(path) => {
                self.projects.samples.remove(&path);
                self.projects.drop_unused(&self.documents);
                self.after_rearranging();
            }
            Event::Asked(question) => self.answer(question),
            Event::Checked(_, ticket, _) if ticket.is_expired() => {}
            Event::Checked(anchor, _, outcome) => self.checked(&anchor, outcome),
        }
    }

    fn load(&mut self) {
        self.reporter.loading();
        self.pending.reload = true;
    }

    fn catch_up(&mut self, with_disk: bool) {
        let mut changed = mem::take(&mut self.pending.documents);
        if with_disk && self.pending.disk_due.take().is_some() {
            for path in mem::take(&mut self.pending.on_disk) {
                let real = links::real(&path);
                if samples::may_be_at(&path) {
                    self.signals.samples.send_replace(());
                }
                self.pending.reload =
                    self.pending.reload || self.projects.is_rearranged_by(&path, &real);
                changed.extend((!self.documents.contains_key(&real)).then_some(real));
            }
        }
        if self.pending.reload || !changed.is_empty() {
            self.await_holds();
        }
        for path in changed {
            self.projects.reread(&path, &self.documents);
        }
        if mem::take(&mut self.pending.reload) {
            let start = Instant::now();
            self.pending.retry_due = None;
            self.projects.reload(&self.documents);
            if self.projects.loaded.values().any(Hosted::misses_something) {
                // Reading what is new is no part of the next retry, so that is capped.
                let pause = (start.elapsed() * RETRY_SHARE).clamp(RETRY_PAUSE, 5 * RETRY_PAUSE);
                self.pending.retry_due = Some(Instant::now() + pause);
            }
            if self.projects.loaded.values().any(|project| project.schedule.has_news) {
                self.signals.samples.send_replace(());
            }
            self.after_rearranging();
            self.report_status();
        }
        for project in self.projects.loaded.values_mut() {
            if mem::take(&mut project.schedule.has_news) {
                self.signals.schemas.send_replace(());
            }
        }
    }

    fn after_rearranging(&mut self) {
        let Projects { loaded, folders, .. } = &self.projects;
        self.publisher.withdraw_closed(&self.documents, |_, project| !loaded.contains_key(project));
        let root = |path: &PathBuf| {
            let is_in_folder = folders.iter().any(|folder| path.starts_with(folder));
            let is_watched_by_client =
                self.is_client_watching && is_in_folder && !path.is_symlink();
            Interest { is_watched_by_client, ..Interest::in_path(path) }
        };
        let roots = loaded.values().flat_map(Hosted::roots).chain(folders).map(root);
        let outliers = loaded.values().flat_map(Hosted::outliers);
        self.watcher.watch(roots.collect(), outliers.cloned().collect());
    }

    fn snapshot(&self, project: &Hosted) -> Snapshot {
        Snapshot {
            db: project.db.clone(),
            config: project.config.clone(),
            features: self.features.clone(),
            root: project.anchor.root.clone(),
            is_guest: project.anchor.guest.is_some(),
            documents: self.documents.clone(),
            names: project.names.clone(),
            spelling: self.projects.spelling.clone(),
            lines: Default::default(),
        }
    }
}
