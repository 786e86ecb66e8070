//! An entry that maps to nothing.

use express_hir::Item;
use express_hir::mapping::{EntryKind, MappingRow, table};

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    EMPTY_ENTRY = "mapping-empty-entry", Warning,
    "An entry does not say what it maps to.",
    "It has neither a MIM element nor a path, or its element is `PATH` and it has no path.",
    module!("ae:
- entity: Pump
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let Some(table) = table(cx.db, cx.file).filter(|_| cx.mim.is_some()) else { return };
    let mut problems: Vec<_> = table.problems.iter().map(|it| it.range.start()).collect();
    problems.sort_unstable();
    cx.on_entries(|cx, entry| {
        let (name, syntax) = (entry.name, cx.syntax(entry));
        let only_holds = match entry.kind {
            EntryKind::Entity => {
                let is_foreign =
                    |it: Item<'_>| Some(it.schema(cx.db)) != cx.arm.map(|arm| arm.schema);
                entry.original_module.is_some() || entry.subject.entity.is_some_and(is_foreign)
            }
            kind => kind == EntryKind::Constraint,
        };
        // What is missing may be in a field that could not be read.
        let next = problems.get(problems.partition_point(|&at| at < syntax.range().start()));
        let message = if only_holds
            || entry.paths().next().is_some()
            || next.is_some_and(|&at| syntax.range().contains(at))
        {
            return None;
        } else if entry.elements().any(|it| it.is_path) {
            format!("`{name}` is mapped by a `PATH`, but has no reference path")
        } else if !entry.rows.iter().any(MappingRow::says_something) {
            format!("`{name}` has neither a MIM element nor a reference path")
        } else {
            return None;
        };
        Some(Finding::new(EMPTY_ENTRY, syntax.heading().range, message))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn an_entry_needs_an_element_or_a_path() {
        entries(
            &[&place("<aimelt>PATH</aimelt>"), r#"<ae entity="Pump"/>"#],
            expect![[r#"
            mapping-empty-entry `place`: `place` is mapped by a `PATH`, but has no reference path
            mapping-empty-entry `Pump`: `Pump` has neither a MIM element nor a reference path
        "#]],
        );
    }
}
