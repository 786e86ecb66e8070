//! Links above a declaration to its subtypes, extensions and mapping, and above a mapping entry
//! back to the ARM.

use express_analysis::{Attribute, Database, Db, File, FileKind, Item, Location, Symbol, mapping};
use express_syntax::TextRange;

use crate::mapped;
use crate::target::qualified;
use crate::text::counted;

pub struct Lens {
    pub range: TextRange,
    pub title: String,
    /// Never empty.
    pub places: Vec<Location>,
}

pub fn lenses(db: &Database, file: File) -> Vec<Lens> {
    if file.kind(db) != FileKind::Express {
        return to_arm(db, file);
    }
    let mut lenses: Vec<Lens> = Vec::new();
    for &item in file.schemas(db).iter().flat_map(|schema| schema.items(db)) {
        db.unwind_if_revision_cancelled();
        lenses.extend(to_specialisations(db, item));
        let attributes = item.entity(db).into_iter().flat_map(|entity| &entity.attributes);
        let attributes =
            attributes.map(|it| Symbol::Attribute(Attribute { entity: item, name: it.ident.name }));
        let symbols = std::iter::once(Symbol::Item(item)).chain(attributes);
        lenses.extend(symbols.filter_map(|symbol| to_mapping(db, symbol)));
    }
    lenses
}

fn to_specialisations<'db>(db: &'db Database, item: Item<'db>) -> Option<Lens> {
    let (noun, below): (&str, Vec<Item<'db>>) = match item.is_entity(db) {
        true => ("subtype", item.subtypes(db).collect()),
        false => ("extension", item.extensions(db).collect()),
    };
    let places: Vec<Location> =
        below.into_iter().filter_map(|it| Symbol::Item(it).location(db)).collect();
    above(db, Symbol::Item(item), counted(places.len(), noun), places)
}

fn to_mapping<'db>(db: &'db Database, symbol: Symbol<'db>) -> Option<Lens> {
    let entries = mapped::entries_of(db, symbol).into_iter();
    let places: Vec<Location> =
        entries.map(|it| Location { file: it.file, range: it.heading }).collect();
    above(db, symbol, counted(places.len(), "mapping"), places)
}

fn above<'db>(
    db: &'db Database,
    symbol: Symbol<'db>,
    title: String,
    places: Vec<Location>,
) -> Option<Lens> {
    places.first()?;
    Some(Lens { range: symbol.location(db)?.range, title, places })
}

fn to_arm(db: &Database, file: File) -> Vec<Lens> {
    let lenses = mapping::entries(db, file).into_iter().filter_map(|entry| {
        let title = match entry.subject {
            Symbol::Item(item) => qualified(db, item),
            Symbol::Attribute(it) => format!("{}.{}", qualified(db, it.entity), it.ident(db)),
            _ => return None,
        };
        Some(Lens { range: entry.heading, title, places: vec![entry.subject.location(db)?] })
    });
    lenses.collect()
}
