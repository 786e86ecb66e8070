//! A route with the casts between its hops, and its text as modules print it.

use express_hir::{Db, Ident, Item, Schema, Ty};

use crate::casts::Cast;
use crate::habits::{Habits, passage};
use crate::likelihood::Explorer;
use crate::network::{Bond, Hop, Network, Vertex, scope};
use crate::{PLACEHOLDER, Proposal, UsualCondition};

/// How many of the strings that other paths have are passed on.
const USUAL_VALUES: usize = 5;

pub(crate) struct Itinerary<'a, 'db> {
    network: &'a Network<'db>,
    habits: &'a Habits,
    from: Vertex,
    hops: Vec<Hop>,
    /// Before each hop, and after the last.
    pub(crate) casts: Vec<Vec<Cast>>,
}

impl<'a, 'db> Itinerary<'a, 'db> {
    pub(crate) fn plan(explorer: &mut Explorer<'a, 'db>, hops: Vec<Hop>) -> Option<Self> {
        let Explorer { network, habits, from, to, .. } = *explorer;
        let casts = (0..=hops.len()).map(|at| {
            let next = hops.get(at).map_or(to, |&it| network.departure(it));
            explorer.exits(explorer.end_of(&hops[..at])).casts.to(next)
        });
        Some(Itinerary { network, habits, from, casts: casts.collect::<Option<_>>()?, hops })
    }

    fn arrival(&self, stop: usize) -> Vertex {
        stop.checked_sub(1).map_or(self.from, |it| self.network.arrival(self.hops[it]))
    }

    /// Every name that it writes.
    pub(crate) fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let stops = self.casts.iter().enumerate();
        stops.flat_map(|(at, casts)| {
            [self.arrival(at)].into_iter().chain(casts.iter().map(|it| it.to))
        })
    }

    fn narrowest(&self, stop: usize) -> Item<'db> {
        let lowest = self.casts[stop].iter().rfind(|it| it.is_down);
        self.network[lowest.map_or(self.arrival(stop), |it| it.to)].item
    }

    /// False if a subtype on the way redeclares an attribute so that it cannot hold the other side.
    pub(crate) fn is_possible(&self, db: &'db dyn Db, schema: Schema<'db>) -> bool {
        self.hops.iter().enumerate().all(|(at, &hop)| {
            let (owner, value) = if hop.is_backward() { (at + 1, at) } else { (at, at + 1) };
            let attribute = self.network.attribute(hop);
            let mut members = self.narrowest(owner).members_named(db, attribute.name);
            let member = members.find(|it| it.original == attribute && it.refined != attribute);
            member.is_none_or(|it| scope(db, schema).holds(it.ty(db), self.narrowest(value)))
        })
    }

    pub(crate) fn spell(&self, db: &'db dyn Db, last: Option<Ident>, share: f32) -> Proposal<'db> {
        let network = self.network;
        let name = |vertex: Vertex| network[vertex].ident;
        let (mut text, mut conditions) = (name(self.from).to_string(), Vec::new());
        let mut at = self.from;
        for (stop, casts) in self.casts.iter().enumerate() {
            let mut usual = self.usual_conditions(stop);
            // Each goes where the path first names the entity that has the attribute.
            let mut add_conditions = |text: &mut String, at: Vertex| {
                for (_, condition) in usual.extract_if(.., |it| it.0 == at) {
                    let UsualCondition { entity, attribute, .. } = &condition;
                    *text += &format!("\n{{{entity}.{attribute} = '{PLACEHOLDER}'}}");
                    conditions.push(condition);
                }
            };
            let restate = |text: &mut String, at: Vertex| {
                if text.ends_with('}') {
                    *text += &format!("\n{}", name(at));
                }
            };
            add_conditions(&mut text, at);
            for cast in casts {
                if cast.bond == Bond::Subtype {
                    restate(&mut text, at);
                }
                text += &cast_text(cast, name(cast.from), name(cast.to));
                at = cast.to;
                add_conditions(&mut text, at);
            }
            let Some(&hop) = self.hops.get(stop) else { break };
            let reference = network.reference(hop);
            let (owner, indexes) = (name(reference.owner), "[i]".repeat(reference.indexes));
            let attribute = format!("{owner}.{}{indexes}", reference.ident);
            if hop.is_backward() {
                restate(&mut text, at);
                text += &format!(" <-\n{attribute}\n{owner}");
            } else {
                text += &format!("\n{attribute} ->\n{}", name(reference.target));
            }
            at = network.arrival(hop);
        }
        if let Some(attribute) = last {
            let member = network[at].item.member(db, attribute.name);
            let is_aggregate = member.is_some_and(|it| matches!(it.ty(db), Ty::Aggregate(_)));
            text += &format!("\n{}.{attribute}{}", name(at), if is_aggregate { "[i]" } else { "" });
        }
        let attributes = self.hops.iter().map(|&it| network.attribute(it)).collect();
        Proposal { text, attributes, conditions, share }
    }

    /// The attributes that most paths test when they pass this way, each with its entity.
    fn usual_conditions(&self, stop: usize) -> Vec<(Vertex, UsualCondition)> {
        let pair = stop.checked_sub(1).and_then(|it| self.hops.get(it..=stop));
        let custom = pair.and_then(|it| self.habits.customs.get(&passage(it[0], it[1])));
        let Some(custom) = custom else { return Vec::new() };
        let mut usual = Vec::new();
        for (&(owner, attribute), (count, texts)) in &custom.tests {
            if *count * 2.0 >= custom.passages {
                let mut texts: Vec<_> = texts.iter().collect();
                texts.sort_by_key(|&(text, count)| (std::cmp::Reverse(count), text));
                let values = texts.iter().take(USUAL_VALUES).map(|it| it.0.clone()).collect();
                let entity = self.network[owner].ident;
                usual.push((owner, UsualCondition { entity, attribute, values }));
            }
        }
        usual.sort_by_key(|it| it.1.attribute.as_str());
        usual
    }
}

/// What follows the name `from`.
fn cast_text(cast: &Cast, from: Ident, to: Ident) -> String {
    match (cast.bond, cast.is_down) {
        (Bond::Subtype, true) => format!(" =>\n{to}"),
        (Bond::Subtype, false) => format!(" <=\n{to}"),
        (Bond::Member, true) => format!("\n{from} = {to}\n{to}"),
        (Bond::Member, false) => format!("\n{to} = {from}\n{to}"),
        (Bond::Extension, true) => format!(" *>\n{to}"),
        (Bond::Extension, false) => format!(" <*\n{to}"),
        (Bond::Element(depth), true) => format!("\n{from}{} ->\n{to}", "[i]".repeat(depth)),
        (Bond::Element(depth), false) => format!(" <-\n{to}{}\n{to}", "[i]".repeat(depth)),
    }
}
