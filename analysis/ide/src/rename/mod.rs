//! Gives a name a new spelling wherever it is used, or says why that would change the meaning.

mod accesses;
mod clash;
mod closing;
mod mappings;
mod namesakes;
mod spelling;
#[cfg(test)]
mod tests;
mod uses;

use express_analysis::{Database, Edit, File, Location, Name, Origin, Symbol};
use express_syntax::express::is_reserved;
use express_syntax::{TextRange, TextSize};

use self::uses::Target;

/// A sentence for the user.
pub type Refusal = String;

/// Whether a file of a library may be edited after all, being part of another open project.
pub type IsOwned<'a> = &'a dyn Fn(File) -> bool;

/// The name at the cursor, and its spelling where it is declared. `None` if there is no name.
pub fn prepare(
    db: &Database,
    file: File,
    offset: TextSize,
    is_owned: IsOwned<'_>,
) -> Result<Option<(TextRange, String)>, Refusal> {
    let target = Target::at(db, file, offset, is_owned)?;
    Ok(target.map(|target| (target.cursor, target.spelling.to_owned())))
}

/// Where the name at the cursor is declared: the place from which other projects rename it.
pub fn declaration(db: &Database, file: File, offset: TextSize) -> Option<Location> {
    Target::at(db, file, offset, &|_| true).ok()??.symbol.location(db)
}

/// The edits, sorted by file and position.
pub fn rename(
    db: &Database,
    file: File,
    offset: TextSize,
    new: &str,
    is_owned: IsOwned<'_>,
) -> Result<Vec<Edit>, Refusal> {
    let target = Target::at(db, file, offset, is_owned)?;
    let target = target.ok_or("There is no name here to rename.")?;
    let new = new.trim();
    check_spelling(new)?;
    let mut uses = target.uses(db);
    if let Some(used) =
        uses.iter().find(|it| it.file.origin(db) == Origin::Library && !is_owned(it.file))
    {
        let (name, place) = (target.spelling, place(db, used.location()));
        return Err(format!("`{name}` is used in a library, which is never edited ({place})."));
    }
    if Name::new(new) != target.name() {
        clash::check(db, &target, &uses, new)?;
        mappings::check(db, &target, Name::new(new))?;
        if let Symbol::Attribute(attribute) = target.symbol {
            accesses::check(db, attribute, Name::new(new))?;
        }
    }
    uses.extend(closing::remark(db, &target));
    let edits = uses.iter().flat_map(|it| spelling::edits(db, it, target.spelling, new));
    let mut edits: Vec<Edit> = edits.filter(|it| it.file.text(db)[it.range] != it.text).collect();
    edits.sort_by_key(|edit| (edit.file.path(db), edit.range.start()));
    edits.dedup_by_key(|edit| (edit.file, edit.range));
    Ok(edits)
}

fn check_spelling(new: &str) -> Result<(), Refusal> {
    let is_name = new.starts_with(|c: char| c.is_ascii_alphabetic())
        && new.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if !is_name {
        let rule = "a name is a letter from A to Z, then such letters, digits and underscores";
        return Err(format!("`{new}` is not a name: {rule}."));
    }
    if is_reserved(new) {
        return Err(format!("`{new}` is a reserved word."));
    }
    Ok(())
}

fn hidden_by_syntax_error(db: &Database, target: &Target<'_>, location: Location) -> Refusal {
    let (old, place) = (target.spelling, place(db, location));
    format!("At {place}, a syntax error hides what `{old}` means. Mend it first.")
}

/// `folder/file:line`; most files are called `arm.exp` or `mim.exp`.
fn place(db: &Database, Location { file, range }: Location) -> String {
    let line = file.text(db)[..range.start().into()].matches('\n').count() + 1;
    let mut parts: Vec<_> =
        file.path(db).iter().rev().take(2).map(|it| it.to_string_lossy()).collect();
    parts.reverse();
    format!("{}:{line}", parts.join("/"))
}

/// `the attribute `part.id``, for a sentence.
fn phrase<'db>(db: &'db Database, symbol: Symbol<'db>) -> String {
    let location = symbol.location(db);
    let name = location.map_or("", |it| &it.file.text(db)[it.range]);
    match symbol {
        Symbol::Schema(_) => format!("the schema `{name}`"),
        Symbol::Item(item) => format!("the {} `{name}`", item.kind(db).noun()),
        Symbol::Alias(..) => format!("the interfaced name `{name}`"),
        Symbol::Attribute(it) => format!("the attribute `{}.{name}`", it.entity.ident(db)),
        Symbol::EnumerationItem(owner, _) => {
            format!("the enumeration item `{}.{name}`", owner.ident(db))
        }
        Symbol::Label(..) => format!("the label `{name}`"),
        Symbol::Local(..) => format!("the local name `{name}`"),
        Symbol::BuiltIn(it) => format!("the built-in `{}`", it.name()),
    }
}
