//! One project's database, kept in step with the disk and the open documents.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use express_analysis::{Database, Origin};
use express_hir::database::{Content, SharedChange, apply_shared};
use rustc_hash::FxHashMap;

use super::checking::{Schedule, Typed};
use super::impact;
use super::watcher::Interest;
use crate::lsp::documents::Documents;
use crate::lsp::links::{self, Names};
use crate::lsp::settings::Settings;
use crate::lsp::uri;
use crate::project::{self, Config, FileKind, Found, Problem, ProblemKind, Project, Scan};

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
    /// The root is an exchange file in no project, which sees the schemas beside it and the
    /// libraries of the settings.
    pub(super) is_for_sample: bool,
    pub(super) db: Database,
    pub(super) config: Arc<Config>,
    pub(super) names: Arc<Names>,
    /// What is wrong with the configuration file; the last good one still holds.
    pub(super) config_fault: Option<String>,
    pub(super) settings_faults: Vec<String>,
    pub(super) schedule: Schedule,
    /// The configuration without the editor's settings.
    written: Config,
    scan: Scan,
    /// By listed name.
    sources: FxHashMap<PathBuf, Source>,
    outliers: BTreeSet<Interest>,
}

impl Hosted {
    pub(super) fn new(anchor: Anchor) -> Hosted {
        Hosted {
            anchor,
            folders: Vec::new(),
            is_for_sample: false,
            db: Database::default(),
            config: Arc::default(),
            names: Arc::default(),
            outliers: BTreeSet::new(),
            config_fault: None,
            settings_faults: Vec::new(),
            schedule: Schedule::default(),
            written: Config::default(),
            scan: Scan::default(),
            sources: FxHashMap::default(),
        }
    }

    pub(super) fn origin(&self, path: &Path) -> Option<Origin> {
        self.sources.get(self.names.listed(path)).map(|source| source.origin)
    }

    pub(super) fn is_in_folders(&self, listed: &Path) -> bool {
        self.folders.iter().any(|folder| listed.starts_with(folder))
    }

    /// The folders and files in which a change matters.
    pub(super) fn roots(&self) -> impl Iterator<Item = &PathBuf> {
        let roots = std::iter::once(&self.anchor.root).chain(&self.config.libraries);
        roots.filter(|root| uri::is_file(root))
    }

    /// Where the files are that no watch of the roots covers.
    pub(super) fn outliers(&self) -> &BTreeSet<Interest> {
        &self.outliers
    }

    fn find_outliers(&self) -> BTreeSet<Interest> {
        let roots: Vec<PathBuf> = self.roots().map(|root| links::real(root)).collect();
        let mut outliers = BTreeSet::new();
        for listed in self.files().map(|found| &found.path).filter(|path| uri::is_file(path)) {
            let real = self.names.real(listed);
            if FileKind::of(real).is_some() && roots.iter().any(|root| real.starts_with(root)) {
                continue;
            }
            // New files may appear anywhere behind a link to a folder.
            let is_inside = |path: &&Path| self.roots().any(|root| path.starts_with(root));
            let above = listed.ancestors().skip(1).take_while(is_inside);
            outliers.extend(above.filter(|path| path.is_symlink()).map(Interest::in_path));
            outliers.extend(real.is_file().then(|| Interest::in_path(real)));
        }
        outliers
    }

    /// Whether a fault may be mended by a change outside all that is watched.
    pub(super) fn misses_something(&self) -> bool {
        let is_gap =
            |it: &Problem| matches!(it.kind, ProblemKind::Manifest | ProblemKind::Unreadable);
        self.config_fault.is_some()
            || !self.settings_faults.is_empty()
            || self.problems().any(is_gap)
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
        self.names = Arc::new(Names::new(scan.files.iter().map(|found| found.path.as_path())));
        let is_listed =
            |path: &PathBuf| scan.files.binary_search_by(|found| found.path.cmp(path)).is_ok();
        let gone = self.sources.extract_if(|path, _| !is_listed(path));
        let mut gone: Vec<PathBuf> = gone.map(|(path, _)| path).collect();
        gone.sort();
        let stale = scan.files.iter().filter(|found| !self.is_current(found, documents));
        let stale: Vec<Found> = stale.cloned().collect();
        self.scan = scan;
        self.outliers = self.find_outliers();
        let mut changes = self.read(stale, documents);
        changes.extend(gone.into_iter().map(|path| (path, None)));
        if !changes.is_empty() {
            // First, so that running checks stop and the write need not wait for them.
            self.schedule.invalidate(None);
            apply_shared(&mut self.db, changes);
        }
    }

    fn list(&self, project: &Project, documents: &Documents) -> Scan {
        let real_root = links::real(&project.root);
        let listed = |real: &PathBuf| {
            let spelled = documents.get(real).map(|document| uri::to_path(&document.uri));
            match (
                spelled.filter(|it| it.starts_with(&project.root)),
                real.strip_prefix(&real_root),
            ) {
                (Some(spelled), _) => spelled,
                (None, Ok(inner)) => project.root.iter().chain(inner).collect(),
                (None, Err(_)) => real.clone(),
            }
        };
        let folder = project.root.parent().filter(|_| self.is_for_sample);
        let beside =
            folder.into_iter().flat_map(Path::read_dir).flatten().flatten().map(|it| it.path());
        let beside =
            beside.filter(|it| FileKind::of(it) == Some(FileKind::Express) && it.is_file());
        let guest = self.anchor.guest.iter().map(listed).chain(beside);
        let mut scan = project.scan(&Vec::from_iter(self.folders.iter().cloned().chain(guest)));
        let is_unsaved_member = |path: &PathBuf| {
            uri::is_file(path)
                && path.starts_with(&project.root)
                && !path.exists()
                && FileKind::of(path).is_some()
                && !project.config.excludes(path)
                && !scan.nested.iter().any(|inner| path.starts_with(inner))
                && !scan.files.iter().any(|found| found.path == *path)
        };
        let unsaved: Vec<PathBuf> =
            documents.keys().map(listed).filter(is_unsaved_member).collect();
        // A workspace folder that is gone is listed as if it were a file.
        scan.files.retain(|found| !self.folders.contains(&found.path) || found.path.is_file());
        scan.files.retain(|found| !self.is_for_sample || found.path != project.root);
        for path in unsaved {
            scan.files.push(Found { path, in_library: false });
        }
        scan.files.sort();
        scan
    }

    fn is_current(&self, found: &Found, documents: &Documents) -> bool {
        let Some(source) = self.sources.get(&found.path) else { return false };
        let is_same = || match documents.contains_key(self.names.real(&found.path)) {
            true => source.stamp.is_none() && source.problem.is_none(),
            false => source.stamp.is_some() && source.stamp == stamp(&found.path),
        };
        source.origin == origin(found) && is_same()
    }

    /// Takes the text of a file afresh from its document, or else from the disk.
    pub(super) fn reread(&mut self, path: &Path, documents: &Documents) {
        let Some(origin) = self.origin(path) else { return };
        let listed = self.names.listed(path).to_owned();
        let typed = self.db.file(&listed).zip(documents.get(path));
        let unchanged =
            typed.map(|(file, it)| it.unchanged_from(file.text(&self.db))).unwrap_or_default();
        let edit = typed.map(|(file, document)| {
            let [old, new] = [file.text(&self.db), document.text()]
                .map(|it| impact::changed_part(it, unchanged));
            (file, old.is_empty() && new.is_empty(), impact::is_private(&self.db, file, old), new)
        });
        let found = Found { path: listed, in_library: origin == Origin::Library };
        let mut changes = self.read(vec![found], documents);
        changes.iter_mut().flat_map(|it| &mut it.1).for_each(|it| it.unchanged = unchanged);
        // First, so that running checks stop and the write need not wait for them.
        self.schedule.expire();
        apply_shared(&mut self.db, changes);
        let is_private = edit.is_some_and(|(file, is_same, was_private, new)| {
            is_same || (was_private && impact::is_private(&self.db, file, new))
        });
        self.schedule.has_news |= edit.is_none_or(|(_, is_same, ..)| !is_same);
        self.schedule
            .invalidate(documents.contains_key(path).then_some(Typed { path, is_private }));
    }

    fn read(&mut self, files: Vec<Found>, documents: &Documents) -> Vec<SharedChange> {
        let (open, closed): (Vec<Found>, Vec<Found>) = files
            .into_iter()
            .partition(|found| documents.contains_key(self.names.real(&found.path)));
        // Before reading, so that a change in between is noticed next time.
        let stamps: Vec<_> = closed.iter().map(|found| stamp(&found.path)).collect();
        let read = if closed.is_empty() { Vec::new() } else { project::read_all(&closed) };
        let from_disk = read.into_iter().map(|read| read.map(|it| Arc::new(it.text))).zip(stamps);
        let text = |found: &Found| documents[self.names.real(&found.path)].shared_text();
        let typed = open.iter().map(|found| (Ok(text(found)), None));
        let mut changes = Vec::new();
        for (found, (text, stamp)) in closed.iter().chain(&open).zip(from_disk.chain(typed)) {
            let (path, origin) = (found.path.clone(), origin(found));
            let problem = text.as_ref().err().cloned();
            self.sources.insert(path.clone(), Source { origin, stamp, problem });
            changes.push((path, text.ok().map(|text| Content::new(text, origin))));
        }
        changes
    }
}

fn origin(found: &Found) -> Origin {
    if found.in_library { Origin::Library } else { Origin::Workspace }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
