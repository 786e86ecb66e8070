//! What a row selects, in a form that is equal for two rows that say the same in other words.

use express_hir::mapping::{
    Access, Comparison, Index, MappingEntry, MappingRow, Move, MoveKind, Operand, Scope, trail,
};
use express_hir::{Attribute, Db, Item};
use express_syntax::path::TemplateKind;

use super::facts::MAX_STEPS;

/// One leg for each instance that is passed.
#[derive(Debug, PartialEq)]
pub(crate) struct PathShape<'db>(Vec<Leg<'db>>);

#[derive(Debug, Default, PartialEq)]
struct Leg<'db> {
    /// The entities that it must be, beyond what the way to it and from it implies.
    kinds: Unordered<Item<'db>>,
    demands: Unordered<Demand<'db>>,
    exit: Option<Exit<'db>>,
}

type Slot<'db> = (Option<Attribute<'db>>, Vec<Index>);

#[derive(Debug, PartialEq)]
enum Demand<'db> {
    Test(Slot<'db>, Comparison, Operand<'db>),
    Mapped(TemplateKind, Item<'db>),
    Having(PathShape<'db>),
    Lacking(PathShape<'db>),
}

#[derive(Debug, PartialEq)]
enum Exit<'db> {
    Forward(Slot<'db>),
    Backward(Slot<'db>),
    AnyOf(Unordered<PathShape<'db>>),
    AllOf(Unordered<PathShape<'db>>),
    Repeat(PathShape<'db>),
}

#[derive(Debug)]
struct Unordered<T>(Vec<T>);

impl<T> Default for Unordered<T> {
    fn default() -> Self {
        Unordered(Vec::new())
    }
}

impl<T: PartialEq> Unordered<T> {
    fn insert(&mut self, new: T) {
        if !self.0.contains(&new) {
            self.0.push(new);
        }
    }
}

impl<T: PartialEq> PartialEq for Unordered<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len() && self.0.iter().all(|it| other.0.contains(it))
    }
}

impl<'db> PathShape<'db> {
    /// `start` is what the first instance is known to be. `None` unless the row is one sound path,
    /// one MIM element, or both.
    pub(crate) fn of(
        Scope { db, file, .. }: Scope<'db>,
        entry: &MappingEntry<'db>,
        row: &MappingRow<'db>,
        start: &[Item<'db>],
    ) -> Option<PathShape<'db>> {
        let element = entry.element_of(row);
        if element.is_some_and(|it| it.is_partial || it.is_identical || !it.templates.is_empty()) {
            return None;
        }
        let names = element.map_or(&[][..], |it| &it.names);
        let (mut moves, last) = match &row.paths[..] {
            [] if names.len() == 1 && row.element.is_some() => (Vec::new(), None),
            [path] if path.extension.is_none() && path.notation.steps().len() <= MAX_STEPS => {
                let trail = Some(trail(db, file, path)).filter(|it| it.is_sound)?;
                (trail.course.clone(), trail.end_stations().find_map(|it| it.member()))
            }
            _ => return None,
        };
        // The element may finish what the path leaves unsaid.
        if entry.is_attribute() && last.is_none() {
            let access = |item, member| Access { item, member, indexes: Vec::new() };
            moves.extend(names.iter().map(|it| {
                let kind = match it.member {
                    None => MoveKind::Keep(it.item),
                    member => MoveKind::Forward(access(it.item, member)),
                };
                Move { kind, step: it.step }
            }));
        }
        shape(db, &moves, start)
    }
}

fn slot<'db>(access: &Access<'db>) -> Slot<'db> {
    let picks = access.indexes.iter().any(|it| matches!(it, Index::At(_)));
    (access.member.map(|it| it.original), if picks { access.indexes.clone() } else { Vec::new() })
}

fn shape<'db>(db: &'db dyn Db, moves: &[Move<'db>], start: &[Item<'db>]) -> Option<PathShape<'db>> {
    let mut legs = Vec::new();
    let (mut leg, mut implied) = (Leg::default(), start.to_vec());
    for Move { kind, .. } in moves {
        let known = || [&implied[..], &leg.kinds.0].concat();
        let all = |branches: &[Vec<Move<'db>>]| {
            let mut shapes = Unordered::default();
            for branch in branches {
                shapes.insert(shape(db, branch, &known())?);
            }
            Some(shapes)
        };
        let (exit, arrival) = match kind {
            MoveKind::Unknown => return None,
            MoveKind::Keep(item) => {
                leg.keep(db, *item, &implied);
                continue;
            }
            MoveKind::Mapped(kind, item) => {
                leg.demands.insert(Demand::Mapped(*kind, *item));
                continue;
            }
            MoveKind::Test(access, comparison, operand) => {
                leg.demands.insert(Demand::Test(slot(access), *comparison, operand.clone()));
                continue;
            }
            MoveKind::Lacking(inside) => {
                let inside = shape(db, inside, &known())?;
                leg.demands.insert(Demand::Lacking(inside));
                continue;
            }
            MoveKind::Having(inside) => {
                let mut inside = shape(db, inside, &known())?;
                // What it asks of the first instance could as well stand outside it.
                let first = &mut inside.0[0];
                std::mem::take(&mut first.kinds.0)
                    .into_iter()
                    .for_each(|it| leg.keep(db, it, &implied));
                std::mem::take(&mut first.demands.0)
                    .into_iter()
                    .for_each(|it| leg.demands.insert(it));
                if first.exit.is_some() {
                    leg.demands.insert(Demand::Having(inside));
                }
                continue;
            }
            MoveKind::Forward(access) => {
                leg.keep(db, access.item, &implied);
                (
                    Exit::Forward(slot(access)),
                    access.member.and_then(|it| it.ty(db).innermost().item()),
                )
            }
            MoveKind::Backward(access) => {
                (Exit::Backward(slot(access)), access.member.map(|it| it.original.entity))
            }
            MoveKind::AnyOf(branches) => (Exit::AnyOf(all(branches)?), None),
            MoveKind::AllOf(branches) => (Exit::AllOf(all(branches)?), None),
            MoveKind::Repeat(inside) => (Exit::Repeat(shape(db, inside, &known())?), None),
        };
        legs.push(Leg { exit: Some(exit), ..std::mem::take(&mut leg) });
        implied = arrival.into_iter().collect();
        if let MoveKind::Backward(access) = kind {
            leg.keep(db, access.item, &implied);
        }
    }
    legs.push(leg);
    Some(PathShape(legs))
}

impl<'db> Leg<'db> {
    fn keep(&mut self, db: &'db dyn Db, item: Item<'db>, implied: &[Item<'db>]) {
        let is_select = express_hir::Ty::named(db, item).select(db).is_some();
        if !is_select && !implied.iter().chain(&self.kinds.0).any(|it| it.is_a(db, item)) {
            self.kinds.0.retain(|&it| !item.is_a(db, it));
            self.kinds.0.push(item);
        }
    }
}
