//! Setting the inputs of a database.

use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use express_syntax::express::{Parse, Unchanged};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use salsa::{Durability, Setter};

use crate::draft::{self, Settled};
use crate::input::{self, Workspace};
use crate::{Db, File, FileKind, Options, Origin};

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

/// Makes a new database an empty workspace.
pub fn begin(db: &dyn Db) {
    let workspace = Workspace::builder(Vec::new(), Options::default(), false);
    let _ = workspace
        .durability(Durability::HIGH)
        .is_frozen_durability(Durability::NEVER_CHANGE)
        .new(db);
}

/// Fills a new database that must never be changed again.
pub fn begin_frozen(db: &mut dyn Db, options: Options, files: Vec<Change>) {
    let workspace = Workspace::builder(Vec::new(), options, true);
    let _ =
        workspace.durability(Durability::NEVER_CHANGE).files_durability(Durability::LOW).new(db);
    apply(db, files);
}

pub fn configure(db: &mut dyn Db, options: Options) {
    let workspace = Workspace::get(db);
    if *workspace.options(db) != options {
        workspace.set_options(db).to(options);
    }
}

/// Of several changes to one path, the last counts.
pub fn apply(db: &mut dyn Db, changes: Vec<Change>) {
    let split = |change| match change {
        Change::Set { path, text, origin } => (path, Some(Content::new(Arc::new(text), origin))),
        Change::Remove { path } => (path, None),
    };
    apply_shared(db, changes.into_iter().map(split).collect());
}

/// What a file is to hold, or `None` to remove it.
pub type SharedChange = (PathBuf, Option<Content>);

pub struct Content {
    /// The caller may keep it.
    pub text: Arc<String>,
    pub origin: Origin,
    /// What it is known to have of the file's present text.
    pub unchanged: Unchanged,
}

impl Content {
    pub fn new(text: Arc<String>, origin: Origin) -> Content {
        Content { text, origin, unchanged: Unchanged::default() }
    }
}

pub fn apply_shared(db: &mut dyn Db, mut latest: Vec<SharedChange>) {
    let is_frozen = Workspace::get(db).is_frozen(db);
    let durability = if is_frozen { Durability::NEVER_CHANGE } else { Durability::HIGH };
    latest.reverse();
    latest.sort_by(|a, b| a.0.cmp(&b.0));
    latest.dedup_by(|a, b| a.0 == b.0);
    let mut removed = FxHashSet::default();
    let mut edits = Vec::new();
    for (path, content) in latest {
        let file = input::file_at(db, &path);
        let Some(Content { text, origin, unchanged }) = content else {
            removed.extend(file);
            continue;
        };
        // Salsa's setters invalidate even on an equal value.
        if let Some(file) = file.filter(|file| file.origin(db) != origin) {
            file.set_origin(db).to(origin);
        }
        if file.is_none_or(|file| file.text(db) != *text) {
            edits.push((path, file, text, origin, unchanged));
        }
    }

    let inputs: Vec<_> = (edits.iter())
        .map(|(path, file, text, _, unchanged)| {
            (path, text, file.map(|it| (it.text(db), it.parse(db), *unchanged)))
        })
        .collect();
    let parses: Vec<_> =
        inputs.into_par_iter().map(|(path, text, old)| parse(path, text, old, is_frozen)).collect();

    let mut added = Vec::new();
    for ((path, file, text, origin, _), parse) in edits.into_iter().zip(parses) {
        match file {
            Some(file) => set_content(db, file, text, parse),
            None => {
                let kind = FileKind::of(&path);
                let settled = (!is_frozen).then(|| Settled::new(parse.clone()));
                let (own, shared) = own_or_shared(text);
                let file = File::builder(path, kind, origin, own, parse)
                    .settled(settled)
                    .shared_text(shared);
                let content = if is_frozen { durability } else { Durability::LOW };
                added.push(
                    file.durability(durability)
                        .text_durability(content)
                        .shared_text_durability(content)
                        .parse_durability(content)
                        .new(db),
                );
            }
        }
    }
    // Salsa never frees an input, so a removed file gives up its content instead.
    removed.iter().for_each(|&file| set_content(db, file, Arc::default(), Parse::new("")));
    if !added.is_empty() || !removed.is_empty() {
        if !input::files(db).is_empty() {
            added.extend(input::files(db).iter().filter(|file| !removed.contains(file)));
            added.sort_by_cached_key(|file| file.path(db));
        }
        Workspace::get(db).set_files(db).with_durability(durability).to(added);
    }
}

fn own_or_shared(text: Arc<String>) -> (String, Option<Arc<String>>) {
    Arc::try_unwrap(text).map_or_else(|shared| (String::new(), Some(shared)), |own| (own, None))
}

fn set_content(db: &mut dyn Db, file: File, text: Arc<String>, parse: Parse) {
    let (own, shared) = own_or_shared(text);
    file.set_text(db).to(own);
    file.set_shared_text(db).to(shared);
    if file.kind(db) == FileKind::Express {
        draft::follow(db, file, &parse);
        file.set_parse(db).to(parse);
    }
}

/// If the parser panics the tree is empty, so that the other files can be checked.
fn parse(
    path: &Path,
    text: &Arc<String>,
    old: Option<(&str, &Parse, Unchanged)>,
    is_frozen: bool,
) -> Parse {
    let parsed = panic::catch_unwind(AssertUnwindSafe(|| {
        fail_point("parse", path);
        match (FileKind::of(path), old) {
            (FileKind::Express, Some((old, parse, unchanged))) => {
                parse.reparse_between(old, text, unchanged)
            }
            (FileKind::Express, None) if is_frozen => Parse::for_reading(text),
            (FileKind::Express, None) => Parse::new(text),
            _ => Parse::new(""),
        }
    }));
    parsed.unwrap_or_else(|_| Parse::new(""))
}

/// No input is known to cause a panic, so tests ask a debug build for one:
/// `EXPRESS_LSP_PANIC=check:a.exp` fails that stage in the files of that name.
pub fn fail_point(stage: &str, path: &Path) {
    if cfg!(debug_assertions)
        && let Ok(wanted) = std::env::var("EXPRESS_LSP_PANIC")
        && wanted.split_once(':').is_some_and(|it| it.0 == stage && path.ends_with(it.1))
    {
        panic!("a test asked for this panic");
    }
}
