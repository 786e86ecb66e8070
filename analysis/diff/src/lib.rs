//! What changed between two editions, and whom it breaks.
//!
//! `edition` reads each side's lowered form into plain data, and `pairing` says which schemas and
//! items are the same. `compare` lists the differences of each pair and gives them their verdicts,
//! with `reach` for the rules, the users and the errors that a difference leads to.

mod compare;
mod difference;
mod edition;
mod kinds;
mod pairing;
mod reach;
#[cfg(test)]
mod tests;

use express_analysis::{Database, File};

pub use self::difference::{Compatibility, Construct, Difference, NewError, Reached};
use self::edition::{Edition, Scope};
pub use self::kinds::{ChangeKind, Direction};
use self::pairing::Pairing;

/// One edition.
#[derive(Clone, Copy)]
pub struct Side<'a> {
    pub db: &'a Database,
    /// What is compared. The database's other files only give it names, and are reached by changes.
    pub files: &'a [File],
}

pub struct Compared {
    /// By schema, item and member.
    pub differences: Vec<Difference>,
    /// The errors of the new edition that the old one lacks, as far as the differences reach.
    pub errors: Vec<NewError>,
    /// The schemas that are compared, by their latest names.
    pub schemas: Vec<String>,
}

pub fn compare(old: Side<'_>, new: Side<'_>) -> Compared {
    old.db.prime();
    new.db.prime();
    let scope = Scope::of([old, new]);
    let [old, new] = [old, new].map(|side| Edition::read(side, &scope));
    let pairing = Pairing::of(&old, &new);
    let mut found = compare::all(&pairing);
    let errors = reach::follow(&pairing, &mut found);
    let mut differences: Vec<Difference> = found.into_iter().map(|it| it.difference).collect();
    differences.sort_by_cached_key(|it| {
        let member = it.member.as_deref().map(str::to_lowercase);
        (
            it.schema.to_lowercase(),
            it.construct == Construct::Mapping,
            it.item.to_lowercase(),
            member,
        )
    });
    let names = pairing.schemas.iter().filter_map(|pair| {
        Some(
            pair.new
                .map(|it| it.ident(new.db))
                .or(pair.old.map(|it| it.ident(old.db)))?
                .to_string(),
        )
    });
    Compared { differences, errors, schemas: names.collect() }
}
