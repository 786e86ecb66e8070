//! Headings and reference paths. The walk that checks a path knows which steps are valid.

use express_analysis::mapping::{self, CompletionKind as Kind};

use super::list::{Candidate, List, Relevance};
use super::{CompletionKind, Trigger};
use crate::SymbolKind;

const OPERATORS: [&str; 7] = ["->", "<-", "<=", "=>", "*>", "<*", "="];

pub(super) fn complete(list: &mut List<'_>, trigger: Trigger) {
    if trigger == Trigger::Character && !invites_list(list.before_word()) {
        return;
    }
    let Some(mut found) = mapping::completions(list.db, list.file, list.offset) else { return };
    // A `[` that begins no index begins a group, often at the end of a line.
    let is_group =
        list.before_word().ends_with('[') && found.items.iter().any(|it| it.symbol.is_some());
    if trigger == Trigger::Character && is_group {
        return;
    }
    list.set_word(found.range);
    list.keeps_order = true;
    if trigger == Trigger::Request {
        super::whole_paths::complete(list, &mut found.items);
    }
    let is_escaped = list.typed().contains('&');
    for item in found.items {
        let kind = match item.kind {
            Kind::Module => CompletionKind::Declared(SymbolKind::Schema),
            Kind::Operator => CompletionKind::Operator,
            _ => CompletionKind::Keyword,
        };
        let detail = (item.symbol.is_none() && !item.detail.is_empty()).then_some(item.detail);
        let filter = is_escaped.then(|| item.insert.clone());
        let (symbol, text, kind) = (item.symbol, Some(item.insert), Some(kind));
        let candidate = Candidate { symbol, text, filter, kind, detail, ..Candidate::default() };
        list.add(item.label, Relevance::Usual, candidate);
    }
}

/// A space does so only after an operator, and `<` only where it is likelier an operator than a tag.
fn invites_list(before: &str) -> bool {
    if let Some(before) = before.strip_suffix('<') {
        let line = before.rsplit(['\n', '\r']).next().unwrap_or_default();
        return line.ends_with(' ') && line.trim_end().ends_with(char::is_alphanumeric);
    }
    let Some(before) = before.strip_suffix(' ') else { return !before.ends_with(':') };
    let word = before.rsplit(char::is_whitespace).next().unwrap_or_default();
    let word = word.replace("&lt;", "<").replace("&gt;", ">");
    OPERATORS.iter().any(|operator| word.ends_with(operator))
}
