//! EXPRESS Changes (ELF 5005): one YAML document for each schema, and for each mapping.

use std::io::{self, Write};

use express_analysis::ItemKind;
use express_diff::{ChangeKind, Construct, Difference};

use super::Summary;
use crate::cli::terminal::printable;

const LISTS: [&str; 3] = ["additions", "modifications", "deletions"];

pub(super) fn write(summary: &Summary, edition: u32, out: &mut dyn Write) -> io::Result<()> {
    if summary.compared.differences.is_empty() {
        let name = summary.compared.schemas.first().map_or("", String::as_str);
        return writeln!(out, "---\nschema: {}\nversions: []", quoted(name));
    }
    for differences in summary.by_schema() {
        let schema = quoted(&differences[0].schema);
        let head = format!("---\nschema: {schema}\nversions:\n- version: {edition}");
        let (entries, items): (Vec<&Difference>, Vec<&Difference>) =
            differences.iter().partition(|it| it.construct == Construct::Mapping);
        if !items.is_empty() {
            writeln!(out, "{head}")?;
            write_items(&items, out)?;
        }
        // The format has one kind of document for a schema, and another for its mapping.
        if !entries.is_empty() {
            writeln!(out, "{head}\n  mappings:")?;
        }
        for it in entries {
            let (name, description) = (quoted(&it.item), quoted(&it.message));
            writeln!(out, "  - name: {name}\n    description: {description}")?;
        }
    }
    Ok(())
}

fn write_items(differences: &[&Difference], out: &mut dyn Write) -> io::Result<()> {
    let whole = differences.iter().filter(|it| it.construct == Construct::Schema);
    let whole: Vec<&str> = whole.map(|it| it.message.as_str()).collect();
    if !whole.is_empty() {
        writeln!(out, "  description: {}", quoted(&whole.join("; ")))?;
    }
    for list in LISTS {
        let mut own: Vec<&Difference> =
            differences.iter().copied().filter(|it| list_of(it) == Some(list)).collect();
        own.sort_by_key(|it| keyword(it.construct));
        if !own.is_empty() {
            writeln!(out, "  {list}:")?;
        }
        for same in own.chunk_by(|a, b| (a.construct, &a.item) == (b.construct, &b.item)) {
            write_item(same, out)?;
        }
    }
    Ok(())
}

fn write_item(same: &[&Difference], out: &mut dyn Write) -> io::Result<()> {
    let Difference { construct, item, .. } = same[0];
    writeln!(
        out,
        "  - type: {}\n    name: {}\n    description:",
        keyword(*construct).unwrap_or_default(),
        quoted(item)
    )?;
    same.iter().try_for_each(|it| writeln!(out, "    - {}", quoted(&it.message)))?;
    let listed: Vec<String> =
        same.iter().filter_map(|it| it.member.as_deref()).map(quoted).collect();
    if matches!(construct, Construct::Use | Construct::Reference) && !listed.is_empty() {
        writeln!(out, "    interfaced_items: [{}]", listed.join(", "))?;
    }
    Ok(())
}

/// A member that comes or goes modifies its item.
fn list_of(difference: &Difference) -> Option<&'static str> {
    keyword(difference.construct)?;
    Some(match difference.kind {
        ChangeKind::ItemAdded | ChangeKind::InterfaceAdded => LISTS[0],
        ChangeKind::ItemRemoved | ChangeKind::InterfaceRemoved => LISTS[2],
        _ => LISTS[1],
    })
}

fn keyword(construct: Construct) -> Option<&'static str> {
    Some(match construct {
        Construct::Schema | Construct::Mapping => return None,
        Construct::Use => "USE_FROM",
        Construct::Reference => "REFERENCE_FROM",
        Construct::Item(ItemKind::Entity) => "ENTITY",
        Construct::Item(ItemKind::Type) => "TYPE",
        Construct::Item(ItemKind::Function) => "FUNCTION",
        Construct::Item(ItemKind::Procedure) => "PROCEDURE",
        Construct::Item(ItemKind::Rule) => "RULE",
        Construct::Item(ItemKind::SubtypeConstraint) => "SUBTYPE_CONSTRAINT",
        Construct::Item(ItemKind::Constant) => "CONSTANT",
    })
}

/// A JSON string is one in YAML too.
fn quoted(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}
