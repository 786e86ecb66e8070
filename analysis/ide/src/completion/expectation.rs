//! What the grammar allows next, judged by the token before the word and the nodes around that
//! token. What follows the cursor is half typed or missing, so it has no say.

use express_syntax::TextSize;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Node, Token};

use super::declarations::Wanted as Declaration;
use super::values::Wanted as Value;

pub(super) struct Place<'a> {
    pub(super) previous: Option<Token<'a>>,
    /// The nodes around `previous` that it does not end with a `;`, outermost first.
    pub(super) open: Vec<Node<'a>>,
}

pub(super) enum Names {
    None,
    Declaration(Declaration),
    Value(Value),
}

type Expectation = (Vec<&'static str>, Names);

const SIMPLE_TYPES: &[&str] =
    &["STRING", "INTEGER", "REAL", "NUMBER", "BOOLEAN", "LOGICAL", "BINARY"];
const AGGREGATES: &[&str] = &["SET", "LIST", "BAG", "ARRAY"];
const GENERALISED_TYPES: &[&str] = &["GENERIC", "GENERIC_ENTITY", "AGGREGATE"];
const DECLARATIONS: &[&str] = &["ENTITY", "TYPE", "SUBTYPE_CONSTRAINT", "FUNCTION", "PROCEDURE"];
const ENTITY_SECTIONS: &[&str] = &["DERIVE", "INVERSE", "UNIQUE", "WHERE"];
const STATEMENTS: &[&str] = &["IF", "REPEAT", "RETURN", "CASE", "ALIAS", "BEGIN"];
const OPERANDS: &[&str] = &["QUERY", "NOT", "TRUE", "FALSE", "UNKNOWN"];
const OPERATORS: &[&str] = &["AND", "OR", "IN", "XOR", "LIKE", "DIV", "MOD"];

fn words(words: &[&'static str]) -> Expectation {
    (words.to_vec(), Names::None)
}

fn declaration(words: &[&'static str], wanted: Declaration) -> Expectation {
    (words.to_vec(), Names::Declaration(wanted))
}

pub(super) fn token_before(root: Node<'_>, mut offset: TextSize) -> Option<Token<'_>> {
    loop {
        let token = root.token_at(offset.checked_sub(1.into())?)?;
        if !token.kind().is_trivia() {
            return Some(token);
        }
        offset = token.range().start();
    }
}

/// Whether a `;` in this node ends the node, not just its header.
fn is_ended_by(node: Node<'_>, semicolon: Token<'_>) -> bool {
    use Kind::*;
    let closer = match node.kind() {
        SourceFile | ParameterList | Block | ElseBranch => return false,
        DeriveClause | InverseClause | UniqueClause | WhereClause => return false,
        kind => closer(kind),
    };
    let is_closed = |token: Token<'_>| {
        token.kind().spelling() == closer && token.range().end() <= semicolon.range().start()
    };
    closer.is_none() && node.range().end() == semicolon.range().end()
        || closer.is_some() && node.own_tokens().any(is_closed)
}

fn closer(block: Kind) -> Option<&'static str> {
    use Kind::*;
    let keyword = match block {
        Schema => EndSchemaKw,
        ConstantBlock => EndConstantKw,
        Entity => EndEntityKw,
        TypeDecl => EndTypeKw,
        SubtypeConstraint => EndSubtypeConstraintKw,
        Function => EndFunctionKw,
        Procedure => EndProcedureKw,
        Rule => EndRuleKw,
        LocalBlock => EndLocalKw,
        IfStmt => EndIfKw,
        CaseStmt => EndCaseKw,
        RepeatStmt => EndRepeatKw,
        AliasStmt => EndAliasKw,
        CompoundStmt => EndKw,
        _ => return None,
    };
    keyword.spelling()
}

impl<'a> Place<'a> {
    pub(super) fn before(root: Node<'a>, offset: TextSize) -> Place<'a> {
        let previous = token_before(root, offset);
        let Some(token) = previous else { return Place { previous, open: vec![root] } };
        let mut open: Vec<Node<'a>> = root.ancestors_of(token.range()).collect();
        if token.kind() == Kind::Semicolon {
            open.retain(|node| node.kind() != Kind::Skipped);
            while open.pop_if(|node| is_ended_by(*node, token)).is_some() {}
        }
        Place { previous, open }
    }

    /// The kind of the node `depth` levels above the innermost.
    pub(super) fn kind(&self, depth: usize) -> Kind {
        self.open.iter().rev().nth(depth).map_or(Kind::SourceFile, |node| node.kind())
    }

    pub(super) fn innermost<T: AstNode<'a>>(&self) -> Option<T> {
        self.open.iter().rev().find_map(|&node| T::cast(node))
    }

    fn is_in(&self, kind: Kind) -> bool {
        self.open.iter().any(|node| node.kind() == kind)
    }

    pub(super) fn follows_qualifier(&self, offset: TextSize) -> bool {
        self.previous.is_some_and(|token| {
            matches!(token.kind(), Kind::Dot | Kind::Backslash) && token.range().end() == offset
        })
    }

    /// Whether a declaration, an attribute, a rule or a statement begins here.
    pub(super) fn begins_member(&self) -> bool {
        use Kind::*;
        match (self.kind(0), self.previous.map_or(Semicolon, Token::kind)) {
            (ParameterList, _) => false,
            (_, Semicolon | ThenKw | ElseKw | BeginKw | LocalKw | ConstantKw) => true,
            (_, DeriveKw | InverseKw | WhereKw) => true,
            (UniqueClause, UniqueKw) | (CaseStmt, OfKw) | (CaseArm, Colon) => true,
            _ => false,
        }
    }

    pub(super) fn expectation(&self) -> Expectation {
        match self.previous.filter(|_| !self.begins_member()) {
            Some(previous) => self.continuation(previous.kind()),
            None => self.member(),
        }
    }

    fn member(&self) -> Expectation {
        use Kind::*;
        let (mut words, names) = match self.kind(0) {
            SourceFile => words(&["SCHEMA"]),
            Schema => words(&self.schema_members()),
            Entity => words(&[&["SELF"], ENTITY_SECTIONS].concat()),
            DeriveClause => words(&[&["SELF"], &ENTITY_SECTIONS[1..]].concat()),
            InverseClause => words(&[&["SELF"], &ENTITY_SECTIONS[2..]].concat()),
            UniqueClause => declaration(&["SELF", "WHERE"], Declaration::OwnAttribute),
            WhereClause => self.operand(),
            TypeDecl => words(&["WHERE"]),
            SubtypeConstraint => {
                declaration(&["ONEOF", "ABSTRACT SUPERTYPE", "TOTAL_OVER"], Declaration::Subtype)
            }
            CaseStmt => (vec!["OTHERWISE"], Names::Value(Value::Operand)),
            LocalBlock | ConstantBlock => words(&[]),
            _ => (self.statements(), Names::Value(Value::Statement)),
        };
        if self.kind(0) != CaseArm {
            words.extend(self.open.iter().rev().find_map(|node| closer(node.kind())));
        }
        (words, names)
    }

    /// The nodes of the innermost open one that are already written.
    fn earlier_kinds(&self) -> impl Iterator<Item = Kind> {
        let end = self.previous.map_or(0.into(), |token| token.range().end());
        let children = self.open.last().into_iter().flat_map(|node| node.children());
        children.take_while(move |child| child.range().start() < end).map(Node::kind)
    }

    fn schema_members(&self) -> Vec<&'static str> {
        let is_at_top =
            self.earlier_kinds().all(|it| matches!(it, Kind::Interface | Kind::Skipped));
        let head: &[&str] =
            if is_at_top { &["USE FROM", "REFERENCE FROM", "CONSTANT"] } else { &[] };
        [head, DECLARATIONS, &["RULE"]].concat()
    }

    fn statements(&self) -> Vec<&'static str> {
        use Kind::*;
        let mut words = STATEMENTS.to_vec();
        if self.is_in(RepeatStmt) {
            words.extend(["ESCAPE", "SKIP"]);
        }
        match self.kind(usize::from(self.kind(0) == Block)) {
            IfStmt => words.push("ELSE"),
            Rule => words.push("WHERE"),
            _ => {}
        }
        let is_in_head = matches!(self.kind(0), Function | Procedure | Rule);
        if is_in_head && self.earlier_kinds().all(|kind| kind != LocalBlock) {
            words.insert(0, "LOCAL");
            if self.earlier_kinds().all(|kind| kind != ConstantBlock) {
                words.push("CONSTANT");
                words.extend(DECLARATIONS);
            }
        }
        words
    }

    fn continuation(&self, previous: Kind) -> Expectation {
        use Kind::*;
        match (self.kind(0), previous) {
            (Interface, UseKw | ReferenceKw) => words(&["FROM"]),
            (Interface, FromKw) => declaration(&[], Declaration::Schema),
            (InterfaceList, LParen | Comma) => declaration(&[], Declaration::Export),
            (InterfaceItem, NameRef) => words(&["AS"]),

            (Entity, Name) => words(&["SUBTYPE OF", "ABSTRACT", "SUPERTYPE OF"]),
            (SupertypeClause, AbstractKw) => words(&["SUPERTYPE", "SUPERTYPE OF", "SUBTYPE OF"]),
            (SupertypeClause, SupertypeKw) => words(&["OF", "SUBTYPE OF"]),
            (SupertypeClause, RParen) => words(&["SUBTYPE OF"]),
            (SubtypeClause, SubtypeKw) => words(&["OF"]),
            (SupertypeName, _) | (SupertypeOneOf | SupertypeParen, RParen) => {
                words(&["ANDOR", "AND"])
            }
            (SupertypeClause | SupertypeOneOf | SupertypeParen, LParen | Comma)
            | (SupertypeAnd | SupertypeAndOr, _) => declaration(&["ONEOF"], Declaration::Subtype),
            (NameList, LParen | Comma) => match self.kind(1) {
                SubtypeClause => declaration(&[], Declaration::NewSupertype),
                TotalOver => declaration(&[], Declaration::Subtype),
                SelectType => declaration(&[], Declaration::Type),
                Rule => declaration(&[], Declaration::Entity),
                _ => words(&[]),
            },
            (SubtypeConstraint | Rule | AliasStmt, Name) => words(&["FOR"]),
            (SubtypeConstraint, ForKw) => declaration(&[], Declaration::Entity),
            (AbstractSupertype, AbstractKw) => words(&["SUPERTYPE"]),

            (AttributeName | AttributeRef, Backslash) => declaration(&[], Declaration::Supertype),
            (AttributeName | AttributeRef, Dot) => declaration(&[], Declaration::AttributeOfNamed),
            (AttributeName, NameRef) => words(&["RENAMED"]),
            (UniqueRule, Colon | Comma) => declaration(&["SELF"], Declaration::OwnAttribute),
            (InverseAttribute, Colon) => declaration(&["SET", "BAG"], Declaration::Entity),
            (InverseAttribute, ForKw) => declaration(&[], Declaration::InvertedAttribute),
            (NamedType, _) if self.is_in(InverseAttribute) => words(&["FOR"]),
            (AggregateType, OfKw) if self.is_in(InverseAttribute) => {
                declaration(&[], Declaration::Entity)
            }

            (ExplicitAttribute, Colon) => self.any_type(&["OPTIONAL"]),
            (DerivedAttribute | Constant | Local | Parameter | Function, Colon)
            | (ExplicitAttribute, OptionalKw)
            | (AggregateType, UniqueKw) => self.any_type(&[]),
            (TypeDecl, Eq) => self.any_type(&["SELECT", "ENUMERATION", "EXTENSIBLE"]),
            (AggregateType, OptionalKw) => self.any_type(&["UNIQUE"]),
            (AggregateType, OfKw) => match self.innermost().map(ast::Type::keyword) {
                Some(ArrayKw) => self.any_type(&["OPTIONAL", "UNIQUE"]),
                Some(ListKw) => self.any_type(&["UNIQUE"]),
                _ => self.any_type(&[]),
            },
            (AggregateType | GenericType, Colon) => declaration(&[], Declaration::TypeLabel),
            (AggregateType, _) | (Bounds, RBracket) => words(&["OF"]),
            (SimpleType, RParen) => words(&["FIXED"]),
            (SelectType, ExtensibleKw) => words(&["GENERIC_ENTITY", "SELECT", "ENUMERATION"]),
            (SelectType, GenericEntityKw) => words(&["SELECT"]),
            (SelectType, SelectKw) => words(&["BASED_ON"]),
            (EnumerationType, EnumerationKw) => words(&["OF", "BASED_ON"]),
            (SelectType | EnumerationType, BasedOnKw) => declaration(&[], Declaration::Base),
            (SelectType | EnumerationType, NameRef) => words(&["WITH"]),
            (ParameterList, LParen | Semicolon) if self.kind(1) == Procedure => words(&["VAR"]),

            (RepeatStmt, RepeatKw) => words(&["WHILE", "UNTIL"]),
            (QueryExpr, QueryKw | LParen) => words(&[]),
            _ if self.can_hold_expression() => self.expression(previous),
            _ => words(&[]),
        }
    }

    fn any_type(&self, first: &[&'static str]) -> Expectation {
        let is_instantiable = matches!(
            self.innermost(),
            Some(ast::Declaration::Type(_) | ast::Declaration::Constant(_))
        );
        let generalised = if is_instantiable { &[] } else { GENERALISED_TYPES };
        declaration(&[first, SIMPLE_TYPES, AGGREGATES, generalised].concat(), Declaration::Type)
    }

    fn can_hold_expression(&self) -> bool {
        use Kind::*;
        let mut kinds = self.open.iter().rev().map(|node| node.kind());
        let holder = kinds.find(|kind| {
            matches!(kind, DomainRule | Block | DerivedAttribute | Local | Constant | Bounds)
                || matches!(kind, SimpleType | NamedType | GenericType | AttributeName)
        });
        match holder {
            Some(SimpleType) => self.previous.is_some_and(|token| token.kind() == LParen),
            Some(NamedType | GenericType | AttributeName) | None => false,
            Some(_) => {
                !matches!((self.kind(0), self.previous.map(Token::kind)), (Local, Some(Comma)))
            }
        }
    }

    fn expression(&self, previous: Kind) -> Expectation {
        use Kind::*;
        match previous {
            Dot => (Vec::new(), Names::Value(Value::Attribute)),
            Backslash => (Vec::new(), Names::Value(Value::Group)),
            NameRef | SelfKw | RParen | RBracket | RBrace | Question | TrueKw | FalseKw
            | UnknownKw | IntegerLiteral | RealLiteral | StringLiteral | EncodedLiteral
            | BinaryLiteral => words(&[self.after_expression(), OPERATORS].concat()),
            IfKw | CaseKw | ForKw | ToKw | ByKw | WhileKw | UntilKw | NotKw | AndKw | OrKw
            | XorKw | InKw | LikeKw | DivKw | ModKw => self.operand(),
            kind if kind == Name || kind.is_keyword() => words(&[]),
            _ => self.operand(),
        }
    }

    fn operand(&self) -> Expectation {
        let has_self = self.is_in(Kind::Entity) || self.is_in(Kind::TypeDecl);
        let own: &[&str] = if has_self { &["SELF"] } else { &[] };
        ([own, OPERANDS].concat(), Names::Value(Value::Operand))
    }

    fn after_expression(&self) -> &'static [&'static str] {
        let is_part = |node: &&Node<'_>| {
            ast::Expr::cast(**node).is_some()
                || matches!(node.kind(), Kind::ArgumentList | Kind::AggregateElement)
        };
        match self.open.iter().rev().find(|node| !is_part(node)) {
            Some(node) if node.kind() == Kind::IfStmt => &["THEN"],
            Some(node) if node.kind() == Kind::CaseStmt => &["OF"],
            Some(node) if node.kind() == Kind::WhileControl => &["UNTIL"],
            Some(node) if node.kind() == Kind::IncrementControl => {
                let end = self.previous.map(|token| token.range().end());
                match node.token(Kind::ToKw).filter(|to| Some(to.range().end()) <= end) {
                    Some(_) => &["BY", "WHILE", "UNTIL"],
                    None => &["TO"],
                }
            }
            _ => &[],
        }
    }
}
