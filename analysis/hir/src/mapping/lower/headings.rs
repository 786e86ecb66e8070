//! Headings against the ARM, and rules against whatever declares them.

use express_syntax::mapping::{AttributeEntry, ConstraintEntry, EntityEntry, Reference, Word};

use super::notation::simple_type;
use super::{Lowering, ident};
use crate::mapping::module::is_module_named;
use crate::mapping::{Found, HeadingPart, MappingFault, Scope, Side, Subject};
use crate::resolve::declarations_named;
use crate::{Item, ItemKind, Member, Symbol, is_derived};

impl<'db> Lowering<'db> {
    pub(in crate::mapping) fn entity_heading(&mut self, entry: &EntityEntry) -> Subject<'db> {
        let module = entry.original_module.as_ref();
        let entity = self.heading(HeadingPart::Subject, &entry.entity, module);
        Subject { entity, ..Subject::default() }
    }

    /// The entity or type in a heading. `module` is said to declare it.
    fn heading(
        &mut self,
        part: HeadingPart,
        reference: &Reference,
        module: Option<&Word>,
    ) -> Option<Item<'db>> {
        let (arm, name) = (self.arm?, ident(&reference.name));
        let found = match arm.find(name.name) {
            // An entry is never about what a later module declares: its heading is stale.
            Found::NotInterfaced(item) if arm.is_downstream(item.schema(arm.db)) => Found::Nowhere,
            found => found,
        };
        if let Some(module) = module.filter(|it| self.is_elsewhere(found, it)) {
            let fault = MappingFault::WrongModule { module: ident(module), found };
            if !matches!(found, Found::Seen(_)) {
                self.fault_in(part, &reference.name, reference.label.as_ref(), fault);
                return None;
            }
            self.fault(module, fault);
        }
        if let Some(fault) = found.fault(Side::Arm, name) {
            self.fault_in(part, &reference.name, reference.label.as_ref(), fault);
        }
        let item = found.item()?;
        self.link_parts(arm, reference, item, Symbol::Item(item));
        Some(item)
    }

    fn is_elsewhere(&self, found: Found<'db>, module: &Word) -> bool {
        let db = self.db;
        found.item().is_some_and(|item| {
            !is_module_named(db, item.schema(db), &module.text) && !is_derived(db, item.file(db))
        })
    }

    /// A name, and what a link has besides.
    fn link_parts(
        &mut self,
        scope: Scope<'db>,
        link: &Reference,
        item: Item<'db>,
        symbol: Symbol<'db>,
    ) {
        if let Some(schema) = &link.schema {
            self.linked_schema(scope, schema, item);
        }
        link.label.iter().chain([&link.name]).for_each(|it| self.refer(it.range, symbol));
    }

    pub(super) fn linked_schema(&mut self, scope: Scope<'db>, word: &Word, item: Item<'db>) {
        let written = ident(word);
        if let Some(named) = self.file.find_schema(self.db, written.name) {
            self.refer(word.range, Symbol::Schema(named));
        }
        if !scope.is_linked_to(written, item) {
            self.fault(word, MappingFault::WrongSchema { written, item });
        }
    }

    pub(in crate::mapping) fn attribute_heading(
        &mut self,
        entity: Option<Item<'db>>,
        entry: &AttributeEntry,
    ) -> Subject<'db> {
        let attribute = entity.and_then(|entity| self.attribute(entity, entry));
        let target = entry.assertion_to.as_ref().and_then(|it| self.target(attribute, it));
        Subject { entity, attribute, target, constraint: None }
    }

    fn attribute(&mut self, entity: Item<'db>, entry: &AttributeEntry) -> Option<Member<'db>> {
        let (db, arm, link) = (self.db, self.arm?, &entry.attribute);
        let mut owner = entity;
        let plain = |word: &Word| Reference {
            name: word.clone(),
            schema: None,
            owner: None,
            supertype: None,
            renamed: None,
            label: None,
        };
        let qualifiers = link.owner.iter().chain(&link.supertype).map(|word| (plain(word), None));
        let inherited = entry.inherited_from_entity.clone();
        let inherited = inherited.map(|it| (it, entry.inherited_from_module.as_ref()));
        for (reference, module) in inherited.into_iter().chain(qualifiers) {
            owner = self.heading(HeadingPart::Other, &reference, module)?;
            if !arm.specialises(entity, owner) {
                self.fault(&reference.name, MappingFault::NotASupertype { entity, other: owner });
                return None;
            }
        }
        // A renamed attribute may be given with the supertype that knows it by its old name.
        let has = |it: Item<'db>| it.member(db, ident(&link.name).name).is_some();
        let searched = if has(owner) || link.supertype.is_some() { owner } else { entity };
        let member = self.member(searched, &link.name, link.label.as_ref())?;
        self.link_parts(arm, link, owner, Symbol::Attribute(member.declared));
        let Some(renamed) = &link.renamed else {
            return entity.member(db, member.name()).or(Some(member));
        };
        let member = self.member(entity, renamed, None)?;
        self.refer(renamed.range, Symbol::Attribute(member.declared));
        Some(member)
    }

    fn member(
        &mut self,
        owner: Item<'db>,
        word: &Word,
        label: Option<&Word>,
    ) -> Option<Member<'db>> {
        let name = ident(word);
        let member = owner.member(self.db, name.name);
        if member.is_none() && owner.has_complete_lineage(self.db) {
            let fault = MappingFault::UnknownAttribute { owner, name };
            self.fault_in(HeadingPart::Subject, word, label, fault);
        }
        member
    }

    /// `assertion_to` or `extended_select`.
    fn target(
        &mut self,
        attribute: Option<Member<'db>>,
        reference: &Reference,
    ) -> Option<Item<'db>> {
        let (db, arm, word) = (self.db, self.arm?, &reference.name);
        if word.text == "*" || simple_type(ident(word)).is_some() {
            return None;
        }
        let before = self.source.faults.len();
        let target = self.heading(HeadingPart::Target, reference, None)?;
        let Some(member) = attribute.filter(|it| !arm.can_assert(it.ty(db), target)) else {
            return Some(target);
        };
        // A name that is wrong where it stands is not worth interfacing.
        self.source.faults.truncate(before);
        let fault = MappingFault::CannotHold { member, target };
        self.fault_in(HeadingPart::Target, word, reference.label.as_ref(), fault);
        None
    }

    pub(super) fn extended_select(
        &mut self,
        subject: Subject<'db>,
        reference: &Reference,
    ) -> Option<Item<'db>> {
        let select = self.target(subject.attribute, reference)?;
        if self.arm?.select(select).is_none() {
            self.fault(&reference.name, MappingFault::NotASelect(select));
            return None;
        }
        Some(select)
    }

    pub(super) fn constraint_heading(&mut self, entry: &ConstraintEntry) -> Subject<'db> {
        let db = self.db;
        let entity =
            entry.entity.as_ref().and_then(|it| self.heading(HeadingPart::Other, it, None));
        let constraint = self.arm.and_then(|arm| self.rule(arm, &entry.constraint));
        if let (Some(constraint), Some(entity), Some(written)) = (constraint, entity, &entry.entity)
            && let Some(meant) = constraint.constraint(db).and_then(|it| it.entity)
            && meant != entity
        {
            let fault = MappingFault::OtherEntity { constraint, meant };
            self.fault_in(HeadingPart::Other, &written.name, written.label.as_ref(), fault);
        }
        // The module may be that of the constraint or that of its entity.
        if let (Some(constraint), Some(module)) = (constraint, &entry.original_module)
            && entity
                .iter()
                .chain([&constraint])
                .all(|&it| self.is_elsewhere(Found::Seen(it), module))
        {
            let found = Found::Seen(entity.unwrap_or(constraint));
            self.fault(module, MappingFault::WrongModule { module: ident(module), found });
        }
        Subject { entity, constraint, ..Subject::default() }
    }

    pub(super) fn rule(&mut self, scope: Scope<'db>, reference: &Reference) -> Option<Item<'db>> {
        let (db, side, name) = (self.db, scope.side, ident(&reference.name));
        // `entity.wr1` names a local rule.
        let qualifier = reference.owner.as_ref().or(reference.schema.as_ref());
        if let Some(word) = qualifier
            && let Some(owner) = scope.find(ident(word).name).item()
        {
            self.refer(word.range, Symbol::Item(owner));
            return None;
        }
        let rank = |it: &Item<'db>| {
            let is_rule = matches!(it.kind(db), ItemKind::Rule | ItemKind::SubtypeConstraint);
            (
                !is_rule,
                it.schema(db) != scope.schema,
                !scope.draws_on(it.schema(db)),
                is_derived(db, it.file(db)),
                it.file(db).origin(db),
            )
        };
        let declared = declarations_named(db, name.name);
        let rule = declared.filter(|it| scope.is_own_side(it.schema(db))).min_by_key(rank);
        if let Some(rule) = rule {
            self.link_parts(scope, reference, rule, Symbol::Item(rule));
        }
        let fault = match rule {
            _ if scope.schema.has_gaps(db) => return rule,
            Some(rule) if scope.draws_on(rule.schema(db)) => return Some(rule),
            Some(rule) => MappingFault::DistantRule { side, rule },
            None => MappingFault::UnknownRule { side, name },
        };
        self.fault_in(HeadingPart::Other, &reference.name, reference.label.as_ref(), fault);
        rule
    }
}
