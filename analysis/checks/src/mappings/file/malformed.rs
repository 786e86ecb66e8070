//! A file that cannot be read as a table.

use express_hir::mapping::table;
use express_syntax::TextRange;
use express_syntax::mapping::ProblemKind;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    MALFORMED = "mapping-malformed", Error,
    "The mapping file is not well-formed, or an entry has no heading.",
    "A file that is not XML or YAML gets this one error, at the first mistake, and nothing else \
     until it is mended. In XML, `<` in a path is written `&lt;`. An XML element inside a \
     path or a MIM element is an error of that entry alone.",
    module!("ae:
- entity: Pump
  aimelt: [pump
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let Some(table) = table(cx.db, cx.file) else {
        if cx.file.text(cx.db).trim().is_empty() && cx.arm.is_some() {
            cx.findings.push(Finding::new(MALFORMED, TextRange::default(), "the file is empty"));
        }
        return;
    };
    for problem in table.problems.iter().filter(|it| it.kind != ProblemKind::Misspelt) {
        let finding = Finding::new(MALFORMED, problem.range, &problem.message);
        cx.findings.push(match &problem.replacement {
            // The findings that it has hidden come with it.
            Some(text) => {
                finding.fix(Safety::Guess, format!("Change to `{text}`"), problem.range, text)
            }
            None => finding,
        });
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn a_mistake_in_the_file_is_its_only_finding() {
        entries(
            &[r#"<ae entity="Pump"><aimelt>pump</aimelt></aa></ae><ae entity="Nothing"/>"#],
            expect![[r#"
            mapping-malformed `aa`: expected `</ae>`, found `</aa>`
        "#]],
        );
    }

    #[test]
    fn an_element_in_a_path_is_an_error() {
        entries(
            &[
                &place(
                    r#"<aimelt>PATH</aimelt><refpath>pump <asset class="home"></asset> -> site</refpath>"#,
                ),
                &place(r#"<aimelt>PATH</aimelt><refpath><asset class="home"/></refpath>"#),
                &place("<aimelt>asset<b>.home</b></aimelt>"),
            ],
            expect![[r#"
            mapping-malformed `asset`: `<asset>` is an XML element, but `<refpath>` takes only text; there `<` is written `&lt;`
            mapping-malformed `asset`: `<asset>` is an XML element, but `<refpath>` takes only text; there `<` is written `&lt;`
            mapping-malformed `b`: `<b>` is an XML element, but `<aimelt>` takes only text; there `<` is written `&lt;`
        "#]],
        );
    }

    #[test]
    fn a_file_that_is_no_mapping_is_left_alone() {
        for (name, text) in [(XML, "<module><a></module>"), (YAML, "jobs: [build")] {
            let (db, file) = with_mapping(name, text);
            assert_eq!(db.diagnostics(file), []);
        }
    }

    #[test]
    fn what_cannot_be_seen_is_named() {
        for (text, message) in [
            (" \n", "the file is empty"),
            ("ae:\n- entity:\u{a0}Pump\n  aimelt: pump\n", "a no-break space (U+00A0)"),
        ] {
            let (db, file) = with_mapping(YAML, text);
            let [found] = &db.diagnostics(file)[..] else { panic!("{text}") };
            assert!(found.message.contains(message), "{found:?}");
        }
    }
}
