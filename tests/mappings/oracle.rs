//! A second, crude reading of the MIM schemas, which says whether a planted change is a fault.
//! It shares nothing with the checker but the parser, and errs towards calling things related.

use std::collections::{BTreeMap, BTreeSet};

use express_syntax::express::ast::{Declaration, Type};
use express_syntax::express::{Parse, Token};

#[derive(Clone, Default)]
pub(super) struct Shape {
    /// The named type under any aggregates.
    pub(super) named: Option<String>,
    is_aggregate: bool,
}

#[derive(Default)]
struct Entity {
    supertypes: Vec<String>,
    attributes: BTreeMap<String, Shape>,
}

#[derive(Default)]
pub(super) struct Oracle {
    entities: BTreeMap<String, Entity>,
    types: BTreeMap<String, Shape>,
    /// A select's members, base and extensions.
    selects: BTreeMap<String, Vec<String>>,
}

fn lower(token: Token<'_>) -> String {
    token.text().to_lowercase()
}

fn shape(ty: Option<Type<'_>>) -> Shape {
    match ty {
        Some(Type::Named(named)) => Shape { named: named.name().map(lower), is_aggregate: false },
        Some(Type::Aggregate(it)) => Shape { is_aggregate: true, ..shape(it.element()) },
        _ => Shape::default(),
    }
}

impl Oracle {
    pub(super) fn add(&mut self, text: &str) {
        let parse = Parse::new(text);
        for declaration in parse.root().children().flat_map(Declaration::within) {
            let Some(name) = declaration.name().map(lower) else { continue };
            match declaration {
                Declaration::Entity(it) => {
                    let entity = self.entities.entry(name).or_default();
                    entity.supertypes.extend(it.supertypes().map(lower));
                    for attribute in it.attributes() {
                        let names = attribute.names().filter_map(|name| name.effective_name());
                        entity
                            .attributes
                            .extend(names.map(|it| (lower(it), shape(attribute.ty()))));
                    }
                }
                Declaration::Type(it) => {
                    if let Some(Type::Select(select)) = it.underlying() {
                        let linked = select.members().chain(select.base()).map(lower);
                        self.selects.entry(name.clone()).or_default().extend(linked);
                        if let Some(base) = select.base() {
                            self.selects.entry(lower(base)).or_default().push(name.clone());
                        }
                    }
                    self.types.insert(name, shape(it.underlying()));
                }
                _ => {}
            }
        }
    }

    pub(super) fn entity_names(&self) -> Vec<&str> {
        self.entities.keys().map(String::as_str).collect()
    }

    fn is_entity(&self, name: &str) -> bool {
        self.entities.contains_key(name)
    }

    pub(super) fn is_select(&self, name: &str) -> bool {
        self.selects.contains_key(name)
    }

    pub(super) fn is_declared(&self, name: &str) -> bool {
        self.is_entity(name) || self.types.contains_key(name)
    }

    fn lineage<'a>(&'a self, name: &'a str) -> Vec<&'a str> {
        let mut found = vec![name];
        let mut next = 0;
        while let Some(&current) = found.get(next) {
            for supertype in self.entities.get(current).iter().flat_map(|it| &it.supertypes) {
                if !found.contains(&supertype.as_str()) {
                    found.push(supertype);
                }
            }
            next += 1;
        }
        found
    }

    /// Own and inherited, with the nearest declaration of each.
    pub(super) fn attributes<'a>(&'a self, entity: &'a str) -> BTreeMap<&'a str, &'a Shape> {
        let entities =
            self.lineage(entity).into_iter().rev().filter_map(|it| self.entities.get(it));
        entities.flat_map(|it| &it.attributes).map(|(name, shape)| (name.as_str(), shape)).collect()
    }

    pub(super) fn is_scalar(&self, shape: &Shape) -> bool {
        let named = shape.named.as_ref().and_then(|name| self.types.get(name));
        !shape.is_aggregate && named.is_none_or(|underlying| self.is_scalar(underlying))
    }

    /// Whether a value of type `outer` can be an `inner`, or the other way round for entities.
    pub(super) fn holds(&self, outer: &str, inner: &str) -> bool {
        let above = self.lineage(inner);
        let mut seen: BTreeSet<&str> = BTreeSet::new();
        let mut pending = vec![outer];
        while let Some(name) = pending.pop() {
            if above.contains(&name) || self.lineage(name).contains(&inner) {
                return true;
            }
            let members = self.selects.get(name).into_iter().flatten();
            let underlying = self.types.get(name).and_then(|it| it.named.as_ref());
            pending
                .extend(members.chain(underlying).map(String::as_str).filter(|it| seen.insert(it)));
        }
        false
    }

    pub(super) fn are_unrelated(&self, a: &str, b: &str) -> bool {
        !self.holds(a, b) && !self.holds(b, a)
    }
}
