//! From the moves of a lowered path to ops on the model.

use express_hir::mapping::{Access, Comparison, Index, Move, MoveKind, NotationId, Operand};
use express_hir::{File, Item};
use express_runtime::mapping::{Action, ArmId, Comparand, Op, Pick, Reach, Relation};
use express_runtime::model::Named;
use express_runtime::{Logical, Value};

use super::{Filed, Hindrance, Planner};

/// Where moves stand.
#[derive(Clone, Copy)]
pub(super) struct Setting<'db> {
    pub(super) owner: Filed<'db>,
    /// The path that they are written in, which for a base is not the owner's.
    pub(super) path: Option<(File, NotationId)>,
    /// Under `!{ }`, a branch that finds too little lets too much through.
    is_negated: bool,
}

impl<'db> Setting<'db> {
    pub(super) fn new(owner: Filed<'db>, path: Option<(File, NotationId)>) -> Self {
        Setting { owner, path, is_negated: false }
    }
}

pub(super) type Planned<T = Vec<Op>> = Result<T, Hindrance>;

impl<'db> Planner<'_, 'db> {
    pub(super) fn op(&mut self, action: Action) -> Op {
        Op { id: self.out.steps.push(None), action }
    }

    pub(super) fn ops(&mut self, moves: &[Move<'db>], setting: Setting<'db>) -> Planned {
        let op = |it: &Move<'db>| {
            let id = self.out.steps.push(setting.path.map(|(file, path)| (file, path, it.step)));
            Ok(Op { id, action: self.action(&it.kind, setting)? })
        };
        moves.iter().map(op).collect()
    }

    fn action(&mut self, kind: &MoveKind<'db>, setting: Setting<'db>) -> Planned<Action> {
        Ok(match kind {
            MoveKind::Keep(item) => self.keep(*item),
            MoveKind::Mapped(_, entity) => self.meet(*entity, setting)?,
            MoveKind::Forward(access) => Action::Forward(self.reach(access)),
            MoveKind::Backward(access) => Action::Backward(self.reach(access)),
            MoveKind::Test(access, comparison, operand) => {
                Action::Test(self.reach(access), relation(*comparison), self.comparand(operand))
            }
            MoveKind::Having(inside) => Action::Having(self.ops(inside, setting)?),
            MoveKind::Lacking(inside) => {
                Action::Lacking(self.ops(inside, Setting { is_negated: true, ..setting })?)
            }
            MoveKind::Repeat(inside) => Action::Repeat(self.ops(inside, setting)?),
            MoveKind::AllOf(all) => {
                Action::AllOf(all.iter().map(|it| self.ops(it, setting)).collect::<Planned<_>>()?)
            }
            MoveKind::AnyOf(all) => {
                let branches = all.iter().map(|it| self.ops(it, setting)).collect();
                self.any_of(branches, setting)?
            }
            MoveKind::Unknown => return Err(Hindrance::Unreadable),
        })
    }

    /// An alternative whose template is not at hand is left out, and the others run.
    pub(super) fn any_of(
        &mut self,
        branches: Vec<Planned>,
        setting: Setting<'db>,
    ) -> Planned<Action> {
        let can_spare = !setting.is_negated && branches.iter().any(Result::is_ok);
        let mut kept = Vec::new();
        for branch in branches {
            match branch {
                Err(absent @ Hindrance::TemplateAbsent(_)) if can_spare => {
                    self.skip(setting.owner, absent)
                }
                other => kept.push(other?),
            }
        }
        Ok(Action::AnyOf(kept))
    }

    fn named(&self, item: Item<'db>) -> Option<Named> {
        let own = self.model.named(item.name(self.db).as_str());
        own.or_else(|| self.model.named(self.mim.schema.name_of(self.db, item)?.as_str()))
    }

    /// A long form has merged the extensions of its selects, so their members stand for them.
    pub(super) fn keep(&self, item: Item<'db>) -> Action {
        let named = match (self.named(item), self.mim.select(item)) {
            (None, Some(select)) => {
                let domain = select.domain(self.db, self.mim.schema);
                let members = domain.entities.iter().chain(&domain.types);
                members.filter_map(|&it| self.named(it)).collect()
            }
            (named, _) => Vec::from_iter(named),
        };
        Action::Keep(item.ident(self.db).as_str(), named)
    }

    /// The ARM entities that a name stands for: itself, or the members of a select.
    pub(super) fn arm_members(&self, item: Item<'db>) -> Vec<Item<'db>> {
        match self.arm.select(item) {
            Some(select) => select.domain(self.db, self.arm.schema).entities.to_vec(),
            None => Vec::from_iter(item.is_entity(self.db).then_some(item)),
        }
    }

    /// These and their subtypes, each once.
    pub(super) fn with_subtypes(&self, entities: &[Item<'db>]) -> Vec<ArmId> {
        let all = entities.iter().flat_map(|&it| it.descendants(self.db).into_iter().chain([it]));
        let mut ids: Vec<_> = all.filter_map(|it| self.ids.get(&it).copied()).collect();
        ids.sort();
        ids.dedup();
        ids
    }

    pub(super) fn meet(&mut self, item: Item<'db>, setting: Setting<'db>) -> Planned<Action> {
        let (members, name) = (self.arm_members(item), item.ident(self.db));
        let is_mapped = |it: &Item<'db>| {
            self.entries.contains_key(&(*it, None)) && self.absent_module(*it).is_none()
        };
        if members.is_empty() || !members.iter().all(is_mapped) {
            return Err(Hindrance::TemplateAbsent(name));
        }
        let topic = setting.owner.topic();
        self.borrowings.extend(members.iter().filter_map(|&it| Some((topic?, it))));
        Ok(Action::Meet(name.as_str(), members.iter().map(|it| self.ids[it]).collect()))
    }

    pub(super) fn reach(&mut self, Access { item, member, indexes }: &Access<'db>) -> Reach {
        let (db, model, owner) = (self.db, self.model, self.named(*item));
        let attribute = member.and_then(|member| {
            let Named::Entity(entity) = owner? else { return None };
            let find = || model.attribute(entity, member.name().as_str());
            *self.attribute_ids.entry((*item, member.name())).or_insert_with(find)
        });
        let pick = |index: &Index| match *index {
            Index::At(position) => Pick::At(position.into()),
            Index::Any | Index::Ordered => Pick::Each,
        };
        Reach {
            owner_name: item.ident(db).as_str(),
            attribute_name: member.map(|it| it.declared.ident(db).as_str()),
            owner,
            attribute,
            picks: indexes.iter().map(pick).collect(),
        }
    }

    fn comparand(&mut self, operand: &Operand<'db>) -> Comparand {
        match operand {
            Operand::Text(text) => {
                Comparand::Literal(format!("'{}'", text.replace('\'', "''")), Value::string(text))
            }
            Operand::Number(number) => {
                Comparand::Literal(number.to_string(), Value::Real(*number, None))
            }
            Operand::Logical(truth) => {
                let truth = truth.map_or(Logical::Unknown, Logical::from);
                Comparand::Literal(format!("{truth:?}").to_uppercase(), truth.into())
            }
            Operand::Item(_, name) => Comparand::Item(name.as_str()),
            Operand::Constant(item) => {
                let name = item.ident(self.db).as_str();
                let found =
                    self.model.constants.iter().find(|it| it.1.name.eq_ignore_ascii_case(name));
                Comparand::Constant(name, found.map(|it| it.0))
            }
            Operand::Value(access) => Comparand::Attribute(self.reach(access)),
        }
    }
}

fn relation(comparison: Comparison) -> Relation {
    match comparison {
        Comparison::Equal => Relation::Equal,
        Comparison::NotEqual => Relation::NotEqual,
        Comparison::Less => Relation::Less,
        Comparison::AtMost => Relation::AtMost,
        Comparison::Greater => Relation::Greater,
        Comparison::AtLeast => Relation::AtLeast,
    }
}
