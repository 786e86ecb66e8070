//! The names of a mapping file, for the index.

use express_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::{
    Notation, Step, StepPart, Trail, mapping, mapping_of, mapping_onto, source_map, trail,
};
use crate::{Db, File, Item, Occurrence, Role, Schema, Symbol, Ty};

/// Sorted by position.
#[salsa::tracked(returns(deref))]
pub fn occurrences<'db>(db: &'db dyn Db, file: File) -> Vec<Occurrence<'db>> {
    let mut found = source_map(db, file).occurrences.clone();
    for entry in &mapping(db, file).entries {
        entry.elements().for_each(|it| add(db, file, &it.notation, None, &mut found));
        entry
            .paths()
            .for_each(|it| add(db, file, &it.notation, Some(trail(db, file, it)), &mut found));
    }
    found.sort_by_key(|it| (it.range.start(), it.range.end()));
    found.dedup();
    found
}

fn add<'db>(
    db: &'db dyn Db,
    file: File,
    notation: &Notation<'db>,
    trail: Option<&Trail<'db>>,
    found: &mut Vec<Occurrence<'db>>,
) {
    let source = &source_map(db, file)[notation.id];
    for (id, step) in notation.steps() {
        let mut refer = |part: StepPart, symbol: Option<Symbol<'db>>| {
            let Some(symbol) = symbol else { return };
            let ranges = source[id].label_of(part).into_iter().chain([source[id].part(part)]);
            let placed = |it: TextRange| Occurrence {
                range: source.text.in_file(it),
                symbol,
                role: Role::Mapping,
            };
            found.extend(ranges.filter(|it| source.text.is_literal(*it)).map(placed));
        };
        let value = trail.and_then(|it| it.value(id)).and_then(|it| it.symbol());
        match step {
            Step::Term(term) if value.is_some() && term.attribute.is_none() => {
                refer(StepPart::Name, value);
            }
            Step::Term(term) | Step::Template(_, term) => {
                let Some(item) = term.found.item() else { continue };
                refer(StepPart::Name, Some(Symbol::Item(item)));
                let schema = term.schema.and_then(|it| file.find_schema(db, it.name));
                refer(StepPart::Schema, schema.map(Symbol::Schema));
                let listed = || {
                    let (name, viewer) = (term.attribute?.name, super::module_of(db, file).mim?);
                    let items = Ty::named(db, item).enumeration(db)?.enumeration_items(db, viewer);
                    let (_, owner) = items.into_iter().find(|it| it.0.name == name)?;
                    Some(Symbol::EnumerationItem(owner, name))
                };
                let attribute = term.member.map(|it| Symbol::Attribute(it.declared));
                refer(StepPart::Attribute, attribute.or_else(listed));
            }
            _ => refer(StepPart::Name, value),
        }
    }
}

/// The entities, types and rules of either side that a mapping's entries name.
#[salsa::tracked]
pub fn items_named<'db>(db: &'db dyn Db, file: File) -> FxHashSet<Item<'db>> {
    let mut found = FxHashSet::default();
    for entry in &mapping(db, file).entries {
        found.extend(entry.subject.entity.into_iter().chain(entry.subject.target));
        found.extend(entry.paths().filter_map(|it| it.extension?.select));
        found.extend(entry.rows.iter().flat_map(|row| &row.rules).filter_map(|it| it.1));
        let paths = entry.paths().map(|it| &it.notation);
        for (_, step) in
            entry.elements().map(|it| &it.notation).chain(paths).flat_map(Notation::steps)
        {
            if let Step::Term(term) | Step::Template(_, term) = step {
                found.extend(term.found.item());
            }
        }
    }
    found
}

/// Whether the mapping of the module that `schema` belongs to names `item`, or something that the
/// schema has only by way of it.
pub fn is_needed_by_mapping<'db>(db: &'db dyn Db, schema: Schema<'db>, item: Item<'db>) -> bool {
    let mut files = mapping_of(db, schema).into_iter().chain(mapping_onto(db, schema));
    files.any(|file| {
        let named = items_named(db, file);
        let types = item.members(db).iter().filter_map(|it| it.ty(db).innermost().item());
        let mut brought = item.lineage(db).iter().copied().chain(types);
        named.contains(&item)
            || brought.any(|it| named.contains(&it) && schema.name_of(db, it).is_none())
    })
}
