//! A group is one entity's part of a value, so its subtypes' attributes are not in it (12.7.4).

use express_hir::Symbol;
use express_hir::body::{Expr, ExprForm, ExprId, NameId};

use crate::context::Context;
use crate::diagnostics::{Finding, Safety, declare_codes};

declare_codes! {
    OUTSIDE_GROUP = "outside-group", Warning,
    "An attribute follows a group qualifier whose entity does not have it.",
    "The value as a whole may have the attribute, but a group stands for one entity's part of it. \
     Name the entity that declares the attribute, or leave the group out.",
    "SCHEMA s;\nENTITY part;\nEND_ENTITY;\nENTITY pump SUBTYPE OF (part);\n  flow : REAL;\nWHERE\n  wr1 : SELF\\part.flow > 0.0;\n\
     END_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for (access, expr) in cx.body.exprs_of(ExprForm::Attribute) {
        if let Expr::Attribute { operand, name: Some(name) } = *expr
            && let Expr::Group { name: Some(group), .. } = cx.body[operand]
            && let Some(finding) = finding(cx, access, group, name)
        {
            cx.report(finding);
        }
    }
}

fn finding<'db>(
    cx: &Context<'_, 'db>,
    access: ExprId,
    group: NameId,
    name: NameId,
) -> Option<Finding<'db>> {
    let (db, text, members) = (cx.db, cx.text(name), cx.inference.members(access));
    let (part, found) = (cx.body.item(group)?, members.first()?.declared);
    if part == found.entity
        || part.member(db, text.name).is_some()
        || !part.has_complete_lineage(db)
    {
        return None;
    }
    let [written, shown] = cx.show_named(group, found.entity);
    let message = format!("`{text}` is an attribute of {shown}, not of {written}");
    let finding =
        Finding::new(OUTSIDE_GROUP, cx.map.name(name), message).declared(Symbol::Attribute(found));
    let owner = found.entity.ident(db);
    if members.len() > 1 || cx.schema.name_of(db, found.entity) != Some(owner.name) {
        return Some(finding);
    }
    Some(finding.fix(
        Safety::Guess,
        format!("Change to `\\{owner}`"),
        cx.map.name(group),
        owner.as_str(),
    ))
}

#[cfg(test)]
mod tests {
    use crate::fixture::fixed_in_plant;

    #[test]
    fn the_fix_names_the_owner() {
        fixed_in_plant(
            "ENTITY e SUBTYPE OF (pump); WHERE SELF\\$.flow > 0; END_ENTITY;",
            "part",
            "pump",
        );
    }
}
