//! The rules of a schema file, under keys that outlast edits elsewhere in it.

use express_analysis::{Database, File, FileKind, Name};
use express_syntax::TextRange;
use express_syntax::express::Kind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleKey {
    schema: Name,
    owner: Name,
    /// Among the UNIQUE and WHERE rules of the owner.
    place: usize,
}

/// In the order of the text.
pub fn rules(db: &Database, file: File) -> Vec<(TextRange, RuleKey)> {
    let mut rules = Vec::new();
    for (item, range) in file.items_with_ranges(db).filter(|_| file.kind(db) == FileKind::Express) {
        let (schema, owner) = (item.schema(db).name(db), item.name(db));
        let clauses = item.node(db).children();
        let clauses =
            clauses.filter(|it| matches!(it.kind(), Kind::UniqueClause | Kind::WhereClause));
        let nodes = clauses
            .flat_map(|it| it.children())
            .filter(|it| matches!(it.kind(), Kind::UniqueRule | Kind::DomainRule));
        rules.extend(
            nodes
                .enumerate()
                .map(|(place, it)| (it.range() + range.start(), RuleKey { schema, owner, place })),
        );
    }
    rules
}
