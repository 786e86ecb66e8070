//! From the syntax of a type to the type. It reports nothing: the checks do that.

use std::sync::Arc;

use express_syntax::express::{Kind, ast};

use super::constant::integer_value;
use super::{Aggregate, AggregateKind, Bound, Simple, Ty};
use crate::resolve::Scope;
use crate::{Db, Item, Name};

/// The type that `syntax` means inside the declaration of `names`.
pub(crate) fn lower_in<'db>(names: &Scope<'db>, syntax: Option<ast::Type<'_>>) -> Ty<'db> {
    let Some(syntax) = syntax else { return Ty::Unknown };
    let (db, scope) = (names.db(), names.item);
    match syntax {
        ast::Type::Named(named) => {
            let found = named.name().and_then(|name| names.find(Name::of(name)).ok());
            found.map_or(Ty::Unknown, |(item, kind)| Ty::of_kind(item, kind))
        }
        ast::Type::Simple(written) => {
            let simple = match syntax.keyword() {
                Kind::IntegerKw => Simple::Integer,
                Kind::RealKw => Simple::Real,
                Kind::NumberKw => Simple::Number,
                Kind::BooleanKw => Simple::Boolean,
                Kind::LogicalKw => Simple::Logical,
                Kind::BinaryKw => Simple::Binary,
                _ => Simple::String,
            };
            match written.width() {
                None => Ty::Simple(simple),
                width => Ty::Sized(simple, bound(db, scope, width), written.is_fixed()),
            }
        }
        ast::Type::Aggregate(aggregate) => Ty::Aggregate(Arc::new(Aggregate {
            kind: match syntax.keyword() {
                Kind::ArrayKw => AggregateKind::Array,
                Kind::ListKw => AggregateKind::List,
                Kind::BagKw => AggregateKind::Bag,
                Kind::SetKw => AggregateKind::Set,
                _ => AggregateKind::Any(aggregate.label().map(Name::of)),
            },
            bounds: aggregate
                .bounds()
                .map(|bounds| (bound(db, scope, bounds.lower()), bound(db, scope, bounds.upper()))),
            is_optional: aggregate.is_optional(),
            is_unique: aggregate.is_unique(),
            element: lower_in(names, aggregate.element()),
        })),
        ast::Type::Generic(generic) if generic.is_entity() => {
            Ty::GenericEntity(generic.label().map(Name::of))
        }
        ast::Type::Generic(generic) => Ty::Generic(generic.label().map(Name::of)),
        ast::Type::Enumeration(_) | ast::Type::Select(_) => Ty::Unknown,
    }
}

fn bound<'db>(db: &'db dyn Db, scope: Item<'db>, expr: Option<ast::Expr<'_>>) -> Bound {
    match expr.map(ast::Expr::without_parentheses) {
        Some(ast::Expr::Literal(literal)) if literal.token().is_some_and(|t| t.text() == "?") => {
            Bound::Indeterminate
        }
        expr => {
            let value = expr.and_then(|expr| integer_value(db, scope, expr));
            value.and_then(|value| i32::try_from(value).ok()).map_or(Bound::Computed, Bound::Value)
        }
    }
}
