//! The items that can be named at the cursor, or could be after an import.

use express_analysis::{Database, File, Ident, Item, Lookup, Schema, Symbol, Ty, is_derived};
use express_hir::Layer;
use express_syntax::TextSize;
use express_syntax::express::Token;
use express_syntax::express::ast::{self, AstNode};

use super::expectation::Place;
use super::list::{Candidate, List, Relevance};

#[derive(Clone, Copy)]
pub(super) struct Scope<'db> {
    pub(super) db: &'db Database,
    pub(super) schema: Schema<'db>,
    /// The innermost declaration.
    pub(super) item: Option<Item<'db>>,
}

impl<'db> Scope<'db> {
    pub(super) fn of(db: &'db Database, file: File, place: &Place<'_>) -> Option<Scope<'db>> {
        // The first byte of a declaration may also be the end of the one before.
        let inside = |it: ast::Declaration<'_>| it.range().start() + TextSize::new(1);
        Some(Scope {
            db,
            schema: file.schema_at(db, place.previous?.range().start())?,
            item: place.innermost().and_then(|it| file.item_at(db, inside(it))),
        })
    }

    pub(super) fn entity(self) -> Option<Item<'db>> {
        self.item.filter(|item| item.is_entity(self.db))
    }

    pub(super) fn lookup(self, name: Token<'_>) -> Option<Item<'db>> {
        self.meaning(Ident::of(name)).item()
    }

    pub(super) fn meaning(self, Ident { name, .. }: Ident) -> Lookup<'db> {
        match self.item {
            Some(item) => item.lookup(self.db, name),
            None => self.schema.lookup(self.db, name),
        }
    }

    /// Innermost first.
    pub(super) fn visible(self) -> impl Iterator<Item = (Ident, Item<'db>)> {
        let db = self.db;
        let around = std::iter::successors(self.item, move |item| item.parent(db));
        let nested = around.flat_map(move |item| item.nested(db));
        nested.map(move |&item| (item.ident(db), item)).chain(self.schema.visible_items(db))
    }

    /// Offers the visible items that `choose` accepts, and those that an import would bring.
    pub(super) fn offer_all(
        self,
        list: &mut List<'db>,
        choose: impl Fn(Item<'db>) -> Option<Candidate<'db>>,
    ) {
        let db = self.db;
        for (ident, item) in self.visible() {
            let is_own = item.schema(db) == self.schema;
            if let Some(candidate) = choose(item) {
                let relevance = if is_own { Relevance::Near } else { Relevance::Usual };
                list.add(ident.as_str(), relevance, candidate);
            }
        }
        // Before the first letter, the whole library would bury what is visible.
        if list.typed().is_empty() {
            list.is_incomplete = true;
            return;
        }
        let schemas = db.files().iter().flat_map(|file| file.schemas(db));
        for source in schemas.filter(|&&source| self.can_interface(source)) {
            for &item in source.items(db) {
                if list.matches(item.ident(db).as_str())
                    && let Some(candidate) = choose(item)
                {
                    self.offer_import(list, item, candidate);
                }
            }
        }
    }

    /// Offers an item by the name that it has here, or else with its import.
    pub(super) fn offer(self, list: &mut List<'db>, item: Item<'db>, relevance: Relevance) {
        match self.name_of(item) {
            Some(name) => list.add(name, relevance, Symbol::Item(item)),
            None if self.can_interface(item.schema(self.db)) => {
                self.offer_import(list, item, Symbol::Item(item).into());
            }
            None => {}
        }
    }

    pub(super) fn name_of(self, item: Item<'db>) -> Option<&'static str> {
        let (ident, name) = (item.ident(self.db), self.schema.name_of(self.db, item)?);
        let listed =
            self.schema.interfaces(self.db).iter().flat_map(|it| it.items.iter().flatten());
        let mut spellings = std::iter::once(ident).chain(listed.filter_map(|it| it.alias));
        Some(spellings.find(|it| it.name == name).map_or(name.as_str(), Ident::as_str))
    }

    fn offer_import(self, list: &mut List<'db>, item: Item<'db>, candidate: Candidate<'db>) {
        let ident = item.ident(self.db);
        if item.parent(self.db).is_none() && self.meaning(ident).item().is_none() {
            let candidate = Candidate { importer: Some(self.schema), ..candidate };
            list.add(ident.as_str(), Relevance::NeedsImport, candidate);
        }
    }

    fn can_interface(self, source: Schema<'db>) -> bool {
        let (here, there) = (self.schema.file(self.db), source.file(self.db));
        source != self.schema
            && self.is_same_level(source)
            && (here == there || !is_derived(self.db, here) && !is_derived(self.db, there))
    }

    /// An ARM interfaces only ARMs, and a MIM never does.
    pub(super) fn is_same_level(self, other: Schema<'db>) -> bool {
        match self.schema.layer(self.db) {
            Layer::Arm => other.is_arm(self.db),
            Layer::Mim => !other.is_arm(self.db),
            Layer::Resource => true,
        }
    }

    /// The entities that a value of this type, or an element of it, is declared to be.
    pub(super) fn entities_in(self, ty: &Ty<'db>) -> Vec<Item<'db>> {
        let (mut pending, mut seen, mut entities) = (vec![ty.clone()], Vec::new(), Vec::new());
        while let Some(ty) = pending.pop() {
            match &ty {
                Ty::Entity(entity) => entities.push(*entity),
                Ty::Aggregate(aggregate) => pending.push(aggregate.element.clone()),
                Ty::AnyOf(types) => pending.extend(types.iter().rev().cloned()),
                Ty::Defined(item) if !seen.contains(item) => {
                    seen.push(*item);
                    let Some(select) = ty.select(self.db) else {
                        pending.push(ty.resolved(self.db).clone());
                        continue;
                    };
                    let domain = select.domain(self.db, self.schema);
                    entities.extend(&domain.entities);
                    pending.extend(domain.types.iter().copied().map(Ty::Defined));
                }
                _ => {}
            }
        }
        entities
    }

    /// Whether an attribute of type `ty` can refer to an instance of `entity`.
    pub(super) fn can_hold(self, ty: &Ty<'db>, entity: Item<'db>) -> bool {
        self.entities_in(ty).into_iter().any(|held| entity.is_a(self.db, held))
    }
}
