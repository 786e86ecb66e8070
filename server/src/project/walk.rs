//! What is below a folder, less what is hidden or what a `.gitignore` names. Links are not followed.
//!
//! The parallel walker of the `ignore` crate starts threads of its own, which sleep a millisecond
//! whenever they lack work. That was a twentieth of the check of a library.

use std::fs::{DirEntry, FileType};
use std::io;
use std::path::{Path, PathBuf};

use ignore::Match;
use ignore::gitignore::Gitignore;
use rayon::prelude::*;

const IGNORE_FILE: &str = ".gitignore";
const REPOSITORY: &str = ".git";

/// A path that is no folder, with its type, or a folder that could not be read.
pub(super) type Entry = (PathBuf, io::Result<FileType>);

/// In no particular order. `is_wanted` is asked about folders too.
pub(super) fn walk(
    folder: &Path,
    real_folder: &Path,
    obey_outer_ignores: bool,
    is_wanted: &(dyn Fn(&Path, FileType) -> bool + Sync),
) -> Vec<Entry> {
    // Outside a repository, a .gitignore above the folder is somebody else's.
    let repository = (real_folder.ancestors())
        .position(|above| obey_outer_ignores && above.join(REPOSITORY).exists());
    let above = real_folder.ancestors().skip(1).take(repository.unwrap_or(0));
    let outer = above.filter_map(rules_in).collect();
    let walk = Tour { folder, real_folder, outer, in_repository: repository.is_some(), is_wanted };
    walk.below(folder, Rules { inner: &[], with_outer: true })
}

fn rules_in(folder: &Path) -> Option<Gitignore> {
    let file = folder.join(IGNORE_FILE);
    // A line that is no pattern is passed over, as by Git.
    file.is_file().then(|| Gitignore::new(file).0)
}

struct Tour<'a> {
    folder: &'a Path,
    real_folder: &'a Path,
    /// Of the folders above the real one, nearest first.
    outer: Vec<Gitignore>,
    in_repository: bool,
    is_wanted: &'a (dyn Fn(&Path, FileType) -> bool + Sync),
}

#[derive(Clone, Copy)]
struct Rules<'a> {
    /// Nearest last.
    inner: &'a [&'a Gitignore],
    with_outer: bool,
}

impl Tour<'_> {
    fn below(&self, folder: &Path, rules: Rules<'_>) -> Vec<Entry> {
        let listed: Vec<DirEntry> = match folder.read_dir().and_then(Iterator::collect) {
            Ok(listed) => listed,
            Err(error) => return vec![(folder.to_owned(), Err(error))],
        };
        let hidden: Vec<_> =
            listed.iter().filter(|it| is_hidden(it)).map(DirEntry::file_name).collect();
        let has = |name: &str| hidden.iter().any(|it| it == name);
        let is_apart = self.in_repository && has(REPOSITORY);
        let own = has(IGNORE_FILE).then(|| rules_in(folder)).flatten();
        let inner: Vec<_> = rules.inner.iter().copied().filter(|_| !is_apart).chain(&own).collect();
        let rules = Rules { inner: &inner, with_outer: rules.with_outer && !is_apart };

        let (mut entries, mut folders) = (Vec::new(), Vec::new());
        for entry in listed {
            match (entry.path(), entry.file_type()) {
                (path, Ok(kind)) if !self.admits(&entry, &path, kind, rules) => {}
                (path, Ok(kind)) if kind.is_dir() => folders.push(path),
                other => entries.push(other),
            }
        }
        entries.par_extend(folders.par_iter().flat_map_iter(|inner| self.below(inner, rules)));
        entries
    }

    fn admits(&self, entry: &DirEntry, path: &Path, kind: FileType, rules: Rules<'_>) -> bool {
        let inner = rules.inner.iter().rev().map(|it| it.matched(path, kind.is_dir()));
        let outer = self.outer.iter().filter(|_| rules.with_outer).map(|it| {
            let real = self.real_folder.join(path.strip_prefix(self.folder).unwrap_or(path));
            it.matched(real, kind.is_dir())
        });
        let is_seen = match inner.chain(outer).find(|it| !it.is_none()) {
            Some(rule) => matches!(rule, Match::Whitelist(_)),
            None => !is_hidden(entry),
        };
        is_seen && (self.is_wanted)(path, kind)
    }
}

fn is_hidden(entry: &DirEntry) -> bool {
    #[cfg(windows)]
    {
        use std::os::windows::fs::MetadataExt;
        const HIDDEN: u32 = 2;
        if entry.metadata().is_ok_and(|it| it.file_attributes() & HIDDEN != 0) {
            return true;
        }
    }
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::project::paths;

    #[test]
    fn it_lists_what_the_walker_of_the_ignore_crate_lists() {
        let names = ["a", "b", ".c", "x.exp", "y.exp"];
        let patterns =
            ["a", "b/", "/a", "*.exp", "!x.exp", "a/b", "!.c", "**/b/y.exp", "!a", "[", "a/*"];
        let mut listed = 0;
        for seed in 0..150 {
            let (root, mut random) = (tempfile::tempdir().unwrap(), fastrand::Rng::with_seed(seed));
            let mut folders = vec![root.path().to_owned()];
            for _ in 0..40 {
                let folder = random.choice(&folders).unwrap().clone();
                let path = folder.join(random.choice(names).unwrap());
                if random.u8(..6) == 0 {
                    let lines = [(); 2].map(|()| random.choice(patterns).unwrap());
                    fs::write(folder.join(IGNORE_FILE), lines.join("\n")).unwrap();
                } else if random.u8(..12) == 0 {
                    fs::create_dir_all(folder.join(REPOSITORY)).unwrap();
                } else if path.extension().is_some() {
                    fs::write(path, "").unwrap();
                } else if fs::create_dir(&path).is_ok() {
                    folders.push(path);
                }
            }
            let (start, obey) =
                (random.choice(&folders[..folders.len().min(3)]).unwrap(), random.bool());
            let in_repository = obey && start.ancestors().any(|it| it.join(REPOSITORY).exists());
            let mut walker = ignore::WalkBuilder::new(start);
            walker.ignore(false).git_global(false).git_exclude(false);
            let theirs = walker.parents(in_repository).require_git(in_repository).build().flatten();
            let mut theirs: Vec<_> =
                theirs.map(|it| it.into_path()).filter(|it| it.is_file()).collect();
            let mut ours: Vec<_> = walk(start, &paths::real(start), obey, &|_, _| true)
                .into_iter()
                .map(|it| it.0)
                .collect();
            theirs.sort();
            ours.sort();
            assert_eq!(ours, theirs, "{seed}");
            listed += ours.len();
        }
        assert!(listed > 150, "{listed}");
    }
}
