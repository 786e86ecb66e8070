//! From the `PATH`s on the command line to projects, and to the files of each that are wanted.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::Context;

use crate::project::{
    Exclusions, Project, Scan, absolute, in_its_project, relative_to, root_of, with_slashes,
};

/// The `PATH`s on the command line.
pub(super) struct Targets {
    targets: Vec<Target>,
    current_folder: PathBuf,
}

struct Target {
    given: PathBuf,
    path: PathBuf,
}

/// A project, with the part of it that was asked for.
pub(super) struct Job {
    pub(super) project: Project,
    pub(super) scan: Scan,
    /// Sorted files and folders.
    wanted: Vec<PathBuf>,
}

impl Job {
    pub(super) fn wants(&self, path: &Path) -> bool {
        is_under_any(path, &self.wanted)
    }
}

/// A manifest stands for its files, and so does a folder that has nothing else to check.
fn wanted(mut named: Vec<PathBuf>, scan: &Scan) -> Vec<PathBuf> {
    let has_files = |path: &Path| scan.files.iter().any(|file| file.path.starts_with(path));
    let is_wanted =
        |manifest: &Path| named.iter().any(|it| manifest.starts_with(it) && !has_files(it));
    let manifests = scan.manifests.iter().filter(|(manifest, _)| is_wanted(manifest));
    let listed: Vec<PathBuf> = manifests.flat_map(|(_, files)| files.clone()).collect();
    named.extend(listed);
    named.sort();
    named
}

fn is_under_any(path: &Path, sorted: &[PathBuf]) -> bool {
    match sorted {
        [only] => path.starts_with(only),
        _ => path.ancestors().any(|above| sorted.binary_search_by(|it| (**it).cmp(above)).is_ok()),
    }
}

impl Targets {
    pub(super) fn new(given: &[PathBuf]) -> anyhow::Result<Targets> {
        let current_folder = absolute(Path::new(".")).context("cannot find the current folder")?;
        let mut targets = Vec::new();
        for given in given {
            given.metadata().with_context(|| format!("cannot read {}", given.display()))?;
            targets.push(Target { given: given.clone(), path: in_its_project(absolute(given)?) });
        }
        if targets.is_empty() {
            targets.push(Target { given: PathBuf::new(), path: current_folder.clone() });
        }
        // The order on the command line must not matter.
        targets.sort_by(|a, b| (&a.path, &a.given).cmp(&(&b.path, &b.given)));
        Ok(Targets { targets, current_folder })
    }

    pub(super) fn exclusions(&self, libraries: &[PathBuf]) -> anyhow::Result<Exclusions> {
        Exclusions::new(&self.current_folder, libraries)
    }

    /// Forgets the `PATH`s that a project excludes or has as a library.
    pub(super) fn drop_excluded(&mut self, libraries: &[PathBuf]) -> anyhow::Result<()> {
        let mut exclusions = self.exclusions(libraries)?;
        self.targets.retain(|target| !exclusions.cover(&target.path));
        Ok(())
    }

    /// One job for each project that a `PATH` is in or holds. Those in no project form one.
    pub(super) fn jobs(&self, libraries: &[PathBuf]) -> anyhow::Result<Vec<Job>> {
        let mut named_by_root: BTreeMap<PathBuf, Vec<PathBuf>> = BTreeMap::new();
        let mut first_loose: Option<&PathBuf> = None;
        for Target { path, .. } in &self.targets {
            let root =
                root_of(path).unwrap_or_else(|| first_loose.get_or_insert(path).to_path_buf());
            named_by_root.entry(root).or_default().push(path.clone());
        }
        let mut jobs = Vec::new();
        // Projects may hold links to each other.
        let mut entered: BTreeSet<PathBuf> = BTreeSet::new();
        while let Some((root, mut named)) = named_by_root.pop_first() {
            let mut project = Project::at(root)?;
            libraries.iter().try_for_each(|library| project.add_library(library))?;
            named.sort();
            named.dedup();
            if named.contains(&project.root) {
                entered.extend(project.root.canonicalize());
            }
            let scan = project.scan(&named);
            for inner in scan.nested.iter().filter(|inner| is_under_any(inner, &named)) {
                if entered.insert(inner.canonicalize()?) {
                    named_by_root.entry(inner.clone()).or_default().push(inner.clone());
                }
            }
            let wanted = wanted(named, &scan);
            jobs.push(Job { project, scan, wanted });
        }
        Ok(jobs)
    }

    /// The path as reached from the closest `PATH`, else from the current folder.
    pub(super) fn shown(&self, path: &Path) -> String {
        let find = |above: &Path| self.targets.binary_search_by(|it| it.path.as_path().cmp(above));
        let closest = path.ancestors().find_map(|above| find(above).ok());
        let shown = match closest.map(|index| &self.targets[index]) {
            Some(target) if target.path == path => target.given.clone(),
            Some(target) => target.given.join(relative_to(path, &target.path)),
            None if self.targets.iter().all(|target| target.given.is_absolute()) => path.to_owned(),
            None => relative_to(path, &self.current_folder),
        };
        with_slashes(shown.strip_prefix(".").unwrap_or(&shown))
    }
}
