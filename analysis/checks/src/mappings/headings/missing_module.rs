//! An entry for another module's entity that does not say so.

use express_hir::FileKind;
use express_hir::mapping::{EntryKind, EntrySyntax, module_name};
use express_syntax::{TextRange, TextSize};

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    MISSING_MODULE = "mapping-missing-module", Hint,
    "An entry is about another module's entity, and has no `original_module`.",
    "With it, the entry is printed as an extension of that module's mapping. Without it, it reads \
     as if this module declared the entity.",
    "-- file: pump/mapping.yaml
ae:
- entity: Valve
  aimelt: asset
-- file: pump/arm.exp
SCHEMA Pump_arm;
USE FROM Valve_arm;
END_SCHEMA;
-- file: valve/arm.exp
SCHEMA Valve_arm;
ENTITY Valve; END_ENTITY;
END_SCHEMA;
";
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_entries(|cx, entry| {
        let db = cx.db;
        let item = match entry.kind {
            EntryKind::Entity => entry.subject.entity?,
            EntryKind::Constraint => entry.subject.constraint?,
            EntryKind::Attribute(_) => return None,
        };
        let (arm, home) = (cx.arm?, item.schema(db));
        if entry.original_module.is_some()
            || home == arm.schema
            || !home.is_arm(db)
            || !arm.draws_on(home)
        {
            return None;
        }
        let (module, range) = (module_name(db, home), cx.syntax(entry).heading().range);
        let message = format!(
            "`{}` comes from the module `{module}`, which `original_module` should say",
            entry.name
        );
        let finding = Finding::new(MISSING_MODULE, range, message).with_declaration(db, item);
        Some(match addition(cx, cx.syntax(entry), &module) {
            Some((at, text)) => {
                finding.fix(Safety::Safe, "Add `original_module`", TextRange::empty(at), text)
            }
            None => finding,
        })
    });
}

/// A field right after the heading, in XML or in a YAML block.
fn addition(
    cx: &MappingContext<'_>,
    entry: EntrySyntax<'_>,
    module: &str,
) -> Option<(TextSize, String)> {
    let (text, end) = (cx.file.text(cx.db), entry.heading().range.end());
    let rest = &text[usize::from(end)..];
    if cx.file.kind(cx.db) == FileKind::Xml {
        let quote = rest.find(['"', '\''])?;
        return Some((
            end + TextSize::of(&rest[..=quote]),
            format!(" original_module=\"{module}\""),
        ));
    }
    let line = &rest[..rest.find(['\r', '\n'])?];
    let before = text[..usize::from(entry.range().start())].rsplit(['\r', '\n']).next()?;
    let is_block =
        before.chars().all(|c| " -".contains(c)) && !text[entry.range()].starts_with('{');
    let line_end = if rest[line.len()..].starts_with("\r\n") { "\r\n" } else { "\n" };
    let field = format!("{line_end}{}original_module: {module}", " ".repeat(before.len()));
    is_block.then(|| (end + TextSize::of(line), field))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_names_the_module() {
        entries(
            &[&extension("Pump", "surveyed", "survey_item = pump")
                .replace(r#" original_module="survey""#, "")],
            expect![[r#"
            mapping-missing-module `Survey`: `Survey` comes from the module `survey`, which `original_module` should say
              Safe Add `original_module`: <ae entity="Survey" original_module="survey">
        "#]],
        );
    }

    #[test]
    fn in_yaml_too() {
        let (mut db, file) =
            with_mapping(YAML, "ae:\r\n  - entity: Site # all\r\n    aimelt: site\r\n");
        let fix = faults(&db, file)[0].fixes[0].clone();
        apply(&mut db, &fix);
        assert_eq!(
            file.text(&db),
            "ae:\r\n  - entity: Site # all\r\n    original_module: survey\r\n    aimelt: site\r\n"
        );
        assert_eq!(faults(&db, file), []);
    }
}
