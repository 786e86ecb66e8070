//! A CASE that has one label twice.

use express_hir::body::{Stmt, Subjects};
use rustc_hash::FxHashSet;

use crate::context::Context;
use crate::diagnostics::declare_codes;

declare_codes! {
    DUPLICATE_CASE_LABEL = "duplicate-case-label", Warning,
    "A CASE has the same label twice.",
    "Only the first is ever chosen.",
    "SCHEMA s;\nFUNCTION f(n : INTEGER) : INTEGER;\n  CASE n OF\n    1 : RETURN (2);\n    1 : RETURN (3);\n  END_CASE;\n  RETURN (0);\n\
     END_FUNCTION;\nEND_SCHEMA;";
}

pub(super) fn check(cx: &mut Context<'_, '_>) {
    let body = cx.body;
    for (_, statement) in body.statements() {
        let Stmt::Case { arms, .. } = statement else { continue };
        let (mut subjects, mut seen) = (Subjects::new(body), FxHashSet::default());
        for &label in arms.iter().flat_map(|arm| &arm.labels) {
            if subjects.of(label).is_some_and(|subject| !seen.insert(subject)) {
                let message = "an earlier label has this value, so this one is never reached";
                cx.fault(DUPLICATE_CASE_LABEL, cx.map.expr(label), message);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture::check_in_plant;

    #[test]
    fn an_item_is_the_same_with_and_without_its_type() {
        check_in_plant(
            "PROCEDURE p(f : finish); CASE f OF
               matt, gloss : ;
               finish.matt : ; --! duplicate-case-label
             END_CASE; END_PROCEDURE;",
        );
    }
}
