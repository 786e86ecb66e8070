//! An index that picks nothing.

use express_hir::mapping::MappingFault;
use express_syntax::TextRange;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    INVALID_INDEX = "path-invalid-index", Error,
    "An index follows something that is not an aggregate, or lies outside its bounds.",
    "An aggregate attribute or an aggregate defined type takes one index for each level.",
    path!("pump.tag[i]");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let finding = |message: String| Finding::new(INVALID_INDEX, placed.range, message);
        let (source, step) = cx.step_of(placed)?;
        let index = || {
            source[step].marks.iter().copied().find(|&it| source.text.in_file(it) == placed.range)
        };
        match &placed.fault {
            MappingFault::NotAnAggregate { member, ty } => {
                let (text, index) = (source.text.as_str(), index()?);
                let name = text[TextRange::new(source[step].range.start(), index.start())].trim();
                let message = match ty.display(cx.db) {
                    shown if shown.eq_ignore_ascii_case(name) => {
                        format!("`{shown}` is not an aggregate, so it takes no index")
                    }
                    shown => format!("`{name}` is a single `{shown}`, so it takes no index"),
                };
                let title = format!("Remove `{}`", &text[index]);
                Some(
                    finding(message)
                        .rewrite(Safety::Guess, title, source, &[(index, "")])
                        .with_attribute(cx.db, *member),
                )
            }
            MappingFault::OutOfBounds { member, aggregate, position, bound } => {
                let (side, new) =
                    (if position < bound { "starts" } else { "ends" }, format!("[{bound}]"));
                let finding = finding(format!("this {} {side} at `{new}`", aggregate.kind));
                Some(
                    finding
                        .rewrite(
                            Safety::Guess,
                            format!("Change to `{new}`"),
                            source,
                            &[(index()?, &new)],
                        )
                        .with_attribute(cx.db, *member),
                )
            }
            _ => None,
        }
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn on_a_single_value_or_outside_the_bounds() {
        paths(
            &["asset.tag[i]", "stop_list[4] -> site", "stop_list[0] -> site"],
            expect![[r#"
            path-invalid-index `[i]`: `asset.tag` is a single `label`, so it takes no index
              Guess Remove `[i]`: asset.tag
            path-invalid-index `[4]`: this LIST ends at `[3]`
              Guess Change to `[3]`: stop_list[3] -> site
            path-invalid-index `[0]`: this LIST starts at `[1]`
              Guess Change to `[1]`: stop_list[1] -> site
        "#]],
        );
    }
}
