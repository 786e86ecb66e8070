//! A link that leads nowhere.

use express_hir::mapping::MappingFault;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    BROKEN_LINK = "mapping-broken-link", Warning,
    "A link, or a `schema` field, names a schema that does not have the item.",
    "In a heading or a path the name is still resolved as if it stood alone. An `express_ref` is \
     checked anywhere in `module.xml`, unless its module is not in the workspace.",
    module!("ae:
- entity: Pump
  aimelt: <<express:Pump_arm.asset,asset>>
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_faults(|cx, placed| {
        let db = cx.db;
        let finding = |message: String| Finding::new(BROKEN_LINK, placed.range, message);
        Some(match placed.fault {
            MappingFault::WrongSchema { written, item } => {
                let (name, home) = (item.ident(db), item.schema(db).ident(db));
                finding(format!("`{name}` is declared in `{home}`, not in `{written}`"))
                    .fix(Safety::Safe, format!("Change to `{home}`"), placed.range, home.as_str())
                    .with_declaration(db, item)
            }
            MappingFault::UnknownLinkedSchema { written, meant } => {
                finding(format!("there is no schema `{written}`"))
                    .offer(placed, Some(meant.ident(db)))
            }
            MappingFault::UnknownLinkedItem { schema, name } => {
                let names = || schema.items(db).iter().map(|it| it.ident(db)).collect();
                let meant = cx.closest(name, names, |_| true);
                finding(format!("`{}` has no `{name}`", schema.ident(db))).offer(placed, meant)
            }
            MappingFault::UnknownLinkedMember { owner, name } => {
                let attributes = owner.members(db).iter().map(|it| it.declared.ident(db));
                let items = owner.enumeration(db).into_iter().flat_map(|it| &it.members);
                let meant =
                    cx.closest(name, || attributes.chain(items.copied()).collect(), |_| true);
                finding(format!("`{}` has no `{name}`", owner.ident(db)))
                    .offer(placed, meant)
                    .with_declaration(db, owner)
            }
            _ => return None,
        })
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn in_a_path() {
        paths(
            &["&lt;&lt;express:Survey_arm.machine>> <= asset"],
            expect![[r#"
            mapping-broken-link `Survey_arm`: `machine` is declared in `plant`, not in `Survey_arm`
              Safe Change to `plant`: <<express:plant.machine>> <= asset
        "#]],
        );
    }

    #[test]
    fn anywhere_in_the_xml_with_a_table_or_without() {
        let mut report = String::new();
        for (end, table) in [
            ("pump:arm:Pump_arm.Pomp", ""),
            ("pump:arm:Pump_arm.Pump.tags", "<mapping_table/>"),
            ("pump:arm:Pmp_arm.Pump", ""),
            ("plant:ir_express:plant.state.idel", ""),
        ] {
            let link = format!(r#"<express_ref linkend="{end}"/>"#);
            let (mut db, file) = with_mapping(
                XML,
                &format!("<module><purpose>\n{link}\n</purpose>{table}</module>"),
            );
            report += &only_finding(&mut db, file);
        }
        expect![[r#"
            mapping-broken-link `Pomp`: `Pump_arm` has no `Pomp`; did you mean `Pump`?
              Guess Change to `Pump`: <express_ref linkend="pump:arm:Pump_arm.Pump"/>
            mapping-broken-link `tags`: `Pump` has no `tags`; did you mean `tag`?
              Guess Change to `tag`: <express_ref linkend="pump:arm:Pump_arm.Pump.tag"/>
            mapping-broken-link `Pmp_arm`: there is no schema `Pmp_arm`; did you mean `Pump_arm`?
              Guess Change to `Pump_arm`: <express_ref linkend="pump:arm:Pump_arm.Pump"/>
            mapping-broken-link `idel`: `state` has no `idel`; did you mean `idle`?
              Guess Change to `idle`: <express_ref linkend="plant:ir_express:plant.state.idle"/>
        "#]]
        .assert_eq(&report);
    }

    #[test]
    fn once_in_the_table() {
        entries(
            &[
                r#"<ae entity="Pump"><description><express_ref linkend="pump:mim:Pump_mim.pomp"/></description><aimelt>pump</aimelt></ae>"#,
            ],
            expect![[r#"
            mapping-broken-link `pomp`: `Pump_mim` has no `pomp`; did you mean `pump`?
              Guess Change to `pump`: <express_ref linkend="pump:mim:Pump_mim.pump"/>
        "#]],
        );
    }

    #[test]
    fn a_module_that_is_not_at_hand_is_taken_on_trust() {
        accepted_entries(&[
            r#"<express_ref linkend="valve:arm:Valve_arm.Valve"/><express_ref linkend="pump:mim:Pump_mim.pump_has_tag.wr:WR1"/>"#,
        ]);
    }
}
