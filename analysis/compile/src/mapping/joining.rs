//! A whole path as ops: on its own, or joined to the path that it extends.

use express_hir::mapping::{Joint, Move, MoveKind, RefPath, Trail, mapping, trail};
use express_hir::{File, Item, Member};

use super::moves::{Planned, Setting};
use super::{Filed, Hindrance, Planner};

/// Whether `moves` follow an attribute that `is_meant`, outside conditions.
pub(super) fn follows<'db>(moves: &[Move<'db>], is_meant: &dyn Fn(Member<'db>) -> bool) -> bool {
    moves.iter().any(|it| match &it.kind {
        MoveKind::Forward(access) | MoveKind::Backward(access) => {
            access.member.is_some_and(is_meant)
        }
        MoveKind::AnyOf(all) | MoveKind::AllOf(all) => all.iter().any(|it| follows(it, is_meant)),
        _ => false,
    })
}

impl<'db> Planner<'_, 'db> {
    fn checked(&self, file: File, path: &RefPath<'db>) -> Planned<&'db Trail<'db>> {
        let trail = trail(self.db, file, path);
        let is_readable = trail.faults.iter().all(|it| it.2.is_readable());
        // A template whose mapping is absent makes a trail unsound, and is dealt with where it stands.
        let is_usable = trail.is_sound || is_readable && !trail.templates.is_empty();
        match self.notation_fault(file, &path.notation) {
            Some(fault) => Err(fault),
            None => is_usable.then_some(trail).ok_or(Hindrance::Unreadable),
        }
    }

    pub(super) fn path(&mut self, owner: Filed<'db>, path: &RefPath<'db>) -> Planned {
        let own = self.checked(owner.file, path)?;
        let setting = Setting::new(owner, Some((owner.file, path.notation.id)));
        let Some(joint) = &own.joint else { return self.ops(&own.course, setting) };
        if joint.bases.is_empty() {
            let is_whole = own.starts.iter().all(|it| it.item.is_entity(self.db));
            return match is_whole && !own.starts.is_empty() && follows(&own.course, &|_| true) {
                true => self.ops(&own.course, setting),
                false => Err(Hindrance::BaseAbsent),
            };
        }
        let mut beginnings = Vec::new();
        for &(file, id) in &joint.bases {
            let topic = owner.topic().and_then(|it| it.1);
            let entries = mapping(self.db, file).entries.iter();
            let entries = entries.filter(|it| it.subject.attribute.map(|it| it.original) == topic);
            let base = entries.flat_map(|it| it.paths()).find(|it| it.notation.id == id);
            let base =
                base.filter(|_| self.errors.contains_key(&file)).ok_or(Hindrance::BaseAbsent)?;
            let course = &self.checked(file, base).map_err(|_| Hindrance::BaseAbsent)?.course;
            let kept = &course[..self.handover(course, joint, own)];
            beginnings.push(self.ops(kept, Setting::new(owner, Some((file, id))))?);
        }
        let mut ops = match beginnings.len() {
            1 => beginnings.swap_remove(0),
            _ => vec![self.op(express_runtime::mapping::Action::AnyOf(beginnings))],
        };
        ops.extend(self.ops(&own.course, setting)?);
        Ok(ops)
    }

    /// How many moves of the base come before an extension. Some restart it, wholly or in part.
    fn handover(&self, base: &[Move<'db>], joint: &Joint<'db>, extension: &Trail<'db>) -> usize {
        let is_repeated = |it: &Move<'db>| {
            follows(std::slice::from_ref(it), &|old| {
                follows(&extension.course, &|new| new.original == old.original)
            })
        };
        let begins_at =
            |item: Item<'db>| extension.starts.iter().any(|it| self.mim.are_related(it.item, item));
        let starts_at_type = extension.starts.iter().all(|it| !it.item.is_entity(self.db));
        let names_start = |it: &Move<'db>| match &it.kind {
            MoveKind::Keep(item) => begins_at(*item),
            MoveKind::Backward(access) => begins_at(access.item),
            _ => false,
        };
        let is_at_end = |it: &express_hir::mapping::Station<'db>| {
            joint.ends.iter().any(|&end| self.mim.admits(end, it.item))
        };
        let repeated = base.iter().position(is_repeated);
        let before = &base[..repeated.unwrap_or(base.len())];
        match before.iter().rposition(names_start) {
            Some(at) if repeated.is_some() => at + 1,
            _ if starts_at_type || extension.starts.iter().any(is_at_end) => base.len(),
            found => found.map_or(0, |at| at + 1),
        }
    }
}
