//! Where `#12` is defined and used. This needs no schema.

use express_runtime::Exchange;
use express_syntax::{TextRange, TextSize};

use super::spot::Spot;
use super::text_range;

/// The reference under the cursor, the name that it refers to, and the record of that.
pub fn instance_definition(exchange: &Exchange, offset: TextSize) -> Option<[TextRange; 3]> {
    let (origin, Spot::Instance { named, .. }) = Spot::at(exchange, offset)? else { return None };
    let (name, record) = (exchange.name_range(named?), exchange.ranges(named?).whole);
    Some([origin, text_range(&name), text_range(&record)])
}

/// In the order of the text, each with whether it is the definition.
pub fn instance_references(exchange: &Exchange, offset: TextSize) -> Vec<(TextRange, bool)> {
    let Some((_, Spot::Instance { number, named, .. })) = Spot::at(exchange, offset) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for record in exchange.instances() {
        if exchange.name(record) == number {
            found.push((text_range(&exchange.name_range(record)), true));
        }
        // Scanning a record again is slow, and only a dangling reference needs it everywhere.
        let mut may_refer = named.is_none();
        for parameter in exchange.parameters(record).iter() {
            parameter.for_each_reference(&mut |used| may_refer |= Some(used) == named);
        }
        if may_refer {
            let references = exchange.ranges(record).references.into_iter();
            found.extend(
                references.filter(|it| it.1 == number).map(|it| (text_range(&it.0), false)),
            );
        }
    }
    found
}
