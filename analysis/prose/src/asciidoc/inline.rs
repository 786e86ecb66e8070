//! Marks and links within a paragraph.

use crate::piece::{Mark, Piece, Prose};

/// What opens and closes each mark, and whether it counts only around whole words: `a_b` and
/// `2 * 3` are text.
const MARKS: [(&str, Mark, bool); 7] = [
    ("`", Mark::Code, false),
    ("**", Mark::Strong, false),
    ("*", Mark::Strong, true),
    ("__", Mark::Emphasis, true),
    ("_", Mark::Emphasis, true),
    ("^", Mark::Superscript, false),
    ("~", Mark::Subscript, false),
];

pub fn words(source: &str) -> Prose {
    Words { rest: source, absent: Vec::new(), is_in_link: false }.all()
}

struct Words<'a> {
    rest: &'a str,
    /// The closing marks that the rest lacks. To look for each again would take quadratic time.
    absent: Vec<&'static str>,
    is_in_link: bool,
}

impl<'a> Words<'a> {
    fn all(mut self) -> Prose {
        let mut pieces: Prose = Vec::new();
        let mut plain = String::new();
        let mut flush = |plain: &mut String, piece: Option<Piece>| {
            let text = html_escape::decode_html_entities(plain).replace('\n', " ");
            pieces.extend((!text.is_empty()).then_some(Piece::Text(text)).into_iter().chain(piece));
            plain.clear();
        };
        while let Some(c) = self.rest.chars().next() {
            let is_in_word: bool = plain.ends_with(|c: char| c.is_alphanumeric() || c == '_');
            if let Some(piece) = self.link(is_in_word).or_else(|| self.marked(is_in_word)) {
                flush(&mut plain, Some(piece));
            } else if c == '\\' && self.rest[1..].starts_with(['*', '_', '`', '^', '~', '<']) {
                plain.push_str(&self.rest[1..2]);
                self.rest = &self.rest[2..];
            } else {
                plain.push(c);
                self.rest = &self.rest[c.len_utf8()..];
            }
        }
        flush(&mut plain, None);
        pieces
    }

    fn inner(&self, source: &str, is_link: bool) -> Prose {
        Words { rest: source, absent: Vec::new(), is_in_link: self.is_in_link || is_link }.all()
    }

    /// Takes what stands between `open` and the first `close` that `closes` accepts, given what
    /// precedes and what follows it.
    fn between(
        &mut self,
        open: &str,
        close: &'static str,
        closes: impl Fn(&str, &str) -> bool,
    ) -> Option<&'a str> {
        let inside: &str =
            self.rest.strip_prefix(open).filter(|_| !self.absent.contains(&close))?;
        let split = |(at, _): (usize, &str)| (&inside[..at], &inside[at + close.len()..]);
        let Some((content, after)) =
            inside.match_indices(close).map(split).find(|&(content, after)| closes(content, after))
        else {
            self.absent.push(close);
            return None;
        };
        self.rest = after;
        Some(content)
    }

    fn marked(&mut self, is_in_word: bool) -> Option<Piece> {
        if let Some(after) = self.rest.strip_prefix(" +\n") {
            self.rest = after;
            return Some(Mark::LineBreak.around(Vec::new()));
        }
        let rest: &str = self.rest;
        MARKS.into_iter().find_map(|(sign, mark, is_around_words)| {
            let inside: &str = rest.strip_prefix(sign)?;
            let is_script: bool = matches!(mark, Mark::Subscript | Mark::Superscript);
            let ends_word = |c: char| c.is_whitespace() || sign.starts_with(c);
            if is_around_words && is_in_word
                || inside.starts_with(ends_word)
                || is_script && !inside.trim_start_matches(|c| !ends_word(c)).starts_with(sign)
            {
                return None;
            }
            let content: &str = self.between(sign, sign, |content, after| {
                !is_around_words
                    || !content.ends_with(char::is_whitespace)
                        && !after.starts_with(char::is_alphanumeric)
            })?;
            Some(match mark {
                Mark::Code if !content.starts_with("<<") => mark.on(content),
                _ => mark.around(self.inner(content, false)),
            })
        })
    }

    fn link(&mut self, is_in_word: bool) -> Option<Piece> {
        let is_unescaped = |content: &str, _: &str| !content.ends_with('\\');
        if let Some(formula) = self.between("stem:[", "]", is_unescaped) {
            return Some(Mark::Formula.on(formula.replace("\\]", "]")));
        } else if self.is_in_link {
            return None;
        }
        let is_target = |it: &str| it.starts_with(char::is_alphabetic);
        if self.rest.strip_prefix("<<").is_some_and(is_target) {
            let link: &str = self.between("<<", ">>", |_, _| true)?;
            let (target, label) = link.split_once(',').unwrap_or((link, ""));
            let (target, label) = (target.trim(), label.trim());
            let or = |other: &'a str| if label.is_empty() { other } else { label };
            return Some(match target.strip_prefix("express:") {
                Some(path) => Mark::Name(path.into()).on(or(path.rsplit('.').next()?)),
                None => Piece::Text(or(target).to_owned()),
            });
        }
        let starts = ["https://", "http://", "mailto:", "link:", "image::", "image:"];
        let start: &str = starts.into_iter().find(|it| !is_in_word && self.rest.starts_with(it))?;
        let end = self.rest.find(|c: char| c.is_whitespace() || "[<>\"".contains(c));
        let (whole, after) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = after;
        let label: Option<&str> = self.between("[", "]", is_unescaped);
        let address: &str = whole.strip_prefix("link:").unwrap_or(whole);
        Some(match label {
            Some(label) if start.starts_with("image") => {
                Mark::Picture(whole[start.len()..].into()).on(label.split(',').next()?)
            }
            Some("") => Mark::Address(address.into()).on(address),
            Some(label) => Mark::Address(address.into()).around(self.inner(label, true)),
            None if start.starts_with("http") => self.bare_address(whole),
            None => Piece::Text(whole.to_owned()),
        })
    }

    /// The stop that ends a sentence is no part of an address.
    fn bare_address(&self, whole: &str) -> Piece {
        let address: &str = whole.trim_end_matches(['.', ',', ';', ':', ')', '!', '?']);
        Mark::Address(address.into()).on(whole)
    }
}
