//! A new attribute with the name of an inherited one.

use express_hir::body::{AttributeName, NameId};
use express_hir::{Item, Member, Symbol};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};
use crate::names::duplicate_declaration::repeats;

declare_codes! {
    INHERITED_NAME = "inherited-name", Error,
    "A new attribute has the name of an inherited one.",
    "To narrow an inherited attribute, redeclare it as `SELF\\supertype.name`. A name given with \
     RENAMED must be new too.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\n\
     ENTITY booster SUBTYPE OF (pump);\n  flow : INTEGER;\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (declaration, entity) in cx.entities().filter(|it| !it.1.supertypes.is_empty()) {
        let names = entity.attributes.iter().flat_map(|it| &it.names);
        for &AttributeName { new, redeclared } in names.clone() {
            let renames = redeclared.and_then(|it| it.member);
            if let Some(name) = new
                && let Some(inherited) = inherited(cx, declaration.item, name, renames)
                && !repeats(cx, names.clone().filter_map(|it| it.new)).contains(&name)
            {
                cx.report(finding(cx, name, inherited, renames.is_some()));
            }
        }
    }
}

fn inherited<'db>(
    cx: &Context<'_, 'db>,
    entity: Item<'db>,
    name: NameId,
    renames: Option<Member<'db>>,
) -> Option<Member<'db>> {
    let supertypes = entity.entity(cx.db)?.supertypes.iter();
    supertypes.filter_map(|it| it.member(cx.db, cx.text(name).name)).find(|it| {
        it.declared.entity != entity && renames.is_none_or(|own| own.original != it.original)
    })
}

fn finding<'db>(
    cx: &Context<'_, 'db>,
    name: NameId,
    inherited: Member<'db>,
    is_renaming: bool,
) -> Finding<'db> {
    let (text, range) = (cx.text(name), cx.map.name(name));
    let owner = inherited.declared.entity.ident(cx.db);
    let message = format!("`{text}` is already inherited from `{owner}`");
    let mut finding = Finding::new(INHERITED_NAME, range, message);
    if !is_renaming {
        let redeclaration = format!("SELF\\{owner}.{text}");
        finding.message += &format!("; to redeclare it, write `{redeclaration}`");
        finding = finding.fix(
            Safety::Guess,
            format!("Change to `{redeclaration}`"),
            range,
            redeclaration,
        );
    }
    finding.declared(Symbol::Attribute(inherited.declared))
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn the_fix_redeclares_it() {
        fixed_in_plant(
            "ENTITY e SUBTYPE OF (part); $ : label; END_ENTITY;",
            "tag",
            "SELF\\part.tag",
        );
    }
}
