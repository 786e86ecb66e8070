//! One wrong token can give several errors, or one that blames its neighbour. This looks for that
//! token: it tries small edits around the first error, and keeps one for all that an edit removes.

use std::cell::RefCell;
use std::ops::Range;

use rowan::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::{ErrorKind, Kind, Parser, schema};
use crate::express::lexer::{self, Lexeme, text_range};
use crate::express::{Node, SyntaxError};

/// How many bytes the trials for one file may parse. Past that, errors stay as they are.
const BUDGET: usize = 1 << 20;
/// And how many for each byte of the file.
const BUDGET_FACTOR: usize = 64;
/// More errors than this in a row are not the work of one token.
const MOST_ERRORS: usize = 6;
/// How many parts of a schema after a damaged one may hold its remains.
const REACH: usize = 4;

/// Stands for any name.
const NAME: Kind = Kind::NameRef;
const PUNCTUATION: [Kind; 9] = {
    use Kind::*;
    [Semicolon, Colon, Comma, LParen, RParen, RBracket, Assign, Dot, NAME]
};
/// The keywords whose loss misleads the parser beyond their own statement.
const OPENERS: [Kind; 21] = {
    use Kind::*;
    [
        IfKw,
        ElseKw,
        RepeatKw,
        CaseKw,
        AliasKw,
        BeginKw,
        LocalKw,
        ConstantKw,
        DeriveKw,
        InverseKw,
        UniqueKw,
        WhereKw,
        AbstractKw,
        TotalOverKw,
        AggregateKw,
        EntityKw,
        TypeKw,
        FunctionKw,
        ProcedureKw,
        RuleKw,
        SchemaKw,
    ]
};

#[derive(Clone, Copy, PartialEq)]
enum Change {
    Remove,
    Insert(Kind),
    Replace(Kind),
}

struct Trial {
    token: Lexeme,
    change: Change,
    /// A doubled token or a misspelt keyword: it beats other edits that mend as much.
    is_likely: bool,
}

/// `errors` are those of `root`, in order.
pub(in crate::express) fn merge_errors(text: &str, root: Node<'_>, errors: &mut Vec<SyntaxError>) {
    if errors.is_empty() {
        return;
    }
    errors.dedup_by(|a, b| a.range == b.range && a.kind == b.kind);
    let parts: Vec<Node<'_>> =
        root.children().flat_map(|schema| [schema].into_iter().chain(schema.children())).collect();
    // One part may hold thousands of errors.
    let closed: RefCell<FxHashMap<(TextRange, bool), bool>> = RefCell::default();
    let is_closed = |part: &Node<'_>| {
        let look = || part.own_tokens().any(|token| token.kind().is_closer());
        *closed.borrow_mut().entry((part.range(), part.kind() == Kind::Schema)).or_insert_with(look)
    };
    let mut budget = BUDGET.min(text.len().saturating_mul(BUDGET_FACTOR));
    let (all, mut next) = (std::mem::take(errors), 0);
    while let Some(first) = all.get(next) {
        let window = window(&parts, &is_closed, first.range.start(), text.len());
        let is_inside = |it: &SyntaxError| usize::from(it.range.start()) < window.end;
        let inside = &all[next..][..all[next..].partition_point(is_inside)];
        let is_worth_trying = inside.len() > 1 || inside.first().is_some_and(is_vague);
        let is_first = errors.last().is_none_or(|it| usize::from(it.range.start()) < window.start);
        let merged = (is_first && is_worth_trying && budget > 0)
            .then(|| repair(text, window, inside, &mut budget))
            .flatten();
        let (error, count) = merged.unwrap_or_else(|| (first.clone(), 1));
        errors.push(error);
        next += count;
    }
}

fn is_vague(error: &SyntaxError) -> bool {
    error.kind == ErrorKind::Grammar && error.fix.is_none()
}

/// The part of a schema around `offset`, with those near it that may be pieces of it.
fn window(
    parts: &[Node<'_>],
    is_closed: &dyn Fn(&Node<'_>) -> bool,
    offset: TextSize,
    end_of_text: usize,
) -> Range<usize> {
    let is_skipped = |part: &Node<'_>| part.kind() == Kind::Skipped;
    let after = parts.partition_point(|part| part.range().start() <= offset);
    let Some(own) = after.checked_sub(1).map(|index| parts[index]) else { return 0..end_of_text };
    // An error at the start of a part, or in skipped text, can be about the part before.
    let before = after.checked_sub(2).map(|index| parts[index]);
    let first = before.filter(|_| own.range().start() == offset || is_skipped(&own)).unwrap_or(own);
    let near = &parts[after..parts.len().min(after + REACH)];
    let is_whole = own.kind() != Kind::Schema
        && is_closed(&first)
        && is_closed(&own)
        && !near.iter().any(is_skipped);
    let rest = &parts[after + if is_whole { 0 } else { near.len() }..];
    let next = rest.iter().take(REACH).find(|part| !is_skipped(part)).or(rest.get(REACH));
    first.range().start().into()..next.map_or(end_of_text, |part| part.range().start().into())
}

/// One error, and how many of `errors` it stands for.
fn repair(
    text: &str,
    window: Range<usize>,
    errors: &[SyntaxError],
    budget: &mut usize,
) -> Option<(SyntaxError, usize)> {
    let mut best: Vec<Trial> = Vec::new();
    let mut most = if is_vague(&errors[0]) { 1 } else { 2 };
    let mut trials = trials(text, window.clone(), errors[0].range.start().into());
    let is_lexical =
        |it: &SyntaxError| !matches!(it.kind, ErrorKind::Grammar | ErrorKind::ReservedWord);
    let is_cascade =
        (2..=MOST_ERRORS).contains(&errors.len()) && !errors[..2].iter().any(is_lexical);
    trials.retain(|trial| trial.is_likely || is_cascade);
    trials.sort_by_key(|trial| !trial.is_likely);
    for trial in trials {
        // Nothing can beat a likely edit that mends all, and a third equal one changes nothing.
        if most == errors.len() && (best.len() > 1 || best.iter().any(|it| it.is_likely)) {
            break;
        }
        let (range, new) = trial.edit();
        let edited =
            [&text[window.start..range.start], &new, &text[range.end..window.end]].concat();
        let (left, parsed) = first_error(&edited, window.end == text.len());
        // Copying is cheap beside parsing, but not free.
        *budget = budget.saturating_sub(parsed + edited.len() / 64);
        if *budget == 0 {
            break;
        }
        // What is left must be an error that was there before: another mistake.
        let is_left = |old: &SyntaxError, left: &SyntaxError| {
            let at = usize::from(left.range.start()) + window.start + range.len();
            at == usize::from(old.range.start()) + new.len() && left.message == old.message
        };
        let mended = match &left {
            None => errors.len(),
            Some(left) => errors.iter().position(|old| is_left(old, left)).unwrap_or(0),
        };
        if mended > most {
            (most, best) = (mended, Vec::new());
        }
        if mended == most && (mended > 1 || trial.is_likely) {
            best.push(trial);
        }
    }
    let chosen = best.iter().find(|trial| trial.is_likely).or(match &best[..] {
        [] => return None,
        [only] => Some(only),
        _ => None,
    });
    Some((chosen.and_then(|it| it.error(text)).unwrap_or_else(|| errors[0].clone()), most))
}

/// Also says how far it had to parse.
fn first_error(text: &str, is_last: bool) -> (Option<SyntaxError>, usize) {
    let mut parser = Parser::new(text, None);
    parser.stop_at_first_error();
    schema::fragment(&mut parser, is_last);
    let error = parser.into_errors().into_iter().next();
    let parsed = error.as_ref().map_or(text.len(), |error| error.range.end().into());
    (error, parsed)
}

fn trials(text: &str, window: Range<usize>, error: usize) -> Vec<Trial> {
    let mut tokens: Vec<Lexeme> = vec![lexer::lex_significant(text, window.start)];
    while let Some(last) = tokens.last().filter(|it| it.start <= error && it.kind != Kind::Eof) {
        tokens.push(lexer::lex_significant(text, last.end));
    }
    let last = tokens.len() - 1;
    let begins_statement = |&index: &usize| {
        use Kind::*;
        index == 0
            || matches!(tokens[index - 1].kind, Semicolon | ThenKw | ElseKw | BeginKw | Colon)
            || text[tokens[index - 1].end..tokens[index].start].contains(['\n', '\r'])
    };
    let mut suspects: Vec<usize> = (last.saturating_sub(3)..=last).collect();
    let follows_semicolon =
        |&index: &usize| index == 0 || tokens[index - 1].kind == Kind::Semicolon;
    let earlier = (0..last.saturating_sub(3)).rev();
    suspects.extend(earlier.clone().find(begins_statement));
    suspects.extend(earlier.clone().find(follows_semicolon));
    suspects.dedup();
    // These are tried only as slips of the pen.
    let farther = earlier.take(4).filter(|index| !suspects.contains(index));
    let farther: Vec<usize> = farther.collect();

    let mut trials = Vec::new();
    for index in suspects
        .into_iter()
        .chain(farther.iter().copied())
        .filter(|&index| tokens[index].end <= window.end)
    {
        let token = &tokens[index];
        let word = &text[token.start..token.end];
        let next = lexer::lex_significant(text, token.end);
        let mut add =
            |change, is_likely| trials.push(Trial { token: token.clone(), change, is_likely });
        add(
            Change::Remove,
            index > 0 && tokens[index - 1].kind == token.kind && token.kind != NAME,
        );
        let is_misspelt = |keyword: &Kind| {
            token.kind == NAME && word.len() > 1 && super::recovery::misspells(word, *keyword)
        };
        Kind::keywords().filter(is_misspelt).for_each(|it| add(Change::Replace(it), true));
        if farther.contains(&index) {
            continue;
        }
        // A keyword that opens or closes something stands where a statement begins.
        let keywords = |after: &Lexeme| {
            let is_end = after.kind == Kind::Semicolon;
            let closers = Kind::keywords().filter(move |it| is_end && it.is_closer());
            OPENERS.into_iter().chain(closers).filter(|_| begins_statement(&index))
        };
        for kind in PUNCTUATION.into_iter().chain(keywords(token)) {
            add(Change::Insert(kind), false);
        }
        let meant: Vec<Kind> = if token.start == error && token.kind.is_keyword() {
            Kind::ALL.iter().copied().filter(|it| it.spelling().is_some() || *it == NAME).collect()
        } else {
            PUNCTUATION.into_iter().chain(keywords(&next)).collect()
        };
        for kind in meant.into_iter().filter(|kind| *kind != token.kind && !is_misspelt(kind)) {
            add(Change::Replace(kind), false);
        }
    }
    trials
}

impl Trial {
    fn edit(&self) -> (Range<usize>, String) {
        let Lexeme { start, end, .. } = self.token;
        let spaced = |kind: Kind| format!(" {} ", kind.spelling().unwrap_or("name"));
        match self.change {
            Change::Remove => (start..end, " ".to_owned()),
            Change::Insert(kind) => (start..start, spaced(kind)),
            Change::Replace(kind) => (start..end, spaced(kind)),
        }
    }

    /// None where the parser's own first error says it better.
    fn error(&self, text: &str) -> Option<SyntaxError> {
        let Lexeme { start, end, kind, .. } = self.token;
        let word = match kind {
            Kind::Eof => return None,
            Kind::StringLiteral | Kind::EncodedLiteral => "a string".to_owned(),
            _ => format!("`{}`", text[start..end].chars().take(60).collect::<String>()),
        };
        let range = text_range(start..end);
        let (message, fix) = match self.change {
            Change::Remove if self.is_likely => {
                (format!("{word} is written twice"), (range, String::new()))
            }
            Change::Remove => (format!("{word} does not belong here"), (range, String::new())),
            Change::Insert(missing) => {
                let spelling = missing.spelling()?;
                let gap = if missing.is_keyword() && kind != Kind::Semicolon { " " } else { "" };
                let fix = (text_range(start..start), format!("{spelling}{gap}"));
                (format!("expected `{spelling}` before {word}"), fix)
            }
            Change::Replace(meant) => {
                let spelling = meant.spelling()?;
                (format!("expected `{spelling}`, found {word}"), (range, spelling.to_owned()))
            }
        };
        Some(SyntaxError { kind: ErrorKind::Grammar, range, message, fix: Some(fix) })
    }
}
