//! From OLD and NEW to two databases.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use express_analysis::{Change, Database, File, Origin};
use rustc_hash::FxHashSet;

use crate::project::{Project, Revision, absolute, in_its_project, read_all};

pub(super) struct Source {
    path: PathBuf,
    /// None for the files on disk.
    revision: Option<String>,
}

pub(super) struct LoadedSide {
    pub(super) db: Database,
    /// Those under the path.
    pub(super) files: Vec<File>,
}

impl Source {
    pub(super) fn both(given: [&Path; 2], root: Option<&Path>) -> anyhow::Result<[Source; 2]> {
        let parts =
            given.map(|given| match given.to_str().and_then(|it| it.strip_prefix("git:")) {
                Some(rest) => match rest.split_once(':') {
                    Some((revision, path)) => (Some(revision), Some(Path::new(path))),
                    None => (Some(rest), None),
                },
                None => (None, Some(given)),
            });
        let source = |own: usize| -> anyhow::Result<Source> {
            let (revision, path) = parts[own];
            let path = path.or(parts[1 - own].1).or(root).unwrap_or(Path::new("."));
            if revision.is_none() {
                path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
            }
            let path = in_its_project(absolute(path).context("the path is empty")?);
            Ok(Source { path, revision: revision.map(str::to_owned) })
        };
        Ok([source(0)?, source(1)?])
    }

    pub(super) fn load(
        &self,
        other: &Source,
        root: Option<&Path>,
        libraries: &[PathBuf],
    ) -> anyhow::Result<LoadedSide> {
        let mut project = match root {
            Some(root) => {
                root.metadata().with_context(|| format!("cannot read {}", root.display()))?;
                Project::containing(&absolute(root)?)?
            }
            None => Project::containing(&self.path)?,
        };
        libraries.iter().try_for_each(|library| project.add_library(library))?;
        let mut scan = project.scan(std::slice::from_ref(&self.path));
        let listed = scan.manifests.iter().filter(|(manifest, _)| *manifest == self.path);
        let listed: FxHashSet<PathBuf> = listed.flat_map(|(_, files)| files.clone()).collect();
        let is_own = |path: &Path| path.starts_with(&self.path) || listed.contains(path);
        // The other edition may lie in the same project, and must lend this one nothing.
        let is_foreign = |path: &Path| {
            path.starts_with(&other.path) && (!is_own(path) || !self.path.starts_with(&other.path))
        };
        scan.files.retain(|file| file.in_library || !is_foreign(&file.path));

        let mut texts = Vec::new();
        if let Some(name) = &self.revision {
            let revision = Revision::open(&self.path, name)?;
            texts = revision.take_sources(&project, &self.path, &mut scan.files)?;
            texts.retain(|(path, _)| !is_foreign(path));
            let is_there = texts.iter().any(|(path, _)| is_own(path))
                || scan.files.iter().any(|it| is_own(&it.path));
            ensure!(
                is_there || self.path.is_dir(),
                "revision `{name}` has no {}",
                self.path.display()
            );
        } else if let Some(problem) = scan.problems.iter().find(|it| is_own(&it.path)) {
            // What it holds would seem to be gone.
            return Err(problem.clone().into());
        }
        let origin = Origin::Workspace;
        let mut changes: Vec<Change> =
            texts.into_iter().map(|(path, text)| Change::Set { path, text, origin }).collect();
        for (file, read) in scan.files.iter().zip(read_all(&scan.files)) {
            let origin = if file.in_library { Origin::Library } else { Origin::Workspace };
            match read {
                Ok(read) => {
                    changes.push(Change::Set { path: file.path.clone(), text: read.text, origin })
                }
                Err(problem) if !file.in_library && is_own(&file.path) => {
                    return Err(problem.into());
                }
                Err(problem) => problem.log(),
            }
        }
        let db = Database::frozen(project.config.options(), changes);
        let is_compared =
            |file: &File| file.origin(&db) == Origin::Workspace && is_own(file.path(&db));
        let files = db.files().iter().copied().filter(is_compared).collect();
        Ok(LoadedSide { db, files })
    }
}
