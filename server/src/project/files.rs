//! Reading files as text.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rayon::prelude::*;

use super::encoding::{self, Encoding};
use super::{Found, Problem, ProblemKind};

const SIZE_LIMIT_MIB: u64 = 64;

#[derive(Debug)]
pub(crate) struct Decoded {
    /// Without a byte order mark; line ends are untouched.
    pub(crate) text: String,
    pub(crate) encoding: Encoding,
}

pub(crate) fn read(path: &Path) -> Result<Decoded, Problem> {
    let bytes = read_within_limit(path).map_err(|error| Problem::unreadable(path, &error))?;
    decoded(path, bytes.ok_or_else(|| too_large(path))?)
}

pub(super) fn check_size(path: &Path, size: u64) -> Result<(), Problem> {
    if size > SIZE_LIMIT_MIB << 20 { Err(too_large(path)) } else { Ok(()) }
}

fn too_large(path: &Path) -> Problem {
    Problem::new(
        path,
        ProblemKind::TooLarge,
        format!("larger than the limit of {SIZE_LIMIT_MIB} MiB"),
    )
}

pub(super) fn decoded(path: &Path, bytes: Vec<u8>) -> Result<Decoded, Problem> {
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
    let metadata = file.metadata()?;
    let size = metadata.len();
    if size > limit {
        return Ok(None);
    }
    // A pipe holds more than its size says. For a file, knowing the end spares a call.
    let most = if metadata.is_file() && size > 0 { size } else { limit + 1 };
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(most).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= limit).then_some(bytes))
}
