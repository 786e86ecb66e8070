//! ISO's style: an ARM entity begins with its only capital, and all else is in lower case.

use express_hir::ItemKind;
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use super::SchemaContext;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    NAMING_STYLE = "naming-style", Off,
    "A name is not in the style of ISO's modules.",
    "An ARM entity begins with its only capital. All other declarations and attributes are in \
     lower case.",
    "SCHEMA s;\nENTITY Pump;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let (db, schema) = (cx.db, cx.schema);
    if !NAMING_STYLE.is_wanted(db) {
        return;
    }
    for (item, syntax) in schema.items(db).iter().zip(ast::Declaration::within(schema.node(db))) {
        let is_capitalised = schema.is_arm(db) && item.kind(db) == ItemKind::Entity;
        cx.findings.extend(syntax.name().and_then(|name| finding(name, is_capitalised)));
        let attributes =
            ast::Entity::cast(syntax.node()).into_iter().flat_map(ast::Entity::attributes);
        let names = attributes.flat_map(|it| it.names()).filter_map(|it| it.name());
        cx.findings.extend(names.filter_map(|name| finding(name, false)));
    }
}

fn finding<'db>(name: Token<'_>, is_capitalised: bool) -> Option<Finding<'db>> {
    let mut styled = name.text().to_ascii_lowercase();
    if is_capitalised {
        styled.get_mut(..1)?.make_ascii_uppercase();
    }
    let message = format!("in ISO style this name is written `{styled}`");
    let finding = Finding::new(NAMING_STYLE, name.range(), message);
    let title = format!("Change to `{styled}`");
    (styled != name.text()).then(|| finding.fix(Safety::Safe, title, name.range(), styled))
}

#[cfg(test)]
mod tests {
    use express_hir::Options;

    use crate::fixture;

    #[test]
    fn only_an_arm_entity_has_a_capital() {
        let mut db = fixture::database(
            "SCHEMA a_arm; ENTITY Big_Pump; Flow : REAL; END_ENTITY; END_SCHEMA;
             SCHEMA a_mim; ENTITY Pump; END_ENTITY; END_SCHEMA;",
        );
        db.configure(Options { enabled: vec!["naming-style".into()], ..Options::default() });
        let report = fixture::report(&db);
        let styled: Vec<_> = report.lines().filter_map(|line| line.rsplit(' ').next()).collect();
        assert_eq!(styled, ["`Big_pump`", "`flow`", "`pump`"]);
    }
}
