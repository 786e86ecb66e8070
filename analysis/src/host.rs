//! The database, and the calls that the command line and the server make on it.

use std::panic::{self, AssertUnwindSafe};
use std::path::Path;

use express_checks::{BATCH, Diagnostic, RatedDiagnostic, all_checked, with_findings};
use express_hir::{
    Change, File, FileKind, Item, Options, database, input, items, mapping, resolve, types,
};
use express_syntax::TextSize;
use rayon::prelude::*;
use salsa::Cancelled;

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
        let db = Database { storage: salsa::Storage::default() };
        database::begin(&db);
        db
    }
}

impl Database {
    /// A database for one run, which must never be changed. Its queries are faster, since they keep
    /// no record of what they read.
    pub fn frozen(options: Options, files: Vec<Change>) -> Database {
        let mut db = Database { storage: salsa::Storage::default() };
        database::begin_frozen(&mut db, options, files);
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
        database::configure(self, options);
    }

    /// Of several changes to one path, the last counts.
    pub fn apply(&mut self, changes: Vec<Change>) {
        database::apply(self, changes);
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
            self.in_parallel(items::all_schemas(self), |db, schema| _ = schema.sources(db));
            self.side_by_side([
                |db| _ = resolve::binding_table(db),
                |db| _ = resolve::import_rings(db),
            ]);
            let schemas = items::all_schemas(self).iter();
            let items: Vec<Item<'_>> = schemas.flat_map(|it| it.items(self)).copied().collect();
            self.in_parallel(&items, |db, item| {
                types::signature_of(db, *item);
            });
            self.side_by_side([
                |db| _ = types::hierarchy_table(db),
                |db| _ = types::owner_table(db),
            ]);
        }));
        // Any other panic comes again when the file at fault is checked.
        if let Err(payload) = primed
            && is_cancellation(&*payload)
        {
            panic::resume_unwind(payload);
        }
    }

    fn in_parallel<T: Sync>(&self, work: &[T], job: impl Fn(&Database, &T) + Sync) {
        work.par_iter().for_each_with(self.clone(), |db, piece| job(db, piece));
    }

    fn side_by_side(&self, jobs: [fn(&Database); 2]) {
        self.in_parallel(&jobs, |db, job| job(db));
    }

    /// Sorted by position. A panic in a check becomes an `internal-error` diagnostic.
    pub fn diagnostics(&self, file: File) -> Vec<Diagnostic> {
        self.rated_diagnostics(file).into_iter().map(|it| it.diagnostic).collect()
    }

    /// As [`Database::diagnostics`], with the safety of each fix.
    pub fn rated_diagnostics(&self, file: File) -> Vec<RatedDiagnostic> {
        let checked = panic::catch_unwind(AssertUnwindSafe(|| {
            if file.kind(self) == FileKind::Express {
                raise_parser_panic(self, file);
                database::fail_point("check", file.path(self));
                self.check_declarations_in_parallel(file);
            }
            express_checks::diagnostics(self, file)
        }));
        match checked {
            Ok(diagnostics) => diagnostics,
            Err(payload) if is_cancellation(&*payload) => panic::resume_unwind(payload),
            Err(payload) => vec![express_checks::internal_error(self, file, cause_of(&*payload))],
        }
    }

    /// A long form is one file, and would otherwise keep one core busy alone.
    fn check_declarations_in_parallel(&self, file: File) {
        for &schema in file.schemas(self) {
            let count = schema.items(self).len();
            if count >= PARALLEL_ITEMS {
                // Functions come last and take longest.
                let batches = (0..count.div_ceil(BATCH)).into_par_iter().rev().with_max_len(2);
                let (checking, placing) = (self.clone(), self.clone());
                rayon::join(
                    move || {
                        batches.for_each_with(checking, |db, it| _ = with_findings(db, schema, it))
                    },
                    move || _ = file.placed_items(&placing),
                );
            }
        }
    }

    pub fn statistics(&self, file: File) -> Statistics {
        let schemas = file.schemas(self);
        let table = (file.kind(self) != FileKind::Express).then(|| mapping::table(self, file));
        let rows = table.flatten().into_iter().flat_map(|it| it.rows());
        let mut statistics = Statistics {
            schemas: schemas.len(),
            reference_paths: rows.map(|row| row.paths.len()).sum(),
            ..Statistics::default()
        };
        for counts in schemas.iter().flat_map(|schema| all_checked(self, schema.items(self))) {
            statistics.attribute_accesses += counts.accesses as usize;
            statistics.resolved_accesses += counts.resolved_accesses as usize;
        }
        statistics
    }
}

/// A tree holds all of its text unless the parser panicked.
fn raise_parser_panic(db: &Database, file: File) {
    if file.parse(db).root().range().len() != TextSize::of(file.text(db)) {
        panic::resume_unwind(Box::new("the parser failed"));
    }
}

type Payload = dyn std::any::Any + Send;

fn is_cancellation(payload: &Payload) -> bool {
    matches!(payload.downcast_ref(), Some(Cancelled::PendingWrite | Cancelled::Local))
}

fn cause_of(payload: &Payload) -> &str {
    let cause = payload.downcast_ref::<String>().map(String::as_str);
    cause.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}
