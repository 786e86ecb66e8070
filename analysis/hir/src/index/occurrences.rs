use express_syntax::express::ast::AstNode;
use express_syntax::{TextRange, TextSize};

use super::interfaces::names_in_clauses;
use crate::body::Meaning;
use crate::items::Placed;
use crate::remarks::annotations_in;
use crate::{Db, File, FileKind, Item, Occurrence, Role, Symbol, input, mapping};

/// In the order of the text, with ranges that count from the start of the top-level declaration.
#[salsa::tracked(returns(deref))]
fn names_in<'db>(db: &'db dyn Db, item: Item<'db>) -> Vec<Occurrence<'db>> {
    let mut occurrences = Meaning::visit(db, item, |meaning| meaning.occurrences(db));
    occurrences.sort_by_key(|it| it.range.start());
    occurrences.shrink_to_fit();
    occurrences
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

    fn occurrences_where<'db>(
        self,
        db: &'db dyn Db,
        range: TextRange,
        is_wanted: impl Fn(Symbol<'db>) -> bool,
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
                    touching(names_in(db, item), range, |it| it.range + whole.start()),
                    whole.start(),
                );
            }
            add(touching(&annotations_in(db, self).occurrences, range, |it| it.range), 0.into());
        }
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
