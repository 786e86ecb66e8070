//! For each name, the schemas that declare it or list it in an interface.

use std::cell::LazyCell;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Reach, reach_of};
use crate::input::Workspace;
use crate::items::all_schemas;
use crate::{Db, Item, ItemKind, Name, Schema};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Via {
    Declaration,
    Use,
    Reference,
}

#[derive(Clone, Copy, Debug, PartialEq, salsa::SalsaValue)]
pub(super) struct Binding<'db> {
    pub(super) schema: Schema<'db>,
    pub(super) via: Via,
    /// `None` for a listed name that leads nowhere. That is reported once, in the list.
    pub(super) item: Option<Item<'db>>,
    /// That of `item`, which most who ask then need not touch.
    pub(super) kind: Option<ItemKind>,
    /// It closes a circle of lists, which pass a name round that no schema declares.
    pub(super) is_circular: bool,
    /// A later binding of the name is of another item.
    pub(super) has_rival: bool,
}

#[derive(PartialEq, salsa::SalsaValue)]
struct Bindings<'db> {
    all: SmallVec<[Binding<'db>; 1]>,
    aliases: Vec<Name>,
}

#[derive(PartialEq, salsa::SalsaValue)]
pub struct BindingTable<'db> {
    /// Where the bindings of each name begin, by its number, and then where the last ones end.
    starts: Vec<u32>,
    /// For each name its declarations, and then the lists that have it.
    bindings: Vec<Binding<'db>>,
    /// The other names that AS gives to items declared with a name.
    aliases: FxHashMap<Name, Vec<Name>>,
}

impl<'db> BindingTable<'db> {
    #[inline]
    fn places(&self, name: Name) -> Range<usize> {
        match self.starts.get(name.index()..name.index() + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    #[inline]
    fn all(&self, name: Name) -> &[Binding<'db>] {
        &self.bindings[self.places(name)]
    }

    fn aliases(&self, name: Name) -> &[Name] {
        self.aliases.get(&name).map_or(&[], Vec::as_slice)
    }

    /// The names that stand for several items, in no order.
    pub(super) fn contested(&self) -> impl Iterator<Item = (Name, &[Binding<'db>])> {
        let all = (0..self.starts.len()).map(Name::at).map(|name| (name, self.all(name)));
        all.filter(|(_, bindings)| bindings.iter().any(|it| it.has_rival))
    }

    /// Keeps the order among the bindings of one name. Also gives the place that each has got.
    fn sorted(found: &[(Name, Binding<'db>)]) -> (BindingTable<'db>, Vec<u32>) {
        let mut starts = vec![0; found.iter().map(|it| it.0.index() + 2).max().unwrap_or(0)];
        found.iter().for_each(|it| starts[it.0.index()] += 1);
        (1..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut bindings: Vec<_> = found.iter().map(|it| it.1).collect();
        let mut places = vec![0; found.len()];
        for (&(name, binding), place) in found.iter().zip(&mut places).rev() {
            starts[name.index()] -= 1;
            *place = starts[name.index()];
            bindings[*place as usize] = binding;
        }
        (BindingTable { starts, bindings, aliases: FxHashMap::default() }, places)
    }

    fn mark_rivals(&mut self) {
        for places in self.starts.windows(2) {
            let (mut last, mut has_rival) = (None, false);
            for binding in self.bindings[places[0] as usize..places[1] as usize].iter_mut().rev() {
                last = last.or(binding.item);
                has_rival |= binding.item.is_some_and(|item| Some(item) != last);
                binding.has_rival = has_rival;
            }
        }
    }
}

/// By the place of a listed name that is yet to be followed: the schema and the name there.
type Open<'db> = FxHashMap<usize, (Schema<'db>, Name)>;

pub fn binding_table<'db>(db: &'db dyn Db) -> &'db BindingTable<'db> {
    table_of(db, Workspace::get(db))
}

/// A query without a key would intern one at every call.
#[salsa::tracked]
fn table_of<'db>(db: &'db dyn Db, _key: Workspace) -> Arc<BindingTable<'db>> {
    let schemas = all_schemas(db);
    let mut found =
        Vec::with_capacity(2 * schemas.iter().map(|it| it.items(db).len()).sum::<usize>());
    for &schema in schemas {
        let declared =
            |&item: &Item<'db>| (item.name(db), Binding::of(db, schema, Via::Declaration, item));
        found.extend(schema.items(db).iter().map(declared));
    }
    let mut listed = Vec::new();
    for &schema in schemas {
        for (interface, &source) in schema.interfaces(db).iter().zip(schema.sources(db)) {
            let via = if interface.is_use { Via::Use } else { Via::Reference };
            for item in interface.items.iter().flatten() {
                listed.extend(source.map(|source| (found.len(), (source, item.name.name))));
                found.push((item.local().name, Binding::unresolved(schema, via)));
            }
        }
    }
    let (mut table, places) = BindingTable::sorted(&found);
    let mut open: Open<'db> = listed.iter().map(|&(at, way)| (places[at] as usize, way)).collect();
    for (at, _) in listed {
        db.unwind_if_revision_cancelled();
        let (name, place) = (found[at].0, places[at] as usize);
        follow(db, &mut table, &mut open, place);
        let declared = table.bindings[place].item.map(|item| item.name(db));
        if let Some(declared) = declared.filter(|&it| it != name) {
            table.aliases.entry(declared).or_default().push(name);
        }
    }
    table.mark_rivals();
    Arc::new(table)
}

/// Follows a listed name from list to list, depth first, until it meets a declaration.
fn follow<'db>(db: &'db dyn Db, table: &mut BindingTable<'db>, open: &mut Open<'db>, start: usize) {
    let mut trail: SmallVec<[(usize, (Schema<'db>, Name)); 4]> = SmallVec::new();
    let mut visited = Vec::new();
    trail.extend(open.remove_entry(&start));
    // `start` apart, since most lists lead straight to a declaration.
    let mut entered = FxHashSet::default();
    // Whether every way leads back into the trail, and none to a fault that is reported there.
    let mut is_closed = true;
    while let Some(&(_, (source, name))) = trail.last() {
        let (bindings, reach) = (table.all(name), LazyCell::new(|| reach_of(db, source)));
        let exported =
            || table.places(name).zip(bindings).filter(|(_, b)| b.is_exported_by(source, *reach));
        let known = declared_in(source, bindings)
            .or_else(|| exported().map(|it| it.1).find(|b| b.item.is_some()));
        if let Some(&Binding { item, kind, .. }) =
            known.filter(|b| b.kind.is_some_and(ItemKind::is_referable))
        {
            for (place, _) in trail {
                (table.bindings[place].item, table.bindings[place].kind) = (item, kind);
            }
            // Dead ends may have been dead only because they led back into the trail.
            open.extend(visited);
            return;
        }
        match exported().find_map(|(place, _)| open.remove_entry(&place)) {
            Some(next) => {
                entered.insert(next.0);
                trail.push(next);
            }
            None => {
                is_closed = is_closed
                    && !reach.exports_unknown()
                    && exported().next().is_some()
                    && exported().all(|(place, _)| place == start || entered.contains(&place));
                visited.extend(trail.pop());
            }
        }
    }
    if let Some(&(place, _)) = visited.first().filter(|_| is_closed) {
        table.bindings[place].is_circular = true;
    }
}

/// Those of one name's bindings that are declarations.
#[inline]
pub(super) fn declarations<'a, 'db>(
    bindings: &'a [Binding<'db>],
) -> impl Iterator<Item = &'a Binding<'db>> {
    bindings.iter().take_while(|it| it.via == Via::Declaration)
}

#[inline]
pub(super) fn declared_in<'a, 'db>(
    schema: Schema<'db>,
    bindings: &'a [Binding<'db>],
) -> Option<&'a Binding<'db>> {
    declarations(bindings).find(|it| it.schema == schema)
}

impl<'db> Binding<'db> {
    pub(super) fn of(
        db: &'db dyn Db,
        schema: Schema<'db>,
        via: Via,
        item: Item<'db>,
    ) -> Binding<'db> {
        Binding { item: Some(item), kind: Some(item.kind(db)), ..Binding::unresolved(schema, via) }
    }

    fn unresolved(schema: Schema<'db>, via: Via) -> Binding<'db> {
        Binding { schema, via, item: None, kind: None, is_circular: false, has_rival: false }
    }

    /// Whether it goes on through a USE of its schema.
    pub(super) fn is_passed_on(&self) -> bool {
        self.via != Via::Reference && self.kind.is_none_or(ItemKind::is_named_type)
    }

    /// Whether another schema can interface it from `source`, which has that reach.
    pub(super) fn is_exported_by(&self, source: Schema<'db>, reach: &Reach) -> bool {
        if self.schema == source && self.via == Via::Declaration {
            return self.kind.is_some_and(ItemKind::is_referable);
        }
        self.is_passed_on() && reach.uses(self.schema)
    }
}

pub(super) fn bindings_of<'db>(db: &'db dyn Db, name: Name) -> &'db [Binding<'db>] {
    BindingReader::new(db).all(name)
}

/// Reads the table directly where nothing will change, and else through a query for each name.
#[derive(Clone, Copy)]
pub(super) struct BindingReader<'db> {
    db: &'db dyn Db,
    table: Option<&'db BindingTable<'db>>,
}

impl<'db> BindingReader<'db> {
    pub(super) fn new(db: &'db dyn Db) -> BindingReader<'db> {
        let workspace = Workspace::get(db);
        BindingReader { db, table: workspace.is_frozen(db).then(|| &**table_of(db, workspace)) }
    }

    /// The same, found sooner.
    pub(super) fn of(db: &'db dyn Db, schema: Schema<'db>) -> BindingReader<'db> {
        let shared = || table_of(db, Workspace::get(db)).clone();
        BindingReader { db, table: schema.known(db).get().map(|it| &**it.bindings.get_or(shared)) }
    }

    /// The declarations with this name, and then the lists that have it.
    #[inline]
    pub(super) fn all(self, name: Name) -> &'db [Binding<'db>] {
        match self.table {
            Some(table) => table.all(name),
            None => &tracked_bindings(self.db, name, ()).all,
        }
    }

    /// The other names that AS gives to items declared with this one.
    pub(super) fn aliases(self, name: Name) -> &'db [Name] {
        match self.table {
            Some(table) => table.aliases(name),
            None => &tracked_bindings(self.db, name, ()).aliases,
        }
    }
}

/// The firewall between the table, which any new name changes, and the queries that use one name.
#[inline(never)]
#[salsa::tracked]
fn tracked_bindings<'db>(db: &'db dyn Db, name: Name, _key: ()) -> Bindings<'db> {
    let table = binding_table(db);
    Bindings { all: table.all(name).into(), aliases: table.aliases(name).to_vec() }
}
