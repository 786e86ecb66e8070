//! The places that name the same thing as the cursor.

use express_analysis::{Database, File, Location, Occurrence, Role, Symbol};
use express_syntax::{TextRange, TextSize};

use crate::target::{Target, unaliased};

/// In the order of paths, and then of the text.
pub fn references(
    db: &Database,
    file: File,
    offset: TextSize,
    with_declaration: bool,
) -> Vec<Location> {
    let symbols = Target::at(db, file, offset).map(|it| it.symbols).unwrap_or_default();
    let found = symbols.into_iter().flat_map(|symbol| express_analysis::references(db, symbol));
    let mut places: Vec<Location> = found
        .filter(|(_, it)| with_declaration || it.role != Role::Declaration)
        .map(|(file, it)| Location { file, range: it.range })
        .collect();
    places.sort_by_key(|place| (place.file.path(db), place.range.start()));
    places.dedup();
    places
}

pub fn highlights(db: &Database, file: File, offset: TextSize) -> Vec<(TextRange, Role)> {
    let Some(Target { symbols, .. }) = Target::at(db, file, offset) else { return Vec::new() };
    let range = match symbols[..] {
        [Symbol::Local(item, _)] => item.range(db),
        _ => TextRange::up_to(TextSize::of(file.text(db))),
    };
    let same: Vec<Occurrence<'_>> =
        file.occurrences_where(db, range, |it| symbols.contains(&unaliased(db, it)));
    let mut found: Vec<(TextRange, Role)> = same.iter().map(|it| (it.range, it.role)).collect();
    found.dedup_by_key(|(range, _)| *range);
    found
}
