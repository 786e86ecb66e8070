//! A misspelt field.

use express_hir::mapping::table;
use express_syntax::mapping::ProblemKind;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    UNKNOWN_FIELD = "mapping-unknown-field", Warning,
    "A field has almost the name of one that is read.",
    "Its content would go unchecked, and other tools would drop it too.",
    module!("ae:
- entity: Pump
  aimelt: pump
  refpth: pump <= asset
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let problems = table(cx.db, cx.file).into_iter().flat_map(|table| &table.problems);
    let misspelt = problems.filter(|it| it.kind == ProblemKind::Misspelt);
    cx.findings.extend(misspelt.map(|it| Finding::new(UNKNOWN_FIELD, it.range, &it.message)));
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_field_that_was_meant_is_named() {
        entries(
            &[r#"<ae entity="Pump"><aimelt>pump</aimelt><refpth>pump</refpth></ae>"#],
            expect![[r#"
            mapping-unknown-field `refpth`: `refpth` is not read; did you mean `refpath`?
        "#]],
        );
    }
}
