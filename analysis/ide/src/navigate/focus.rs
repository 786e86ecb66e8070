//! What a diagram is opened at.

use express_analysis::{Database, File, Item};
use express_syntax::TextSize;

use crate::target::Target;

/// The entity or type that is named at `offset`, or else declared around it.
pub fn named_type_at(db: &Database, file: File, offset: TextSize) -> Option<Item<'_>> {
    let target = Target::at(db, file, offset);
    let named = target.iter().flat_map(Target::items);
    named.chain(file.item_at(db, offset)).find(|item| item.kind(db).is_named_type())
}
