//! The phases of a check, and of the work after an edit, without files or the protocol.
//!
//! `EXPRESS_LSP_SHARED=../shared cargo bench -p express-bench`

use std::path::{Path, PathBuf};

use criterion::{BatchSize, Criterion, Throughput};
use express_analysis::{Change, Database, FileKind, Origin};
use express_syntax::express::Parse;
use express_syntax::mapping::{self, Format};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

struct Workspace {
    files: Vec<(PathBuf, String)>,
}

impl Workspace {
    fn read(root: &Path) -> Workspace {
        let walk = ignore::WalkBuilder::new(root).standard_filters(false).build();
        let paths = walk.map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
        let read = |path: PathBuf| {
            let text = String::from_utf8_lossy(&std::fs::read(&path).unwrap()).into_owned();
            (path, text)
        };
        Workspace { files: paths.map(read).collect() }
    }

    fn parsed(&self) -> Database {
        let mut db = Database::default();
        db.apply(self.files.iter().map(|(path, text)| set(path, text)).collect());
        db
    }

    fn resolved(&self) -> Database {
        let db = self.parsed();
        db.prime();
        db
    }

    fn file(&self, name: &str) -> (&Path, &str) {
        let (path, text) = self.files.iter().find(|(path, _)| path.ends_with(name)).unwrap();
        (path, text)
    }
}

fn set(path: &Path, text: &str) -> Change {
    Change::Set { path: path.to_owned(), text: text.to_owned(), origin: Origin::Workspace }
}

fn check(db: &Database, wanted: impl Fn(FileKind) -> bool) -> usize {
    let files = db.files().iter().filter(|file| wanted(file.kind(db)));
    files.map(|&file| db.diagnostics(file).len()).sum()
}

/// The text with a letter typed after the last of `site`, each found after the one before.
fn edited(text: &str, site: &[&str]) -> String {
    let lower_case = text.to_ascii_lowercase();
    let at = site.iter().fold(0, |at, part| at + lower_case[at..].find(part).unwrap() + part.len());
    format!("{}x{}", &text[..at], &text[at..])
}

fn cold(criterion: &mut Criterion, name: &str, workspace: &Workspace) {
    let mut group = criterion.benchmark_group(name);
    let bytes: usize = workspace.files.iter().map(|(_, text)| text.len()).sum();
    group.throughput(Throughput::Bytes(bytes as u64));
    // Each routine borrows or returns its database, so that the drop is not timed.
    let size = BatchSize::PerIteration;
    group.bench_function("parse", |b| b.iter_batched(|| (), |()| workspace.parsed(), size));
    group.bench_function("resolve", |b| {
        b.iter_batched_ref(|| workspace.parsed(), |db| db.prime(), size);
    });
    group.bench_function("check file by file", |b| {
        b.iter_batched_ref(|| workspace.resolved(), |db| check(db, |_| true), size);
    });
}

fn after_edit(criterion: &mut Criterion, name: &str, workspace: &Workspace, file: &str) {
    let mut group = criterion.benchmark_group(name);
    let (path, text) = workspace.file(file);
    let in_body = edited(text, &["entity product_definition;", "wr1", "self"]);
    let in_name = edited(text, &["entity product_definition_formation;", "of_product"]);
    let parse = Parse::new(text);
    group.bench_function("reparse", |b| b.iter(|| parse.reparse(text, &in_body)));
    for (site, changed) in [("edit a rule body", &in_body), ("edit an attribute name", &in_name)] {
        let mut db = workspace.resolved();
        check(&db, |_| true);
        let mut texts = [changed, text].into_iter().cycle();
        group.bench_function(site, |b| {
            b.iter(|| {
                db.apply(vec![set(path, texts.next().unwrap())]);
                db.diagnostics(db.file(path).unwrap())
            });
        });
    }
}

fn mappings(criterion: &mut Criterion, workspace: &Workspace) {
    let mut group = criterion.benchmark_group("ap210-mapping");
    let (_, text) = workspace.file("module.xml");
    group.bench_function("read", |b| b.iter(|| mapping::read(text, Format::Xml)));
    group.bench_function("walk paths", |b| {
        let walk = |db: &mut Database| check(db, |kind| kind == FileKind::Xml);
        b.iter_batched_ref(|| workspace.resolved(), walk, BatchSize::PerIteration);
    });
}

fn main() {
    let Some(shared) = std::env::var_os("EXPRESS_LSP_SHARED") else {
        return eprintln!("skipped: EXPRESS_LSP_SHARED is not set");
    };
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(shared).join("corpus");
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    let workspaces = [
        ("ap242", "long-forms/ap242_mim_lf.exp", "ap242_mim_lf.exp"),
        ("ap210-modules", "ap210-modules", "product_definition_schema.exp"),
    ];
    for (name, root, edited_file) in workspaces {
        let workspace = Workspace::read(&corpus.join(root));
        cold(&mut criterion, name, &workspace);
        after_edit(&mut criterion, name, &workspace, edited_file);
    }
    mappings(&mut criterion, &Workspace::read(&corpus.join("ap210-mapping")));
    criterion.final_summary();
}
