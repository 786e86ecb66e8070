//! Listed items that the schema never names.

use express_hir::body::Meaning;
use express_hir::mapping::is_needed_by_mapping;
use express_hir::{Db, Item, Name, Schema};
use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::SchemaContext;
use crate::declaration::all_checked;
use crate::diagnostics::{Code, Finding, Safety, declare_codes, removal};

declare_codes! {
    UNUSED_REFERENCE = "unused-reference", Hint,
    "A REFERENCEd item is never used.",
    "It is not named in code or in a string of this schema, and a REFERENCE passes nothing on.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     REFERENCE FROM plant (pump);\nEND_SCHEMA;";

    UNUSED_USE = "unused-use", Off,
    "A USEd item is never named in this schema.",
    "This is off by default because a module often USEs an item only to make it part of its own \
     model.",
    "SCHEMA plant;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nEND_SCHEMA;\nSCHEMA s;\n\
     USE FROM plant (pump);\nEND_SCHEMA;";
}

fn code_for(is_use: bool) -> Code {
    if is_use { UNUSED_USE } else { UNUSED_REFERENCE }
}

#[salsa::tracked(returns(copy))]
pub(crate) fn has_lists_to_check<'db>(db: &'db dyn Db, schema: Schema<'db>) -> bool {
    schema.interfaces(db).iter().any(|it| it.items.is_some() && code_for(it.is_use).is_wanted(db))
}

/// The items of other schemas that a declaration names. Only this check needs them.
pub(crate) fn foreign_items<'db>(db: &'db dyn Db, meaning: Meaning<'_, 'db>) -> Vec<Item<'db>> {
    let schema = meaning.top.schema(db);
    let (mut seen, mut items) =
        (FxHashSet::default(), meaning.named_items(db).collect::<SmallVec<[_; 32]>>());
    items.retain(|item| item.schema(db) != schema && seen.insert(*item));
    items.to_vec()
}

pub(super) fn check<'db>(cx: &mut SchemaContext<'db>) {
    let (db, schema) = (cx.db, cx.schema);
    if !has_lists_to_check(db, schema) || schema.node(db).is_damaged() {
        return;
    }
    let used: FxHashSet<_> =
        all_checked(db, schema.items(db)).flat_map(|it| &it.foreign_items).collect();
    for (clause, _, source) in cx.sound_clauses() {
        let code = code_for(clause.is_use());
        let Some(source) = source.filter(|_| code.is_wanted(db)) else { continue };
        let entries: Vec<TextRange> = clause.items().map(AstNode::range).collect();
        for name in clause.items().filter_map(ast::InterfaceItem::name) {
            // An extension has its effect just by being in sight.
            let is_idle = |item: Item<'db>| {
                !used.contains(&item)
                    && item.base(db).is_none()
                    && !is_needed_by_mapping(db, schema, item)
            };
            if source.export(db, Name::of(name)).item().is_some_and(is_idle) {
                let (text, whole) =
                    (name.text(), || removal::with_space_before(schema.node(db), clause.range()));
                let range = removal::from_list(&entries, name.range()).unwrap_or_else(whole);
                let finding = Finding::new(
                    code,
                    name.range(),
                    format!("`{text}` is never used in this schema"),
                );
                // An entity is part of the model, and can have instances, whether it is named or not.
                let is_type = source
                    .export(db, Name::of(name))
                    .item()
                    .is_some_and(|it| it.kind(db).is_named_type());
                let safety = if is_type { Safety::Guess } else { Safety::Safe };
                cx.findings.push(finding.fix(safety, format!("Remove `{text}`"), range, ""));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed;

    #[test]
    fn the_fix_takes_a_name_or_its_whole_clause() {
        let text = "SCHEMA a; ENTITY x; END_ENTITY; ENTITY y; END_ENTITY; END_SCHEMA;
            SCHEMA c; ENTITY z; END_ENTITY; END_SCHEMA;
            SCHEMA b;$\nENTITY e; p : x; END_ENTITY; END_SCHEMA;";
        let sound = "\nREFERENCE FROM a (x);";
        fixed(text, "\nREFERENCE FROM a (y, x);", sound);
        fixed(text, "\nREFERENCE FROM a (x, y AS w);", sound);
        fixed(text, "\nREFERENCE FROM a (x);\nREFERENCE FROM c (z);", sound);
        fixed(text, "\nUSE FROM a (y);", "\nUSE FROM a (y, x);");
    }
}
