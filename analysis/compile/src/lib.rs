//! Compiles a schema, from its lowered form, to the model that the runtime runs.
//!
//! Every entity and type gets its signature. Rules, derived attributes and functions are compiled
//! only if the entities that are wanted reach them, so a small file pays little for a large schema.

mod bodies;
mod constraints;
mod expression;
mod frame;
pub mod mapping;
mod question;
mod signatures;
mod statement;
#[cfg(test)]
mod tests;
mod types;

use std::sync::Arc;

pub use express_export::schemas_reached;
use express_hir::{Db, File, Item, Name, Schema, Symbol};
use express_runtime::model::{Declarations, RuleId, Table};
use express_runtime::{Exchange, Model};
use express_syntax::TextRange;
pub use question::{Question, QuestionFault};
use rustc_hash::FxHashSet;

use crate::signatures::Ids;

/// The entities whose rules and derived attributes the model must be able to run.
#[derive(Clone, Copy)]
pub enum Coverage<'a> {
    Whole,
    /// Those that these files have instances of.
    Files(&'a [&'a Exchange]),
}

/// It borrows nothing from the database.
#[derive(Clone)]
pub struct Compiled {
    pub model: Arc<Model>,
    pub sources: Table<RuleId, RuleSource>,
}

/// Where a rule is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleSource {
    pub file: File,
    pub range: TextRange,
    pub label: Option<Name>,
}

impl RuleSource {
    /// Its label, or else the declaration that it is in.
    pub fn symbol<'db>(&self, db: &'db dyn Db) -> Option<Symbol<'db>> {
        let owner = self.file.item_at(db, self.range.start())?;
        Some(self.label.map_or(Symbol::Item(owner), |label| Symbol::Label(owner, label)))
    }

    /// What a remark says of it or, if none does, of the global rule that it is in.
    pub fn description(&self, db: &dyn Db) -> Option<String> {
        let described = |symbol: Symbol<'_>| {
            symbol.descriptions(db).into_iter().find(|it| it.kind.is_none()).map(|it| it.text)
        };
        let owner = self.file.item_at(db, self.range.start())?;
        let own = self.label.and_then(|label| described(Symbol::Label(owner, label)));
        own.or_else(|| owner.algorithm(db).and_then(|_| described(Symbol::Item(owner))))
    }
}

/// A schema with errors compiles too: a rule that meets one is not evaluated.
pub fn compile<'db>(db: &'db dyn Db, schema: Schema<'db>, coverage: Coverage<'_>) -> Compiled {
    Compiler::new(db, schema, coverage).finish(Model::new)
}

/// As [`compile`], for a model that takes no shortcut. It is there to test the other.
pub fn compile_unoptimised<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Compiled {
    Compiler::new(db, schema, Coverage::Whole).finish(Model::unoptimised)
}

struct Compiler<'db> {
    db: &'db dyn Db,
    root: Schema<'db>,
    ids: Ids<'db>,
    out: Declarations,
    sources: Table<RuleId, RuleSource>,
    /// The declarations whose bodies are wanted, and those of them still to compile.
    wanted: FxHashSet<Item<'db>>,
    pending: Vec<Item<'db>>,
}

impl<'db> Compiler<'db> {
    fn new(db: &'db dyn Db, root: Schema<'db>, coverage: Coverage<'_>) -> Compiler<'db> {
        let (ids, out, sources, wanted, pending) = Default::default();
        let mut compiler = Compiler { db, root, ids, out, sources, wanted, pending };
        let items = compiler.declare_all();
        let mut named = FxHashSet::default();
        if let Coverage::Files(files) = coverage {
            let parts = files.iter().flat_map(|file| file.forms()).flat_map(|form| form.parts());
            named.extend(parts.map(|(name, _)| name.as_str()));
        }
        for item in items {
            let is_wanted = match compiler.ids.entities.get(&item) {
                Some(_) if matches!(coverage, Coverage::Whole) => compiler.ids.has(item),
                Some(&id) => named.contains(&*compiler.out.entities[id].name.to_ascii_uppercase()),
                None => compiler.is_always_wanted(item),
            };
            if is_wanted {
                compiler.want(item);
            }
        }
        compiler
    }

    fn want(&mut self, item: Item<'db>) {
        let lineage = item.is_entity(self.db).then(|| item.lineage(self.db));
        for &item in lineage.unwrap_or(std::slice::from_ref(&item)) {
            if self.wanted.insert(item) {
                self.pending.push(item);
            }
        }
    }

    /// Whether a syntax error may have changed what a declaration says. A missing `;`, which
    /// published schemas have, does not.
    fn is_garbled(&self, item: Item<'db>) -> bool {
        if !item.node(self.db).is_damaged() {
            return false;
        }
        let (range, errors) = (item.range(self.db), item.file(self.db).parse(self.db).errors());
        let mut own =
            errors.iter().filter(|it| range.contains_inclusive(it.range.start())).peekable();
        own.peek().is_none()
            || own.any(|it| !matches!(&it.fix, Some((at, text)) if at.is_empty() && text == ";"))
    }

    fn finish(mut self, model: fn(Declarations) -> Model) -> Compiled {
        let mut done = FxHashSet::default();
        let mut next = 0;
        while let Some(&item) = self.pending.get(next) {
            next += 1;
            let top = item.top(self.db);
            if done.insert(top) {
                self.compile_body(top);
            }
        }
        Compiled { model: Arc::new(model(self.out)), sources: self.sources }
    }
}
