//! Reads `'SCHEMA.TYPE'` and `'SCHEMA.ENTITY.ATTRIBUTE'`. A slip there silently disables a rule.

use std::ops::Range;

use smallvec::SmallVec;

use crate::resolve::declarations_named;
use crate::{AggregateKind, Db, Item, Lookup, Member, Name, Schema, Ty};

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum Usage {
    TypeOf,
    UsedIn,
    RolesOf,
    /// Any other string, which need not be a name.
    Free,
}

#[derive(Clone, Debug, PartialEq, salsa::SalsaValue)]
pub enum Named<'db> {
    Nothing,
    Type(Ty<'db>),
    /// The entity, and the attribute if it has it.
    Role(Item<'db>, Option<Member<'db>>),
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub struct Reading<'db> {
    pub usage: Usage,
    /// What is meant, even where the string names the wrong schema for it.
    pub named: Named<'db>,
    pub schema: Option<Schema<'db>>,
    pub item: Option<Item<'db>>,
    /// The first one only.
    pub fault: Option<StringFault>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub enum StringFault {
    /// It has too few or too many parts.
    Malformed,
    /// A named type without its schema.
    Unqualified,
    AbsentSchema,
    /// The schema neither declares nor USEs the item.
    WrongSchema,
    AbsentItem,
    NotAnEntity,
    AbsentAttribute,
    LowerCase,
}

/// Where the parts between the dots are.
pub fn segments(text: &str) -> SmallVec<[Range<usize>; 3]> {
    between_dots(text).collect()
}

fn between_dots(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    let ends = memchr::memchr_iter(b'.', text.as_bytes()).chain([text.len()]);
    ends.map(move |end| std::mem::replace(&mut start, end + 1)..end)
}

pub fn read_name<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    text: &str,
    usage: Usage,
) -> Reading<'db> {
    let reading = Reading { usage, named: Named::Nothing, schema: None, item: None, fault: None };
    let mut reader = Reader { db, viewer, reading };
    // More than three are malformed alike.
    let (mut parts, mut count) = ([""; 4], 0);
    for (part, range) in parts.iter_mut().zip(between_dots(text)) {
        (*part, count) = (&text[range], count + 1);
    }
    reader.reading.named = reader.named(&parts[..count]).unwrap_or(Named::Nothing);
    if matches!(usage, Usage::TypeOf | Usage::RolesOf)
        && text.bytes().fold(false, |found, byte| found | byte.is_ascii_lowercase())
    {
        reader.fault(StringFault::LowerCase);
    }
    reader.reading
}

struct Reader<'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
    reading: Reading<'db>,
}

impl<'db> Reader<'db> {
    fn fault(&mut self, fault: StringFault) {
        self.reading.fault.get_or_insert(fault);
    }

    fn named(&mut self, parts: &[&str]) -> Option<Named<'db>> {
        let db = self.db;
        match (parts, self.reading.usage) {
            ([""], Usage::UsedIn) => None,
            ([only], Usage::TypeOf) => self.unqualified(only).map(Named::Type),
            ([schema, item], Usage::TypeOf | Usage::Free) => {
                Some(Named::Type(Ty::named(db, self.item(schema, item)?)))
            }
            ([schema, entity, attribute], Usage::UsedIn | Usage::RolesOf | Usage::Free) => {
                let entity = self.item(schema, entity)?;
                if !entity.is_entity(db) {
                    self.fault(StringFault::NotAnEntity);
                    return None;
                }
                let member = entity.member(db, Name::new(attribute));
                if member.is_none() && entity.has_complete_lineage(db) {
                    self.fault(StringFault::AbsentAttribute);
                }
                Some(Named::Role(entity, member))
            }
            _ => {
                self.fault(StringFault::Malformed);
                None
            }
        }
    }

    fn unqualified(&mut self, text: &str) -> Option<Ty<'db>> {
        let aggregate = |kind| Ty::aggregate(kind, Ty::Generic(None));
        Some(match text.to_ascii_uppercase().as_str() {
            "INTEGER" => Ty::INTEGER,
            "REAL" => Ty::REAL,
            "NUMBER" => Ty::NUMBER,
            "BOOLEAN" => Ty::BOOLEAN,
            "LOGICAL" => Ty::LOGICAL,
            "STRING" => Ty::STRING,
            "BINARY" => Ty::BINARY,
            "ARRAY" => aggregate(AggregateKind::Array),
            "LIST" => aggregate(AggregateKind::List),
            "BAG" => aggregate(AggregateKind::Bag),
            "SET" => aggregate(AggregateKind::Set),
            _ => {
                self.fault(StringFault::Unqualified);
                self.reading.item = self.viewer.lookup(self.db, Name::new(text)).item();
                Ty::named(self.db, self.reading.item?)
            }
        })
    }

    fn item(&mut self, schema_text: &str, text: &str) -> Option<Item<'db>> {
        let (db, viewer, name) = (self.db, self.viewer, Name::new(text));
        let own = viewer.name(db);
        let is_own = schema_text.eq_ignore_ascii_case(own.as_str());
        let schema_name = if is_own { own } else { Name::new(schema_text) };
        let schema = match is_own {
            true => Some(viewer),
            false => viewer.file(db).find_schema(db, schema_name),
        };
        self.reading.schema = schema;
        let is_type = |item: &Item<'db>| item.kind(db).is_named_type();
        self.reading.item = match schema.map(|schema| schema.export(db, name)) {
            Some(Lookup::Found(item)) if is_type(&item) => Some(item),
            Some(Lookup::Unknown) => None,
            _ if self.reading.usage == Usage::Free => None,
            _ => {
                let in_sight = schema.into_iter().chain([viewer]);
                let in_sight = in_sight.filter_map(|it| it.lookup(db, name).item()).find(is_type);
                let meant = in_sight.or_else(|| self.declared_nearby(name));
                match (schema, meant) {
                    (Some(_), Some(_)) => self.fault(StringFault::WrongSchema),
                    (Some(_), None) => self.fault(StringFault::AbsentItem),
                    (None, None) if self.lacks_interfaced_schema(schema_name) => {}
                    (None, _) => self.fault(StringFault::AbsentSchema),
                }
                meant
            }
        };
        self.reading.item
    }

    /// A type in the same layer of the same library.
    fn declared_nearby(&self, name: Name) -> Option<Item<'db>> {
        let db = self.db;
        let is_peer = |item: &Item<'db>| {
            let home = item.schema(db);
            item.kind(db).is_named_type()
                && home.is_arm(db) == self.viewer.is_arm(db)
                && self.viewer.is_connected_to(db, home)
        };
        declarations_named(db, name).find(is_peer)
    }

    /// Whether the error on an interface clause already says that this schema is missing.
    fn lacks_interfaced_schema(&self, name: Name) -> bool {
        self.viewer.has_gaps(self.db) || self.viewer.names_source(self.db, name)
    }
}
