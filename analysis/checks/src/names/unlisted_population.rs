//! An entity as a value, in a global rule that is not FOR it.

use express_hir::body::NameFault;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    UNLISTED_POPULATION = "unlisted-population", Error,
    "A rule uses the population of an entity that its header does not list.",
    "An entity's name stands for all its instances only in a rule that is FOR that entity.",
    "SCHEMA s;\nENTITY pump;\n  flow : REAL;\nEND_ENTITY;\nENTITY valve;\nEND_ENTITY;\n\
     RULE enough FOR (pump);\nWHERE\n  wr1 : SIZEOF(valve) >= SIZEOF(pump);\nEND_RULE;\n\
     END_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    for fault in &cx.body.faults {
        let NameFault::UnlistedPopulation { name } = *fault else { continue };
        let message = format!(
            "a rule has the population of `{}` only if it lists that entity after FOR",
            cx.text(name)
        );
        cx.fault(UNLISTED_POPULATION, cx.map.name(name), message);
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn a_subtype_must_be_listed_too() {
        check_in_plant(
            "RULE r FOR (part, valve); WHERE
               SIZEOF(part) > SIZEOF(valve);
               SIZEOF(part) > SIZEOF(pump); --! unlisted-population
             END_RULE;",
        );
    }
}
