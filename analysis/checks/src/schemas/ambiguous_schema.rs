//! An interface to a schema that two files have an equal claim to be.

use express_hir::resolve::source_of;
use express_hir::{Name, Symbol};

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    AMBIGUOUS_SCHEMA = "ambiguous-schema", Error,
    "Two files have an equal claim to be the schema that an interface names.",
    "An interface means a schema in the same file, else the nearest in the workspace, else one in \
     a library. Here two are equally near. Remove one, or list it under `exclude`.",
    "-- file: a/plant.exp\nSCHEMA plant;\nEND_SCHEMA;\n-- file: b/plant.exp\n\
     SCHEMA plant;\nEND_SCHEMA;\n-- file: s.exp\nSCHEMA s;\nUSE FROM plant;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    for (_, token, _) in cx.sound_clauses() {
        if let Some(source) = source_of(cx.db, cx.schema.file(cx.db), Name::of(token))
            && let Some(tie) = source.tie
        {
            let message = format!("two files, equally near, declare a schema `{}`", token.text());
            let finding = Finding::new(AMBIGUOUS_SCHEMA, token.range(), message)
                .related(Symbol::Schema(source.schema), "this one is used")
                .related(Symbol::Schema(tie), "this one is as near");
            cx.findings.push(finding);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn a_nearer_file_wins() {
        check(
            "-- file: a/plant.exp\nSCHEMA plant; END_SCHEMA;
             -- file: b/plant.exp\nSCHEMA plant; END_SCHEMA;
             -- file: a/near.exp\nSCHEMA near; USE FROM plant; END_SCHEMA;
             -- file: far.exp\nSCHEMA far; USE FROM plant; END_SCHEMA; --! ambiguous-schema\n",
        );
    }
}
