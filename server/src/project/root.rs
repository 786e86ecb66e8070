//! Which project a path belongs to.

use std::path::{Path, PathBuf};

use super::CONFIG_FILE;

/// The nearest folder with a configuration file, else the STEP tree around `path`, else `path`.
pub(super) fn root_of(path: &Path) -> PathBuf {
    let is_folder = path.is_dir();
    let folder = if is_folder { path } else { path.parent().unwrap_or(path) };
    let configured = folder.ancestors().find(|folder| folder.join(CONFIG_FILE).is_file());
    let is_tree =
        || is_folder && (path.join("modules").is_dir() || path.join("resources").is_dir());
    let around = || if is_tree() { None } else { tree_around(folder, is_folder) };
    configured.or_else(around).unwrap_or(path).to_owned()
}

fn tree_around(folder: &Path, is_named_itself: bool) -> Option<&Path> {
    for (depth, ancestor) in folder.ancestors().take(2).enumerate() {
        let parent = ancestor.parent()?;
        let name = ancestor.file_name()?;
        if name.eq_ignore_ascii_case("modules") && (depth == 1 || is_named_itself) {
            return Some(parent);
        }
        if name.eq_ignore_ascii_case("resources") {
            // The name is common: alone, it is no reason to read everything beside it.
            return Some(if parent.join("modules").is_dir() { parent } else { ancestor });
        }
    }
    None
}
