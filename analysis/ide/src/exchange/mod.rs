//! Features in an exchange file. The file is no input of the database: it may be far larger than
//! all the schemas, and nothing in them depends on it.

mod attributes;
mod hover;
mod instances;
mod rules;
mod spot;
#[cfg(test)]
mod tests;

use std::ops::Range;

use express_analysis::{Database, Db, Item, Location, Name, Schema, Symbol};
use express_runtime::Exchange;
use express_syntax::{TextRange, TextSize};

pub use self::instances::{instance_definition, instance_references};
pub use self::rules::{RuleKey, rules};
use self::spot::Spot;
use crate::understand::{Hint, HintKind};

/// An exchange file, with the schema that it names if the project has that.
#[derive(Clone, Copy)]
pub struct Reading<'db> {
    pub db: &'db Database,
    pub schema: Option<Schema<'db>>,
    pub exchange: &'db Exchange,
}

/// The reader takes no file whose offsets would not fit.
pub fn text_range(bytes: &Range<usize>) -> TextRange {
    TextRange::new(TextSize::new(bytes.start as u32), TextSize::new(bytes.end as u32))
}

impl<'db> Reading<'db> {
    /// The text under the cursor, and what declares it in the schema: the entity of a record or of
    /// `#12`, the type of a typed value, or the attribute of any other value.
    pub fn declarations(self, offset: TextSize) -> Option<(TextRange, Vec<Location>)> {
        let (range, spot) = Spot::at(self.exchange, offset)?;
        let symbols: Vec<Symbol<'db>> = match spot {
            Spot::Schema => vec![Symbol::Schema(self.schema?)],
            Spot::Named => vec![Symbol::Item(self.item(&self.exchange.text()[range])?)],
            Spot::Instance { named, .. } => {
                let parts = self.exchange.form(named?).parts().iter();
                parts.filter_map(|(name, _)| self.item(name)).map(Symbol::Item).collect()
            }
            Spot::Value(slot) => vec![Symbol::Attribute(self.attribute(slot)?)],
        };
        Some((range, symbols.into_iter().filter_map(|it| it.location(self.db)).collect()))
    }

    /// The name of its attribute before each value.
    pub fn hints(self, range: TextRange) -> Vec<Hint> {
        /// A client may ask for a whole file, of which it shows a page.
        const MOST_RECORDS: usize = 5000;
        let exchange = self.exchange;
        let mut hints = Vec::new();
        let first = exchange.instance_at(range.start().into()).map_or(0, |it| it.index());
        for instance in exchange.instances().skip(first).take(MOST_RECORDS) {
            self.db.unwind_if_revision_cancelled();
            let ranges = exchange.ranges(instance);
            if ranges.whole.start > range.end().into() {
                break;
            }
            let named = ranges.parameters.iter().zip(self.attributes(instance));
            hints.extend(named.map(|(value, attribute)| Hint {
                offset: text_range(value).start(),
                label: format!("{}:", attribute.ident(self.db)),
                kind: HintKind::Parameter,
            }));
        }
        hints.retain(|hint| range.contains_inclusive(hint.offset));
        hints
    }

    /// A file also names what its schema interfaces only implicitly.
    fn item(self, written: &str) -> Option<Item<'db>> {
        let (db, schema) = (self.db, self.schema?);
        let name = Name::new(&written.replace(['\n', '\r'], ""));
        let implicit = || schema.interfaced(db).iter().copied().find(|it| it.name(db) == name);
        schema.lookup(db, name).item().or_else(implicit)
    }
}
