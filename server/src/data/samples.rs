//! Finding exchange files.

use std::io::Read;
use std::path::{Path, PathBuf};

use express_runtime::exchange::{self, EXTENSIONS};
use ignore::WalkBuilder;

use crate::project::Project;

/// By its content, since `.stp` is also SystemTap's.
pub(crate) fn is_exchange_file(path: &Path) -> bool {
    let mut start = Vec::new();
    if !path.is_file()
        || std::fs::File::open(path).and_then(|it| it.take(8192).read_to_end(&mut start)).is_err()
    {
        return false;
    }
    if exchange::is_archive(&start) {
        return has_exchange_ending(path);
    }
    exchange::unpack(start).is_ok_and(|text| exchange::is_exchange_text(&text))
}

fn has_exchange_ending(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| EXTENSIONS.iter().any(|it| ending.eq_ignore_ascii_case(it)))
}

/// The exchange files under `folder` that are neither ignored nor excluded, sorted.
pub(crate) fn exchange_files_in(project: &Project, folder: &Path) -> Vec<PathBuf> {
    let entries = WalkBuilder::new(folder).require_git(false).build().flatten();
    let paths = entries.map(ignore::DirEntry::into_path).filter(|path| has_exchange_ending(path));
    let is_library = |path: &Path| {
        project.config.libraries.iter().any(|it| path.starts_with(it) && !folder.starts_with(it))
    };
    let own = paths.filter(|path| !project.config.excludes(path) && !is_library(path));
    let mut found: Vec<_> = own.filter(|path| is_exchange_file(path)).collect();
    found.sort();
    found
}
