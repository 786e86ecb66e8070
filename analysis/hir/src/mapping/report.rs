//! Where the checks put what they find.

use express_syntax::TextRange;
use rustc_hash::FxHashSet;

use crate::diagnostics::Finding;
use crate::diagnostics::codes::mapping::NOT_INTERFACED;
use crate::{Db, Ident, Item, Occurrence, Role, Symbol, closest};

/// Each suggestion searches every visible name, so a file full of unknown names gets only so many.
const MAX_SUGGESTIONS: usize = 200;

/// How many names a message lists.
const MAX_LISTED: usize = 8;

#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub(super) struct Report<'db> {
    pub(super) findings: Vec<Finding<'db>>,
    pub(super) occurrences: Vec<Occurrence<'db>>,
    /// One USE FROM mends every mention of an item, so only the first is reported.
    pub(super) not_interfaced: FxHashSet<Item<'db>>,
    suggestions: usize,
}

impl<'db> Report<'db> {
    /// For a walk whose findings nobody will read.
    pub(super) fn unread() -> Report<'db> {
        Report { suggestions: MAX_SUGGESTIONS, ..Report::default() }
    }

    pub(super) fn add(&mut self, finding: Finding<'db>) {
        self.findings.push(finding);
    }

    /// A name that is wrong where it stands is not worth interfacing.
    pub(super) fn withdraw_import(&mut self, range: TextRange, item: Item<'db>) {
        let is_import =
            |it: &mut Finding<'db>| it.code == NOT_INTERFACED && range.contains_range(it.range);
        if self.findings.pop_if(is_import).is_some() {
            self.not_interfaced.remove(&item);
        }
    }

    pub(super) fn refer(&mut self, range: TextRange, symbol: Symbol<'db>) {
        self.occurrences.push(Occurrence { range, symbol, role: Role::Mapping });
    }

    pub(super) fn closest<I: IntoIterator<Item = Ident>>(
        &mut self,
        written: &str,
        candidates: impl FnOnce() -> I,
    ) -> Option<Ident> {
        self.suggestions += 1;
        (self.suggestions <= MAX_SUGGESTIONS).then(|| closest(written, candidates()))?
    }
}

/// "`a`, `b` and `c`", cut short if long.
pub(super) fn listed(names: impl IntoIterator<Item = impl ToString>, conjunction: &str) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<String> = Vec::new();
    for name in names.by_ref() {
        let name = format!("`{}`", name.to_string());
        if !shown.contains(&name) {
            shown.push(name);
        }
        if shown.len() == MAX_LISTED {
            break;
        }
    }
    match names.count() {
        0 => {}
        more => shown.push(format!("{more} more")),
    }
    match shown.split_last() {
        None => "nothing".to_owned(),
        Some((only, [])) => only.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

pub(super) fn listed_items<'db>(db: &'db dyn Db, items: &[Item<'db>], conjunction: &str) -> String {
    listed(items.iter().map(|item| item.ident(db)), conjunction)
}

impl<'db> Finding<'db> {
    pub(super) fn with_declaration(self, db: &'db dyn Db, item: Item<'db>) -> Finding<'db> {
        self.related(Symbol::Item(item), format!("`{}` is declared here", item.ident(db)))
    }
}
