//! Which projects are loaded: those that `check` would find in the workspace folders, and those
//! of the open documents that are in none of them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_analysis::Origin;

use super::hosted::{Anchor, Hosted};
use crate::lsp::documents::Documents;
use crate::lsp::links::{self, Spelling};
use crate::lsp::settings::Settings;
use crate::lsp::uri;
use crate::project::{self, CONFIG_FILE, FileKind};

#[derive(Default)]
pub(super) struct Projects {
    /// As the client spells them.
    pub(super) folders: Vec<PathBuf>,
    pub(super) spelling: Arc<Spelling>,
    pub(super) settings: Settings,
    /// The exchange files that are open, as the client spells them.
    pub(super) samples: BTreeSet<PathBuf>,
    pub(super) loaded: BTreeMap<Anchor, Hosted>,
}

impl Projects {
    /// The project in which a file is analysed.
    pub(super) fn owner(&self, path: &Path) -> Option<&Hosted> {
        let holders = self.loaded.values().filter_map(|it| Some((it, it.origin(path)?)));
        let rank = |&(project, origin): &(&Hosted, Origin)| {
            let Anchor { root, guest } = &project.anchor;
            (
                guest.as_ref().is_some_and(|guest| guest != path),
                origin == Origin::Library,
                !project.is_in_folders(project.names.listed(path)),
                project.folders.is_empty(),
                Reverse(root.as_os_str().len()),
            )
        };
        holders.min_by_key(rank).map(|(project, _)| project)
    }

    pub(super) fn owns(&self, project: &Hosted, path: &Path) -> bool {
        self.owner(path).is_some_and(|owner| owner.anchor == project.anchor)
    }

    /// Whether a document can be analysed without loading anything.
    pub(super) fn has_room_for(&self, path: &Path) -> bool {
        self.owner(path).is_some_and(|it| it.anchor.guest.as_ref().is_none_or(|it| it == path))
    }

    /// The innermost project around an exchange file.
    pub(super) fn home_of(&self, sample: &Path) -> Option<&Hosted> {
        let real = links::real(sample);
        let holders = self.loaded.values().filter(|Hosted { anchor, .. }| {
            anchor.guest.is_none()
                && (sample.starts_with(&anchor.root) || real.starts_with(links::real(&anchor.root)))
        });
        holders.max_by_key(|project| project.anchor.root.as_os_str().len())
    }

    /// An exchange file that stands alone may have the schema of any open project.
    pub(super) fn around(&self, sample: &Path) -> Vec<&Hosted> {
        let home = self.home_of(sample);
        let stands_alone = home.is_none_or(|it| it.is_for_sample);
        let others = self.loaded.values().filter(|it| stands_alone && !it.folders.is_empty());
        others.chain(home).collect()
    }

    /// Brings everything in line with the disk. Only what has changed is read again.
    pub(super) fn reload(&mut self, documents: &Documents) {
        let mut old = std::mem::take(&mut self.loaded);
        let mut load = |this: &mut Projects, anchor: Anchor, folders: Vec<PathBuf>| {
            let project = old.remove(&anchor).or_else(|| this.loaded.remove(&anchor));
            let mut project = project.unwrap_or_else(|| Hosted::new(anchor.clone()));
            project.is_for_sample = this.samples.contains(&anchor.root);
            project.refresh(folders, &this.folders, &this.settings, documents);
            let inner = project.nested().iter().filter(|inner| project.is_in_folders(inner));
            let inner: Vec<PathBuf> = inner.cloned().collect();
            this.loaded.insert(anchor, project);
            inner
        };
        let mut by_root: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        self.spelling = Arc::new(Spelling::new(&self.folders));
        for folder in self.folders.iter().map(|folder| links::in_its_project(folder)) {
            by_root.entry(root_of(&folder)).or_default().push(folder);
        }
        // A folder comes before what is in it. Links could lead from project to project for ever.
        let mut entered = BTreeSet::new();
        while let Some((root, folders)) = by_root.pop_first() {
            for inner in load(self, Anchor { root, guest: None }, folders) {
                if entered.insert(inner.canonicalize().unwrap_or_else(|_| inner.clone())) {
                    by_root.entry(inner.clone()).or_default().push(inner);
                }
            }
        }
        for (path, document) in documents {
            if self.has_room_for(path) {
                continue;
            }
            let first_folder = self.folders.first().filter(|_| !uri::is_file(path));
            let root = root_of(&links::in_its_project(
                first_folder.unwrap_or(&uri::to_path(&document.uri)),
            ));
            for guest in [None, Some(path.clone())] {
                let anchor = Anchor { root: root.clone(), guest };
                if !self.has_room_for(path) && !self.loaded.contains_key(&anchor) {
                    load(self, anchor, Vec::new());
                }
            }
        }
        for sample in self.samples.clone() {
            if self.home_of(&sample).is_none() {
                let placed = links::in_its_project(&sample);
                let root = Some(root_of(&placed)).filter(|root| *root != placed).unwrap_or(sample);
                load(self, Anchor { root, guest: None }, Vec::new());
            }
        }
        self.drop_unused(documents);
    }

    pub(super) fn drop_unused(&mut self, documents: &Documents) {
        let owners = documents.keys().filter_map(|path| self.owner(path));
        let owners = owners.chain(self.samples.iter().filter_map(|path| self.home_of(path)));
        let used: BTreeSet<Anchor> = owners.map(|project| project.anchor.clone()).collect();
        self.loaded.retain(|anchor, project| !project.folders.is_empty() || used.contains(anchor));
    }

    pub(super) fn reread(&mut self, path: &Path, documents: &Documents) {
        self.loaded.values_mut().for_each(|project| project.reread(path, documents));
    }

    /// Whether something that happened to `path` on disk can change which files there are.
    pub(super) fn is_rearranged_by(&self, path: &Path, real: &Path) -> bool {
        if self.owner(real).is_some() {
            return !path.is_file() || path.is_symlink();
        }
        let name = path.file_name().unwrap_or_default();
        if FileKind::of(path).is_some() || name == CONFIG_FILE || name == ".gitignore" {
            return true;
        }
        if path.components().any(|part| part.as_os_str() == ".git") {
            return false;
        }
        let was_above_something = |project: &Hosted| {
            let files = project.files().map(|found| &found.path);
            let mut paths = files.chain(project.problems().map(|problem| &problem.path));
            project.config.libraries.iter().any(|library| library == path)
                || paths.any(|it| it.starts_with(path) || project.names.real(it).starts_with(real))
        };
        path.is_dir() || self.loaded.values().any(was_above_something)
    }
}

fn root_of(path: &Path) -> PathBuf {
    let root = uri::is_file(path).then(|| project::root_of(path)).flatten();
    root.unwrap_or_else(|| path.to_owned())
}
