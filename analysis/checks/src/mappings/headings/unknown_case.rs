//! A case that nothing declares, or that is declared twice.

use express_hir::Ident;
use express_hir::mapping::{MappingEntry, Notation, cases_of, contents};
use express_syntax::TextRange;
use rustc_hash::FxHashSet;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    UNKNOWN_CASE = "mapping-unknown-case", Warning,
    "An alternative refers to a case that is not declared, or declares one twice.",
    "`alt_map` declares a case with `id`, and `alt` with `#1:`. `alt_map.inc` and the labels in a \
     path refer to those of the entry or of its entity.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    alt_map:
    - alt_map_inc: 2
      aimelt: asset.tag
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let mut cases = Cases::default();
    cx.on_entries(|cx, entry| {
        if !entry.is_attribute() {
            cases = Cases::of(cx, entry);
        }
        let own: FxHashSet<Ident> = declared_by(cx, entry);
        let mut found = Vec::new();
        let mut ids = FxHashSet::default();
        for (row, written) in entry.rows.iter().zip(cx.syntax(entry).rows()) {
            if let Some((id, word)) = row.id.zip(written.id.as_ref()).filter(|it| !ids.insert(it.0))
            {
                found.push(Finding::new(
                    UNKNOWN_CASE,
                    word.range,
                    format!("this entry already has a case `{id}`"),
                ));
            }
            let included = row.included.zip(written.included.as_ref().map(|it| it.range));
            let used = included
                .into_iter()
                .chain(row.paths.iter().flat_map(|it| labels(cx, &it.notation)));
            found.extend(used.filter(|it| !own.contains(&it.0)).filter_map(|it| cases.check(it)));
        }
        found
    });
}

/// Labels in the MIM element or in a description also tell cases apart, for the path to refer to.
fn declared_by<'db>(cx: &MappingContext<'db>, entry: &MappingEntry<'db>) -> FxHashSet<Ident> {
    let in_elements = entry.elements().flat_map(|it| labels(cx, &it.notation)).map(|it| it.0);
    let rows = cx.syntax(entry).rows().iter();
    let prose = rows.filter_map(|row| contents(cx.db, cx.file).details(row)?.description.as_ref());
    let marked = prose.flat_map(|text| text.as_str().split('#').skip(1));
    let in_prose = marked.filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric()).next());
    entry.cases().chain(in_elements).chain(in_prose.map(Ident::new)).collect()
}

fn labels(cx: &MappingContext<'_>, notation: &Notation<'_>) -> Vec<(Ident, TextRange)> {
    let source = &cx.source[notation.id];
    let groups =
        notation.steps().filter_map(|(id, _)| Some((notation.group(id)?, &source[id].marks)));
    let labels = groups.flat_map(|(group, marks)| group.labels.iter().zip(marks));
    labels.map(|(label, range)| (*label, source.text.in_file(*range))).collect()
}

/// The cases that an entity declares, for its attributes to refer to.
#[derive(Default)]
struct Cases {
    declared: FxHashSet<Ident>,
    /// False if a mapping that is not at hand may declare more.
    is_complete: bool,
}

impl Cases {
    fn of<'db>(cx: &MappingContext<'db>, entry: &MappingEntry<'db>) -> Cases {
        let Some(entity) = entry.subject.entity else { return Cases::default() };
        let mut declared: FxHashSet<_> = declared_by(cx, entry);
        let mut is_complete = true;
        for &entity in entity.lineage(cx.db) {
            let cases = cases_of(cx.db, cx.file, entity);
            is_complete &= cases.is_some();
            declared.extend(cases.into_iter().flatten());
        }
        Cases { declared, is_complete }
    }

    fn check<'db>(&self, (case, range): (Ident, TextRange)) -> Option<Finding<'db>> {
        if !self.is_complete || self.declared.contains(&case) {
            return None;
        }
        let mut message = format!("neither this entry nor its entity declares a case `{case}`");
        if (1..100).contains(&self.declared.len()) {
            let mut declared: Vec<_> = self.declared.iter().map(|it| it.as_str()).collect();
            declared.sort_unstable();
            message += &format!("; the entity has {}", listed(declared, "and"));
        }
        Some(Finding::new(UNKNOWN_CASE, range, message))
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn a_label_needs_its_case() {
        entries(
            &[
                &place(r#"<alt_map alt_map.inc="1"><aimelt>pump.home</aimelt></alt_map>"#),
                &place("<alt>#1: at home</alt><refpath>#2: (pump.home)</refpath>"),
                &place("<refpath>#7: (pump.home)</refpath>"),
            ],
            expect![[r#"
            mapping-unknown-case `1`: neither this entry nor its entity declares a case `1`
            mapping-unknown-case `#2:`: neither this entry nor its entity declares a case `2`
            mapping-unknown-case `#7:`: neither this entry nor its entity declares a case `7`
        "#]],
        );
    }

    #[test]
    fn cases_come_from_the_entity_and_from_the_element() {
        accepted_entries(&[
            &place("<description>#1: at home</description><refpath>#1: (pump.home)</refpath>"),
            &bilge(
                r#"<alt_map id="1"><aimelt>pump</aimelt></alt_map><aa attribute="tag" inherited_from_entity="Pump" inherited_from_module="pump"><alt_map alt_map.inc="1"><aimelt>pump.tag</aimelt></alt_map></aa>"#,
            ),
            &attribute(
                r#"attribute="tag""#,
                "<aimelt>#1: (pump.tag) #2: (pump.seal)</aimelt><refpath>#1: (pump.tag) #2: (pump.seal)</refpath>",
            ),
        ]);
    }
}
