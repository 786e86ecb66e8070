//! What is declared where, read from the tree alone, so that it works on any text.

use express_syntax::TextRange;
use express_syntax::express::ast::{self, AstNode, Attribute, Declaration, Type};
use express_syntax::express::{Kind, Node, Token};

use super::text::{joined, one_line, shortened};

const DETAIL_WIDTH: usize = 80;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    Schema,
    Entity,
    Select,
    Enumeration,
    Type,
    Function,
    Procedure,
    Rule,
    SubtypeConstraint,
    Constant,
    Attribute,
    /// Derived or inverse.
    ComputedAttribute,
    EnumerationItem,
    /// Of a WHERE or UNIQUE rule.
    Label,
}

#[derive(Clone, Copy)]
pub(super) struct Declared<'a> {
    pub(super) name: Token<'a>,
    pub(super) kind: SymbolKind,
    /// The whole declaration; for an enumeration item, the enumeration.
    pub(super) node: Node<'a>,
}

impl<'a> Declared<'a> {
    pub(super) fn schemas(root: Node<'a>) -> impl Iterator<Item = Declared<'a>> {
        root.children().filter_map(|node| {
            Some(Declared {
                name: ast::Schema::cast(node)?.name()?,
                kind: SymbolKind::Schema,
                node,
            })
        })
    }

    pub(super) fn of(declaration: Declaration<'a>) -> Option<Declared<'a>> {
        let kind = match declaration {
            Declaration::Entity(_) => SymbolKind::Entity,
            Declaration::Type(ty) => match ty.underlying() {
                Some(Type::Select(_)) => SymbolKind::Select,
                Some(Type::Enumeration(_)) => SymbolKind::Enumeration,
                _ => SymbolKind::Type,
            },
            Declaration::Function(_) => SymbolKind::Function,
            Declaration::Procedure(_) => SymbolKind::Procedure,
            Declaration::Rule(_) => SymbolKind::Rule,
            Declaration::SubtypeConstraint(_) => SymbolKind::SubtypeConstraint,
            Declaration::Constant(_) => SymbolKind::Constant,
        };
        Some(Declared { name: declaration.name()?, kind, node: declaration.node() })
    }

    pub(super) fn range(self) -> TextRange {
        if self.kind == SymbolKind::EnumerationItem { self.name.range() } else { self.node.range() }
    }

    /// What is declared directly inside, in the order of the text. Variables are left out.
    pub(super) fn members(self) -> Vec<Declared<'a>> {
        use SymbolKind::*;
        if matches!(self.kind, Attribute | ComputedAttribute | EnumerationItem | Label | Constant) {
            return Vec::new();
        }
        let mut members: Vec<_> = Declaration::within(self.node).filter_map(Self::of).collect();
        members.extend(attributes(self.node));
        for node in self.node.children() {
            if let Some(enumeration) = ast::EnumerationType::cast(node) {
                let items = enumeration.items();
                members.extend(items.map(|name| Declared { name, kind: EnumerationItem, node }));
            } else if matches!(node.kind(), Kind::UniqueClause | Kind::WhereClause) {
                members.extend(node.children().filter_map(|node| {
                    Some(Declared { name: node.token(Kind::Name)?, kind: Label, node })
                }));
            }
        }
        members
    }

    /// A few words to stand beside the name in a list.
    pub(super) fn detail(self) -> Option<String> {
        let child = |kind: Kind| self.node.children().find(|child| child.kind() == kind);
        let ty = || self.node.children().find(|&child| Type::cast(child).is_some());
        let detail = match self.kind {
            SymbolKind::Schema | SymbolKind::EnumerationItem | SymbolKind::Label => return None,
            SymbolKind::Entity => one_line(child(Kind::SubtypeClause)?),
            SymbolKind::Select | SymbolKind::Enumeration => {
                let head = ty()?.tokens();
                joined(head.take_while(|it| {
                    !matches!(it.kind(), Kind::LParen | Kind::WithKw | Kind::OfKw)
                }))
            }
            SymbolKind::Function | SymbolKind::Procedure => {
                let parameters = child(Kind::ParameterList).map(one_line).unwrap_or_default();
                let result = ty().map(|ty| format!(" : {}", one_line(ty))).unwrap_or_default();
                (parameters + &result).trim_start().to_owned()
            }
            SymbolKind::Rule => format!("FOR {}", one_line(child(Kind::NameList)?)),
            SymbolKind::SubtypeConstraint => {
                format!("FOR {}", self.node.token(Kind::NameRef)?.text())
            }
            _ if self.node.token(Kind::OptionalKw).is_some() => {
                format!("OPTIONAL {}", one_line(ty()?))
            }
            _ => one_line(ty()?),
        };
        (!detail.is_empty()).then(|| shortened(detail, DETAIL_WIDTH))
    }
}

fn attributes(entity: Node<'_>) -> impl Iterator<Item = Declared<'_>> {
    ast::Entity::cast(entity).into_iter().flat_map(ast::Entity::attributes).flat_map(|attribute| {
        let kind = match attribute {
            Attribute::Explicit(_) => SymbolKind::Attribute,
            Attribute::Derived(_) | Attribute::Inverse(_) => SymbolKind::ComputedAttribute,
        };
        let names = attribute.names().filter_map(ast::AttributeName::effective_name);
        names.map(move |name| Declared { name, kind, node: attribute.node() })
    })
}
