use super::{
    AstNode, Expr, Kind, Node, Token, accessors, alternatives, child_after, children, first_token,
    nodes, within,
};

nodes!(Bounds);

alternatives! {
    Type {
        Named(NamedType), Simple(SimpleType), Aggregate(AggregateType), Generic(GenericType),
        Enumeration(EnumerationType), Select(SelectType),
    }
}

accessors! {
    NamedType { name: token NameRef }
    SimpleType {
        /// The width of a string or binary, or the precision of a real.
        width: child Expr,
        is_fixed: has FixedKw,
    }
    AggregateType {
        label: token NameRef,
        bounds: child Bounds,
        is_optional: has OptionalKw,
        is_unique: has UniqueKw,
        element: child Type,
    }
    Bounds { lower: child Expr LBracket, upper: child Expr Colon }
    GenericType { is_entity: has GenericEntityKw, label: token NameRef }
    EnumerationType { is_extensible: has ExtensibleKw, base: token NameRef, items: listed Name }
    SelectType {
        is_extensible: has ExtensibleKw,
        is_generic_entity: has GenericEntityKw,
        base: token NameRef,
        members: listed NameRef,
    }
}

impl Type<'_> {
    /// The kind of the first token: `StringKw`, `SetKw` and so on.
    pub fn keyword(self) -> Kind {
        first_token(self.node()).map_or(Kind::Eof, Token::kind)
    }
}
