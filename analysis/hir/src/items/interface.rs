//! USE and REFERENCE clauses, without positions.

use express_syntax::express::ast::{self, AstNode};

use super::Schema;
use crate::{Db, Ident, Name};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Interface {
    pub is_use: bool,
    pub schema: Option<Ident>,
    /// `None` when the whole schema is interfaced.
    pub items: Option<Vec<InterfaceItem>>,
    pub is_damaged: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InterfaceItem {
    pub name: Ident,
    pub alias: Option<Ident>,
}

impl InterfaceItem {
    pub fn of(item: ast::InterfaceItem<'_>) -> Option<InterfaceItem> {
        Some(InterfaceItem { name: Ident::of(item.name()?), alias: item.alias().map(Ident::of) })
    }

    /// What the interfacing schema calls it.
    pub fn local(self) -> Ident {
        self.alias.unwrap_or(self.name)
    }
}

#[salsa::tracked]
impl<'db> Schema<'db> {
    /// One for each clause, in the order of the text.
    #[salsa::tracked(returns(deref))]
    pub fn interfaces(self, db: &'db dyn Db) -> Vec<Interface> {
        let lower = |clause: ast::Interface<'_>| Interface {
            is_use: clause.is_use(),
            schema: clause.schema().map(Ident::of),
            items: clause
                .has_list()
                .then(|| clause.items().filter_map(InterfaceItem::of).collect()),
            is_damaged: clause.node().is_damaged(),
        };
        self.settled_node(db).children().filter_map(ast::Interface::cast).map(lower).collect()
    }
}

impl<'db> Schema<'db> {
    /// The syntax of each clause, with the schema that it names if that exists.
    #[doc(hidden)]
    pub fn clauses(
        self,
        db: &'db dyn Db,
    ) -> impl Iterator<Item = (ast::Interface<'db>, Option<Schema<'db>>)> + use<'db> {
        let clauses = self.node(db).children().filter_map(ast::Interface::cast);
        self.sources(db).iter().zip(clauses).map(|(&source, clause)| (clause, source))
    }

    /// Whether a clause interfaces a schema with this name, which may be missing.
    #[doc(hidden)]
    pub fn names_source(self, db: &'db dyn Db, name: Name) -> bool {
        self.interfaces(db).iter().filter_map(|it| it.schema).any(|ident| ident.name == name)
    }
}
