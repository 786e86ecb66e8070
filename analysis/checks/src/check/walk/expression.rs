//! The type of an expression.

use express_syntax::express::Kind;
use express_syntax::express::ast::{self, AstNode, Expr};

use super::narrowing::Subject;
use super::{LocalKind, Purpose, Typed, Walker};
use crate::diagnostics::codes;
use crate::{AggregateKind, Name, Role, Simple, Ty};

impl<'db> Walker<'db> {
    pub(super) fn maybe(&mut self, expr: Option<Expr<'db>>) -> Ty<'db> {
        expr.map_or(Ty::Unknown, |expr| self.infer(expr))
    }

    pub(super) fn infer(&mut self, expr: Expr<'db>) -> Ty<'db> {
        self.infer_as(expr, Role::Read)
    }

    /// `role` is that of the last name in a variable with qualifiers.
    pub(super) fn infer_as(&mut self, expr: Expr<'db>, role: Role) -> Ty<'db> {
        if let Some(ty) = self.free_string(expr) {
            return ty;
        }
        let ty = match expr {
            Expr::Literal(literal) => literal_type(literal),
            Expr::Name(name) => name.name().map_or(Ty::Unknown, |it| self.value_name(it, role)),
            Expr::SelfRef(_) => self.self_value(expr),
            Expr::Paren(paren) => self.maybe(paren.inner()),
            Expr::Unary(unary) => self.unary(unary),
            Expr::Binary(binary) => self.binary(binary),
            Expr::Call(call) => self.call(call),
            Expr::Attribute(access) => self.attribute_access(access, role),
            Expr::Group(group) => self.group(group),
            Expr::Index(index) => self.index(index, role),
            Expr::Aggregate(initialiser) => self.initialiser(initialiser, &Ty::Unknown),
            Expr::Interval(interval) => self.interval(interval),
            Expr::Query(query) => self.query(query),
        };
        self.typed(expr, ty)
    }

    pub(super) fn typed(&mut self, expr: Expr<'db>, ty: Ty<'db>) -> Ty<'db> {
        if self.purpose == Purpose::Types {
            self.output.inference.expressions.push(Typed { range: expr.range(), ty: ty.clone() });
        }
        ty
    }

    fn self_value(&mut self, expr: Expr<'db>) -> Ty<'db> {
        self.has_met_self = true;
        self.self_type.clone().unwrap_or_else(|| {
            let message = "SELF has a meaning only inside an entity or a type declaration";
            self.fault(codes::MISPLACED_SELF, expr.range(), message);
            Ty::Unknown
        })
    }

    pub(super) fn initialiser(
        &mut self,
        initialiser: ast::AggregateExpr<'db>,
        expected: &Ty<'db>,
    ) -> Ty<'db> {
        let mut elements = Vec::new();
        let mut expected = expected;
        for element in initialiser.elements() {
            let ty = self.expect(element.value(), expected, "this element");
            // The other elements are most likely wrong in the same way.
            if self.misfit(&ty, expected).is_some() {
                expected = &Ty::Unknown;
            }
            if elements.last() != Some(&ty) {
                elements.push(ty);
            }
            self.expect_integer(element.repetition(), "a repetition");
        }
        Ty::aggregate(AggregateKind::Any(None), Ty::any_of(elements))
    }

    fn interval(&mut self, interval: ast::IntervalExpr<'db>) -> Ty<'db> {
        let operands: Vec<_> = interval.operands().map(|it| (it, self.infer(it))).collect();
        if let [(low, low_type), (_, item), (high, high_type)] = &operands[..] {
            let _ = self.ordering(low.range(), low_type, item, Kind::Less)
                && self.ordering(high.range(), item, high_type, Kind::Less);
        }
        Ty::LOGICAL
    }

    fn query(&mut self, query: ast::QueryExpr<'db>) -> Ty<'db> {
        let source = self.maybe(query.source());
        let possible = self.possible(&source);
        let element = possible.element().unwrap_or_else(|| {
            let range = query.source().map_or(query.range(), AstNode::range);
            let message = format!("QUERY needs an aggregate, but this is {}", self.show(&source));
            self.fault(codes::TYPE_MISMATCH, range, message);
            Ty::Unknown
        });
        let mut kinds = possible.aggregates().map(|aggregate| aggregate.kind);
        let kind = kinds.next().filter(|&first| !possible.anything && kinds.all(|it| it == first));

        let depth = self.variables.len();
        let variable = query.variable();
        if let Some(name) = variable {
            let after_source = query.source().map_or(name.range(), AstNode::range).end();
            let visible = express_syntax::TextRange::new(after_source, query.range().end());
            self.declare(name, LocalKind::Query, element.clone(), visible);
        }
        self.expect_logical(query.condition(), "the condition of a QUERY");
        self.variables.truncate(depth);

        let kept = variable.zip(query.condition()).and_then(|(name, condition)| {
            self.narrowed(condition, Subject::named(Name::of(name)), &element)
        });
        Ty::aggregate(kind.unwrap_or(AggregateKind::Any(None)), kept.unwrap_or(element))
    }
}

fn literal_type<'db>(literal: ast::Literal<'_>) -> Ty<'db> {
    Ty::Simple(match literal.token().map(|token| token.kind()) {
        Some(Kind::IntegerLiteral) => Simple::Integer,
        Some(Kind::RealLiteral) => Simple::Real,
        Some(Kind::StringLiteral | Kind::EncodedLiteral) => Simple::String,
        Some(Kind::BinaryLiteral) => Simple::Binary,
        Some(Kind::TrueKw | Kind::FalseKw) => Simple::Boolean,
        Some(Kind::UnknownKw) => Simple::Logical,
        _ => return Ty::Indeterminate,
    })
}

/// The token of a literal, under any parentheses.
pub(super) fn literal_token(expr: Expr<'_>) -> Option<express_syntax::express::Token<'_>> {
    if let Expr::Literal(literal) = expr.without_parentheses() { literal.token() } else { None }
}
