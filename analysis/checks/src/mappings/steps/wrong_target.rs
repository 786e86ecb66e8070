//! A reference to what the attribute cannot hold.

use express_syntax::TextRange;
use express_syntax::path::OperatorKind;

use crate::Safety;
use crate::diagnostics::{Finding, SelectExtension, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    WRONG_TARGET = "path-wrong-target", Error,
    "An attribute cannot hold what the path says that it refers to.",
    "It can hold its own type, a subtype or a supertype of that, and any member of a select, \
     through defined types and aggregates. `->` needs an attribute on its left and `<-` on its \
     right.",
    path!("pump.parts[i] -> site");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    use OperatorKind::*;
    cx.on_faults(|cx, placed| {
        let attempt = super::attempts::failed(placed)?;
        let (db, mim, (source, _), operator) =
            (cx.db, cx.mim?, cx.step_of(placed)?, attempt.operator?.kind);
        let (holder, held) = match operator {
            RefersTo => (&attempt.from, attempt.to.item),
            ReferredBy => (&attempt.to, attempt.from.item),
            Equals | NotEquals | Compares if attempt.from.value.is_some() => {
                (&attempt.from, attempt.to.item)
            }
            _ => return None,
        };
        let (owner, target) = (cx.name(holder.item), cx.name(held));
        let links = super::attempts::links(mim, holder.item, held);
        let offered =
            listed(links.iter().map(|it| format!("{}.{it}", holder.item.ident(db))), "or");
        if holder.value.is_none() {
            let mut message = format!(
                "`{}` goes through an attribute, and `{owner}` names none",
                operator.symbol()
            );
            if !links.is_empty() {
                message += &format!("; {offered} can hold `{target}`");
            }
            let finding = Finding::new(WRONG_TARGET, source.in_file(holder.step), message)
                .with_station(db, holder);
            let [only] = &links[..] else { return Some(finding) };
            let (end, new) =
                (TextRange::empty(source[holder.step].range.end()), format!(".{only}"));
            return Some(finding.rewrite(
                Safety::Guess,
                format!("Add `{new}`"),
                source,
                &[(end, &new)],
            ));
        }
        let mut message = format!("{} and cannot hold `{target}`", cx.described(holder));
        let select = holder.value_item().and_then(|it| mim.select(it));
        if !links.is_empty() {
            message += &format!("; {offered} can");
        } else if let Some(select) = select {
            message += &format!("; {}", cx.members_of(mim, select));
        }
        let extension = select.map(|select| SelectExtension {
            schema: mim.schema,
            select,
            member: held,
            name: None,
        });
        Some(
            Finding::new(WRONG_TARGET, placed.range, message)
                .with_station(db, holder)
                .extend(extension),
        )
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_message_says_what_can_hold_it() {
        paths(
            &[
                "asset.home -> link link.name",
                "link.name -> asset",
                "note.subject -> link",
                "site <- link.first link.second -> asset",
                "site <- asset asset.tag",
                "route <- survey.items[i]",
            ],
            expect![[r#"
            path-wrong-target `link`: `asset.home` has the type `site` and cannot hold `link`
            path-wrong-target `asset`: `link.name` has the type `label` and cannot hold `asset`; `link.first` or `link.second` can
            path-wrong-target `link`: `note.subject` has the type `noted` and cannot hold `link`; the select has `located` and `site`
            path-wrong-target `link.first`: `link.first` has the type `asset` and cannot hold `site`
            path-wrong-target `asset`: `<-` goes through an attribute, and `asset` names none; `asset.home` can hold `site`
              Guess Add `.home`: site <- asset.home asset.tag
            path-wrong-target `survey.items[i]`: `survey.items` has the type `SET OF survey_item` and cannot hold `route`; the select has `pump`
              Guess Add `route` to `pump_item`: TYPE pump_item = SELECT BASED_ON survey_item WITH (pump, route); END_TYPE;
        "#]],
        );
    }

    #[test]
    fn two_types_of_one_name_are_told_apart() {
        let (mut db, file) = with_mapping(XML, &xml_path("asset.home -> site"));
        set(
            &mut db,
            "pump/mim.exp",
            "SCHEMA Pump_mim; USE FROM plant (asset); ENTITY site; END_ENTITY; END_SCHEMA;",
        );
        expect![[r#"
            path-wrong-target `site`: `asset.home` has the type `plant.site` and cannot hold `Pump_mim.site`
        "#]].assert_eq(&only_finding(&mut db, file));
    }
}
