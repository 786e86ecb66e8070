//! Pairing items and attributes that differ in nothing but their names.

use express_hir::{AttributeKind, ItemKind, Name};
use rustc_hash::FxHashMap;

use super::Pairing;
use crate::compare;
use crate::edition::{AttributeShape, Decl, DeclId, Shape};

/// Among more items of one outline, none is taken for a rename.
const MAX_ALIKE: usize = 16;
/// One rename can be what makes the next pair alike.
const MAX_ROUNDS: usize = 8;

/// What two items must share before they are compared.
#[derive(PartialEq, Eq, Hash)]
struct Outline {
    kind: ItemKind,
    rules: usize,
    size: usize,
    first_name: Option<Name>,
}

fn outline(decl: &Decl<'_>) -> Outline {
    let (size, first_name) = match &decl.shape {
        Shape::Entity(it) => (it.attributes.len(), it.attributes.first().map(|it| it.ident.name)),
        Shape::Select(it) => (it.members.len(), None),
        Shape::Enumeration(it) => (it.members.len(), it.members.first().map(|it| it.name)),
        Shape::Algorithm(it) => (it.program.len(), None),
        Shape::Defined(_) | Shape::Constraint(..) => (0, None),
    };
    Outline { kind: decl.kind, rules: decl.rules.len(), size, first_name }
}

impl Pairing<'_, '_> {
    pub(super) fn pair_renamed(&mut self) {
        self.pair_attributes();
        let mut has_renames = false;
        for _ in 0..MAX_ROUNDS {
            let before = self.forward.len();
            for index in 0..self.schemas.len() {
                let [lost, gained] = self.unpaired(&self.schemas[index]);
                let mut alike: FxHashMap<Outline, [Vec<DeclId>; 2]> = FxHashMap::default();
                lost.iter()
                    .for_each(|&id| alike.entry(outline(&self.old[id])).or_default()[0].push(id));
                gained
                    .iter()
                    .for_each(|&id| alike.entry(outline(&self.new[id])).or_default()[1].push(id));
                let mut groups: Vec<[Vec<DeclId>; 2]> = alike.into_values().collect();
                groups
                    .retain(|group| group.iter().all(|side| (1..=MAX_ALIKE).contains(&side.len())));
                groups.sort();
                groups.iter().for_each(|[lost, gained]| self.pair_alike(lost, gained));
            }
            if self.forward.len() == before {
                break;
            }
            has_renames = true;
        }
        if has_renames {
            self.pair_attributes();
        }
    }

    /// Pairs those that are the same as one another and as no third.
    fn pair_alike(&mut self, lost: &[DeclId], gained: &[DeclId]) {
        let mut matches: Vec<(DeclId, DeclId)> = Vec::new();
        for (&old, &new) in lost.iter().flat_map(|old| gained.iter().map(move |new| (old, new))) {
            // For the trial, since an item may name itself.
            self.pair(old, new);
            matches.extend(compare::are_alike(self, old, new).then_some((old, new)));
            self.forward.remove(&old);
            self.backward.remove(&new);
        }
        for &(old, new) in &matches {
            if matches.iter().filter(|it| it.0 == old || it.1 == new).count() == 1 {
                self.pair(old, new);
            }
        }
    }

    /// An attribute is renamed if one that is like it has taken its place.
    fn pair_attributes(&mut self) {
        let (old, new) = (self.old, self.new);
        // A derived attribute or an inverse may name an explicit one that is renamed too.
        for kind in [AttributeKind::Explicit, AttributeKind::Inverse, AttributeKind::Derived] {
            let is_own = |it: &&AttributeShape| it.kind == kind && it.redeclares.is_none();
            let mut found = Vec::new();
            for (&before, &after) in &self.forward {
                let own = [old.attributes(before), new.attributes(after)];
                let pairs = own[0].iter().filter(is_own).zip(own[1].iter().filter(is_own));
                for (a, b) in pairs.filter(|(a, b)| a.ident.name != b.ident.name) {
                    if new[after].item.member(new.db, a.ident.name).is_none()
                        && old[before].item.member(old.db, b.ident.name).is_none()
                        && a.is_optional == b.is_optional
                        && self.same_type(&a.ty, &b.ty)
                        && self.same_program(&a.value, &b.value)
                    {
                        found.push(((before, a.ident.name), b.ident.name));
                    }
                }
            }
            self.renamed_attributes.extend(found);
        }
    }
}
