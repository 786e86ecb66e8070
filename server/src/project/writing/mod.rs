//! Replacing a file, so that it is whole whatever happens, and is the same file to its other names.

mod draft;
mod interruption;

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use anyhow::ensure;

use self::draft::Draft;
use super::files::{self, Decoded};
use super::paths;

/// Gives a source file the new text in its old encoding, unless it has changed since it was `read`.
pub(crate) fn rewrite(path: &Path, read: &Decoded, text: &str) -> anyhow::Result<()> {
    // Two names of one file may be rewritten at once.
    static SHARED: Mutex<()> = Mutex::new(());
    let bytes = read.encoding.encode(text)?;
    let is_shared = fs::metadata(path).is_ok_and(|it| has_other_names(&it));
    let _turn = is_shared.then(|| SHARED.lock().unwrap_or_else(PoisonError::into_inner));
    let now = files::read(path).map_err(|problem| anyhow::Error::msg(problem.message))?.text;
    if now != text {
        ensure!(now == read.text, "something else has changed it meanwhile");
        replace(path, &bytes)?;
    }
    Ok(())
}

/// Creates or replaces a file, keeping its permissions, its owner and every link to it.
pub(super) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let target = paths::real(&paths::absolute(path)?);
    let existing = fs::metadata(&target).ok();
    match &existing {
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    interruption::deferred(|| match &existing {
        None => Draft::beside(&target)?.replace(&target, bytes),
        Some(metadata) if has_other_names(metadata) => overwrite(&target, bytes),
        Some(metadata) => match Draft::beside(&target).and_then(|it| it.like(metadata)) {
            Ok(draft) => draft.replace(&target, bytes),
            // The folder is not ours to write in, or the owner not ours to give.
            Err(_) => overwrite(&target, bytes),
        },
    })
}

#[cfg(unix)]
fn has_other_names(metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) > 1
}

#[cfg(not(unix))]
fn has_other_names(_: &Metadata) -> bool {
    false
}

/// Writes into the file itself, and puts the old bytes back if the new do not fit.
fn overwrite(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = File::options().read(true).write(true).open(path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let mut fill = |bytes: &[u8]| {
        file.rewind()?;
        file.write_all(bytes)?;
        file.set_len(bytes.len() as u64)?;
        file.sync_data()
    };
    fill(bytes).inspect_err(|_| drop(fill(&old)))
}
