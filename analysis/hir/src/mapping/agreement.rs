//! Whether a path agrees with its entry: where it starts, where it ends, and what it names.

use express_syntax::mapping::{ReferencePath, Row};

use super::element::{Element, Named};
use super::module::module_name;
use super::outline::Clause;
use super::place::Place;
use super::report::{Report, listed, listed_items};
use super::scope::{Scope, Side};
use super::summary::{Base, bases, elements_of, home};
use super::terms::Subject;
use super::walk::Trail;
use crate::Item;
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::types::Overlap;

/// More names than this on either side of a comparison say nothing useful.
const MAX_COMPARED: usize = 256;

/// Where a `refpath_extend` takes over from the path that it extends. Empty if unknown.
#[derive(Default)]
pub(super) struct Joint<'db> {
    pub(super) ends: Vec<Item<'db>>,
    visited: Vec<Item<'db>>,
}

impl<'db> Joint<'db> {
    pub(super) fn find(
        mim: Scope<'db>,
        subject: Subject<'db>,
        row: &Row,
        path: &ReferencePath,
        report: &mut Report<'db>,
    ) -> Joint<'db> {
        Joint::search(mim, subject, row, path, report).unwrap_or_default()
    }

    fn search(
        Scope { db, file, .. }: Scope<'db>,
        subject: Subject<'db>,
        row: &Row,
        path: &ReferencePath,
        report: &mut Report<'db>,
    ) -> Option<Joint<'db>> {
        let (arm, written) = (Scope::new(db, file, Side::Arm)?, path.extended_select.as_ref()?);
        let select = arm.target(subject.attribute, written, report)?;
        if arm.select(select).is_none() {
            let message =
                format!("`{}` is not a select, so it cannot be extended", written.name.text);
            let finding = Finding::new(codes::WRONG_ASSERTION, written.name.range, message);
            report.add(finding.with_declaration(db, select));
            return None;
        }
        let (entity, attribute) = (subject.entity?, subject.attribute?);
        let all = bases(db, home(db, file, entity)?).get(&attribute.original)?;
        // The select may be an extension of the one that the base path leads to, or a part of it.
        let leading = |exactly: bool| -> Vec<&Base<'db>> {
            let fits =
                |it: &&Base<'db>| it.select == select || !exactly && arm.admits(it.select, select);
            all.iter().filter(fits).take(MAX_COMPARED).collect()
        };
        let mut found = leading(true);
        if found.is_empty() {
            let module = module_name(db, entity.schema(db));
            if leading(false).is_empty() {
                let offered = listed(all.iter().map(|it| it.select.ident(db)), "and");
                let message = format!(
                    "`{module}` has no path to `{}` to extend, only to {offered}",
                    written.name.text
                );
                report.add(Finding::new(codes::PATH_START, written.name.range, message));
            }
            return None;
        }
        let is_same_case =
            |it: &&Base<'db>| it.case.as_ref() == row.included.as_ref().map(|it| &it.text);
        if found.iter().any(is_same_case) {
            found.retain(is_same_case);
        }
        let gather = |list: fn(&'db Base<'db>) -> &'db Vec<Item<'db>>| {
            found.iter().flat_map(|&it| list(it)).copied().take(MAX_COMPARED).collect()
        };
        let is_known = found.iter().all(|it| !it.ends.is_empty());
        is_known.then(|| Joint { ends: gather(|it| &it.ends), visited: gather(|it| &it.visited) })
    }
}

pub(super) struct Agreement<'db> {
    mim: Scope<'db>,
    clause: Clause<'db>,
    /// What the entity maps to, if known.
    sources: Option<&'db [Item<'db>]>,
    /// What the entity in `assertion_to` maps to, if known.
    targets: Option<&'db [Item<'db>]>,
}

impl<'db> Agreement<'db> {
    pub(super) fn new(mim: Scope<'db>, clause: Clause<'db>) -> Agreement<'db> {
        let Scope { db, file, .. } = mim;
        let elements =
            |it: Option<Item<'db>>| elements_of(db, file, it.filter(|it| it.is_entity(db))?);
        let (sources, targets) = (elements(clause.subject.entity), elements(clause.subject.target));
        Agreement { mim, clause, sources, targets }
    }

    pub(super) fn path(
        &self,
        element: &Element<'db>,
        path: &ReferencePath,
        joint: Option<&Joint<'db>>,
        trail: &Trail<'db>,
        report: &mut Report<'db>,
    ) {
        // An entry's own element also speaks for the alternatives that give none.
        let element = match self.clause.elements.first() {
            Some(shared) if *element == Element::default() => shared,
            _ => element,
        };
        if joint.is_none()
            && let Some(finding) = self.element(element, path, trail)
        {
            return report.add(finding);
        }
        report.findings.extend(self.start(path, joint, trail));
        report.findings.extend(self.end(path, trail));
    }

    /// Whether one instance can go by both names.
    fn meet(&self, a: Item<'db>, b: Item<'db>) -> bool {
        self.mim.admits(a, b) || self.mim.admits(b, a)
    }

    /// A supertype or a select does not count if the path came to it from another of its kinds.
    fn can_be(&self, place: &Place<'db>, item: Item<'db>) -> bool {
        let mut earlier = place.known.iter().filter(|it| it.is_entity(self.mim.db));
        self.mim.specialises(place.item, item)
            || self.meet(place.item, item) && earlier.all(|&it| self.meet(it, item))
    }

    fn meets_any(&self, item: Item<'db>, others: &[Item<'db>]) -> bool {
        others.contains(&item) || others.iter().any(|&it| self.meet(item, it))
    }

    fn written(&self, named: &Named<'db>) -> String {
        let name = named.item.ident(self.mim.db);
        named.member.map_or(name.to_string(), |member| format!("{name}.{}", member.name()))
    }

    fn element(
        &self,
        element: &Element<'db>,
        path: &ReferencePath,
        trail: &Trail<'db>,
    ) -> Option<Finding<'db>> {
        let (db, first) = (self.mim.db, element.names.first()?);
        let is_plain = element.templates.is_empty() && !element.is_path && !element.is_identical;
        if element.is_partial || !is_plain || element.names.len() > MAX_COMPARED {
            return None;
        }
        let last = trail.ends.iter().flat_map(|head| &head.places).find(|it| it.member().is_some());
        let is_named = |named: &Named<'db>, place: &Place<'db>| match (named.member, place.member())
        {
            (Some(member), Some(other)) if member.original == other.original => true,
            // The path may stop at the entity, and leave the attribute to the element.
            (Some(_), _) => last.is_none() && self.mim.are_related(named.item, place.item),
            (None, _) => {
                self.can_be(place, named.item)
                    || last.is_some_and(|it| self.mim.place_holds(it, named.item))
            }
        };
        if element.names.iter().any(|it| trail.visited.iter().any(|place| is_named(it, place))) {
            return None;
        }
        let names = listed(element.names.iter().map(|it| self.written(it)), "or");
        let (range, message) = match last.filter(|_| first.member.is_some()) {
            Some(last) => {
                let end = Named { item: last.item, member: last.member(), range: last.range };
                let message = format!(
                    "the path ends at `{}`, but the MIM element is {names}",
                    self.written(&end)
                );
                (path.text.in_file(last.range), message)
            }
            None => {
                let start = trail.starts.first()?.item.ident(db);
                let message = format!(
                    "the MIM element is {names}, but the path starts at `{start}` and never gets there"
                );
                (first.range, message)
            }
        };
        let finding = Finding::new(codes::ELEMENT_MISMATCH, range, message);
        Some(finding.related(first.symbol(), "the MIM element is declared here"))
    }

    /// What the entity's supertypes and subtypes map to. An attribute may be mapped from there.
    fn relatives(&self, entity: Item<'db>) -> Vec<Item<'db>> {
        let Scope { db, file, .. } = self.mim;
        let relatives = entity.lineage(db).iter().copied().chain(entity.descendants(db));
        relatives
            .take(MAX_COMPARED)
            .filter_map(|it| elements_of(db, file, it))
            .flatten()
            .copied()
            .collect()
    }

    fn start(
        &self,
        path: &ReferencePath,
        joint: Option<&Joint<'db>>,
        trail: &Trail<'db>,
    ) -> Option<Finding<'db>> {
        let (db, entity) = (self.mim.db, self.clause.subject.entity?);
        let sources = self.sources;
        let expected = joint.map_or(sources, |it| (!it.ends.is_empty()).then_some(&it.ends[..]))?;
        let restarts = joint.map_or(&[][..], |it| &it.visited);
        let relatives = std::cell::LazyCell::new(|| self.relatives(entity));
        let fits = |place: &&Place<'db>| {
            [expected, restarts, sources.unwrap_or_default()]
                .iter()
                .any(|it| self.meets_any(place.item, it))
                || self.meets_any(place.item, &relatives)
        };
        // The names that one template stands for share a range, and one of them is enough.
        let mut starts = trail.starts.chunk_by(|a, b| a.range == b.range).take(MAX_COMPARED);
        let stray = &starts.find(|places| !places.iter().any(|it| fits(&it)))?[0];
        let (start, expected) = (stray.item.ident(db), listed_items(db, expected, "or"));
        let message = match joint {
            Some(_) => {
                format!("this starts at `{start}`, but the path that it extends ends at {expected}")
            }
            None => format!(
                "the path starts at `{start}`, but `{}` maps to {expected}",
                entity.ident(db)
            ),
        };
        Some(
            Finding::new(codes::PATH_START, path.text.in_file(stray.range), message)
                .with_declaration(db, entity),
        )
    }

    fn end(&self, path: &ReferencePath, trail: &Trail<'db>) -> Option<Finding<'db>> {
        let (db, target, expected) = (self.mim.db, self.clause.subject.target?, self.targets?);
        let arrives = |place: &Place<'db>, expected: &[Item<'db>]| {
            let is_ruled_out =
                |&it: &Item<'db>| self.mim.overlap(it, place.item) == Overlap::Exclusive;
            self.meets_any(place.item, expected)
                || place.known.iter().any(|it| it.is_entity(db) && self.meets_any(*it, expected))
                    && !expected.iter().all(is_ruled_out)
                || expected.iter().any(|&it| self.mim.place_holds(place, it))
        };
        let ends = || trail.ends.iter().flat_map(|head| &head.places);
        let is_reached = |expected: &[Item<'db>]| {
            ends().any(|it| arrives(it, expected))
                || trail.ends_on_condition
                    && trail.reached.iter().any(|&it| self.meets_any(it, expected))
        };
        if is_reached(expected) || is_reached(&self.relatives(target)) {
            return None;
        }
        let last = ends().next()?;
        let (end, expected) = (last.item.ident(db), listed_items(db, expected, "or"));
        let message =
            format!("the path ends at `{end}`, but `{}` maps to {expected}", target.ident(db));
        Some(
            Finding::new(codes::PATH_END, path.text.in_file(last.range), message)
                .with_declaration(db, target),
        )
    }

    /// With no path, an attribute's element must lie on the instance that its entity maps to.
    pub(super) fn without_path(
        &self,
        element: &Element<'db>,
        row: &Row,
        report: &mut Report<'db>,
    ) -> Option<()> {
        let (db, entity) = (self.mim.db, self.clause.subject.entity?);
        let (sources, text) = (self.sources?, row.element.as_ref()?);
        self.clause.attribute?;
        let can_be = |item: Item<'db>| {
            let overlaps = |&it: &Item<'db>| self.mim.overlap(it, item) >= Overlap::Complex;
            self.meets_any(item, sources)
                || sources.iter().any(overlaps)
                || self.meets_any(item, &self.relatives(entity))
        };
        let (name, mapped) = (entity.ident(db), listed_items(db, sources, "or"));
        let attributes: Vec<_> =
            element.names.iter().filter(|it| it.member.is_some()).take(MAX_COMPARED).collect();
        let finding = if element.is_identical {
            let targets = self.targets.filter(|all| !all.iter().any(|&it| can_be(it)))?;
            let (target, others) =
                (self.clause.subject.target?.ident(db), listed_items(db, targets, "or"));
            let message = format!(
                "`{name}` maps to {mapped} and `{target}` to {others}, which are never one instance"
            );
            Finding::new(codes::PATH_END, text.range(), message)
        } else {
            let first =
                attributes.first().filter(|_| !attributes.iter().any(|it| can_be(it.item)))?;
            let message = format!(
                "`{name}` maps to {mapped}, and no path leads from there to `{}`",
                self.written(first)
            );
            Finding::new(codes::PATH_START, first.range, message)
        };
        report.add(finding.with_declaration(db, entity));
        Some(())
    }
}
