//! One file, many names: the client, a project and a library may each reach it by other symbolic
//! links. The session knows a file by its real path. A database knows it by the name under which
//! its project lists it, which decides what lies beside it.

use std::path::{Path, PathBuf};

use lsp_types::Url;
use rustc_hash::FxHashMap;

use super::uri;
use crate::project;

/// With every link resolved, as far as the path exists.
pub(super) fn real(path: &Path) -> PathBuf {
    let resolved = |above: &Path| {
        let real = uri::to_path(&Url::from_file_path(above.canonicalize().ok()?).ok()?);
        Some(real.iter().chain(path.strip_prefix(above).ok()?).collect())
    };
    let mut ancestors = path.ancestors().filter(|_| uri::is_file(path));
    ancestors.find_map(resolved).unwrap_or_else(|| path.to_owned())
}

/// The path as it is, unless a link in it hides the project that it belongs to.
pub(super) fn in_its_project(path: &Path) -> PathBuf {
    let is_hidden = uri::is_file(path) && project::in_its_project(path.to_owned()) != path;
    if is_hidden { real(path) } else { path.to_owned() }
}

/// The files of a project whose listed name is not their real path.
#[derive(Default)]
pub(super) struct Names {
    listed: FxHashMap<PathBuf, PathBuf>,
    real: FxHashMap<PathBuf, PathBuf>,
}

impl Names {
    pub(super) fn new<'a>(listed: impl Iterator<Item = &'a Path>) -> Names {
        let (mut names, mut folders) = (Names::default(), FxHashMap::default());
        for path in listed {
            let resolved = match path.parent().zip(path.file_name()) {
                Some((folder, name)) if uri::is_file(path) && !path.is_symlink() => {
                    folders.entry(folder).or_insert_with(|| real(folder)).join(name)
                }
                _ => real(path),
            };
            if resolved != path {
                names.listed.insert(resolved.clone(), path.to_owned());
                names.real.insert(path.to_owned(), resolved);
            }
        }
        names
    }

    pub(super) fn listed<'a>(&'a self, real: &'a Path) -> &'a Path {
        self.listed.get(real).map_or(real, PathBuf::as_path)
    }

    pub(super) fn real<'a>(&'a self, listed: &'a Path) -> &'a Path {
        self.real.get(listed).map_or(listed, PathBuf::as_path)
    }
}

/// Each workspace folder as the client spells it, and its real path.
#[derive(Default)]
pub(super) struct Spelling(Vec<(PathBuf, PathBuf)>);

impl Spelling {
    pub(super) fn new(folders: &[PathBuf]) -> Spelling {
        Spelling(folders.iter().map(|folder| (folder.clone(), real(folder))).collect())
    }

    /// Of a closed file. Under another name the editor would take it for a file from outside.
    pub(super) fn uri(&self, listed: &Path) -> Option<Url> {
        if self.0.iter().any(|(folder, _)| listed.starts_with(folder)) {
            return uri::from_path(listed);
        }
        let through = |(folder, real): &(PathBuf, PathBuf)| {
            Some(folder.join(listed.strip_prefix(real).ok()?))
        };
        uri::from_path(self.0.iter().find_map(through).as_deref().unwrap_or(listed))
    }
}
