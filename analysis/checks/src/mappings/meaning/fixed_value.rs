//! An attribute that can have only one value.

use express_hir::AttributeKind;
use express_hir::mapping::{Access, ElementName, MappingEntry, Station};
use express_syntax::TextRange;

use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;
use crate::mappings::support::facts::{Facts, Stated};

declare_codes! {
    FIXED_VALUE = "mapping-fixed-value", Warning,
    "An attribute is mapped onto a value that its entity's path already fixes.",
    "The entity is recognised by that value, so the attribute can have no other. Map the attribute \
     elsewhere, or mark the entity by something else.",
    module!("ae:
- entity: Pump
  aimelt: pump
  refpath: pump.tag = 'pump'
  aa:
  - attribute: tag
    aimelt: pump.tag
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_paths(|cx, at| {
        let owner = Facts::of_owner(cx, at.entry).filter(|_| at.path.extension.is_none())?;
        let mut facts = owner.clone();
        let end = facts.add(at)?;
        let last = at.trail.end_stations().find(|it| it.member().is_some())?;
        let fixed = facts.fixed(end).filter(|it| it.0 != at.path.notation.id)?;
        finding(cx, at.entry, at.source.in_file(last.step), last, fixed)
    });
    cx.on_entries(|cx, entry| {
        let element = entry.elements().next().filter(|_| entry.paths().next().is_none())?;
        let [ElementName { item, member: member @ Some(_), step }] = element.names[..] else {
            return None;
        };
        let mut facts = Facts::of_owner(cx, entry)?;
        let value = facts.forward(0, &Access { item, member, indexes: Vec::new() });
        let range = cx.source[element.notation.id].in_file(step);
        finding(cx, entry, range, &Station::of(cx.db, item, member), facts.fixed(value)?)
    });
}

fn finding<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    range: TextRange,
    end: &Station<'db>,
    (path, value): Stated,
) -> Option<Finding<'db>> {
    let (db, attribute) = (cx.db, entry.subject.attribute?);
    // The ARM may fix it too.
    attribute.refined.signature(db).filter(|it| it.kind == AttributeKind::Explicit)?;
    let message = format!(
        "the path of `{}` fixes `{}` to `{}`, so `{}` can have no other value; map it elsewhere, or mark the entity by something else",
        cx.name(entry.subject.entity?),
        cx.term(end.item, end.member()),
        cx.source[path].written(value),
        entry.name,
    );
    Some(Finding::new(FIXED_VALUE, range, message).with_attribute(db, Some(attribute)))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn on_the_instance_or_beyond_it() {
        entries(
            &[
                r#"<ae entity="Pump"><aimelt>pump</aimelt><refpath>pump &lt;= asset {asset.tag = 'pump'}</refpath><aa attribute="tag"><aimelt>pump.tag</aimelt></aa></ae>"#,
                r#"<ae entity="Pump"><aimelt>pump</aimelt><refpath>{pump.home -> site.name = 'dock'}</refpath><aa attribute="tag"><refpath>pump.home -> site site.name</refpath></aa></ae>"#,
            ],
            expect![[r#"
            mapping-fixed-value `pump.tag`: the path of `Pump` fixes `pump.tag` to `'pump'`, so `tag` can have no other value; map it elsewhere, or mark the entity by something else
            mapping-fixed-value `site.name`: the path of `Pump` fixes `site.name` to `'dock'`, so `tag` can have no other value; map it elsewhere, or mark the entity by something else
        "#]],
        );
    }

    #[test]
    fn a_choice_or_another_instance_fixes_nothing() {
        accepted_entries(&[
            r#"<ae entity="Pump"><aimelt>pump</aimelt><refpath>{(pump.tag = 'a') (pump.tag = 'b')}</refpath><aa attribute="tag"><aimelt>pump.tag</aimelt></aa></ae>"#,
            r#"<ae entity="Pump"><aimelt>pump</aimelt><refpath>{pump &lt;- link.first link.name = 'a'}</refpath><aa attribute="tag"><refpath>pump &lt;- link.first link.name</refpath></aa></ae>"#,
        ]);
    }
}
