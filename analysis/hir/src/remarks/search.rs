//! Finding remarks by their text.

use express_syntax::TextSize;
use express_syntax::express::Token;

use crate::{Db, File};

/// The remarks that hold one of `needles`, which are the marks of tags, links or orders. A search
/// of the text spares a walk of the whole tree.
pub fn remarks_with<'db>(db: &'db dyn Db, file: File, needles: &[&str]) -> Vec<Token<'db>> {
    if !file.parse(db).may_address_tools() {
        return Vec::new();
    }
    let (text, root) = (file.text(db).as_bytes(), file.parse(db).root());
    let found = needles.iter().flat_map(|needle| memchr::memmem::find_iter(text, needle));
    let mut offsets: Vec<_> = found.filter_map(|offset| TextSize::try_from(offset).ok()).collect();
    offsets.sort_unstable();
    let (mut remarks, mut passed) = (Vec::new(), TextSize::new(0));
    for offset in offsets {
        if let Some(token) = (offset >= passed).then(|| root.token_at(offset)).flatten() {
            passed = token.range().end();
            remarks.extend(token.kind().is_remark().then_some(token));
        }
    }
    remarks
}

/// The text between the delimiters, which starts two bytes into the remark.
pub fn content(remark: Token<'_>) -> &str {
    let text = remark.text();
    let embedded = text.strip_prefix("(*").map(|rest| rest.strip_suffix("*)").unwrap_or(rest));
    embedded.or(text.strip_prefix("--")).unwrap_or_default()
}
