//! Reads `'SCHEMA.TYPE'` and `'SCHEMA.ENTITY.ATTRIBUTE'`. A slip there silently disables a rule.

use std::ops::Range;

use express_syntax::TextRange;
use smallvec::SmallVec;

use crate::diagnostics::{Finding, codes};
use crate::resolve::{declarations_named, names_like, schema_names};
use crate::types::Pieces;
use crate::{
    AggregateKind, Code, Db, Ident, Item, Lookup, Member, Name, Occurrence, Role, Schema, Simple,
    Symbol, Ty, closest,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Usage {
    TypeOf,
    UsedIn,
    RolesOf,
    /// Any other string, which need not be a name.
    Free,
}

#[derive(Default)]
pub(super) enum Meaning<'db> {
    #[default]
    Unknown,
    Type(Ty<'db>),
    /// The entity, and the attribute if it has it.
    Role(Item<'db>, Option<Member<'db>>),
}

#[derive(Default)]
pub(super) struct Reading<'db> {
    pub(super) meaning: Meaning<'db>,
    pub(super) occurrences: SmallVec<[Occurrence<'db>; 3]>,
    /// The first fault only.
    pub(super) finding: Option<Finding<'db>>,
}

struct Reader<'a, 'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
    pieces: &'a Pieces,
    whole: TextRange,
    usage: Usage,
    reading: Reading<'db>,
}

type Span = Range<usize>;

pub(super) fn read<'db>(
    db: &'db dyn Db,
    scope: Item<'db>,
    pieces: &Pieces,
    whole: TextRange,
    usage: Usage,
) -> Reading<'db> {
    let viewer = scope.schema(db);
    let mut reader = Reader { db, viewer, pieces, whole, usage, reading: Reading::default() };
    let mut next = 0;
    let mut spans: SmallVec<[Span; 3]> = SmallVec::new();
    for part in pieces.text.split('.') {
        spans.push(next..next + part.len());
        next += part.len() + 1;
    }
    reader.reading.meaning = reader.meaning(&spans).unwrap_or_default();
    if matches!(usage, Usage::TypeOf | Usage::RolesOf) {
        reader.check_case();
    }
    reader.reading
}

impl<'db> Reader<'_, 'db> {
    fn meaning(&mut self, spans: &[Span]) -> Option<Meaning<'db>> {
        match (spans, self.usage) {
            ([only], Usage::UsedIn) if only.is_empty() => None,
            ([only], Usage::TypeOf) => self.unqualified(only),
            ([schema, item], Usage::TypeOf | Usage::Free) => {
                Some(Meaning::Type(Ty::named(self.db, self.item(schema, item)?)))
            }
            ([schema, entity, attribute], Usage::UsedIn | Usage::RolesOf | Usage::Free) => {
                let item = self.item(schema, entity)?;
                if !item.is_entity(self.db) {
                    let message = format!("`{}` is not an entity", self.text(entity));
                    self.fault(codes::STRING_UNRESOLVED, entity, message, None);
                    return None;
                }
                Some(Meaning::Role(item, self.attribute(item, attribute)))
            }
            _ => {
                let form = match self.usage {
                    Usage::TypeOf => "a type is written 'SCHEMA.NAME'",
                    _ => "a role is written 'SCHEMA.ENTITY.ATTRIBUTE'",
                };
                let message = format!("'{}' names nothing: {form}", self.pieces.text);
                self.fault(codes::STRING_UNRESOLVED, &(0..self.pieces.text.len()), message, None);
                None
            }
        }
    }

    fn text(&self, span: &Span) -> &str {
        &self.pieces.text[span.clone()]
    }

    fn record(&mut self, span: &Span, symbol: Symbol<'db>) {
        for (index, range) in self.pieces.ranges(span.clone()).enumerate() {
            let role = if index == 0 { Role::String } else { Role::StringContinuation };
            self.reading.occurrences.push(Occurrence { range, symbol, role });
        }
    }

    fn is_quiet(&self) -> bool {
        self.usage == Usage::Free || self.reading.finding.is_some()
    }

    fn fault(&mut self, code: Code, span: &Span, message: String, meant: Option<Ident>) {
        if self.is_quiet() {
            return;
        }
        let ranges: Vec<_> = self.pieces.ranges(span.clone()).collect();
        let range = ranges.iter().copied().reduce(TextRange::cover).unwrap_or(self.whole);
        let mut finding = Finding::new(code, range, message)
            .suggest(meant.map(|meant| Ident::new(&meant.as_str().to_ascii_uppercase())));
        // A name that is split, or comes from a constant, cannot be replaced in one place.
        if !matches!(ranges[..], [one] if usize::from(one.len()) == span.len()) {
            finding.remedies.clear();
        }
        self.reading.finding = Some(finding);
    }

    fn unqualified(&mut self, span: &Span) -> Option<Meaning<'db>> {
        let text = self.text(span);
        let aggregate = |kind| Ty::aggregate(kind, Ty::Generic(None));
        Some(Meaning::Type(match text.to_ascii_uppercase().as_str() {
            "INTEGER" => Ty::Simple(Simple::Integer),
            "REAL" => Ty::Simple(Simple::Real),
            "NUMBER" => Ty::Simple(Simple::Number),
            "BOOLEAN" => Ty::Simple(Simple::Boolean),
            "LOGICAL" => Ty::Simple(Simple::Logical),
            "STRING" => Ty::Simple(Simple::String),
            "BINARY" => Ty::Simple(Simple::Binary),
            "ARRAY" => aggregate(AggregateKind::Array),
            "LIST" => aggregate(AggregateKind::List),
            "BAG" => aggregate(AggregateKind::Bag),
            "SET" => aggregate(AggregateKind::Set),
            _ => {
                let item = self.viewer.lookup(self.db, Name::new(text)).item();
                let home = item.map(|item| item.schema(self.db).ident(self.db));
                let meant = home.map(|home| Ident::new(&format!("{home}.{text}")));
                let message =
                    format!("TYPEOF never gives '{text}': a named type comes with its schema");
                self.fault(codes::STRING_UNRESOLVED, span, message, meant);
                item.into_iter().for_each(|item| self.record(span, Symbol::Item(item)));
                return item.map(|item| Meaning::Type(Ty::named(self.db, item)));
            }
        }))
    }

    /// The item that is meant, even where the string names the wrong schema for it.
    fn item(&mut self, schema_span: &Span, span: &Span) -> Option<Item<'db>> {
        let db = self.db;
        let (schema_name, name) = (Name::new(self.text(schema_span)), Name::new(self.text(span)));
        let schema = match schema_name == self.viewer.name(db) {
            true => Some(self.viewer),
            false => self.viewer.file(db).find_schema(db, schema_name),
        };
        if let Some(schema) = schema {
            self.record(schema_span, Symbol::Schema(schema));
            match schema.export(db, name) {
                Lookup::Found(item) if item.kind(db).is_named_type() => {
                    self.record(span, Symbol::Item(item));
                    return Some(item);
                }
                Lookup::Unknown => return None,
                _ => {}
            }
        }
        if self.usage == Usage::Free {
            return None;
        }
        let is_type = |item: &Item<'db>| item.kind(db).is_named_type();
        let in_sight = schema.into_iter().chain([self.viewer]);
        let in_sight = in_sight.filter_map(|it| it.lookup(db, name).item()).find(is_type);
        let in_sight = in_sight.or_else(|| self.declared_nearby(name));
        let (written_schema, written) =
            (self.text(schema_span).to_owned(), self.text(span).to_owned());
        match (schema, in_sight) {
            (_, Some(item)) => {
                let message = match schema {
                    Some(_) => format!("`{written_schema}` neither declares nor USEs `{written}`"),
                    None => format!("there is no schema `{written_schema}`"),
                };
                let home = item.schema(db).ident(db);
                self.fault(codes::STRING_WRONG_SCHEMA, schema_span, message, Some(home));
                self.record(span, Symbol::Item(item));
            }
            (Some(schema), None) => self.absent_item(schema, span),
            (None, None) if self.lacks_interfaced_schema(schema_name) => {}
            (None, None) => {
                let meant = closest(&written_schema, schema_names(db));
                let code = if meant.is_some() {
                    codes::STRING_WRONG_SCHEMA
                } else {
                    codes::STRING_ABSENT_SCHEMA
                };
                self.fault(
                    code,
                    schema_span,
                    format!("there is no schema `{written_schema}`"),
                    meant,
                );
            }
        }
        in_sight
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

    fn absent_item(&mut self, schema: Schema<'db>, span: &Span) {
        let (db, written) = (self.db, self.text(span));
        let message = format!("`{}` has no type or entity `{written}`", schema.ident(db));
        let names =
            names_like(db, schema, Name::new(written)).iter().filter(|it| it.1.is_named_type());
        let meant = closest(written, names.map(|it| it.0));
        self.fault(codes::STRING_UNRESOLVED, span, message, meant);
    }

    fn attribute(&mut self, entity: Item<'db>, span: &Span) -> Option<Member<'db>> {
        let (db, written) = (self.db, self.text(span));
        let member = entity.member(db, Name::new(written));
        match member {
            Some(member) => self.record(span, Symbol::Attribute(member.declared)),
            None if self.is_quiet() || !entity.has_complete_lineage(db) => {}
            None => {
                let message = format!("`{}` has no attribute `{written}`", entity.ident(db));
                let meant =
                    closest(written, entity.members(db).iter().map(|it| it.declared.ident(db)));
                self.fault(codes::STRING_UNRESOLVED, span, message, meant);
            }
        }
        member
    }

    fn check_case(&mut self) {
        let text = &self.pieces.text;
        let Some(first) = text.find(|c: char| c.is_ascii_lowercase()) else { return };
        let last = text.rfind(|c: char| c.is_ascii_lowercase()).unwrap_or(first);
        let start = text[..first].rfind('.').map_or(0, |dot| dot + 1);
        let end = text[last..].find('.').map_or(text.len(), |dot| last + dot);
        let message = "names come in upper case, so this string never matches".to_owned();
        let meant = Some(Ident::new(&text[start..end]));
        self.fault(codes::STRING_CASE, &(start..end), message, meant);
    }
}
