//! How likely a route is, hop by hop, and the search for the likeliest.
//!
//! A cost is the negative logarithm of a probability. Where no mapping has been, the estimate falls
//! back on the last hop alone, then on how often each attribute is used, then on the schema.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::casts::{Casts, distances};
use crate::habits::{Habits, Situation};
use crate::network::{Hop, Network, Vertex};
use crate::weights;

/// How many unfinished routes are kept, besides one for each that is asked for.
const BEAM: usize = 24;
/// Once routes are found, how many hops longer than the shortest one may be.
const MAX_DETOUR: usize = 5;
pub(crate) const MAX_HOPS: usize = 64;

/// What can be done at a vertex.
pub(crate) struct Exits {
    pub(crate) casts: Casts,
    /// Each with its probability if nothing is known of the way here.
    hops: Vec<(Hop, f32)>,
}

pub(crate) struct Explorer<'a, 'db> {
    pub(crate) network: &'a Network<'db>,
    pub(crate) habits: &'a Habits,
    pub(crate) from: Vertex,
    pub(crate) to: Vertex,
    exits: FxHashMap<Vertex, Rc<Exits>>,
}

impl<'a, 'db> Explorer<'a, 'db> {
    pub(crate) fn new(
        network: &'a Network<'db>,
        habits: &'a Habits,
        (from, to): (Vertex, Vertex),
    ) -> Self {
        Explorer { network, habits, from, to, exits: FxHashMap::default() }
    }

    /// `None` for a derived or inverse attribute that no mapping uses: an explicit one says the same.
    fn appeal(&self, hop: Hop) -> Option<f32> {
        let uses = self.habits.uses.get(&hop);
        let usual = if hop.is_backward() { weights::BACKWARD } else { 1.0 };
        let is_offered = uses.is_some() || self.network.reference(hop).is_explicit;
        is_offered.then(|| usual + weights::EACH_USE * uses.unwrap_or(&0.0))
    }

    pub(crate) fn exits(&mut self, at: Vertex) -> Rc<Exits> {
        if let Some(known) = self.exits.get(&at) {
            return known.clone();
        }
        let network = self.network;
        let casts = Casts::from(network, at);
        let mut hops = Vec::new();
        for &(vertex, cost) in casts.order.iter().filter(|it| network[it.0].holds_instances) {
            for &hop in &network[vertex].leaving {
                let arrival = network.arrival(hop);
                if network[arrival].holds_instances || !network[self.to].holds_instances {
                    hops.extend(self.appeal(hop).map(|it| (hop, it * (-cost).exp())));
                }
            }
        }
        let total = weights::STAYING + hops.iter().map(|it| it.1).sum::<f32>();
        hops.iter_mut().for_each(|it| it.1 /= total);
        self.exits.entry(at).or_insert(Rc::new(Exits { casts, hops })).clone()
    }

    pub(crate) fn end_of(&self, route: &[Hop]) -> Vertex {
        route.last().map_or(self.from, |&it| self.network.arrival(it))
    }

    /// The probability of `next` after `route`, given its probability after anything.
    fn chance(&self, route: &[Hop], next: Option<Hop>, mut chance: f32) -> f32 {
        let start = route.is_empty().then_some(Situation::At(self.from));
        for situation in Situation::after(route).chain(start) {
            if let Some(total) = self.habits.totals.get(&situation) {
                let count = self.habits.choices.get(&(situation, next)).unwrap_or(&0.0);
                let doubt = if route.is_empty() {
                    weights::DOUBT_AT_START
                } else {
                    weights::DOUBT_ON_THE_WAY
                };
                chance = (count + doubt * chance) / (total + doubt);
            }
        }
        chance
    }

    fn step(&self, route: &[Hop], (hop, usual): (Hop, f32)) -> f32 {
        // Straight back leads to the same instance, or to its siblings.
        let turns_back = route.last() == Some(&hop.reversed());
        let repeats = route.contains(&hop);
        let cost = -self
            .chance(route, Some(hop), usual * if turns_back { weights::TURNING_BACK } else { 1.0 })
            .ln();
        cost + weights::HOP + if repeats { weights::REPEATED_HOP } else { 0.0 }
    }

    /// The cost of stopping after `route` and calling what is there by the name asked for.
    fn finish(&mut self, route: &[Hop]) -> Option<f32> {
        let cast = self.exits(self.end_of(route)).casts.cost(self.to)?;
        let lineage = &self.network[self.to].lineage;
        let roots = lineage.iter().filter(|&&it| self.network[it].lineage.len() == 1);
        let family = roots
            .map(|&it| self.chance_of_being(route, it, weights::BEING_OF_ITS_FAMILY))
            .fold(0.0, f32::max);
        let exact = self.chance_of_being(route, self.to, weights::BEING_THE_GOAL);
        let stop = self.chance(route, None, 0.4);
        Some(
            cast * weights::LAST_CAST
                - stop.ln()
                - weights::GOAL * exact.ln()
                - weights::FAMILY * family.max(1e-6).ln(),
        )
    }

    /// The probability that what `route` reaches is a `kind`, given that after any route.
    fn chance_of_being(&self, route: &[Hop], kind: Vertex, mut chance: f32) -> f32 {
        for situation in Situation::after(route) {
            let total = self.habits.totals.get(&situation).unwrap_or(&0.0);
            let count = self.habits.arrivals.get(&(situation, kind)).unwrap_or(&0.0);
            chance = (count + weights::DOUBT_AT_END * chance) / (total + weights::DOUBT_AT_END);
        }
        chance
    }

    /// `None` if the route does not lead from the one end to the other.
    pub(crate) fn cost(&mut self, route: &[Hop]) -> Option<f32> {
        let mut total = 0.0;
        for (at, &hop) in route.iter().enumerate() {
            let exits = self.exits(self.end_of(&route[..at]));
            total += self.step(&route[..at], *exits.hops.iter().find(|it| it.0 == hop)?);
        }
        Some(total + self.finish(route)?)
    }

    /// Routes with their costs, of which the `wanted` cheapest are likely the cheapest of all.
    pub(crate) fn explore(&mut self, wanted: usize) -> Vec<(Vec<Hop>, f32)> {
        let typical =
            20.0 + weights::EACH_USE * self.habits.uses.values().copied().fold(0.0, f32::max) * 2.0;
        let cost_of = |hop| Some(weights::HOP + (typical / self.appeal(hop)?).ln());
        let remaining = distances(self.network, self.to, cost_of);
        let mut found: Vec<(Vec<Hop>, f32)> = Vec::new();
        let mut beam: Vec<(Vec<Hop>, f32)> = vec![(Vec::new(), 0.0)];
        for length in 1..=MAX_HOPS {
            if beam.is_empty() || found.first().is_some_and(|it| length > it.0.len() + MAX_DETOUR) {
                break;
            }
            let mut longer = Vec::new();
            for (at, (route, cost)) in beam.iter().enumerate() {
                for &exit in &self.exits(self.end_of(route)).hops {
                    let rest = remaining[self.network.arrival(exit.0).0 as usize];
                    if rest.is_finite() {
                        let cost = cost + self.step(route, exit);
                        longer.push((cost + rest, cost, at, exit.0));
                    }
                }
            }
            let width = BEAM + wanted;
            if longer.len() > width {
                longer.select_nth_unstable_by(width, |a, b| a.0.total_cmp(&b.0));
                longer.truncate(width);
            }
            let grown = |(_, cost, at, hop): (f32, f32, usize, Hop)| {
                ([&beam[at].0[..], &[hop]].concat(), cost)
            };
            beam = longer.into_iter().map(grown).collect();
            for (route, cost) in &beam {
                found.extend(self.finish(route).map(|last| (route.clone(), cost + last)));
            }
        }
        found
    }
}
