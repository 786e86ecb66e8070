//! The database, and the calls that the command line and the server make on it.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};

use express_syntax::express::Parse;
use express_syntax::{TextRange, TextSize};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use salsa::{Cancelled, Durability, Setter};

use crate::diagnostics::Finding;
use crate::input::{self, Workspace};
use crate::{
    Code, Diagnostic, File, FileKind, Item, Options, Origin, RatedDiagnostic, check, items,
    mappings, resolve, types,
};

/// With fewer declarations in a schema, sharing them out costs more than it saves.
const PARALLEL_ITEMS: usize = 256;

/// A clone is a snapshot for another thread. A write cancels the snapshots' queries, which unwind
/// with [`Cancelled`], and waits until every snapshot is dropped.
#[salsa::db]
#[derive(Clone)]
pub struct Database {
    storage: salsa::Storage<Self>,
}

#[salsa::db]
impl salsa::Database for Database {}

#[derive(Debug)]
pub enum Change {
    /// `text` must be shorter than 4 GiB.
    Set {
        path: PathBuf,
        text: String,
        origin: Origin,
    },
    Remove {
        path: PathBuf,
    },
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub schemas: usize,
    pub reference_paths: usize,
    /// Each `.name` after a value in an expression.
    pub attribute_accesses: usize,
    /// Those that resolve to a declaration, or to the candidates that a select or a subtype offers.
    pub resolved_accesses: usize,
}

impl Default for Database {
    fn default() -> Database {
        Database::with_storage(salsa::Storage::default())
    }
}

impl Database {
    pub(crate) fn with_storage(storage: salsa::Storage<Self>) -> Database {
        let db = Database { storage };
        let workspace = Workspace::builder(Vec::new(), Options::default(), false);
        let _ = workspace.is_frozen_durability(Durability::NEVER_CHANGE).new(&db);
        db
    }

    /// A database for one run, which must never be changed. Its queries are faster, since they keep
    /// no record of what they read.
    pub fn frozen(options: Options, files: Vec<Change>) -> Database {
        let mut db = Database { storage: salsa::Storage::default() };
        let workspace = Workspace::builder(Vec::new(), options, true);
        let _ = workspace
            .durability(Durability::NEVER_CHANGE)
            .files_durability(Durability::LOW)
            .new(&db);
        db.apply(files);
        db
    }

    /// Every file, sorted by path.
    pub fn files(&self) -> &[File] {
        input::files(self)
    }

    pub fn file(&self, path: &Path) -> Option<File> {
        input::file_at(self, path)
    }

    pub fn configure(&mut self, options: Options) {
        let workspace = Workspace::get(self);
        if *workspace.options(self) != options {
            workspace.set_options(self).to(options);
        }
    }

    /// Of several changes to one path, the last counts.
    pub fn apply(&mut self, changes: Vec<Change>) {
        let is_frozen = Workspace::get(self).is_frozen(self);
        let durability = if is_frozen { Durability::NEVER_CHANGE } else { Durability::LOW };
        let mut latest = FxHashMap::default();
        for change in changes {
            match change {
                Change::Set { path, text, origin } => latest.insert(path, Some((text, origin))),
                Change::Remove { path } => latest.insert(path, None),
            };
        }
        let mut removed = FxHashSet::default();
        let mut edits = Vec::new();
        for (path, content) in latest {
            let file = self.file(&path);
            let Some((text, origin)) = content else {
                removed.extend(file);
                continue;
            };
            // Salsa's setters invalidate even on an equal value.
            if let Some(file) = file.filter(|file| file.origin(self) != origin) {
                file.set_origin(self).to(origin);
            }
            if file.is_none_or(|file| file.text(self) != text) {
                edits.push((path, file, text, origin));
            }
        }

        let inputs: Vec<_> = edits
            .iter()
            .map(|(path, file, text, _)| {
                (path, text, file.map(|it| (it.text(self), it.parse(self))))
            })
            .collect();
        let parses: Vec<_> =
            inputs.into_par_iter().map(|(path, text, old)| parse(path, text, old)).collect();

        let mut added = Vec::new();
        for ((path, file, text, origin), parse) in edits.into_iter().zip(parses) {
            match file {
                Some(file) => self.set_content(file, text, parse),
                None => {
                    let kind = FileKind::of(&path);
                    let file = File::builder(path, kind, origin, text, parse);
                    added.push(file.durability(durability).new(self));
                }
            }
        }
        // Salsa never frees an input, so a removed file gives up its content instead.
        removed.iter().for_each(|&file| self.set_content(file, String::new(), Parse::new("")));
        if !added.is_empty() || !removed.is_empty() {
            added.extend(self.files().iter().filter(|file| !removed.contains(file)));
            added.sort_by_key(|file| file.path(self));
            Workspace::get(self).set_files(self).with_durability(durability).to(added);
        }
    }

    fn set_content(&mut self, file: File, text: String, parse: Parse) {
        file.set_text(self).to(text);
        if file.kind(self) == FileKind::Express {
            file.set_parse(self).to(parse);
        }
    }

    /// Computes, on every core, what all checks need. It only saves time: call it once after
    /// loading, not after each edit.
    pub fn prime(&self) {
        let primed = panic::catch_unwind(AssertUnwindSafe(|| {
            self.in_parallel(self.files(), |db, file| {
                for schema in file.schemas(db) {
                    schema.items_at_any_depth(db);
                    schema.interfaces(db);
                }
            });
            resolve::binding_table(self);
            let schemas = items::all_schemas(self).iter();
            let items: Vec<Item<'_>> = schemas.flat_map(|it| it.items(self)).copied().collect();
            self.in_parallel(&items, |db, item| {
                types::signature_of(db, *item);
            });
            self.in_parallel(&[true, false], |db, &is_first| {
                if is_first {
                    types::hierarchy_table(db);
                } else {
                    types::member_table(db);
                }
            });
        }));
        // Any other panic comes again when the file at fault is checked.
        if let Err(payload) = primed
            && is_cancellation(&*payload)
        {
            panic::resume_unwind(payload);
        }
    }

    pub(crate) fn in_parallel<T: Sync>(&self, work: &[T], job: impl Fn(&Database, &T) + Sync) {
        work.par_iter().for_each_with(self.clone(), |db, piece| job(db, piece));
    }

    /// Sorted by position. A panic in a check becomes an `internal-error` diagnostic.
    pub fn diagnostics(&self, file: File) -> Vec<Diagnostic> {
        self.rated_diagnostics(file).into_iter().map(|it| it.diagnostic).collect()
    }

    /// As [`Database::diagnostics`], with the safety of each fix.
    pub fn rated_diagnostics(&self, file: File) -> Vec<RatedDiagnostic> {
        let checked = panic::catch_unwind(AssertUnwindSafe(|| match file.kind(self) {
            FileKind::Express => {
                raise_parser_panic(self, file);
                fail_point("check", file.path(self));
                self.check_declarations_in_parallel(file);
                check::diagnostics(self, file)
            }
            FileKind::Xml | FileKind::Yaml => mappings::diagnostics(self, file),
        }));
        let mut diagnostics = match checked {
            Ok(diagnostics) => diagnostics,
            Err(payload) if is_cancellation(&*payload) => panic::resume_unwind(payload),
            Err(payload) => vec![internal_error(&*payload).locate(self, file, 0.into())],
        };
        diagnostics.sort_by(|a, b| order(&a.diagnostic).cmp(&order(&b.diagnostic)));
        diagnostics.dedup();
        diagnostics
    }

    /// A long form is one file, and would otherwise keep one core busy alone.
    fn check_declarations_in_parallel(&self, file: File) {
        for items in file.schemas(self).iter().map(|schema| schema.items(self)) {
            if items.len() >= PARALLEL_ITEMS {
                self.in_parallel(items, |db, item| {
                    check::verdict(db, *item);
                });
            }
        }
    }

    pub fn statistics(&self, file: File) -> Statistics {
        let items = file.schemas(self).iter().flat_map(|schema| schema.items(self));
        let verdicts = items.map(|&item| check::verdict(self, item));
        Statistics {
            schemas: file.schemas(self).len(),
            reference_paths: mappings::reference_path_count(self, file),
            attribute_accesses: verdicts.clone().map(|it| it.accesses as usize).sum(),
            resolved_accesses: verdicts.map(|it| it.resolved_accesses as usize).sum(),
        }
    }
}

/// If the parser panics the tree is empty, so that the other files can be checked.
fn parse(path: &Path, text: &str, old: Option<(&str, &Parse)>) -> Parse {
    let parsed = panic::catch_unwind(AssertUnwindSafe(|| {
        fail_point("parse", path);
        match (FileKind::of(path), old) {
            (FileKind::Express, Some((old_text, old_parse))) => old_parse.reparse(old_text, text),
            (FileKind::Express, None) => Parse::new(text),
            _ => Parse::new(""),
        }
    }));
    parsed.unwrap_or_else(|_| Parse::new(""))
}

/// A tree holds all of its text unless the parser panicked.
fn raise_parser_panic(db: &Database, file: File) {
    if file.parse(db).root().range().len() != TextSize::of(file.text(db)) {
        panic::resume_unwind(Box::new("the parser failed"));
    }
}

/// No input is known to cause a panic, so tests ask a debug build for one:
/// `EXPRESS_LSP_PANIC=check:a.exp` fails that stage in the files of that name.
fn fail_point(stage: &str, path: &Path) {
    if cfg!(debug_assertions)
        && let Ok(wanted) = std::env::var("EXPRESS_LSP_PANIC")
        && wanted.split_once(':').is_some_and(|it| it.0 == stage && path.ends_with(it.1))
    {
        panic!("a test asked for this panic");
    }
}

fn order(diagnostic: &Diagnostic) -> impl Ord {
    let Diagnostic { range, code, message, .. } = diagnostic;
    (range.start(), range.end(), code.name(), message)
}

type Payload = dyn std::any::Any + Send;

fn is_cancellation(payload: &Payload) -> bool {
    matches!(payload.downcast_ref(), Some(Cancelled::PendingWrite | Cancelled::Local))
}

fn internal_error<'db>(payload: &Payload) -> Finding<'db> {
    let cause = payload.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    let message = format!("express-lsp failed on this file: {cause}");
    Finding::new(Code::INTERNAL_ERROR, TextRange::default(), message)
}
