//! `express-lsp doc`: the documents of modules, as HTML.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, bail, ensure};
use express_analysis::{Code, Database, File, Ident, Location, Severity, closest};
use express_document::{Catalogue, Publication, Remark, Surroundings, VolumeId};
use rustc_hash::FxHashMap;

use super::subject::shown;
use super::terminal::{self, counted, printable};
use crate::project::{
    ColumnUnit, LineColumn, LineTable, Loaded, Project, absolute, in_its_project, publish,
    read_picture,
};

#[derive(clap::Args)]
pub(super) struct Args {
    /// The name or folder of a module, or the name or file of a schema [default: all]
    #[arg(value_name = "MODULE")]
    modules: Vec<PathBuf>,
    /// The folder to write to
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Where the modules are [default: the project around the current folder]
    #[arg(long, value_name = "DIR")]
    root: Option<PathBuf>,
    /// A folder of further schemas that imports may name; may be repeated
    #[arg(long = "library", value_name = "DIR")]
    libraries: Vec<PathBuf>,
    /// Fail if anything has no description or no short name
    #[arg(long)]
    deny_undocumented: bool,
}

enum Request<'a> {
    Name(&'a str),
    Path(PathBuf),
}

pub(super) fn run(args: &Args) -> anyhow::Result<ExitCode> {
    let requests: Vec<Request<'_>> =
        args.modules.iter().map(|it| Request::new(it)).collect::<anyhow::Result<_>>()?;
    let (project, Loaded { db, problems }) = load(args, &requests)?;
    db.prime();
    let catalogue = Catalogue::new(&db);
    let mut wanted: BTreeSet<VolumeId> = BTreeSet::new();
    for request in &requests {
        wanted.extend(request.find(&db, &catalogue)?);
    }
    if requests.is_empty() {
        wanted.extend(catalogue.of_workspace(&db));
    }
    let severity = |code: Code| project.config.severity_of(code);
    let name = project.root.file_name().unwrap_or_default().to_string_lossy();
    let surroundings = Surroundings { project: &name, severity: &severity, picture: &read_picture };

    // A file that cannot be read has no document to be marked in.
    let files = wanted.iter().flat_map(|&id| catalogue[id].files(&db));
    let folders: BTreeSet<&Path> = files.filter_map(|file| file.path(&db).parent()).collect();
    let mut errors: usize = 0;
    for problem in &problems {
        let is_near: bool = problem.path.parent().is_some_and(|it| folders.contains(it));
        let is_error: bool = severity(problem.code()) == Some(Severity::Error);
        let counts: bool = is_error && (requests.is_empty() || is_near);
        terminal::tell(&format!("{}: {problem}", if counts { "error" } else { "warning" }));
        errors += usize::from(counts);
    }
    ensure!(!wanted.is_empty(), "there is no schema in {}", shown(&project.root));
    let unplaced: Vec<Remark> = match requests.is_empty() {
        true => express_document::unplaced_faults(&db, surroundings),
        false => Vec::new(),
    };

    let wanted: Vec<VolumeId> = wanted.into_iter().collect();
    let Publication { files, documents, faults, gaps, warnings } =
        express_document::publish(&db, catalogue, &wanted, surroundings);
    publish(&args.output, &files)?;

    let mut lines = Lines { db: &db, tables: FxHashMap::default() };
    terminal::to_stdout(|out| {
        gaps.iter().try_for_each(|it| writeln!(out, "{}", lines.of(it, "")))
    })?;
    warnings.iter().for_each(|it| terminal::tell(&lines.of(it, "warning: ")));
    faults.iter().chain(&unplaced).for_each(|it| terminal::tell(&lines.of(it, "error: ")));
    errors += faults.len() + unplaced.len();
    terminal::tell(&format!(
        "Wrote {} to {}: {}, {} undocumented.",
        counted(documents, "document"),
        args.output.join("index.html").display(),
        counted(errors, "error"),
        gaps.len(),
    ));
    let has_failed: bool = errors > 0 || args.deny_undocumented && !gaps.is_empty();
    Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

fn load(args: &Args, requests: &[Request<'_>]) -> anyhow::Result<(Project, Loaded)> {
    let mut named: Vec<PathBuf> = requests.iter().filter_map(Request::path).collect();
    let start: PathBuf = match (&args.root, named.first()) {
        (Some(root), _) => existing(root)?,
        (None, Some(path)) => path.clone(),
        (None, None) => absolute(Path::new(".")).context("cannot find the current folder")?,
    };
    let mut project: Project = Project::containing(&start)?;
    args.libraries.iter().try_for_each(|library| project.add_library(library))?;
    named.push(start);
    let loaded: Loaded = project.load(&project.scan(&named));
    Ok((project, loaded))
}

fn existing(path: &Path) -> anyhow::Result<PathBuf> {
    path.metadata().with_context(|| format!("cannot read {}", path.display()))?;
    Ok(in_its_project(absolute(path)?))
}

impl Request<'_> {
    fn new(argument: &Path) -> anyhow::Result<Request<'_>> {
        let is_name = |text: &&str| text.chars().all(|c| c.is_alphanumeric() || c == '_');
        match argument.to_str().filter(is_name) {
            Some(name) => Ok(Request::Name(name)),
            None => existing(argument).map(Request::Path),
        }
    }

    fn path(&self) -> Option<PathBuf> {
        if let Request::Path(path) = self { Some(path.clone()) } else { None }
    }

    fn find<'db>(&self, db: &'db Database, all: &Catalogue<'db>) -> anyhow::Result<Vec<VolumeId>> {
        let found: Vec<VolumeId> = match self {
            Request::Name(name) => match all.named(db, name) {
                Some(id) => vec![id],
                None => existing(Path::new(name)).map(|it| all.at(db, &it)).unwrap_or_default(),
            },
            Request::Path(path) => all.at(db, path),
        };
        match self {
            _ if !found.is_empty() => Ok(found),
            Request::Path(path) => bail!("there is no module or schema in {}", shown(path)),
            Request::Name(name) => {
                match closest(name, all.ids().map(|it| Ident::new(&all[it].name))) {
                    Some(near) => {
                        bail!("there is no module or schema `{name}`; did you mean `{near}`?")
                    }
                    None => {
                        bail!("there is no module or schema `{name}`; --root says where to look")
                    }
                }
            }
        }
    }
}

struct Lines<'db> {
    db: &'db Database,
    tables: FxHashMap<File, (String, LineTable)>,
}

impl Lines<'_> {
    /// `file:line:column: message`, as editors read it.
    fn of(&mut self, remark: &Remark, label: &str) -> String {
        let (db, Location { file, range }) = (self.db, remark.place);
        let table = || (shown(file.path(db)), LineTable::new(file.text(db)));
        let (path, table) = self.tables.entry(file).or_insert_with(table);
        let LineColumn { line, column } = table.position(range.start(), ColumnUnit::Characters);
        let text: String = format!("{path}:{}:{}: {label}{}", line + 1, column + 1, remark.message);
        printable(&text).into_owned()
    }
}
