//! Reading files as text, and replacing them without ever leaving half a file.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use rayon::prelude::*;

use super::encoding::{self, Encoding};
use super::{Found, Problem, ProblemKind, paths};

const SIZE_LIMIT_MIB: u64 = 64;

#[derive(Debug)]
pub(crate) struct Decoded {
    /// Without a byte order mark; line ends are untouched.
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
}

pub(crate) fn read(path: &Path) -> Result<Decoded, Problem> {
    let bytes = read_within_limit(path).map_err(|error| Problem::unreadable(path, &error))?;
    let bytes = bytes.ok_or_else(|| {
        let message = format!("larger than the limit of {SIZE_LIMIT_MIB} MiB");
        Problem::new(path, ProblemKind::TooLarge, message)
    })?;
    let (text, encoding) =
        encoding::decode(bytes).map_err(|cause| Problem::new(path, ProblemKind::Binary, cause))?;
    Ok(Decoded { text, encoding })
}

/// Reads on all cores; the results are in the order of `files`.
pub(crate) fn read_all(files: &[Found]) -> Vec<Result<Decoded, Problem>> {
    files.par_iter().map(|file| read(&file.path)).collect()
}

fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let limit = SIZE_LIMIT_MIB << 20;
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    if size > limit {
        return Ok(None);
    }
    // A pipe or a growing file holds more than its size says.
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}

/// Creates or replaces a file in one step, keeping its permissions and any link to it.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // Devices and pipes, such as /dev/stdout, can only be written to.
        Some(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "the file is read-only"));
        }
        _ => {}
    }
    let target = paths::real(&paths::absolute(path)?);
    let folder = target.parent().unwrap_or(&target);
    let mut draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(metadata) = existing {
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_data()?;
    draft.persist(&target)?;
    Ok(())
}
