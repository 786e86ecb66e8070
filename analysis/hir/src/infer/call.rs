//! Calls of functions and procedures, and entity constructors.

use smallvec::SmallVec;

use super::{Inferrer, Position, TypeFault};
use crate::body::{Callee, ExprId};
use crate::types::{Misfit, misfit};
use crate::{AggregateKind, Item, Name, Ty};

/// What the arguments of one call make of the type labels.
#[derive(Default)]
struct Labels<'db> {
    types: SmallVec<[(Name, Ty<'db>); 1]>,
    kinds: SmallVec<[(Name, AggregateKind); 1]>,
}

impl<'db> Inferrer<'_, 'db> {
    pub(super) fn call(&mut self, callee: Callee<'db>, arguments: &[ExprId]) -> Ty<'db> {
        match callee {
            Callee::Algorithm(algorithm) => self.apply(algorithm, arguments),
            Callee::Constructor(entity) => self.construct(entity, arguments),
            Callee::BuiltIn(built_in) if built_in.parameters().len() == arguments.len() => {
                self.built_in(built_in, arguments)
            }
            Callee::BuiltIn(_) | Callee::Unresolved => self.unmatched(arguments),
        }
    }

    /// Infers arguments that cannot be matched with parameters.
    fn unmatched(&mut self, arguments: &[ExprId]) -> Ty<'db> {
        arguments.iter().for_each(|&argument| drop(self.infer(argument)));
        Ty::Unknown
    }

    fn apply(&mut self, callee: Item<'db>, arguments: &[ExprId]) -> Ty<'db> {
        let Some(signature) = callee.algorithm(self.db) else { return self.unmatched(arguments) };
        let mut labels = Labels::default();
        if !signature.takes(arguments.len()) {
            self.unmatched(arguments);
            return labels.substitute(&signature.result);
        }
        for (parameter, &argument) in signature.parameters.iter().zip(arguments) {
            let found = match parameter.is_var {
                true => self.changed(argument, &parameter.ty),
                false => self.expect(argument, &parameter.ty, Position::Argument),
            };
            self.bind(&mut labels, &parameter.ty, &found, argument);
        }
        labels.substitute(&signature.result)
    }

    fn bind(
        &mut self,
        labels: &mut Labels<'db>,
        formal: &Ty<'db>,
        actual: &Ty<'db>,
        argument: ExprId,
    ) {
        match formal {
            &Ty::Generic(Some(label)) | &Ty::GenericEntity(Some(label)) => {
                let Some((_, bound)) = labels.types.iter_mut().find(|it| it.0 == label) else {
                    return labels.types.push((label, actual.clone()));
                };
                if misfit(self.db, self.schema, bound, actual) == Some(Misfit::Disjoint) {
                    let (earlier, here) = (bound.clone(), actual.clone());
                    self.fault(TypeFault::LabelConflict { argument, label, earlier, here });
                }
                *bound = Ty::any_of([bound.clone(), actual.clone()]);
            }
            Ty::Aggregate(aggregate) if formal.is_generalised() => {
                if let AggregateKind::Any(Some(label)) = aggregate.kind
                    && let Ty::Aggregate(given) = actual.resolved(self.db)
                {
                    labels.kinds.push((label, given.kind));
                }
                let element = self.possible(actual).element().unwrap_or(Ty::Unknown);
                self.bind(labels, &aggregate.element, &element, argument);
            }
            _ => {}
        }
    }

    fn construct(&mut self, entity: Item<'db>, arguments: &[ExprId]) -> Ty<'db> {
        let taken = entity.entity(self.db).into_iter().flat_map(|it| it.constructor_attributes());
        if taken.clone().count() == arguments.len() {
            for (attribute, &argument) in taken.zip(arguments) {
                self.expect(argument, &attribute.ty, Position::Argument);
            }
        } else {
            self.unmatched(arguments);
        }
        Ty::Entity(entity)
    }
}

impl<'db> Labels<'db> {
    fn substitute(&self, result: &Ty<'db>) -> Ty<'db> {
        match result {
            Ty::Generic(Some(label)) | Ty::GenericEntity(Some(label)) => {
                let bound = self.types.iter().find(|it| it.0 == *label);
                bound.map_or(Ty::Generic(None), |it| it.1.clone())
            }
            Ty::Aggregate(aggregate) if result.is_generalised() => {
                let given = |label| self.kinds.iter().find(|it| it.0 == label).map(|it| it.1);
                let kind = match aggregate.kind {
                    AggregateKind::Any(label) => {
                        label.and_then(given).unwrap_or(AggregateKind::Any(None))
                    }
                    kind => kind,
                };
                Ty::aggregate(kind, self.substitute(&aggregate.element))
            }
            _ => result.clone(),
        }
    }
}
