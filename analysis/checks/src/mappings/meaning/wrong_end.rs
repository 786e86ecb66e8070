//! A path that does not end at what its attribute refers to.

use express_hir::mapping::{Element, ElementName, MappingEntry, Move, MoveKind, Station};
use express_hir::{Item, Simple, Ty};
use express_syntax::path::GroupKind;
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::goal::Goal;
use super::kinship::{can_also_be, mapped_to};
use super::unchecked::UncheckedEnd;
use crate::Safety;
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, PathInEntry};

declare_codes! {
    PATH_END = "path-wrong-end", Warning,
    "A path does not end at the MIM element of `assertion_to`.",
    "Each alternative ends there, not at a sibling and not at an attribute beyond. For a select, it \
     ends at the element of a member. For `IDENTICAL MAPPING`, one instance must be able to be the elements of both ends. Nothing \
     is reported when the mapping that would tell is not in the workspace.",
    module!("ae:
- entity: Pump
  aimelt: pump
  aa:
  - attribute: standby
    assertion_to: Pump
    refpath: pump <- link.target
");
}

type Goals<'db> = FxHashMap<Item<'db>, Option<Goal<'db>>>;

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let mut goals = Goals::default();
    let attributes = cx.mapping.entries.iter().filter(|it| it.is_attribute());
    for at in attributes.flat_map(|it| cx.paths_of(it)).collect::<Vec<_>>() {
        match end(cx, at, &mut goals) {
            Err(reason) => *cx.ends.unchecked.entry(reason).or_default() += 1,
            Ok(finding) => {
                cx.ends.checked += 1;
                let finding = finding.filter(|_| cx.blamed.insert(at.path.notation.id));
                cx.findings.extend(finding);
            }
        }
    }
    for entry in cx.mapping.entries.iter().filter(|it| it.paths().next().is_none()) {
        for element in entry.elements().filter(|it| !it.is_partial) {
            let finding = match element.is_identical {
                true => identical(cx, entry, element),
                false => without_path(cx, entry, element, &mut goals),
            };
            let finding = finding.filter(|_| cx.blamed.insert(element.notation.id));
            cx.findings.extend(finding);
        }
    }
}

/// What the attribute refers to. `None` if it has simple values, whose kind has its own check.
fn goal<'a, 'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    goals: &'a mut Goals<'db>,
) -> Result<Option<(Item<'db>, &'a Goal<'db>)>, UncheckedEnd> {
    let declared = entry.subject.attribute.map(|it| it.ty(cx.db).innermost());
    let target = match (entry.subject.target, entry.assertion, declared) {
        (Some(target), ..) => target,
        (_, Some(all), _) if all.as_str() == "*" => return Err(UncheckedEnd::OpenTarget),
        (_, None, Some(Ty::Entity(item) | Ty::Defined(item))) => *item,
        (.., Some(ty)) if ty.resolved(cx.db).simple().is_some() => return Ok(None),
        _ => return Err(UncheckedEnd::Faulty),
    };
    match goals.entry(target).or_insert_with(|| Goal::of(cx.arm?, cx.mim?, target)) {
        None => Ok(None),
        Some(goal) if goal.entities.is_empty() => Err(UncheckedEnd::OpenTarget),
        Some(goal) if goal.entities.iter().any(|it| cx.doubted.contains(it)) => {
            Err(UncheckedEnd::Faulty)
        }
        Some(goal) => Ok(Some((target, goal))),
    }
}

fn end<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
    goals: &mut Goals<'db>,
) -> Result<Option<Finding<'db>>, UncheckedEnd> {
    if at.path.notation.is_malformed || at.trail.faults.iter().any(|it| !it.2.is_readable()) {
        return Err(UncheckedEnd::Faulty);
    } else if !at.trail.is_sound {
        return Err(UncheckedEnd::TargetNotMapped);
    } else if let Some(finding) = in_braces(at) {
        return Ok(Some(finding));
    }
    let (target, goal) = match goal(cx, at.entry, goals) {
        // Each template has been checked as a step.
        Err(UncheckedEnd::OpenTarget) if !at.trail.templates.is_empty() => return Ok(None),
        Ok(None) => return Ok(None),
        Ok(Some(found)) => found,
        Err(reason) => return Err(reason),
    };
    match goal.stray(at.trail) {
        None if !goal.own.is_empty() => Ok(None),
        Some(stray) if goal.is_known => Ok(Some(finding(cx, at, stray, target, goal))),
        _ => Err(UncheckedEnd::TargetNotMapped),
    }
}

/// With no path, the attribute that is the MIM element must hold the target.
fn without_path<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    element: &Element<'db>,
    goals: &mut Goals<'db>,
) -> Option<Finding<'db>> {
    let [ElementName { item, member: member @ Some(_), step }] = element.names[..] else {
        return None;
    };
    let (target, goal) = goal(cx, entry, goals).ok()?.filter(|it| it.1.is_known)?;
    let end = Station::of(cx.db, item, member);
    // An ARM entity may be just that attribute of its MIM element.
    if goal.is_reached_at(&end, false) || goal.own.contains(&item) {
        return None;
    }
    let message = format!("{}, but {}", cx.described(&end), maps(cx, target, goal));
    Some(
        Finding::new(PATH_END, cx.source[element.notation.id].in_file(step), message)
            .with_declaration(cx.db, target),
    )
}

fn maps<'db>(cx: &MappingContext<'db>, target: Item<'db>, goal: &Goal<'db>) -> String {
    let (name, expected) = (cx.name(target), cx.names(&goal.own, "or"));
    match target.is_entity(cx.db) {
        true => format!("`{name}` maps to {expected}"),
        false => format!("the members of `{name}` map to {expected}"),
    }
}

fn finding<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
    end: &Station<'db>,
    target: Item<'db>,
    goal: &Goal<'db>,
) -> Finding<'db> {
    let maps = maps(cx, target, goal);
    let range = at.source.in_file(end.step);
    if end.member().is_some() && goal.is_met_by(end.item) {
        let term = cx.term(end.item, end.member());
        let message = format!("the path goes on to `{term}`, but {maps}; it should end there");
        let (written, owner) = (at.source[end.step].range, end.item.ident(cx.db).as_str());
        let finding = Finding::new(PATH_END, range, message).with_declaration(cx.db, target);
        return finding.rewrite(
            Safety::Guess,
            format!("End at `{owner}`"),
            at.source,
            &[(written, owner)],
        );
    }
    let message = format!("the path ends at `{}`, but {maps}", cx.name(end.item));
    Finding::new(PATH_END, range, message).with_declaration(cx.db, target)
}

/// A path that is all one condition stays where it starts.
fn in_braces<'db>(at: PathInEntry<'db>) -> Option<Finding<'db>> {
    let [Move { kind: MoveKind::Having(inside), step }] = &at.trail.course[..] else { return None };
    let (db, last) = (at.mim.db, &inside.last()?.kind);
    // Whether something exists may be all that a logical value or an enumeration item says.
    let ty = at.entry.subject.attribute?.ty(db).innermost().resolved(db);
    let is_flag = ty.enumeration(db).is_some() || ty.simple().is_some_and(Simple::is_logical);
    let leads_on = at.path.extension.is_some()
        || inside.iter().any(|it| matches!(it.kind, MoveKind::Forward(_) | MoveKind::Backward(_)));
    let is_end = |element: &Element<'db>| match last {
        MoveKind::Forward(end) => {
            element.is_path
                || element.names.iter().any(|it| it.member.is_some() && it.member == end.member)
        }
        _ => element.is_path,
    };
    let ends_in_test = matches!(last, MoveKind::Test(..) | MoveKind::AnyOf(_) | MoveKind::AllOf(_));
    let is_braces = at.path.notation.group(*step)?.kind == GroupKind::Constraint;
    if is_flag || !leads_on || ends_in_test || !is_braces || !at.element().is_none_or(is_end) {
        return None;
    }
    let (range, one) = (at.source[*step].range, TextSize::of('{'));
    let braces =
        [(TextRange::at(range.start(), one), ""), (TextRange::at(range.end() - one, one), "")];
    let message =
        "the whole path is in braces, so it is only a condition and stays where it starts";
    let finding = Finding::new(PATH_END, at.source.in_file(*step), message);
    Some(finding.rewrite(Safety::Guess, "Remove the braces", at.source, &braces))
}

fn identical<'db>(
    cx: &MappingContext<'db>,
    entry: &MappingEntry<'db>,
    element: &Element<'db>,
) -> Option<Finding<'db>> {
    let (mim, entity, target) = (cx.mim?, entry.subject.entity?, entry.subject.target?);
    let others = mapped_to(mim, Some(target))
        .filter(|all| !all.iter().any(|&it| can_also_be(mim, entity, it)))?;
    let message = format!(
        "`{}` maps to {} and `{}` to {}, which are never one instance",
        cx.name(entity),
        cx.names(mapped_to(mim, Some(entity))?, "or"),
        cx.name(target),
        cx.names(others, "or"),
    );
    Some(
        Finding::new(PATH_END, cx.source[element.notation.id].text.range(), message)
            .with_declaration(cx.db, entity),
    )
}

#[cfg(test)]
mod tests {
    use crate::mappings::support::fixture::*;

    #[test]
    fn elsewhere_past_it_or_in_one_alternative() {
        entries(
            &[
                &place("<refpath>pump &lt;- link.first</refpath>"),
                &place("<refpath>pump.home -> site site.name</refpath>"),
                &place("<refpath>pump (pump.home -> site) (pump.parts[i] -> asset)</refpath>"),
                &attribute(r#"attribute="place""#, "<refpath>pump.parts[i] -> asset</refpath>"),
                &place("<aimelt>IDENTICAL MAPPING</aimelt>"),
                &place("<aimelt>machine.parts</aimelt>"),
            ],
            expect![[r#"
                path-wrong-end `link.first`: the path ends at `link`, but `Site` maps to `site`
                path-wrong-end `site.name`: the path goes on to `site.name`, but `Site` maps to `site`; it should end there
                  Guess End at `site`: pump.home -> site site
                path-wrong-end `asset`: the path ends at `asset`, but `Site` maps to `site`
                path-wrong-end `asset`: the path ends at `asset`, but `Site` maps to `site`
                path-wrong-end `IDENTICAL MAPPING`: `Pump` maps to `pump` and `Site` to `site`, which are never one instance
                path-wrong-end `machine.parts`: `machine.parts` has the type `SET OF asset`, but `Site` maps to `site`
            "#]],
        );
    }

    #[test]
    fn outside_a_select() {
        entries(
            &[&extension("pump_surveyed", "surveyed", "survey_item = pump pump.home -> site")],
            expect![[r#"
            path-wrong-end `site`: the path ends at `site`, but the members of `pump_surveyed` map to `pump`
        "#]],
        );
    }

    #[test]
    fn a_whole_path_in_braces() {
        entries(
            &[
                &place("<aimelt>PATH</aimelt><refpath>{pump.home -> site}</refpath>"),
                &attribute(
                    r#"attribute="tag""#,
                    "<aimelt>asset.tag</aimelt><refpath>{pump &lt;= asset.tag}</refpath>",
                ),
                &extension("Pump", "surveyed", "{survey_item = pump}"),
            ],
            expect![[r#"
                path-wrong-end `{pump.home -> site}`: the whole path is in braces, so it is only a condition and stays where it starts
                  Guess Remove the braces: pump.home -> site
                path-wrong-end `{pump <= asset.tag}`: the whole path is in braces, so it is only a condition and stays where it starts
                  Guess Remove the braces: pump <= asset.tag
                path-wrong-end `{survey_item = pump}`: the whole path is in braces, so it is only a condition and stays where it starts
                  Guess Remove the braces: <refpath_extend extended_select="surveyed">survey_item = pump
            "#]],
        );
    }

    #[test]
    fn an_excluded_sibling_is_not_the_target_though_their_supertype_is_mapped() {
        let report = |end: &str| {
            crate::fixture::report(&crate::fixture::database(&format!(
                "-- file: m/arm.exp
SCHEMA m_arm; ENTITY Skid; main : Pump; END_ENTITY; ENTITY Part; END_ENTITY;
ENTITY Pump SUBTYPE OF (Part); END_ENTITY; END_SCHEMA;
-- file: m/mim.exp
SCHEMA m_mim; USE FROM parts; END_SCHEMA;
-- file: parts.exp
SCHEMA parts; ENTITY skid; main : part; END_ENTITY;
ENTITY part SUPERTYPE OF (ONEOF (pump, valve)); END_ENTITY;
ENTITY pump SUBTYPE OF (part); END_ENTITY; ENTITY valve SUBTYPE OF (part); END_ENTITY; END_SCHEMA;
-- file: m/mapping.yaml
ae:
- {{entity: Part, aimelt: part}}
- {{entity: Pump, aimelt: pump}}
- entity: Skid
  aimelt: skid
  aa:
  - {{attribute: main, assertion_to: Pump, aimelt: PATH, refpath: skid.main -> {end}}}
"
            )))
        };
        assert_eq!(report("part => pump") + &report("part"), "");
        assert_eq!(
            report("part => valve"),
            "path-wrong-end `valve`: the path ends at `valve`, but `Pump` maps to `pump`\n"
        );
    }

    #[test]
    fn an_end_that_cannot_be_checked_is_counted_with_its_reason() {
        use super::UncheckedEnd::*;
        let paths = ["pump.home -> site", "pump.hom -> site"]
            .map(|it| format!("<alt_map><refpath>{it}</refpath></alt_map>"));
        let (mut db, file) = with_mapping(XML, &xml(&place(&paths.concat())));
        let ends = crate::mappings::path_ends(&db, file);
        assert_eq!((ends.checked, ends.unchecked), (1, [(Faulty, 1)].into()));
        let survey = db.file("survey/mapping.yaml".as_ref()).unwrap();
        assert_eq!(crate::mappings::path_ends(&db, survey).unchecked, [(OpenTarget, 1)].into());
        set(&mut db, "survey/mapping.yaml", "ae: []");
        let ends = crate::mappings::path_ends(&db, file);
        assert_eq!((ends.checked, ends.unchecked), (0, [(Faulty, 1), (TargetNotMapped, 1)].into()));
    }

    #[test]
    fn another_subtype_is_the_wrong_one_even_without_a_oneof() {
        let twin = |path: &str| extension("Pump", "surveyed", path);
        entries(
            &[&twin("survey_item = asset => vessel")],
            expect![[r#"
            path-wrong-end `vessel`: the path ends at `vessel`, but `Pump` maps to `pump`
        "#]],
        );
        accepted_entries(&[&twin("survey_item = pump &lt;= asset => vessel")]);
    }
}
