//! An ARM or a MIM that is not named after the folder of its module.

use std::path::Path;

use express_hir::{Db, Schema};
use express_syntax::express::Kind;

use crate::diagnostics::{Finding, declare_codes};
use crate::schemas::SchemaContext;

declare_codes! {
    MISNAMED_SCHEMA = "misnamed-schema", Warning,
    "The schema of a module is not named after its folder.",
    "`modules/NAME/arm.exp` declares `NAME_arm`, and `mim.exp` declares `NAME_mim`. ISO's tools find \
     a schema by that rule. A file that is not in a folder of `modules` may be named freely.",
    "-- file: modules/pump/arm.exp\nSCHEMA Valve_arm;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let (db, schema) = (cx.db, cx.schema);
    if let Some((folder, side)) = expected_name(db, schema)
        && let Some(name) = schema.node(db).token(Kind::Name)
    {
        let message =
            format!("the schema in `{folder}/{side}.exp` should be called `{folder}_{side}`");
        cx.findings.push(Finding::new(MISNAMED_SCHEMA, name.range(), message));
    }
}

/// The two parts of the name that a misnamed schema should have.
pub(super) fn expected_name<'db>(
    db: &'db dyn Db,
    schema: Schema<'db>,
) -> Option<(&'db str, &'db str)> {
    let file = schema.file(db);
    let (folder, side) = module_and_side(file.path(db))?;
    let stem = schema.name(db).as_str().strip_suffix(side).and_then(|it| it.strip_suffix('_'));
    let is_misnamed = !stem.is_some_and(|it| it.eq_ignore_ascii_case(folder))
        && file.schemas(db).len() == 1
        // A MIM without interfaces is the long form of an application protocol.
        && (side == "arm" || schema.module_name(db).is_some() || !schema.interfaces(db).is_empty());
    is_misnamed.then_some((folder, side))
}

fn module_and_side(path: &Path) -> Option<(&str, &str)> {
    let mut backwards = path.iter().rev();
    let side = Path::new(backwards.next()?).file_stem()?.to_str()?;
    let folder = backwards.next().filter(|_| matches!(side, "arm" | "mim"))?;
    (backwards.next()? == "modules").then_some((folder.to_str()?, side))
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn only_a_folder_of_modules_gives_names() {
        check(
            "-- file: modules/pump/arm.exp
SCHEMA Pump_arm; END_SCHEMA;
-- file: modules/pump/mim.exp
SCHEMA Pumps_mim; END_SCHEMA; --! misnamed-schema
-- file: drafts/new/arm.exp
SCHEMA Valve_arm; END_SCHEMA;",
        );
    }
}
