//! A step that is readable, but not as the notation has it.

use express_hir::mapping::{MappingFault, StepFit};

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    LOOSE_STEP = "path-loose-step", Warning,
    "A step can be understood, but is not written as the notation has it.",
    "It uses `=` for `->` or the like, passes from a select to a member without `=`, or leaves \
     one alternative with no way on.",
    path!("pump.parts[i] = asset");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| match &placed.fault {
        MappingFault::Step(attempt) if matches!(attempt.fit, StepFit::Needs(_)) => {
            super::attempts::other_operator(cx, LOOSE_STEP, placed, attempt)
        }
        MappingFault::DeadEnd(attempt) => {
            let (end, next) = (cx.name(attempt.from.item), cx.name(attempt.to.item));
            let message =
                format!("this alternative ends at `{end}`, but the path goes on from `{next}`");
            Some(Finding::new(LOOSE_STEP, placed.range, message))
        }
        _ => None,
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_writes_the_step_whole() {
        paths(
            &[
                "link.first => vessel",
                "note.subject = noted",
                "machine.parts = asset",
                "machine.parts vessel",
                "asset = machine.parts",
                "located route.way",
                "pump <= asset sealed",
                "note.subject = (noted) (site)",
            ],
            expect![[r#"
            path-loose-step `=>`: `link.first` refers to `vessel`, which is written `->`
              Safe Write `->`: link.first -> vessel
            path-loose-step `=`: `note.subject` refers to `noted`, which is written `->`
              Safe Write `->`: note.subject -> noted
            path-loose-step `=`: `machine.parts` refers to `asset`, which is written `->`
              Safe Write `->`, with `[i]`: machine.parts[i] -> asset
            path-loose-step `vessel`: `machine.parts` refers to `vessel`, but the step `machine.parts -> vessel` is left out
              Safe Write `->`, with `[i]`: machine.parts[i] -> vessel
            path-loose-step `=`: `machine.parts` refers to `asset`, which is written `<-`
              Safe Write `<-`, with `[i]`: asset <- machine.parts[i]
            path-loose-step `route.way`: `route` is a member of `located`, but the step `located = route` is left out
              Safe Write `located =`: located located = route.way
            path-loose-step `sealed`: `pump` is a subtype of `sealed`, but the step `pump <= sealed` is left out
              Safe Write `pump <=`: pump <= asset pump <= sealed
            path-loose-step `=`: `note.subject` refers to `noted`, which is written `->`
              Guess Write `->`: note.subject -> (noted) (site)
        "#]],
        );
    }

    #[test]
    fn an_alternative_with_no_way_on() {
        paths(
            &["link (link.first -> asset) (link.second -> asset.home -> site) asset.tag"],
            expect![[r#"
            path-loose-step `site`: this alternative ends at `site`, but the path goes on from `asset`
        "#]],
        );
    }
}
