//! Finds declarations anywhere in a project from a few letters of their name.

use std::cmp::Reverse;

use express_analysis::{Database, Db, Location, Name, Origin};

use crate::SymbolKind;
use crate::declared::Declared;
use crate::fuzzy::{Fit, fit};

pub struct Match {
    pub name: String,
    pub kind: SymbolKind,
    /// `schema` or `schema.entity`; empty for a schema.
    pub container: String,
    pub place: Location,
    /// Lower is better.
    pub rank: Rank,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    /// The worse of the fits of name and owner, and then that of the name.
    fits: [Fit; 2],
    is_member: bool,
    /// Initials fit many names equally well, and the root of a hierarchy is the likeliest.
    subtypes: Reverse<usize>,
    is_in_library: bool,
    length: usize,
    owner_fit: Fit,
}

/// The best `limit` matches, best first. In `owner.name`, the first part narrows the search.
pub fn search(db: &Database, query: &str, limit: usize) -> Vec<Match> {
    let query = query.trim().to_ascii_lowercase().replace(' ', "_");
    let (owner_query, query) = query.rsplit_once('.').unwrap_or(("", &query));
    let owner_query = owner_query.rsplit('.').next().unwrap_or_default();
    let mut found = Vec::new();
    for &file in db.files() {
        db.unwind_if_revision_cancelled();
        let is_in_library = file.origin(db) == Origin::Library;
        let mut consider = |declared: Declared<'_>, owners: [&str; 2], is_member: bool| {
            let owner = owners[usize::from(is_member)];
            let name = declared.name.text();
            let owner_fit =
                || if owner_query.is_empty() { Some(Fit::Exact) } else { fit(owner_query, owner) };
            if let Some(fit) = fit(query, name)
                && let Some(owner_fit) = owner_fit()
            {
                let subtypes = || {
                    let schema = file.schema_at(db, declared.name.range().start())?;
                    Some(schema.lookup(db, Name::new(name)).item()?.subtypes(db).count())
                };
                let is_contested = fit == Fit::Initials && declared.kind == SymbolKind::Entity;
                let subtypes = Reverse(is_contested.then(subtypes).flatten().unwrap_or(0));
                let (fits, length) = ([fit.max(owner_fit), fit], name.len());
                found.push(Match {
                    name: name.to_owned(),
                    kind: declared.kind,
                    container: owners[..=usize::from(is_member)].join("."),
                    place: Location { file, range: declared.name.range() },
                    rank: Rank { fits, is_member, subtypes, is_in_library, length, owner_fit },
                });
            }
        };
        for schema in Declared::schemas(file.parse(db).root()) {
            consider(schema, ["", ""], false);
            for item in schema.members() {
                let owners = [schema.name.text(), item.name.text()];
                consider(item, owners, false);
                let members = item.members().into_iter().filter(|it| it.kind != SymbolKind::Label);
                members.for_each(|member| consider(member, owners, true));
            }
        }
    }
    found.sort_by_key(|found| found.rank);
    found.truncate(limit);
    found
}
