//! What the mappings of the workspace do on one MIM's network, counted.

use express_hir::mapping::mapping_files;
use express_hir::{Db, Ident, Schema};
use rustc_hash::FxHashMap;

use crate::journeys::{Halt, Journey, journeys};
use crate::network::{Hop, Network, Vertex, network};
use crate::weights;

/// What is known when the next hop is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(crate) enum Situation {
    At(Vertex),
    After(Hop),
    AfterBoth(Hop, Hop),
}

/// A run of hops that a mapping takes, or its mirror image.
#[derive(PartialEq, salsa::SalsaValue)]
pub(crate) struct Precedent {
    /// The narrowest name of each instance on the way.
    pub(crate) stops: Vec<Vertex>,
    pub(crate) hops: Vec<Hop>,
    pub(crate) weight: f32,
}

/// How an instance between two hops is usually tested.
#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Custom {
    pub(crate) passages: f32,
    /// By owner and attribute: how often, and with which strings.
    pub(crate) tests: FxHashMap<(Vertex, Ident), (f32, FxHashMap<String, u32>)>,
}

#[derive(Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Habits {
    pub(crate) precedents: Vec<Precedent>,
    pub(crate) uses: FxHashMap<Hop, f32>,
    /// `None` is the end of the path.
    pub(crate) choices: FxHashMap<(Situation, Option<Hop>), f32>,
    pub(crate) totals: FxHashMap<Situation, f32>,
    /// What the instance that is reached is known to be, supertypes included.
    pub(crate) arrivals: FxHashMap<(Situation, Vertex), f32>,
    pub(crate) customs: FxHashMap<(Hop, Hop), Custom>,
}

#[salsa::tracked]
pub(crate) fn habits<'db>(db: &'db dyn Db, schema: Schema<'db>) -> Habits {
    Habits::learn(db, network(db, schema))
}

impl Habits {
    pub(crate) fn learn<'db>(db: &'db dyn Db, network: &Network<'db>) -> Habits {
        let mut habits = Habits::default();
        let mut runs: FxHashMap<(Vec<Vertex>, Vec<Hop>), f32> = FxHashMap::default();
        for journey in mapping_files(db).flat_map(|file| journeys(db, file)) {
            let hops = hops_of(network, journey);
            let stop = |(at, halt): (usize, &Halt)| {
                let arrival = at.checked_sub(1).map(|it| network.arrival(hops[it]));
                let declared = arrival.or(hops.first().map(|&it| network.departure(it)));
                narrowest(network, halt).or(declared)
            };
            let stops: Option<Vec<_>> =
                journey.halts[..=hops.len()].iter().enumerate().map(stop).collect();
            let Some(stops) = stops else { continue };
            habits.note_customs(network, journey, &hops);
            let weight = journey.share * if journey.is_aside { weights::ASIDE } else { 1.0 };
            *runs.entry((stops, hops)).or_default() += weight;
        }
        let mut runs: Vec<_> = runs.into_iter().filter(|it| !it.0.1.is_empty()).collect();
        runs.sort_by(|a, b| a.0.cmp(&b.0));
        for ((stops, hops), count) in runs {
            // One entry's many assertions repeat one decision.
            let weight = if count > 1.0 { count.powf(weights::REPETITION) } else { count };
            habits.add(
                network,
                Precedent {
                    stops: stops.iter().rev().copied().collect(),
                    hops: hops.iter().rev().map(|it| it.reversed()).collect(),
                    weight: weight * weights::MIRRORED,
                },
            );
            habits.add(network, Precedent { stops, hops, weight });
        }
        habits
    }

    fn add(&mut self, network: &Network<'_>, precedent: Precedent) {
        let Precedent { stops, hops, weight } = &precedent;
        for (at, &stop) in stops.iter().enumerate() {
            let next = hops.get(at).copied();
            let here = next.map(|_| Situation::At(stop));
            for situation in Situation::after(&hops[..at]).chain(here) {
                *self.choices.entry((situation, next)).or_default() += weight;
                *self.totals.entry(situation).or_default() += weight;
            }
            if let Some(hop) = next {
                *self.uses.entry(hop).or_default() += weight;
            }
            for situation in Situation::after(&hops[..at]) {
                for &kind in &network[stop].lineage {
                    *self.arrivals.entry((situation, kind)).or_default() += weight;
                }
            }
        }
        self.precedents.push(precedent);
    }

    /// Conditions at the ends are left out: they belong to the mappings of the two entities.
    fn note_customs(&mut self, network: &Network<'_>, journey: &Journey, hops: &[Hop]) {
        for (pair, halt) in hops.windows(2).zip(&journey.halts[1..]) {
            let custom = self.customs.entry(passage(pair[0], pair[1])).or_default();
            custom.passages += journey.share;
            for (at, (owner, ident, text)) in halt.tests.iter().enumerate() {
                let Some(vertex) = network.named(*owner) else { continue };
                let (count, texts) = custom.tests.entry((vertex, *ident)).or_default();
                if !halt.tests[..at].iter().any(|it| (it.0, it.1) == (*owner, *ident)) {
                    *count += journey.share;
                }
                *texts.entry(text.clone()).or_default() += 1;
            }
        }
    }
}

/// The same whichever way the instance is passed.
pub(crate) fn passage(arriving: Hop, leaving: Hop) -> (Hop, Hop) {
    (arriving, leaving).min((leaving.reversed(), arriving.reversed()))
}

impl Situation {
    /// From the least telling to the most.
    pub(crate) fn after(hops: &[Hop]) -> impl Iterator<Item = Situation> + use<> {
        let both = hops.last_chunk().map(|&[first, second]| Situation::AfterBoth(first, second));
        hops.last().copied().map(Situation::After).into_iter().chain(both)
    }
}

/// As far as this MIM has them. A last attribute that holds no instance is a value, not a hop.
fn hops_of(network: &Network<'_>, journey: &Journey) -> Vec<Hop> {
    let hops = journey.legs.iter().map_while(|leg| {
        let hop = network.hop(leg.owner, leg.attribute)?;
        let joins = network[network.arrival(hop)].holds_instances;
        joins.then_some(if leg.is_backward { hop.reversed() } else { hop })
    });
    hops.collect()
}

fn narrowest(network: &Network<'_>, halt: &Halt) -> Option<Vertex> {
    let named = halt.names.iter().filter_map(|&it| network.named(it));
    named.max_by_key(|&it| (network[it].is_entity, network[it].lineage.len()))
}
