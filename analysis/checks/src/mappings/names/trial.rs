//! Whether another name could stand in the place of one at fault.

use express_hir::mapping::{
    MappingFault, PlacedFault, RefPath, StepFit, StepId, StepPart, Term, follow,
};

use crate::mappings::support::MappingContext;
use crate::mappings::support::facts::MAX_STEPS;

/// Whether the path holds at the fault, and no worse elsewhere, after `change` to its terms.
pub(super) fn can_stand<'db>(
    cx: &MappingContext<'db>,
    placed: &PlacedFault<'db>,
    change: impl Fn(&mut Term<'db>),
) -> bool {
    let (Some(mim), Some(entry), Some(path)) = (cx.mim, placed.entry, cx.path_of(placed)) else {
        return true;
    };
    if path.notation.steps().len() > MAX_STEPS {
        return true;
    }
    let changed = RefPath { notation: path.notation.with_terms(mim, change), ..*path };
    let before = &express_hir::mapping::trail(cx.db, cx.file, path).faults;
    let is_harmless = |(step, part, fault): &(StepId, StepPart, MappingFault<'db>)| match fault {
        // It shows that the two names are related.
        MappingFault::Step(attempt) if attempt.fit != StepFit::Fails => true,
        _ => fault.is_readable() || before.iter().any(|it| (it.0, it.1) == (*step, *part)),
    };
    follow(mim, cx.mapping[entry].subject, &changed).faults.iter().all(is_harmless)
}
