//! Splits a path into tokens. Every byte belongs to one.

use super::PathKind::{self, *};

pub(super) type Token<'a> = (PathKind, &'a str);

const LINK: &str = "<<express:";
pub(super) const PHRASES: [&str; 2] = ["IDENTICAL MAPPING", "NO MAPPING EXTENSION PROVIDED"];

pub(super) fn lex(text: &str, in_element: bool) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token<'_>> = Vec::new();
    let mut rest = text;
    let mut in_link = false;
    let mut previous = Whitespace;
    while let Some(first) = rest.chars().next() {
        let touches = tokens.last().is_some_and(|(kind, _)| !kind.is_trivia());
        let (mut kind, length) = match link_end(rest).filter(|_| in_link) {
            Some(length) => (CloseLink, length),
            None => token(rest, first, previous, touches),
        };
        let (word, after) = rest.split_at(length);
        if in_element && word == "PATH" && !in_link && previous != Dot && !after.starts_with('.') {
            kind = Keyword;
        }
        in_link = kind == OpenLink || in_link && matches!(kind, Name | Dot | Whitespace);
        if !kind.is_trivia() {
            previous = kind;
        }
        tokens.push((kind, word));
        rest = after;
    }
    tokens
}

fn token(rest: &str, first: char, previous: PathKind, touches: bool) -> (PathKind, usize) {
    let after_name = matches!(previous, Name | Index | CloseLink);
    match first {
        _ if first.is_whitespace() => (Whitespace, run(rest, char::is_whitespace)),
        _ if first.is_alphabetic() || first == '_' => match phrase(rest) {
            Some(length) => (Keyword, length),
            None => (Name, run(rest, is_name)),
        },
        '0'..='9' => number(rest),
        '-' if rest.starts_with("--") => (Comment, run(rest, |c| c != '\n' && c != '\r')),
        '-' | '+' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => number(rest),
        '\'' | '`' | '‘' | '’' | '´' => string(rest, first, &['\'', '’', '`', '´']),
        '"' | '“' | '”' => string(rest, first, &['"', '”']),
        '#' if rest[1..].starts_with(is_name) => (Label, label(rest)),
        '.' => {
            let length = 1 + run(&rest[1..], is_name);
            let is_item = length > 1 && rest[length..].starts_with('.') && !(after_name && touches);
            if is_item { (Item, length + 1) } else { (Dot, 1) }
        }
        '[' => match index(rest, touches).filter(|_| after_name) {
            Some(length) => (Index, length),
            None => (OpenBracket, 1),
        },
        '<' if rest.get(..LINK.len()).is_some_and(|start| start.eq_ignore_ascii_case(LINK)) => {
            (OpenLink, LINK.len())
        }
        _ => symbol(rest).unwrap_or((Unknown, first.len_utf8())),
    }
}

fn symbol(rest: &str) -> Option<(PathKind, usize)> {
    const SYMBOLS: [(&str, PathKind); 23] = [
        ("->", RefersTo),
        ("<-", ReferredBy),
        ("<=", SubtypeOf),
        ("=>", SupertypeOf),
        ("*>", ExtendedBy),
        ("<*", Extends),
        ("!=", NotEquals),
        ("<>", NotEquals),
        (">=", Compares),
        ("=", Equals),
        ("(", OpenParen),
        (")", CloseParen),
        ("[", OpenBracket),
        ("]", CloseBracket),
        ("{", OpenBrace),
        ("}", CloseBrace),
        ("<", OpenAngle),
        (">", CloseAngle),
        ("|", Bar),
        ("!", Bang),
        ("*", Star),
        ("/", Slash),
        ("\\", Continuation),
    ];
    let &(text, kind) = SYMBOLS.iter().find(|(text, _)| rest.starts_with(text))?;
    let next = rest[text.len()..].trim_start_matches(' ');
    let before_number = next.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
    let compares = before_number && matches!(kind, OpenAngle | CloseAngle | SubtypeOf);
    Some((if compares { Compares } else { kind }, text.len()))
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}

fn phrase(rest: &str) -> Option<usize> {
    PHRASES.iter().find_map(|words| {
        words.split(' ').try_fold(0, |end, word| {
            let start = end + run(&rest[end..], char::is_whitespace);
            let end = start + word.len();
            let matches = rest.get(start..end)?.eq_ignore_ascii_case(word);
            (matches && !rest[end..].starts_with(is_name)).then_some(end)
        })
    })
}

fn number(rest: &str) -> (PathKind, usize) {
    let digits = |from: usize| from + run(&rest[from..], |c| c.is_ascii_digit());
    let mut end = digits(1);
    if rest[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if let Some(exponent) = rest[end..].strip_prefix(['e', 'E']) {
        let start = end + 1 + usize::from(exponent.starts_with(['+', '-']));
        if digits(start) > start {
            end = digits(start);
        }
    }
    (Number, end)
}

/// A string may be wrapped over lines, but one that swallows notation has lost its closing quote.
fn string(rest: &str, open: char, closers: &[char]) -> (PathKind, usize) {
    let mut characters = rest.char_indices().skip(1).peekable();
    let (mut wrapped, mut has_notation) = (false, false);
    while let Some((at, c)) = characters.next() {
        if closers.contains(&c) {
            if c == '\'' && characters.next_if(|&(_, next)| next == '\'').is_some() {
                continue;
            }
            return (String, at + c.len_utf8());
        }
        wrapped |= c == '\n' || c == '\r';
        has_notation |= "=<>{}[]".contains(c);
        if wrapped && has_notation {
            break;
        }
    }
    let start = open.len_utf8();
    (UnclosedString, start + run(&rest[start..], |c| !"\r\n}])".contains(c)))
}

/// `#1:`, `#1 :`, or `#1,` in a list of labels.
fn label(rest: &str) -> usize {
    let end = 1 + run(&rest[1..], is_name);
    let mark = end + run(&rest[end..], |c| c == ' ');
    if rest[mark..].starts_with([':', ',']) { mark + 1 } else { end }
}

/// `[i]`, `[2]`, `[n-1]`. Set apart from its name, `[x]` is a group unless `x` is a usual index.
fn index(rest: &str, touches: bool) -> Option<usize> {
    let end = 1 + run(&rest[1..], |c| c.is_ascii_alphanumeric() || " +-".contains(c));
    let is_operand = |part: &str| match part.trim().as_bytes() {
        [] => false,
        [letter] if letter.is_ascii_alphabetic() => touches || b"ijkmn".contains(letter),
        digits => digits.iter().all(u8::is_ascii_digit),
    };
    (rest[end..].starts_with(']') && rest[1..end].split(['+', '-']).all(is_operand))
        .then_some(end + 1)
}

fn link_end(rest: &str) -> Option<usize> {
    let label = if rest.starts_with(',') { run(rest, |c| !"<>\n".contains(c)) } else { 0 };
    rest[label..].starts_with(">>").then_some(label + 2)
}
