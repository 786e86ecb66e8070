use super::{
    AstNode, Expr, Kind, Node, Stmt, Token, Type, accessors, alternatives, child_after, children,
    grouped_or_not, next_child, nodes, tokens, within,
};

nodes! {
    Schema, Interface, InterfaceItem, SupertypeClause, SubtypeClause, AttributeName, AttributeRef,
    UniqueRule, DomainRule, TotalOver, Parameter, Local,
}

alternatives! {
    Declaration {
        Entity(Entity), Type(TypeDecl), Function(Function), Procedure(Procedure), Rule(Rule),
        SubtypeConstraint(SubtypeConstraint), Constant(Constant),
    }
}

alternatives! {
    Attribute { Explicit(ExplicitAttribute), Derived(DerivedAttribute), Inverse(InverseAttribute) }
}

alternatives! {
    SupertypeExpr {
        Name(SupertypeName), OneOf(SupertypeOneOf), And(SupertypeAnd), AndOr(SupertypeAndOr),
        Paren(SupertypeParen),
    }
}

/// A function, a procedure or a rule.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm<'a>(Node<'a>);

impl<'a> AstNode<'a> for Algorithm<'a> {
    fn cast(node: Node<'a>) -> Option<Self> {
        matches!(node.kind(), Kind::Function | Kind::Procedure | Kind::Rule)
            .then_some(Algorithm(node))
    }

    fn node(self) -> Node<'a> {
        self.0
    }
}

accessors! {
    Schema { name: token Name, version: token StringLiteral, interfaces: children Interface }
    Interface {
        is_use: has UseKw,
        schema: token NameRef,
        /// Without a list, the whole schema is interfaced.
        has_list: has InterfaceList,
        items: within InterfaceItem InterfaceList,
    }
    InterfaceItem { name: token NameRef, alias: token Name }
    Constant { ty: child Type, value: child Expr }
    Entity {
        supertype_clause: child SupertypeClause,
        subtype_clause: child SubtypeClause,
        unique_rules: within UniqueRule UniqueClause,
        where_rules: within DomainRule WhereClause,
    }
    SupertypeClause { is_abstract: has AbstractKw, expression: child SupertypeExpr }
    SubtypeClause { supertypes: listed NameRef }
    SupertypeName { name: token NameRef }
    DerivedAttribute { value: child Expr }
    InverseAttribute { inverted: child AttributeRef }
    AttributeName {
        /// The name that is declared here, whether plainly or with RENAMED.
        name: token Name,
        is_redeclaration: has SelfKw,
    }
    UniqueRule { label: token Name, attributes: children AttributeRef }
    DomainRule { label: token Name, condition: child Expr }
    SubtypeConstraint {
        entity: token NameRef,
        is_abstract: has AbstractSupertype,
        total_over: child TotalOver,
        expressions: within SupertypeExpr SubtypeExpression,
    }
    TotalOver { subtypes: listed NameRef }
    TypeDecl { underlying: child Type, where_rules: within DomainRule WhereClause }
    Algorithm {
        parameters: within Parameter ParameterList,
        /// Of a function.
        result: child Type,
        /// The entities that a rule is FOR.
        populations: listed NameRef,
        locals: within Local LocalBlock,
        statements: within Stmt Block,
        /// Of a rule.
        where_rules: within DomainRule WhereClause,
    }
    Parameter { is_var: has VarKw, names: tokens Name, ty: child Type }
    Local { names: tokens Name, ty: child Type, value: child Expr Assign }
}

impl<'a> Declaration<'a> {
    pub fn name(self) -> Option<Token<'a>> {
        self.node().token(Kind::Name)
    }

    /// The declarations directly in a schema or an algorithm, each constant on its own.
    pub fn within(scope: Node<'a>) -> impl Iterator<Item = Declaration<'a>> {
        grouped_or_not(scope, |kind| kind == Kind::ConstantBlock)
    }
}

impl<'a> Entity<'a> {
    pub fn supertypes(self) -> impl Iterator<Item = Token<'a>> {
        self.subtype_clause().into_iter().flat_map(SubtypeClause::supertypes)
    }

    /// Explicit, derived and inverse attributes, in the order of the text.
    pub fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        grouped_or_not(self.0, |kind| matches!(kind, Kind::DeriveClause | Kind::InverseClause))
    }
}

impl<'a> Attribute<'a> {
    pub fn names(self) -> impl Iterator<Item = AttributeName<'a>> {
        children(self.node())
    }

    pub fn ty(self) -> Option<Type<'a>> {
        children(self.node()).next()
    }

    pub fn is_optional(self) -> bool {
        self.node().token(Kind::OptionalKw).is_some()
    }
}

impl<'a> AttributeName<'a> {
    /// The `e` of `SELF\e.a`.
    pub fn supertype(self) -> Option<Token<'a>> {
        tokens(self.0, Kind::NameRef).next()
    }

    /// The `a` of `SELF\e.a`.
    pub fn redeclared(self) -> Option<Token<'a>> {
        tokens(self.0, Kind::NameRef).nth(1)
    }

    /// The name that the attribute has in this entity.
    pub fn effective_name(self) -> Option<Token<'a>> {
        self.name().or_else(|| self.redeclared())
    }
}

impl<'a> AttributeRef<'a> {
    fn is_qualified(self) -> bool {
        self.0.token(Kind::SelfKw).or_else(|| self.0.token(Kind::Dot)).is_some()
    }

    /// The `e` of `SELF\e.a` or `e.a`.
    pub fn entity(self) -> Option<Token<'a>> {
        tokens(self.0, Kind::NameRef).next().filter(|_| self.is_qualified())
    }

    pub fn attribute(self) -> Option<Token<'a>> {
        tokens(self.0, Kind::NameRef).nth(usize::from(self.is_qualified()))
    }
}

impl<'a> SupertypeExpr<'a> {
    pub fn operands(self) -> impl Iterator<Item = SupertypeExpr<'a>> {
        children(self.node())
    }
}
