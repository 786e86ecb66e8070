//! Mistakes that are known by their look. Each explains a text better than the parser's first error.

use rowan::{TextRange, TextSize};

use super::PathKind::{self, *};
use super::lexer::{PHRASES, Token};
use super::{Mend, PathError};

/// Operators with their two characters in the wrong order.
const SWAPPED: [(&str, &str); 5] =
    [("*<", "<*"), (">*", "*>"), ("=<", "<="), ("-<", "<-"), (">-", "->")];

type Placed = (PathKind, TextRange);

pub(super) fn find(
    text: &str,
    tokens: &[Token<'_>],
    is_element: bool,
) -> Option<(PathError, Mend)> {
    let mut end = TextSize::new(0);
    let placed = tokens.iter().map(|&(kind, word)| {
        end += TextSize::of(word);
        (kind, TextRange::new(end - TextSize::of(word), end))
    });
    let placed: Vec<Placed> = placed.filter(|(kind, _)| !kind.is_trivia()).collect();
    source(text, &placed, is_element)
        .or_else(|| swapped(text, &placed))
        .or_else(|| is_element.then(|| phrase(text, &placed))?)
}

/// `ISO 10303-41`, `ISO/TS 10303-1249:2004` and the like.
fn source(text: &str, tokens: &[Placed], is_element: bool) -> Option<(PathError, Mend)> {
    let range = tokens.first()?.1.cover(tokens.last()?.1);
    let is_word = |word: &str| {
        word.chars().all(|c| c.is_ascii_digit() || c.is_uppercase() || "/-–:,;.".contains(c))
    };
    let words = || text[range].split_whitespace();
    if !text[range].contains("10303") || !words().all(is_word) {
        return None;
    }
    let cited = words().collect::<Vec<_>>().join(" ");
    let place = if is_element { "MIM element" } else { "reference path" };
    let message = format!("`{cited}` is a source, not a {place}; it belongs in `source`");
    Some((PathError { range, message }, Mend::MoveToSource))
}

fn swapped(text: &str, tokens: &[Placed]) -> Option<(PathError, Mend)> {
    // With as many `<` as `>`, they are brackets: `select =<a> <b>`.
    let count = |wanted: PathKind| tokens.iter().filter(|(kind, _)| *kind == wanted).count();
    if count(OpenAngle) == count(CloseAngle) {
        return None;
    }
    tokens.windows(2).find_map(|pair| {
        let range = pair[0].1.cover(pair[1].1);
        let (written, meant) = SWAPPED.into_iter().find(|(it, _)| *it == &text[range])?;
        let message = format!("`{written}` is not an operator; it is written `{meant}`");
        Some((PathError { range, message }, Mend::Write(meant)))
    })
}

/// A run of names that is nearly `IDENTICAL MAPPING` or the like.
fn phrase(text: &str, tokens: &[Placed]) -> Option<(PathError, Mend)> {
    let mut runs = tokens.chunk_by(|a, b| a.0 == b.0).filter(|run| run[0].0 == Name);
    runs.find_map(|run| {
        let range = run[0].1.cover(run.last()?.1);
        let written = run.iter().map(|it| &text[it.1]).collect::<Vec<_>>().join(" ");
        let upper = written.to_ascii_uppercase();
        let is_near = |phrase: &&str| {
            let is_cut_short = written == upper && upper.len() > 8 && phrase.starts_with(&upper);
            is_cut_short
                || phrase.len().abs_diff(upper.len()) <= 3
                    && strsim::osa_distance(phrase, &upper) <= 3
        };
        let meant = PHRASES.into_iter().find(is_near)?;
        let message = format!("`{written}` is not a keyword; did you mean `{meant}`?");
        Some((PathError { range, message }, Mend::Write(meant)))
    })
}
