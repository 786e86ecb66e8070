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

#[derive(PartialEq, salsa::SalsaValue)]
struct Layout<'db> {
    schemas: FxHashMap<Schema<'db>, Span>,
    items: FxHashMap<Item<'db>, Span>,
}

#[salsa::tracked]
fn layout<'db>(db: &'db dyn Db, file: File) -> Layout<'db> {
    Layout {
        schemas: file
            .schemas_with_syntax(db)
            .map(|(schema, s)| (schema, Span(s.range())))
            .collect(),
        items: file.items_with_ranges(db).map(|(item, range)| (item, Span(range))).collect(),
    }
}

impl<'db> Schema<'db> {
    pub fn range(self, db: &'db dyn Db) -> TextRange {
        layout(db, self.file(db)).schemas.get(&self).copied().unwrap_or_default().0
    }
}

impl<'db> Item<'db> {
    pub fn range(self, db: &'db dyn Db) -> TextRange {
        let Some(parent) = self.parent(db) else {
            return layout(db, self.file(db)).items.get(&self).copied().unwrap_or_default().0;
        };
        let mut siblings = parent.nested(db).iter().zip(ast::Declaration::within(parent.node(db)));
        let within = siblings.find(|(item, _)| **item == self).map(|(_, syntax)| syntax.range());
        within.unwrap_or_default() + parent.range(db).start()
    }
}
