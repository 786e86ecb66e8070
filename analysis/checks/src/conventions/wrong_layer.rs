//! An interface between the requirements of a module and their interpretation.

use express_hir::{Layer, Symbol};

use super::misnamed_schema::expected_name;
use crate::diagnostics::{Finding, declare_codes};
use crate::schemas::SchemaContext;

declare_codes! {
    WRONG_LAYER = "wrong-layer", Warning,
    "An ARM interfaces a MIM or USEs a resource, or a MIM interfaces an ARM.",
    "An ARM builds on other ARMs, and a MIM on MIMs and resources. Only the mapping joins the two. \
     An ARM may REFERENCE a resource, as many do for its functions.",
    "SCHEMA Asset_mim;\nENTITY asset;\nEND_ENTITY;\nEND_SCHEMA;\n\
     SCHEMA Pump_arm;\nUSE FROM Asset_mim;\nENTITY Pump SUBTYPE OF (asset);\nEND_ENTITY;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut SchemaContext<'_>) {
    let (db, own) = (cx.db, cx.schema.layer(cx.db));
    if own == Layer::Resource {
        return;
    }
    for (clause, name, source) in cx.sound_clauses() {
        let Some(source) = source else { continue };
        let (kind, advice) = match (own, source.layer(db)) {
            (Layer::Arm, Layer::Mim) => ("a MIM", "an ARM builds on other ARMs"),
            (Layer::Arm, Layer::Resource) if clause.is_use() => {
                ("a resource", "an ARM USEs only other ARMs")
            }
            (Layer::Mim, Layer::Arm) => ("an ARM", "a MIM builds on MIMs and resources"),
            _ => continue,
        };
        // The layer of a misnamed schema is in doubt, and that is reported in its own file.
        if expected_name(db, source).is_some() {
            continue;
        }
        let message = format!("`{}` is {kind}, but {advice}", name.text());
        cx.findings.push(
            Finding::new(WRONG_LAYER, name.range(), message).declared(Symbol::Schema(source)),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check;

    #[test]
    fn each_layer_builds_on_its_own() {
        check(
            "SCHEMA res; END_SCHEMA; SCHEMA a_arm; END_SCHEMA; SCHEMA a_mim; USE FROM res; END_SCHEMA;
             SCHEMA b_arm; USE FROM a_arm; REFERENCE FROM res; END_SCHEMA;
             SCHEMA c_arm; USE FROM res; END_SCHEMA; --! wrong-layer
             SCHEMA d_arm; REFERENCE FROM a_mim; END_SCHEMA; --! wrong-layer
             SCHEMA d_mim; USE FROM a_arm; END_SCHEMA; --! wrong-layer",
        );
    }

    #[test]
    fn a_misnamed_arm_is_one_finding() {
        check(
            "-- file: modules/pump/arm.exp
SCHEMA pumps; END_SCHEMA; --! misnamed-schema
-- file: modules/plant/arm.exp
SCHEMA Plant_arm; USE FROM pumps; END_SCHEMA;",
        );
    }
}
