//! An interface to a schema that is not there.

use express_hir::resolve::schema_names;
use express_hir::{Ident, Layer, Name, closest};

use super::SchemaContext;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNRESOLVED_SCHEMA = "unresolved-schema", Error,
    "An interface names a schema that is not there.",
    "Schemas are found by their declared name, in the workspace and then in its libraries. Names \
     that the missing schema might have brought get no errors of their own.",
    "SCHEMA s;\nUSE FROM plant_schema;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    for (_, token, _) in cx.sound_clauses().filter(|it| it.2.is_none()) {
        let text = token.text();
        let message = format!("there is no schema `{text}` in the workspace or its libraries");
        let finding = Finding::new(UNRESOLVED_SCHEMA, token.range(), message);
        cx.findings.push(finding.suggest(meant(cx, text)));
    }
}

/// A module is often named without the suffix of its schema.
fn meant(cx: &SchemaContext<'_>, text: &str) -> Option<Ident> {
    let (db, own) = (cx.db, cx.schema);
    let suffixes: &[&str] = match own.layer(db) {
        Layer::Arm => &["_arm"],
        Layer::Mim => &["_mim", "_schema"],
        Layer::Resource => &["_schema"],
    };
    let completed = suffixes.iter().map(|suffix| Name::new(&format!("{text}{suffix}")));
    let completed =
        completed.filter_map(|name| own.file(db).find_schema(db, name)).find(|&it| it != own);
    let can_stand = |it: &Ident| {
        it.name != own.name(db) && (Layer::split(it.as_str()).0 == Layer::Arm) == own.is_arm(db)
    };
    let others = || schema_names(db).filter(|it| it.name != own.name(db));
    let misspelt = || closest(text, others().filter(can_stand)).or_else(|| closest(text, others()));
    completed.map(|it| it.ident(db)).or_else(misspelt)
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed;

    #[test]
    fn a_module_gets_the_suffix_of_this_layer() {
        let module = "SCHEMA Gauge_arm; END_SCHEMA; SCHEMA Gauge_mim; END_SCHEMA;";
        fixed(&format!("{module} SCHEMA Pump_arm; USE FROM $; END_SCHEMA;"), "Gauge", "Gauge_arm");
        fixed(&format!("{module} SCHEMA Pump_mim; USE FROM $; END_SCHEMA;"), "gauge", "Gauge_mim");
        fixed(
            &format!("{module} SCHEMA Pump_mim; USE FROM $; END_SCHEMA;"),
            "Gauge_aim",
            "Gauge_mim",
        );
    }
}
