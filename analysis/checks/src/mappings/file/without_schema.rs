//! A mapping whose ARM or MIM is missing.

use express_hir::mapping::table;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    NO_SCHEMA = "mapping-without-schema", Warning,
    "The ARM or the MIM of a mapping cannot be found.",
    "They are looked for in `arm.exp` and `mim.exp` beside the mapping, and then as the schemas \
     `NAME_arm` and `NAME_mim`. Without them only the notation is checked.",
    "-- file: pump/mapping.yaml\nae:\n- entity: Pump\n  aimelt: pump\n";
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let Some(table) = table(cx.db, cx.file).filter(|it| !it.is_malformed()) else { return };
    let (files, unchecked) = match (cx.arm, cx.mim) {
        _ if cx.mapping.entries.is_empty() => return,
        (Some(_), Some(_)) => return,
        (None, None) => ("`arm.exp` or `mim.exp`", "its names"),
        (None, _) => ("`arm.exp`", "its headings"),
        (_, None) => ("`mim.exp`", "the names in its paths"),
    };
    let message = format!("there is no {files} for this mapping, so {unchecked} are not checked");
    cx.findings.push(Finding::new(NO_SCHEMA, table.head, message));
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn a_mapping_away_from_its_schemas_finds_them_by_name() {
        let yaml = "ae:\n- entity: <<express:Pump_arm.Pump>>\n  aimelt: pumps\n".to_owned();
        for (name, text) in [("docs/module.xml", xml_path("pumps")), ("docs/mapping.yaml", yaml)] {
            let (db, file) = with_mapping(name, &text);
            let codes: Vec<_> = faults(&db, file).iter().map(|it| it.code.name()).collect();
            assert_eq!(codes, ["mapping-unknown-name"]);
        }
    }

    #[test]
    fn without_them_the_notation_is_still_checked() {
        let (db, file) = with_mapping("other/mapping.yaml", "ae:\n- entity: A\n  refpath: a (b\n");
        let codes: Vec<_> = faults(&db, file).iter().map(|it| it.code.name()).collect();
        assert_eq!(codes, ["mapping-without-schema", "path-syntax"]);
    }
}
