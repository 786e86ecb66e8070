//! The ways to call one value by another name: down to something that both names cover, then up.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use crate::network::{Bond, Hop, Network, Vertex};
use crate::weights;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Phase {
    /// Going down through selects.
    Choosing,
    /// Going down, past a subtype that the instance need not be.
    Narrowed,
    Rising,
    /// Going up from such a subtype. Another supertype of it is a far-fetched name.
    Crossing,
}

type State = (Vertex, Phase);

/// One line of a path that follows no attribute.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cast {
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    pub(crate) bond: Bond,
    pub(crate) is_down: bool,
}

/// The cheapest casts from one vertex to each that they reach.
pub(crate) struct Casts {
    reached: FxHashMap<State, Option<(State, Option<Bond>)>>,
    best: FxHashMap<Vertex, (f32, Phase)>,
    /// Cheapest first.
    pub(crate) order: Vec<(Vertex, f32)>,
}

/// Calls `visit` with each state that one cast leads to, its cost, and its bond.
fn next(
    network: &Network<'_>,
    (at, phase): State,
    mut visit: impl FnMut(State, f32, Option<Bond>),
) {
    let named = &network[at];
    if phase <= Phase::Narrowed {
        for &(to, bond) in &named.narrower {
            match (bond, phase) {
                (Bond::Subtype, Phase::Choosing) => {
                    visit((to, Phase::Narrowed), weights::SUBTYPE, Some(bond))
                }
                (Bond::Subtype, _) => visit((to, phase), weights::FURTHER_SUBTYPE, Some(bond)),
                _ => visit((to, phase), weights::SELECT, Some(bond)),
            }
        }
        let turned = if phase == Phase::Choosing { Phase::Rising } else { Phase::Crossing };
        return visit((at, turned), 0.0, None);
    }
    for &(to, bond) in &named.wider {
        match (bond, phase) {
            (Bond::Subtype, Phase::Crossing) => {
                visit((to, Phase::Rising), weights::OTHER_SUPERTYPE, Some(bond))
            }
            (Bond::Subtype, _) => visit((to, phase), 0.01, Some(bond)),
            _ => visit((to, phase), weights::SELECT, Some(bond)),
        }
    }
}

impl Casts {
    pub(crate) fn from(network: &Network<'_>, start: Vertex) -> Casts {
        let mut casts =
            Casts { reached: FxHashMap::default(), best: FxHashMap::default(), order: Vec::new() };
        let mut origins = vec![None];
        // The bits of a float that is not negative sort as it does.
        let mut queue = BinaryHeap::from([Reverse((0_u32, (start, Phase::Choosing), 0))]);
        while let Some(Reverse((bits, state, origin))) = queue.pop() {
            if casts.reached.contains_key(&state) {
                continue;
            }
            let cost = f32::from_bits(bits);
            casts.reached.insert(state, origins[origin]);
            casts.best.entry(state.0).or_insert_with(|| {
                casts.order.push((state.0, cost));
                (cost, state.1)
            });
            next(network, state, |to, step, bond| {
                if !casts.reached.contains_key(&to) {
                    queue.push(Reverse(((cost + step).to_bits(), to, origins.len())));
                    origins.push(Some((state, bond)));
                }
            });
        }
        casts
    }

    pub(crate) fn cost(&self, to: Vertex) -> Option<f32> {
        self.best.get(&to).map(|it| it.0)
    }

    pub(crate) fn to(&self, to: Vertex) -> Option<Vec<Cast>> {
        let mut state = (to, self.best.get(&to)?.1);
        let mut casts = Vec::new();
        while let Some((before, bond)) = self.reached[&state] {
            let is_down = before.1 <= Phase::Narrowed;
            casts.extend(bond.map(|bond| Cast { from: before.0, to: state.0, bond, is_down }));
            state = before;
        }
        casts.reverse();
        Some(casts)
    }
}

/// For each vertex, an estimate of what it costs to go on to `goal`. Infinite if nothing leads there.
pub(crate) fn distances(
    network: &Network<'_>,
    goal: Vertex,
    cost_of: impl Fn(Hop) -> Option<f32>,
) -> Vec<f32> {
    let mut nearest = vec![f32::INFINITY; network.vertices.len()];
    let mut costs = vec![[f32::INFINITY; 4]; network.vertices.len()];
    let mut queue = BinaryHeap::from([Reverse((0_u32, (goal, Phase::Choosing)))]);
    // Casts lead back as they lead there, so the search can start at the goal.
    while let Some(Reverse((bits, state))) = queue.pop() {
        let (cost, at) = (f32::from_bits(bits), state.0);
        if cost > costs[at.0 as usize][state.1 as usize] {
            continue;
        }
        let mut visit = |to: State, step: f32| {
            let known = &mut costs[to.0.0 as usize][to.1 as usize];
            if cost + step < *known {
                *known = cost + step;
                queue.push(Reverse((known.to_bits(), to)));
            }
        };
        next(network, state, |to, step, _| visit(to, step));
        if nearest[at.0 as usize].is_infinite() {
            nearest[at.0 as usize] = cost;
            for &hop in &network[at].leaving {
                let to = network.arrival(hop);
                if let Some(step) = cost_of(hop.reversed()).filter(|_| network[to].holds_instances)
                {
                    visit((to, Phase::Choosing), step);
                }
            }
        }
    }
    nearest
}
