//! Guesses a name of the MIM: for an ARM entity, or for one that is misspelt.

use express_hir::mapping::elements_of;
use express_hir::{Db, File, Ident, Item, Schema};

use crate::network::network;

/// Longer names are not typed by hand, and comparing them would take long.
const LONGEST_NAME: usize = 200;

/// The part of their words that two lower-case names share, from 0 to 1.
pub(crate) fn word_overlap(a: &str, b: &str) -> f32 {
    let shared = a.split('_').filter(|word| b.split('_').any(|it| it == *word)).count();
    (2.0 * shared as f32 / (a.split('_').count() + b.split('_').count()) as f32).min(1.0)
}

/// The entities of the MIM `schema` that an ARM entity of `file` may map to, the likeliest first.
pub fn likely_elements<'db>(
    db: &'db dyn Db,
    file: File,
    schema: Schema<'db>,
    entity: Item<'db>,
) -> Vec<Item<'db>> {
    let supertypes = entity.lineage(db).iter().rev().filter(|&&it| it != entity);
    let inherited = supertypes.filter_map(|&it| elements_of(db, file, it)).next().unwrap_or(&[]);
    let mut scored = Vec::new();
    for named in network(db, schema).vertices.iter().filter(|it| it.is_entity) {
        let words = word_overlap(entity.name(db).as_str(), named.ident.name.as_str());
        let kinship = match inherited.iter().any(|&it| named.item.is_a(db, it)) {
            true if inherited.contains(&named.item) => 0.95,
            true => 0.3,
            false => 0.0,
        };
        scored.push((words * words + kinship + if words == 1.0 { 1.0 } else { 0.0 }, named.item));
    }
    scored.retain(|it| it.0 > 0.0);
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|it| it.1).collect()
}

/// At most `limit` of `names` that are most like `written`, in letters or in words.
pub fn nearest_names(
    written: &str,
    names: impl Iterator<Item = Ident>,
    limit: usize,
) -> Vec<Ident> {
    let written: String = written.to_lowercase().chars().take(LONGEST_NAME).collect();
    let likeness = |ident: Ident| {
        let name = ident.name.as_str();
        let letters = strsim::normalized_damerau_levenshtein(&written, name) as f32;
        let part = if name.contains(&written) { 0.5 + letters / 2.0 } else { 0.0 };
        letters.max(part).max(0.9 * word_overlap(&written, name))
    };
    let names = names.filter(|it| it.as_str().len() <= LONGEST_NAME);
    let mut scored: Vec<_> = names.map(|it| (likeness(it), it)).filter(|it| it.0 >= 0.5).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.as_str().cmp(b.1.as_str())));
    scored.into_iter().take(limit).map(|it| it.1).collect()
}
