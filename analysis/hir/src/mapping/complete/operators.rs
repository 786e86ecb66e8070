//! An operator that has been begun. The item replaces all of it, since XML spells `<` as `&lt;`.

use super::{CompletionKind, Completions, Site};

const SPELLINGS: [&str; 7] = ["&lt;", "&gt;", "<", ">", "-", "=", "*"];
const UNFINISHED_ESCAPES: [&str; 5] = ["&lt", "&gt", "&l", "&g", "&"];

/// The operators that begin with what is before the cursor. `None` unless one is unfinished there.
pub(super) fn begun<'db>(site: Site<'_, 'db>) -> Option<Completions<'db>> {
    let without_escape = UNFINISHED_ESCAPES.iter().find_map(|it| site.before.strip_suffix(it));
    let mut earlier = without_escape.unwrap_or(site.before);
    for _ in 0..2 {
        earlier = SPELLINGS.iter().find_map(|it| earlier.strip_suffix(it)).unwrap_or(earlier);
    }
    let written = &site.before[earlier.len()..];
    if !written.starts_with(['<', '-', '=', '*', '&']) {
        return None;
    }
    let rest = ["&gt;", ">", "-", "=", "*"].iter().find_map(|it| site.after.strip_prefix(it));
    let after = rest.unwrap_or(site.after);
    let meant = written.replace("&lt;", "<").replace("&gt;", ">");
    let mut items = Site { before: &format!("{earlier} "), after, ..site }.items()?;
    items.retain(|it| {
        it.kind == CompletionKind::Operator
            && (it.label.starts_with(&meant) || it.insert.starts_with(written))
    });
    let is_finished = matches!(&items[..], [only] if only.label == meant
        && (only.insert == written || !written.contains('<')));
    (!is_finished).then(|| Completions { range: site.range_between(earlier, after), items })
}
