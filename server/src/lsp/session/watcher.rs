//! Learning of changes on disk: from the client where it can, else from the system.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, SystemTime};

use lsp_types::WatchKind;
use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use serde_json::json;

use super::Event;
use crate::lsp::links;
use crate::lsp::outbox::Outbox;

/// A watch ends with its folder, and cannot begin before there is one. So this often each folder
/// is looked at, to see whether it is still the same.
const FOLDER_POLL: Duration = Duration::from_secs(1);

/// Asks the client to watch its workspace folders.
pub(super) fn register(outbox: &Outbox, events: Sender<Event>) {
    let watchers = json!([
        {"globPattern": "**/*.{exp,EXP,Exp,express,EXPRESS,xml,XML,yaml,YAML,yml,YML}"},
        {"globPattern": "**/*.{stp,STP,step,STEP,p21,P21,ifc,IFC}"},
        {"globPattern": "**/{express-lsp.toml,.gitignore}"},
        // For a folder that comes or goes, some clients name only the folder.
        {"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete},
    ]);
    let refused = move || drop(events.send(Event::WatchingRefused));
    outbox.register("workspace/didChangeWatchedFiles", json!({"watchers": watchers}), refused);
}

/// A folder in which changes matter.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Interest {
    pub(super) folder: PathBuf,
    /// With the folders in it.
    pub(super) is_deep: bool,
    pub(super) is_watched_by_client: bool,
}

impl Interest {
    /// A file is watched through its folder, because editors save by replacing it.
    pub(super) fn in_path(path: &Path) -> Interest {
        let (folder, is_deep) = match path.parent() {
            Some(folder) if path.is_file() => (folder, false),
            _ => (path, true),
        };
        Interest { folder: folder.to_owned(), is_deep, is_watched_by_client: false }
    }
}

/// Watches on a thread of its own, because a large tree takes a while to set up.
pub(super) struct Watcher {
    roots: BTreeSet<Interest>,
    outliers: BTreeSet<Interest>,
    orders: Sender<Vec<Interest>>,
}

impl Watcher {
    pub(super) fn new(events: Sender<Event>) -> Watcher {
        let (orders, queue) = mpsc::channel();
        thread::spawn(move || run(&queue, &events));
        Watcher { roots: BTreeSet::new(), outliers: BTreeSet::new(), orders }
    }

    /// `outliers` hold the files that links and manifests bring in from outside the `roots`. They
    /// are kept while the roots are, since a file that has gone may come back.
    pub(super) fn watch(&mut self, roots: BTreeSet<Interest>, outliers: BTreeSet<Interest>) {
        if roots != self.roots {
            (self.roots, self.outliers) = (roots, outliers);
        } else if outliers.is_subset(&self.outliers) {
            return;
        } else {
            self.outliers.extend(outliers);
        }
        let _ = self.orders.send(self.roots.union(&self.outliers).cloned().collect());
    }
}

fn run(orders: &Receiver<Vec<Interest>>, events: &Sender<Event>) {
    let mut interests: Vec<Interest> = Vec::new();
    let mut identities = BTreeMap::new();
    // The client's watch may have ended with the old folder too.
    let mut remade: BTreeSet<PathBuf> = BTreeSet::new();
    let mut _current: Option<RecommendedWatcher> = None;
    loop {
        let is_ordered = match orders.recv_timeout(FOLDER_POLL) {
            Ok(wanted) => {
                interests = orders.try_iter().last().unwrap_or(wanted);
                true
            }
            Err(RecvTimeoutError::Timeout) => false,
            Err(RecvTimeoutError::Disconnected) => return,
        };
        let now: BTreeMap<PathBuf, _> =
            interests.iter().map(|it| (it.folder.clone(), identity(&it.folder))).collect();
        if !is_ordered && now == identities {
            continue;
        }
        let changed =
            now.iter().filter(|(at, now)| identities.get(*at).is_some_and(|it| it != *now));
        remade.extend(changed.map(|(folder, _)| folder.clone()));
        identities = now;
        let is_ours = |it: &&Interest| !it.is_watched_by_client || remade.contains(&it.folder);
        let ours: Vec<&Interest> = interests.iter().filter(is_ours).collect();
        _current = None;
        if !ours.is_empty() {
            _current = start(&ours, events.clone())
                .inspect_err(|error| tracing::warn!("cannot watch files: {error}"))
                .ok();
            // Something may have changed between the scan and now.
            let _ = events.send(Event::Watched(None));
        }
    }
}

/// Differs for a folder that was made again, and for a link that leads elsewhere.
fn identity(folder: &Path) -> Option<(SystemTime, u64)> {
    let metadata = folder.metadata().ok()?;
    #[cfg(unix)]
    let number = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let number = 0;
    Some((metadata.created().or_else(|_| metadata.modified()).ok()?, number))
}

fn start(interests: &[&Interest], events: Sender<Event>) -> notify::Result<RecommendedWatcher> {
    let handler = move |event: notify::Result<notify::Event>| {
        let paths = event.ok().filter(|event| !event.need_rescan()).map(|event| event.paths);
        let _ = events.send(Event::Watched(paths));
    };
    // Without the mask, the server's own reading would wake it.
    let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
    let mut watcher = RecommendedWatcher::new(handler, config)?;
    let mut folders: BTreeMap<PathBuf, bool> = BTreeMap::new();
    for interest in interests.iter().filter(|it| it.folder.is_dir()) {
        *folders.entry(links::real(&interest.folder)).or_default() |= interest.is_deep;
    }
    for (folder, &is_deep) in &folders {
        if folder.ancestors().skip(1).any(|above| folders.get(above) == Some(&true)) {
            continue;
        }
        let mode = if is_deep { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
        if let Err(error) = watcher.watch(folder, mode) {
            tracing::warn!("cannot watch {folder:?}: {error}");
        }
    }
    Ok(watcher)
}
