//! What a path asks of the instances that it passes, and whether all of that can hold at once.
//!
//! The course is run on stand-ins. An attribute with one value always leads to the same stand-in,
//! so what two conditions say of it meets there. Anything else leads to a new one.

mod comparisons;
mod denials;

use std::cell::Cell;
use std::rc::Rc;

use express_hir::mapping::{
    Access, Comparison, EntryKind, Index, MappingEntry, Move, MoveKind, NotationId, Operand, Scope,
    StepId,
};
use express_hir::types::Overlap;
use express_hir::{AggregateKind, Attribute, Item, Ty};

use self::comparisons::exclude;
use super::{MappingContext, PathInEntry};

/// A longer path is not reasoned about.
pub(crate) const MAX_STEPS: usize = 1000;

/// The step that states a fact.
pub(crate) type Stated = (NotationId, StepId);

type StandIn = usize;

#[derive(Clone, Default)]
struct Known<'db> {
    kinds: Vec<(Item<'db>, Stated)>,
    values: Vec<(Comparison, &'db Operand<'db>, Stated)>,
    links: Vec<Hop<'db>>,
    /// Whether it is one of several that a step could have reached.
    is_one_of_many: bool,
}

#[derive(Clone)]
struct Hop<'db> {
    attribute: Attribute<'db>,
    indexes: Vec<Index>,
    is_backward: bool,
    to: StandIn,
    /// The step that came the other way, if one did.
    entered_by: Option<StepId>,
}

/// Two steps that cannot both hold.
#[derive(Clone, Copy)]
pub(crate) enum Clash<'db> {
    Kinds {
        first: (Item<'db>, Stated),
        second: (Item<'db>, Stated),
    },
    Values {
        access: &'db Access<'db>,
        first: Stated,
        second: Stated,
    },
    /// A negated condition, which the rest demands.
    Denied(Stated),
}

#[derive(Clone)]
pub(crate) struct Facts<'db> {
    mim: Scope<'db>,
    known: Vec<Known<'db>>,
    denied: Vec<(StandIn, &'db [Move<'db>], Stated)>,
    notation: NotationId,
    /// Shared with every supposed branch.
    tried: Rc<Cell<usize>>,
    /// How many conditions are open.
    depth: usize,
    pub(crate) clash: Option<Clash<'db>>,
    /// A step that goes back by the attribute that an earlier one came in by, and that earlier one.
    pub(crate) turn: Option<(&'db Access<'db>, StepId, StepId)>,
}

impl<'db> Facts<'db> {
    pub(crate) fn none(mim: Scope<'db>) -> Facts<'db> {
        let (known, notation) = (vec![Known::default()], NotationId::default());
        Facts {
            mim,
            known,
            denied: Vec::new(),
            notation,
            tried: Rc::default(),
            depth: 0,
            clash: None,
            turn: None,
        }
    }

    /// What holds of every instance of the entity whose attribute `entry` maps, if its entry has
    /// one path that starts at its one MIM element.
    pub(crate) fn of_owner(
        cx: &MappingContext<'db>,
        entry: &MappingEntry<'db>,
    ) -> Option<Facts<'db>> {
        let EntryKind::Attribute(owner) = entry.kind else { return None };
        let owner = &cx.mapping[owner];
        let [at] = cx.paths_of(owner)[..] else { return None };
        let [element] = at.element()?.names[..] else { return None };
        let starts_there =
            at.trail.starts.iter().all(|it| at.mim.are_related(it.item, element.item));
        let mut facts = Facts::none(at.mim);
        let is_only_case = owner.rows.iter().filter(|it| it.says_something()).count() == 1;
        (is_only_case && starts_there && at.trail.is_sound).then(|| facts.add(at))??;
        facts.turn = None;
        facts.clash.is_none().then_some(facts)
    }

    /// Runs a path from the first stand-in, and says where it ends.
    pub(crate) fn add(&mut self, at: PathInEntry<'db>) -> Option<StandIn> {
        if at.path.notation.steps().len() > MAX_STEPS {
            return None;
        }
        self.notation = at.path.notation.id;
        let end = self.run(0, &at.trail.course);
        self.check_denials();
        Some(end)
    }

    /// The step that fixes the value of a stand-in.
    pub(crate) fn fixed(&self, at: StandIn) -> Option<Stated> {
        let is_fixed = |it: &&(Comparison, &Operand<'db>, Stated)| {
            it.0 == Comparison::Equal && !matches!(it.1, Operand::Value(_))
        };
        self.known[at].values.iter().find(is_fixed).map(|it| it.2)
    }

    pub(crate) fn forward(&mut self, at: StandIn, access: &Access<'db>) -> StandIn {
        let Some(member) = access.member else {
            return if access.indexes.is_empty() { at } else { self.fresh() };
        };
        let is_single = self.is_single(access);
        if let Some(hop) = self.hops(at, access, false).next().filter(|_| is_single) {
            return hop.to;
        }
        let to = self.fresh();
        self.known[to].is_one_of_many = !is_single || self.known[at].is_one_of_many;
        let (attribute, indexes) = (member.original, access.indexes.clone());
        self.known[at].links.push(Hop {
            attribute,
            indexes,
            is_backward: false,
            to,
            entered_by: None,
        });
        to
    }

    fn backward(&mut self, at: StandIn, access: &Access<'db>, step: StepId) -> StandIn {
        let to = self.fresh();
        self.keep(to, access.item, step);
        if let Some(member) = access.member {
            let (attribute, indexes) = (member.original, access.indexes.clone());
            let hop = Hop { attribute, indexes, is_backward: true, to, entered_by: None };
            let entered_by = (self.depth == 0).then_some(step);
            self.known[to].links.push(Hop {
                is_backward: false,
                to: at,
                entered_by,
                ..hop.clone()
            });
            self.known[at].links.push(hop);
        }
        to
    }

    fn fresh(&mut self) -> StandIn {
        self.known.push(Known { is_one_of_many: true, ..Known::default() });
        self.known.len() - 1
    }

    fn hops(
        &self,
        at: StandIn,
        access: &Access<'db>,
        is_backward: bool,
    ) -> impl Iterator<Item = &Hop<'db>> {
        let attribute = access.member.map(|it| it.original);
        self.known[at].links.iter().filter(move |it| {
            Some(it.attribute) == attribute
                && it.indexes == access.indexes
                && it.is_backward == is_backward
        })
    }

    /// Whether an instance has at most one value there.
    fn is_single(&self, access: &Access<'db>) -> bool {
        let db = self.mim.db;
        let Some(mut ty) = access.member.map(|it| it.ty(db)) else { return false };
        for index in &access.indexes {
            match (ty.resolved(db), index) {
                (Ty::Aggregate(it), Index::At(_))
                    if matches!(it.kind, AggregateKind::List | AggregateKind::Array) =>
                {
                    ty = &it.element;
                }
                _ => return false,
            }
        }
        !matches!(ty.resolved(db), Ty::Aggregate(_))
    }

    fn run(&mut self, mut at: StandIn, moves: &'db [Move<'db>]) -> StandIn {
        for Move { kind, step } in moves {
            match kind {
                MoveKind::Keep(item) => self.keep(at, *item, *step),
                MoveKind::Mapped(..) => {}
                MoveKind::Forward(access) => {
                    let entered_by = self.hops(at, access, false).find_map(|it| it.entered_by);
                    if let Some(entered_by) =
                        entered_by.filter(|_| self.depth == 0 && self.is_single(access))
                    {
                        self.turn.get_or_insert((access, *step, entered_by));
                    }
                    at = self.forward(at, access);
                }
                MoveKind::Backward(access) => at = self.backward(at, access, *step),
                MoveKind::Test(access, comparison, operand) => {
                    let value = self.forward(at, access);
                    let second = (self.notation, *step);
                    let mut values = self.known[value].values.iter();
                    if let Some(&(.., first)) =
                        values.find(|it| exclude((it.0, it.1), (*comparison, operand)))
                    {
                        self.clash.get_or_insert(Clash::Values { access, first, second });
                    }
                    self.known[value].values.push((*comparison, operand, second));
                }
                MoveKind::Having(inside) => {
                    self.depth += 1;
                    self.run(at, inside);
                    self.depth -= 1;
                }
                MoveKind::Lacking(inside) => self.denied.push((at, inside, (self.notation, *step))),
                MoveKind::AnyOf(branches) | MoveKind::AllOf(branches) => {
                    // After a step to many, each required branch may be about another of them.
                    let is_joint = branches.len() == 1
                        || matches!(kind, MoveKind::AllOf(_)) && !self.known[at].is_one_of_many;
                    let run = |branch: &'db Vec<Move<'db>>| match is_joint {
                        true => Some(self.run(at, branch)),
                        false => self.suppose(at, branch),
                    };
                    let ends: Vec<_> = branches.iter().map(run).collect();
                    let common = ends
                        .first()
                        .copied()
                        .flatten()
                        .filter(|&end| ends.iter().all(|it| *it == Some(end)));
                    at = common.unwrap_or_else(|| self.fresh());
                }
                MoveKind::Repeat(_) | MoveKind::Unknown => at = self.fresh(),
            }
        }
        at
    }

    /// Runs a branch and forgets what it asks. Says where it ends, if that outlives it.
    fn suppose(&mut self, at: StandIn, branch: &'db [Move<'db>]) -> Option<StandIn> {
        let mut supposed = self.clone();
        let end = supposed.run(at, branch);
        supposed.check_denials();
        // An alternative may well be for a case that this entity does not have.
        let is_own = |it: &Clash<'db>| match *it {
            Clash::Kinds { first: (_, first), .. }
            | Clash::Values { first, .. }
            | Clash::Denied(first) => first.0 == self.notation,
        };
        self.clash = self.clash.or(supposed.clash.filter(is_own));
        self.turn = supposed.turn;
        (end < self.known.len()).then_some(end)
    }

    fn keep(&mut self, at: StandIn, item: Item<'db>, step: StepId) {
        let (second, kinds) = ((item, (self.notation, step)), &mut self.known[at].kinds);
        if kinds.iter().any(|it| it.0 == item) {
            return;
        }
        if let Some(&first) =
            kinds.iter().find(|it| self.mim.overlap(it.0, item) == Overlap::Exclusive)
        {
            self.clash.get_or_insert(Clash::Kinds { first, second });
        }
        kinds.push(second);
    }
}
