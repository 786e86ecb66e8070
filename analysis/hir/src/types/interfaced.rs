//! Implicit interfacing (11.4).

use rustc_hash::FxHashSet;

use super::Underlying;
use super::signature::{Signature, signature_of};
use crate::{Db, Item, Schema};

#[salsa::tracked]
impl<'db> Schema<'db> {
    /// What this schema sees by name, and what those items need: supertypes, attribute and
    /// parameter types, underlying types and bases. A supertype brings no subtypes and a select no
    /// members. It takes time in proportion to the result, so try a lookup first.
    #[salsa::tracked]
    pub fn interfaced(self, db: &'db dyn Db) -> FxHashSet<Item<'db>> {
        let mut pending: Vec<_> =
            self.visible_items(db).into_iter().map(|(_, item)| item).collect();
        let mut found = FxHashSet::default();
        while let Some(item) = pending.pop() {
            if !found.insert(item) {
                continue;
            }
            match signature_of(db, item) {
                Signature::Entity(entity) => {
                    pending.extend(&entity.supertypes);
                    pending
                        .extend(entity.attributes.iter().filter_map(|a| a.ty.innermost().item()));
                }
                Signature::Type(Underlying::Other(ty)) | Signature::Constant(ty) => {
                    pending.extend(ty.innermost().item());
                }
                Signature::Type(_) => pending.extend(item.base(db)),
                Signature::Algorithm(algorithm) => {
                    let types =
                        algorithm.parameters.iter().map(|p| &p.ty).chain([&algorithm.result]);
                    pending.extend(types.filter_map(|ty| ty.innermost().item()));
                }
                Signature::Constraint(_) => {}
            }
        }
        found
    }
}

impl<'db> Schema<'db> {
    /// Whether this schema has `item`, by name or implicitly.
    pub fn sees(self, db: &'db dyn Db, item: Item<'db>) -> bool {
        self.name_of(db, item).is_some() || self.interfaced(db).contains(&item)
    }
}
