//! Redeclarations that must stay specialisations, though selects on either side are pruned.

use std::collections::VecDeque;

use express_hir::body::{Content, body_of};
use express_hir::{Attribute, Db, Item, Ty};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Conversion;
use super::population::Population;

/// Each attribute that `entity` redeclares, with the declaration that it narrows.
fn redeclarations<'db>(db: &'db dyn Db, entity: Item<'db>) -> Vec<[Attribute<'db>; 2]> {
    let has_any =
        entity.entity(db).is_some_and(|it| it.attributes.iter().any(|it| it.redeclares.is_some()));
    let Some(body) = has_any.then(|| body_of(db, entity)) else { return Vec::new() };
    let Some(Content::Entity(own)) = body.declaration(entity).map(|it| &it.content) else {
        return Vec::new();
    };
    let pairs = own.attributes.iter().flat_map(|it| &it.names).filter_map(|name| {
        let redeclared = name.redeclared?;
        let name = body[name.new.or(redeclared.name)?].ident.name;
        Some([Attribute { entity, name }, redeclared.member?.refined])
    });
    pairs.collect()
}

impl<'db> Population<'db> {
    /// The inner selects and the extensions through which alone an attribute's select has what a
    /// subtype redeclares it as.
    pub(super) fn lost_links(&self, db: &'db dyn Db) -> Vec<Item<'db>> {
        let mut routes: FxHashMap<Item<'db>, Routes<'db>> = FxHashMap::default();
        let mut lost = Vec::new();
        for [narrow, wide] in self.copied().flat_map(|entity| redeclarations(db, entity)) {
            let Some(select) = wide.ty(db).innermost().select(db) else { continue };
            let routes = routes.entry(select).or_insert_with(|| Routes::from(db, self, select));
            let named = narrow.ty(db).innermost().item();
            for leaf in named.map(|it| self.leaves(it)).unwrap_or_default() {
                let kinds = super::types::kinds_of(db, leaf);
                let ways = kinds.iter().filter_map(|kind| routes.way_to(*kind));
                let missing = ways.map(|way| way.into_iter().filter(|it| !self.has(*it)).collect());
                lost.extend(missing.min_by_key(Vec::len).unwrap_or_default());
            }
        }
        lost
    }
}

/// For each type or entity that a select holds in the short forms, the declaration that leads to it.
struct Routes<'db>(FxHashMap<Item<'db>, Option<Item<'db>>>);

impl<'db> Routes<'db> {
    /// A route through copied declarations beats any other.
    fn from(db: &'db dyn Db, population: &Population<'db>, select: Item<'db>) -> Routes<'db> {
        let mut before = FxHashMap::default();
        let mut pending = VecDeque::from([(select, None)]);
        while let Some((item, from)) = pending.pop_front() {
            if before.contains_key(&item) {
                continue;
            }
            before.insert(item, from);
            let Some(inner) = Ty::named(db, item).select(db) else { continue };
            let own = inner.select(db).into_iter().flat_map(|it| it.members.iter().copied());
            // A base's other extensions add nothing, so its list alone is followed.
            let bases = inner.and_bases(db).into_iter().skip(1).filter_map(|it| it.select(db));
            let extensions = inner.extensions(db).filter(|it| population.is_within_reach(*it));
            for next in own.chain(bases.flat_map(|it| it.members.iter().copied())).chain(extensions)
            {
                match population.has(next) {
                    true => pending.push_front((next, Some(item))),
                    false => pending.push_back((next, Some(item))),
                }
            }
        }
        Routes(before)
    }

    fn way_to(&self, item: Item<'db>) -> Option<Vec<Item<'db>>> {
        self.0.get(&item)?;
        Some(std::iter::successors(Some(item), |it| self.0[it]).collect())
    }
}

impl<'db> Conversion<'db, '_> {
    /// A select left empty specialises nothing. In a redeclaration it gives way to the inherited
    /// type, with a rule that no value meets.
    pub(super) fn narrow_to_nothing(&mut self) {
        let (db, population) = (self.db, self.population);
        let is_empty = |attribute: Attribute<'db>| {
            attribute.ty(db).innermost().select(db).is_some_and(|it| population.is_empty(it))
        };
        let pairs = population.items.iter().flat_map(|&entity| redeclarations(db, entity));
        let pairs: Vec<[Attribute<'db>; 2]> =
            pairs.filter(|[narrow, _]| is_empty(*narrow)).collect();
        let wider: FxHashMap<_, _> = pairs.iter().map(|&[narrow, wide]| (narrow, wide)).collect();
        let mut defined: FxHashMap<Item<'db>, String> = FxHashMap::default();
        for [narrow, wide] in pairs {
            let mut seen = FxHashSet::default();
            let mut chain = std::iter::successors(Some(wide), |it| wider.get(it).copied());
            let inherited =
                chain.by_ref().take_while(|it| seen.insert(*it)).find(|it| !is_empty(*it));
            let Some(item) = inherited.and_then(|it| it.ty(db).innermost().item()) else {
                continue;
            };
            let Some(declared) = self.declared(narrow.entity, self.original(narrow)) else {
                continue;
            };
            let name = defined.entry(item).or_insert_with(|| {
                let name = self.names.of(item).to_owned();
                let underlying = format!("SELECT ({name}); WHERE WR1: SELF :<>: SELF");
                self.define(&format!("no_{name}"), &underlying)
            });
            let ty = self.around(&declared, declared.layers.len() - 1, name);
            self.attribute_types.entry(narrow).or_insert(ty);
        }
    }
}
