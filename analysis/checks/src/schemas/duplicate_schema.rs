//! Two schemas of one name in a file or a folder.

use express_hir::{Schema, Symbol, is_derived, schemas_named};
use express_syntax::express::Kind;

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};
use crate::names::duplicate_declaration::DUPLICATE_DECLARATION;

declare_codes! {
    DUPLICATE_SCHEMA = "duplicate-schema", Info,
    "Two files in one folder declare the same schema.",
    "No interface could tell them apart. Long forms and concatenations are expected to repeat \
     schemas, and are not reported.",
    "-- file: plant.exp\nSCHEMA plant;\nEND_SCHEMA;\n-- file: plant_old.exp\n\
     SCHEMA plant;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    cx.findings.extend(namesake(cx));
}

fn namesake<'db>(cx: &SchemaContext<'db>) -> Option<Finding<'db>> {
    let (db, schema, file) = (cx.db, cx.schema, cx.schema.file(cx.db));
    let all = schemas_named(db, schema.name(db));
    let earlier = || all.iter().copied().take_while(|&other| other != schema);
    let is_sibling = |other: &Schema<'db>| {
        let other = other.file(db);
        other.path(db).parent() == file.path(db).parent()
            && !is_derived(db, other)
            && !is_derived(db, file)
    };
    let (other, code, place) = match earlier().find(|other| other.file(db) == file) {
        Some(other) => (other, DUPLICATE_DECLARATION, "this file"),
        None => (earlier().find(is_sibling)?, DUPLICATE_SCHEMA, "another file in this folder"),
    };
    let name = schema.node(db).token(Kind::Name)?;
    let message = format!("{place} already has a schema `{}`", name.text());
    Some(Finding::new(code, name.range(), message).declared(Symbol::Schema(other)))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn a_concatenation_may_repeat_a_schema() {
        check(
            "-- file: a.exp\nSCHEMA a; END_SCHEMA;
             -- file: a_concatenated.exp\nSCHEMA a; END_SCHEMA;
             -- file: b.exp\nSCHEMA a; END_SCHEMA; --! duplicate-schema
             SCHEMA c; END_SCHEMA;\nSCHEMA c; END_SCHEMA; --! duplicate-declaration\n",
        );
    }
}
