//! An entity that nothing can be an instance of.

use express_hir::body::Declaration;
use express_hir::types::{Misfit, SupertypeExpr, Topic, misfit, rule_topics};
use express_hir::{Attribute, Bound, Db, Entity, Item, Symbol, Ty};
use express_syntax::{TextRange, TextSize};
use smallvec::SmallVec;

use crate::context::Context;
use crate::diagnostics::{Finding, declare_codes};
use crate::logic::{Ground, Reasoner, with_grounds};

declare_codes! {
    IMPOSSIBLE_ENTITY = "impossible-entity", Warning,
    "Nothing can be an instance of an entity.",
    "A ONEOF keeps two of its supertypes apart, or what it inherits and redeclares for an attribute \
     leaves no value. It is reported where the clash arises, and not again for each subtype.",
    "SCHEMA s;\nENTITY part SUPERTYPE OF (ONEOF (pump, valve));\nEND_ENTITY;\n\
     ENTITY pump SUBTYPE OF (part);\nEND_ENTITY;\nENTITY valve SUBTYPE OF (part);\nEND_ENTITY;\n\
     ENTITY pump_valve SUBTYPE OF (pump, valve);\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let db = cx.db;
    for (declaration, _) in cx.entities() {
        let (item, Some(name)) = (declaration.item, declaration.name) else { continue };
        let Some(entity) = item.entity(db).filter(|it| !it.supertypes.is_empty()) else { continue };
        let subject = Suspect { item, entity, range: cx.map.name(name) };
        if item.has_complete_lineage(db)
            && let Some(finding) = (subject.kept_apart(cx))
                .or_else(|| subject.redeclared_apart(cx))
                .or_else(|| subject.ruled_out(cx))
            && !cx.has_fault_in(TextRange::new(subject.range.start(), head_end(cx, declaration)))
        {
            cx.report(finding);
        }
    }
}

/// Where the rules begin, or else the end of the whole declaration.
fn head_end(cx: &Context<'_, '_>, declaration: &Declaration<'_>) -> TextSize {
    declaration.rules.first().map_or(cx.node().range().end(), |&it| cx.map.rule(it).start())
}

struct Suspect<'db> {
    item: Item<'db>,
    entity: &'db Entity<'db>,
    range: TextRange,
}

impl<'db> Suspect<'db> {
    fn finding(&self, db: &'db dyn Db, reason: &str) -> Finding<'db> {
        Finding::new(
            IMPOSSIBLE_ENTITY,
            self.range,
            format!("nothing can be `{}`{reason}", self.item.ident(db)),
        )
    }

    /// Whether one supertype already has all of these in its lineage.
    fn inherits_together(
        &self,
        db: &'db dyn Db,
        items: impl Iterator<Item = Item<'db>> + Clone,
    ) -> bool {
        self.entity
            .supertypes
            .iter()
            .any(|supertype| items.clone().all(|it| supertype.is_a(db, it)))
    }

    fn kept_apart(&self, cx: &Context<'_, 'db>) -> Option<Finding<'db>> {
        let (db, lineage) = (cx.db, self.item.lineage(cx.db));
        // With one supertype, only a ONEOF just above that, which names them both, can do it.
        let (owners, lineage) = match self.entity.supertypes[..] {
            [parent] => {
                (&parent.entity(db)?.supertypes[..], &lineage[lineage.len().saturating_sub(2)..])
            }
            _ => (lineage, lineage),
        };
        for &owner in owners {
            let own =
                owner.entity(db).into_iter().flat_map(|it| &it.subtypes).map(|it| (owner, it));
            let constraints = self
                .entity
                .supertypes
                .get(1)
                .into_iter()
                .flat_map(|_| owner.constraints_in(db, cx.schema));
            let added = constraints.flat_map(|c| {
                c.constraint(db).into_iter().flat_map(|it| &it.expressions).map(move |it| (c, it))
            });
            for (place, expression) in own.chain(added) {
                if let Err([a, b]) = self.named_in(db, lineage, expression) {
                    let (a, b, place_name) = (a.ident(db), b.ident(db), place.ident(db));
                    let reason = format!(": a ONEOF in `{place_name}` keeps `{a}` and `{b}` apart");
                    return Some(
                        self.finding(db, &reason).related(Symbol::Item(place), "the ONEOF is here"),
                    );
                }
            }
        }
        None
    }

    /// One of `lineage` that `expression` names, or two that it newly keeps apart.
    fn named_in(
        &self,
        db: &'db dyn Db,
        lineage: &[Item<'db>],
        expression: &SupertypeExpr<'db>,
    ) -> Result<Option<Item<'db>>, [Item<'db>; 2]> {
        let mut found = expression.subtype().filter(|it| lineage.contains(it));
        for operand in expression.operands() {
            let Some(next) = self.named_in(db, lineage, operand)? else { continue };
            if let (SupertypeExpr::OneOf(branches), Some(first)) = (expression, found)
                && !self.inherits_together(db, [first, next].into_iter())
                && !branches.iter().any(|it| {
                    [first, next].iter().all(|&named| it.subtypes().any(|it| it == named))
                })
            {
                return Err([first, next]);
            }
            found = Some(next);
        }
        Ok(found)
    }

    /// Two supertypes narrow one attribute, each in its own direction.
    fn redeclared_apart(&self, cx: &Context<'_, 'db>) -> Option<Finding<'db>> {
        let db = cx.db;
        self.entity.supertypes.get(1)?;
        let members = self.entity.supertypes.iter().flat_map(|it| it.members(db));
        let narrowed: SmallVec<[_; 8]> = members.filter(|it| it.refined != it.original).collect();
        for (index, a) in narrowed.iter().enumerate() {
            for b in narrowed[..index]
                .iter()
                .filter(|b| b.original == a.original && b.refined != a.refined)
            {
                let may_be_absent = [a, b]
                    .iter()
                    .all(|it| it.refined.signature(db).is_none_or(|it| it.is_optional));
                if !may_be_absent
                    && !self.inherits_together(db, [a.refined.entity, b.refined.entity].into_iter())
                    && are_disjoint(cx, a.ty(db), b.ty(db))
                {
                    let [first, second] = cx.show_apart([b.ty(db), a.ty(db)]);
                    let (name, one, other) = (
                        a.original.ident(db),
                        b.refined.entity.ident(db),
                        a.refined.entity.ident(db),
                    );
                    let reason = format!(
                        ": `{name}` is {first} in `{one}` and {second} in `{other}`, and no value is both"
                    );
                    let finding = self.finding(db, &reason).declared(Symbol::Attribute(b.refined));
                    return Some(finding.declared(Symbol::Attribute(a.refined)));
                }
            }
        }
        None
    }

    /// Inherited rules contradict each other, or a redeclaration.
    fn ruled_out(&self, cx: &Context<'_, 'db>) -> Option<Finding<'db>> {
        let (db, item) = (cx.db, self.item);
        let mut names: SmallVec<[_; 4]> = self
            .entity
            .attributes
            .iter()
            .filter(|it| !matches!(it.ty, Ty::Entity(_)))
            .filter_map(|it| Some(it.redeclares?.1))
            .collect();
        if let [first, _, ..] = self.entity.supertypes[..] {
            let mixed_in = item.lineage(db).iter().filter(|&&it| it != item && !first.is_a(db, it));
            let topics = mixed_in.flat_map(|&it| rule_topics(db, it));
            let shared = topics
                .filter_map(|it| if let Topic::Name(name) = it.0 { Some(name) } else { None });
            names.extend(shared.filter(|&name| first.member(db, name).is_some()));
        }
        let attributes: SmallVec<[Attribute<'db>; 4]> =
            names.iter().filter_map(|&it| Some(item.member(db, it)?.original)).collect();
        attributes.first()?;
        let grounds = Reasoner::new(cx).refuse_entity(item, &attributes)?;
        let origins = grounds.iter().filter_map(Ground::origin).filter(|&it| item.is_a(db, it));
        (!self.inherits_together(db, origins))
            .then(|| with_grounds(cx, self.finding(db, ""), &grounds))
    }
}

fn are_disjoint<'db>(cx: &Context<'_, 'db>, a: &Ty<'db>, b: &Ty<'db>) -> bool {
    let (Ty::Aggregate(a), Ty::Aggregate(b)) = (a.resolved(cx.db), b.resolved(cx.db)) else {
        return matches!(
            misfit(cx.db, cx.schema, a, b),
            Some(Misfit::Disjoint | Misfit::Exclusive)
        );
    };
    let [first, second] =
        [a, b].map(|it| it.bounds.unwrap_or((Bound::Value(0), Bound::Indeterminate)));
    let exceeds = |a, b| matches!((a, b), (Bound::Value(a), Bound::Value(b)) if a > b);
    let has_elements = exceeds(first.0, Bound::Value(0)) || exceeds(second.0, Bound::Value(0));
    let are_plain = [a, b].iter().all(|it| !matches!(it.element.resolved(cx.db), Ty::Aggregate(_)));
    exceeds(first.0, second.1)
        || exceeds(second.0, first.1)
        || has_elements && are_plain && are_disjoint(cx, &a.element, &b.element)
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_one_of_is_reported_where_it_is_first_broken() {
        check_in_plant(
            "ENTITY booster SUBTYPE OF (pump); END_ENTITY;
             ENTITY both SUBTYPE OF (booster, valve); END_ENTITY; --! impossible-entity
             ENTITY heir SUBTYPE OF (both, spare); END_ENTITY;
             ENTITY spare_pump SUBTYPE OF (pump, spare); END_ENTITY;
             ENTITY kit SUBTYPE OF (part); END_ENTITY;
             SUBTYPE_CONSTRAINT apart FOR part; ONEOF (kit, spare); END_SUBTYPE_CONSTRAINT;
             ENTITY spare_kit SUBTYPE OF (kit, spare); END_ENTITY; --! impossible-entity
             ENTITY top SUPERTYPE OF (ONEOF (a AND b, c)); END_ENTITY;
             ENTITY a SUBTYPE OF (top); END_ENTITY; ENTITY b SUBTYPE OF (top); END_ENTITY;
             ENTITY c SUBTYPE OF (top); END_ENTITY; ENTITY ab SUBTYPE OF (a, b); END_ENTITY;",
        );
    }

    #[test]
    fn what_is_inherited_for_an_attribute_must_leave_a_value() {
        check_in_plant(
            "ENTITY base; p : part; n : REAL; l : LIST OF REAL; t : STRING; END_ENTITY;
             ENTITY a SUBTYPE OF (base); SELF\\base.p : pump; WHERE n > 5; SIZEOF(l) = 2; t = 'a'; END_ENTITY;
             ENTITY b SUBTYPE OF (base); SELF\\base.p : valve; END_ENTITY;
             ENTITY c SUBTYPE OF (base); WHERE n < 3; END_ENTITY;
             ENTITY d SUBTYPE OF (base); SELF\\base.p : spare; WHERE n < 9; END_ENTITY;
             ENTITY ab SUBTYPE OF (a, b); END_ENTITY; --! impossible-entity
             ENTITY ac SUBTYPE OF (a, c); END_ENTITY; --! impossible-entity
             ENTITY ad SUBTYPE OF (a, d); END_ENTITY;
             ENTITY acd SUBTYPE OF (ac, d); END_ENTITY;
             ENTITY long SUBTYPE OF (a); SELF\\base.l : LIST [3:?] OF REAL; END_ENTITY; --! impossible-entity
             ENTITY named SUBTYPE OF (a); DERIVE SELF\\base.t : STRING := 'b'; END_ENTITY; --! impossible-entity
             ENTITY agreed SUBTYPE OF (a); DERIVE SELF\\base.t : STRING := 'a'; END_ENTITY;",
        );
    }
}
