//! Which project a path belongs to.

use std::path::{Path, PathBuf};

use super::CONFIG_FILE;

/// The nearest folder with a configuration file, else the STEP tree that `path` is or is in.
pub(crate) fn root_of(path: &Path) -> Option<PathBuf> {
    let is_folder = path.is_dir();
    let folder = if is_folder { path } else { path.parent()? };
    let configured = folder.ancestors().find(|folder| folder.join(CONFIG_FILE).is_file());
    let is_tree = || is_folder && ["modules", "resources"].iter().any(|it| path.join(it).is_dir());
    let tree = || if is_tree() { Some(path) } else { tree_around(folder, is_folder) };
    configured.or_else(tree).map(Path::to_owned)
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
