//! An operator that points the wrong way.

use express_hir::mapping::{MappingFault, StepFit};

use crate::diagnostics::declare_codes;
use crate::mappings::support::MappingContext;

declare_codes! {
    REVERSED_OPERATOR = "path-reversed-operator", Error,
    "An operator points the wrong way.",
    "`a <= b` says that `a` is a subtype of `b`, `e.a -> t` that the attribute refers to `t`, and \
     `s *> x` that `x` is BASED_ON `s`. `=>`, `<-` and `<*` say the same from the other side.",
    path!("pump => asset");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| match &placed.fault {
        MappingFault::Step(attempt) if matches!(attempt.fit, StepFit::Reversed(_)) => {
            super::attempts::other_operator(cx, REVERSED_OPERATOR, placed, attempt)
        }
        _ => None,
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_turns_it_round() {
        paths(
            &[
                "pump => [machine] [sealed]",
                "asset.home <- site",
                "site -> asset.home",
                "pump_item *> survey_item",
            ],
            expect![[r#"
            path-reversed-operator `=>`: `pump` is a subtype of `machine`, which is written `<=`
              Guess Write `<=`: pump <= [machine] [sealed]
            path-reversed-operator `<-`: `asset.home` refers to `site`, which is written `->`
              Guess Write `->`: asset.home -> site
            path-reversed-operator `->`: `asset.home` refers to `site`, which is written `<-`
              Guess Write `<-`: site <- asset.home
            path-reversed-operator `*>`: `pump_item` is BASED_ON `survey_item`, which is written `<*`
              Guess Write `<*`: pump_item <* survey_item
        "#]],
        );
    }
}
