//! What stops a rename in mappings, which also see the names that are interfaced only implicitly.

use express_analysis::mapping::{module_of, table};
use express_analysis::{Database, File, Item, Location, Name, Origin, Symbol};
use express_syntax::{TextRange, TextSize};

use super::uses::Target;
use super::{Refusal, hidden_by_syntax_error, phrase, place};
use crate::text::word_at;

pub(super) fn check<'db>(
    db: &'db Database,
    target: &Target<'db>,
    new: Name,
) -> Result<(), Refusal> {
    if matches!(target.symbol, Symbol::Local(..) | Symbol::Label(..)) {
        return Ok(());
    }
    for &file in db.files().iter().filter(|it| it.origin(db) == Origin::Workspace) {
        let Some(table) = table(db, file) else { continue };
        if table.is_malformed()
            && let Some(range) = unread_use(db, file, target.name())
        {
            return Err(hidden_by_syntax_error(db, target, Location { file, range }));
        }
        if let Symbol::Item(item) = target.symbol
            && let Some((other, range)) = rival(db, file, item, new)
        {
            let (other, place) =
                (phrase(db, Symbol::Item(other)), place(db, Location { file, range }));
            return Err(format!("At {place}, `{new}` would clash with {other}."));
        }
    }
    Ok(())
}

fn unread_use(db: &Database, file: File, name: Name) -> Option<TextRange> {
    let text = file.text(db).to_ascii_lowercase();
    let starts =
        text.match_indices(name.as_str()).filter_map(|(at, _)| TextSize::try_from(at).ok());
    let mut words = starts.filter_map(|at| word_at(&text, at));
    words.find(|&word| {
        text[word] == *name.as_str() && file.occurrences_at(db, word.start()).is_empty()
    })
}

/// An item called `new` that one side of the module has beside `item`, and where either is named.
fn rival<'db>(
    db: &'db Database,
    file: File,
    item: Item<'db>,
    new: Name,
) -> Option<(Item<'db>, TextRange)> {
    let module = module_of(db, file);
    let mut named = file.occurrences_in(db, TextRange::up_to(TextSize::of(file.text(db))));
    named.retain(
        |it| matches!(it.symbol, Symbol::Item(other) if other == item || other.name(db) == new),
    );
    named.first()?;
    let mut sides = [module.arm, module.mim].into_iter().flatten().filter(|it| it.sees(db, item));
    sides.find_map(|schema| {
        let &other = schema.interfaced(db).iter().find(|it| **it != item && it.name(db) == new)?;
        let is_either = |symbol| [item, other].map(Symbol::Item).contains(&symbol);
        Some((other, named.iter().find(|it| is_either(it.symbol))?.range))
    })
}
