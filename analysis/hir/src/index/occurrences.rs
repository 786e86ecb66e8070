use std::sync::Arc;

use express_syntax::express::ast::AstNode;
use express_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::interfaces::names_in_clauses;
use crate::body::Meaning;
use crate::items::Placed;
use crate::remarks::annotations_in;
use crate::{Db, File, FileKind, Item, Member, Occurrence, Role, Symbol, input, mapping};

/// An attribute that is reached through a select or a subtype, and may be one of several. An
/// occurrence for each would make the index grow with the square of a large select.
#[derive(Clone, PartialEq, salsa::SalsaValue)]
pub struct OpenAccess<'db> {
    pub range: TextRange,
    pub role: Role,
    /// Accesses through one select share the list.
    pub members: Arc<[Member<'db>]>,
}

impl<'db> OpenAccess<'db> {
    /// One for each wanted meaning but the first.
    pub fn others(
        &self,
        is_wanted: impl Fn(Symbol<'db>) -> bool,
    ) -> impl Iterator<Item = Occurrence<'db>> {
        let mut symbols = self.members.iter().map(|it| Symbol::Attribute(it.declared));
        let mut seen = FxHashSet::from_iter(symbols.next());
        let symbols = symbols.filter(move |&it| is_wanted(it) && seen.insert(it));
        symbols.map(|symbol| Occurrence { range: self.range, symbol, role: self.role })
    }
}

/// In the order of the text, with ranges that count from the start of the top-level declaration.
#[derive(PartialEq, salsa::SalsaValue)]
struct Names<'db> {
    occurrences: Vec<Occurrence<'db>>,
    open: Vec<OpenAccess<'db>>,
}

#[salsa::tracked]
fn names_in<'db>(db: &'db dyn Db, item: Item<'db>) -> Names<'db> {
    Meaning::visit(db, item, |meaning| {
        let mut occurrences = meaning.occurrences(db);
        occurrences.sort_by_key(|it| it.range.start());
        occurrences.shrink_to_fit();
        Names { occurrences, open: meaning.open_accesses() }
    })
}

impl File {
    /// Every name that resolves, in the order of the text.
    pub fn occurrences<'db>(self, db: &'db dyn Db) -> Vec<Occurrence<'db>> {
        self.occurrences_in(db, TextRange::up_to(TextSize::of(self.text(db))))
    }

    /// Those that touch `range`. Only the declarations there are lowered.
    pub fn occurrences_in<'db>(self, db: &'db dyn Db, range: TextRange) -> Vec<Occurrence<'db>> {
        self.occurrences_where(db, range, |_| true)
    }

    /// The name at `offset` or just before it, once for each symbol that it may mean.
    pub fn occurrences_at<'db>(self, db: &'db dyn Db, offset: TextSize) -> Vec<Occurrence<'db>> {
        let mut found = self.occurrences_in(db, TextRange::empty(offset));
        let last = found.last().map(|it| it.range);
        found.retain(|it| Some(it.range) == last);
        found
    }

    /// As [`File::occurrences_in`], with only the first meaning of each access.
    #[doc(hidden)]
    pub fn first_occurrences_in<'db>(
        self,
        db: &'db dyn Db,
        range: TextRange,
    ) -> Vec<Occurrence<'db>> {
        self.occurrences_with(db, range, |_| true, Vec::new())
    }

    /// Those that touch `range`, in the order of the text.
    #[doc(hidden)]
    pub fn open_accesses_in<'db>(self, db: &'db dyn Db, range: TextRange) -> Vec<OpenAccess<'db>> {
        let mut found = Vec::new();
        for &Placed(item, whole) in touching(self.placed_items(db), range, |it| it.1) {
            let placed = |it: &OpenAccess<'db>| it.range + whole.start();
            let open = touching(&names_in(db, item).open, range, placed).iter();
            found.extend(open.map(|it| OpenAccess { range: placed(it), ..it.clone() }));
        }
        found
    }

    /// As [`File::occurrences_in`], for some symbols.
    #[doc(hidden)]
    pub fn occurrences_where<'db>(
        self,
        db: &'db dyn Db,
        range: TextRange,
        is_wanted: impl Fn(Symbol<'db>) -> bool,
    ) -> Vec<Occurrence<'db>> {
        let (mut others, mut by_list) = (Vec::new(), FxHashMap::default());
        for access in &self.open_accesses_in(db, range) {
            let wanted: &mut Vec<_> = by_list
                .entry(access.members.as_ptr())
                .or_insert_with(|| access.others(&is_wanted).collect());
            let OpenAccess { range, role, .. } = *access;
            others.extend(wanted.iter().map(|&it| Occurrence { range, role, ..it }));
        }
        self.occurrences_with(db, range, is_wanted, others)
    }

    fn occurrences_with<'db>(
        self,
        db: &'db dyn Db,
        range: TextRange,
        is_wanted: impl Fn(Symbol<'db>) -> bool,
        others: Vec<Occurrence<'db>>,
    ) -> Vec<Occurrence<'db>> {
        let touches = |other: TextRange| other.intersect(range).is_some();
        let mut found = Vec::new();
        let mut add = |occurrences: &[Occurrence<'db>], start: TextSize| {
            let wanted = occurrences.iter().filter(|it| is_wanted(it.symbol));
            let placed = wanted.map(|it| Occurrence { range: it.range + start, ..*it });
            found.extend(placed.filter(|it| touches(it.range)));
        };
        if self.kind(db) != FileKind::Express {
            add(mapping::occurrences(db, self), 0.into());
        } else {
            for (schema, syntax) in self.schemas_with_syntax(db).filter(|it| touches(it.1.range()))
            {
                let (symbol, role) = (Symbol::Schema(schema), Role::Declaration);
                let header = syntax.name().map(|it| Occurrence { range: it.range(), symbol, role });
                add(header.as_slice(), 0.into());
                add(names_in_clauses(db, schema), syntax.range().start());
            }
            for &Placed(item, whole) in touching(self.placed_items(db), range, |it| it.1) {
                add(
                    touching(&names_in(db, item).occurrences, range, |it| it.range + whole.start()),
                    whole.start(),
                );
            }
            add(touching(&annotations_in(db, self).occurrences, range, |it| it.range), 0.into());
        }
        found.extend(others);
        found.sort_by_key(|it| (it.range.start(), it.range.end()));
        found.dedup();
        found
    }
}

/// The part of `sorted`, whose ranges are equal or do not overlap, that touches `range`.
fn touching<T>(sorted: &[T], range: TextRange, range_of: impl Fn(&T) -> TextRange) -> &[T] {
    let rest = &sorted[sorted.partition_point(|it| range_of(it).end() < range.start())..];
    &rest[..rest.partition_point(|it| range_of(it).start() <= range.end())]
}

/// Every occurrence of `symbol`, its declaration included, in the order of paths and of the text.
pub fn references<'db>(db: &'db dyn Db, symbol: Symbol<'db>) -> Vec<(File, Occurrence<'db>)> {
    let home = if let Symbol::Local(item, _) = symbol { Some(item.file(db)) } else { None };
    let files = input::files(db).iter().copied().filter(|&file| home.is_none_or(|it| it == file));
    let in_file = |file: File| {
        let whole = TextRange::up_to(TextSize::of(file.text(db)));
        let found = file.occurrences_where(db, whole, |other| other == symbol);
        found.into_iter().map(move |occurrence| (file, occurrence))
    };
    files.flat_map(in_file).collect()
}
