//! The variables and enumeration items that already have the new name. They are sought once for
//! each declaration and schema, since a name may have tens of thousands of uses.

use std::cell::RefCell;

use express_analysis::{Database, Item, LocalKind, Name, Schema, Symbol};
use express_hir::body::Meaning;
use express_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

pub(super) struct Namesakes<'db> {
    db: &'db Database,
    name: Name,
    /// For each top-level declaration, by where they become visible.
    variables: RefCell<FxHashMap<Item<'db>, Vec<Visible<'db>>>>,
    enumerations: RefCell<FxHashMap<Schema<'db>, Option<Item<'db>>>>,
}

struct Visible<'db> {
    symbol: Symbol<'db>,
    range: TextRange,
    /// The farthest end of this range and those before it.
    reach: TextSize,
}

impl<'db> Namesakes<'db> {
    pub(super) fn new(db: &'db Database, name: Name) -> Namesakes<'db> {
        Namesakes { db, name, variables: RefCell::default(), enumerations: RefCell::default() }
    }

    /// The innermost that is visible at `offset`, in `item`.
    pub(super) fn variable(&self, item: Item<'db>, offset: TextSize) -> Option<Symbol<'db>> {
        let (top, mut by_item) = (item.top(self.db), self.variables.borrow_mut());
        let all = by_item.entry(top).or_insert_with(|| self.variables_in(top));
        let begun = &all[..all.partition_point(|it| it.range.start() <= offset)];
        let mut near = begun.iter().rev().take_while(|it| it.reach >= offset);
        near.find(|it| it.range.contains_inclusive(offset)).map(|it| it.symbol)
    }

    fn variables_in(&self, top: Item<'db>) -> Vec<Visible<'db>> {
        let (Meaning { body, map, .. }, start) =
            (Meaning::of(self.db, top), top.range(self.db).start());
        // Type labels have names of their own, which hide nothing.
        let named = body.variables().filter(|(id, variable)| {
            variable.kind != LocalKind::TypeLabel && body.variable_ident(*id).name == self.name
        });
        let named =
            named.map(|(id, it)| (Symbol::Local(top, map.name(it.name)), map.visible(id) + start));
        let mut named: Vec<_> = named.collect();
        named.sort_by_key(|(_, range)| range.start());
        let mut reach = start;
        let visible = |(symbol, range): (Symbol<'db>, TextRange)| {
            reach = reach.max(range.end());
            Visible { symbol, range, reach }
        };
        named.into_iter().map(visible).collect()
    }

    pub(super) fn enumeration_item(&self, viewer: Schema<'db>) -> Option<Symbol<'db>> {
        let (db, name) = (self.db, self.name);
        let has_it = |owner: &Item<'db>| {
            owner.enumeration(db).is_some_and(|it| it.members.iter().any(|it| it.name == name))
        };
        let find = || viewer.visible_items(db).into_iter().map(|(_, it)| it).find(has_it);
        let owner = *self.enumerations.borrow_mut().entry(viewer).or_insert_with(find);
        owner.map(|owner| Symbol::EnumerationItem(owner, name))
    }
}
