//! Where a path is.

use express_syntax::path::OperatorKind;
use smallvec::SmallVec;

use super::{Attempt, MAX_WIDTH, StepFit};
use crate::mapping::{Scope, StepId};
use crate::{Db, Item, Member, Ty};

/// How many of a value's earlier names a path remembers.
pub(super) const MAX_KNOWN: usize = 12;

/// An entity or type that a path has come to.
#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct Station<'db> {
    pub item: Item<'db>,
    /// Set at `e.a` and at `t[i]`, until an operator follows it.
    pub value: Option<StationValue<'db>>,
    /// What else the same instance has been called since the path reached it, oldest first.
    pub known: SmallVec<[Item<'db>; 4]>,
    /// Whether `item` is a select that the path has just entered from one of its members.
    pub is_entered: bool,
    /// The step that names it.
    pub step: StepId,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub struct StationValue<'db> {
    pub member: Option<Member<'db>>,
    /// After the indexes.
    pub ty: Ty<'db>,
}

impl<'db> Station<'db> {
    pub fn new(item: Item<'db>, step: StepId) -> Station<'db> {
        Station { item, value: None, known: SmallVec::new(), is_entered: false, step }
    }

    /// At `item.member`, or at `item` if there is no member.
    pub fn of(db: &'db dyn Db, item: Item<'db>, member: Option<Member<'db>>) -> Station<'db> {
        let value = member.map(|it| StationValue { member, ty: it.ty(db).clone() });
        Station { value, ..Station::new(item, StepId::default()) }
    }

    pub fn member(&self) -> Option<Member<'db>> {
        self.value.as_ref()?.member
    }

    /// The named type of the value, under any aggregates.
    pub fn value_item(&self) -> Option<Item<'db>> {
        self.value.as_ref()?.ty.innermost().item()
    }

    pub fn ty(&self, db: &'db dyn Db) -> Ty<'db> {
        self.value.as_ref().map_or_else(|| Ty::named(db, self.item), |value| value.ty.clone())
    }

    pub fn owner(&self) -> Station<'db> {
        Station { value: None, ..self.clone() }
    }

    /// Notes that this is the instance that was at `earlier`.
    pub(super) fn remember(&mut self, earlier: &Station<'db>) {
        let names = earlier.known.iter().copied().chain([earlier.item]);
        self.known = names.filter(|&it| it != self.item).collect();
        self.known.drain(..self.known.len().saturating_sub(MAX_KNOWN));
    }
}

/// An operator that waits for its target.
#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub struct Pending {
    pub kind: OperatorKind,
    pub step: StepId,
}

#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Head<'db> {
    /// The path is at one of these. Empty if it could be anywhere: at the start, or after a fault.
    pub stations: Vec<Station<'db>>,
    pub operator: Option<Pending>,
    /// What a condition after the operator has named that could be its target.
    pub(super) stand_ins: Vec<Station<'db>>,
    /// Whether the next name is the first of the path or of a condition.
    pub(super) is_opening: bool,
}

impl<'db> Head<'db> {
    pub fn at(mut stations: Vec<Station<'db>>) -> Head<'db> {
        if stations.len() > MAX_WIDTH {
            stations.clear();
        }
        Head { stations, ..Head::default() }
    }

    pub fn is_start(&self) -> bool {
        self.is_opening && self.stations.is_empty() && self.operator.is_none()
    }

    pub fn kind(&self) -> Option<OperatorKind> {
        self.operator.map(|operator| operator.kind)
    }

    /// The best way to one of `targets`. `None` if either side is unknown.
    pub fn best(&self, mim: Scope<'db>, targets: &[Station<'db>]) -> Option<Attempt<'db>> {
        let direct = self.stations.iter().map(|from| (from, self.operator));
        let mut best: Option<(StepFit, &Station<'db>, Option<Pending>, &Station<'db>)> = None;
        'search: for (from, operator) in direct.chain(self.stand_ins.iter().map(|it| (it, None))) {
            for to in targets {
                let fit = mim.fit(from, operator.map(|it| it.kind), to);
                if best.is_none_or(|best| fit.rank() < best.0.rank()) {
                    best = Some((fit, from, operator, to));
                }
                if fit == StepFit::Holds {
                    break 'search;
                }
            }
        }
        best.map(|(fit, from, operator, to)| Attempt {
            from: from.clone(),
            operator,
            to: to.clone(),
            fit,
        })
    }
}
