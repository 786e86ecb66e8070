//! Whether a place in the MIM can be what an ARM entity maps to.

use express_hir::Item;
use express_hir::mapping::{Scope, elements_of};
use express_hir::types::Overlap;

/// More names than this on either side of a comparison say nothing useful.
pub(super) const MAX_COMPARED: usize = 256;

/// Whether one instance can go by both names.
pub(super) fn meet<'db>(mim: Scope<'db>, a: Item<'db>, b: Item<'db>) -> bool {
    mim.admits(a, b) || mim.admits(b, a)
}

pub(super) fn meets_any<'db>(mim: Scope<'db>, item: Item<'db>, others: &[Item<'db>]) -> bool {
    others.contains(&item) || others.iter().any(|&it| meet(mim, item, it))
}

/// What an ARM entity maps to, if that is known.
pub(super) fn mapped_to<'db>(
    mim: Scope<'db>,
    entity: Option<Item<'db>>,
) -> Option<&'db [Item<'db>]> {
    elements_of(mim.db, mim.file, entity.filter(|it| it.is_entity(mim.db))?)
}

/// What those of these ARM entities that are mapped map to.
pub(super) fn all_mapped_to<'db>(
    mim: Scope<'db>,
    entities: impl IntoIterator<Item = Item<'db>>,
) -> Vec<Item<'db>> {
    entities
        .into_iter()
        .take(MAX_COMPARED)
        .filter_map(|it| mapped_to(mim, Some(it)))
        .flatten()
        .copied()
        .collect()
}

/// What an entity's supertypes and subtypes map to. An attribute may be mapped from there.
pub(super) fn relatives<'db>(mim: Scope<'db>, entity: Item<'db>) -> Vec<Item<'db>> {
    all_mapped_to(mim, entity.lineage(mim.db).iter().copied().chain(entity.descendants(mim.db)))
}

/// Whether the instance of `entity` can also be an `item`.
pub(super) fn can_also_be<'db>(mim: Scope<'db>, entity: Item<'db>, item: Item<'db>) -> bool {
    mapped_to(mim, Some(entity)).is_none_or(|own| {
        meets_any(mim, item, own)
            || own.iter().any(|&it| mim.overlap(it, item) >= Overlap::Complex)
            || meets_any(mim, item, &relatives(mim, entity))
    })
}
