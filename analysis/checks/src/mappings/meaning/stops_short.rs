//! A path that stops before the attribute that is its MIM element.

use express_hir::mapping::{ElementName, Station};
use express_syntax::TextRange;

use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::MappingContext;

declare_codes! {
    STOPS_SHORT = "path-stops-short", Warning,
    "A path stops at an entity, and its MIM element is an attribute of that.",
    "An attribute's path ends at its MIM element. The fix writes the last step.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    aimelt: asset.tag
    refpath: pump <= asset
");
}

pub(super) fn check<'db>(cx: &mut MappingContext<'db>) {
    cx.on_paths(|cx, at| {
        let element = at.element().filter(|it| {
            at.entry.is_attribute() && !it.is_partial && at.path.extension.is_none()
        })?;
        let [ElementName { item, member: Some(member), .. }] = element.names[..] else {
            return None;
        };
        let is_it =
            |it: &Station<'db>| it.member().is_some_and(|it| it.original == member.original);
        if at.trail.visited.iter().any(is_it) {
            return None;
        }
        let (end, new) = (at.trail.end_stations().next()?, cx.term(item, Some(member)));
        let message =
            format!("the path stops at `{}`, short of its MIM element `{new}`", cx.name(end.item));
        let finding = Finding::new(STOPS_SHORT, at.source.in_file(end.step), message)
            .with_attribute(cx.db, Some(member));
        if !at
            .trail
            .end_stations()
            .all(|it| it.value.is_none() && at.mim.are_related(it.item, item))
        {
            return Some(finding);
        }
        let last = TextRange::empty(at.source[*at.path.notation.top.last()?].range.end());
        Some(finding.rewrite(
            Safety::Safe,
            format!("Add `{new}`"),
            at.source,
            &[(last, &format!(" {new}"))],
        ))
    });
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_fix_writes_the_last_step() {
        entries(
            &[&attribute(
                r#"attribute="tag""#,
                "<aimelt>asset.tag</aimelt><refpath>pump &lt;= asset {asset.spare = TRUE}</refpath>",
            )],
            expect![[r#"
                path-stops-short `asset`: the path stops at `asset`, short of its MIM element `asset.tag`
                  Safe Add `asset.tag`: pump <= asset {asset.spare = TRUE} asset.tag
            "#]],
        );
    }
}
