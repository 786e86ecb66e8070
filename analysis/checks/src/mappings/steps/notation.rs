//! Text that is not in the notation.

use express_hir::FileKind;
use express_hir::mapping::{MappingFault, NotationSource, PlacedFault, contents};
use express_syntax::path::Mend;
use express_syntax::{TextRange, TextSize};

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    PATH_SYNTAX = "path-syntax", Error,
    "A reference path or a MIM element is not in the notation.",
    "A bracket or a quote is lost, an operator lacks a side, or the text is no path at all. \
     Nothing else is reported for that path.",
    path!("pump {pump.tag = 'P'");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let (source, step) = cx.step_of(placed).filter(|_| placed.fault.is_of_notation())?;
        let finding = |message: String| Finding::new(PATH_SYNTAX, placed.range, message);
        Some(match (&placed.fault, &source.error) {
            (_, Some((error, mend))) => {
                let finding = finding(error.message.clone());
                match *mend {
                    Some(Mend::Write(new)) => finding.rewrite(
                        Safety::Guess,
                        format!("Change to `{new}`"),
                        source,
                        &[(error.range, new)],
                    ),
                    Some(Mend::MoveToSource) => match move_to_source(cx, placed, source) {
                        Some((title, range, text)) => {
                            finding.fix(Safety::Guess, title, range, text)
                        }
                        None => finding,
                    },
                    None => finding,
                }
            }
            (MappingFault::NoLeftSide, _) => {
                finding(format!("expected a name before `{}`", source.written(step)))
            }
            (MappingFault::NoRightSide, _) => {
                finding(format!("`{}` leads nowhere", source.written(step)))
            }
            _ if cx.path_of(placed).is_none() => {
                finding("expected an entity, an attribute or `PATH`".into())
            }
            _ => finding(format!(
                "this is not a reference path: the value `{}` follows no `=`",
                source.written(step)
            )),
        })
    });
}

fn move_to_source<'db>(
    cx: &MappingContext<'db>,
    placed: &PlacedFault<'db>,
    source: &NotationSource,
) -> Option<(&'static str, TextRange, String)> {
    let rows = cx.syntax(&cx.mapping[placed.entry?]).rows();
    let mut details = rows.iter().filter_map(|row| contents(cx.db, cx.file).details(row));
    let (details, field) = details.find_map(|details| {
        let mut fields = details.element.iter().chain(&details.paths);
        Some((details, fields.find(|it| it.range.cover(it.name).contains_range(placed.range))?))
    })?;
    let (text, is_xml) = (cx.file.text(cx.db), cx.file.kind(cx.db) == FileKind::Xml);
    match &details.source {
        None if is_xml => Some((
            "Move it to `source`",
            field.range,
            format!("<source>{}</source>", &text[placed.range]),
        )),
        None => Some(("Move it to `source`", field.name, "source".to_owned())),
        Some(given) if is_xml && given.as_str().trim() == source.text.as_str().trim() => {
            let start = TextSize::of(text[..usize::from(field.range.start())].trim_end());
            Some((
                "Remove it, since `source` has it",
                TextRange::new(start, field.range.end()),
                String::new(),
            ))
        }
        Some(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn it_is_the_only_finding_of_its_path() {
        paths(
            &[
                "pump <=",
                "pump <= => asset",
                "<= asset",
                "pump {pump.tagg = 'a'",
                "pump 'a'",
                "pump_item *< survey_item",
            ],
            expect![[r#"
            path-syntax `<=`: `<=` leads nowhere
            path-syntax `<=`: `<=` leads nowhere
            path-syntax `<=`: expected a name before `<=`
            path-syntax `{`: this `{` has no closing `}`
            path-syntax `'a'`: this is not a reference path: the value `'a'` follows no `=`
            path-syntax `*<`: `*<` is not an operator; it is written `<*`
              Guess Change to `<*`: pump_item <* survey_item
        "#]],
        );
    }

    #[test]
    fn a_source_is_moved() {
        entries(
            &[
                &attribute(
                    r#"attribute="tag""#,
                    "<aimelt>pump.tag</aimelt><refpath> ISO 10303-41 </refpath>",
                ),
                &attribute(
                    r#"attribute="tag""#,
                    "<aimelt>pump.tag</aimelt><source>ISO 10303-41</source> <refpath>ISO 10303-41</refpath>",
                ),
                r#"<ae entity="Pump"><aimelt>ISO/TS 10303-1249</aimelt><refpath>pump</refpath></ae>"#,
            ],
            expect![[r#"
            path-syntax `ISO 10303-41`: `ISO 10303-41` is a source, not a reference path; it belongs in `source`
              Guess Move it to `source`: <source>ISO 10303-41</source>
            path-syntax `ISO 10303-41`: `ISO 10303-41` is a source, not a reference path; it belongs in `source`
              Guess Remove it, since `source` has it: </source>
            path-syntax `ISO/TS 10303-1249`: `ISO/TS 10303-1249` is a source, not a MIM element; it belongs in `source`
              Guess Move it to `source`: <source>ISO/TS 10303-1249</source>
        "#]],
        );
    }

    #[test]
    fn a_misspelt_keyword_is_one_mistake() {
        entries(
            &[
                &place("<aimelt>IDENTICAL MAPING</aimelt>"),
                &place("<aimelt>NO MAPPING EXTENSION</aimelt>"),
            ],
            expect![[r#"
            path-syntax `IDENTICAL MAPING`: `IDENTICAL MAPING` is not a keyword; did you mean `IDENTICAL MAPPING`?
              Guess Change to `IDENTICAL MAPPING`: <aimelt>IDENTICAL MAPPING (still faulty)
            path-syntax `NO MAPPING EXTENSION`: `NO MAPPING EXTENSION` is not a keyword; did you mean `NO MAPPING EXTENSION PROVIDED`?
              Guess Change to `NO MAPPING EXTENSION PROVIDED`: <aimelt>NO MAPPING EXTENSION PROVIDED
        "#]],
        );
    }

    #[test]
    fn a_source_is_moved_in_yaml() {
        let (mut db, file) = with_mapping(
            YAML,
            "ae:\n- entity: Pump\n  aimelt: pump\n  refpath:\n    content: ISO 10303-41\n",
        );
        expect![[r#"
            path-syntax `ISO 10303-41`: `ISO 10303-41` is a source, not a reference path; it belongs in `source`
              Guess Move it to `source`: source:
        "#]].assert_eq(&only_finding(&mut db, file));
    }
}
