//! What the name under the cursor stands for.

use express_analysis::{Database, File, Item, ItemKind, Symbol};
use express_syntax::{TextRange, TextSize};

use super::SymbolKind;

pub(super) struct Target<'db> {
    pub(super) range: TextRange,
    /// Never empty. An attribute that is reached through a select may be one of several.
    pub(super) symbols: Vec<Symbol<'db>>,
}

impl<'db> Target<'db> {
    /// A name that AS makes stands for its item.
    pub(super) fn at(db: &'db Database, file: File, offset: TextSize) -> Option<Target<'db>> {
        let found = file.occurrences_at(db, offset);
        let range = found.last()?.range;
        let mut symbols: Vec<Symbol<'db>> = Vec::new();
        for occurrence in found {
            let symbol = unaliased(db, occurrence.symbol);
            symbols.extend((!symbols.contains(&symbol)).then_some(symbol));
        }
        Some(Target { range, symbols })
    }

    pub(super) fn items(&self) -> impl Iterator<Item = Item<'db>> {
        self.symbols.iter().filter_map(|symbol| match symbol {
            Symbol::Item(item) => Some(*item),
            _ => None,
        })
    }
}

pub(super) fn unaliased<'db>(db: &'db Database, symbol: Symbol<'db>) -> Symbol<'db> {
    let Symbol::Alias(schema, name) = symbol else { return symbol };
    schema.lookup(db, name).item().map_or(symbol, Symbol::Item)
}

pub(super) fn kind_of<'db>(db: &'db Database, item: Item<'db>) -> SymbolKind {
    match item.kind(db) {
        ItemKind::Entity => SymbolKind::Entity,
        ItemKind::Type if item.select(db).is_some() => SymbolKind::Select,
        ItemKind::Type if item.enumeration(db).is_some() => SymbolKind::Enumeration,
        ItemKind::Type => SymbolKind::Type,
        ItemKind::Function => SymbolKind::Function,
        ItemKind::Procedure => SymbolKind::Procedure,
        ItemKind::Rule => SymbolKind::Rule,
        ItemKind::SubtypeConstraint => SymbolKind::SubtypeConstraint,
        ItemKind::Constant => SymbolKind::Constant,
    }
}

/// `schema.item`, with the algorithms between them.
pub(super) fn qualified<'db>(db: &'db Database, item: Item<'db>) -> String {
    let scopes = std::iter::successors(Some(item), |item| item.parent(db));
    let mut names: Vec<&str> = scopes.map(|item| item.ident(db).as_str()).collect();
    names.push(item.schema(db).ident(db).as_str());
    names.reverse();
    names.join(".")
}
