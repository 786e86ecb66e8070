//! Names as a mapping sees them, in its ARM or in its MIM.

use express_syntax::TextRange;
use express_syntax::mapping::Word;
use rustc_hash::FxHashSet;

use super::module::{is_arm, module_of};
use super::report::{Report, listed};
use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping as codes;
use crate::resolve::{declarations_named, schema_names};
use crate::{Db, File, Ident, Item, Lookup, Member, Name, Schema, Symbol, is_derived};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Arm,
    Mim,
}

#[derive(Clone, Copy)]
pub(super) struct Scope<'db> {
    pub(super) db: &'db dyn Db,
    pub(super) file: File,
    pub(super) schema: Schema<'db>,
    side: Side,
}

#[derive(Clone, Copy)]
pub(super) enum Found<'db> {
    Seen(Item<'db>),
    NotInterfaced(Item<'db>),
    /// An error in the schemas, reported there, hides the answer.
    Hidden,
    Nowhere,
}

impl<'db> Found<'db> {
    pub(super) fn item(self) -> Option<Item<'db>> {
        if let Found::Seen(item) | Found::NotInterfaced(item) = self { Some(item) } else { None }
    }
}

impl<'db> Scope<'db> {
    pub(super) fn new(db: &'db dyn Db, file: File, side: Side) -> Option<Scope<'db>> {
        let module = module_of(db, file);
        let schema = if side == Side::Arm { module.arm } else { module.mim }?;
        Some(Scope { db, file, schema, side })
    }

    /// The entity or type with this name.
    pub(super) fn find(self, name: &str) -> Found<'db> {
        let (db, name) = (self.db, Name::new(name));
        let lookup = self.schema.lookup(db, name);
        if let Some(item) = lookup.item().filter(|item| item.kind(db).is_named_type()) {
            return Found::Seen(item);
        }
        let declared: Vec<_> =
            declarations_named(db, name).filter(|it| it.kind(db).is_named_type()).collect();
        if let Some(&item) = declared.iter().find(|&&it| self.schema.sees(db, it)) {
            return Found::Seen(item);
        }
        // A long form's copy of an entity is related to nothing that the module sees.
        let is_source = |item: &Item<'db>| {
            let home = item.schema(db);
            self.is_own_side(home)
                && !is_derived(db, home.file(db))
                && self.file.find_schema(db, home.name(db)) == Some(home)
        };
        let rank =
            |item: &Item<'db>| (!self.draws_on(item.schema(db)), item.schema(db).items(db).len());
        match (lookup, declared.into_iter().filter(is_source).min_by_key(rank)) {
            (Lookup::Unknown, Some(item)) => Found::Seen(item),
            (Lookup::Unknown, None) => Found::Hidden,
            (_, Some(item)) => Found::NotInterfaced(item),
            (_, None) => Found::Nowhere,
        }
    }

    /// Whether any chain of interfaces leads to `schema`.
    pub(super) fn draws_on(self, schema: Schema<'db>) -> bool {
        all_sources(self.db, self.schema).contains(&schema)
    }

    pub(super) fn is_own_side(self, schema: Schema<'db>) -> bool {
        schema == self.schema || is_arm(self.db, schema) == (self.side == Side::Arm)
    }

    /// What is wrong with a name that was not simply seen.
    pub(super) fn complain(
        self,
        name: &str,
        range: TextRange,
        found: Found<'db>,
        report: &mut Report<'db>,
    ) {
        let (db, schema) = (self.db, self.schema.ident(self.db));
        match found {
            Found::Seen(_) | Found::Hidden => {}
            Found::NotInterfaced(item) if !report.not_interfaced.insert(item) => {}
            Found::NotInterfaced(item) => {
                let home = item.schema(db).ident(db);
                let message = format!("`{schema}` does not interface `{name}` from `{home}`");
                let finding = Finding::new(codes::NOT_INTERFACED, range, message);
                report.add(finding.with_declaration(db, item).import(
                    crate::Safety::Guess,
                    self.schema,
                    item,
                ));
            }
            Found::Nowhere => {
                let mut message = format!("`{schema}` has no entity or type `{name}`");
                let other = declarations_named(db, Name::new(name)).next();
                if let Some(other) = other {
                    let (kind, home) = (other.kind(db).with_article(), other.schema(db).ident(db));
                    message += &format!("; that is {kind} of `{home}`");
                }
                let meant = report.closest(name, || self.names().into_iter().map(|it| it.0));
                report.add(Finding::new(codes::UNKNOWN_NAME, range, message).suggest(meant));
            }
        }
    }

    /// Every entity and type that the schema has, by name or implicitly.
    pub(super) fn names(self) -> Vec<(Ident, Item<'db>)> {
        let db = self.db;
        let mut names = self.schema.visible_items(db);
        let mut implicit = self.schema.interfaced(db).clone();
        for (_, item) in &names {
            implicit.remove(item);
        }
        let mut implicit: Vec<_> = implicit.into_iter().map(|it| (it.ident(db), it)).collect();
        implicit.sort_by_key(|(ident, _)| ident.as_str());
        names.extend(implicit);
        names.retain(|(_, item)| item.kind(db).is_named_type());
        names
    }

    /// The attribute of `owner` with this name.
    pub(super) fn member(
        self,
        owner: Item<'db>,
        name: &str,
        range: TextRange,
        report: &mut Report<'db>,
    ) -> Option<Member<'db>> {
        let (db, key) = (self.db, Name::new(name));
        if let Some(member) = owner.member(db, key) {
            report.refer(range, Symbol::Attribute(member.declared));
            return Some(member);
        }
        if !owner.has_complete_lineage(db) {
            return None;
        }
        let names = || owner.members(db).iter().map(|member| member.declared.ident(db));
        let mut message = format!("`{}` has no attribute `{name}`", owner.ident(db));
        let meant = report.closest(name, names);
        let mut others = crate::types::owners_of(db, key).iter();
        if !owner.is_entity(db) {
            message += ": it is a type, not an entity";
        } else if let Some(subtype) = others.find(|it| it.is_entity(db) && it.is_a(db, owner)) {
            message += &format!("; its subtype `{}` has one", subtype.ident(db));
        } else if meant.is_none() && names().next().is_some() {
            message += &format!("; it has {}", listed(names(), "and"));
        }
        let finding = Finding::new(codes::UNKNOWN_ATTRIBUTE, range, message);
        report.add(finding.suggest(meant).with_declaration(db, owner));
        None
    }

    /// Checks that the schema which a link names has the item that its name means.
    pub(super) fn linked_schema(self, word: &Word, item: Item<'db>, report: &mut Report<'db>) {
        let (db, home) = (self.db, item.schema(self.db));
        let named = self.file.find_schema(db, Name::new(&word.text));
        if let Some(named) = named {
            report.refer(word.range, Symbol::Schema(named));
            if named.lookup(db, item.name(db)) != Lookup::Missing || named.sees(db, item) {
                return;
            }
        } else if is_derived(db, home.file(db))
            && report.closest(&word.text, || schema_names(db)).is_none()
        {
            // A long form has forgotten where its items came from.
            return;
        }
        let (name, home) = (item.ident(db), home.ident(db));
        let message = format!("`{name}` is declared in `{home}`, not in `{}`", word.text);
        let finding = Finding::new(codes::BROKEN_LINK, word.range, message);
        let title = format!("Change to `{home}`");
        report.add(
            finding
                .fix(crate::Safety::Guess, title, word.range, home.as_str())
                .with_declaration(db, item),
        );
    }
}

#[salsa::tracked]
fn all_sources<'db>(db: &'db dyn Db, schema: Schema<'db>) -> FxHashSet<Schema<'db>> {
    let mut found = FxHashSet::from_iter([schema]);
    let mut pending = vec![schema];
    while let Some(next) = pending.pop() {
        pending.extend(next.sources(db).iter().flatten().filter(|&&it| found.insert(it)));
    }
    found
}
