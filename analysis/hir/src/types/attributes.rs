//! The attributes of an entity, with inheritance, redeclaration and RENAMED applied.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::{AttributeSignature, Ty};
use crate::{Db, Ident, Item, Name};

/// One declaration or redeclaration of an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub struct Attribute<'db> {
    pub entity: Item<'db>,
    pub name: Name,
}

/// A name by which an entity has an attribute. A RENAMED attribute keeps its old name too
/// (9.2.3.4), so it is two members with one `original`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, salsa::SalsaValue)]
pub struct Member<'db> {
    /// The declaration that made the name. References to the member are references to this.
    pub declared: Attribute<'db>,
    /// The first declaration of the attribute.
    pub original: Attribute<'db>,
    /// The last redeclaration, which gives it its type here.
    pub refined: Attribute<'db>,
}

/// The attributes that a name can mean.
#[derive(Default)]
pub struct Members<'db>(SmallVec<[Member<'db>; 1]>);

impl<'db> Members<'db> {
    /// Of `entity` itself or of its supertypes, nearest first. Several are ambiguous.
    pub fn of(db: &'db dyn Db, entity: Item<'db>, name: Name) -> Members<'db> {
        let mut members = Members::default();
        for member in entity.members_named(db, name) {
            // One that is declared again in a subtype is reported there.
            let hides = |it: &Member<'db>| {
                it.original == member.original
                    || it.declared.entity.is_a(db, member.declared.entity)
            };
            if !members.iter().any(hides) {
                members.0.push(member);
            }
        }
        members
    }

    pub(crate) fn distinct(members: impl Iterator<Item = Member<'db>>) -> Members<'db> {
        let mut all: SmallVec<[Member<'db>; 1]> = members.collect();
        if all.len() > 1 {
            let mut seen = FxHashSet::default();
            all.retain(|it| seen.insert((it.declared, it.refined)));
        }
        Members(all)
    }
}

impl<'db> std::ops::Deref for Members<'db> {
    type Target = [Member<'db>];

    fn deref(&self) -> &[Member<'db>] {
        &self.0
    }
}

impl<'db> Attribute<'db> {
    /// The attribute that this inverse one is FOR.
    #[doc(hidden)]
    pub fn inverted(self, db: &'db dyn Db) -> Option<Member<'db>> {
        self.entity.entity(db)?.inverses.iter().find(|it| it.0 == self.name)?.1.member(db)
    }

    pub fn signature(self, db: &'db dyn Db) -> Option<&'db AttributeSignature<'db>> {
        self.entity.entity(db)?.attributes.iter().find(|a| a.ident.name == self.name)
    }

    pub fn ident(self, db: &'db dyn Db) -> Ident {
        self.signature(db).map_or_else(|| Ident::new(self.name.as_str()), |it| it.ident)
    }

    pub fn ty(self, db: &'db dyn Db) -> &'db Ty<'db> {
        self.signature(db).map_or(&Ty::Unknown, |signature| &signature.ty)
    }
}

impl<'db> Member<'db> {
    pub fn name(self) -> Name {
        self.declared.name
    }

    pub fn ty(self, db: &'db dyn Db) -> &'db Ty<'db> {
        self.refined.ty(db)
    }
}

#[inline(never)]
#[salsa::tracked(returns(deref))]
fn tracked_members<'db>(db: &'db dyn Db, entity: Item<'db>) -> Vec<Member<'db>> {
    entity.gather_members(db)
}

impl<'db> Item<'db> {
    /// Own and inherited attributes of all three kinds, in the order of an exchange file.
    pub fn members(self, db: &'db dyn Db) -> &'db [Member<'db>] {
        match self.known(db).get() {
            Some(known) => known.members.get_or(|| self.gather_members(db)),
            None => tracked_members(db, self),
        }
    }

    fn gather_members(self, db: &'db dyn Db) -> Vec<Member<'db>> {
        let own = |&it: &Item<'db>| (it, it.entity(db).map_or(&[][..], |it| &it.attributes));
        let lineage: SmallVec<[_; 16]> = self.lineage(db).iter().map(own).collect();
        let mut members: Vec<Member<'db>> =
            Vec::with_capacity(lineage.iter().map(|it| it.1.len()).sum());
        for (entity, attributes) in lineage {
            for signature in attributes {
                let here = Attribute { entity, name: signature.ident.name };
                let mut original = here;
                if let Some((supertype, name)) = signature.redeclares {
                    let named = || members.iter().filter(|member| member.name() == name);
                    let is_meant = |member: &&Member<'db>| {
                        supertype.is_some_and(|it| it.is_a(db, member.declared.entity))
                    };
                    if let Some(member) = named().find(is_meant).or_else(|| named().next()) {
                        original = member.original;
                        let same = members.iter_mut().filter(|member| member.original == original);
                        same.for_each(|member| member.refined = here);
                        if name == here.name {
                            continue;
                        }
                    }
                }
                members.push(Member { declared: here, original, refined: here });
            }
        }
        members
    }

    /// Whether a supertype declares an attribute of a generalised type.
    #[doc(hidden)]
    pub fn inherits_generalised(self, db: &'db dyn Db) -> bool {
        let supertypes = self.lineage(db).iter().filter(|&&it| it != self);
        supertypes.filter_map(|it| it.entity(db)).any(|it| it.has_generalised)
    }

    /// The members with this name, nearest first. More than one are ambiguous, or an error.
    pub fn members_named(self, db: &'db dyn Db, name: Name) -> impl Iterator<Item = Member<'db>> {
        self.members(db).iter().rev().copied().filter(move |member| member.name() == name)
    }

    pub fn member(self, db: &'db dyn Db, name: Name) -> Option<Member<'db>> {
        self.members_named(db, name).next()
    }
}
