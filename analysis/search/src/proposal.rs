//! Ranks routes, and turns the best into proposals.

use express_hir::{Attribute, Db, Ident, Item, Schema};
use rustc_hash::FxHashMap;

use crate::habits::habits;
use crate::likelihood::Explorer;
use crate::network::{Hop, network};
use crate::precedents;
use crate::spelling::Itinerary;
use crate::weights;

/// Stands for the string that the author is to fill in.
pub const PLACEHOLDER: &str = "…";

/// How many precedents are weighed, besides one for each route that is asked for.
const PRECEDENTS: usize = 40;

/// Where a path is to end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal<'db> {
    /// An entity or a type.
    pub item: Item<'db>,
    /// An attribute of it, for a path that ends on a value.
    pub attribute: Option<Ident>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Proposal<'db> {
    /// One step a line. It begins with the name that it starts from.
    pub text: String,
    /// The attributes that it follows, in either direction.
    pub attributes: Vec<Attribute<'db>>,
    /// One for each [`PLACEHOLDER`] in the text.
    pub conditions: Vec<UsualCondition>,
    /// Its part of the evidence for all routes, from 0 to 1.
    pub share: f32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsualCondition {
    pub entity: Ident,
    pub attribute: Ident,
    /// The strings that other paths have there, the commonest first.
    pub values: Vec<String>,
}

/// At most `limit` paths that the MIM `schema` allows, best first. No two follow the same attributes.
pub fn propose<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
    from: Item<'db>,
    goal: Goal<'db>,
    limit: usize,
) -> Vec<Proposal<'db>> {
    let network = network(db, schema);
    let Some(ends) = network.vertex(from).zip(network.vertex(goal.item)) else { return Vec::new() };
    let habits = habits(db, schema);
    let mut explorer = Explorer::new(network, habits, ends);
    let mut routes = ranked(&mut explorer, limit);
    // One instance under two names.
    if let Some(cost) = explorer.exits(ends.0).casts.cost(ends.1)
        && (ends.0 != ends.1 || goal.attribute.is_some())
    {
        let is_wider = from.is_a(db, goal.item) || cost < weights::SUBTYPE;
        let is_related = is_wider || goal.item.is_a(db, from);
        let share = match () {
            _ if is_related && (goal.attribute.is_some() || habits.precedents.is_empty()) => 0.9,
            _ if is_wider => weights::SAME_INSTANCE,
            _ if is_related => 0.15,
            _ => 0.03,
        };
        routes.iter_mut().for_each(|it| it.1 *= 1.0 - share);
        routes.insert(routes.partition_point(|it| it.1 > share), (Vec::new(), share));
    }
    let possible = routes.into_iter().filter_map(|(route, share)| {
        let itinerary = Itinerary::plan(&mut explorer, route)?;
        itinerary.is_possible(db, schema).then(|| itinerary.spell(db, goal.attribute, share))
    });
    possible.take(limit).collect()
}

/// Routes of at least one hop, each with its share of the evidence, best first.
pub(crate) fn ranked(explorer: &mut Explorer<'_, '_>, wanted: usize) -> Vec<(Vec<Hop>, f32)> {
    let explored = explorer.explore(wanted).into_iter();
    let mut routes: FxHashMap<Vec<Hop>, (f32, f32)> =
        explored.map(|(route, cost)| (route, (cost, 0.0))).collect();
    let ends = (explorer.from, explorer.to);
    let precedents = precedents::between(explorer.network, explorer.habits, ends);
    for (route, weight) in precedents.into_iter().take(PRECEDENTS + wanted) {
        if let Some(cost) = explorer.cost(route) {
            routes.insert(route.to_vec(), (cost, weight));
        }
    }
    let least = routes.values().map(|it| it.0).fold(f32::INFINITY, f32::min);
    let evidence = |(cost, weight): (f32, f32)| {
        let likelihood = (least - cost).exp();
        weight * likelihood.powf(weights::LIKELIHOOD_WITH_PRECEDENT)
            + weights::LIKELIEST * likelihood.powf(weights::LIKELIHOOD_ALONE)
    };
    let mut routes: Vec<_> = routes.into_iter().map(|(route, it)| (route, evidence(it))).collect();
    routes.sort_by(|a, b| {
        b.1.total_cmp(&a.1).then_with(|| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)))
    });
    let total: f32 = routes.iter().map(|it| it.1).sum();
    routes.iter_mut().for_each(|it| it.1 /= total);
    routes
}
