//! From the types of signatures to those of the model.

use express_hir::body::{Body, ExprId, TypeId, WrittenType};
use express_hir::{AggregateKind, Bound, Simple, Ty};
use express_runtime::model::{AggregateType, CollectionKind, Limit, Named, Type, Width};

use crate::signatures::Ids;

/// `computed` compiles a bound or a width that is an expression in `written`.
pub(crate) fn convert<'db>(
    ids: &Ids<'db>,
    ty: &Ty<'db>,
    written: Option<(&Body<'db>, TypeId)>,
    computed: &mut dyn FnMut(ExprId) -> Limit,
) -> Type {
    let mut limit = |bound: Bound, expr: Option<ExprId>| match (bound, expr) {
        (Bound::Value(value), _) => Limit::Fixed(value.into()),
        (Bound::Computed, Some(expr)) => computed(expr),
        _ => Limit::Open,
    };
    let (first, second, element) = match written.map(|(body, id)| body[id]) {
        Some(WrittenType::Simple { width }) => (width, None, None),
        Some(WrittenType::Aggregate { bounds, element, .. }) => {
            (bounds.map(|it| it.0), bounds.map(|it| it.1), element)
        }
        _ => (None, None, None),
    };
    match ty {
        Ty::Simple(simple) => simple_type(*simple, None),
        Ty::Sized(simple, width, is_fixed) => {
            let width = Width { limit: limit(*width, first), is_fixed: *is_fixed };
            simple_type(*simple, Some(Box::new(width)))
        }
        Ty::Entity(item) | Ty::Defined(item) => match ids.named(*item) {
            Some(Named::Entity(entity)) => Type::Entity(entity),
            Some(Named::Type(defined)) => Type::Defined(defined),
            None => Type::Any,
        },
        Ty::Aggregate(aggregate) => Type::Aggregate(Box::new(AggregateType {
            kind: match aggregate.kind {
                AggregateKind::Array => CollectionKind::Array,
                AggregateKind::List => CollectionKind::List,
                AggregateKind::Bag => CollectionKind::Bag,
                AggregateKind::Set => CollectionKind::Set,
                AggregateKind::Any(_) => CollectionKind::Any,
            },
            bounds: aggregate.bounds.map(|(low, high)| (limit(low, first), limit(high, second))),
            is_optional: aggregate.is_optional,
            is_unique: aggregate.is_unique,
            element: convert(
                ids,
                &aggregate.element,
                written.map(|it| it.0).zip(element),
                computed,
            ),
        })),
        Ty::GenericEntity(_) => Type::AnyEntity,
        Ty::Unknown | Ty::Indeterminate | Ty::Generic(_) | Ty::AnyOf(_) => Type::Any,
    }
}

/// The precision of a REAL constrains no value.
fn simple_type(simple: Simple, width: Option<Box<Width>>) -> Type {
    match simple {
        Simple::Integer => Type::Integer,
        Simple::Real => Type::Real,
        Simple::Number => Type::Number,
        Simple::Boolean => Type::Boolean,
        Simple::Logical => Type::Logical,
        Simple::String => Type::String(width),
        Simple::Binary => Type::Binary(width),
    }
}
