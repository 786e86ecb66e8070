//! Which named paths a walk would have kept out of the workspace.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::homes::Homes;
use super::{CONFIG_FILE, Project, paths};

/// A library or an excluded folder can be a project of its own, or lie outside the project that
/// has it. So every project around a path is asked, and every project around the current folder.
pub(crate) struct Exclusions {
    current_folder: PathBuf,
    /// Has the libraries of the command line.
    given: Boundary,
    by_root: BTreeMap<PathBuf, Option<Boundary>>,
}

struct Boundary {
    project: Project,
    real_root: PathBuf,
    homes: Homes,
    /// With links resolved. Links and manifests lead to files outside the libraries' folders.
    library_files: FxHashSet<PathBuf>,
}

impl Exclusions {
    pub(crate) fn new(current_folder: &Path, libraries: &[PathBuf]) -> anyhow::Result<Exclusions> {
        let mut project = Project { root: current_folder.to_owned(), config: Default::default() };
        libraries.iter().try_for_each(|library| project.add_library(library))?;
        let (current_folder, given) = (current_folder.to_owned(), Boundary::of(project));
        Ok(Exclusions { current_folder, given, by_root: BTreeMap::new() })
    }

    pub(crate) fn cover(&mut self, path: &Path) -> bool {
        self.any(path, |it, real| it.excludes(path, real) || it.has_as_library(real))
    }

    pub(crate) fn hold_as_library(&mut self, path: &Path) -> bool {
        self.any(path, Boundary::has_as_library)
    }

    /// `keeps_out` gets the path with its links resolved.
    fn any(&mut self, path: &Path, keeps_out: impl Fn(&Boundary, &Path) -> bool) -> bool {
        let real = paths::real(path);
        let mut roots = path.ancestors().chain(self.current_folder.ancestors());
        keeps_out(&self.given, &real)
            || roots.any(|root| {
                // A bad configuration is reported if a path of its project is worked on.
                let read = || Project::at(root.to_owned()).ok().map(Boundary::of);
                let read = || root.join(CONFIG_FILE).is_file().then(read).flatten();
                let boundary = self.by_root.entry(root.to_owned()).or_insert_with(read);
                boundary.as_ref().is_some_and(|it| keeps_out(it, &real))
            })
    }
}

impl Boundary {
    fn of(project: Project) -> Boundary {
        let has_libraries = !project.config.libraries.is_empty();
        let files = if has_libraries { project.scan(&[]).files } else { Vec::new() };
        let files = files.iter().filter(|file| file.in_library);
        Boundary {
            real_root: paths::real(&project.root),
            homes: Homes::new(&project, &[]),
            library_files: files.map(|file| paths::real(&file.path)).collect(),
            project,
        }
    }

    fn excludes(&self, path: &Path, real: &Path) -> bool {
        let Project { root, config } = &self.project;
        let is_excluded = |path: &Path| config.excludes_path(path, real.is_dir());
        is_excluded(path)
            || real.strip_prefix(&self.real_root).is_ok_and(|it| is_excluded(&root.join(it)))
    }

    fn has_as_library(&self, real: &Path) -> bool {
        self.homes.is_in_library(real) || self.library_files.contains(real)
    }
}
