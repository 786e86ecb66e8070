//! ARM names, modules and rules.

use express_syntax::mapping::{AttributeEntry, ConstraintEntry, EntityEntry, Reference, Row, Word};
use rustc_hash::FxHashSet;

use super::{Completion, CompletionKind, Cursor};
use crate::mapping::Subject;
use crate::mapping::module::module_name;
use crate::{AttributeKind, Item, ItemKind, Name};

type Found<'db> = Option<Vec<Completion<'db>>>;

impl<'db> Cursor<'_, 'db> {
    fn is_in(&self, word: Option<&Word>) -> bool {
        word.is_some_and(|it| it.range.contains(self.at))
    }

    fn is_named(&self, reference: Option<&Reference>) -> bool {
        self.is_in(reference.map(|it| &it.name))
    }

    pub(super) fn arm_names(&self, is_wanted: impl Fn(Item<'db>) -> bool) -> Found<'db> {
        let arm = self.arm?;
        let names = arm.names().into_iter().filter(|(_, item)| is_wanted(*item));
        Some(names.map(|it| Completion::item(arm.db, it)).collect())
    }

    /// The module that declares `item`, or every module that the ARM draws on.
    fn modules(&self, item: Option<Item<'db>>) -> Found<'db> {
        let arm = self.arm?;
        let items =
            item.map_or_else(|| arm.names().into_iter().map(|it| it.1).collect(), |it| vec![it]);
        let mut seen = FxHashSet::from_iter([arm.schema]);
        let schemas = items.iter().map(|it| it.schema(arm.db)).filter(|&it| seen.insert(it));
        let module = |it| {
            Completion::new(
                module_name(arm.db, it),
                CompletionKind::Module,
                it.ident(arm.db).as_str(),
            )
        };
        Some(schemas.map(module).collect())
    }

    pub(super) fn entity_heading(&self, subject: Subject<'db>, entry: &EntityEntry) -> Found<'db> {
        let db = self.arm?.db;
        if self.is_in(entry.original_module.as_ref()) {
            return self.modules(subject.entity);
        } else if !self.is_named(Some(&entry.entity)) {
            return None;
        }
        let module = entry.original_module.as_ref().map(|it| it.text.to_lowercase());
        let is_in_module = |it: Item<'db>| {
            module.as_ref().is_none_or(|name| module_name(db, it.schema(db)) == *name)
        };
        let mut found = self.arm_names(|it| it.is_entity(db) && is_in_module(it))?;
        let mapped: FxHashSet<Name> =
            self.table.entities.iter().map(|it| Name::new(&it.entity.name.text)).collect();
        found.sort_by_key(|it| mapped.contains(&Name::new(&it.label)));
        Some(found)
    }

    pub(super) fn attribute_heading(
        &self,
        subject: Subject<'db>,
        entry: &AttributeEntry,
    ) -> Found<'db> {
        let (arm, db) = (self.arm?, self.arm?.db);
        if self.is_named(Some(&entry.attribute)) {
            let mut members: Vec<_> = subject.entity?.members(db).to_vec();
            members.sort_by_key(|it| {
                let is_explicit =
                    it.refined.signature(db).is_some_and(|it| it.kind == AttributeKind::Explicit);
                (!is_explicit, Some(it.refined.entity) != subject.entity)
            });
            let attribute = |it: crate::Member<'db>| {
                Completion::attribute(db, it.declared.ident(db).to_string(), it)
            };
            Some(members.into_iter().map(attribute).collect())
        } else if self.is_named(entry.assertion_to.as_ref()) {
            let ty = subject.attribute.map(|it| it.ty(db));
            let mut found = self.arm_names(|it| ty.is_none_or(|ty| arm.holds(ty, it)))?;
            let own = ty.and_then(|ty| ty.innermost().item()).map(crate::Symbol::Item);
            found.sort_by_key(|it| it.symbol != own);
            Some(found)
        } else if self.is_named(entry.inherited_from_entity.as_ref())
            || self.is_in(entry.attribute.supertype.as_ref())
        {
            let entity = subject.entity?;
            self.arm_names(|it| it != entity && entity.is_a(db, it))
        } else if self.is_in(entry.inherited_from_module.as_ref()) {
            self.modules(subject.attribute.map(|it| it.declared.entity))
        } else {
            None
        }
    }

    pub(super) fn constraint_heading(&self, entry: &ConstraintEntry) -> Found<'db> {
        let (arm, db) = (self.arm?, self.arm?.db);
        if self.is_named(entry.entity.as_ref()) {
            return self.arm_names(|it| it.is_entity(db));
        }
        let own =
            arm.schema.items(db).iter().filter(|it| it.kind(db) == ItemKind::SubtypeConstraint);
        let own = own.map(|&it| Completion::item(db, (it.ident(db), it)));
        self.is_named(Some(&entry.constraint)).then(|| own.collect())
    }

    /// `rules` and `extended_select`.
    pub(super) fn row_names(&self, subject: Subject<'db>, row: &Row) -> Found<'db> {
        if row.rules.iter().any(|it| self.is_named(Some(it))) {
            let (mim, db) = (self.mim?, self.mim?.db);
            let is_relevant = |rule: &Item<'db>| {
                let populations = rule.algorithm(db).into_iter().flat_map(|it| &it.populations);
                let mut entities =
                    populations.copied().chain(rule.constraint(db).and_then(|it| it.entity));
                !crate::is_derived(db, rule.file(db)) && entities.all(|it| mim.schema.sees(db, it))
            };
            let mut rules: Vec<_> =
                mim.rules().filter(|it| it.schema(db) == mim.schema || is_relevant(it)).collect();
            rules.sort_by_key(|it| it.schema(db) != mim.schema);
            return Some(
                rules.into_iter().map(|it| Completion::item(db, (it.ident(db), it))).collect(),
            );
        }
        let arm = self
            .arm
            .filter(|_| row.paths.iter().any(|it| self.is_named(it.extended_select.as_ref())))?;
        let is_held = |it| subject.attribute.is_none_or(|member| arm.holds(member.ty(arm.db), it));
        self.arm_names(|it| {
            it.select(arm.db).is_some_and(|select| select.is_extensible) && is_held(it)
        })
    }
}
