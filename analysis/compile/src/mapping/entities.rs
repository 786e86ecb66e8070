//! The routes that find the instances of ARM entities.

use express_hir::Item;
use express_hir::mapping::{Access, Element, MappingRow, Notation, Step, StepId};
use express_runtime::mapping::{Action, Op};
use express_syntax::path::GroupKind;
use rustc_hash::FxHashMap;

use super::moves::{Planned, Setting};
use super::{Filed, Hindrance, Planner, RouteSource};

/// The rows that are alternatives. An entry's own element may be there only to speak for the others.
pub(super) fn alternatives<'db>(filed: Filed<'db>) -> Vec<(usize, &'db MappingRow<'db>)> {
    let rows = filed.entry.rows.iter().enumerate();
    let mut rows: Vec<_> =
        rows.filter(|(_, it)| it.element.is_some() || !it.paths.is_empty()).collect();
    if rows.len() > 1 && rows[0].0 == 0 && rows[0].1.paths.is_empty() {
        rows.remove(0);
    }
    rows
}

impl<'db> Planner<'_, 'db> {
    pub(super) fn plan_entities(&mut self, entities: &[Item<'db>]) {
        for &entity in entities {
            let entries = self.entries_of((entity, None));
            entries.iter().for_each(|&it| self.plan_entity_entry(entity, it));
            let has_routes = !self.out.plan.entities[self.ids[&entity]].routes.is_empty();
            let is_explained = self.incomplete.contains(&(entity, None));
            let hindrance = match self.absent_module(entity) {
                Some(module) if entries.is_empty() => Hindrance::ModuleAbsent(module),
                Some(module) => {
                    self.out.plan.entities[self.ids[&entity]].is_inferred = true;
                    Hindrance::Inferred(module)
                }
                None if has_routes || is_explained => continue,
                None if entries.is_empty() => Hindrance::NoEntry,
                None => Hindrance::Empty,
            };
            self.incomplete.insert((entity, None));
            self.lack(entity, None, hindrance);
        }
        self.spread_incompleteness();
    }

    /// What borrows an incomplete mapping is incomplete.
    pub(super) fn spread_incompleteness(&mut self) {
        let mut borrowers: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (borrower, lender) in self.borrowings.drain(..) {
            borrowers.entry((lender, None)).or_default().push(borrower);
        }
        let mut pending: Vec<_> =
            borrowers.keys().copied().filter(|it| self.incomplete.contains(it)).collect();
        while let Some(lender) = pending.pop() {
            let found = borrowers.remove(&lender).into_iter().flatten();
            pending.extend(found.filter(|&it| self.incomplete.insert(it)));
        }
    }

    fn plan_entity_entry(&mut self, entity: Item<'db>, filed: Filed<'db>) {
        if let Some(fault) = self.heading_fault(filed) {
            return self.skip(filed, fault);
        }
        for (at, row) in alternatives(filed) {
            let paths = row.paths.iter().map(Some).chain(row.paths.is_empty().then_some(None));
            for path in paths {
                let element = filed.entry.element_of(row).map(|it| self.element(filed, it, false));
                let ops = element.unwrap_or(Ok(Vec::new())).and_then(|mut ops| {
                    ops.extend(path.map_or(Ok(Vec::new()), |it| self.path(filed, it))?);
                    Ok(ops)
                });
                let path = path.map(|it| it.notation.id);
                match ops {
                    Err(hindrance) => self.skip(filed, hindrance),
                    // `NO MAPPING EXTENSION PROVIDED`
                    Ok(ops) if ops.is_empty() => {}
                    Ok(ops) => {
                        let source =
                            RouteSource { file: filed.file, entry: filed.entry.id, row: at, path };
                        let route = self.add_route(source, ops);
                        self.out.plan.entities[self.ids[&entity]].routes.push(route);
                    }
                }
            }
        }
    }

    /// Keeps the instances of a MIM element, and if `to_values` goes on to its attributes. Empty
    /// if it names nothing.
    pub(super) fn element(
        &mut self,
        filed: Filed<'db>,
        element: &Element<'db>,
        to_values: bool,
    ) -> Planned {
        let fault = self.notation_fault(filed.file, &element.notation);
        match fault.or(element.is_partial.then_some(Hindrance::Unreadable)) {
            Some(fault) => Err(fault),
            None => self.element_part(filed, &element.notation, &element.notation.top, to_values),
        }
    }

    fn element_part(
        &mut self,
        filed: Filed<'db>,
        notation: &Notation<'db>,
        steps: &[StepId],
        to_values: bool,
    ) -> Planned {
        let setting = Setting::new(filed, None);
        let (mut choices, mut required): (Vec<Planned>, Vec<Vec<Op>>) = Default::default();
        for &step in steps {
            match &notation[step] {
                Step::Term(term) => {
                    let Some(item) = term.found.item() else { continue };
                    let mut ops = vec![self.op(self.keep(item))];
                    if to_values && term.member.is_some() {
                        let reach = self.reach(&Access {
                            item,
                            member: term.member,
                            indexes: term.indexes.clone(),
                        });
                        ops.push(self.op(Action::Forward(reach)));
                    }
                    choices.push(Ok(ops));
                }
                Step::Template(_, term) if !to_values => {
                    let meet = term.found.item().map(|it| self.meet(it, setting));
                    choices.extend(meet.map(|it| Ok(vec![self.op(it?)])));
                }
                Step::Group(group) => {
                    match self.element_part(filed, notation, &group.steps, to_values) {
                        Ok(ops) if ops.is_empty() => {}
                        inside if group.kind == GroupKind::Required => required.push(inside?),
                        inside => choices.push(inside),
                    }
                }
                // What follows says more than an element should.
                Step::Operator(..) => break,
                _ => {}
            }
        }
        if !required.is_empty() {
            choices.push(Ok(vec![self.op(Action::AllOf(required))]));
        }
        if choices.len() < 2 {
            return choices.pop().unwrap_or(Ok(Vec::new()));
        }
        let any = self.any_of(choices, setting)?;
        Ok(vec![self.op(any)])
    }
}
