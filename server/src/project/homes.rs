//! Whether a file is the workspace's or a library's, when links lead to it from both.

use std::path::{Path, PathBuf};

use super::{Project, paths};

pub(super) struct Homes {
    /// The project's root and the folders that the user named: as given, and with links resolved.
    own: Vec<(PathBuf, PathBuf)>,
    /// With links resolved.
    libraries: Vec<PathBuf>,
}

impl Homes {
    pub(super) fn new(project: &Project, named: &[PathBuf]) -> Homes {
        let own = named.iter().chain([&project.root]).filter(|path| path.is_dir());
        Homes {
            own: own.map(|path| (path.clone(), paths::real(path))).collect(),
            libraries: project.config.libraries.iter().map(|path| paths::real(path)).collect(),
        }
    }

    pub(super) fn real_libraries(&self) -> &[PathBuf] {
        &self.libraries
    }

    /// The innermost folder around a path decides. `real` has its links resolved.
    pub(super) fn is_in_library(&self, real: &Path) -> bool {
        let depth = |folder: &PathBuf| real.starts_with(folder).then(|| folder.as_os_str().len());
        self.libraries.iter().filter_map(depth).max()
            > self.own.iter().filter_map(|(_, real)| depth(real)).max()
    }

    /// Whether `path` is in the workspace, and leads out of it.
    pub(super) fn leads_out(&self, path: &Path, real: &Path) -> bool {
        self.own.iter().any(|(given, _)| path.starts_with(given))
            && !self.own.iter().any(|(_, folder)| real.starts_with(folder))
    }
}
