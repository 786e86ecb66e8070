//! One project's database, kept in step with the disk and the open documents.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use express_analysis::{Change, Database, Origin};
use rustc_hash::FxHashMap;

use super::checking::Schedule;
use crate::lsp::documents::Documents;
use crate::lsp::settings::Settings;
use crate::lsp::uri;
use crate::project::{self, Config, FileKind, Found, Problem, Project, Scan};

/// Tells projects apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lsp) struct Anchor {
    pub(super) root: PathBuf,
    /// A document that sees the project without being part of it: one that is excluded, say, or
    /// untitled. It gets a database of its own, so that it changes nothing for the other files.
    pub(super) guest: Option<PathBuf>,
}

struct Source {
    origin: Origin,
    /// Of the file when it was read; `None` if the text is a document's.
    stamp: Option<(SystemTime, u64)>,
    problem: Option<Problem>,
}

pub(super) struct Hosted {
    pub(super) anchor: Anchor,
    /// The parts of the project that are in the workspace. Elsewhere only open files are checked.
    pub(super) folders: Vec<PathBuf>,
    pub(super) db: Database,
    pub(super) config: Arc<Config>,
    /// What is wrong with the configuration file; the last good one still holds.
    pub(super) config_fault: Option<String>,
    pub(super) settings_faults: Vec<String>,
    pub(super) schedule: Schedule,
    /// The configuration without the editor's settings.
    written: Config,
    scan: Scan,
    sources: FxHashMap<PathBuf, Source>,
}

impl Hosted {
    pub(super) fn new(anchor: Anchor) -> Hosted {
        Hosted {
            anchor,
            folders: Vec::new(),
            db: Database::default(),
            config: Arc::default(),
            config_fault: None,
            settings_faults: Vec::new(),
            schedule: Schedule::default(),
            written: Config::default(),
            scan: Scan::default(),
            sources: FxHashMap::default(),
        }
    }

    pub(super) fn origin(&self, path: &Path) -> Option<Origin> {
        self.sources.get(path).map(|source| source.origin)
    }

    pub(super) fn is_in_folders(&self, path: &Path) -> bool {
        self.folders.iter().any(|folder| path.starts_with(folder))
    }

    /// Sorted.
    pub(super) fn files(&self) -> impl Iterator<Item = &Found> {
        self.scan.files.iter()
    }

    /// Other projects within this one's folder.
    pub(super) fn nested(&self) -> &[PathBuf] {
        &self.scan.nested
    }

    pub(super) fn problems(&self) -> impl Iterator<Item = &Problem> {
        let sources = self.sources.values().filter(|source| source.origin == Origin::Workspace);
        self.scan.problems.iter().chain(sources.filter_map(|source| source.problem.as_ref()))
    }

    /// Reads the configuration, lists the files, and reads those that are new or have changed.
    pub(super) fn refresh(
        &mut self,
        folders: Vec<PathBuf>,
        workspace: &[PathBuf],
        settings: &Settings,
        documents: &Documents,
    ) {
        let mut is_changed = std::mem::replace(&mut self.folders, folders) != self.folders;
        let fault = self.config_fault.take();
        match Project::at(self.anchor.root.clone()) {
            Ok(project) => self.written = project.config,
            Err(error) => self.config_fault = Some(format!("{error:#}")),
        }
        let mut project = Project { root: self.anchor.root.clone(), config: self.written.clone() };
        let bases = self.folders.iter().chain(workspace).chain([&self.anchor.root]);
        let bases: Vec<&Path> = bases.map(PathBuf::as_path).collect();
        self.settings_faults = settings.apply(&mut project, &bases);
        let (old, new) = (&*self.config, &project.config);
        if (&old.severity, &old.top_schemas) != (&new.severity, &new.top_schemas) {
            self.schedule.invalidate(None);
            self.db.configure(new.options());
        }
        let scan = self.list(&project, documents);
        is_changed |= fault != self.config_fault || scan.problems != self.scan.problems;
        if is_changed {
            self.schedule.invalidate(None);
        }
        self.config = Arc::new(project.config);
        let is_listed =
            |path: &PathBuf| scan.files.binary_search_by(|found| found.path.cmp(path)).is_ok();
        let gone = self.sources.extract_if(|path, _| !is_listed(path));
        let mut gone: Vec<PathBuf> = gone.map(|(path, _)| path).collect();
        gone.sort();
        let stale = scan.files.iter().filter(|found| !self.is_current(found, documents));
        let stale: Vec<Found> = stale.cloned().collect();
        self.scan = scan;
        let mut changes = self.read(stale, documents);
        changes.extend(gone.into_iter().map(|path| Change::Remove { path }));
        self.apply(changes, None);
    }

    fn list(&self, project: &Project, documents: &Documents) -> Scan {
        let mut scan = project.scan(&[&self.folders, self.anchor.guest.as_slice()].concat());
        let is_unsaved_member = |path: &&PathBuf| {
            uri::is_file(path)
                && path.starts_with(&project.root)
                && !path.exists()
                && FileKind::of(path).is_some()
                && !project.config.excludes(path)
                && !scan.nested.iter().any(|inner| path.starts_with(inner))
                && !scan.files.iter().any(|found| found.path == **path)
        };
        let unsaved: Vec<&PathBuf> = documents.keys().filter(is_unsaved_member).collect();
        // A workspace folder that is gone is listed as if it were a file.
        scan.files.retain(|found| !self.folders.contains(&found.path) || found.path.is_file());
        for path in unsaved {
            scan.files.push(Found { path: path.clone(), in_library: false });
        }
        scan.files.sort();
        scan
    }

    fn is_current(&self, found: &Found, documents: &Documents) -> bool {
        let Some(source) = self.sources.get(&found.path) else { return false };
        let is_same = || match documents.contains_key(&found.path) {
            true => source.stamp.is_none() && source.problem.is_none(),
            false => source.stamp.is_some() && source.stamp == stamp(&found.path),
        };
        source.origin == origin(found) && is_same()
    }

    /// Takes the text of a file afresh from its document, or else from the disk.
    pub(super) fn reread(&mut self, path: &Path, documents: &Documents) {
        let Some(origin) = self.origin(path) else { return };
        let found = Found { path: path.to_owned(), in_library: origin == Origin::Library };
        let changes = self.read(vec![found], documents);
        self.apply(changes, documents.contains_key(path).then_some(path));
    }

    fn read(&mut self, files: Vec<Found>, documents: &Documents) -> Vec<Change> {
        let (open, closed): (Vec<Found>, Vec<Found>) =
            files.into_iter().partition(|found| documents.contains_key(&found.path));
        // Before reading, so that a change in between is noticed next time.
        let stamps: Vec<_> = closed.iter().map(|found| stamp(&found.path)).collect();
        let read = if closed.is_empty() { Vec::new() } else { project::read_all(&closed) };
        let from_disk = read.into_iter().map(|read| read.map(|decoded| decoded.text)).zip(stamps);
        let typed = open.iter().map(|found| (Ok(documents[&found.path].text().to_owned()), None));
        let mut changes = Vec::new();
        for (found, (text, stamp)) in closed.iter().chain(&open).zip(from_disk.chain(typed)) {
            let (path, origin) = (found.path.clone(), origin(found));
            let problem = text.as_ref().err().cloned();
            self.sources.insert(path.clone(), Source { origin, stamp, problem });
            changes.push(match text {
                Ok(text) => Change::Set { path, text, origin },
                Err(_) => Change::Remove { path },
            });
        }
        changes
    }

    fn apply(&mut self, changes: Vec<Change>, edited: Option<&Path>) {
        if !changes.is_empty() {
            // First, so that running checks stop and the write need not wait for them.
            self.schedule.invalidate(edited);
            self.db.apply(changes);
        }
    }
}

fn origin(found: &Found) -> Origin {
    if found.in_library { Origin::Library } else { Origin::Workspace }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
