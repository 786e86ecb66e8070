//! The names that could stand where one is misspelt.

use express_hir::body::{
    Content, Expr, LocalKind, NameId, TypeBody, VariableId, Wanted, WrittenType,
};
use express_hir::resolve::{enumeration_items_like, names_like};
use express_hir::{BuiltIn, Ident, Item, ItemKind, Ty, Underlying};

use crate::context::Context;

const SIMPLE_TYPES: [&str; 7] =
    ["BINARY", "BOOLEAN", "INTEGER", "LOGICAL", "NUMBER", "REAL", "STRING"];
const VALUE_KEYWORDS: [&str; 4] = ["FALSE", "SELF", "TRUE", "UNKNOWN"];

/// What else than its kind is asked of the item that a name means.
#[derive(Clone, Copy)]
pub(super) enum Demand<'db> {
    /// The type of a value, which may be a simple type too.
    Type,
    Arguments(usize),
    /// Before `.`, where the name of an enumeration can stand too.
    Qualifier,
    SubtypeOf(Item<'db>),
    SupertypeOf(Item<'db>),
    /// After SUBTYPE OF in this entity.
    NewSupertype(Item<'db>),
    Base {
        is_select: bool,
    },
}

/// What the body asks of each name of which it asks more than a kind.
pub(super) fn demands<'db>(cx: &Context<'_, 'db>) -> Vec<Option<Demand<'db>>> {
    let body = cx.body;
    let mut demands = vec![None; body.names().len()];
    let mut set = |name: NameId, demand| demands[name.index()] = Some(demand);
    for (_, written) in body.types() {
        if let WrittenType::Named(Some(name)) = *written {
            set(name, Demand::Type);
        }
    }
    for (_, expr) in body.exprs() {
        match *expr {
            Expr::Call { name, arguments, .. } => {
                set(name, Demand::Arguments(body[arguments].len()))
            }
            Expr::Attribute { operand, .. } => {
                if let Expr::Unresolved(name) = body[operand] {
                    set(name, Demand::Qualifier);
                }
            }
            _ => {}
        }
    }
    for declaration in &body.declarations {
        let item = declaration.item;
        match &declaration.content {
            Content::Entity(entity) => {
                entity.supertypes.iter().for_each(|&it| set(it, Demand::NewSupertype(item)));
                let subtypes = entity.subtypes.iter().flatten();
                subtypes.for_each(|&it| set(it, Demand::SubtypeOf(item)));
                let names = entity.attributes.iter().flat_map(|it| &it.names);
                let owners = names.filter_map(|it| it.redeclared?.supertype);
                owners.for_each(|it| set(it, Demand::SupertypeOf(item)));
            }
            Content::Constraint(constraint) => {
                let Some(entity) = constraint.entity.and_then(|it| body.item(it)) else { continue };
                constraint.subtypes().for_each(|it| set(it, Demand::SubtypeOf(entity)));
            }
            &Content::Type(TypeBody::Select { base: Some(base), .. }) => {
                set(base, Demand::Base { is_select: true });
            }
            &Content::Type(TypeBody::Enumeration { base: Some(base), .. }) => {
                set(base, Demand::Base { is_select: false });
            }
            _ => {}
        }
    }
    demands
}

/// The place of a name that means nothing.
#[derive(Clone, Copy)]
pub(super) struct Gap<'db> {
    pub(super) written: Ident,
    pub(super) wanted: Wanted,
    pub(super) demand: Option<Demand<'db>>,
    pub(super) scope: Item<'db>,
    pub(super) variable: Option<VariableId>,
}

impl<'db> Gap<'db> {
    /// Names like the written one that could stand here.
    pub(super) fn candidates(self, cx: &Context<'_, 'db>) -> Vec<Ident> {
        let db = cx.db;
        let nested = self.scope.and_parents(db).flat_map(|scope| scope.nested(db));
        let near = names_like(db, cx.schema, self.written.name).iter();
        let near = near.filter_map(|it| Some((it.0, cx.schema.lookup(db, it.0.name).item()?)));
        let items = nested.map(|&item| (item.ident(db), item)).chain(near);
        let mut names: Vec<_> = items.filter(|it| self.admits(cx, it.1)).map(|it| it.0).collect();
        let built_ins = BuiltIn::ALL.iter().filter(|it| self.admits_built_in(**it));
        names.extend(built_ins.map(|it| Ident::new(it.name())));
        if let Some(Demand::Type) = self.demand {
            names.extend(SIMPLE_TYPES.map(Ident::new));
        }
        if self.wanted == Wanted::Value {
            names.extend(VALUE_KEYWORDS.map(Ident::new));
            let variables = cx.body.variables_from(self.variable);
            let variables = variables.filter(|it| it.kind != LocalKind::TypeLabel);
            names.extend(variables.map(|it| cx.text(it.name)));
            names.extend(self.scope.members(db).iter().map(|it| it.declared.ident(db)));
            names.extend(enumeration_items_like(db, cx.schema, self.written.name));
        }
        names
    }

    fn admits_built_in(self, built_in: BuiltIn) -> bool {
        match self.demand {
            Some(Demand::Arguments(count)) => {
                self.wanted.accepts(built_in.kind()) && built_in.parameters().len() == count
            }
            _ => self.wanted == Wanted::Value && built_in.kind() == ItemKind::Constant,
        }
    }

    fn admits(self, cx: &Context<'_, 'db>, item: Item<'db>) -> bool {
        let (db, kind) = (cx.db, item.kind(cx.db));
        let takes = |count| match item.entity(db) {
            Some(entity) => entity.constructor_attributes().count() == count,
            None => item.algorithm(db).is_some_and(|it| it.takes(count)),
        };
        if !self.wanted.accepts(kind) {
            return false;
        }
        match (self.demand, item.underlying(db)) {
            (Some(Demand::Qualifier), Some(_)) => Ty::Defined(item).enumeration(db).is_some(),
            _ if self.wanted == Wanted::Value => match kind {
                ItemKind::Function => takes(0),
                ItemKind::Entity => {
                    cx.top.algorithm(db).is_some_and(|it| it.populations.contains(&item))
                }
                _ => kind == ItemKind::Constant,
            },
            (Some(Demand::Arguments(count)), _) => takes(count),
            (Some(Demand::SubtypeOf(entity)), _) => item != entity && item.is_a(db, entity),
            (Some(Demand::SupertypeOf(entity)), _) => {
                item != entity && (entity.is_a(db, item) || !entity.has_complete_lineage(db))
            }
            (Some(Demand::NewSupertype(entity)), _) => !item.is_a(db, entity),
            (Some(Demand::Base { is_select }), underlying) => {
                item != self.scope
                    && match underlying {
                        Some(Underlying::Select(it)) => is_select && it.is_extensible,
                        Some(Underlying::Enumeration(it)) => !is_select && it.is_extensible,
                        _ => false,
                    }
            }
            _ => item != self.scope || kind != ItemKind::Type,
        }
    }
}
