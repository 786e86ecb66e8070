//! Where schemas and items stand in their file. These change with every keystroke, so no query
//! about another file may use them.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{Item, Schema};
use crate::{Db, File};

impl File {
    /// Each schema with its syntax, whose ranges count from the start of the file.
    pub fn schemas_with_syntax<'db>(
        self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (Schema<'db>, ast::Schema<'db>)> {
        self.schemas(db).iter().copied().zip(self.parse(db).schemas())
    }

    /// Each top-level item with its range, in the order of the text.
    pub fn items_with_ranges<'db>(
        self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (Item<'db>, TextRange)> {
        self.placed_items(db).iter().map(|it| (it.0, it.1))
    }

    /// As [`File::items_with_ranges`].
    #[doc(hidden)]
    pub fn placed_items<'db>(self, db: &'db dyn Db) -> &'db [Placed<'db>] {
        placed_items(db, self)
    }

    /// The schema around `offset`, or else the last one before it.
    pub fn schema_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<Schema<'db>> {
        let begun = self.schemas_with_syntax(db).take_while(|(_, s)| s.range().start() <= offset);
        begun.last().map(|(schema, _)| schema)
    }

    /// The innermost item around `offset`.
    pub fn item_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Option<Item<'db>> {
        let items = self.placed_items(db);
        let next = items.get(items.partition_point(|it| it.1.end() < offset));
        let &Placed(top, _) = next.filter(|it| it.1.contains_inclusive(offset))?;
        let inner = |item: &Item<'db>| {
            item.nested(db).iter().copied().find(|n| n.range(db).contains_inclusive(offset))
        };
        std::iter::successors(Some(top), inner).last()
    }
}

/// A top-level item with its range in the file.
#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
pub struct Placed<'db>(pub Item<'db>, pub TextRange);

#[salsa::tracked(returns(deref))]
fn placed_items<'db>(db: &'db dyn Db, file: File) -> Vec<Placed<'db>> {
    let place = |(schema, syntax): (Schema<'db>, ast::Schema<'db>)| {
        let ranges = ast::Declaration::within(syntax.node()).map(AstNode::range);
        schema.items(db).iter().zip(ranges).map(|(&item, range)| Placed(item, range))
    };
    file.schemas_with_syntax(db).flat_map(place).collect()
}

#[derive(Clone, Copy, Default, PartialEq, salsa::SalsaValue)]
struct Span(TextRange);

#[salsa::tracked]
fn schema_spans<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Schema<'db>, Span> {
    file.schemas_with_syntax(db).map(|(schema, syntax)| (schema, Span(syntax.range()))).collect()
}

/// In [`File::placed_items`]. Unlike the ranges, these outlast most edits.
#[salsa::tracked]
fn item_places<'db>(db: &'db dyn Db, file: File) -> FxHashMap<Item<'db>, usize> {
    let mut places = FxHashMap::default();
    for items in file.schemas(db).iter().map(|schema| schema.items(db)) {
        places.extend(items.iter().copied().zip(places.len()..));
    }
    places
}

impl<'db> Schema<'db> {
    pub fn range(self, db: &'db dyn Db) -> TextRange {
        schema_spans(db, self.file(db)).get(&self).copied().unwrap_or_default().0
    }
}

impl<'db> Item<'db> {
    pub fn range(self, db: &'db dyn Db) -> TextRange {
        let Some(parent) = self.parent(db) else {
            let file = self.file(db);
            let placed =
                item_places(db, file).get(&self).and_then(|&it| file.placed_items(db).get(it));
            return placed.map(|it| it.1).unwrap_or_default();
        };
        let mut siblings = parent.nested(db).iter().zip(ast::Declaration::within(parent.node(db)));
        let within = siblings.find(|(item, _)| **item == self).map(|(_, syntax)| syntax.range());
        within.unwrap_or_default() + parent.range(db).start()
    }
}
