//! A rule or subtype constraint that does not exist.

use express_hir::mapping::MappingFault;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    UNKNOWN_RULE = "mapping-unknown-rule", Error,
    "A mapping names a rule or a subtype constraint that does not exist.",
    "The heading of an `sc` entry names one of the ARM. `rules`, and the `constraint` inside an \
     `sc` entry, name those of the MIM or its resources.",
    module!("ae:
- entity: Pump
  aimelt: pump
  rules: pump_has_tag
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let MappingFault::UnknownRule { side, name } = placed.fault else { return None };
        let (db, scope) = (cx.db, cx.scope(side)?);
        let message =
            format!("`{}` has no rule or subtype constraint `{name}`", scope.schema.ident(db));
        let rules = || {
            scope
                .rules()
                .filter(|it| scope.draws_on(it.schema(db)))
                .map(|it| it.ident(db))
                .collect()
        };
        Some(
            Finding::new(UNKNOWN_RULE, placed.range, message)
                .offer(placed, cx.closest(name, rules, |_| true)),
        )
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn on_either_side() {
        entries(
            &[
                r#"<ae entity="Pump"><aimelt>pump</aimelt><rules>pump_has_tags</rules></ae>"#,
                r#"<sc constraint="pump_kind" entity="Pump"/>"#,
            ],
            expect![[r#"
            mapping-unknown-rule `pump_has_tags`: `Pump_mim` has no rule or subtype constraint `pump_has_tags`; did you mean `pump_has_tag`?
              Guess Change to `pump_has_tag`: <rules>pump_has_tag
            mapping-unknown-rule `pump_kind`: `Pump_arm` has no rule or subtype constraint `pump_kind`; did you mean `pump_kinds`?
              Guess Change to `pump_kinds`: <sc constraint="pump_kinds" entity="Pump"/>
        "#]],
        );
    }
}
