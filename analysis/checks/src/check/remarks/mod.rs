//! Remarks that mean something: tags and links of annotated EXPRESS, and suppressions.

mod annotations;
mod suppression;
mod tag;

use express_syntax::TextSize;
use express_syntax::express::{Element, Node, Token};

pub(crate) use self::annotations::annotations_in;
pub(super) use self::suppression::suppress;
use crate::{Db, File};

/// The remarks that hold one of `needles`. A search of the text spares a walk of the whole tree.
fn remarks_with<'db>(db: &'db dyn Db, file: File, needles: &[&str]) -> Vec<Token<'db>> {
    let text = file.text(db).as_bytes();
    let found = needles.iter().flat_map(|needle| memchr::memmem::find_iter(text, needle));
    let mut offsets: Vec<_> = found.filter_map(|offset| TextSize::try_from(offset).ok()).collect();
    offsets.sort_unstable();
    let mut remarks = Vec::new();
    collect(file.parse(db).root(), &mut offsets.as_slice(), &mut remarks);
    remarks
}

fn collect<'db>(node: Node<'db>, offsets: &mut &[TextSize], remarks: &mut Vec<Token<'db>>) {
    for element in node.elements() {
        let end = element.range().end();
        match (offsets.first(), element) {
            (None, _) => return,
            (Some(&next), _) if next >= end => {}
            (_, Element::Node(child)) => collect(child, offsets, remarks),
            (_, Element::Token(token)) => {
                remarks.extend(token.kind().is_remark().then_some(token));
                *offsets = &offsets[offsets.partition_point(|&offset| offset < end)..];
            }
        }
    }
}

/// The text between the delimiters, which starts two bytes into the remark.
fn content(remark: Token<'_>) -> &str {
    let text = remark.text();
    let embedded = text.strip_prefix("(*").map(|rest| rest.strip_suffix("*)").unwrap_or(rest));
    embedded.or(text.strip_prefix("--")).unwrap_or_default()
}
