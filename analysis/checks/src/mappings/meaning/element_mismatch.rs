//! A MIM element that is not on its path.

use express_hir::Item;
use express_hir::mapping::{ElementName, Scope, Station};

use super::kinship::{MAX_COMPARED, meet};
use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, listed};

declare_codes! {
    ELEMENT_MISMATCH = "mapping-element-mismatch", Error,
    "The MIM element and the reference path are about different things.",
    "The path never comes to the MIM element, a subtype or a supertype of it, or it ends at \
     another attribute than the element names.",
    path!("link.source -> site");
}

pub(super) fn check<'db>(cx: &mut MappingContext<'db>) {
    cx.on_paths(|cx, at| {
        let (mim, trail) = (at.mim, at.trail);
        let element = at.element().filter(|_| at.path.extension.is_none())?;
        let is_plain = element.templates.is_empty() && !element.is_path && !element.is_identical;
        let first = element.names.first().filter(|_| is_plain && !element.is_partial && element.names.len() <= MAX_COMPARED)?;
        let last = trail.end_stations().find(|it| it.member().is_some());
        let is_named = |named: &ElementName<'db>, station: &Station<'db>| match (named.member, station.member()) {
            (Some(member), Some(other)) if member.original == other.original => true,
            // To stop at the entity is a lesser fault.
            (Some(_), _) => last.is_none() && mim.are_related(named.item, station.item),
            (None, _) => can_be(mim, station, named.item) || last.is_some_and(|it| mim.station_holds(it, named.item)),
        };
        if element.names.iter().any(|it| trail.visited.iter().any(|station| is_named(it, station))) {
            return None;
        }
        let names = listed(element.names.iter().map(|it| cx.term(it.item, it.member)), "or");
        let finding = match last.filter(|_| first.member.is_some()) {
            Some(last) => {
                let end = cx.term(last.item, last.member());
                let message = format!("the path ends at `{end}`, but the MIM element is {names}");
                Finding::new(ELEMENT_MISMATCH, at.source.in_file(last.step), message)
            }
            None => {
                let start = cx.name(trail.starts.first()?.item);
                let message = format!("the MIM element is {names}, but the path starts at `{start}` and never gets there");
                let source = &cx.source[element.notation.id];
                let finding = Finding::new(ELEMENT_MISMATCH, source.in_file(first.step), message);
                let new = trail.starts.first()?.item.ident(cx.db).as_str();
                match element.names.len() == 1 && !at.entry.is_attribute() {
                    true => finding.rewrite(Safety::Guess, format!("Change to `{new}`"), source, &[(source[first.step].range, new)]),
                    false => finding,
                }
            }
        };
        Some(finding.related(first.symbol(), "the MIM element is declared here"))
});
    let blamed =
        cx.mapping.entities().filter(|it| it.paths().any(|it| cx.blamed.contains(&it.notation.id)));
    cx.doubted = blamed.filter_map(|it| it.subject.entity).collect();
}

/// A supertype or a select does not count if the path came to it from another of its kinds.
fn can_be<'db>(mim: Scope<'db>, station: &Station<'db>, item: Item<'db>) -> bool {
    let mut earlier = station.known.iter().filter(|it| it.is_entity(mim.db));
    mim.specialises(station.item, item)
        || meet(mim, station.item, item) && earlier.all(|&it| meet(mim, it, item))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn the_path_never_comes_to_it() {
        entries(
            &[
                r#"<ae entity="Pump"><aimelt>site</aimelt><refpath>pump.tag = 'a'</refpath></ae>"#,
                r#"<ae entity="Pump"><aimelt>vessel</aimelt><refpath>pump &lt;= asset</refpath></ae>"#,
                r#"<ae entity="Pump"><aimelt>vessel</aimelt><refpath>pump &lt;- link.first link.name = 'a'</refpath></ae>"#,
                &attribute(
                    r#"attribute="tag""#,
                    "<aimelt>asset.tag</aimelt><refpath>pump.seal</refpath>",
                ),
            ],
            expect![[r#"
            mapping-element-mismatch `site`: the MIM element is `site`, but the path starts at `pump` and never gets there
              Guess Change to `pump`: <aimelt>pump
            mapping-element-mismatch `vessel`: the MIM element is `vessel`, but the path starts at `pump` and never gets there
              Guess Change to `pump`: <aimelt>pump
            mapping-element-mismatch `vessel`: the MIM element is `vessel`, but the path starts at `pump` and never gets there
              Guess Change to `pump`: <aimelt>pump
            mapping-element-mismatch `pump.seal`: the path ends at `pump.seal`, but the MIM element is `asset.tag`
        "#]],
        );
    }
}
