//! Which attribute a name after `.` means.

use smallvec::SmallVec;

use super::{Candidates, Inferrer, TypeFault};
use crate::body::{ExprId, NameId};
use crate::types::{Members, Offers, offered};
use crate::{Attribute, Item, Member, Name, Ty};

impl<'db> Inferrer<'_, 'db> {
    pub(super) fn own_attribute(&mut self, expr: ExprId, attribute: Attribute<'db>) -> Ty<'db> {
        let mut members = self.scope.members(self.db).iter();
        let member = members.rfind(|member| member.declared == attribute).copied();
        self.accessed(expr, member.as_slice())
    }

    pub(super) fn attribute_access(
        &mut self,
        expr: ExprId,
        operand: ExprId,
        name: Option<NameId>,
    ) -> Ty<'db> {
        let holder = self.infer(operand);
        let Some((id, name)) = name.map(|id| (id, self.body[id].ident.name)) else {
            return Ty::Unknown;
        };
        if let Ty::Entity(entity) = holder {
            let members = Members::of(self.db, entity, name);
            if members.len() > 1 {
                let members = members.to_vec();
                self.fault(TypeFault::AmbiguousAttribute { name: id, entity, members });
            }
            if !members.is_empty() {
                return self.accessed(expr, &members);
            }
        }
        match self.offers(&holder, operand, name)[..] {
            [only] => self.accessed_among(expr, only),
            ref several => {
                let members =
                    Members::distinct(several.iter().flat_map(|it| it.members.iter().copied()));
                self.accessed(expr, &members)
            }
        }
    }

    fn accessed(&mut self, expr: ExprId, members: &[Member<'db>]) -> Ty<'db> {
        match *members {
            [] => Ty::Unknown,
            [member] => {
                self.table.accesses.push((expr, Candidates::One(member)));
                member.ty(self.db).clone()
            }
            _ => self.accessed_among(expr, &Offers::new(self.db, members)),
        }
    }

    fn accessed_among(&mut self, expr: ExprId, offers: &Offers<'db>) -> Ty<'db> {
        self.table.accesses.push((expr, Candidates::Shared(offers.members.clone())));
        offers.ty.clone()
    }

    /// Prefers what a TYPEOF test around the access promises, then what the holder's selects and
    /// subtypes offer, then what any test of it has asked for, and last a complex instance's.
    fn offers(
        &mut self,
        holder: &Ty<'db>,
        operand: ExprId,
        name: Name,
    ) -> SmallVec<[&'db Offers<'db>; 2]> {
        let subject = self.subjects.of(operand);
        let offers = |holders: &mut dyn Iterator<Item = Item<'db>>, allows_complex: bool| {
            let all = holders.map(|holder| offered(self.db, self.schema, holder, name));
            let allowed =
                all.filter(|it| !it.members.is_empty() && (allows_complex || !it.is_complex));
            Some(allowed.collect::<SmallVec<_>>()).filter(|found| !found.is_empty())
        };
        let declared = || holder.alternatives().iter().filter_map(Ty::item);
        let mut guards = subject.into_iter().flat_map(|it| self.narrowing.assumed(it));
        let tested = subject.map_or(&[][..], |it| self.narrowing.tested(it));
        guards
            .find_map(|types| offers(&mut types.iter().copied(), false))
            .or_else(|| offers(&mut declared(), false))
            .or_else(|| offers(&mut tested.iter().copied(), false))
            .or_else(|| offers(&mut declared(), true))
            .unwrap_or_default()
    }
}
