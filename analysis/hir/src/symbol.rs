//! Everything that a name can refer to, and where it is declared.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode};
use express_syntax::express::{Kind, Node, Token};

use crate::{Attribute, BuiltIn, Db, File, Item, Name, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub enum Symbol<'db> {
    Schema(Schema<'db>),
    Item(Item<'db>),
    /// A name that AS makes in the schema's interface list.
    Alias(Schema<'db>, Name),
    Attribute(Attribute<'db>),
    EnumerationItem(Item<'db>, Name),
    /// The label of a WHERE or UNIQUE rule.
    Label(Item<'db>, Name),
    /// A parameter, a variable of any kind or a type label, by the range of its name within the
    /// top-level item.
    Local(Item<'db>, TextRange),
    BuiltIn(BuiltIn),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: File,
    pub range: TextRange,
}

/// A name at a place. An attribute reached through a select or a subtype may be one of several,
/// and then has an occurrence for each, all with the same range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Occurrence<'db> {
    pub range: TextRange,
    /// For a name that AS made, still the item. Its text tells the two apart.
    pub symbol: Symbol<'db>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    Declaration,
    Read,
    Write,
    /// The name of a function, procedure or entity that is being called.
    Call,
    /// In the list of a USE or REFERENCE.
    Interface,
    /// In a string for TYPEOF, USEDIN or ROLESOF.
    String,
    /// A later part of a name that is split over several strings joined by `+`.
    StringContinuation,
    /// In a remark tag or a link.
    Remark,
    Mapping,
}

impl<'db> Symbol<'db> {
    /// Where its name is declared.
    pub fn location(self, db: &'db dyn Db) -> Option<Location> {
        let in_item = |item: Item<'db>, range: Option<TextRange>| {
            Some(Location { file: item.file(db), range: range? + item.range(db).start() })
        };
        let in_schema = |schema: Schema<'db>, range: Option<TextRange>| {
            Some(Location { file: schema.file(db), range: range? + schema.range(db).start() })
        };
        match self {
            Symbol::Schema(schema) => in_schema(schema, own_name(schema.node(db))),
            Symbol::Item(item) => in_item(item, own_name(item.node(db))),
            Symbol::Alias(schema, name) => {
                let clauses = ast::Schema::cast(schema.node(db))?.interfaces();
                in_schema(
                    schema,
                    find(clauses.flat_map(|c| c.items()).filter_map(|i| i.alias()), name),
                )
            }
            Symbol::Attribute(Attribute { entity, name }) => {
                let names =
                    ast::Entity::cast(entity.node(db))?.attributes().flat_map(|a| a.names());
                in_item(entity, find(names.filter_map(|it| it.effective_name()), name))
            }
            Symbol::EnumerationItem(item, name) => {
                match ast::TypeDecl::cast(item.node(db))?.underlying()? {
                    ast::Type::Enumeration(syntax) => in_item(item, find(syntax.items(), name)),
                    _ => None,
                }
            }
            Symbol::Label(item, name) => in_item(item, find(labels(item.node(db)), name)),
            Symbol::Local(item, range) => in_item(item, Some(range)),
            Symbol::BuiltIn(_) => None,
        }
    }
}

fn own_name(node: Node<'_>) -> Option<TextRange> {
    node.token(Kind::Name).map(Token::range)
}

fn find<'a>(mut tokens: impl Iterator<Item = Token<'a>>, name: Name) -> Option<TextRange> {
    tokens.find(|&token| Name::of(token) == name).map(Token::range)
}

/// The labels of a declaration's UNIQUE and WHERE rules.
pub fn labels(declaration: Node<'_>) -> impl Iterator<Item = Token<'_>> {
    let clauses = declaration
        .children()
        .filter(|n| matches!(n.kind(), Kind::UniqueClause | Kind::WhereClause));
    clauses.flat_map(Node::children).filter_map(|rule| rule.token(Kind::Name))
}
