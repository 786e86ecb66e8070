//! An `extended_select` that has no path to extend.

use express_hir::mapping::module_name;
use express_syntax::mapping::Word;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, PathInEntry};

declare_codes! {
    WRONG_EXTENSION = "mapping-wrong-extension", Warning,
    "`extended_select` is not the select that the original module's path leads to.",
    "A `refpath_extend` continues the path whose `assertion_to` is its `extended_select`. That is \
     the extensible select of the original module, not the extension of it that this module declares.",
    "-- file: note/arm.exp
SCHEMA Note_arm;
TYPE noted = EXTENSIBLE SELECT; END_TYPE;
ENTITY Note; about : noted; END_ENTITY;
END_SCHEMA;
-- file: pump/arm.exp
SCHEMA Pump_arm;
USE FROM Note_arm;
TYPE pump_noted = SELECT BASED_ON noted WITH (Note); END_TYPE;
END_SCHEMA;
-- file: pump/mim.exp
SCHEMA Pump_mim;
ENTITY note; END_ENTITY;
END_SCHEMA;
-- file: pump/mapping.yaml
ae:
- entity: Note
  original_module: note
  aa:
  - attribute: about
    assertion_to: Note
    refpath_extend: {extended_select: pump_noted, content: note}
";
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_entries(|cx, entry| {
        let written = cx.syntax(entry).rows().iter().flat_map(|row| &row.paths);
        let paths = cx.paths_of(entry).into_iter().zip(written);
        paths
            .filter_map(|(at, written)| select(cx, at, &written.extended_select.as_ref()?.name))
            .collect::<Vec<_>>()
    });
}

fn select<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
    written: &Word,
) -> Option<Finding<'db>> {
    let (db, arm, select) = (cx.db, cx.arm?, at.path.extension?.select?);
    let (offered, name) = (&at.trail.joint.as_ref()?.offered, cx.name(select));
    if offered.contains(&select) {
        return None;
    }
    let bases = select.and_bases(db);
    // Without the original mapping, only an extension of this module's own is surely wrong.
    let declared = at.entry.subject.attribute?.ty(db).innermost().select(db);
    let own = declared.filter(|it| select.schema(db) == arm.schema && bases[1..].contains(it));
    if let Some(base) = bases.iter().copied().find(|it| offered.contains(it)).or(own) {
        let meant = base.ident(db);
        let message = format!(
            "`{name}` is an extension; the path to extend is the one to its base `{meant}`"
        );
        let finding =
            Finding::new(WRONG_EXTENSION, written.range, message).with_declaration(db, base);
        return Some(finding.fix(
            Safety::Guess,
            format!("Change to `{meant}`"),
            written.range,
            meant.as_str(),
        ));
    }
    // The select may be a part of the one that the base path leads to.
    if offered.is_empty() || offered.iter().any(|&it| arm.admits(it, select)) {
        let is_closed = !arm.select(select)?.select(db)?.is_extensible;
        let message = format!("`{name}` is not EXTENSIBLE, so no module can add to its mapping");
        return is_closed.then(|| {
            Finding::new(WRONG_EXTENSION, written.range, message).with_declaration(db, select)
        });
    }
    let module = module_name(db, at.entry.subject.entity?.schema(db));
    let message = format!(
        "`{module}` has no path to `{name}` to extend, only to {}",
        cx.names(offered, "and")
    );
    Some(Finding::new(crate::mappings::meaning::wrong_start::PATH_START, written.range, message))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_base_is_offered() {
        entries(
            &[&extension("Pump", "pump_surveyed", "survey_item = pump")],
            expect![[r#"
            mapping-wrong-extension `pump_surveyed`: `pump_surveyed` is an extension; the path to extend is the one to its base `surveyed`
              Guess Change to `surveyed`: <refpath_extend extended_select="surveyed">survey_item = pump
        "#]],
        );
    }
}
