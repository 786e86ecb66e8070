//! Finding, reading and writing the files of a project. All disk access for sources lives here.
//!
//! Every path in this module is absolute and free of `.` and `..` (see [`absolute`]), but keeps
//! the symbolic links it was reached through, so it matches what the user or the editor said.

mod config;
mod destination;
mod encoding;
mod exclusions;
mod files;
mod homes;
mod lines;
mod load;
mod manifest;
mod paths;
mod problem;
mod publishing;
mod revision;
mod root;
mod scan;
mod walk;
mod writing;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};

pub(crate) use config::{CONFIG_FILE, Config, Level, code_named};
pub(crate) use destination::Destination;
pub(crate) use exclusions::Exclusions;
pub(crate) use files::{read, read_all};
pub(crate) use lines::{ColumnUnit, LineColumn, LineTable};
pub(crate) use load::Loaded;
pub(crate) use paths::{FileKind, absolute, relative_to, with_slashes};
pub(crate) use problem::{Problem, ProblemKind};
pub(crate) use publishing::{publish, read_picture};
pub(crate) use revision::Revision;
pub(crate) use root::root_of;
pub(crate) use scan::{Found, Scan};
pub(crate) use writing::rewrite;

/// Files that see each other's schemas, and the settings that apply to them.
#[derive(Clone, Debug)]
pub(crate) struct Project {
    /// A folder, or a file that stands alone.
    pub(crate) root: PathBuf,
    pub(crate) config: Config,
}

/// The path itself, unless it is in no project and a link leads from it into one.
pub(crate) fn in_its_project(path: PathBuf) -> PathBuf {
    if root_of(&path).is_some() {
        return path;
    }
    Some(paths::real(&path)).filter(|real| *real != path && root_of(real).is_some()).unwrap_or(path)
}

impl Project {
    /// The project that a file or folder belongs to. Fails only on a bad configuration file.
    pub(crate) fn containing(path: &Path) -> anyhow::Result<Project> {
        Project::at(root_of(path).unwrap_or_else(|| path.to_owned()))
    }

    pub(crate) fn at(root: PathBuf) -> anyhow::Result<Project> {
        let config_file = root.join(CONFIG_FILE);
        let config =
            if config_file.is_file() { Config::read(&config_file)? } else { Config::default() };
        Ok(Project { root, config })
    }

    /// Adds a library folder, file or manifest; a relative path starts at the current folder.
    pub(crate) fn add_library(&mut self, library: &Path) -> anyhow::Result<()> {
        let path = absolute(library).with_context(|| format!("library {}", library.display()))?;
        ensure!(path.exists(), "library {} does not exist", library.display());
        self.config.libraries.push(path);
        Ok(())
    }

    /// Lists the project's files and its libraries' files.
    ///
    /// `named` paths are the user's explicit wish: they are listed as workspace files even when
    /// ignored, excluded, in a library or oddly named.
    pub(crate) fn scan(&self, named: &[PathBuf]) -> Scan {
        scan::scan(self, named)
    }
}
