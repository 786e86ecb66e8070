//! What is under the cursor, as far as the file alone can tell.

use std::ops::Range;

use express_runtime::{Exchange, Instance};
use express_syntax::{TextRange, TextSize};

use super::text_range;

pub(super) enum Spot {
    /// In FILE_SCHEMA.
    Schema,
    /// The name of an entity or a type.
    Named,
    /// `#12`, where it is defined or as a value. No record may have that name.
    Instance {
        number: u64,
        named: Option<Instance>,
        within: Option<Argument>,
    },
    Value(Argument),
}

/// A parameter of a record, counted through all its parts.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) record: Instance,
    pub(super) index: usize,
}

impl Spot {
    pub(super) fn at(exchange: &Exchange, offset: TextSize) -> Option<(TextRange, Spot)> {
        let at = usize::from(offset);
        let touches = |range: &Range<usize>| (range.start..=range.end).contains(&at);
        let Some(record) = exchange.instance_at(at) else {
            let start = exchange.schema_range().start;
            let statement = start..start + exchange.text()[start..].find(';')?;
            return touches(&statement).then(|| (text_range(&statement), Spot::Schema));
        };
        let (name, ranges) = (exchange.name_range(record), exchange.ranges(record));
        let index = ranges.parameters.iter().position(touches);
        let within = index.map(|index| Argument { record, index });
        let own = (name, exchange.name(record));
        let (range, spot) = if let Some((range, number)) =
            std::iter::once(&own).chain(&ranges.references).find(|(range, _)| touches(range))
        {
            (range, Spot::Instance { number: *number, named: exchange.named(*number), within })
        } else if let Some(range) =
            ranges.entities.iter().chain(&ranges.types).find(|it| touches(it))
        {
            (range, Spot::Named)
        } else {
            (&ranges.parameters[index?], Spot::Value(within?))
        };
        Some((text_range(range), spot))
    }
}
