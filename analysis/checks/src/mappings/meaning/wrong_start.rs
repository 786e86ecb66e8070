//! A path that does not start where its entity is.

use express_hir::mapping::{Element, MappingEntry, Station};

use super::kinship::{MAX_COMPARED, can_also_be, mapped_to, meets_any, relatives};
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, PathInEntry};

declare_codes! {
    PATH_START = "path-wrong-start", Warning,
    "A path does not start at the MIM element of its entity.",
    "A `refpath_extend` starts where the path that it extends ends, or starts again from the \
     entity. Nothing is reported when the mapping that would tell is not in the workspace.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: tag
    refpath: site.name
");
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    cx.on_paths(start);
    for entry in
        cx.mapping.entries.iter().filter(|it| it.is_attribute() && it.paths().next().is_none())
    {
        for element in entry.elements() {
            let finding =
                without_path(cx, entry, element).filter(|_| cx.blamed.insert(element.notation.id));
            cx.findings.extend(finding);
        }
    }
}

fn start<'db>(cx: &MappingContext<'db>, at: PathInEntry<'db>) -> Option<Finding<'db>> {
    let (mim, entity, joint) = (at.mim, at.entry.subject.entity?, at.trail.joint.as_ref());
    if cx.doubted.contains(&entity) {
        return None;
    }
    let own = mapped_to(mim, Some(entity));
    let expected = joint.map_or(own, |it| (!it.ends.is_empty()).then_some(&it.ends[..]))?;
    let restarts = joint.map_or(&[][..], |it| &it.visited);
    let relatives = std::cell::LazyCell::new(|| relatives(mim, entity));
    let fits = |station: &Station<'db>| {
        [expected, restarts, own.unwrap_or_default()]
            .iter()
            .any(|it| meets_any(mim, station.item, it))
            || meets_any(mim, station.item, &relatives)
    };
    // The names that one template stands for share a step, and one of them is enough.
    let mut starts = at.trail.starts.chunk_by(|a, b| a.step == b.step).take(MAX_COMPARED);
    let stray = &starts.find(|stations| !stations.iter().any(fits))?[0];
    let (start, expected) = (cx.name(stray.item), cx.names(expected, "or"));
    let message = match joint {
        Some(_) => {
            format!("this starts at `{start}`, but the path that it extends ends at {expected}")
        }
        None => {
            format!("the path starts at `{start}`, but `{}` maps to {expected}", cx.name(entity))
        }
    };
    Some(
        Finding::new(PATH_START, at.source.in_file(stray.step), message)
            .with_declaration(cx.db, entity),
    )
}

/// With no path, an attribute's element must lie on the instance that its entity maps to.
fn without_path<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    element: &Element<'db>,
) -> Option<Finding<'db>> {
    let (mim, entity) = (cx.mim?, entry.subject.entity.filter(|it| !cx.doubted.contains(it))?);
    let attributes = || element.names.iter().filter(|it| it.member.is_some()).take(MAX_COMPARED);
    let first = attributes()
        .next()
        .filter(|_| !attributes().any(|it| can_also_be(mim, entity, it.item)))?;
    let (name, mapped) = (cx.name(entity), cx.names(mapped_to(mim, Some(entity))?, "or"));
    let message = format!(
        "`{name}` maps to {mapped}, and no path leads from there to `{}`",
        cx.term(first.item, first.member)
    );
    let range = cx.source[element.notation.id].in_file(first.step);
    Some(Finding::new(PATH_START, range, message).with_declaration(cx.db, entity))
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn a_path_an_extension_and_a_bare_element() {
        entries(
            &[
                &place("<refpath>route.way -> site</refpath>"),
                &extension("Pump", "surveyed", "link.first -> pump"),
                &attribute(r#"attribute="tag""#, "<aimelt>site.name</aimelt>"),
            ],
            expect![[r#"
            path-wrong-start `route.way`: the path starts at `route`, but `Pump` maps to `pump`
            path-wrong-start `link.first`: this starts at `link`, but the path that it extends ends at `survey_item`
            path-wrong-start `site.name`: `Pump` maps to `pump`, and no path leads from there to `site.name`
        "#]],
        );
    }

    #[test]
    fn checks_that_need_an_absent_mapping_are_silent() {
        let entries = extension("Pump", "surveyed", "link.first -> pump")[PUMP.len()..].to_owned()
            + &place("<refpath>pump &lt;- link.first</refpath>");
        let (mut db, file) = with_mapping(XML, &xml(&entries));
        assert_eq!(faults(&db, file).len(), 2);
        db.apply(vec![express_hir::Change::Remove { path: "survey/mapping.yaml".into() }]);
        assert_eq!(faults(&db, file), []);
    }
}
