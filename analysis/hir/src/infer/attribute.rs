//! Which attribute a name after `.` means.

use super::{Inferrer, TypeFault};
use crate::body::{ExprId, NameId};
use crate::types::{Members, offered};
use crate::{Attribute, Item, Member, Ty};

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
        let members = name.and_then(|name| self.find_attribute(&holder, operand, name));
        self.accessed(expr, &members.unwrap_or_default())
    }

    fn accessed(&mut self, expr: ExprId, members: &[Member<'db>]) -> Ty<'db> {
        self.members.extend(members.iter().map(|&member| (expr, member)));
        match members {
            [] => Ty::Unknown,
            [member] => member.ty(self.db).clone(),
            _ => Ty::any_of(members.iter().map(|member| member.ty(self.db).clone())),
        }
    }

    /// Prefers the holder's own, then what a TYPEOF test around it promises, then what its selects
    /// and subtypes offer, then what any test of it has asked for, and last a complex instance's.
    fn find_attribute(
        &mut self,
        holder: &Ty<'db>,
        operand: ExprId,
        id: NameId,
    ) -> Option<Members<'db>> {
        let (db, name) = (self.db, self.body[id].ident.name);
        if let Ty::Entity(entity) = *holder {
            let members = Members::of(db, entity, name);
            if members.len() > 1 {
                let members = members.to_vec();
                self.fault(TypeFault::AmbiguousAttribute { name: id, entity, members });
            }
            if !members.is_empty() {
                return Some(members);
            }
        }
        let subject = self.subjects.of(operand);
        let offers = |holders: &mut dyn Iterator<Item = Item<'db>>, allows_complex: bool| {
            let offers = holders.map(|holder| offered(db, self.schema, holder, name));
            let allowed = offers.filter(|it| allows_complex || !it.is_complex);
            let members = Members::distinct(allowed.flat_map(|it| &it.members).copied());
            (!members.is_empty()).then_some(members)
        };
        let declared = || holder.alternatives().iter().filter_map(Ty::item);
        let mut guards = subject.into_iter().flat_map(|it| self.narrowing.assumed(it));
        let tested = subject.map_or(&[][..], |it| self.narrowing.tested(it));
        guards
            .find_map(|types| offers(&mut types.iter().copied(), false))
            .or_else(|| offers(&mut declared(), false))
            .or_else(|| offers(&mut tested.iter().copied(), false))
            .or_else(|| offers(&mut declared(), true))
    }
}
