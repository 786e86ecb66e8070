//! The documents that others link to, which have to be written with them.

use std::collections::BTreeSet;

use express_analysis::mapping::table;
use express_analysis::{Database, Schema, Symbol};
use express_prose::stepmod::prose_of;
use express_prose::{Descriptions, Mark, Subject};
use rayon::prelude::*;

use super::{Catalogue, Volume, VolumeId, home};

impl<'db> Catalogue<'db> {
    /// Sorted, and with `wanted` among them.
    pub(crate) fn reached_from(&self, db: &'db Database, wanted: &[VolumeId]) -> Vec<VolumeId> {
        let mut reached: BTreeSet<VolumeId> = wanted.iter().copied().collect();
        let mut last: Vec<VolumeId> = reached.iter().copied().collect();
        while !last.is_empty() && reached.len() < self.ids().count() {
            let found = last.par_iter().map_with(db.clone(), |db, &id| named_by(db, self, id));
            let found: Vec<BTreeSet<VolumeId>> = found.collect();
            last = found.into_iter().flatten().filter(|&id| reached.insert(id)).collect();
        }
        reached.into_iter().collect()
    }
}

fn named_by<'db>(db: &'db Database, all: &Catalogue<'db>, id: VolumeId) -> BTreeSet<VolumeId> {
    let volume: &Volume<'db> = &all[id];
    let of_symbol = |symbol: Symbol<'db>| all.of_schema(home(db, symbol)?);
    let mut found: BTreeSet<VolumeId> = BTreeSet::new();
    let mut add_link = |viewer: Schema<'db>, mark: &Mark| match mark {
        Mark::Module(name) => found.extend(all.of_module(name)),
        Mark::Name(path) => {
            found
                .extend(Subject::named(db, viewer, None, path).and_then(|it| of_symbol(it.symbol)));
        }
        _ => {}
    };
    for schema in volume.schemas() {
        let descriptions: Descriptions<'db> = Descriptions::of(db, schema);
        descriptions.all().for_each(|piece| piece.visit(&mut |mark| add_link(schema, mark)));
    }
    if let Some((xml, viewer)) = volume.xml().zip(volume.schemas().next()) {
        prose_of(db, xml).visit(&mut |mark| add_link(viewer, mark));
    }
    let listed = volume.schemas().flat_map(|it| it.file(db).first_occurrences_in(db, it.range(db)));
    let mut open: Vec<_> =
        volume.schemas().flat_map(|it| it.file(db).open_accesses_in(db, it.range(db))).collect();
    open.sort_by_key(|it| it.members.as_ptr());
    open.dedup_by_key(|it| it.members.as_ptr());
    let listed = listed.chain(open.iter().flat_map(|it| it.others(|_| true)));
    let mapped = volume.mapping().into_iter().flat_map(|file| file.occurrences(db));
    found.extend(listed.chain(mapped).filter_map(|it| of_symbol(it.symbol)));
    let entries =
        volume.mapping().and_then(|it| table(db, it)).into_iter().flat_map(|it| &it.entities);
    found.extend(entries.filter_map(|it| all.of_module(&it.original_module.as_ref()?.text)));
    found
}
