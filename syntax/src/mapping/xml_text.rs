//! Character and entity references. Only the file's own entities are expanded: nothing is fetched.

use rustc_hash::FxHashMap;

use super::node::range;
use super::text::Quoting;
use super::{MAX_EXPANSION, Problem, ProblemKind, Text};

const MAX_ENTITY_DEPTH: usize = 16;

#[derive(Default)]
pub(super) struct Entities<'a> {
    declared: FxHashMap<&'a str, &'a str>,
    /// With a DOCTYPE, an unknown entity may be declared in a file that is not read.
    pub(super) has_doctype: bool,
    spent: usize,
}

impl<'a> Entities<'a> {
    pub(super) fn declare(&mut self, name: &'a str, value: &'a str) {
        self.declared.entry(name).or_insert(value);
    }

    /// Appends `raw`, which starts at `at` in the file, and returns the first mistake in it.
    pub(super) fn decode(&mut self, raw: &str, at: usize, text: &mut Text) -> Option<Problem> {
        let mut problem: Option<Problem> = None;
        let mut done = 0;
        for (start, _) in raw.match_indices('&') {
            let Some(name) = reference(&raw[start..]) else {
                problem.get_or_insert_with(|| unescaped('&', at + start));
                continue;
            };
            text.push_literal(&raw[done..start], at + done, Quoting::Xml);
            done = start + name.len() + 2;
            let source = range(at + start, at + done);
            let mut value = String::new();
            if let Err(message) = self.expand(name, 0, &mut value) {
                problem.get_or_insert(Problem::new(ProblemKind::Malformed, source, message));
                value = " ".into();
            }
            let quoting = if character(name).is_some() { Quoting::Xml } else { Quoting::Expanded };
            text.push_escaped(&value, source, quoting);
        }
        text.push_literal(&raw[done..], at + done, Quoting::Xml);
        problem
    }

    fn expand(&mut self, name: &str, depth: usize, value: &mut String) -> Result<(), String> {
        if let Some(c) = character(name) {
            value.push(c);
            return Ok(());
        }
        let Some(mut rest) = self.declared.get(name).copied() else {
            match name {
                _ if name.starts_with('#') => return Err(format!("`&{name};` is not a character")),
                _ if !self.has_doctype => {
                    return Err(format!("the entity `&{name};` is not declared"));
                }
                "nbsp" => value.push(' '),
                _ => value.extend(["&", name, ";"]),
            }
            return Ok(());
        };
        self.spent += rest.len() + 16;
        if depth >= MAX_ENTITY_DEPTH {
            return Err(format!("entities are nested more than {MAX_ENTITY_DEPTH} deep"));
        } else if self.spent > MAX_EXPANSION {
            return Err(format!("entities expand to more than {} MiB", MAX_EXPANSION >> 20));
        }
        while let Some(start) = rest.find('&') {
            let Some(inner) = reference(&rest[start..]) else { break };
            value.push_str(&rest[..start]);
            self.expand(inner, depth + 1, value)?;
            rest = &rest[start + inner.len() + 2..];
        }
        value.push_str(rest);
        Ok(())
    }
}

pub(super) fn unescaped(c: char, at: usize) -> Problem {
    let escape = if c == '<' { "&lt;" } else { "&amp;" };
    let message = format!("in XML text, `{c}` is written `{escape}`");
    let problem = Problem::new(ProblemKind::Malformed, range(at, at + 1), message);
    Problem { replacement: Some(escape.into()), ..problem }
}

/// The name in the `&name;` that `text` starts with.
fn reference(text: &str) -> Option<&str> {
    let end = 1 + text[1..].find(|c: char| !c.is_alphanumeric() && !"#_-.:".contains(c))?;
    (end > 1 && text[end..].starts_with(';')).then(|| &text[1..end])
}

fn character(name: &str) -> Option<char> {
    let code = match name {
        "lt" => return Some('<'),
        "gt" => return Some('>'),
        "amp" => return Some('&'),
        "apos" => return Some('\''),
        "quot" => return Some('"'),
        _ => match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => name.strip_prefix('#')?.parse(),
        },
    };
    char::from_u32(code.ok()?).filter(|&c| c != '\0')
}
