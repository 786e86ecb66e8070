//! An attribute in a rule that only some values of the declared type have.

use express_hir::body::{Expr, ExprForm, ExprId, Subjects};
use express_hir::types::Overlap;
use express_hir::{BuiltIn, Item, Symbol, Ty};
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};

declare_codes! {
    UNGUARDED_ATTRIBUTE = "unguarded-attribute", Hint,
    "A rule reads an attribute that only some of the values have.",
    "For the other subtypes or members of the select the attribute is `?`, so the rule is UNKNOWN, \
     which does not count as broken. A test with TYPEOF or EXISTS says what is meant for them.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (ONEOF (pump, valve));\nEND_ENTITY;\n\
     ENTITY pump SUBTYPE OF (part);\n  flow : REAL;\nEND_ENTITY;\nENTITY valve SUBTYPE OF (part);\n\
     END_ENTITY;\nENTITY feed;\n  source : part;\nWHERE\n  wr1 : source.flow > 0.0;\nEND_ENTITY;\n\
     END_SCHEMA;";
}

/// How many subtypes or members are tried as an example of one without the attribute.
const MAX_TRIED: usize = 16;

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    let (mut subjects, mut guarded) = (Subjects::new(body), None);
    let last_name = |expr: ExprId| {
        if let Expr::Attribute { name: Some(it), .. } = body[expr] {
            Some(body[it].ident.name)
        } else {
            None
        }
    };
    for (id, expr) in body.exprs_in_rules(ExprForm::Attribute) {
        let Expr::Attribute { operand, name: Some(name) } = *expr else { continue };
        let holder =
            if let Expr::Group { operand, .. } = body[operand] { operand } else { operand };
        let ([member, ..], Some(declared)) = (cx.inference.members(id), cx.ty(holder).item())
        else {
            continue;
        };
        if matches!(cx.ty(holder), Ty::Entity(_)) && declared.is_a(cx.db, member.declared.entity) {
            continue;
        }
        let (guarded, names): &mut (FxHashSet<_>, FxHashSet<_>) =
            guarded.get_or_insert_with(|| {
                let tests = body.exprs_of(ExprForm::Call).filter_map(|(call, _)| {
                    let mut tests = [BuiltIn::Typeof, BuiltIn::Exists, BuiltIn::Nvl].into_iter();
                    tests.find_map(|it| body.arguments_of(call, it))?.first().copied()
                });
                tests.filter_map(|it| Some((subjects.of(it)?, last_name(it)))).unzip()
            });
        let (Some(subject), Some(access)) = (subjects.of(holder), subjects.of(id)) else {
            continue;
        };
        // An inner QUERY may have tested the same attribute through a variable of its own.
        let is_filtered = matches!(body[body.without_qualifiers(holder)], Expr::Variable(_))
            && last_name(holder).is_some_and(|it| names.contains(&Some(it)));
        // Once for each attribute is enough.
        if guarded.contains(&subject) || is_filtered || !guarded.insert(access) {
            continue;
        }
        if let Some(other) = lacking(cx, id, cx.ty(holder)) {
            let (text, other_name) = (cx.text(name), other.ident(cx.db));
            let message = format!(
                "the value may be `{other_name}`, which has no `{text}`: this is then `?`, and the rule may pass as UNKNOWN"
            );
            cx.report(
                Finding::new(UNGUARDED_ATTRIBUTE, cx.map.name(name), message)
                    .declared(Symbol::Attribute(member.declared)),
            );
        }
    }
}

/// An entity that a value of `declared` can be, and that cannot have the attribute of `access`.
fn lacking<'db>(cx: &Context<'_, 'db>, access: ExprId, declared: &Ty<'db>) -> Option<Item<'db>> {
    let (db, members) = (cx.db, cx.inference.members(access));
    let name = members.first()?.name();
    let lacks = |entity: &Item<'db>| {
        entity.member(db, name).is_none()
            && members
                .iter()
                .all(|it| entity.overlap(db, cx.schema, it.declared.entity) <= Overlap::Exclusive)
    };
    match declared {
        Ty::Entity(_) => {
            // The ONEOF may be anywhere between the declared entity and the attribute's.
            let between = members.first()?.declared.entity.lineage(db).iter();
            let between =
                between.filter(|it| declared.item().is_some_and(|declared| it.is_a(db, declared)));
            let named = between
                .filter_map(|it| it.entity(db)?.subtypes.as_ref())
                .flat_map(|it| it.subtypes());
            named.chain(declared.item()?.subtypes(db)).take(MAX_TRIED).find(lacks)
        }
        _ => cx.possible(declared).entities.iter().take(MAX_TRIED).find(lacks),
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::{database, in_plant, report};

    #[test]
    fn a_test_of_the_type_or_of_the_attribute_is_a_guard() {
        let found = report(&database(&in_plant(
            "ENTITY a; p : part; WHERE p.flow > 0; p.flow < 9; END_ENTITY;
             ENTITY b; s : subject; WHERE s\\person.name <> ''; END_ENTITY;
             ENTITY c; p : part; WHERE 'S.PUMP' IN TYPEOF(p); p.flow > 0; END_ENTITY;
             ENTITY d; p : part; WHERE EXISTS(p.flow) AND (p.flow > 0); p.tag <> ''; END_ENTITY;",
        )));
        let lines: Vec<_> = found.lines().collect();
        assert_eq!(lines.len(), 2, "{found}");
        assert!(lines[0].contains("may be `valve`, which has no `flow`"), "{found}");
        assert!(lines[1].contains("may be `pump`, which has no `name`"), "{found}");
    }
}
