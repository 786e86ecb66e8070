//! Types with their computed bounds.

use express_hir::body::{ExprId, TypeId, WrittenType};
use express_hir::{AggregateKind, Bound, Ty};

use super::encoder::Encoder;
use super::shape::keyword;
use super::{Atom, Collection, Limit, Program, TypeShape};

impl<'db> Encoder<'_, 'db> {
    pub(super) fn ty(&mut self, ty: &Ty<'db>, written: Option<TypeId>) -> TypeShape {
        let written = self.meaning.zip(written).map(|(meaning, id)| (meaning, meaning.body[id]));
        match (ty, written) {
            (Ty::Simple(simple), _) => TypeShape::Simple(*simple, Limit::Open, false),
            (&Ty::Sized(simple, bound, is_fixed), _) => {
                let width = if let Some((_, WrittenType::Simple { width })) = written {
                    width
                } else {
                    None
                };
                TypeShape::Simple(simple, self.limit(bound, width), is_fixed)
            }
            (Ty::Entity(item) | Ty::Defined(item), _) => TypeShape::Named(self.reference(*item)),
            (Ty::Aggregate(aggregate), _) => {
                let (bounds, element) = match written {
                    Some((_, WrittenType::Aggregate { bounds, element, .. })) => (bounds, element),
                    _ => (None, None),
                };
                let (low, high) =
                    aggregate.bounds.unwrap_or((Bound::Value(0), Bound::Indeterminate));
                TypeShape::Aggregate(Box::new(Collection {
                    kind: if let AggregateKind::Any(_) = aggregate.kind {
                        AggregateKind::Any(None)
                    } else {
                        aggregate.kind
                    },
                    low: self.limit(low, bounds.map(|it| it.0)),
                    high: self.limit(high, bounds.map(|it| it.1)),
                    is_optional: aggregate.is_optional,
                    is_unique: aggregate.is_unique,
                    element: self.ty(&aggregate.element, element),
                }))
            }
            (Ty::Generic(_), _) => TypeShape::Generic,
            (Ty::GenericEntity(_), _) => TypeShape::GenericEntity,
            (_, Some((meaning, WrittenType::Named(Some(name))))) => {
                TypeShape::Named(self.named(meaning, name))
            }
            _ => TypeShape::Unknown,
        }
    }

    fn limit(&mut self, bound: Bound, written: Option<ExprId>) -> Limit {
        match bound {
            Bound::Value(value) => Limit::Value(value),
            Bound::Indeterminate => Limit::Open,
            Bound::Computed => Limit::Computed(self.program(written)),
        }
    }
}

pub(super) fn flatten(ty: &TypeShape, out: &mut Program) {
    let limit = |limit: &Limit, out: &mut Program| match limit {
        Limit::Value(value) => out.push(Atom::Integer((*value).into())),
        Limit::Open => out.push(Atom::Mark("?")),
        Limit::Computed(program) => out.extend(program.iter().cloned()),
    };
    match ty {
        TypeShape::Unknown => out.push(Atom::Mark("missing")),
        TypeShape::Simple(simple, width, is_fixed) => {
            out.extend([Atom::Mark(keyword(*simple)), Atom::Integer((*is_fixed).into())]);
            limit(width, out);
        }
        TypeShape::Named(named) => out.push(Atom::Item(*named)),
        TypeShape::Aggregate(it) => {
            out.push(Atom::Mark(it.keyword()));
            out.extend([it.is_optional, it.is_unique].map(|it| Atom::Integer(it.into())));
            [&it.low, &it.high].into_iter().for_each(|it| limit(it, out));
            flatten(&it.element, out);
        }
        TypeShape::Generic => out.push(Atom::Mark("GENERIC")),
        TypeShape::GenericEntity => out.push(Atom::Mark("GENERIC_ENTITY")),
    }
}
