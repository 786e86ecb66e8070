//! Writing documents into a folder that may hold other people's files.
//!
//! A record in the folder has a checksum of each file that was written. Only a file that still has
//! it is ever replaced or removed.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, bail, ensure};
use express_document::OutputFile;
use rayon::prelude::*;

const RECORD: &str = ".express-lsp-doc";
const RECORD_START: &str = "# What `express-lsp doc` wrote here, and may replace or remove.\n";
/// A larger one would make its page slow to open.
const LARGEST_PICTURE: u64 = 8 << 20;

/// Each path with a checksum. While files are being replaced, a path has two.
type Record = BTreeSet<(String, u32)>;

/// Makes `files` the documents in `folder`. Nothing is changed if a stranger is in the way of one.
pub(crate) fn publish(folder: &Path, files: &[OutputFile]) -> anyhow::Result<()> {
    ensure!(folder.is_dir() || !folder.exists(), "{} is not a folder", folder.display());
    let old: Record = read_record(folder)?;
    let is_ours =
        |path: &str, bytes: &[u8]| old.contains(&(path.to_owned(), crc32fast::hash(bytes)));
    let is_outdated = |file: &OutputFile| match content(folder, &file.path)? {
        Some(bytes) if bytes == file.text.as_bytes() => Ok(false),
        Some(bytes) if !is_ours(&file.path, &bytes) => bail!(
            "{} is not as `doc` left it, so it is not replaced; move it, or name another folder",
            folder.join(&file.path).display()
        ),
        _ => Ok(true),
    };
    let outdated: Vec<anyhow::Result<bool>> = files.par_iter().map(is_outdated).collect();
    let outdated: Vec<bool> = outdated.into_iter().collect::<anyhow::Result<_>>()?;
    let new: BTreeMap<&str, u32> =
        files.iter().map(|it| (it.path.as_str(), crc32fast::hash(it.text.as_bytes()))).collect();
    let record: Record = new.iter().map(|(&path, &sum)| (path.to_owned(), sum)).collect();

    // Both states are recorded first, so that the next run can finish an interrupted one.
    write_record(folder, old.union(&record))?;
    let due = files.par_iter().zip(outdated).filter(|(_, is_outdated)| *is_outdated);
    due.try_for_each(|(file, _)| write(&folder.join(&file.path), &file.text))?;
    for (path, _) in old.iter().filter(|(path, _)| !new.contains_key(path.as_str())) {
        if content(folder, path).is_ok_and(|it| it.is_some_and(|bytes| is_ours(path, &bytes))) {
            let path: PathBuf = folder.join(path);
            fs::remove_file(&path).with_context(|| format!("cannot remove {}", path.display()))?;
        }
    }
    write_record(folder, record.iter())
}

pub(crate) fn read_picture(path: &Path) -> Option<Vec<u8>> {
    let metadata = fs::metadata(path).ok()?;
    (metadata.is_file() && metadata.len() <= LARGEST_PICTURE).then(|| fs::read(path).ok())?
}

/// `None` if nothing is there. A link is never followed: `doc` makes none.
fn content(folder: &Path, relative: &str) -> anyhow::Result<Option<Vec<u8>>> {
    let mut path: PathBuf = folder.to_owned();
    let mut parts = relative.split('/').peekable();
    while let Some(part) = parts.next() {
        path.push(part);
        let kind = match fs::symlink_metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            found => found.with_context(|| format!("cannot read {}", path.display()))?.file_type(),
        };
        ensure!(
            if parts.peek().is_some() { kind.is_dir() } else { kind.is_file() },
            "{} is in the way of the documents; move it, or name another folder",
            path.display()
        );
    }
    fs::read(&path).map(Some).with_context(|| format!("cannot read {}", path.display()))
}

fn read_record(folder: &Path) -> anyhow::Result<Record> {
    let Some(bytes) = content(folder, RECORD)? else { return Ok(Record::new()) };
    let text = String::from_utf8_lossy(&bytes);
    let mut lines = text.lines();
    let is_record: bool = lines.next() == RECORD_START.lines().next();
    ensure!(is_record, "{} was not written by `doc`", folder.join(RECORD).display());
    let is_plain = |part: &str| {
        !part.is_empty()
            && !part.starts_with('.')
            && part.bytes().all(|it| it.is_ascii_alphanumeric() || b"_-.".contains(&it))
    };
    let entry = |line: &str| {
        let (sum, path) = line.split_once(' ').filter(|(_, path)| path.split('/').all(is_plain))?;
        Some((path.to_owned(), u32::from_str_radix(sum, 16).ok()?))
    };
    Ok(lines.filter_map(entry).collect())
}

fn write_record<'a>(
    folder: &Path,
    entries: impl Iterator<Item = &'a (String, u32)>,
) -> anyhow::Result<()> {
    let lines: String = entries.map(|(path, sum)| format!("{sum:08x} {path}\n")).collect();
    write(&folder.join(RECORD), &format!("{RECORD_START}{lines}"))
}

/// In one step, but without waiting for the disk: there are many, and all can be made again.
fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    let written = || -> io::Result<()> {
        let folder: &Path = path.parent().unwrap_or(path);
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::Builder::new().make_in(folder, |it| File::create_new(it))?;
        draft.write_all(text.as_bytes())?;
        Ok(draft.into_temp_path().persist(path)?)
    };
    written().with_context(|| format!("cannot write {}", path.display()))
}
