use super::recovery::misspells;
use super::{Kind, Parser, entity, expression, schema, statement, types};
use crate::express::lexer;

pub(super) fn function(p: &mut Parser<'_>) {
    p.node(Kind::Function, |p| {
        p.block(Kind::EndFunctionKw, |p| {
            let start = p.offset();
            p.bump_keyword(Kind::FunctionKw);
            p.name("a function name");
            parameters(p, false);
            if !p.eat(Kind::Colon) {
                p.expected("`:` and the result type");
            }
            types::parameter_type(p);
            p.semicolon();
            head(p, start);
            statement::one_or_more(p);
        });
    });
}

pub(super) fn procedure(p: &mut Parser<'_>) {
    p.node(Kind::Procedure, |p| {
        p.block(Kind::EndProcedureKw, |p| {
            let start = p.offset();
            p.bump_keyword(Kind::ProcedureKw);
            p.name("a procedure name");
            parameters(p, true);
            p.semicolon();
            head(p, start);
            statement::zero_or_more(p);
        });
    });
}

pub(super) fn rule(p: &mut Parser<'_>) {
    p.node(Kind::Rule, |p| {
        p.block(Kind::EndRuleKw, |p| {
            let start = p.offset();
            p.bump_keyword(Kind::RuleKw);
            p.name("a rule name");
            p.expect(Kind::ForKw);
            p.name_ref_list("an entity name");
            p.semicolon();
            head(p, start);
            statement::zero_or_more(p);
            if entity::at_where_clause(p) {
                entity::where_clause(p);
            } else {
                p.unbalanced(format!("expected `WHERE`, found {}", p.found()));
            }
        });
    });
}

fn parameters(p: &mut Parser<'_>, allow_var: bool) {
    if !p.at(Kind::LParen) {
        return;
    }
    p.node(Kind::ParameterList, |p| {
        p.bump();
        if p.at(Kind::RParen) {
            p.error("leave out the parentheses when there are no parameters");
            return p.bump();
        }
        loop {
            parameter(p, allow_var);
            if p.at(Kind::Semicolon) && matches!(p.peek(), Kind::NameRef | Kind::VarKw) {
                p.bump();
            } else if p.at(Kind::Comma) {
                p.bump_keyword(Kind::Semicolon);
            } else if p.at(Kind::NameRef) && matches!(p.peek(), Kind::Colon | Kind::Comma) {
                p.missing(Kind::Semicolon);
            } else if p.at(Kind::Semicolon) && p.peek() == Kind::RParen {
                p.error("no `;` follows the last parameter");
                break p.bump();
            } else if !p.eat(Kind::Semicolon) || p.at_boundary() {
                break;
            }
        }
        p.closing(Kind::RParen, "`;` or `)`");
    });
}

fn parameter(p: &mut Parser<'_>, allow_var: bool) {
    p.node(Kind::Parameter, |p| {
        if p.at(Kind::VarKw) && !allow_var {
            p.error("only a procedure can have VAR parameters");
        }
        p.eat(Kind::VarKw);
        p.comma_separated(|p| p.member(|p| p.name("a parameter name")));
        p.expect(Kind::Colon);
        types::parameter_type(p);
    });
}

/// `{ declaration } [ CONSTANT … ] [ LOCAL … ]`, for the algorithm that begins at `start`.
fn head(p: &mut Parser<'_>, start: usize) {
    let mut earliest = 0;
    loop {
        let place = match p.kind() {
            Kind::RuleKw => return,
            kind if kind.starts_declaration() => {
                // Otherwise a half-typed function would swallow the rest of its schema.
                if !is_closed(p, start) {
                    return;
                }
                0
            }
            Kind::ConstantKw => 1,
            Kind::LocalKw => 2,
            _ => return,
        };
        if place < earliest {
            p.error("expected declarations, one CONSTANT block and one LOCAL block, in that order");
        }
        earliest = if place == 0 { 0 } else { place + 1 };
        let before = p.offset();
        match place {
            0 => p.member(|p| p.nested(schema::declaration)),
            1 => schema::constant_block(p),
            _ => local_block(p),
        }
        if p.offset() == before {
            return;
        }
    }
}

/// Whether the algorithm that begins at `start` has an end before its schema does.
fn is_closed(p: &mut Parser<'_>, start: usize) -> bool {
    if let Some(&known) = p.blocks.is_closed.get(&start) {
        return known;
    }
    let mut open = vec![start];
    let mut lexeme = lexer::lex(p.source(), start);
    while !open.is_empty() {
        lexeme = lexer::lex_significant(p.source(), lexeme.end);
        let word = &p.source()[lexeme.start..lexeme.end];
        let ends = [Kind::EndFunctionKw, Kind::EndProcedureKw];
        let meant =
            ends.into_iter().find(|&end| lexeme.kind == Kind::NameRef && misspells(word, end));
        let is_last = || lexer::lex_significant(p.source(), lexeme.end).kind == Kind::Semicolon;
        match meant.filter(|_| is_last()).unwrap_or(lexeme.kind) {
            Kind::FunctionKw | Kind::ProcedureKw | Kind::RuleKw => open.push(lexeme.start),
            Kind::EndFunctionKw | Kind::EndProcedureKw | Kind::EndRuleKw => {
                p.blocks.is_closed.extend(open.pop().map(|start| (start, true)));
            }
            Kind::EndSchemaKw | Kind::Eof => {
                p.blocks.is_closed.extend(open.into_iter().map(|start| (start, false)));
                return false;
            }
            _ => {}
        }
    }
    true
}

fn local_block(p: &mut Parser<'_>) {
    p.node(Kind::LocalBlock, |p| {
        p.block(Kind::EndLocalKw, |p| {
            p.bump();
            if p.at_boundary() {
                p.expected("a local variable");
            }
            while at_local(p) {
                let start = p.offset();
                local(p);
                if p.offset() == start {
                    p.skip_statement();
                }
            }
        });
    });
}

/// A statement here means that END_LOCAL is missing.
fn at_local(p: &Parser<'_>) -> bool {
    use Kind::*;
    match p.kind() {
        NameRef => !p.at_misspelt_end() && !matches!(p.peek(), Assign | LBracket | Dot | LParen),
        _ if statement::at_keyword(p) => p.at_keyword_used_as_name() && p.peek() != LParen,
        _ => !p.at_boundary(),
    }
}

fn local(p: &mut Parser<'_>) {
    p.node(Kind::Local, |p| {
        p.comma_separated(|p| p.member(|p| p.name("a variable name")));
        p.expect(Kind::Colon);
        types::parameter_type(p);
        if p.at(Kind::Assign) || p.at(Kind::Eq) {
            expression::initialiser(p);
        }
        p.semicolon();
    });
}
