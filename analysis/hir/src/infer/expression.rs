//! The type of an expression.

use smallvec::SmallVec;

use super::{Inferrer, Position, Site, TypeFault};
use crate::body::{BinaryOperator, Element, Expr, ExprId, Literal, VariableId};
use crate::types::misfit;
use crate::{AggregateKind, ItemKind, Simple, Ty};

impl<'db> Inferrer<'_, 'db> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Ty<'db> {
        let (db, body) = (self.db, self.body);
        let ty = match body[expr] {
            Expr::Missing | Expr::Unresolved(_) => Ty::Unknown,
            Expr::Literal(literal) => literal_type(literal),
            Expr::SelfValue => match self.scope.kind(db) {
                ItemKind::Entity => Ty::Entity(self.scope),
                ItemKind::Type => Ty::Defined(self.scope),
                _ => Ty::Unknown,
            },
            Expr::Variable(variable) => self.table.variable(variable).clone(),
            Expr::OwnAttribute(attribute) => self.own_attribute(expr, attribute),
            Expr::Constant(item) => item.constant_type(db).cloned().unwrap_or(Ty::Unknown),
            Expr::BuiltInConstant(_) => Ty::REAL,
            Expr::Population(entity) => Ty::aggregate(AggregateKind::Set, Ty::Entity(entity)),
            Expr::EnumerationItem { ty, .. } => ty.map_or(Ty::Unknown, Ty::Defined),
            Expr::Unary(operator, operand) => self.unary(operator, operand),
            Expr::Binary(left, operator, right) => self.binary(expr, left, operator, right),
            Expr::Call { callee, arguments, .. } => self.call(callee, &body[arguments]),
            Expr::Attribute { operand, name } => self.attribute_access(expr, operand, name),
            Expr::Group { operand, name } => {
                self.infer(operand);
                name.and_then(|name| body.item(name)).map_or(Ty::Unknown, Ty::Entity)
            }
            Expr::Index { operand, first, last } => self.index(expr, operand, first, last),
            Expr::Aggregate(ref elements) => self.initialiser(elements, &Ty::Unknown),
            Expr::Interval { low, item, high, .. } => self.interval([low, item, high]),
            Expr::Query { variable, source, condition } => self.query(variable, source, condition),
        };
        self.typed(expr, ty)
    }

    #[inline(always)]
    pub(super) fn typed(&mut self, expr: ExprId, ty: Ty<'db>) -> Ty<'db> {
        self.table.exprs[expr.index()] = ty.clone();
        ty
    }

    pub(super) fn initialiser(&mut self, elements: &[Element], expected: &Ty<'db>) -> Ty<'db> {
        let mut types: SmallVec<[Ty<'db>; 2]> = SmallVec::new();
        let mut expected = expected;
        for element in elements {
            let faults = self.table.faults.len();
            let ty = self.expect(element.value, expected, Position::Element);
            // The other elements are most likely wrong in the same way.
            if self.table.faults.len() > faults
                && misfit(self.db, self.schema, &ty, expected).is_some()
            {
                expected = &Ty::Unknown;
            }
            if types.last() != Some(&ty) {
                types.push(ty);
            }
            self.repetition(element);
        }
        Ty::aggregate(AggregateKind::Any(None), Ty::any_of(types))
    }

    pub(super) fn repetition(&mut self, element: &Element) {
        element.repetition.into_iter().for_each(|it| self.expect_integer(it, Position::Repetition));
    }

    fn interval(&mut self, operands: [ExprId; 3]) -> Ty<'db> {
        let [low, item, high] = operands.map(|operand| self.infer(operand));
        let _ = self.ordering(Site::Operand(operands[0]), &low, &item, BinaryOperator::Less)
            && self.ordering(Site::Operand(operands[2]), &item, &high, BinaryOperator::Less);
        Ty::LOGICAL
    }

    fn query(
        &mut self,
        variable: Option<VariableId>,
        source: ExprId,
        condition: ExprId,
    ) -> Ty<'db> {
        let aggregate = self.infer(source);
        let possible = self.possible(&aggregate);
        let element = possible.element().unwrap_or_else(|| {
            self.fault(TypeFault::NotAnAggregate { expr: source, position: Position::QuerySource });
            Ty::Unknown
        });
        let mut kinds = possible.aggregates().map(|aggregate| aggregate.kind);
        let kind = kinds.next().filter(|&first| !possible.anything && kinds.all(|it| it == first));
        self.set_variable(variable, element.clone());
        self.expect_logical(condition, Position::QueryCondition);
        let kept = variable.and_then(|variable| self.narrowed(condition, variable, &element));
        Ty::aggregate(kind.unwrap_or(AggregateKind::Any(None)), kept.unwrap_or(element))
    }

    fn index(
        &mut self,
        expr: ExprId,
        operand: ExprId,
        first: ExprId,
        last: Option<ExprId>,
    ) -> Ty<'db> {
        let holder = self.infer(operand);
        std::iter::once(first).chain(last).for_each(|it| self.expect_integer(it, Position::Index));
        let possible = self.possible(&holder);
        if possible.anything {
            return Ty::Unknown;
        }
        let text = [Simple::String, Simple::Binary].into_iter();
        let text = text.filter(|&simple| possible.may_be(|it| it == simple)).map(Ty::Simple);
        let is_single = last.is_none_or(|last| self.subjects.of(first) == self.subjects.of(last));
        let mut results = text.chain(possible.element().filter(|_| is_single)).peekable();
        if results.peek().is_none() {
            self.fault(TypeFault::NotIndexable { expr });
            return Ty::Unknown;
        }
        Ty::any_of(results)
    }
}

fn literal_type<'db>(literal: Literal) -> Ty<'db> {
    match literal {
        Literal::Integer(_) | Literal::HugeInteger(_) => Ty::INTEGER,
        Literal::Real(_) => Ty::REAL,
        Literal::String(_) => Ty::STRING,
        Literal::Binary(_) => Ty::BINARY,
        Literal::Logical(Some(_)) => Ty::BOOLEAN,
        Literal::Logical(None) => Ty::LOGICAL,
        Literal::Indeterminate => Ty::Indeterminate,
    }
}
