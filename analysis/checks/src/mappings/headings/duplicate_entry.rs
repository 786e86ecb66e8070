//! Two entries for one thing.

use express_hir::mapping::{EntryKind, MappingRow, Subject};
use express_hir::{FileKind, Symbol};
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    DUPLICATE_ENTRY = "mapping-duplicate-entry", Warning,
    "An entity, an attribute or a constraint has two entries.",
    "An attribute has one entry for each `assertion_to`. Several ways to map one thing are \
     alternatives of one entry (`alt_map`).",
    module!("ae:
- entity: Pump
  aimelt: pump
- entity: Pump
  aimelt: asset
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let mut first = FxHashMap::default();
    let mut repeated = None;
    cx.on_entries(|cx, entry| {
        let Subject { entity, attribute, target, .. } = entry.subject;
        let symbol = attribute.map(|it| Symbol::Attribute(it.original)).or(entry.symbol())?;
        // An entry that only holds attributes may be split, and `*` may stand for other members.
        let cases: Vec<_> =
            entry.rows.iter().filter(|it| it.says_something()).map(MappingRow::case).collect();
        if cases.is_empty() || target.is_none() && entry.assertion.is_some() {
            return None;
        }
        let earlier = *first.entry((symbol, entity, target, cases)).or_insert(entry.id);
        // What stands in a repeated entry is repeated with it.
        if earlier == entry.id || repeated.is_some_and(|it| entry.kind == EntryKind::Attribute(it))
        {
            return None;
        }
        repeated = Some(entry.id).filter(|_| !entry.is_attribute());
        let mut message = format!("`{}` already has an entry", entry.name);
        if let Some(target) = target {
            message += &format!(" for `{}`", cx.name(target));
        }
        let (text, syntax) = (cx.file.text(cx.db), cx.syntax(entry));
        let original = &text[cx.syntax(&cx.mapping[earlier]).range()];
        let is_copy =
            original.lines().map(str::trim).eq(text[syntax.range()].lines().map(str::trim));
        message += if is_copy {
            ", of which this is a copy"
        } else {
            "; remove one, or make them alternatives of one entry"
        };
        let finding = Finding::new(DUPLICATE_ENTRY, syntax.heading().range, message)
            .related(symbol, format!("`{}` is declared here", entry.name));
        Some(match removal(cx, syntax.range()).filter(|_| is_copy) {
            Some(range) => finding.fix(Safety::Safe, "Remove the copy", range, ""),
            None => finding,
        })
    });
}

/// The lines of an entry, if it has them to itself.
fn removal(cx: &MappingContext<'_>, entry: TextRange) -> Option<TextRange> {
    let text = cx.file.text(cx.db);
    let before = text[..usize::from(entry.start())].trim_end_matches([' ', '\t']);
    let before =
        if cx.file.kind(cx.db) == FileKind::Yaml { before.strip_suffix('-')? } else { before };
    let before = before.trim_end_matches([' ', '\t']).strip_suffix('\n')?;
    let rest = text[usize::from(entry.end())..].split(['\r', '\n']).next()?;
    let start = TextSize::of(before.strip_suffix('\r').unwrap_or(before));
    rest.trim().is_empty().then(|| TextRange::new(start, entry.end() + TextSize::of(rest)))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_second_is_reported() {
        entries(
            &[
                &PUMP.repeat(2),
                &attribute(
                    r#"attribute="tag""#,
                    r#"<aimelt>pump.tag</aimelt></aa><aa attribute="tag"><aimelt>pump.seal</aimelt>"#,
                ),
            ],
            expect![[r#"
                mapping-duplicate-entry `Pump`: `Pump` already has an entry, of which this is a copy
                mapping-duplicate-entry `tag`: `tag` already has an entry; remove one, or make them alternatives of one entry
            "#]],
        );
    }

    #[test]
    fn another_target_is_another_entry() {
        accepted_entries(&[&(extension("Pump", "surveyed", "survey_item = pump")
            + &extension("Bilge_pump", "surveyed", "survey_item = pump")[PUMP.len()..])]);
    }

    #[test]
    fn a_copy_is_one_finding_and_is_removed() {
        let in_xml =
            format!("\n  {}", attribute(r#"attribute="tag""#, "<aimelt>pump.tag</aimelt>"));
        let in_yaml = "- entity: Pump\r\n  aimelt: pump\r\n  aa:\r\n  - attribute: tag\r\n    aimelt: pump.tag\r\n";
        let tables = |times: usize| {
            [
                (XML, xml(&(in_xml.repeat(times) + "\n"))),
                (YAML, format!("ae:\r\n{}", in_yaml.repeat(times))),
            ]
        };
        for ((name, twice), (_, once)) in tables(2).into_iter().zip(tables(1)) {
            let (mut db, file) = with_mapping(name, &twice);
            let [found] = &faults(&db, file)[..] else { panic!("{twice}") };
            apply(&mut db, &found.fixes[0]);
            assert_eq!(file.text(&db), once);
        }
    }
}
