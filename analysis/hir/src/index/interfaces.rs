//! The names in USE and REFERENCE clauses.

use express_syntax::express::Token;

use crate::{Db, Name, Occurrence, Role, Schema, Symbol};

/// With ranges that count from the start of the schema.
#[salsa::tracked(returns(deref))]
pub(super) fn names_in_clauses<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Vec<Occurrence<'db>> {
    let mut found = Vec::new();
    let mut add = |token: Token<'_>, symbol, role| {
        found.push(Occurrence { range: token.range(), symbol, role });
    };
    for (clause, source) in schema.clauses(db) {
        let Some((token, source)) = clause.schema().zip(source) else { continue };
        add(token, Symbol::Schema(source), Role::Read);
        for listed in clause.items() {
            let Some(token) = listed.name() else { continue };
            if let Some(item) = source.export(db, Name::of(token)).item() {
                add(token, Symbol::Item(item), Role::Interface);
            }
            if let Some(alias) = listed.alias() {
                add(alias, Symbol::Alias(schema, Name::of(alias)), Role::Declaration);
            }
        }
    }
    found
}
