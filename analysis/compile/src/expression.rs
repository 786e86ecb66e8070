use express_hir::body::{self as hir, Callee, ExprId, Literal, NameId, Target, UnaryOperator};
use express_hir::{BuiltIn, Item, Name};
use express_runtime::model::{self, AttributeName, Expr, Operator, with_stack};
use express_runtime::{Logical, Value};

use crate::frame::Frame;

impl<'db> Frame<'_, '_, 'db> {
    pub(crate) fn expression(&mut self, expr: ExprId) -> Expr {
        with_stack(|| self.resolved(expr)).unwrap_or(Expr::Faulty)
    }

    fn boxed(&mut self, expr: ExprId) -> Box<Expr> {
        Box::new(self.expression(expr))
    }

    pub(crate) fn several<const N: usize>(&mut self, all: [ExprId; N]) -> Box<[Expr; N]> {
        Box::new(all.map(|expr| self.expression(expr)))
    }

    pub(crate) fn list(&mut self, all: &[ExprId]) -> Vec<Expr> {
        all.iter().map(|&expr| self.expression(expr)).collect()
    }

    fn resolved(&mut self, expr: ExprId) -> Option<Expr> {
        let body = self.meaning.body;
        let entity = |frame: &Self, item| frame.compiler.ids.entities.get(&item).copied();
        Some(match body[expr] {
            hir::Expr::Missing => return None,
            // Their meaning is plain, though the standard does not allow them.
            hir::Expr::Unresolved(name) => match body[name].target {
                Target::Misused(item) => Expr::Extent(entity(self, item)?),
                Target::Attribute(_) if self.has_self() => {
                    let name = self.attribute_name(expr, body[name].ident.name);
                    Expr::Attribute(Box::new(Expr::Variable(0)), name)
                }
                Target::EnumerationItem(_) => self.item(body[name].ident.name, None),
                _ => return None,
            },
            hir::Expr::Literal(literal) => Expr::Literal(literal_value(body, literal)?),
            hir::Expr::SelfValue => self.has_self().then_some(Expr::Variable(0))?,
            hir::Expr::Variable(variable) => self.variable(variable)?,
            hir::Expr::OwnAttribute(attribute) if self.has_self() => Expr::Attribute(
                Box::new(Expr::Variable(0)),
                self.attribute_name(expr, attribute.name),
            ),
            hir::Expr::OwnAttribute(_) => return None,
            hir::Expr::Constant(item) => {
                self.compiler.want(item);
                Expr::Constant(*self.compiler.ids.constants.get(&item)?)
            }
            hir::Expr::BuiltInConstant(constant) => {
                let is_pi = constant.name().eq_ignore_ascii_case("pi");
                Expr::Literal(Value::Real(
                    if is_pi { std::f64::consts::PI } else { std::f64::consts::E },
                    None,
                ))
            }
            hir::Expr::Population(item) => Expr::Extent(entity(self, item)?),
            hir::Expr::EnumerationItem { owner, name, ty } => self.item(name, ty.or(Some(owner))),
            hir::Expr::Unary(UnaryOperator::Plus, operand) => self.expression(operand),
            hir::Expr::Unary(UnaryOperator::Not, operand) => Expr::Not(self.boxed(operand)),
            hir::Expr::Unary(UnaryOperator::Minus, operand) => Expr::Negate(self.boxed(operand)),
            hir::Expr::Binary(left, operator, right) => {
                Expr::Binary(Operator::spelt(operator.spelling())?, self.several([left, right]))
            }
            hir::Expr::Call { callee, name, arguments, .. } => {
                self.call(callee, name, &body[arguments])?
            }
            hir::Expr::Attribute { operand, name } => Expr::Attribute(
                self.boxed(operand),
                self.attribute_name(expr, body[name?].ident.name),
            ),
            hir::Expr::Group { operand, name } => {
                Expr::Group(self.boxed(operand), entity(self, body.item(name?)?)?)
            }
            hir::Expr::Index { operand, first, last: None } => {
                Expr::Index(self.several([operand, first]))
            }
            hir::Expr::Index { operand, first, last: Some(last) } => {
                Expr::Slice(self.several([operand, first, last]))
            }
            hir::Expr::Aggregate(ref elements) => {
                let element = |it: &hir::Element| {
                    (self.expression(it.value), it.repetition.map(|count| self.expression(count)))
                };
                Expr::Initialiser(elements.iter().map(element).collect())
            }
            hir::Expr::Interval { low, item, high, includes_low, includes_high } => {
                Expr::Interval(self.several([low, item, high]), [!includes_low, !includes_high])
            }
            hir::Expr::Query { variable, source, condition } => {
                Expr::Query(self.slot(variable), self.several([source, condition]))
            }
        })
    }

    fn item(&mut self, name: Name, ty: Option<Item<'db>>) -> Expr {
        let ty = ty.and_then(|ty| self.compiler.ids.types.get(&ty).copied());
        Expr::Literal(Value::Item(self.compiler.out.words.intern(name.as_str()), ty))
    }

    fn attribute_name(&mut self, access: ExprId, name: Name) -> AttributeName {
        let members = self.meaning.inference.members(access);
        let only =
            members.first().filter(|first| members.iter().all(|it| it.original == first.original));
        let original = only.and_then(|member| self.compiler.attribute(member.original));
        AttributeName { name: self.compiler.out.words.intern(name.as_str()), original }
    }

    fn call(&mut self, callee: Callee<'db>, name: NameId, arguments: &[ExprId]) -> Option<Expr> {
        let mut arguments = self.list(arguments);
        Some(match callee {
            Callee::Algorithm(item) => {
                self.compiler.want(item);
                Expr::Call(*self.compiler.ids.algorithms.get(&item)?, arguments)
            }
            Callee::Constructor(item) => {
                self.compiler.want(item);
                Expr::Construct(*self.compiler.ids.entities.get(&item)?, arguments)
            }
            Callee::BuiltIn(function) => {
                let is_whole = BuiltIn::parameters(function).len() == arguments.len();
                Expr::BuiltIn(
                    model::BuiltIn::spelt(function.name()).filter(|_| is_whole)?,
                    arguments,
                )
            }
            // Published schemas write `length_measure(1.0)`, which EXPRESS lacks.
            Callee::Unresolved => {
                let Target::Misused(item) = self.meaning.body[name].target else { return None };
                let value = arguments.pop().filter(|_| arguments.is_empty())?;
                Expr::Convert(*self.compiler.ids.types.get(&item)?, Box::new(value))
            }
        })
    }
}

fn literal_value(body: &hir::Body<'_>, literal: Literal) -> Option<Value> {
    let real = |value: f64| value.is_finite().then_some(Value::Real(value, None));
    Some(match literal {
        Literal::Integer(value) => Value::integer(value),
        Literal::HugeInteger(digits) => real(body[digits].parse().ok()?)?,
        Literal::Real(value) => real(value)?,
        Literal::String(text) => Value::string(&body[text]),
        Literal::Binary(bits) => Value::Binary(body[bits].into(), None),
        Literal::Logical(value) => value.map_or(Logical::Unknown, Logical::from).into(),
        Literal::Indeterminate => Value::Indeterminate,
    })
}
