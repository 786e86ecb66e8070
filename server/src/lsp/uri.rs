//! Between the client's URIs and the paths that name files in a database.

use std::path::{Path, PathBuf};

use lsp_types::{Url, WorkspaceFolder};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::project::absolute;

/// What RFC 3986 forbids in a path, and the `url` crate leaves there.
const FORBIDDEN: &AsciiSet = &CONTROLS.add(b'[').add(b']').add(b'|').add(b'^').add(b'\\');

/// A document that is no file, such as `untitled:Untitled-1`, gets its URI as a relative path.
pub(super) fn to_path(uri: &Url) -> PathBuf {
    let path = (uri.scheme() == "file").then(|| uri.to_file_path().ok()).flatten();
    let path = path.and_then(|path| absolute(&path).ok());
    path.map_or_else(|| PathBuf::from(uri.as_str()), with_upper_case_drive)
}

pub(super) fn from_path(path: &Path) -> Option<Url> {
    let Ok(mut uri) = Url::from_file_path(path) else { return Url::parse(path.to_str()?).ok() };
    uri.set_path(&utf8_percent_encode(uri.path(), FORBIDDEN).to_string());
    Some(uri)
}

/// The workspace folders that are on disk.
pub(super) fn to_folders(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().map(|folder| to_path(&folder.uri)).filter(|path| is_file(path)).collect()
}

/// Whether the path can exist on disk.
pub(super) fn is_file(path: &Path) -> bool {
    path.is_absolute()
}

/// Clients write a drive letter in either case.
fn with_upper_case_drive(path: PathBuf) -> PathBuf {
    match path.to_str().and_then(|text| text.split_once(':')) {
        Some((drive, rest)) if drive.len() == 1 => {
            format!("{}:{rest}", drive.to_uppercase()).into()
        }
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn path(uri: &str) -> PathBuf {
        to_path(&Url::parse(uri).unwrap())
    }

    #[test]
    fn spellings_of_one_file_agree() {
        assert_eq!(path("file:///c:/a b/é.exp"), path("file:///c%3A/a%20b/x/../%C3%A9.exp"));
        assert_eq!(with_upper_case_drive(r"c:\a.exp".into()), Path::new(r"C:\a.exp"));
    }

    #[test]
    fn other_schemes_come_back_unchanged() {
        let untitled = path("untitled:Untitled-1");
        assert!(!is_file(&untitled));
        assert_eq!(from_path(&untitled).unwrap().as_str(), "untitled:Untitled-1");
    }
}
