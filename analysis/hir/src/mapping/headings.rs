//! Headings against the ARM, and rules and links against whatever declares them.

use express_syntax::mapping::{AttributeEntry, ConstraintEntry, Reference, Word};

use super::module::{is_module_named, module_name};
use super::report::{Report, listed_items};
use super::scope::{Found, Scope};
use super::terms::Subject;
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::items::all_schemas;
use crate::resolve::declarations_named;
use crate::{Item, ItemKind, Lookup, Member, Name, Symbol};

const SIMPLE_TYPES: [&str; 7] =
    ["binary", "boolean", "integer", "logical", "number", "real", "string"];

impl<'db> Scope<'db> {
    /// The entity or type in a heading. `module` is said to declare it.
    pub(super) fn heading(
        self,
        reference: &Reference,
        module: Option<&Word>,
        report: &mut Report<'db>,
    ) -> Option<Item<'db>> {
        let Word { text, range } = &reference.name;
        let found = self.find(text);
        let is_at_home = |it: &Item<'db>| {
            module.is_none_or(|module| is_module_named(self.db, it.schema(self.db), &module.text))
        };
        if let Some(module) = module
            && let Some(item) = found.item().filter(|it| !is_at_home(it))
            && !self.origin(&reference.name, module, item, found, report)
        {
            return None;
        }
        self.complain(text, *range, found, report);
        let item = found.item()?;
        self.refer(reference, item, Symbol::Item(item), report);
        report.refer(*range, Symbol::Item(item));
        Some(item)
    }

    /// Reports that `module` does not declare `item`. Says whether the item is still the one meant.
    fn origin(
        self,
        name: &Word,
        module: &Word,
        item: Item<'db>,
        found: Found<'db>,
        report: &mut Report<'db>,
    ) -> bool {
        let (db, home) = (self.db, module_name(self.db, item.schema(self.db)));
        if crate::is_derived(db, item.file(db)) {
            return true;
        }
        let named = self.file.find_schema(db, Name::new(&format!("{}_arm", module.text)));
        let is_seen = matches!(found, Found::Seen(_));
        let is_passed_on = named.is_some_and(|it| it.export(db, item.name(db)) != Lookup::Missing);
        let mut message = match named {
            Some(_) => format!("the module `{}` does not declare `{}`", module.text, name.text),
            None => format!("there is no module `{}`", module.text),
        };
        let finding = if is_seen {
            message += &format!("; `{}` comes from `{home}`", name.text);
            let code = if is_passed_on { codes::INDIRECT_MODULE } else { codes::WRONG_MODULE };
            let title = format!("Change to `{home}`");
            Finding::new(code, module.range, message).fix(
                crate::Safety::Guess,
                title,
                module.range,
                home,
            )
        } else {
            let arm = self.schema.ident(db);
            message += &format!(", and `{arm}` does not interface `{}` from `{home}`", name.text);
            Finding::new(codes::WRONG_MODULE, name.range, message)
        };
        report.add(finding.with_declaration(db, item));
        is_seen
    }

    /// The parts of a link besides its name.
    fn refer(
        self,
        link: &Reference,
        item: Item<'db>,
        symbol: Symbol<'db>,
        report: &mut Report<'db>,
    ) {
        if let Some(schema) = &link.schema {
            self.linked_schema(schema, item, report);
        }
        if let Some(label) = &link.label {
            report.refer(label.range, symbol);
        }
    }

    pub(super) fn attribute_heading(
        self,
        entity: Option<Item<'db>>,
        entry: &AttributeEntry,
        report: &mut Report<'db>,
    ) -> Subject<'db> {
        let attribute = entity.and_then(|entity| self.attribute(entity, entry, report));
        let target = entry.assertion_to.as_ref().and_then(|it| self.target(attribute, it, report));
        Subject { entity, attribute, target }
    }

    fn attribute(
        self,
        entity: Item<'db>,
        entry: &AttributeEntry,
        report: &mut Report<'db>,
    ) -> Option<Member<'db>> {
        let (db, link) = (self.db, &entry.attribute);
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
            owner = self.heading(&reference, module, report)?;
            if !self.specialises(entity, owner) {
                let (name, other) = (entity.ident(db), owner.ident(db));
                let message = format!("`{name}` is not a subtype of `{other}`");
                let finding = Finding::new(codes::WRONG_RELATIVE, reference.name.range, message);
                report.add(finding.with_declaration(db, entity));
                return None;
            }
        }
        // A renamed attribute may be given with the supertype that knows it by its old name.
        let has = |it: Item<'db>| it.member(db, Name::new(&link.name.text)).is_some();
        let searched = if has(owner) || link.supertype.is_some() { owner } else { entity };
        let mut member = self.member(searched, &link.name.text, link.name.range, report)?;
        self.refer(link, owner, Symbol::Attribute(member.declared), report);
        member = entity.member(db, member.name()).unwrap_or(member);
        match &link.renamed {
            Some(renamed) => self.member(entity, &renamed.text, renamed.range, report),
            None => Some(member),
        }
    }

    /// `assertion_to` or `extended_select`.
    pub(super) fn target(
        self,
        attribute: Option<Member<'db>>,
        reference: &Reference,
        report: &mut Report<'db>,
    ) -> Option<Item<'db>> {
        let (db, Word { text, range }) = (self.db, &reference.name);
        if text == "*" || SIMPLE_TYPES.contains(&text.to_ascii_lowercase().as_str()) {
            return None;
        }
        let target = self.heading(reference, None, report)?;
        // A wider select is as good as a supertype.
        let fits = |it: &Member<'db>| {
            let named = it.ty(db).innermost().item();
            self.holds(it.ty(db), target) || named.is_some_and(|it| self.has_member(target, it))
        };
        let Some(member) = attribute.filter(|it| !fits(it)) else {
            return Some(target);
        };
        let (ty, name) = (member.ty(db), member.declared.ident(db));
        let mut message =
            format!("`{name}` has the type `{}` and cannot hold `{text}`", ty.display(db));
        if let Some(select) = ty.innermost().select(db) {
            let members = listed_items(db, &self.listed_members(select), "and");
            message += &format!("; the select has {members}");
        }
        let finding = Finding::new(codes::WRONG_ASSERTION, *range, message);
        report.add(
            finding
                .related(Symbol::Attribute(member.refined), format!("`{name}` is declared here")),
        );
        None
    }

    pub(super) fn constraint_heading(
        self,
        entry: &ConstraintEntry,
        report: &mut Report<'db>,
    ) -> Option<Item<'db>> {
        let db = self.db;
        let entity = entry.entity.as_ref().and_then(|it| self.heading(it, None, report));
        let constraint = self.rule(&entry.constraint, report)?;
        let subject = constraint.constraint(db).and_then(|it| it.entity);
        if let (Some(subject), Some(entity), Some(written)) = (subject, entity, &entry.entity)
            && subject != entity
        {
            let (name, meant) = (constraint.ident(db), subject.ident(db));
            let message = format!("`{name}` is a constraint for `{meant}`");
            let finding = Finding::new(codes::WRONG_ASSERTION, written.name.range, message);
            let finding = finding.fix(
                crate::Safety::Guess,
                format!("Change to `{meant}`"),
                written.name.range,
                meant.as_str(),
            );
            report.add(finding.with_declaration(db, constraint));
        }
        Some(constraint)
    }

    /// The rules and subtype constraints on this side. They cannot be interfaced by name, so any
    /// schema may supply one.
    pub(super) fn rules(self) -> impl Iterator<Item = Item<'db>> {
        let schemas = all_schemas(self.db).iter().filter(move |&&it| self.is_own_side(it));
        let items = schemas.flat_map(move |schema| schema.items(self.db)).copied();
        items.filter(move |it| {
            matches!(it.kind(self.db), ItemKind::Rule | ItemKind::SubtypeConstraint)
        })
    }

    pub(super) fn rule(self, reference: &Reference, report: &mut Report<'db>) -> Option<Item<'db>> {
        let (db, Word { text, range }) = (self.db, &reference.name);
        // `entity.wr1` names a local rule.
        let qualifier = reference.owner.as_ref().or(reference.schema.as_ref());
        if let Some(word) = qualifier
            && let Some(owner) = self.find(&word.text).item()
        {
            report.refer(word.range, Symbol::Item(owner));
            return None;
        }
        let declared = declarations_named(db, Name::new(text));
        let rank = |it: &Item<'db>| {
            let is_rule = matches!(it.kind(db), ItemKind::Rule | ItemKind::SubtypeConstraint);
            (
                !is_rule,
                it.schema(db) != self.schema,
                !self.draws_on(it.schema(db)),
                crate::is_derived(db, it.file(db)),
                it.file(db).origin(db),
            )
        };
        if let Some(rule) = declared.filter(|it| self.is_own_side(it.schema(db))).min_by_key(rank) {
            report.refer(*range, Symbol::Item(rule));
            self.refer(reference, rule, Symbol::Item(rule), report);
            if !self.draws_on(rule.schema(db)) && !self.schema.has_gaps(db) {
                let (schema, home) = (self.schema.ident(db), rule.schema(db).ident(db));
                let message =
                    format!("`{text}` is in `{home}`, which `{schema}` does not interface");
                let finding = Finding::new(codes::NOT_INTERFACED, *range, message);
                report.add(finding.with_declaration(db, rule));
            }
            return Some(rule);
        }
        if !self.schema.has_gaps(db) {
            let schema = self.schema.ident(db);
            let message = format!("`{schema}` has no rule or subtype constraint `{text}`");
            let meant = report.closest(text, || self.rules().map(|it| it.ident(db)));
            report.add(Finding::new(codes::UNKNOWN_RULE, *range, message).suggest(meant));
        }
        None
    }

    /// A link in a description. It may lead into a module that is not in the workspace.
    pub(super) fn link(self, link: &Reference, report: &mut Report<'db>) -> Option<()> {
        let (db, word) = (self.db, link.schema.as_ref()?);
        let schema = self.file.find_schema(db, Name::new(&word.text))?;
        report.refer(word.range, Symbol::Schema(schema));
        let name = link.owner.as_ref().unwrap_or(&link.name);
        let item = match schema.lookup(db, Name::new(&name.text)) {
            Lookup::Found(item) => item,
            Lookup::Unknown => return None,
            Lookup::Missing => {
                let message = format!("`{}` has no `{}`", word.text, name.text);
                let meant =
                    report.closest(&name.text, || schema.items(db).iter().map(|it| it.ident(db)));
                report.add(Finding::new(codes::BROKEN_LINK, name.range, message).suggest(meant));
                return None;
            }
        };
        let mut symbol = Symbol::Item(item);
        if link.owner.is_some() {
            report.refer(name.range, symbol);
            symbol = Symbol::Attribute(item.member(db, Name::new(&link.name.text))?.declared);
        }
        [Some(&link.name), link.label.as_ref()]
            .into_iter()
            .flatten()
            .for_each(|it| report.refer(it.range, symbol));
        Some(())
    }
}
