//! The attributes of one entity.

use express_hir::{AttributeKind, Name};

use super::{Comparer, Traced};
use crate::ChangeKind::{self, *};
use crate::Compatibility::{self, Breaking, Compatible, Review};
use crate::edition::{Atom, AttributeShape, DeclId, Edition, Limit, Read, TypeShape};

impl Edition<'_> {
    /// The declaration that gives an attribute its type in `entity`, and the entity that has it.
    fn effective(&self, entity: DeclId, name: Name) -> Option<(DeclId, &AttributeShape)> {
        let refined = self[entity].item.member(self.db, name)?.refined;
        let owner = self.id(refined.entity)?;
        Some((owner, self.attributes(owner).iter().find(|it| it.ident.name == refined.name)?))
    }
}

fn noun(kind: AttributeKind) -> &'static str {
    match kind {
        AttributeKind::Explicit => "explicit",
        AttributeKind::Derived => "derived",
        AttributeKind::Inverse => "inverse",
    }
}

/// How many users an inverse demands and allows.
fn cardinality(ty: &TypeShape) -> (&Limit, &Limit) {
    match ty {
        TypeShape::Aggregate(it) => (&it.low, &it.high),
        _ => (&Limit::Value(1), &Limit::Value(1)),
    }
}

fn reads_of(attribute: &AttributeShape) -> [Read; 2] {
    [
        Read::Attribute(attribute.original.0, attribute.original.1),
        Read::AnyNamed(attribute.ident.name),
    ]
}

impl Comparer<'_, '_> {
    pub(super) fn attributes(&mut self, [before, after]: [DeclId; 2]) {
        let (old, new, pairing) = (self.old, self.new, self.pairing);
        let own = new.attributes(after);
        let mut is_paired = vec![false; own.len()];
        let mut positions: Vec<usize> = Vec::new();
        for was in old.attributes(before) {
            let name = match was.redeclares {
                Some(name) => pairing.attribute_name_now(was.original.0, name),
                None => pairing.attribute_name_now(before, was.ident.name),
            };
            let is_meant = |&index: &usize| {
                !is_paired[index] && own[index].redeclares.unwrap_or(own[index].ident.name) == name
            };
            if let Some(index) = (0..own.len()).find(is_meant) {
                is_paired[index] = true;
                positions
                    .extend((was.is_in_records() && own[index].is_in_records()).then_some(index));
                let is_own = own[index].redeclares.is_none();
                if is_own != was.redeclares.is_none() {
                    self.moved(
                        before,
                        was,
                        if is_own { "is now its own" } else { "is now inherited" },
                    );
                }
                self.attribute(before, was, &own[index]);
            } else if let Some((owner, now)) = new.effective(after, name) {
                if was.redeclares.is_none() {
                    self.moved(
                        before,
                        was,
                        &format!("is now inherited from `{}`", new[owner].ident),
                    );
                }
                self.attribute(before, was, now);
            } else {
                self.attribute_removed(before, was);
            }
        }
        for (now, _) in own.iter().zip(is_paired).filter(|(_, is_paired)| !is_paired) {
            match old.effective(before, now.redeclares.unwrap_or(now.ident.name)) {
                Some((owner, was)) if owner != before => {
                    if now.redeclares.is_none() {
                        self.moved(
                            before,
                            was,
                            &format!("is no longer inherited from `{}`", old[owner].ident),
                        );
                    }
                    self.attribute(before, was, now);
                }
                _ => self.attribute_added(before, now),
            }
        }
        if !positions.is_sorted() {
            let message =
                format!("the explicit attributes of `{}` are in another order", self.item);
            self.report(AttributesReordered, [Breaking, Review], message);
        }
    }

    /// `what` follows the attribute's name.
    fn of_attribute(
        &mut self,
        was: &AttributeShape,
        kind: ChangeKind,
        verdicts: [Compatibility; 2],
        what: &str,
    ) -> &mut Traced {
        let traced = self.report(kind, verdicts, format!("`{}.{}` {what}", self.item, was.ident));
        traced.subject = Some(reads_of(was)[0]);
        traced.names.clear();
        traced.of_member(was.ident)
    }

    fn moved(&mut self, entity: DeclId, was: &AttributeShape, what: &str) {
        let data =
            if was.kind == AttributeKind::Explicit { self.records_of(entity) } else { Compatible };
        let spelt = Read::Spelt(was.ident.name);
        self.of_attribute(was, AttributeMoved, [data, Review], what).disturbing([spelt]);
    }

    fn attribute_added(&mut self, entity: DeclId, now: &AttributeShape) {
        let verdicts = match now.kind {
            // Every constructor needs one more argument.
            AttributeKind::Explicit if now.redeclares.is_none() => {
                [self.records_of(entity), Review]
            }
            AttributeKind::Inverse => [self.demands(now), Compatible],
            _ if now.redeclares.is_some() => [Review, Compatible],
            _ => [Compatible; 2],
        };
        let kind = if now.is_optional { "optional" } else { noun(now.kind) };
        let verb = if now.redeclares.is_some() { "redeclares a new" } else { "has the new" };
        let message =
            format!("`{}` {verb} {kind} attribute `{} : {}`", self.item, now.ident, now.ty);
        self.report(AttributeAdded, verdicts, message)
            .of_member(now.ident)
            .disturbing([Read::AnyNamed(now.ident.name)]);
    }

    /// For data, if an inverse is new.
    fn demands(&self, inverse: &AttributeShape) -> Compatibility {
        let has_old_users = |user| self.has_old_instances(user);
        match cardinality(&inverse.ty) {
            (Limit::Value(0), Limit::Open) => Compatible,
            (Limit::Value(0), _) if !inverse.ty.innermost().is_none_or(has_old_users) => Compatible,
            (Limit::Computed(_), _) | (Limit::Value(0), Limit::Computed(_)) => Review,
            _ => Breaking,
        }
    }

    fn attribute_removed(&mut self, entity: DeclId, was: &AttributeShape) {
        let data = match was.kind {
            AttributeKind::Explicit => self.records_of(entity),
            AttributeKind::Derived if was.redeclares.is_some() => Review,
            _ => Compatible,
        };
        let name = was.ident.name;
        let traced = self.of_attribute(was, AttributeRemoved, [data, Breaking], "is gone");
        traced.strands = vec![Read::AnyNamed(name), Read::Spelt(name)];
    }

    fn attribute(&mut self, entity: DeclId, was: &AttributeShape, now: &AttributeShape) {
        let (pairing, name) = (self.pairing, was.ident.name);
        let follows_its_original =
            was.redeclares == Some(name) && now.redeclares.is_none_or(|it| it == now.ident.name);
        if name != now.ident.name && !follows_its_original {
            let traced = self.of_attribute(
                was,
                AttributeRenamed,
                [Compatible, Breaking],
                &format!("is now `{}`", now.ident),
            );
            traced.disturbing([Read::AnyNamed(now.ident.name)]).strands =
                vec![Read::AnyNamed(name), Read::Spelt(name)];
        }
        if was.kind != now.kind {
            let data = match (was.kind, now.kind) {
                (AttributeKind::Explicit, _) | (_, AttributeKind::Explicit) => Breaking,
                (_, AttributeKind::Inverse) => self.demands(now),
                _ => Compatible,
            };
            let what = format!("is {}, and was {}", noun(now.kind), noun(was.kind));
            self.of_attribute(was, AttributeKindChanged, [data, Review], &what)
                .disturbing(reads_of(was));
            return;
        }
        match (was.is_optional, now.is_optional) {
            (true, false) => {
                _ = self.of_attribute(
                    was,
                    AttributeNowMandatory,
                    [Breaking, Compatible],
                    "is no longer OPTIONAL",
                )
            }
            (false, true) => {
                _ = self.of_attribute(
                    was,
                    AttributeNowOptional,
                    [Compatible, Review],
                    "is now OPTIONAL",
                )
            }
            _ => {}
        }
        if !pairing.same_type(&was.ty, &now.ty) {
            self.attribute_type(was, now);
        }
        if !pairing.same_program(&was.value, &now.value) {
            let (kind, data, what) = match (was.kind, now.value.first()) {
                (AttributeKind::Inverse, Some(Atom::Attribute(_, name))) => {
                    (InverseChanged, self.demands(now).min(Review), format!("is now FOR `{name}`"))
                }
                _ => {
                    let is_stored = self
                        .old
                        .attributes(was.original.0)
                        .iter()
                        .any(|it| it.ident.name == was.original.1 && it.is_in_records());
                    let data =
                        if is_stored && was.original.0 != entity { Review } else { Compatible };
                    (DerivationChanged, data, "has another expression".to_owned())
                }
            };
            self.of_attribute(was, kind, [data, Compatible], &what).disturbing(reads_of(was));
        }
    }

    fn attribute_type(&mut self, was: &AttributeShape, now: &AttributeShape) {
        let is_of_limits = self.pairing.same_but_for_limits(&was.ty, &now.ty);
        let (data, is_observable) = match was.kind {
            AttributeKind::Explicit => {
                let widening = self.widens(&was.ty, &now.ty);
                // In place of a select, a value is written with the name of its type.
                let is_narrowed = was.redeclares.is_some() || now.redeclares.is_some();
                let least = if is_narrowed && widening.is_observable { Review } else { Compatible };
                (widening.data.max(least), widening.is_observable)
            }
            AttributeKind::Inverse if self.demands(now) == Compatible => {
                (Compatible, !is_of_limits)
            }
            AttributeKind::Inverse => {
                let counted = self.holds_bounds(cardinality(&was.ty), cardinality(&now.ty));
                (counted.max(if is_of_limits { Compatible } else { Review }), !is_of_limits)
            }
            AttributeKind::Derived if was.redeclares.or(now.redeclares).is_some() => (Review, true),
            AttributeKind::Derived => (self.widens(&was.ty, &now.ty).data.min(Review), true),
        };
        let kind = if is_of_limits { BoundsChanged } else { AttributeTypeChanged };
        let what = super::types::from_to(&was.ty, &now.ty);
        let traced = self.of_attribute(was, kind, [data, Review], &what);
        traced
            .disturbing(reads_of(was).into_iter().filter(|_| is_observable))
            .disturbing([Read::Bounds]);
    }
}
