//! A type that does not go with its attribute or constraint.

use express_hir::mapping::MappingFault;

use crate::diagnostics::{Finding, SelectExtension, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    WRONG_ASSERTION = "mapping-wrong-assertion", Error,
    "A heading names a type that does not go with its attribute or constraint.",
    "`assertion_to` is something that the ARM attribute can hold, `extended_select` is a select \
     that it can hold, and the `entity` of an `sc` entry is the one that the constraint is for.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    assertion_to: Pump
    aimelt: asset.tag
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let db = cx.db;
        let finding = |message: String| Finding::new(WRONG_ASSERTION, placed.range, message);
        Some(match placed.fault {
            MappingFault::CannotHold { member, target } => {
                let (arm, ty, name) = (cx.arm?, member.ty(db), member.declared.ident(db));
                let mut message = format!(
                    "`{name}` has the type `{}` and cannot hold `{}`",
                    cx.type_name(ty),
                    cx.name(target)
                );
                let select = ty.innermost().select(db);
                if let Some(select) = select {
                    message += &format!("; {}", cx.members_of(arm, select));
                }
                let extension = select.map(|select| SelectExtension {
                    schema: arm.schema,
                    select,
                    member: target,
                    name: None,
                });
                finding(message).with_attribute(db, Some(member)).extend(extension)
            }
            MappingFault::NotASelect(item) => {
                finding(format!("`{}` is not a select, so it cannot be extended", cx.name(item)))
                    .with_declaration(db, item)
            }
            MappingFault::OtherEntity { constraint, meant } => finding(format!(
                "`{}` is a constraint for `{}`",
                constraint.ident(db),
                cx.name(meant)
            ))
            .respell(placed.ranges(), meant.ident(db))
            .with_declaration(db, constraint),
            _ => return None,
        })
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_message_says_what_the_attribute_can_hold() {
        entries(
            &[
                &attribute(
                    r#"attribute="place" assertion_to="Pump""#,
                    "<aimelt>pump.home</aimelt>",
                ),
                &extension("Pump", "Bilge_pump", "survey_item = pump"),
                r#"<sc constraint="pump_kinds" entity="Site"/>"#,
            ],
            expect![[r#"
            mapping-wrong-assertion `Pump`: `place` has the type `Site` and cannot hold `Pump`
            mapping-wrong-assertion `Bilge_pump`: `Bilge_pump` is not a select, so it cannot be extended
            mapping-wrong-assertion `Site`: `pump_kinds` is a constraint for `Pump`
              Guess Change to `Pump`: <sc constraint="pump_kinds" entity="Pump"/>
        "#]],
        );
    }

    #[test]
    fn the_fix_extends_the_select() {
        entries(
            &[&extension("Survey", "surveyed", "survey_item")],
            expect![[r#"
            mapping-wrong-assertion `Survey`: `items` has the type `SET OF surveyed` and cannot hold `Survey`; the select has `Pump`
              Guess Add `Survey` to `pump_surveyed`: TYPE pump_surveyed = SELECT BASED_ON surveyed WITH (Pump, Survey); END_TYPE; (still faulty)
        "#]],
        );
    }
}
