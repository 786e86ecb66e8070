//! What specialises or realises a declaration.

use express_analysis::{Attribute, Database, File, Location, Symbol};
use express_syntax::TextSize;

use super::definition::{Destination, Jump};
use crate::mapped;
use crate::target::Target;

/// The mapping entries of an ARM name, then subtypes, extensions or redeclarations at any depth.
pub fn implementations(db: &Database, file: File, offset: TextSize) -> Option<Jump> {
    let Target { range, symbols } = Target::at(db, file, offset)?;
    let mut destinations: Vec<Destination> = Vec::new();
    for symbol in symbols {
        destinations.extend(mapped::entries_of(db, symbol).into_iter().map(|entry| Destination {
            name: Location { file: entry.file, range: entry.heading },
            whole: entry.range,
        }));
        let below: Vec<Symbol<'_>> = match symbol {
            Symbol::Item(item) => item.descendants(db).into_iter().map(Symbol::Item).collect(),
            Symbol::Attribute(attribute) => redeclarations(db, attribute),
            _ => Vec::new(),
        };
        destinations.extend(below.into_iter().filter_map(|it| Destination::of(db, it)));
    }
    Jump::new(range, destinations)
}

fn redeclarations<'db>(db: &'db Database, attribute: Attribute<'db>) -> Vec<Symbol<'db>> {
    let Some(member) = attribute.entity.member(db, attribute.name) else { return Vec::new() };
    let subtypes = attribute.entity.descendants(db).into_iter();
    let redeclared = subtypes.filter_map(|subtype| {
        let inherited = subtype.members(db).iter().find(|it| it.original == member.original)?;
        (inherited.refined.entity == subtype).then_some(Symbol::Attribute(inherited.refined))
    });
    redeclared.collect()
}
