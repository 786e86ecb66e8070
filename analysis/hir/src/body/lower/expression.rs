//! Expressions.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Token};
use smallvec::SmallVec;

use super::Lowering;
use crate::body::{
    BinaryOperator, Callee, Element, Expr, ExprId, ExprList, LocalKind, NameFault, Target,
    UnaryOperator, Wanted,
};
use crate::{BuiltIn, Role, Ty};

impl<'db> Lowering<'db> {
    pub(super) fn expr(&mut self, syntax: Option<ast::Expr<'db>>) -> ExprId {
        self.expr_as(syntax, Role::Read)
    }

    pub(super) fn optional(&mut self, syntax: Option<ast::Expr<'db>>) -> Option<ExprId> {
        syntax.map(|syntax| self.expr(Some(syntax)))
    }

    /// The target of an assignment, or the argument for a VAR parameter.
    pub(super) fn changed(&mut self, syntax: Option<ast::Expr<'db>>) -> ExprId {
        let target = self.expr_as(syntax, Role::Write);
        self.body.changed.push(target);
        target
    }

    /// `role` is that of the last name in a variable with qualifiers.
    fn expr_as(&mut self, syntax: Option<ast::Expr<'db>>, role: Role) -> ExprId {
        let Some(syntax) = syntax else {
            return self.push_expr(TextRange::default(), Expr::Missing);
        };
        let expr = match syntax {
            ast::Expr::Paren(paren) => {
                let inner = self.expr_as(paren.inner(), role);
                self.map.parentheses.push((inner, paren.range()));
                return inner;
            }
            ast::Expr::Literal(literal) => Expr::Literal(self.literal(literal.token())),
            ast::Expr::Name(name) => {
                name.name().map_or(Expr::Missing, |token| self.value_name(token, role))
            }
            ast::Expr::SelfRef(_) => Expr::SelfValue,
            ast::Expr::Unary(unary) => {
                let operator = match unary.operator().map(Token::kind) {
                    Some(Kind::NotKw) => UnaryOperator::Not,
                    Some(Kind::Minus) => UnaryOperator::Minus,
                    _ => UnaryOperator::Plus,
                };
                Expr::Unary(operator, self.expr(unary.operand()))
            }
            ast::Expr::Binary(binary) => {
                let (left, operator, right) = binary.parts();
                match operator.and_then(|it| BinaryOperator::of(it.kind())) {
                    Some(operator) => Expr::Binary(self.expr(left), operator, self.expr(right)),
                    None => Expr::Missing,
                }
            }
            ast::Expr::Call(call) => match call.callee() {
                Some(name) => self.call(name, Wanted::Function, call.arguments(), true),
                None => Expr::Missing,
            },
            ast::Expr::Attribute(access) => self.attribute_access(access, role),
            ast::Expr::Group(group) => Expr::Group {
                operand: self.expr(group.operand()),
                name: group.entity().map(|token| self.item(token, Wanted::Entity)),
            },
            ast::Expr::Index(index) => Expr::Index {
                operand: self.expr_as(index.operand(), role),
                first: self.expr(index.index()),
                last: self.optional(index.last_index()),
            },
            ast::Expr::Aggregate(initialiser) => {
                let lower = |it: ast::AggregateElement<'db>| Element {
                    value: self.expr(it.value()),
                    repetition: self.optional(it.repetition()),
                };
                Expr::Aggregate(initialiser.elements().map(lower).collect())
            }
            ast::Expr::Interval(interval) => self.interval(interval),
            ast::Expr::Query(query) => self.query(query),
        };
        self.push_expr(syntax.range(), expr)
    }

    fn attribute_access(&mut self, syntax: ast::AttributeExpr<'db>, role: Role) -> Expr<'db> {
        let (operand, token) = (syntax.operand(), syntax.name());
        if let Some(ast::Expr::Name(qualifier)) = operand
            && let Some(item) = qualifier.name().and_then(|it| self.qualified_item(it, token))
        {
            return item;
        }
        Expr::Attribute { operand: self.expr(operand), name: token.map(|it| self.name(it, role)) }
    }

    fn interval(&mut self, syntax: ast::IntervalExpr<'db>) -> Expr<'db> {
        let mut operands = syntax.operands();
        let [low, item, high] = [(); 3].map(|()| self.expr(operands.next()));
        let kinds = syntax.node().own_tokens().map(Token::kind);
        let mut operators = kinds.filter(|it| matches!(it, Kind::Less | Kind::LessEq));
        let [includes_low, includes_high] =
            [(); 2].map(|()| operators.next() == Some(Kind::LessEq));
        Expr::Interval { low, item, high, includes_low, includes_high }
    }

    fn query(&mut self, syntax: ast::QueryExpr<'db>) -> Expr<'db> {
        let (depth, source) = (self.visible.len(), self.expr(syntax.source()));
        let variable = syntax.variable().map(|name| {
            let after_source = syntax.source().map_or(name.range(), AstNode::range).end();
            let visible = TextRange::new(after_source, syntax.range().end());
            self.declare(name, LocalKind::Query, Ty::Unknown, visible)
        });
        let condition = self.expr(syntax.condition());
        self.visible.truncate(depth);
        Expr::Query { variable, source, condition }
    }

    pub(super) fn call(
        &mut self,
        token: Token<'db>,
        wanted: Wanted,
        arguments: impl Iterator<Item = ast::Expr<'db>> + Clone,
        has_parentheses: bool,
    ) -> Expr<'db> {
        let (name, callee) = match BuiltIn::named(token.text()) {
            Some(built_in) => {
                let name = self.mention(token, Target::BuiltIn(built_in), Role::Call);
                if wanted.accepts(built_in.kind()) {
                    (name, Callee::BuiltIn(built_in))
                } else {
                    self.body.faults.push(NameFault::WrongKind { name, wanted });
                    (name, Callee::Unresolved)
                }
            }
            None => {
                let name = self.item(token, wanted);
                let callee = match self.body.item(name) {
                    Some(entity) if entity.is_entity(self.db) => Callee::Constructor(entity),
                    Some(algorithm) => Callee::Algorithm(algorithm),
                    None => Callee::Unresolved,
                };
                (name, callee)
            }
        };
        let arguments = self.arguments(callee, arguments);
        Expr::Call { callee, name, arguments, has_parentheses }
    }

    pub(super) fn arguments(
        &mut self,
        callee: Callee<'db>,
        syntax: impl Iterator<Item = ast::Expr<'db>> + Clone,
    ) -> ExprList {
        let count = || syntax.clone().count();
        let parameters = match callee {
            Callee::Algorithm(item) => (item.algorithm(self.db))
                .filter(|it| it.parameters.iter().any(|it| it.is_var) && it.takes(count())),
            _ => None,
        };
        let is_changed = |index: usize| match callee {
            Callee::BuiltIn(built_in @ (BuiltIn::Insert | BuiltIn::Remove)) => {
                index == 0 && built_in.parameters().len() == count()
            }
            _ => parameters.is_some_and(|it| it.parameters[index].is_var),
        };
        let mut arguments: SmallVec<[ExprId; 4]> = SmallVec::new();
        for argument in syntax.clone() {
            arguments.push(match is_changed(arguments.len()) {
                true => self.changed(Some(argument)),
                false => self.expr(Some(argument)),
            });
        }
        let start = self.body.lists.len();
        self.body.lists.extend_from_slice(&arguments);
        ExprList::new(start, self.body.lists.len())
    }
}
