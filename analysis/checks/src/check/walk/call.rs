//! Calls of functions and procedures, and entity constructors.

use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode, Expr};
use smallvec::SmallVec;

use super::Walker;
use super::scope::Wanted;
use crate::diagnostics::{Finding, codes};
use crate::{AggregateKind, AttributeKind, AttributeSignature, BuiltIn, Item, Name, Symbol, Ty};

pub(super) type Arguments<'db> = SmallVec<[Expr<'db>; 4]>;

/// What the arguments of one call make of the type labels.
#[derive(Default)]
struct Labels<'db> {
    types: SmallVec<[(Name, Ty<'db>); 1]>,
    kinds: SmallVec<[(Name, AggregateKind); 1]>,
}

impl<'db> Walker<'db> {
    pub(super) fn call(&mut self, call: ast::CallExpr<'db>) -> Ty<'db> {
        let arguments: Arguments<'db> = call.arguments().collect();
        let Some(name) = call.callee() else { return self.unchecked(&arguments) };
        if let Some(built_in) = BuiltIn::named(name.text()) {
            return self.built_in_call(name, built_in, &arguments, Wanted::Function);
        }
        match self.item(name, Wanted::Function) {
            Some(entity) if entity.is_entity(self.db) => self.construct(name, entity, &arguments),
            Some(function) => {
                self.no_empty_parentheses(name, function, call.range(), &arguments);
                self.apply(name, function, &arguments)
            }
            None => self.unchecked(&arguments),
        }
    }

    pub(super) fn call_statement(&mut self, call: ast::CallStmt<'db>) {
        let arguments: Arguments<'db> = call.arguments().collect();
        let Some(name) = call.procedure() else { return };
        if let Some(built_in) = BuiltIn::named(name.text()) {
            self.built_in_call(name, built_in, &arguments, Wanted::Procedure);
        } else if let Some(procedure) = self.item(name, Wanted::Procedure) {
            if let Some(list) = call.node().children().next() {
                self.no_empty_parentheses(
                    name,
                    procedure,
                    name.range().cover(list.range()),
                    &arguments,
                );
            }
            self.apply(name, procedure, &arguments);
        } else {
            self.unchecked(&arguments);
        }
    }

    /// Walks arguments that cannot be matched with parameters.
    pub(super) fn unchecked(&mut self, arguments: &[Expr<'db>]) -> Ty<'db> {
        arguments.iter().for_each(|&argument| drop(self.infer(argument)));
        Ty::Unknown
    }

    fn no_empty_parentheses(
        &mut self,
        name: Token<'_>,
        callee: Item<'db>,
        call: express_syntax::TextRange,
        arguments: &[Expr<'db>],
    ) {
        let takes_none = |it: &crate::Algorithm<'db>| it.is_complete && it.parameters.is_empty();
        if arguments.is_empty() && callee.algorithm(self.db).is_some_and(takes_none) {
            let message = format!("`{}` has no parameters, so its call has no `()`", name.text());
            let finding = Finding::new(codes::ARGUMENT_COUNT, call, message);
            self.report(finding.fix(
                crate::Safety::Guess,
                "Remove the parentheses",
                call,
                name.text(),
            ));
        }
    }

    pub(super) fn wrong_count(
        &self,
        name: Token<'_>,
        parameters: &[&str],
        given: usize,
    ) -> Finding<'db> {
        let takes = match parameters {
            [] => "no arguments".to_owned(),
            [one] => format!("1 argument ({one})"),
            _ => format!("{} arguments ({})", parameters.len(), parameters.join(", ")),
        };
        let message = format!("`{}` takes {takes}, not {given}", name.text());
        Finding::new(codes::ARGUMENT_COUNT, name.range(), message)
    }

    pub(super) fn apply(
        &mut self,
        name: Token<'_>,
        callee: Item<'db>,
        arguments: &[Expr<'db>],
    ) -> Ty<'db> {
        let Some(signature) = callee.algorithm(self.db) else { return self.unchecked(arguments) };
        let mut labels = Labels::default();
        if signature.parameters.len() != arguments.len() || !signature.is_complete {
            if signature.is_complete {
                let names: Vec<_> =
                    signature.parameters.iter().map(|it| it.ident.as_str()).collect();
                let finding = self.wrong_count(name, &names, arguments.len());
                self.report(finding.related(Symbol::Item(callee), "declared here"));
            }
            self.unchecked(arguments);
            return labels.substitute(&signature.result);
        }
        for (parameter, &argument) in signature.parameters.iter().zip(arguments) {
            let found = match parameter.is_var {
                true => self.changed(argument, &parameter.ty),
                false => self.expect(Some(argument), &parameter.ty, "this argument"),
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
        at: Expr<'db>,
    ) {
        match formal {
            Ty::Generic(Some(label)) | Ty::GenericEntity(Some(label)) => {
                let Some((_, bound)) = labels.types.iter_mut().find(|it| it.0 == *label) else {
                    return labels.types.push((*label, actual.clone()));
                };
                if self.misfit(bound, actual).is_some_and(|it| it.0 == codes::TYPE_MISMATCH) {
                    let (earlier, here) = (self.show(bound), self.show(actual));
                    let message = format!(
                        "the type label `{label}` stands for {earlier} in an earlier argument, \
                         but for {here} here"
                    );
                    self.fault(codes::TYPE_MISMATCH, at.range(), message);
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
                self.bind(labels, &aggregate.element, &element, at);
            }
            _ => {}
        }
    }

    /// A constructor takes the explicit attributes that the entity itself adds (9.2.6).
    fn construct(
        &mut self,
        name: Token<'_>,
        entity: Item<'db>,
        arguments: &[Expr<'db>],
    ) -> Ty<'db> {
        let db = self.db;
        let is_taken = |it: &&AttributeSignature<'db>| {
            it.kind == AttributeKind::Explicit && it.redeclares.is_none()
        };
        let taken = |entity: Item<'db>| {
            entity.entity(db).into_iter().flat_map(|it| &it.attributes).filter(is_taken)
        };
        if taken(entity).count() == arguments.len() {
            for (attribute, &argument) in taken(entity).zip(arguments) {
                self.expect(Some(argument), &attribute.ty, "this argument");
            }
            return Ty::Entity(entity);
        }
        if entity.entity(db).is_some_and(|it| it.is_complete) {
            let names: Vec<_> = taken(entity).map(|it| it.ident.as_str()).collect();
            let mut finding = self.wrong_count(name, &names, arguments.len());
            if entity.lineage(db).iter().flat_map(|&it| taken(it)).count() == arguments.len() {
                finding.message +=
                    "; inherited attributes go to the supertypes' constructors, joined by `||`";
            }
            self.report(finding.related(Symbol::Item(entity), "declared here"));
        }
        self.unchecked(arguments);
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
