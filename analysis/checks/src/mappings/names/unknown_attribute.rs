//! An attribute that the entity does not have.

use express_hir::Ident;
use express_hir::mapping::MappingFault;
use express_hir::types::entities_with;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    UNKNOWN_ATTRIBUTE = "mapping-unknown-attribute", Error,
    "A mapping names an attribute that the entity does not have.",
    "Own and inherited attributes count, whether explicit, derived or inverse. To reach an \
     attribute of a subtype, step down to it with `=>`.",
    path!("pump.tagg");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let MappingFault::UnknownAttribute { owner, name } = placed.fault else { return None };
        let db = cx.db;
        let names = || owner.members(db).iter().map(|member| member.declared.ident(db));
        let can_stand = |new: Ident| {
            super::trial::can_stand(cx, placed, |term| {
                if term.found.item() == Some(owner)
                    && term.attribute.is_some_and(|it| it.name == name.name)
                {
                    term.attribute = Some(new);
                }
            })
        };
        let meant = cx.closest(name, || names().collect(), can_stand);
        let mut message = format!("`{}` has no attribute `{name}`", cx.name(owner));
        let mut others = entities_with(db, name.name).iter();
        if !owner.is_entity(db) {
            message += ": it is a type, not an entity";
        } else if let Some(&subtype) = others.find(|it| it.is_a(db, owner)) {
            message += &format!("; its subtype `{}` has one", cx.name(subtype));
        } else if meant.is_none() && names().next().is_some() {
            message += &format!("; it has {}", listed(names(), "and"));
        }
        let finding = Finding::new(UNKNOWN_ATTRIBUTE, placed.range, message);
        Some(finding.offer(placed, meant).with_declaration(db, owner))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_message_says_what_the_entity_has() {
        paths(
            &[
                "asset.parts[i] -> asset",
                "link.third -> asset",
                "asset.hode -> site",
                "asset.tog -> site",
                "&lt;&lt;express:plant.asset.tog,tog>>",
            ],
            expect![[r#"
            mapping-unknown-attribute `parts`: `asset` has no attribute `parts`; its subtype `machine` has one
            mapping-unknown-attribute `third`: `link` has no attribute `third`; it has `name`, `first` and `second`
            mapping-unknown-attribute `hode`: `asset` has no attribute `hode`; did you mean `home`?
              Guess Change to `home`: asset.home -> site
            mapping-unknown-attribute `tog`: `asset` has no attribute `tog`; it has `tag`, `mode`, `spare`, `mass` and `home`
            mapping-unknown-attribute `tog`: `asset` has no attribute `tog`; did you mean `tag`?
              Guess Change to `tag`: <<express:plant.asset.tag,tag>>
        "#]],
        );
    }

    #[test]
    fn in_a_heading() {
        entries(
            &[&attribute(r#"attribute="name""#, "<aimelt>pump.tag</aimelt>")],
            expect![[r#"
            mapping-unknown-attribute `name`: `Pump` has no attribute `name`; it has `tag` and `place`
        "#]],
        );
    }
}
