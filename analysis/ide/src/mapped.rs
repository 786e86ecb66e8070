//! The bridge between an ARM and its mapping.

use express_analysis::mapping::{self, Entry, Module};
use express_analysis::{Database, File, Schema, Symbol};

/// The entries that map an ARM entity, attribute or subtype constraint.
pub(super) fn entries_of<'db>(db: &'db Database, symbol: Symbol<'db>) -> Vec<Entry<'db>> {
    let schema = match symbol {
        Symbol::Item(item) => item.schema(db),
        Symbol::Attribute(attribute) => attribute.entity.schema(db),
        _ => return Vec::new(),
    };
    // The search reads every mapping, which the names of other schemas should not wait for.
    let is_arm = schema.is_arm(db) || mapping::mapping_of(db, schema).is_some();
    if is_arm { mapping::entries_for(db, symbol) } else { Vec::new() }
}

/// The one of a mapping file's two schemas in which `symbol` has a name.
pub(super) fn viewer<'db>(
    db: &'db Database,
    file: File,
    symbol: Symbol<'db>,
) -> Option<Schema<'db>> {
    let Symbol::Item(item) = symbol else { return None };
    let Module { arm, mim } = mapping::module_of(db, file);
    mim.into_iter().chain(arm).find(|schema| schema.name_of(db, item).is_some())
}
