//! Finds declarations anywhere in a project from a few letters of their name.

use express_analysis::{Database, Db, Location, Origin};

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
    fit: Fit,
    is_member: bool,
    is_in_library: bool,
    length: usize,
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
            if let Some(fit) = fit(query, name).filter(|_| fit(owner_query, owner).is_some()) {
                found.push(Match {
                    name: name.to_owned(),
                    kind: declared.kind,
                    container: owners[..=usize::from(is_member)].join("."),
                    place: Location { file, range: declared.name.range() },
                    rank: Rank { fit, is_member, is_in_library, length: name.len() },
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
