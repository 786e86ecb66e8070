//! The names in headings, rules and links.

use rowan::TextRange;

use super::Text;
use super::node::range;

const LINK: &str = "<<express:";

/// A name and its place in the file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    pub text: String,
    pub range: TextRange,
}

impl Word {
    pub(super) fn of(text: &Text, part: &str) -> Word {
        let part = part.trim();
        let start = part.as_ptr().addr() - text.as_str().as_ptr().addr();
        Word { text: part.to_owned(), range: text.in_file(range(start, start + part.len())) }
    }

    pub(super) fn whole(text: &Text) -> Word {
        Word::of(text, text.as_str())
    }
}

/// `name`, `SELF\Supertype.name`, or a link to `Schema.name` or `Schema.Entity.name`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reference {
    pub schema: Option<Word>,
    /// The entity of a link to an attribute.
    pub owner: Option<Word>,
    /// The supertype after `SELF\`.
    pub supertype: Option<Word>,
    pub name: Word,
    /// The name after `RENAMED`.
    pub renamed: Option<Word>,
    /// A link's label, when it repeats the name.
    pub label: Option<Word>,
}

impl Reference {
    /// The whole of a heading's value.
    pub(super) fn heading(text: &Text) -> Reference {
        let value = text.as_str().trim();
        match links(value).next() {
            Some((whole, inside)) if whole.len() == value.len() => Reference::link(text, inside),
            _ => Reference::parse(text, value, false),
        }
    }

    /// The names and links in a list.
    pub(super) fn list(text: &Text) -> Vec<Reference> {
        let mut found: Vec<Reference> = Vec::new();
        let mut words = |part: &str, link: Option<&str>| {
            let words = part.split(|c: char| c.is_whitespace() || ",;()[]".contains(c));
            let names = words.filter(|word| !word.is_empty() && !word.starts_with(['#', ':']));
            found
                .extend(names.map(|name| Reference::parse(text, name.trim_end_matches('.'), true)));
            found.extend(link.map(|inside| Reference::link(text, inside)));
        };
        let mut rest = text.as_str();
        for (whole, inside) in links(text.as_str()) {
            let start = whole.as_ptr().addr() - rest.as_ptr().addr();
            words(&rest[..start], Some(inside));
            rest = &rest[start + whole.len()..];
        }
        words(rest, None);
        found
    }

    /// The links in prose.
    pub(super) fn links(text: &Text) -> impl Iterator<Item = Reference> {
        links(text.as_str()).map(|(_, inside)| Reference::link(text, inside))
    }

    /// The target of `express_ref`: `module:mim:Schema.item`.
    pub(super) fn link_end(text: &Text) -> Reference {
        let value = text.as_str().trim();
        match links(value).next() {
            Some((_, inside)) => Reference::link(text, inside),
            None => Reference::parse(text, value.splitn(3, ':').last().unwrap_or(value), true),
        }
    }

    fn link(text: &Text, inside: &str) -> Reference {
        let (target, label) = inside.split_once(',').map_or((inside, None), |(a, b)| (a, Some(b)));
        let mut link = Reference::parse(text, target, true);
        let label = label.filter(|label| label.trim().eq_ignore_ascii_case(&link.name.text));
        link.label = label.map(|label| Word::of(text, label));
        link
    }

    fn parse(text: &Text, target: &str, qualified: bool) -> Reference {
        let word = |part: &str| Word::of(text, part);
        let (target, renamed) = match target.to_ascii_uppercase().find(" RENAMED ") {
            Some(at) => (&target[..at], Some(word(&target[at + " RENAMED ".len()..]))),
            None => (target, None),
        };
        let mut parts: Vec<&str> = target.splitn(4, '.').collect();
        let name = word(parts.pop().unwrap_or(target));
        let supertype = parts.last().and_then(|part| part.split_once('\\')).map(|(_, it)| word(it));
        if supertype.is_some() {
            parts.pop();
        }
        let mut parts = parts.into_iter().map(word);
        let schema = if qualified { parts.next() } else { None };
        Reference { schema, owner: parts.next_back(), supertype, name, renamed, label: None }
    }
}

/// Each link, and what stands between its `<<express:` and `>>`.
fn links(mut rest: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let is_link = |at: &usize| {
            rest.get(*at..at + LINK.len()).is_some_and(|start| start.eq_ignore_ascii_case(LINK))
        };
        let start = rest.match_indices('<').map(|(at, _)| at).find(is_link)?;
        let end = start + rest[start..].find(">>")?;
        let link = (&rest[start..end + 2], &rest[start + LINK.len()..end]);
        rest = &rest[end + 2..];
        Some(link)
    })
}
