//! The sources of a project as a Git revision has them.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{FileKind, Found, Project, files, paths};

pub(crate) struct Revision {
    /// The top of the working tree, with links resolved.
    top: PathBuf,
    /// The object and the size of each regular file, by its path from `top`.
    blobs: FxHashMap<PathBuf, (String, u64)>,
    submodules: Vec<PathBuf>,
}

impl Revision {
    /// Of the repository around `path`.
    pub(crate) fn open(path: &Path, name: &str) -> anyhow::Result<Revision> {
        let folder = path.ancestors().find(|it| it.is_dir()).unwrap_or(path);
        let line = |bytes: Vec<u8>| {
            String::from_utf8_lossy(&bytes).trim_end_matches(['\r', '\n']).to_owned()
        };
        let top = git(folder, &["rev-parse", "--show-toplevel"], "")?;
        let top =
            top.with_context(|| format!("{} is not in a Git repository", folder.display()))?;
        let top = paths::real(Path::new(&line(top)));
        let verify =
            ["rev-parse", "--verify", "--quiet", "--end-of-options", &format!("{name}^{{tree}}")];
        let tree = git(&top, &verify, "")?.with_context(|| {
            format!(
                "there is no revision `{name}` in {}; a shallow clone may lack it",
                top.display()
            )
        })?;
        let listing = git(&top, &["ls-tree", "-r", "-l", "-z", &line(tree)], "")?;
        let listing = listing.with_context(|| format!("cannot list revision `{name}`"))?;
        let mut revision = Revision { top, blobs: FxHashMap::default(), submodules: Vec::new() };
        for entry in String::from_utf8_lossy(&listing).split('\0') {
            let Some((facts, path)) = entry.split_once('\t') else { continue };
            match facts.split_whitespace().collect::<Vec<&str>>()[..] {
                ["100644" | "100755", _, object, size] => {
                    revision
                        .blobs
                        .insert(path.into(), (object.to_owned(), size.parse().unwrap_or(0)));
                }
                [_, "commit", ..] => revision.submodules.push(path.into()),
                _ => {}
            }
        }
        Ok(revision)
    }

    /// The path from the top, if the repository's history covers it.
    fn inner(&self, path: &Path) -> Option<PathBuf> {
        let existing = path.ancestors().find(|it| it.exists())?;
        let real: PathBuf = paths::real(existing)
            .components()
            .chain(path.strip_prefix(existing).ok()?.components())
            .collect();
        let inner = real.strip_prefix(&self.top).ok()?;
        (!self.submodules.iter().any(|it| inner.starts_with(it))).then(|| inner.to_owned())
    }

    /// Takes from `files`, which is today's scan, those that the repository covers, and returns the
    /// texts that the project and `named` had then. Libraries and submodules stay as they are today.
    pub(crate) fn take_sources(
        &self,
        project: &Project,
        named: &Path,
        files: &mut Vec<Found>,
    ) -> anyhow::Result<Vec<(PathBuf, String)>> {
        let mut wanted: Vec<(PathBuf, &(String, u64))> = Vec::new();
        let mut seen: FxHashSet<PathBuf> = FxHashSet::default();
        files.retain(|file| {
            let Some(inner) = self.inner(&file.path).filter(|_| !file.in_library) else {
                return true;
            };
            wanted.extend(self.blobs.get(&inner).map(|blob| (file.path.clone(), blob)));
            seen.insert(inner);
            false
        });
        // What has been deleted since. A file that is still there and was not listed is left out.
        for folder in [&project.root, named] {
            let Some(start) = self.inner(folder) else { continue };
            for (inner, blob) in &self.blobs {
                let Ok(rest) = inner.strip_prefix(&start) else { continue };
                let path: PathBuf = folder.components().chain(rest.components()).collect();
                let is_source =
                    matches!(FileKind::of(&path), Some(FileKind::Express | FileKind::Mapping));
                let is_left_out = || {
                    rest.iter().any(|part| part.as_encoded_bytes().starts_with(b"."))
                        || project.config.excludes(&path)
                        || project
                            .config
                            .libraries
                            .iter()
                            .any(|it| path.starts_with(it) && !folder.starts_with(it))
                };
                if (path == named || is_source && !is_left_out())
                    && !path.exists()
                    && seen.insert(inner.clone())
                {
                    wanted.push((path, blob));
                }
            }
        }
        wanted.iter().try_for_each(|(path, (_, size))| files::check_size(path, *size))?;
        let request: String = wanted.iter().flat_map(|(_, (object, _))| [object, "\n"]).collect();
        let contents = git(&self.top, &["cat-file", "--batch=x"], &request)?
            .context("cannot read the revision")?;
        let mut rest = &contents[..];
        let text = |(path, &(_, size)): (PathBuf, &(String, u64))| {
            let cut = rest.strip_prefix(b"x\n").and_then(|it| it.split_at_checked(size as usize));
            let (bytes, after) = cut.with_context(|| {
                format!("the repository lacks the content of {}", path.display())
            })?;
            rest = after.get(1..).unwrap_or_default();
            let text = files::decoded(&path, bytes.to_vec())?.text;
            ensure!(
                !text.starts_with("version https://git-lfs"),
                "{} is kept in Git LFS, which is not read",
                path.display()
            );
            Ok((path, text))
        };
        wanted.into_iter().map(text).collect()
    }
}

/// Its output, or None if it fails.
fn git(folder: &Path, args: &[&str], input: &str) -> anyhow::Result<Option<Vec<u8>>> {
    let mut command = Command::new("git");
    command
        .current_dir(folder)
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().context("cannot run git")?;
    let stdin = child.stdin.take();
    // Git answers while it reads, and either pipe can fill.
    let output = std::thread::scope(|scope| {
        scope.spawn(|| stdin.map(|mut it| it.write_all(input.as_bytes())));
        child.wait_with_output()
    })?;
    Ok(output.status.success().then_some(output.stdout))
}
