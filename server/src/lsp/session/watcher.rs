//! Learning of changes on disk: from the client where it can, else from the system.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use std::thread;

use lsp_types::request::RegisterCapability;
use lsp_types::{Registration, RegistrationParams, WatchKind};
use notify::{EventKindMask, RecommendedWatcher, RecursiveMode, Watcher as _};
use serde_json::json;

use super::Event;
use crate::lsp::outbox::Outbox;

/// Asks the client to watch its workspace folders.
pub(super) fn register(outbox: &Outbox) {
    let watchers = json!([
        {"globPattern": "**/*.{exp,EXP,Exp,express,EXPRESS,xml,XML,yaml,YAML,yml,YML}"},
        {"globPattern": "**/{express-lsp.toml,.gitignore}"},
        // For a folder that comes or goes, some clients name only the folder.
        {"globPattern": "**/*", "kind": WatchKind::Create | WatchKind::Delete},
    ]);
    let registration = Registration {
        id: "express-lsp/files".to_owned(),
        method: "workspace/didChangeWatchedFiles".to_owned(),
        register_options: Some(json!({"watchers": watchers})),
    };
    let params = RegistrationParams { registrations: vec![registration] };
    outbox.request::<RegisterCapability>(params, drop);
}

/// Watches on a thread of its own, because a large tree takes a while to set up.
pub(super) struct Watcher {
    roots: BTreeSet<PathBuf>,
    orders: Sender<BTreeSet<PathBuf>>,
}

impl Watcher {
    pub(super) fn new(events: Sender<Event>) -> Watcher {
        let (orders, queue) = mpsc::channel();
        thread::spawn(move || {
            let mut _current: Option<RecommendedWatcher> = None;
            for roots in queue {
                _current = start(&roots, events.clone())
                    .inspect_err(|error| tracing::warn!("cannot watch files: {error}"))
                    .ok();
                // Something may have changed between the scan and now.
                let _ = events.send(Event::Watched(None));
            }
        });
        Watcher { roots: BTreeSet::new(), orders }
    }

    /// Watches exactly these folders and files.
    pub(super) fn watch(&mut self, mut roots: BTreeSet<PathBuf>) {
        let all = roots.clone();
        roots.retain(|root| !root.ancestors().skip(1).any(|above| all.contains(above)));
        if roots != self.roots {
            self.roots = roots.clone();
            let _ = self.orders.send(roots);
        }
    }
}

fn start(roots: &BTreeSet<PathBuf>, events: Sender<Event>) -> notify::Result<RecommendedWatcher> {
    let handler = move |event: notify::Result<notify::Event>| {
        let paths = event.ok().filter(|event| !event.need_rescan()).map(|event| event.paths);
        let _ = events.send(Event::Watched(paths));
    };
    // Without the mask, the server's own reading would wake it.
    let config = notify::Config::default().with_event_kinds(EventKindMask::CORE);
    let mut watcher = RecommendedWatcher::new(handler, config)?;
    for root in roots {
        // A file is watched through its folder, because editors save by replacing it.
        let (path, mode) = match root.parent() {
            Some(folder) if !root.is_dir() => (folder, RecursiveMode::NonRecursive),
            _ => (root.as_path(), RecursiveMode::Recursive),
        };
        if let Err(error) = watcher.watch(path, mode) {
            tracing::warn!("cannot watch {path:?}: {error}");
        }
    }
    Ok(watcher)
}
