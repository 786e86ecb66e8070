//! Schemas and their declarations, identified by kind and name rather than by position.
//!
//! Each holds its own subtree. Salsa compares subtrees, so an edit reaches only the queries of the
//! declaration that it is in.

mod interface;
mod layer;
mod position;

use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Node, Subtree};

pub use self::interface::{Interface, InterfaceItem};
pub use self::layer::Layer;
pub use self::position::Placed;
use crate::draft::{Draft, ItemSource, SchemaSource};
use crate::input::{self, File};
use crate::known::{Known, OfItem, OfSchema};
use crate::{Db, Ident, Name};

#[salsa::tracked(debug)]
pub struct Schema<'db> {
    #[returns(copy)]
    pub file: File,
    /// Empty if the header is missing.
    #[returns(copy)]
    pub ident: Ident,
    pub(crate) known: Known<OfSchema<'db>>,
    #[tracked]
    source: SchemaSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum ItemKind {
    Entity,
    Type,
    Function,
    Procedure,
    Rule,
    SubtypeConstraint,
    Constant,
}

/// A declaration in a schema or an algorithm.
#[salsa::tracked(debug)]
pub struct Item<'db> {
    #[returns(copy)]
    pub schema: Schema<'db>,
    /// The algorithm that it is declared in, if any.
    #[returns(copy)]
    pub parent: Option<Item<'db>>,
    #[returns(copy)]
    pub kind: ItemKind,
    /// Empty if the name is missing.
    #[returns(copy)]
    pub ident: Ident,
    /// Among the declarations around it, if the database is frozen.
    #[returns(copy)]
    position: Option<u32>,
    pub(crate) known: Known<OfItem<'db>>,
    #[tracked]
    source: ItemSource,
}

impl File {
    pub fn schemas<'db>(self, db: &'db dyn Db) -> &'db [Schema<'db>] {
        file_schemas(db, self)
    }
}

#[salsa::tracked(returns(deref))]
fn file_schemas<'db>(db: &'db dyn Db, file: File) -> Vec<Schema<'db>> {
    let settled = file.settled(db).as_ref();
    let create = |(position, schema): (usize, ast::Schema<'_>)| {
        let ident = schema.name().map_or_else(|| Ident::new(""), Ident::of);
        let drafted = settled.and_then(|it| it.drafted).filter(|it| it.0.0 == position);
        let source = SchemaSource {
            settled: schema.node().subtree(),
            position: settled.map(|_| position),
            drafted: drafted.map(|((_, index), draft)| (index, draft)),
        };
        Schema::new(db, file, ident, Known::new(input::is_frozen(db)), source)
    };
    settled
        .map_or_else(|| file.parse(db), |it| &it.parse)
        .schemas()
        .enumerate()
        .map(create)
        .collect()
}

#[salsa::tracked(returns(deref))]
fn current_schemas(db: &dyn Db, file: File) -> Vec<Subtree> {
    file.parse(db).schemas().map(|schema| schema.node().subtree()).collect()
}

/// Every schema, in the order of paths and then of the text.
#[salsa::tracked(returns(deref))]
pub fn all_schemas<'db>(db: &'db dyn Db) -> Vec<Schema<'db>> {
    input::files(db).iter().flat_map(|file| file.schemas(db)).copied().collect()
}

#[salsa::tracked]
impl<'db> Schema<'db> {
    /// The top-level declarations, in the order of the text.
    #[salsa::tracked(returns(deref))]
    pub fn items(self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let source = self.source(db);
        declare(db, self, None, source.settled.node(), source.drafted)
    }

    /// The top-level declarations and then those inside algorithms.
    #[salsa::tracked(returns(deref))]
    #[doc(hidden)]
    pub fn items_at_any_depth(self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let mut items = self.items(db).to_vec();
        let mut next = 0;
        while let Some(item) = items.get(next) {
            items.extend(item.nested(db));
            next += 1;
        }
        items
    }
}

impl<'db> Schema<'db> {
    pub fn name(self, db: &'db dyn Db) -> Name {
        self.ident(db).name
    }

    /// The subtree, with ranges that count from the start of the schema.
    pub fn node(self, db: &'db dyn Db) -> Node<'db> {
        let source = self.source(db);
        let current =
            source.position.and_then(|position| current_schemas(db, self.file(db)).get(position));
        current.unwrap_or(&source.settled).node()
    }

    /// It has the interface clauses of [`Schema::node`], and changes less often.
    fn settled_node(self, db: &'db dyn Db) -> Node<'db> {
        self.source(db).settled.node()
    }
}

impl<'db> Item<'db> {
    pub fn name(self, db: &'db dyn Db) -> Name {
        self.ident(db).name
    }

    pub fn file(self, db: &'db dyn Db) -> File {
        self.schema(db).file(db)
    }

    /// The subtree, with ranges that count from the start of the declaration. A query that reads
    /// it reruns on any edit there: use the signature for other people's items.
    pub fn node(self, db: &'db dyn Db) -> Node<'db> {
        let source = self.source(db);
        source.draft.map_or(&source.settled, |draft| draft.whole(db)).node()
    }

    /// It has the signature of [`Item::node`], and changes less often.
    pub(crate) fn head(self, db: &'db dyn Db) -> Node<'db> {
        let source = self.source(db);
        source.draft.map_or(&source.settled, |draft| draft.head(db)).node()
    }

    /// It has the supertypes, the base and the inner declarations of [`Item::node`].
    pub(crate) fn settled_node(self, db: &'db dyn Db) -> Node<'db> {
        self.source(db).settled.node()
    }

    pub(crate) fn is_drafted(self, db: &'db dyn Db) -> bool {
        self.source(db).draft.is_some()
    }

    /// The declarations directly inside an algorithm.
    pub fn nested(self, db: &'db dyn Db) -> &'db [Item<'db>] {
        let look = || ast::Declaration::within(self.settled_node(db)).next().is_some();
        let may_have_any = || self.known(db).get().is_none_or(|it| *it.has_nested.get_or(look));
        if self.kind(db).is_algorithm() && may_have_any() { nested_items(db, self) } else { &[] }
    }

    /// This item and the algorithms around it, innermost first.
    #[doc(hidden)]
    pub fn and_parents(self, db: &'db dyn Db) -> impl Iterator<Item = Item<'db>> {
        std::iter::successors(Some(self), move |item| item.parent(db))
    }

    /// The top-level declaration that it is, or is in.
    #[doc(hidden)]
    pub fn top(self, db: &'db dyn Db) -> Item<'db> {
        self.and_parents(db).last().unwrap_or(self)
    }

    /// Its place in [`Schema::items`], if it is there and the database is frozen.
    #[doc(hidden)]
    pub fn fixed_position(self, db: &'db dyn Db) -> Option<usize> {
        Some(self.position(db).filter(|_| self.parent(db).is_none())? as usize)
    }

    pub fn is_entity(self, db: &'db dyn Db) -> bool {
        self.kind(db) == ItemKind::Entity
    }
}

#[salsa::tracked(returns(deref))]
fn nested_items<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Item<'db>> {
    declare(db, item.schema(db), Some(item), item.settled_node(db), None)
}

fn declare<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    parent: Option<Item<'db>>,
    scope: Node<'_>,
    drafted: Option<(usize, Draft)>,
) -> Vec<Item<'db>> {
    let is_frozen = input::is_frozen(db);
    let create = |(index, declaration): (usize, ast::Declaration<'_>)| {
        let ident = declaration.name().map_or_else(|| Ident::new(""), Ident::of);
        let draft = drafted.filter(|it| it.0 == index).map(|it| it.1);
        let source = ItemSource { settled: declaration.node().subtree(), draft };
        let (position, known) = (is_frozen.then_some(index as u32), Known::new(is_frozen));
        Item::new(db, schema, parent, ItemKind::of(declaration), ident, position, known, source)
    };
    ast::Declaration::within(scope).enumerate().map(create).collect()
}

impl ItemKind {
    fn of(declaration: ast::Declaration<'_>) -> ItemKind {
        match declaration {
            ast::Declaration::Entity(_) => ItemKind::Entity,
            ast::Declaration::Type(_) => ItemKind::Type,
            ast::Declaration::Function(_) => ItemKind::Function,
            ast::Declaration::Procedure(_) => ItemKind::Procedure,
            ast::Declaration::Rule(_) => ItemKind::Rule,
            ast::Declaration::SubtypeConstraint(_) => ItemKind::SubtypeConstraint,
            ast::Declaration::Constant(_) => ItemKind::Constant,
        }
    }

    /// An entity or a defined type: what USE brings.
    pub fn is_named_type(self) -> bool {
        matches!(self, ItemKind::Entity | ItemKind::Type)
    }

    /// What REFERENCE brings.
    pub fn is_referable(self) -> bool {
        !matches!(self, ItemKind::Rule | ItemKind::SubtypeConstraint)
    }

    pub fn is_algorithm(self) -> bool {
        matches!(self, ItemKind::Function | ItemKind::Procedure | ItemKind::Rule)
    }

    pub fn noun(self) -> &'static str {
        self.with_article().split_once(' ').map_or("", |(_, noun)| noun)
    }

    #[doc(hidden)]
    pub fn with_article(self) -> &'static str {
        match self {
            ItemKind::Entity => "an entity",
            ItemKind::Type => "a type",
            ItemKind::Function => "a function",
            ItemKind::Procedure => "a procedure",
            ItemKind::Rule => "a rule",
            ItemKind::SubtypeConstraint => "a subtype constraint",
            ItemKind::Constant => "a constant",
        }
    }
}
