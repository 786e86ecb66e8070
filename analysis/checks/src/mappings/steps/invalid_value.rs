//! A value that the attribute can never have.

use express_hir::mapping::{Literal, MappingFault, Step};

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    INVALID_VALUE = "path-invalid-value", Error,
    "A value does not fit the attribute that it is compared with.",
    "Strings, numbers, logical values and enumeration items each need an attribute that can have \
     them.",
    path!("pump.tag = 7");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let db = cx.db;
        match &placed.fault {
            MappingFault::Misfit(left) => {
                let (source, step) = cx.step_of(placed)?;
                let value = match &cx.path_of(placed)?.notation[step] {
                    Step::Literal(Literal::Text(_)) => "a string".to_owned(),
                    Step::Literal(Literal::Number(_)) => {
                        format!("the number `{}`", source.written(step))
                    }
                    Step::Literal(Literal::Item(name)) => format!("`{name}`"),
                    Step::Term(term) if term.attribute.is_some() => {
                        format!("an item of `{}`", cx.name(term.found.item()?))
                    }
                    _ => format!("`{}`", source.written(step)),
                };
                let message = format!("{}, which cannot be {value}", cx.described(left));
                Some(Finding::new(INVALID_VALUE, placed.range, message).with_station(db, left))
            }
            MappingFault::UnknownItem { enumerations, name } => {
                let (first, viewer) = (*enumerations.first()?, cx.mim?.schema);
                let names = || {
                    enumerations
                        .iter()
                        .flat_map(|it| it.enumeration_items(db, viewer))
                        .map(|it| it.0)
                };
                let meant = cx.closest(*name, || names().collect(), |_| true);
                let mut message = format!("`{}` has no item `{name}`", cx.name(first));
                if meant.is_none() {
                    message += &format!("; it has {}", listed(names(), "and"));
                }
                Some(
                    Finding::new(INVALID_VALUE, placed.range, message)
                        .offer(placed, meant)
                        .with_declaration(db, first),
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
    fn the_message_says_what_it_can_have() {
        paths(
            &[
                "asset.mass = 'heavy'",
                "asset.tag = 3",
                "asset.spare = UNKNOWN",
                "asset.mode = .broken.",
                "asset.mode = .runing.",
                "asset.home = 'here'",
                "asset.tag -> BOOLEAN",
            ],
            expect![[r#"
            path-invalid-value `'heavy'`: `asset.mass` has the type `REAL`, which cannot be a string
            path-invalid-value `3`: `asset.tag` has the type `label`, which cannot be the number `3`
            path-invalid-value `UNKNOWN`: `asset.spare` has the type `BOOLEAN`, which cannot be `UNKNOWN`
            path-invalid-value `broken`: `state` has no item `broken`; it has `idle`, `running` and `priming`
            path-invalid-value `runing`: `state` has no item `runing`; did you mean `running`?
              Guess Change to `running`: asset.mode = .running.
            path-invalid-value `'here'`: `asset.home` has the type `site`, which cannot be a string
            path-invalid-value `BOOLEAN`: `asset.tag` has the type `label`, which cannot be `BOOLEAN`
        "#]],
        );
    }

    #[test]
    fn a_path_may_end_at_a_simple_type() {
        accepted_paths(&[
            "asset.spare -> BOOLEAN",
            "asset.tag -> label = STRING",
            "asset.mass -> REAL",
        ]);
    }
}
