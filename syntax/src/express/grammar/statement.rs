use super::expression::{self, expression};
use super::{ErrorKind, Kind, Parser, entity};
use crate::express::lexer::{self, Lexeme};

pub(super) fn at_keyword(p: &Parser<'_>) -> bool {
    use Kind::*;
    matches!(p.kind(), AliasKw | BeginKw | CaseKw | EscapeKw | IfKw | RepeatKw | ReturnKw | SkipKw)
}

fn at_end(p: &Parser<'_>) -> bool {
    match p.kind() {
        Kind::NameRef => {
            p.at_misspelt_end()
                || p.blocks.awaited.last() == Some(&Kind::EndRuleKw)
                    && (entity::at_where_clause(p) || p.peek() == Kind::Colon)
        }
        Kind::ElseKw => p.blocks.awaited.contains(&Kind::EndIfKw),
        Kind::OtherwiseKw => p.blocks.awaited.contains(&Kind::EndCaseKw),
        Kind::EndKw if p.peek() != Kind::Semicolon => true,
        _ => p.at_boundary() && !p.at_stray_closer(),
    }
}

pub(super) fn one_or_more(p: &mut Parser<'_>) {
    if at_end(p) {
        p.unbalanced(format!("expected a statement, found {}", p.found()));
    }
    zero_or_more(p);
}

pub(super) fn zero_or_more(p: &mut Parser<'_>) {
    if !at_end(p) {
        p.node(Kind::Block, |p| {
            while !at_end(p) {
                statement(p);
            }
        });
    }
}

/// Always takes at least one token.
fn statement(p: &mut Parser<'_>) {
    let start = p.offset();
    p.nested(|p| match p.kind() {
        Kind::Semicolon => p.node(Kind::NullStmt, Parser::bump),
        Kind::NameRef if at_else_if(p) => {
            p.error(format!(
                "EXPRESS has no {}: write `ELSE IF`, with its own `END_IF;`",
                p.found()
            ));
            p.skip_until(|p| p.at(Kind::ThenKw) || p.at(Kind::Semicolon) || p.at_boundary());
            p.skip_until(|p| !p.at(Kind::ThenKw));
            p.blocks.unbalanced = true;
        }
        Kind::NameRef => assignment_or_call(p),
        Kind::ForKw | Kind::WhileKw | Kind::UntilKw => {
            p.node(Kind::RepeatStmt, |p| p.block(Kind::EndRepeatKw, foreign_loop));
        }
        Kind::IfKw => p.node(Kind::IfStmt, |p| p.block(Kind::EndIfKw, if_statement)),
        Kind::CaseKw => p.node(Kind::CaseStmt, |p| p.block(Kind::EndCaseKw, case_statement)),
        Kind::RepeatKw => p.node(Kind::RepeatStmt, |p| p.block(Kind::EndRepeatKw, repeat)),
        Kind::AliasKw => p.node(Kind::AliasStmt, |p| p.block(Kind::EndAliasKw, alias)),
        Kind::BeginKw => p.node(Kind::CompoundStmt, |p| p.block(Kind::EndKw, compound)),
        Kind::ReturnKw => p.node(Kind::ReturnStmt, return_statement),
        Kind::EscapeKw => p.node(Kind::EscapeStmt, keyword_alone),
        Kind::SkipKw => p.node(Kind::SkipStmt, keyword_alone),
        kind if kind.is_closer() || matches!(kind, Kind::ElseKw | Kind::OtherwiseKw) => {
            p.unbalanced(format!("{} belongs to no open statement", p.found()));
        }
        _ => p.expected("a statement"),
    });
    if p.offset() == start {
        p.skip_statement();
    }
}

fn keyword_alone(p: &mut Parser<'_>) {
    p.bump();
    p.semicolon();
}

fn compound(p: &mut Parser<'_>) {
    p.bump();
    one_or_more(p);
}

fn assignment_or_call(p: &mut Parser<'_>) {
    let marker = p.start();
    let node = if matches!(p.peek(), Kind::LParen | Kind::Semicolon) {
        p.bump();
        if p.at(Kind::LParen) {
            expression::arguments(p);
        }
        Kind::CallStmt
    } else {
        expression::variable(p);
        expression::initialiser(p);
        Kind::AssignStmt
    };
    p.semicolon();
    p.wrap(&marker, node);
    p.close(marker);
}

fn if_statement(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    if p.at_line_start() && p.at(Kind::NameRef) && !p.is_recovering() && p.peek() == Kind::Assign {
        p.expected("`THEN`");
    } else {
        p.closing(Kind::ThenKw, "`THEN`");
    }
    one_or_more(p);
    while p.at(Kind::ElseKw) {
        p.node(Kind::ElseBranch, |p| {
            p.bump();
            one_or_more(p);
        });
        if p.at(Kind::ElseKw) {
            p.unbalanced("expected `END_IF;` before this second `ELSE`".to_owned());
        }
    }
}

fn case_statement(p: &mut Parser<'_>) {
    p.bump();
    expression(p);
    p.closing(Kind::OfKw, "`OF`");
    let mut had_otherwise = false;
    while p.at(Kind::OtherwiseKw) || !at_end_of_case(p) {
        if had_otherwise {
            p.unbalanced(format!("expected `END_CASE;` after OTHERWISE, found {}", p.found()));
        }
        had_otherwise = p.at(Kind::OtherwiseKw);
        p.node(Kind::CaseArm, case_arm);
    }
}

fn at_end_of_case(p: &Parser<'_>) -> bool {
    p.at_boundary() || p.at_misspelt_end() || p.at(Kind::ElseKw)
}

fn case_arm(p: &mut Parser<'_>) {
    if at_keyword(p) || p.at(Kind::NameRef) && p.peek() == Kind::Assign {
        let message = "expected a case label or `END_CASE;`; several statements need BEGIN … END";
        p.unbalanced(message.to_owned());
    } else {
        if !p.eat(Kind::OtherwiseKw) {
            p.comma_separated(expression);
        }
        p.closing(Kind::Colon, "`:`");
    }
    if at_end_of_case(p) || p.at(Kind::OtherwiseKw) {
        p.expected("a statement");
    } else {
        statement(p);
    }
}

/// `ELSEIF` and its kin are legal names, so only a `THEN` in the same statement gives them away.
fn at_else_if(p: &Parser<'_>) -> bool {
    if !["ELSEIF", "ELSIF", "ELIF", "ELSE_IF"].iter().any(|it| it.eq_ignore_ascii_case(p.word())) {
        return false;
    }
    let next = |token: &Lexeme| Some(lexer::lex_significant(p.source(), token.end));
    let kinds =
        std::iter::successors(Some(lexer::lex(p.source(), p.offset())), next).map(|it| it.kind);
    let mut statement = kinds.take(200).take_while(|it| !matches!(it, Kind::Semicolon | Kind::Eof));
    statement.any(|kind| kind == Kind::ThenKw)
}

/// A loop that begins as in other languages, and may end so too.
fn foreign_loop(p: &mut Parser<'_>) {
    let is_counted = p.at(Kind::ForKw);
    let form =
        if is_counted { "i := 1 TO n".to_owned() } else { format!("{} condition", p.word()) };
    let message = format!("a loop is written `REPEAT {form}; … END_REPEAT;`");
    let meant = if is_counted { "REPEAT".to_owned() } else { format!("REPEAT {}", p.word()) };
    p.report(ErrorKind::Grammar, p.range(), message, Some((p.range(), meant)));
    p.blocks.unbalanced = true;
    if is_counted {
        p.node(Kind::Skipped, Parser::bump);
    }
    controls_and_body(p);
}

fn repeat(p: &mut Parser<'_>) {
    p.bump();
    controls_and_body(p);
}

fn controls_and_body(p: &mut Parser<'_>) {
    if p.at(Kind::NameRef) {
        p.node(Kind::IncrementControl, |p| {
            p.name("a loop variable");
            expression::initialiser(p);
            if p.expect(Kind::ToKw) {
                expression(p);
            }
            if p.eat(Kind::ByKw) {
                expression(p);
            }
        });
    }
    for (keyword, node) in
        [(Kind::WhileKw, Kind::WhileControl), (Kind::UntilKw, Kind::UntilControl)]
    {
        if p.at(keyword) {
            p.node(node, |p| {
                p.bump();
                expression(p);
            });
        }
    }
    p.semicolon();
    one_or_more(p);
}

fn alias(p: &mut Parser<'_>) {
    p.bump();
    p.name("a name for the alias");
    p.expect(Kind::ForKw);
    expression::variable(p);
    p.semicolon();
    one_or_more(p);
}

fn return_statement(p: &mut Parser<'_>) {
    p.bump();
    if p.eat(Kind::LParen) {
        expression(p);
        p.closing(Kind::RParen, "`)`");
    } else if !p.at(Kind::Semicolon) && !p.at_line_start() {
        p.error("the value of a RETURN stands in parentheses");
        expression(p);
    }
    p.semicolon();
}
