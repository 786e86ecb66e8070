//! An attribute of a defined type that is redeclared as the simple type under it.

use express_hir::{Symbol, Ty};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    WIDENED_TYPE = "widened-type", Warning,
    "An attribute of a defined type is redeclared as a simple type.",
    "A defined type specialises the type under it, and not the other way round. The attribute would \
     lose the name and the rules of its type.",
    "SCHEMA s;\nTYPE span = REAL;\nEND_TYPE;\nENTITY pipe;\n  bore : span;\nEND_ENTITY;\n\
     ENTITY hose SUBTYPE OF (pipe);\n  SELF\\pipe.bore : REAL;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let db = cx.db;
    for attribute in cx.entities().flat_map(|it| &it.1.attributes) {
        let new = attribute.ty.innermost();
        for member in attribute.names.iter().filter_map(|it| it.redeclared?.member) {
            if new.simple().is_some()
                && let old @ Ty::Defined(item) = member.ty(db).innermost()
                && old.resolved(db).simple().is_some()
                && let Some(written) = attribute.written
                && !cx.has_fault_in(cx.map.written_type(written))
            {
                let range = cx.map.written_type(cx.body.innermost_type(written));
                let [shown_old, shown_new] = cx.show_apart([old, new]);
                let message = format!(
                    "`{}` is {shown_old}, which {shown_new} does not specialise",
                    member.refined.ident(db)
                );
                let mut finding = Finding::new(WIDENED_TYPE, range, message)
                    .declared(Symbol::Attribute(member.refined));
                if let Some(name) = cx.schema.name_of(db, *item) {
                    finding = finding.fix(
                        Safety::Guess,
                        format!("Change to `{}`", name.as_str()),
                        range,
                        name.as_str(),
                    );
                }
                cx.report(finding);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn the_fix_keeps_the_defined_type() {
        fixed_in_plant(
            "ENTITY a; names : SET OF label; END_ENTITY;
             ENTITY b SUBTYPE OF (a); SELF\\a.names : SET [1:?] OF $; END_ENTITY;",
            "STRING",
            "label",
        );
    }
}
