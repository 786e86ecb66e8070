//! The named parts of a file of schemas.

use express_syntax::TextRange;
use express_syntax::express::ast::{AstNode, AttributeName, Declaration};
use express_syntax::express::{Kind, Node, Parse, Token};

use super::{Outline, Parts, joined};
use crate::cli::report::words;

pub(super) fn outline(parse: &Parse) -> Outline {
    let mut outline = Outline::default();
    for schema in parse.schemas() {
        let outer = outline.declarations.add(None, schema.range(), spelling(schema.name()));
        let mut interfaces = schema.interfaces().peekable();
        for declaration in Declaration::within(schema.node()) {
            // An interface can be misplaced, and parts must be in order.
            let start = declaration.range().start();
            while let Some(interface) = interfaces.next_if(|it| it.range().start() < start) {
                outline.members.add(None, interface.range(), spelling(interface.schema()));
            }
            let name = spelling(declaration.name());
            outline.declarations.add(Some(outer), declaration.range(), name);
            add_members(&mut outline.members, declaration.node(), None);
        }
        for interface in interfaces {
            outline.members.add(None, interface.range(), spelling(interface.schema()));
        }
    }
    for token in parse.root().tokens() {
        if token.kind().is_remark() {
            outline.remarks.push(token.range());
        } else if token.kind() == Kind::StringLiteral {
            outline.strings.push(token.range());
        }
    }
    outline
}

fn spelling(name: Option<Token<'_>>) -> &str {
    name.map_or("", Token::text)
}

fn add_members(members: &mut Parts, node: Node<'_>, outer: Option<usize>) {
    use Kind::*;
    for child in node.children() {
        let name: String = match child.kind() {
            DeriveClause | InverseClause | UniqueClause | WhereClause | ParameterList
            | LocalBlock | ConstantBlock | Block | ElseBranch | CaseArm | CompoundStmt => {
                add_members(members, child, outer);
                continue;
            }
            ExplicitAttribute | DerivedAttribute | InverseAttribute => {
                spelling(child.children().find_map(attribute_name)).to_owned()
            }
            DomainRule | UniqueRule if child.token(Name).is_none() => {
                leading_words(child, usize::MAX)
            }
            DomainRule | UniqueRule | Parameter | Local | Constant | Entity | TypeDecl
            | Function | Procedure | SubtypeConstraint => spelling(child.token(Name)).to_owned(),
            AssignStmt | CallStmt | ReturnStmt => leading_words(child, 1),
            IfStmt | CaseStmt | RepeatStmt | AliasStmt => {
                // Its own part ends with its head, so that nesting renames no statement.
                let bodies = child.children().find(|it| matches!(it.kind(), Block | CaseArm));
                let end = bodies.map_or(child.range().end(), |it| it.range().start());
                let head = TextRange::new(child.range().start(), end);
                members.add(outer, head, &leading_words(child, 2));
                add_members(members, child, outer);
                continue;
            }
            _ => continue,
        };
        let part = members.add(outer, child.range(), &name);
        add_members(members, child, Some(part));
    }
}

fn attribute_name(node: Node<'_>) -> Option<Token<'_>> {
    AttributeName::cast(node)?.effective_name()
}

fn leading_words(node: Node<'_>, count: usize) -> String {
    let tokens = node.tokens().filter(|token| !token.kind().is_trivia());
    joined(tokens.flat_map(|token| words(token.text())).take(count))
}
