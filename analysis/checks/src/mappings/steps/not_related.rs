//! A claim of inheritance or extension that is not so.

use express_hir::Item;
use express_hir::mapping::{Attempt, MappingFault, Station};
use express_syntax::path::{OperatorKind, TemplateKind};

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    WRONG_RELATIVE = "mapping-not-related", Error,
    "Two names are not subtype and supertype, or extension and base.",
    "This is what `<=`, `=>`, `*>` and `<*` claim in the MIM, and `/SUBTYPE/`, `/SUPERTYPE/`, \
     `SELF\\` and `inherited_from_entity` in the ARM. The relation need not be direct.",
    path!("pump <= site");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let (message, declared) = match placed.fault {
            MappingFault::NotASupertype { entity, other } => {
                (format!("`{}` is not a subtype of `{}`", cx.name(entity), cx.name(other)), entity)
            }
            MappingFault::NotARelative { kind, item, ref anchors } => {
                (template(cx, kind, item, anchors)?, item)
            }
            _ => {
                let Attempt { from, operator, to, .. } = super::attempts::failed(placed)?;
                match operator.as_ref()?.kind {
                    OperatorKind::SubtypeOf => (inheritance(cx, from, to.item), from.item),
                    OperatorKind::SupertypeOf => (inheritance(cx, to, from.item), to.item),
                    OperatorKind::ExtendedBy => (extension(cx, to.item, from.item), to.item),
                    OperatorKind::Extends => (extension(cx, from.item, to.item), from.item),
                    _ => return None,
                }
            }
        };
        Some(Finding::new(WRONG_RELATIVE, placed.range, message).with_declaration(cx.db, declared))
    });
}

fn template<'db>(
    cx: &MappingContext<'db>,
    kind: TemplateKind,
    item: Item<'db>,
    anchors: &[Item<'db>],
) -> Option<String> {
    let (claimed, other) = if kind == TemplateKind::Subtype {
        ("subtype", "supertype")
    } else {
        ("supertype", "subtype")
    };
    let mut message =
        format!("`{}` is not a {claimed} of {}", cx.name(item), cx.names(anchors, "or"));
    let arm = cx.arm?;
    if anchors.iter().any(|&it| it != item && arm.are_related(it, item)) {
        message += &format!(" but a {other}");
    }
    Some(message)
}

fn inheritance<'db>(
    cx: &MappingContext<'db>,
    subtype: &Station<'db>,
    supertype: Item<'db>,
) -> String {
    let above: Vec<_> = subtype.item.lineage(cx.db).iter().rev().skip(1).copied().collect();
    let reason = match above.len() {
        _ if !subtype.item.is_entity(cx.db) => cx.described(&subtype.owner()),
        0 => "it has no supertype".to_owned(),
        1 => format!("its supertype is {}", cx.names(&above, "and")),
        _ => format!("its supertypes are {}", cx.names(&above, "and")),
    };
    format!("`{}` is not a subtype of `{}`; {reason}", cx.name(subtype.item), cx.name(supertype))
}

fn extension<'db>(cx: &MappingContext<'db>, new: Item<'db>, base: Item<'db>) -> String {
    let (name, other) = (cx.name(new), cx.name(base));
    match &new.and_bases(cx.db)[1..] {
        [] => format!("`{name}` is not BASED_ON `{other}`, or on any other type"),
        bases => format!("`{name}` is not BASED_ON `{other}` but on {}", cx.names(bases, "and")),
    }
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn in_the_mim() {
        paths(
            &[
                "pump <= site site.name",
                "asset => asset",
                "site => tank",
                "survey_item *> located",
                "[machine <=] [site <=] asset",
            ],
            expect![[r#"
            mapping-not-related `site`: `pump` is not a subtype of `site`; its supertypes are `sealed`, `machine` and `asset`
            mapping-not-related `asset`: `asset` is not a subtype of `asset`; it has no supertype
            mapping-not-related `tank`: `tank` is not a subtype of `site`; its supertype is `asset`
            mapping-not-related `located`: `located` is not BASED_ON `survey_item`, or on any other type
            mapping-not-related `asset`: `site` is not a subtype of `asset`; it has no supertype
        "#]],
        );
    }

    #[test]
    fn in_the_arm() {
        entries(
            &[
                r#"<ae entity="Pump"><aimelt>/SUPERTYPE(Bilge_pump)/</aimelt></ae>"#,
                &attribute(r#"attribute="SELF\Site.tag""#, "<aimelt>pump.tag</aimelt>"),
                &extension("Pump", "surveyed", "*> located = pump"),
            ],
            expect![[r#"
            mapping-not-related `Bilge_pump`: `Bilge_pump` is not a supertype of `Pump` but a subtype
            mapping-not-related `Site`: `Pump` is not a subtype of `Site`
            mapping-not-related `located`: `located` is not BASED_ON `survey_item`, or on any other type
        "#]],
        );
    }
}
