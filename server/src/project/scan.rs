//! Listing the files of a project and its libraries, each once however many links lead to it.

use std::ffi::OsString;
use std::fs::FileType;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::homes::Homes;
use super::{CONFIG_FILE, FileKind, Problem, ProblemKind, Project, manifest, paths, walk};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Found {
    pub(crate) path: PathBuf,
    /// Read for its names, never reported on.
    pub(crate) in_library: bool,
}

/// Every list is sorted.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    /// Schemas and mappings.
    pub(crate) files: Vec<Found>,
    /// Each manifest of the workspace, with the files that it lists.
    pub(crate) manifests: Vec<(PathBuf, Vec<PathBuf>)>,
    /// Folders with a configuration file of their own: other projects, which were not entered.
    pub(crate) nested: Vec<PathBuf>,
    /// Faults in the workspace. Those in libraries are only logged.
    pub(crate) problems: Vec<Problem>,
}

pub(super) fn scan(project: &Project, named: &[PathBuf]) -> Scan {
    let mut scanner = Scanner {
        project,
        in_library: false,
        result: Scan::default(),
        by_real_path: FxHashMap::default(),
        seen_links: FxHashSet::default(),
        link_trail: Vec::new(),
        homes: Homes::new(project, named),
        named_files: 0,
    };
    let (folders, files): (Vec<&PathBuf>, _) = named.iter().partition(|path| path.is_dir());
    // First, so that a file with two names keeps the one that the user gave.
    files.into_iter().for_each(|file| scanner.add_named(file));
    scanner.named_files = scanner.result.files.len();
    if project.root.is_dir() {
        scanner.walk(&project.root, true);
    } else {
        scanner.add_named(&project.root);
    }
    for folder in folders {
        let walked = &scanner.result.files[scanner.named_files..];
        if *folder != project.root && !walked.iter().any(|file| file.path.starts_with(folder)) {
            scanner.walk(folder, !folder.starts_with(&project.root));
        }
    }
    scanner.in_library = true;
    for library in &project.config.libraries {
        if library.is_dir() { scanner.walk(library, false) } else { scanner.add_named(library) }
    }
    let mut result = scanner.result;
    result.files.sort_by_cached_key(|file| (paths::sort_key(&file.path), file.in_library));
    result.files.dedup();
    sort_unique(&mut result.manifests);
    sort_unique(&mut result.nested);
    sort_unique(&mut result.problems);
    result
}

fn sort_unique<T: Ord>(items: &mut Vec<T>) {
    items.sort_unstable();
    items.dedup();
}

struct Scanner<'a> {
    project: &'a Project,
    in_library: bool,
    result: Scan,
    /// Index into `result.files`.
    by_real_path: FxHashMap<OsString, usize>,
    seen_links: FxHashSet<PathBuf>,
    /// The real paths of the links that led to the folder being walked.
    link_trail: Vec<PathBuf>,
    homes: Homes,
    /// How many of `result.files`, from the first on, the user named.
    named_files: usize,
}

impl Scanner<'_> {
    fn add_named(&mut self, file: &Path) {
        if manifest::is_manifest(file) {
            self.add_manifest(file, true);
        } else {
            self.add_file(file, paths::real(file));
        }
    }

    /// Returns the name under which the file is listed.
    fn add_file(&mut self, path: &Path, real: PathBuf) -> &Path {
        let files = &mut self.result.files;
        let found = Found { path: path.to_owned(), in_library: self.in_library };
        let index = match self.by_real_path.get(real.as_os_str()) {
            Some(&index) => {
                let is_walked = index >= self.named_files && !files[index].in_library;
                if self.in_library && is_walked && self.homes.leads_out(&files[index].path, &real) {
                    files[index] = found;
                }
                index
            }
            None => {
                self.by_real_path.insert(real.into_os_string(), files.len());
                files.push(found);
                files.len() - 1
            }
        };
        &files[index].path
    }

    fn add_manifest(&mut self, path: &Path, named: bool) {
        let manifest = manifest::read(path, named);
        manifest.problems.into_iter().for_each(|problem| self.report(problem));
        let mut listed = Vec::new();
        for file in manifest.files {
            if named || !(self.project.config.excludes(&file) || self.is_in_inner_library(&file)) {
                listed.push(self.add_file(&file, paths::real(&file)).to_owned());
            }
        }
        if !self.in_library {
            self.result.manifests.push((path.to_owned(), listed));
        }
    }

    fn is_in_inner_library(&self, file: &Path) -> bool {
        let Project { root, config } = self.project;
        let holds = |library: &PathBuf| {
            !root.starts_with(library)
                && (file.starts_with(library)
                    || paths::real(file).starts_with(paths::real(library)))
        };
        !self.in_library && config.libraries.iter().any(holds)
    }

    fn report(&mut self, problem: Problem) {
        if self.in_library {
            problem.log();
        } else {
            self.result.problems.push(problem);
        }
    }

    fn walk(&mut self, folder: &Path, obey_outer_ignores: bool) {
        let real_folder = paths::real(folder);
        let is_real = real_folder.as_os_str() == folder.as_os_str();
        let real = |path: &Path| match is_real {
            true => path.to_owned(),
            false => real_folder.join(path.strip_prefix(folder).unwrap_or(path)),
        };
        let (mut files, mut links, mut nested) = (Vec::new(), Vec::new(), Vec::new());
        for (path, file_type) in self.entries(folder, &real_folder, obey_outer_ignores) {
            match file_type {
                Err(error) => self.report(Problem::unreadable(&path, &error.kind().into())),
                Ok(_) if path.ends_with(CONFIG_FILE) => {
                    let project = path.parent().filter(|&it| it != folder && !self.in_library);
                    nested.extend(project.map(Path::to_owned));
                }
                Ok(file_type) if file_type.is_symlink() => links.push(path),
                Ok(file_type) => files.push((path, file_type.is_file())),
            }
        }

        let is_ours = |path: &Path| !nested.iter().any(|project| path.starts_with(project));
        // Manifests and links come last, so that a file keeps the name it has in the folder.
        files.sort_by_cached_key(|(path, _)| {
            (FileKind::of(path) == Some(FileKind::Manifest)).then(|| path.clone())
        });
        for (path, is_regular) in files.iter().filter(|(path, _)| is_ours(path)) {
            self.add_walked(path, real(path), *is_regular);
        }
        links.sort();
        for link in links.iter().filter(|link| is_ours(link)) {
            self.follow(link, real(link));
        }
        let is_outermost = |path: &&PathBuf| path.parent().is_none_or(is_ours);
        self.result.nested.extend(nested.iter().filter(is_outermost).cloned());
    }

    fn add_walked(&mut self, path: &Path, real: PathBuf, is_regular: bool) {
        if !is_regular {
            // Opening a pipe could wait for ever.
            self.report(Problem::new(path, ProblemKind::Unreadable, "not a regular file"));
        } else if FileKind::of(path) == Some(FileKind::Manifest) {
            self.add_manifest(path, false);
        } else {
            self.add_file(path, real);
        }
    }

    /// The sources, links and configuration files below `folder`.
    fn entries(
        &self,
        folder: &Path,
        real_folder: &Path,
        obey_outer_ignores: bool,
    ) -> Vec<walk::Entry> {
        let (exclude, in_library) = (&self.project.config.exclude, self.in_library);
        // A library may be named through a link, and lie here under another name.
        let real_libraries = self.homes.real_libraries().iter();
        let inner =
            real_libraries.filter_map(|it| Some(folder.join(it.strip_prefix(real_folder).ok()?)));
        let libraries: Vec<PathBuf> =
            self.project.config.libraries.iter().cloned().chain(inner).collect();
        let is_wanted = |path: &Path, kind: FileType| {
            let is_excluded = || {
                !exclude.is_empty()
                    && path.starts_with(exclude.path())
                    && exclude.matched(path, !kind.is_file()).is_ignore()
            };
            (kind.is_dir()
                || kind.is_symlink()
                || FileKind::of(path).is_some()
                || path.ends_with(CONFIG_FILE))
                && (in_library
                    || !(is_excluded() || libraries.iter().any(|library| library == path)))
        };
        walk::walk(folder, real_folder, obey_outer_ignores, &is_wanted)
    }

    fn follow(&mut self, link: &Path, real_link: PathBuf) {
        if !self.seen_links.insert(real_link.clone()) {
            return;
        }
        let is_source = FileKind::of(link).is_some();
        let target = match link.canonicalize() {
            Ok(target) => target,
            Err(error) => {
                // A chain of links that ends nowhere fails with "not found"; a ring does not.
                use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
                if !matches!(error.kind(), NotFound | NotADirectory | PermissionDenied) {
                    self.report_loop(link);
                    self.seen_links.extend(paths::link_chain(&real_link));
                } else if is_source {
                    self.report(Problem::unreadable(link, &error));
                }
                return;
            }
        };
        if !self.in_library && self.homes.is_in_library(&target) {
            return;
        }
        if !target.is_dir() {
            if is_source {
                let is_regular = target.is_file();
                self.add_walked(link, target, is_regular);
            }
            return;
        }
        self.link_trail.push(real_link);
        if self.link_trail.iter().any(|passed| passed.starts_with(&target)) {
            self.report_loop(link);
        } else if !self.in_library && target.join(CONFIG_FILE).is_file() {
            self.result.nested.push(link.to_owned());
        } else {
            self.walk(link, false);
        }
        self.link_trail.pop();
    }

    fn report_loop(&mut self, link: &Path) {
        let message = "this symbolic link leads back to itself, and was not followed";
        self.report(Problem::new(link, ProblemKind::SymlinkLoop, message));
    }
}
