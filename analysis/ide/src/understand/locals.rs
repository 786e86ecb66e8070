//! What kind of thing a local name is. The tree tells, so colouring a file needs no inference.

use express_analysis::{Database, Item, LocalKind};
use express_syntax::TextRange;
use express_syntax::express::{Kind, Node};

/// The node that declares a local name. `name` counts from the start of `item`.
pub(super) fn declaration<'db>(db: &'db Database, item: Item<'db>, name: TextRange) -> Node<'db> {
    item.node(db).ancestors_of(name).last().unwrap_or(item.node(db))
}

pub(super) fn kind<'db>(db: &'db Database, item: Item<'db>, name: TextRange) -> LocalKind {
    match declaration(db, item, name).kind() {
        Kind::Parameter => LocalKind::Parameter,
        Kind::QueryExpr => LocalKind::Query,
        Kind::AliasStmt => LocalKind::Alias,
        Kind::IncrementControl => LocalKind::Loop,
        Kind::GenericType | Kind::AggregateType => LocalKind::TypeLabel,
        _ => LocalKind::Variable,
    }
}

pub(super) fn noun(kind: LocalKind) -> &'static str {
    match kind {
        LocalKind::Parameter => "Parameter",
        LocalKind::Variable => "Local variable",
        LocalKind::Query => "QUERY variable",
        LocalKind::Alias => "Alias",
        LocalKind::Loop => "REPEAT variable",
        LocalKind::TypeLabel => "Type label",
    }
}
