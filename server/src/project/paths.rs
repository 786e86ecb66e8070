//! Path arithmetic, and what a file's name says about it.

use std::io;
use std::path::{Component, Path, PathBuf};

/// The files that a walk picks up. Case is ignored, as on the systems that many come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileKind {
    Express,
    /// Or one of STEPmod's description files.
    Mapping,
    Manifest,
}

impl FileKind {
    pub(crate) fn of(path: &Path) -> Option<FileKind> {
        let name = path.file_name()?;
        let is_one_of = |names: &[&str]| names.iter().any(|known| name.eq_ignore_ascii_case(known));
        if has_extension(path, &["exp", "express"]) {
            Some(FileKind::Express)
        } else if is_one_of(&["module.xml", "mapping.yaml", "mapping.yml"])
            || is_one_of(&["arm_descriptions.xml", "mim_descriptions.xml", "descriptions.xml"])
        {
            Some(FileKind::Mapping)
        } else if is_one_of(&["schemas.yml", "schemas.yaml"]) {
            Some(FileKind::Manifest)
        } else {
            None
        }
    }
}

pub(super) fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|it| own.eq_ignore_ascii_case(it)))
}

/// Makes a path absolute and removes `.` and `..`, resolving a link only where `..` follows it.
pub(crate) fn absolute(path: &Path) -> io::Result<PathBuf> {
    Ok(normalized(&std::path::absolute(path)?))
}

pub(super) fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => {
                if result.is_symlink() {
                    result = real(&result);
                }
                result.pop();
            }
            other => result.push(other),
        }
    }
    result
}

/// The path with every link resolved, or as it is if that fails.
pub(super) fn real(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

/// The path, then what each symbolic link leads to. A ring of links is cut off.
pub(super) fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    const LONGEST_CHAIN: usize = 40;
    let next = |link: &PathBuf| Some(normalized(&link.parent()?.join(link.read_link().ok()?)));
    std::iter::successors(Some(path.to_owned()), next).take(LONGEST_CHAIN)
}

/// The way from the folder `base` to `path`; `path` itself if they are on different drives.
pub(crate) fn relative_to(path: &Path, base: &Path) -> PathBuf {
    let shared = path.components().zip(base.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return path.to_owned();
    }
    let up = base.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(path.components().skip(shared)).collect()
}

/// The path as text that reads the same on every system.
pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

/// Orders normalized paths as `Path` does, and several times as fast.
pub(super) fn sort_key(path: &Path) -> Vec<u8> {
    let lowest_if_separator =
        |&byte: &u8| if std::path::is_separator(byte.into()) { 0 } else { byte };
    path.as_os_str().as_encoded_bytes().iter().map(lowest_if_separator).collect()
}
