//! A value in the wrong quotes.

use express_hir::mapping::{Literal, MappingFault, NotationSource, Step, StepId};
use rustc_hash::FxHashSet;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    VALUE_QUOTES = "path-value-quotes", Warning,
    "A value has the wrong quotes.",
    "Strings stand in single quotes, enumeration items and logical values between dots, and \
     numbers alone.",
    path!("pump.tag = \"P\"");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let mut reported = FxHashSet::default();
    cx.on_faults(|cx, placed| {
        let MappingFault::Quoted(meant) = &placed.fault else { return None };
        let (source, step) = cx.step_of(placed)?;
        let new = match (meant, &cx.path_of(placed)?.notation[step]) {
            (Literal::Item(name), _) => format!(".{name}."),
            (_, Step::Literal(Literal::Text(number))) => number.trim().to_owned(),
            _ => return None,
        };
        reported.insert(placed.range);
        let finding = Finding::new(
            VALUE_QUOTES,
            placed.range,
            format!("this value is not a string; it is written `{new}`"),
        );
        Some(finding.rewrite(
            Safety::Safe,
            format!("Change to `{new}`"),
            source,
            &[(source[step].range, &new)],
        ))
    });
    cx.on_entries(|cx, entry| {
        let mut found = Vec::new();
        for at in cx.paths_of(entry) {
            let is_read = !at.path.notation.is_malformed
                && !at.trail.faults.iter().any(|it| it.2.is_of_notation());
            let strings = at
                .path
                .notation
                .steps()
                .filter(|it| is_read && matches!(it.1, Step::Literal(Literal::Text(_))));
            let unreported = strings.filter(|it| !reported.contains(&at.source.in_file(it.0)));
            found.extend(unreported.filter_map(|it| double_quoted(at.source, it.0)));
        }
        found
    });
}

fn double_quoted<'db>(source: &NotationSource, step: StepId) -> Option<Finding<'db>> {
    let inner = source.written(step).strip_prefix(['"', '“', '”'])?.strip_suffix(['"', '”'])?;
    let new = format!("'{}'", inner.replace('\'', "''"));
    let finding =
        Finding::new(VALUE_QUOTES, source.in_file(step), "strings are written in single quotes");
    // A line break would have to be written as the file does.
    let safety = if inner.contains(['\n', '\r']) { Safety::Guess } else { Safety::Safe };
    Some(finding.rewrite(safety, "Use single quotes", source, &[(source[step].range, &new)]))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn each_kind_of_value_has_its_own() {
        paths(
            &[
                r#"asset.tag = "it's""#,
                "asset.mode = 'idle'",
                r#"asset.mode = "idle""#,
                "asset.mass = '1.5'",
            ],
            expect![[r#"
            path-value-quotes `"it's"`: strings are written in single quotes
              Safe Use single quotes: asset.tag = 'it''s'
            path-value-quotes `'idle'`: this value is not a string; it is written `.idle.`
              Safe Change to `.idle.`: asset.mode = .idle.
            path-value-quotes `"idle"`: this value is not a string; it is written `.idle.`
              Safe Change to `.idle.`: asset.mode = .idle.
            path-value-quotes `'1.5'`: this value is not a string; it is written `1.5`
              Safe Change to `1.5`: asset.mass = 1.5
        "#]],
        );
    }
}
