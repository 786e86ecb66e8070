//! A path that does not start where its entity is.

use express_hir::Item;
use express_hir::mapping::{Element, MappingEntry, Station};
use express_hir::types::Overlap;

use super::kinship::{
    MAX_COMPARED, all_mapped_to, can_also_be, mapped_to, meet, meets_any, relatives,
};
use crate::diagnostics::{Finding, Safety, declare_codes};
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
    for entry in cx.mapping.entities() {
        let Some((entity, finding)) = entry.subject.entity.zip(against_attributes(cx, entry))
        else {
            continue;
        };
        // A name that is wrong where it stands is not worth interfacing.
        cx.findings.retain(|it| it.range != finding.range);
        cx.findings.push(finding);
        cx.doubted.insert(entity);
    }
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

/// Where the paths of all its attributes agree on another start, the entity's element is at fault.
fn against_attributes<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
) -> Option<Finding<'db>> {
    let mut elements = entry.elements().filter(|_| entry.paths().next().is_none());
    let element =
        elements.next().filter(|it| it.templates.is_empty() && elements.next().is_none())?;
    let (mim, [named]) = (cx.mim?, &element.names[..]) else { return None };
    let attributes = cx.mapping.attributes_of(entry.id);
    let paths: Vec<_> = attributes
        .iter()
        .flat_map(|it| cx.paths_of(it))
        .filter(|it| it.path.extension.is_none())
        .collect();
    let start = paths.get(1)?.trail.starts.first()?.item;
    let agrees = |at: &PathInEntry<'db>| {
        at.trail.is_sound && at.trail.starts.iter().all(|it| it.item == start)
    };
    let mut bare = attributes
        .iter()
        .filter(|it| it.paths().next().is_none())
        .flat_map(|it| it.elements())
        .flat_map(|it| &it.names);
    let is_apart = |item: Item<'db>| {
        !meet(mim, item, named.item) && mim.overlap(item, named.item) < Overlap::Complex
    };
    // An ARM subtype may restate the paths of its supertype.
    let above = entry.subject.entity?.lineage(cx.db).iter().rev().skip(1).copied();
    if !paths.iter().all(agrees)
        || !is_apart(start)
        || !bare.all(|it| is_apart(it.item))
        || meets_any(mim, start, &all_mapped_to(mim, above))
    {
        return None;
    }
    let (source, new) = (&cx.source[element.notation.id], start.ident(cx.db).as_str());
    let message = format!(
        "the MIM element is `{}`, but the paths of all its attributes start at `{}`",
        cx.name(named.item),
        cx.name(start)
    );
    let finding = Finding::new(PATH_START, source.in_file(named.step), message)
        .with_declaration(cx.db, named.item);
    Some(finding.rewrite(
        Safety::Guess,
        format!("Change to `{new}`"),
        source,
        &[(source[named.step].range, new)],
    ))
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
    fn paths_that_agree_put_the_fault_on_the_element() {
        let pump = r#"<ae entity="Pump"><aimelt>tank</aimelt><aa attribute="tag"><refpath>route.way -> site.name</refpath></aa>
        <aa attribute="place"><refpath>route.way -> site</refpath></aa></ae>"#;
        entries(
            &[pump],
            expect![[r#"
        path-wrong-start `tank`: the MIM element is `tank`, but the paths of all its attributes start at `route`
          Guess Change to `route`: <aimelt>route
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
