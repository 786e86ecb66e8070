//! A set of schemas, as bits. A top module reaches hundreds, and every lookup asks.

use salsa::plumbing::AsId;
use smallvec::SmallVec;

use crate::Schema;

/// The runs of 64 ids that have a member, in order. Salsa numbers most schemas side by side.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct SchemaSet(SmallVec<[(u32, u64); 2]>);

fn run_of(schema: Schema<'_>) -> (u32, u64) {
    let index = schema.as_id().index();
    (index / u64::BITS, 1 << (index % u64::BITS))
}

impl SchemaSet {
    #[inline]
    pub(super) fn contains(&self, schema: Schema<'_>) -> bool {
        self.has_any(run_of(schema))
    }

    #[inline]
    pub(super) fn meets(&self, few: &SchemaSet) -> bool {
        few.0.iter().any(|&run| self.has_any(run))
    }

    #[inline]
    fn has_any(&self, (run, bits): (u32, u64)) -> bool {
        self.0.binary_search_by_key(&run, |it| it.0).is_ok_and(|place| self.0[place].1 & bits != 0)
    }

    pub(super) fn insert(&mut self, schema: Schema<'_>) {
        self.add_runs(&[run_of(schema)]);
    }

    pub(super) fn add_all(&mut self, other: &SchemaSet) {
        self.add_runs(&other.0);
    }

    fn add_runs(&mut self, runs: &[(u32, u64)]) {
        let mut place = 0;
        for &(run, bits) in runs {
            place += self.0[place..].iter().take_while(|it| it.0 < run).count();
            match self.0.get_mut(place).filter(|it| it.0 == run) {
                Some(known) => known.1 |= bits,
                None => self.0.insert(place, (run, bits)),
            }
        }
    }
}

impl<'db> FromIterator<Schema<'db>> for SchemaSet {
    fn from_iter<I: IntoIterator<Item = Schema<'db>>>(schemas: I) -> SchemaSet {
        let mut set = SchemaSet::default();
        schemas.into_iter().for_each(|schema| set.insert(schema));
        set
    }
}
