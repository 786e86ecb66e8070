use super::{Kind, Parser, algorithm, entity, expression, types};
use crate::express::ready::Ready;

/// The parts of a schema, in the order in which they must come.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Interfaces,
    Constants,
    Declarations,
}

pub(in crate::express) fn source_file(p: &mut Parser<'_>, ready: &mut Ready<'_>) {
    while !p.at(Kind::Eof) {
        if at_schema(p) || at_schema_member(p) {
            schema(p, ready);
        } else {
            p.error(format!("expected `SCHEMA`, found {}", p.found()));
            p.skip_until(|p| at_schema(p) || at_schema_member(p));
        }
    }
}

/// A piece of a file that begins and ends between the members of schemas.
pub(super) fn fragment(p: &mut Parser<'_>, ends_the_file: bool) {
    let (mut ready, mut reached) = (Ready::Nothing, Part::Interfaces);
    let mut is_open = !p.at(Kind::SchemaKw);
    while !p.at(Kind::Eof) {
        match (is_open, p.kind()) {
            (true, Kind::EndSchemaKw) => {
                p.bump();
                p.semicolon();
                is_open = false;
            }
            (true, _) => schema_member(p, &mut ready, &mut reached),
            (false, _) => {
                header(p);
                (is_open, reached) = (true, Part::Interfaces);
            }
        }
    }
    if is_open && ends_the_file {
        missing_end(p);
    }
}

fn missing_end(p: &mut Parser<'_>) {
    p.error(format!("expected `END_SCHEMA;`, found {}", p.found()));
}

fn header(p: &mut Parser<'_>) {
    p.reset();
    p.bump_keyword(Kind::SchemaKw);
    p.name("a schema name");
    let _version = p.eat(Kind::StringLiteral) || p.eat(Kind::EncodedLiteral);
    p.semicolon();
}

fn at_schema(p: &Parser<'_>) -> bool {
    (p.at(Kind::SchemaKw) || p.at_misspelt(Kind::SchemaKw)) && p.peek() == Kind::NameRef
        || p.at(Kind::SchemaKw) && (p.at_line_start() || p.previous_end() == 0)
}

fn at_schema_end(p: &Parser<'_>) -> bool {
    match p.kind() {
        Kind::Eof | Kind::EndSchemaKw => true,
        Kind::SchemaKw => at_schema(p),
        _ => p.at_misspelt(Kind::EndSchemaKw),
    }
}

fn at_schema_member(p: &Parser<'_>) -> bool {
    match p.kind() {
        Kind::UseKw | Kind::ReferenceKw => p.peek() == Kind::FromKw,
        Kind::ConstantKw => p.peek() == Kind::NameRef,
        kind => kind.starts_declaration() && p.peek() == Kind::NameRef,
    }
}

/// Declarations that follow no header still form a schema, one without a name.
fn schema(p: &mut Parser<'_>, ready: &mut Ready<'_>) {
    p.node(Kind::Schema, |p| {
        let has_header = at_schema(p);
        if has_header {
            header(p);
        } else {
            p.error(format!("expected `SCHEMA name;` before {}", p.found()));
        }
        let mut reached = Part::Interfaces;
        while !at_schema_end(p) {
            schema_member(p, ready, &mut reached);
        }
        if !p.at(Kind::Eof) && !p.at(Kind::SchemaKw) {
            p.bump_keyword(Kind::EndSchemaKw);
            p.semicolon();
        } else if has_header && !p.blocks.unbalanced {
            missing_end(p);
        }
    });
}

fn schema_member(p: &mut Parser<'_>, ready: &mut Ready<'_>, reached: &mut Part) {
    match intended_keyword(p) {
        keyword @ (Kind::UseKw | Kind::ReferenceKw) => {
            p.reset();
            if std::mem::replace(reached, Part::Interfaces) > Part::Interfaces {
                p.error("USE and REFERENCE must come before the constants and declarations");
                p.reset();
            }
            interface(p, keyword);
        }
        Kind::ConstantKw => {
            p.reset();
            if std::mem::replace(reached, Part::Constants) >= Part::Constants {
                p.error("a schema has one CONSTANT block, before its other declarations");
                p.reset();
            }
            constant_block(p);
        }
        keyword if keyword.starts_declaration() => {
            *reached = Part::Declarations;
            match ready.take(p.offset()) {
                Some(node) => {
                    p.reset();
                    p.reuse(node);
                }
                None => top_level_declaration(p),
            }
        }
        _ => {
            let message = format!("expected a declaration, found {}", p.found());
            if p.blocks.unbalanced {
                p.damage()
            } else {
                p.error(message)
            }
            let start = p.offset();
            p.skip_until(|p| {
                p.offset() > start
                    && (at_schema_member(p) || at_schema(p) || p.at(Kind::EndSchemaKw))
            });
        }
    }
}

/// The current keyword, or the one that the current name is a misspelling of.
fn intended_keyword(p: &Parser<'_>) -> Kind {
    use Kind::*;
    if !p.at(NameRef) || !matches!(p.peek(), NameRef | FromKw) {
        return p.kind();
    }
    [EntityKw, TypeKw, FunctionKw, ProcedureKw, RuleKw, SubtypeConstraintKw, UseKw, ReferenceKw]
        .into_iter()
        .find(|&keyword| p.at_misspelt(keyword))
        .unwrap_or(NameRef)
}

/// The result depends on nothing before the declaration and, if it has no error, on nothing after
/// it. Parallel and incremental parsing rely on that.
pub(in crate::express) fn top_level_declaration(p: &mut Parser<'_>) {
    p.reset();
    declaration(p);
}

pub(super) fn declaration(p: &mut Parser<'_>) {
    match intended_keyword(p) {
        Kind::EntityKw => entity::entity(p),
        Kind::TypeKw => types::type_declaration(p),
        Kind::FunctionKw => algorithm::function(p),
        Kind::ProcedureKw => algorithm::procedure(p),
        Kind::RuleKw => algorithm::rule(p),
        Kind::SubtypeConstraintKw => entity::subtype_constraint(p),
        _ => p.expected("a declaration"),
    }
}

fn interface(p: &mut Parser<'_>, keyword: Kind) {
    p.node(Kind::Interface, |p| {
        p.bump_keyword(keyword);
        p.expect(Kind::FromKw);
        p.name_ref("a schema name");
        if p.at(Kind::LParen) {
            p.node(Kind::InterfaceList, |p| p.parenthesised_names(interface_item));
        }
        p.semicolon();
    });
}

fn interface_item(p: &mut Parser<'_>) {
    p.node(Kind::InterfaceItem, |p| {
        p.name_ref("the name of an item");
        if p.eat(Kind::AsKw) {
            p.name("a new name");
        }
    });
}

pub(super) fn constant_block(p: &mut Parser<'_>) {
    p.node(Kind::ConstantBlock, |p| {
        p.block(Kind::EndConstantKw, |p| p.section(Kind::ConstantKw, "a constant", constant));
    });
}

fn constant(p: &mut Parser<'_>) {
    p.node(Kind::Constant, |p| {
        p.name("the name of a constant");
        p.expect(Kind::Colon);
        types::instantiable_type(p);
        expression::initialiser(p);
        p.semicolon();
    });
}
