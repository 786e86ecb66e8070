//! The named parts of a mapping table.

use express_syntax::TextRange;
use express_syntax::mapping::{self, AttributeEntry, Format, Reference, Row, Table};

use super::{Outline, Parts};

pub(super) fn outline(text: &str, format: Format) -> Outline {
    let mut outline = Outline::default();
    let Some(Table { entities, constraints, .. }) = &mapping::read(text, format) else {
        return outline;
    };
    let entities = entities.iter().map(|it| (it.range, &it.entity, &*it.rows, &*it.attributes));
    let constraints = constraints.iter().map(|it| (it.range, &it.constraint, &*it.rows, &[][..]));
    let mut entries: Vec<(TextRange, &Reference, &[Row], &[AttributeEntry])> =
        entities.chain(constraints).collect();
    entries.sort_by_key(|entry| entry.0.start());
    for (range, heading, rows, attributes) in entries {
        let outer = outline.declarations.add(None, range, &heading.name.text);
        // In YAML, an entity's alternatives may come after its attributes.
        let first_attribute = attributes.first().map_or(range.end(), |it| it.range.start());
        let is_early = |row: &(usize, &Row)| row.1.range.start() < first_attribute;
        add_cases(&mut outline.members, None, alternatives(rows).filter(is_early));
        for entry in attributes {
            outline.declarations.add(Some(outer), entry.range, &entry.attribute.name.text);
            let target = entry.assertion_to.as_ref().map(|it| &it.name.text);
            let target = target.map(|name| outline.members.add(None, entry.range, name));
            add_cases(&mut outline.members, target, alternatives(&entry.rows));
        }
        add_cases(&mut outline.members, None, alternatives(rows).filter(|row| !is_early(row)));
    }
    outline
}

fn alternatives(rows: &[Row]) -> impl Iterator<Item = (usize, &Row)> {
    rows.iter().enumerate().skip(1)
}

fn add_cases<'t>(
    members: &mut Parts,
    outer: Option<usize>,
    rows: impl Iterator<Item = (usize, &'t Row)>,
) {
    for (ordinal, row) in rows {
        let label = row.id.as_ref().or(row.included.as_ref());
        let label = label.map_or_else(|| ordinal.to_string(), |word| word.text.clone());
        members.add(outer, row.range, &format!("#{label}"));
    }
}
