//! The routes that mappings take between ends like those asked for.

use rustc_hash::FxHashMap;

use crate::elements::word_overlap;
use crate::habits::Habits;
use crate::network::{Hop, Network, Vertex};
use crate::weights;

/// How much each vertex is like one of them, from 0 to 1.
struct Likeness<'a, 'db> {
    network: &'a Network<'db>,
    model: Vertex,
    known: Vec<Option<f32>>,
}

impl<'a, 'db> Likeness<'a, 'db> {
    fn new(network: &'a Network<'db>, model: Vertex) -> Self {
        let mut known = vec![None; network.vertices.len()];
        known[model.0 as usize] = Some(1.0);
        Likeness { network, model, known }
    }

    fn of(&mut self, vertex: Vertex) -> f32 {
        let (a, b) = (&self.network[self.model], &self.network[vertex]);
        *self.known[vertex.0 as usize].get_or_insert_with(|| {
            let (ours, theirs) = (&a.lineage, &b.lineage);
            let shared = ours.iter().filter(|it| theirs.contains(it)).count();
            if shared == 0 {
                return 0.0;
            }
            let (lacking, foreign) = (ours.len() - shared, theirs.len() - shared);
            let words = word_overlap(a.ident.name.as_str(), b.ident.name.as_str());
            let kinship = weights::LACKING_SUPERTYPE.powi(lacking as i32)
                * weights::FOREIGN_SUPERTYPE.powi(foreign as i32);
            weights::RELATIVE * kinship * (1.0 + weights::SHARED_WORDS * words * words)
        })
    }
}

/// Each part of a precedent that runs between like ends, with the weight of all that agree on it.
pub(crate) fn between<'a>(
    network: &Network<'_>,
    habits: &'a Habits,
    (from, to): (Vertex, Vertex),
) -> Vec<(&'a [Hop], f32)> {
    let (mut starts, mut ends) = (Likeness::new(network, from), Likeness::new(network, to));
    let mut routes: FxHashMap<&[Hop], f32> = FxHashMap::default();
    for precedent in &habits.precedents {
        let (stops, last) = (&precedent.stops, precedent.hops.len());
        for first in 0..last {
            let start =
                starts.of(stops[first]) * if first == 0 { 1.0 } else { weights::PART_OF_A_PATH };
            for end in (first + 1..=last).filter(|_| start > 0.0) {
                let likeness = start
                    * ends.of(stops[end])
                    * if end == last { 1.0 } else { weights::PART_OF_A_PATH };
                if likeness > 0.0 {
                    *routes.entry(&precedent.hops[first..end]).or_default() +=
                        likeness * precedent.weight;
                }
            }
        }
    }
    let mut routes: Vec<_> = routes.into_iter().collect();
    routes.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(b.0)));
    routes
}
