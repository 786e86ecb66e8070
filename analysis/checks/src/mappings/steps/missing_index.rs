//! An aggregate that is followed whole.

use express_hir::mapping::MappingFault;
use express_syntax::TextRange;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    MISSING_INDEX = "path-missing-index", Warning,
    "An aggregate is followed without an index.",
    "`[i]` says that the path goes on from any one member.",
    path!("pump.parts -> asset");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let MappingFault::MissingIndexes { holder, count } = &placed.fault else { return None };
        let ((source, step), new) = (cx.step_of(placed)?, "[i]".repeat(*count));
        let message = format!("{}, so it is followed with `{new}`", cx.described(holder));
        let finding =
            Finding::new(MISSING_INDEX, placed.range, message).with_station(cx.db, holder);
        let end = TextRange::empty(source[step].range.end());
        Some(finding.rewrite(Safety::Safe, format!("Add `{new}`"), source, &[(end, &new)]))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn one_is_added_for_each_level() {
        paths(
            &["machine.grid -> site", "asset <- machine.parts"],
            expect![[r#"
            path-missing-index `machine.grid`: `machine.grid` has the type `LIST OF LIST OF site`, so it is followed with `[i][i]`
              Safe Add `[i][i]`: machine.grid[i][i] -> site
            path-missing-index `machine.parts`: `machine.parts` has the type `SET OF asset`, so it is followed with `[i]`
              Safe Add `[i]`: asset <- machine.parts[i]
        "#]],
        );
    }
}
