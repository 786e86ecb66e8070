//! The table of what following a path infers.

use express_syntax::path::OperatorKind;

use super::{Head, Move, Operand, Station};
use crate::Item;
use crate::mapping::{Joint, MappingFault, StepId, StepPart};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub struct Trail<'db> {
    /// What the path does to an instance, free of how it is written. Trust it only if sound.
    pub course: Vec<Move<'db>>,
    /// False after a fault that is not readable, or where a name stands for something unknown.
    pub is_sound: bool,
    pub faults: Vec<(StepId, StepPart, MappingFault<'db>)>,
    /// For a `refpath_extend`.
    pub joint: Option<Joint<'db>>,
    /// The first name of each alternative.
    pub starts: Vec<Station<'db>>,
    /// Where each alternative ends.
    pub ends: Vec<Head<'db>>,
    /// Every name, those in conditions included.
    pub visited: Vec<Station<'db>>,
    /// What the path reaches by a reference, outside conditions.
    pub reached: Vec<Item<'db>>,
    /// Whether the path closes with a condition, and so may have passed its end before.
    pub ends_on_condition: bool,
    /// The ARM entities that its templates name.
    pub templates: Vec<Item<'db>>,
    pub(super) readings: Vec<Reading<'db>>,
}

/// What is known of one step.
#[derive(Clone, Debug, Default, PartialEq, salsa::SalsaValue)]
pub(super) struct Reading<'db> {
    pub(super) after: Box<[Station<'db>]>,
    /// Of a name: the step that it is reached from, and the operator that is meant between them.
    pub(super) from: Option<StepId>,
    pub(super) by: Option<OperatorKind>,
    /// Of `e.a` or `t[i]`: the path goes on to its value, or ends there.
    pub(super) is_followed: bool,
    /// Of a step that is a value.
    pub(super) value: Option<Operand<'db>>,
    /// Of a value, or of a name after `=` or `!=`: each left side with its operator.
    pub(super) compared: Vec<(StepId, StepId)>,
    /// Of a branch: how many stand side by side, if it is the first of them.
    pub(super) branches: usize,
    /// Of a condition beside a reference: it describes the far end.
    pub(super) is_of_target: bool,
}

impl<'db> Trail<'db> {
    /// Where the path may be after a name, a value or a group. Empty if that is unknown.
    pub fn after(&self, step: StepId) -> &[Station<'db>] {
        self.readings.get(step.0 as usize).map_or(&[], |it| &it.after)
    }

    /// What a step stands for, if it is a value.
    pub fn value(&self, step: StepId) -> Option<&Operand<'db>> {
        self.readings.get(step.0 as usize)?.value.as_ref()
    }

    pub fn end_stations(&self) -> impl Iterator<Item = &Station<'db>> + Clone {
        self.ends.iter().flat_map(|head| &head.stations)
    }

    pub(super) fn reading(&mut self, step: StepId) -> &mut Reading<'db> {
        &mut self.readings[step.0 as usize]
    }
}
