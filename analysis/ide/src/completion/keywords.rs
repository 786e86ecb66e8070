//! Keywords, and the snippets that they stand for, in the layout of the published modules.

use std::borrow::Cow;

use express_syntax::express::Kind;

use super::CompletionKind;
use super::expectation::Place;
use super::list::{Candidate, List, Relevance};

/// A label with `…` is a second form of the keyword before it. A keyword that can end a line has
/// only such forms, so that Enter after the whole word begins the next line.
#[rustfmt::skip]
const SNIPPETS: &[(&str, &str)] = &[
    ("SCHEMA", "SCHEMA ${1:name};\n\n$0\n\nEND_SCHEMA;"),
    ("USE FROM", "USE FROM $1;"),
    ("REFERENCE FROM", "REFERENCE FROM $1\n\t($2);"),
    ("CONSTANT …", "CONSTANT\n\t${1:name} : $2 := $3;\nEND_CONSTANT;"),
    ("ENTITY", "ENTITY ${1:name};\n\t$0\nEND_ENTITY;"),
    ("ENTITY … SUBTYPE OF", "ENTITY ${1:name}\n\tSUBTYPE OF ($2);$0\nEND_ENTITY;"),
    ("TYPE", "TYPE ${1:name} = $2;\nEND_TYPE;"),
    ("TYPE … ENUMERATION", "TYPE ${1:name} = ENUMERATION OF\n\t($2);\nEND_TYPE;"),
    ("TYPE … SELECT", "TYPE ${1:name} = SELECT\n\t($2);\nEND_TYPE;"),
    ("TYPE … EXTENSIBLE SELECT", "TYPE ${1:name} = EXTENSIBLE GENERIC_ENTITY SELECT;\nEND_TYPE;"),
    ("TYPE … SELECT BASED_ON", "TYPE ${1:name} = SELECT BASED_ON $2 WITH\n\t($3);\nEND_TYPE;"),
    ("SUBTYPE_CONSTRAINT", "SUBTYPE_CONSTRAINT ${1:name} FOR $2;\n\t$0\nEND_SUBTYPE_CONSTRAINT;"),
    ("FUNCTION", "FUNCTION ${1:name}(${2:argument} : $3) : $4;\n\t$0\nEND_FUNCTION;"),
    ("PROCEDURE", "PROCEDURE ${1:name}(VAR ${2:argument} : $3);\n\t$0\nEND_PROCEDURE;"),
    ("RULE", "RULE ${1:name} FOR ($2);\nWHERE\n\tWR1: $3;\nEND_RULE;"),
    ("LOCAL …", "LOCAL\n\t${1:name} : $2;\nEND_LOCAL;"),
    ("IF", "IF $1 THEN\n\t$0\nEND_IF;"),
    ("CASE", "CASE $1 OF\n\t$2 : $3;\nEND_CASE;"),
    ("REPEAT", "REPEAT ${1:i} := ${2:1} TO $3;\n\t$0\nEND_REPEAT;"),
    ("REPEAT … WHILE", "REPEAT WHILE $1;\n\t$0\nEND_REPEAT;"),
    ("ALIAS", "ALIAS ${1:name} FOR $2;\n\t$0\nEND_ALIAS;"),
    ("BEGIN …", "BEGIN\n\t$0\nEND;"),
    ("RETURN", "RETURN ($1);"),
    ("QUERY …", "QUERY(${1:item} <* $2 | $3)"),
    ("SUBTYPE OF", "SUBTYPE OF ($1)"),
    ("SUPERTYPE OF", "SUPERTYPE OF ($1)"),
    ("ONEOF …", "ONEOF ($1)"),
    ("TOTAL_OVER", "TOTAL_OVER ($1);"),
    ("SET", "SET[${1:1}:${2:?}] OF $0"),
    ("LIST", "LIST[${1:1}:${2:?}] OF $0"),
    ("BAG", "BAG[${1:1}:${2:?}] OF $0"),
    ("ARRAY", "ARRAY[${1:1}:$2] OF $0"),
];

pub(super) fn offer(list: &mut List<'_>, keywords: &[&'static str]) {
    let rest = list.after_word().split(['\n', '\r']).next().unwrap_or_default().trim();
    // Otherwise what the snippet would add is already there.
    let has_room = |snippet: &str| match snippet.contains(';') {
        true => rest.is_empty() || rest.starts_with("--"),
        false => rest.is_empty() || rest.starts_with([';', ')', ']', ',', '-']),
    };
    let is_lower_case = has_lower_case_keywords(list);
    let cased = |text: &'static str| match is_lower_case {
        true => Cow::Owned(text.to_lowercase()),
        false => Cow::Borrowed(text),
    };
    for &keyword in keywords {
        let forms = SNIPPETS.iter().filter(|(label, snippet)| {
            label.split(" …").next() == Some(keyword) && has_room(snippet)
        });
        let word = cased(keyword);
        for &(label, snippet) in forms {
            let (text, snippet) = (Some(word.to_string()), Some(cased(snippet)));
            let kind = (label != keyword).then_some(CompletionKind::Snippet);
            list.add(
                cased(label),
                Relevance::Usual,
                Candidate { text, snippet, kind, ..Candidate::default() },
            );
        }
        let is_closer = keyword.starts_with("END") && !rest.starts_with(';');
        let text = is_closer.then(|| format!("{word};"));
        list.add(word, Relevance::Usual, Candidate { text, ..Candidate::default() });
    }
}

/// As the file's first `SCHEMA` says.
fn has_lower_case_keywords(list: &List<'_>) -> bool {
    let first = list.file.parse(list.db).root().children().find_map(|it| it.token(Kind::SchemaKw));
    first.is_some_and(|it| it.text() == "schema" && it.range() != list.word)
}

/// The next free `WRn` or `URn`.
pub(super) fn offer_label(list: &mut List<'_>, place: &Place<'_>) {
    let Some(clause) = place.open.last().filter(|_| place.begins_member()) else { return };
    let stem = match clause.kind() {
        Kind::WhereClause => "WR",
        Kind::UniqueClause => "UR",
        _ => return,
    };
    let labels = clause.children().filter_map(|rule| rule.token(Kind::Name));
    let numbers = labels.filter(|label| label.range() != list.word).filter_map(|label| {
        label.text().to_ascii_uppercase().strip_prefix(stem)?.parse::<u32>().ok()
    });
    let label = format!("{stem}{}", numbers.max().unwrap_or(0).saturating_add(1));
    let text = (!list.after_word().trim_start().starts_with(':')).then(|| format!("{label}: "));
    list.add(label, Relevance::Expected, Candidate { text, ..Candidate::default() });
}
