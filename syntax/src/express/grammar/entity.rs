use super::{Kind, Parser, expression, types};
use crate::express::reserved::is_built_in;

const SECTIONS: [Kind; 4] = [Kind::DeriveKw, Kind::InverseKw, Kind::UniqueKw, Kind::WhereKw];

pub(super) fn entity(p: &mut Parser<'_>) {
    p.node(Kind::Entity, |p| {
        p.block(Kind::EndEntityKw, |p| {
            p.bump_keyword(Kind::EntityKw);
            p.name("an entity name");
            supertype_clause(p);
            subtype_clause(p);
            if p.at(Kind::AbstractKw) || p.at(Kind::SupertypeKw) {
                p.error("ABSTRACT and SUPERTYPE come before SUBTYPE OF");
                supertype_clause(p);
            }
            p.semicolon();
            if matches!(p.kind(), Kind::AbstractKw | Kind::SupertypeKw | Kind::SubtypeKw) {
                p.error(format!("{} is part of the header: remove the `;` before it", p.found()));
                supertype_clause(p);
                subtype_clause(p);
                p.semicolon();
            }
            p.members("an attribute", explicit_attribute);
            sections(p);
        });
    });
}

fn sections(p: &mut Parser<'_>) {
    let mut earliest = 0;
    loop {
        let keyword = p.misspelt_section().unwrap_or(p.kind());
        let Some(place) = SECTIONS.iter().position(|&section| section == keyword) else { return };
        if place < earliest {
            p.error("an entity has each of DERIVE, INVERSE, UNIQUE and WHERE once, in that order");
        }
        earliest = place + 1;
        let (node, what, member): (_, _, fn(&mut Parser<'_>)) = match keyword {
            Kind::DeriveKw => (Kind::DeriveClause, "a derived attribute", derived_attribute),
            Kind::InverseKw => (Kind::InverseClause, "an inverse attribute", inverse_attribute),
            Kind::UniqueKw => (Kind::UniqueClause, "a uniqueness rule", unique_rule),
            _ => (Kind::WhereClause, "a rule", domain_rule),
        };
        p.node(node, |p| p.section(keyword, what, member));
    }
}

fn supertype_clause(p: &mut Parser<'_>) {
    let at_supertype = |p: &Parser<'_>| p.at(Kind::SupertypeKw) || p.at_misspelt(Kind::SupertypeKw);
    if !p.at(Kind::AbstractKw) && !at_supertype(p) {
        return;
    }
    p.node(Kind::SupertypeClause, |p| {
        let is_abstract = p.eat(Kind::AbstractKw);
        if at_supertype(p) {
            p.bump_keyword(Kind::SupertypeKw);
            if !is_abstract || p.at(Kind::OfKw) || p.at(Kind::LParen) {
                p.expect(Kind::OfKw);
                p.expect(Kind::LParen);
                supertype_expression(p);
                p.closing(Kind::RParen, "`AND`, `ANDOR` or `)`");
            }
        }
    });
}

fn subtype_clause(p: &mut Parser<'_>) {
    if p.at(Kind::SubtypeKw) || p.at_misspelt(Kind::SubtypeKw) {
        p.node(Kind::SubtypeClause, |p| {
            p.bump_keyword(Kind::SubtypeKw);
            p.expect(Kind::OfKw);
            p.name_ref_list("the name of a supertype");
        });
    }
}

fn supertype_expression(p: &mut Parser<'_>) {
    p.nested(|p| {
        joined(p, Kind::AndorKw, Kind::SupertypeAndOr, |p| {
            joined(p, Kind::AndKw, Kind::SupertypeAnd, supertype_term);
        });
    });
}

/// `operand { operator operand }` as one flat node.
fn joined(p: &mut Parser<'_>, operator: Kind, node: Kind, operand: fn(&mut Parser<'_>)) {
    let marker = p.start();
    operand(p);
    if p.at(operator) {
        while p.eat(operator) {
            operand(p);
        }
        p.wrap(&marker, node);
    }
    p.close(marker);
}

fn supertype_term(p: &mut Parser<'_>) {
    match p.kind() {
        Kind::NameRef => p.bump_leaf(Kind::SupertypeName),
        Kind::OneofKw => p.node(Kind::SupertypeOneOf, |p| {
            p.bump();
            p.parenthesised_names(supertype_expression);
        }),
        Kind::LParen => p.node(Kind::SupertypeParen, |p| {
            p.bump();
            supertype_expression(p);
            p.closing(Kind::RParen, "`AND`, `ANDOR` or `)`");
        }),
        _ => p.expected("the name of a subtype or `ONEOF`"),
    }
}

fn explicit_attribute(p: &mut Parser<'_>) {
    p.node(Kind::ExplicitAttribute, |p| {
        p.comma_separated(|p| p.member(attribute_name));
        p.expect(Kind::Colon);
        if at_condition(p) {
            p.unbalanced("this reads as a rule, so `WHERE` is missing before it".to_owned());
            return p.semicolon();
        }
        p.eat(Kind::OptionalKw);
        types::parameter_type(p);
        if p.at(Kind::Assign) {
            p.error("only an attribute under DERIVE has a value");
        }
        p.semicolon();
    });
}

/// What begins a condition and cannot begin a type.
fn at_condition(p: &Parser<'_>) -> bool {
    use Kind::*;
    match p.kind() {
        NotKw | SelfKw | LBrace | StringLiteral => true,
        NameRef if is_built_in(p.word()) => p.peek() == LParen,
        NameRef => matches!(p.peek(), NotEq | Less | LessEq | Greater | GreaterEq | InKw | LikeKw),
        _ => false,
    }
}

fn attribute_name(p: &mut Parser<'_>) {
    p.node(Kind::AttributeName, |p| {
        if !p.at(Kind::SelfKw) || p.peek() == Kind::Colon {
            return p.name("an attribute name");
        }
        qualified_attribute(p);
        if p.eat(Kind::RenamedKw) {
            p.name("a new name");
        }
    });
}

/// `SELF \ entity . attribute`
fn qualified_attribute(p: &mut Parser<'_>) {
    p.bump();
    if p.expect(Kind::Backslash) {
        p.name_ref("the name of a supertype");
        if p.expect(Kind::Dot) {
            p.name_ref("an attribute name");
        }
    }
}

fn derived_attribute(p: &mut Parser<'_>) {
    p.node(Kind::DerivedAttribute, |p| {
        p.member(attribute_name);
        p.expect(Kind::Colon);
        types::parameter_type(p);
        expression::initialiser(p);
        p.semicolon();
    });
}

fn inverse_attribute(p: &mut Parser<'_>) {
    p.node(Kind::InverseAttribute, |p| {
        p.member(attribute_name);
        p.expect(Kind::Colon);
        types::inverse_type(p);
        if p.expect(Kind::ForKw) {
            p.node(Kind::AttributeRef, |p| {
                p.name_ref("an attribute name");
                if p.eat(Kind::Dot) {
                    p.name_ref("an attribute name");
                }
            });
        }
        p.semicolon();
    });
}

fn unique_rule(p: &mut Parser<'_>) {
    p.node(Kind::UniqueRule, |p| {
        p.rule_label();
        p.comma_separated(|p| {
            p.node(Kind::AttributeRef, |p| match p.kind() {
                Kind::SelfKw => qualified_attribute(p),
                _ => p.name_ref("an attribute name"),
            });
        });
        p.semicolon();
    });
}

pub(super) fn at_where_clause(p: &Parser<'_>) -> bool {
    p.at(Kind::WhereKw) || p.misspelt_section() == Some(Kind::WhereKw)
}

pub(super) fn where_clause(p: &mut Parser<'_>) {
    p.node(Kind::WhereClause, |p| p.section(Kind::WhereKw, "a rule", domain_rule));
}

fn domain_rule(p: &mut Parser<'_>) {
    p.node(Kind::DomainRule, |p| {
        p.rule_label();
        expression::expression(p);
        p.semicolon();
    });
}

pub(super) fn subtype_constraint(p: &mut Parser<'_>) {
    p.node(Kind::SubtypeConstraint, |p| {
        p.block(Kind::EndSubtypeConstraintKw, |p| {
            p.bump_keyword(Kind::SubtypeConstraintKw);
            p.name("a name for the constraint");
            p.expect(Kind::ForKw);
            p.name_ref("an entity name");
            p.semicolon();
            subtype_constraint_body(p);
        });
    });
}

fn subtype_constraint_body(p: &mut Parser<'_>) {
    let mut earliest = 0;
    while !p.at_boundary() && !p.at_misspelt_end() {
        let (place, node): (u8, Kind) = match p.kind() {
            Kind::AbstractKw => (0, Kind::AbstractSupertype),
            Kind::TotalOverKw => (1, Kind::TotalOver),
            _ => (2, Kind::SubtypeExpression),
        };
        if place < earliest {
            p.error("expected ABSTRACT SUPERTYPE, TOTAL_OVER and one expression, in that order");
        }
        earliest = place + 1;
        let start = p.offset();
        p.node(node, |p| {
            if p.eat(Kind::AbstractKw) {
                p.expect(Kind::SupertypeKw);
            } else if p.eat(Kind::TotalOverKw) {
                p.name_ref_list("the name of a subtype");
            } else {
                supertype_expression(p);
            }
            p.semicolon();
        });
        if p.offset() == start {
            p.skip_statement();
        }
    }
}
