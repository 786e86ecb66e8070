//! The tree of what a file declares or maps.

use express_analysis::{Database, Db, File};
use express_syntax::TextRange;
use express_syntax::mapping::{Reference, Row, Table};

use crate::SymbolKind;
use crate::declared::Declared;
use crate::source::Source;
use crate::text::shortened;

pub struct Outline {
    pub name: String,
    pub detail: Option<String>,
    pub kind: SymbolKind,
    pub range: TextRange,
    /// Within `range`.
    pub name_range: TextRange,
    pub children: Vec<Outline>,
}

pub fn outline(db: &Database, file: File) -> Vec<Outline> {
    match Source::of(db, file) {
        Source::Express(parse) => Declared::schemas(parse.root()).map(|it| of(db, it)).collect(),
        Source::Mapping(table) => entries(table),
        Source::Other => Vec::new(),
    }
}

fn of(db: &Database, declared: Declared<'_>) -> Outline {
    db.unwind_if_revision_cancelled();
    Outline {
        name: declared.name.text().to_owned(),
        detail: declared.detail(),
        kind: declared.kind,
        range: declared.range(),
        name_range: declared.name.range(),
        children: declared.members().into_iter().map(|member| of(db, member)).collect(),
    }
}

fn entries(table: &Table) -> Vec<Outline> {
    let entities = table.entities.iter().map(|entity| {
        let attributes = entity.attributes.iter().map(|it| {
            let target = it.assertion_to.as_ref().map(|to| format!("to {}", to.name.text));
            let detail = target.or_else(|| element(&it.rows));
            entry(&it.attribute, SymbolKind::Attribute, it.range, detail)
        });
        let own = entry(&entity.entity, SymbolKind::Entity, entity.range, element(&entity.rows));
        Outline { children: attributes.collect(), ..own }
    });
    let constraints = table.constraints.iter();
    let constraints =
        constraints.map(|it| entry(&it.constraint, SymbolKind::SubtypeConstraint, it.range, None));
    entities.chain(constraints).collect()
}

fn entry(name: &Reference, kind: SymbolKind, range: TextRange, detail: Option<String>) -> Outline {
    let word = name.renamed.as_ref().unwrap_or(&name.name);
    // Clients refuse a symbol without a name.
    let name = if word.text.trim().is_empty() { "?".to_owned() } else { word.text.clone() };
    let range = range.cover(word.range);
    Outline { name, detail, kind, range, name_range: word.range, children: Vec::new() }
}

fn element(rows: &[Row]) -> Option<String> {
    let element = rows.iter().find_map(|row| row.element.as_ref())?;
    Some(shortened(element.as_str().split_whitespace().collect::<Vec<_>>().join(" "), 80))
}
