//! What a tag or a link names: `schema.item.member`, whole or from the remark's scope.

use express_syntax::{TextRange, TextSize};

use crate::body::body_with_map;
use crate::symbol::labels;
use crate::types::enumerations_with;
use crate::{Db, Ident, Item, ItemKind, Lookup, Name, Occurrence, Role, Schema, Symbol};

pub(super) struct Resolver<'a, 'db> {
    pub(super) db: &'db dyn Db,
    pub(super) schema: Schema<'db>,
    /// The innermost declaration that the remark is in.
    pub(super) item: Option<Item<'db>>,
    pub(super) occurrences: &'a mut Vec<Occurrence<'db>>,
}

/// A segment of a tag or a link that names nothing.
#[derive(PartialEq, salsa::SalsaValue)]
pub struct Miss<'db> {
    pub range: TextRange,
    pub written: Ident,
    pub is_link: bool,
    /// The schema that the remark is in.
    pub viewer: Schema<'db>,
    pub absence: Absence<'db>,
}

#[derive(Clone, Copy, PartialEq, salsa::SalsaValue)]
pub enum Absence<'db> {
    /// A first segment that is neither a schema nor an item.
    First,
    ItemOf(Schema<'db>),
    MemberOf(Item<'db>),
    RuleOf(Item<'db>),
    /// It follows something that has no members.
    PastLeaf(Ident),
}

#[derive(Clone, Copy)]
struct Segment<'t> {
    text: &'t str,
    start: TextSize,
}

impl<'t> Segment<'t> {
    fn range(self) -> TextRange {
        TextRange::at(self.start, TextSize::of(self.text))
    }

    fn name(self) -> Name {
        Name::new(self.text)
    }

    /// What follows the first `separator`.
    fn after(self, separator: char) -> Option<Segment<'t>> {
        let (head, text) = self.text.split_once(separator)?;
        Some(Segment { text, start: self.start + TextSize::of(head) + TextSize::new(1) })
    }
}

/// `Ok(None)` where there is nothing to link to and nothing to report.
type Outcome<'db, T = Symbol<'db>> = Result<Option<T>, Miss<'db>>;

/// A query of its own, so that a link from another file does not depend on the rules' text.
#[salsa::tracked(returns(deref))]
fn label_names<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Ident> {
    labels(item.node(db)).map(Ident::of).collect()
}

impl<'db> Resolver<'_, 'db> {
    /// The symbol, and the kind of text that a last `__kind` attaches to it.
    pub(super) fn resolve(
        &mut self,
        tag: &str,
        start: TextSize,
    ) -> Outcome<'db, (Symbol<'db>, Option<(String, TextRange)>)> {
        let mut next = start;
        let mut segments = Vec::new();
        for text in tag.split('.') {
            segments.push(Segment { text, start: next });
            next += TextSize::of(text) + TextSize::new(1);
        }
        let extra = segments.iter().position(|it| it.text.starts_with("__"));
        let kind =
            extra.map(|index| (segments[index].text[2..].to_owned(), segments[index].range()));
        segments.truncate(extra.unwrap_or(segments.len()));

        let mut symbol = match segments.first() {
            Some(&first) => self.first(first, segments.get(1).copied())?,
            None => Some(self.item.map_or(Symbol::Schema(self.schema), Symbol::Item)),
        };
        for (&previous, &segment) in segments.iter().zip(segments.iter().skip(1)) {
            symbol = match symbol {
                None => None,
                Some(Symbol::Schema(schema)) => self.item_of(schema, segment)?,
                Some(Symbol::Item(item)) => self.member_of(item, segment)?,
                Some(leaf) => self.past_leaf(leaf, previous, segment)?,
            };
        }
        Ok(symbol.map(|symbol| (symbol, kind)))
    }

    fn found(&mut self, segment: Segment<'_>, symbol: Symbol<'db>) -> Outcome<'db> {
        self.occurrences.push(Occurrence { range: segment.range(), symbol, role: Role::Remark });
        Ok(Some(symbol))
    }

    fn miss(&self, segment: Segment<'_>, absence: Absence<'db>) -> Outcome<'db> {
        let (range, written) = (segment.range(), Ident::new(segment.text));
        Err(Miss { range, written, is_link: false, viewer: self.schema, absence })
    }

    fn first(&mut self, segment: Segment<'_>, second: Option<Segment<'_>>) -> Outcome<'db> {
        let (db, name) = (self.db, segment.name());
        let schema = match name == self.schema.name(db) {
            true => Some(self.schema),
            false => self.schema.file(db).find_schema(db, name),
        };
        if let Some(schema) = schema.filter(|_| second.is_some()) {
            return self.found(segment, Symbol::Schema(schema));
        }
        let mut scopes = self.item.into_iter().flat_map(|item| item.and_parents(db));
        if let Some(member) = scopes.find_map(|scope| self.member_of(scope, segment).ok()) {
            return Ok(member);
        }
        match (self.item_of(self.schema, segment), schema) {
            (Ok(Some(item)), _) => Ok(Some(item)),
            (_, Some(schema)) => self.found(segment, Symbol::Schema(schema)),
            (Err(_), None) if !self.schema.names_source(db, name) => {
                self.miss(segment, Absence::First)
            }
            _ => Ok(None),
        }
    }

    fn item_of(&mut self, schema: Schema<'db>, segment: Segment<'_>) -> Outcome<'db> {
        let (db, name) = (self.db, segment.name());
        // An enumeration's items are visible where it is.
        let is_visible = |it: &&Item<'db>| schema.name_of(db, **it).is_some();
        match schema.lookup(db, name) {
            Lookup::Found(item) => self.found(segment, Symbol::Item(item)),
            Lookup::Unknown => Ok(None),
            Lookup::Missing => match enumerations_with(db, name).iter().find(is_visible) {
                Some(&owner) => self.found(segment, Symbol::EnumerationItem(owner, name)),
                None => self.miss(segment, Absence::ItemOf(schema)),
            },
        }
    }

    fn member_of(&mut self, item: Item<'db>, segment: Segment<'_>) -> Outcome<'db> {
        let db = self.db;
        if let Some(supertype) = segment.after('\\') {
            return self.item_of(item.schema(db), supertype);
        }
        let (is_rule, segment) = segment.after(':').map_or((false, segment), |rest| (true, rest));
        let name = segment.name();
        let member = tagged_members(db, self.schema, item, is_rule).find(|it| it.0.name == name);
        if let Some((_, symbol)) = member {
            return self.found(segment, symbol);
        }
        // An informal proposition exists only as prose, and a result has no name.
        let is_informal =
            name.as_str().strip_prefix("ip").is_some_and(|it| it.parse::<u32>().is_ok());
        let is_result = name.as_str() == "return" && item.kind(db) == ItemKind::Function;
        if is_informal || is_result || item.is_entity(db) && !item.has_complete_lineage(db) {
            return Ok(None);
        }
        self.miss(segment, if is_rule { Absence::RuleOf(item) } else { Absence::MemberOf(item) })
    }

    /// Only a variable can follow a leaf: a QUERY's after its rule or attribute, or an inner one.
    fn past_leaf(
        &mut self,
        leaf: Symbol<'db>,
        previous: Segment<'_>,
        segment: Segment<'_>,
    ) -> Outcome<'db> {
        let owner = match leaf {
            Symbol::Label(owner, _) | Symbol::Local(owner, _) => Some(owner),
            Symbol::Attribute(attribute) => Some(attribute.entity),
            _ => None,
        };
        let mut variables = owner.into_iter().flat_map(|owner| variables_of(self.db, owner));
        match variables.find(|it| it.0.name == segment.name()) {
            Some((_, symbol)) => self.found(segment, symbol),
            None => self.miss(segment, Absence::PastLeaf(Ident::new(previous.text))),
        }
    }
}

/// What a tag can name after `item`, or with `is_rule` after its `wr:` or `ur:`.
pub fn tagged_members<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    item: Item<'db>,
    is_rule: bool,
) -> impl Iterator<Item = (Ident, Symbol<'db>)> {
    let labels = label_names(db, item).iter().map(move |&it| (it, Symbol::Label(item, it.name)));
    let others = (!is_rule).then_some(item).into_iter();
    // Variables come last, since reading them makes a link depend on the whole body.
    let variables = others.clone().flat_map(move |item| variables_of(db, item));
    labels.chain(others.flat_map(move |item| declared_members(db, viewer, item))).chain(variables)
}

fn declared_members<'db>(
    db: &'db dyn Db,
    viewer: Schema<'db>,
    item: Item<'db>,
) -> Vec<(Ident, Symbol<'db>)> {
    let items_of = |ty: Item<'db>| {
        let items = ty.enumeration_items(db, viewer).into_iter();
        items.map(|(it, owner)| (it, Symbol::EnumerationItem(owner, it.name)))
    };
    match item.kind(db) {
        ItemKind::Entity => {
            let attributes = item.members(db).iter().rev().map(|member| member.declared);
            attributes.map(|it| (it.ident(db), Symbol::Attribute(it))).collect()
        }
        ItemKind::Type => items_of(item).collect(),
        _ => {
            let populations = item.algorithm(db).into_iter().flat_map(|it| &it.populations);
            let items = item.nested(db).iter().chain(populations);
            let inner_items = item.nested(db).iter().flat_map(|&it| items_of(it));
            items.map(|&it| (it.ident(db), Symbol::Item(it))).chain(inner_items).collect()
        }
    }
}

fn variables_of<'db>(
    db: &'db dyn Db,
    owner: Item<'db>,
) -> impl Iterator<Item = (Ident, Symbol<'db>)> {
    let (top, (body, map)) = (owner.top(db), body_with_map(db, owner));
    let own = body.variables().filter(move |it| it.1.owner == owner);
    own.map(move |(_, it)| (body[it.name].ident, Symbol::Local(top, map.name(it.name))))
}
