//! Strings that are tested against TYPEOF and ROLESOF.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::{Inferrer, Named, Site, TypeFault, Usage, read_name};
use crate::body::BinaryOperator::{self, *};
use crate::body::{Element, Expr, ExprId, Literal, Subject};
use crate::types::{Misfit, misfit};
use crate::{AggregateKind, BuiltIn, Item, Ty};

/// A set of names that strings are tested against.
#[derive(Clone, Copy)]
enum NameSet {
    /// `TYPEOF(x)`, with the `x`.
    Types(ExprId),
    /// A variable that was given `TYPEOF(x)`.
    StoredTypes(Subject),
    Roles,
}

impl<'db> Inferrer<'_, 'db> {
    /// Infers `expr`, and reads it as a name if it is a constant string.
    pub(super) fn name_string(&mut self, expr: ExprId, usage: Usage) -> (Ty<'db>, Named<'db>) {
        let ty = self.infer(expr);
        let text = match self.body.literal(expr) {
            Some(Literal::String(text)) => Some(Cow::Borrowed(&self.body[text])),
            _ => self.body.string_value(self.db, expr).map(|it| Cow::Owned(it.text)),
        };
        let Some(text) = text else { return (ty, Named::Nothing) };
        let reading = read_name(self.db, self.schema, &text, usage);
        let named = reading.named.clone();
        self.table.strings.push((expr, reading));
        (ty, named)
    }

    fn name_set(&self, expr: ExprId) -> Option<NameSet> {
        if let Expr::Variable(variable) = self.body[expr] {
            return self.stored_types[variable.index()].map(NameSet::StoredTypes);
        }
        match self.body.arguments_of(expr, BuiltIn::Typeof) {
            Some(arguments) => arguments.first().copied().map(NameSet::Types),
            None => self.body.arguments_of(expr, BuiltIn::Rolesof).map(|_| NameSet::Roles),
        }
    }

    /// `'name' IN TYPEOF(x)`, or an operator between `['name', …]` and `TYPEOF(x)`.
    pub(super) fn name_test(
        &mut self,
        expr: ExprId,
        left: ExprId,
        operator: BinaryOperator,
        right: ExprId,
    ) -> Option<Ty<'db>> {
        let body = self.body;
        let single = [Element { value: left, repetition: None }];
        let (names, list, set_expr): (&[Element], _, _) =
            match (operator, &body[left], &body[right]) {
                (In, ..) => (&single, None, right),
                (_, Expr::Aggregate(names), _) => (names, Some(left), right),
                (_, _, Expr::Aggregate(names)) => (names, Some(right), left),
                _ => return None,
            };
        let set = self.name_set(set_expr)?;
        let result = match operator {
            Multiply | Subtract | Add => self.set_of_names(),
            In | Equal | NotEqual | LessOrEqual | GreaterOrEqual => Ty::LOGICAL,
            _ => return None,
        };
        self.infer(set_expr);
        let (usage, tested, subject) = match set {
            NameSet::Types(it) => (Usage::TypeOf, self.table.ty(it).clone(), self.subjects.of(it)),
            NameSet::StoredTypes(subject) => (Usage::TypeOf, Ty::Unknown, Some(subject)),
            NameSet::Roles => (Usage::RolesOf, Ty::Unknown, None),
        };
        let items = self.tested_names(names, usage, &tested);
        if let Some(list) = list {
            self.typed(list, Ty::aggregate(AggregateKind::Any(None), Ty::STRING));
        }
        if let Some(subject) = subject.filter(|_| !items.is_empty()) {
            let is_exact = items.len() == names.len() && matches!(operator, In | Multiply);
            self.narrowing.add_test(is_exact.then_some(expr), subject, &items);
        }
        Some(result)
    }

    /// The named types among `names`, which a value of the type `tested` is asked about.
    fn tested_names(
        &mut self,
        names: &[Element],
        usage: Usage,
        tested: &Ty<'db>,
    ) -> SmallVec<[Item<'db>; 4]> {
        let mut items = SmallVec::new();
        let mut first_impossible = None;
        // A list often names more types than can occur, to be safe.
        let mut is_any_possible = false;
        for element in names {
            let string = element.value;
            let (ty, named) = self.name_string(string, usage);
            self.comparable(Site::Operand(string), &ty, &Ty::STRING);
            self.repetition(element);
            let Named::Type(named) = named else {
                is_any_possible = true;
                continue;
            };
            items.extend(named.item());
            if is_any_possible {
                continue;
            }
            match misfit(self.db, self.schema, &named, tested) {
                None | Some(Misfit::WithoutExtension) => is_any_possible = true,
                Some(misfit) if first_impossible.is_none() => {
                    let tested = tested.clone();
                    first_impossible =
                        Some(TypeFault::ImpossibleTest { string, named, tested, misfit });
                }
                Some(_) => {}
            }
        }
        self.table.faults.extend(first_impossible.filter(|_| !is_any_possible));
        items
    }
}
