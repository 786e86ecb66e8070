//! What a tag or a link names: `schema.item.member`, whole or from the remark's scope.

use express_syntax::express::ast::{self, AstNode};
use express_syntax::{TextRange, TextSize};

use crate::resolve::{names_like, schema_names};
use crate::symbol::labels;
use crate::{Db, Ident, Item, ItemKind, Lookup, Name, Occurrence, Role, Schema, Symbol, closest};

pub(super) struct Resolver<'a, 'db> {
    pub(super) db: &'db dyn Db,
    pub(super) schema: Schema<'db>,
    /// The declaration that the remark is in.
    pub(super) item: Option<Item<'db>>,
    pub(super) occurrences: &'a mut Vec<Occurrence<'db>>,
}

pub(super) struct Miss {
    pub(super) range: TextRange,
    pub(super) message: String,
    pub(super) meant: Option<Ident>,
    /// The schema that is not there, which is worth saying only once.
    pub(super) absent_schema: Option<Name>,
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

    /// What precedes and what follows the first `separator`.
    fn split(self, separator: char) -> Option<(&'t str, Segment<'t>)> {
        let (head, text) = self.text.split_once(separator)?;
        Some((head, Segment { text, start: self.start + TextSize::of(head) + TextSize::new(1) }))
    }

    fn miss(self, message: String, candidates: impl IntoIterator<Item = Ident>) -> Miss {
        let meant = closest(self.text, candidates);
        Miss { range: self.range(), message, meant, absent_schema: None }
    }
}

/// `Ok(None)` where there is nothing to link to and nothing to report.
type Outcome<T> = Result<Option<T>, Miss>;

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
    ) -> Outcome<(Symbol<'db>, Option<String>)> {
        let mut next = start;
        let mut segments = Vec::new();
        for text in tag.split('.') {
            segments.push(Segment { text, start: next });
            next += TextSize::of(text) + TextSize::new(1);
        }
        let extra = segments.iter().position(|it| it.text.starts_with("__"));
        let kind = extra.map(|index| segments[index].text[2..].to_owned());
        segments.truncate(extra.unwrap_or(segments.len()));

        let mut symbol = match segments.first() {
            Some(&first) => self.first(first, segments.get(1).copied())?,
            None => Some(self.item.map_or(Symbol::Schema(self.schema), Symbol::Item)),
        };
        for &segment in segments.iter().skip(1) {
            symbol = match symbol {
                Some(Symbol::Schema(schema)) => self.item_of(schema, segment)?,
                Some(Symbol::Item(item)) => self.member_of(item, segment)?,
                _ => None,
            };
        }
        Ok(symbol.map(|symbol| (symbol, kind)))
    }

    fn found(&mut self, segment: Segment<'_>, symbol: Symbol<'db>) -> Outcome<Symbol<'db>> {
        self.occurrences.push(Occurrence { range: segment.range(), symbol, role: Role::Remark });
        Ok(Some(symbol))
    }

    fn first(&mut self, segment: Segment<'_>, second: Option<Segment<'_>>) -> Outcome<Symbol<'db>> {
        let (db, name) = (self.db, segment.name());
        let schema = match name == self.schema.name(db) {
            true => Some(self.schema),
            false => self.schema.file(db).find_schema(db, name),
        };
        if let Some(schema) = schema.filter(|_| second.is_some()) {
            return self.found(segment, Symbol::Schema(schema));
        }
        if let Some(Ok(member)) = self.item.map(|item| self.member_of(item, segment)) {
            return Ok(member);
        }
        match (self.item_of(self.schema, segment), schema) {
            (Ok(Some(item)), _) => Ok(Some(item)),
            (_, Some(schema)) => self.found(segment, Symbol::Schema(schema)),
            (Err(_), None) if self.schema.names_source(db, name) => Ok(None),
            (Err(miss), None) if miss.meant.is_none() => {
                let message = format!("there is no schema or item `{}`", segment.text);
                Err(Miss { absent_schema: Some(name), ..segment.miss(message, schema_names(db)) })
            }
            (other, None) => other,
        }
    }

    fn item_of(&mut self, schema: Schema<'db>, segment: Segment<'_>) -> Outcome<Symbol<'db>> {
        match schema.lookup(self.db, segment.name()) {
            Lookup::Found(item) => self.found(segment, Symbol::Item(item)),
            Lookup::Unknown => Ok(None),
            Lookup::Missing => {
                let message = format!("`{}` has no `{}`", schema.ident(self.db), segment.text);
                let near = names_like(self.db, schema, Name::new(segment.text));
                Err(segment.miss(message, near.iter().map(|it| it.0)))
            }
        }
    }

    fn member_of(&mut self, item: Item<'db>, segment: Segment<'_>) -> Outcome<Symbol<'db>> {
        let db = self.db;
        if let Some((_, supertype)) = segment.split('\\') {
            return self.item_of(item.schema(db), supertype);
        }
        let (is_rule, segment) = segment.split(':').map_or((false, segment), |it| (true, it.1));
        let labels = label_names(db, item).iter().map(|&it| (it, Symbol::Label(item, it.name)));
        let mut members: Vec<(Ident, Symbol<'db>)> = labels.collect();
        if !is_rule {
            members.extend(self.named_members(item));
        }
        if let Some(&(_, symbol)) = members.iter().find(|it| it.0.name == segment.name()) {
            return self.found(segment, symbol);
        }
        // An informal proposition exists only as prose, and a result has no name.
        let text = segment.name().as_str();
        let is_informal = text.strip_prefix("ip").is_some_and(|it| it.parse::<u32>().is_ok());
        let is_result = text == "return" && item.kind(db) == ItemKind::Function;
        if is_informal || is_result || item.is_entity(db) && !item.has_complete_lineage(db) {
            return Ok(None);
        }
        let noun = if is_rule { "rule " } else { "" };
        let message = format!("`{}` has no {noun}`{}`", item.ident(db), segment.text);
        Err(segment.miss(message, members.iter().map(|it| it.0)))
    }

    fn named_members(&self, item: Item<'db>) -> Vec<(Ident, Symbol<'db>)> {
        let db = self.db;
        match item.kind(db) {
            ItemKind::Entity => {
                let attributes = item.members(db).iter().rev().map(|member| member.declared);
                attributes.map(|it| (it.ident(db), Symbol::Attribute(it))).collect()
            }
            ItemKind::Type => {
                let items = item.enumeration_items(db, self.schema).into_iter();
                items.map(|(it, owner)| (it, Symbol::EnumerationItem(owner, it.name))).collect()
            }
            _ => {
                let algorithm =
                    ast::Algorithm::cast(item.node(db)).filter(|_| item.parent(db).is_none());
                let parameters =
                    algorithm.iter().flat_map(|it| it.parameters()).flat_map(|it| it.names());
                let locals = algorithm.iter().flat_map(|it| it.locals()).flat_map(|it| it.names());
                let variables = parameters
                    .chain(locals)
                    .map(|it| (Ident::of(it), Symbol::Local(item, it.range())));
                let nested = item.nested(db).iter().map(|&it| (it.ident(db), Symbol::Item(it)));
                let populations = item.algorithm(db).into_iter().flat_map(|it| &it.populations);
                variables
                    .chain(nested)
                    .chain(populations.map(|&it| (it.ident(db), Symbol::Item(it))))
                    .collect()
            }
        }
    }
}
