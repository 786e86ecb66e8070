//! The differences of each pair, with the verdicts that the pair alone gives.

mod attributes;
mod entities;
mod interfaces;
mod items;
mod mappings;
mod rules;
mod subtypes;
mod types;
mod values;

use express_hir::{Ident, Name, Schema};

pub(crate) use self::mappings::name_of as mapping_name;
use crate::Compatibility::{self, Breaking, Compatible};
use crate::edition::{DeclId, Edition, Read};
use crate::pairing::{Pairing, SchemaPair};
use crate::{ChangeKind, Construct, Difference, Reached};

/// A difference, and what `reach` needs to follow it.
pub(crate) struct Traced {
    pub(crate) difference: Difference,
    /// How users in the old edition name what changed.
    pub(crate) subject: Option<Read>,
    /// The item in the new edition.
    pub(crate) now: Option<DeclId>,
    /// The schema, by its name in the new edition.
    pub(crate) home: Name,
    /// The names on which an error that it causes would stand.
    pub(crate) names: Vec<Name>,
    /// A rule that reads one of these may get another result.
    pub(crate) disturbs: Vec<Read>,
    /// The same, for rules of the new edition that still name what is gone.
    pub(crate) strands: Vec<Read>,
}

impl Traced {
    fn disturbing(&mut self, reads: impl IntoIterator<Item = Read>) -> &mut Traced {
        self.disturbs.extend(reads);
        self
    }

    fn of_member(&mut self, member: Ident) -> &mut Traced {
        self.difference.member = Some(member.to_string());
        self.names.push(member.name);
        self
    }
}

/// Collects the differences of one item, or of one schema.
struct Comparer<'a, 'db> {
    pairing: &'a Pairing<'a, 'db>,
    old: &'a Edition<'db>,
    new: &'a Edition<'db>,
    schema: Ident,
    construct: Construct,
    item: Ident,
    ids: (Option<DeclId>, Option<DeclId>),
    found: Vec<Traced>,
}

impl<'a, 'db> Comparer<'a, 'db> {
    fn new(pairing: &'a Pairing<'a, 'db>, schema: Ident) -> Comparer<'a, 'db> {
        let (old, new, construct) = (pairing.old, pairing.new, Construct::Schema);
        Comparer {
            pairing,
            old,
            new,
            schema,
            construct,
            item: schema,
            ids: (None, None),
            found: Vec::new(),
        }
    }

    /// What follows is about this item.
    fn turn_to(&mut self, before: Option<DeclId>, after: Option<DeclId>) {
        if let Some(decl) = after.map(|id| &self.new[id]).or(before.map(|id| &self.old[id])) {
            (self.construct, self.item, self.ids) =
                (Construct::Item(decl.kind), decl.ident, (before, after));
        }
    }

    /// The verdicts are for data and for schemas.
    fn report(
        &mut self,
        kind: ChangeKind,
        [data, schemas]: [Compatibility; 2],
        message: String,
    ) -> &mut Traced {
        let (schema, item) = (self.schema.to_string(), self.item.to_string());
        let (construct, reached) = (self.construct, Reached::default());
        self.found.push_mut(Traced {
            difference: Difference {
                kind,
                schema,
                construct,
                item,
                member: None,
                data,
                schemas,
                message,
                reached,
            },
            subject: self.ids.0.map(Read::Item),
            now: self.ids.1,
            home: self.pairing.schema_name_now(self.schema.name),
            names: vec![self.item.name],
            disturbs: Vec::new(),
            strands: Vec::new(),
        })
    }

    fn schema_pair(&mut self, pair: &SchemaPair<'db>) {
        let name = self.schema;
        match (pair.old, pair.new) {
            (Some(before), Some(after)) => {
                let was = before.ident(self.old.db);
                if was.name != name.name && !self.pairing.ignores_schema_names {
                    self.item = was;
                    let message = format!("schema `{was}` is now `{name}`");
                    self.report(ChangeKind::SchemaRenamed, [Breaking; 2], message);
                }
                self.interfaces(before, after);
                self.items(Some(before), Some(after));
            }
            (None, Some(_)) if self.may_be_hidden(self.old, name) => self.not_compared("old"),
            (Some(_), None) if self.may_be_hidden(self.new, name) => self.not_compared("new"),
            (None, _) => {
                _ = self.report(
                    ChangeKind::SchemaAdded,
                    [Compatible; 2],
                    format!("schema `{name}` is new"),
                )
            }
            (before, None) => {
                self.report(
                    ChangeKind::SchemaRemoved,
                    [Breaking; 2],
                    format!("schema `{name}` is gone"),
                );
                self.items(before, None);
            }
        }
    }

    /// Whether a syntax error may have swallowed the declaration of a schema.
    fn may_be_hidden(&self, side: &Edition<'db>, name: Ident) -> bool {
        side.files.iter().any(|&file| items::may_hide(side, file, name))
    }

    fn not_compared(&mut self, side: &str) {
        let message =
            format!("`{}` is not compared: the {side} edition has a syntax error", self.item);
        self.report(ChangeKind::NotCompared, [Compatibility::Review; 2], message);
    }
}

pub(crate) fn all(pairing: &Pairing<'_, '_>) -> Vec<Traced> {
    let mut found = Vec::new();
    for pair in &pairing.schemas {
        let name =
            |side: &Edition<'_>, schema: Option<Schema<'_>>| schema.map(|it| it.ident(side.db));
        let Some(name) = name(pairing.new, pair.new).or(name(pairing.old, pair.old)) else {
            continue;
        };
        let mut comparer = Comparer::new(pairing, name);
        comparer.schema_pair(pair);
        found.append(&mut comparer.found);
    }
    found.extend(mappings::all(pairing));
    found
}

/// Whether two items differ in nothing but their names.
pub(crate) fn are_alike(pairing: &Pairing<'_, '_>, before: DeclId, after: DeclId) -> bool {
    let mut comparer = Comparer::new(pairing, pairing.new[after].ident);
    comparer.turn_to(Some(before), Some(after));
    comparer.contents(before, after);
    comparer.found.is_empty()
}
