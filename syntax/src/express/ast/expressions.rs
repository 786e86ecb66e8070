use super::{
    AstNode, Element, Kind, Node, Token, accessors, alternatives, child_after, children,
    first_token, is_telling, next_child, nodes, within,
};

nodes!(AggregateElement);

alternatives! {
    Expr {
        Literal(Literal), Name(NameExpr), SelfRef(SelfExpr), Paren(ParenExpr), Unary(UnaryExpr),
        Binary(BinaryExpr), Call(CallExpr), Attribute(AttributeExpr), Group(GroupExpr),
        Index(IndexExpr), Aggregate(AggregateExpr), Interval(IntervalExpr), Query(QueryExpr),
    }
}

accessors! {
    NameExpr { name: token NameRef }
    ParenExpr { inner: child Expr }
    UnaryExpr { operand: child Expr }
    CallExpr { arguments: within Expr ArgumentList }
    AttributeExpr { operand: child Expr, name: token NameRef }
    GroupExpr { operand: child Expr, entity: token NameRef }
    IndexExpr { operand: child Expr, index: child Expr LBracket, last_index: child Expr Colon }
    AggregateExpr { elements: children AggregateElement }
    AggregateElement { value: child Expr, repetition: child Expr Colon }
    IntervalExpr { operands: children Expr }
    QueryExpr { variable: token Name, source: child Expr QueryArrow, condition: child Expr Pipe }
}

impl<'a> Expr<'a> {
    pub fn without_parentheses(mut self) -> Expr<'a> {
        while let Expr::Paren(paren) = self
            && let Some(inner) = paren.inner()
        {
            self = inner;
        }
        self
    }
}

impl<'a> Literal<'a> {
    pub fn token(self) -> Option<Token<'a>> {
        first_token(self.0)
    }
}

impl<'a> UnaryExpr<'a> {
    pub fn operator(self) -> Option<Token<'a>> {
        first_token(self.0)
    }
}

impl<'a> BinaryExpr<'a> {
    /// The left operand, the operator and the right operand.
    pub fn parts(self) -> (Option<Expr<'a>>, Option<Token<'a>>, Option<Expr<'a>>) {
        let mut inside = self.0.inside();
        let is_part =
            |kind: Kind| if kind.is_node() { Expr::may_cast(kind) } else { is_telling(kind) };
        let (left, operator) = match inside.next(is_part) {
            Some(Element::Node(left)) => (Expr::cast(left), inside.next_token(is_telling)),
            other => (None, other.and_then(Element::as_token)),
        };
        (left, operator, next_child(&mut inside))
    }
}

impl<'a> CallExpr<'a> {
    /// The name of the function or the entity.
    pub fn callee(self) -> Option<Token<'a>> {
        self.0.children().next()?.token(Kind::NameRef)
    }
}
