//! A path that does not end at what its attribute refers to.

use express_syntax::path::GroupKind;
use express_syntax::{TextRange, TextSize};
use express_hir::mapping::{Element, MappingEntry, Move, MoveKind, Scope, Station};
use express_hir::types::Overlap;
use express_hir::{Item, Ty};

use super::kinship::{MAX_COMPARED, all_mapped_to, can_also_be, mapped_to, meets_any};
use crate::diagnostics::{Finding, declare_codes};
use crate::mappings::support::{MappingContext, PathInEntry};
use crate::{Safety};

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

/// Why the end of an attribute's path could not be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, salsa::SalsaValue)]
#[non_exhaustive]
pub enum UncheckedEnd {
    /// The path or its heading has an error.
    Faulty,
    /// The mapping of what it should end at is not in the workspace.
    TargetNotMapped,
    /// It should end at a select that has no members here, or at `*`.
    OpenTarget,
}

/// Of the paths of attributes.
#[derive(Clone, Debug, Default, PartialEq, Eq, salsa::SalsaValue)]
#[non_exhaustive]
pub struct PathEnds {
    pub checked: usize,
    pub unchecked: std::collections::BTreeMap<UncheckedEnd, usize>,
}

pub(super) fn check(cx: &mut MappingContext<'_>) {
    let attributes = cx.mapping.entries.iter().filter(|it| it.is_attribute());
    for at in attributes.flat_map(|it| cx.paths_of(it)).collect::<Vec<_>>() {
        match end(cx, at) {
            Err(reason) => *cx.ends.unchecked.entry(reason).or_default() += 1,
            Ok(finding) => {
                cx.ends.checked += 1;
                let finding = finding.filter(|_| cx.blamed.insert(at.path.notation.id));
                cx.findings.extend(finding);
            }
        }
    }
    cx.on_entries(|cx, entry| {
        let elements =
            entry.elements().filter(|it| it.is_identical && entry.paths().next().is_none());
        elements.filter_map(|it| identical(cx, entry, it)).collect::<Vec<_>>()
    });
}

fn end<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
) -> Result<Option<Finding<'db>>, UncheckedEnd> {
    let (db, mim, subject) = (cx.db, at.mim, at.entry.subject);
    if at.path.notation.is_malformed || at.trail.faults.iter().any(|it| !it.2.is_readable()) {
        return Err(UncheckedEnd::Faulty);
    } else if !at.trail.is_sound {
        return Err(UncheckedEnd::TargetNotMapped);
    } else if let Some(finding) = in_braces(at) {
        return Ok(Some(finding));
    }
    let declared = subject.attribute.map(|it| it.ty(db).innermost());
    let target = match (subject.target, at.entry.assertion, declared) {
        (Some(target), ..) => target,
        (_, Some(all), _) if all.as_str() == "*" && at.trail.templates.is_empty() => {
            return Err(UncheckedEnd::OpenTarget);
        }
        // Each template has been checked as a step.
        (_, Some(all), _) if all.as_str() == "*" => return Ok(None),
        (_, None, Some(Ty::Entity(item) | Ty::Defined(item))) => *item,
        // The kind of a simple value has its own check.
        (.., Some(ty)) if ty.resolved(db).simple().is_some() => return Ok(None),
        _ => return Err(UncheckedEnd::Faulty),
    };
    let (entities, is_whole) = match (cx.arm.zip(mim.select(target)), target.is_entity(db)) {
        (Some((arm, select)), _) => {
            let domain = select.domain(db, arm.schema);
            (&domain.entities[..], domain.types.is_empty() && !domain.is_incomplete)
        }
        (None, true) => (std::slice::from_ref(&target), true),
        (None, false) => return Ok(None),
    };
    let goal = Goal::of(mim, entities);
    let is_known = is_whole
        && entities.len() <= MAX_COMPARED
        && entities.iter().all(|&it| mapped_to(mim, Some(it)).is_some());
    match goal.stray(at) {
        _ if entities.is_empty() => Err(UncheckedEnd::OpenTarget),
        _ if entities.iter().any(|it| cx.doubted.contains(it)) => Err(UncheckedEnd::Faulty),
        None if !goal.own.is_empty() => Ok(None),
        Some(stray) if is_known => Ok(Some(finding(cx, at, stray, target, &goal))),
        _ => Err(UncheckedEnd::TargetNotMapped),
    }
}

/// What some ARM entities map to.
struct Goal<'db> {
    mim: Scope<'db>,
    own: Vec<Item<'db>>,
    of_subtypes: Vec<Item<'db>>,
    of_supertypes: Vec<Item<'db>>,
}

impl<'db> Goal<'db> {
    fn of(mim: Scope<'db>, entities: &[Item<'db>]) -> Goal<'db> {
        let all = || entities.iter().copied();
        Goal {
            mim,
            own: all_mapped_to(mim, all()),
            of_subtypes: all_mapped_to(mim, all().flat_map(|it| it.descendants(mim.db))),
            of_supertypes: all_mapped_to(mim, all().flat_map(|it| it.lineage(mim.db)).copied()),
        }
    }

    /// What a supertype maps to will do, but not another kind of that.
    fn is_met_by(&self, item: Item<'db>) -> bool {
        let mim = self.mim;
        meets_any(mim, item, &self.own)
            || meets_any(mim, item, &self.of_subtypes)
            || self
                .of_supertypes
                .iter()
                .any(|&it| mim.specialises(it, item) || mim.has_member(item, it))
    }

    fn is_reached_at(&self, station: &Station<'db>, trail: &express_hir::mapping::Trail<'db>) -> bool {
        let mim = self.mim;
        let mut all = self.own.iter().chain(&self.of_subtypes).chain(&self.of_supertypes);
        if all.any(|&it| mim.station_holds(station, it)) {
            return true;
        } else if station.member().is_some() && !trail.ends_on_condition {
            return false;
        }
        // An instance of the target may be of another kind too, unless a ONEOF forbids it. To go
        // down to that from a common supertype, though, is to take the wrong subtype.
        let overlaps =
            |least: Overlap| self.own.iter().any(|&it| mim.overlap(it, station.item) >= least);
        let is_target = |&it: &Item<'db>| self.own.iter().any(|&own| mim.specialises(it, own));
        let is_ruled_out = |&it: &Item<'db>| mim.overlap(it, station.item) == Overlap::Exclusive;
        let mut earlier = station.known.iter().filter(|it| it.is_entity(mim.db));
        self.is_met_by(station.item)
            || earlier.clone().any(is_target) && !self.own.iter().all(is_ruled_out)
            || earlier.any(|&it| self.is_met_by(it))
                && (overlaps(Overlap::Declared) || !station.item.is_entity(mim.db))
    }

    /// The end of an alternative that does not arrive.
    fn stray(&self, at: PathInEntry<'db>) -> Option<&'db Station<'db>> {
        let trail = at.trail;
        if trail.ends_on_condition && trail.reached.iter().any(|&it| self.is_met_by(it)) {
            return None;
        }
        let mut ends = trail.ends.iter().map(|head| &head.stations);
        ends.find(|all| !all.iter().any(|it| self.is_reached_at(it, trail)) && !all.is_empty())?
            .first()
    }
}

fn finding<'db>(
    cx: &MappingContext<'db>,
    at: PathInEntry<'db>,
    end: &Station<'db>,
    target: Item<'db>,
    goal: &Goal<'db>,
) -> Finding<'db> {
    let (name, expected) = (cx.name(target), cx.names(&goal.own, "or"));
    let maps = if target.is_entity(cx.db) {
        format!("`{name}` maps")
    } else {
        format!("the members of `{name}` map")
    };
    let range = at.source.in_file(end.step);
    if end.member().is_some() && goal.is_met_by(end.item) {
        let term = cx.term(end.item, end.member());
        let message =
            format!("the path goes on to `{term}`, but {maps} to {expected}; it should end there");
        let (written, owner) = (at.source[end.step].range, end.item.ident(cx.db).as_str());
        let finding = Finding::new(PATH_END, range, message).with_declaration(cx.db, target);
        return finding.rewrite(
            Safety::Guess,
            format!("End at `{owner}`"),
            at.source,
            &[(written, owner)],
        );
    }
    let message = format!("the path ends at `{}`, but {maps} to {expected}", cx.name(end.item));
    Finding::new(PATH_END, range, message).with_declaration(cx.db, target)
}

/// A path that is all one condition stays where it starts.
fn in_braces<'db>(at: PathInEntry<'db>) -> Option<Finding<'db>> {
    let [Move { kind: MoveKind::Having(inside), step }] = &at.trail.course[..] else { return None };
    let leads_on =
        inside.iter().any(|it| matches!(it.kind, MoveKind::Forward(_) | MoveKind::Backward(_)));
    let ends_in_test = inside.last().is_some_and(|it| {
        matches!(it.kind, MoveKind::Test(..) | MoveKind::AnyOf(_) | MoveKind::AllOf(_))
    });
    let is_braces = at.path.notation.group(*step)?.kind == GroupKind::Constraint;
    if !leads_on || ends_in_test || !is_braces || at.element().is_some_and(|it| !it.is_path) {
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
            ],
            expect![[r#"
            path-wrong-end `link.first`: the path ends at `link`, but `Site` maps to `site`
            path-wrong-end `site.name`: the path goes on to `site.name`, but `Site` maps to `site`; it should end there
              Guess End at `site`: pump.home -> site site
            path-wrong-end `asset`: the path ends at `asset`, but `Site` maps to `site`
            path-wrong-end `asset`: the path ends at `asset`, but `Site` maps to `site`
            path-wrong-end `IDENTICAL MAPPING`: `Pump` maps to `pump` and `Site` to `site`, which are never one instance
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
            &[&place("<aimelt>PATH</aimelt><refpath>{pump.home -> site}</refpath>")],
            expect![[r#"
            path-wrong-end `{pump.home -> site}`: the whole path is in braces, so it is only a condition and stays where it starts
              Guess Remove the braces: pump.home -> site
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
}
