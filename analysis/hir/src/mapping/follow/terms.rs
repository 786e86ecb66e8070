//! What each term and template stands for on its own, and what is wrong with it.

use express_syntax::path::TemplateKind;
use rustc_hash::FxHashSet;

use super::{Station, StationValue};
use crate::mapping::{Index, MappingFault, Notation, Scope, Side, StepId, StepPart, Subject, Term};
use crate::{Aggregate, AggregateKind, Bound, Ident, Item, Member, Name, Ty};

pub(in crate::mapping) struct Terms<'a, 'db> {
    pub(super) mim: Scope<'db>,
    pub(in crate::mapping) notation: &'a Notation<'db>,
    pub(in crate::mapping) faults: Vec<(StepId, StepPart, MappingFault<'db>)>,
    subject: Subject<'db>,
    /// A path repeats its names, and each fault is to be noted once.
    noted: FxHashSet<Name>,
}

impl<'a, 'db> Terms<'a, 'db> {
    pub(in crate::mapping) fn new(
        mim: Scope<'db>,
        subject: Subject<'db>,
        notation: &'a Notation<'db>,
    ) -> Self {
        Terms { mim, notation, faults: Vec::new(), subject, noted: FxHashSet::default() }
    }

    fn item(&mut self, scope: Scope<'db>, step: StepId, term: &Term<'db>) -> Option<Item<'db>> {
        if let Some(fault) = term.found.fault(scope.side, term.name)
            && self.noted.insert(term.name.name)
        {
            self.faults.push((step, StepPart::Name, fault));
        }
        let item = term.found.item()?;
        if let Some(written) = term.schema.filter(|&it| !scope.is_linked_to(it, item)) {
            self.faults.push((step, StepPart::Schema, MappingFault::WrongSchema { written, item }));
        }
        Some(item)
    }

    /// `None` after a fault.
    pub(in crate::mapping) fn station(
        &mut self,
        step: StepId,
        term: &Term<'db>,
    ) -> Option<Station<'db>> {
        let db = self.mim.db;
        let item = self.item(self.mim, step, term)?;
        let mut station = Station::new(item, step);
        let mut ty = Ty::named(db, item);
        match (term.attribute, term.member) {
            (Some(name), _) if ty.enumeration(db).is_some() => {
                self.enumeration_item(&[ty], name, step, StepPart::Attribute);
                return Some(station);
            }
            (Some(name), None) => {
                let fault = MappingFault::UnknownAttribute { owner: item, name };
                let is_sure = item.has_complete_lineage(db);
                self.faults.extend(is_sure.then_some((step, StepPart::Attribute, fault)));
                return None;
            }
            (_, Some(member)) => ty = member.ty(db).clone(),
            (None, _) if term.indexes.is_empty() => return Some(station),
            (None, _) => {}
        }
        let member = term.member;
        for (at, &index) in term.indexes.iter().enumerate() {
            let aggregates = self.mim.aggregates(&ty);
            let fault = match (&aggregates[..], index) {
                ([], _) => Some(MappingFault::NotAnAggregate { member, ty }),
                ([Ty::Aggregate(only)], Index::At(position)) => misplaced(only, member, position),
                _ => None,
            };
            self.faults.extend(fault.map(|it| (step, StepPart::Mark(at), it)));
            aggregates.first()?;
            ty = Ty::any_of(aggregates.into_iter().map(|ty| match ty {
                Ty::Aggregate(aggregate) => aggregate.element.clone(),
                _ => Ty::Unknown,
            }));
        }
        station.value = Some(StationValue { member, ty });
        Some(station)
    }

    /// The declaration that lists this item of one of the enumerations among `forms`.
    pub(super) fn enumeration_item(
        &mut self,
        forms: &[Ty<'db>],
        name: Ident,
        step: StepId,
        part: StepPart,
    ) -> Option<Item<'db>> {
        let Scope { db, schema, .. } = self.mim;
        let enumerations: Vec<_> = forms.iter().filter_map(|ty| ty.enumeration(db)).collect();
        let mut items = enumerations.iter().flat_map(|it| it.enumeration_items(db, schema));
        if let Some((_, owner)) = items.find(|(ident, _)| ident.name == name.name) {
            return Some(owner);
        }
        let is_open = |it: &Item<'db>| {
            let Some(signature) = it.enumeration(db) else { return true };
            !signature.is_complete || signature.is_extensible && schema.has_gaps(db)
        };
        if !enumerations.is_empty() && !enumerations.iter().any(is_open) {
            self.faults.push((step, part, MappingFault::UnknownItem { enumerations, name }));
        }
        None
    }

    /// The ARM entity that a template names.
    pub(in crate::mapping) fn template(
        &mut self,
        step: StepId,
        kind: TemplateKind,
        term: &Term<'db>,
    ) -> Option<Item<'db>> {
        let arm = Scope::new(self.mim.db, self.mim.file, Side::Arm)?;
        let item = self.item(arm, step, term)?;
        let anchors = [self.subject.entity?].into_iter().chain(self.subject.target).collect();
        if arm.fits_template(self.subject, kind, item) {
            return Some(item);
        }
        self.faults.push((
            step,
            StepPart::Name,
            MappingFault::NotARelative { kind, item, anchors },
        ));
        None
    }
}

fn misplaced<'db>(
    of: &Aggregate<'db>,
    member: Option<Member<'db>>,
    position: i32,
) -> Option<MappingFault<'db>> {
    let aggregate = of.clone();
    let bound = match (of.kind, of.bounds) {
        (AggregateKind::Set | AggregateKind::Bag, _) => {
            return Some(MappingFault::Unordered { member, aggregate, position });
        }
        (_, Some((_, Bound::Value(last)))) if position > last => last,
        (AggregateKind::Array, Some((Bound::Value(first), _))) if position < first => first,
        (AggregateKind::List, _) if position < 1 => 1,
        _ => return None,
    };
    Some(MappingFault::OutOfBounds { member, aggregate, position, bound })
}
