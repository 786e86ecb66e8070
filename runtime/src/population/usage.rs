//! The reverse index: who refers to each instance.

use super::Population;
use crate::Instance;
use crate::model::{AttributeId, TableId};

/// `user` refers to an instance through an explicit attribute, once or more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    pub user: Instance,
    attribute: u32,
}

/// Of a user whose record does not fit the schema.
const UNKNOWN: u32 = u32::MAX;

impl Usage {
    /// The original declaration. `None` if the user's record does not fit the schema.
    #[inline]
    pub fn attribute(self) -> Option<AttributeId> {
        (self.attribute != UNKNOWN).then(|| AttributeId::new(self.attribute as usize))
    }
}

#[derive(Default)]
pub(super) struct UsageIndex {
    /// Where the usages of each instance start, and then where the last ends.
    starts: Vec<u32>,
    usages: Vec<Usage>,
}

impl UsageIndex {
    pub(super) fn new(population: &Population) -> UsageIndex {
        // Counted two places on, so that filling leaves each start in its own place.
        let mut starts = vec![0u32; population.exchange.len() + 2];
        for_each_usage(population, |used, _| starts[used.index() + 2] += 1);
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let blank = Usage { user: Instance(0), attribute: UNKNOWN };
        let mut usages = vec![blank; starts[starts.len() - 1] as usize];
        for_each_usage(population, |used, usage| {
            let next = &mut starts[used.index() + 1];
            usages[*next as usize] = usage;
            *next += 1;
        });
        UsageIndex { starts, usages }
    }
}

fn for_each_usage(population: &Population, mut visit: impl FnMut(Instance, Usage)) {
    let mut used = Vec::new();
    for user in population.exchange.instances() {
        let shape = population.shape(user);
        for (slot, parameter) in population.exchange.parameters(user).iter().enumerate() {
            parameter.for_each_reference(&mut |instance| used.push(instance));
            if used.is_empty() {
                continue;
            }
            used.sort_unstable();
            used.dedup();
            let attribute = shape.map_or(UNKNOWN, |it| it.slots[slot].original.index() as u32);
            used.drain(..).for_each(|instance| visit(instance, Usage { user, attribute }));
        }
    }
}

impl Population {
    /// In the order of the file.
    #[inline]
    pub fn usages(&self, used: Instance) -> &[Usage] {
        let UsageIndex { starts, usages } = &self.usages;
        &usages[starts[used.index()] as usize..starts[used.index() + 1] as usize]
    }

    /// The instances that refer to `used` through `attribute`, which may be a redeclaration.
    pub fn users(&self, used: Instance, attribute: AttributeId) -> impl Iterator<Item = Instance> {
        let original = Some(self.model.attributes[attribute].original);
        self.usages(used).iter().filter(move |it| it.attribute() == original).map(|it| it.user)
    }
}
