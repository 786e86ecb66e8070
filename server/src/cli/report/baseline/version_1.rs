//! Finding today's findings in a baseline of version 1.
//!
//! There `at` is the first word that was marked, and `about` the first text that the message
//! quoted. Messages have been reworded since, and some findings mark other text or have another
//! code. So `about` only chooses among entries, unless nothing else tells them apart.

use express_analysis::Code;

use super::pairing::Pairing;
use crate::cli::report::{Finding, words};

/// Findings of these codes share one place, and differ in the symbol that they are about.
const TOLD_APART_BY_SYMBOL: [&str; 2] = ["mapping-missing-entry", "name-clash"];

/// Pairs of codes of that time: some findings of the first now have the second.
const MOVED: [(&str, &str); 2] = [
    ("mapping-not-interfaced", "path-wrong-start"),
    ("string-wrong-schema", "string-absent-schema"),
];

/// A finding with any other code may have had any of these.
const CODES_OF_THAT_TIME: &str = "\
    aggregate-kind ambiguous-name ambiguous-schema argument-count cyclic-declaration \
    cyclic-select duplicate-case-label duplicate-declaration duplicate-member duplicate-schema \
    empty-select empty-type exclusive-types file-too-large generalised-attribute \
    implicit-enumeration-item inherited-name interleaved-prose internal-error invalid-bounds \
    invalid-extension invalid-interface invalid-inverse invalid-manifest invalid-operand \
    invalid-qualifier invalid-redeclaration invalid-return invalid-suppression limit-exceeded \
    mapping-broken-link mapping-element-mismatch mapping-empty-entry mapping-indirect-module \
    mapping-malformed mapping-missing-entry mapping-not-interfaced mapping-not-related \
    mapping-unknown-attribute mapping-unknown-case mapping-unknown-field mapping-unknown-name \
    mapping-unknown-rule mapping-without-schema mapping-wrong-assertion mapping-wrong-module \
    misplaced-self misplaced-statement missing-return name-clash naming-style never-true \
    not-a-subtype not-assignable not-express not-in-select not-text out-of-range outside-group \
    path-broken path-invalid-index path-invalid-value path-loose-step path-missing-index \
    path-not-a-member path-reversed-operator path-syntax path-unordered-index path-value-quotes \
    path-wrong-end path-wrong-start path-wrong-target rule-without-self string-absent-schema \
    string-case string-unresolved string-wrong-schema symlink-loop syntax-character \
    syntax-error syntax-literal syntax-reserved-word syntax-unterminated type-mismatch \
    undeclared-type-label unknown-attribute unknown-enumeration-item unlabelled-generic \
    unlisted-population unreadable-file unresolved-import unresolved-link unresolved-name \
    unresolved-schema unresolved-tag unused-parameter unused-reference unused-suppression \
    unused-use unused-variable wrong-kind \
";

pub(super) fn pair(pairing: &mut Pairing<'_>) {
    let needs_symbol = |code: &str| TOLD_APART_BY_SYMBOL.contains(&code);
    pairing.by(
        |it| Some((&*it.code, it.facts.at.clone(), it.facts.about.clone())),
        |it| quoted(it).map(|about| (it.code.name(), first_marked_word(it), about)),
    );
    pairing.by(
        |it| needs_symbol(&it.code).then(|| (&*it.code, words(&it.facts.about).next_back())),
        |it| [(it.code.name(), words(&it.facts.about).next_back())],
    );
    pairing.by(
        |it| (!needs_symbol(&it.code)).then(|| (&*it.code, it.facts.at.clone())),
        |it| [(it.code.name(), first_marked_word(it))],
    );
    pairing.by(
        |it| (!needs_symbol(&it.code)).then(|| (&*it.code, it.facts.at.clone())),
        |it| {
            let moved = MOVED.iter().filter(|(_, now)| *now == it.code.name()).map(|it| it.0);
            let codes = moved.chain(it.code.split_from().map(Code::name)).chain([it.code.name()]);
            codes.flat_map(|code| nearby_words(it).into_iter().map(move |word| (code, word)))
        },
    );
    pairing.by(
        |it| (!needs_symbol(&it.code)).then(|| it.facts.at.clone()),
        |it| match CODES_OF_THAT_TIME.split(' ').any(|code| code == it.code.name()) {
            true => Vec::new(),
            false => nearby_words(it),
        },
    );
}

fn quoted(finding: &Finding) -> impl Iterator<Item = String> {
    finding.message.split('`').skip(1).step_by(2).chain([""]).map(str::to_lowercase)
}

fn marked(finding: &Finding) -> &str {
    finding.site.excerpt.as_ref().map_or("", |excerpt| &excerpt.text[excerpt.marked.clone()])
}

fn first_marked_word(finding: &Finding) -> String {
    words(marked(finding)).next().unwrap_or_default().to_lowercase()
}

/// The words that the finding may have begun with. A parser may blame any token of the line.
fn nearby_words(finding: &Finding) -> Vec<String> {
    let found: Vec<&str> = match &finding.site.excerpt {
        Some(excerpt) if finding.code.name().contains("syntax") => {
            words(&excerpt.text).chain([""]).collect()
        }
        _ if words(marked(finding)).next().is_none() => vec![""],
        _ => words(marked(finding)).collect(),
    };
    found.into_iter().map(str::to_lowercase).collect()
}
